"""Which one new record would narrow a forecast's ranges most.

Each record measures one thing in the draws, with an error of our own judgement. The part of the
forecast's variance that it would explain comes from their correlation.
"""

from collections.abc import Iterator
from enum import Enum, auto

import numpy as np

from dogpop_core.analysis.planning.forecast import Forecast, Measure
from dogpop_core.analysis.population.unrecorded import missing_months
from dogpop_core.models.estimate import Floats
from dogpop_core.models.recorded_past import parameter


class Wanted(Enum):
    NOTCHES = auto()
    SIZE = auto()
    RECAPTURES = auto()
    SEXES = auto()
    MISSING_MONTHS = auto()


def most_wanted(planned: Forecast) -> tuple[Wanted, float]:
    """With the share by which it would narrow the ranges of adults and females sterilised."""
    ends = np.log(planned.at_end(Measure.ADULTS)), planned.at_end(Measure.FEMALES_STERILISED)
    gains = {
        wanted: float(np.mean([_gain(end, draws, error) for end in ends if end.std() > 1e-6]))
        for wanted, draws, error in _records(planned)
    }
    return max(gains.items(), key=lambda pair: pair[1])


def _records(planned: Forecast) -> Iterator[tuple[Wanted, Floats, float]]:
    fit = planned.start.fit
    history = fit.evidence.history
    yield Wanted.NOTCHES, np.arcsin(np.sqrt(fit.past.females_sterilised[:, -1])), 0.04
    yield Wanted.SIZE, np.log(fit.past.adults_at()), 0.15
    if history.work.caught.any():
        yield Wanted.RECAPTURES, planned.start.rates.survival, 0.04
    if history.work.unsexed.any():
        yield Wanted.SEXES, history.female_share(fit.standardised), 0.01
    if missing_months(planned.programme):
        yield Wanted.MISSING_MONTHS, parameter(fit.standardised, "unrecorded_work"), 0.3


def _gain(forecast: Floats, measured: Floats, error: float) -> float:
    (variance, shared), (_, own) = np.cov(forecast, measured)
    return float(1 - np.sqrt(1 - shared**2 / (variance * (own + error**2))))
