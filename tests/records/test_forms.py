import pytest

from dogpop_core.records.parsing.bad_rows import MOST_LISTED
from dogpop_core.records.schema.problems import Effect
from tests.records import files
from tests.records.files import grid, read, rows_of, says

DOG = ("2024-03-14", "K1", "female", "adult", True, "Sodala")


@pytest.mark.parametrize(
    "headings",
    [
        "DATE OF OPERATION,TATTOO NO.,SEX (M/F),AGE (YRS),PREGNANT Y/N,NAME OF WARD",
        "surgeryDate,animalID,animalGender,ageGroup,isPregnant,wardName",
        "Dt. of Sx,Ear tag #,M / F,Approx age,Preg.,Area of capture",
        "Sterlization date,Microchip number,Gender of dog,Estimated age,Pregnent?,Pick-up location",
        "नसबंदी की तारीख,टैग नं.,लिंग,उम्र,गर्भावस्था,क्षेत्र का नाम",
        "दिनांक / Date,Dog No,लिंग (Sex),Age in years,Pregnancy status,Ward No.",
        "Date of spay/neuter,Case ID,dog_details/sex,Age category,Found pregnant,Zone",
        "D.O.S.,tag_no,sex,age,pregnant_yes_no,ward_no",
        "Date,Tag,Male/Female,Pup/Adult,Pregnant or not,Village",
        "Op. date,Tag/Tattoo,Sex of the animal,Age at surgery,Gravid,Colony / Locality",
    ],
)
def test_headings_in_any_case_spacing_abbreviation_or_language(headings):
    reading = read(f"{headings}\n14/03/2024,K1,F,2,Y,Sodala")
    fields = ("date", "dog_id", "sex", "age_class", "pregnant", "area")
    assert rows_of(reading, "surgeries", *fields) == [DOG]


def test_columns_that_only_look_useful_are_left_alone():
    reading = read("""
        Token No,Owner's birth date,Release date,Surgery date,Owner sex,Sex,Owner,Dog name,Rabies
        5,01/01/1990,18/03/2024,14/03/2024,M,F,A name,Moti,0
        """)
    fields = ("date", "sex", "dog_id", "owned", "vaccinated", "age_class")
    assert rows_of(reading, "surgeries", *fields) == [("2024-03-14", "female", *[None] * 4)]


def test_an_export_from_animal_shelter_manager():
    reading = read("""
        ANIMALCODE,ANIMALNAME,ANIMALSPECIES,ANIMALSEX,ANIMALDOB,ANIMALENTRYDATE,ANIMALNEUTERED,ANIMALNEUTEREDDATE,ANIMALTATTOO,ANIMALTATTOODATE,ANIMALPICKUPLOCATION,ANIMALLOCATION,ANIMALDECEASEDDATE,ORIGINALOWNERCITY
        D1,Moti,Dog,Female,03/01/2021,03/10/2024,Y,03/14/2024,007,03/15/2024,Sodala,Kennel 2,01/20/2025,Town
        D2,Kalu,Dog,Male,07/01/2023,03/10/2024,Y,03/14/2024,008,03/15/2024,Sodala,Kennel 2,03/16/2024,Town
        C3,Mini,Cat,Female,07/01/2023,03/10/2024,Y,03/14/2024,009,,Sodala,Cattery,,Town
        D4,Raja,Dog,Male,07/01/2023,03/10/2024,N,,,,Sodala,Kennel 2,,Town
        """)  # noqa: E501
    assert rows_of(reading, "surgeries", "date", "dog_id", "age_class", "area", "outcome") == [
        ("2024-03-14", "007", "adult", "Sodala", "released"),
        ("2024-03-14", "008", "juvenile", "Sodala", "died"),
    ]
    assert [(p.row, p.effect) for p in reading.problems] == [
        (n, Effect.NOT_A_RECORD) for n in (4, 5)
    ]


