"""Bad rows are found a column at a time. They become problems, gaps, and rows to mend."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import pandas as pd

from dogpop_core.records.layout.grid import Mask, Positions
from dogpop_core.records.layout.table import Table
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS, Kind
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.provenance import Gap
from dogpop_core.records.schema.tables import as_text, last_days, tidy
from dogpop_core.text import Text, sentences

# Past this the whole column is at fault, and a list of its rows would only exhaust memory.
MOST_LISTED = 20_000


@dataclass(frozen=True)
class BadRows:
    """One fault in many rows, with what is written in each and what to say of it."""

    rows: Positions
    heading: str | None
    field: str
    written: list[str]
    messages: list[Text]
    effect: Effect
    unreadable: bool = False
    """Whether the cells could not be read, as opposed to read and found to be wrong."""

    @property
    def listed(self) -> Positions:
        return self.rows[: len(self.written)]

    def without(self, rows: Mask) -> "BadRows":
        kept = ~rows[self.rows]
        written, messages = list(compress(self.written, kept)), list(compress(self.messages, kept))
        return replace(self, rows=self.rows[kept], written=written, messages=messages)


def rows_with(faults: Sequence[BadRows], effect: Effect, rows: int) -> Mask:
    found = np.zeros(rows, bool)
    for fault in faults:
        if fault.effect is effect:
            found[fault.rows] = True
    return found


def as_problems(faults: Sequence[BadRows], table: Table, file: str) -> list[tuple[int, Problem]]:
    """Each problem with its row's position. A row that is no record needs no other complaint."""
    no_record = rows_with(faults, Effect.NOT_A_RECORD, len(table))
    left_out = rows_with(faults, Effect.LEFT_OUT, len(table))
    sheets = [context.sheet for context in table.contexts]
    explained: set[int] = set()
    problems = []
    for fault in faults:
        places = zip(
            table.parts[fault.listed].tolist(), table.numbers[fault.listed].tolist(), strict=True
        )
        for row, (part, number), value, message in zip(
            fault.listed.tolist(), places, fault.written, fault.messages, strict=True
        ):
            if no_record[row]:
                if fault.effect is not Effect.NOT_A_RECORD or row in explained:
                    continue
                explained.add(row)
            elif left_out[row] and fault.effect is Effect.POINTED_OUT:
                continue
            problem = Problem(
                file, sheets[part], number, fault.heading, message, value, fault.effect
            )
            problems.append((row, problem))
    return sorted(problems, key=lambda pair: pair[0])


def unlisted(faults: Sequence[BadRows], file: str) -> list[Problem]:
    return [
        Problem(
            file,
            None,
            None,
            f.heading,
            problem_codes.MORE_FAULTS(count=len(f.rows) - MOST_LISTED),
            "",
            f.effect,
        )
        for f in faults
        if len(f.rows) > MOST_LISTED
    ]


def gaps(
    kind: Kind, frame: pd.DataFrame, faults: Sequence[BadRows], size: int, file: str
) -> Iterator[Gap]:
    """What was lost, by field, month and area. `frame` is indexed by the rows' positions."""
    no_record, left_out = (
        rows_with(faults, effect, size)[frame.index.to_numpy(np.intp)]
        for effect in (Effect.NOT_A_RECORD, Effect.LEFT_OUT)
    )
    required = [field.name for field in kind.fields if field.required] or kind.names[:1]
    needed = "spayed" if kind is MONTHLY_TOTALS else required[-1]
    lost: dict[tuple[str, bool], Mask] = {}
    for fault in faults:
        whole = fault.effect is Effect.LEFT_OUT
        name = fault.field if fault.field in frame else needed if whole else ""
        if name and len(fault.rows) and (whole or fault.unreadable):
            rows = frame.index.isin(fault.rows) & ~no_record
            rows &= whole | (~left_out & frame[name].isna().to_numpy())
            lost[name, whole] = lost.get((name, whole), False) | rows
    places = _places(kind, frame) if lost else pd.DataFrame()
    for (name, whole), rows in lost.items():
        counted = places.assign(lost=rows, kept=frame[name].notna() & ~left_out & ~no_record)
        if (undated := counted["month"].isna().to_numpy()).any():
            # They could belong anywhere, so they are set against all the rows of their area.
            never = counted["first"].where(undated).array
            anywhere = counted.assign(lost=rows & undated, month=0, first=never, last=never)
            counted = pd.concat([counted[~undated].astype({"month": object}), anywhere])
        sums = counted.groupby(["month", "area"], sort=False).agg(
            {"first": "min", "last": "max", "kept": "sum", "lost": "sum"}
        )
        for _month, area, *span, kept, missing in sums[sums["lost"] > 0].reset_index().to_numpy():
            first, last = (day.date() if pd.notna(day) else None for day in span)
            yield Gap(file, kind.name, name, area, first, last, int(kept), int(missing), whole)


def _places(kind: Kind, frame: pd.DataFrame) -> pd.DataFrame:
    rows = tidy(kind, frame).set_axis(frame.index)
    days = rows[kind.date_field] if kind.date_field else last_days(kind, rows)
    months = days.dt.to_period("M")
    if kind is MONTHLY_TOTALS:
        days = months.dt.start_time
    return pd.DataFrame(
        {"area": rows.get("area", ""), "month": months, "first": days, "last": days}
    )


def to_mend(
    kind: Kind, frame: pd.DataFrame, faults: Sequence[BadRows], problems: list[tuple[int, Problem]]
) -> pd.DataFrame:
    """The faulty rows in the template's columns: good cells as understood, bad ones as written.

    So they need no title, ditto mark or mapping to be read again, and no unused column goes along.
    """
    faulty = {row: problem.place for row, problem in problems if problem.effect is Effect.LEFT_OUT}
    if not faulty:
        return pd.DataFrame()
    rows = as_text(kind, frame[~frame.index.duplicated()].loc[list(faulty)])
    for fault in faults:
        if fault.field in rows and fault.effect is not Effect.POINTED_OUT:
            written = pd.Series(fault.written, fault.listed, dtype="str")
            written = written[written.index.isin(rows.index)]
            rows.loc[written.index, fault.field] = written
    said: dict[int, list[Text]] = {row: [] for row in faulty}
    for row, problem in problems:
        said.get(row, []).append(problem.message)
    rows["to mend"] = pd.Series([sentences(*texts) for texts in said.values()], rows.index, object)
    rows["taken from"] = pd.Series(faulty, dtype=object)
    return rows.loc[frame.index[frame.index.isin(rows.index)]].reset_index(drop=True)
