from datetime import date
from functools import cache

import numpy as np
import pytest

from dogpop_core.analysis.population.backtest import backtest, cut_offs
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.models.survey_evidence import NOTCHED_SHARES, Surveyed
from tests.analysis.population.test_baseline import books, truth
from tests.programmes import programme_of

CUT = date(2017, 9, 30)


@cache
def town(notches_seen=1.0, dogs_seen=1):
    """The town's books, with its counts after the cut changed by these factors."""
    counts = books()["street_counts"].copy()
    later = counts["date"].dt.date > CUT
    lost = (counts["females_notched"] * (1 - notches_seen) * later).astype(int)
    counts["females_notched"] -= lost
    counts["females_unnotched"] += lost
    counts.loc[later, "km"] /= dogs_seen
    return programme_of(**books() | {"street_counts": counts})


def test_a_third_of_the_rounds_are_held_back_and_a_sound_forecast_holds():
    test = backtest(town())
    assert (test.until, len(test.rounds), test.held) == (CUT, 4, True)
    assert test.adults.holds(truth()["adults"])


def test_later_counts_play_no_part_in_the_forecast():
    sound, spoiled = backtest(town()), backtest(town(notches_seen=0.4))
    assert np.array_equal(sound.fit.past.adults, spoiled.fit.past.adults)


def test_there_is_no_test_without_both_earlier_and_later_counts():
    assert backtest(town(), date(2013, 1, 1)) is None
    assert backtest(town(), date(2019, 10, 1)) is None
    once = programme_of(**books() | {"street_counts": books()["street_counts"].tail(6)})
    assert (cut_offs(once), backtest(once)) == ((), None)


def test_where_only_males_are_operated_on_the_model_is_tested_on_males():
    surgeries, counts = books()["surgeries"], books()["street_counts"].copy()
    counts["females_unnotched"] += counts["females_notched"]
    counts["females_notched"] = 0
    males = programme_of(surgeries=surgeries[surgeries["sex"] == "male"], street_counts=counts)
    assert {each["dogs"] for each in baseline(males).agreement.as_json()["rounds"]} == {"males"}


def test_every_later_measure_of_a_round_is_scored():
    later = backtest(town()).later
    assert [each.measure for each in later[:4]] == [*NOTCHED_SHARES, Surveyed.DOGS]
    assert sum(each.forecast.holds(each.counted) for each in later) >= 15
    doubled = backtest(town(dogs_seen=2)).later[3]
    assert doubled.counted == later[3].counted > doubled.forecast.high
    assert doubled.naive == pytest.approx(later[3].naive / 2, rel=0.02)
