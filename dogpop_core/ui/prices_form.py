"""The prices with their dates, and a form for a new contract's."""

from datetime import date, timedelta

import pandas as pd
import streamlit as st

from dogpop_core.analysis.costs import LATER_PRICES, price_changes, prices_on
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.tables import table
from dogpop_core.store import Right
from dogpop_core.text import CURRENCY_CODE, Text, _
from dogpop_core.text.quantities import money_to_pay
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.session import may
from dogpop_core.ui.settings_form import save_settings

_WORK = {
    "spays": _("One spay"),
    "castrations": _("One castration"),
    "vaccinations": _("One vaccination without surgery"),
}


def prices_form(programme: Programme) -> None:
    widgets.text(
        _(
            "When a new contract starts, add its prices with their first day. Earlier work keeps "
            "its old price, so past bills do not change."
        )
    )
    changes = price_changes(programme)
    widgets.table(_in_force(programme, changes))
    widgets.notes(_("The first prices are set under “The programme”."))
    if may(Right.MANAGE):
        _add(programme)
        _remove(programme, changes)


def _in_force(programme: Programme, changes: list[date]) -> pd.DataFrame:
    before = changes[0] - timedelta(1) if changes else date.today()
    each = prices_on(programme, pd.DatetimeIndex([before, *changes]))[list(_WORK)]
    first = _("Before {day}", day=changes[0]) if changes else _("At all times")
    when, cents = [first, *(_("From {day}", day=d) for d in changes)], (each % 1).any(axis=None)
    return table(
        {_("When"): label} | {_WORK[k]: money_to_pay(row[k], 2 * int(cents)) for k in _WORK}
        for label, row in zip(when, each.to_dict("records"), strict=True)
    )


def _add(programme: Programme) -> None:
    with st.form(f"new prices of {programme.name}"):
        with st.container(horizontal=True):
            label, span = escaped(_("First day")), (date(1980, 1, 1), date(2099, 12, 31))
            day = st.date_input(label, None, *span, format="DD/MM/YYYY", width=190)
            typed = {kind: _amount(kind, work) for kind, work in _WORK.items()}
        if not st.form_submit_button(escaped(_("Add these prices")), type="primary"):
            return
        if day is None or all(price is None for price in typed.values()):
            st.error(escaped(_("Give the first day, and at least one price.")))
            return
        _save(programme, day, {kind: price for kind, price in typed.items() if price is not None})


def _amount(kind: str, work: Text) -> float | None:
    label = escaped(_("{label} ({unit})", label=work, unit=CURRENCY_CODE))
    most, same = float(LATER_PRICES[kind].price.high), str(_("No change"))
    return st.number_input(label, 0.0, most, None, 1.0, "%.10g", placeholder=same, width=250)


def _remove(programme: Programme, changes: list[date]) -> None:
    with st.container(horizontal=True):
        for day in changes:
            if st.button(
                escaped(_("Remove the prices from {day}", day=day)), icon=":material/delete:"
            ):
                _save(programme, day, dict.fromkeys(_WORK))


def _save(programme: Programme, day: date, prices: dict[str, float | None]) -> None:
    """A price of None takes that day's away."""
    texts = {}
    for kind, price in prices.items():
        later = LATER_PRICES[kind]
        kept = tuple(change for change in programme.settings[later] if change[0] != day)
        texts[later.name] = later.write(kept if price is None else (*kept, (day, price)))
    save_settings(programme, texts)
