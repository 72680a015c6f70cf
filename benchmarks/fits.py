"""The breeding and survival fits against iminuit, on the very same likelihoods.

Each side finds the peak, both 95% limits and a profile of 31 points. iminuit is run with and
without our gradient, from one good start, and its quicker run counts.
"""

import time
from collections.abc import Callable
from functools import lru_cache, partial
from timeit import repeat

import numpy as np
from iminuit import Minuit

from benchmarks.ratios import Ratio, report
from dogpop_core.analysis.breeding import examinations
from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.survival import follow_up
from dogpop_core.models.breeding import Examinations, PregnancyModel
from dogpop_core.models.estimate import Floats
from dogpop_core.models.fitting import Fit, ProfileLikelihood
from dogpop_core.models.survival import RecaptureModel

POINTS = 31


def ours(model: PregnancyModel | RecaptureModel) -> Floats:
    profile = ProfileLikelihood(model.fit(), 0)
    found, curve = profile.estimate(), profile.curve(POINTS)
    return np.array([found.value, found.low, found.high, *curve.log_likelihood_drops], float)


def theirs(fit: Fit, start: list[float], grid: Floats, with_gradient: bool) -> Floats:
    @lru_cache(maxsize=1)
    def both(*point: float) -> tuple[float, Floats]:
        height, gradient = fit.log_likelihood(np.array(point))
        return -height, -gradient

    gradient = (lambda point: both(*point)[1]) if with_gradient else None
    minuit = Minuit(lambda point: both(*point)[0], start, grad=gradient)
    minuit.errordef = Minuit.LIKELIHOOD
    minuit.limits = fit.bounds.tolist()
    minuit.migrad().minos("x0", cl=0.95)
    value, limits = minuit.values["x0"], minuit.merrors["x0"]
    drops = minuit.mnprofile("x0", grid=grid)[1] - minuit.fval
    return np.array([value, value + limits.lower, value + limits.upper, *drops])


def seconds(work: Callable[[], object]) -> float:
    return min(repeat(work, timer=time.process_time, number=3, repeat=7)) / 3


def compare(name: str, model: PregnancyModel | RecaptureModel, start: list[float]) -> list[Ratio]:
    fit = model.fit()
    minuit = partial(theirs, fit, start, ProfileLikelihood(fit, 0).curve(POINTS).values)
    mine = seconds(partial(ours, model))
    other = min(seconds(partial(minuit, with_gradient)) for with_gradient in (False, True))
    apart = np.abs(ours(model) - minuit(True))
    return [
        (f"{name}: {1000 * mine:.0f} ms over iminuit's {1000 * other:.0f} ms", mine / other, 1),
        (f"{name}: largest difference in the value or a limit", apart[:3].max(), 5e-4),
        (f"{name}: largest difference along the profile", apart[3:].max(), 5e-4),
    ]


def main() -> bool:
    table, followed = examinations(demo()), follow_up(demo())
    assert followed is not None
    seen = Examinations.grouped(table["day"], table["examined"], table["pregnant"])
    breeding = compare("Breeding", PregnancyModel(seen, 56, 42), [0.5, 320, 0.4])
    return report([*breeding, *compare("Survival", followed.model(), [0.7, -7.5])])
