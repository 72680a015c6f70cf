"""Dogs that had surgery and did not go back to the street."""

import numpy as np
import pytest

from dogpop_core.analysis.planning.forecast import Measure, effort_of
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.recaptures import recaptures
from dogpop_core.analysis.register import register
from dogpop_core.presentation import plan
from dogpop_core.presentation.returns import work_return
from tests.analysis.population.test_baseline import TOWN
from tests.presentation.saying import said
from tests.programmes import programme_of, simulation


def test_a_removed_dog_is_a_surgery_and_no_release_and_so_is_a_dead_one():
    outcomes = ["released"] * 12 + ["removed"] * 7 + ["died"]
    rows = {"date": "2025-02-03", "sex": "female", "dog_id": range(20), "outcome": outcomes}
    programme = programme_of(surgeries=rows)
    found = register(programme).as_json()
    assert (found["females"], found["released"]) == (20, 12)
    assert work_return(programme).total[["spays", "deaths"]].tolist() == [20, 1]
    assert len(recaptures(programme).released) == 12
    assert sources(programme).work.removed.sum() == 8


def test_a_town_that_rehomes_half_its_dogs_is_fitted_and_forecast():
    town = simulation(**TOWN, adopted=0.5, years_after=5)
    programme, now = programme_of(**town.books), town.truth.loc["2019-12"].iloc[0]
    start = baseline(programme)
    assert start.adults.value == pytest.approx(now["adults"], rel=0.15)
    assert start.females_sterilised.holds(now["females_sterilised"])
    ahead = outcome(programme, carry_on(programme))
    assert ahead.at_end(Measure.ADULTS).holds(town.yearly["adults"].iloc[-1])
    sterilised = town.yearly["females_sterilised"].iloc[-1]
    assert ahead.at_end(Measure.FEMALES_STERILISED).holds(sterilised)
    assert effort_of(programme, carry_on(programme)).removed[:, -1] == pytest.approx(0.5, abs=0.06)
    assert "did not go back to the street after surgery" in said(plan.findings(ahead))


def test_only_the_recent_share_of_removals_goes_on():
    rows = simulation(**TOWN).books["surgeries"]
    early = rows.assign(outcome=np.where(rows["date"] < "2016", "removed", "released"))
    programme = programme_of({"adults": 6000}, surgeries=early)
    assert effort_of(programme, carry_on(programme)).removed is None
    assert "did not go back" not in said(plan.findings(outcome(programme, carry_on(programme))))
