"""A row may come again with cells that were blank before: a day of release, say, or a surgeon."""

from collections.abc import Iterator

import numpy as np
import numpy.typing as npt
import pandas as pd

from dogpop_core.records.schema.kinds import NO_COMPLICATION, SURGERIES, Kind

Mask = npt.NDArray[np.bool_]

_UNTIL_TOLD = {"complication": NO_COMPLICATION, "outcome": "released"}
"""What a blank cell is taken to say, and so what a later file may overrule."""
_OF_A_DEATH = ("death_date", "death_cause")


def late_fields(kind: Kind, *tables: pd.DataFrame) -> list[str]:
    """Those that any of these tables fills in. With them, a dog's outcome can come late too."""
    names = [f.name for f in kind.fields if f.late and any(t[f.name].notna().any() for t in tables)]
    return [*names, "outcome"] if names and kind is SURGERIES else names


def told(rows: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Whether each of these cells says something that another row's would have to agree with."""
    return pd.DataFrame(
        {
            name: rows[name].notna() & (rows[name] != _UNTIL_TOLD.get(name)).fillna(True)
            for name in names
        },
        rows.index,
        dtype=bool,
    )


def patterns(cells: pd.DataFrame, among: Mask) -> Iterator[tuple[set[str], Mask]]:
    """Each set of `told` cells that some of these rows have, with those rows. The fullest first."""
    number = cells.to_numpy(int) @ (1 << np.arange(len(cells.columns)))
    for pattern in sorted(set(number[among].tolist()), key=lambda n: (-n.bit_count(), n)):
        names = {str(name) for bit, name in enumerate(cells.columns) if pattern >> bit & 1}
        yield names, among & (number == pattern)


def with_stored(kind: Kind, rows: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """Each row with its stored partner's cells, in the late fields that its file lacks."""
    lacking = [f.name for f in kind.fields if f.late and rows[f.name].isna().all()]
    lacking = [name for name in lacking if stored[name].notna().any()]
    filled = rows.assign(**{name: stored[name].array for name in lacking})
    if "has_left" in lacking:
        filled["has_left"] = filled["has_left"].where(filled["release_date"].isna())
    if lacking and kind is SURGERIES:
        # A blank cannot undo a death that another file gave, but "released" can.
        if not late_fields(kind, rows):
            filled["outcome"] = filled["outcome"].fillna(stored["outcome"].set_axis(rows.index))
        revived = (stored["outcome"] == "died").to_numpy() & (filled["outcome"] != "died")
        for name in set(_OF_A_DEATH) & set(lacking):
            filled[name] = filled[name].mask(revived)
    return filled
