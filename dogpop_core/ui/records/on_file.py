"""What is on file: the grid of months by area, its gaps, and areas spelt two ways."""

from functools import partial
from html import escape
from pathlib import Path

import pandas as pd
import streamlit as st

from dogpop_core.analysis.on_file import ALL_AREAS, OnFile, SurgeryGrid, similar_areas
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.wording import SHORT_MONTHS, Words, runs_of
from dogpop_core.charts.surgeries import all_on_file
from dogpop_core.presentation.on_file import holdings_table
from dogpop_core.records.merge import Choice
from dogpop_core.store import Right
from dogpop_core.ui import session, widgets
from dogpop_core.ui.records.changes import change_button, rows_fewer_than

_EVERY_YEAR = "Every year"
_GAP, _DASH = '<td class="gap">gap</td>', '<td class="none">–</td>'
_LEGEND = {
    _GAP: "A gap is a month with no surgeries on file at all.",
    _DASH: "A dash is a month with nothing on file for that area.",
    ">0</td>": "0 is a month with no work.",
}


def show(programme: Programme, found: OnFile) -> None:
    st.html(Path(__file__).with_name("on_file.css"))
    if found.grid:
        _grid(programme, found.grid)
    if session.may(Right.MANAGE):
        if found.grid:
            _mark_no_work(programme, found.grid)
        if found.areas:
            _merge_areas(programme, found)
    if found.grid and len(found.grid.total) > 12:
        widgets.chart(all_on_file(found.grid), height=220)
    with st.container(key="holdings"):
        widgets.table(holdings_table(programme))


def _grid(programme: Programme, grid: SurgeryGrid) -> None:
    years = [str(year) for year in sorted({month.year for month in grid.total.index}, reverse=True)]
    has_areas = any(grid.by_area.columns)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**Surgeries by month{' and area' if has_areas else ''}**", width="stretch")
        year = _EVERY_YEAR
        if has_areas:
            options = [*years, _EVERY_YEAR]
            year = st.selectbox("Year", options, label_visibility="collapsed", width=150)
    # Months before the first record or after the last would only push the rest off a phone.
    months = sorted({m.month for m in grid.total.index if year in (_EVERY_YEAR, str(m.year))})
    row, most = partial(_row, programme.words, months), grid.total.max()
    if year == _EVERY_YEAR:
        rows = [row(label, grid.total, label, most, whole=True) for label in years]
    else:
        rows = [row("All areas", grid.total, year, most, whole=True)]
        most = grid.by_area.max().max()
        rows += [
            row(str(area) or "No area given", surgeries, year, most, whole=False)
            for area, surgeries in grid.by_area.items()
        ]
    headings = "".join(f'<th scope="col">{SHORT_MONTHS[month - 1]}</th>' for month in months)
    body = "".join(rows)
    st.html(
        '<div class="months" tabindex="0" role="region" aria-label="Surgeries by month"><table>'
        f'<thead><tr><td></td>{headings}<th scope="col">Year</th></tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )
    if legend := [meaning for cell, meaning in _LEGEND.items() if cell in body]:
        st.caption(" ".join(legend))


def _row(
    words: Words,
    months: list[int],
    label: str,
    surgeries: "pd.Series[float]",
    year: str,
    most: float,
    *,
    whole: bool,
) -> str:
    periods = pd.PeriodIndex([f"{year}-{month:02}" for month in months], freq="M")
    counts = surgeries.reindex(periods)
    cells = []
    for count, inside in zip(counts, periods.isin(surgeries.index), strict=True):
        if pd.notna(count):
            shade = f"background: rgb(11 106 114 / {0.05 + 0.3 * count / max(most, 1):.2f})"
            cells.append(f'<td style="{shade}">{words.number(count)}</td>')
        elif inside:
            cells.append(_GAP if whole else _DASH)
        else:
            cells.append("<td></td>")
    total = words.number(counts.sum()) if counts.notna().any() else "–"
    return (
        f'<tr class="{"whole" if whole else ""}"><th scope="row">{escape(label)}</th>'
        f"{''.join(cells)}<td>{total}</td></tr>"
    )


def _mark_no_work(programme: Programme, grid: SurgeryGrid) -> None:
    areas = [area for area in [ALL_AREAS, *filter(None, grid.by_area.columns)] if grid.gaps(area)]
    if not areas:
        return
    with st.expander("Mark a gap as a month with no work", expanded=bool(grid.gaps())):
        left, right = st.columns([1, 2])
        area = left.selectbox("Where", areas, format_func=lambda name: name or "Everywhere")
        months = right.multiselect(
            "Months in which no dog was operated on",
            grid.gaps(area),
            placeholder="Choose months",
            format_func=lambda month: Words.month(month.start_time),
        )

        def mark(_: Choice | None) -> str:
            marks = [(month.start_time.date(), area) for month in months]
            session.store().mark_no_work(programme.name, marks)
            return f"Marked {runs_of(sorted(months))} as having had no work."

        change_button("Mark as no work", "mark no work", mark, disabled=not months)


def _merge_areas(programme: Programme, found: OnFile) -> None:
    similar = similar_areas(programme)
    with st.expander("Merge two spellings of an area", expanded=bool(similar)):
        for rarer, commoner in similar[:5]:
            widgets.text(f'"{rarer}" may be another spelling of "{commoner}".')
        areas = list(found.areas)
        wrong, right = (areas.index(area) for area in similar[0]) if similar else (None, None)
        left_column, right_column = st.columns(2)
        spelling = left_column.selectbox(
            "Read this spelling",
            areas,
            wrong,
            lambda area: f"{area} ({programme.words.count(found.areas[area], 'row')})",
        )
        area = right_column.selectbox(
            "as this area", areas, right, accept_new_options=True, placeholder="Choose or type"
        )
        st.caption("This holds for past and future files alike, and can be undone in History.")

        def merge(choice: Choice | None) -> str:
            store, name = session.store(), programme.name
            store.merge_areas(name, spelling or "", area or "", choice)
            fewer = rows_fewer_than(programme)
            twice = f" There are {fewer:,} fewer rows, as later files repeated or replaced them."
            return f'"{spelling}" is now read as "{area}".{twice if fewer > 0 else ""}'

        change_button("Merge", f"merge {spelling} {area}", merge, disabled=not (spelling and area))
