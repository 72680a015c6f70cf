"""Finding a sheet's small tables that are written on their side."""

from itertools import pairwise

import numpy as np

from dogpop_core.records.layout.fact_sheets import labelled
from dogpop_core.records.layout.facts import Facts, filled
from dogpop_core.records.layout.grid import Grid, Texts
from dogpop_core.records.layout.periods_across import across, areas_across

_MOST_ROWS, _TOP_ROWS, _MOST_COLUMNS = 2_000, 100, 200


def on_their_side(grid: Grid, texts: Texts, sheet: str) -> list[Facts]:
    """From the top down."""
    if len(grid) > _MOST_ROWS or len(grid.columns) > _MOST_COLUMNS:
        return []
    rows, found, row = [texts[codes] for codes in grid.codes], list[Facts](), 0
    while row < min(len(rows) - 1, _TOP_ROWS):
        lone = (line for line in rows[found[-1].stop if found else 0 : row] if filled(line) == 1)
        titles = [max(line) for line in lone][-2:] or [sheet]
        # Far down a table, a row of periods is set apart from the records above it.
        apart = (
            row < 3 or filled(rows[row - 1]) < 3 or grid.numbers[row] > grid.numbers[row - 1] + 1
        )
        table = None
        if apart and filled(rows[row]) > 1:
            table = across(rows, row, texts, titles) or areas_across(rows, row, titles)
        found += [table] if table else []
        row = table.stop if table else row + 1
    if len(rows) > _TOP_ROWS:
        return found
    if not found and (whole := labelled(rows, range(len(rows)), texts)):
        return [whole]
    gaps = [0, *(np.flatnonzero(np.diff(grid.numbers) > 1) + 1).tolist(), len(rows)]
    for start, stop in pairwise(gaps):
        free = all(stop <= table.start or start >= table.stop for table in found)
        if free and (block := labelled(rows, range(start, stop), texts)):
            found.append(block)
    return sorted(found, key=lambda table: table.start)
