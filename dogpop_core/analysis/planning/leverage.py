"""Where a little more goes furthest: the best months to spay, and the best record to keep."""

from dataclasses import dataclass

import numpy as np

from dogpop_core.analysis.findings import Finding, note
from dogpop_core.analysis.planning.forecast import Measure, forecast, future_rates, starting_point
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.wording import MONTHS
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.projection import Effort, project

_FOLLOWED_MONTHS = 60
_NO_DIFFERENCE, _WORTH_TIMING = 1.05, 1.2

_COUNTS = "street counts on fixed routes, twice a year"
_UNKNOWNS = {
    "adults": ("The number of dogs now", _COUNTS + ", or a mark-resight survey"),
    "survival": ("Adult survival", "the tattoo of every notched dog that is caught again"),
    "pregnancy_rate": ("The pregnancy rate", "a yes or no for pregnancy for every adult female"),
    "litter_size": ("Litter size", "the foetuses counted in each pregnant female"),
    "pup_ceiling": ("Pup survival as streets empty", "more years of " + _COUNTS),
    "arrivals": ("Dogs arriving", "more years of " + _COUNTS),
    "growth": ("Growth of the city", "the city's census figures, entered in Settings"),
    "uncatchable": ("Dogs that cannot be caught", _COUNTS + ", just after an area is finished"),
}


@dataclass(frozen=True)
class Timing:
    pups_prevented: tuple[Estimate, ...]
    """By one spay in each calendar month, over the five years after it."""
    findings: tuple[Finding, ...]


@once
def best_months(programme: Programme) -> Timing:
    start, words = starting_point(programme), programme.words
    idle = np.zeros(12 + _FOLLOWED_MONTHS)
    unhindered = project(start.rates, start.state, Effort(idle, idle, idle)).pups_born
    prevented = {}
    for offset in range(12):
        # Few enough spays to leave the city as it is, so that each counts as the first.
        spays = np.where(np.arange(len(idle)) == offset, start.adults.value / 1e4, 0)
        found = project(start.rates, start.state, Effort(spays, idle, idle))
        fewer = (unhindered - found.pups_born)[:, : offset + _FOLLOWED_MONTHS].sum(axis=1)
        per_spay = fewer / np.maximum(found.spays[:, offset], 1e-12)
        prevented[(start.months[-1] + 1 + offset).month - 1] = Estimate.from_draws(per_spay)

    ranked = sorted(prevented, key=lambda month: -prevented[month].value)
    best, worst = prevented[ranked[0]].value, prevented[ranked[-1]].value
    if best < _NO_DIFFERENCE * worst or best <= 0:
        answer = f"The month hardly matters: a spay prevents about {words.number(best, 1)} births."
    else:
        top = sorted(ranked[:3], key=lambda month: (month - ranked[0] + 6) % 12)
        margin = ", though not by much" if best < _WORTH_TIMING * worst else ""
        answer = (
            f"Spays in {words.listed([MONTHS[month] for month in top])} do most{margin}. One in "
            f"{MONTHS[ranked[0]]} prevents about {words.number(best, 1)} births, and one in "
            f"{MONTHS[ranked[-1]]} about {words.number(worst, 1)}."
        )
    method = note(
        "Births are counted over the five years after the spay, her daughters' included. A spay "
        "just before the season stops a litter, which may mean operating on a pregnant female."
    )
    return Timing(tuple(prevented[month] for month in range(12)), (Finding(answer), method))


@dataclass(frozen=True)
class Unknown:
    label: str
    share: float
    """Of the forecast's variance that would go if this were known."""
    record: str


@dataclass(frozen=True)
class Sensitivity:
    year: int
    unknowns: tuple[Unknown, ...]
    """The weightiest first."""
    findings: tuple[Finding, ...]


def sensitivity(programme: Programme, plan: Plan) -> Sensitivity:
    """What the range of adult dogs in the plan's last year owes to each unknown.

    This is the first-order variance share, by regression on the forecast's own draws. It keeps the
    ties that the street counts put between the unknowns, so shares need not add up to 1.
    """
    found = forecast(programme, plan)
    rates, answer = future_rates(found.start, plan), np.log(found.at_end(Measure.ADULTS) + 1)
    unknowns = []
    for name, (label, record) in _UNKNOWNS.items():
        draws = found.start.past.adults[:, -1] if name == "adults" else getattr(rates, name)
        if np.ptp(draws) > 1e-3 * np.abs(draws).max():
            unknowns.append(Unknown(label, _variance_share(draws, answer), record))
    unknowns.sort(key=lambda unknown: -unknown.share)
    if not unknowns:
        return Sensitivity(found.years[-1], (), (Finding("Every unknown has been set by hand."),))
    top = unknowns[0]
    findings = (
        Finding(
            f"{top.label} moves the forecast most: it accounts for about "
            f"{programme.words.share(top.share)} of the doubt about {found.years[-1]}. To narrow "
            f"it, record {top.record}."
        ),
        note("The unknowns overlap, so their shares need not add up to 100%."),
    )
    return Sensitivity(found.years[-1], tuple(unknowns), findings)


def _variance_share(unknown: Floats, answer: Floats) -> float:
    """The adjusted R² of a cubic in the unknown's ranks, which no outlying draw can sway."""
    ranks = unknown.argsort().argsort()
    residuals = answer - np.polynomial.Polynomial.fit(ranks, answer, 3)(ranks)
    return float(max(1 - residuals.var(ddof=4) / max(answer.var(ddof=1), 1e-18), 0))
