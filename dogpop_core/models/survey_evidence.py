"""What surveys of the whole city's dogs say about a run, and how far they can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dogpop_core.models.city_state import ADULTS, ALL, STERILISED
from dogpop_core.models.estimate import Z95, Estimate, Floats
from dogpop_core.models.posterior import Noise
from dogpop_core.models.projection import Trajectory

SIZE_ERROR_PRIOR, SHARE_ERROR_PRIOR = (0.7, 0.25, 0.05), (0.8, 0.2)
"""Our own chances that a doubted survey is sound, biased or, for a size, quite wrong."""


@dataclass(frozen=True)
class Survey:
    """The adults of the whole city at one time, and the share of them that was notched."""

    time: float
    adults: Estimate | None
    notched_share: Estimate | None = None


@dataclass(frozen=True, eq=False)
class SurveyEvidence:
    surveys: Sequence[Survey]
    doubted: bool
    """Whether there is other evidence of the size, against which a survey may prove wrong."""

    @property
    def sole_size(self) -> tuple[float, Estimate] | None:
        """The time and size of a survey that is the only evidence of the size."""
        sizes = [(s.time, _closed(s.adults)) for s in self.surveys if s.adults]
        return sizes[0] if len(sizes) == 1 and not self.doubted else None

    @property
    def unbounded(self) -> bool:
        """Whether none of the sizes has an upper limit."""
        return all(s.adults.high is None for s in self.surveys if s.adults)

    def residuals(self, run: Trajectory) -> list[Floats]:
        adults = run.census_at(np.array([s.time for s in self.surveys]))[:, ALL, :, ADULTS]
        total = adults.sum(axis=(1, 2)) + 1e-9
        angles = np.arcsin(np.sqrt(adults[:, STERILISED].sum(axis=1) / total))
        sizes, shares = [], []
        for survey, size, angle in zip(self.surveys, total, angles, strict=True):
            if survey.adults:
                sizes.append(np.log(survey.adults.value / size))
            if survey.notched_share:
                shares.append(np.arcsin(np.sqrt(survey.notched_share.value)) - angle)
        return [np.reshape(rows, (len(rows), total.shape[1])) for rows in (sizes, shares)]

    @cached_property
    def noises(self) -> list[Noise]:
        sds = np.array([_log_sd(s.adults) for s in self.surveys if s.adults])
        # Surveys of the same blocks share much of the error of scaling them up to the city.
        sizes = (np.outer(sds, sds) + np.diag(sds**2)) / 2
        limits = [s.notched_share.limits or (0, 1) for s in self.surveys if s.notched_share]
        widths = np.ptp(np.arcsin(np.sqrt(np.reshape(limits, (-1, 2)))), axis=1)
        shares = np.diag((widths / (2 * Z95)) ** 2 + 0.02**2)
        if not self.doubted:
            return [Noise([sizes]), Noise([shares])]
        return [
            Noise([sizes + 0.1**2, sizes + 0.5**2, 4 * sizes + 1.5**2], SIZE_ERROR_PRIOR),
            Noise([shares + 0.03**2, 4 * shares + 0.15**2], SHARE_ERROR_PRIOR),
        ]


def _closed(adults: Estimate) -> Estimate:
    """A run needs a size, so an open limit is taken as a factor of five."""
    return Estimate(adults.value, adults.low or adults.value / 5, adults.high or adults.value * 5)


def _log_sd(adults: Estimate) -> float:
    low, high = _closed(adults).limits or (1, 1)
    return max(float(np.log(high / low)) / (2 * Z95), 0.01)
