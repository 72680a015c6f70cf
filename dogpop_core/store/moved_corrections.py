"""A correction follows its row when the row's file is read again and gives other cells."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from dogpop_core.records.merge import Correction, Ledger
from dogpop_core.records.schema.tables import tidy


def line_of(ledger: Ledger, step: int, correction: Correction) -> dict[str, Any]:
    """The import, sheet and row that were corrected at this step. Empty if it found no row."""
    table = ledger.tables.get(correction.kind.name)
    if table is None or (found := table[table["until"] == step]).empty:
        return {}
    row = found.iloc[0]
    return {key: None if pd.isna(row[key]) else row[key] for key in ("source", "sheet", "row")}


def moved(
    ledger: Ledger, correction: Correction, line: Mapping[str, Any], fields: list[str]
) -> Correction:
    """The same change to these fields, made to whatever that line of the file gives now.

    A line that gives several rows does not say which is meant, so its cells must still match.
    """
    kind, after = correction.kind, correction.after
    rows = ledger.standing(kind)
    for key, cell in line.items():
        rows = rows[rows[key].isna() if cell is None else rows[key].eq(cell).fillna(False)]
    if len(rows) != 1:
        return correction
    row = tidy(kind, rows)
    mended = row.assign(**{name: after[name] for name in fields}) if len(after) else after
    return Correction(kind, row, mended)
