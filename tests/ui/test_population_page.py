import re
from datetime import date, timedelta

import pytest
from streamlit.testing.v1 import AppTest

from dogpop_core.errors import DogPopError
from dogpop_core.store import Store
from dogpop_core.ui import ROUTER, page_path, session, street_count_form
from dogpop_core.ui.escaping import escaped
from tests.analysis.losing import gap, losing
from tests.analysis.population.test_backtest import town
from tests.analysis.population.test_totals import FALLING
from tests.programmes import programme_of

EVIDENCE = (
    "Would a forecast have been right?",
    "Counts by round",
    "Counts by area",
    "Method and assumptions",
)


def opened():
    app = AppTest.from_file(ROUTER, default_timeout=120).switch_page(str(page_path("population")))
    for label in EVIDENCE:
        app.session_state[f"evidence: {label}"] = True
    return app.run()


def shown(app):
    assert not app.exception
    boxes = [*app.markdown, *app.warning, *app.success, *app.error]
    return " ".join([each.proto.body for each in app.get("html")] + [box.value for box in boxes])


def type_in(app, **numbers):
    for name, number in numbers.items():
        next(
            box for box in app.number_input if box.label == escaped(street_count_form.LABELS[name])
        ).set_value(number)
    return next(button for button in app.button if button.label == "Save the tally").click().run()


@pytest.fixture
def store(data_folder):
    store = Store(data_folder)
    store.create_programme("Test")
    return store


def test_the_page_gives_the_size_the_counts_and_the_back_test(monkeypatch):
    monkeypatch.setattr(session, "current_programme", town)
    app = opened()
    assert "adult dogs" in shown(app)
    assert "whose ears were seen then" in shown(app)
    assert re.search(r"Its range held (\d+) of \1 later figures", shown(app))
    assert [button.proto.label for button in app.get("download_button")].count("Data") == 8
    assert [len(table.value) for table in app.dataframe] == [6]
    assert shown(app).partition("<th>Round</th>")[2].partition("</table>")[0].count("<tr>") == 12


@pytest.mark.parametrize("page", ["overview", "population", "plan"])
def test_a_failed_back_test_is_seen_without_opening_anything(monkeypatch, store, page):
    monkeypatch.setattr(session, "_opened", lambda *_: town(notches_seen=0.4))
    app = AppTest.from_file(ROUTER, default_timeout=120).switch_page(str(page_path(page)))
    assert "Forecasts here can be wrong" in shown(app.run())


def test_counts_alone_are_shown_with_what_would_give_a_size(monkeypatch):
    rows = [
        {"date": "2024-03-05", "area": area, "notched": notched, "unnotched": 100 - notched}
        for area, notched in (("<b>Lake</b>", 10), ("12", 60))
    ]
    monkeypatch.setattr(session, "current_programme", lambda: programme_of(street_counts=rows))
    text = shown(opened())
    assert "sterilised in &lt;b&gt;Lake" in text
    assert "Add the surgery register" in text


def test_a_typed_tally_joins_the_records_and_can_be_undone(store):
    app = type_in(opened(), females_notched=3, females_unnotched=9)
    assert "25% of the females counted" in shown(app)
    assert all(box.value is None for box in app.number_input)
    (change,) = store.history("Test")
    store.undo("Test", change.id, by="a vet")
    assert store.records("Test")["street_counts"].empty


def test_an_empty_form_is_refused_but_a_walk_with_no_dogs_is_kept(store):
    assert "at least one box" in shown(type_in(opened()))
    assert "Saved" in shown(type_in(opened(), pups=0))
    assert len(store.records("Test")["street_counts"]) == 1


@pytest.mark.parametrize("area", ["007", "=1+1", 'Lake, "north"', "वार्ड 4"])
def test_a_second_walk_is_added_and_the_same_tally_twice_is_not(store, area):
    def save(notched):
        counts = dict.fromkeys(street_count_form.LABELS) | {"females_notched": notched}
        return street_count_form.save(programme_of(), date(2024, 3, 5), area, 2.5, counts)

    assert [str(save(n))[:5] for n in (4, 5, 4)] == ["Saved", "Saved", "That "]
    stored = store.records("Test")["street_counts"]
    assert stored[["area", "km", "females_notched"]].to_numpy().tolist() == [
        [area, 2.5, n] for n in (4, 5)
    ]


def test_a_tally_from_the_future_is_refused(store):
    soon = date.today() + timedelta(days=30)
    with pytest.raises(DogPopError, match="future"):
        street_count_form.save(
            programme_of(), soon, "", None, dict.fromkeys(street_count_form.LABELS, 1)
        )


def test_the_tally_sheet_is_one_page():
    pdf = street_count_form.sheet()
    assert pdf.startswith(b"%PDF")
    assert b"/Count 1" in pdf


def test_totals_alone_show_their_trend(monkeypatch):
    programme = programme_of({"adults": 900}, street_counts=FALLING)
    monkeypatch.setattr(session, "current_programme", lambda: programme)
    assert "the same routes fell by 20% since May 2023" in shown(opened())


def test_a_round_that_is_withheld_says_what_would_bring_it_back(monkeypatch):
    rows = [{"date": "2024-03-05", "dog_type": "lactating"}] * 5
    programme = losing(programme_of(sightings=rows), gap("sightings/dog_type", 5, 35, "2024-03"))
    monkeypatch.setattr(session, "current_programme", lambda: programme)
    page = shown(opened())
    assert "upload the file again" in page
    assert "of the females counted" not in page
