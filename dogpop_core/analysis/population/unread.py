"""The rounds and areas of street counts that lost enough rows to move their figures."""

from dataclasses import dataclass, field

import pandas as pd

from dogpop_core.analysis.gaps import Gaps, Loss
from dogpop_core.records.schema.kinds import DOG_TYPES

_OTHER_CELLS = [name for name in (*DOG_TYPES, "total") if name != "pups"]


@dataclass(frozen=True)
class Unread:
    """Losses by round or by area, each beside the labels of the walks that it bears on."""

    rounds: dict[int, Loss] = field(default_factory=dict)
    walks: list[int] = field(default_factory=list)
    short_rounds: dict[int, Loss] = field(default_factory=dict)
    """Their shares stand, since the dogs that are missing lacked only a date."""
    short_walks: list[int] = field(default_factory=list)
    areas: dict[str, Loss] = field(default_factory=dict)
    walks_of_areas: list[int] = field(default_factory=list)
    pups: dict[int, Loss] = field(default_factory=dict)

    def counts_all(self, number: int) -> bool:
        """Whether the dogs on file for this round are near enough all that were seen."""
        return not any(number in lost for lost in (self.rounds, self.short_rounds, self.pups))


def unread_walks(given: pd.DataFrame, gaps: Gaps) -> Unread:
    """From walks with their round, dogs, and whether they were `sighted` one dog at a time.

    A whole tally that was left out is like a route that was not walked, and biases nothing.
    """
    found, lost_dogs = Unread(), gaps.of("sightings")
    for _, rows in given.groupby(["round", "sighted"]) if gaps.each else ():
        number, days = int(rows["round"].iloc[0]), rows["date"]
        if rows["sighted"].iloc[0]:
            bearing, kept = lost_dogs.during(days), rows["dogs"]
        else:
            cells = gaps.during(days).of("street_counts", *_OTHER_CELLS, whole_rows=False)
            bearing, kept = cells, pd.Series(1, rows.index)
            pups = gaps.during(days).of("street_counts", "pups", whole_rows=False)
            if loss := pups.loss(rows["pups"].count()):
                found.pups[number] = loss
        if loss := bearing.in_a_share().loss(kept.sum()):
            found.rounds[number] = loss | found.rounds.get(number, Loss())
            found.walks.extend(rows.index)
            continue
        if loss := bearing.loss(kept.sum()):
            found.short_rounds[number] = loss
            found.short_walks.extend(rows.index)
        for area, own in kept.groupby(rows["area"]):
            if area and (
                loss := bearing.in_a_share().in_area(str(area), surely=True).loss(own.sum())
            ):
                found.areas[str(area)] = loss | found.areas.get(str(area), Loss())
                found.walks_of_areas.extend(own.index)
    return found
