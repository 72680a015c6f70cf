"""Waning, doses and removal, forecast from a town's books, against the same town dog by dog."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.planning.removal import alternatives
from tests.programmes import programme_of, simulation

TOWN = {"seed": 7, "adults": 6000, "years": 6, "years_after": 4, "spays_per_month": 45}
TOWN |= {"register_names_areas": False}
KNOWN = {"survival": 0.7, "arrivals": 0.04, "city_growth": 0.02, "uncatchable": 0.05}


@cache
def forecast(immunity_years=3, **work):
    town = simulation(**TOWN)
    adults = town.truth["adults"].iloc[12 * TOWN["years"] - 1]
    settings = KNOWN | {"adults": adults, "immunity_years": immunity_years}
    programme = programme_of(settings, surgeries=town.books["surgeries"])
    return outcome(programme, replace(carry_on(programme), years=4, **work))


@pytest.mark.parametrize(
    ("city", "plan"),
    [
        ({}, {}),
        ({"immunity_years": 1.5}, {"immunity_years": 1.5}),
        ({"immunity_years": np.inf}, {"immunity_years": "lifelong"}),
        ({"vaccinations_per_month": 600}, {"vaccinations": 600}),
        ({"revaccinations_each_january": 1200}, {"revaccinations": 1200, "campaign": 1}),
    ],
)
def test_cover_is_within_a_tenth_of_the_simulated_dogs(city, plan):
    truth = simulation(**TOWN, **city).yearly["vaccinated"].iloc[-1]
    assert forecast(**plan).at_end(Measure.VACCINATED).value == pytest.approx(truth, rel=0.1)


@pytest.mark.parametrize("removals", [100, 1500])
def test_removal_takes_as_many_dogs_and_leaves_as_many_as_in_the_simulated_town(removals):
    town, left_alone = simulation(**TOWN, removals_per_month=removals), simulation(**TOWN)
    left = town.yearly["adults"].iloc[-1] / left_alone.yearly["adults"].iloc[-1]
    found = forecast(removals=removals).planned
    ratio = found.at_end(Measure.ADULTS) / forecast().planned.at_end(Measure.ADULTS)
    assert np.median(ratio) == pytest.approx(left, abs=0.07)
    assert found.achieved["removals"].sum() == pytest.approx(town.truth["removed"].sum(), rel=0.1)


def test_the_street_refills_so_far_fewer_dogs_are_gone_than_were_removed():
    found = alternatives(forecast().planned.programme, forecast().planned.plan)
    removed = found.removing.planned.achieved["removals"].sum()
    grown, arrived = np.median(found.removing.planned.refill, axis=1)
    assert found.removing.fewer_than_stopping.value < removed / 2 < grown
    assert arrived == pytest.approx(4 * 0.04 * 6000 * 1.02**8, rel=0.15)
    spent = (each.planned.budget.set_aside for each in (found.same_money, found.sterilising))
    assert 0.6 < next(spent) / next(spent) <= 1
