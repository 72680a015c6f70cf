"""A vet's month, in a real browser."""

from playwright.sync_api import expect

from dogpop_core.store import Store
from tests.browser.driving import open_list, settle

AREA = "=1+1 **bold** <b>b</b> ![i](/i.png) :red[r]"
SHEET = f"""date,sex,dog_id,area
2024-03-14,F,K1,{AREA}
2024-05-14,M,K2,Gopalpura
2024-05-15,M,K3,Gopalpura
2024-05-16,F,K4,Gopalpra
<i>soon</i>,F,K5,Gopalpura
"""


def test_a_vet_hands_in_a_sheet_puts_it_right_and_undoes_it(page, server, data_folder):
    def press(name, role="button"):
        page.get_by_role(role, name=name).last.click()
        settle(page)

    def shows(text):
        expect(page.get_by_text(text).locator("visible=true").first).to_be_visible()
        assert not page.locator("[data-testid=stMain] :is(b, i, img):not([class])").count()

    store = Store(data_folder)
    store.create_programme("Town")
    page.goto(f"{server.url}/records?programme=Town")
    file = {"name": "*may*.csv", "mimeType": "text/csv", "buffer": SHEET.encode()}
    page.locator("input[type=file]").set_input_files(file)
    shows("*may*.csv: 4 surgeries")
    shows("<i>soon</i>")
    press("Confirm")
    shows("Stored *may*.csv: 4 rows added, 1 row left out")

    press("On file", "tab")
    shows(AREA)
    press("Merge")
    shows('"Gopalpra" is now read as "Gopalpura"')
    open_list(page.get_by_role("combobox", name="Months in which"))
    page.get_by_role("option", name="April 2024").click()
    page.locator("h1").click()  # Escape would clear the choice if the list had already shut.
    settle(page)
    press("Mark as no work")
    shows("Marked April 2024")

    press("Search", "tab")
    page.get_by_role("textbox", name="Search").fill("k1")
    page.keyboard.press("Enter")
    shows("1 row found")
    settle(page)
    grid, tick_box = page.get_by_test_id("stDataFrame"), {"x": 16, "y": 52}
    grid.hover(position=tick_box)
    page.wait_for_timeout(300)  # The grid is a canvas, which must first notice the pointer.
    grid.click(position=tick_box)
    page.get_by_role("textbox", name="Dog id").fill("K9")
    press("Save the correction")
    shows("The row is corrected")
    assert sorted(store.records("Town")["surgeries"]["dog_id"]) == ["K2", "K3", "K4", "K9"]

    press("History", "tab")
    shows("dog_id from K1 to K9")
    press("Left out")
    shows('"<i>soon</i>" is not a date')
    page.keyboard.press("Escape")
    settle(page)
    press("Undo")
    press("Yes, undo it")
    shows("Undone: *may*.csv")
    assert not store.records("Town").kinds
