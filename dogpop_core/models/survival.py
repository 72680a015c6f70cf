"""Adult survival from spayed females that are caught again (Reece et al. 2008).

Each month a released female survives with probability S^(1/12), and is then caught again with
probability R. A spell runs from a release to the next recapture or to the end of follow-up, so the
paper's P1 is a spell with no recapture, P2 one that ends in euthanasia, and P3 two spells.

The paper's Rh and Rs enter only through their sum R and through the split of recaptures by reason,
which says nothing about survival. So R is fitted, and each reason has its observed part of it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.fitting import Fit, ProfileLikelihood, maximise

Ints = NDArray[np.int64]

SURVIVAL = 0
_SURVIVAL_BOUNDS = (0.01, 1.0)
_LOG_CATCH_BOUNDS = (-18.0, np.log(0.9))


@dataclass(frozen=True)
class Spells:
    """Months are numbered from 0, and follow-up ends with the last of them."""

    released: Floats
    """The spells that began in each month."""
    began: Ints
    """For each recapture, the month in which its spell began."""
    ended: Ints
    """For each recapture, its own month, which is later."""


class RecaptureModel:
    """The likelihood of some spells, in S and then log R for each period of tattoo reading.

    `periods` gives each month's period, counted from 0, or -1 if no tattoos were read in it.
    The cost of one evaluation grows with the months and not with the dogs.
    """

    def __init__(self, spells: Spells, periods: Ints) -> None:
        self.spells, self._periods = spells, periods
        months = len(spells.released)
        began, ended = (np.bincount(m, minlength=months) for m in (spells.began, spells.ended))
        self._never_caught = spells.released - began
        self._caught = ended.astype(float)
        self._known_alive = (np.cumsum(began - ended) - began + ended).astype(float)

    def _hazards(self, parameters: Floats) -> tuple[Floats, Floats, Floats]:
        """By month: R, log P(alive and uncaught since month 0), log P(first caught then)."""
        log_catch = np.append(parameters[1:], -np.inf)[self._periods]
        catch = np.exp(log_catch)
        log_missed = np.log1p(-catch)
        log_free = np.cumsum(np.log(parameters[SURVIVAL]) / 12 + log_missed)
        return catch, log_free, log_free - log_missed + log_catch

    def __call__(self, parameters: Floats) -> tuple[float, Floats]:
        catch, log_free, log_first = self._hazards(parameters)
        # Sums stay in logs, since decades of poor survival would underflow.
        log_from = np.logaddexp.accumulate(log_first[::-1])[::-1]
        log_after = np.append(log_from[1:], -np.inf)
        unseen = np.maximum(-np.expm1(log_after - log_free), 1e-300)
        height = (
            self._never_caught @ np.log(unseen)
            + log_first[self.spells.ended].sum()
            - log_free[self.spells.began].sum()
        )

        with np.errstate(divide="ignore"):
            log_weight = np.log(self._never_caught) - np.log(unseen) - log_free
        log_before = np.append(-np.inf, np.logaddexp.accumulate(log_weight)[:-1])
        # Each slope is what was seen, less what the spells with no recapture might have shown.
        alive = self._known_alive - np.exp(log_before + log_from)
        caught = self._caught - np.exp(log_before + log_first)
        by_month = caught - (alive - caught) * catch / (1 - catch)
        by_period = np.bincount(self._periods + 1, by_month, len(parameters))[1:]
        return float(height), np.append(alive.sum() / 12 / parameters[SURVIVAL], by_period)

    def fit(self) -> Fit:
        """The best fit. Each period must hold at least one recapture."""
        periods = int(self._periods.max()) + 1
        seen = np.bincount(self._periods + 1, self._caught)[1:]
        trial = np.append(0.7, np.full(periods, np.log(1e-4)))
        expected = np.bincount(self._periods + 1, self.expected(trial).sum(axis=0))[1:]
        start = trial + np.append(0, np.log(seen / expected))
        return maximise(self, [start], [_SURVIVAL_BOUNDS, *[_LOG_CATCH_BOUNDS] * periods])

    def expected(self, parameters: Floats) -> Floats:
        """The recaptures expected, by [month of release, month of recapture]."""
        _, log_free, log_first = self._hazards(parameters)
        chances = np.triu(np.exp(np.minimum(log_first - log_free[:, None], 0)), k=1)
        return self.spells.released[:, None] * chances


def weighed_with(belief: Estimate, profile: ProfileLikelihood) -> Estimate:
    """The posterior of survival on a grid: the prior `belief` times the profile likelihood."""
    z = np.linspace(-5, 4, 46)
    values = np.clip(belief.at(z), *_SURVIVAL_BOUNDS)
    heights = -(z**2) / 2 - [profile.drop(value) for value in values.tolist()]
    weights = np.exp(heights - heights.max())
    below = (np.cumsum(weights) - weights / 2) / weights.sum()
    return Estimate(*np.interp([0.5, 0.025, 0.975], below, values).tolist())
