from datetime import date

import pandas as pd
import pytest

from dogpop_core.analysis.on_file import on_file, search, similar_areas
from dogpop_core.analysis.programme import Programme
from dogpop_core.records.schema.kinds import SURGERIES
from dogpop_core.records.schema.tables import Records
from tests.store.registers import dog


def town(dogs, idle=(), **others):
    tables = {name: pd.DataFrame(rows) for name, rows in {"surgeries": dogs, **others}.items()}
    return Programme("Town", Records.of(tables, idle=idle))


MARCH_AND_JUNE = [dog(1, area="Ward 10"), dog(2, area="Ward 2"), dog(100, area="Ward 2")]
APRIL, MAY, JUNE = (pd.Period(f"2024-{month}", "M") for month in (4, 5, 6))


def test_months_with_nothing_on_file_are_gaps_and_not_zeros():
    found = on_file(town(MARCH_AND_JUNE))
    assert found.grid.total.dropna().tolist() == [2, 1]
    assert (found.grid.gaps(), found.grid.gaps("Ward 10")) == ([APRIL, MAY], [APRIL, MAY, JUNE])
    assert list(found.grid.by_area) == list(found.areas) == ["Ward 2", "Ward 10"]


def test_a_monthly_total_or_a_mark_of_no_work_closes_a_gap():
    total = {"month": date(2024, 4, 1), "spayed": 7}
    idle = [(date(2024, 5, 1), ""), (date(2024, 6, 1), "Ward 10"), (date(2024, 3, 1), "")]
    found = on_file(town(MARCH_AND_JUNE, idle, monthly_totals=[total]))
    assert found.grid.total.tolist() == [2, 7, 0, 1]
    assert found.grid.gaps("Ward 10") == [APRIL]
    assert found.grid.gaps() == []


def test_a_programme_with_only_a_survey_has_records_but_no_grid():
    found = on_file(town([], households=[{"dogs": 1}, {"dogs": 0}]))
    assert found.grid is None
    assert on_file(town([])) is None


def test_a_misspelt_area_is_suggested_but_a_neighbouring_ward_is_not():
    areas = ["Gopalpura", "Gopalpura", "Gopalpra", "Ward 11", "Ward 12", "Sector A", "Sector B"]
    areas += ["Malviya Nagar Block A", "Malviya Nagar Block B", "Old City East", "Old City West"]
    assert similar_areas(town([dog(1, area=a) for a in areas])) == [("Gopalpra", "Gopalpura")]


@pytest.mark.parametrize(
    ("query", "tags"),
    [
        ("", ["K3", "K0412", "K1"]),
        ("412", ["K0412"]),
        ("male", ["K0412"]),
        ("FEMALE 2024-03", ["K1"]),
        ("josé", ["K3"]),
        ("(", []),
        (".*", []),
    ],
)
def test_a_search_finds_the_rows_that_hold_every_word(query, tags):
    dogs = [dog(1, "K1"), dog(2, "K0412", sex="male"), dog(40, "K3", area="São José")]
    assert search(town(dogs), SURGERIES, query)["dog_id"].tolist() == tags
