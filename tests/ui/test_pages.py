"""The pages of the main job, driven without a browser."""

import re

import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.records.reading.file import read_file
from dogpop_core.store import Store, Upload
from dogpop_core.text import english
from dogpop_core.ui import APP_FOLDER, ROUTER, page_path
from dogpop_core.ui.planning.planner import FURTHER

PAGES = sorted(path.stem for path in (APP_FOLDER / "pages").glob("*.py"))
FOLDS = {
    "areas": ["The other areas", "Forecast for each area", "Method and assumptions"],
    "breeding": ["Year by year", "How sure is the rate?"],
    "survival": ["How sure is it?"],
}


def opened(page, programme, folds=(), **link):
    app = AppTest.from_file(ROUTER, default_timeout=120)
    app.query_params.update(programme=programme, **link)
    for fold in folds:
        app.session_state[f"evidence: {fold}"] = True
    return app.switch_page(str(page_path(page))).run()


def going_further(part, programme="Town", **link):
    return opened("plan", programme, **link).button_group(key="go further").set_value(part).run()


def shown(app):
    assert not app.exception
    words = [each.value for each in (*app.markdown, *app.warning, *app.error)]
    return " ".join([each.proto.body for each in app.get("html")] + words).replace("\\", "")


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.replace("\\", "").startswith(label))


def upload(store, months, spayed):
    rows = pd.DataFrame({"month": months, "spayed": spayed, "examined": spayed, "pregnant": 4})
    data = rows.to_csv(index=False).encode()
    store.import_files("Town", [Upload(read_file("totals.csv", data), data)], by="vet")


@pytest.fixture
def store(data_folder):
    store = Store(data_folder)
    store.create_programme("Town")
    return store


@pytest.fixture
def young(store):
    upload(store, ["2024-01", "2024-02", "2024-03"], 60)
    store.save_settings("Town", {"adults": "4000"})
    return store


@pytest.mark.parametrize("page", PAGES)
def test_every_page_of_the_demo_says_that_it_is_simulated(page):
    assert "Simulated data" in shown(opened(page, "demo", FOLDS.get(page, ())))


@pytest.mark.parametrize("page", sorted(set(PAGES) - {"records", "settings"}))
def test_an_empty_page_says_what_it_would_show(store, page):
    app = opened(page, "Town")
    assert re.search(r"[Tt]his [\w ]*(will|would) ", shown(app))
    assert app.get("page_link")


@pytest.mark.parametrize("page", PAGES)
def test_every_page_copes_with_three_months_of_totals(young, page):
    assert "records to 31 March 2024" in shown(opened(page, "Town", FOLDS.get(page, ())))


def test_new_records_show_at_once_and_untouched_sliders_follow_them(young):
    app = opened("plan", "Town")
    assert "With 60 spays a month" in shown(app)
    upload(young, ["2024-04"], 100)
    assert "With 70 spays a month" in shown(app.run())
    assert labelled(app.slider, "Spays").value == 70


def test_new_records_leave_a_slider_in_use_alone_until_it_is_next_opened(young):
    app = opened("plan", "Town")
    before = labelled(labelled(app.slider, "Spays").set_value(100).run().slider, "Spays")
    upload(young, ["2024-04"], 900)
    after = labelled(app.run().slider, "Spays")
    assert (after.id, after.value, after.max) == (before.id, 100, before.max)
    for tab in ("Timing", "Effort"):
        app.button_group(key="plan controls").set_value(tab).run()
    assert labelled(app.slider, "Spays").max >= 3 * 270 > before.max


@pytest.mark.parametrize(("label", "value"), [("Spays", 2000), ("Years", 16)])
def test_a_slider_stretched_by_a_link_is_not_replaced_as_it_comes_down(young, label, value):
    app = opened("plan", "Town", spays="5000", years="20")
    before = labelled(app.slider, label)
    assert labelled(before.set_value(value).run().slider, label).id == before.id


@pytest.mark.parametrize(
    ("tab", "moved", "kind", "label", "value"),
    [
        ("Effort", {"spays": 75}, "slider", "Spays", 75),
        ("Timing", {"by_year": (0.5,)}, "slider", "2024", 50),
        ("Timing", {"months": (3, 4)}, "button_group", "Months", [3, 4]),
        ("Assumptions", {"assumptions": (("immunity_years", 10),)}, "select_slider", "", 10),
    ],
)
def test_a_move_that_arrives_after_its_slider_was_replaced_shows_on_the_new_one(
    young, tab, moved, kind, label, value
):
    app = opened("plan", "Town").button_group(key="plan controls").set_value(tab).run()
    app.session_state["plan of Town"] = Plan(**{"spays": 60} | moved)
    assert labelled(getattr(app.run(), kind), label).value == value


@pytest.mark.parametrize("chart", ["Sterilised", "Rabies", "Pups", "Cost"])
def test_each_chart_of_the_plan_draws(young, chart):
    app = opened("plan", "Town")
    app.button_group(key="plan chart").set_value(chart).run()
    drawn = " ".join(each.proto.json for each in app.get("bidi_component"))
    assert ("Set aside" if chart == "Cost" else "This plan") in drawn


