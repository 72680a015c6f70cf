"""Problems and summaries are kept as codes with arguments, and worded when they are shown."""

from dataclasses import replace
from datetime import date

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.schema.problems import Problem
from dogpop_core.store import Store, database
from dogpop_core.text import _
from tests.clinic import FAULTY_CELL, TOWN
from tests.pseudo import in_pseudo, untranslated
from tests.store.formats.frozen import thawed
from tests.store.registers import dog, upload_of
from tests.store.test_database import sql


def import_with(store, problems):
    upload = upload_of([dog(1)])
    upload = replace(upload, reading=replace(upload.reading, problems=problems))
    store.import_files("Town", [upload], by="vet")


def test_a_message_that_many_rows_share_is_written_once(store):
    cells = ["soon", "soon", "later"] * 100
    problems = tuple(
        Problem("a.csv", None, row, "date", _("{cell} is no day.", cell=cell), cell)
        for row, cell in enumerate(cells)
    )
    import_with(store, problems)
    assert store.records("Town").problems == problems
    stored = sql(store.folder / database.FILE_NAME, "SELECT json FROM problems")
    assert repr(stored).count("is no day") == 2


def test_the_history_and_the_events_are_read_in_the_viewers_language(store):
    store.mark_no_work("Town", [(date(2024, 4, 1), "North")], by="manager")
    store.save_settings("Town", {"adults": "4000"})
    store.save_plan("Town", "Push", {})
    said = [each.summary for each in (*store.history("Town"), *store.events("Town"))]
    assert str(said[0]) == "No work in April 2024 (North)"
    with in_pseudo():
        assert untranslated(said) == ["North", "Push"]


def test_the_sentences_of_format_1_still_show(data_folder):
    path = thawed(1, "store", data_folder / database.FILE_NAME)
    sql(path, "UPDATE changes SET summary = ? WHERE id = 1", '{"text": "Ward \\ १२"}')
    query = "SELECT summary FROM {} WHERE programme = 1 ORDER BY rowid DESC"
    changes, events = (sql(path, query.format(table)) for table in ("changes", "events"))
    store = Store(data_folder)
    assert [(change.summary,) for change in store.history(TOWN)] == changes
    assert [(event.summary,) for event in store.events(TOWN)] == events
    assert FAULTY_CELL in store.records(TOWN).problems[0].message


@pytest.mark.parametrize(
    "damage",
    [
        """UPDATE changes SET summary = '{"text": "{lost}"}'""",
        """UPDATE problems SET json = '[["a.csv", null, 2, null, 7, "", "LEFT_OUT"]]'""",
    ],
)
def test_a_damaged_message_is_reported_as_damage(store, damage):
    import_with(store, ())
    sql(store.folder / database.FILE_NAME, damage)
    with pytest.raises(DogPopError, match="is damaged"):
        store.records("Town")
