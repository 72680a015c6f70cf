"""Bites, complaints and rabies in words. They claim no cause, and forecast nothing."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from dogpop_core.analysis.gaps import open_gaps
from dogpop_core.analysis.incidents import PER, Cases, Tally, incidents, surgeries_in
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.on_file import NO_AREA
from dogpop_core.presentation.periods import PERIOD, months_name
from dogpop_core.presentation.tables import table
from dogpop_core.presentation.topic import Topic
from dogpop_core.records.schema.tables import CASES
from dogpop_core.text import Quantity, Text, _, area, listed, ngettext, number, sentences

TITLE = _("Bites and rabies")
NAMES = {
    "bites": _("Dog bites"),
    "complaints": _("Complaints"),
    "dog_rabies": _("Dogs with rabies"),
    "human_rabies": _("People with rabies"),
}
RATE, SURGERIES = _("Per 100,000 people"), _("Surgeries")
NO_CAUSE = note(
    sentences(
        _("These counts also move with reporting, and with the supply of vaccine at bite clinics."),
        _("So a rise or a fall does not show what the programme did."),
    )
)


def period_of(months: pd.PeriodIndex, *, short: bool = False) -> Text:
    return months_name(months[0], months[-1], short=short)


def rate_of(cases: Cases, tally: Tally) -> float | None:
    return PER * tally.cases / cases.people if cases.people else None


def rounded(rate: float) -> Quantity:
    return number(rate, 0 if rate >= 10 or not rate else 1 if rate >= 1 else 2)


def findings(programme: Programme) -> Iterator[Finding]:
    if not (found := incidents(programme)):
        return
    alike: dict[tuple[object, ...], list[str]] = {}
    for name, cases in found.items():
        alike.setdefault((*cases.latest.months, cases.before is None), []).append(name)
    for names in alike.values():
        yield _answer({name: found[name] for name in names})
    for name, cases in found.items():
        yield from _doubts(name, cases)
    if lost := sum(gap.lost for gap in open_gaps(programme).of("incidents", *NAMES).each):
        said = ngettext(
            "{count} row of bites, complaints or rabies could not be read, so counts may be low.",
            "{count} rows of bites, complaints or rabies could not be read, so counts may be low.",
            lost,
        )
        yield caution(Weight.ROUGH, said, _("Mend the file, and upload it again."))
    yield NO_CAUSE
    if any(cases.overlaps for cases in found.values()):
        yield note(
            _("Where a total and finer records cover the same cases, the larger count is used.")
        )
    if not any(cases.people for cases in found.values()):
        yield note(_("For rates per 100,000 people, enter the town's people in Settings."))


def _answer(alike: dict[str, Cases]) -> Finding:
    first = next(iter(alike.values()))
    now = listed(CASES[name].of(cases.latest.cases) for name, cases in alike.items())
    said = _(
        "For {period}, the records show {cases}.", period=period_of(first.latest.months), cases=now
    )
    then = [CASES[name].of(each.before.cases) for name, each in alike.items() if each.before]
    return Finding(
        sentences(
            said, _("A year earlier they show {cases}.", cases=listed(then)) if then else None
        )
    )


def _doubts(name: str, cases: Cases) -> Iterator[Finding]:
    if missing := cases.latest.missing:
        said = ngettext(
            "{what}: {count} of those months is not on file, so the count is too low.",
            "{what}: {count} of those months are not on file, so the count is too low.",
            missing,
            what=NAMES[name],
        )
        yield caution(Weight.ROUGH, said, _("Upload the missing months, with 0 for none."))
    if cases.left_out:
        said = _(
            "{what}: the totals for {periods} partly overlap others, and are left out.",
            what=NAMES[name],
            periods=listed(map(period_of, cases.left_out), 3),
        )
        yield caution(Weight.ROUGH, said, _("Give all the years in one way, or give each month."))
    if cases.ends_midway:
        yield note(
            _(
                "{what}: the list stops on {day}, so its last month is not whole.",
                what=NAMES[name],
                day=cases.last_case,
            )
        )


def cards(programme: Programme) -> Iterator[Card]:
    for name, cases in incidents(programme).items():
        detail = period_of(cases.latest.months, short=True)
        if (rate := rate_of(cases, cases.latest)) is not None:
            detail = _("{period}: {rate} per 100,000 people", period=detail, rate=rounded(rate))
        yield Card(NAMES[name], number(cases.latest.cases), detail)


def period_rows(cases: Cases, name: str) -> list[dict[Text, object]]:
    done = surgeries_in(cases.programme, [each.months for each in cases.by_period])
    return [
        {
            PERIOD: period_of(each.months, short=True),
            NAMES[name]: each.cases,
            RATE: rate_of(cases, each),
            _("Months not on file"): each.missing or None,
            SURGERIES: surgeries,
        }
        for each, surgeries in zip(cases.by_period, done, strict=True)
    ]


def month_rows(programme: Programme) -> list[dict[Text, object]]:
    found = {NAMES[name]: cases.by_month for name, cases in incidents(programme).items()}
    months = sorted({month for own in found.values() for month in own.index})
    done = surgeries_in(programme, [pd.PeriodIndex([month]) for month in months])
    return [
        {_("Month"): month}
        | {name: own.get(month, math.nan) for name, own in found.items() if len(own)}
        | {SURGERIES: surgeries}
        for month, surgeries in zip(months, done, strict=True)
    ]


def area_rows(cases: Cases, name: str) -> list[dict[Text, object]]:
    """In the order of the areas' names: a few cases are no ground for a rank."""
    if cases.by_area is None:
        return []
    return [
        {
            _("Area"): area(place) if place else NO_AREA,
            NAMES[name]: count,
            RATE: rate,
            SURGERIES: done,
        }
        for place, count, rate, done in cases.by_area[1].itertuples()
    ]


def area_title(cases: Cases, name: str) -> Text:
    assert cases.by_area
    return _("{what} by area, {period}", what=NAMES[name], period=period_of(cases.by_area[0]))


def readable(rows: list[dict[Text, object]]) -> pd.DataFrame:
    """A column that no row knows is left out."""

    def cell(heading: Text, value: object) -> object:
        if not isinstance(value, float):
            return value
        return None if math.isnan(value) else rounded(value) if heading is RATE else number(value)

    return table({heading: cell(heading, value) for heading, value in row.items()} for row in rows)


def spread_note(cases: Cases) -> list[Finding]:
    done, starts = register(cases.programme), {each.months[0] for each in cases.by_period}
    said = _("A total of surgeries that straddles two periods is shared out by its months.")
    return [note(said)] if done and any(starts & set(run[1:]) for run in done.spread) else []


def _json(programme: Programme) -> dict[str, Any]:
    found = incidents(programme)
    totals = {name: found[name].total if name in found else None for name in NAMES}
    return {"incidents": totals if found else None}


def _method(programme: Programme) -> list[Text]:
    said = _("Bites, complaints and rabies are counts as reported. No estimate uses them.")
    return [said] if incidents(programme) else []


INCIDENTS = Topic(TITLE, findings, _json, cards, method=_method)
