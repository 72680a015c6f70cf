"""The return that a municipality pays against, in words."""

import math
from collections.abc import Iterator
from datetime import date
from typing import Any

import pandas as pd

from dogpop_core.analysis.costs import PRICES, default_prices, prices_on
from dogpop_core.analysis.gaps import together
from dogpop_core.analysis.overlaps import Span
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register, short_months
from dogpop_core.analysis.returns import Return, recorded_period, work_between
from dogpop_core.errors import DogPopError
from dogpop_core.presentation.budget import price_findings
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.on_file import NO_AREA, no_surgeries_in
from dogpop_core.presentation.periods import PERIOD, SEX_NAMES, overlap_findings, span_name
from dogpop_core.presentation.tables import table
from dogpop_core.presentation.withheld import withheld
from dogpop_core.text import (
    CURRENCY_CODE,
    Text,
    _,
    listed,
    month,
    ngettext,
    number,
    runs_of,
    sentences,
)
from dogpop_core.text.phrases import Dated
from dogpop_core.text.quantities import money_to_pay

MOST_YEARS = 100
RETURN, CLAIMED = _("Return of work done"), _("What is claimed")
BY_MONTH, BY_AREA, BY_BOTH = _("By month"), _("By area"), _("By month and area")
TOTAL, UNKNOWN = _("Total"), _("unknown")
HEADINGS = {
    "month": _("Month"),
    "period": PERIOD,
    "area": _("Area"),
    "spays": _("Females spayed"),
    "castrations": _("Males castrated"),
    "unsexed": SEX_NAMES["unsexed"],
    "surgeries": _("All surgeries"),
    "vaccinated": _("Vaccinated at surgery"),
    "vaccinations": _("Vaccinated only"),
    "deaths": _("Clinic deaths"),
    "work": _("Work"),
    "since": _("From"),
    "dogs": _("Dogs"),
    "price": _("Price ({currency})", currency=CURRENCY_CODE),
    "cost": _("Cost ({currency})", currency=CURRENCY_CODE),
}
_WORK = {
    "spays": _("Spays"),
    "castrations": _("Castrations"),
    "unsexed": _("Surgeries, sex not recorded"),
    "vaccinations": _("Vaccinations without surgery"),
}


def work_return(
    programme: Programme, first: date | None = None, last: date | None = None
) -> Return | None:
    """By default it takes in all the work on file. None if there is none."""
    if first and last and first > last:
        raise DogPopError(_("The period ends before it starts. Choose a later last day."))
    if (recorded := recorded_period(programme)) is None:
        return None
    first = first or min(recorded[0], last or date.max)
    last = last or max(recorded[1], first)
    if last.year - first.year > MOST_YEARS:
        raise DogPopError(_("A return covers at most {years} years.", years=MOST_YEARS))
    return work_between(programme, first, last)


def period(first: date, last: date) -> Text:
    """Such as "April 2024 to June 2024", with the days if it cuts a month."""
    whole = first.day == 1 and pd.Timestamp(last).is_month_end
    start, end = (month(day) if whole else Dated(day, "day") for day in (first, last))
    return start if start == end else _("{first} to {last}", first=start, last=end)


def findings(paid: Return) -> Iterator[Finding]:
    total, when = paid.total, period(paid.first, paid.last)
    if total.isna().all():
        yield Finding(
            _("The records do not say how much work was done in {period}.", period=when)
            if paid.cut_spans
            else _("No work is on file for {period}.", period=when)
        )
        yield from _cut_totals(paid)
        return
    surgeries, doses = total["surgeries"], total["vaccinations"]
    work = [ngettext("{count} surgery", "{count} surgeries", surgeries)] if surgeries > 0 else []
    if doses > 0:
        work.append(
            ngettext(
                "{count} vaccination without surgery", "{count} vaccinations without surgery", doses
            )
        )
    if work:
        done = _("For {period}, the records show {work}.", period=when, work=listed(work))
        yield Finding(sentences(done, _("The cost is {cost}.", cost=_cost(paid))))
    else:
        yield Finding(_("For {period}, the records show no work.", period=when))
    yield from no_surgeries_in(paid.missing_months)
    lost = {m: loss for m, loss in short_months(paid.programme).items() if m in paid.months}
    what = _(
        "The surgeries shown for {months} may not be all that were done.",
        months=runs_of(list(lost)),
    )
    yield from withheld(what, together(lost.values()))
    yield from _cut_totals(paid)
    yield from _prices(paid)
    yield from overlap_findings(paid.programme, paid.months)
    yield from _notes(paid)


def _cut_totals(paid: Return) -> Iterator[Finding]:
    for span, surgeries in paid.cut_spans.items():
        left_out = ngettext(
            "The total for {period} ({count} surgery) cannot be split, and is left out.",
            "The total for {period} ({count} surgeries) cannot be split, and is left out.",
            surgeries,
            period=span_name(span, short=False),
        )
        yield caution(Weight.MISLEADING, left_out, _("Choose dates that take in all of it."))
    rule = _("A total belongs to the period that holds its month's last day, so it is paid once.")
    for cut, counted in paid.cut_totals.items():
        said = (
            _("The total for {month} cannot be split and is counted in full.", month=month(cut))
            if counted
            else _("The total for {month} cannot be split and is left out.", month=month(cut))
        )
        yield caution(Weight.ROUGH, sentences(said, rule), _("Choose whole months to avoid this."))


