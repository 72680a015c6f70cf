"""In every kind of record: only dogs count, each counts once, and what is unknown stays so."""

from datetime import date

import pytest

from dogpop_core.records.schema.problems import Effect
from tests.records import files
from tests.records.files import answered, csv_of, grid, read, rows_of, says


@pytest.mark.parametrize(
    ("heading", "dog", "cat"),
    [
        ("Species", "Canine", "Feline"),
        ("Dog or Cat", "dog", "cat"),
        ("Animal", "Dog", "Goat"),
        ("Tierart", "dog", "cat"),
        ("Espécie", "Cão", "Gato"),
        ("प्रजाति", "कुत्ता", "बिल्ली"),
        ("Dog,Cat", "1,", ",1"),
        ("D/C", "D", "C"),
        ("Patient", "K9", "Feline"),
        ("Breed", "German Shorthair", "Domestic Shorthair"),
    ],
)
@pytest.mark.parametrize(
    ("headings", "row", "summary"),
    [
        ("Surgery date,Sex", "14/03/2024,F", "2 surgeries"),
        ("Vaccination date,Sex", "14/03/2024,F", "2 dogs vaccinated"),
        ("Sex,Age,Confined", "F,2,no", "2 owned dogs"),
        ("Date,Dog type", "14/03/2024,Male notched", "2 sightings"),
    ],
)
def test_only_dogs_count_and_the_rest_are_reported(heading, dog, cat, headings, row, summary):
    reading = read(csv_of(f"{heading},{headings}", *(f"{a},{row}" for a in (dog, cat, dog))))
    assert str(reading.summary).startswith(summary)
    assert [(p.row, p.effect) for p in reading.problems] == [(3, Effect.NOT_A_RECORD)]


def test_a_breed_called_other_and_a_sex_called_dog_are_dogs():
    text = csv_of("Date,Sex,Breed", "14/03/2024,Dog,Indie dog", "14/03/2024,Bitch,Other")
    assert rows_of(read(text), "surgeries", "sex") == ["male", "female"]


@pytest.mark.parametrize(
    ("heading", "codes"), [("Species", "112"), ("Canine/Feline", "CCF"), ("Is cat", "NNY")]
)
def test_codes_for_species_are_asked_about(heading, codes):
    text = csv_of(f"Date,Sex,{heading}", *(f"14/03/2024,F,{code}" for code in codes))
    assert answered(text, "2 surgeries").left_out == 1


def test_a_sheet_of_cats_is_not_counted():
    rows = grid("Date,Sex\n14/03/2024,F")
    assert rows_of(read(files.xlsx({"Dogs": rows, "Cats": rows})), "surgeries", "area") == [""]


@pytest.mark.parametrize(
    "text",
    [
        "Month,Cats,,Dogs,\n,Male,Female,Male,Female\nMar 2024,7,9,5,12",
        "Month,Total females,Female dogs,Female cats,Male dogs\nMar 2024,21,12,9,5",
        "Month,Species,Sex,Number\nMar 2024,Dog,F,12\nMar 2024,Cat,F,9\nMar 2024,Dog,M,5",
        "Mes;Especie;Sexo;Cantidad\nmarzo 2024;Perro;Hembra;12\nmarzo 2024;Gato;Macho;9\n"
        "marzo 2024;Perro;Macho;5",
        "Month,Procedure,Count\nMar 2024,Dog spay,12\nMar 2024,Cat spay,9\nMar 2024,Dog neuter,5",
        "Month,Sex,Age,N\nMar 2024,F,adult,6\nMar 2024,F,pup,6\nMar 2024,M,adult,5",
    ],
)
def test_totals_in_long_or_wide_form_count_dogs_alone(text):
    assert rows_of(read(text), "monthly_totals", "spayed", "castrated") == [(12, 5)]


def test_a_total_that_takes_in_cats_is_not_the_dogs():
    reading = read("Date,Total vaccinated,Dogs,Cats\n14/03/2024,52,40,12")
    assert rows_of(reading, "vaccinations", "dogs") == [40]
    assert says(reading, '"Cats" (12)')


@pytest.mark.parametrize(
    ("headings", "row", "summary"),
    [
        ("Surgery date,Sex,Age,No. of dogs", "14/03/2024,{},adult", "7 surgeries"),
        ("Vaccination date,Sex,Age,Count", "14/03/2024,{},adult", "7 dogs vaccinated"),
        ("Sex,Age,Confined,Count", "{},2,no", "7 owned dogs"),
        ("Date,Sex,Notched,Count", "14/03/2024,{},no", "7 sightings"),
    ],
)
def test_a_count_makes_a_row_many_dogs(headings, row, summary):
    text = csv_of(headings, row.format("F") + ",5", row.format("M") + ",2")
    assert str(read(text).summary).startswith(summary)


def test_a_number_beside_sex_and_date_is_asked_about():
    text = csv_of("Date,Sex,Anzahl", "14/03/2024,F,12", "14/03/2024,M,5", "15/03/2024,F,7")
    assert str(answered(text, "24 surgeries").summary).startswith("24 surgeries")
    assert str(answered(text, "3 surgeries").summary).startswith("3 surgeries")


