"""What is on file: the grid of months by area, its gaps, and areas spelt two ways."""

from html import escape
from pathlib import Path

import pandas as pd
import streamlit as st

from dogpop_core.analysis.on_file import ALL_AREAS, OnFile, SurgeryGrid, similar_areas
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import Register, register
from dogpop_core.charts.surgeries import all_on_file, surgeries_by_period
from dogpop_core.presentation.on_file import NO_AREA, holdings_table
from dogpop_core.presentation.periods import LONGER_TOTALS, SPREAD, periods_table, span_name
from dogpop_core.records.merge import Choice
from dogpop_core.store import Right
from dogpop_core.text import Text, _, month, month_name, ngettext, number, runs_of, sentences
from dogpop_core.ui import session, widgets
from dogpop_core.ui.escaping import bold, escaped, worded_options
from dogpop_core.ui.records.changes import change_button, rows_fewer_than

_EVERY_YEAR = "Every year"
_GAP, _DASH = '<td class="gap">', '<td class="none">–</td>'
_LONGER = '<td class="none">*</td>'
_LEGEND = {
    _LONGER: _("A star is a month or year that has work in a longer total, above."),
    _GAP: _("A gap is a month with no surgeries on file at all."),
    _DASH: _("A dash is a month with nothing on file for that area."),
    ">0</td>": _("0 is a month with no work."),
}


def show(programme: Programme, found: OnFile) -> None:
    st.html(Path(__file__).with_name("on_file.css"))
    done = register(programme)
    if found.grid and done and done.spread:
        _longer_totals(done, found.grid)
    if found.grid and found.grid.total.notna().any():
        _grid(found.grid)
    if session.may(Right.MANAGE):
        if found.grid:
            _mark_no_work(programme, found.grid)
        if found.areas:
            _merge_areas(programme, found)
    if done and done.spread:
        widgets.chart(surgeries_by_period(done), height=220)
    elif found.grid and len(found.grid.total) > 12:
        widgets.chart(all_on_file(found.grid), height=220)
    with st.container(key="holdings"):
        widgets.table(holdings_table(programme))


def _longer_totals(done: Register, grid: SurgeryGrid) -> None:
    st.markdown(bold(LONGER_TOTALS))
    with st.container(width=640):
        widgets.table(periods_table(done))
    by_area = grid.longer.dropna(axis=1, how="all")
    if any(by_area.columns):
        most = by_area.max().max()
        rows = [
            _line(str(area) or NO_AREA, [_cell(count, most) for count in counts], counts)
            for area, counts in by_area.items()
        ]
        _table(LONGER_TOTALS, [*map(span_name, by_area.index), _("Total")], rows)
    st.caption(escaped(SPREAD))


def _grid(grid: SurgeryGrid) -> None:
    years = [str(year) for year in sorted({m.year for m in grid.own_months.index}, reverse=True)]
    by_area = grid.by_area.dropna(axis=1, how="all")
    has_areas, year = any(by_area.columns), _EVERY_YEAR
    title = _("Surgeries by month and area") if has_areas else _("Surgeries by month")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(bold(title), width="stretch")
        if has_areas:
            options = {year: year for year in years} | {_EVERY_YEAR: str(_("Every year"))}
            label, named = escaped(_("Year")), options.__getitem__
            year = st.selectbox(label, options, 0, named, label_visibility="collapsed", width=150)
    # Months before the first record or after the last would only push the rest off a phone.
    months = sorted({m.month for m in grid.total.index if year in (_EVERY_YEAR, str(m.year))})
    most, longer = grid.total.max(), grid.in_longer.any(axis=1)

    def row(label: Text, year: str, area: str | None = None) -> str:
        done = grid.total if area is None else by_area[area]
        held = (longer if area is None else grid.in_longer[area]).to_dict()
        periods = pd.PeriodIndex([f"{year}-{each:02}" for each in months], freq="M")
        counts = done.reindex(periods)
        gap = _("gap")
        missing = f"{_GAP}{escape(str(gap))}</td>" if area is None else _DASH
        cells = [
            _cell(count, most, _LONGER if held[each] else missing) if each in held else "<td></td>"
            for each, count in zip(periods, counts, strict=True)
        ]
        return _line(label, cells, counts, whole=area is None)

    if year == _EVERY_YEAR:
        rows = [row(each, each) for each in years]
    else:
        rows = [row(_("All areas"), year)]
        most = by_area.max().max()
        rows += [row(area or NO_AREA, year, area) for area in by_area.columns]
    _table(title, [*(month_name(each, short=True) for each in months), _("Year")], rows)
    if legend := [meaning for cell, meaning in _LEGEND.items() if cell in "".join(rows)]:
        st.caption(escaped(sentences(*legend)))


