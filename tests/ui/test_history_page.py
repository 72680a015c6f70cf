"""How a file was read, and reading it again, on the History tab."""

import pytest

from dogpop_core.records.merge import Choice
from dogpop_core.records.schema.provenance import TableRead
from dogpop_core.store import Store
from tests.store.registers import dog, misread, rows_of, upload_of
from tests.ui.test_records_page import on_file, press, records_page, said

MARCH = "date,sex,area\n2024-03-14,F,North\n2024-03-15,M,North\n"
READ = TableRead("march.csv", "**Mar**", "vaccinations", 2, {"<b>Day</b>": "date"})


@pytest.fixture
def store(data_folder):
    doses = [{"date": "2024-03-14", "dogs": 2, "area": "North"}]
    upload = misread(MARCH, doses, kind="vaccinations", files=(READ,))
    Store(data_folder).import_files("Town", [upload], by="vet", create=True)
    return Store(data_folder)


def held(app, *opened):
    """AppTest forgets between runs which tab and popovers are open."""
    app.session_state["records of Town"] = "History"
    for key in opened:
        app.session_state[key] = True
    return app


def asked_to_read_again():
    app = held(records_page("History"), "how read 1").run()
    press(held(app, "how read 1"), "Read it again")
    return app


def html(app):
    return " ".join(shown.proto.body for shown in app.get("html"))


def test_each_import_says_which_column_became_what_and_names_stay_text(store):
    app = held(records_page("History"), "how read 1").run()
    assert r"2 rows\, sheet \"\*\*Mar\*\*\"" in " ".join(shown.value for shown in app.markdown)
    assert "&lt;b&gt;Day&lt;/b&gt;" in html(app)


def test_both_readings_are_shown_before_the_new_one_is_used(store):
    app = asked_to_read_again()
    assert "2 dogs vaccinated, March 2024" in html(app)
    assert "2 surgeries, March 2024" in html(app)
    assert "Vaccinations: the 1 row on file would become 0." in said(app)
    assert not on_file(store)
    press(held(app), "Use the new reading")
    assert on_file(store) == rows_of([dog(14), dog(15, sex="male")])
    assert "**march.csv**: 2 surgeries" in said(held(app).run())
    held(app).button(key="undo 2").click().run()
    assert not on_file(store)


def test_a_doubt_is_asked_before_the_readings_are_shown(store):
    store.import_files("Town", [upload_of([dog(14, owned=True)], "later.csv")], by="vet")
    app = asked_to_read_again()
    assert "Gives now" not in html(app)
    held(app).radio[0].set_value(Choice.ADD).run()
    press(held(app), "Use the new reading")
    assert len(on_file(store)) == 3


def test_a_file_that_needs_help_says_what_to_do(data_folder):
    upload = misread("foo,bar\nx,y\n", [dog(1)])
    Store(data_folder).import_files("Town", [upload], by="vet", create=True)
    app = asked_to_read_again()
    assert "upload the file again" in said(app)
    press(held(app), "Leave it as it is")
    assert not app.error
