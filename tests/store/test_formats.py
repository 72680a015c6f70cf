"""What any release stored still opens. formats/make.py says what the frozen copies hold."""

import csv
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest
from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.writing.export import as_text
from dogpop_core.store import Access, Store, Upload
from dogpop_core.store.accounts import Accounts
from dogpop_core.store.database import FILE_NAME
from dogpop_core.store.links import Links
from dogpop_core.store.schema import MIGRATIONS
from tests.clinic import PASSWORD, TOWN

FORMATS = Path(__file__).with_name("formats")
RELEASED = range(1, len(MIGRATIONS) + 1)


def thawed(version, name, path, then=""):
    path.parent.mkdir(exist_ok=True)
    with closing(sqlite3.connect(path)) as db:
        db.executescript((FORMATS / f"{version}/{name}.sql").read_text("utf-8") + then)
    return path


def restore(file):
    return CliRunner().invoke(main, ["restore", str(file)], catch_exceptions=False)


@pytest.mark.parametrize("version", RELEASED)
@pytest.mark.parametrize("copy", ["store", "backup"])
def test_a_store_or_backup_keeps_its_records_history_and_people(
    version, copy, data_folder, tmp_path
):
    if copy == "store":
        thawed(version, copy, data_folder / FILE_NAME)
    else:
        assert restore(thawed(version, copy, tmp_path / "backup")).exit_code == 0
    store = Store(data_folder)
    vet = Access(data_folder, token=Accounts(data_folder).sign_in("vet", PASSWORD))
    records = store.records(TOWN)
    assert records["surgeries"]["area"].value_counts().to_dict() == {"": 179, "North": 1}
    assert [(p.row, p.effect) for p in records.problems] == [(182, Effect.LEFT_OUT)]
    assert records.idle == {(date(2024, 5, 1), "")}
    assert store.settings(TOWN) == {"adults": "4000"}
    assert vet.shared_plan(Links(data_folder).links(TOWN)["Push"]).texts["spays"] == "90"

    # Only remembered answers make sense of this, and only the dog's tag shows that it is on file.
    untattooed = store.original(TOWN, 3).replace(b"T1", b"")
    reading = read_file("april.csv", untattooed, remembered=store.answers(TOWN))
    assert store.preview(TOWN, [Upload(reading, untattooed)])[0].counts["unchanged"] == 1

    vet.undo(TOWN, 2)
    store.undo(TOWN, 5, by="manager")
    records = store.records(TOWN)
    assert records["surgeries"]["area"].value_counts().to_dict() == {"": 179, "Norht": 1}
    assert records["recaptures"].empty


@pytest.mark.parametrize("version", RELEASED)
def test_a_programmes_file_keeps_every_field_of_every_kind(version, data_folder, tmp_path):
    assert restore(thawed(version, "programme", tmp_path / "a.dogpop")).exit_code == 0
    store, name = Store(data_folder), "Every field"
    records, uploads = store.records(name), store.history(name)
    assert len(uploads) >= 11
    for upload in uploads:
        kind = KINDS[upload.details["file"].removesuffix(".csv")]
        (sent,) = csv.DictReader(store.original(name, upload.id).decode().splitlines())
        assert as_text(kind, records[kind.name])[list(sent)].to_dict("records") == [sent]


@pytest.mark.parametrize("copy", ["backup", "programme"])
def test_a_file_of_a_newer_format_is_refused_plainly(copy, data_folder, tmp_path):
    newer = f"PRAGMA user_version = {len(MIGRATIONS) + 1};"
    refused = restore(thawed(1, copy, tmp_path / "newer", newer))
    assert (refused.exit_code, "written by a newer DogPop" in refused.stderr) == (1, True)
    assert not data_folder.exists()
