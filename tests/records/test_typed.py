from datetime import date

import pandas as pd
import pytest

from dogpop_core.records.reading.typed import Typed, WrongCellsError, read_typed
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.tables import as_text
from dogpop_core.settings import Settings

TODAY = date(2024, 9, 10)


def rows(typed, **settings):
    """Every row that would be stored, as its cells that are not blank."""
    files = read_typed(typed, Settings(settings), TODAY)
    tables = [as_text(KINDS[k], t) for reading, _ in files for k, t in reading.tables.items()]
    found = pd.concat(tables).fillna("").to_dict("records") if tables else []
    return [{name: cell for name, cell in row.items() if cell} for row in found]


def years(*typed):
    cells = ("period", "all", "spayed", "castrated")
    return Typed(years=[dict(zip(cells, row, strict=False)) for row in typed])


def survey(**cells):
    return Typed(surveys=[{"when": "Dec 2019"} | cells])


def test_an_empty_form_gives_no_file():
    assert rows(Typed(" ", [{"period": "", "all": " "}], [{"when": "", "counts_pups": ""}])) == []


def test_rising_years_are_each_their_own_work():
    typed = years(("Sep-Dec 2019", "2,816"), (), ("2020", "10641"), ("2021-22", "1.2 lakh"))
    assert rows(typed) == [
        {"month": "2019-09", "last_month": "2019-12", "unsexed": "2816"},
        {"month": "2020-01", "last_month": "2020-12", "unsexed": "10641"},
        {"month": "2021-04", "last_month": "2022-03", "unsexed": "120000"},
    ]
    (from_july,) = rows(years(("2011-12", "0")), financial_year_start="7")
    assert from_july == {"month": "2011-07", "last_month": "2012-06", "unsexed": "0"}


def test_a_years_dogs_under_one_month_are_refused_until_its_days_are_written():
    with pytest.raises(WrongCellsError, match='Period 1, Year or months: "March 2022" is one mo'):
        rows(years(("March 2022", "3100"), ("31/03/2023", "5200")))
    camps = rows(years(("1-31 Mar 2022", "310"), ("1-31 Mar 2023", "520")))
    assert camps == [{"month": "2022-03", "unsexed": "310"}, {"month": "2023-03", "unsexed": "520"}]
    assert len(rows(years(("Feb 2023", "3100"), ("Mar 2023", "5200")))) == 2


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        (("100", "60", "40"), ("60", "40", None)),
        (("", "60", "40"), ("60", "40", None)),
        (("100", "", "40"), ("60", "40", None)),
        (("100", "50", "40"), ("50", "40", "10")),
    ],
)
def test_sexes_and_the_total_count_each_dog_once(typed, stored):
    (row,) = rows(years(("2024 till Aug", *typed)))
    assert (row["month"], row["last_month"]) == ("2024-01", "2024-08")
    assert tuple(map(row.get, ("spayed", "castrated", "unsexed"))) == stored


def test_a_survey_keeps_its_month_limits_shares_and_answers():
    cells = {"dogs": "about 75,000", "dogs_low": "60000", "dogs_high": "90000", "sterilised": "4.9"}
    assert rows(survey(**cells, lactating="0.5%", counts_pups="no", wider_limits="yes")) == [
        {
            "date": "2019-12-01", "last_date": "2019-12-31", "dogs": "75000", "dogs_low": "60000",
            "dogs_high": "90000", "sterilised": "4.9%", "lactating": "0.5%", "counts_pups": "no",
            "wider_limits": "yes",
        }
    ]  # fmt: skip
    assert rows(Typed("28 lakh")) == [{"people": "2800000"}]


@pytest.mark.parametrize(
    ("typed", "place", "why"),
    [
        (Typed("many"), "People who live in the city", "many"),
        (years(("2020", "5"), ("soon", "5")), "Period 2, Year or months", "not a period"),
        (years(("", "5")), "Period 1, Year or months", "Write when"),
        (years(("2024", "5")), "Period 1, Year or months", "not over yet"),
        (years(("2031", "5")), "Period 1, Year or months", "future"),
        (years(("till 2020", "5")), "Period 1, Year or months", "when the work began"),
        (years(("2020", "5"), ("Jan-Dec 2020", "6")), "Period 2, Year or months", "same time"),
        (years(("2020", "")), "Period 1, Surgeries", "missing"),
        (years(("2020", "-5")), "Period 1, Surgeries", "negative"),
        (years(("2020", "5", "4", "3")), "Period 1, Surgeries", "who are 7"),
        (survey(), "Survey 1, Street dogs", "Write the number"),
        (survey(dogs="0"), "Survey 1, Street dogs", "cannot be 0"),
        (survey(sterilised="0.7"), "Survey 1, Percent sterilised", "like 40%"),
        (survey(sterilised="170"), "Survey 1, Percent sterilised", "more than 100%"),
        (survey(dogs="50", dogs_low="40"), "Highest number of dogs", "both limits"),
        (survey(dogs="50", dogs_low="60", dogs_high="70"), "Street dogs", "between"),
    ],
)
def test_a_wrong_cell_is_named_with_its_cause(typed, place, why):
    with pytest.raises(WrongCellsError) as refusal:
        rows(typed)
    (fault,) = map(str, refusal.value.faults)
    assert f"{place}: " in fault
    assert why in fault
