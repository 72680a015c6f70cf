"""Keep text as text where Streamlit would read Markdown."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from dogpop_core.text import Text

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Bare addresses, emoji codes and arrows are found after backslashes are read, so these marks also
# get an invisible joiner that breaks the pattern.
_AUTOMATIC = re.compile(r"(:(?=\S)|@|w(?=w\.)|-(?=[->])|[<>](?=[-=]))", re.IGNORECASE)


def escaped(text: Text) -> str:
    """Worded for any label, alert, caption or Markdown, where it will show exactly as it is."""
    one_line = " ".join(str(text).splitlines()).strip()
    return _PUNCTUATION.sub(r"\\\1", _AUTOMATIC.sub("\\1\N{WORD JOINER}", one_line))


def bold(text: Text) -> str:
    return f"**{escaped(text)}**"


def worded_options(labels: Mapping[Any, Text]) -> Callable[[Any], str]:
    """A widget's `format_func`. It words them now, as Streamlit may call it with no viewer."""
    return {option: str(label) for option, label in labels.items()}.__getitem__
