"""The web pages that portals export under the name of ".xls"."""

import email
import html
import re
from collections.abc import Iterator
from html.parser import HTMLParser

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers.book import Book, Row
from dogpop_core.text import _

_CHUNK = 1 << 16
_WIDEST_SPAN = 1000
_SHEET_TITLE = re.compile(r"<h1>\w+ \d+: <em>([^<]*)</em></h1>", re.I)
_TITLES = {"h1", "h2", "h3", "h4", "h5", "h6", "caption"}


def read_web_page(book: Book, text: str) -> None:
    """A page's tables go on one sheet, one under another, unless LibreOffice named its sheets."""
    parts = _SHEET_TITLE.split(text)
    names: list[str | None] = [html.unescape(name) for name in parts[1::2]]
    has_table = False
    for name, part in zip(names or [None], parts[2::2] or parts, strict=True):
        page = _Page()
        book.add(name, page.rows(part)).merged_down = page.merges
        has_table |= page.has_table
    if not has_table:
        raise DogPopError(
            _(
                "{file} is a web page with no table in it, perhaps a sign-in or error page. "
                "Download the records again, or save them as xlsx or CSV.",
                file=book.name,
            )
        )


def unpack(archive: bytes) -> bytes:
    """The pages of what Excel calls a single file web page."""
    parts = email.message_from_bytes(archive).walk()
    pages = (
        part.get_payload(decode=True) for part in parts if part.get_content_subtype() == "html"
    )
    return b"".join(page for page in pages if isinstance(page, bytes))


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.merges: list[tuple[int, int, int]] = []
        self.has_table = False
        self._finished: list[Row] = []
        self._number = 1
        self._cells: list[str] = []
        self._open: int | None = None
        self._covered_until: dict[int, int] = {}

    def rows(self, text: str) -> Iterator[Row]:
        for start in range(0, len(text), _CHUNK):
            self.feed(text[start : start + _CHUNK])
            yield from self._finished
            self._finished.clear()
        self.close()
        self._end_row()
        yield from self._finished

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self.has_table = True
            self._start_cell(dict(attrs))
        elif tag in ("tr", "table"):
            self._end_row()
        elif tag in _TITLES and self._open is None:
            self._start_cell({})
        elif tag in ("script", "style"):
            self._open = None
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._open = None
        elif tag in ("tr", "table"):
            self._end_row()
        if tag == "table":
            self._covered_until.clear()

    def handle_data(self, data: str) -> None:
        if self._open is not None:
            self._cells[self._open] += data

    def _start_cell(self, attrs: dict[str, str | None]) -> None:
        while self._covered_until.get(len(self._cells), 0) >= self._number:
            self._cells.append("")
        self._open = len(self._cells)
        self._cells += [""] * min(_span(attrs.get("colspan")), _WIDEST_SPAN)
        if (last := self._number + _span(attrs.get("rowspan")) - 1) > self._number:
            self.merges.append((self._number, last, self._open))
            self._covered_until |= dict.fromkeys(range(self._open, len(self._cells)), last)

    def _end_row(self) -> None:
        if self._cells:
            self._finished.append((self._number, self._cells))
            self._number += 1
        self._cells, self._open = [], None


def _span(written: str | None) -> int:
    return max(int(written[:7]), 1) if written and written.isdecimal() else 1
