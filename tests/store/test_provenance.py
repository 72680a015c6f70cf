"""How each file was read stays with its import."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.schema.provenance import Gap, Precedent, TableRead
from dogpop_core.store import Access, Store, copies
from tests.store.registers import dog, upload_of

MARCH = date(2024, 3, 1), date(2024, 3, 31)


def described(rows, name, **precedents):
    upload = upload_of(rows, name)
    files = (TableRead(name, "Mar", "surgeries", len(rows) + 1, {"Día": "date"}),)
    gaps = (Gap(name, "surgeries", "sex", "North", *MARCH, len(rows), 1, True),)
    reading = replace(upload.reading, files=files, gaps=gaps, precedents=precedents)
    return replace(upload, reading=reading)


def told(store):
    records = store.records("Town")
    assert [gap.file for gap in records.gaps] == [table.file for table in records.files]
    return [table.file for table in records.files]


def test_a_copy_is_listed_only_once_it_stands_in_and_a_grown_workbook_always(store):
    first, grown = [dog(1)], [dog(1), dog(2)]
    uploads = [described(first, "a"), described(first, "copy"), described(grown, "grown")]
    store.import_files("Town", uploads, by="vet")
    assert told(store) == ["a", "grown"]
    store.undo("Town", 1, by="vet")
    assert told(store) == ["copy", "grown"]


def test_later_precedents_lie_over_earlier_ones_and_go_with_an_undo(store):
    first = Precedent("surgeries", {"a": "date"}, {"dates": "month first", "ages": "years"})
    second = Precedent("surgeries", {"a": "date", "b": "sex"}, {"ages": "months"})
    wrong = Precedent("vaccinations", {"a": "date"})
    uploads = [described([dog(n)], f"{n}", key=p) for n, p in enumerate([first, second, wrong], 1)]
    store.import_files("Town", uploads, by="vet")
    assert store.precedents("Town") == {"key": wrong}
    store.undo("Town", 3, by="vet")
    verdicts = {"dates": "month first", "ages": "months"}
    assert store.precedents("Town") == {"key": replace(second, verdicts=verdicts)}


@pytest.fixture
def sent(store):
    upload = described([dog(1)], "a", key=Precedent("surgeries", {"a": "date"}))
    store.import_files("Town", [upload], by="vet")
    return upload.reading


def test_it_travels_in_a_programmes_file(store, sent, tmp_path):
    other = Store(tmp_path / "other")
    Access(other.folder, local=True).add_programme("a", copies.programme_file(store.folder, "Town"))
    records = other.records("Town")
    assert (records.files, records.gaps) == (sent.files, sent.gaps)
    assert other.precedents("Town") == sent.precedents


@pytest.mark.parametrize(
    ("old", "new"),
    [('"rows":2', '"rows":"2"'), ("2024-03-31", "soon"), ('"a":"date"', '"a":1'), ("surg", "x")],
)
def test_a_file_is_refused_if_it_is_unsound_even_in_an_undone_import(store, sent, old, new):
    store.undo("Town", 1, by="vet")
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as db:
        db.deserialize(copies.programme_file(store.folder, "Town"))
        db.execute("UPDATE readings SET json = replace(json, ?, ?)", (old, new))
        with pytest.raises(DogPopError, match="damaged"):
            Access(store.folder, local=True).add_programme("a", db.serialize(), "Copy")


def test_a_gap_follows_its_area_into_a_merge(store):
    rows = [dog(1, area="North"), dog(2, area="Uttar")]
    store.import_files("Town", [described(rows, "a")], by="vet")
    store.merge_areas("Town", "North", "Uttar", by="manager")
    assert [gap.area for gap in store.records("Town").gaps] == ["Uttar"]
