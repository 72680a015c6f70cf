from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dogpop_core.models.breeding import whelping_by_month
from dogpop_core.models.city_state import ADULTS, ALL, FEMALE, INTACT, SMALL_PUPS, CityRates, settle
from dogpop_core.models.effort import WHEREVER_INTACT, Effort
from dogpop_core.models.projection import project

JAIPUR = {
    "pregnancy_rate": 0.475, "litter_size": 5.6, "survival": 0.7, "male_risk": 1,
    "spay_survival_gain": 0, "pup_ceiling": 0.6, "crowding_power": 1.2, "early_deaths": 0.25,
    "growth": 0.04, "arrivals": 0.04, "uncatchable": 0.1, "immunity_years": np.inf,
}  # fmt: skip


def rates_of(first_litter_months=10, last_litter_age=7, sd_days=58, **changes):
    """A value may be a list, with an entry for each draw."""
    values = JAIPUR | changes
    arrays = np.broadcast_arrays(*(np.atleast_1d(v).astype(float) for v in values.values()))
    return CityRates(
        **dict(zip(values, arrays, strict=True)),
        season=whelping_by_month(327, sd_days)[:, None],
        good_years=np.ones((1, 1)),
        preference=np.array([[0.0], [1], [1]]),
        first_litter_months=first_litter_months,
        last_litter_age=last_litter_age,
    )


def run(years, spays=0, castrations=0, vaccinations=0, ages=None, vaccinated=None, **changes):
    rates, months = rates_of(**changes), np.ones(12 * years)
    effort = Effort(
        spays * months,
        castrations * months,
        vaccinations * months,
        None if ages is None else np.tile(np.reshape(ages, (3, 1, 1)), (12 * years, 1, 1, 1)),
        None if vaccinated is None else vaccinated * months,
    )
    return project(rates, settle(rates, np.full(len(rates.survival), 10_000.0)), effort)


cities = st.fixed_dictionaries(
    {
        "pregnancy_rate": st.floats(0.45, 1.2),
        "survival": st.floats(0.55, 0.85),
        "male_risk": st.floats(0.7, 1.4),
        "growth": st.floats(-0.02, 0.06),
        "arrivals": st.floats(0, 0.1),
        "pup_ceiling": st.floats(0.35, 0.8),
        "crowding_power": st.floats(0.6, 2.4),
        "early_deaths": st.floats(0.15, 0.5),
        "first_litter_months": st.integers(6, 12),
        "last_litter_age": st.integers(4, 12),
        "sd_days": st.sampled_from([30, 58, 90, np.inf]),
    }
)
seeded = settings(derandomize=True, max_examples=20, deadline=None, database=None)


@seeded
@given(cities)
def test_with_no_surgery_the_yearly_mean_follows_capacity_within_one_percent(city):
    capacity = 10_000 * (1 + city["growth"]) ** (np.arange(1, 241) / 12)
    against_capacity = (run(20, **city).adults[0] / capacity).reshape(20, 12).mean(axis=1)
    assert against_capacity == pytest.approx(1, abs=0.01)


@seeded
@given(cities, st.floats(0, 400), st.floats(1, 300), st.floats(0, 0.5))
def test_more_spaying_never_gives_more_pups(city, spays, more, gain):
    fewer, extra = (run(15, n, spay_survival_gain=gain, **city) for n in (spays, spays + more))
    assert (extra.pups_born.cumsum() <= fewer.pups_born.cumsum() + 1e-6).all()


@pytest.mark.parametrize(("first_litter_months", "needed"), [(6, 0.25), (12, 0.33)])
def test_the_balance_needs_more_pups_to_live_the_later_they_breed(first_litter_months, needed):
    rates = rates_of(first_litter_months, arrivals=0)
    assert settle(rates, np.ones(1)).pup_survival == pytest.approx(needed, abs=0.01)


def test_pups_are_born_on_the_seasonal_curve():
    born = run(1, growth=0).pups_born[0]
    assert born.argmax() == 10
    assert born / born.sum() == pytest.approx(whelping_by_month(327, 58), abs=0.015)


def test_females_past_their_last_litter_have_no_pups():
    assert run(1, last_litter_age=3).pups_born.sum() < 0.8 * run(1).pups_born.sum()


def test_castration_changes_no_births_but_adds_cover():
    plain, castrated = run(5, spays=50), run(5, spays=50, castrations=100)
    assert castrated.pups_born == pytest.approx(plain.pups_born)
    assert castrated.vaccinated[0, -1] > 2 * plain.vaccinated[0, -1]


def test_pups_survive_better_on_empty_streets_but_never_beyond_the_ceiling():
    rates, none = rates_of(arrivals=0), np.zeros(11)
    full = settle(rates, np.array([10_000.0]))

    def first_year_survival(fullness):
        state = replace(full, dogs=full.dogs * fullness)
        end = project(rates, state, Effort(none, none, none)).end
        return (end.dogs[ALL, INTACT, 11].sum() / state.dogs[ALL, INTACT, 0].sum()) ** (12 / 11)

    assert first_year_survival(1) == pytest.approx(full.pup_survival[0], rel=1e-3)
    assert first_year_survival(1) < first_year_survival(0.5) < first_year_survival(1e-6)
    assert first_year_survival(1e-6) == pytest.approx(0.6, rel=1e-3)


def test_arrivals_keep_any_effort_from_emptying_the_city():
    closed, open_city = run(30, 5000, arrivals=[0, 0.04], growth=0).adults[:, -1]
    assert closed < 20
    assert open_city > 1000


def test_teams_achieve_an_easy_plan_and_fall_short_as_intact_dogs_grow_scarce():
    assert run(3, 50).spays == pytest.approx(50, rel=0.002)
    achieved = run(5, 600).spays[0]
    assert achieved[0] > 550
    assert achieved[-1] < 100


