"""A programme's records as one tidy table for each kind."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import pandas as pd

from dogpop_core.records.schema.kinds import KINDS, Kind, Type
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.provenance import Gap, TableRead

PROVENANCE = {"file": "str", "sheet": "str", "row": "Int64"}
TAG = "tag"
"""A dog's best identifier other than its tattoo, by which it is known if the tattoo comes late.
Only merging uses it: readings and the store may have this column, and Records never do."""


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
    if TAG in frame and frame[TAG].notna().any():
        table[TAG] = frame[TAG].astype("str").array
    return table


def operated(surgeries: pd.DataFrame) -> "pd.Series[bool]":
    """Which rows of the register are surgeries: the rest are kept for what else they tell."""
    return ~surgeries["outcome"].isin(["not operated", "already sterilised"])


def last_days(kind: Kind, table: pd.DataFrame) -> "pd.Series[pd.Timestamp]":
    """The day by which each row had happened, which for a monthly total is the month's last."""
    if kind.date_field is None:
        return pd.Series(index=table.index, dtype="datetime64[s]")
    days = table[kind.date_field]
    return days + pd.offsets.MonthEnd(0) if kind[kind.date_field].type is Type.MONTH else days


@dataclass(frozen=True, eq=False)
class Records:
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    problems: tuple[Problem, ...] = ()
    idle: frozenset[tuple[date, str]] = frozenset()
    """Months known to have had no work, as (first day, area). The area "" stands for all."""
    notes: tuple[str, ...] = ()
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
    def last_date(self) -> date | None:
        ends = (last_days(kind, self[kind.name]).max() for kind in self.kinds)
        return max((end.date() for end in ends if pd.notna(end)), default=None)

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
