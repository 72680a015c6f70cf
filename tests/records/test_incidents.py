"""Bites, complaints and rabies, as health offices, councils and bite clinics write them."""

import pytest

from dogpop_core.records.merge import Choice, Ledger
from dogpop_core.records.schema.kinds import INCIDENTS
from dogpop_core.records.writing import export
from dogpop_core.records.writing.rows_to_mend import rows_to_mend
from tests.records import files
from tests.records.files import read, rows_of, says, table

COUNTS = ["bites", "complaints", "dog_rabies", "human_rabies"]


def totals(reading):
    assert list(reading.tables) == ["incidents"], (str(reading.summary), str(reading.refusal))
    return reading.tables["incidents"][COUNTS].sum(min_count=1).dropna().to_dict()


TABLES = {
    "Month|Dog bites|Complaints|Rabid dogs|Human rabies deaths / Jan 2024|10|3|1|0"
    " / Feb 2024|20|4|0|1": {"bites": 30, "complaints": 7, "dog_rabies": 1, "human_rabies": 1},
    "Year|No. of dog bite cases|ARV doses given / 2022|1,200|4000 / 2023|1,300|4100": {
        "bites": 2500
    },
    "Animal bite cases / Month|Dog|Cat|Monkey|Others|Total / Jan-24|10|2|3|1|16"
    " / Feb-24|20|1|1|0|22": {"bites": 30},
    "Year|Dog bites|Monkey bites|Snake bites|Total bites / 2022|10|2|1|13 / 2023|20|3|1|24": {
        "bites": 30
    },
    "Year|Stray dog bites|Pet dog bites / 2022|10|2 / 2023|20|3": {"bites": 35},
    "Year|Stray dog bites|Pet dog bites|Total dog bites / 2022|10|2|12 / 2023|20|3|23": {
        "bites": 35
    },
    "Dog bite cases / Year|Male|Female / 2022|10|2 / 2023|20|3": {"bites": 35},
    "Dog bite cases / Month|Cat I|Cat II|Cat III / Jan 2024|1|5|4 / Feb 2024|2|9|9": {"bites": 30},
    "Dog bite cases by ward / Ward|2022|2023 / Ward 1|10|20 / Ward 2|30|40 / Total|40|60": {
        "bites": 100
    },
    "Indicator|2021-22|2022-23 / Dog bites|100|200 / Complaints received|10|20"
    " / Complaints resolved|9|18": {"bites": 300, "complaints": 30},
    "Animal bites / Animal|2022|2023 / Dog|100|200 / Cat|10|20 / Monkey|5|6": {"bites": 300},
    "Dog bites 2024 / Ward|Jan|Feb|Mar|Total / North|1|2|3|6 / South|4|5|6|15": {"bites": 21},
    "Dog bites in 2023 / Ward|Cases / North|12 / South|30 / All wards|42": {"bites": 42},
    "Month|Hospital|Dog bite cases / Jan 2024|A|10 / Jan 2024|B|10": {"bites": 20},
    "Month|Type|Number / Jan 2024|Dog bite|10 / Jan 2024|Monkey bite|2 / Jan 2024|Complaint|4": {
        "bites": 10,
        "complaints": 4,
    },
    "Year|Dog bites|Bites per 100,000|Cumulative bites / 2022|10|1.5|10 / 2023|20|3.1|30": {
        "bites": 30
    },
    "Rabies cases / Year|Dogs|Humans|Cattle / 2022|10|1|3 / 2023|7|0|2": {
        "dog_rabies": 17,
        "human_rabies": 1,
    },
    "माह|कुत्ते के काटने के मामले|बंदर के काटने के मामले|शिकायतें / जनवरी 2024|१०|2|3": {
        "bites": 10,
        "complaints": 3,
    },
    "Año|Mordeduras de perro|Quejas|Rabia canina|Rabia humana / 2023|10|3|2|0": {
        "bites": 10, "complaints": 3, "dog_rabies": 2, "human_rabies": 0,
    },
    "Mês|Bairro|Agressões por cães|Agressões por gatos|Reclamações / jan/2024|Centro|10|4|3": {
        "bites": 10,
        "complaints": 3,
    },
    "Date|Patient name|Age|Sex|Address|Biting animal|Category / 14/3/24|P|34|M|x|Stray dog|III"
    " / 14/3/24|Q|8|F|y|Monkey|II / 15/3/24|R|61|F|z|Pet dog|II / 15/3/24|S|20|M|z|Cat|I": {
        "bites": 2
    },
    "Date|Name|Age|Sex|Animal|Category|ARV / 14/3/24|P|34|M|Dog|III|yes"
    " / 14/3/24|Q|8|F|Cat|II|yes": {"bites": 1},
    "Dog bite register / Date|Name|Age|Sex|No. of bites / 14/3/24|P|34|M|3 / 14/3/24|Q|8|F|2": {
        "bites": 2
    },
    "DateOfBite|Species|Breed|Age|Gender|SpayNeuter|Borough / January 1 2018|DOG|Pug|4|M|true|A"
    " / January 4 2018|DOG|Mixed|2|F|false|B": {"bites": 2},
    "Date|Patient|Sex|Bitten by|New/Old / 14/3/24|P|M|Dog|New / 17/3/24|P|M|Dog|Old": {"bites": 1},
    "Visit date|Date of bite|Name|Sex|Animal / 14/3/24|13/3/24|P|M|Dog / 17/3/24|13/3/24|P|M|Dog"
    " / 17/3/24|13/3/24|Q|M|Dog": {"bites": 2},
    "दिनांक|रोगी का नाम|आयु|लिंग|काटने वाला जानवर / 14/3/24|क|34|पुरुष|कुत्ता"
    " / 15/3/24|ख|8|स्त्री|बंदर": {"bites": 1},
    "Fecha|Paciente|Edad|Sexo|Especie agresora / 14/3/24|P|34|M|Perro / 15/3/24|Q|8|F|Gato": {
        "bites": 1
    },
    "Data da agressão|Nome|Idade|Sexo|Gestante|Espécie do animal / 14/3/24|P|34|F|Não|Canina"
    " / 15/3/24|Q|28|F|Sim|Morcego": {"bites": 1},
    "Complaint No|Date|Ward|Complaint type|Complainant / 1|14/3/24|7|Stray dog menace|P"
    " / 2|14/3/24|7|Garbage|Q / 3|15/3/24|8|Dog bite|R / 4|15/3/24|8|Stray cattle|S": {
        "complaints": 2
    },
    "Rabies samples / Date|Species|Result / 14/3/24|Dog|Positive / 15/3/24|Dog|Negative"
    " / 16/3/24|Cow|Positive": {"dog_rabies": 1},
    "Human rabies cases / Date|Name|Age|Sex|Biting animal / 14/3/24|P|34|M|Jackal": {
        "human_rabies": 1
    },
    "Date|Ward|Incident / 14/3/24|7|Dog bite / 14/3/24|7|Complaint / 15/3/24|8|Rabid dog": {
        "bites": 1, "complaints": 1, "dog_rabies": 1,
    },
    "Year|2019|2020 / Dog bites|100|200": {"bites": 300},
    "Date|Name|Age|Sex|Dog bite|Cat bite / 14/3/24|P|34|M|1| / 15/3/24|Q|58|F||1": {"bites": 1},
    "Date|Name|Age/Sex|Complaint / 14/3/24|P|34/M|Dog bite / 15/3/24|Q|58/F|Monkey bite": {
        "bites": 1
    },
    "Date|Name|Age|Sex|Diagnosis / 14/3/24|P|34|M|Dog bite cat III / 15/3/24|Q|8|F|Rat bite": {
        "bites": 1
    },
    "Date|Name|Age|Sex|Animal / 14/3/24|P|34|M|Dog / 15/3/24|Q|58|F|Monkey": {"bites": 1},
    "Date|Complainant|Type / 14/3/24|P|Dog bite / 14/3/24|Q|Nuisance / 15/3/24|R|Monkeys": {
        "complaints": 2
    },
    "Date of bite|Name|Address|Animal / 14/3/24|Person A|Bull Lane|Dog"
    " / 15/3/24|Person B|Fox Lane|Cat": {"bites": 1},
    "Dog bites / Ward|2022|2023 / Ward 1|120¹|200 / Ward 2|30|40²": {"bites": 390},
    "Year|Samples tested|% positive|Human rabies deaths / 2019|132|31.1|2 / 2020|98|22.4|1": {
        "human_rabies": 3
    },
    "Date received|Species|Test|Result / 14/3/24|Canine|dFAT|+ve / 15/3/24|Canine|dFAT|Unfit"
    " / 16/3/24|Bovine|dFAT|Positive": {"dog_rabies": 1},
    "Rabies tests / Date|Species|Result / 14/3/24|Dog|Rabies positive / 14/3/24|Dog|Rabies negative"
    " / 15/3/24|Dog|Confirmed negative / 15/3/24|Dog|Rabies not detected / 16/3/24|Dog|Possibly"
    " / 16/3/24|Dog|Reactive / 17/3/24|Dog|Non-reactive": {"dog_rabies": 2},
    "Date of bite|Village|Animal / 14/3/24|Town|Dog / 14/3/24|Rampur|Dog": {"bites": 2},
    "Month|Ward|Dog bites|Complaints / Jan 2024|North|10| / Jan 2024|South|20|"
    " / Jan 2024|City|30|7": {"bites": 30, "complaints": 7},
    "Date|Dog bites / 14/3/24|3 / 15/3/24|4": {"bites": 7},
}  # fmt: skip


