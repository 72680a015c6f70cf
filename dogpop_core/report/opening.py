"""The report's first page, which must stand alone for a reader who goes no further."""

from collections.abc import Iterator, Mapping

import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.costs import PRICES, cost_of, price_findings, price_origin
from dogpop_core.analysis.findings import warning
from dogpop_core.analysis.overview import LEADS, Overview, overview
from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.scenarios import compare
from dogpop_core.analysis.population.backtest import doubts
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.charts.chart import Chart
from dogpop_core.charts.owned_dogs import cover_decay
from dogpop_core.charts.plan import trajectory
from dogpop_core.charts.population import on_the_routes
from dogpop_core.charts.surgeries import surgeries_by_month
from dogpop_core.presentation.findings import Finding, Tone, note
from dogpop_core.presentation.rates import rate_notes
from dogpop_core.report.document import Block, Cards, Questions, Subheading, charts

_CHART_MM = 58
_USUAL_CAUTION = warning(
    "A forecast is not a promise. Plan on the whole range in brackets, which allows for what is "
    "uncertain but not for a sudden change in the city's food, waste or treatment of dogs."
)


def opening(programme: Programme, plans: Mapping[str, Plan]) -> Iterator[Block]:
    found = overview(programme)
    if found is None:
        yield Finding("This programme has no records yet, so there is nothing to report.")
        yield note(
            "One month of the surgery register gives the work done and its cost. With street "
            "counts or a survey, the report also gives the number of dogs and a forecast."
        )
        return
    ahead, done = compare(programme, plans), register(programme)
    yield from (Subheading("Where things stand"), found.standing, Cards(found.figures))
    if done is None:
        yield from _fieldwork(programme)
    if ahead:
        yield from _with_forecast(found, *next(iter(ahead.items())))
    else:
        yield from _without_forecast(programme, found, next(iter(plans.values())))
    if ahead or done:
        yield from rate_notes(programme)


def _fieldwork(programme: Programme) -> Iterator[Finding]:
    """The first answer of each study. With no register, they are what there is to tell."""
    study = owned_dogs(programme)
    for part in (street(programme), mark_resight(programme), study.census, study.vaccination):
        yield from [f for f in part.findings if f.tone is Tone.ANSWER][:1] if part else ()


def _with_forecast(found: Overview, name: str, plan: PlanOutcome) -> Iterator[Block]:
    yield Questions({q: said for q, said in found.answers.items() if q != LEADS})
    if plan.against_stopping:
        yield Subheading("What the plan buys, and what it costs")
        yield from (plan.headline, *plan.against_stopping, plan.rabies)
        yield Cards(plan.figures)
    else:
        yield from (Subheading("If nothing is done"), plan.headline)
    yield from charts(trajectory(plan, Measure.ADULTS, name), height_mm=_CHART_MM)
    own = [finding for finding in plan.findings if finding.tone is Tone.CAUTION]
    yield from [*doubts(plan.planned.programme), *own] or [_USUAL_CAUTION]
    yield from (finding for finding in plan.findings if finding.tone is Tone.NOTE)


def _without_forecast(programme: Programme, found: Overview, plan: Plan) -> Iterator[Block]:
    yield Questions(found.answers)
    yield from charts(_what_there_is(programme), height_mm=_CHART_MM + 14)
    year, words = plan.effort(pd.period_range("2001-01", periods=12, freq="M")), programme.words
    cost = cost_of(pd.DataFrame({kind: getattr(year, kind) for kind in PRICES}), programme).sum()
    if cost:
        prices = "usual" if price_origin(programme) is Origin.PUBLISHED else "the programme's"
        yield Subheading("What the plan costs")
        yield Finding(
            f"A year of {plan.describe(words)} costs about {words.money(cost, 3)} at {prices} "
            "prices."
        )
        yield from price_findings(programme)
    yield warning(
        "The number of dogs is not known yet, so this report cannot say what share of them the "
        "work has reached, or forecast what more work would buy."
    )


def _what_there_is(programme: Programme) -> Chart | None:
    if done := register(programme):
        return surgeries_by_month(done)
    if (counted := street(programme)) and (chart := on_the_routes(counted)):
        return chart
    campaigns = owned_dogs(programme).vaccination
    return cover_decay(campaigns, campaigns.reached) if campaigns and campaigns.reached else None
