"""What a table's cells show about its columns, whatever kind of record the table proves to be."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.quantities import number
from dogpop_core.records.language.ideas import KNOWN, OTHER_ANIMALS, ideas
from dogpop_core.records.language.spelling import plain
from dogpop_core.records.language.translation import english
from dogpop_core.records.layout.table import Table
from dogpop_core.records.schema.answers import Answers

Floats = NDArray[np.float64]

_ROWS = 300
_MOST_NUMBERS = 40
_MOST_STEPS = 3_000
# Sums made by hand have slips, so a rule need hold only in this share of the rows.
MOSTLY = 0.8
_FEWEST_ROWS = 3
_SURE_ROWS = 6
_FEWEST_DOGS = 10
_COUNTING = frozenset({"dog", "dogs", "number", "count", "total", "seen"})
_OF_ALL = _COUNTING | {"vaccinated", "surgery"}


@dataclass(frozen=True, eq=False)
class Profile:
    table: Table
    answers: Answers
    _sums: dict[int, list[frozenset[int]]] = field(default_factory=dict, init=False)

    def said(self, place: int, *, lowest: bool = False) -> frozenset[str]:
        """The heading's ideas. With `lowest`, those of its last part if the whole is unclear."""
        heading = self.table.headings[place]
        whole = ideas(heading.text)
        return ideas(heading.lowest) if lowest and heading.lowest and whole - KNOWN else whole

    @cached_property
    def samples(self) -> list[list[str]]:
        """Each column's values that say something, as the user's mapping has them."""
        columns = []
        for heading, sample in zip(self.table.headings, self.table.samples, strict=True):
            meanings = self.answers.meanings(heading.text)
            texts = (meanings.get(plain(text), text) for text in sample)
            columns.append([text for text in texts if not is_blank(text)])
        return columns

    def speaks_of(self, place: int, topic: frozenset[str]) -> bool:
        """Whether a filled column's heading does, or most of its cells."""
        headed = self.samples[place] and self.said(place) & topic
        return bool(headed) or self.cells_speak_of(place, topic)

    def cells_speak_of(self, place: int, topic: frozenset[str]) -> bool:
        sample = self.samples[place][:40]
        return sum(bool(ideas(text) & topic) for text in sample if len(text) < 40) > len(sample) / 2

    def distinct(self, place: int, most: int) -> list[str]:
        """Every value of a column that has few, so that one cat among many dogs is seen."""
        if len(set(self.samples[place])) > most:
            return []
        texts = self.table.texts[np.unique(self.table.codes[:, place])]
        return [text for text in texts if not is_blank(text)] if len(texts) <= 3 * most else []

    def blank_codes(self, place: int) -> list[int]:
        codes = np.unique(self.table.codes[:, place]).tolist()
        return [code for code in codes if is_blank(self.table.texts.all[code])]

    @cached_property
    def numbers(self) -> dict[int, Floats]:
        """The columns of numbers, over runs of rows from all down the table. A blank is NaN."""
        starts = np.linspace(0, max(len(self.table) - _ROWS // 6, 0), 6).astype(int)
        rows = np.unique(starts[:, None] + np.arange(_ROWS // 6))
        rows = rows[rows < len(self.table)]
        found = {}
        for place, sample in enumerate(self.samples):
            if sample and np.mean([number(text) is not None for text in sample]) >= 0.9:
                codes = np.where(self.table.copied[rows, place], 0, self.table.codes[rows, place])
                found[place] = np.array([number(text) for text in self.table.texts[codes]], float)
        return found

    def _filled(self, place: int) -> Floats:
        column = self.numbers.get(place, np.empty(0))
        return column[~np.isnan(column)]

    def is_flag(self, place: int) -> bool:
        return place in self.numbers and bool(np.isin(self._filled(place), (0, 1)).all())

    def is_serial(self, place: int) -> bool:
        """Numbers that mostly go up by one, though they may restart, or a long rise."""
        steps = np.diff(self._filled(place))
        restarts = (self._filled(place)[1:] == 1) & (steps < 0)
        if len(steps) < 1 or not (steps == 1).any():
            return len(steps) >= 7 and bool((steps > 0).all() or (steps < 0).all())
        return bool(((steps == 1) | restarts).mean() >= 0.7 or (len(steps) >= 7 and min(steps) > 0))

    @cached_property
    def counts(self) -> list[int]:
        """The columns that could count animals: whole numbers that are no serial, year or rate."""
        return [
            place
            for place, column in list(self.numbers.items())[:_MOST_NUMBERS]
            if len(filled := self._filled(place))
            and (filled % 1 == 0).all()
            and not (len(column) > _FEWEST_ROWS and self.is_serial(place))
            and not self.said(place) & {"aside", "detail", "year", "date", "id", "serial", "km"}
            and not self.table.headings[place].metadata
        ]

    def is_other_animals(self, place: int) -> bool:
        return bool(self.said(place) & OTHER_ANIMALS) and place in self.numbers

    def holds_other_animals(self, place: int) -> bool:
        """A column of cats, or a total that takes them in."""
        if self.is_other_animals(place):
            return True
        others = {each for each in self.counts if self.is_other_animals(each)}
        if not others or re.search("dog|canin", english(self.table.headings[place].text)):
            return False
        # In a few rows some columns add up by chance, so then the heading must suggest a total.
        said = self.said(place)
        if len(self.table) < _SURE_ROWS and "total" not in said and not said <= _OF_ALL:
            return False
        sums = self.sums(place)
        return bool(sums) and all(parts & others for parts in sums)

    def sums(self, total: int) -> list[frozenset[int]]:
        """Each set of other columns that adds up to this one. A copy is a set of one."""
        if total not in self._sums:
            self._sums[total] = list(self._parts_of(total)) if total in self.counts else []
        return self._sums[total]

    def _parts_of(self, total: int) -> Iterator[frozenset[int]]:
        whole = np.nan_to_num(self.numbers[total])
        if self.is_flag(total) or ((whole > 0).sum() < _FEWEST_ROWS and whole.sum() < _FEWEST_DOGS):
            return
        parts = {p: np.nan_to_num(self.numbers[p]) for p in self.counts if p != total}
        largest = sorted((p for p in parts if parts[p].any()), key=lambda p: -parts[p].sum())
        stack = [(whole, frozenset[int](), 0)]
        for _ in range(_MOST_STEPS):
            if not stack:
                return
            rest, taken, start = stack.pop()
            for position in reversed(range(start, len(largest))):
                left, place = rest - parts[largest[position]], largest[position]
                counted = (whole > 0) | (left != 0)
                if (left[counted] < 0).mean() > 1 - MOSTLY:
                    continue
                exact = (left[counted] == 0).mean()
                # A rare part must make the sum better, or any rare column would pass for one.
                if exact >= MOSTLY and exact > (rest[counted] == 0).mean():
                    yield taken | {place}
                if exact < 1:
                    stack.append((left, taken | {place}, position + 1))

    def is_row_total(self, place: int) -> bool:
        """Whether it is, or nearly is, the number of dogs in each row."""
        column = self.numbers.get(place, np.empty(0))
        if place not in self.counts or len(np.unique(column)) < _FEWEST_ROWS:
            return False
        totals = (p for p in self.counts if p != place and self.said(p) & _COUNTING)
        near = (abs(self.numbers[p] - column) <= 0.15 * column for p in totals)
        return bool(self.sums(place)) or any(rows.mean() >= MOSTLY for rows in near)

    @cached_property
    def rates(self) -> set[int]:
        """The columns that equal a count over another column.

        Dogs over km is dogs per km, but dogs over dogs per km is also km. So of such a pair, the
        rate is the one whose heading speaks more of dogs and less of length.
        """
        varied = [p for p in list(self.numbers)[:_MOST_NUMBERS] if len(set(self._filled(p))) > 1]
        fractions = {place for place in varied if (self._filled(place) % 1).any()}
        counts = [place for place in self.counts if not self.is_flag(place)]
        tops = {p: np.nan_to_num(self.numbers[p]) for p in counts}
        found = set()
        for pair in combinations(self.numbers if len(self.numbers) <= _MOST_NUMBERS else varied, 2):
            if fractions & set(pair):
                others = [top for place, top in tops.items() if place not in pair]
                product = self.numbers[pair[0]] * self.numbers[pair[1]]
                if _is_a_count(product, [*others, sum(others, np.zeros(len(product)))]):
                    found.add(max(pair, key=lambda p: (self._like_a_rate(p), p in fractions)))
        return found

    def _like_a_rate(self, place: int) -> tuple[bool, bool, int]:
        said = self.said(place)
        per = bool(re.search(r"/|\bper\b", self.table.headings[place].text, re.IGNORECASE))
        length = said & {"length", "metres", "miles"} or said == {"km"} or place in self.counts
        return bool(said & {"aside", *_COUNTING}) or per, not length, len(set(self._filled(place)))

    def rows_differ(self, places: Iterable[int]) -> bool:
        """Whether hardly any two rows agree in all these columns, as is so of totals."""
        keys = np.column_stack([self.table.parts, self.table.codes[:, list(places)]])[:5_000]
        return len(np.unique(keys, axis=0)) >= 0.9 * len(keys)


def _is_a_count(product: Floats, counts: list[Floats]) -> bool:
    """Up to rounding, and to a factor for percentages or metres."""
    rows = product > 0
    if rows.sum() < _FEWEST_ROWS:
        return False
    expected = np.array(counts)[:, None, rows] * np.array([1, 100, 1000])[:, None]
    return bool((abs(expected - product[rows]) <= 0.02 * expected).all(axis=2).any())
