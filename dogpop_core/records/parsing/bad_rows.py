"""Faults found a column at a time become problems row by row, and a table of rows to mend."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dogpop_core.records.layout.grid import Mask, Positions
from dogpop_core.records.layout.table import Table
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.writing.export import as_text

# Past this the whole column is at fault, and a list of its rows would only exhaust memory.
MOST_LISTED = 20_000


@dataclass(frozen=True)
class Fault:
    """One fault in many rows, with what is written in each and what to say of it."""

    rows: Positions
    heading: str | None
    field: str
    written: list[str]
    messages: list[str]
    effect: Effect

    @property
    def listed(self) -> Positions:
        return self.rows[:MOST_LISTED]


def rows_with(faults: Sequence[Fault], effect: Effect, rows: int) -> Mask:
    found = np.zeros(rows, bool)
    for fault in faults:
        if fault.effect is effect:
            found[fault.rows] = True
    return found


def settle(faults: Sequence[Fault], table: Table, file: str) -> list[tuple[int, Problem]]:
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


def unlisted(faults: Sequence[Fault], file: str) -> list[Problem]:
    message = "{:,} more rows have such a fault. Correct the whole column, and upload it again."
    return [
        Problem(
            file, None, None, f.heading, message.format(len(f.rows) - MOST_LISTED), "", f.effect
        )
        for f in faults
        if len(f.rows) > MOST_LISTED
    ]


def to_mend(
    kind: Kind, frame: pd.DataFrame, faults: Sequence[Fault], problems: list[tuple[int, Problem]]
) -> pd.DataFrame:
    """The faulty rows in the template's columns: good cells as understood, bad ones as written.

    So they need no title, ditto mark or mapping to be read again, and no unused column goes along.
    """
    faulty = {row: problem.place for row, problem in problems if problem.effect is Effect.LEFT_OUT}
    rows = as_text(kind, frame.loc[list(faulty)])
    for fault in faults:
        if fault.field in rows and fault.effect is not Effect.POINTED_OUT:
            written = pd.Series(fault.written, fault.listed, dtype="str")
            written = written[written.index.isin(rows.index)]
            rows.loc[written.index, fault.field] = written
    said: dict[int, list[str]] = {row: [] for row in faulty}
    for row, problem in problems:
        said.get(row, []).append(problem.message)
    rows["to mend"] = [" ".join(messages) for messages in said.values()]
    rows["taken from"] = list(faulty.values())
    return rows.reset_index(drop=True)
