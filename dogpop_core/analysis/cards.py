"""Estimates put into words for headline cards and for tables."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.findings import Figure
from dogpop_core.analysis.wording import Words
from dogpop_core.models.estimate import Estimate

Writer = Callable[[float], str]


def cards(
    *entries: tuple[str, Estimate | None, Writer], origin: Origin | None = Origin.RECORDS
) -> tuple[Figure, ...]:
    """A card for each labelled estimate that exists, with its range beneath."""
    return tuple(
        Figure(label, write(estimate.value), Words.span(estimate, write), origin)
        for label, estimate, write in entries
        if estimate
    )


def cell(estimate: Estimate | None, write: Writer) -> str:
    """An estimate and its range for a table, or a dash if there is none."""
    if estimate is None:
        return "–"
    span = Words.span(estimate, write)
    return f"{write(estimate.value)} ({span})" if span else write(estimate.value)


def decimals(words: Words, places: int) -> Writer:
    return partial(words.number, decimals=places)


def worded_table(rows: Iterable[Mapping[str, str]]) -> pd.DataFrame:
    """Without the columns that hold only dashes."""
    table = pd.DataFrame(list(rows))
    return table.loc[:, (table != "–").any()]
