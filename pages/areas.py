"""Each area's dogs and share sterilised, and where to work next."""

from collections.abc import Callable, Collection
from functools import partial

import pandas as pd
import streamlit as st

from dogpop_core.analysis.areas.own_records import own_records, unplaced
from dogpop_core.analysis.areas.standing import AreaNow, areas_now
from dogpop_core.analysis.areas.work_list import WorkList, work_list
from dogpop_core.analysis.planning.outcome import PlanOutcome, outcome
from dogpop_core.analysis.planning.scenarios import name_of
from dogpop_core.charts import areas as charts
from dogpop_core.charts import incidents
from dogpop_core.charts.chart import Chart
from dogpop_core.presentation import areas
from dogpop_core.presentation import areas_tables as tables
from dogpop_core.presentation.effort import described
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.incidents import NO_CAUSE
from dogpop_core.presentation.population import size_findings
from dogpop_core.report.document import file_name
from dogpop_core.report.work_list import drivers_sheet, spreadsheet
from dogpop_core.settings.city import TARGET_SHARE
from dogpop_core.text import Text, _, area, listed, sentences
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.escaping import escaped, worded_options
from dogpop_core.ui.pairing import show_unmatched
from dogpop_core.ui.planning.scenarios import named_plans
from dogpop_core.ui.planning.state import current_plan, write_address
from dogpop_core.ui.session import current_programme

FIRST_ROWS, MOST_ROWS = 10, 14
MOST_VIEWS = 5  # No more fit in a row. The page on bites and rabies has every map.

programme = current_programme()
CHOSEN = f"area of {programme.name}"


def choose(first: str) -> AreaNow:
    names = {
        name: area(name)
        for name, each in every.items()
        if each.adults or each.has_boundary or each.surgeries or each.last_counted
    }
    name = st.selectbox(
        escaped(_("Choose an area")),
        list(names),
        list(names).index(first),
        worded_options(names),
        key=CHOSEN,
        persist_state="session",
    )
    return every[name]


def picture(chart: Chart) -> None:
    height = 440 if chart.map else 110 + 24 * len(chart.series[0].x)
    widgets.chart(chart, height, "areas", partial(st.session_state.__setitem__, CHOSEN))


def view(usual: Collection[Text], chosen: str | None) -> Text | None:
    """Which of the `usual` figures to draw. None if a layer of incidents was drawn instead."""
    layers = incidents.layers(programme)
    options = [*usual, *layers][:MOST_VIEWS]
    unit = next(iter(options), None)
    if len(options) > 1:
        unit = widgets.choice(_("What to show"), options, "areas view")
    if unit in layers and (drawn := incidents.by_area(programme, layers[unit], chosen)):
        picture(drawn)
        widgets.findings([NO_CAUSE])
        return None
    return unit


def history(chosen: AreaNow) -> list[Chart]:
    own, job = own_records(programme, chosen.name), work.by_name.get(chosen.name) if work else None
    counts = charts.counts(own, job, programme.now, programme.settings[TARGET_SHARE])
    return [chart for chart in (counts, charts.work(own)) if chart]


def long_table(rows: pd.DataFrame) -> None:
    widgets.table(rows if len(rows) <= MOST_ROWS else rows.head(FIRST_ROWS))
    if len(rows) > MOST_ROWS:
        with widgets.evidence(_("The other areas")) as opened:
            if opened:
                widgets.table(rows.iloc[FIRST_ROWS:])


def download(label: Text, make: Callable[[], bytes], ending: str) -> None:
    downloads.document(label, make, file_name(programme, "work list", ending))


def one_area(work: WorkList, chosen: AreaNow, plan: str, ahead: PlanOutcome) -> None:
    if job := work.by_name.get(chosen.name):
        widgets.cards(tables.cards(job))
        later = tables.forecasts(ahead)[work.jobs.index(job)]
        widgets.text(tables.forecast(later, plan, ahead.year))
    else:
        widgets.text(_("The model has no figures under this name."))
    widgets.notes(sentences(*tables.details(chosen)))
    for chart in history(chosen):
        widgets.chart(chart, 215)


def with_figures(work: WorkList) -> None:
    write_address(plan := current_plan(programme))
    name, ahead = name_of(plan, named_plans(programme, plan)), outcome(programme, plan)
    widgets.findings(findings, Tone.ANSWER)
    left, right = st.columns([8, 7], gap="medium")
    with right:
        chosen = choose(work.jobs[0].name)
    with left:
        if unit := view(charts.VIEWS, chosen.name):
            picture(charts.city(programme, unit, chosen.name))
    with right:
        one_area(work, chosen, name, ahead)
    widgets.findings([*findings, *size_findings(programme)], Tone.CAUTION)
    widgets.findings(findings, Tone.NOTE)
    # Names with no surgeries or counts change no figure here, so they can wait.
    if pressing := unplaced(programme).names:
        show_unmatched(programme)

    st.subheader(escaped(tables.WORK_LIST), anchor=False)
    widgets.text(sentences(areas.meaning(programme), areas.count_next(work)))
    with st.container(horizontal=True):
        download(_("Sheet to print"), partial(drivers_sheet, programme, work), "pdf")
        download(_("Spreadsheet"), partial(spreadsheet, work, name, ahead), "xlsx")
    long_table(tables.work_table(work))
    if not pressing:
        show_unmatched(programme)
    with widgets.evidence(_("Forecast for each area")) as opened:
        if opened:
            st.markdown(f"**{escaped(tables.forecast_title(name, ahead))}**")
            widgets.notes(described(plan))
            widgets.table(tables.forecast_table(ahead))
            widgets.link("plan", _("Change the plan, or move the teams"))
    with widgets.evidence(_("Method and assumptions")) as opened:
        if opened:
            widgets.text(sentences(*areas.AREAS.method(programme)))
            widgets.assumptions(areas.AREAS.assumptions(programme))


def facts() -> None:
    if len((rows := tables.facts_table(programme)).columns) > 1:
        long_table(rows)
    else:
        widgets.notes(_("The areas on file: {names}.", names=listed(every, 100)))


def without_figures() -> None:
    if every:
        widgets.findings([Finding(areas.on_file(programme))])
    widgets.empty_page(
        _("This page will show each area's dogs, and where the teams should go next."),
        areas.no_work_list(programme),
    )
    widgets.findings(findings, Tone.CAUTION)
    show_unmatched(programme)
    if not every:
        return
    if busy := [each for each in every.values() if each.surgeries or each.last_counted]:
        left, right = st.columns([8, 7], gap="medium")
        with right:
            chosen = choose(max(busy, key=lambda each: each.surgeries or 0).name)
            for chart in history(chosen):
                widgets.chart(chart, 215)
        drawn = charts.on_file(programme, chosen.name)
        with left:
            if view([tables.SURGERIES] if drawn else [], chosen.name) and drawn:
                picture(drawn)
            elif not drawn:
                facts()
                return
    elif incidents.layers(programme):
        view([], None)
    elif drawn := charts.on_file(programme):
        widgets.chart(drawn, 470, "areas")
    facts()


with st.spinner(escaped(_("Fitting the model to the records…"))):
    work, findings = work_list(programme), list(areas.findings(programme))
every = {each.name: each for each in areas_now(programme)}
if work:
    with_figures(work)
else:
    without_figures()
