from dataclasses import replace

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dogpop_core.analysis.planning.plan import Plan, carry_on
from dogpop_core.errors import DogPopError
from tests.programmes import programme_of

PLANS = st.builds(
    Plan,
    spays=st.integers(0, 5000),
    castrations=st.integers(0, 5000).map(lambda halves: halves / 2),
    vaccinations=st.integers(0, 5000),
    years=st.integers(0, 30),
    by_year=st.lists(st.integers(0, 30).map(lambda tenths: tenths / 10), max_size=6).map(tuple),
    months=st.sets(st.integers(1, 12)).map(lambda months: tuple(sorted(months))),
    assumptions=st.sampled_from(
        [(), (("arrivals", 0.0), ("immunity_years", 3.0)), (("immunity_years", float("inf")),)]
    ),
    revaccinations=st.integers(0, 5000),
    campaign=st.integers(0, 12),
    doses_by_year=st.sampled_from([(), (0.0, 1.0)]),
    removals=st.integers(0, 5000),
)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(PLANS)
def test_a_link_reproduces_its_plan_whatever_the_present_effort(plan):
    assert Plan(77, 88, 99).with_texts(plan.as_texts()) == plan


@pytest.mark.parametrize(
    "texts",
    [{"spays": "-1"}, {"spays": "nan"}, {"years": "900"}, {"months": "13"}, {"by_year": "1__2"}],
)
def test_a_damaged_link_is_refused_by_name(texts):
    with pytest.raises(DogPopError, match=next(iter(texts))):
        Plan().with_texts(texts)


def test_effort_follows_the_calendar_and_the_last_years_share_carries_on():
    plan = Plan(spays=10, by_year=(2, 0.5), months=(1, 12))
    spays = pd.Series(
        plan.effort(months := pd.period_range("2024-11", "2026-12", freq="M")).spays, months
    )
    assert {str(month): dogs for month, dogs in spays[spays > 0].items()} == {
        "2024-12": 20, "2025-01": 5, "2025-12": 5, "2026-01": 5, "2026-12": 5
    }  # fmt: skip


def test_a_link_of_the_first_release_keeps_its_effort():
    link = {"spays": "470", "castrations": "80", "vaccinations": "30", "years": "2"}
    link |= {"by_year": "2_0.5", "months": "1_2_3", "immunity_years": "5"}
    plan = Plan().with_texts(link)
    work = plan.work(pd.period_range("2025-01", "2026-12", freq="M"))
    assert plan.as_texts() == link
    assert [dogs[[0, 3, 12]].tolist() for dogs in work.values()] == [
        [940, 0, 235], [160, 0, 40], [60, 0, 15], [0, 0, 0]
    ]  # fmt: skip


def test_a_campaign_gives_the_years_doses_in_one_month():
    months = pd.period_range("2025-01", "2025-12", freq="M")
    steady = Plan(vaccinations=10, revaccinations=240)
    assert steady.work(months)["vaccinations"] == pytest.approx(30)
    assert replace(steady, campaign=2).work(months)["vaccinations"].tolist() == [0, 360, *[0] * 10]


def test_carrying_on_repeats_the_last_years_surgeries_and_campaigns():
    months = pd.date_range("2023-01-01", periods=24, freq="MS")
    programme = programme_of(
        monthly_totals={"month": months, "spayed": [10] * 12 + [40] * 12, "castrated": 5},
        vaccinations={"date": ["2023-05-01", "2024-05-01"], "dogs": [9000, 1200]},
    )
    assert carry_on(programme) == Plan(40, 5, 100)


def test_a_plan_that_the_first_release_saved_or_linked_keeps_its_effort():
    texts = {"spays": "200", "castrations": "50", "vaccinations": "120", "years": "4"}
    texts |= {"months": "1_12", "by_year": "1_1.5", "immunity_years": "4"}
    plan = Plan().with_texts(texts)
    effort = plan.effort(pd.period_range("2026-11", "2027-01", freq="M"))
    work = effort.spays, effort.castrations, effort.vaccinations
    assert [list(each) for each in work] == [[0, 200, 300], [0, 50, 75], [0, 120, 180]]
    assert (plan.as_texts(), plan.assumptions) == (texts, (("immunity_years", 4),))
