"""Who this browser is, and what it is looking at. Pages reach stored data only through here."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.anonymous import anonymous
from dogpop_core.sources import open_programme
from dogpop_core.store import DEMO, Access, Right, Standing, default_folder
from dogpop_core.store.links import SharedPlan
from dogpop_core.text import _
from dogpop_core.text.voice import Voice, find_viewer_with, voice
from dogpop_core.ui import ahead
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.internals import in_a_page
from dogpop_core.ui.web.exposure import COOKIE, exposure
from dogpop_core.ui.web.language import asked_for

CHOSEN, LINK = "programme", "link"
_VOICE = "voice"


def _viewers_voice() -> Voice | None:
    """Kept in the session, since a callback or a dialog runs without the router."""
    return st.session_state.get(_VOICE) if in_a_page() else None


find_viewer_with(_viewers_voice)


def choose_language() -> None:
    """A language in the address holds for the rest of the visit, over the browser's own."""
    cookies = {} if _VOICE in st.session_state else st.context.cookies
    if wanted := asked_for(st.query_params.to_dict(), cookies):
        st.session_state[_VOICE] = replace(voice(), language=wanted)


def forget() -> None:
    """All that this visit holds, but for its language."""
    language = voice().language
    st.session_state.clear()
    st.session_state[_VOICE] = Voice(language)


def store() -> Access:
    """It checks every call, so it is safe to keep for a callback or a download."""
    return access(st.context.cookies)


def access(cookies: Mapping[str, str]) -> Access:
    if exposure().local:
        return Access(default_folder(), local=True)
    return Access(default_folder(), token=cookies.get(COOKIE, ""))


def standing() -> Standing:
    return store().standing()


def chosen() -> str:
    return str(st.session_state[CHOSEN])


def may(right: Right) -> bool:
    """For hiding what would be refused. The refusing is done by the store."""
    return standing().may(chosen(), right)


def current_programme(right: Right = Right.RESULTS) -> Programme:
    """The chosen programme as it stands now. Its results are shared until its records change."""
    name = chosen()
    now = store().require(name, right)
    programme = _shown(name, now.revisions.get(name))
    return programme if now.may(name, Right.RECORDS) else anonymous(programme)


def begin_fitting(name: str) -> None:
    """After a change of records, while whoever made it is still reading what was stored."""
    ahead.begin_fitting(partial(_latest, store(), name))


def start_fitting_ahead() -> None:
    """Start with the programme that the first browser will be shown, if nobody is signed in."""
    ahead.start(lambda: _latest(access({}), None))


def _latest(asking: Access, name: str | None) -> Programme:
    name = name or next(iter(asking.standing().roles), DEMO)
    return _opened(default_folder(), name, asking.require(name, Right.RESULTS).revisions.get(name))


def plan_link() -> str | None:
    """The token in the address, if the browser came by a link to one plan."""
    return st.query_params.get(LINK)


def linked_plan() -> tuple[SharedPlan, Programme]:
    shared = store().shared_plan(plan_link() or "")
    return shared, anonymous(_shown(shared.programme, shared.revision))


def _shown(name: str, revision: str | None) -> Programme:
    programme = _opened(default_folder(), name, revision)
    st.session_state[_VOICE] = programme.settings.voice()
    return programme


@st.cache_resource(max_entries=8, show_spinner=False)
def _opened(folder: Path, name: str, revision: str | None) -> Programme:
    """`revision` is only here to be part of the cache's key."""
    with st.spinner(escaped(_("Opening the records…"))) if in_a_page() else nullcontext():
        return open_programme(name, folder)
