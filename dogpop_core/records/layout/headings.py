"""Which rows of a sheet are headings."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from dogpop_core.records.cells.dates import is_full_date
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.layout.grid import Grid, Texts
from dogpop_core.records.layout.table import Heading

_TOP_ROWS = 40
# These bound the work on a sheet that is nothing but words.
_MOST_ASKED = 10_000
_MOST_TRIES = 2_000
# What a cell of records may say just as well as a heading.
_VALUE_IDEAS = frozenset(
    "female male adult juvenile pup pregnant lactating notched unnotched intact neutered spayed "  # noqa: SIM905
    "castrated surgery owned owner stray dog died released unknown vaccinated cancelled not number "
    "confined roaming collar uncollared marked unmarked total rabies euthanasia cat dogs".split()
)


@dataclass(frozen=True)
class HeadingRows:
    start: int
    stop: int
    headings: tuple[Heading, ...]
    """One for each column of the grid, with no text where the column has no heading."""
    known: int = 0
    """How many different things they name that a kind of record has."""

    @classmethod
    def of(cls, start: int, stop: int, headings: tuple[Heading, ...], texts: Texts) -> Self:
        known = {ideas(h.text) for h in headings if texts.is_known(h.text, h.lowest)}
        return cls(start, stop, headings, len(known))


def _is_anchor(text: str, texts: Texts) -> bool:
    """Whether this can only be a heading."""
    if not text or len(text) > 80 or text[-1].isdigit() or text.endswith(":"):
        return False
    return not (ideas(text) <= _VALUE_IDEAS or is_full_date(text)) and texts.is_known(text, "")


def find_headings(grid: Grid, texts: Texts) -> list[HeadingRows]:
    """Every row or run of rows that starts a table, from the top down."""
    wordy = np.count_nonzero(texts.figure[grid.codes], axis=1) == 0
    later = np.unique(grid.codes[wordy])
    asked = np.union1d(later[texts.words[later]][:_MOST_ASKED], grid.codes[:_TOP_ROWS])
    anchor = np.zeros(len(texts.all), bool)
    anchor[asked] = [_is_anchor(text, texts) for text in texts[asked]]
    anchors = np.count_nonzero(anchor[grid.codes], axis=1)
    found: list[HeadingRows] = []
    seen: set[bytes] = set()
    tries = 0
    for row in np.flatnonzero(anchors).tolist():
        if found and row < found[-1].stop:
            continue
        repeated = grid.codes[row].tobytes() in seen
        possible = wordy[row] or (row < _TOP_ROWS and not found)
        if len(found) > _MOST_ASKED or not (repeated or (possible and tries < _MOST_TRIES)):
            continue
        tries += not repeated
        best = _best_run(grid, texts, row, found[-1].stop if found else 0)
        if repeated or _convinces(grid, texts, best, int(anchors[row]), first=not found):
            found.append(best)
            seen.add(grid.codes[row].tobytes())
    return found


def _convinces(grid: Grid, texts: Texts, run: HeadingRows, anchors: int, *, first: bool) -> bool:
    cells = [heading.text for heading in run.headings if heading.text]
    if run.known < 2:
        return False
    if first:
        # Under a full row of words, a row with numbers in it is a record.
        above, figures = grid.codes[: run.start], texts.figure[grid.codes[run.start]].sum()
        wordy = ~texts.figure[above].any(axis=1) & (np.count_nonzero(above, axis=1) >= len(cells))
        if figures and (wordy.any() or _dated_like_the_next(grid, texts, run.start)):
            return False
        return anchors > 1 or not any(map(is_full_date, cells)) or run.start == 0
    # Further down, a row of records might happen to hold such words.
    above = grid.codes[run.start - 1]
    set_apart = (
        grid.numbers[run.start] > grid.numbers[run.start - 1] + 1
        or np.count_nonzero(above) <= 2
        or texts.mentions_total[above].any()
    )
    own, below = grid.codes[run.stop - 1], grid.codes[run.stop : run.stop + 3]
    like_records = (
        texts.ditto[own].any()
        or grid.copied[run.start].any()
        or (anchors < 3 and ((own == below) & (own != 0)).any())
    )
    return not like_records and run.known * 2 >= len(cells) and (anchors > 1 or bool(set_apart))


def _dated_like_the_next(grid: Grid, texts: Texts, row: int) -> bool:
    """A date over a date is a record's, and no heading."""
    dates = [list(map(is_full_date, texts[codes])) for codes in grid.codes[row : row + 2]]
    return bool(np.all(dates, axis=0).any())


def _best_run(grid: Grid, texts: Texts, row: int, earliest: int) -> HeadingRows:
    """The row alone, unless more headings make sense with the rows above and below it."""
    runs = [
        _joined(grid, texts, start, stop)
        for start, stop in (
            (row, row + 1),
            (row, row + 2),
            (row - 1, row + 1),
            (row, row + 3),
            (row - 1, row + 2),
            (row - 2, row + 1),
        )
        if start >= earliest
        and stop <= len(grid)
        and all(_continues(grid, texts, lower) for lower in range(start + 1, stop))
    ]
    return max(runs, key=lambda run: (run.known, grid.copied[run.start : run.stop].sum()))


def _continues(grid: Grid, texts: Texts, row: int) -> bool:
    """Whether this row could be the lower part of headings that start above it."""
    upper, lower = grid.codes[row - 1], grid.codes[row]
    if grid.numbers[row] != grid.numbers[row - 1] + 1 or np.count_nonzero(upper) < 2:
        return False
    if grid.copied[row].any():
        return True
    if any(map(is_full_date, texts[lower])) or any(map(str.isdigit, texts[lower] + texts[upper])):
        return False
    spans = (upper == 0) | (upper == np.roll(upper, 1))
    return bool((spans & (lower != 0)).any() and not texts.figure[lower].all())


def _joined(grid: Grid, texts: Texts, start: int, stop: int) -> HeadingRows:
    """A blank over a filled cell continues the heading to its left, merged or not."""
    block = grid.codes[start:stop].copy()
    for level in range(len(block) - 1):
        for column in range(1, block.shape[1]):
            left, own = block[:, column - 1], block[:, column]
            divided = left[level + 1 :].any() and left[-1] != left[level]
            same_group = (left[:level] == own[:level]).all()
            if divided and same_group and not own[level] and own[level + 1 :].any():
                own[level] = left[level]
    headings = []
    for column in block.T:
        parts = list(dict.fromkeys(filter(None, texts[column])))
        headings.append(Heading(" ".join(parts), parts[-1] if len(parts) > 1 else ""))
    return HeadingRows.of(start, stop, tuple(headings), texts)


def guess_headings(grid: Grid, texts: Texts) -> HeadingRows:
    """With no word recognised: the first full row, unless that is already a record."""
    filled = np.count_nonzero(grid.codes[:_TOP_ROWS], axis=1)
    row = int(np.argmax(filled > 0.7 * np.quantile(filled, 0.75)))
    cells = grid.codes[row]
    if _dated_like_the_next(grid, texts, row) or texts.figure[cells[cells != 0]].all():
        return HeadingRows(row, row, (Heading(""),) * len(grid.columns))
    return _joined(grid, texts, row, row + 1)