@pytest.mark.parametrize(
    ("headings", "cells", "age_class"),
    [
        ("Sex,Age (months)", "F,8", "juvenile"),
        ("Sex,Age years,Age months", "F,0,8", "juvenile"),
        ("Sex,Age years,Age months", "F,1,2", "adult"),
        ("Sex,Pup,Adult", "F,1,", "pup"),
        ("Sex,Colour", "Fpup,tan", "pup"),
        ("Category,Colour", "Young female,tan", "juvenile"),
        ("What is the sex of the dog?,How old is the dog?", "F,3 months", "pup"),
        ("sex_age,Colour", "F,tan", "adult"),
        ("Adult male,Adult female,Male pup,Female pup", ",,,1", "pup"),
    ],
)
def test_the_age_may_be_anywhere(headings, cells, age_class):
    reading = read(f"Date,{headings}\n14/03/2024,{cells}")
    assert rows_of(reading, "surgeries", "sex", "age_class") == [("female", age_class)]


def test_a_register_with_no_ages_says_that_they_are_taken_as_adults():
    assert says(read("date,sex\n2024-03-14,F"), "taken as adults")


def test_a_doubtful_optional_cell_costs_that_cell_and_not_the_dog():
    reading = read("""
        date,sex,age,pregnant,foetuses
        2024-03-14,M,2,yes,
        2024-03-14,F,brown,maybe,-2
        2024-03-14,F,2,,5
        """)
    assert rows_of(reading, "surgeries", "age_class", "pregnant", "foetuses") == [
        ("adult", None, None),
        (None, None, None),
        ("adult", True, 5),
    ]
    assert [(p.row, p.column, p.value) for p in reading.problems] == [
        (2, "pregnant", "yes"),
        (3, "age", "brown"),
        (3, "pregnant", "maybe"),
        (3, "foetuses", "-2"),
    ]
    assert reading.left_out == 0


def test_an_unoperated_dog_is_kept_only_for_a_pregnancy_or_a_tattoo():
    reading = read("""
        date,tag,sex,pregnant,remarks
        2024-03-14,K1,F,no,Unfit
        2024-03-14,K2,F,yes,Released unoperated
        2024-03-14,K3,F,,Already sterilised
        2024-03-14,-,F,,Already sterilised
        2024-03-14,K5,M,,Died after surgery
        2024-03-14,K6,M,,Its mother died
        """)
    assert rows_of(reading, "surgeries", "dog_id", "outcome") == [
        ("K2", "not operated"),
        ("K3", "already sterilised"),
        ("K5", "died"),
        ("K6", None),
    ]
    assert ([p.row for p in reading.problems], reading.left_out) == ([2, 5], 2)
    assert str(reading.summary).startswith("2 surgeries")


def test_a_fault_in_a_whole_column_is_counted_in_full_but_not_listed_in_full():
    reading = read("date,sex\n2024-03-14,F\n" + "2024-03-14,Z\n" * (MOST_LISTED + 5))
    assert (reading.left_out, len(reading.problems)) == (MOST_LISTED + 5, MOST_LISTED + 1)
    assert str(reading.problems[-1].message).startswith("5 more rows")


def test_numbers_that_restart_identify_no_dog():
    reading = read("date,ID,sex\n2024-03-14,1,F\n2024-03-14,2,F\n2024-03-15,1,F\n2024-03-15,2,F")
    assert rows_of(reading, "surgeries", "dog_id") == [None] * 4


def test_a_column_of_only_yes_asks_what_a_blank_means():
    text = "date,sex,Preg\n2024-03-14,F,Y\n2024-03-14,F,\n2024-03-14,M,"
    assert rows_of(read(text), "surgeries", "pregnant") == [True, None, None]
    assert says(read(text), '--map "Preg[]=no"')
    assert rows_of(read(text, flags=["Preg[]=no"]), "surgeries", "pregnant") == [True, False, None]


