"""What results say in words, and where each figure came from."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import Any

import pandas as pd

from dogpop_core.analysis.wording import Words
from dogpop_core.models.estimate import Estimate
from dogpop_core.settings import Settings
from dogpop_core.settings.definition import Number


class Tone(StrEnum):
    ANSWER = "answer"
    """What the reader came for. It stands first on the page."""
    NOTE = "note"
    """How the records were read, or what was assumed."""
    WARNING = "warning"
    """A reason to doubt the answer."""


@dataclass(frozen=True)
class Finding:
    """Plain text, written once for the page, the terminal and the PDF. Each escapes it itself."""

    text: str
    tone: Tone = Tone.ANSWER


def note(text: str) -> Finding:
    return Finding(text, Tone.NOTE)


def warning(text: str) -> Finding:
    return Finding(text, Tone.WARNING)


class Origin(StrEnum):
    """From the firmest to the weakest."""

    RECORDS = "records"
    USER = "user"
    PUBLISHED = "published"
    """Borrowed from a study, or a default."""

    @property
    def label(self) -> str:
        return {
            "records": "From these records",
            "user": "Entered by hand",
            "published": "Borrowed",
        }[self]


@dataclass(frozen=True)
class Figure:
    """A headline figure as it is shown on a card, already in words."""

    label: str
    value: str
    detail: str = ""
    """Its range, or what it is out of."""
    origin: Origin | None = Origin.RECORDS
    help: str = ""


@dataclass(frozen=True)
class Assumption:
    """A value that a result rests on. One that is taken as exact has both limits at its value."""

    name: str
    label: str
    estimate: Estimate
    origin: Origin
    source: str
    unit: str = ""
    percent: bool = False

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "value": self.estimate.value,
            "low": self.estimate.low,
            "high": self.estimate.high,
            "source": self.source,
            "origin": self.origin.value,
        }


def _writer(assumption: Assumption, words: Words) -> Callable[[float], str]:
    """A value that is taken as exact is written in full, and an uncertain one is not."""
    estimate, percent = assumption.estimate, assumption.percent
    if assumption.name == "whelping_day":
        return words.day_of_year
    if estimate.low == estimate.high:
        return partial(words.exact, percent=percent)
    if estimate.value >= 100:
        return words.counter(estimate)
    return lambda value: words.exact(round(value, 3), percent)


def assumptions_table(assumptions: Iterable[Assumption], words: Words) -> pd.DataFrame:
    rows = []
    for assumption in assumptions:
        write = _writer(assumption, words)
        value = f"{write(assumption.estimate.value)} {assumption.unit}".strip()
        spread = words.span(assumption.estimate, write)
        rows.append((assumption.label, value, spread, assumption.origin.label, assumption.source))
    table = pd.DataFrame(rows, columns=["Assumption", "Value", "95% range", "Origin", "Source"])
    return table.loc[:, (table != "").any()]


def assumed(setting: Number[Any], settings: Settings) -> Assumption:
    """A setting that has a value, as the user gave it or as the default with its spread."""
    value = float(settings[setting])
    if settings.is_set(setting):
        return measured(setting, Estimate(value, value, value), "Set by the user", Origin.USER)
    estimate = Estimate(value, *(setting.spread or (value, value)))
    return measured(setting, estimate, setting.source, Origin.PUBLISHED)


def measured(
    setting: Number[Any], estimate: Estimate, source: str, origin: Origin = Origin.RECORDS
) -> Assumption:
    """A value found for the quantity that a setting names."""
    return Assumption(
        setting.name, setting.label, estimate, origin, source, setting.unit, setting.percent
    )
