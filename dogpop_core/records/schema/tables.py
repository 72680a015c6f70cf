"""A programme's records as one tidy table for each kind."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

import pandas as pd

from dogpop_core.records.language.incidents import MEASURES
from dogpop_core.records.schema.areas import other_names
from dogpop_core.records.schema.kinds import (
    DOG_TYPES,
    INCIDENTS,
    KINDS,
    SURGERIES,
    Field,
    Kind,
    Type,
)
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.provenance import Gap, TableRead
from dogpop_core.text import Text, _, listed, ngettext

PROVENANCE = {"file": "str", "sheet": "str", "row": "Int64"}
TAG = "tag"
"""A dog's best identifier other than its tattoo, by which it is known if the tattoo comes late.
Only merging uses it: readings and the store may have this column, and Records never do."""
DETAIL = "detail"
"""What else tells one row of totals from another, such as its age class. A reading's totals have it
only if they were added up from days. It is never stored."""
_COUNTS = {
    "monthly_totals": ("spayed", "castrated", "unsexed"),
    "street_counts": (*DOG_TYPES, "total"),
    "households": ("dogs",),
    "vaccinations": ("dogs",),
    "incidents": MEASURES,
}
CASES = {
    "bites": ngettext("{count} dog bite", "{count} dog bites", 0),
    "complaints": ngettext("{count} complaint", "{count} complaints", 0),
    "dog_rabies": ngettext("{count} dog with rabies", "{count} dogs with rabies", 0),
    "human_rabies": ngettext("{count} person with rabies", "{count} people with rabies", 0),
}


def tidy(kind: Kind, frame: pd.DataFrame | None = None) -> pd.DataFrame:
    """The frame with every column of the kind, then its provenance, each of its declared type."""
    frame = pd.DataFrame() if frame is None else frame.reset_index(drop=True)
    dtypes = {field.name: field.dtype for field in kind.fields} | PROVENANCE
    table = pd.DataFrame(
        {
            name: frame[name].astype(pd.api.types.pandas_dtype(dtype))
            if name in frame
            else pd.Series(index=frame.index, dtype=dtype)
            for name, dtype in dtypes.items()
        }
    )
    if "area" in table:
        table["area"] = table["area"].fillna("")
    return table


def tidy_for_merging(kind: Kind, frame: pd.DataFrame) -> pd.DataFrame:
    table = tidy(kind, frame)
    for name in (TAG, DETAIL):
        if name in frame and frame[name].notna().any():
            table[name] = frame[name].astype("str").array
    return table


def as_text(kind: Kind, table: pd.DataFrame) -> pd.DataFrame:
    """Each of the kind's fields as the reader would have it written, with "" for a blank."""
    typed = tidy(kind, table).set_axis(table.index)
    return pd.DataFrame({f.name: _written(f, typed[f.name]).fillna("") for f in kind.written})


def _written(of: Field, column: "pd.Series[Any]") -> "pd.Series[str]":
    if of.type in (Type.DATE, Type.MONTH):
        column = column.dt.strftime("%Y-%m" if of.type is Type.MONTH else "%Y-%m-%d")
    elif of.type is Type.YES_NO:
        column = column.map({True: "yes", False: "no"}, na_action="ignore")
    elif of.type is Type.SHARE:
        column = column.map(lambda share: f"{100 * share:.10g}%", na_action="ignore")
    return column.astype("str")


def joined_names(*lists: object) -> str | None:
    """An area's other names from several cells, each once. Blank cells add nothing."""
    first: dict[str, str] = {}
    for name in (name for cell in lists for name in other_names(cell)):
        first.setdefault(name.casefold(), name)
    return "; ".join(first.values()) or None


def operated(surgeries: pd.DataFrame) -> "pd.Series[bool]":
    """Which rows of the register are surgeries: the rest are kept for what else they tell."""
    return ~surgeries["outcome"].isin(["not operated", "already sterilised"])