def test_a_days_total_beside_each_of_its_dogs_is_not_added_up():
    rows = [
        "14/03/2024,F,3",
        "14/03/2024,M,3",
        "14/03/2024,F,3",
        "15/03/2024,F,2",
        "15/03/2024,M,2",
    ]
    assert str(read(csv_of("Surgery date,Sex,Total", *rows)).summary).startswith("5 surgeries")


@pytest.mark.parametrize(
    ("text", "summary"),
    [
        ("HH ID,Dog ID,Sex,Age\nH1,1,F,2\nH1,2,M,3\nH2,1,M,1\nH1,1,F,3", "3 owned dogs"),
        ("HH ID,People,Dogs\nH1,4,2\nH1,4,2\nH2,3,0", "2 households with 2 dogs"),
        ("Vaccination date,Tag\n14/03/2024,K1\n14/03/2024,K1\n14/03/2025,K1", "2 dogs vaccinated"),
    ],
)
def test_an_id_that_repeats_is_one_dog(text, summary):
    reading = read(text)
    assert (str(reading.summary).startswith(summary), reading.left_out) == (True, 1)


@pytest.mark.parametrize(
    "text",
    [
        "People,Dogs,Pups,All dogs\n4,2,1,3\n3,0,0,0\n5,1,3,4\n2,0,2,2",
        "People,Dogs,Puppies\n4,2,1\n3,0,0\n5,1,3\n2,0,2",
        "People,Adult dogs,Pups\n4,2,1\n3,0,0\n5,1,3\n2,0,2",
    ],
)
def test_a_households_dogs_take_in_its_pups(text):
    assert rows_of(read(text), "households", "dogs", "pups") == [(3, 1), (0, 0), (4, 3), (2, 2)]


def test_pups_that_may_or_may_not_be_among_the_dogs_are_asked_about():
    text = "People,Dogs,Pups\n4,2,1\n3,1,0"
    assert rows_of(answered(text, "2 households with 4 dogs"), "households", "dogs") == [3, 1]


def test_a_larger_total_under_an_unknown_heading_is_asked_about():
    rows = (
        f"4,{dogs},{more},{dogs + more}" for dogs, more in [(2, 1), (0, 2), (1, 0), (3, 4), (1, 1)]
    )
    text = csv_of("People,Dogs,Welpen,Gesamt", *rows)
    assert answered(text, "5 households with 15 dogs").tables


@pytest.mark.parametrize(
    "text",
    [
        "Month,Females,Males,Total\nJan 2024,5,4,9\nFeb 2024,5,4,12\nMar 2024,6,4,10",
        "With collar,Without collar,Total\n5,4,9\n5,4,12\n6,4,10",
        "Date,Notched,Unnotched,Total\n14/03/2024,5,4,9\n15/03/2024,5,4,12\n16/03/2024,6,4,10",
    ],
)
def test_a_total_is_checked_against_its_parts(text):
    assert [(p.row, p.column, p.effect) for p in read(text).problems] == [(3, "Total", "kept")]


@pytest.mark.parametrize("cell", ["#REF!", "#DIV/0!", "#N/A", "NaN", "n/a"])
def test_an_unknown_count_is_not_zero_and_is_reported_with_its_place(cell):
    head = "Date,Females notched,Females unnotched,Pups"
    reading = read(
        csv_of(head, "14/03/2024,5,5,1", f"15/03/2024,5,{cell},1", f"16/03/2024,5,5,{cell}")
    )
    assert rows_of(reading, "street_counts", "females_unnotched", "pups") == [(5, 1), (5, None)]
    assert [(p.row, p.column, p.value, p.effect) for p in reading.problems] == [
        (3, "Females unnotched", cell, Effect.LEFT_OUT),
        (4, "Pups", cell, Effect.CELL_IGNORED),
    ]


def test_a_way_of_counting_that_was_not_used_may_say_so():
    head = "Date,Females notched,Females unnotched,Males notched,Males unnotched"
    reading = read(csv_of(head, "14/03/2024,5,5,NA,NA"))
    assert (str(reading.summary)[:27], reading.problems) == ("1 street count with 10 dogs", ())


def test_an_error_is_reported_in_any_column_and_not_applicable_is_a_blank():
    reading = read("Date,Sex,Pregnant,Foetuses\n14/03/2024,F,#REF!,\n14/03/2024,F,n/a,n/a")
    assert [(p.row, p.column) for p in reading.problems] == [(2, "Pregnant")]


