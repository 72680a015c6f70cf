from dataclasses import replace

import numpy as np
import pytest

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.cover import cover_curve
from dogpop_core.analysis.planning.forecast import Measure, forecast
from dogpop_core.analysis.planning.goals import Aim, Goal, Lever, best_for_budget, least_effort
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.reach import trimmed, within_reach
from tests.analysis.planning.town import with_settings

PLAN = Plan(30, 20, years=4)


def plan_of(answer):
    return answer.outcome.planned.plan


def chance(programme, plan, goal):
    return np.mean(goal.aim.reached(forecast(programme, plan)) >= goal.share)


def achieved(programme, plan):
    """The least share of any kind of work that is done, at the median."""
    budget = forecast(programme, plan).budget
    asked = {kind: dogs.sum() for kind, dogs in budget.planned.items() if dogs.any()}
    return min(np.median(budget.done[kind].sum(axis=1)) / dogs for kind, dogs in asked.items())


@pytest.mark.parametrize(
    ("goal", "lever"),
    [
        (Goal(Aim.FEWER_DOGS, 0.25, 0.8), Lever.SPAYS),
        (Goal(Aim.STERILISED, 0.7, 0.5), Lever.SURGERIES),
        (Goal(Aim.RABIES_COVER, 0.6, 0.8), Lever.VACCINATIONS),
    ],
)
def test_the_answer_meets_its_goal_and_a_little_less_does_not(programme, goal, lever):
    answer = least_effort(programme, PLAN, goal, lever)
    less = lever.pulled(replace(PLAN, where=plan_of(answer).where), answer.dogs - 1)
    less = trimmed(programme, less)
    assert answer.meets == goal
    assert achieved(programme, plan_of(answer)) >= 0.9
    assert (
        chance(programme, plan_of(answer), goal) >= goal.confidence > chance(programme, less, goal)
    )


def test_more_confidence_takes_more_effort(programme):
    even, sure = (
        least_effort(programme, PLAN, Goal(Aim.STERILISED, 0.4, confidence), Lever.SPAYS).dogs
        for confidence in (0.5, 0.95)
    )
    assert even < sure


def test_a_budget_is_kept_and_goes_to_what_serves_the_aim(programme):
    fewer, cover = (
        best_for_budget(programme, Plan(years=3), 900_000, aim)
        for aim in (Aim.FEWER_DOGS, Aim.RABIES_COVER)
    )
    assert (fewer.spays, fewer.castrations, fewer.vaccinations) == (50, 0, 0)
    assert cover.vaccinations > 5 * cover.spays
    assert (
        12 * (1500 * cover.spays + 1000 * cover.castrations + 200 * cover.vaccinations) <= 900_000
    )


def test_a_plan_with_no_month_worked_is_not_blamed_on_the_teams(programme):
    answer = least_effort(programme, Plan(months=()), Goal(Aim.STERILISED, 0.4), Lever.SPAYS)
    assert (answer.meets.share, len(plan_of(answer).months)) == (0.4, 12)


@pytest.mark.parametrize("aim", list(Aim))
def test_too_much_money_buys_a_push_then_upkeep_and_no_more_doses_than_hold_cover(programme, aim):
    plan = best_for_budget(programme, Plan(years=4), 10**8, aim)
    found = forecast(programme, plan)
    assert achieved(programme, plan) >= 0.9
    assert np.median(found.at_end(Measure.VACCINATED)) == pytest.approx(0.7, abs=0.02)
    assert found.budget.set_aside < 10**8 / 2
    assert aim is Aim.RABIES_COVER or plan.by_year[-1] < plan.by_year[0] / 2


def test_a_budget_holds_in_each_financial_year_as_prices_rise():
    programme = with_settings(price_rise="10%", fixed_costs=120_000)
    plan = best_for_budget(programme, Plan(years=4), 600_000, Aim.FEWER_DOGS)
    yearly = [12 * year.set_aside / len(year.months) for year in Budget(programme, plan).years]
    assert 0.85 * 600_000 < min(yearly) <= max(yearly) <= 600_000


@pytest.mark.parametrize(
    "plan",
    [Plan(5000, 3000), Plan(200, 10, 9000, by_year=(1, 3), months=(1, 2, 3)), Plan(removals=4000)],
)
def test_any_plan_can_be_cut_to_what_the_teams_can_do(programme, plan):
    assert achieved(programme, plan) < 0.9 <= achieved(programme, trimmed(programme, plan)) < 0.97


def test_a_plan_that_the_teams_can_do_is_left_alone(programme):
    assert within_reach(programme, PLAN) == PLAN


def test_teams_that_run_short_where_they_are_are_moved_before_they_are_cut():
    plan = within_reach(demo(), Plan(120, 80))
    assert (plan.spays, plan.where.value, plan.by_year) == (120, "most-needed", ())
    assert achieved(demo(), Plan(120, 80)) < 0.9 <= achieved(demo(), plan)


@pytest.mark.parametrize("cover", [0.4, 0.7])
def test_the_doses_that_are_said_to_hold_cover_do(programme, cover):
    doses = cover_curve(programme, PLAN).doses_a_year(cover)
    found = forecast(programme, replace(PLAN, vaccinations=doses / 12))
    assert np.median(found.at_end(Measure.VACCINATED)) == pytest.approx(cover, abs=0.01)
    assert cover_curve(programme, PLAN).doses_a_year(0.95) is None
