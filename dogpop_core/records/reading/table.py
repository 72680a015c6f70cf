"""One recognised table becomes tidy rows, with its problems and notes."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dogpop_core.records.cells.values import IDENTIFIER, NAME, REMARK
from dogpop_core.records.forms.form import Clue
from dogpop_core.records.language.spelling import counted, listed, quoted
from dogpop_core.records.layout.grid import Mask
from dogpop_core.records.layout.table import Table
from dogpop_core.records.parsing import bad_rows
from dogpop_core.records.parsing.columns import Columns, Conventions
from dogpop_core.records.reading.result import Column, Understood
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import HOUSEHOLDS, Kind
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.tables import tidy_for_merging
from dogpop_core.records.weighing.claims import Match
from dogpop_core.records.weighing.mapping import targets

_FREE_TEXT = (NAME, IDENTIFIER, REMARK)
_SAMPLES_SHOWN = 3


@dataclass(frozen=True, eq=False)
class Interpreted:
    kind: Kind
    rows: pd.DataFrame
    understood: Understood
    problems: list[Problem]
    notes: list[str]
    to_mend: pd.DataFrame
    left_out: int
    date_order_assumed: bool


def interpret(
    file: str, table: Table, match: Match, answers: Answers, conventions: Conventions
) -> Interpreted:
    table = table.without(_hold_no_record(table, match), "caption or note")
    table = table.without(_unlabelled_totals(table, match), "total")
    columns = Columns(table, match.form, match.found, answers, conventions)
    kind = match.form.kind
    frame = match.form.build(columns) if len(table) else pd.DataFrame()
    dropped = bad_rows.rows_with(columns.faults, Effect.LEFT_OUT, len(table))
    dropped |= bad_rows.rows_with(columns.faults, Effect.NOT_A_RECORD, len(table))
    problems = bad_rows.settle(columns.faults, table, file)
    sheets = columns.by_part([context.sheet or "" for context in table.contexts])
    rows = frame.assign(file=file, sheet=sheets, row=pd.Series(table.numbers))
    understood = Understood(
        table.fingerprint,
        tuple(table.sheets),
        kind.name,
        describe_columns(table, _fields(columns)),
        len(table),
        unknown_values=tuple(columns.unknown_values),
    )
    return Interpreted(
        kind,
        tidy_for_merging(kind, rows[~dropped[rows.index.to_numpy(np.intp)]]),
        understood,
        [problem for _, problem in problems] + bad_rows.unlisted(columns.faults, file),
        [*columns.notes, *_passed_over(table), *_unused(understood)],
        bad_rows.to_mend(kind, frame[~frame.index.duplicated()], columns.faults, problems),
        int(dropped.sum()),
        columns.date_order_assumed,
    )


def _fields(columns: Columns) -> dict[int, str]:
    """What each column that was read became, in the user's own words where they chose."""
    offered = targets(columns.form.kind.name)
    chosen = {place: columns.answers.target(columns.heading(place)) for place in columns.used}
    return columns.used | {place: to for place, to in chosen.items() if to and to in offered}


def describe_columns(table: Table, fields: dict[int, str]) -> tuple[Column, ...]:
    return tuple(
        Column(heading.text, fields.get(place), tuple(dict.fromkeys(sample))[:_SAMPLES_SHOWN])
        for place, (heading, sample) in enumerate(zip(table.headings, table.samples, strict=True))
    )


def _hold_no_record(table: Table, match: Match) -> Mask:
    """Signatures, notes, units under the headings, and lines numbered but never filled in."""
    clues = {place: match.form[name] for name, places in match.found.items() for place in places}
    meant = [place for place, clue in clues.items() if clue.name not in ("serial", "remarks")]
    own = (table.codes != 0) & ~table.copied
    filled = np.count_nonzero(own, axis=1)
    no_record: Mask = ~own[:, meant].any(axis=1) & (table.copied.any(axis=1) | (filled <= 3))
    if match.form.kind is HOUSEHOLDS:
        no_record &= ~table.texts.figure[table.codes].any(axis=1)
    usual = filled > min(3, filled.max(initial=0) - 1)
    suspect: Mask = ~no_record & ~usual
    if len(table):
        first = "".join(table.texts[table.codes[0]])
        no_record[0] |= bool(re.fullmatch(r"[-=_:]+", first))
        suspect[0] |= bool(re.fullmatch(r"\D*[(/]\D*", first))
    typed = [place for place in meant if clues[place].reader not in _FREE_TEXT]
    worded = own[:, typed].any(axis=1)
    for place in meant:
        rows = np.flatnonzero(suspect & own[:, place])
        codes = table.codes[rows, place]
        texts = dict(zip(codes.tolist(), table.texts[codes], strict=True))
        if place in typed:
            data = np.isin(codes, [c for c, text in texts.items() if _is_value(text, clues[place])])
        else:
            tags = [code for code, text in texts.items() if re.fullmatch(r"\S*\d\S*", text)]
            data = np.isin(codes, tags) | np.isin(codes, table.codes[usual & ~suspect, place])
            # "Males | 211" under Date and Tag is a sum, where 211 alone would be a dog.
            data &= ~(worded[rows] & table.texts.figure[codes])
        suspect[rows[data]] = False
    suspect |= no_record
    return suspect


def _is_value(text: str, clue: Clue) -> bool:
    return text[:1].isdigit() or clue.reader.accepts(text)


def _unlabelled_totals(table: Table, match: Match) -> Mask:
    """A last row that holds nothing but the sums of the columns above it."""
    totals = np.zeros(len(table), bool)
    counts = {
        p for n, ps in match.found.items() for p in ps if match.form[n].reader.dtype == "Int64"
    }
    others = [p for places in match.found.values() for p in places if p not in counts]
    if len(table) < 4 or not counts or table.codes[-1, others].any():
        return totals
    figures = pd.DataFrame({place: table.texts[table.codes[:, place]] for place in counts})
    figures = figures.apply(pd.to_numeric, errors="coerce")
    last = figures.iloc[-1].dropna()
    totals[-1] = last.sum() >= 15 and (figures.iloc[:-1].sum()[last.index] == last).all()
    return totals


def _passed_over(table: Table) -> list[str]:
    notes = []
    for what, count in Counter(row.what for row in table.passed_over).items():
        places = [
            f"{row.sheet} row {row.row}" if len(table.sheets) > 1 else f"row {row.row}"
            for row in table.passed_over
            if row.what == what
        ]
        notes.append(f"Passed over {counted(count, 'row')} holding a {what}: {listed(places)}.")
    return notes


def _unused(understood: Understood) -> list[str]:
    unused = [quoted(c.heading) for c in understood.columns if c.field is None and c.samples]
    return [f"Columns not used: {listed(unused, most=12)}."] if unused and understood.rows else []
