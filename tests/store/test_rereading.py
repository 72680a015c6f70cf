"""A manager has a stored original read again."""

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import Choice
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.provenance import Precedent, TableRead
from dogpop_core.store import Access, Store, UndecidedError, copies, rereading
from dogpop_core.store.rereading import Shift
from tests.store.registers import dog, misread, revision_of, rows_of, upload_of

MARCH = "date,sex,area,pregnant\n2024-03-14,F,Norht,yes\n2024-03-15,F,Norht,no\n"
GROWN = MARCH + "2024-03-16,F,Norht,no\n"
OLD = [dog(14, area="Norht"), dog(15, area="Norht"), dog(16, area="Norht")]
NEW = [row | {"pregnant": row is OLD[0]} for row in OLD]
DOSES = [{"date": row["date"], "dogs": 1, "area": "Norht"} for row in OLD]


@pytest.fixture
def manager(store):
    return Access(store.folder, local=True)


def again(manager, number, choice=None):
    found = manager.preview_reread("Town", number, choice)
    manager.reread("Town", found)
    return found


def on_file(store):
    return rows_of(store.records("Town")["surgeries"])


def test_the_new_reading_is_shown_first_then_replaces_the_old_and_can_be_undone(store, manager):
    files = (TableRead("march.csv", None, "vaccinations", 2),)
    problems = (Problem("march.csv", None, 2, None, "Odd."),)
    upload = misread(MARCH, DOSES[:2], kind="vaccinations", files=files, problems=problems)
    manager.import_files("Town", [upload])
    revision, found = revision_of(store, "Town"), manager.preview_reread("Town", 1)
    assert str(found.then[1].summary).startswith("2 dogs vaccinated")
    assert str(found.now[1].summary).startswith("2 surgeries")
    assert found.shifts == (Shift("surgeries", 0, 2, 0), Shift("vaccinations", 2, 0, 2))
    assert (revision_of(store, "Town"), len(store.history("Town"))) == (revision, 1)

    manager.reread("Town", found)
    records = store.records("Town")
    assert (on_file(store), len(records["vaccinations"])) == (rows_of(NEW[:2]), 0)
    assert (records.files, records.problems) == (found.now[1].files, ())
    assert revision_of(store, "Town") != revision

    manager.undo("Town", 2)
    records = store.records("Town")
    assert (len(on_file(store)), len(records["vaccinations"])) == (0, 2)
    assert (records.files, records.problems) == (files, problems)


def test_later_corrections_and_merges_hold_through_a_new_reading_and_its_undo(store, manager):
    manager.import_files("Town", [misread(GROWN, OLD)])
    manager.merge_areas("Town", "Norht", "North", None)
    for day, cells in ((14, {"owned": "yes"}), (14, {"dog_id": "K1"}), (15, None)):
        rows = store.records("Town")["surgeries"]
        manager.correct_row("Town", "surgeries", rows[rows["date"].dt.day == day], cells)
    before = on_file(store)
    assert again(manager, 1).lapsed == ()
    mended = [dog(14, "K1", owned=True, pregnant=True), dog(16, pregnant=False)]
    assert on_file(store) == rows_of(mended)
    assert not store.preview("Town", [upload_of(NEW)])[0].changes_records
    manager.undo("Town", 6)
    assert on_file(store) == before


def test_a_correction_follows_the_dog_that_it_found_and_not_its_old_row_number(store, manager):
    manager.import_files("Town", [upload_of([OLD[2]], "first.csv"), misread(GROWN, OLD)])
    manager.correct_row("Town", "surgeries", store.records("Town")["surgeries"][:1], None)
    manager.undo("Town", 1)
    again(manager, 2)
    assert on_file(store) == rows_of(NEW[:2])


def test_a_correction_that_would_lose_its_row_is_named(store, manager):
    manager.import_files("Town", [misread(MARCH, DOSES[:2], kind="vaccinations")])
    manager.correct_row("Town", "vaccinations", store.records("Town")["vaccinations"][:1], None)
    assert [change.id for change in again(manager, 1).lapsed] == [2]
    manager.undo("Town", 3)
    assert len(store.records("Town")["vaccinations"]) == 1


