import re
from datetime import date

import pandas as pd
import pytest

from dogpop_core.records.merge import Choice, Ledger, combine, describe
from dogpop_core.records.schema.kinds import KINDS
from tests.records.files import read
from tests.store.registers import dog, file_of, rows_of

ADD, REPLACE = Choice.ADD, Choice.REPLACE


def taken(*files, choice=None):
    """The last file's outcome, with the rows that then stand. The choice is for every file."""
    ledger = Ledger()
    outcomes = [ledger.take(step, file, choice) for step, file in enumerate(files, 1)]
    (kind,) = files[-1].tables
    return outcomes[-1], rows_of(ledger.standing(KINDS[kind]))


def told(outcome):
    return {name: rows for name, rows in outcome.counts.items() if rows}


TAGGED = [dog(1, "K1"), dog(1, "K2", sex="male"), dog(2, "K3")]
UNTAGGED = [dog(1), dog(1), dog(1, sex="male"), dog(2)]
MIXED = [dog(1, "K1"), dog(1), dog(1), dog(2, "K3")]


@pytest.mark.parametrize("dogs", [TAGGED, UNTAGGED, MIXED])
@pytest.mark.parametrize("choice", [None, ADD, REPLACE])
def test_the_same_records_renamed_and_reordered_change_nothing(dogs, choice):
    outcome, rows = taken(file_of(dogs), file_of(dogs[::-1], "copy.csv"), choice=choice)
    assert (told(outcome), outcome.doubt) == ({"unchanged": len(dogs)}, None)
    assert rows == rows_of(dogs)


@pytest.mark.parametrize("dogs", [TAGGED, UNTAGGED, MIXED])
def test_a_growing_workbook_adds_only_its_new_rows(dogs):
    grown = [*dogs, dog(40), dog(41, "K9")]
    outcome, rows = taken(file_of(dogs), file_of(grown))
    assert (told(outcome), outcome.doubt) == ({"added": 2, "unchanged": len(dogs)}, None)
    assert rows == rows_of(grown)


def test_a_corrected_row_replaces_the_old_one_and_no_other():
    outcome, rows = taken(file_of(MIXED), file_of([dog(1, "k1", pregnant=True)]))
    assert (told(outcome), outcome.doubt) == ({"replaced": 1}, None)
    assert rows_of(outcome.comparisons[0].superseded) == rows_of([dog(1, "K1")])
    assert rows == rows_of([dog(1, "k1", pregnant=True), *MIXED[1:]])


@pytest.mark.parametrize("again", [dog(9, "K1"), dog(1, "K1", area="South")])
def test_a_known_tag_on_another_day_or_in_another_area_is_added_and_pointed_out(again):
    outcome, rows = taken(file_of(TAGGED), file_of([again], "later.csv"))
    assert rows == rows_of([*TAGGED, again])
    (problem,) = outcome.problems
    assert (problem.file, problem.row, problem.value) == ("later.csv", 2, "K1")
    assert "1 March 2024 in North" in str(problem.message)


def test_a_tagged_dog_that_comes_back_already_sterilised_is_no_reused_tag():
    outcome, _ = taken(file_of(TAGGED), file_of([dog(9, "K1", outcome="already sterilised")]))
    assert (told(outcome), outcome.problems) == ({"added": 1}, ())


def test_identical_untagged_rows_are_different_dogs_and_only_a_surplus_is_added():
    outcome, rows = taken(file_of([dog(1)] * 3), file_of([dog(1)] * 5))
    assert (told(outcome), len(rows)) == ({"added": 2, "unchanged": 3}, 5)


@pytest.mark.parametrize(
    "second", [[dog(1), dog(1, pregnant=True)], [dog(1)], [dog(1, pregnant=True)]]
)
def test_untagged_rows_that_partly_match_raise_the_question(second):
    first = [*UNTAGGED, dog(1, area="South")]
    files = file_of(first), file_of(second, "second.csv")
    assert re.match(r"second.csv only partly matches .*3 surgeries", str(taken(*files)[0].doubt))
    assert taken(*files, choice=ADD)[1] == rows_of(first + second)
    assert taken(*files, choice=REPLACE)[1] == rows_of([dog(2), dog(1, area="South"), *second])


def test_replacing_says_what_was_kept_replaced_and_removed():
    second = [dog(1), dog(1, pregnant=True)]
    outcome, _ = taken(file_of(UNTAGGED), file_of(second), choice=REPLACE)
    assert told(outcome) == {"unchanged": 1, "replaced": 1, "removed": 1}
    assert str(describe(outcome.counts)) == "1 row replaced, 1 row removed, 1 row already on file"


def test_replacing_never_removes_a_tagged_dog_for_a_file_that_has_tags():
    _, rows = taken(file_of(TAGGED), file_of([dog(1, "K7"), dog(1)]), choice=REPLACE)
    assert rows == rows_of([*TAGGED, dog(1, "K7"), dog(1)])


