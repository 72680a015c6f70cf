from dogpop_core.analysis.planning.goals import Aim, Goal, Lever, best_for_budget, least_effort
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.sensitivity import UNKNOWNS, Sensitivity
from dogpop_core.presentation.goals import goal_findings, sensitivity_findings, spending_findings
from dogpop_core.text import money
from tests.analysis.planning.test_goals import PLAN, chance, plan_of
from tests.analysis.planning.town import town


def said(found):
    return " ".join(finding.text for finding in found)


def sought(plan, goal, lever):
    answer = least_effort(town(), plan, goal, lever)
    return answer, said(goal_findings(goal, lever, answer))


def test_a_goal_out_of_reach_is_called_so_and_one_within_reach_is_offered():
    answer, text = sought(Plan(years=1), Goal(Aim.FEWER_DOGS, 0.95), Lever.SPAYS)
    assert "a fall of 95% in adult dogs" in text.partition("That is out of reach.")[0]
    assert "A goal within reach is" in text
    assert answer.meets.share < 0.3
    assert chance(town(), plan_of(answer), answer.meets) >= 0.8


def test_a_goal_that_cannot_be_sure_is_kept_with_the_confidence_that_it_can_have():
    answer, text = sought(Plan(years=4), Goal(Aim.STERILISED, 0.65, 0.95), Lever.SPAYS)
    assert (answer.meets.share, answer.meets.confidence < 0.95) == (0.65, True)
    assert f"You can be {answer.meets.confidence:.0%} sure." in text
    assert chance(town(), plan_of(answer), answer.meets) >= answer.meets.confidence


def test_money_that_no_work_can_use_is_called_not_needed():
    found = outcome(town(), best_for_budget(town(), PLAN, 10**8, Aim.FEWER_DOGS))
    spare = money(10**8 * 4.5 - found.planned.budget.set_aside, 3)
    assert f"The other {spare} is not needed." in said(spending_findings(10**8, found))


def test_vaccination_is_not_blamed_on_the_teams_when_it_leaves_as_many_dogs():
    answer, text = sought(PLAN, Goal(Aim.FEWER_DOGS, 0.9), Lever.VACCINATIONS)
    assert "Vaccinations prevent rabies, but not pups" in text
    assert plan_of(answer) == PLAN


def test_a_goal_that_is_met_anyway_needs_nothing():
    answer, text = sought(PLAN, Goal(Aim.RABIES_COVER, 0.05), Lever.VACCINATIONS)
    assert plan_of(answer) == PLAN
    assert "The rest of your plan is already enough" in text


def test_answers_of_no_work_read_as_such():
    _answer, text = sought(Plan(years=1), Goal(Aim.RABIES_COVER, 0.01), Lever.SPAYS)
    assert text.endswith("needs no further work.")
    poor = outcome(town(), best_for_budget(town(), PLAN, 1000, Aim.FEWER_DOGS))
    assert said(spending_findings(1000, poor)) == "₹1,000 a year does not pay for one dog a month."


def test_each_unknown_is_named_with_its_share():
    texts = {said(sensitivity_findings(Sensitivity(2030, {name: 0.44}))) for name in UNKNOWNS}
    assert len(texts) == len(UNKNOWNS)
    assert all("for 2030. If you knew it, about 44%" in text for text in texts)
