"""A widget for every declared setting."""

import math
from datetime import date
from typing import Any

import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.errors import DogPopError
from dogpop_core.models.estimate import Estimate
from dogpop_core.settings import TOPICS
from dogpop_core.settings.city import ADULTS
from dogpop_core.settings.definition import Day, Number, OneOf, Setting, Years, YesNo
from dogpop_core.settings.proposal import Picture
from dogpop_core.store import Right
from dogpop_core.text import Text, _, english, exact, sentences
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.session import may, store


def settings_form(programme: Programme, topic: Text) -> None:
    fixed, texts = not may(Right.MANAGE), {}
    with st.form(f"settings: {english(topic)}", border=False):
        with st.grid(3, min_column_width=270, gap="medium"):
            for setting in TOPICS[topic]:
                with st.container(gap="xsmall"):
                    texts[setting.name] = setting_input(setting, programme, fixed)
                    widgets.notes(_explained(setting))
        if st.form_submit_button(escaped(_("Save")), type="primary", disabled=fixed):
            save_settings(programme, texts)


def ask_for_size(programme: Programme) -> None:
    """The one setting without which there is no plan, asked for where it is missed."""
    if not may(Right.MANAGE):
        widgets.text(_("Or a manager can enter a best figure for the number of adult dogs."))
        return
    with st.form("size", width=480):
        widgets.text(_("Or start from your own best figure. You can change it later in Settings."))
        size = setting_input(ADULTS, programme)
        widgets.notes(ADULTS.help)
        if st.form_submit_button(escaped(_("Plan with this number")), type="primary"):
            save_settings(programme, {ADULTS.name: size})


def save_settings(programme: Programme, texts: dict[str, str]) -> None:
    """Change some settings, leave the others, and draw the page afresh."""
    store().save_settings(programme.name, programme.settings.updated(texts).texts)
    st.toast(escaped(_("Saved.")), icon=":material/check:")
    st.rerun()


def setting_input(setting: Setting[Any], programme: Programme, fixed: bool = False) -> str:
    """The text to store for what is in the widget. It is empty if the setting is left alone."""
    settings = programme.settings
    value = settings[setting]
    # A new stored value is a new widget, so that another person's change shows here.
    key = f"{programme.name}: {setting.name} = {hash(settings.texts.get(setting.name, ''))}"
    shared: dict[str, Any] = {"key": key, "disabled": fixed}
    label = escaped(_label(setting))
    if isinstance(setting, Number):
        given = value if settings.is_set(setting) else None
        lifelong = given == math.inf
        value = _number_input(label, setting, None if lifelong else given, shared)
        if isinstance(setting, Years):
            for_life = st.checkbox(
                escaped(_("For life")), lifelong, f"{key} for life", disabled=fixed
            )
            # A number that has just been typed wins over a tick that was there before.
            value = math.inf if for_life and not (lifelong and value) else value
        return "" if value is None else setting.write(value)
    if isinstance(setting, Picture):
        return _picture_input(label, setting, value, shared)
    if isinstance(setting, OneOf):
        names, shown = list(setting.options), {k: str(v) for k, v in setting.options.items()}
        value = st.selectbox(label, names, names.index(value), shown.__getitem__, **shared)
    elif isinstance(setting, YesNo):
        value = st.toggle(label, value, **shared)
    elif isinstance(setting, Day):
        value = st.date_input(label, value, date(1950, 1, 1), date(2099, 12, 31), **shared)
    else:
        text, most = settings.texts.get(setting.name, ""), getattr(setting, "longest", None)
        return st.text_input(label, text, most, **shared) or ""
    return "" if value == setting.default else setting.write(value)


def _number_input(
    label: str, setting: Number[Any], given: float | None, shared: dict[str, Any]
) -> float | None:
    scale = 100.0 if setting.percent else 1.0
    unset = _("Not set")
    if setting.default is not None:
        unset = _("Default: {value}", value=exact(setting.default, setting.percent))
    typed = st.number_input(
        label,
        round(setting.low * scale, 9),
        round(setting.high * scale, 9),
        None if given is None else round(given * scale, 9),
        setting.step * scale,
        format="%.10g",
        placeholder=str(unset),
        **shared,
    )
    return None if typed is None else typed / scale


def _picture_input(label: str, setting: Picture, kept: bytes | None, shared: dict[str, Any]) -> str:
    chosen = st.file_uploader(label, ["png", "jpg", "jpeg"], max_upload_size=5, **shared)
    if kept:
        st.html(
            f'<img alt="" style="max-height: 4rem; max-width: 100%" src="{setting.write(kept)}">'
        )
        if st.checkbox(
            escaped(_("Remove it")), key=f"remove {shared['key']}", disabled=shared["disabled"]
        ):
            kept = None
    try:
        return setting.write(setting.from_file(chosen.getvalue()) if chosen else kept)
    except DogPopError as refusal:
        st.error(escaped(str(refusal)))
        return setting.write(kept)


def _label(setting: Setting[Any]) -> Text:
    if isinstance(setting, Number) and setting.percent:
        return _("{label} (% {unit})", label=setting.label, unit=setting.unit)
    if english(setting.unit) in english(setting.label).lower():
        return setting.label
    return _("{label} ({unit})", label=setting.label, unit=setting.unit)


def _explained(setting: Setting[Any]) -> Text:
    if not isinstance(setting, Number) or setting.default is None:
        return setting.help
    value = Estimate(setting.default, *setting.spread) if setting.spread else setting.default
    default = _("Default: {value}.", value=exact(value, setting.percent))
    return sentences(setting.help, default, _("Source: {source}.", source=setting.source))
