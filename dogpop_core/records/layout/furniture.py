"""The rows under a table's headings that are not records: totals, captions and column numbers."""

import re

import numpy as np

from dogpop_core.records.cells.dates import is_full_date, period_in
from dogpop_core.records.layout.grid import Codes, Grid, Mask, Texts

_MOST_CAPTIONS = 20_000


def numbers_the_columns(cells: list[str]) -> bool:
    """The row (1) (2) (3) of official forms, which Excel may have turned into -1 -2 -3."""
    cells = [cell for cell in cells if cell]
    numbers = [cell.strip("()[]-.") for cell in cells]
    counting = numbers == [str(number + 1) for number in range(len(cells))]
    return counting and len(cells) >= (2 if numbers != cells else 4)


def find_totals(body: Grid, texts: Texts) -> Mask:
    """Rows that open with such a label. One far to the right belongs to a summary at the side."""
    totals = np.zeros(len(body), bool)
    for row in np.flatnonzero(texts.mentions_total[body.codes].any(axis=1)):
        cells = body.codes[row]
        label = int(np.argmax(texts.mentions_total[cells]))
        before = [text for text in texts[cells[:label]] if text and not text.isdigit()]
        if texts.only_total[cells[label]]:
            beside = body.columns[label] - body.columns[0] > label and len(before) > 1
            totals[row] = len(before) <= 2 and not beside and not _sums_nothing(texts[cells])
        else:
            totals[row] = not before and not any(map(is_full_date, texts[cells]))
    return totals


def _sums_nothing(cells: list[str]) -> bool:
    """A dated row with no figure is a record, though its dog or its area be called Total."""
    others = [cell for cell in cells if cell and not is_full_date(cell)]
    dated = len(others) < sum(map(bool, cells))
    return dated and len(others) > 1 and not any(re.search(r"\b\d+\b", cell) for cell in others)


def opens_with_label(codes: Codes, texts: Texts) -> Mask:
    labelled: Mask = texts.label[codes[np.arange(len(codes)), np.argmax(codes != 0, axis=1)]]
    return labelled


def find_captions(body: Grid, texts: Texts, width: int) -> Mask:
    """Rows that open with a label, or hold one date or phrase and are not a record with gaps."""
    lone = np.count_nonzero(body.codes, axis=1) == 1
    captions = opens_with_label(body.codes, texts)
    records = np.flatnonzero(~lone)
    if width < 2 or not len(records) or not 0 < lone.sum() <= _MOST_CAPTIONS:
        return captions
    in_records = np.zeros(len(texts.all), bool)
    in_records[body.codes[records]] = True
    for row in np.flatnonzero(lone & ~captions):
        column = int(body.codes[row].argmax())
        code = body.codes[row, column]
        text = texts.all[code]
        if is_full_date(text):
            nearest = records[min(int(records.searchsorted(row)), len(records) - 1)]
            captions[row] = not is_full_date(texts.all[body.codes[nearest, column]])
        elif not in_records[code]:
            word = len(text) > 1 and not re.search(r"\d", text) and (width > 2 or not column)
            phrase = " " in text and not texts.figure[code]
            captions[row] = word or phrase or bool(period_in(text).month)
    return captions
