from datetime import date

import numpy as np
import pytest

from dogpop_core.models.mark_resight import (
    Days,
    Line,
    Method,
    abundance,
    counters_followed_markers,
)
from dogpop_core.simulate.fieldwork import mark_resight

SEEN = np.array([10.0, 27, 17, 7, 1, 5, 6, 15, 9, 18, 16, 5, 7, 19])
MARKED_SEEN = np.array([0.0, 0, 0, 0, 0, 0, 2, 1, 5, 5, 4, 2, 2, 3])
MARKS = np.array([0.0, 10, 37, 54, 61, 62, 67, 71, 85, 89, 102, 112, 115, 119])


def days(seen, marked_seen, new=None, removed=None, two_teams=False):
    seen, marked_seen = np.array(seen, float), np.array(marked_seen, float)
    new = seen - marked_seen if new is None else np.array(new, float)
    removed = 0 * seen if removed is None else np.array(removed, float)
    return Days.from_tallies(seen, marked_seen, new, removed, counted_after_marking=two_teams)


def test_schumacher_gives_the_reference_estimate_and_limits():
    found = abundance(Days(SEEN, MARKED_SEEN, MARKS, 138))
    assert found.method is Method.SCHUMACHER
    assert found.dogs.value == pytest.approx(422.97, abs=0.005)
    assert found.dogs.limits == pytest.approx((299.7, 718.7), abs=0.05)


def test_a_removed_dog_takes_its_mark_away():
    removed = np.zeros(14)
    removed[[10, 12]] = 2, 1
    assert days(SEEN, MARKED_SEEN, removed=removed).marks.tolist() == MARKS.tolist()


def test_two_days_call_for_chapman():
    found = abundance(days([948, 421], [0, 167]))
    assert (found.method, found.line) == (Method.CHAPMAN, Line.UNTESTED)
    assert round(found.dogs.value) == 2383
    assert 2100 < found.dogs.low < 2383 < found.dogs.high < 2750


def test_counters_behind_the_markers_can_see_that_days_marks():
    tallies = [0, 30, 30], [0, 15, 20], [20, 10, 5]
    assert days(*tallies, two_teams=True).marks.tolist() == [20, 30, 35]
    assert days(*tallies).marks.tolist() == [0, 20, 30]


def test_a_history_counts_a_mark_from_the_next_day():
    histories = np.array([[1, 1, 0], [1, 0, 1], [0, 1, 1], [0, 0, 1]], bool)
    found = Days.from_histories(histories)
    assert found.seen.tolist() == [2, 2, 3]
    assert found.marked_seen.tolist() == [0, 1, 2]
    assert found.marks.tolist() == [0, 2, 3]
    assert found.different_dogs == 4


@pytest.mark.parametrize("tallies", [([40], [0]), ([40, 35, 30], [0, 0, 0]), ([0, 0], [0, 0])])
def test_no_resighting_gives_no_estimate(tallies):
    assert abundance(days(*tallies)) is None


def test_few_resightings_leave_the_upper_limit_open():
    dogs = abundance(days([20, 18, 22], [0, 0, 2])).dogs
    assert dogs.high is None
    assert dogs.low >= 58


def test_no_limit_is_below_the_different_dogs_seen():
    survey = days([47, 19, 55, 47], [0, 12, 17, 31])
    assert abundance(survey).dogs.low == survey.different_dogs == 108


def test_days_exactly_on_the_line_still_give_a_range():
    dogs = abundance(days([50, 40, 40, 40], [0, 10, 16, 22], [50, 30, 30, 0])).dogs
    assert dogs.value == pytest.approx(200)
    assert dogs.low < 180 < 230 < dogs.high


@pytest.mark.parametrize(
    ("marked_seen", "line"),
    [
        ([0, 12, 21, 29, 35], Line.RISING),
        ([0, 30, 24, 20, 15], Line.NOT_RISING),
        ([0, 35, 12, 20, 50], Line.NOT_STRAIGHT),
    ],
)
def test_the_marked_share_must_rise_in_a_line_from_the_origin(marked_seen, line):
    assert abundance(days([60] * 5, marked_seen)).line is line


def test_marking_once_and_counting_often_is_not_asked_to_rise():
    assert abundance(days([50, 40, 40, 40], [0, 21, 20, 19], [50, 0, 0, 0])).line is Line.RISING


@pytest.mark.parametrize(("survey_days", "two_teams"), [(2, False), (5, False), (5, True)])
def test_limits_hold_the_true_dogs_and_sound_surveys_pass(survey_days, two_teams):
    rng, held, failed, recognised = np.random.default_rng(1), 0, 0, 0
    for _ in range(200):
        table = mark_resight(
            rng, 150, date(2024, 3, 1), days=survey_days, chance_seen=0.3, two_teams=two_teams
        )
        tallies = [table[name].to_numpy(float) for name in ("seen", "marked_seen", "newly_marked")]
        found = abundance(days(*tallies, two_teams=two_teams))
        held += found.dogs.holds(150)
        failed += found.line in (Line.NOT_RISING, Line.NOT_STRAIGHT)
        recognised += counters_followed_markers(*tallies) == two_teams
    assert held >= 180
    assert failed <= 8
    assert recognised == 200
