"""Rows as tables of plain text, which st.dataframe never reads as Markdown or HTML."""

import pandas as pd

from dogpop_core.records.export import as_text
from dogpop_core.records.kinds import Kind
from dogpop_core.records.merge_rows import Match, key_fields

MOST_SHOWN = 1000


def as_shown(kind: Kind, rows: pd.DataFrame) -> pd.DataFrame:
    """The first rows, with where each came from and without the columns that all leave blank."""
    rows = rows.head(MOST_SHOWN)
    shown = as_text(kind, rows).join(rows[["file", "sheet", "row"]].astype("str").fillna(""))
    return shown.loc[:, (shown != "").any()]


def replacements(match: Match) -> pd.DataFrame:
    """Each corrected row, with what changes in it."""
    old, new = (
        as_text(match.kind, r.head(MOST_SHOWN)) for r in (match.superseded, match.corrected)
    )
    changes = [
        "; ".join(
            f"{name}: {was[name] or 'blank'} → {now[name] or 'blank'}"
            for name in was
            if was[name] != now[name]
        )
        for was, now in zip(old.to_dict("records"), new.to_dict("records"), strict=True)
    ]
    shown = as_shown(match.kind, match.corrected)
    return shown.filter(["sheet", "row", *key_fields(match.kind)]).assign(change=changes)