def test_spellings_of_an_area_are_joined_under_the_properly_cased_one():
    reading = read("date,sex,ward\n" + "2024-03-14,F,OLD  CITY\n" * 2 + "2024-03-14,F,Old City")
    assert rows_of(reading, "surgeries", "area") == ["Old City"] * 3
    assert str(reading.summary) == "3 surgeries, March 2024, 1 area"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("surgeries", "Date,Sex,Ear notched,Ward\n14/03/2024,F,Y,1\n14/03/2024,M,Y,1"),
        ("surgeries", "Date,Sex,Age,Vaccinated\n14/03/2024,F,2,Y"),
        ("surgeries", "Date,Tag,Sex,Reason\n14/03/2024,K1,F,\n14/03/2024,K2,F,unfit"),
        ("sightings", "Date,Route,Sex,Sterilised\n14/03/2024,1,F,Y\n14/03/2024,1,M,N"),
        (
            "sightings",
            "Date,Ward,Sex,Neuter status\n14/03/2024,1,F,Entire\n14/03/2024,1,M,Neutered",
        ),
        ("recaptures", "Date,Tattoo,Sex,Reason\n14/03/2024,K1,F,treatment"),
        ("recaptures", "Date of recapture,Tattoo No,Sex,Colour\n14/03/2024,K1,F,tan"),
        ("recaptures", "date,dog_id\n14/03/2024,K1"),
        ("monthly_totals", "Date,Male,Female\n14/03/2024,4,7"),
        ("vaccinations", "date,dogs,area\n14/03/2024,140,Sodala"),
        ("vaccinations", "Date,Ward,No. of dogs vaccinated,Team\n14/03/2024,1,140,A"),
        ("vaccinations", "Anti-rabies vaccination drive\nDate,Male,Female\n14/03/2024,4,7"),
        ("vaccinations", "Date of vaccination,Sex,Age\n14/03/2024,F,2"),
        ("households", "dogs\n1\n0"),
        ("households", "Date,Ward,No. of dogs,Family size\n14/03/2024,1,1,5"),
        ("owned_dogs", "sex,age\nF,2"),
        ("owned_dogs", "Date,Sex,Age,Confined\n14/03/2024,F,2,no"),
        ("transects", "collar\nyes\nno"),
        ("transects", "Date,Sex,Collar,Ward\n14/03/2024,F,yes,1\n14/03/2024,F,no,1"),
    ],
)
def test_the_kind_is_recognised_from_the_headings_and_values(kind, text):
    assert list(read(text).tables) == [kind]


@pytest.mark.parametrize(
    ("text", "lacks"),
    [
        ("date,dog_id,age_class,pregnant,area\n2024-03-14,K1,adult,no,1", "sex"),
        ("date,dog_id,age,Geschlecht\n2024-03-14,K1,2,w", "sex"),
        ("dog_id,sex,age_class,area\nK1,F,adult,1", "date"),
    ],
)
def test_a_register_that_lacks_a_column_is_not_taken_for_another_kind(text, lacks):
    assert f"Surgeries, which needs a column for {lacks}" in str(read(text).refusal)


def test_recaptures_on_a_sheet_with_the_registers_headings_are_not_surgeries():
    register = grid("date,tag,sex\n" + "".join(f"2024-03-14,K{n},F\n" for n in range(5)))
    again = grid("date,tag,sex\n2024-09-14,K1,F")
    reading = read(files.xlsx({"Surgeries": register, "Recaptures": again}))
    assert list(reading.tables) == ["surgeries", "recaptures"]


@pytest.mark.parametrize(
    "text",
    [
        "Month,Females spayed,Males neutered,Total neutered\nMar 2024,12,5,17",
        "Year,Month,No. of bitches,No. of males\n2024,March,12,5",
        "माह,मादा,नर,कुल\nमार्च 2024,12,5,17",
        "Month,Dogs sterilised,,\n,Male,Female,Total\nMar 2024,5,12,17",
        "Date,Spays,Neuters\n14/03/2024,7,-\n15/03/2024,5,5",
        "Month,Sex,Count\nMar 2024,F,12\nMar 2024,M,5",
        "Month,Spayed,Total surgeries\nMar 2024,12,17",
        "Return for March 2024\nWard,Female,Male\nSodala,12,5\nTotal,12,5",
        "Month,Adult female,Female pups,Adult male,Male pups\nMar 2024,10,2,4,1",
    ],
)
def test_monthly_totals_in_every_shape(text):
    reading = read(text)
    assert rows_of(reading, "monthly_totals", "month", "spayed", "castrated") == [
        ("2024-03-01", 12, 5)
    ]
    assert not reading.problems


