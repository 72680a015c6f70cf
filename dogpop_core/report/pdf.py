"""Set a document with typst. Its text goes in as JSON, so no name can be read as markup."""

import json
import re
import struct
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, time
from pathlib import Path
from statistics import fmean
from typing import Any, Literal

import typst

from dogpop_core.charts import printed
from dogpop_core.charts.chart import Chart, Colour
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.returns import UNKNOWN
from dogpop_core.presentation.summary import SIMULATED
from dogpop_core.presentation.tables import worded
from dogpop_core.report.document import (
    Beside,
    Block,
    Cards,
    Charts,
    Document,
    PrintedTable,
    Questions,
    Request,
    Signatures,
    Subheading,
    name_of,
)
from dogpop_core.report.fonts import fonts_for
from dogpop_core.settings.proposal import LOGO
from dogpop_core.text import Phrase, _, speaking, translation_note, voice

_TEMPLATE = Path(__file__).with_name("report.typ")
_WIDTH_MM, _GUTTER_MM = 174, 6
_FIGURE = re.compile(r"(?:[^\w\s]*|[A-Z]{1,4}\W)\d[^ ]*|–|")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_WITH_RANGE = re.compile(r"([^ ]*\d[^ ]*) \((.*\d.*)\)")
_LABELS = {
    "caution": _("Caution."),
    "inside": _("Inside"),
    "simulated": _("Simulated data"),
    "unknown": UNKNOWN,
    "page": _("Page {page} of {pages}", page="<page>", pages="<pages>"),
}


@dataclass(frozen=True)
class Printed:
    data: bytes
    findings: list[Finding]
    """What could not be printed. The document says so too."""


def pdf(document: Document, language: str | None = None) -> Printed:
    """In `language`, or else in the one in use."""
    with speaking(document.programme.settings.voice(language)):
        return _set(document, "pdf")


def picture(document: Document) -> Printed:
    """The first page as a PNG."""
    with speaking(document.programme.settings.voice()):
        return _set(document, "png")


def _set(document: Document, form: Literal["pdf", "png"]) -> Printed:
    programme = document.programme
    content: dict[str, object] = {
        "title": document.title,
        "name": name_of(programme),
        "dated": _("Records to {day}", day=programme.now) if programme.now else "",
        "simulated": SIMULATED if programme.simulated else "",
        "labels": _LABELS,
        "language": voice().base_language,
        "translated": translation_note(),
        "logo": _logo(programme.settings[LOGO]),
        "opening": _blocks(document.opening),
        "one_page": document.opens_on_one_page,
        "sections": [(title, _blocks(blocks)) for title, blocks in document.sections.items()],
    }
    fonts = fonts_for(_texts(content))
    content |= {"fonts": list(fonts.families), "unprintable": _blocks(fonts.findings)}

    def drawn(chart: _Sized) -> str:
        return printed.draw(chart.chart, chart.mm, list(fonts.families.values()))

    # Dated by the records and not the clock, so that the same input gives the same file.
    made = datetime.combine(programme.now, time(), UTC) if programme.now else 0
    compiler = typst.Compiler(
        _TEMPLATE.read_bytes(),
        font_paths=fonts.for_typst(),
        sys_inputs={"content": json.dumps(_settled(content, drawn))},
    )
    pages = compiler.compile(format=form, ppi=110, timestamp=made)
    assert pages
    return Printed(pages[0] if isinstance(pages, list) else pages, fonts.findings)


def _logo(png: bytes | None) -> str:
    """Inside an SVG, because typst takes only text as input."""
    if not png:
        return ""
    width, height = struct.unpack(">II", png[16:24])
    size = f'width="{width}" height="{height}"'
    image = f'<image {size} href="{LOGO.write(png)}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'


@dataclass(frozen=True)
class _Sized:
    """A chart that is drawn once the fonts are known."""

    chart: Chart
    mm: tuple[float, float]


def _texts(content: object) -> Iterator[str]:
    match content:
        case str() | Phrase():
            yield str(content)
        case dict():
            yield from _texts(list(content.values()))
        case list() | tuple():
            for item in content:
                yield from _texts(item)
        case _Sized(chart):
            yield from _texts([chart.x.title, chart.y.title, printed.categories(chart)])
            yield from _texts([rule.label for rule in chart.rules])


