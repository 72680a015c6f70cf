"""The pregnancy rate and whelping season from females examined at surgery (Reece et al. 2008).

A female operated on day t is pregnant with probability

    p(t) = f·W(t, t + Dp) / (1 − f·W(t − Dl, t))

where f is litters per female a year and W is the mass of a normal whelping date wrapped round the
year. The paper sums three copies of the normal and rescales. Here W is the wrapped normal's
Fourier series, which is exact, and its parameter is the concentration exp(−2π²σ²/365²), so that a
place with no season is the ordinary value 0 and not an infinite σ.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri

from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.fitting import Fit, ProfileLikelihood, maximise

YEAR = 365
MONTH_ENDS = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MID_MONTH = (MONTH_ENDS[:-1] + 1 + MONTH_ENDS[1:]) / 2
"""The middle of each month as a day of the year: 16, 45.5, 75, …"""

RATE, DAY, CONCENTRATION = range(3)
RATE_BOUNDS = (1e-4, 3.0)

_SHORTEST_SD_DAYS = 14
_WAVES = np.arange(1, 29)  # At the shortest SD the next wave is below 1e-10.
_TURN = 2 * np.pi / YEAR
_SPINS, _SQUARES = 1j * _TURN * _WAVES, _WAVES**2.0
_EVEN_PART = np.array([[1.0], [0], [0]])
_TINY = 1e-9


def concentration(sd_days: float) -> float:
    return float(np.exp(-((_TURN * sd_days) ** 2) / 2))


def _sd_days(concentration: float) -> float:
    return float(np.sqrt(-2 * np.log(max(concentration, _TINY))) / _TURN)


def _windows(starts: Floats, ends: Floats) -> Floats:
    """A row for each window of days. Times a season's terms, it gives the window's mass."""
    opening, closing = (np.outer(edge, _TURN * _WAVES) for edge in (starts, ends))
    sines = (np.sin(closing) - np.sin(opening)) / (np.pi * _WAVES)
    cosines = (np.cos(opening) - np.cos(closing)) / (np.pi * _WAVES)
    return np.column_stack([(ends - starts) / YEAR, sines, cosines])


def _season(day: float, concentration: float) -> Floats:
    """Three rows: the season's terms, and their slopes in the day and in the concentration."""
    waves = np.exp(day * _SPINS) * concentration ** (_SQUARES - 1)
    rows = np.array([concentration * waves, concentration * waves * _SPINS, waves * _SQUARES])
    return np.concatenate([_EVEN_PART, rows.real, rows.imag], axis=1)


def whelping_by_month(day: float, sd_days: float) -> Floats:
    """The share of a year's litters born in each month. An infinite SD means no season."""
    windows = _windows(MONTH_ENDS[:-1] + 0.5, MONTH_ENDS[1:] + 0.5)
    shares: Floats = np.maximum(windows @ _season(day, concentration(sd_days))[0], 0)
    return shares / float(shares.sum())


@dataclass(frozen=True)
class Examinations:
    """Adult females with a recorded finding, counted by day of the year (1 January is 1)."""

    days: Floats
    examined: Floats
    pregnant: Floats

    @classmethod
    def grouped(cls, days: ArrayLike, examined: ArrayLike, pregnant: ArrayLike) -> Self:
        distinct, group = np.unique(np.asarray(days, float), return_inverse=True)
        totals = (np.bincount(group, np.asarray(n, float)) for n in (examined, pregnant))
        return cls(distinct, *(total.astype(float) for total in totals))


