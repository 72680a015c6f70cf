"""The rows that were left out, as a workbook to correct and upload again."""

from collections.abc import Iterable

import pandas as pd

from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.records.writing import export
from dogpop_core.text import _

MENDED_FILE, SHEET_PREFIX = "rows-to-mend", "To mend - "
"""How an import can tell that these are further dogs, and not a partial copy of stored ones."""


def rows_to_mend(readings: Iterable[Reading]) -> bytes:
    """A sheet for each kind, in the template's columns, saying what to mend and where it was."""
    by_kind: dict[Kind, list[pd.DataFrame]] = {}
    for reading in readings:
        for kind, rows in reading.to_mend:
            by_kind.setdefault(kind, []).append(rows.map(str).rename(columns=_headings()))
    return export.sheets({kind: pd.concat(parts) for kind, parts in by_kind.items()}, SHEET_PREFIX)


def _headings() -> dict[str, str]:
    return {"to mend": str(_("to mend")), "taken from": str(_("taken from"))}
