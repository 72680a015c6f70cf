"""Street counts and sightings as survey apps and survey teams write them."""

from collections import Counter

import pytest

from dogpop_core.records.schema.kinds import STREET_COUNTS
from tests.records import files
from tests.records.files import answered, csv_of, grid, read, rows_of, says, table

WALKS = [
    (9, 7, 2, 3, 8, 3120.5),
    (14, 11, 1, 0, 12, 4480.0),
    (6, 9, 0, 4, 5, 2215.3),
    (20, 13, 3, 1, 19, 5002.8),
]


def app_export(*, pups_have_status):
    rows = []
    for n, (males, females, lactating, pups, neutered, metres) in enumerate(WALKS):
        dogs = males + females + lactating + pups
        entire = dogs - neutered - pups * (not pups_have_status)
        cells = (dogs, round(1000 * dogs / metres, 2), metres, males, females, lactating, pups)
        counts = ",".join(map(str, [*cells, entire, neutered]))
        rows.append(f"1{n + 3}/03/2024,Lake Road {n % 2},{dogs},{counts}")
    head = (
        "Date,Beat,Route,Dogs seen,KM index,Distance,Males,Non-lactating females,"
        "Lactating females,Pups,Entire,Neutered"
    )
    return csv_of(head, *rows)


@pytest.mark.parametrize("pups_have_status", [True, False])
def test_an_app_divides_its_dogs_twice_and_each_counts_once(pups_have_status):
    reading = read(app_export(pups_have_status=pups_have_status))
    fields = ("area", "km", "notched", "unnotched", "lactating", "pups")
    assert rows_of(reading, "street_counts", *fields) == [
        (
            f"Lake Road {n % 2}",
            pytest.approx(metres / 1000),
            neutered,
            males + females - neutered,
            lactating,
            pups,
        )
        for n, (males, females, lactating, pups, neutered, metres) in enumerate(WALKS)
    ]
    assert not reading.problems


@pytest.mark.parametrize("heading", ["Dogs per km", "dogs_km", "Number/km", "Dogs/km"])
def test_a_rate_is_not_a_length(heading):
    rows = (
        f"14/03/2024,{a},{b},{round((a + b) / km, 2)},{km}"
        for a, b, km in [(9, 7, 3.1), (14, 11, 4.4), (6, 9, 2.3)]
    )
    reading = read(csv_of(f"Date,Notched,Unnotched,{heading},Length", *rows))
    assert rows_of(reading, "street_counts", "km") == [3.1, 4.4, 2.3]


def test_lactating_females_that_the_total_shows_to_be_among_the_intact_count_once():
    reading = read("Date,Notched,Unnotched,Lactating,Total\n14/03/2024,5,15,2,20")
    assert rows_of(reading, "street_counts", "unnotched", "lactating") == [(13, 2)]


@pytest.mark.parametrize(
    ("headings", "cells", "stored"),
    [
        ("Total", "40", (40, None, None, None)),
        ("Dogs seen,Pups", "40,6", (None, 34, 6, None)),
        ("Males,Females,Lactating,Pups,Total", "18,13,3,6,40", (None, 34, 6, None)),
    ],
)
def test_counts_that_say_nothing_of_notches_give_no_share(headings, cells, stored):
    reading = read(f"Survey date,Route,{headings}\n14/03/2024,A,{cells}")
    assert rows_of(reading, "street_counts", "total", "unknown", "pups", "lactating") == [stored]


@pytest.mark.parametrize("given", ["Notched,Dogs seen", "Females notched,Males notched,Dogs seen"])
def test_the_rest_of_a_total_is_intact(given):
    cells = "12,40" if given.startswith("Notched") else "7,5,40"
    reading = read(f"Date,{given}\n14/03/2024,{cells}")
    assert rows_of(reading, "street_counts", "notched", "unnotched", "females_notched") == [
        (12, 28, None)
    ]


def test_a_column_that_makes_up_the_total_is_asked_about():
    rows = (
        f"14/03/2024,{a},{b},{c},{a + b + c}" for a, b, c in [(9, 7, 3), (14, 11, 4), (6, 9, 2)]
    )
    reading = read(csv_of("Date,Notched,Unnotched,Welpen,Total", *rows))
    assert '"Welpen" was not understood' in str(reading.question.text)


def test_a_total_far_above_its_parts_is_asked_about():
    text = "Date,Notched,Unnotched,Total\n14/03/2024,5,15,31"
    assert rows_of(answered(text, "1 street count with 31 dogs"), "street_counts", "unknown") == [
        11
    ]


def test_rows_of_ticks_that_add_up_to_one_are_single_dogs():
    head = "Walk,Date,Male,Non-lactating female,Lactating female,Puppy,Intact,Sterilised,Unknown"
    ticks = [
        "1,0,0,0,0,1,0",
        "0,1,0,0,0,1,0",
        "0,1,0,0,1,0,0",
        "0,0,1,0,1,0,0",
        "0,0,0,1,1,0,0",
        "1,0,0,0,0,0,1",
    ]
    reading = read(csv_of(head, *(f"7,14/03/2024,{row}" for row in ticks)))
    assert rows_of(reading, "sightings", "dog_type") == [
        *["males_notched", "females_notched", "females_unnotched", "lactating", "pups", "unknown"]
    ]


