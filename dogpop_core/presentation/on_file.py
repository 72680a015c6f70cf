"""What is on file, and where the gaps are, in words."""

from collections.abc import Iterator

import pandas as pd

from dogpop_core.analysis.incidents import incidents
from dogpop_core.analysis.on_file import on_file
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.presentation.findings import Finding, Weight, caution
from dogpop_core.presentation.periods import overlap_findings
from dogpop_core.presentation.surgeries import surgeries_done, withheld_surgeries
from dogpop_core.presentation.tables import table
from dogpop_core.records.schema.kinds import (
    INCIDENTS,
    MONTHLY_TOTALS,
    SURGERIES,
    VACCINATIONS,
    Kind,
)
from dogpop_core.records.schema.tables import CASES, last_days
from dogpop_core.text import Text, _, listed, month, ngettext, runs_of

NO_AREA = _("No area given")


def on_file_answers(programme: Programme) -> Iterator[Finding]:
    records, done = programme.records, register(programme)
    others = [
        counted
        for kind in records.kinds
        if not (done and kind in (SURGERIES, MONTHLY_TOTALS))
        for counted in _counted(programme, kind)
    ]
    if done:
        yield surgeries_done(done)
    if others and done:
        yield Finding(_("Also on file: {records}.", records=listed(others)))
    elif others:
        yield Finding(_("On file: {records}.", records=listed(others)))


def _counted(programme: Programme, kind: Kind) -> list[Text]:
    rows = programme.records[kind.name]
    if kind is INCIDENTS:
        return [CASES[name].of(cases.total) for name, cases in incidents(programme).items()]
    if kind is VACCINATIONS:
        return [ngettext("{count} dog vaccinated", "{count} dogs vaccinated", rows["dogs"].sum())]
    return [kind.counted(len(rows))]


def on_file_findings(programme: Programme) -> list[Finding]:
    found = on_file(programme)
    gaps = found.grid.gaps() if found and found.grid else []
    doubts = *no_surgeries_in(gaps), *withheld_surgeries(programme), *overlap_findings(programme)
    return [*on_file_answers(programme), *doubts]


def no_surgeries_in(months: list[pd.Period]) -> Iterator[Finding]:
    if months:
        yield caution(
            Weight.MISSING,
            _(
                "No surgeries are on file for {months}. That time counts as unknown, not as zero. "
                "It adds nothing to the totals.",
                months=runs_of(months),
            ),
            _("Upload them in Records. If no work was done, mark that there, under On file."),
        )


def holdings_table(programme: Programme) -> pd.DataFrame:
    return table(_holding(kind, programme.records[kind.name]) for kind in programme.records.kinds)


def _holding(kind: Kind, rows: pd.DataFrame) -> dict[Text, object]:
    days = rows[kind.date_field].dropna() if kind.date_field else pd.Series()
    ends = [days.min(), last_days(kind, rows).max()] if len(days) else []
    first, last = [month(day) if kind is MONTHLY_TOTALS else day for day in ends] or (None, None)
    areas = rows["area"][rows["area"] != ""].nunique() if "area" in rows else 0
    return {
        _("Records"): kind.title,
        _("Rows"): len(rows),
        _("From"): first,
        _("To"): last,
        _("Areas"): areas or None,
    }
