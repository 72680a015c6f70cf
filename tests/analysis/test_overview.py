import pandas as pd
import pytest

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.overview import overview
from tests.programmes import programme_of


def monthly(months, settings=None, **more):
    totals = {
        "month": pd.date_range("2020-01-01", periods=months, freq="MS"),
        "spayed": 100,
        **more,
    }
    return programme_of(settings, monthly_totals=totals)


def test_the_demo_is_working_and_its_neglected_areas_are_named():
    answers = overview(demo()).answers
    assert answers["Is it working?"].startswith("Yes. Adult dogs are down")
    assert all(area in answers["Which areas lag?"] for area in ("Salt Flats", "Railway Yards"))


def test_three_months_of_surgeries_claim_no_size_but_still_say_something_useful():
    found = overview(monthly(3))
    assert [card.value for card in found.figures] == ["Not known yet", "300", "100"]
    assert found.answers["Is it working?"].startswith("Too early to say")
    # 1,200 a year that each last 1 / -ln(0.7) years are 3,364 dogs, which is 70% of 4,800.
    assert "about 4,800 dogs" in found.answers["Where does the present effort lead?"]
    assert found.answers["What next?"].startswith("Start street counts")


def test_a_typed_size_is_never_passed_off_as_evidence_that_it_works():
    found = overview(monthly(72, {"adults": 3000}))
    assert found.answers["Is it working?"].startswith("By the model alone")
    assert found.figures[0].origin == "user"


@pytest.mark.parametrize("tables", [{}, {"surgeries": {"date": [], "sex": []}}])
def test_an_empty_programme_has_no_overview(tables):
    assert overview(programme_of(**tables)) is None
