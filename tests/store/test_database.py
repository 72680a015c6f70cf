import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.store import Store, Upload, database, encoding
from dogpop_core.store.history import History
from tests.store.registers import dog, file_of, rows_of, upload_of

DOGS = [dog(1, "K1"), dog(2)]


@pytest.fixture
def path(store):
    store.import_files("Town", [upload_of(DOGS)], by="vet")
    return store.folder / database.FILE_NAME


def sql(path, statement, *values):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement, values).fetchall()


def connecting_with(monkeypatch, pragma):
    connect = database.connect

    def limited(path):
        db = connect(path)
        db.execute(pragma)
        return db

    monkeypatch.setattr(database, "connect", limited)


def test_an_older_store_is_backed_up_and_then_migrated(store, path, monkeypatch):
    version = len(database.MIGRATIONS)
    monkeypatch.setattr(database, "MIGRATIONS", [*database.MIGRATIONS, ("CREATE TABLE t (x)",)])
    assert rows_of(store.records("Town")["surgeries"]) == rows_of(DOGS)
    assert (sql(path, "PRAGMA user_version"), sql(path, "SELECT * FROM t")) == (
        [(version + 1,)],
        [],
    )
    backup = path.with_name(f"dogpop-format-{version}.sqlite")
    assert sql(backup, "PRAGMA user_version") == [(version,)]
    assert sql(backup, "SELECT name FROM programmes") == [("Town",)]


def test_a_migration_that_fails_half_way_changes_nothing(store, path, monkeypatch):
    before = path.read_bytes()
    broken = ("DROP TABLE ledgers", "no such statement")
    monkeypatch.setattr(database, "MIGRATIONS", [*database.MIGRATIONS, broken])
    with pytest.raises(sqlite3.OperationalError):
        store.programmes()
    assert path.read_bytes() == before


def test_a_table_stored_before_its_kind_gained_a_field_still_opens():
    table = file_of(DOGS).tables["surgeries"]
    read = encoding.read_table("surgeries", encoding.write_table(table.drop(columns="outcome")), 1)
    assert read.equals(table)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: sql(path, "PRAGMA user_version = 999"), "newer DogPop"),
        (lambda path: sql(path, "PRAGMA application_id = 7"), "another program's"),
        (lambda path: path.write_bytes(b"date,sex\n" * 999), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:20000]), "damaged"),
        (lambda path: sql(path, "UPDATE ledgers SET parquet = substr(parquet, 99)"), "damaged"),
        (lambda path: sql(path, "UPDATE changes SET details = '{'"), "damaged"),
    ],
)
def test_a_newer_foreign_or_damaged_store_is_refused_untouched(store, path, spoil, message):
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(DogPopError, match=message):
        store.records("Town")
    with pytest.raises(DogPopError, match=message):
        store.import_files("Town", [upload_of([dog(9)])], by="vet")
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("pragma", "message"),
    [("PRAGMA max_page_count = 60", "is full"), ("PRAGMA query_only = ON", "read-only")],
)
def test_a_full_or_read_only_disk_is_named_and_loses_nothing(
    store, path, monkeypatch, pragma, message
):
    connecting_with(monkeypatch, pragma)
    files = [upload_of([dog(8)]), Upload(file_of([dog(9)]), bytes(1_000_000))]
    with pytest.raises(DogPopError, match=message):
        store.import_files("Town", files, by="vet")
    assert rows_of(store.records("Town")["surgeries"]) == rows_of(DOGS)


def test_an_sqlite_too_old_for_the_store_is_named(store, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(DogPopError, match=r"needs SQLite 3\.37"):
        store.programmes()


def test_a_data_folder_that_is_a_file_is_named(path):
    with pytest.raises(DogPopError, match="cannot be used"):
        Store(path).create_programme("Town")


def test_a_store_that_stays_locked_gives_a_plain_message(store, path, monkeypatch):
    monkeypatch.setattr(database, "PATIENCE_SECONDS", 0)
    with database.transaction(store.folder, write=True), pytest.raises(DogPopError, match="busy"):
        store.save_settings("Town", {})


def test_eight_threads_starting_one_store_lose_and_double_nothing(data_folder):
    store, files = Store(data_folder), [upload_of([dog(n % 4 + 1)] * 3, f"{n}") for n in range(8)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda f: store.import_files("Town", [f], by="vet", create=True), files))
    assert rows_of(store.records("Town")["surgeries"]) == rows_of([*map(dog, range(1, 5))] * 3)


def test_a_purged_original_is_gone_from_the_disk_and_its_records_stay(store):
    private = b"Owner 98100-55555," * 2000
    store.import_files("Town", [Upload(file_of(DOGS), private)], by="vet")
    (change,) = store.history("Town")
    assert store.original("Town", change.id) == private
    store.purge_original("Town", change.id, by="manager")
    assert not any(b"98100-55555" in file.read_bytes() for file in store.folder.iterdir())
    assert rows_of(store.records("Town")["surgeries"]) == rows_of(DOGS)
    assert store.history("Town")[0].details["purged_by"] == "manager"
    with pytest.raises(DogPopError, match="no longer kept"):
        store.original("Town", change.id)


def test_others_read_the_old_records_while_a_large_import_is_being_written(store, monkeypatch):
    """The original alone is several times SQLite's own cache."""
    store.import_files("Town", [upload_of(DOGS)], by="vet")
    save, seen = History.save, []

    def save_and_look(history):
        save(history)
        seen.append(rows_of(store.records("Town")["surgeries"]))

    monkeypatch.setattr(History, "save", save_and_look)
    monkeypatch.setattr(database, "PATIENCE_SECONDS", 0)
    store.import_files("Town", [Upload(file_of([dog(9)]), bytes(10_000_000))], by="vet")
    assert seen == [rows_of(DOGS)]
    assert rows_of(store.records("Town")["surgeries"]) == rows_of([*DOGS, dog(9)])
