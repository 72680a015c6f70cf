"""The report's first page, which must stand alone for a reader who goes no further."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.costs import PRICES, cost_of, price_origin
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.charts.plan import trajectory
from dogpop_core.charts.surgeries import surgeries_by_month
from dogpop_core.presentation import plan, topics
from dogpop_core.presentation.findings import Finding, Tone, Weight, caution, note, weightiest
from dogpop_core.presentation.on_file import on_file_findings
from dogpop_core.presentation.overview import LEADS, NEXT, Overview, overview
from dogpop_core.presentation.population import doubts
from dogpop_core.presentation.rates import rate_notes
from dogpop_core.report import evidence
from dogpop_core.report.document import Block, Cards, Charts, Questions, Subheading, charts
from dogpop_core.text import _, english, money, ngettext, sentences

_CHART_MM = 58
_NO_PROMISE = caution(
    Weight.ROUGH,
    _(
        "A forecast is not a promise. It does not allow for a sudden change in the city's food, "
        "waste or treatment of dogs."
    ),
    _("Plan for the whole range in brackets."),
)
_NO_SIZE = caution(
    Weight.MISSING,
    _(
        "The number of dogs is not known yet. So this report cannot say what share of them the "
        "work has reached. It gives no forecast."
    ),
    _("Count the dogs in the street, or enter their number in Settings."),
)


def opening(
    programme: Programme, put_forward: Plan, ahead: Mapping[str, PlanOutcome]
) -> Iterator[Block]:
    if (found := overview(programme)) is None:
        yield Finding(_("This programme has no records yet, so there is nothing to report."))
        yield note(
            _(
                "One month of the surgery register gives the work done and its cost. Street "
                "counts or a survey add the number of dogs and a forecast."
            )
        )
        return
    yield from (Subheading(_("Where things stand")), found.standing, Cards(found.cards))
    if not (done := register(programme)):
        yield from _first_answers(programme, found.standing)
    name, first = next(iter(ahead.items()), ("", None))
    yield from (
        _with_forecast(found, name, first)
        if first
        else _without_forecast(programme, found, put_forward)
    )
    own = cautions(programme, ahead)
    # A caution from inside is far from its figure here, so it names its topic.
    others = [
        replace(each, message=_("{topic}: {caution}", topic=topic.title, caution=each.message))
        for topic, said in topics.findings(programme).items()
        for each in said
        if each not in own
    ]
    shown, inside = weightiest([*own, *others])
    yield from shown
    if more := len(inside):
        yield note(
            ngettext(
                "There is {count} more caution inside.",
                "There are {count} more cautions inside.",
                more,
            )
        )
    yield from (each for each in plan.findings(first) if each.tone is Tone.NOTE) if first else ()
    yield from rate_notes(programme) if first or done else ()


def cautions(programme: Programme, ahead: Mapping[str, PlanOutcome]) -> list[Finding]:
    """Those on the first page's own figures."""
    if first := next(iter(ahead.values()), None):
        found = [*doubts(programme), *plan.findings(first), *on_file_findings(programme)]
    else:
        found = [_NO_SIZE, *plan.price_findings(programme), *on_file_findings(programme)]
    return [each for each in found if each.tone is Tone.CAUTION] or [_NO_PROMISE]


def _first_answers(programme: Programme, standing: Finding) -> Iterator[Finding]:
    """With no register, they are what there is to tell."""
    for said in topics.findings(programme).values():
        answers = [each for each in said if each.tone is Tone.ANSWER]
        yield from (f for f in answers[:1] if english(f.message) not in english(standing.message))


def _with_forecast(found: Overview, name: str, first: PlanOutcome) -> Iterator[Block]:
    yield Questions([pair for pair in found.answers.items() if pair[0] != LEADS])
    if first.planned.works:
        yield Subheading(_("What the plan buys, and what it costs"))
        said = english(found.answers[NEXT])
        answers = (each for each in plan.findings(first) if each.tone is Tone.ANSWER)
        yield from (each for each in answers if english(each.message) not in said)
        yield Cards(plan.cards(first))
    else:
        yield from (Subheading(_("If nothing is done")), plan.headline(first))
    yield from charts(trajectory(first, Measure.ADULTS, name), height_mm=_CHART_MM)


def _without_forecast(programme: Programme, found: Overview, put_forward: Plan) -> Iterator[Block]:
    yield Questions(found.answers.items())
    if done := register(programme):
        drawn = [surgeries_by_month(done)]
    else:
        blocks = chain(*evidence.sections(programme).values())
        drawn = [row.charts[0] for row in blocks if isinstance(row, Charts)]
    yield from charts(*drawn[:1], height_mm=_CHART_MM + 14)
    year = put_forward.effort(pd.period_range("2001-01", periods=12, freq="M"))
    if cost := cost_of(
        pd.DataFrame({kind: getattr(year, kind) for kind in PRICES}), programme
    ).sum():
        said = _(
            "A year of {effort} costs about {cost}.",
            effort=plan.effort(put_forward),
            cost=money(cost, 3),
        )
        usual = price_origin(programme) is Origin.PUBLISHED
        prices = _("That is at usual prices.") if usual else _("That is at the programme's prices.")
        yield from (Subheading(_("What the plan costs")), Finding(sentences(said, prices)))
