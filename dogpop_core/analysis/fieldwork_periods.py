"""Days of fieldwork that belong to one survey or one campaign."""

from datetime import date

import pandas as pd

LONGEST_PAUSE = pd.Timedelta(days=45)


def fieldwork_periods(table: pd.DataFrame) -> list[pd.DataFrame]:
    """The rows, split wherever work paused for over 45 days. Undated rows come first, apart."""
    ordered = table.sort_values("date", kind="stable", na_position="first")
    dated = ordered["date"].notna()
    starts = (ordered["date"].diff() > LONGEST_PAUSE) | (dated & ~dated.shift(fill_value=True))
    return [rows for _, rows in ordered.groupby(starts.cumsum())]


def first_day(rows: pd.DataFrame) -> date | None:
    first = rows["date"].min()
    return None if pd.isna(first) else first.date()
