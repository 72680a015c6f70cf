from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pandas as pd
import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import Choice
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.store import UndecidedError, Upload
from tests.store.registers import dog, file_of, revision_of, rows_of, upload_of


def send(store, dogs, name="march.csv", choice=None):
    (outcome,) = store.import_files("Town", [upload_of(dogs, name, choice)], by="vet")
    return outcome


def on_file(store):
    return rows_of(store.records("Town")["surgeries"])


def undo(store, back=0, choice=None):
    live = [change for change in store.history("Town") if not change.undone_at]
    store.undo("Town", live[back].id, by="manager", choice=choice)


def correct(store, position, cells):
    row = store.records("Town")["surgeries"].iloc[[position]]
    store.correct_row("Town", "surgeries", row, cells, by="manager")


def test_rows_and_problems_come_back_exactly_as_they_were_read(store):
    problem = Problem("march.csv", "मार्च", 7, "Sex", "No sex.", "=1+1", Effect.LEFT_OUT)
    dogs = [dog(1, "007", area="=वार्ड *1*", pregnant=True, foetuses=6), dog(2, "NA", area="")]
    reading = replace(file_of(dogs), problems=(problem,))
    store.import_files("Town", [Upload(reading, b"")], by="vet")
    records = store.records("Town")
    pd.testing.assert_frame_equal(records["surgeries"], reading.tables["surgeries"])
    assert records.problems == (problem,)


def test_a_renamed_copy_does_not_repeat_the_problems_of_the_first(store):
    for name in ("march.csv", "copy.csv"):
        send(store, [dog(1, "K1"), dog(2, "K1")], name)
    assert [problem.file for problem in store.records("Town").problems] == ["march.csv"]


def test_a_preview_stores_nothing_and_judges_each_file_after_those_before_it(store):
    files = [upload_of([dog(1)]), upload_of([dog(1), dog(40)], "april.csv")]
    first, second = store.preview("Town", files)
    assert (first.counts["added"], second.counts["added"], second.counts["unchanged"]) == (1, 1, 1)
    assert (store.history("Town"), store.records("Town").kinds) == ([], [])


def test_one_undecided_file_refuses_the_whole_batch_and_creates_no_programme(store):
    files = [upload_of([dog(1)]), upload_of([dog(1, sex="male")], "males.csv")]
    with pytest.raises(UndecidedError, match=r"males\.csv only partly matches"):
        store.import_files("City", files, by="vet", create=True)
    assert store.programmes() == ["Town"]


def test_a_stale_preview_is_judged_again_and_adds_no_dog_twice(store):
    files = [upload_of([dog(1), dog(2)])]
    preview = store.preview("Town", files)
    send(store, [dog(1)], "other.csv")
    (outcome,) = store.import_files("Town", files, by="vet", previewed=preview)
    assert (outcome.counts["added"], on_file(store)) == (1, rows_of([dog(1), dog(2)]))


def test_a_stale_preview_cannot_replace_rows_that_it_did_not_show(store):
    send(store, [dog(1), dog(1)])
    files = [upload_of([dog(1)], "fixed.csv", Choice.REPLACE)]
    preview = store.preview("Town", files)
    send(store, [dog(1, sex="male")], "males.csv", Choice.ADD)
    with pytest.raises(DogPopError, match="after this preview"):
        store.import_files("Town", files, by="vet", previewed=preview)
    undo(store)
    store.import_files("Town", files, by="vet", previewed=preview)
    assert on_file(store) == rows_of([dog(1)])


def test_the_history_says_who_did_what_and_when(store):
    send(store, [dog(1), dog(2)])
    undo(store)
    (change,) = store.history("Town")
    assert (change.by, change.undone_by, change.details["file"]) == ("vet", "manager", "march.csv")
    assert str(change.summary).startswith("2 surgeries")
    assert abs(datetime.now(UTC) - change.at) < timedelta(hours=1)
    with pytest.raises(DogPopError, match="already been undone"):
        store.undo("Town", change.id, by="vet")


def test_the_very_same_file_again_leaves_no_second_entry_to_undo(store):
    send(store, [dog(1)])
    revision = revision_of(store, "Town")
    send(store, [dog(1)])
    assert (len(store.history("Town")), revision_of(store, "Town")) == (1, revision)


def test_undoing_a_month_keeps_the_dogs_that_a_later_workbook_also_holds(store):
    send(store, [dog(1), dog(2, "K2")])
    send(store, [dog(1), dog(40)], "april.csv")
    undo(store, back=1)
    assert on_file(store) == rows_of([dog(1), dog(40)])
    assert store.history("Town")[0].details["counts"]["added"] == 2


def test_an_undo_that_leaves_a_later_file_in_doubt_asks_first(store):
    right = [dog(1), dog(1, pregnant=True)]
    send(store, [dog(1), dog(1)])
    send(store, right, "fixed.csv", Choice.REPLACE)
    send(store, [*right, dog(40)], "april.csv")
    with pytest.raises(UndecidedError, match=r"april\.csv"):
        undo(store, back=1)
    assert not any(change.undone_at for change in store.history("Town"))
    undo(store, back=1, choice=Choice.REPLACE)
    assert on_file(store) == rows_of([*right, dog(40)])


