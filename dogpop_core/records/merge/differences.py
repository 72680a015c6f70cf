"""Totals that differ from the finer records of their time, or from those that they replace."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.records.language.incidents import MEASURES
from dogpop_core.records.language.wording import separated
from dogpop_core.records.merge.pairing import Comparison
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.tables import dogs_in, operated
from dogpop_core.text import Text, _, listed, month

_MOST_COMPARED = 5_000


@dataclass(frozen=True, eq=False)
class _Work:
    first: pd.Period
    last: pd.Period
    area: str
    dogs: int

    @cached_property
    def months(self) -> range:
        return range(self.first.ordinal, self.last.ordinal + 1)

    @property
    def period(self) -> Text:
        first, last = month(self.first.start_time), month(self.last.start_time)
        return _("{first} to {last}", first=first, last=last) if first != last else first


def replaced_totals(file: str, compared: Comparison) -> Iterator[Problem]:
    """Two clinics may each send a total for the same year, and nothing in the rows says so."""
    old = pd.concat([compared.superseded, compared.removed])
    before, after = (dogs_in(MONTHLY_TOTALS, rows) for rows in (old, compared.corrected))
    if before != after:
        rows = MONTHLY_TOTALS.counted(len(old))
        message = problem_codes.TOTALS_REPLACED(rows=rows, old=before, new=after)
        yield Problem(file, None, None, None, message)


def replaced_incidents(file: str, compared: Comparison) -> Iterator[Problem]:
    old, new = (
        rows[list(MEASURES)].reset_index(drop=True)
        for rows in (compared.superseded, compared.corrected)
    )
    totals = compared.corrected["last_date"].notna().to_numpy()
    if changed := int(((old != new).fillna(False).any(axis=1) & totals).sum()):
        message = problem_codes.INCIDENTS_REPLACED(rows=MONTHLY_TOTALS.counted(changed))
        yield Problem(file, None, None, None, message)


def differing_totals(
    file: str, totals: pd.DataFrame, surgeries: pd.DataFrame, months: "pd.Series[Any]"
) -> Iterator[Problem]:
    """The totals that hold any of these months, and disagree with the finer records on file."""
    days, ends = np.sort(months.to_numpy()), totals["last_month"].fillna(totals["month"])
    touched = days.searchsorted(ends.to_numpy(), "right") > days.searchsorted(
        totals["month"].to_numpy()
    )
    dogs = surgeries[operated(surgeries)]
    by_sex = totals["last_month"].isna() & ~(totals["unsexed"] > 0).fillna(False)
    if (touched & by_sex).any():
        yield from _of_months(file, totals[touched & by_sex], dogs)
    if (touched & ~by_sex).any():
        yield from _of_periods(file, totals, totals.index[touched & ~by_sex], dogs)


def _of_periods(
    file: str, totals: pd.DataFrame, which: "pd.Index[int]", dogs: pd.DataFrame
) -> Iterator[Problem]:
    """Finer records of only some of its months may well have fewer dogs, but never more."""
    singles = dogs.groupby([dogs["date"].dt.to_period("M"), "area"]).size().reset_index()
    pieces = [_Work(when, when, area, count) for when, area, count in singles.to_numpy()]
    first = totals["month"].dt.to_period("M")
    last = totals["last_month"].dt.to_period("M").fillna(first)
    done = totals[["spayed", "castrated", "unsexed"]].sum(axis=1)
    stated = dict(zip(totals.index, map(_Work, first, last, totals["area"], done), strict=True))
    by_area: dict[str, list[_Work]] = {"": []}
    finest = sorted(stated.values(), key=lambda work: (len(work.months), not work.area))
    for piece in (*pieces, *finest):
        for area in {"", piece.area}:
            by_area.setdefault(area, []).append(piece)
    for total in (stated[label] for label in which[:_MOST_COMPARED]):
        held: dict[int, set[str]] = {}
        finer = 0
        for piece in by_area[total.area]:
            inside = total.months[0] <= piece.months[0] and piece.months[-1] <= total.months[-1]
            if piece is total or not inside:
                continue
            taken = set[str]().union(*(held.get(number, ()) for number in piece.months))
            if not (taken & {"", piece.area} if piece.area else taken):
                finer += piece.dogs
                for number in piece.months:
                    held.setdefault(number, set()).add(piece.area)
        if finer > total.dogs or (finer < total.dogs and len(held) == len(total.months)):
            when = separated(total.period, total.area)
            message = problem_codes.PERIOD_DIFFERS(
                period=when, total=int(total.dogs), finer=int(finer)
            )
            yield Problem(file, None, None, None, message)


def _of_months(file: str, totals: pd.DataFrame, dogs: pd.DataFrame) -> Iterator[Problem]:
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
        differences = [
            _(
                "{total} {field} against {dogs}",
                total=int(row[name]),
                field=label,
                dogs=int(row[f"{name}_dogs"]),
            )
            for name, label in (("spayed", _("spayed")), ("castrated", _("castrated")))
            if pd.notna(row[name]) and row[name] != row[f"{name}_dogs"]
        ]
        if differences:
            when = separated(month(row["month"]), row["area"])
            message = problem_codes.MONTH_DIFFERS(month=when, differences=listed(differences))
            yield Problem(file, None, None, None, message)


def first_of_month(days: "pd.Series[Any]") -> "pd.Series[Any]":
    months = days.to_numpy().astype("datetime64[M]").astype("datetime64[s]")
    return pd.Series(months, index=days.index, name="month")
