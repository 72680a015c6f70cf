"""What any release stored still opens. formats/make.py says what the frozen copies hold."""

import csv
import json
from datetime import date

import pytest
from click.testing import CliRunner

from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.cli import main
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import as_text
from dogpop_core.settings import Settings
from dogpop_core.settings.proposal import LOGO
from dogpop_core.store import Access, Store, Upload
from dogpop_core.store.accounts import Accounts
from dogpop_core.store.database import FILE_NAME
from dogpop_core.store.links import Links
from dogpop_core.store.schema import MIGRATIONS
from tests.clinic import PASSWORD, TOWN
from tests.store.formats import make
from tests.store.formats.frozen import FORMATS, RELEASED, digest, held_by, other_shapes, thawed

VERSIONS = range(1, len(MIGRATIONS) + 1)


def restore(file):
    return CliRunner().invoke(main, ["restore", str(file)], catch_exceptions=False)


@pytest.mark.parametrize("version", VERSIONS)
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


@pytest.mark.parametrize("version", VERSIONS)
def test_a_programmes_file_keeps_every_field_of_every_kind(version, data_folder, tmp_path):
    assert restore(thawed(version, "programme", tmp_path / "a.dogpop")).exit_code == 0
    store, name = Store(data_folder), "Every field"
    records, uploads = store.records(name), store.history(name)
    assert len(uploads) >= 11
    for upload in uploads:
        kind = KINDS[upload.details["file"].removesuffix(".csv")]
        (sent,) = csv.DictReader(store.original(name, upload.id).decode().splitlines())
        if "boundary" in sent:
            assert records[kind.name]["boundary"].tolist() == [sent.pop("boundary")]
        assert as_text(kind, records[kind.name])[list(sent)].to_dict("records") == [sent]


@pytest.mark.parametrize("version", VERSIONS[1:])
def test_a_programmes_file_keeps_its_logo_its_prices_and_every_lever(
    version, data_folder, tmp_path
):
    assert restore(thawed(version, "programme", tmp_path / "a.dogpop")).exit_code == 0
    store = Store(data_folder)
    settings, plans = Settings(store.settings("Every field")), store.plans("Every field")
    assert Plan().with_texts(plans["Every lever"]) == make.EVERY_LEVER
    assert {name: settings.texts[name] for name in make.SETTINGS} == make.SETTINGS
    assert settings[LOGO].startswith(b"\x89PNG")


@pytest.mark.parametrize("copy", ["backup", "programme"])
def test_a_file_of_a_newer_format_is_refused_plainly(copy, data_folder, tmp_path):
    newer = f"PRAGMA user_version = {len(MIGRATIONS) + 1};"
    refused = restore(thawed(1, copy, tmp_path / "newer", newer))
    assert (refused.exit_code, "written by a newer DogPop" in refused.stderr) == (1, True)
    assert not data_folder.exists()


WHAT_TO_DO = """What a store may hold has changed, and an older release would misread it.
1. If the newest format is in RELEASED (tests/store/formats/frozen.py), append a migration to
   MIGRATIONS in dogpop_core/store/schema.py. It may be empty.
2. Give each new field `since=` the newest format, and each new choice of an older field a line
   in CHOICES_SINCE (dogpop_core/store/formats.py). Never remove or retype a released one.
3. Run python -m tests.store.formats.make"""


@pytest.mark.parametrize("version", VERSIONS)
def test_what_a_store_may_hold_changes_only_with_its_format(version):
    frozen = json.loads((FORMATS / f"{version}.json").read_text("utf-8"))
    assert held_by(version) == frozen["kinds"], WHAT_TO_DO
    if version == len(MIGRATIONS):
        assert other_shapes() == frozen["other"], WHAT_TO_DO
        assert held_by(version + 99) == frozen["kinds"], WHAT_TO_DO


@pytest.mark.parametrize("version", RELEASED)
def test_a_released_format_is_frozen_for_good(version):
    with pytest.raises(SystemExit, match="released"):
        make.freeze(version)
    assert digest(version) == RELEASED[version], "Put its files back, and begin a new format."
