import sqlite3
from contextlib import closing

import pytest
from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.store import Access, Store
from dogpop_core.store.accounts import Accounts
from dogpop_core.store.database import FILE_NAME
from tests.clinic import PASSWORD
from tests.store.registers import dog, upload_of


def run(*arguments, typed=None, code=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), typed, catch_exceptions=False)
    assert result.exit_code == code, result.output
    return " ".join(result.output.split())


def dogs(folder, name="Town"):
    return len(Store(folder).records(name)["surgeries"])


@pytest.fixture
def backup(data_folder, tmp_path):
    """Of one dog. The store has since gained another."""
    Store(data_folder).import_files("Town", [upload_of([dog(1)])], by="vet", create=True)
    run("backup", tmp_path / "backup")
    Store(data_folder).import_files("Town", [upload_of([dog(2)])], by="vet")
    return tmp_path / "backup"


def test_a_backup_restores_to_a_new_folder(backup, tmp_path):
    assert "Restored Town" in run("restore", backup, "--data", tmp_path / "new")
    assert dogs(tmp_path / "new") == 1


def test_every_command_finds_a_data_folder_given_with_a_tilde(backup, tmp_path, monkeypatch):
    for home in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(home, str(tmp_path))
    monkeypatch.chdir(tmp_path)
    run("restore", backup, "--data=~/dogs")
    assert dogs(tmp_path / "dogs") == 1
    monkeypatch.setenv("DOGPOP_DATA", "~/dogs")
    assert str(tmp_path / "dogs") in run("backup", tmp_path / "again")


def test_a_restore_replaces_only_when_told_to_and_keeps_what_was_there(backup, data_folder):
    assert "already holds Town" in run("restore", backup, code=1)
    assert dogs(data_folder) == 2
    run("restore", backup, "--replace")
    assert dogs(data_folder) == 1
    run("restore", *data_folder.glob("dogpop-before-restore-*"), "--replace")
    assert dogs(data_folder) == 2


def test_one_programme_is_added_beside_the_others_and_never_over_one(backup, data_folder, tmp_path):
    run("backup", tmp_path / "town.dogpop", "--programme", "town")
    assert "already a programme" in run("restore", tmp_path / "town.dogpop", code=1)
    run("restore", backup, "--programme", "Town", "--as", "Town as it was")
    assert (dogs(data_folder), dogs(data_folder, "Town as it was")) == (2, 1)


def test_a_backup_writes_over_nothing_in_silence(backup, data_folder, tmp_path):
    before = backup.read_bytes()
    assert "already exists" in run("backup", backup, code=1)
    assert "store itself" in run("backup", data_folder / FILE_NAME, "--replace", code=1)
    assert "nothing to back up" in run("backup", backup, "--replace", "--data=nowhere", code=1)
    assert "cannot be used" in run("backup", tmp_path / "no" / "such", code=1)
    assert backup.read_bytes() == before
    run("backup", backup, "--replace")
    assert backup.read_bytes() != before


@pytest.mark.parametrize("kept", [0, 20_000])
def test_a_damaged_store_spoils_no_backup_and_is_put_aside_by_a_restore(backup, data_folder, kept):
    path = data_folder / FILE_NAME
    damaged = path.read_bytes()[:kept].ljust(path.stat().st_size, b"x")
    path.write_bytes(damaged)
    assert f"{FILE_NAME} is damaged" in run("backup", backup, "--replace", code=1)
    assert "is damaged" in run("restore", backup, code=1)
    run("restore", backup, "--replace")
    assert dogs(data_folder) == 1
    assert [aside.read_bytes() for aside in data_folder.glob("*damaged*")] == [damaged]


def test_a_newer_store_is_neither_served_nor_restored_over(backup, data_folder):
    with closing(sqlite3.connect(data_folder / FILE_NAME)) as db:
        db.execute("PRAGMA user_version = 99")
    before = (data_folder / FILE_NAME).read_bytes()
    for command in (["serve"], ["restore", backup, "--replace"]):
        assert "newer DogPop" in run(*command, code=1)
    assert (data_folder / FILE_NAME).read_bytes() == before


def test_a_lost_password_is_reset_and_its_sessions_end(data_folder):
    accounts, new = Accounts(data_folder), "four other words"
    run("people", "add-manager", "first", typed=f"{PASSWORD}\n" * 2)
    assert run("people", "list") == "first: manages every programme"
    token = accounts.sign_in("first", PASSWORD)
    assert "Nobody signs in" in run("people", "reset-password", "second", code=1)
    run("people", "reset-password", "first", typed=f"{new}\n" * 2)
    assert Access(data_folder, token=token).standing().visitor
    assert accounts.sign_in("first", PASSWORD) is None
    token = accounts.sign_in("first", new)
    assert Access(data_folder, token=token).standing().may_create
    run("people", "remove", "first")
    assert Access(data_folder, token=token).standing().visitor
