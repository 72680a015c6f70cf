"""All that DogPop takes from Streamlit and that Streamlit does not promise to keep.

tests/ui/test_internals.py fails if one of these goes, or if another is used and not listed here.
"""

from streamlit.runtime.scriptrunner import get_script_run_ctx

# Addresses. On a shared server, web/guard.py refuses any other of Streamlit's.
HEALTH, HOST_CONFIG, STREAM = "/_stcore/health", "/_stcore/host-config", "/_stcore/stream"
UPLOADS, MEDIA = "/_stcore/upload_file/", "/media/"
ASSETS, ICON, MANIFEST = "/static/", "/favicon.png", "/manifest.json"

FRONT_END = frozenset({
    "stCaptionContainer", "stHeader", "stMain", "stMainBlockContainer", "stNavSectionHeader",
    "stSidebar", "stSidebarHeader", "stSidebarNavLink", "stSidebarNavSeparator",
    "stSidebarUserContent", "stVerticalBlock", "stWidgetLabel",
    "data-collapsed", "data-stale", "data-testid",
    "pushState",
})  # fmt: skip
"""The names that our styles and scripts look for. The `st-key-` classes are public."""


def in_a_page() -> bool:
    """Whether this thread runs a page or a callback, and so has a session."""
    return get_script_run_ctx(suppress_warning=True) is not None
