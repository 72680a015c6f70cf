"""The sliders: effort first, and timing and assumptions one step further in."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from dogpop_core.analysis.planning.forecast import future_months, starting_point
from dogpop_core.analysis.planning.plan import ALL_YEAR, ASSUMPTIONS, Plan, carry_on
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.futures import Where
from dogpop_core.presentation.plan import in_years
from dogpop_core.presentation.scenarios import EFFORT
from dogpop_core.settings import plan_limits as limits
from dogpop_core.settings.definition import Number
from dogpop_core.text import Text, _, english, month_name
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.state import current_plan, keep, load, widget_key
from dogpop_core.ui.widgets import choice

_Change = Callable[[Plan, Any], Plan]
_Scale = tuple[int, int, int]
"""A slider's bottom, top and step."""

_USUAL_YEARS = 15
_MOST_PERCENT = 300
_IMMUNITY_YEARS = (1.0, 2.0, 3.0, 5.0, 10.0, 20.0)
_WITHOUT_SURGERY = _("Rabies doses without surgery. Dogs that have surgery get a dose anyway.")


@dataclass(frozen=True)
class Controls:
    """Each widget changes its own part of the plan in hand."""

    programme: Programme
    plan: Plan

    def draw(self) -> None:
        tabs = {EFFORT: self._effort, _("Timing"): self._timing, _("Assumptions"): self._assumed}
        tabs[choice(_("Which sliders to show"), tabs, key="plan controls")]()

    def _changes(self, name: str, shown: object, change: _Change) -> dict[str, Any]:
        """The key and callback of a widget that should stand at `shown`."""
        key = widget_key(self.programme, name)
        if change(self.plan, st.session_state.get(key, shown)) != change(self.plan, shown):
            load(self.programme, self.plan)  # The plan has moved without it, as by new records.

        def on_change() -> None:
            keep(self.programme, change(current_plan(self.programme), st.session_state[key]))

        return {"key": key, "on_change": on_change}

    def _slider(
        self, label: Text, scale: _Scale, shown: int, change: _Change, **options: Any
    ) -> None:
        """It keeps its scale while in view. With another it is a new widget, and loses a move."""
        changes = self._changes(english(label), shown, change)
        kept = f"scale of {changes['key']}"
        if changes["key"] not in st.session_state:
            st.session_state[kept] = scale
        low, high, step = st.session_state[kept]
        st.slider(escaped(label), low, high, shown, step, **changes, **options)

    def _effort(self) -> None:
        adults, usual = starting_point(self.programme).adults.value, carry_on(self.programme)
        surgeries = max(3 * usual.spays, 3 * usual.castrations, adults / 30)
        doses = max(3 * usual.vaccinations, adults / 5)
        for part, reach, meaning in (
            (limits.SPAYS, surgeries, None),
            (limits.CASTRATIONS, surgeries, None),
            (limits.VACCINATIONS, doses, escaped(_WITHOUT_SURGERY)),
        ):
            value = round(getattr(self.plan, part.name))
            scale = _scale(max(reach, value))
            self._slider(part.label, scale, value, _sets(part.name), help=meaning)
        years = self.plan.years
        scale = min(1, years), max(_USUAL_YEARS, years), 1
        self._slider(limits.YEARS.label, scale, years, _sets("years"))
        if starting_point(self.programme).is_uneven or self.plan.where is not Where.AS_NOW:
            self._where()

    def _where(self) -> None:
        names = {where: str(limits.WHERE.options[where]) for where in Where}
        st.selectbox(
            escaped(limits.WHERE.label),
            list(Where),
            list(Where).index(self.plan.where),
            names.__getitem__,
            **self._changes("where", self.plan.where, _sets("where")),
        )

    def _timing(self) -> None:
        names = {month: str(month_name(month, short=True)) for month in ALL_YEAR}
        st.pills(
            escaped(limits.MONTHS.label),
            ALL_YEAR,
            selection_mode="multi",
            default=self.plan.months,
            wrap=True,
            format_func=names.__getitem__,
            **self._changes("months", self.plan.months, _with_months),
        )
        years = future_months(starting_point(self.programme), self.plan.years).year.unique()
        st.caption(escaped(limits.BY_YEAR.label))
        with st.container(height=410 if len(years) > 6 else "content", border=False, gap=None):
            for n, step in enumerate(self.plan.steps(len(years))):
                shown, change = round(100 * step), partial(_with_step, n, len(years))
                scale = 0, max(_MOST_PERCENT, shown), 10
                self._slider(str(years[n]), scale, shown, change, format="%d%%")

    def _assumed(self) -> None:
        given, rates = dict(self.plan.assumptions), starting_point(self.programme).rates
        for setting in ASSUMPTIONS:
            usual = float(np.median(getattr(rates, setting.name)))
            slider = self._share_slider if setting.percent else self._years_slider
            slider(setting, usual, given.get(setting.name, usual))
        st.caption(escaped(_("These change only the future. One that you move counts as exact.")))
        if st.button(escaped(_("Put them back")), "put assumptions back"):
            load(self.programme, replace(self.plan, assumptions=()))

    def _share_slider(self, setting: Number[Any], usual: float, value: float) -> None:
        def change(plan: Plan, percent: int) -> Plan:
            return plan.assuming(setting, None if percent == round(100 * usual) else percent / 100)

        top, shown = round(100 * max(setting.high, value)), round(100 * value)
        meaning = escaped(_("{help} The unit is % {unit}.", help=setting.help, unit=setting.unit))
        self._slider(setting.label, (0, top, 1), shown, change, format="%d%%", help=meaning)

    def _years_slider(self, setting: Number[Any], usual: float, value: float) -> None:
        def change(plan: Plan, years: float) -> Plan:
            return plan.assuming(setting, None if years == usual else years)

        stops = sorted({*_IMMUNITY_YEARS, usual, value})
        names = {n: str(_("For life") if math.isinf(n) else in_years(n)) for n in stops}
        changes = self._changes(setting.name, value, change)
        st.select_slider(escaped(setting.label), stops, value, names.__getitem__, **changes)


def _scale(reach: float) -> _Scale:
    """A round top of at least `reach`, and a round step that gives 20 to 100 stops."""
    unit = 10 ** max(math.floor(math.log10(max(reach, 20))) - 1, 0)
    step = max(unit // 2, 1) if reach < 30 * unit else unit
    return 0, math.ceil(max(reach, 20) / (5 * unit)) * 5 * unit, step


def _sets(name: str) -> _Change:
    return lambda plan, value: replace(plan, **{name: value})


def _with_months(plan: Plan, months: list[int]) -> Plan:
    return replace(plan, months=tuple(sorted(months)))


def _with_step(index: int, years: int, plan: Plan, percent: int) -> Plan:
    steps = plan.steps(max(years, len(plan.by_year)))
    steps[index] = percent / 100
    while len(steps) > 1 and steps[-1] == steps[-2]:
        steps.pop()
    return replace(plan, by_year=() if steps == [1] else tuple(steps))
