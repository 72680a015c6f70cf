"""Whom text is worded for: a language, a number style and a currency."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date
from numbers import Real
from typing import Any

from dogpop_core.text import formats
from dogpop_core.text.catalogues import ENGLISH, known


@dataclass(frozen=True)
class Voice:
    """The language is the viewer's. The number style and the currency are the programme's."""

    language: str = ENGLISH
    style: str = "indian"
    currency: str = "INR"

    @property
    def base_language(self) -> str:
        """Without its region, as typst wants it: "pt" for "pt_BR"."""
        return self.language.partition("_")[0] if known(self.language) else ENGLISH

    def word(self, value: Any) -> str:
        """A bare number is a count, and a bare date a day. Anything else is its own text."""
        if isinstance(value, Phrase):
            return value.worded(self)
        if isinstance(value, Real):
            return formats.decimal(float(value), 0, self.style)
        if isinstance(value, date):
            return formats.dated(value, "day", self.language)
        return str(value)


class Phrase(ABC):
    """Text that has no language yet, and so is safe to cache. `str` words it for whoever asks."""

    @abstractmethod
    def worded(self, voice: Voice) -> str: ...

    def __str__(self) -> str:
        return self.worded(voice())


Text = Phrase | str
"""A `str` is a user's own text, or a name that is the same in every language."""

_chosen: ContextVar[Voice | None] = ContextVar("voice", default=None)
_viewer: Callable[[], Voice | None] | None = None


def voice() -> Voice:
    """That of the innermost `speaking`, else the viewer's, else the one in DOGPOP_LANGUAGE."""
    found = _chosen.get() or (_viewer() if _viewer else None)
    return found or Voice(os.environ.get("DOGPOP_LANGUAGE") or ENGLISH)


@contextmanager
def speaking(chosen: Voice) -> Iterator[None]:
    """Word everything in this block, on this thread, in one voice."""
    token = _chosen.set(chosen)
    try:
        yield
    finally:
        _chosen.reset(token)


def find_viewer_with(lookup: Callable[[], Voice | None]) -> None:
    """For a server that runs a viewer's callbacks outside any block of ours."""
    global _viewer
    _viewer = lookup


def english(text: Text) -> str:
    """The same for every viewer: for a widget's key, a file's name or the log."""
    return Voice().word(text)
