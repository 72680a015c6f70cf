"""The answers to questions about a plan: a goal, a budget, the best months, the biggest unknown."""

from collections.abc import Iterator

from dogpop_core.analysis.planning.goals import Aim, Answer, Goal, Lever
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.sensitivity import Sensitivity, Timing
from dogpop_core.models.futures import Where
from dogpop_core.presentation.budget import budget_findings
from dogpop_core.presentation.cover import COVER, rabies
from dogpop_core.presentation.effort import effort
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.text import Text, _, listed, money, month_name, number, sentences, share

AIMS = {
    Aim.STERILISED: _("Females sterilised"),
    Aim.FEWER_DOGS: _("Fewer dogs"),
    Aim.RABIES_COVER: COVER,
}
LEVERS = {
    Lever.SPAYS: _("Spays alone"),
    Lever.SURGERIES: _("Spays and castrations"),
    Lever.VACCINATIONS: _("Extra vaccinations"),
}
_WORTH_RETURNING = 0.05
_MORE_COUNTS = _("Count the same routes twice a year, for more years.")
UNKNOWNS = {
    "adults": (_("The number of dogs now"), _("Count fixed routes twice a year, or do a survey.")),
    "survival": (_("Adult survival"), _("Note the tattoo of each notched dog caught again.")),
    "pregnancy_rate": (_("The pregnancy rate"), _("Note whether each adult female is pregnant.")),
    "litter_size": (_("Litter size"), _("Count the foetuses in each pregnant female.")),
    "pup_ceiling": (_("Pup survival with fewer dogs"), _MORE_COUNTS),
    "arrivals": (_("The number of dogs arriving"), _MORE_COUNTS),
    "growth": (_("The growth of the city"), _("Enter the city's census figures in Settings.")),
    "uncatchable": (
        _("The share that cannot be caught"),
        _("Count an area's routes just after the teams finish there."),
    ),
}
"""Each with the record that would pin it down."""


def _named(goal: Goal) -> Text:
    amount = share(abs(goal.share))
    if goal.aim is Aim.STERILISED:
        return _("{share} of adult females sterilised", share=amount)
    if goal.aim is Aim.RABIES_COVER:
        return _("rabies cover of {share}", share=amount)
    if goal.share < 0:
        return _("a rise of no more than {share} in adult dogs", share=amount)
    return _("a fall of {share} in adult dogs", share=amount)


def goal_findings(goal: Goal, lever: Lever, answer: Answer) -> Iterator[Finding]:
    planned = answer.outcome.planned
    yield Finding(
        _(
            "The goal is {goal} by {year}. You want to be {sure} sure of it.",
            goal=_named(goal),
            year=str(answer.outcome.year),
            sure=share(goal.confidence),
        )
    )
    if answer.meets.confidence != goal.confidence:
        said = _(
            "No work that the teams can do is that sure. You can be {sure} sure.",
            sure=share(answer.meets.confidence),
        )
        yield Finding(said)
    elif answer.meets != goal:
        why = _("Some dogs cannot be caught, and new ones are born or arrive. Try a later year.")
        if lever is Lever.VACCINATIONS and goal.aim is not Aim.RABIES_COVER:
            why = _("Vaccinations prevent rabies, but not pups. Try spays.")
        within = _("A goal within reach is {goal}.", goal=_named(answer.meets))
        yield Finding(sentences(_("That is out of reach."), why, within))
    if planned.plan.idle:
        yield Finding(_("It needs no further work."))
        return
    takes = _("It takes {effort}.", effort=effort(planned.plan))
    enough = None if answer.dogs else _("The rest of your plan is already enough.")
    yield from (Finding(sentences(enough, takes)), *_advice(answer.outcome))
    if goal.aim is Aim.RABIES_COVER:
        yield rabies(answer.outcome)


def spending_findings(yearly_budget: float, found: PlanOutcome) -> Iterator[Finding]:
    budget, planned = money(yearly_budget, 3), found.planned
    if planned.plan.idle:
        yield Finding(_("{budget} a year does not pay for one dog a month.", budget=budget))
        return
    work = effort(planned.plan)
    yield Finding(_("{budget} a year is best spent on {effort}.", budget=budget, effort=work))
    yield from _advice(found)
    offered = yearly_budget * len(planned.future) / 12
    if (spare := offered - planned.budget.set_aside) > _WORTH_RETURNING * offered:
        said = _(
            "The other {spare} is not needed. The teams could not find more dogs, and more doses "
            "would add little.",
            spare=money(spare, 3),
        )
        yield Finding(said)
    if planned.plan.gives_doses:
        yield note(rabies(found).message)


def _advice(found: PlanOutcome) -> Iterator[Finding]:
    plan = found.planned.plan
    yield from budget_findings(found.planned.budget)
    said = _(
        "This is work that the teams can do. It falls when there are fewer dogs left to catch."
    )
    moved = _("The teams must go to the areas with most unsterilised dogs.")
    if plan.spays and not plan.castrations:
        yield note(_("Castrations prevent few pups, so this plan has none."))
    if plan.catches:
        yield note(sentences(said, moved if plan.where is Where.MOST_NEEDED else None))


def timing_findings(found: Timing) -> Iterator[Finding]:
    best, worst = found.ranked[0], found.ranked[-1]
    most, least = (number(found.pups_prevented[month - 1].value, 1) for month in (best, worst))
    if found.matters:
        top = sorted(found.ranked[:3], key=lambda month: (month - best + 6) % 12)
        yield Finding(_("The best months to spay are {top}.", top=listed(map(month_name, top))))
        if not found.matters_much:
            yield Finding(_("The difference is small."))
        for month, births in ((month_name(best), most), (month_name(worst), least)):
            yield Finding(_("A spay in {month} prevents about {n} births.", month=month, n=births))
    else:
        yield Finding(_("The month hardly matters. A spay prevents about {n} births.", n=most))
    yield note(
        _(
            "These are births in the five years after the spay. They include her daughters' pups. "
            "A spay just before the season stops a litter. The female may already be pregnant."
        )
    )


def sensitivity_findings(found: Sensitivity) -> Iterator[Finding]:
    if not found.shares:
        yield Finding(_("Every unknown has been set by hand."))
        return
    name, largest = next(iter(found.shares.items()))
    biggest = _(
        "{unknown} is the biggest unknown in the forecast for {year}. If you knew it, about "
        "{share} of the uncertainty would go. Here is how to find out.",
        unknown=UNKNOWNS[name][0],
        year=str(found.year),
        share=share(largest),
    )
    yield Finding(sentences(biggest, UNKNOWNS[name][1]))
    yield note(_("The unknowns overlap, so their shares may not add up to 100%."))
