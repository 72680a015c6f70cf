"""What a printed document says, apart from how it is set. Its text is plain, and not yet worded."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, Self

import pandas as pd

from dogpop_core.analysis.programme import Programme
from dogpop_core.charts.chart import Chart
from dogpop_core.charts.printed import categories
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Tone, weightiest
from dogpop_core.settings.proposal import PROGRAMME_NAME
from dogpop_core.store import DEMO
from dogpop_core.text import Text, _, english

_AXIS_MM, _NAME_MM, _TALLEST_MM = 13, 4, 190


@dataclass(frozen=True)
class Subheading:
    text: Text


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]


@dataclass(frozen=True)
class Questions:
    answers: Collection[tuple[Text, Text]]


@dataclass(frozen=True)
class Charts:
    """Side by side, across the page."""

    charts: Sequence[Chart]
    height_mm: float


@dataclass(frozen=True, eq=False)
class PrintedTable:
    title: Text
    rows: pd.DataFrame
    ends_in_total: bool = False


@dataclass(frozen=True)
class Signatures:
    roles: Sequence[Text]


@dataclass(frozen=True)
class Request:
    """What is asked for, in large type."""

    text: Text
    details: Text


@dataclass(frozen=True)
class Beside:
    tables: Sequence[PrintedTable]


Block = (
    Finding | Subheading | Cards | Questions | Charts | PrintedTable | Signatures | Request | Beside
)


@dataclass(frozen=True)
class Document:
    programme: Programme
    title: Text
    opening: Sequence[Block]
    """Under the title."""
    sections: Mapping[Text, Sequence[Block]] = field(default_factory=dict)
    opens_on_one_page: bool = True


@dataclass(frozen=True)
class SheetTable:
    """A cell is text, a number, a date, a month or an Estimate. None is blank and NaN unknown."""

    title: Text
    rows: Sequence[Mapping[Any, Any]]
    """By heading, or by a name from the JSON."""
    total: Mapping[Any, float] = field(default_factory=dict)
    """The columns that are added up beneath, and what they come to."""

    @classmethod
    def of(cls, title: Text, table: pd.DataFrame) -> Self:
        return cls(title, table.to_dict("records"))


Sheet = list[SheetTable | Finding | Chart]


def charts(*possible: Chart | None, height_mm: float = 50) -> Iterable[Charts]:
    """A row of those that exist and fit on a page, tall enough for the names down their sides."""
    needs = [
        (chart, _AXIS_MM + _NAME_MM * len(categories(chart)) * chart.sideways)
        for chart in possible
        if chart and chart.series
    ]
    if fit := [(chart, mm) for chart, mm in needs if mm <= _TALLEST_MM]:
        yield Charts([chart for chart, _ in fit], max(height_mm, *(mm for _, mm in fit)))


def answered(found: Iterable[Finding], *pictures: Block) -> Iterator[Block]:
    """As on a page: the answers, then the pictures, then the cautions and notes."""
    found = list(dict.fromkeys(found))
    yield from (finding for finding in found if finding.tone is Tone.ANSWER)
    yield from chain(pictures, *weightiest(found))
    yield from (finding for finding in found if finding.tone is Tone.NOTE)


def name_of(programme: Programme) -> Text:
    if printed := programme.settings[PROGRAMME_NAME]:
        return printed
    if programme.unnamed:
        return _("Street dog programme")
    return _("Demo programme") if programme.name == DEMO else programme.name


def file_name(programme: Programme, what: str, ending: str) -> str:
    """Without the characters that Windows refuses in a name."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', " ", english(name_of(programme)))
    return f"{' '.join(name.split())[:60]} {what}.{ending}"
