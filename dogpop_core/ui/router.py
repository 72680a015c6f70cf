"""The script that Streamlit runs for every page: the frame, then the page itself."""

from functools import partial

import streamlit as st

from dogpop_core.store import DEMO, Right
from dogpop_core.text import Text, _
from dogpop_core.ui import ROUTER, frame, language, page_path, session, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.watch import watch

# Each page's file, which is also its address, with its title and its icon.
MENU = {
    _("Where things stand"): [
        ("overview", _("Overview"), "home"),
        ("areas", _("Areas"), "map"),
        ("population", _("Population"), "groups"),
        ("bites_and_rabies", _("Bites and rabies"), "emergency"),
    ],
    _("Hand in records"): [("records", _("Records"), "upload_file")],
    _("Plan and report"): [("plan", _("Plan"), "tune"), ("report", _("Report"), "description")],
    _("Look at the evidence"): [
        ("breeding", _("Breeding"), "pets"),
        ("survival", _("Survival"), "monitor_heart"),
        ("surveys", _("Surveys"), "visibility"),
        ("owned_dogs", _("Owned dogs"), "cottage"),
    ],
    _("Set up"): [("settings", _("Settings"), "settings"), ("people", _("People"), "badge")],
}

# Without an icon of our own, a page's Material icon would be fetched from Google for the tab.
icon = ROUTER.with_name("icon.svg")
st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=230)
st.logo(ROUTER.with_name("logo.svg"), icon_image=icon, size="large")
st.html(ROUTER.with_name("style.css"))

session.choose_language()
language.bar()
if session.plan_link() is not None:
    from dogpop_core.ui.shared_plan import shared_plan

    st.navigation([st.Page(shared_plan, title=str(_("Plan")))], position="hidden").run()
    st.stop()

standing, wanted = session.standing(), frame.wanted_programme()
names = [*standing.roles, DEMO]
name = wanted if wanted in names else names[0]
has_people = standing.person and standing.may(name, Right.MANAGE)


def entry(file: str, title: Text, symbol: str) -> st.Page:
    made = partial(st.Page, page_path(file), title=str(title), icon=f":material/{symbol}:")
    return made(visibility="visible" if file != "people" or has_people else "hidden")


menu = {str(purpose): [entry(*each) for each in pages] for purpose, pages in MENU.items()}
page = st.navigation(menu, expanded=True)
st.set_page_config(page_title=f"{page.title} · DogPop")
if wanted and wanted != name:
    if standing.visitor:
        frame.ask_to_sign_in(page.url_path)
        st.stop()
    st.warning(escaped(_("That programme is not there, or is not open to you. Another is shown.")))
with st.sidebar:
    frame.sidebar(standing, name)
    if not standing.visitor:
        watch(standing, name)
    st.html(ROUTER.with_name("history.html"), unsafe_allow_javascript=True)
widgets.heading(page.title, session.current_programme)
page.run()
