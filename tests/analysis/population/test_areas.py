"""Cities whose areas are worked unevenly."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.areas.naming import Frame, naming
from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.areas.standing import area_draws, areas_ahead, areas_now, frame
from dogpop_core.analysis.demo import DEMO_CITY, demo
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan, carry_on
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.errors import DogPopError
from dogpop_core.models.area_sizes import expected_sizes
from dogpop_core.models.strata import grouped
from dogpop_core.presentation import plan as plans
from dogpop_core.simulate.city import City
from dogpop_core.simulate.run import simulate
from dogpop_core.simulate.wards import wards
from dogpop_core.simulate.work import Pattern, worked
from tests.presentation.saying import said
from tests.programmes import from_files, programme_of
from validation.moving import gain

NEVER = {area.name for area in DEMO_CITY.areas if not area.attention}
AHEAD = replace(DEMO_CITY, years_after=5)


@cache
def truth():
    return simulate(AHEAD)


def wards_now():
    return [area for area in areas_now(demo()) if area.has_boundary]


def test_areas_add_up_to_the_city_in_every_draw():
    wards, city = area_draws(demo()).now, baseline(demo()).past
    assert wards.adults.sum(axis=0) == pytest.approx(city.adults[:, -1])
    spayed = wards.spayed.sum(axis=0) / wards.females.sum(axis=0)
    assert spayed == pytest.approx(city.females_sterilised[:, -1], abs=1e-4)
    total = sum(area.adults.value for area in wards_now())
    assert total == pytest.approx(baseline(demo()).adults.value)


def test_each_areas_size_and_share_are_found():
    found, true = wards_now(), truth().by_area
    adults, shares = (
        true[name].loc["2025-12"].iloc[0] for name in ("adults", "females_sterilised")
    )
    assert np.median([abs(a.adults.value / adults[a.name] - 1) for a in found]) < 0.18
    assert np.mean([abs(a.females_sterilised.value - shares[a.name]) for a in found]) < 0.07
    assert np.mean([a.adults.holds(adults[a.name]) for a in found]) > 0.85
    assert {area.name for area in found if not area.worked_lately} >= NEVER


def test_carrying_on_leaves_the_unworked_areas_alone():
    ahead, true = outcome(demo(), carry_on(demo())), truth().yearly.iloc[-1]
    share = ahead.at_end(Measure.FEMALES_STERILISED)
    assert share.value == pytest.approx(true["females_sterilised"], abs=0.07)
    assert ahead.at_end(Measure.ADULTS).holds(true["adults"])
    wards = [ward for ward in areas_ahead(demo(), carry_on(demo())) if ward.adults]
    assert max(ward.spays_per_month for ward in wards if ward.name in NEVER) < 0.1
    achieved = ahead.planned.achieved["spays"][-12:].mean()
    assert sum(ward.spays_per_month for ward in wards) == pytest.approx(achieved, rel=0.05)


def test_the_gain_from_moving_the_teams_is_what_the_simulator_gives():
    """The teams have nearly emptied 14 wards, and have never been to the other 6."""
    names = [f"Ward {number}" for number in range(20)]
    areas = worked(wards(names, 800_000, seed=1), Pattern.NEAR, never=6, years=3, seed=1)
    town = City(1, 14_000, areas, years=3, years_after=5, spays_per_month=200, reach=0.4)
    found = gain(replace(town, castrations_per_month=100, tattoos_read_from=0, counted_share=0.12))
    assert found.holds
    assert found.miss < 0.1 < 0.2 < found.truth
    assert "Moving the teams would help" in said(plans.findings(outcome(demo(), Plan(200))))


def test_the_spays_needed_bring_an_area_to_the_target_in_a_year():
    # For each adult, since the error in an area's size is tested apart.
    needed = {area.name: area.spays_needed.value / area.adults.value for area in wards_now()}
    adults = truth().by_area["adults"].loc["2025-12"].iloc[0]
    spays = np.array([needed[area.name] * adults[area.name] / 12 for area in AHEAD.areas])
    run = simulate(replace(AHEAD, years_after=1), plan=(spays, 0 * spays))
    assert run.by_area["females_sterilised"].iloc[-1][list(NEVER)].mean() == pytest.approx(
        0.7, abs=0.06
    )


def test_routes_show_where_the_work_is_when_the_register_does_not():
    books = truth().books
    late = {
        kind: books[kind][books[kind]["date"] >= "2020"] for kind in ("surgeries", "street_counts")
    }
    blind = programme_of(**late | {"surgeries": late["surgeries"].drop(columns="area")})
    assert frame(blind) is Frame.ROUTES
    neediest = sorted(areas_now(blind), key=lambda area: area.females_sterilised.value)[:4]
    assert {area.name for area in neediest} == NEVER
    ahead = outcome(blind, carry_on(blind)).at_end(Measure.FEMALES_STERILISED)
    assert ahead.value == pytest.approx(truth().yearly["females_sterilised"].iloc[-1], abs=0.15)


def test_the_shared_wards_forecast_holds_the_truth_and_moving_gains(shared):
    folder = shared / "simulated-wards"
    town = from_files(*sorted(folder.glob("*.csv")))
    true = json.loads((folder / "truth.json").read_text())["yearly_mean"]["2030"]
    ahead = outcome(town, carry_on(town))
    assert ahead.at_end(Measure.FEMALES_STERILISED).holds(true["females_sterilised"])
    assert ahead.at_end(Measure.FEMALES_STERILISED).high < 0.6
    assert ahead.at_end(Measure.ADULTS).holds(true["adults"])
    assert ahead.if_moved.at_end(Measure.FEMALES_STERILISED).value > 0.7


def test_areas_that_only_the_register_names_get_no_figures():
    rows = {"date": "2024-03-05", "sex": "female", "area": ["North", "South"] * 30}
    programme = programme_of({"adults": 900}, surgeries=rows)
    assert [(area.adults, area.surgeries) for area in areas_now(programme)] == [(None, 30)] * 2


@pytest.mark.parametrize(
    ("listed", "work", "notched", "expected"),
    [
        ("", {"A": 90, "B": 90, "Typo": 2}, {"A": 50, "C": 0}, (Frame.RECORDS, "A B C", True)),
        ("", {"A": 90, "B": 90}, {"A": 50, "B": 50, "R": 40}, (Frame.RECORDS, "A B", True)),
        ("", {"A": 90, "B": 90}, {"R": 50, "S": 9}, (Frame.ROUTES, "R S", False)),
        ("A B C", {"A": 90, "Typo": 30}, {"R": 50}, (Frame.LIST, "A B C", True)),
        ("A B C", {"A": 90}, {"A": 40, "B": 40, "C": 40}, (Frame.LIST, "A B C", False)),
        ("X Y", {"A": 90, "B": 90}, {"A": 50}, (Frame.RECORDS, "A B", True)),
    ],
)
def test_only_names_that_can_be_parts_of_the_city_are_modelled(listed, work, notched, expected):
    named = programme_of(
        areas={"area": listed.split()},
        vaccinations={"date": "2024-01-01", "dogs": 1, "area": [*work, *notched]},
    )
    seen = pd.DataFrame({"notched": notched, "among": 100})
    found = naming(places(named), pd.Series(work), seen)
    assert (found.frame, " ".join(found.names), found.work_named) == expected


def test_strata_keep_the_unworked_apart_and_leave_like_areas_together():
    angles, none = np.array([[0.1], [0.12], [0.6], [0.62], [1.2], [1.22]]), np.zeros(0, int)
    assert len(set(grouped(angles, np.ones(6), np.arange(2))[[0, 2, 4]])) == 3
    assert not grouped(angles / 10, np.ones(6), none).any()


def test_the_areas_with_sizes_teach_which_fact_to_go_by():
    facts = np.full((40, 5), np.nan)
    facts[:, [1, 3]] = np.random.default_rng(0).normal(0, 0.6, (40, 2))
    taught = np.arange(40) < 30
    for useful in (1, 3):
        mean, variance = expected_sizes(facts, 6 + facts[:, useful] * taught, 100.0 * taught)
        assert mean[~taught] == pytest.approx(6 + facts[~taught, useful], abs=0.1)
        assert variance.max() < 0.3**2


def test_where_is_part_of_a_link_and_an_old_link_means_as_now():
    moved = Plan(10).given(where="most-needed")
    assert Plan().with_texts(moved.as_texts()) == moved
    assert "where" not in Plan(10).as_texts()
    with pytest.raises(DogPopError, match="as-now, most-needed"):
        Plan().given(where="north")
