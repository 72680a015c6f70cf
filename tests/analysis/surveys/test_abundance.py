from datetime import date

import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.population.sizes import survey_sizes
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.areas import SurveyObstacle
from dogpop_core.models.estimate import wilson
from dogpop_core.presentation.population import survey_source
from dogpop_core.simulate import fieldwork
from tests.programmes import programme_of

REFERENCE = {
    "day": range(1, 15),
    "seen": [10, 27, 17, 7, 1, 5, 6, 15, 9, 18, 16, 5, 7, 19],
    "marked_seen": [0, 0, 0, 0, 0, 0, 2, 1, 5, 5, 4, 2, 2, 3],
}
RELEASED = [10, 27, 17, 7, 1, 5, 6, 15, 9, 18, 14, 5, 6, 19]
REMOVED = [0] * 10 + [2, 0, 1, 0]


def surveyed(settings=None, **columns):
    return mark_resight(programme_of(settings, mark_resight=columns))


def simulated(*surveys, **how):
    rng = np.random.default_rng(7)
    return pd.concat(
        fieldwork.mark_resight(rng, dogs, day, area=area, **how) for area, day, dogs in surveys
    )


@pytest.mark.parametrize(
    "marking",
    [
        {"released": RELEASED},
        {"released": RELEASED, "removed": REMOVED},
        {"removed": REMOVED},
        {"newly_marked": np.subtract(RELEASED, REFERENCE["marked_seen"])},
    ],
)
def test_every_way_of_noting_marks_gives_the_same_dogs_in_any_order_of_rows(marking):
    rows = pd.DataFrame(REFERENCE | marking).sample(frac=1, random_state=1)
    (survey,) = mark_resight(programme_of(mark_resight=rows)).as_json()
    assert survey["dogs"].value == pytest.approx(422.97, abs=0.005)


def test_a_counting_team_behind_the_markers_is_recognised_unless_the_user_says_otherwise():
    tallies = {"seen": [0, 50, 50], "marked_seen": [0, 30, 40], "newly_marked": [30, 30, 20]}
    found = surveyed(**tallies)
    assert found.surveys[0].dogs.value == pytest.approx(100)
    assert found.surveys[0].two_teams
    assert surveyed({"marking": "one team"}, **tallies).surveys[0].days.marks.tolist() == [
        0,
        30,
        60,
    ]


@pytest.mark.parametrize(
    ("seen", "marked_seen", "why"),
    [
        ([40], [0], SurveyObstacle.NO_LATER_COUNT),
        ([40, 30, 35], [0, 0, 0], SurveyObstacle.NO_MARK_SEEN),
        ([10, 30], [0, 25], SurveyObstacle.MORE_SEEN_THAN_MARKED),
    ],
)
def test_a_survey_that_gives_no_estimate_says_why(seen, marked_seen, why):
    programme = programme_of(mark_resight={"seen": seen, "marked_seen": marked_seen})
    assert mark_resight(programme).as_json()[0]["dogs"] is None
    assert mark_resight(programme).surveys[0].obstacle is why
    assert survey_sizes(programme) == ()


def test_the_notched_share_counts_each_dog_once_and_the_age_mix_one_day():
    (survey,) = surveyed(
        seen=[40, 40, 40],
        marked_seen=[0, 32, 38],
        notched=[20, 20, 20],
        pups=[8, 8, 8],
        adults=[32, 32, 32],
    ).surveys
    assert survey.notched == wilson(25, 50)
    assert survey.ages["pups"] == wilson(8, 40)
    assert survey.adult_share == pytest.approx(0.8)


def test_histories_give_the_dogs_and_their_make_up():
    dogs = {
        "history": ["110", "101", "011", "001", "111", "010"],
        "sex": ["male"] * 4 + ["female", None],
        "notched": [True] * 2 + [False] * 4,
    }
    (survey,) = mark_resight(programme_of(sighting_histories=dogs)).surveys
    assert survey.dogs.value == pytest.approx((4 * 9 + 4 * 25) / (2 * 3 + 3 * 5))
    assert (survey.males, survey.notched) == (wilson(4, 5), wilson(2, 6))


def test_undated_surveys_of_one_area_are_kept_apart():
    found = surveyed(day=[1, 2, 1, 2], seen=[50, 50, 30, 30], marked_seen=[0, 25, 0, 15])
    assert [round(each.dogs.value) for each in found.surveys] == [99, 59]
    assert found.changes is None


def test_surveys_a_fortnight_apart_are_told_apart_by_their_days_numbers():
    rows = simulated(("A", date(2024, 3, 1), 200), ("A", date(2024, 3, 15), 200))
    surveys = mark_resight(programme_of(mark_resight=rows)).surveys
    assert [each.dogs.value for each in surveys] == pytest.approx([200, 200], rel=0.1)


def test_a_survey_whose_first_day_is_missing_is_noticed():
    tallies = {"seen": [50, 50, 50], "marked_seen": [0, 20, 31]}
    assert surveyed(day=[2, 3, 4], **tallies).surveys[0].skips_days
    assert not surveyed(day=[1, 2, 3], **tallies).surveys[0].skips_days


def test_a_real_fall_is_found_and_a_change_of_season_is_pointed_out():
    same, other = (
        mark_resight(
            programme_of(mark_resight=simulated(("A", date(2021, 3, 1), 300), ("A", later, 180)))
        ).changes
        for later in (date(2023, 3, 20), date(2023, 9, 1))
    )
    assert same.overall.dogs.holds(-0.4)
    assert same.overall.fall.low > 0
    assert not same.overall.seasons_differ
    assert other.overall.seasons_differ


def marks_worn_off_in_b():
    first, second = date(2021, 3, 1), date(2023, 3, 1)
    sound = simulated(("A", first, 200), ("A", second, 200), ("B", second, 100))
    worn_off = pd.DataFrame(
        {"area": "B", "date": pd.date_range(first, periods=4), "seen": 60}
        | {"marked_seen": [0, 30, 20, 10]}
    )
    return programme_of(mark_resight=pd.concat([sound, worn_off]))


def test_an_area_that_fails_its_check_is_left_out_of_the_change():
    found = mark_resight(marks_worn_off_in_b())
    assert [(each.area, each.date.year) for each in found.surveys if each.doubtful] == [("B", 2021)]
    assert found.changes.overall.area == "A"
    assert found.changes.overall.dogs.holds(0)


def test_surveys_are_scaled_to_the_citys_adults_only_when_their_share_is_known():
    rows = simulated(*((area, date(2024, 3, 1), 200) for area in "ABCD"), juvenile_share=0.2)
    (alone,) = survey_sizes(programme_of(mark_resight=rows))
    (city,) = survey_sizes(programme_of({"surveyed_share": "4%"}, mark_resight=rows))
    assert (alone.scaled, city.scaled, city.roaming) == (False, True, True)
    assert "those areas alone" in str(survey_source(alone))
    assert alone.adults.value == pytest.approx(640, rel=0.08)
    assert city.adults.value == pytest.approx(25 * alone.adults.value)
    assert city.adults.high > 1.2 * 25 * alone.adults.high
    assert city.notched_share.holds(0.5)


def test_a_round_that_missed_an_area_is_scaled_from_the_areas_that_it_reached():
    early, late = date(2022, 3, 1), date(2024, 3, 1)
    rows = simulated(("A", early, 200), ("B", early, 200), ("A", late, 200))
    sizes = survey_sizes(programme_of({"surveyed_share": 0.1}, mark_resight=rows))
    assert [size.date for size in sizes] == [early, late]
    assert [size.adults.value for size in sizes] == pytest.approx([3600, 3600], rel=0.1)
