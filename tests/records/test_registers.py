"""Registers that say a thing in passing, or in a way that could mean two things."""

import pytest

from tests.records.files import read, rows_of, says


def register(headings, *rows, flags=()):
    return read(f"Date,{headings}\n" + "\n".join(f"14/03/2024,{row}" for row in rows), flags=flags)


def column(reading, field):
    return rows_of(reading, "surgeries", field)


@pytest.mark.parametrize(
    "cell", ["F (preg)", "Pregnant female", "F - gravid", "F (preg 6 wks)", "मादा (गर्भवती)"]
)
def test_a_pregnancy_beside_the_sex_is_read_and_a_plain_female_is_asked_about(cell):
    reading = register("Sex", cell, "F", "F (NP)", "F (preg?)", "M")
    assert column(reading, "sex") == ["female"] * 4 + ["male"]
    assert column(reading, "pregnant") == [True, None, False, None, None]
    assert "pup" not in column(reading, "age_class")
    assert says(reading, '--map "Sex[F]=F (non-pregnant)"')


@pytest.mark.parametrize(("heading", "plain"), [("Sex", "Fy"), ("Procedure", "Spay")])
def test_a_plain_female_can_be_declared_not_pregnant(heading, plain):
    flags = [f"{heading}[{plain}]={plain} (non-pregnant)"]
    reading = register(heading, f"{plain} (pregnant)", plain, flags=flags)
    assert rows_of(reading, "surgeries", "sex", "pregnant") == [("female", True), ("female", False)]
    assert not says(reading, "not examined")


def test_the_pregnant_column_outranks_the_sex_and_a_clash_is_pointed_out():
    reading = register("Sex,Pregnant", "F (preg),N", "F (preg),", "F,N")
    assert column(reading, "pregnant") == [False, True, False]
    assert [(p.row, p.column) for p in reading.problems] == [(2, "Sex")]


@pytest.mark.parametrize(
    ("age", "meaning"),
    [
        ("Young adult (6-12 months)", "juvenile"),
        ("Young adult (1-2 yrs)", "adult"),
        ("Young adult", "adult"),
        ("Puppy 8 months", "juvenile"),
        ("Pup (6 months to 1 year)", "juvenile"),
        ("Juvenile (under 6 months)", "pup"),
        ("Young (1 yr 6 m)", "adult"),
        ("Adult (>6 months)", "adult"),
        ("Young 6-24 months", "juvenile"),
        ("1 - Pup", "pup"),
    ],
)
def test_stated_ages_outrank_the_word_unless_they_allow_it(age, meaning):
    assert column(register("Sex,Age", f"F,{age}"), "age_class") == [meaning]
    assert column(register("Sex", f"Female {age}"), "age_class") == [meaning]


def test_a_dog_has_the_same_id_in_a_months_file_as_in_the_whole_register():
    rows = ("F,K1,T1", "F,K2,", "M,K3,-", "M,,T4")
    whole = register("Sex,Tag,Tattoo", *rows)
    assert column(whole, "dog_id") == ["T1", "K2", "K3", "T4"]
    assert says(whole, 'goes by "Tag" (2 dogs)')
    alone = [column(register("Sex,Tag,Tattoo", row), "dog_id")[0] for row in rows]
    assert alone == column(whole, "dog_id")
    mapped = register("Sex,Tag,Tattoo", *rows, flags=["Tag=dog_id"])
    assert column(mapped, "dog_id") == ["K1", "K2", "K3", None]


@pytest.mark.parametrize("heading", ["Token No", "Sr No", "Dog No."])
@pytest.mark.parametrize("tattoo", ["T1", None])
def test_a_serial_does_not_stand_in_for_a_missing_tattoo(heading, tattoo):
    reading = register(f"Sex,{heading},Tattoo", f"F,1,{tattoo or ''}", "F,2,")
    assert column(reading, "dog_id") == [tattoo, None]


@pytest.mark.parametrize(
    ("others", "cells", "dogs", "doubt"),
    [
        ("Owned,Stray", "1,2", 3, False),
        ("Owned,Stray", "1,", 3, False),
        ("Adults,Pups", "2,1", 3, False),
        ("Adults,Pups", "3,1", 4, False),
        ("Pups", "1", 4, False),
        ("Pups", "3", 6, True),
    ],
)
def test_a_few_dogs_divided_in_two_ways_are_counted_once(others, cells, dogs, doubt):
    reading = register(f"Campaign,Male vaccinated,Female vaccinated,{others}", f"A,2,1,{cells}")
    assert rows_of(reading, "vaccinations", "dogs") == [dogs]
    assert says(reading, "may count the same dogs") == doubt


@pytest.mark.parametrize(
    ("unit", "ages", "classes"),
    [("months", (4, 8), ["pup", "juvenile"]), ("years", (4, 16, 17), ["adult"] * 3)],
)
def test_the_unit_of_bare_ages_can_be_settled_whatever_a_file_holds(unit, ages, classes):
    reading = register("Sex,Age", *(f"F,{age}" for age in ages), flags=[f"Age=age_in_{unit}"])
    assert (column(reading, "age_class"), reading.notes) == (classes, ())
    assert reading.layouts[0].columns[2].field == f"age_in_{unit}"


def test_a_questionnaires_bare_ages_can_be_settled_as_months():
    reading = read("Sex,Idade,Confined\nF,6,no", flags=["Idade=age_in_months"])
    assert rows_of(reading, "owned_dogs", "age") == [0.5]