@pytest.mark.parametrize(
    "text",
    [
        "Ward,Jan 2024,,Feb 2024,,Total,\n,M,F,M,F,M,F\nNorth,1,2,3,4,4,6\nSouth,5,6,7,8,12,14",
        "Month,North,,South,\n,Male,Female,Male,Female\nJan 2024,1,2,5,6\nFeb 2024,3,4,7,8",
    ],
)
def test_a_return_with_columns_for_each_month_or_area(text):
    assert sorted(
        rows_of(read(text), "monthly_totals", "area", "month", "castrated", "spayed")
    ) == [
        ("North", "2024-01-01", 1, 2),
        ("North", "2024-02-01", 3, 4),
        ("South", "2024-01-01", 5, 6),
        ("South", "2024-02-01", 7, 8),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Sex,Pregnant,\n,,Yes,No\n14/03/2024,F,1,\n14/03/2024,F,,1\n14/03/2024,F,,",
        "Date,Sex,Reproductive status\n14/03/2024,F,Gravid\n14/03/2024,F,Normal\n14/03/2024,F,",
        "Date,Sex,No. of foetuses\n14/03/2024,F,4\n14/03/2024,F,0\n14/03/2024,F,",
    ],
)
def test_a_finding_may_be_ticked_described_or_counted(text):
    assert rows_of(read(text), "surgeries", "pregnant") == [True, False, None]


def test_a_day_of_marking_alone_keeps_its_marks():
    reading = read("day,seen,marked_seen,newly_marked\n1,,,40\n2,30,12,9\n3,25,,4")
    assert rows_of(reading, "mark_resight", "seen", "newly_marked") == [(0, 40), (30, 9)]


def test_a_household_that_says_it_keeps_no_dog_has_none():
    reading = read("HH ID,Do you own a dog?,How many dogs?\n1,No,\n2,Yes,2\n3,,")
    assert rows_of(reading, "households", "dogs") == [0, 2]


def test_impossible_totals_are_reported():
    reading = read("month,spayed,examined,pregnant\n2024-03,9,5,6\n2024-04,-3,,\n2024-05,NA,,")
    assert rows_of(reading, "monthly_totals", "spayed", "examined", "pregnant") == [(9, None, None)]
    assert [(p.row, p.effect) for p in reading.problems] == [
        (2, Effect.CELL_IGNORED),
        (3, Effect.LEFT_OUT),
        (4, Effect.NOT_A_RECORD),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Survey date,Route,Track Length (metres),Adult Neutered female,Adult Entire female,"
        "Adult Lactating female,Adult Neutered male,Adult Entire male,Pup\n"
        "14/03/2024,A,6500,1,2,3,4,5,6",
        "Date,Area,Km,Females,,,Males,,Pups\n"
        ",,,Notched,Not notched,Lactating,Notched,Not notched,\n"
        "14/03/2024,A,6.5,1,2,3,4,5,6",
        "date,distance (m),spayed,intact females,lactating,castrated,intact males,male pups,"
        "female pups,total notched\n14/03/2024,6500,1,2,3,4,5,2,4,5",
        "date,km,females,females notched,lactating,males,males notched,pups\n"
        "14/03/2024,6.5,6,1,3,9,4,6",
    ],
)
def test_street_counts_in_every_shape(text):
    fields = (
        "km females_notched females_unnotched lactating males_notched males_unnotched pups notched"
    )
    assert rows_of(read(text), "street_counts", *fields.split()) == [(6.5, 1, 2, 3, 4, 5, 6, None)]


