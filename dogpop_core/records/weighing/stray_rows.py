"""The rows that only a table's form shows to be no records: signatures, notes and bare sums."""

import re

import numpy as np
import pandas as pd

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.values import IDENTIFIER, NAME, REMARK
from dogpop_core.records.language.translation import english
from dogpop_core.records.layout.grid import Mask
from dogpop_core.records.layout.table import Skipped, Table
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.schema.kinds import HOUSEHOLDS
from dogpop_core.records.weighing.claims import Match

_FREE_TEXT = (NAME, IDENTIFIER, REMARK)
_UNIT = re.compile(
    r"kms?|kilomet\w+|met(re|er)s?|miles?|kg|%|nos?|numbers?|counts?|dogs|min(ute)?s?|h(ou)?rs?"
    r"|years?|yrs?|months?|days?|[dmy]+([-/.][dmy]+)+|hh:mm"
)


def only_records(table: Table, match: Match) -> Table:
    table = table.without(_hold_no_record(table, match), Skipped.CAPTION)
    return table.without(_unlabelled_totals(table, match), Skipped.TOTAL)


def _hold_no_record(table: Table, match: Match) -> Mask:
    """Signatures, notes, units under the headings, and lines numbered but never filled in."""
    clues = {
        place: match.form.clues[name] for name, places in match.found.items() for place in places
    }
    meant = [
        place for place, clue in clues.items() if clue.name not in ("serial", "remarks", "owner")
    ]
    own = (table.codes != 0) & ~table.copied
    filled = np.count_nonzero(own, axis=1)
    no_record: Mask = ~own[:, meant].any(axis=1) & (table.copied.any(axis=1) | (filled <= 3))
    if match.form.kind is HOUSEHOLDS:
        no_record &= ~table.texts.figure[table.codes].any(axis=1)
    usual = filled > min(3, filled.max(initial=0) - 1)
    suspect: Mask = ~no_record & ~usual
    if len(table):
        first = "".join(table.texts[table.codes[0]])
        no_record[0] |= bool(re.fullmatch(r"[-=_:]+", first))
        suspect[0] |= bool(re.fullmatch(r"\D*[(/]\D*", first))
        no_record[0] |= _are_units(table.texts[table.codes[0]])
    typed = [place for place in meant if clues[place].reader not in _FREE_TEXT]
    worded = own[:, typed].any(axis=1)
    for place in meant:
        rows = np.flatnonzero(suspect & own[:, place])
        codes = table.codes[rows, place]
        texts = dict(zip(codes.tolist(), table.texts[codes], strict=True))
        if place in typed:
            data = np.isin(codes, [c for c, text in texts.items() if _is_value(text, clues[place])])
        else:
            tags = [code for code, text in texts.items() if re.fullmatch(r"\S*\d\S*", text)]
            data = np.isin(codes, tags) | np.isin(codes, table.codes[usual & ~suspect, place])
            # "Males | 211" under Date and Tag is a sum, where 211 alone would be a dog.
            data &= ~(worded[rows] & table.texts.figure[codes])
        suspect[rows[data]] = False
    suspect |= no_record
    return suspect


def _are_units(cells: list[str]) -> bool:
    """Such as "-", "-", "km". A dash would pass for a count of none."""
    words = [english(cell).strip("()[]. ") for cell in cells if not is_blank(cell)]
    return bool(words) and all(map(_UNIT.fullmatch, words))


def _is_value(text: str, clue: Clue) -> bool:
    return text[:1].isdigit() or clue.reader.accepts(text)


def _unlabelled_totals(table: Table, match: Match) -> Mask:
    """A last row that holds nothing but the sums of the columns above it."""
    totals = np.zeros(len(table), bool)
    counts = {
        p
        for n, ps in match.found.items()
        for p in ps
        if match.form.clues[n].reader.dtype == "Int64"
    }
    others = [p for places in match.found.values() for p in places if p not in counts]
    if len(table) < 4 or not counts or table.codes[-1, others].any():
        return totals
    figures = pd.DataFrame({place: table.texts[table.codes[:, place]] for place in counts})
    figures = figures.apply(pd.to_numeric, errors="coerce")
    last = figures.iloc[-1].dropna()
    totals[-1] = last.sum() >= 15 and (figures.iloc[:-1].sum()[last.index] == last).all()
    return totals
