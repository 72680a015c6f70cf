"""A widget for every declared setting."""

from datetime import date
from typing import Any

import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.wording import Words
from dogpop_core.settings import TOPICS
from dogpop_core.settings.city import ADULTS
from dogpop_core.settings.definition import Day, Number, OneOf, Setting, YesNo
from dogpop_core.store import Right
from dogpop_core.ui.session import may, store
from dogpop_core.ui.widgets import notes


def settings_form(programme: Programme, topic: str) -> None:
    fixed, texts = not may(Right.MANAGE), {}
    with st.form(f"settings: {topic}", border=False):
        with st.grid(3, min_column_width=270, gap="medium"):
            for setting in TOPICS[topic]:
                with st.container(gap="xsmall"):
                    texts[setting.name] = setting_input(setting, programme, fixed)
                    notes(_explained(setting, programme.words))
        if st.form_submit_button("Save", type="primary", disabled=fixed):
            save_settings(programme, texts)


def ask_for_size(programme: Programme) -> None:
    """The one setting without which there is no plan, asked for where it is missed."""
    if not may(Right.MANAGE):
        st.write("Or a manager can enter a best figure for the number of adult dogs.")
        return
    with st.form("size", width=480):
        st.write("Or start from your own best figure. You can change it later in Settings.")
        size = setting_input(ADULTS, programme)
        st.caption(str(ADULTS.help))
        if st.form_submit_button("Plan with this number", type="primary"):
            save_settings(programme, {ADULTS.name: size})


def save_settings(programme: Programme, texts: dict[str, str]) -> None:
    """Change some settings, leave the others, and draw the page afresh."""
    store().save_settings(programme.name, programme.settings.updated(texts).texts)
    st.toast("Saved.", icon=":material/check:")
    st.rerun()


def setting_input(setting: Setting[Any], programme: Programme, fixed: bool = False) -> str:
    """The text to store for what is in the widget. It is empty if the setting is left alone."""
    settings = programme.settings
    value = settings[setting]
    # A new stored value is a new widget, so that another person's change shows here.
    key = f"{programme.name}: {setting.name} = {settings.texts.get(setting.name)}"
    shared: dict[str, Any] = {"key": key, "disabled": fixed}
    if isinstance(setting, Number):
        given = value if settings.is_set(setting) else None
        value = _number_input(setting, given, programme, shared)
        return "" if value is None else setting.write(value)
    if isinstance(setting, OneOf):
        options = list(setting.options)
        value = st.selectbox(
            str(setting.label), options, options.index(value), setting.options.__getitem__, **shared
        )
    elif isinstance(setting, YesNo):
        value = st.toggle(str(setting.label), value, **shared)
    elif isinstance(setting, Day):
        value = st.date_input(
            str(setting.label), value, date(1950, 1, 1), date(2099, 12, 31), **shared
        )
    else:
        return (
            st.text_input(str(setting.label), settings.texts.get(setting.name, ""), **shared) or ""
        )
    return "" if value == setting.default else setting.write(value)


def _number_input(
    setting: Number[Any], given: float | None, programme: Programme, shared: dict[str, Any]
) -> float | None:
    scale = 100.0 if setting.percent else 1.0
    unit = f"% {setting.unit}".strip() if setting.percent else str(setting.unit)
    typed = st.number_input(
        str(setting.label) if unit in str(setting.label).lower() else f"{setting.label} ({unit})",
        round(setting.low * scale, 9),
        round(setting.high * scale, 9),
        None if given is None else round(given * scale, 9),
        setting.step * scale,
        format="%.10g",
        placeholder="Not set" if setting.default is None else _default(setting, programme.words),
        **shared,
    )
    return None if typed is None else typed / scale


def _default(setting: Number[Any], words: Words) -> str:
    return "Default: " + words.exact(setting.default, setting.percent)


def _explained(setting: Setting[Any], words: Words) -> str:
    if not isinstance(setting, Number) or setting.default is None:
        return str(setting.help)
    spread = " to ".join(words.exact(limit, setting.percent) for limit in setting.spread or ())
    default = _default(setting, words) + (f" ({spread})." if spread else ".")
    source = f" Source: {str(setting.source).rstrip('.')}." if setting.source else ""
    return f"{setting.help} {default}{source}"
