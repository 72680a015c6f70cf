import numpy as np
import pytest

from dogpop_core.analysis.planning.forecast import forecast
from dogpop_core.analysis.planning.goals import Aim, Goal, Lever, best_for_budget, least_effort
from dogpop_core.analysis.planning.plan import Plan

PLAN = Plan(100, 50, years=6)


def plan_of(answer):
    return answer.outcome.planned.plan


def chance(programme, plan, goal):
    return np.mean(goal.aim.reached(forecast(programme, plan)) >= goal.share)


def dogs_a_month(plan, lever):
    both = {Lever.SPAYS: plan.spays, Lever.SURGERIES: plan.spays + plan.castrations}
    return int(both.get(lever, plan.vaccinations))


@pytest.mark.parametrize(
    ("goal", "lever"),
    [
        (Goal(Aim.FEWER_DOGS, 0.25, 0.8), Lever.SPAYS),
        (Goal(Aim.STERILISED, 0.7, 0.5), Lever.SURGERIES),
        (Goal(Aim.RABIES_COVER, 0.75, 0.8), Lever.VACCINATIONS),
    ],
)
def test_the_answer_meets_its_goal_and_a_little_less_does_not(programme, goal, lever):
    answer = least_effort(programme, PLAN, goal, lever)
    less = lever.pulled(PLAN, dogs_a_month(plan_of(answer), lever) - 1)
    assert answer.meets == goal
    assert dogs_a_month(plan_of(answer), lever) > 0
    assert (
        chance(programme, plan_of(answer), goal) >= goal.confidence > chance(programme, less, goal)
    )


def test_more_confidence_takes_more_effort(programme):
    even, sure = (
        least_effort(programme, PLAN, Goal(Aim.STERILISED, 0.6, confidence), Lever.SPAYS).dogs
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
    answer = least_effort(programme, Plan(months=()), Goal(Aim.STERILISED, 0.6), Lever.SPAYS)
    assert (answer.meets.share, len(plan_of(answer).months)) == (0.6, 12)
