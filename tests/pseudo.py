"""Find text of ours that skipped the catalogue: in the pseudo-language it alone is unaccented."""

import html
import json
import re

from dogpop_core.text import Voice, speaking
from dogpop_core.text.catalogues import PSEUDO

_MARKUP = re.compile(r"<(style|script)\b.*?</\1>|<[^>]*>|%\{.*?\}|:small\[", re.DOTALL)
_NAMES = {"DogPop", "English"}
_CHART_TEXT = {"title", "text", "name", "x", "y", "ticktext", "hovertemplate"}


def in_pseudo():
    return speaking(Voice(PSEUDO))


def untranslated(texts, *own):
    """The words of two or more plain letters, apart from those of users' `own` text."""
    plain = {word for text in texts for word in re.findall(r"\b[A-Za-z]{2,}\b", str(text))}
    return sorted(plain - {word for text in own for word in re.findall(r"\w+", text)} - _NAMES)


def texts_on(block):
    """All that a reader could see in a part of an AppTest, such as `app.main`."""
    for element in block:
        proto = getattr(element, "proto", None)
        if element.type == "bidi_component":
            yield from _chart_texts(json.loads(proto.json or "{}"))
        elif element.type in ("dataframe", "table"):
            yield from element.value.columns
            yield from element.value.to_numpy().ravel()
        elif element.type != "latex":
            for name in ("body", "label", "help", "placeholder", "text"):
                if isinstance(said := getattr(proto, name, None), str):
                    yield from re.findall(r' title="(.*?)"', said)
                    yield html.unescape(_MARKUP.sub(" ", said))
            yield from getattr(element, "options", ())


def _chart_texts(part, shown=False):
    if isinstance(part, dict):
        for key, inner in part.items():
            yield from _chart_texts(inner, key in _CHART_TEXT)
    elif isinstance(part, list):
        for inner in part:
            yield from _chart_texts(inner, shown)
    elif shown and isinstance(part, str):
        yield _MARKUP.sub(" ", part)
