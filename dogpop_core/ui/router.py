"""The script that Streamlit runs for every page: the frame, then the page itself."""

import streamlit as st

from dogpop_core.store import DEMO, Right
from dogpop_core.text import _
from dogpop_core.ui import ROUTER, frame, page_path, session, widgets
from dogpop_core.ui.watch import watch

PAGES = {
    "overview": ("Overview", "home"),
    "records": ("Records", "upload_file"),
    "breeding": (_("Breeding"), "pets"),
    "survival": ("Survival", "monitor_heart"),
    "population": ("Population", "groups"),
    "surveys": ("Surveys", "visibility"),
    "owned_dogs": ("Owned dogs", "cottage"),
    "plan": ("Plan", "tune"),
    "report": ("Report", "description"),
    "settings": ("Settings", "settings"),
    "people": ("People", "badge"),
}

# Without an icon of our own, a page's Material icon would be fetched from Google for the tab.
icon = ROUTER.with_name("icon.svg")
st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=230)
st.logo(ROUTER.with_name("logo.svg"), icon_image=icon, size="large")
st.html(ROUTER.with_name("style.css"))

session.choose_language()
if session.plan_link() is not None:
    from dogpop_core.ui.shared_plan import shared_plan

    st.navigation([st.Page(shared_plan, title="Plan")], position="hidden").run()
    st.stop()

standing, wanted = session.standing(), frame.wanted_programme()
names = [*standing.roles, DEMO]
name = wanted if wanted in names else names[0]
has_people = standing.person and standing.may(name, Right.MANAGE)
page = st.navigation(
    [
        st.Page(
            page_path(file),
            title=str(title),
            icon=f":material/{symbol}:",
            visibility="visible" if file != "people" or has_people else "hidden",
        )
        for file, (title, symbol) in PAGES.items()
    ],
    expanded=True,
)
st.set_page_config(page_title=f"{page.title} · DogPop")
if wanted and wanted != name:
    if standing.visitor:
        frame.ask_to_sign_in(page.url_path)
        st.stop()
    st.warning("That programme is not there, or is not open to you. Another is shown instead.")
with st.sidebar:
    frame.sidebar(standing, name)
    if not standing.visitor:
        watch(standing, name)
    st.html(ROUTER.with_name("history.html"), unsafe_allow_javascript=True)
widgets.heading(page.title, session.current_programme)
page.run()