def test_what_was_lost_is_kept_by_month_area_and_field():
    seen = ["14/03/2024,A,Male notched", "15/03/2024,A,Male zork", "14/04/2024,A,Pup", "soon,A,Pup"]
    gaps = read(csv_of("Date,Route,Dog type", *seen)).gaps
    assert {(g.field, g.area, g.first, g.last, g.kept, g.lost) for g in gaps} == {
        ("dog_type", "A", date(2024, 3, 14), date(2024, 3, 15), 1, 1),
        ("date", "A", None, None, 2, 1),
    }
    [gap] = read("Date,Sex,Pregnant\n14/03/2024,F,zork\n14/03/2024,F,no\n14/03/2024,M,zork").gaps
    assert (gap.field, gap.kept, gap.lost, gap.whole_rows) == ("pregnant", 1, 1, False)


def test_every_dose_counts_by_month_by_animal_or_beside_surgeries():
    by_month = read("Month,Dogs vaccinated\nJan 2024,100\nFeb 2024,80")
    by_animal = read("Vaccination date,Sex,Vaccinated\n14/03/2024,F,yes\n14/03/2024,M,no")
    beside = read("Date,Sex,Procedure\n14/03/2024,F,Spay\n14/03/2024,M,Vaccination only")
    assert [rows_of(r, "vaccinations", "dogs") for r in (by_month, by_animal, beside)] == [
        [100, 80],
        [1],
        [1],
    ]
    assert rows_of(beside, "surgeries", "sex") == ["female"]


@pytest.mark.parametrize(
    ("heading", "back", "gone"),
    [
        *(
            ("Outcome", "Released", word)
            for word in (
                "Adopted",
                "Not released",
                "Kept",
                "Sent to shelter",
                "Relocated",
                "Rehomed",
                "Adotado",
            )
        ),
        ("Outcome", "Not released yet", "Transferred"),
        ("Released?", "yes", "no"),
        ("Adopted", "no", "yes"),
        ("Remarks", "pups adopted", "adopted by a feeder"),
    ],
)
def test_a_dog_that_did_not_go_back_had_its_surgery_and_is_removed(heading, back, gone):
    reading = read(csv_of(f"Date,Sex,{heading}", f"14/03/2024,F,{back}", f"14/03/2024,F,{gone}"))
    assert [outcome == "removed" for outcome in rows_of(reading, "surgeries", "outcome")] == [
        False,
        True,
    ]
    assert str(reading.summary).startswith("2 surgeries")


@pytest.mark.parametrize("cats", range(1, 14))
def test_a_sum_by_chance_in_one_row_takes_no_column_for_a_total(cats):
    head = "date,area,females_notched,females_unnotched,males_notched,lactating,pups,Cats"
    reading = read(csv_of(head + ",males_unnotched", f"14/03/2024,34,55,34,16,3,11,{cats},20"))
    assert rows_of(reading, "street_counts", "area", "females_unnotched") == [("34", 34)]


def test_a_row_for_each_service_gives_one_surgery_and_no_second_dose():
    services = ["Spay", "Rabies vaccine", "Nail trim"]
    rows = [
        f"14/03/2024,{name},F,{service},40" for name in ("Moti", "Rani") for service in services
    ]
    reading = read(
        csv_of("Date,Animal name,Sex,Service,Total", *rows, "14/03/2024,Tara,F,Rabies vaccine,9")
    )
    assert str(reading.summary) == "2 surgeries, March 2024 and 1 dog vaccinated, March 2024"


def test_work_of_an_unknown_name_is_asked_about():
    text = csv_of(
        "Date,Sex,Procedure", *(f"14/03/2024,F,{work}" for work in ("Spay", "Zork", "Zork"))
    )
    assert answered(text, "1 surgery").left_out == 2


def test_a_total_that_may_be_a_fee_is_asked_about():
    text = csv_of(
        "Surgery date,Sex,Total", *(f"14/03/2024,F,{fee}" for fee in (900, 1200, 900, 950))
    )
    assert str(answered(text, "4 surgeries").summary).startswith("4 surgeries")


def test_of_two_sexes_the_dogs_is_taken_or_asked_for():
    rows = ("M,F,2,no", "M,F,3,no")
    named = read(csv_of("Your gender,What is your dog's sex?,Age,Confined", *rows))
    assert rows_of(named, "owned_dogs", "sex") == ["female"] * 2
    assert "dog's sex" in str(read(csv_of("Gender,Sex,Age,Confined", *rows)).question.text)


def test_a_dog_that_was_vaccinated_before_is_no_dose():
    rows = (
        f"14/03/2024,F,{done}" for done in ("Vaccinated", "Vaccinated", "Previously vaccinated")
    )
    assert str(read(csv_of("Date,Sex,Action", *rows)).summary).startswith("2 dogs vaccinated")


@pytest.mark.parametrize(("females", "asked"), [("Female", True), ("Females spayed", False)])
def test_a_catch_log_is_not_taken_for_surgeries_unless_it_speaks_of_them(females, asked):
    rows = ["01/03/2024,Hill,10,4,6", "14/03/2024,Lake,9,4,5"]
    reading = read(csv_of(f"Date,Ward,Dogs caught,Male,{females}", *rows))
    assert bool(reading.question) == asked
    assert asked or str(reading.summary).startswith("19 surgeries")
