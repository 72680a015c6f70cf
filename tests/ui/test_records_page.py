"""The Records page, driven without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from dogpop_core.records.merge import Choice
from dogpop_core.store import Store
from dogpop_core.ui import ROUTER, page_path
from tests.store.registers import dog, rows_of, upload_of

MARCH = "date,sex,area\n2024-03-14,F,North\n2024-03-14,M,North\n"


@pytest.fixture
def store(data_folder):
    store = Store(data_folder)
    store.create_programme("Town")
    return store


def records_page(tab="Upload", programme="Town"):
    app = AppTest.from_file(str(ROUTER), default_timeout=60)
    app.session_state["programme"] = programme
    app.session_state[f"records of {programme}"] = tab
    return app.switch_page(str(page_path("records"))).run()


def uploaded(*texts):
    files = [
        (f"{n}.csv", t if isinstance(t, bytes) else t.encode(), "") for n, t in enumerate(texts)
    ]
    app = records_page()
    return app.file_uploader[0].set_value(files).run()


def labelled(widgets, label):
    (widget,) = [widget for widget in widgets if label in widget.label]
    return widget


def press(app, label):
    labelled(app.button, label).click().run()
    assert not app.exception


def said(app):
    kinds = (app.markdown, app.success, app.warning, app.error)
    return " ".join(shown.value for kind in kinds for shown in kind).replace("\\", "")


def on_file(store):
    return rows_of(store.records("Town")["surgeries"])


def test_nothing_is_stored_until_it_is_confirmed_and_a_bad_file_spoils_no_other(store):
    app = uploaded(MARCH, b"%PDF-1.7")
    assert "2 surgeries" in said(app)
    assert "PDF" in app.error[0].value
    assert not on_file(store)
    press(app, "Confirm")
    assert on_file(store) == rows_of([dog(14), dog(14, sex="male")])
    assert "nothing new" in said(uploaded(MARCH))


def test_a_partly_matching_file_waits_for_add_or_replace(store):
    store.import_files("Town", [upload_of([dog(14), dog(14)])], by="vet")
    app = uploaded(MARCH)
    assert labelled(app.button, "Confirm").disabled
    app.radio[0].set_value(Choice.REPLACE).run()
    press(app, "Confirm")
    assert on_file(store) == rows_of([dog(14), dog(14, sex="male")])


def test_a_click_on_a_stale_preview_replaces_nothing_unseen(store):
    store.import_files("Town", [upload_of([dog(14), dog(14)])], by="vet")
    app = uploaded(MARCH)
    app.radio[0].set_value(Choice.REPLACE).run()
    store.import_files("Town", [upload_of([dog(14, owned=True)], "b", Choice.ADD)], by="other")
    press(app, "Confirm")
    assert "after this preview" in said(app)
    assert len(on_file(store)) == 3
    press(app, "Confirm")
    assert len(on_file(store)) == 2


def test_dates_that_read_two_ways_are_asked_about(store):
    app = uploaded("date,sex,area\n03/04/2024,F,North\n")
    assert "April 2024" in said(app)
    app.radio[0].set_value("month first").run()
    press(app, "Confirm")
    assert on_file(store) == rows_of([dog(4)])


def test_unknown_headings_and_values_are_asked_about_once(store):
    app = uploaded("quando,bicho,area\n2024-03-14,F,North\n2024-03-15,zork,North\n")
    labelled(app.selectbox, "Each row").set_value("surgeries").run()
    labelled(app.selectbox, "quando").set_value("date")
    labelled(app.selectbox, "bicho").set_value("sex")
    press(app, "Read it this way")
    labelled(app.selectbox, "zork").set_value("male")
    press(app, "Use these meanings")
    press(app, "Confirm")
    press(uploaded("quando,bicho,area\n2024-03-20,zork,North\n"), "Confirm")
    assert on_file(store) == rows_of([dog(14), dog(15, sex="male"), dog(20, sex="male")])


def test_a_wrong_answer_can_be_forgotten(store):
    sheet = "date,sex,area\n2024-03-14,F,North\n2024-03-15,zork,North\n"
    app = uploaded(sheet)
    labelled(app.selectbox, "zork").set_value("male")
    press(app, "Use these meanings")
    press(app, "Confirm")
    app = uploaded(sheet)
    columns = labelled(app.expander, "Change how").key
    for step in (app.run, lambda: press(app, "Forget")):
        app.session_state[columns] = True
        step()
    assert labelled(app.selectbox, "zork").value is None


def test_ages_said_to_be_months_are_months_in_next_months_file_too(store):
    app = uploaded("date,sex,age\n2024-03-14,F,8\n")
    columns = labelled(app.expander, "Change how").key
    app.session_state[columns] = True
    labelled(app.run().selectbox, "age").set_value("age_in_months")
    app.session_state[columns] = True
    press(app, "Read it this way")
    press(app, "Confirm")
    press(uploaded("date,sex,age\n2024-04-14,F,3\n"), "Confirm")
    assert list(store.records("Town")["surgeries"]["age_class"]) == ["juvenile", "pup"]


def test_the_demo_can_be_looked_at_but_not_changed():
    app = records_page("On file", "demo")
    assert [tab.label for tab in app.tabs] == ["On file", "Search", "Templates"]
    assert {button.label for button in app.button} == {"Start a programme"}
    assert not app.exception


def test_one_question_shows_what_each_answer_gives_and_is_asked_once(store):
    app = uploaded("Date,Village,Dogs\n2024-03-14,North,40\n")
    assert not [button for button in app.button if button.label == "Confirm"]
    question = labelled(app.radio, "What is each row")
    gives = list(question.proto.captions)
    assert "Gives 1 street count with 40 dogs" in gives
    question.set_value(gives.index("Gives 40 dogs vaccinated")).run()
    press(app, "Confirm")
    press(uploaded("Date,Village,Dogs\n2024-04-14,North,25\n"), "Confirm")
    assert list(store.records("Town")["vaccinations"]["dogs"]) == [40, 25]


def test_the_order_of_dates_in_a_confirmed_file_holds_for_the_next(store):
    press(uploaded("date,sex,area\n03/14/2024,F,North\n"), "Confirm")
    press(uploaded("date,sex,area\n03/04/2024,F,North\n"), "Confirm")
    assert on_file(store) == rows_of([dog(14), dog(4)])
