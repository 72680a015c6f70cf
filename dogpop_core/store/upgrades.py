"""The steps of migrations that SQL alone cannot take."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from dogpop_core.store import formats
from dogpop_core.store.encoding import DamagedError, decoded, write_json

_STORED_TABLES = """
    SELECT programme, NULL, kind, parquet FROM ledgers
    UNION ALL
    SELECT programme, iif(action = 'import', id, NULL),
        iif(action = 'correction' AND json_valid(details), json_extract(details, '$.kind'), name),
        parquet
    FROM change_rows JOIN changes USING (programme) WHERE change = id
"""


def describe_imports(db: sqlite3.Connection) -> None:
    """Format 1 did not keep how a file was read, but its rows say which sheets gave which kind."""
    files: dict[tuple[int, int], list[dict[str, object]]] = defaultdict(list)
    for programme, change, kind, table in _tables(db):
        formats.check(kind, table, 1)
        if change is not None:
            for place, rows in table[["file", "sheet"]].groupby(
                ["file", "sheet"], dropna=False, sort=False
            ):
                file, sheet = (None if pd.isna(name) else name for name in place)
                found = {"file": file or "", "sheet": sheet, "kind": kind, "rows": len(rows)}
                files[programme, change].append(found)
    for key, read in files.items():
        db.execute("INSERT INTO readings VALUES (?, ?, ?)", (*key, write_json({"files": read})))


def _tables(db: sqlite3.Connection) -> Iterator[tuple[int, int | None, str, pd.DataFrame]]:
    for programme, change, kind, data in db.execute(_STORED_TABLES):
        try:
            yield programme, change, kind, decoded(data)
        except DamagedError:
            continue  # It is reported to whoever needs it, and must not lock up the rest.
