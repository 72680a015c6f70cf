"""Keep text as text where Streamlit would read Markdown."""

import re

from dogpop_core.text import Text

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Bare addresses, emoji codes and arrows are found after backslashes are read, so these marks also
# get an invisible joiner that breaks the pattern.
_AUTOMATIC = re.compile(r"(:(?=\S)|@|w(?=w\.)|-(?=[->])|[<>](?=[-=]))", re.IGNORECASE)


def escaped(text: Text) -> str:
    """Worded for any label, alert, caption or Markdown, where it will show exactly as it is."""
    one_line = " ".join(str(text).splitlines()).strip()
    return _PUNCTUATION.sub(r"\\\1", _AUTOMATIC.sub("\\1\N{WORD JOINER}", one_line))
