import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.breeding import BreedingObstacle, breeding
from dogpop_core.analysis.rates import rates
from dogpop_core.models.breeding import MID_MONTH, Examinations, PregnancyModel, concentration
from tests.programmes import from_files, programme_of, simulation


def totals(yearly_rates, examined=200, sd=58, rng=None, months=None):
    """Monthly totals at the expected shares, or drawn from them."""
    model = PregnancyModel(Examinations(MID_MONTH, np.ones(12), np.zeros(12)), 56, 42)
    shares = np.concatenate(
        [model.share_pregnant([f, 327, concentration(sd)]) for f in yearly_rates]
    )
    pregnant = rng.binomial(examined, shares) if rng else np.round(examined * shares)
    month = pd.date_range("2010-01-01", periods=len(shares), freq="MS")
    rows = {"month": month, "spayed": examined, "examined": examined, "pregnant": pregnant}
    return programme_of(monthly_totals=pd.DataFrame(rows)[:months])


@pytest.mark.parametrize(("rate", "day", "sd"), [(0.475, 327, 58), (0.8, 10, 35)])
def test_a_simulated_citys_rate_and_season_are_recovered(rate, day, sd):
    city = simulation(seed=3, years=8, pregnancy_rate=rate, whelping_day=day, whelping_sd_days=sd)
    found = breeding(programme_of(surgeries=city.books["surgeries"]))
    assert found.rate.holds(rate)
    assert found.rate.value == pytest.approx(rate, rel=0.12)
    assert found.season.whelping_day.value == pytest.approx(day, abs=7)
    assert found.season.sd_days.value == pytest.approx(sd, abs=6)


def test_the_headline_takes_in_four_to_eight_weeks_of_lactation():
    found = breeding(totals([0.475] * 4, examined=521))
    assert list(found.by_lactation_days) == [28, 42, 56]
    assert found.profile_rate.limits == pytest.approx((0.457, 0.493), abs=0.002)
    assert found.rate.limits == pytest.approx((0.448, 0.506), abs=0.002)
    assert not found.fits_poorly


def test_when_years_differ_the_headline_holds_the_truth_and_the_plain_limits_often_miss():
    rng = np.random.default_rng(1)
    fits = [breeding(totals(rng.normal(0.475, 0.07, 12), rng=rng)) for _ in range(40)]
    assert np.mean([fit.rate.holds(0.475) for fit in fits]) >= 0.9
    assert np.mean([fit.profile_rate.holds(0.475) for fit in fits]) <= 0.8


def test_under_three_years_the_range_assumes_that_years_differ():
    found = breeding(totals([0.5], examined=5000))
    assert found.rate.limits == pytest.approx((0.35, 0.65), abs=0.01)
    assert not found.enough_years


def test_with_no_season_the_rate_is_given_and_the_season_is_not():
    programme = totals([0.6] * 2, sd=np.inf)
    found = breeding(programme)
    assert found.rate.value == pytest.approx(0.6, abs=0.01)
    assert found.as_json()["whelping_day"] is None
    assert found.season is None
    assert rates(programme).whelping_by_month == pytest.approx(1 / 12, abs=0.01)


def test_two_litters_a_year_are_allowed():
    found = breeding(totals([1.4], sd=100))
    assert found.rate.value == pytest.approx(1.4, abs=0.02)


@pytest.mark.parametrize("months", [1, 3, 8])
def test_with_under_nine_months_the_rate_is_borrowed_with_a_wide_range(months):
    programme = totals([0.9], months=months)
    borrowed = rates(programme).pregnancy_rate
    assert breeding(programme).obstacle is BreedingObstacle.FEW_MONTHS
    assert (borrowed.origin, borrowed.estimate.value) == (Origin.PUBLISHED, 0.475)
    assert borrowed.estimate.holds(0.93)


def test_only_adult_females_with_a_finding_count_and_unoperated_ones_do():
    rows = pd.DataFrame(
        [
            ("female", "adult", True, "not operated"),
            ("female", "adult", False, None),
            ("female", "adult", None, None),
            ("female", "adult", False, "already sterilised"),
            ("female", "juvenile", True, None),
            ("male", "adult", False, None),
        ],
        columns=["sex", "age_class", "pregnant", "outcome"],
    )
    found = breeding(programme_of(surgeries=rows.assign(date="2024-03-05")))
    assert (found.examined, found.pregnant) == (2, 1)


def test_a_register_that_notes_only_the_pregnant_is_not_believed():
    rows = {"date": pd.date_range("2024-01-01", periods=300), "sex": "female", "pregnant": True}
    programme = programme_of(surgeries=rows)
    assert breeding(programme).obstacle is BreedingObstacle.ALL_PREGNANT
    assert rates(programme).pregnancy_rate.origin is Origin.PUBLISHED
    reported = breeding(programme).as_json()
    assert (reported["pregnancy_rate"], reported["at_bound"]) == (None, True)


def test_with_no_pregnancies_the_rate_is_nil_and_not_the_edge_of_the_search():
    rate = breeding(totals([0.0])).as_json()["pregnancy_rate"]
    # 2,400 females with 56 visible days each are 368 years, and the limit is 1.92 litters in them.
    assert (rate.value, rate.low) == (0, None)
    assert 1.92 / 368 <= rate.high < 0.02


def test_litter_size_comes_from_foetus_counts_unless_the_user_sets_it():
    rows = {"date": "2024-03-05", "sex": "female", "foetuses": [3, 5, 0, None]}
    counted = rates(programme_of(surgeries=rows)).litter_size
    assert (counted.origin, counted.estimate.value) == (Origin.RECORDS, 4)
    assert counted.estimate.holds(5.6)
    assert rates(programme_of({"litter_size": 6}, surgeries=rows)).litter_size.origin is Origin.USER


def test_jamshedpur(shared):
    found = breeding(from_files(shared / "field/jamshedpur/clinical.csv"))
    plain = found.profile_rate
    assert (found.pregnant, found.examined) == (1096, 6420)
    assert (plain.value, *plain.limits) == pytest.approx((0.930, 0.887, 0.975), abs=6e-4)
    assert found.season.whelping_day.value == pytest.approx(328, abs=0.5)
    assert found.season.sd_days.value == pytest.approx(84.5, abs=0.05)
    yearly = [year.rate.value for year in found.years]
    assert (min(yearly), max(yearly)) == pytest.approx((0.7, 1.1), abs=0.05)
    assert found.rate.low < 0.8 < 1.05 < found.rate.high
    assert found.fits_poorly


def test_the_outside_simulated_city(shared):
    found = breeding(from_files(shared / "simulated-city/surgeries.csv"))
    assert (found.pregnant, found.examined) == (1497, 17_868)
    assert found.rate.value == pytest.approx(0.484, abs=5e-4)
    assert found.season.whelping_day.value == pytest.approx(326.7, abs=0.05)
    assert found.season.sd_days.value == pytest.approx(60, abs=0.5)
