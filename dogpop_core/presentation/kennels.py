"""The return's part on the clinic: its days, its kennels and its releases. It names nobody."""

import math
from collections.abc import Iterator

import pandas as pd

from dogpop_core.analysis.kennels import LONG_WAIT_DAYS, Kennels
from dogpop_core.analysis.returns import Return
from dogpop_core.analysis.surgeons import caseload
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.returns import HEADINGS, TOTAL, UNKNOWN, amount
from dogpop_core.presentation.tables import table
from dogpop_core.records.schema.kinds import LONGEST_STAY_DAYS
from dogpop_core.text import Text, _, exact, listed, ngettext, sentences, share

CLINIC, BY_DAY = _("At the clinic"), _("By day")
BALANCE = _("Dogs in the kennels, from opening to closing")
DAY_HEADINGS = {
    "day": _("Day"),
    "caught": _("Caught"),
    "spays": HEADINGS["spays"],
    "castrations": HEADINGS["castrations"],
    "vaccinated": HEADINGS["vaccinated"],
    "released": _("Released"),
    "died": _("Died"),
    "left": _("Left otherwise"),
    "kennels": _("In the kennels that night"),
}
_WAITING, _AWAY = _("Not yet released"), _("Released elsewhere")
_COMPLICATIONS = _("Complications")
_STEPS = {"opening": _("Opening"), **DAY_HEADINGS, "closing": _("Closing")}


def by_day(clinic: Kennels) -> pd.DataFrame:
    """With a column for other ways of leaving only if some dog took one."""
    return clinic.by_day if clinic.by_day["left"].any() else clinic.by_day.drop(columns="left")


def day_totals(clinic: Kennels) -> dict[Text, float]:
    sums = by_day(clinic).drop(columns="kennels").sum(min_count=1)
    return {DAY_HEADINGS[str(name)]: value for name, value in sums.items()}


def day_rows(clinic: Kennels) -> list[dict[Text, object]]:
    rows = by_day(clinic)
    headings = [DAY_HEADINGS[name] for name in ("day", *rows)]
    lines = zip(pd.DatetimeIndex(rows.index).date, rows.to_numpy().tolist(), strict=True)
    return [dict(zip(headings, (day, *counts), strict=True)) for day, counts in lines]


def day_table(clinic: Kennels) -> pd.DataFrame:
    total = {DAY_HEADINGS["day"]: TOTAL, **day_totals(clinic), DAY_HEADINGS["kennels"]: ""}
    return readable([*day_rows(clinic), total])


def balance_rows(clinic: Kennels) -> list[dict[Text, object]]:
    if clinic.balance is None:
        return []
    steps = clinic.balance if clinic.balance["left"] else clinic.balance.drop("left")
    return [{_STEPS[str(name)]: float(dogs) for name, dogs in steps.items()}]


def readable(rows: list[dict[Text, object]]) -> pd.DataFrame:
    """Counts in words, with NaN as unknown."""
    return table(
        {heading: amount(c) if isinstance(c, float) else c for heading, c in row.items()}
        for row in rows
    )


def figures(clinic: Kennels) -> dict[Text, object]:
    """Those of the cards, as numbers."""
    held, events = clinic.days_held, caseload(clinic.stays).complications
    return {
        _("Days held, median"): float(held.median()) if len(held) else math.nan,
        _("Days held, longest"): float(held.max()),
        _("Dogs with both dates"): len(held),
        _WAITING: _rows_in(clinic.waiting),
        _AWAY: _rows_in(clinic.away),
        _COMPLICATIONS: events.dogs if events else math.nan,
    }


def _rows_in(rows: pd.DataFrame | None) -> float:
    return math.nan if rows is None else len(rows)


