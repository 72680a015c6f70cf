from datetime import date

import pandas as pd
import pytest

from dogpop_core.analysis.incidents import incidents
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.charts import incidents as charts
from dogpop_core.presentation.incidents import INCIDENTS
from dogpop_core.records.schema import kinds
from dogpop_core.records.writing import export
from dogpop_core.simulate.incidents import incidents as simulated
from tests.programmes import programme_of, said_on
from tests.records.files import read

WARDS = [{"area": "Ward 1", "people": 20_000}, {"area": "Ward 2", "people": 30_000}]


def total(bites, first, last=None, area="", file="a"):
    end = pd.Period(last or first, "M").end_time.normalize()
    return {"date": f"{first}-01", "last_date": end, "area": area, "bites": bites, "file": file}


def case(day, area=""):
    return {"date": day, "area": area, "bites": 1, "file": "list"}


def town(*rows, **tables):
    frame = pd.DataFrame(rows)
    return programme_of(incidents=frame.assign(date=pd.to_datetime(frame["date"])), **tables)


YEAR = ("2023-01", "2023-12")


@pytest.mark.parametrize(
    ("rows", "bites"),
    [
        ([total(100, *YEAR), total(10, "2023-03"), total(5, "2024-01")], 105),
        ([total(10, "2023-03"), case("2023-03-05", "Ward 1"), case("2023-04-05")], 11),
        ([total(1, "2023-03"), case("2023-03-05"), case("2023-03-06")], 2),
        ([total(30, *YEAR, "Ward 1"), total(40, *YEAR, "Ward 2"), total(90, *YEAR, file="b")], 90),
        ([total(30, *YEAR, "Ward 1"), total(40, *YEAR, "Ward 2"), total(5, *YEAR)], 75),
        ([total(70, *YEAR, "Ward 1"), *(total(6, f"2023-{m:02}") for m in range(1, 13))], 72),
        ([total(100, *YEAR), total(120, "2023-04", "2024-03")], 120),
    ],
)
def test_no_case_is_counted_twice(rows, bites):
    assert INCIDENTS.json(town(*rows))["incidents"] == {
        "bites": bites, "complaints": None, "dog_rabies": None, "human_rabies": None,
    }  # fmt: skip


def test_simulated_totals_come_back_through_a_file():
    truth = simulated(
        {"Ward 1": 2e4, "Ward 2": 3e4}, pd.period_range("2022-01", "2023-12", freq="M"), 1
    )
    programme = programme_of(areas=WARDS, **read(export.csv(kinds.INCIDENTS, truth)).tables)
    assert INCIDENTS.json(programme)["incidents"] == truth.iloc[:, 3:].sum().to_dict()
    bites, last = incidents(programme)["bites"], truth[truth["date"].dt.year == 2023]
    assert bites.by_month.tolist() == truth.groupby("date")["bites"].sum().tolist()
    by_ward = last.groupby("area")["bites"].sum()
    assert bites.by_area[1]["rate"].tolist() == pytest.approx(by_ward / [0.2, 0.3])
    card = next(INCIDENTS.cards(programme))
    assert str(card.detail) == f"2023: {2 * by_ward.sum()} per 100,000 people"
    said = said_on(INCIDENTS, programme)
    assert f"A year earlier they show {truth['bites'].sum() - by_ward.sum()} dog bites" in said
    assert "move with reporting, and with the supply of vaccine" in said


def test_a_month_with_no_total_is_unknown_but_a_quiet_month_in_a_list_is_none():
    totals = town(total(4, "2023-01"), total(6, "2023-03"))
    assert incidents(totals)["bites"].by_month.fillna(-1).tolist() == [4, -1, 6]
    assert "1 of those months is not on file" in said_on(INCIDENTS, totals)
    listed = incidents(town(case("2023-01-05", "1"), case("2023-03-05", "1"), areas=WARDS))["bites"]
    assert listed.by_month.tolist() == [1, 0, 1]
    assert listed.by_area[1]["cases"].tolist() == [2, 0]


def test_totals_for_some_wards_are_set_against_those_wards_people():
    assert incidents(town(total(30, *YEAR, "Ward 1"), areas=WARDS))["bites"].people == 20_000
    assert incidents(town(total(30, *YEAR), areas=WARDS))["bites"].people == 50_000


def test_years_stand_beside_their_surgeries_and_are_not_cut_into_months():
    done = [{"month": "2023-01-01", "last_month": "2023-12-01", "unsexed": 500}]
    programme = town(total(90, "2022-01", "2022-12"), total(80, *YEAR), monthly_totals=done)
    assert charts.by_month(programme, "bites") == []
    bites, work = (chart.series[0] for chart in charts.by_period(programme, "bites"))
    assert (bites.x, bites.y, pd.isna(work.y[0]), work.y[1]) == (
        ["2022", "2023"],
        [90, 80],
        True,
        500,
    )


def test_incidents_do_not_move_the_date_of_the_estimates():
    dogs = [{"date": "2020-03-14", "sex": "male"}]
    records = town(total(9, "2015-01"), total(9, "2024-01"), surgeries=dogs).records
    assert records.first_date == records.last_date == date(2020, 3, 14)
    assert town(total(9, "2024-01")).now == date(2024, 1, 31)
    assert INCIDENTS.json(programme_of(surgeries=dogs)) == {"incidents": None}


def test_bites_from_before_the_register_do_not_lengthen_the_models_past():
    bites = {"date": ["2010-01-01"], "bites": 400}
    programme = programme_of(surgeries=[{"date": "2024-03-05", "sex": "male"}], incidents=bites)
    assert str(sources(programme).months[0]) == "2024-01"
