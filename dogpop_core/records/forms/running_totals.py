"""Running totals become each period's own. Figures that only look like them are asked about."""

import numpy as np
import pandas as pd

from dogpop_core.records.cells.quantities import number
from dogpop_core.records.language.measures import RUNNING, words_of
from dogpop_core.records.layout.table import Skipped
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, Option
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import TOTALS, Answers
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _
from dogpop_core.text.stored import Coded

_SEXES = ["spayed", "castrated", "unsexed"]
_FEWEST_YEARS, _FEWEST_MONTHS, _NEVER_BY_CHANCE = 4, 6, 7
_MORE_EVEN = 0.75
_OF_STEADY_WORK = 0.6
"""The least that work must have kept of its first pace, for a rise to pass for its sum."""
_HOLDS_EARLIER_WORK = 2.5
"""How many times the busiest later period a first figure may be, and still be one period's."""


def is_running_sum(whole: Series, own: Series) -> bool:
    """Whether each figure is the one before it and this row's own, or else starts afresh."""
    steps = (whole.diff() == own) | (whole.diff(-1) == own)
    fits = (steps | (whole == own))[whole.notna() & own.notna()].fillna(False)
    return len(fits) > 1 and fits.mean() >= 0.7 and steps.fillna(False).sum() >= len(fits) / 2


def own_figures(columns: Columns, frame: pd.DataFrame, groups: Series) -> pd.DataFrame:
    """The frame with each period's own work, and no period that lacks a start."""
    dogs = frame[_SEXES].sum(axis=1, min_count=1)
    usable = frame["month"].notna() & dogs.notna() & ~columns.left_out()
    ends = frame["last_month"].fillna(frame["month"])
    rows = frame.assign(dogs=dogs, end=ends)[usable].sort_values("end", kind="stable")
    series = [own for _group, own in rows.groupby(groups[usable])] if len(rows) < 50_000 else []
    verdict = columns.answers.dates.get(TOTALS) or _by_the_table(columns, series)
    if verdict == "running":
        columns.note(_("The figures are running totals, so each had the one before it taken off."))
        for own in series:
            _take_differences(columns, frame, own)
        return frame
    exported = columns.is_template or columns.heading_of("last_month") == "last_month"
    long = [own for own in series if len(own) >= _FEWEST_YEARS]
    if not verdict and long and all(map(_could_be_a_sum, long)) and not exported:
        _doubt_rise(columns, likely=all(map(_rises_like_a_sum, long)))
    _leave_out(columns, frame["open"], problem_codes.NO_START)
    return frame


def _doubt_rise(columns: Columns, *, likely: bool) -> None:
    if not likely:
        columns.note(
            _(
                "Every figure is larger than the one before. Each was read as that period's own "
                'work. If they are running totals, write "cumulative" in the heading.'
            )
        )
        return
    options = (
        Option(_("Each includes all the earlier ones"), Answers(dates={TOTALS: "running"})),
        Option(_("Each is that period's own work"), Answers(dates={TOTALS: "own"})),
    )
    text = _("Every figure is larger than the one before. Are they running totals?")
    columns.doubts.append(Doubt("running", text, options, contradicts=True))


def _by_the_table(columns: Columns, series: list[pd.DataFrame]) -> str | None:
    """What the headings, the titles or a row of totals show."""
    if "running" in columns.used.values():
        return "running"
    if "running" in columns or not series:
        return "own"
    rising = all(own["dogs"].is_monotonic_increasing and len(own) > 1 for own in series)
    sums = {
        number(columns.table.texts.all[code])
        for row in columns.table.passed_over
        if row.what is Skipped.TOTAL
        for code in row.codes
    }
    if len(series) == 1 and series[0]["dogs"].sum() in sums:
        return "own"
    said = (RUNNING.search(words_of(title)) for title in columns.table.titles)
    titled = any(word and word[0].startswith(("cum", "prog", "run")) for word in said)
    dated = (
        all(own["open"][1:]) or own["month"].nunique() == 1 < own["end"].nunique() for own in series
    )
    last = len(series) == 1 and len(series[0]) > 2 and series[0]["dogs"].iloc[-1] in sums
    return "running" if rising and (titled or last or all(dated)) else None


