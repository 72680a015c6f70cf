"""The work that a programme's records show, month by month."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dogpop_core.models.estimate import Floats


@dataclass(frozen=True, eq=False)
class Work:
    """The recorded work, in months from a January."""

    released: Floats
    """[month, pups or juveniles or adults, sex]"""
    removed: Floats
    """The same for dogs that had surgery and did not go back to the street."""
    known: NDArray[np.bool_]
    """Whether each month's surgeries are on file. Where they are not, they are unknown."""
    aged: NDArray[np.bool_]
    """Whether each month's surgeries have ages. If not, `released` has them as adults."""
    surgeries_vaccinated: Floats
    vaccinations: Floats
    begins: int
    """The register's first month, or the number of months if there is no register."""
    unsexed: Floats
    """[month]: the surgeries of unknown sex, which `released` has at the likeliest female share."""
    spans: tuple[slice, ...] = ()
    """The runs of months for which only a total of several years is on file."""
    foreseen: int | None = None
    """In a back-test, the month from which the work is only run through, and is no evidence."""

    @cached_property
    def binding(self) -> NDArray[np.bool_]:
        """The months whose surgeries show that there were dogs to operate on."""
        return self.known & (np.arange(len(self.known)) < (self.foreseen or np.inf))

    @cached_property
    def caught(self) -> Floats:
        return self.released + self.removed

    @cached_property
    def before(self) -> NDArray[np.bool_]:
        """The months before the register begins."""
        return np.arange(len(self.known)) < self.begins

    @cached_property
    def spells(self) -> dict[str, NDArray[np.bool_]]:
        """Each year's unknown months before the register began, and each year's since."""
        year = np.arange(len(self.known)) // 12
        unknown = {"before": self.before, "since": ~self.before & ~self.known}
        return {
            f"{when} in year {number}": months & (year == number)
            for when, months in unknown.items()
            for number in np.unique(year[months])
        }

    @cached_property
    def span_years(self) -> list[int]:
        years = np.arange(len(self.known)) // 12
        return sorted({int(year) for span in self.spans for year in years[span]})

    def usual(self, dogs: Floats) -> Floats:
        """For each month, the mean of `dogs` over the twelve known months nearest to it."""
        nearby: Floats = dogs[self._nearest].sum(axis=1)
        return nearby / max(self._nearest.shape[1], 1)

    @cached_property
    def _nearest(self) -> NDArray[np.intp]:
        known = np.flatnonzero(self.known)
        order = np.argsort(np.abs(np.arange(len(self.known))[:, None] - known), kind="stable")
        return known[order[:, :12]]

    @cached_property
    def removed_by_month(self) -> Floats | None:
        """As Effort takes it. Since the register began, unknown months are like those nearby."""
        if not self.removed.any():
            return None
        known, since = self.known[:, None, None], ~self.before[:, None, None]
        removed, caught = (np.where(known, n, self.usual(n)) for n in (self.removed, self.caught))
        return share_removed(removed * since, caught)

    @cached_property
    def ages(self) -> Floats:
        """Each month's shares by age: its own, else the whole register's, else all adults."""
        aged = self.caught * self.aged[:, None, None]
        overall = aged.sum(axis=0) + np.array([[0], [0], [1e-6]])
        counts = np.where(aged.any(axis=1, keepdims=True), aged, overall)
        return np.asarray(counts / counts.sum(axis=1, keepdims=True), float)


def share_removed(removed: Floats, caught: Floats) -> Floats:
    """[..., age, sex]. An age or a sex of which none was caught is taken to be like the rest."""
    share = np.zeros_like(caught)
    for pooled in ((-2, -1), (-2,), ()):
        some, among = (dogs.sum(axis=pooled, keepdims=True) for dogs in (removed, caught))
        share = np.where(among > 0, some / np.maximum(among, 1e-9), share)
    return share