def _prices(paid: Return) -> list[Finding]:
    unset = []
    for kind, price in PRICES.items():
        work = [kind, *["unsexed"] * (kind != "vaccinations")]
        first = min(filter(None, map(paid.began, work)), default=None)
        if first and price in default_prices(paid.programme, first):
            unset.append(price.label)
    said = _("These prices are still DogPop's defaults: {prices}.", prices=listed(unset))
    remedy = _("Enter the contract's prices in Settings before you claim payment.")
    return (
        (price_findings(paid.programme) or [caution(Weight.MISLEADING, said, remedy)])
        if unset
        else []
    )


def _notes(paid: Return) -> Iterator[Finding]:
    if paid.blends_prices:
        yield caution(
            Weight.ROUGH,
            _("A price changed during a total's period. Its work is priced as if spread evenly."),
            _("For an exact cost, upload a row for each dog."),
        )
    each = prices_on(paid.programme, pd.date_range(paid.first, paid.last))
    if "unsexed" in paid.total and (each["spays"] != each["castrations"]).any():
        yield caution(
            Weight.ROUGH,
            _("A surgery with no sex recorded is priced halfway between a spay and a castration."),
            _("For an exact cost, give the females and males."),
        )
    if done := register(paid.programme):
        month_end = pd.Period(done.last, "M").end_time.date()
        if paid.first <= done.last < min(paid.last, month_end):
            yield note(_("The last surgery on file was on {day}.", day=done.last))
    if silent := paid.without_outcome:
        yield note(
            ngettext(
                "The record of {count} surgery does not say whether the dog died.",
                "The records of {count} surgeries do not say whether any dog died.",
                silent,
            )
        )
    if presumed := paid.presumed_vaccinated:
        yield note(
            _("A blank for vaccination at surgery is taken as yes ({dogs} in all).", dogs=presumed)
        )


def cards(paid: Return) -> list[Card]:
    count = {name: amount(value) for name, value in paid.total.items()}
    doses = amount(paid.total[["vaccinated", "vaccinations"]].sum(min_count=1))
    by_sex = _(
        "Females {females}, males {males}", females=count["spays"], males=count["castrations"]
    )
    if _has_no_sexes(paid):
        by_sex = SEX_NAMES["unsexed"]
    elif "unsexed" in count:
        by_sex = _("{sexes}, not recorded {dogs}", sexes=by_sex, dogs=count["unsexed"])
    alone = _("Without surgery {dogs}", dogs=count["vaccinations"])
    return [
        Card(_("Surgeries"), count["surgeries"], by_sex, None),
        Card(_("Vaccinations"), doses, alone, None),
        Card(HEADINGS["deaths"], count["deaths"], origin=None),
        Card(_("Cost"), _cost(paid), origin=None),
    ]


def named(paid: Return, rows: pd.DataFrame) -> pd.DataFrame:
    """The bill or a table of counts, with its index in columns of names."""
    if _has_no_sexes(paid):  # A 0 would say that no female was spayed.
        sexed = ["spays", "castrations"]
        rows = rows.drop(sexed, axis="index" if rows.index.name == "work" else "columns")
    names: dict[str, Any] = {"area": {"": NO_AREA}, "work": _WORK}
    rows = rows.reset_index().astype(object).replace(names)
    if not (paid.has_spans and "month" in rows):
        return rows
    lines = [span_name(m) if isinstance(m, Span) else month(m, short=True) for m in rows["month"]]
    return rows.assign(month=pd.Series(lines, dtype=object)).rename(columns={"month": "period"})


def _has_no_sexes(paid: Return) -> bool:
    return bool(paid.total.get("unsexed") == paid.total["surgeries"])


def with_total(paid: Return, rows: pd.DataFrame) -> pd.DataFrame:
    """The bill or a table of counts, to be read, with its total beneath."""

    def cell(column: str, value: object) -> object:
        if isinstance(value, float):
            return amount(value, _has_cents(paid) and column in ("price", "cost"))
        return month(value, short=True) if isinstance(value, pd.Period) else value

    rows = named(paid, rows)
    total = {column: paid.total.get(column, "") for column in rows} | {rows.columns[0]: TOTAL}
    return table(
        {HEADINGS[str(column)]: cell(str(column), value) for column, value in row.items()}
        for row in [*rows.to_dict("records"), total]
    )


def _has_cents(paid: Return) -> bool:
    """If any price has small change, every amount shows it, so that a printed column adds up."""
    return bool((paid.bill["price"] % 1).any())


def amount(value: float, cents: bool = False) -> Text:
    return UNKNOWN if math.isnan(value) else number(value, 2 * cents)


def _cost(paid: Return) -> Text:
    cost = paid.total["cost"]
    return UNKNOWN if math.isnan(cost) else money_to_pay(cost, 2 * _has_cents(paid))
