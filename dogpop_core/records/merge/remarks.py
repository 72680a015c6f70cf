"""What is worth pointing out when a file meets the records: repeated tags, totals that differ."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.records.merge.pairing import Comparison, codes, key_fields, tagged
from dogpop_core.records.schema.kinds import SURGERIES, Kind
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.tables import operated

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
            lambda row: (
                f"{row.dog_id} is on many rows of one day, so it identifies no dog. "
                "Those rows are counted as different dogs with no dog_id."
            ),
        )
        rows = rows.assign(dog_id=rows["dog_id"].mask(batch))
    (entry,) = codes([*key_fields(kind), *(name for name in _TRAITS if name in rows)], rows)
    twice = pd.Series(entry).duplicated(keep="last").to_numpy() & tagged(rows)
    problems += [
        _problem(
            row,
            f"Dog {row.dog_id} is entered again further on, for the same day and place. "
            "Only the later row counts.",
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
        lambda row: (
            f"Dog {row.dog_id} also has a surgery on {_day(row.known_date)}"
            f"{_in(row.known_area)}. This row is counted as another dog, since tags get reused. "
            "If it is the same dog, remove the wrong row."
        ),
    )


def absent_rows(file: str, compared: Comparison) -> Iterator[Problem]:
    """Rows that an earlier version of this file had, and this one lacks."""
    if len(absent := compared.absent):
        places = "; ".join(_problem(row, "").place for row in absent.head(3).itertuples())
        yield Problem(
            file,
            None,
            None,
            None,
            f"This file repeats an earlier one but lacks {compared.kind.counted(len(absent))} "
            f"({places}{' and more' if len(absent) > 3 else ''}). What is on file stays. "
            "If a date, area or tag was corrected, remove the old row on the Records page.",
        )


def differing_only_in_area(
    file: str, stored: pd.DataFrame, added: pd.DataFrame
) -> Iterator[Problem]:
    """An area column that is read in one file and not in the next would count each dog twice."""
    added = added[added["date"].isin(stored["date"].unique())]
    stored = stored[stored["date"].isin(added["date"].unique())]
    old, new = codes([name for name in SURGERIES.names if name != "area"], stored, added)
    old_blank, new_blank = ((rows["area"] == "").to_numpy() for rows in (stored, added))
    twins = np.where(new_blank, np.isin(new, old[~old_blank]), np.isin(new, old[old_blank]))
    if 2 * twins.sum() > len(added):
        message = (
            f"{SURGERIES.counted(int(twins.sum()))} in this file may be on file already, since "
            "only a missing area tells them apart. They count as other dogs. If they are the same "
            "ones, keep only the upload that gives their areas."
        )
        yield Problem(file, None, None, None, message)


def kept_corrections(file: str, kind: Kind, rows: int) -> Problem:
    message = (
        f"This file still has the old form of {kind.counted(rows)} corrected or removed by hand. "
        "The change made by hand stands, unless you undo it in the history."
    )
    return Problem(file, None, None, None, message)


def differing_totals(
    file: str, totals: pd.DataFrame, surgeries: pd.DataFrame, months: "pd.Series[Any]"
) -> Iterator[Problem]:
    """The totals, in these months, that disagree with the single dogs on file."""
    totals = totals[totals["month"].isin(months)]
    if totals.empty:
        return
    dogs = surgeries[operated(surgeries)]
    dogs = pd.DataFrame(
        {
            "month": first_of_month(dogs["date"]),
            "area": dogs["area"],
            "spayed": dogs["sex"] == "female",
            "castrated": dogs["sex"] == "male",
        }
    )
    # Where either side gives no area, only the whole month can be compared.
    whole = pd.concat(rows.loc[rows["area"] == "", "month"] for rows in (dogs, totals))
    counted, stated = (
        rows.assign(area=rows["area"].mask(rows["month"].isin(whole), ""))
        .groupby(["month", "area"])[["spayed", "castrated"]]
        .sum(min_count=1)
        for rows in (dogs, totals)
    )
    both = stated.join(counted.add_suffix("_dogs"), how="inner").reset_index()
    for row in both.to_dict("records"):
        month, area = row["month"], row["area"]
        differences = [
            f"{row[name]:,} {name} against {row[f'{name}_dogs']:,}"
            for name in ("spayed", "castrated")
            if pd.notna(row[name]) and row[name] != row[f"{name}_dogs"]
        ]
        if differences:
            yield Problem(
                file,
                None,
                None,
                None,
                f"The total for {month:%B %Y}{_in(area)} differs from the single dogs on file: "
                f"{', and '.join(differences)}. The single dogs are used.",
            )


def first_of_month(days: "pd.Series[Any]") -> "pd.Series[Any]":
    months = days.to_numpy().astype("datetime64[M]").astype("datetime64[s]")
    return pd.Series(months, index=days.index, name="month")


def _listed(rows: pd.DataFrame, message: Callable[[Any], str]) -> list[Problem]:
    problems = [_problem(row, message(row)) for row in rows.head(MOST_LISTED).itertuples()]
    if len(rows) > MOST_LISTED:
        more = f"The same holds for {len(rows) - MOST_LISTED:,} more dog_ids, not listed."
        problems.append(Problem(problems[0].file, None, None, "dog_id", more))
    return problems


def _problem(row: Any, message: str, effect: Effect = Effect.POINTED_OUT) -> Problem:
    file, sheet, number, tag = (
        None if pd.isna(value) else value
        for value in (row.file, row.sheet, row.row, getattr(row, "dog_id", None))
    )
    column = "dog_id" if message else None
    return Problem(file or "", sheet, number and int(number), column, message, tag or "", effect)


def _day(day: pd.Timestamp) -> str:
    return f"{day.day} {day:%B %Y}"


def _in(area: str) -> str:
    return f" in {area}" if area else ""
