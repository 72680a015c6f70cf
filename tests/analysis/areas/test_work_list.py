from dataclasses import replace
from datetime import date, timedelta

import pytest

from dogpop_core.analysis.areas.own_records import own_records
from dogpop_core.analysis.areas.work_list import gain_from_counting, work_list
from dogpop_core.analysis.demo import demo
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.areas import AREAS
from tests.programmes import from_files, programme_of, said_on


def test_the_wards_that_the_demo_never_worked_head_its_list():
    work, worked = work_list(demo()), set(demo().records["surgeries"]["area"])
    assert [job.name in worked for job in work.jobs] == [False] * 4 + [True] * 14
    spays = [job.spays.value for job in work.jobs]
    assert spays == sorted(spays, reverse=True)
    assert work.jobs[0].team_weeks.high == pytest.approx(work.jobs[0].spays.high / 40)


def test_the_six_unworked_wards_of_another_simulator_head_the_list(shared):
    folder = shared / "simulated-wards"
    programme = from_files(*sorted(folder.glob("*.csv")), folder / "wards.geojson")
    work = work_list(programme)
    assert {job.name for job in work.jobs[:6]} == {f"Ward {n}" for n in (10, 14, 15, 18, 19, 20)}
    assert work.to_count[0] == "Ward 20"
    assert "4 areas have no count of notched dogs: Ward 20" in said_on(AREAS, programme)


def test_a_count_is_worth_most_where_it_is_old_and_the_range_is_wide():
    now, first = date(2025, 1, 1), work_list(demo()).jobs[0].area

    def gain(days, high):
        last = None if days is None else now - timedelta(days)
        area = replace(first, last_counted=last, spays_needed=Estimate(1, 0, high))
        return gain_from_counting(area, now)

    assert gain(None, 200) == gain(2000, 200) > gain(365, 200) > gain(365, 100) > gain(100, 100) > 0
    assert gain(30, 900) == gain(None, 5) == 0


def test_an_area_has_its_own_counts_and_work_under_every_spelling():
    days = ["2024-03-01", "2024-03-02", "2024-03-03"]
    programme = programme_of(
        surgeries={"date": days, "sex": "female", "area": ["Ward 7", "7", "Ward 8"]},
        street_counts={
            "date": days,
            "area": ["Ward 07", "W-7", "Ward 8"],
            "females_notched": [1, 4, 20],
            "females_unnotched": [9, 6, 0],
        },
    )
    own = own_records(programme, "Ward 7")
    assert {day: share.value for day, share in own.females.items()} == {date(2024, 3, 1): 0.25}
    assert own.work.by_month["surgeries"].sum() == 2
