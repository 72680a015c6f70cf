"""The pages that are served outside Streamlit."""

import re
from types import SimpleNamespace

import pytest
from starlette.requests import Request

from dogpop_core.store.roles import DESCRIPTIONS, NOUNS, Role
from dogpop_core.ui.web.forms import Visit
from tests.pseudo import in_pseudo, untranslated

TESTER = SimpleNamespace(name="<Tester>", programme="Town")
INVITED = {"invitation": TESTER, "role": NOUNS[Role.VET], "may": DESCRIPTIONS[Role.VET]}


@pytest.mark.parametrize(
    ("template", "values"),
    [
        ("sign_in", {}),
        ("refused", {}),
        ("join", INVITED),
        ("join", {"invitation": SimpleNamespace(name="", programme=None), "person": TESTER}),
        ("password", {"person": TESTER}),
        ("password", {"changed": True}),
    ],
)
def test_a_form_is_all_in_the_viewers_language_and_names_stay_text(template, values):
    visit = Visit(Request({"type": "http", "path": "/", "headers": []}), None, "token")
    with in_pseudo():
        html = visit.page(template, **values).body.decode()
    assert '<html lang="en-XA">' in html
    assert "<Tester>" not in html
    shown = re.sub(r"<(style|svg)\b.*?</\1>|<[^>]*>|&\w+;", " ", html, flags=re.DOTALL)
    assert untranslated([shown], "Tester", "Town") == []