def test_untagged_dogs_of_other_days_or_areas_raise_no_question():
    outcome, _ = taken(file_of([dog(2), dog(1, area="South")]), file_of([dog(1), dog(3)]))
    assert (told(outcome), outcome.doubt) == ({"added": 2}, None)


def test_two_vets_in_one_ward_can_each_send_a_growing_workbook():
    hers, his = [dog(1), dog(1, sex="male")], [dog(1), dog(1, pregnant=True)]
    ledger = Ledger()
    ledger.take(1, file_of(hers))
    ledger.take(2, file_of(his), ADD)
    again, grown = ledger.take(3, file_of(his)), ledger.take(4, file_of([*hers, dog(40)]))
    assert (told(again), again.doubt) == ({"unchanged": 2}, None)
    assert (told(grown), grown.doubt) == ({"added": 1, "unchanged": 2}, None)


def test_a_mended_row_is_another_dog_even_beside_its_double_and_goes_in_only_once():
    mended = file_of([dog(2)], "rows-to-mend.xlsx")
    outcome, rows = taken(file_of(UNTAGGED), mended, mended)
    assert (outcome.doubt, rows) == (None, rows_of([*UNTAGGED, dog(2)]))
    outcome, _ = taken(file_of(UNTAGGED), mended, file_of([*UNTAGGED, dog(2)], "mended.csv"))
    assert (outcome.doubt, told(outcome)) == (None, {"unchanged": 5})


def test_tags_filled_in_later_do_not_count_the_dogs_again():
    filled = [dog(1, "K1"), dog(1, "K5"), dog(1), dog(2, "K3")]
    outcome, rows = taken(file_of(MIXED), file_of(filled))
    assert (told(outcome), rows) == ({"replaced": 1, "unchanged": 3}, rows_of(filled))


def test_tags_filled_in_along_with_a_correction_raise_the_question():
    filled = [dog(1, "K1"), dog(1, "K2"), dog(1, "K3", sex="male"), dog(2, "K4", pregnant=True)]
    outcome, rows = taken(file_of(UNTAGGED), file_of(filled), choice=REPLACE)
    assert outcome.doubt
    assert rows == rows_of(filled)


def tag_and_tattoo(*rows):
    return read("Date,Sex,Area,Tag,Tattoo\n" + "\n".join(f"2024-03-01,F,North,{r}" for r in rows))


def test_a_tattoo_filled_in_later_renames_the_dog_and_an_older_copy_changes_nothing():
    before, after = tag_and_tattoo("K1,", "K2,"), tag_and_tattoo("K1,T1", "K2,", "K3,T3")
    stand = rows_of([dog(1, "T1"), dog(1, "K2"), dog(1, "T3")])
    outcome, rows = taken(before, after)
    assert (told(outcome), outcome.problems) == ({"added": 1, "replaced": 1, "unchanged": 1}, ())
    assert rows == stand
    outcome, rows = taken(before, after, before)
    assert (told(outcome), rows) == ({"unchanged": 2}, stand)


@pytest.mark.parametrize(("first", "second"), [("4,1", "7,4"), ("4,1", ",4"), ("4,1", "1,4")])
def test_one_dogs_tattoo_is_never_taken_for_anothers_tag(first, second):
    files = tag_and_tattoo(first), tag_and_tattoo(second)
    assert len(taken(*files)[1]) == len(taken(*reversed(files))[1]) == 2


def test_dogs_with_one_tag_and_different_tattoos_stay_apart():
    assert len(taken(tag_and_tattoo("K1,T1"), tag_and_tattoo("K1,T2"))[1]) == 2


def test_tags_that_lost_their_zeros_in_a_spreadsheet_are_the_same_dogs():
    outcome, rows = taken(file_of([dog(1, "007")]), file_of([dog(1, "7"), dog(1, "70")]))
    assert told(outcome) == {"added": 1, "unchanged": 1}
    assert rows == rows_of([dog(1, "007"), dog(1, "70")])


@pytest.mark.parametrize("order", [1, -1])
def test_the_same_dogs_with_and_without_their_areas_are_pointed_out(order):
    placeless = [row | {"area": ""} for row in UNTAGGED]
    (remark,) = taken(*[file_of(UNTAGGED), file_of(placeless)][::order])[0].remarks
    assert "4 surgeries in this file may be on file already" in str(remark.message)
    elsewhere = [row | {"area": "South"} for row in UNTAGGED]
    assert not taken(file_of(UNTAGGED), file_of(elsewhere))[0].remarks


