"""A sheet as an array of codes, without its empty rows and columns."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dogpop_core.records.containers.book import Book, Sheet
from dogpop_core.records.containers.limits import MAX_CELLS
from dogpop_core.records.language.spelling import TAG
from dogpop_core.records.language.translation import english

Codes = NDArray[np.int32]
Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]

_MOST_COLUMNS = 1_000
_DITTO = re.compile(r"""[-\s]*(["”“〃↓]+|''|′′|,,|do|ditto|same( as above)?)[-.\s]*""", re.I)
_MENTIONS_TOTAL = re.compile(
    r"totals?\b|^(sum|average|mean)\W*$|^[bc]/[fo]$|(brought|carried) (forward|over)"
)
_ONLY_TOTAL = re.compile(
    r"\W*((grand|sub|page|daily|weekly|monthly|yearly)\W*)?totals?"
    r"(\W*| (for|of) .*|\s*[:=].*)",
    re.I,
)


class Texts:
    """Every distinct text of a file, so that a question is asked of each once and not of cells."""

    def __init__(self, book: Book, is_known: Callable[[str, str], bool]) -> None:
        self.is_known = is_known
        """Whether some kind of record has this heading, given whole and by its lowest part."""
        recoded, distinct = pd.factorize(np.array(book.texts, dtype=object))
        self.recoded: Codes = recoded.astype(np.int32)
        self.all: list[str] = list(distinct)

    def __getitem__(self, codes: Codes) -> list[str]:
        return [self.all[code] for code in codes.tolist()]

    def _which(self, test: Callable[[str], object]) -> Mask:
        found = np.zeros(len(self.all), bool)
        found[self.words] = [bool(test(text)) for text in self._english]
        return found

    def coded(self, texts: Sequence[str]) -> Codes:
        """Take in texts that no cell holds, and give their codes."""
        codes = np.arange(len(self.all), len(self.all) + len(texts), dtype=np.int32)
        self.all += texts
        for name in vars(self).keys() & vars(Texts).keys():
            delattr(self, name)
        return np.where([bool(text) for text in texts], codes, np.int32(0))

    @cached_property
    def _english(self) -> list[str]:
        return [english(self.all[code]) for code in np.flatnonzero(self.words)]

    @cached_property
    def words(self) -> Mask:
        """All but the serial numbers and tags, which are most of a large register's texts."""
        return np.array([not TAG.fullmatch(text) for text in self.all])

    @cached_property
    def figure(self) -> Mask:
        """Numbers, and most dates."""
        return np.strings.isdigit(np.array(self.all, "U1"))

    @cached_property
    def ditto(self) -> Mask:
        return self._which(_DITTO.fullmatch)

    @cached_property
    def label(self) -> Mask:
        """Such as "Month:", which no record holds."""
        return self._which(lambda text: text.endswith((":", ":-")))

    @cached_property
    def mentions_total(self) -> Mask:
        return self._which(_MENTIONS_TOTAL.search)

    @cached_property
    def only_total(self) -> Mask:
        return self._which(_ONLY_TOTAL.fullmatch)


@dataclass(frozen=True)
class Grid:
    codes: Codes
    copied: Mask
    """The cells that only repeat a merged cell above them."""
    numbers: Codes
    columns: Positions

    @classmethod
    def of(cls, sheet: Sheet, texts: Texts) -> "Grid":
        cells = texts.recoded[np.frombuffer(sheet.cells, np.intc)]
        widths, numbers = (
            np.frombuffer(sheet.widths, np.intc),
            np.frombuffer(sheet.numbers, np.intc),
        )
        if widths.min() == widths.max():
            codes = cells.reshape(len(widths), -1)
            columns = np.flatnonzero(codes.any(axis=0))[:_MOST_COLUMNS]
            codes = codes[:, columns]
        else:
            codes, columns = _squared(cells, widths)
        filled = codes.any(axis=1)
        codes = codes[filled]
        grid = cls(codes, np.zeros(codes.shape, bool), numbers[filled], columns)
        grid._unmerge(sheet.merged_down)
        return grid

    def _unmerge(self, merges: list[tuple[int, int, int]]) -> None:
        place_of = {int(column): place for place, column in enumerate(self.columns)}
        row_of = {number: row for row, number in enumerate(self.numbers.tolist())} if merges else {}
        for top, bottom, column in merges:
            if top in row_of and column in place_of and bottom > top:
                end = self.numbers.searchsorted(np.int32(min(bottom, self.numbers[-1])), "right")
                below = slice(row_of[top] + 1, end), place_of[column]
                self.codes[below] = self.codes[row_of[top], place_of[column]]
                self.copied[below] = True

    def rows(self, which: slice | Mask) -> "Grid":
        return Grid(self.codes[which], self.copied[which], self.numbers[which], self.columns)

    def cut(self, which: Positions) -> "Grid":
        return Grid(self.codes[:, which], self.copied[:, which], self.numbers, self.columns[which])

    def __len__(self) -> int:
        return len(self.numbers)


def _squared(cells: Codes, widths: Codes) -> tuple[Codes, Positions]:
    """Ragged rows as an array. One very wide row must not widen a million others."""
    starts = np.cumsum(widths) - widths
    places = np.flatnonzero(cells)
    places -= starts[starts.searchsorted(places, "right") - 1]
    columns = np.flatnonzero(np.bincount(places))[
        : min(_MOST_COLUMNS, 4 * MAX_CELLS // len(widths))
    ]
    codes = np.zeros((len(widths), len(columns)), np.int32)
    for place, column in enumerate(columns):
        reaches = widths > column
        codes[reaches, place] = cells[starts[reaches] + column]
    return codes, columns


def fill_down(codes: Codes, gaps: Mask) -> Codes:
    """Each gap takes the nearest filled cell above it, if there is one."""
    source = np.maximum.accumulate(np.where(~gaps & (codes != 0), np.arange(len(codes)), -1))
    return np.where(gaps & (source >= 0), codes[source], codes)
