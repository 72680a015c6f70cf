"""Bites, complaints and rabies, beside the work done."""

import streamlit as st

from dogpop_core.analysis.incidents import incidents
from dogpop_core.charts import incidents as charts
from dogpop_core.presentation import incidents as words
from dogpop_core.presentation.findings import Tone
from dogpop_core.text import _
from dogpop_core.ui import widgets
from dogpop_core.ui.session import current_programme

programme = current_programme()
if not (found := incidents(programme)):
    widgets.empty_page(
        _("This page will show dog bites, complaints and rabies cases beside the work done."),
        _("It needs totals for any period, or a list of cases. Patients' names are not read."),
    )
    st.stop()

findings = list(words.findings(programme))
widgets.findings(findings, Tone.ANSWER)
widgets.cards(words.cards(programme))
widgets.findings(findings, Tone.CAUTION, Tone.NOTE)

names = {words.NAMES[name]: name for name in found}
name = next(iter(found))
if len(names) > 1:
    name = names[widgets.choice(_("What to show"), names, f"incidents of {list(found)}")]
cases = found[name]
for pair in (charts.by_month(programme, name), charts.by_period(programme, name)):
    if pair:
        widgets.side_by_side(*pair)
widgets.findings(words.spread_note(cases))

if drawn := charts.by_area(programme, name):
    widgets.chart(drawn, 440 if drawn.map else 110 + 24 * len(drawn.series[0].x), "incidents")
    with widgets.evidence(_("Each area, with its surgeries")) as opened:
        if opened:
            widgets.text(words.area_title(cases, name))
            widgets.table(words.readable(words.area_rows(cases, name)))
with widgets.evidence(_("Each period, with its surgeries")) as opened:
    if opened:
        widgets.table(words.readable(words.period_rows(cases, name)))