def _months(rows: pd.DataFrame) -> Series:
    first, last = rows["month"].dt, rows["end"].dt
    months: Series = 12 * (last.year - first.year) + last.month - first.month + 1
    return months


def _could_be_a_sum(rows: pd.DataFrame) -> bool:
    dogs, months = rows["dogs"].to_numpy(float), _months(rows).to_numpy(float)
    if (np.diff(dogs, prepend=0) <= 0).any() or rows["end"].duplicated().any():
        return False
    if months.max() == 1 and len(dogs) < _FEWEST_MONTHS:
        return False
    return bool(dogs[-1] / months.sum() >= _OF_STEADY_WORK * dogs[0] / months[0])


def _rises_like_a_sum(rows: pd.DataFrame) -> bool:
    """A young programme grows too, but then its steps are less even than its figures."""
    dogs, months = rows["dogs"].to_numpy(float), _months(rows).to_numpy(float)
    as_written, as_steps = (np.log(each / months[1:]).std() for each in (dogs[1:], np.diff(dogs)))
    return len(dogs) >= _NEVER_BY_CHANCE or bool(as_steps < _MORE_EVEN * as_written)


def _take_differences(columns: Columns, frame: pd.DataFrame, rows: pd.DataFrame) -> None:
    """A running total may start afresh with each year."""
    afresh, before, falls = {1, columns.conventions.year_start}, None, []
    for label, row in zip(rows.index, rows.to_dict("records"), strict=True):
        if before and row["dogs"] >= before["dogs"] and row["end"] > before["end"]:
            given = [name for name in _SEXES if pd.notna(row[name]) or pd.notna(before[name])]
            own = dict(rows.loc[label, given] - rows.loc[before["label"], given])
            if any(pd.isna(dogs) or dogs < 0 for dogs in own.values()):
                own = {"unsexed": row["dogs"] - before["dogs"]}
            frame.loc[label, _SEXES] = [own.get(name, pd.NA) for name in _SEXES]
            first = before["end"] + pd.offsets.MonthBegin()
            frame.loc[label, "month"] = min(first, row["end"])
            last = row["end"].replace(day=1)
            frame.loc[label, "last_month"] = last if last > first else pd.NaT
        elif before and (row["month"].month not in afresh or row["last_month"] == row["end"]):
            falls.append(label)
            continue
        before = row | {"label": label}
    _leave_out(columns, pd.Series(frame.index.isin(falls)), problem_codes.RUNNING_TOTAL_FALLS)
    _first_row(columns, frame, rows.index.difference(pd.Index(falls), sort=False))


def _first_row(columns: Columns, frame: pd.DataFrame, labels: pd.Index) -> None:
    """The first figure is taken as a period like the next, unless it is far too large for one."""
    rows = frame.loc[labels].assign(end=frame["last_month"].fillna(frame["month"]))
    dogs, months = rows[_SEXES].sum(axis=1).to_numpy(float), _months(rows).to_numpy()
    dated_by_its_end = len(rows) > 1 and months[0] == 1 < months[1]
    length = months[1] if dated_by_its_end else months[0]
    pace = (dogs[1:] / months[1:]).max(initial=0)
    if months[0] <= 12 and dogs[0] > _HOLDS_EARLIER_WORK * pace * length:
        _leave_out(columns, pd.Series(frame.index == labels[0]), problem_codes.RUNNING_FROM_UNKNOWN)
    elif dated_by_its_end:
        last = rows["end"].iloc[0].replace(day=1)
        frame.loc[labels[0], ["month", "last_month"]] = [
            last - pd.DateOffset(months=int(length) - 1),
            last,
        ]


def _leave_out(columns: Columns, rows: Series, problem: Coded) -> None:
    clue = "month" if "month" in columns else "year"
    columns.fault(rows, clue, problem, Effect.LEFT_OUT, field="month")
