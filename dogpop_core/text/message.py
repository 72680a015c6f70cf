"""A whole sentence or label with named arguments, under the names that Babel extracts."""

import re
from dataclasses import dataclass, replace
from typing import Any

from dogpop_core.text.catalogues import translated
from dogpop_core.text.voice import Phrase, Voice

PLACEHOLDER = re.compile(r"( ?)\{(\w+)(?:\.(value|range))?\}")
"""`{dogs}`, or one part of an estimate: `{dogs.value}` and `{dogs.range}`."""
_AFTER_LATIN = re.compile("।(?<=[0-9A-Za-z]।)")
"""Hindi's full stop, which would be read as a 1 or an I: "7।" looks like 71."""


@dataclass(frozen=True)
class Message(Phrase):
    text: str
    arguments: tuple[tuple[str, Any], ...] = ()
    plural: str = ""
    context: str = ""
    code: str = ""
    """What it is known by in the store, whatever its English becomes."""

    def of(self, count: int) -> "Message":
        """A plural that was declared once, for this many."""
        return replace(self, arguments=(("count", count),))

    def worded(self, voice: Voice) -> str:
        arguments = dict(self.arguments)

        def filled(found: re.Match[str]) -> str:
            space, name, part = found.groups()
            said = voice.word(getattr(arguments[name], part) if part else arguments[name])
            return said and space + said  # An exact value has no range, and leaves no gap.

        count = _count(arguments["count"]) if self.plural else 1
        template = translated(voice.language, self.text, self.plural, count, self.context)
        return _AFTER_LATIN.sub("\N{NO-BREAK SPACE}।", PLACEHOLDER.sub(filled, template))


def _count(count: Any) -> int:
    """The whole number that chooses the plural form. One shown with decimals takes that of 2."""
    shown = Voice(style="comma").word(getattr(count, "value", count)).replace(",", "").lstrip("-")
    return int(shown) if shown.isdecimal() else 2


def _(text: str, /, **arguments: object) -> Message:
    return Message(text, tuple(arguments.items()))


def ngettext(one: str, many: str, count: object, /, **arguments: object) -> Message:
    """`count` chooses the form, and is the argument `{count}`."""
    return Message(one, (("count", count), *arguments.items()), many)


def pgettext(context: str, text: str, /, **arguments: object) -> Message:
    """For English that is one word for two things, such as "Return"."""
    return Message(text, tuple(arguments.items()), context=context)
