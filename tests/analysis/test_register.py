from datetime import date

import pandas as pd
import pytest

from dogpop_core.analysis.register import dogs, register, vaccinations_without_surgery
from tests.programmes import programme_of

MARCH = pd.PeriodIndex(["2024-03"], freq="M")


def test_a_dog_that_died_is_a_surgery_but_no_release_and_an_unoperated_dog_is_neither():
    outcomes = [None, "released", "died", "not operated", "already sterilised"]
    found = register(
        programme_of(surgeries={"date": "2024-03-05", "sex": "female", "outcome": outcomes})
    )
    counts = [found.monthly(MARCH, count)[0] for count in ("surgeries", "deaths", "released")]
    assert counts == [3, 1, 2]


@pytest.mark.parametrize(("roam", "released"), [("yes", 2), ("no", 1)])
def test_owned_dogs_are_always_surgeries_and_are_releases_if_they_roam(roam, released):
    rows = {"date": "2024-03-05", "sex": "male", "owned": [True, None]}
    found = register(programme_of({"owned_dogs_roam": roam}, surgeries=rows))
    assert (found.total("male"), found.monthly(MARCH, "released")[0]) == (2, released)


def test_single_dogs_win_over_the_total_for_their_month_and_area():
    found = register(
        programme_of(
            surgeries={"date": ["2024-03-05"], "sex": "female", "area": "North"},
            monthly_totals={
                "month": ["2024-03-01", "2024-03-01", "2024-03-01", "2024-04-01"],
                "area": ["North", "South", "", "North"],
                "spayed": [500, 20, 7000, 30],
            },
        )
    )
    assert found.as_json() == {
        "released": 51, "unsexed": 0,
        "females": 51, "males": 0, "first": date(2024, 3, 1), "last": date(2024, 4, 30)
    }  # fmt: skip


def test_vaccinations_beyond_a_months_surgeries_are_vaccinations_alone():
    totals = {"month": ["2024-03-01"], "spayed": 30, "castrated": 10, "vaccinated": 100}
    programme = programme_of(monthly_totals=totals)
    assert register(programme).monthly(MARCH, "vaccinated")[0] == 40
    assert vaccinations_without_surgery(programme)["dogs"].sum() == 60


def test_present_effort_leaves_out_part_months_and_gaps_but_not_months_with_no_work():
    days = ["2024-01-02"] * 10 + ["2024-04-20"] * 20 + ["2024-05-13"]
    rows = {"date": days, "sex": "female"}
    assert register(programme_of(surgeries=rows)).recent_effort("female") == 15
    idle = [(date(2024, 2, 1), "")]
    assert register(programme_of(idle=idle, surgeries=rows)).recent_effort("female") == 10


def test_a_blank_age_is_adult_only_where_adults_are_not_written_down():
    rows = {
        "date": ["2024-03-05", "2024-03-06", "2024-04-05", "2024-04-06"],
        "sex": "female",
        "age_class": ["pup", None, "adult", None],
    }
    programme = programme_of(surgeries=rows)
    assert dogs(programme)["age_class"].fillna("?").tolist() == ["pup", "adult", "adult", "?"]
    assert register(programme).presumed_adults == 1
