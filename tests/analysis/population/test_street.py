from datetime import date

import pandas as pd
import pytest

from dogpop_core.analysis.demo import DEMO_CITY, demo
from dogpop_core.analysis.population.street import street
from dogpop_core.models.street_evidence import FEMALES
from tests.programmes import from_files, programme_of


def counts(*rows):
    return programme_of(street_counts=[{"date": "2024-03-05"} | row for row in rows])


def counted(*rows):
    return street(counts(*rows))


def females(area, notched, seen, **more):
    return {"area": area, "females_notched": notched, "females_unnotched": seen - notched} | more


def test_no_counts_give_no_result():
    assert street(programme_of()) is None


def test_one_tally_gives_every_measure_and_lactating_females_are_intact():
    tally = females("", 310, 500, lactating=49, males_notched=254, males_unnotched=181)
    shown = counted(tally | {"pups": 100, "unknown": 16, "km": 50})
    (only,) = shown.rounds
    assert only.females_sterilised.limits == pytest.approx((0.523, 0.606), abs=0.0006)
    assert only.males_sterilised.limits == pytest.approx((0.537, 0.629), abs=0.0006)
    assert only.density.value == 20
    assert only.lactating.value == pytest.approx(49 / 549)
    assert only.males_per_female.value == pytest.approx(435 / 549)
    assert only.pups.value == pytest.approx(100 / 1100)
    totals = shown.as_json()
    assert (totals["notched"], totals["unnotched"], totals["km"]) == (564, 420, 50)


def test_what_was_not_counted_is_not_shown_as_none():
    shown = counted({"notched": 30, "unnotched": 70})
    (only,) = shown.as_json()["rounds"]
    assert only["sterilised"].value == 0.3
    assert only["dogs_per_walk"].value == 100
    absent = ["females_sterilised", "lactating", "pups", "males_per_female", "dogs_per_km"]
    assert [only[name] for name in absent] == [None] * 5


def test_lactating_females_among_unsexed_dogs_are_no_sample_of_females():
    (only,) = counted({"notched": 30, "unnotched": 60, "lactating": 10}).rounds
    assert only.females_sterilised is None
    assert only.sterilised.value == 0.3


def test_a_walk_with_no_distance_takes_its_routes():
    shown = counted(females("A", 5, 20, km=2), females("A", 5, 40))
    assert shown.rounds[0].density.value == 15


def test_sightings_add_up_to_walks():
    seen = [("1", "females_notched")] * 3 + [("2", "lactating"), ("2", "pups")]
    rows = [{"date": "2024-03-05", "area": "A", "walk": w, "dog_type": t, "km": 2} for w, t in seen]
    shown = street(programme_of(sightings=rows))
    assert (shown.rounds[0].walks, shown.rounds[0].density.value) == (2, 1)
    assert shown.rounds[0].females_sterilised.value == 0.75
    assert shown.as_json()["km"] == 4


def test_uneven_areas_widen_the_range_for_the_city_but_not_for_the_routes():
    even = counted(*(females(area, 50, 100) for area in "ABCD")).rounds[0]
    uneven = counted(*map(females, "ABCD", (20, 40, 60, 80), [100] * 4)).rounds[0]
    assert even.females_sterilised == even.on_routes[FEMALES] == uneven.on_routes[FEMALES]
    assert uneven.females_sterilised.low < 0.25


def test_an_area_lags_only_if_it_is_behind_by_more_than_chance():
    others = [females(area, 60, 100) for area in "ABC"]
    shown = counted(*others, females("Far", 25, 100), females("Tiny", 1, 4))
    assert [area.name for area in shown.lagging] == ["Far"]


def test_an_area_is_judged_by_its_latest_counts_and_not_at_all_on_old_ones():
    then = [females(area, 5, 100, date="2022-03-05") for area in ("Caught up", "Dropped")]
    shown = counted(*then, females("Caught up", 60, 100), females("A", 60, 100))
    assert (shown.lagging, shown.stale_areas) == ((), ["Dropped"])


def test_areas_are_in_natural_order():
    whole = [females(area, 50, 100, date="2023-09-05") for area in ("Ward 10", "Ward 2", "Ward 3")]
    shown = counted(*whole, females("Ward 2", 5, 20))
    assert shown.shares_by_area().index.tolist() == ["Ward 2", "Ward 3", "Ward 10"]


def test_daily_tallies_of_a_few_dogs_make_monthly_rounds():
    days = pd.date_range("2024-01-01", "2024-06-30")
    shown = counted(*(females("A", 1, 3, date=day) for day in days))
    assert [tally.first for tally in shown.rounds] == [date(2024, m, 1) for m in range(1, 7)]


def test_the_demos_neglected_areas_are_found():
    never = {area.name for area in DEMO_CITY.areas if not area.attention}
    assert {area.name for area in street(demo()).lagging} == never


def test_jamshedpurs_counts_give_the_published_shares(shared):
    found = street(from_files(shared / "field/jamshedpur/dog_types.csv")).as_json()
    assert (found["notched"], found["unnotched"]) == (3303, 5013)
    shares = [each["females_sterilised"].value for each in found["rounds"]]
    assert shares == pytest.approx([185 / 683, 429 / 1151, 406 / 868, 456 / 1089])
    assert found["rounds"][0]["date"] == date(2014, 5, 6)