def test_teams_leave_small_pups_and_the_uncatchable():
    hard = run(8, 5000, 5000, uncatchable=0.3)
    assert hard.census[:, ALL, 1, SMALL_PUPS].sum() == 0
    assert 0.6 < hard.females_sterilised[0, -1] <= 0.7


def test_teams_leave_lactating_females():
    first_month = run(1, 1e6, 1e6).operated[0, -1, :, 0]
    season = whelping_by_month(327, 58)
    lactating = 0.475 * season[[11, 0]].mean() * 42 / 30.44
    assert first_month[0] / first_month[1] == pytest.approx(1 - lactating, abs=0.001)


def test_recorded_work_is_done_in_full_and_pups_operated_on_mostly_die():
    adults, pups = (run(3, 100, ages=ages, sd_days=np.inf) for ages in ([0, 0, 1], [1, 0, 0]))
    assert adults.spays == pytest.approx(100)
    assert pups.spays == pytest.approx(100)
    assert pups.females_sterilised[0, -1] < 0.55 * adults.females_sterilised[0, -1]


def test_recorded_work_stops_when_no_intact_dog_is_left():
    emptied = run(2, 2000, ages=[0, 0, 1])
    assert emptied.spays[0, -1] < 500
    assert emptied.census.min() > -1e-6


def test_notched_females_are_the_releases_thinned_by_survival():
    notched = run(4, 100, ages=[0, 0, 1]).census[-1, ALL, 1, ADULTS, FEMALE]
    assert notched == pytest.approx(100 * (0.7 ** (np.arange(1, 49) / 12)).sum())


def test_spayed_females_live_longer_only_if_that_is_set():
    plain, longer = run(6, 60, spay_survival_gain=[0, 0.4]).females_sterilised[:, -1]
    assert longer > 1.2 * plain


def test_cover_counts_pups_so_it_is_below_the_notched_share_of_adults():
    both = run(6, 100, 100)
    assert (both.vaccinated[0, 12:] < both.females_sterilised[0, 12:]).all()
    assert both.census[:, 1].sum() == pytest.approx(both.census[:, ALL, 1].sum())


def test_immunity_can_wane_and_a_surgery_can_go_without_it():
    lifelong, waning = run(6, 100, immunity_years=[np.inf, 2]).vaccinated[:, -1]
    assert 0.3 * lifelong < waning < 0.6 * lifelong
    assert run(6, 100, vaccinated=0.5).vaccinated[0, -1] == pytest.approx(lifelong / 2)


def test_vaccination_alone_gives_cover_and_changes_no_numbers():
    vaccinating = run(3, vaccinations=300)
    assert vaccinating.vaccinations == pytest.approx(300)
    assert vaccinating.dogs == pytest.approx(run(3).dogs)
    assert 0.15 < vaccinating.vaccinated[0, -1] < 300 * 36 / vaccinating.dogs[0, -1] / 2


def test_cover_never_passes_the_share_that_can_be_caught():
    assert 0.6 < run(4, 100, 100, 1e6, uncatchable=0.25).vaccinated.max() <= 0.75


def test_a_run_in_two_parts_is_the_same_run_and_leaves_its_start_alone():
    rates, effort = rates_of(), np.full(30, 80.0)
    start = settle(rates, np.array([10_000.0]))
    whole = project(rates, start, Effort(effort, effort, effort))
    first = project(rates, start, Effort(*[effort[:17]] * 3))
    second = project(rates, first.end, Effort(*[effort[17:]] * 3))
    assert second.census[-1] == pytest.approx(whole.census[-1])


def test_each_draw_runs_as_it_would_alone():
    together = run(3, 80, 30, 50, survival=[0.6, 0.8])
    assert together.vaccinated[1] == pytest.approx(run(3, 80, 30, 50, survival=0.8).vaccinated[0])


def test_removed_dogs_leave_from_their_own_age_and_sex_and_no_other_dog_does():
    rates = rates_of(survival=1 - 1e-12)
    start, one = settle(rates_of(), np.array([10_000.0])), np.ones(1)
    adults = np.reshape([0.0, 0, 1], (1, 3, 1, 1))
    effort = Effort(100 * one, 40 * one, 0 * one, adults)
    removed = np.array([[[1, 1], [1, 1], [0.3, 0]]])
    whole, thinned = (
        project(rates, start, each) for each in (effort, replace(effort, removed=removed))
    )
    gone = (whole.census - thinned.census)[-1, ..., 0]
    assert gone[ALL].sum() == pytest.approx(30)
    assert gone[:, :, ADULTS, FEMALE].ravel() == pytest.approx([0, 30, 0, 30])
    assert thinned.spays == pytest.approx(100)


def in_two_areas(moving, placed=(1, 0)):
    rates, months = replace(rates_of(), moving=moving), np.ones(60)
    where = replace(WHEREVER_INTACT, placed=np.reshape(placed, (1, 1, 1, 2, 1)))
    effort = Effort(40 * months, 20 * months, 50 * months, where=where)
    return project(rates, settle(rates, np.array([[4000.0], [6000]])), effort)


def test_areas_that_are_worked_alike_are_one_city():
    assert in_two_areas(0.1, (0.4, 0.6)).census == pytest.approx(run(5, 40, 20, 50).census)


def test_notched_dogs_reach_an_unworked_area_only_by_moving():
    still, mixing = (in_two_areas(m).by_area[-1, ALL, 1].sum(axis=(0, 1, 3)) for m in (0, 0.2))
    assert still[1] == 0 < mixing[1] < mixing[0]
    assert mixing.sum() == pytest.approx(still.sum(), rel=0.03)
