"""The work that a run of the projection is given, and how it is shared among the areas."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dogpop_core.models.city_state import FEW, State
from dogpop_core.models.estimate import Floats


@dataclass(frozen=True, eq=False)
class Allocation:
    """How each month's work is shared among the areas. An axis of length 1 stands for all."""

    placed: Floats
    """[month, stage from pups up, sex, area, draw]: the shares that go to each area in any case."""
    attention: Floats
    """[month, area, draw]: the rest goes by each area's intact dogs times this."""
    most: Floats | float = np.inf
    """[area, draw]: the largest share that the teams would move to an area."""

    def shares(self, month: int, intact: Floats, city: State) -> Floats:
        """[stage, sex, area, draw], as is `intact`."""
        placed = self.placed[month % len(self.placed)]
        sought = self.attention[month % len(self.attention)] * (intact + FEW)
        rest = (1 - placed.sum(axis=-2, keepdims=True)) / city.summed(sought)
        return np.asarray(np.minimum(placed + rest * sought, self.most), float)


WHEREVER_INTACT = Allocation(np.zeros((1, 1, 1, 1, 1)), np.ones((1, 1, 1)))


@dataclass(frozen=True, eq=False)
class Effort:
    """The work in each month of a run, as [month] or as [month, draw]."""

    spays: Floats
    castrations: Floats
    vaccinations: Floats
    """Of dogs that are not operated on."""
    recorded_ages: Floats | None = None
    """[month, 3, sex, draw]: the shares of pups, juveniles and adults in work really done.

    Such work is done in full for as long as there are dogs. A plan has no ages: its teams take
    what they meet, leave what they cannot catch, and slow down as intact dogs grow scarce.
    """
    surgeries_vaccinated: Floats | None = None
    """[month]: the share of operated dogs that were vaccinated, if not all of them."""
    removed: Floats | None = None
    """[month, stage from pups up, sex]: the share of the dogs caught that never go back."""
    where: Allocation = WHEREVER_INTACT
    revaccinations: Floats | None = None
    """Doses for notched dogs alone."""
    removals: Floats | None = None
    """Dogs taken off the street for good, notched or not, from all over the city."""

    def during(self, months: slice) -> "Effort":
        """Some of a plan's months."""
        parts: dict[str, Any] = {
            name: part[months] for name, part in vars(self).items() if isinstance(part, np.ndarray)
        }
        return replace(self, **parts)

    def scaled(self, catching: float, dosing: float) -> "Effort":
        again, removals = self.revaccinations, self.removals
        return replace(
            self,
            spays=self.spays * catching,
            castrations=self.castrations * catching,
            vaccinations=self.vaccinations * dosing,
            revaccinations=None if again is None else again * dosing,
            removals=None if removals is None else removals * catching,
        )
