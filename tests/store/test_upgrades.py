"""A store of format 1 in today's hands, and stores that hold more than their format has."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.schema.provenance import TableRead
from dogpop_core.store import Access, Store, database, encoding
from tests.clinic import TOWN
from tests.store.formats.frozen import thawed
from tests.store.registers import dog, upload_of
from tests.store.test_database import sql

FILES = (
    TableRead("register.csv", None, "surgeries", 180),
    TableRead("recaptures.csv", None, "recaptures", 1),
    TableRead("april.csv", None, "surgeries", 1),
)


@pytest.fixture
def path(data_folder):
    return thawed(1, "store", data_folder / database.FILE_NAME)


def test_the_migration_lists_each_imports_tables_and_reads_no_original_again(path):
    sql(path, "UPDATE originals SET data = x'00'")
    kept = "SELECT parquet FROM ledgers UNION ALL SELECT parquet FROM change_rows"
    before = sql(path, kept)
    assert Store(path.parent).records(TOWN).files == FILES
    assert (sql(path, kept), sql(path, "PRAGMA user_version")) == (before, [(2,)])
    assert sql(path.with_name("dogpop-format-1.sqlite"), "PRAGMA user_version") == [(1,)]


def test_one_damaged_upload_does_not_stop_the_migration(path):
    sql(path, "UPDATE change_rows SET parquet = x'00' WHERE change = 2")
    assert len(Store(path.parent).records(TOWN)["surgeries"]) == 180


def test_a_store_that_cannot_be_written_opens_for_reading_as_it_did(path, monkeypatch):
    connect, store = database.connect, Store(path.parent)

    def read_only(to):
        return connect(f"{to.as_uri()}?mode=ro" if isinstance(to, Path) else to)

    monkeypatch.setattr(database, "connect", read_only)
    before = path.read_bytes()
    with ThreadPoolExecutor(4) as pool:
        assert [records.files for records in pool.map(store.records, [TOWN] * 4)] == [FILES] * 4
    with pytest.raises(DogPopError, match="read-only"):
        store.import_files(TOWN, [upload_of([dog(1)])], by="vet")
    assert path.read_bytes() == before
    sql(path, "DELETE FROM documents WHERE topic = 'settings'")
    assert store.settings(TOWN) == {}


@pytest.mark.parametrize(
    ("version", "kind", "cells", "named"),
    [
        (1, "surgeries", {"outcome": "removed"}, 'surgeries with the outcome "removed"'),
        (1, "households", {"pups": 2}, 'households with the field "pups"'),
        (2, "surgeries", {"outcome": "escaped"}, 'surgeries with the outcome "escaped"'),
        (2, "surgeries", {"species": "cat"}, 'surgeries with the field "species"'),
        (2, "bites", {}, 'the kind "bites"'),
    ],
)
def test_what_a_format_does_not_have_is_refused_and_never_misread(
    version, kind, cells, named, data_folder, tmp_path
):
    path = thawed(version, "store", data_folder / database.FILE_NAME)
    ((data,),) = sql(path, "SELECT parquet FROM ledgers WHERE kind = 'surgeries'")
    table = encoding.decoded(data)[["source", "since", "until"]].assign(**cells)
    sql(path, "REPLACE INTO ledgers VALUES (1, ?, ?)", kind, encoding.write_table(table))
    before = path.read_bytes()
    with pytest.raises(DogPopError, match=f"{named}, which its format does not have"):
        Store(data_folder).records(TOWN)
    assert path.read_bytes() == before
    with pytest.raises(DogPopError, match="or it is damaged"):
        Access(tmp_path / "other", local=True).add_programme("backup", before)


def test_a_choice_that_the_format_lacks_is_never_stored(store):
    with pytest.raises(DogPopError, match="escaped"):
        store.import_files("Town", [upload_of([dog(1, outcome="escaped")])], by="vet")
    assert store.history("Town") == []