@pytest.mark.parametrize("asked", [1, 2])
def test_a_growing_workbook_is_read_again_in_all_its_uploads(store, manager, asked):
    uploads = [misread(t, DOSES[:n], kind="vaccinations") for t, n in ((MARCH, 2), (GROWN, 3))]
    manager.import_files("Town", [*uploads, upload_of([dog(40)], "april.csv")])
    assert list(again(manager, asked).now) == [1, 2]
    assert on_file(store) == rows_of([*NEW, dog(40)])
    assert store.records("Town")["vaccinations"].empty
    manager.undo("Town", 4)
    assert on_file(store) == rows_of([dog(40)])


def test_a_new_doubt_about_another_file_is_asked(store, manager):
    doses = misread(MARCH, DOSES[:2], kind="vaccinations")
    manager.import_files("Town", [doses, upload_of([OLD[0]], "later.csv")])
    with pytest.raises(UndecidedError, match=r"later\.csv"):
        manager.preview_reread("Town", 1)
    again(manager, 1, Choice.REPLACE)
    assert on_file(store) == rows_of([OLD[0], NEW[1]])


def test_rows_that_may_have_been_mended_since_are_pointed_out(manager):
    manager.import_files("Town", [misread(GROWN, NEW[:2], left_out=1)])
    assert manager.preview_reread("Town", 1).regained == 0
    manager.import_files("Town", [upload_of([NEW[2]], "mended.csv")])
    assert manager.preview_reread("Town", 1).regained == 1


def test_the_reader_gets_the_settings_and_only_other_imports_precedents(manager, monkeypatch):
    own, other = ({key: Precedent("surgeries")} for key in ("own", "other"))
    uploads = [misread(MARCH, OLD[:2], precedents=own), misread("", [dog(40)], precedents=other)]
    manager.import_files("Town", uploads)
    manager.save_settings("Town", {"date_order": "month first"})
    given = {}
    monkeypatch.setattr(
        rereading, "read_file", lambda *_, **how: given.update(how) or uploads[0].reading
    )
    manager.preview_reread("Town", 1)
    assert given["precedents"] == other
    assert given["settings"].texts == {"date_order": "month first"}


@pytest.mark.parametrize(
    ("text", "purged", "said"),
    [
        ("foo,bar\nx,y\n", None, r"march\.csv .* without your help"),
        (MARCH, 1, r"march\.csv .* no longer kept"),
        (MARCH, 2, r"grown\.csv holds some of the same rows\. .* no longer kept"),
    ],
)
def test_what_cannot_be_read_again_says_what_to_do(manager, text, purged, said):
    manager.import_files("Town", [misread(text, OLD[:2]), misread(GROWN, OLD, "grown.csv")])
    if purged:
        manager.purge_original("Town", purged)
    with pytest.raises(DogPopError, match=f"{said}.* Undo that upload, and upload the file again"):
        manager.preview_reread("Town", 1)


def test_a_preview_that_the_records_have_outrun_is_refused(store, manager):
    manager.import_files("Town", [misread(MARCH, OLD[:2])])
    found = manager.preview_reread("Town", 1)
    manager.undo("Town", 1)
    with pytest.raises(DogPopError, match="just changed"):
        manager.reread("Town", found)
    assert not on_file(store)


def test_readings_are_undone_newest_first_or_with_their_import_in_a_copy_too(store, manager):
    manager.import_files("Town", [misread(MARCH, OLD[:2])])
    again(manager, 1)
    again(manager, 1)
    with pytest.raises(DogPopError, match="Undo that first"):
        manager.undo("Town", 2)
    other = Store(store.folder / "other")
    Access(other.folder, local=True).add_programme("a", copies.programme_file(store.folder, "Town"))
    assert on_file(other) == rows_of(NEW[:2])
    other.undo("Town", 1, by="vet")
    assert not on_file(other)
    assert all(change.undone_at for change in other.history("Town"))
