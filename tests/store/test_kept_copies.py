"""What is deleted can be erased from the old copies too, and nobody else's records with it."""

import sqlite3
from contextlib import closing

import pytest
from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.errors import DogPopError
from dogpop_core.store import Access, NotAllowedError, Role, Store, copies
from dogpop_core.store.database import FILE_NAME
from dogpop_core.store.kept_copies import KeptCopies, Remains
from tests import clinic
from tests.clinic import ELSEWHERE, OWNER, TOWN
from tests.store.formats.frozen import thawed

UPGRADE = "dogpop-format-1.sqlite"


@pytest.fixture
def kept(data_folder, tmp_path):
    """The names of the two copies on a server that was upgraded, and then restored."""
    thawed(1, "store", data_folder / FILE_NAME)
    Store(data_folder).programmes()
    copies.back_up(data_folder, tmp_path / "backup")
    with copies.opened("backup", tmp_path / "backup") as copy:
        return [copies.restore(data_folder, copy, replace=True).name, UPGRADE]


def manager(folder, programme=TOWN):
    return Access(folder, token=clinic.person(folder, f"of {programme}", Role.MANAGER, programme))


def with_the_owner(folder):
    return sorted(file.name for file in folder.iterdir() if OWNER.encode() in file.read_bytes())


def programmes_in(path):
    with copies.opened(path.name, path) as copy:
        return copy.programmes


@pytest.mark.parametrize("from_copies", [True, False])
def test_a_deleted_programme_leaves_the_copies_only_if_asked(kept, data_folder, from_copies):
    access = manager(data_folder)
    assert access.copies_holding(TOWN) == Remains(kept, [])
    access.delete_programme(TOWN, from_copies=from_copies)
    assert with_the_owner(data_folder) == ([] if from_copies else kept)
    for file in kept:
        assert programmes_in(data_folder / file) == [TOWN, ELSEWHERE][from_copies:]


def test_an_erased_original_leaves_the_copies_in_their_own_format_with_its_records(
    kept, data_folder, tmp_path
):
    access = manager(data_folder)
    assert access.copies_holding(TOWN, 1) == Remains(kept, [])
    access.purge_original(TOWN, 1, from_copies=True)
    assert with_the_owner(data_folder) == []
    assert access.copies_holding(TOWN, 1) == Remains([], [])
    with closing(sqlite3.connect(data_folder / UPGRADE)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (1,)
    with copies.opened(UPGRADE, data_folder / UPGRADE) as copy:
        copies.restore(tmp_path / "back", copy)
    back = Store(tmp_path / "back")
    assert back.change(TOWN, 1).details["purged_by"] == f"of {TOWN}"
    assert (len(back.records(TOWN)["surgeries"]), back.change(TOWN, 2).has_original) == (180, True)


def test_a_new_programme_with_an_old_name_cannot_erase_the_old_one(kept, data_folder):
    Store(data_folder).delete_programme(TOWN)
    outsider = manager(data_folder, ELSEWHERE)
    outsider.create_programme(TOWN)
    assert outsider.copies_holding(TOWN) == Remains([], kept)
    outsider.delete_programme(TOWN, from_copies=True)
    assert with_the_owner(data_folder) == kept


def test_a_copy_that_cannot_be_read_is_owned_up_to_and_left_alone(kept, data_folder):
    damaged = "dogpop-damaged-2025-01-01-1.sqlite"
    (data_folder / damaged).write_bytes((data_folder / UPGRADE).read_bytes())
    (data_folder / UPGRADE).write_text(OWNER * 999)
    access = manager(data_folder)
    assert access.copies_holding(TOWN) == Remains(kept[:1], [damaged, UPGRADE])
    access.delete_programme(TOWN, from_copies=True)
    assert with_the_owner(data_folder) == [damaged, UPGRADE]


def test_only_a_manager_of_every_programme_removes_a_whole_copy(kept, data_folder):
    of_one = manager(data_folder, ELSEWHERE)
    for attempt in (
        of_one.kept_copies,
        lambda: of_one.remove_copy(UPGRADE),
        lambda: of_one.copies_holding(TOWN),
        lambda: of_one.delete_programme(TOWN, from_copies=True),
        lambda: of_one.purge_original(TOWN, 1, from_copies=True),
    ):
        with pytest.raises(NotAllowedError):
            attempt()
    assert with_the_owner(data_folder) == [*kept, FILE_NAME]
    chief = Access(data_folder, token=clinic.person(data_folder, "chief", manages_all=True))
    with pytest.raises(DogPopError, match="no old copy"):
        chief.remove_copy(FILE_NAME)
    chief.remove_copy(UPGRADE)
    assert list(chief.kept_copies()) == kept[:1]


def test_the_command_line_lists_and_removes_copies_and_no_other_file(kept, data_folder):
    def run(*words):
        return CliRunner().invoke(main, ["copies", *words], catch_exceptions=False)

    (data_folder / "dogpop-2025-03-01.sqlite").write_text("Someone's own backup")
    assert f"{UPGRADE}: Made before an upgrade" in run("list").stdout
    assert [run("remove").exit_code, run("remove", UPGRADE, f"../data/{kept[0]}").exit_code] == [
        2,
        1,
    ]
    assert list(KeptCopies(data_folder).described()) == kept
    assert UPGRADE in run("remove", UPGRADE).stdout
    assert kept[0] in run("remove", "--all").stdout
    assert "no old copies" in run("list").stdout
    assert {file.name for file in data_folder.iterdir()} == {FILE_NAME, "dogpop-2025-03-01.sqlite"}
