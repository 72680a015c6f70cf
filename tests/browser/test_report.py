from dogpop_core.store import Store
from tests.browser.driving import go_to, settle
from tests.report.reading import pages_of, whole


def test_the_plan_on_the_sliders_goes_home_in_the_pdf(page, server, data_folder):
    store = Store(data_folder)
    store.save_settings(store.create_programme("Sitapur"), {"adults": "20000"})
    page.goto(f"{server.url}/plan?programme=Sitapur&spays=321&castrations=12&years=4")
    headline = page.locator("p.headline").inner_text()
    settle(page)
    go_to(page, "Report")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the PDF").click()
    assert download.value.suggested_filename == "Sitapur report.pdf"
    assert "321 spays" in headline
    first, *inside = pages_of(download.value.path().read_bytes())
    assert "It pays for 321 spays and 12 castrations a month." in first
    assert headline in whole(inside)
