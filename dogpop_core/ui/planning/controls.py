"""The sliders: effort first, and timing and assumptions one step further in."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from dogpop_core.analysis.planning.forecast import starting_point
from dogpop_core.analysis.planning.plan import ALL_YEAR, ASSUMPTIONS, Plan, carry_on, future_months
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.futures import Where
from dogpop_core.presentation.effort import lasting
from dogpop_core.presentation.scenarios import EFFORT
from dogpop_core.settings import plan_limits as limits
from dogpop_core.settings.definition import Number
from dogpop_core.text import Text, _, english, month_name
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.planning.state import current_plan, keep, load, widget_key
from dogpop_core.ui.widgets import choice, notes

_Change = Callable[[Plan, Any], Plan]
_Scale = tuple[int, int, int]
"""A slider's bottom, top and step."""

_USUAL_YEARS = 15
_MOST_PERCENT = 300
_IMMUNITY_YEARS = (1.0, 2.0, 3.0, 5.0, 10.0, 20.0, math.inf)
_WITHOUT_SURGERY = _("Rabies doses without surgery. Dogs that have surgery get a dose anyway.")


@dataclass(frozen=True)
class Controls:
    """Each widget changes its own part of the plan in hand."""

    programme: Programme
    plan: Plan

    def chosen(self) -> Callable[[], None]:
        """Ask which sliders to show, and return what draws them."""
        tabs = {
            EFFORT: self._effort,
            _("Doses"): self.doses,
            _("Removal"): self._removal,
            _("Timing"): self._timing,
            _("Assumptions"): self._assumed,
        }
        return tabs[choice(_("Which sliders to show"), tabs, key="plan controls")]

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
            # The browser would move a value that is between two steps, for keys and screen readers.
            st.session_state[kept] = (*scale[:2], math.gcd(scale[2], shown - scale[0]))
        low, high, step = st.session_state[kept]
        st.slider(escaped(label), low, high, shown, step, **changes, **options)

    def _dogs(self, part: Number[float], reach: float, meaning: Text | None = None) -> None:
        value, meaning = round(getattr(self.plan, part.name)), meaning and escaped(meaning)
        self._slider(part.label, _scale(max(reach, value)), value, _sets(part.name), help=meaning)

    @property
    def _adults(self) -> float:
        return starting_point(self.programme).adults.value

    def _vaccinations(self) -> None:
        reach = max(3 * carry_on(self.programme).vaccinations, self._adults / 3)
        self._dogs(limits.VACCINATIONS, reach, _WITHOUT_SURGERY)

    def _effort(self) -> None:
        usual = carry_on(self.programme)
        for part in (limits.SPAYS, limits.CASTRATIONS):
            self._dogs(part, max(3 * usual.spays, 3 * usual.castrations, self._adults / 30))
        self._vaccinations()
        years = self.plan.years
        scale = min(1, years), max(_USUAL_YEARS, years), 1
        self._slider(limits.YEARS.label, scale, years, _sets("years"))
        if starting_point(self.programme).is_uneven or self.plan.where is not Where.AS_NOW:
            options = {where: limits.WHERE.options[where] for where in Where}
            self._select(limits.WHERE.label, "where", options)

    def _select(self, label: Text, name: str, options: Mapping[Any, Text]) -> None:
        names, shown = {key: str(said) for key, said in options.items()}, getattr(self.plan, name)
        changes = self._changes(name, shown, _sets(name))
        st.selectbox(escaped(label), names, list(names).index(shown), names.__getitem__, **changes)

    def doses(self) -> None:
        self._dogs(limits.REVACCINATIONS, self._adults)
        self._vaccinations()
        each = {n: _("In a campaign each {month}", month=month_name(n)) for n in ALL_YEAR}
        self._select(limits.CAMPAIGN.label, "campaign", {0: _("Steadily"), **each})
        notes(_("Extra vaccinations go to any dog that the teams can reach, notched or not."))

    def _removal(self) -> None:
        usual = carry_on(self.programme)
        self._dogs(limits.REMOVALS, max(2 * (usual.spays + usual.castrations), self._adults / 20))
        notes(_("This is on top of the surgeries. Set those to 0 under Effort for removal alone."))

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
        years, plan = future_months(self.programme, self.plan.years).year.unique(), self.plan
        parts = [(limits.BY_YEAR, plan.steps), (limits.DOSES_BY_YEAR, plan.dose_steps)]
        parts = parts[: 1 + bool(plan.doses_by_year)]
        tall = len(parts) * len(years) > 6
        with st.container(height=440 if tall else "content", border=False, gap=None):
            for part, steps in parts:
                notes(part.label)
                for n, (year, step) in enumerate(zip(years, steps(len(years)), strict=True)):
                    label = (
                        str(year)
                        if part is limits.BY_YEAR
                        else _("Doses in {year}", year=str(year))
                    )
                    shown, change = round(100 * step), partial(_with_step, part, n, len(years))
                    self._slider(
                        label, (0, max(_MOST_PERCENT, shown), 10), shown, change, format="%d%%"
                    )

    def _assumed(self) -> None:
        given, rates = dict(self.plan.assumptions), starting_point(self.programme).rates
        for setting in ASSUMPTIONS:
            slider, usual = self._years_slider, self.programme.settings[setting]
            if setting.percent:
                slider, usual = self._share_slider, float(np.median(getattr(rates, setting.name)))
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
        names = {n: str(lasting(n)) for n in stops}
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


def _with_step(part: Number[float], index: int, years: int, plan: Plan, percent: int) -> Plan:
    """Doses follow the other work, unless they have steps of their own."""
    years = max(years, len(plan.by_year), len(plan.doses_by_year))
    steps = plan.steps(years)
    doses = plan.dose_steps(years) if plan.doses_by_year or part is not limits.BY_YEAR else steps
    (steps if part is limits.BY_YEAR else doses)[index] = percent / 100
    return plan.timed(steps, doses)
