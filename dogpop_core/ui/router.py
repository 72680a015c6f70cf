"""The script that Streamlit runs for every page: the frame, then the page itself."""

import streamlit as st

from dogpop_core.ui import ROUTER, page_path
from dogpop_core.ui.session import programme_picker

PAGES = {
    "overview": ("Overview", "home"),
    "records": ("Records", "upload_file"),
    "breeding": ("Breeding", "pets"),
    "survival": ("Survival", "monitor_heart"),
    "population": ("Population", "groups"),
    "surveys": ("Surveys", "visibility"),
    "owned_dogs": ("Owned dogs", "cottage"),
    "plan": ("Plan", "tune"),
    "report": ("Report", "description"),
    "settings": ("Settings", "settings"),
}

# Without an icon of our own, a page's Material icon would be fetched from Google for the tab.
icon = ROUTER.with_name("icon.svg")
st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=230)
page = st.navigation(
    [
        st.Page(page_path(name), title=title, icon=f":material/{icon}:")
        for name, (title, icon) in PAGES.items()
        if page_path(name).exists()
    ],
    expanded=True,
)
st.set_page_config(page_title=f"{page.title} · DogPop")
st.logo(ROUTER.with_name("logo.svg"), icon_image=icon, size="large")
st.html(ROUTER.with_name("style.css"))
with st.sidebar:
    programme_picker()
page.run()