def test_a_bad_part_of_a_share_costs_the_whole_count():
    reading = read("date,notched,unnotched\n2024-03-14,-1,5\n2024-03-15,4,5")
    assert rows_of(reading, "street_counts", "notched", "unnotched") == [(4, 5)]


def test_sightings_by_sex_and_notch_become_dog_types():
    reading = read("""
        date,sex,age,ear notch,lactating
        2024-03-14,F,adult,yes,no
        2024-03-14,F,adult,no,yes
        2024-03-14,M,pup,no,
        2024-03-14,?,adult,no,
        2024-03-14,M,adult,,
        """)
    expected = ["females_notched", "lactating", "pups", "unnotched", "unknown"]
    assert rows_of(reading, "sightings", "dog_type") == expected


@pytest.mark.parametrize(
    "rows", [["Pup,2", "Pup,2", "Lactating,1"], ["Pup,2", "Lactating,1", "Male notched,0"]]
)
def test_a_groups_size_counts_once_whether_or_not_its_rows_were_expanded(rows):
    reading = read("date,dog_type,number\n" + "\n".join(f"2024-03-14,{row}" for row in rows))
    assert rows_of(reading, "sightings", "dog_type") == ["pups", "pups", "lactating"]


@pytest.mark.parametrize(
    "text",
    [
        "area,day,seen,marked_seen,newly_marked\nA,1,10,0,10\nA,2,27,4,23\nA,3,5,6,0",
        "Ward,Day,Total dogs seen,Already marked,New marks\n"
        "A,Day 1,10,-,10\nA,Day 2,27,4,23\nA,3,5,6,0",
        "Ward,Marked,Unmarked,Newly marked\nA,0,10,10\nA,4,23,23\nA,-6,0,0",
    ],
)
def test_survey_days_in_every_shape(text):
    reading = read(text)
    fields = ("day", "seen", "marked_seen", "newly_marked")
    assert rows_of(reading, "mark_resight", *fields) == [(1, 10, 0, 10), (2, 27, 4, 23)]
    assert reading.left_out == 1


@pytest.mark.parametrize(
    "text",
    [
        "ch,village\n110,2.00\n001,2",
        "history,area\n110,2\n1,2",
        "Dog ID,Village,Day 1,Day 2,Day 3\nA,2,x,x,\nB,2,,,x",
        "ID,Village,14/03/2024,15/03/2024,16/03/2024\nA,2,1,1,0\nB,2,0,0,1",
    ],
)
def test_histories_keep_their_leading_zeros(text):
    assert rows_of(read(text), "sighting_histories", "history", "area") == [
        ("110", "2"),
        ("001", "2"),
    ]


def test_a_household_that_gave_no_answer_is_counted_out_and_is_not_zero_dogs():
    reading = read(
        "Household,Ward,Dogs,People\n1,A,0,4\n2,A,NA,NA\n3,A,,\n4,A,-,3\n5,A,2,5\n6,A,refused,"
    )
    assert rows_of(reading, "households", "dogs", "people") == [(0, 4), (2, 5)]
    assert reading.left_out == 4


def test_only_a_pup_may_be_unsexed_in_a_questionnaire():
    reading = read("sex,age,litters_last_year\n,2 months,\n,3,\nF,1-2,1\nM,4,1")
    assert rows_of(reading, "owned_dogs", "sex", "age", "litters_last_year") == [
        (None, pytest.approx(1 / 6), None),
        ("female", 1.5, 1),
        ("male", 4, None),
    ]


def test_an_unlabelled_row_of_sums_is_not_another_transect():
    reading = read("ward,with collar,without collar\nA,8,1\nB,9,2\nC,3,3\n,20,6")
    assert rows_of(reading, "transects", "collared", "uncollared") == [(8, 1), (9, 2), (3, 3)]


def test_numbered_day_columns_with_no_rows_are_refused():
    assert read("Study Area,ID,Sex,P1S1,P1S2,P1S3\n").refusal