@pytest.mark.parametrize("text", TABLES, ids=lambda text: ascii(text[:40]))
def test_a_table_gives_its_dog_bites_complaints_and_rabies_and_exports_whole(text):
    reading = table(text)
    assert totals(reading) == TABLES[text]
    again = read(export.csv(INCIDENTS, reading.tables["incidents"]))
    assert rows_of(again, "incidents", *INCIDENTS.names) == rows_of(
        reading, "incidents", *INCIDENTS.names
    )


@pytest.mark.parametrize(
    ("when", "period"),
    [
        ("Month|Bites / Feb 2024|1", ("2024-02-01", "2024-02-29")),
        ("Date|Bites / 2024-02-01|1 / 2024-03-01|1", ("2024-02-01", "2024-02-29")),
        ("Year|Bites / 2022-23|1", ("2022-04-01", "2023-03-31")),
        ("Year|Month|Bites / 2024|February|1", ("2024-02-01", "2024-02-29")),
        ("Year|Week|Bites / 2024|6|1 / 2024|7|2", ("2024-02-08", None)),
        ("From|To|Bites / 15/1/2024|21/1/2024|1", ("2024-01-15", None)),
        ("Dog bites, March 2024 / Day|Cases / 5|1 / 6|2", ("2024-03-05", None)),
    ],
)
def test_a_month_or_more_has_a_last_day(when, period):
    assert rows_of(table(when), "incidents", "date", "last_date")[0] == period