def test_a_new_tag_in_an_unrelated_file_does_not_swallow_an_untagged_dog():
    outcome, _ = taken(file_of([dog(1, "K1"), dog(1)]), file_of([dog(1, "K8")]))
    assert (told(outcome), outcome.doubt) == ({"added": 1}, None)


def test_the_register_without_its_tag_column_changes_nothing_and_keeps_the_tags():
    outcome, rows = taken(file_of(TAGGED), file_of([d | {"dog_id": None} for d in TAGGED]))
    assert (told(outcome), rows) == ({"unchanged": 3}, rows_of(TAGGED))


def test_a_dog_entered_twice_in_one_file_counts_once_and_the_later_row_stands():
    outcome, rows = taken(file_of([dog(1, "K1"), dog(1, "K1", pregnant=True)]))
    assert told(outcome) == {"added": 1, "left_out": 1}
    assert (rows, outcome.problems[0].row) == (rows_of([dog(1, "K1", pregnant=True)]), 2)


def test_a_female_and_a_male_with_one_tag_are_two_dogs_however_often_they_are_sent():
    pair = [dog(1, "K1"), dog(1, "K1", sex="male")]
    assert "K1 also has a surgery" in str(taken(file_of(pair))[0].problems[0].message)
    assert taken(file_of(pair), file_of(pair[::-1]))[1] == rows_of(pair)


def test_a_batch_tattoo_identifies_no_dog():
    batch = file_of([dog(1, "MAR24")] * 6)
    outcome, rows = taken(batch, batch)
    assert (told(outcome), len(rows)) == ({"unchanged": 6}, 6)
    assert "identifies no dog" in str(outcome.problems[0].message)


def test_a_row_missing_from_a_new_version_stays_and_is_pointed_out():
    outcome, rows = taken(file_of(TAGGED), file_of([TAGGED[0], dog(1, "K22"), TAGGED[2]]))
    assert len(rows) == 4
    assert "lacks 1 surgery (march.csv, row 3)" in str(outcome.remarks[0].message)


def test_an_area_in_other_case_or_spacing_is_the_same_area_across_files_and_kinds():
    count = {"date": date(2024, 3, 1), "area": "OLD CITY", "notched": 3}
    records = combine(
        [
            file_of([dog(1, area="Old City")]),
            file_of([dog(1, area="old  city")]),
            file_of([count], kind="street_counts"),
        ]
    )
    assert [*records["surgeries"]["area"], *records["street_counts"]["area"]] == ["Old City"] * 2


@pytest.mark.parametrize("area", ["North", ""])
@pytest.mark.parametrize("order", [1, -1])
def test_a_monthly_total_that_differs_from_the_single_dogs_is_pointed_out(area, order):
    def total(spayed):
        row = {"month": date(2024, 3, 1), "spayed": spayed, "castrated": 1, "area": area}
        return file_of([row], kind="monthly_totals")

    (remark,) = taken(*[file_of(TAGGED), total(5)][::order])[0].remarks
    assert "March 2024" in str(remark.message)
    assert "5 spayed against 2." in str(remark.message)
    assert not taken(*[file_of(TAGGED), total(2)][::order])[0].remarks


def example(kind, **changes):
    """A row made of the kind's own examples, with no tag unless it needs one."""
    given = {
        f.name: f.example for f in kind.fields if f.example and (f.required or f.name == "area")
    }
    return given | changes


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_kind_can_be_sent_again_and_can_grow(kind):
    other = example(kind, area="Elsewhere", dog_id="X9")
    first, grown = (file_of(r, kind=kind.name) for r in ([example(kind)], [example(kind), other]))
    outcome, rows = taken(first, first, grown)
    assert (told(outcome), outcome.doubt, len(rows)) == ({"added": 1, "unchanged": 1}, None, 2)


def test_households_have_no_dates_so_their_area_is_what_is_replaced():
    def survey(*homes):
        return file_of([{"dogs": dogs, "area": area} for dogs, area in homes], kind="households")

    files = survey((0, "A"), (1, "A"), (2, "B")), survey((0, "A"), (3, "A"))
    outcome, rows = taken(*files, choice=REPLACE)
    assert "2 households" in str(outcome.doubt)
    assert rows == rows_of(survey((0, "A"), (3, "A"), (2, "B")).tables["households"])


def test_another_day_of_a_survey_raises_no_question():
    days = [file_of([{"day": n, "seen": 9, "marked_seen": n}], kind="mark_resight") for n in (1, 2)]
    assert taken(*days)[0].doubt is None


def test_files_combined_with_nobody_to_ask_keep_all_rows_and_say_so():
    records = combine([file_of(UNTAGGED), file_of([dog(1, pregnant=True)], "other.csv")])
    assert len(records["surgeries"]) == 5
    assert "other.csv only partly matches" in str(records.problems[0].message)
    pd.testing.assert_index_equal(records["surgeries"].index, pd.RangeIndex(5))