def cards(clinic: Kennels) -> list[Card]:
    held, events = clinic.days_held, caseload(clinic.stays).complications
    stay = Card(_("Days held"), UNKNOWN, origin=None)
    if len(held):
        detail = ngettext(
            "Median of {count} dog ({least} to {most})",
            "Median of {count} dogs ({least} to {most})",
            len(held),
            least=int(held.min()),
            most=int(held.max()),
        )
        stay = Card(stay.label, exact(float(held.median())), detail, None)
    on = "" if clinic.waiting is None else _("On {day}", day=clinic.last)
    rate = share(events.rate, 1) if events else ""
    return [
        stay,
        Card(_WAITING, amount(_rows_in(clinic.waiting)), on, None),
        Card(_AWAY, amount(_rows_in(clinic.away)), _("Not where they were caught"), None),
        Card(_COMPLICATIONS, amount(events.dogs if events else math.nan), rate, None),
    ]


def findings(paid: Return, clinic: Kennels) -> Iterator[Finding]:
    yield from _left_out(paid, clinic)
    open_ended = clinic.unreleased
    if open_ended is not None and (late := int((open_ended["days"] > LONG_WAIT_DAYS).sum())):
        said = ngettext(
            "{count} dog has no day of release after more than {days} days.",
            "{count} dogs have no day of release after more than {days} days.",
            late,
            days=LONG_WAIT_DAYS,
        )
        remedy = _("If they have gone, fill in the dates and upload that month's sheet again.")
        yield caution(Weight.ROUGH, said, remedy)
    yield from map(note, _notes(paid, clinic))


def _left_out(paid: Return, clinic: Kennels) -> Iterator[Finding]:
    stays, remedy = clinic.stays, _("Upload a row for each dog, with its dates.")
    if (totalled := paid.only_in_totals) > 0:
        said = ngettext(
            "{count} surgery is on file only in a total, so it is not in the table by day.",
            "{count} surgeries are on file only as totals, so they are not in the table by day.",
            totalled,
        )
        yield caution(Weight.ROUGH, said, remedy)
    undated = int((~(stays["tells_in"] & stays["tells_out"])).sum())
    if undated and clinic.by_day["kennels"].notna().any():
        said = ngettext(
            "The kennel figures omit {count} dog, whose register does not date its stay.",
            "The kennel figures omit {count} dogs, whose register does not date their stays.",
            undated,
        )
        yield caution(Weight.MISLEADING, said, remedy)


def _notes(paid: Return, clinic: Kennels) -> Iterator[Text]:
    stays, days = clinic.stays, clinic.by_day
    columns = {
        "tells_in": _("the day of catching"),
        "tells_out": _("the day of release"),
        "tells_place": _("the place of release"),
        "tells_complication": _("complications"),
    }
    if lacking := [name for tells, name in columns.items() if not stays[tells].any()]:
        yield _(
            "Unknown, since the register does not give them: {columns}.", columns=listed(lacking)
        )
    if clinic.last < paid.last:
        yield _("The records stop on {day}, so later days are unknown.", day=clinic.last)
    if days[["caught", "released"]].notna().any(axis=None):
        yield sentences(
            _("Each event counts on its own day, so a stay may run into the next month."),
            _("A dog that is still waiting for its surgery is not counted yet."),
        )
    if clinic.balance is not None and clinic.opens_blind:
        yield _(
            "No stays are on file for the month before, so the opening omits that month's dogs."
        )
    if len(clinic.days_held) and (stays["catch_date"] == stays["date"]).all():
        yield _("Every surgery is dated on the day of catching.")
    elif guessed := int((stays["tells_in"] & stays["catch_date"].isna()).sum()):
        yield _(
            "With no day of catching, the day of surgery is used ({dogs} in all).", dogs=guessed
        )
    undated = (stays["way"] == "died") & stays["death_date"].isna() & stays["release_date"].isna()
    if undated.any():
        yield _(
            "A death with no date stands on the day of surgery ({dogs} in all).",
            dogs=int(undated.sum()),
        )
    if days["left"].any():
        yield sentences(
            _("“Left otherwise” is adopted, moved, or released on a day that is not known."),
            _("With no date, it stands on the day of surgery."),
            _(
                "A dog with no release at all leaves the count after {days} days.",
                days=LONGEST_STAY_DAYS,
            ),
        )
