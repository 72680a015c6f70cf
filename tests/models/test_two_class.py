import numpy as np
import pytest
from scipy.integrate import solve_ivp

from dogpop_core.models.two_class import (
    ClassSizes,
    Stepping,
    TwoClassRates,
    advance,
    advance_yearly,
    beta_share,
    eigenvalues,
    fit,
    sensitivity,
    years_to_settle,
)

BIRTHS = 1.01412
JODHPUR = TwoClassRates.of(BIRTHS, 0.80437, 0.00099584)
START = ClassSizes.of(690, 283 / 690)
# Table 2 of Totton et al. (2010), areas 2 to 6.
IN_2005 = ClassSizes.of([189, 164, 111, 114, 112], [0.537, 0.121, 0, 0.868, 0.559])
IN_2007 = ClassSizes.of([113, 80, 68, 111, 81], [0.735, 0.618, 0.657, 0.865, 0.671])
POOLED = [ClassSizes(dogs.intact.sum(), dogs.sterilised.sum()) for dogs in (IN_2005, IN_2007)]


def test_jodhpurs_dogs_fall_along_the_reference_curve():
    totals = advance(START, JODHPUR, [1, 2, 5, 10, 20]).total
    assert totals == pytest.approx([602.4, 516.1, 362.8, 268.0, 220.6], abs=0.05)


@pytest.mark.parametrize("sterilisation", [0, 0.4, BIRTHS, BIRTHS + 1e-9, 3])
def test_the_exact_solution_solves_the_papers_equations(sterilisation):
    def slopes(_, dogs):
        deaths = 0.001 * dogs.sum() * dogs
        return np.array([BIRTHS - sterilisation, sterilisation]) * dogs[0] - deaths

    integrated = solve_ivp(slopes, (0, 7), [407, 283], rtol=1e-10, atol=1e-10).y[:, -1]
    exact = advance(START, TwoClassRates.of(BIRTHS, sterilisation, 0.001), 7)
    assert [exact.intact, exact.sterilised] == pytest.approx(integrated, rel=1e-5)


def test_jodhpur_settles_at_a_fall_of_69_per_cent_in_13_to_18_years():
    assert JODHPUR.equilibrium == pytest.approx(210.6, abs=0.05)
    assert JODHPUR.equilibrium / 690 - 1 == pytest.approx(-0.695, abs=0.0005)
    assert JODHPUR.equilibrium_share == pytest.approx(0.793, abs=0.0005)
    assert 13 <= years_to_settle(START, JODHPUR) <= 18


def test_sterilising_faster_than_births_leaves_no_dogs():
    rates = JODHPUR.sterilising(1.5)
    assert (rates.equilibrium, rates.equilibrium_share) == (0, 1)


def test_e1_is_the_growth_of_intact_dogs_and_not_an_eigenvalue():
    assert JODHPUR.intact_growth(START) == pytest.approx(-0.47738, abs=5e-6)
    roots = sorted(eigenvalues(START, JODHPUR), key=lambda root: root.imag)
    assert roots == pytest.approx([-0.926 - 0.458j, -0.926 + 0.458j], abs=0.0005)


def test_a_third_of_dogs_sterilised_holds_their_number():
    steady = JODHPUR.sterilising(JODHPUR.holding(START.total))
    assert steady.sterilisation == pytest.approx(0.327, abs=0.0005)
    assert steady.equilibrium_share == pytest.approx(0.32, abs=0.005)
    assert advance(START, steady, 60).total == pytest.approx(690)


def test_four_years_after_stopping_almost_none_are_sterilised():
    stopped = advance(START, JODHPUR.sterilising(0), 4)
    assert stopped.sterilised_share == pytest.approx(0.012, abs=0.0005)


def test_yearly_steps_give_the_papers_rates():
    pooled = fit(*POOLED, 2, BIRTHS, Stepping.YEARLY)
    assert pooled.sterilisation == pytest.approx(0.803, abs=0.001)
    assert pooled.crowding == pytest.approx(0.000993, abs=1e-6)
    areas = fit(IN_2005, IN_2007, 2, BIRTHS, Stepping.YEARLY)
    assert areas.sterilisation == pytest.approx([0.807, 0.633, 0.675, 0.867, 0.722], abs=0.002)
    assert (advance_yearly(IN_2005, areas, 1).intact > 0).all()


def test_the_continuous_fit_gives_a_much_deeper_fall():
    pooled = fit(*POOLED, 2, BIRTHS, Stepping.CONTINUOUS)
    assert pooled.sterilisation == pytest.approx(0.993, abs=0.001)
    assert pooled.crowding == pytest.approx(0.001075, abs=1e-6)
    assert pooled.equilibrium / 690 - 1 == pytest.approx(-0.97, abs=0.005)


def test_across_the_birth_rates_range_the_fall_runs_from_45_per_cent_to_extinction():
    refitted = fit(*POOLED, 2, [1.674, 0.354], Stepping.YEARLY)
    assert refitted.equilibrium / 690 - 1 == pytest.approx([-0.45, -1], abs=0.005)


@pytest.mark.parametrize("years", [0.6, 1, 2.5, 6])
@pytest.mark.parametrize(
    ("stepping", "forward"), [(Stepping.YEARLY, advance_yearly), (Stepping.CONTINUOUS, advance)]
)
def test_a_fit_recovers_the_rates_that_made_the_surveys(stepping, forward, years):
    truth = TwoClassRates.of(1.1, [0.1, 0.5, 1.2], [0.0012, 0.0004, 0.0007])
    found = fit(START, forward(START, truth, years), years, 1.1, stepping)
    assert found.sterilisation == pytest.approx(truth.sterilisation, rel=1e-5)
    assert found.crowding == pytest.approx(truth.crowding, rel=1e-5)


@pytest.mark.parametrize("stepping", Stepping)
def test_more_dogs_than_births_can_explain_have_no_fit(stepping):
    found = fit(START, ClassSizes.of([6000, 5000], [0.05, 0.98]), 2, BIRTHS, stepping)
    assert np.isnan(found.crowding).all()


def test_notches_that_vanish_put_the_sterilisation_rate_at_nil():
    assert fit(START, ClassSizes.of(400, 0.001), 2, BIRTHS, Stepping.CONTINUOUS).sterilisation == 0


def test_the_bayesian_ranges_are_the_papers():
    for events, expected in ((317, (0.778, 0.736, 0.816)), (287, (0.704, 0.659, 0.747))):
        share = beta_share(events, 407)
        assert (share.value, *share.limits) == pytest.approx(expected, abs=0.0006)


def test_from_year_five_births_matter_most_then_surgery_then_crowding():
    effects = sensitivity(START, JODHPUR, np.arange(5.0, 21))
    assert (effects["births"] > -effects["sterilisation"]).all()
    assert (effects["sterilisation"] < effects["crowding"]).all()
    assert (effects["crowding"] < 0).all()