def test_a_date_of_birth_outranks_an_age_and_a_clash_is_told():
    rows = ("F,14/07/2023,2 yrs", "F,14/07/2020,pup", "F,14/07/2020,adult", "F,,pup", "F,1/1/2024,")
    reading = register("Sex,DOB,Age", *rows)
    assert column(reading, "age_class") == ["juvenile", "adult", "adult", "pup", "pup"]
    assert says(reading, 'By "DOB", 1 dog belonged to a younger age class')
    assert [(p.row, p.column, p.effect) for p in reading.problems] == [(3, "DOB", "kept")]
    by_age = register("Sex,DOB,Age", *rows[:2], flags=["DOB=ignore"])
    assert (column(by_age, "age_class"), by_age.problems) == (["adult", "pup"], ())


def test_bare_ages_too_high_for_years_are_months():
    reading = register("Sex,Age", "F,4", "F,8", "F,24", "F,18")
    assert column(reading, "age_class") == ["pup", "juvenile", "adult", "adult"]
    assert says(reading, "read as months")
    owned = read("Sex,Age,Confined\nF,6,no\nF,24,no\nM,36,no")
    assert rows_of(owned, "owned_dogs", "age") == [0.5, 2, 3]


@pytest.mark.parametrize(
    ("heading", "ages", "doubt"),
    [
        ("Age", (4, 8, 10, 12), True),
        ("Age", (1, 2, 3, 18), True),
        ("Age", (1, 2, 3, 8), False),
        ("Age (yrs)", (4, 8, 16, 17), False),
    ],
)
def test_bare_ages_that_may_be_either_are_years_and_say_so(heading, ages, doubt):
    reading = register(f"Sex,{heading}", *(f"F,{age}" for age in ages))
    assert column(reading, "age_class") == ["adult"] * 4
    assert says(reading, "high enough to be months") == doubt


def dated(days):
    return read("Date,Sex\n" + "\n".join(f"{day}/03/2024,F" if day else ",F" for day in days))


def test_a_date_written_once_holds_where_most_days_have_one_dog():
    reading = dated([*range(10, 20), None, *range(20, 28), None])
    assert [int(day[-2:]) for day in column(reading, "date")] == [
        *range(10, 20),
        *range(19, 28),
        27,
    ]


@pytest.mark.parametrize(
    "days", [[13, 13, None, 14, 14, 15, None, 15, 16, 16], [*range(10, 20), None, None]]
)
def test_undated_rows_at_the_end_or_among_repeated_dates_are_left_out(days):
    assert dated(days).left_out == 2


def test_undated_subtotals_do_not_join_the_month_above():
    reading = read("Month,Spayed\nJan 2024,1\nFeb 2024,2\n,3\nApr 2024,4\nMay 2024,5\n,9")
    assert rows_of(reading, "monthly_totals", "spayed") == [1, 2, 4, 5]


@pytest.mark.parametrize("heading", ["Pregnant/Lactating", "Preg / Lact", "P/L"])
def test_one_column_for_pregnant_or_lactating(heading):
    reading = register(f"Sex,A/J/P,{heading}", "F,A,P", "F,J,L", "F,P,No")
    assert column(reading, "pregnant") == [True, False, False]
    assert column(reading, "age_class") == ["adult", "juvenile", "pup"]


def test_a_yes_under_pregnant_or_lactating_is_asked_about():
    reading = register("Sex,Pregnant/Lactating", "F,Y", "F,N")
    assert column(reading, "pregnant") == [None, None]
    assert "pregnant or lactating" in str(reading.problems[0].message)
    told = register("Sex,Pregnant/Lactating", "F,Y", "F,N", flags=["Pregnant/Lactating=pregnant"])
    assert column(told, "pregnant") == [True, False]


@pytest.mark.parametrize(
    "heading",
    [
        "Date of S/N",
        "S/N Date",
        "Date of surgical procedure performed at centre",
        "Date on which the operation was carried out by the veterinary surgeon",
        "Date of Animal Birth Control surgery",
        "Date of sterilisation and vaccination",
        "When was the dog sterilised?",
    ],
)
def test_a_wordy_day_of_surgery_outranks_the_day_of_catching(heading):
    reading = read(f"S/N,Date caught,{heading},Sex\n1,13/03/2024,14/03/2024,F")
    assert column(reading, "date") == ["2024-03-14"]


def test_an_address_that_names_localities_is_the_area():
    reading = register("Sex,Address", "F,Kadma", "M,Ward 7", "M,Kadma")
    assert column(reading, "area") == ["Kadma", "Ward 7", "Kadma"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Address", "12 Lake Road"),
        ("Address", "c/o Someone Lake Road"),
        ("Owner's address", "Lake Road"),
        ("Location (owner's address)", "Lake Road"),
        ("Owner,Address", "Someone,Lake Road"),
        ("Name,Address", "Someone,Lake Road"),
        ("Mobile,Address", "5550100,Lake Road"),
        ("Type,Address", "Pet,Lake Road"),
    ],
)
def test_an_address_that_may_be_a_persons_is_never_read(headings, cells):
    reading = register(f"Sex,{headings}", f"F,{cells}")
    assert column(reading, "area") == [""]
    assert "Lake" not in repr((reading.notes, reading.problems))


@pytest.mark.parametrize("word", ["Neutered", "Castrated"])
def test_a_return_of_dogs_handled_and_dogs_sterilised_counts_the_sterilised(word):
    reading = read(f"Month,Females,Spayed,Males,{word}\nNov 2023,55,50,44,40")
    assert rows_of(reading, "monthly_totals", "spayed", "castrated") == [(50, 40)]


def test_neutered_beside_females_and_males_is_their_total():
    reading = read("Month,Females,Males,Neutered\nNov 2023,50,40,90")
    assert rows_of(reading, "monthly_totals", "spayed", "castrated") == [(50, 40)]
