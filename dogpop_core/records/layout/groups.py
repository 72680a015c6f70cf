"""Whether a column is written once for each group of rows, so that a blank means "as above"."""

import numpy as np
import pandas as pd

from dogpop_core.records.layout.grid import Codes
from dogpop_core.records.layout.table import Table


def year_written_once(column: Codes) -> bool:
    filled = column[column != 0]
    blanks = len(column) - len(filled)
    unrepeated = len(np.unique(filled)) == len(filled)
    return bool(blanks and column[0]) and (unrepeated or blanks >= len(column) / 4)


def heads_groups(table: Table, place: int, dates: list[int]) -> bool:
    """Many blanks, under values that are seldom repeated from one filled cell to the next."""
    column = table.codes[:, place]
    filled = column[column != 0]
    if len(column) - len(filled) < max(3, len(column) / 4) or not column[0]:
        return False
    repeats = int((filled[1:] == filled[:-1]).sum())
    heads_a_group = int(((column[:-1] != 0) & (column[1:] == 0)).sum()) >= len(filled) / 4
    if not heads_a_group or repeats > len(filled) / 20 + len(table.contexts) - 1:
        return False
    if place in dates:
        return True
    # An area is often simply unknown. One that is written once is not met again, or is written
    # with each new date.
    new_day = np.count_nonzero(np.diff(table.codes[:, dates[:1]], axis=0, prepend=0), axis=1)
    return len(np.unique(filled)) == len(filled) or bool(dates and new_day[column != 0].all())


def dates_never_repeat(table: Table, place: int, labels: list[int]) -> bool:
    """However few the blanks: a clerk who dated every row would write some dates twice."""
    codes = table.codes
    dated = codes[:, place] != 0
    if not dated[0] or (~dated).sum() < 2 or not (~dated[:-1] & dated[1:]).any():
        return False
    days = pd.DataFrame({"day": codes[dated, place], "part": table.parts[dated]})
    # An undated row of nothing but figures is more likely a subtotal.
    labelled = codes[~dated][:, labels].any(axis=1).all()
    return bool(labelled and days.duplicated().sum() <= len(days) / 20)
