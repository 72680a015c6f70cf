"""Street counts that kept only a total for each walk."""

import pandas as pd
import pytest

from dogpop_core.analysis.population.baseline import SizeObstacle, baseline, size_obstacle
from dogpop_core.analysis.population.pooled_walks import change_in_dogs
from dogpop_core.analysis.population.street import street
from dogpop_core.records.schema.kinds import DOG_TYPES
from tests.analysis.population.test_baseline import books, truth
from tests.presentation.saying import of_size
from tests.programmes import programme_of


def totals(*rounds, month=5):
    return [
        {"date": f"{2023 + n}-{month:02}-14", "area": f"Route {route}", "total": dogs}
        for n, walks in enumerate(rounds)
        for route, dogs in enumerate(walks)
    ]


FALLING = totals((80, 64, 95, 71), (72, 60, 83, 66), (61, 52, 77, 58))


def test_totals_give_the_trend_and_no_share():
    programme = programme_of(street_counts=FALLING)
    found = street(programme).as_json()
    assert [each["dogs"] for each in found["rounds"]] == [310, 281, 248]
    assert (found["walks"], found["dogs"]) == (12, 839)
    assert {found["notched"], found["unnotched"], found["rounds"][0]["sterilised"]} == {None}
    assert size_obstacle(programme) is SizeObstacle.NO_NOTCHES


def test_pups_in_a_total_are_not_growth():
    split = {"date": "2022-05-14", "area": "Route 0", "notched": 40, "unnotched": 60, "pups": 50}
    shown = street(programme_of(street_counts=[split, *totals((150,))]))
    assert change_in_dogs(shown.walked, shown.rounds) is None
    assert [each["dogs_per_walk"] is None for each in shown.as_json()["rounds"]] == [False, True]
    assert [each["dogs"] for each in shown.as_json()["rounds"]] == [150, 150]


def test_a_few_notched_dogs_beside_a_total_are_no_share():
    shown = street(programme_of(street_counts=[FALLING[0] | {"notched": 5}]))
    assert (shown.rounds[0].sterilised, shown.rounds[0].dogs) == (None, 85)


def test_totals_bend_the_past_of_a_size_that_is_set():
    def growth(*rounds):
        programme = programme_of({"adults": 5000}, street_counts=totals(*rounds))
        start = baseline(programme)
        assert "takes only their trend" in of_size(programme) or not start.agreement.agrees
        return start.past.adults[:, -1].mean() / start.past.adults[:, 4].mean()

    rising = [(dogs,) * 4 for dogs in (400, 430, 460, 490, 520, 550)]
    assert growth(*rising) > 1.1 * growth(*reversed(rising))


def test_a_change_from_split_counts_to_totals_keeps_the_size():
    counts = books()["street_counts"]
    late = counts[counts["date"] >= "2018"]
    bare = late[["date", "area", "km"]].assign(total=late.filter(DOG_TYPES).sum(axis=1) * 1.5 // 1)
    rows = pd.concat([counts.drop(late.index), bare])
    start = baseline(programme_of(**books() | {"street_counts": rows}))
    assert start.adults.value == pytest.approx(truth()["adults"], rel=0.15)
    assert start.agreement.agrees