@pytest.mark.parametrize(
    ("text", "gives"),
    [
        ("Year|Animal bites / 2023|10", ["no records", "10 dog bites"]),
        (
            "Year|Rabies cases / 2023|2",
            ["2 people with rabies", "2 dogs with rabies", "no records"],
        ),
        ("Date of bite|Name|Sex / 14/3/24|P|M", ["no records", "1 dog bite"]),
        ("Date|Name|Sex|Category|RIG / 14/3/24|P|M|III|yes", ["no records", "1 dog bite"]),
    ],
)
def test_what_may_not_be_about_dogs_is_asked_about(text, gives):
    assert [str(reply.gives) for reply in table(text).question.replies] == gives


@pytest.mark.parametrize(
    "text",
    [
        "Date|Patient|Father's name|Age|Sex / 14/3/24|P|Q|34|M / 15/3/24|R|S|8|F",
        "Date|Name|Age|Sex|Animal / 14/3/24|P|34|M|Dog / 15/3/24|R|58|F|Dog",
    ],
)
def test_a_list_that_may_be_of_patients_is_not_taken_for_surgeries(text):
    gives = [str(reply.gives) for reply in table(text).question.replies]
    assert (gives[0], "2 dog bites" in gives) == ("no records", True)


@pytest.mark.parametrize(
    "text",
    [
        "Date|Sex|Tag|Complaint No. / 14/3/24|F|K1|C-1 / 15/3/24|M|K2|C-2",
        "Surgery date|Sex|Reason / 14/3/24|F|Dog bite / 15/3/24|M|Complaint",
        "Date|Patient name|Sex|Procedure|ARV|Wound / 14/3/24|Moti|F|Spay|yes|clean",
        "ABC register / Date|Sex|Rabies / 14/3/24|F|0 / 15/3/24|M|1",
    ],
)
def test_a_register_that_mentions_them_is_still_a_register(text):
    assert list(table(text).tables) == ["surgeries"]


