"""Every message in the source can be extracted, and is given the arguments that it names."""

import ast
import io
import re
from pathlib import Path

import pytest
from babel.messages.extract import extract

from dogpop_core.text.message import PLACEHOLDER

ROOT = Path(__file__).parents[2]
TEXTS = {"_": slice(0, 1), "ngettext": slice(0, 2), "pgettext": slice(1, 2)}


def called(node):
    return getattr(node.func, "id", None) if isinstance(node, ast.Call) else None


def faults(source):
    nodes = list(ast.walk(ast.parse(source)))
    calls = [node for node in nodes if called(node) in TEXTS]
    if not calls:
        return
    found = extract("python", io.BytesIO(source.encode()))
    extracted = {texts if isinstance(texts, tuple) else (texts,) for _, texts, _, _ in found}
    filled_later = {node.args[1] for node in nodes if called(node) == "Coded"}
    for call in calls:
        texts = tuple(getattr(each, "value", None) for each in call.args[TEXTS[called(call)]])
        if texts not in extracted:
            yield call.lineno, "Babel misses it: use a literal, and name a nested message first"
            continue
        named = {name for text in texts for _, name, _ in PLACEHOLDER.findall(text)}
        given = {keyword.arg for keyword in call.keywords}
        if any(re.search("[{}]", PLACEHOLDER.sub("", text)) for text in texts):
            yield call.lineno, "a brace is no placeholder"
        elif named - ({"count"} if called(call) == "ngettext" else set()) != given:
            yield from [(call.lineno, "its arguments differ")] * (call not in filled_later)
    yield from _shadowed(nodes)


def _shadowed(nodes):
    """A throwaway `_` hides the function, except in a comprehension, which has its own scope."""
    own = {n for c in nodes if isinstance(c, ast.comprehension) for n in ast.walk(c.target)}
    if any(called(node) == "_" for node in nodes):
        for node in set(nodes) - own:
            if isinstance(node, ast.Name) and node.id == "_" and isinstance(node.ctx, ast.Store):
                yield node.lineno, "_ is assigned to"


def sources():
    paths = [*(ROOT / "dogpop_core").rglob("*.py"), *(ROOT / "pages").glob("*.py")]
    texts = {str(path.relative_to(ROOT)): path.read_text("utf-8") for path in paths}
    return {name: text for name, text in texts.items() if "dogpop_core.text" in text}


def test_every_message_is_extracted_and_has_its_arguments():
    assert "pages/breeding.py" in sources()
    assert [(name, *fault) for name, text in sources().items() for fault in faults(text)] == []


@pytest.mark.parametrize(
    "source",
    [
        "_(sentence)",
        '_("{dogs} dogs")',
        '_("Dogs", dogs=3)',
        '_("{dogs:.1f} dogs", dogs=3)',
        'ngettext("{count} dog", "{count} dogs in {area}", 3)',
        '_("In {areas}", areas=listed([_("the north")]))',
        'first, _ = _("Dogs"), 2',
    ],
)
def test_a_faulty_message_is_found(source):
    assert list(faults(source))
