"""Incidents come from several offices, and each sends only its own columns."""

from dataclasses import fields, replace

import pandas as pd

from dogpop_core.records.language.incidents import MEASURES
from dogpop_core.records.merge.pairing import Choice, Comparison, compare
from dogpop_core.records.schema.kinds import INCIDENTS

_KEY = ["date", "last_date", "area"]
_TOTALS = replace(INCIDENTS, key=tuple(_KEY))


def compare_incidents(
    stored: pd.DataFrame, rows: pd.DataFrame, choice: Choice | None
) -> Comparison:
    """Single cases are paired as untagged dogs are. A total replaces that of its period and area.

    A file of bites leaves the complaints alone, in both.
    """
    given = [name for name in MEASURES if rows[name].notna().any()]
    (old_days, old), (days, totals) = (
        (table[table["last_date"].isna()], table[table["last_date"].notna()])
        for table in (stored, rows)
    )
    others = old_days[list(MEASURES)].notna().any(axis=1) & old_days[given].isna().all(axis=1)
    old_days = old_days[~others]
    parts = [compare(INCIDENTS, old_days, days, choice)] if len(days) else []
    if len(totals) and choice is Choice.ADD and days.empty:
        parts.append(compare(INCIDENTS, old, totals, choice))
    elif len(totals) or not parts:
        parts.append(compare(_TOTALS, old, _filled_in(old, totals), None))
    tables = [field.name for field in fields(Comparison) if field.type is pd.DataFrame]
    joined = {name: pd.concat([getattr(part, name) for part in parts]) for name in tables}
    return Comparison(INCIDENTS, unchanged=sum(part.unchanged for part in parts), **joined)


def _filled_in(stored: pd.DataFrame, totals: pd.DataFrame) -> pd.DataFrame:
    known = stored.groupby(_KEY)[list(MEASURES)].sum(min_count=1)
    known = known.reindex(pd.MultiIndex.from_frame(totals[_KEY])).set_axis(totals.index)
    return totals.assign(**{name: totals[name].fillna(known[name]) for name in MEASURES})
