"""Months, lists and areas as arguments, and sentences that follow one another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

from dogpop_core.text import formats
from dogpop_core.text.message import _, ngettext
from dogpop_core.text.voice import Phrase, Text, Voice

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Dated(Phrase):
    when: date
    form: str

    def worded(self, voice: Voice) -> str:
        return formats.dated(self.when, self.form, voice.language)


@dataclass(frozen=True)
class Joined(Phrase):
    items: tuple[Any, ...]
    as_list: bool

    def worded(self, voice: Voice) -> str:
        items = list(filter(None, map(voice.word, self.items)))
        return formats.joined(items, voice.language) if self.as_list else " ".join(items)


@dataclass(frozen=True)
class CurrencyName(Phrase):
    """Such as "INR: Indian Rupee"."""

    code: str

    def worded(self, voice: Voice) -> str:
        return f"{self.code}: {formats.currency_name(self.code, voice.language)}"


def month(when: "date | pd.Period", *, short: bool = False) -> Phrase:
    """Such as "March 2024"."""
    return Dated(date(when.year, when.month, 1), "short month" if short else "month")


def month_name(number: int, *, short: bool = False) -> Phrase:
    """January is 1."""
    return Dated(date(2001, number, 1), "short month name" if short else "month name")


def listed(items: Iterable[object], most: int | None = None) -> Phrase:
    """Such as "A, B and C", or "A, B and 3 more" if at `most` two are to be named."""
    named = tuple(items)
    if most and len(named) > most:
        named = (*named[:most], ngettext("{count} more", "{count} more", len(named) - most))
    return Joined(named, as_list=True)


def sentences(*said: Text | None) -> Phrase:
    """Whole sentences, one after another. None stands for one that does not apply."""
    return Joined(tuple(filter(None, said)), as_list=False)


def runs_of(months: "Sequence[pd.Period]", most: int = 4) -> Phrase:
    """Such as "March 2024 and June 2024 to August 2024". The months are in order."""
    present = set(months)
    starts = [month(each) for each in months if each - 1 not in present]
    ends = [month(each) for each in months if each + 1 not in present]
    runs = [
        first if first == last else _("{first} to {last}", first=first, last=last)
        for first, last in zip(starts, ends, strict=True)
    ]
    if len(runs) > most:
        runs[most - 1 :] = [_("other months")]
    return listed(runs)


def area(name: str) -> Text:
    """An area's name inside a sentence, where a bare "12" would read as a count."""
    return name if any(map(str.isalpha, name)) else _("area {name}", name=name)
