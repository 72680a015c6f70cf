"""The report's first page: a request that an official can approve without turning over.

It has at most 250 words, so its sentences are its own. All of them stand in full inside.
"""

from collections.abc import Iterator
from itertools import chain

from dogpop_core.analysis import overview as so_far
from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.costs import price_origin
from dogpop_core.analysis.planning.budget import Budget
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.planning.reach import within_reach
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import Register, register
from dogpop_core.charts.plan import trajectory
from dogpop_core.charts.surgeries import surgeries_by_month
from dogpop_core.presentation import budget as budgets
from dogpop_core.presentation import topics
from dogpop_core.presentation.cover import cover_heading
from dogpop_core.presentation.effort import described, effort
from dogpop_core.presentation.findings import Finding, Tone, note, weightiest
from dogpop_core.presentation.on_file import on_file_answers
from dogpop_core.presentation.plan import ADULTS, STERILISED, shortage
from dogpop_core.presentation.population import last_seen, size_findings
from dogpop_core.presentation.removal import in_shelters
from dogpop_core.presentation.tables import table
from dogpop_core.report import evidence
from dogpop_core.report.document import (
    Beside,
    Block,
    Charts,
    PrintedTable,
    Request,
    Signatures,
    Subheading,
    charts,
)
from dogpop_core.report.summary import cautions
from dogpop_core.settings.proposal import ADDRESSEE, SIGNATORY
from dogpop_core.text import (
    Text,
    _,
    about,
    english,
    listed,
    money,
    month,
    ngettext,
    number,
    sentences,
    share,
)

_CHART_MM, _MOST_YEARS, _MOST_WORDS_OF_WORK = 48, 7, 12


def proposal(programme: Programme, plan: Plan, found: PlanOutcome | None) -> Iterator[Block]:
    """`found` is the plan's outcome, if anything gives a size."""
    budget = found.planned.budget if found else Budget(programme, plan)
    if addressee := programme.settings[ADDRESSEE]:
        yield Finding(_("To: {addressee}", addressee=addressee))
    yield from (Subheading(_("Where things stand")), Finding(sentences(*_standing(programme))))
    if budget.set_aside:
        work = _("It pays for {effort}.", effort=_work(budget))
        details = sentences(work, budgets.likely(budget))
        yield Request(budgets.request(budget), details)
    else:
        work_is_free = len(budget.months) and not plan.idle
        yield Request(_("No money is asked for."), described(plan) if work_is_free else "")
    tables = [*_cost_by_year(budget), *(_against_stopping(found) if found else ())]
    yield from [Beside(tables)] if tables else ()
    if found:
        yield from charts(trajectory(found, Measure.ADULTS), height_mm=_CHART_MM)
    elif done := register(programme):
        yield from _births_prevented(programme, done, plan)
        yield from charts(surgeries_by_month(done), height_mm=_CHART_MM)
    else:
        drawn = [
            row for row in chain(*evidence.sections(programme).values()) if isinstance(row, Charts)
        ]
        yield from charts(*(row.charts[0] for row in drawn[:1]), height_mm=_CHART_MM)
    own = cautions(programme, found)
    shown, _others = weightiest(own)
    inside = {each for each in chain(own, *topics.findings(programme).values()) if each.weight}
    for each in shown:
        asks_too_much = found and budget.set_aside and each in shortage(found)
        instead = _instead(found) if found and asks_too_much else None
        yield Finding(each.brief or each.message, Tone.CAUTION, each.weight, instead)
    yield note(sentences(*_small_print(programme, budget, len(inside) - len(shown))))
    if signatory := programme.settings[SIGNATORY]:
        yield Signatures([signatory])


def _work(budget: Budget) -> Text:
    """The monthly effort, or the totals if that would take many words."""
    if len(english(monthly := effort(budget.plan)).split()) <= _MOST_WORDS_OF_WORK:
        return monthly
    spays, castrations, doses, removals = (round(dogs.sum()) for dogs in budget.planned.values())
    totals = {
        ngettext("{count} surgery", "{count} surgeries", spays + castrations): spays + castrations,
        ngettext("{count} extra vaccination", "{count} extra vaccinations", doses): doses,
        ngettext("{count} dog removed", "{count} dogs removed", removals): removals,
    }
    return listed(said for said, dogs in totals.items() if dogs)


def _standing(programme: Programme) -> Iterator[Text]:
    done, start = register(programme), baseline(programme)
    if done:
        yield ngettext(
            "Since {month}, {count} dog has been operated on.",
            "Since {month}, {count} dogs have been operated on.",
            done.entries["surgeries"].sum(),
            month=month(done.first),
        )
    elif not start:
        yield from (each.message for each in on_file_answers(programme))
    if start:
        yield size_findings(programme)[0].message
        if start.females_sterilised.high:
            spayed = share(start.females_sterilised.value)
            yield _("The model puts females sterilised at {share}.", share=spayed)
    yield from last_seen(programme)


def _cost_by_year(budget: Budget) -> Iterator[PrintedTable]:
    if budget.set_aside:
        rows = budgets.set_aside_table({budgets.SET_ASIDE: budget}, _MOST_YEARS)
        yield PrintedTable(_("What it costs"), rows, ends_in_total=True)


def _against_stopping(found: PlanOutcome) -> Iterator[PrintedTable]:
    if not found.planned.works:
        return
    stopped = PlanOutcome(found.stopped, found.stopped)
    figures = [
        (label, write(found.at_end(measure)), write(stopped.at_end(measure)).value)
        for label, measure, write in (
            (ADULTS, Measure.ADULTS, about),
            (STERILISED, Measure.FEMALES_STERILISED, share),
            (cover_heading(found.immunity_years), Measure.VACCINATED, share),
        )
    ]
    if kept := in_shelters(found):
        figures.append((_("Shelter places"), about(kept).value, number(0)))
    headings = _("In {year}", year=str(found.year)), _("This plan"), _("If work stops")
    rows = table(dict(zip(headings, row, strict=True)) for row in figures)
    yield PrintedTable(_("What it buys"), rows)


def _births_prevented(programme: Programme, done: Register, plan: Plan) -> Iterator[Block]:
    if adults := so_far.adults_among(programme, done, plan.spays * len(plan.months)):
        said = _(
            "Each year's spays prevent about {pups.value} births {pups.range} within a year.",
            pups=about(so_far.births_prevented(programme, adults)),
        )
        yield from (Subheading(_("What it buys")), Finding(said))


def _instead(found: PlanOutcome) -> Text:
    programme, plan = found.planned.programme, found.planned.plan
    workable = within_reach(programme, plan)
    asked = money(Budget(programme, workable).set_aside, 3)
    if workable.where is not plan.where:
        return _("A workable plan, with the teams moved, needs {money}.", money=asked)
    return _("A smaller, workable plan needs {money}.", money=asked)


def _small_print(programme: Programme, budget: Budget, more_cautions: int) -> Iterator[Text]:
    if baseline(programme) or (budget.plan.spays and register(programme)):
        yield _("Brackets hold the likely range.")
        if (start := baseline(programme)) and start.agreement is None:
            yield _("No street counts test this forecast.")
        vital = rates(programme)
        if Origin.PUBLISHED in (vital.survival.origin, vital.pregnancy_rate.origin):
            yield _("Some rates are borrowed from Jaipur.")
    if budget.set_aside and price_origin(programme) is Origin.PUBLISHED:
        yield _("Prices are usual Indian ones.")
    if more_cautions:
        yield ngettext(
            "{count} more caution is inside.", "{count} more cautions are inside.", more_cautions
        )
