from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from dogpop_core.records.schema.tables import Records
from dogpop_core.simulate.city import Area, City
from dogpop_core.simulate.run import simulate
from dogpop_core.simulate.wards import wards
from dogpop_core.simulate.work import Pattern, worked

WARDS = wards(list("ABCDEFGHIJ"), people=100_000, seed=1)
TOWN = City(adults=2000, years=4, years_after=2, spays_per_month=12, reach=0.4)


def town(pattern: Pattern, **changes) -> City:
    return replace(TOWN, areas=worked(WARDS, pattern, never=3, years=4, seed=1), **changes)


def wards_worked(pattern: Pattern, **changes) -> list[set[str]]:
    spays = simulate(town(pattern, **changes)).by_area["spays"]
    return [set(year.columns[year.any()]) for _, year in spays.groupby(spays.index.year)]


def test_a_widening_programme_adds_wards_and_then_keeps_to_them():
    years = wards_worked(Pattern.WIDENING)
    assert years[0] < years[3] == years[5]
    assert len(years[3]) == 7


def test_a_shifting_programme_leaves_wards_and_does_not_go_back():
    years = wards_worked(Pattern.SHIFTING)
    assert years[0] - years[3]
    assert years[3] == years[5]
    assert len(set.union(*years)) == 7


def test_a_sweep_takes_a_few_wards_at_a_time_and_goes_on_round_its_rota():
    spays = simulate(town(Pattern.SWEEP, sweep_months=24)).by_area["spays"]
    assert (spays > 0).sum(axis=1).max() <= 3
    assert spays.iloc[:24].any().sum() == 7
    assert spays.iloc[48:].any().equals(spays.iloc[:24].any())


def test_teams_fall_short_when_their_wards_run_out_and_a_plan_moves_them():
    city = town(Pattern.NEAR, spays_per_month=40, moving=0.02)
    unworked = np.array([area.attention == 0 for area in city.areas])
    stayed, moved = simulate(city), simulate(city, plan=(3 * unworked, 0))
    shares = stayed.by_area["females_sterilised"].iloc[-1]
    assert stayed.by_area["spays"].iloc[-12:].sum(axis=1).mean() < 15
    assert shares[~unworked].mean() > 0.75
    assert shares[unworked].mean() < 0.1
    assert stayed.by_area["adults"].sum(axis=1).equals(stayed.truth["adults"])

    pd.testing.assert_frame_equal(stayed.truth.iloc[:48], moved.truth.iloc[:48])
    spays = moved.by_area["spays"].iloc[48:].mean()
    assert spays[unworked].tolist() == pytest.approx([3] * 3, abs=1)
    assert spays[~unworked].sum() == moved.by_area["castrations"].iloc[48:].sum().sum() == 0


def test_notched_dogs_spread_only_through_neighbours():
    areas = (
        Area("Worked", neighbours=(1,)),
        Area("Next door", attention=0, neighbours=(0,)),
        Area("Island", attention=0),
    )
    shares = simulate(replace(TOWN, areas=areas, moving=0.2)).by_area["females_sterilised"].iloc[-1]
    assert shares["Worked"] > shares["Next door"] > 0.05
    assert shares["Island"] == 0


def test_shy_dogs_hold_back_the_share_that_hard_work_reaches():
    alike, unlike = (
        simulate(replace(TOWN, spays_per_month=500, reach=0.1, boldness_sd=sd, years=2))
        for sd in (0, 3)
    )
    reached = [run.truth["females_sterilised"].iloc[-1] for run in (alike, unlike)]
    assert reached[0] > reached[1] + 0.05


def test_the_books_list_every_ward_but_count_only_those_with_a_route():
    areas = (replace(WARDS[0], route=0), replace(WARDS[1], route=3), *WARDS[2:])
    run = simulate(replace(TOWN, areas=areas, register_names_areas=False, street_km_listed=False))
    records = Records.of(run.books)
    assert records["areas"]["people"].tolist() == [area.people for area in WARDS]
    assert records["areas"]["street_km"].isna().all()
    assert set(records["surgeries"]["area"]) == {""}
    counts = records["street_counts"].groupby("area")
    assert set(counts.groups) == set("BCDEFGHIJ")
    seen = counts["males_unnotched"].sum() / run.by_area["adults"].mean()
    assert seen["B"] / seen.median() == pytest.approx(3, abs=1)
