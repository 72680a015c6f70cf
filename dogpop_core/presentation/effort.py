"""The work of a plan, in words."""

import math
from collections.abc import Iterator
from dataclasses import replace

from dogpop_core.analysis.planning.plan import ALL_YEAR, CATCHES, Plan
from dogpop_core.models.futures import Where
from dogpop_core.text import Text, _, exact, listed, month_name, ngettext, number, sentences


def effort(plan: Plan) -> Text:
    """For inside a sentence: "180 spays and 60 castrations a month"."""
    if plan.idle:
        said: Text = _("no further work")
    else:
        # Either part may be at 0% in every year.
        work = plan if plan.catches else replace(plan, spays=0, castrations=0, removals=0)
        work = work if plan.gives_doses else replace(work, vaccinations=0, revaccinations=0)
        parts = [*_monthly(work), *_yearly(work)]
        said = (
            _("{first}, and {second}", first=parts[0], second=parts[-1]) if parts[1:] else parts[0]
        )
    if plan.varies:
        highest = max(*plan.by_year, *plan.doses_by_year, 0)
        varied = _("{effort}, varied by year", effort=said)
        said = _("up to {effort}", effort=said) if highest == 1 else varied
    return _("{effort} under changed assumptions", effort=said) if plan.assumptions else said


def _counted(*counts: tuple[Text, float]) -> Text | None:
    named = [said for said, dogs in counts if round(dogs)]
    return listed(named) if named else None


def _doses(count: float) -> tuple[Text, float]:
    return ngettext("{count} extra vaccination", "{count} extra vaccinations", count), count


def _monthly(plan: Plan) -> Iterator[Text]:
    work = _counted(
        (ngettext("{count} spay", "{count} spays", plan.spays), plan.spays),
        (ngettext("{count} castration", "{count} castrations", plan.castrations), plan.castrations),
        _doses(0 if plan.campaign else plan.vaccinations),
        (ngettext("{count} dog removed", "{count} dogs removed", plan.removals), plan.removals),
    )
    if not (work and plan.months):
        return
    off = [each for each in ALL_YEAR if each not in plan.months]
    months = listed(month_name(each, short=True) for each in min(plan.months, off, key=len))
    if not off:
        said = _("{work} a month", work=work)
    elif len(off) < len(plan.months):
        said = _("{work} a month except in {months}", work=work, months=months)
    else:
        said = _("{work} a month in {months}", work=work, months=months)
    if plan.where is Where.MOST_NEEDED:
        said = _("{effort} where most needed", effort=said)
    elif plan.where is Where.EVENLY:
        said = _("{effort} spread evenly over the city", effort=said)
    yield said


def _yearly(plan: Plan) -> Iterator[Text]:
    again = ngettext("{count} revaccination", "{count} revaccinations", plan.revaccinations)
    together = plan.vaccinations * len(plan.months) if plan.campaign else 0
    if not (work := _counted(_doses(together), (again, plan.revaccinations))):
        return
    if plan.campaign:
        yield _("{work} each {month}", work=work, month=month_name(plan.campaign))
    else:
        yield _("{work} a year", work=work)


def yearly_steps(plan: Plan) -> Text | None:
    dogs = sum(getattr(plan, kind) for kind in CATCHES)
    doses = plan.vaccinations * len(plan.months) + plan.revaccinations
    dose_steps = plan.doses_by_year or plan.by_year
    caught = _(
        "Year by year, the dogs caught in a month are {dogs}.",
        dogs=listed(number(dogs * step) for step in plan.by_year),
    )
    given = _(
        "Year by year, the doses without surgery are {doses}.",
        doses=listed(number(doses * step) for step in dose_steps),
    )
    said = sentences(
        caught if plan.catches and set(plan.by_year) - {1} else None,
        given if plan.gives_doses and set(dose_steps) - {1} else None,
        _("The last figure then carries on."),
    )
    return said if plan.varies else None


def described(plan: Plan) -> Text:
    """As whole sentences."""
    return sentences(_("A plan of {effort}.", effort=effort(plan)), yearly_steps(plan))


def in_years(years: float) -> Text:
    return ngettext("{count} year", "{count} years", exact(years))


def lasting(years: float) -> Text:
    return _("For life") if math.isinf(years) else in_years(years)
