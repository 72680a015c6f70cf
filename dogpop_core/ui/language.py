"""The choice of language at the top of every page, and that of a link."""

from pathlib import Path

import streamlit as st

from dogpop_core.text import _, language_names, translation_note, voice
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.web.language import LANGUAGE, PATH

_component = st.components.v2.component(
    "language",
    html='<div class="languages"><small></small><nav></nav></div>',
    js=Path(__file__).with_suffix(".js").read_text("utf-8"),
    isolate_styles=False,
)


def bar() -> None:
    """A choice loads the page afresh, so that no widget is left with the old language's labels."""
    data = {
        "current": voice().language,
        "names": language_names(),
        "label": str(_("Language")),
        "note": str(translation_note()),
        "route": PATH,
    }
    _component(key="language", data=data)


def of_link(key: str) -> dict[str, str]:
    """Ask which language a link should open in, and give that part of its address."""
    names = {"": str(_("The reader's own")), **language_names()}
    label = escaped(_("Language of the link"))
    chosen = st.radio(label, list(names), 0, names.__getitem__, f"language {key}", horizontal=True)
    return {LANGUAGE: chosen} if chosen else {}