@pytest.mark.parametrize("tag", ["K1", None])
def test_a_correction_outlasts_a_workbook_that_still_has_the_mistake_until_it_is_undone(store, tag):
    send(store, [dog(1, tag), dog(1)])
    correct(store, 0, {"date": "2024-03-05", "pregnant": "yes"})
    assert "date from 2024-03-01 to 2024-03-05" in str(store.history("Town")[0].summary)
    outcome = send(store, [dog(1, tag), dog(1), dog(40)], "april.csv")
    assert "by hand" in str(outcome.remarks[0].message)
    assert on_file(store) == rows_of([dog(5, tag, pregnant=True), dog(1), dog(40)])
    undo(store, back=1)
    assert on_file(store) == rows_of([dog(1, tag), dog(1), dog(40)])


@pytest.mark.parametrize("still_sent", [3, 2])
def test_removing_one_of_three_identical_dogs_leaves_two_whether_or_not_the_sheet_is_mended(
    store, still_sent
):
    send(store, [dog(1)] * 3)
    correct(store, 1, None)
    assert store.records("Town")["surgeries"]["row"].tolist() == [2, 4]
    assert not send(store, [dog(1)] * still_sent, "again.csv").changes_records


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"date": "2224-03-01"}, "not changed"),
        ({"date": ""}, "not changed"),
        ({"sex": "male", "pregnant": "yes"}, "not changed"),
        ({"foetuses": "-2"}, "not changed"),
        ({"dog_id": "k2"}, "already on file"),
        ({"area": " North "}, "already like that"),
    ],
)
def test_a_correction_is_checked_like_an_uploaded_row(store, cells, message):
    dogs = [dog(1, "K1"), dog(1, "K2")]
    send(store, dogs)
    with pytest.raises(DogPopError, match=message):
        correct(store, 0, cells)
    assert on_file(store) == rows_of(dogs)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_row_of_any_kind_can_be_corrected(store, kind):
    text = "\n".join(
        ",".join(cells) for cells in zip(*((f.name, f.example) for f in kind.fields), strict=True)
    )
    store.import_files("Town", [Upload(read_file("a.csv", text.encode()), b"")], by="vet")
    row, field = store.records("Town")[kind.name], "area" if "area" in kind.names else "dog_id"
    store.correct_row("Town", kind.name, row, {field: "Z9"}, by="vet")
    pd.testing.assert_frame_equal(store.records("Town")[kind.name], row.assign(**{field: "Z9"}))


def test_a_row_that_someone_has_just_removed_cannot_be_corrected(store):
    send(store, [dog(1)])
    row = store.records("Town")["surgeries"]
    correct(store, 0, None)
    with pytest.raises(DogPopError, match="no longer on file"):
        store.correct_row("Town", "surgeries", row, {"sex": "male"}, by="vet")


@pytest.mark.parametrize("tags", [["K1", "K2"], [None, None]])
def test_merging_spellings_counts_a_dog_sent_under_both_once_and_can_be_undone(store, tags):
    misspelt, right = [dog(1, tags[0], area="Nroth"), dog(1, tags[1])], [dog(1, t) for t in tags]
    send(store, misspelt)
    send(store, right, "respelt.csv")
    store.merge_areas("Town", "Nroth", "North", by="manager")
    send(store, [dog(40, area="NROTH")], "april.csv")
    assert on_file(store) == rows_of([*right, dog(40)])
    undo(store, back=1)
    assert on_file(store) == rows_of([*right, misspelt[0], dog(40, area="Nroth")])


def test_undoing_a_merge_brings_back_the_rows_that_its_answer_replaced(store):
    dogs = [dog(1, area="Nroth"), dog(1, sex="male")]
    send(store, dogs[:1])
    send(store, dogs[1:], "males.csv")
    with pytest.raises(UndecidedError):
        store.merge_areas("Town", "Nroth", "North", by="manager")
    store.merge_areas("Town", "Nroth", "North", by="manager", choice=Choice.REPLACE)
    assert on_file(store) == rows_of(dogs[1:])
    undo(store)
    assert on_file(store) == rows_of(dogs)


def test_merged_spellings_follow_on_from_each_other_and_can_rename(store):
    send(store, [dog(1, area="A"), dog(2, area="B"), dog(3, area="C")])
    store.mark_no_work("Town", [(date(2024, 4, 9), "A")], by="manager")
    for spelling, area in [("A", "B"), ("B", "C"), ("C", "c")]:
        store.merge_areas("Town", spelling, area, by="manager")
    records = store.records("Town")
    assert (set(records["surgeries"]["area"]), records.idle) == ({"c"}, {(date(2024, 4, 1), "c")})
    with pytest.raises(DogPopError, match='No record has the area "A"'):
        store.merge_areas("Town", "A", "D", by="manager")


def test_a_month_with_no_work_can_be_unmarked(store):
    store.mark_no_work("Town", [(date(2024, 4, 1), "")], by="manager")
    assert store.records("Town").idle == {(date(2024, 4, 1), "")}
    assert str(store.history("Town")[0].summary) == "No work in April 2024"
    undo(store)
    assert not store.records("Town").idle