def seen(*types):
    return Counter(rows_of(read(csv_of("Date,Dog type", *types)), "sightings", "dog_type"))


def test_a_plain_sex_is_intact_only_where_the_sterilised_alone_are_named():
    march = ["14/03/2024,Female sterile", "14/03/2024,Female", "14/03/2024,Lactating"]
    assert seen(*march) == dict.fromkeys(["females_notched", "females_unnotched", "lactating"], 1)
    assert seen(*march, "14/03/2024,Male entire")["unknown"] == 1
    assert seen(*march, "14/09/2024,Female", "14/09/2024,Lactating")["unknown"] == 2


def test_a_column_that_marks_only_notched_dogs_asks_about_its_blanks():
    text = csv_of("Survey date,Route,Sex,Notched", "14/03/2024,A,F,yes", "14/03/2024,A,F,")
    assert "What does a blank mean?" in str(read(text).question.text)
    told = read(text, flags=["Notched[]=no"])
    assert rows_of(told, "sightings", "dog_type") == ["females_notched", "females_unnotched"]


@pytest.mark.parametrize(
    "days", ["P1S2,P1S1,P1S3", "Visit 2,Visit 1,Visit 3", "13-Mar,12-Mar,14-Mar"]
)
def test_a_column_for_each_day_is_a_history_in_the_days_order(days):
    reading = read(csv_of(f"Study area,ID,{days}", "Old town,A,1,0,1", "Old town,B,0,1,0"))
    assert rows_of(reading, "sighting_histories", "history") == ["011", "100"]


def test_days_of_several_surveys_are_not_pooled_unasked():
    text = csv_of("ID,P1S1,P1S2,P2S1,P2S2", "A,1,1,0,0", "B,0,1,1,0", "C,0,0,1,1", "D,1,0,0,0")
    assert rows_of(answered(text, "2 sighting histories"), "sighting_histories", "history")
    assert says(read(text, flags=["P2S1=ignore", "P2S2=ignore"]), "not used")


def test_walks_that_are_exported_as_totals_and_dog_by_dog_count_once():
    walks = grid("Date,Route,Notched,Unnotched\n14/03/2024,A,1,2\n15/03/2024,B,4,5")
    dogs = grid("Date,Route,Notched\n14/03/2024,A,yes\n14/03/2024,A,no\n14/03/2024,A,no")
    reading = read(files.xlsx({"Walks": walks, "Dogs": dogs}))
    assert (rows_of(reading, "street_counts", "area"), len(reading.tables["sightings"])) == (
        ["B"],
        3,
    )


@pytest.mark.parametrize("days", ["Mon,Tue,Wed", "Session A,Session B,Session C"])
def test_days_may_be_named_or_lettered(days):
    reading = read(csv_of(f"ID,{days}", "A,1,0,1", "B,0,1,0"))
    assert rows_of(reading, "sighting_histories", "history") == ["101", "010"]


def test_a_status_and_a_sex_in_two_columns_describe_one_dog():
    reading = read("Date,Route,Sex,Status\n14/03/2024,A,F,Neutered\n14/03/2024,A,M,Intact")
    assert rows_of(reading, "sightings", "dog_type") == ["females_notched", "males_unnotched"]


@pytest.mark.parametrize(("cells", "dogs"), [("0,0,0,0", 0), ("1,0,0,0", 1), ("1,1,1,1", 4)])
def test_a_quiet_walk_under_our_own_headings_is_a_count_and_not_one_dogs_ticks(cells, dogs):
    reading = read(csv_of(",".join(STREET_COUNTS.names), f"2024-03-01,Lake Road,2,{cells},,,,,,"))
    assert str(reading.summary).startswith(f"1 street count with {dogs} dog")


def test_walks_on_which_no_dog_was_seen_are_not_dogs():
    rows = ["01/03/2024,Lake Road,0,0", "14/03/2024,Fort Road,1,0", "15/03/2024,Hill Road,0,0"]
    text = csv_of("Date,Route,Sterilised dogs,Unsterilised dogs", *rows)
    assert str(answered(text, "3 street counts with 1 dog").summary).startswith("3 street counts")


def test_a_row_of_units_under_the_headings_is_no_transect():
    reading = table("Collared|Uncollared|Length / -|-|km / 10|4|3 / 12|3|2")
    assert rows_of(reading, "transects", "collared", "uncollared") == [(10, 4), (12, 3)]


@pytest.mark.parametrize("slip", ["q", "2"])
def test_one_bad_cell_in_a_numbered_day_costs_only_its_row(slip):
    reading = table(f"ID|P1S1|P1S2|P1S3 / 1|1|0|1 / 2|0|1|1 / 3|1|{slip}|1 / 4|1|1|0")
    assert rows_of(reading, "sighting_histories", "history") == ["101", "011", "110"]
    assert [(p.row, p.column) for p in reading.problems] == [(4, "P1S2")]
