"""Which kind of record a table is: earned by its cells, asked about, or remembered."""

import pytest

from dogpop_core.records.reading.file import read_file
from tests.records import files
from tests.records.files import TODAY, answered, csv_of, grid, read, replies, rows_of, says

NAMES = ["x.csv", "vaccination list.csv", "surgeries.csv", "street survey.csv", "March 2019.csv"]
DOGS = [f"{13 + n // 3}/03/2024,{'FM'[n % 2]}" for n in range(12)]
BARE = csv_of("Date,Sex", *DOGS)


def with_column(headings, *cells):
    return csv_of(
        f"Date,Sex,{headings}", *(f"{d},{cells[n % len(cells)]}" for n, d in enumerate(DOGS))
    )


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("text", "summary"),
    [
        (with_column("Vaccination point,Neutered", "Hall,no", "Hall,yes", "Shop,"), "12 dogs vacc"),
        (with_column("Vaccine batch,Vaccinator", "A12,Team 1"), "12 dogs vaccinated"),
        (with_column("Outcome", "Released"), "12 surgeries"),
        (
            with_column("Surgery,Vaccine batch,Next vaccination due", "Neuter,A1,2025-03-14"),
            "12 surg",
        ),
        (with_column("Procedure,Dog name,Total", "Neuter,Moti,1200", "Neuter,Kalu,900"), "12 surg"),
        (csv_of("Zone,Marked,Unmarked,Vaccination coverage %", "A,30,10,75"), "1 transect row"),
        (with_column("Pregnant,Vaccinated", "no,yes"), "12 surgeries"),
        (with_column("Route,Ear notch", "A,yes", "A,no", "B,no"), "12 sightings"),
        (csv_of("Survey date,Route,Dogs seen", "14/03/2024,A,40"), "1 street count with 40 dogs"),
    ],
)
def test_the_cells_decide_whatever_the_file_is_called(text, summary, name):
    assert str(read(text, name).summary).startswith(summary)


def test_a_name_can_raise_a_question_and_order_its_answers_but_never_decides():
    assert str(read(BARE, "export.csv").summary).startswith("12 surgeries")
    asked = read(BARE, "vaccination camp.csv")
    assert list(replies(asked)) == ["12 dogs vaccinated", "12 surgeries", "no records"]
    assert not asked.tables


@pytest.mark.parametrize("name", NAMES)
def test_a_count_by_day_and_place_is_asked_about_under_any_name(name):
    text = csv_of("Date,Village,Dogs", "14/03/2024,Upper,40", "15/03/2024,Lower,35")
    assert {"75 dogs vaccinated", "2 street counts with 75 dogs"} < set(replies(read(text, name)))
    assert list(answered(text, "75 dogs vaccinated", name).tables) == ["vaccinations"]


def test_a_sheet_with_the_registers_headings_and_another_name_is_asked_about_by_itself():
    book = files.xlsx({"ABC": grid(BARE), "Vaccinations": grid(BARE)[:4]})
    reading = answered(book, "3 dogs vaccinated")
    assert str(reading.summary) == "12 surgeries, March 2024 and 3 dogs vaccinated, March 2024"


SHELTER = csv_of(
    "Animal ID,DateTime,Sex on leaving",
    *(
        f"A{n},2024-03-14 10:00,{s}"
        for n, s in enumerate(["Spayed Female", "Intact Male"] * 4 + ["Neutered Male"])
    ),
)


@pytest.mark.parametrize("flags", [[], ["Sex on leaving=sex"]])
def test_a_list_with_intact_dogs_is_no_register_until_someone_says_so(flags):
    reading = read(SHELTER, flags=flags)
    assert "4 of the 9 dogs are intact" in str(reading.question.text)
    assert {"5 surgeries", "4 surgeries", "9 surgeries", "no records"} <= set(replies(reading))


@pytest.mark.parametrize("gives", ["5 surgeries", "4 surgeries", "9 surgeries"])
def test_each_answer_gives_what_it_promised(gives):
    assert str(answered(SHELTER, gives).summary).startswith(gives)


def test_a_table_that_is_left_out_gives_nothing_and_says_so():
    assert "left out, as you said" in str(answered(SHELTER, "no records").refusal)


@pytest.mark.parametrize(
    "text",
    [
        with_column("Bite category", "II", "III"),
        with_column("Cause of death", "Road accident"),
        with_column("Biting animal,ARV dose", "Dog,1"),
        csv_of("Date,Zone,Marked,Unmarked", "14/03/2024,A,30,12", "15/03/2024,B,41,9"),
        with_column("Age,Neutered", "3,no", "14,yes", "27,no", "8,no", "40,no"),
        with_column("Impound no,Date out", "A1,20/03/2024"),
        csv_of("Village,Households,Dogs", "Upper,31,4", "Lower,22,7"),
        csv_of(
            "Subject,Sex,Date",
            *(f"R{n // 3},{'FM'[n // 3 % 2]},13/08/202{n % 3}" for n in range(30)),
        ),
        with_column("Service", "Vaccination"),
        with_column("Licence number", "L1", "L2"),
        "Bite cases\n" + BARE,
        with_column("Outcome", "Adopted", "Transferred", "Released"),
        csv_of("Village,People,Dogs", "Upper,2100,34", "Lower,1800,52"),
    ],
)
def test_a_table_about_something_else_is_never_read_unasked(text):
    assert "no records" in replies(read(text))