def test_bites_beside_surgeries_are_read_too_even_in_a_year_with_no_surgeries():
    reading = table("Year|Dogs sterilised|Dog bites / 2021||700 / 2022|100|500 / 2023|200|400")
    assert rows_of(reading, "monthly_totals", "unsexed") == [100, 200]
    assert rows_of(reading, "incidents", "last_date", "bites") == [
        ("2021-12-31", 700), ("2022-12-31", 500), ("2023-12-31", 400),
    ]  # fmt: skip


def test_each_sheet_counts_what_its_name_says():
    rows = [["Month", "Number"], *([f"2024-{month:02}", 5] for month in range(1, 13))]
    reading = read(files.xlsx({"Dog bites": rows, "Complaints": rows}))
    assert totals(reading) == {"bites": 60, "complaints": 60}
    assert set(rows_of(reading, "incidents", "area")) == {""}


def test_nothing_of_a_patient_is_kept_or_quoted():
    reading = table(
        "Date of bite|Name|Phone|Address|Locality|Animal"
        " / 14/3/24|Patient One|5550100001|1 Hidden Lane|North|Dog"
        " / 14/3/24|Patient Two|5550100002|2 Hidden Lane|H.No. 2, Hidden Lane|Dog"
        " / Patient Three|5550100003|3 Hidden Lane|North|North|Dog"
        " / 15/3/24|||Patient Four|North|5550100004"
    )
    assert rows_of(reading, "incidents", "area") == ["North", ""]
    problems = [problem.as_json() for problem in reading.problems]
    kept = reading.tables["incidents"].to_csv(), files.unzipped(rows_to_mend([reading]))
    everything = str([kept, problems, list(map(str, reading.terminal_notes)), reading.files])
    assert len(problems) == 2
    assert [word for word in ("Patient", "55501", "Hidden") if word in everything] == []


def test_a_list_with_no_headings_does_not_take_its_first_patient_for_them():
    reading = table("14/3/24|Patient One|34|M|Dog bite / 15/3/24|Patient Two|8|F|Dog bite")
    assert [column.heading for column in reading.layouts[0].columns][:2] == ["Column A", "Column B"]
    assert "Patient" not in str(reading.terminal_refusal(alone=True))


def test_the_results_of_an_unknown_test_are_no_ear_notches():
    text = "Date|Species|Test|Result / 14/3/24|Dog|LFA|Positive / 15/3/24|Dog|LFA|Negative"
    assert str(table(text).question.replies[0].gives) == "no records"
    assert totals(table(f"Rabies tests / {text}")) == {"dog_rabies": 1}


def test_a_row_of_totals_under_years_across_is_named_once():
    reading = table("Dog bites / Month|2022|2023 / Jan|1|2 / Feb|3|4 / Total|4|6")
    assert says(reading, "1 row holding a total: row 5.")


def sent(*texts, choice=None):
    ledger = Ledger()
    outcomes = [ledger.take(step, table(t), choice) for step, t in enumerate(texts, 1)]
    return outcomes[-1], ledger.records()["incidents"][COUNTS[:2]].sum().tolist()


def test_a_total_replaces_only_its_own_count():
    bites, complaints = "Month|Dog bites / Jan 2024|10", "Month|Complaints / Jan 2024|3"
    assert sent(bites, complaints, bites)[1] == [10, 3]
    outcome, on_file = sent(bites, complaints, bites.replace("10", "12"))
    assert (on_file, "another hospital" in str(outcome.remarks[0])) == ([12, 3], True)
    assert sent(bites, bites.replace("10", "12"), choice=Choice.ADD)[1] == [22, 0]


def test_a_growing_list_of_cases_adds_only_its_new_ones():
    bites = "Date of bite|Animal / 14/3/24|Dog / 14/3/24|Dog"
    complaints = "Dog complaints / Date|Name / 14/3/24|P"
    outcome, on_file = sent(bites, complaints, f"{bites} / 14/3/24|Dog / 15/3/24|Dog")
    assert (on_file, outcome.doubt) == ([4, 1], None)
    assert sent(bites, "Date of bite|Animal / 14/3/24|Dog")[0].doubt
