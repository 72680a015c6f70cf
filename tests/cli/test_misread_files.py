"""Each file of the outside set of misread files, against the result that comes with it."""

import json
import re
import shlex

import pytest
from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.records.reading.file import read_file
from dogpop_core.settings import Settings


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def at(found, path):
    for step in path.split("."):
        found = [each[step] for each in found] if isinstance(found, list) else found and found[step]
    return found


EXPECTED = {
    "march-drive.csv": {"vaccination.doses": 20, "surgeries": None},
    "total-only-street-counts.csv": {
        "street_counts.rounds.dogs": [310, 281, 248],
        "street_counts.rounds.females_sterilised": [None] * 3,
    },
    "long-totals-with-cats.csv": {"surgeries.females": 76, "surgeries.males": 42},
    "long-totals-spanish.csv": {"surgeries.females": 76, "surgeries.males": 42},
    "yearly-revisits.csv": {"files.kind": ["owned_dogs"], "problems.effect": ["not counted"] * 40},
    "app-walk-export.csv": {
        "street_counts.walks": 12,
        "street_counts.km": pytest.approx(41.07, abs=0.005),
        "street_counts.notched": 145,
        "street_counts.unnotched": 194,
        "street_counts.dogs": 345,
    },
    "tick-column-sightings.csv": {
        "street_counts.walks": 3,
        "street_counts.dogs": 30,
        "street_counts.notched": 15,
        "street_counts.unnotched": 12,
        "street_counts.rounds.females_sterilised.value": [pytest.approx(12 / 18)],
    },
    "census-dogs-pups-total.csv": {
        "households.dogs": 23,
        "households.adults": 12,
        "households.owning_share.value": 0.75,
    },
    "underscore-d-as-date.csv": {"files.kind": ["owned_dogs"], "files.rows": [24], "problems": []},
    "dog-or-cat-column.csv": {
        "surgeries.females": 6,
        "surgeries.males": 6,
        "problems.value": ["cat"] * 8,
    },
    "questionnaire-with-cats.csv": {"files.kind": ["owned_dogs"], "problems.value": ["cat"] * 20},
    "error-cells-street-counts.xlsx": {
        "problems.value": ["#REF!"] * 3,
        "street_counts.rounds.females_sterilised.value": [0.5],
    },
    "sightings-new-words.csv": {"street_counts.rounds.females_sterilised.value": [0.5, 0.5]},
    "outcomes.csv": {"surgeries.females": 10, "surgeries.males": 10, "surgeries.released": 12},
    "date-order-changes-midway.csv": {
        "problems.row": list(range(8, 14)),
        "surgeries.last": "2025-02-14",
    },
    "rolling-vaccination-two-years.csv": {"vaccination.doses": 2_400},
    "year-out-of-range-cell.xlsx": {
        "problems.message": ['"2994700" has an impossible year, 10099. Correct it.']
    },
    "register-portuguese.csv": {
        "surgeries.females": 8,
        "surgeries.males": 4,
        "breeding.pregnant": 2,
    },
    "session-columns-history.csv": {"mark_resight.dogs.value": [pytest.approx(18, abs=1)]},
}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_file_gives_its_right_result_with_no_mapping(shared, name):
    found = json.loads(run("analyse", shared / "misread" / name, "--json").stdout)
    assert {path: at(found, path) for path in EXPECTED[name]} == EXPECTED[name]


@pytest.mark.parametrize(
    ("name", "fact"),
    [("shelter-outcomes.csv", "6 of the 18 dogs are intact"), ("village-census.csv", "500 dogs")],
)
def test_a_question_is_a_refusal_whose_first_answer_is_the_right_one(shared, name, fact):
    asked = run("analyse", shared / "misread" / name)
    assert (asked.exit_code, fact in asked.stderr) == (1, True)
    flags = shlex.split(re.search(r"--map .*", asked.stderr)[0])
    found = json.loads(run("analyse", shared / "misread" / name, *flags, "--json").stdout)
    assert (found["surgeries"], found["households"], found["files"]) == (None, None, [])


def test_urdu_names_keep_their_letters(shared):
    file = shared / "misread" / "windows-1256.csv"
    reading = read_file(
        file.name, file.read_bytes(), settings=Settings({"code_page": "Windows-1256"})
    )
    assert list(reading.tables["surgeries"]["area"]) == ["لاڑکانہ", "سکھر", "ملاکنڈ", "گلشن اقبال"]
