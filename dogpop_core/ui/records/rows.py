"""Rows as tables of plain text, which st.dataframe never reads as Markdown or HTML."""

from collections.abc import Iterable

import pandas as pd

from dogpop_core.records.export import as_text
from dogpop_core.records.kinds import Kind
from dogpop_core.records.merge import Comparison
from dogpop_core.records.merge.pairing import key_fields
from dogpop_core.records.problems import Effect, Problem
from dogpop_core.records.spelling import listed, quoted

MOST_SHOWN = 1000
MOST_ROWS_NAMED = 15


def as_shown(kind: Kind, rows: pd.DataFrame) -> pd.DataFrame:
    """The first rows, with where each came from and without the columns that all leave blank."""
    rows = rows.head(MOST_SHOWN)
    shown = as_text(kind, rows).join(rows[["file", "sheet", "row"]].astype("str").fillna(""))
    return shown.loc[:, (shown != "").any()]


def grouped(problems: Iterable[Problem]) -> pd.DataFrame:
    """Each distinct problem with its rows, gravest first, so a common one hides no rare one."""
    same: dict[tuple[object, ...], list[Problem]] = {}
    for p in sorted(problems, key=lambda problem: list(Effect).index(problem.effect)):
        same.setdefault((p.sheet, p.column, p.value, p.message, p.effect), []).append(p)
    lines = [(f"{g[0].message} ({g[0].effect.capitalize()}.)", _where(g)) for g in same.values()]
    return pd.DataFrame(lines, columns=["Problem", "Where"])


def _where(group: list[Problem]) -> str:
    first, rows = group[0], [str(problem.row) for problem in group if problem.row]
    parts = [
        first.sheet and f"sheet {first.sheet}",
        first.column and f"column {first.column}",
        first.value and f"value {quoted(first.value)}",
        f"{'rows' if rows[1:] else 'row'} {listed(rows, MOST_ROWS_NAMED)}" if rows else "",
    ]
    return ", ".join(filter(None, parts))


def replacements(compared: Comparison) -> pd.DataFrame:
    """Each corrected row, with what changes in it."""
    old, new = (
        as_text(compared.kind, r.head(MOST_SHOWN))
        for r in (compared.superseded, compared.corrected)
    )
    changes = [
        "; ".join(
            f"{name}: {was[name] or 'blank'} → {now[name] or 'blank'}"
            for name in was
            if was[name] != now[name]
        )
        for was, now in zip(old.to_dict("records"), new.to_dict("records"), strict=True)
    ]
    shown = as_shown(compared.kind, compared.corrected)
    return shown.filter(["sheet", "row", *key_fields(compared.kind)]).assign(change=changes)
