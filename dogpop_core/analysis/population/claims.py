"""Each survey's sterilised share beside the one that the surgeries on file imply."""

from dataclasses import dataclass, replace

import numpy as np

from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.evidence import Sources, fitted, sources
from dogpop_core.analysis.population.results import SurveyResult
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Z95, Estimate
from dogpop_core.models.street_fit import StreetFit
from dogpop_core.models.survey_evidence import Figure, Surveyed

LEAST_STRAIN = 0.1
"""A smaller gap between the share seen and the share by plain arithmetic is not worth a word."""


@dataclass(frozen=True)
class Claim:
    result: SurveyResult
    measure: Surveyed
    implied: Estimate | None
    """None with no surgeries before it, or no number of dogs that is independent of them."""

    @property
    def seen(self) -> Estimate | None:
        return self.result.figures.get(self.measure)

    @property
    def gap(self) -> float:
        """The share seen less the share implied, or 0 if the errors of the two could explain it."""
        if not (self.seen and self.implied):
            return 0
        lower, higher = sorted((self.seen, self.implied), key=lambda each: each.value)
        # Independent errors add in quadrature. Each reaches toward the other as far as its limit.
        margin = np.hypot(lower.at(Z95) - lower.value, higher.value - higher.at(-Z95))
        return self.seen.value - self.implied.value if higher.value - lower.value > margin else 0


@dataclass(frozen=True)
class Strain:
    """A share and a size that cannot both be true at the survival that the fit started from."""

    share: Figure
    size: Figure
    alive: float
    """The dogs operated on that would be alive at that survival."""
    dogs: Estimate
    """What the fit believes that the size was, at the time of the share."""

    @property
    def by_hand(self) -> float:
        return self.alive / self.size.found.value


@once
def claims(programme: Programme) -> tuple[Claim, ...]:
    used = sources(programme)
    fit, found = _without_shares(used) if used.results and used.work.known.any() else None, []
    for result in used.results:
        measure, ends = result.notched or Surveyed.STERILISED, used.time(result.last)
        asked = Figure(measure, Estimate(0, 0, 1), used.time(result.first), ends)
        worked = fit and used.work.caught[: int(ends) + 1].any()
        found.append(Claim(result, measure, fit.expects(asked) if fit and worked else None))
    return tuple(found)


def _without_shares(used: Sources) -> StreetFit | None:
    """The fit that knows the surgeries and the sizes, and no survey's count of notches."""
    start = baseline(used.programme)
    if start is None or not used.citywide:
        return None
    if not any(result.notched or result.from_surgeries for result in used.results):
        return start.fit
    sizes = tuple(
        replace(result, figures={Surveyed.DOGS: result.dogs})
        for result in used.results
        if result.dogs and result.covered and not result.from_surgeries
    )
    blind = fitted(replace(used, results=sizes), start.fit.evidence.given)
    return blind.city if blind else None


def strain(programme: Programme, fit: StreetFit) -> Strain | None:
    """The worst one, each share being set against the nearest size inside the same limits."""
    used, surveys, found = sources(programme), fit.evidence.surveys, []
    for share in surveys.of(Surveyed.STERILISED) or surveys.of(Surveyed.FEMALES_STERILISED):
        sizes = [
            size
            for size in surveys.of(Surveyed.DOGS)
            if used.figures[size]
            and not any((size.begins < w) != (share.begins < w) for w, _ in used.widenings)
        ]
        (alive,) = used.notched_alive(np.array([share.ends]))
        if share.measure is Surveyed.FEMALES_STERILISED:
            alive *= 2 * used.work.released[..., 0].sum() / max(used.work.released.sum(), 1)
        if sizes and alive > 0:
            size = sizes[int(np.argmin([abs(each.begins - share.begins) for each in sizes]))]
            dogs = fit.expects(replace(size, begins=share.begins, ends=share.ends))
            found.append(Strain(share, size, float(alive), dogs))
    gaps = [abs(each.by_hand - each.share.found.value) for each in found]
    return found[int(np.argmax(gaps))] if max(gaps, default=0) >= LEAST_STRAIN else None
