"""Tables whose headings and cells are worded only when they are shown."""

from collections.abc import Iterable, Mapping

import pandas as pd

from dogpop_core.text import Text, voice

BLANK = "–"


def table(rows: Iterable[Mapping[Text, object]]) -> pd.DataFrame:
    """A cell is anything that a message takes as an argument. Columns of only None are dropped."""
    return pd.DataFrame(list(rows), dtype=object).dropna(axis=1, how="all")


def worded(rows: pd.DataFrame) -> pd.DataFrame:
    word = voice().word
    cells = rows.astype(object).map(lambda cell: BLANK if pd.isna(cell) else word(cell))
    return cells.set_axis(list(map(str, rows.columns)), axis=1)