@pytest.mark.parametrize("programme", ["demo", "Town"])
def test_each_further_part_of_the_plan_adds_to_the_page(young, programme):
    app = opened("plan", programme)
    alone = len(list(app.main))
    for part in map(english, FURTHER):
        app.button_group(key="go further").set_value(part).run()
        assert not app.exception
        assert len(list(app.main)) > alone + 1


@pytest.mark.parametrize("tab", ["Effort", "Timing", "Assumptions"])
def test_no_tab_of_sliders_alters_a_plan_that_came_by_link(young, tab):
    link = {"spays": "1234.5", "castrations": "7", "vaccinations": "0", "years": "20"}
    link |= {"by_year": "4.25_0", "months": "3_4", "arrivals": "0.123", "immunity_years": "2.5"}
    app = opened("plan", "Town", **link)
    app.session_state["plan controls"] = tab
    assert "1,235 spays and 7 castrations a month in Mar and Apr" in shown(app.run())
    assert {name: "".join(app.query_params[name]) for name in link} == link


def test_a_damaged_link_is_explained_and_the_present_effort_shown(young):
    text = shown(opened("plan", "Town", spays="lots"))
    assert "could not be read" in text
    assert "With 60 spays a month" in text


def asked(question):
    return opened("plan", "Town").button_group(key="question asked").set_value(question).run()


def test_a_goal_is_answered_at_once_and_can_be_put_on_the_sliders(young):
    app = asked("goal")
    assert "The goal is 70% of adult females sterilised by 2029." in shown(app)
    labelled(app.number_input, "How much").set_value(35).run()
    labelled(app.button, "Put this on the sliders").click().run()
    assert 0 < labelled(app.slider, "Spays").value < 60
    assert f"With {labelled(app.slider, 'Spays').value} spays a month" in shown(app)
    assert "The goal is" not in shown(app)


@pytest.mark.parametrize(
    ("question", "answer"),
    [("budget", "₹10\N{NO-BREAK SPACE}lakh a year is best"), ("removal", "Remove 60 a month")],
)
def test_an_officials_other_questions_are_answered(young, question, answer):
    assert answer in shown(asked(question))


def test_a_plan_that_runs_short_is_cut_down_at_a_click(young):
    app = opened("plan", "Town", spays="900")
    assert "run short" in shown(app)
    assert "run short" not in shown(labelled(app.button, "Keep to what").click().run())


def test_an_unmoved_slider_stands_on_a_step_so_that_its_input_holds_the_sentences_figure(young):
    sliders = opened("plan", "Town", spays="1107", castrations="82", vaccinations="450").slider
    assert [(each.value, each.value % each.step) for each in sliders[:3]] == [
        (1107, 0), (82, 0), (450, 0)
    ]  # fmt: skip


def test_doses_and_removals_have_sliders_and_reach_the_address(young):
    app = opened("plan", "Town").button_group(key="plan controls").set_value("Doses").run()
    assert "Holding cover at 70% takes about" in shown(app)
    labelled(app.slider, "Notched dogs").set_value(500).run()
    labelled(app.selectbox, "When doses").select(3).run()
    app.button_group(key="plan controls").set_value("Removal").run()
    assert "Shelters then hold" in shown(labelled(app.slider, "Dogs removed").set_value(20).run())
    link = ["".join(app.query_params[name]) for name in ("revaccinations", "campaign", "removals")]
    assert link == ["500", "3", "20"]


def test_immunity_can_be_set_to_last_for_life_and_back(young):
    app = opened("settings", "Town")
    app.session_state["settings tabs"] = "The city and its dogs"
    labelled(app.run().checkbox, "For life").check()
    [save for save in app.button if save.label == "Save"][-1].click().run()
    assert young.settings("Town")["immunity_years"] == "lifelong"
    labelled(app.number_input, "How long a rabies").set_value(4)
    [save for save in app.button if save.label == "Save"][-1].click().run()
    assert young.settings("Town")["immunity_years"] == "4"


def test_a_saved_plan_is_there_for_the_next_visitor(young):
    app = going_further("Save or share", spays="90")
    app.text_input[0].set_value("Next *year*")
    labelled(app.button, "Save").click().run()
    later = opened("plan", "Town")
    later.menu_button(key="scenario").click("Next *year*").run()
    assert "With 90 spays a month" in shown(later)


def test_settings_are_saved_as_text_and_others_are_left_alone(young):
    app = opened("settings", "Town")
    app.session_state["settings tabs"] = "Breeding and survival"
    labelled(app.run().number_input, "Adult survival").set_value(65)
    [save for save in app.button if save.label == "Save"][-1].click().run()
    assert young.settings("Town") == {"adults": "4000", "survival": "0.65"}


def test_a_plan_in_the_address_does_not_pass_to_another_programme(young):
    young.create_programme("Other")
    app = opened("plan", "Town", spays="90")
    app.selectbox(key="programme").select("Other").run()
    assert list(app.query_params) == ["programme"]


def test_scenarios_that_were_taken_off_stay_off_as_the_sliders_move(young):
    app = going_further("Compare scenarios")
    app.multiselect[0].set_value(["Stop"]).run()
    text = shown(labelled(app.slider, "Spays").set_value(100).run())
    assert re.findall(r"<tr>\s*<td>(.*?)</td>", text) == ["This plan", "Stop"]
