"""What is worth pointing out when a file meets the records: repeated tags, rows that went."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.records.merge.late_cells import late_fields
from dogpop_core.records.merge.pairing import Comparison, codes, key_fields, tagged
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import SURGERIES, Kind
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.tables import operated
from dogpop_core.text import Text, _, listed

MOST_LISTED = 200
MOST_REPEATS = 3
"""A tag on more rows than this, in one day and area, is a batch mark and not one dog's."""
_TRAITS = ("sex", "age_class", "history", "outcome")
"""Rows that differ in one of these are not the same entry made twice."""


def without_repeats(kind: Kind, rows: pd.DataFrame) -> tuple[pd.DataFrame, list[Problem]]:
    """The rows with each tagged dog entered once for a day and area. The later entry stands."""
    if "dog_id" not in rows:
        return rows, []
    (key,) = codes(key_fields(kind), rows)
    repeats = np.bincount(key)[key] * tagged(rows)
    if not (repeats > 1).any():
        return rows, []
    problems = []
    if "sex" in rows:
        batch = rows["dog_id"].isin(rows.loc[repeats > MOST_REPEATS, "dog_id"].unique())
        problems += _listed(
            rows[batch].drop_duplicates("dog_id"),
            lambda row: problem_codes.BATCH_MARK(dog=row.dog_id),
        )
        rows = rows.assign(dog_id=rows["dog_id"].mask(batch))
    (entry,) = codes([*key_fields(kind), *(name for name in _TRAITS if name in rows)], rows)
    twice = pd.Series(entry).duplicated(keep="last").to_numpy() & tagged(rows)
    problems += [
        _problem(
            row,
            problem_codes.ENTERED_TWICE(dog=row.dog_id),
            Effect.NOT_A_RECORD,
        )
        for row in rows[twice].itertuples()
    ]
    return rows[~twice], problems


def reused_tags(stored: pd.DataFrame, added: pd.DataFrame) -> list[Problem]:
    """New surgeries whose tag another surgery already has."""
    fields = [*key_fields(SURGERIES), "file", "sheet", "row"]
    stored, added = (rows.loc[tagged(rows) & operated(rows), fields] for rows in (stored, added))
    if added.empty:
        return []
    both = pd.concat([stored, added], ignore_index=True)
    (tag,) = codes(["dog_id"], both)
    first = np.unique(tag, return_index=True)[1][tag]
    again = np.flatnonzero(first != np.arange(len(both)))
    again = again[again >= len(stored)]
    known = both.iloc[first[again]]
    return _listed(
        both.iloc[again].assign(known_date=known["date"].array, known_area=known["area"].array),
        lambda row: problem_codes.TAG_REUSED(
            dog=row.dog_id, other=_when_and_where(row.known_date.date(), row.known_area)
        ),
    )


def absent_rows(file: str, compared: Comparison) -> Iterator[Problem]:
    """Rows that an earlier version of this file had, and this one lacks."""
    if len(absent := compared.absent):
        places = listed(
            (_problem(row, "").place for row in absent.head(MOST_LISTED).itertuples()), 3
        )
        message = problem_codes.ROWS_ABSENT(rows=compared.kind.counted(len(absent)), places=places)
        yield Problem(file, None, None, None, message)


def differing_only_in_area(
    file: str, stored: pd.DataFrame, added: pd.DataFrame
) -> Iterator[Problem]:
    """An area column that is read in one file and not in the next would count each dog twice."""
    added = added[added["date"].isin(stored["date"].unique())]
    stored = stored[stored["date"].isin(added["date"].unique())]
    apart = ["area", *late_fields(SURGERIES, stored, added)]
    old, new = codes([name for name in SURGERIES.names if name not in apart], stored, added)
    old_blank, new_blank = ((rows["area"] == "").to_numpy() for rows in (stored, added))
    twins = np.where(new_blank, np.isin(new, old[~old_blank]), np.isin(new, old[old_blank]))
    if 2 * twins.sum() > len(added):
        message = problem_codes.ONLY_AREA_DIFFERS(count=int(twins.sum()))
        yield Problem(file, None, None, None, message)


def kept_corrections(file: str, kind: Kind, rows: int) -> Problem:
    message = problem_codes.CORRECTION_STANDS(rows=kind.counted(rows))
    return Problem(file, None, None, None, message)


def _listed(rows: pd.DataFrame, message: Callable[[Any], Text]) -> list[Problem]:
    problems = [_problem(row, message(row)) for row in rows.head(MOST_LISTED).itertuples()]
    if len(rows) > MOST_LISTED:
        more = problem_codes.MORE_TAGS(count=len(rows) - MOST_LISTED)
        problems.append(Problem(problems[0].file, None, None, "dog_id", more))
    return problems


def _problem(row: Any, message: Text, effect: Effect = Effect.POINTED_OUT) -> Problem:
    file, sheet, number, tag = (
        None if pd.isna(value) else value
        for value in (row.file, row.sheet, row.row, getattr(row, "dog_id", None))
    )
    column = "dog_id" if message else None
    return Problem(file or "", sheet, number and int(number), column, message, tag or "", effect)


def _when_and_where(day: date, area: str) -> Text:
    return _("{day} in {area}", day=day, area=area) if area else _("{day}", day=day)
