import sqlite3
from contextlib import closing

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.store import Access, Role, Store, copies, database, schema
from dogpop_core.store.accounts import Accounts
from dogpop_core.store.links import Links
from tests import clinic
from tests.clinic import PASSWORD, TOWN
from tests.store.registers import dog, revision_of, rows_of, upload_of


@pytest.fixture
def tokens(data_folder):
    return clinic.clinic(data_folder)


def contents(store, name=TOWN):
    records = store.records(name)
    tables = {kind.name: records[kind.name].astype("str").to_csv() for kind in records.kinds}
    history = [(change.id, change.by, change.summary) for change in store.history(name)]
    return tables, records.problems, history, store.settings(name), store.plans(name)


def altered(data, statement, *values):
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as db:
        db.deserialize(data)
        db.execute(statement, values)
        return db.serialize()


def test_every_table_is_either_copied_or_left_out_on_purpose(store):
    with database.transaction(store.folder) as db:
        tables = {name for (name,) in db.execute("SELECT tbl_name FROM sqlite_master")}
    listed = {*schema.PROGRAMME_TABLES, *schema.SERVER_TABLES, *schema.PASSING_TABLES}
    assert tables - listed == {"programmes", "sqlite_sequence"}


def test_a_programme_opens_on_another_computer_with_its_history_and_no_people(
    tokens, data_folder, tmp_path
):
    Links(data_folder).share(TOWN, "Push", by="manager")
    data = copies.programme_file(data_folder, TOWN)
    for private in ("argon2", Links(data_folder).links(TOWN)["Push"], clinic.ELSEWHERE):
        assert private.encode() not in data
    other = Store(tmp_path / "other")
    other.import_files("City", [upload_of([dog(1)])], by="vet", create=True)
    assert Access(other.folder, local=True).add_programme("a.dogpop", data) == TOWN
    assert contents(other) == contents(Store(data_folder))
    assert other.original(TOWN, 1) == clinic.REGISTER.encode()
    other.undo(TOWN, 1, by="vet")
    assert [kind.name for kind in other.records(TOWN).kinds] == ["recaptures"]
    assert rows_of(other.records("City")["surgeries"]) == rows_of([dog(1)])
    with pytest.raises(DogPopError, match="already a programme"):
        Access(other.folder, local=True).add_programme("a.dogpop", data)


def swollen():
    """A few kilobytes that would unpack to two gigabytes."""
    sink = pa.BufferOutputStream()
    column = pa.DictionaryArray.from_arrays(pa.array([0] * 20_000), ["x" * 100_000])
    pq.write_table(pa.table({"area": column}), sink, store_schema=False)
    return sink.getvalue().to_pybytes()


SPOILT = {
    "empty": lambda _: b"",
    "a spreadsheet": lambda _: b"date,sex\n" * 999,
    "cut short": lambda data: data[: len(data) // 2],
    "newer": lambda data: altered(data, "PRAGMA user_version = 99"),
    "with a trigger": lambda data: altered(
        data, "CREATE TRIGGER t AFTER INSERT ON roles BEGIN DELETE FROM roles; END"
    ),
    "with a bad table": lambda data: altered(data, "UPDATE change_rows SET parquet = x'00'"),
    "with a huge table": lambda data: altered(data, "UPDATE ledgers SET parquet = ?", swollen()),
    "with a bad history": lambda data: altered(data, "UPDATE changes SET details = '[]'"),
    "with bad settings": lambda data: altered(data, "UPDATE documents SET json = '{\"adults\":1}'"),
    "named as the demo": lambda data: altered(
        data, "UPDATE programmes SET name='demo', key='demo'"
    ),
}


def test_a_file_that_is_not_sound_is_refused_and_changes_nothing(tokens, data_folder, tmp_path):
    data, other = copies.programme_file(data_folder, TOWN), tmp_path / "other"
    for how, spoil in SPOILT.items():
        with pytest.raises(DogPopError, match="too large" if "huge" in how else r"a\.dogpop|demo"):
            Access(other, local=True).add_programme("a.dogpop", spoil(data))
        assert Store(other).programmes() == [], how


def test_an_uploaded_backup_brings_in_no_accounts(store, tmp_path):
    clinic.person(store.folder, "intruder", Role.MANAGER, "Town", manages_all=False)
    copies.back_up(store.folder, tmp_path / "all")
    Access(tmp_path / "other", local=True).add_programme("all", (tmp_path / "all").read_bytes())
    assert Accounts(tmp_path / "other").sign_in("intruder", PASSWORD) is None


def test_a_restore_signs_everyone_out_and_revives_no_revoked_link(tokens, data_folder, tmp_path):
    store, links = Store(data_folder), Links(data_folder)
    links.share(TOWN, "Push", by="manager")
    before, revision = contents(store), revision_of(store, TOWN)
    copies.back_up(data_folder, tmp_path / "all")
    store.delete_programme(TOWN)
    with copies.opened("all", tmp_path / "all") as copy:
        copies.restore(data_folder, copy, replace=True)
    assert (contents(store), links.links(TOWN)) == (before, {})
    assert revision_of(store, TOWN) != revision
    assert Access(data_folder, token=tokens["vet"]).standing().visitor
    vet = Access(data_folder, token=Accounts(data_folder).sign_in("vet", PASSWORD))
    assert vet.original(TOWN, 2) == clinic.RECAPTURES.encode()
