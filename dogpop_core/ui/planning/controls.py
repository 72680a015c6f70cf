"""The sliders: effort first, and timing and assumptions one step further in."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from dogpop_core.analysis.planning.forecast import future_months, starting_point
from dogpop_core.analysis.planning.plan import ALL_YEAR, ASSUMPTIONS, Plan, carry_on
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.wording import SHORT_MONTHS
from dogpop_core.settings.definition import Number
from dogpop_core.ui.planning.state import load, widget_key

_USUAL_YEARS = 15
_MOST_PERCENT = 300
_IMMUNITY_YEARS = (1.0, 2.0, 3.0, 5.0, 10.0, 20.0)


def controls(programme: Programme, plan: Plan) -> Plan:
    """Draw the open tab's widgets, and return the plan as they leave it."""
    tabs = st.tabs(["Effort", "Timing", "Assumptions"], key="plan controls", on_change="rerun")
    for tab, widgets in zip(tabs, (_effort, _timing, _assumptions), strict=True):
        if tab.open:
            with tab, st.container(gap="xsmall"):
                return widgets(programme, plan)
    return plan


def _effort(programme: Programme, plan: Plan) -> Plan:
    start, usual = starting_point(programme), carry_on(programme)
    surgeries = max(3 * usual.spays, 3 * usual.castrations, start.adults.value / 30)

    def slider(name: str, label: str, reach: float, meaning: str | None = None) -> float:
        value = getattr(plan, name)
        top, step = _scale(reach)
        top = max(top, step * math.ceil(value / step))
        moved = st.slider(
            label, 0, top, round(value), step, key=widget_key(programme, name), help=meaning
        )
        return float(value if moved == round(value) else moved)

    spays = slider("spays", "Spays a month", surgeries)
    castrations = slider("castrations", "Castrations a month", surgeries)
    vaccinations = slider(
        "vaccinations",
        "Extra vaccinations a month",
        max(3 * usual.vaccinations, start.adults.value / 5),
        "Dogs vaccinated against rabies without surgery. Every operated dog is vaccinated anyway.",
    )
    last = max(_USUAL_YEARS, plan.years)
    years = st.slider(
        "Years ahead", 1, last, max(plan.years, 1), key=widget_key(programme, "years")
    )
    return replace(
        plan, spays=spays, castrations=castrations, vaccinations=vaccinations, years=years
    )


def _scale(reach: float) -> tuple[int, int]:
    """A round top of at least `reach`, and a round step that gives 20 to 100 stops."""
    unit = 10 ** max(math.floor(math.log10(max(reach, 20))) - 1, 0)
    step = max(unit // 2, 1) if reach < 30 * unit else unit
    return math.ceil(max(reach, 20) / (5 * unit)) * 5 * unit, step


def _timing(programme: Programme, plan: Plan) -> Plan:
    months = st.pills(
        "Months worked",
        ALL_YEAR,
        selection_mode="multi",
        default=plan.months,
        format_func=lambda month: SHORT_MONTHS[month - 1],
        key=widget_key(programme, "months"),
    )
    years = future_months(starting_point(programme), plan.years).year.unique()
    steps = [*(plan.by_year or [1.0])]
    steps += steps[-1:] * len(years)
    st.caption("Each year's share of the effort")
    with st.container(height=230, border=False, gap="xsmall"):
        for n, year in enumerate(years):
            given = round(100 * steps[n])
            key = widget_key(programme, f"effort in {year}")
            top = max(_MOST_PERCENT, given)
            moved = st.slider(str(year), 0, top, given, 10, "%d%%", key=key)
            steps[n] = steps[n] if moved == given else moved / 100
    steps = steps[: max(len(years), len(plan.by_year))]
    while len(steps) > 1 and steps[-1] == steps[-2]:
        steps.pop()
    return replace(plan, months=tuple(sorted(months)), by_year=() if steps == [1] else tuple(steps))


def _assumptions(programme: Programme, plan: Plan) -> Plan:
    given, rates = dict(plan.assumptions), starting_point(programme).rates
    chosen = []
    for setting in ASSUMPTIONS:
        usual = float(np.median(getattr(rates, setting.name)))
        key = widget_key(programme, setting.name)
        widget = _share_slider if setting.percent else _immunity_slider
        value = widget(setting, usual, given.get(setting.name), key)
        if value is not None:
            chosen.append((setting.name, value))
    st.caption("These change the future alone. One left where it was keeps its range of doubt.")
    if chosen:
        st.button("Put them back", on_click=load, args=(programme, replace(plan, assumptions=())))
    return replace(plan, assumptions=tuple(chosen))


def _share_slider(
    setting: Number[Any], usual: float, given: float | None, key: str
) -> float | None:
    shown = round(100 * (usual if given is None else given))
    top = round(100 * setting.high)
    meaning = f"{setting.help} In % {setting.unit}."
    moved = st.slider(setting.label, 0, top, min(shown, top), 1, "%d%%", key=key, help=meaning)
    if moved == min(shown, top):
        return given
    return None if moved == round(100 * usual) else moved / 100


def _immunity_slider(
    setting: Number[Any], usual: float, given: float | None, key: str
) -> float | None:
    moved: float = st.select_slider(
        setting.label,
        sorted({*_IMMUNITY_YEARS, usual, given or usual}),
        given or usual,
        lambda years: "For life" if math.isinf(years) else f"{years:g} year{'s' * (years != 1)}",
        key=key,
    )
    return None if moved == usual else moved