def dogs_in(kind: Kind, table: pd.DataFrame) -> int:
    """The dogs that a table counts, or else its rows."""
    if kind is SURGERIES:
        return int(operated(table).sum())
    counts = _COUNTS.get(kind.name)
    return int(table[list(counts)].sum().sum()) if counts else len(table)


def figures(kind: Kind, table: pd.DataFrame, *, brief: bool = False) -> Text:
    """Such as "20 dogs vaccinated". `brief` is for totals that are not yet added up by month."""
    dogs, rows = dogs_in(kind, table), kind.counted(len(table))
    match kind.name:
        case "vaccinations":
            return ngettext("{count} dog vaccinated", "{count} dogs vaccinated", dogs)
        case "monthly_totals":
            done = SURGERIES.counted(dogs)
            return done if brief else _("{surgeries} in {totals}", surgeries=done, totals=rows)
        case "incidents":
            sums = table[list(CASES)].sum(min_count=1).dropna()
            return listed([CASES[str(name)].of(int(n)) for name, n in sums.items()] or [rows])
        case "street_counts" | "households":
            return ngettext("{rows} with {count} dog", "{rows} with {count} dogs", dogs, rows=rows)
    return kind.counted(dogs)


def last_days(kind: Kind, table: pd.DataFrame) -> "pd.Series[pd.Timestamp]":
    """The day by which each row had happened, which for a period is its last."""
    if kind.date_field is None:
        return pd.Series(index=table.index, dtype="datetime64[s]")
    days = table[kind.date_field]
    if kind.end_field in table:
        days = table[kind.end_field].fillna(days)
    return days + pd.offsets.MonthEnd(0) if kind[kind.date_field].type is Type.MONTH else days


@dataclass(frozen=True, eq=False)
class Records:
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    problems: tuple[Problem, ...] = ()
    idle: frozenset[tuple[date, str]] = frozenset()
    """Months known to have had no work, as (first day, area). The area "" stands for all."""
    notes: tuple[Text, ...] = ()
    """How files were read, where no preview or import has said so."""
    files: tuple[TableRead, ...] = ()
    gaps: tuple[Gap, ...] = ()
    """What the files lost as they were read. Later files may have made up for some of it."""

    @classmethod
    def of(
        cls,
        tables: Mapping[str, pd.DataFrame],
        problems: Iterable[Problem] = (),
        idle: Iterable[tuple[date, str]] = (),
    ) -> "Records":
        """Records from frames that may lack columns or hold looser types."""
        tidied = {name: tidy(KINDS[name], frame) for name, frame in tables.items()}
        return cls(tidied, tuple(problems), frozenset(idle))

    def __getitem__(self, kind: str) -> pd.DataFrame:
        return self.tables[kind] if kind in self.tables else tidy(KINDS[kind])

    @property
    def kinds(self) -> list[Kind]:
        """The kinds that have any rows."""
        return [kind for name, kind in KINDS.items() if len(self.tables.get(name, ()))]

    @cached_property
    def _span(self) -> tuple[date, date] | None:
        """Incidents say nothing of the dogs, so they count only if nothing else has a date."""
        for kinds in ([kind for kind in self.kinds if kind is not INCIDENTS], self.kinds):
            dated = [(k, self[k.name], self[k.name][k.date_field]) for k in kinds if k.date_field]
            ends = [
                (days.min(), last_days(k, rows).max()) for k, rows, days in dated if days.count()
            ]
            if ends:
                return min(first for first, _last in ends).date(), max(
                    last for _first, last in ends
                ).date()
        return None

    @property
    def first_date(self) -> date | None:
        return self._span[0] if self._span else None

    @property
    def last_date(self) -> date | None:
        return self._span[1] if self._span else None

    def until(self, last: date) -> "Records":
        """Without anything later than this day. Rows that have no date stay."""
        tables = {
            name: table[~(last_days(KINDS[name], table) > pd.Timestamp(last))].reset_index(
                drop=True
            )
            for name, table in self.tables.items()
        }
        idle = frozenset((month, area) for month, area in self.idle if month <= last)
        return replace(self, tables=tables, idle=idle)
