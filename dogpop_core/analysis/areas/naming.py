"""Which of the named areas the model can take as the parts of the city."""

from dataclasses import dataclass
from enum import Enum, auto

import pandas as pd

from dogpop_core.analysis.areas.places import Places

MOST_UNLISTED, FEWEST_SURGERIES = 400, 20
"""Names beyond these are likelier to be streets or slips of the pen than areas."""


class Frame(Enum):
    LIST = auto()
    """Every area on the list."""
    RECORDS = auto()
    """The areas that the register, the counts and the surveys name alike."""
    ROUTES = auto()
    """The routes alone, since the register names no areas, or other ones."""


@dataclass(frozen=True, eq=False)
class Naming:
    frame: Frame
    names: pd.Index
    work_named: bool
    """Whether the register's areas are among these."""


def naming(places: Places, work: "pd.Series[float]", seen: pd.DataFrame) -> Naming:
    """`work` is the surgeries by area, and `seen` the `notched` dogs `among` those by area."""
    everywhere = places.table.index
    listed = everywhere[places.table["listed"]]
    named, seen = work.drop("", errors="ignore"), seen.drop("", errors="ignore")

    def mostly(names: pd.Index, amounts: "pd.Series[float]") -> bool:
        return bool(amounts[amounts.index.isin(names)].sum() > amounts.sum() / 2)

    # Notches that are mostly seen where no work is on file show that the names mean other things.
    apart = named.empty or (seen["notched"].any() and not mostly(named.index, seen["notched"]))
    routes_listed = mostly(listed, seen["among"])
    if len(listed) > 1 and (routes_listed or mostly(listed, named) or (apart and seen.empty)):
        return Naming(Frame.LIST, listed, mostly(listed, named) and not (apart and routes_listed))
    if apart:
        return Naming(Frame.ROUTES, everywhere[everywhere.isin(seen.index)], False)
    worked = named[named >= FEWEST_SURGERIES].nlargest(MOST_UNLISTED).index
    # A route with many notches and no surgeries lies in a worked area that has another name.
    usual = seen["notched"].sum() / max(seen["among"].sum(), 1)
    unworked = seen["notched"] <= seen["among"] * max(usual / 2, 0.1)
    routes = seen.index[unworked | seen.index.isin(named.index)]
    return Naming(Frame.RECORDS, everywhere[everywhere.isin(worked.union(routes))], True)
