"""What is on file: how much of each kind, which months and areas, and where the gaps are."""

import re
from dataclasses import dataclass
from difflib import get_close_matches

import pandas as pd

from dogpop_core.analysis.overlaps import by_month
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import register
from dogpop_core.records.schema.areas import natural_order
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.records.schema.tables import as_text

ALL_AREAS = ""
_TELLS_APART = re.compile(r"[1-9]\d*|\b(?:[a-z]|[ivx]+|north|south|east|west|old|new)\b")


@dataclass(frozen=True)
class SurgeryGrid:
    """Surgeries by month, from the register's first to its last. NaN is a gap; 0 is no work."""

    total: "pd.Series[float]"
    by_area: pd.DataFrame
    """A column for each area, "" among them if some rows name none."""
    longer: pd.DataFrame
    """The totals of several months, which are in neither of those: a `Span` by area."""
    in_longer: pd.DataFrame
    """By month and area, whether such a total holds its work."""

    def gaps(self, area: str = ALL_AREAS) -> list[pd.Period]:
        surgeries = self.by_area[area] if area else self.total
        held = self.in_longer[area] if area else self.in_longer.any(axis=1)
        return list(surgeries.index[surgeries.isna() & ~held])

    @property
    def own_months(self) -> "pd.Series[float]":
        """`total` without the months that have only a part in a longer total."""
        return self.total[self.total.notna() | ~self.in_longer.any(axis=1)]


@dataclass(frozen=True)
class OnFile:
    grid: SurgeryGrid | None
    areas: dict[str, int]
    """Each area, in natural order, with its number of rows."""


@once
def on_file(programme: Programme) -> OnFile | None:
    records = programme.records
    if not records.kinds:
        return None
    named = [records[kind.name]["area"] for kind in records.kinds if "area" in kind.names]
    rows = pd.concat(named).value_counts() if named else pd.Series(dtype=int)
    areas = {area: int(rows[area]) for area in sorted(rows.index, key=natural_order) if area}
    return OnFile(_grid(programme), areas)


@once
def similar_areas(programme: Programme) -> list[tuple[str, str]]:
    """Pairs that may be one area spelt two ways, the rarer spelling first.

    Ward 11 and Ward 12 look alike and are not, so whatever tells neighbours apart must agree.
    A name in the programme's list of areas is never the wrong one.
    """
    found, listed = on_file(programme), set(programme.records["areas"]["area"])
    rows = found.areas if found else {}
    seen: dict[tuple[str, ...], dict[str, str]] = {}
    pairs = []
    for area in sorted(rows, key=lambda area: (area in listed, rows[area]), reverse=True):
        marks = tuple(_TELLS_APART.findall(area.casefold()))
        letters = re.sub(r"[\W\d_]", "", area.casefold())
        commoner = seen.setdefault(marks, {})
        others = [] if area in listed else list(commoner)[:300]
        if close := get_close_matches(letters, others, n=1, cutoff=0.85):
            pairs.append((area, commoner[close[0]]))
        else:
            commoner[letters] = area
    return pairs


def search(programme: Programme, kind: Kind, query: str) -> pd.DataFrame:
    """The rows that hold every word of the query, in any field or the file's name. Newest first."""
    rows = programme.records[kind.name]
    if words := query.split():
        line = rows["file"].fillna("")
        for _, column in as_text(kind, rows).items():
            line = line + " " + column
        for word in words:
            # "male" must not find every female, though "412" should find K0412.
            start = r"\b" if word.isascii() and word.isalpha() else ""
            line = line[line.str.contains(start + re.escape(word), case=False)]
        rows = rows.loc[line.index]
    if kind.date_field:
        return rows.sort_values(kind.date_field, ascending=False, kind="stable")
    return rows


def _grid(programme: Programme) -> SurgeryGrid | None:
    if not (done := register(programme)):
        return None
    months = pd.period_range(done.first, done.last, freq="M")
    areas = sorted(done.entries["area"].unique(), key=natural_order)

    def laid_out(rows: pd.DataFrame, down: str) -> pd.DataFrame:
        sums = rows.pivot_table("surgeries", down, "area", aggfunc="sum")
        return sums.astype(float).reindex(columns=areas)

    spans = done.entries.dropna(subset="span")
    in_longer = laid_out(by_month(spans, ["surgeries"]), "month").reindex(months).notna()
    by_area = laid_out(done.entries[done.entries["span"].isna()], "month").reindex(months)
    total = by_area.sum(axis=1, min_count=1)
    for day, area in programme.records.idle:
        marked = months == pd.Period(day, "M")
        if area == ALL_AREAS:
            total = total.mask(marked & total.isna(), 0)
        for column in by_area.columns.intersection([area]) if area else by_area.columns:
            by_area[column] = by_area[column].mask(marked & by_area[column].isna(), 0)
    return SurgeryGrid(total, by_area, laid_out(spans, "span"), in_longer)
