"""What we take from inside Streamlit is listed in one place, and is still there."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from dogpop_core.ui import APP_FOLDER, ROUTER, internals

STREAMLIT, OURS = Path(st.__file__).parent, ROUTER.parents[1]
PUBLIC_MODULES = {"streamlit", "streamlit.typing"}
SOURCES = [APP_FOLDER / "app.py", *(APP_FOLDER / "pages").glob("*.py"), *OURS.rglob("*.py")]


@cache
def front_end():
    files = [STREAMLIT / "static/index.html", *(STREAMLIT / "static").rglob("*.js")]
    return b"".join(file.read_bytes() for file in files)


def test_only_the_list_reaches_into_streamlits_modules():
    def private(file):
        text = file.read_text("utf-8")
        for node in ast.walk(ast.parse(text)) if re.search(r"streamlit|\bst\.", text) else ():
            match node:
                case ast.Import(names=names):
                    yield from (alias.name for alias in names)
                case ast.ImportFrom(module="streamlit", names=names):
                    yield from (f"streamlit.{alias.name}" for alias in names)
                case ast.ImportFrom(module=str(module)):
                    yield module
                case ast.Attribute(value=ast.Name(id="st"), attr=name):
                    if name.startswith("_") or name in ("runtime", "web", "config", "elements"):
                        yield f"streamlit.{name}"

    reaching = {
        file.name
        for file in SOURCES
        if {name for name in private(file) if name.startswith("streamlit")} - PUBLIC_MODULES
    }
    assert reaching == {"internals.py"}


def test_the_list_holds_exactly_the_names_that_our_styles_and_scripts_use():
    files = [file for ending in ("css", "js", "html") for file in OURS.rglob(f"*.{ending}")]
    files += [file for file in SOURCES if file.name != "internals.py"]
    text = "".join(file.read_text("utf-8") for file in files)
    names = r"\bst[A-Z]\w+|(?<=\[)data-[a-z-]+|st-emotion|pushState|_stcore"
    assert set(re.findall(names, text)) == internals.FRONT_END


def test_streamlits_front_end_still_has_each_name():
    ends = {name: re.compile(re.escape(name).encode() + rb"\b") for name in internals.FRONT_END}
    assert [name for name, whole in ends.items() if not whole.search(front_end())] == []


@pytest.mark.parametrize(
    "address",
    [value for name, value in vars(internals).items() if name.isupper() and isinstance(value, str)],
)
def test_streamlit_still_uses_each_address(address):
    name = address.strip("/")
    assert (STREAMLIT / "static" / name).exists() or name.encode() in front_end()


def test_a_page_is_told_from_any_other_thread():
    page = "import streamlit as st, dogpop_core.ui.internals as i; st.text(i.in_a_page())"
    assert AppTest.from_string(page).run().text[0].value == "True"
    assert not internals.in_a_page()
