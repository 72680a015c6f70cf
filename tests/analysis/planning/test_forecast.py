from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from dogpop_core.analysis.planning.forecast import Measure, forecast
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan, carry_on
from dogpop_core.analysis.planning.scenarios import compare, ready_made
from dogpop_core.analysis.planning.sensitivity import best_months, sensitivity


def test_the_forecast_passes_through_the_size_given_and_covers_whole_years(programme):
    found = forecast(programme, Plan(100, years=3))
    assert found.monthly(Measure.ADULTS)[:, found.past_months - 1] == pytest.approx(8000, rel=2e-3)
    assert list(found.years) == list(range(2014, 2021))
    assert str(found.future[0]) == "2017-07"


def test_more_spaying_never_gives_more_pups(programme):
    runs = [forecast(programme, Plan(spays, 30, years=10)) for spays in (0, 20, 100, 300, 5000)]
    for less, more in pairwise(run.yearly(Measure.PUPS_BORN) for run in runs):
        assert (more.cumsum(axis=1) <= less.cumsum(axis=1) + 1e-6).all()
        assert (np.median(more, axis=0) <= np.median(less, axis=0) + 1e-6).all()
        assert more.sum() < less.sum()


def test_costs_add_up_by_kind_by_year_and_in_all(programme):
    found = forecast(programme, Plan(20, 10, 50, years=2))
    work, recorded = found.work, programme.records["surgeries"]["sex"].value_counts()
    past = 1500 * recorded["female"] + 1000 * recorded["male"]
    assert work.loc[2018, "cost"] == pytest.approx(
        12 * (20 * 1500 + 10 * 1000 + 50 * 200), rel=5e-3
    )
    assert found.cost == pytest.approx(30 * (20 * 1500 + 10 * 1000 + 50 * 200), rel=5e-3)
    assert work["cost"].sum() == pytest.approx(past + found.cost)
    assert work["surgeries"].sum() == pytest.approx(recorded.sum() + found.surgeries)


def test_stopping_costs_nothing_and_the_sterilised_die_out(programme):
    found = outcome(programme, Plan(years=8))
    shares = [share.value for share in found.planned.by_year(Measure.FEMALES_STERILISED)]
    assert found.planned.cost == 0
    assert shares[-1] < shares[3] / 5
    assert found.fewer_than_stopping.limits == (0, 0)


def test_the_difference_from_stopping_is_surer_than_either_forecast(programme):
    found = outcome(programme, Plan(30))
    fewer, adults = found.fewer_than_stopping, found.at_end(Measure.ADULTS)
    assert fewer.low >= 0
    assert fewer.high - fewer.low < (adults.high - adults.low) / 2


def test_teams_run_out_of_dogs_and_are_paid_only_for_those_they_catch(programme):
    keen, modest = (outcome(programme, Plan(spays)) for spays in (2000, 20))
    assert keen.planned.runs_short == (2017, "spays")
    assert keen.planned.cost == pytest.approx(1500 * keen.planned.surgeries)
    assert keen.planned.surgeries < 0.2 * 2000 * 66
    assert keen.planned.budget.set_aside == 1500 * 2000 * 66
    assert modest.planned.runs_short is None


@pytest.mark.parametrize(
    ("name", "low", "high", "measure", "sign"),
    [
        ("arrivals", 0, 0.2, Measure.ADULTS, 1),
        ("uncatchable", 0, 0.5, Measure.FEMALES_STERILISED, -1),
        ("spay_survival_gain", 0, 0.5, Measure.ADULTS, 1),
        ("immunity_years", 1, 10, Measure.VACCINATED, 1),
    ],
)
def test_an_assumption_moves_the_future_and_leaves_the_past(
    programme, name, low, high, measure, sign
):
    below, above = (forecast(programme, Plan(300, assumptions=((name, v),))) for v in (low, high))
    assert sign * np.median(above.at_end(measure) - below.at_end(measure)) > 0.02
    assert below.by_year(measure)[:3] == above.by_year(measure)[:3]


def test_vaccination_alone_raises_cover_and_leaves_the_dogs(programme):
    found = outcome(programme, Plan(vaccinations=500))
    assert found.fewer_than_stopping.high == pytest.approx(0, abs=1e-6)
    assert found.at_end(Measure.VACCINATED).value > 0.25


def test_ready_made_scenarios_rank_as_expected(programme):
    usual = carry_on(programme)
    found = compare(programme, ready_made(programme, replace(usual, years=6)))
    dogs = {name: each.at_end(Measure.ADULTS).value for name, each in found.items()}
    assert dogs["Double"] < dogs["Females only"] < dogs["Carry on"] < dogs["Stop"]
    push = found["Push, then upkeep"].planned.work["planned"] / (
        12 * (usual.spays + usual.castrations)
    )
    assert push.loc[2018:2021].tolist() == [2, 2, 0.5, 0.5]


def test_spaying_just_before_the_season_prevents_most(programme):
    prevented = [estimate.value for estimate in best_months(programme).pups_prevented]
    assert np.argmax(prevented) + 1 in (9, 10, 11)
    assert np.argmin(prevented) + 1 in (1, 2, 3)


def test_the_only_unknown_left_is_the_one_that_matters(programme):
    known = {
        "litter_size": "5.6",
        "pregnancy_rate": "0.5",
        "pup_ceiling": "0.55",
        "survival": "0.7",
    }
    settings = programme.settings.updated(known | {"arrivals": "0.04", "uncatchable": "0.1"})
    found = sensitivity(replace(programme, settings=settings), Plan(years=10))
    assert list(found.shares) == ["growth"]
    assert found.shares["growth"] > 0.7