def test_an_id_that_keeps_coming_back_is_asked_about():
    visits = [f"14/03/{year},{'FM'[n % 2]},R{n}" for year in (2022, 2023, 2024) for n in range(6)]
    text = csv_of("Date,Sex,Dog ID", *visits)
    assert answered(text, "6 surgeries").left_out == 12
    assert answered(text, "18 surgeries").left_out == 0


def test_reused_tags_raise_no_question():
    rows = [
        f"14/03/{2022 + k},{'FFM'[(n + k * n // 2) % 3]},R{n}" for k in range(3) for n in range(9)
    ]
    assert str(read(csv_of("Date,Sex,Tag", *rows)).summary).startswith("27 surgeries")


def test_a_column_that_only_its_cells_explain_is_offered_and_not_assumed():
    text = csv_of("Wann,Geschlecht", *DOGS)
    assert replies(read(text))["12 surgeries"] == ["kind=surgeries", "Wann=date", "Geschlecht=sex"]


def test_a_flag_is_not_a_date():
    text = csv_of("hhid,sex,age,_d,visitdate", *(f"H{n},F,3,{n % 2},8/13/2022" for n in range(6)))
    assert str(read(text).summary) == "6 owned dogs"


def test_a_files_name_gives_the_month_only_if_the_user_says_so():
    text = csv_of("Date,Sex", "14,F", "15,M")
    assert "None of the rows" in str(read(text, "x.csv").refusal)
    told = answered(text, "2 surgeries", "March 2024.csv")
    april = read_file("April 2024.csv", text.encode(), remembered=told.to_remember)
    assert rows_of(april, "surgeries", "date") == ["2024-04-14", "2024-04-15"]
    once = read(text, flags=["period=May 2024"])
    assert rows_of(once, "surgeries", "date")[0] == "2024-05-14"
    assert not any(answers.dates for answers in once.to_remember.values())


def after(first, text, name="file"):
    assert first.tables
    earlier = {"precedents": first.precedents, "remembered": first.to_remember}
    return read_file(name, text.encode(), today=TODAY, **earlier)


def test_a_small_file_is_read_as_the_confirmed_one_was():
    ages = [f"03/{n}/2024,F,{3 * n}" for n in range(5, 25)]
    small = csv_of("Date,Sex,Age", "04/05/2024,F,4")
    assert rows_of(read(small), "surgeries", "date", "age_class") == [("2024-05-04", "adult")]
    reading = after(read(csv_of("Date,Sex,Age", *ages)), small, "vaccinations.csv")
    assert rows_of(reading, "surgeries", "date", "age_class") == [("2024-04-05", "pup")]
    assert says(reading, "in earlier files")


def test_a_column_that_was_shown_to_be_no_area_stays_none():
    head = "Date,Route,Notched,Unnotched"
    first = read(csv_of(head, *(f"14/03/2024,{2 * n + 9},{n},{n + 9}" for n in (3, 11, 6, 20))))
    assert rows_of(after(first, csv_of(head, "14/09/2024,5,2,3")), "street_counts", "area") == [""]


def test_cells_that_contradict_the_confirmed_reading_are_not_read_that_way():
    head = "Village,People,Dogs"
    homes = read(csv_of(head, "Upper,4,1", "Upper,6,0"), flags=["kind=households"])
    assert str(after(homes, csv_of(head, "Lower,5,2")).summary).startswith("1 household")
    assert "too large to be single households" in str(
        after(homes, csv_of(head, "Lower,2500,61")).question.text
    )
    first = read(csv_of("Date,Sex", "03/14/2024,F"))
    assert rows_of(after(first, csv_of("Date,Sex", "15/04/2024,F")), "surgeries", "date") == [
        "2024-04-15"
    ]


def test_a_doubt_that_was_overruled_is_not_raised_again():
    assert str(after(answered(SHELTER, "9 surgeries"), SHELTER).summary).startswith("9 surgeries")


def test_what_was_read_is_kept_for_each_sheet():
    book = files.xlsx(
        {"Jan": grid(with_column("Owner", "Someone")), "Feb": grid(with_column("Owner", "X"))[:3]}
    )
    columns = {"Date": "date", "Sex": "sex"}
    assert [(t.sheet, t.kind, t.rows, t.columns) for t in read(book).files] == [
        ("Jan", "surgeries", 12, columns),
        ("Feb", "surgeries", 2, columns),
    ]


def test_a_doubt_about_a_register_is_said_though_other_kinds_come_before_it():
    states = ["Spayed Female", "Neutered Male", "Intact Female"]
    rows = (f"A{n},Dog,2025-04-{n + 10} 10:00:00,{states[n % 3]}" for n in range(18))
    question = read(csv_of("animal_id,animal_type,datetime,sex_at_outcome", *rows)).question
    assert "6 of the 18 dogs are intact" in str(question.text)
    assert question.replies[0].answers.kind == "none"