class PregnancyModel:
    """The binomial likelihood of some examinations, in (rate, whelping day, concentration)."""

    def __init__(self, seen: Examinations, visible_days: float, lactation_days: float) -> None:
        self.seen = seen
        self._due = _windows(seen.days, seen.days + visible_days)
        self._nursing = _windows(seen.days - lactation_days, seen.days)
        half = np.array([(visible_days + lactation_days) / 2])
        self._busiest = _windows(-half, half)[0, : _WAVES.size + 1]

    def share_pregnant(self, parameters: ArrayLike) -> Floats:
        """p(t) on each day of the examinations."""
        rate, day, concentration = np.asarray(parameters, float)
        return self._shares(rate * _season(day, concentration)[0])[0]

    def _shares(self, litters: Floats) -> tuple[Floats, Floats]:
        catchable = np.maximum(1 - self._nursing @ litters, _TINY)
        return np.minimum(np.maximum(self._due @ litters / catchable, _TINY), 1 - _TINY), catchable

    def __call__(self, parameters: Floats) -> tuple[float, Floats]:
        rate, day, concentration = parameters.tolist()
        season = _season(day, concentration)
        share, catchable = self._shares(rate * season[0])
        yes, no = self.seen.pregnant, self.seen.examined - self.seen.pregnant
        height = yes @ np.log(share) + no @ np.log1p(-share)
        inside = (share > _TINY) & (share < 1 - _TINY)
        pull = inside * (yes / share - no / (1 - share)) / catchable
        gradient = season @ (pull @ self._due + (pull * share) @ self._nursing) * [1, rate, rate]

        # No more than all females can be pregnant or nursing at the height of the season, even if
        # none was examined then. A steep penalty holds the search to that.
        powers = concentration ** (_SQUARES - 1) * self._busiest[1:]
        busiest = self._busiest[0] + concentration * powers.sum()
        excess = max(rate * busiest - 0.99, 0.0)
        if excess:
            weight = 1e3 * float(self.seen.examined.sum())
            height -= weight * excess**2
            gradient -= 2 * weight * excess * np.array([busiest, 0, rate * (powers @ _SQUARES)])
        return float(height), gradient

    def fit(self, start: Floats | None = None) -> Fit:
        """The best fit, from `start` or from a season in each third of the year."""
        if start is not None:
            return maximise(self, [start], self._bounds(start[DAY]))
        # The pregnancies' own circular mean and concentration come four weeks before whelping.
        share = self.seen.pregnant / self.seen.examined
        pull = share @ np.exp(1j * _TURN * self.seen.days) / max(share.sum(), _TINY)
        middle = (np.angle(pull) / _TURN + 28) % YEAR
        starts = [[self._flat_rate(), middle + s, min(abs(pull), 0.6)] for s in (0, -122, 122)]
        return maximise(self, starts, self._bounds(middle))

    def rate_in_season(self, parameters: Floats) -> Estimate:
        """The rate alone, with the season held at that of `parameters`."""

        def along_rate(rate: Floats) -> tuple[float, Floats]:
            height, gradient = self(np.concatenate([rate, parameters[1:]]))
            return height, gradient[:1]

        return ProfileLikelihood(
            maximise(along_rate, [parameters[:1]], [RATE_BOUNDS]), RATE
        ).estimate()

    def is_seasonal(self, fit: Fit) -> bool:
        """Whether the season beats an even year in a likelihood-ratio test at 5%."""
        flat = self(np.array([self._flat_rate(), 0.0, 0.0]))[0]
        return bool(2 * (fit.peak - flat) > chdtri(2, 0.05))

    def _flat_rate(self) -> float:
        share = self.seen.pregnant.sum() / self.seen.examined.sum()
        return float(np.clip(share / (self._due[0, 0] + share * self._nursing[0, 0]), *RATE_BOUNDS))

    @staticmethod
    def _bounds(day: float) -> list[tuple[float, float]]:
        return [RATE_BOUNDS, (day - YEAR, day + YEAR), (0.0, concentration(_SHORTEST_SD_DAYS))]


def whelping_day(fit: Fit) -> Estimate:
    """The peak of the season, from 1 to 365. Its limits may lie past New Year on either side."""
    day, bounds = fit.best[DAY], fit.bounds.copy()
    bounds[DAY] = day - YEAR / 2, day + YEAR / 2
    found = ProfileLikelihood(replace(fit, bounds=bounds), DAY).estimate()
    turns = YEAR * math.floor((day - 0.5) / YEAR)
    low, high = (None if limit is None else limit - turns for limit in (found.low, found.high))
    return Estimate(found.value - turns, low, high)


def whelping_sd_days(fit: Fit) -> Estimate:
    """The spread of the season in days. A greater concentration is a smaller SD."""
    found = ProfileLikelihood(fit, CONCENTRATION).estimate()
    low, high = (None if limit is None else _sd_days(limit) for limit in (found.high, found.low))
    return Estimate(_sd_days(found.value), low, high)