def _table(title: Text, columns: list[Text], rows: list[str]) -> None:
    headings = "".join(f'<th scope="col">{escape(str(each))}</th>' for each in columns)
    st.html(
        f'<div class="months" tabindex="0" role="region" aria-label="{escape(str(title))}"><table>'
        f"<thead><tr><td></td>{headings}</tr></thead><tbody>{''.join(rows)}</tbody></table></div>"
    )


def _line(label: Text, cells: list[str], counts: "pd.Series[float]", *, whole: bool = False) -> str:
    total = number(counts.sum()) if counts.notna().any() else "–"
    total = "*" if _LONGER in cells else total
    return (
        f'<tr class="{"whole" if whole else ""}"><th scope="row">{escape(str(label))}</th>'
        f"{''.join(cells)}<td>{total}</td></tr>"
    )


def _cell(count: float, most: float, blank: str = _DASH) -> str:
    if pd.isna(count):
        return blank
    shade = f"background: rgb(11 106 114 / {0.05 + 0.3 * count / max(most, 1):.2f})"
    return f'<td style="{shade}">{number(count)}</td>'


def _mark_no_work(programme: Programme, grid: SurgeryGrid) -> None:
    areas = [area for area in [ALL_AREAS, *filter(None, grid.by_area.columns)] if grid.gaps(area)]
    if not areas:
        return
    with st.expander(escaped(_("Mark a gap as a month with no work")), expanded=bool(grid.gaps())):
        left, right = st.columns([1, 2])
        places = worded_options({area: area or _("Everywhere") for area in areas})
        area = left.selectbox(escaped(_("Where")), areas, format_func=places)
        months = right.multiselect(
            escaped(_("Months in which no dog was operated on")),
            grid.gaps(area),
            placeholder=str(_("Choose months")),
            format_func=worded_options({gap: month(gap) for gap in grid.total.index}),
        )

        def mark(_choice: Choice | None) -> Text:
            marks = [(each.start_time.date(), area) for each in months]
            session.store().mark_no_work(programme.name, marks)
            return _("Marked {months} as having had no work.", months=runs_of(sorted(months)))

        change_button(_("Mark as no work"), "mark no work", mark, disabled=not months)


def _merge_areas(programme: Programme, found: OnFile) -> None:
    similar, areas = similar_areas(programme), list(found.areas)
    with st.expander(escaped(_("Merge two spellings of an area")), expanded=bool(similar)):
        for rare, usual in similar[:5]:
            widgets.text(_('"{a}" may be another spelling of "{b}".', a=rare, b=usual))
        wrong, right = (areas.index(area) for area in similar[0]) if similar else (None, None)
        sized = {
            area: ngettext("{area} ({count} row)", "{area} ({count} rows)", rows, area=area)
            for area, rows in found.areas.items()
        }
        first, second = st.columns(2)
        old = first.selectbox(escaped(_("Wrong spelling")), areas, wrong, worded_options(sized))
        label, hint = escaped(_("Right spelling")), str(_("Choose or type"))
        new = second.selectbox(label, areas, right, accept_new_options=True, placeholder=hint)
        widgets.notes(_("This holds for past and future files. You can undo it under History."))

        def merge(choice: Choice | None) -> Text:
            session.store().merge_areas(programme.name, old or "", new or "", choice)
            n = rows_fewer_than(programme)
            fewer = ngettext("There is {count} row fewer.", "There are {count} fewer rows.", n)
            why = _("Later files repeated or replaced earlier rows.")
            merged = _('"{old}" is now read as "{new}".', old=old, new=new)
            return sentences(merged, fewer, why) if n > 0 else merged

        change_button(_("Merge"), f"merge {old} {new}", merge, disabled=not (old and new))
