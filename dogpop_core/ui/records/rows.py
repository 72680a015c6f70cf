"""Rows and their problems as tables of plain text, which is never read as Markdown or HTML."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from dogpop_core.records.language.wording import separated
from dogpop_core.records.merge import Comparison
from dogpop_core.records.merge.pairing import key_fields
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.tables import as_text
from dogpop_core.text import Text, _, listed, ngettext
from dogpop_core.ui import widgets
from dogpop_core.ui.records.field_names import FIELD_NAMES

MOST_SHOWN = 1000
_MOST_ROWS_NAMED = 15
_FEW = 8
_LONGEST_CELL = 60


def as_shown(kind: Kind, rows: pd.DataFrame) -> pd.DataFrame:
    """The first rows, with where each came from and without the columns that all leave blank."""
    rows = rows.head(MOST_SHOWN)
    shown = as_text(kind, rows).join(rows[["file", "sheet", "row"]].astype("str").fillna(""))
    return shown.loc[:, (shown != "").any()]


def headed(shown: pd.DataFrame) -> pd.DataFrame:
    ours = {"file": _("file"), "sheet": _("sheet"), "row": _("row"), "change": _("change")}
    return shown.rename(columns={name: str(label) for name, label in (FIELD_NAMES | ours).items()})


def show(shown: pd.DataFrame, total: int) -> None:
    if len(shown) <= _FEW:
        widgets.table(headed(shown))
    else:
        st.dataframe(headed(shown), hide_index=True, height=283)
    say_if_cut(total)


def show_problems(problems: Iterable[Problem]) -> None:
    """Each distinct problem with its rows, gravest first, so a common one hides no rare one."""
    same: dict[tuple[object, ...], list[Problem]] = {}
    for p in sorted(problems, key=lambda problem: list(Effect).index(problem.effect)):
        same.setdefault((p.sheet, p.column, p.value, p.message, p.effect), []).append(p)
    lines = [
        (_where(g), _("{problem} ({effect})", problem=g[0].message, effect=g[0].effect.label))
        for g in list(same.values())[:MOST_SHOWN]
    ]
    # A grid would cut long sentences off.
    with st.container(height="content" if len(lines) <= _FEW else 280, border=False):
        widgets.table(pd.DataFrame(lines, columns=[_("Where"), _("Problem")]))
    say_if_cut(len(same))


def say_if_cut(total: int) -> None:
    if total > MOST_SHOWN:
        widgets.notes(_("The first {shown} of {total} are shown.", shown=MOST_SHOWN, total=total))


def _where(group: list[Problem]) -> Text:
    first, rows = group[0], [str(problem.row) for problem in group if problem.row]
    named, cell = listed(rows, _MOST_ROWS_NAMED), first.value[:_LONGEST_CELL]
    shown = f'"{cell}"' if cell == first.value else f'"{cell}…"'
    return separated(
        first.sheet,
        ngettext("row {rows}", "rows {rows}", len(rows), rows=named) if rows else None,
        first.column and _("column {heading}", heading=first.column),
        shown if cell and shown not in str(first.message) else None,
    )


def replacements(compared: Comparison) -> pd.DataFrame:
    """Each corrected row, with what changes in it."""
    old, new = (
        as_text(compared.kind, r.head(MOST_SHOWN))
        for r in (compared.superseded, compared.corrected)
    )
    blank = _("blank")
    changes = [
        "; ".join(
            f"{name}: {was[name] or blank} → {now[name] or blank}"
            for name in was
            if was[name] != now[name]
        )
        for was, now in zip(old.to_dict("records"), new.to_dict("records"), strict=True)
    ]
    shown = as_shown(compared.kind, compared.corrected).assign(change=changes)
    return shown.filter(["row", "change", *key_fields(compared.kind), "sheet"])
