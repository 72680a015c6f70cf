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
    assumptions=st.sampled_from([(), (("arrivals", 0.0), ("immunity_years", 3.0))]),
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


def test_carrying_on_repeats_the_last_years_surgeries_and_campaigns():
    months = pd.date_range("2023-01-01", periods=24, freq="MS")
    programme = programme_of(
        monthly_totals={"month": months, "spayed": [10] * 12 + [40] * 12, "castrated": 5},
        vaccinations={"date": ["2023-05-01", "2024-05-01"], "dogs": [9000, 1200]},
    )
    assert carry_on(programme) == Plan(40, 5, 100)