def _settled(content: object, drawn: Callable[[_Sized], str]) -> object:
    """Worded, with its charts drawn, and with spaces for the control characters in users' text."""
    match content:
        case str() | Phrase():
            return _CONTROL.sub(" ", str(content))
        case dict():
            return {key: _settled(item, drawn) for key, item in content.items()}
        case list() | tuple():
            return [_settled(item, drawn) for item in content]
        case _Sized():
            return drawn(content)
    return content


def _blocks(blocks: Sequence[Block]) -> list[dict[str, Any]]:
    """Findings of one tone that follow one another are set together."""
    set_out: list[dict[str, Any]] = []
    for block in blocks:
        described = _block(block)
        if isinstance(block, Finding) and set_out and set_out[-1]["kind"] is block.tone:
            set_out[-1]["texts"] += described["texts"]
        else:
            set_out.append(described)
    return set_out


def _block(block: Block) -> dict[str, Any]:
    match block:
        case Finding(message, Tone.CAUTION, remedy=remedy):
            return {"kind": block.tone, "texts": [(message, remedy or "")]}
        case Finding():
            return {"kind": block.tone, "texts": [block.text]}
        case Subheading(text):
            return {"kind": "heading", "text": text}
        case Cards(cards):
            return {"kind": "cards", "cards": [card.worded() for card in cards]}
        case Questions(answers):
            return {"kind": "questions", "pairs": list(answers)}
        case Charts():
            return _charts(block)
        case PrintedTable():
            return _table(block)
        case Signatures(roles):
            return {"kind": "signatures", "roles": list(roles)}
        case Request(text, details):
            return {"kind": "request", "text": text, "details": details}
        case Beside(tables):
            return {"kind": "beside", "tables": [_table(each, narrow=True) for each in tables]}


def _charts(row: Charts) -> dict[str, Any]:
    width = (_WIDTH_MM + _GUTTER_MM) / len(row.charts) - _GUTTER_MM
    charts = [
        {
            "title": chart.title,
            "svg": _Sized(chart, (width, row.height_mm)),
            "legend": list(_legend(chart)),
        }
        for chart in row.charts
    ]
    return {"kind": "charts", "charts": charts}


def _legend(chart: Chart) -> Iterator[dict[str, Any]]:
    for each in chart.series if len(chart.series) > 1 else ():
        mark = "dashed" if each.dashed else each.mark
        yield {"name": each.name, "mark": mark, "colour": each.colour.value}
    for rule in chart.rules:
        if not printed.labelled_in_place(rule):
            yield {"name": rule.label, "mark": "dotted", "colour": Colour.MUTED.value}


def _table(table: PrintedTable, *, narrow: bool = False) -> dict[str, Any]:
    """Each cell is a value and its range, which goes beneath it if room is short."""
    headings = list(map(str, table.rows.columns))
    rows = [list(map(_cell, row)) for row in worded(table.rows).to_numpy(str).tolist()]
    columns = [[row[n] for row in rows] for n in range(len(headings))]
    stacked, unknown = narrow or len(headings) > 6, str(UNKNOWN)

    def letters(heading: str, cells: list[tuple[str, str]]) -> int:
        lines = [max(len(v), 0.85 * len(r)) if stacked else len(v) + len(r) for v, r in cells]
        # A few long cells may wrap, but no figure and no word of a heading.
        enough = min(max(lines), max(1.3 * fmean(lines), 18), 44 - 22 * stacked) if lines else 0
        return (
            round(max(enough, *map(len, heading.split()), len(heading) / (2.5 - 1.5 * narrow))) + 4
        )

    return {
        "kind": "table",
        "title": table.title,
        "headings": headings,
        "rows": rows,
        "widths": list(map(letters, headings, columns)),
        "figures": [
            n > 0 and all(_FIGURE.fullmatch(value) or value == unknown for value, _ in cells)
            for n, cells in enumerate(columns)
        ],
        "stacked": stacked,
        "total": table.ends_in_total,
    }


def _cell(text: str) -> tuple[str, str]:
    ranged = _WITH_RANGE.fullmatch(text)
    return (ranged[1], f"({ranged[2]})") if ranged else (text, "")
