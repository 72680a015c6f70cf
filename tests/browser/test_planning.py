"""From a register to a forecast, in a real browser."""

import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from dogpop_core.store import Store
from tests.browser.driving import Server, go_to, settle
from tests.programmes import simulation

ODD_NAME = "*a* <b>b</b> ![c](/c) $d$ :smile: www.e.org f@g.org -> :red[h] `i`"
PLAN_CURVE = "[...document.querySelectorAll('.scatterlayer .js-line')].at(-1)"
PLAN_PATH = f"{PLAN_CURVE}.getAttribute('d')"


def test_a_manager_uploads_a_register_moves_a_slider_and_finds_it_all_after_a_restart(page, server):
    surgeries = simulation(seed=4, years=3, adults=5000).books["surgeries"]
    adults = surgeries[(surgeries["sex"] == "female") & (surgeries["age_class"] == "adult")]
    hosts = set()
    page.on("request", lambda request: hosts.add(request.url.split("/")[2]))

    page.goto(server.url)
    expect(page.get_by_text("Simulated data")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Start a programme").click()
    page.get_by_label("Name of the city or programme").fill("Hill Town")
    page.get_by_role("button", name="Create").click()
    page.get_by_role("heading", name="Records").wait_for()
    expect(page.get_by_role("dialog")).to_have_count(0)
    settle(page)
    file = {
        "name": "a.csv",
        "mimeType": "text/csv",
        "buffer": surgeries.to_csv(index=False).encode(),
    }
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Confirm").click()
    expect(page.get_by_text("rows added").first).to_be_visible()

    go_to(page, "Breeding")
    found = f"{adults['pregnant'].sum():,} of {len(adults):,} adult females"
    expect(page.get_by_text(found, exact=True)).to_be_visible()
    go_to(page, "Survival")
    expect(page.get_by_text("Survival is borrowed from Jaipur")).to_be_visible()

    go_to(page, "Plan")
    page.get_by_label("Adult dogs now").fill("20000")
    page.get_by_role("button", name="Plan with this number").click()
    page.wait_for_selector(".js-line")
    settle(page)
    asked = (page.get_by_role("radio", name=name) for name in ("What would 70%", "What does ₹"))
    for shown in (page.get_by_role("slider").last, page.locator(".js-plotly-plot"), *asked):
        box = shown.bounding_box()
        assert box["y"] + box["height"] <= 768
    spays = page.get_by_role("slider", name="Spays a month").input_value()
    expect(page.locator("p.headline")).to_contain_text(f"With {spays} spays")
    before, chart = page.evaluate(PLAN_PATH), page.query_selector(".main-svg")
    page.get_by_role("slider", name="Spays a month").press("End")
    page.wait_for_function(f"before => {PLAN_PATH} != before", arg=before)
    settle(page)
    assert chart.evaluate("svg => svg.isConnected"), "the chart was built anew, and so blinked"
    headline = page.locator("p.answer").first.inner_text()
    assert re.match(r"With 700 spays .* fewer than", headline)

    page.go_back()
    page.get_by_role("heading", name="Survival", level=1).wait_for()
    settle(page)
    go_to(page, "Plan")
    expect(page.locator("p.answer").first).to_have_text(headline)

    link = page.url
    page.goto("about:blank")
    server.restart()
    page.goto(link)
    expect(page.locator("p.answer").first).to_have_text(headline)
    go_to(page, "Settings")
    page.get_by_label("Cost of one spay").fill("999")
    page.get_by_role("tab", name="The city and its dogs").click()
    expect(page.get_by_label("Adult dogs now")).to_have_value("20000")
    page.get_by_role("tab", name="The programme").click()
    expect(page.get_by_label("Cost of one spay")).to_have_value("999")
    assert hosts - {""} == {f"127.0.0.1:{server.port}"}


@pytest.fixture(scope="module")
def town(chromium, tmp_path_factory):
    """The address of the Plan page of a programme with an odd name, and a size but no records."""
    folder = tmp_path_factory.mktemp("town")
    store = Store(folder)
    store.save_settings(store.create_programme(ODD_NAME), {"adults": "250000"})
    with Server(folder) as server:
        yield f"{server.url}/plan?{urlencode({'programme': ODD_NAME})}"


def test_a_programmes_name_stays_text(page, town):
    page.goto(town)
    expect(page.locator(".heading p")).to_have_text(ODD_NAME)
    assert not page.locator(".heading p *").count()
    page.get_by_role("radio", name="Save or share").click()
    page.get_by_label("Name for this plan").fill(ODD_NAME[4:64])
    page.get_by_role("button", name="Save", exact=True).click()
    saved = page.locator("strong", has_text="smile")
    assert saved.inner_text().replace("\N{WORD JOINER}", "") == ODD_NAME[4:64].strip()
    assert not saved.locator("*").count()


def test_a_slider_moved_while_the_charts_are_loading_still_gets_its_chart(page, town):
    held = []
    page.route("**/plotly-*.js", lambda route: held.append(route))
    page.goto(town)
    settle(page)
    for key, said in (("End", "spays a month"), ("Home", "no further work")):
        page.get_by_role("slider", name="Spays a month").press(key)
        expect(page.locator("p.headline")).to_contain_text(said)
    held[0].continue_()
    page.wait_for_selector(".js-line")
    page.wait_for_timeout(300)
    expect(page.locator(".legendtext")).to_have_text(
        ["So far", "If you stop", "This plan", re.compile(r"000 in \d{4}")]
    )


def test_a_phone_reruns_nothing_while_idle_and_still_hears_of_a_change(page, server, data_folder):
    store, sent = Store(data_folder), []
    store.create_programme("Town")
    page.on("websocket", lambda stream: stream.on("framesent", lambda frame: sent.append(frame)))
    page.set_viewport_size({"width": 390, "height": 844})
    with page.expect_response("**/changes?*"):
        page.goto(f"{server.url}/plan")
        settle(page)
        opening = len(sent)
    page.wait_for_timeout(500)
    assert len(sent) == opening > 0

    store.save_settings("Town", {"adults": "2000"})
    expect(page.get_by_role("slider", name="Spays a month")).to_be_visible()


def test_a_line_is_read_out_in_lakhs(page, town):
    page.goto(town)
    page.wait_for_selector(".js-line")
    settle(page)
    page.locator(".nsewdrag").hover()
    expect(page.locator(".hoverlayer")).to_contain_text(re.compile(r"\d,\d\d,000 \("))


def test_on_a_phone_charts_fit_and_a_new_programme_is_not_left_under_the_sidebar(page, town):
    page.goto(town)
    page.wait_for_selector(".js-line")
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function("document.querySelector('.main-svg').clientWidth == 390 - 32")

    page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_role("button", name="Start a programme").click()
    page.get_by_label("Name of the city or programme").fill("Hill Town")
    page.get_by_role("button", name="Create").click()
    page.get_by_role("heading", name="Records").wait_for()
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
