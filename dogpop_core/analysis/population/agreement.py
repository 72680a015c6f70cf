"""Where the fitted model and the street counts agree, and where the other records do not fit."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.models.city_state import ADULTS
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.recorded_past import parameter
from dogpop_core.models.street_evidence import FEMALES, MALES, UNSEXED, StreetCounts
from dogpop_core.models.street_fit import StreetFit, shortfall
from dogpop_core.models.survey_evidence import NOTCHED_SHARES, Figure, Surveyed

LEAST_RESIDUAL = 0.04
"""A smaller difference in a share is no disagreement, however many dogs were counted."""
LEAST_TREND_GAP = 0.15
BEYOND_CHANCE = 2.6
ROUNDS_TO_TEST = 3

_WEIGHTY = (Surveyed.DOGS, *NOTCHED_SHARES)
_JSON_NAMES = {FEMALES: "females", MALES: "males", UNSEXED: "grown dogs"}


@dataclass(frozen=True)
class Compared:
    """The notched share in one round, as counted and as the model has it on the same routes."""

    date: date
    kind: int
    counted: float
    among: float
    partial_variance: float
    """What a round that covered only some of the areas adds to chance, as for an angle."""
    model: Estimate

    @property
    def residual(self) -> float:
        return self.counted - self.model.value

    @property
    def beyond_chance(self) -> bool:
        spread = self.model.value * (1 - self.model.value)
        chance = np.sqrt(spread * (1 / self.among + 4 * self.partial_variance))
        return bool(
            abs(self.residual) > max(LEAST_RESIDUAL, BEYOND_CHANCE * chance + 1 / self.among)
        )

    def as_json(self) -> dict[str, Any]:
        dogs = _JSON_NAMES[self.kind]
        return {"date": self.date, "dogs": dogs, "counted": self.counted, "model": self.model}


@dataclass(frozen=True)
class Agreement:
    rounds: tuple[Compared, ...]
    scaled_counts: tuple[tuple[date, float], ...]
    """Dogs seen per unit of effort, as adults in the city. Only their trend is evidence."""
    outliers: tuple[Compared, ...]
    """The rounds beyond chance, if they include the latest or are over a fifth of all."""
    trends: tuple[float, float] | None
    """The change in dogs seen, as counted and as modelled, if they differ. −0.2 is a 20% fall."""

    @property
    def agrees(self) -> bool:
        return not (self.outliers or self.trends)

    def as_json(self) -> dict[str, Any]:
        return {"agrees": self.agrees, "rounds": [each.as_json() for each in self.rounds]}


def agreement(programme: Programme, fit: StreetFit) -> Agreement | None:
    counts, fitted = sources(programme).counts, fit.evidence.counts
    if counts is None or fitted is None:
        return None
    seen = fit.seen(fitted)
    rounds = compared(programme, counts, fitted.by_round(seen.shares, fitted.among))
    outliers = tuple(each for each in rounds if each.beyond_chance)
    if outliers and outliers[-1] is not rounds[-1] and len(outliers) <= len(rounds) / 5:
        outliers = ()
    # Each stratum counts for as many dogs as were seen in it, whatever its size.
    usual = pd.DataFrame(seen.total).groupby(fitted.stratum).transform("mean").to_numpy()
    on_routes = 1 / fitted.by_round(usual / seen.total, fitted.trend.dogs)
    scaled = _scaled_counts(programme, counts, fit, on_routes)
    return Agreement(rounds, scaled, outliers, _differing_trends(counts, on_routes))


def mean_error(rounds: tuple[Compared, ...]) -> float:
    return float(np.mean([abs(each.residual) for each in rounds]))


def direction(change: float) -> int:
    """1 for a rise, −1 for a fall, and 0 for a change of under 2%."""
    return 0 if abs(change) < 0.02 else int(np.sign(change))


def compared(programme: Programme, counts: StreetCounts, shares: Floats) -> tuple[Compared, ...]:
    """Each round against `shares` [round, kind, draw], by its females if it has them."""
    shown, rounds = street(programme), []
    # Where only males are operated on, the females would agree with any model.
    highest = np.maximum(counts.notched / np.maximum(counts.among, 1), np.median(shares, axis=-1))
    sex = (
        MALES if highest[:, FEMALES].max() < LEAST_RESIDUAL <= highest[:, MALES].max() else FEMALES
    )
    for number, tally in enumerate(shown.rounds if shown else ()):
        among = counts.among[number]
        kind = sex if among[sex] > among[UNSEXED] / 2 else int(among.argmax())
        if among[kind]:
            counted = float(counts.notched[number, kind] / among[kind])
            model = Estimate.from_draws(shares[number, kind])
            partial = float(counts.partial_variance[number])
            rounds.append(Compared(tally.first, kind, counted, float(among[kind]), partial, model))
    return tuple(rounds)


def excess_surgeries(fit: StreetFit) -> float | None:
    """The share of the surgeries on file for which the fitted city has no dogs."""
    short = float(np.median(shortfall(fit.evidence.history, fit.past)))
    return short if short > 0.02 else None


def survival_conflict(programme: Programme, fit: StreetFit) -> float | None:
    """How many standard deviations the counts pull survival above that of the recaptures."""
    pull = float(np.median(parameter(fit.standardised, "survival")))
    measured = rates(programme).survival.origin is Origin.RECORDS
    return pull if measured and abs(pull) > BEYOND_CHANCE else None


def conflicting_figures(fit: StreetFit) -> Iterator[tuple[Figure, Estimate]]:
    """Each survey's figure whose range does not meet the model's, with the model's."""
    for figure, draws in zip(fit.evidence.surveys.figures, fit.surveyed(), strict=True):
        model = Estimate.from_draws(draws)
        nearest = float(np.clip(figure.found.value, *model.limits or (0, np.inf)))
        if figure.measure in _WEIGHTY and not figure.found.holds(nearest):
            yield figure, model


def _scaled_counts(
    programme: Programme, counts: StreetCounts, fit: StreetFit, on_routes: Floats
) -> tuple[tuple[date, float], ...]:
    shown, usable = street(programme), counts.trend.index > 0
    assert shown is not None
    times = counts.times[usable]
    adults = np.median(fit.past.areas_at(times)[:, :, ADULTS].sum(axis=(1, 2, 3)), axis=1)
    residuals = pd.Series(np.log(counts.trend.index[usable] / np.median(on_routes[usable], axis=1)))
    residuals -= residuals.groupby(counts.trend.group[usable]).transform("mean")
    days = [tally.first for tally, kept in zip(shown.rounds, usable, strict=True) if kept]
    return tuple(zip(days, (adults * np.exp(residuals)).tolist(), strict=True))


def _differing_trends(counts: StreetCounts, total: Floats) -> tuple[float, float] | None:
    """Straight lines through the counts and the model, over the longest run of like rounds."""
    usable = counts.trend.index > 0
    if not usable.any():
        return None
    usable &= counts.trend.group == np.bincount(counts.trend.group[usable]).argmax()
    if usable.sum() < 3:
        return None
    span = (counts.times[usable] - counts.times[usable].mean()) / np.ptp(counts.times[usable])
    logs = np.log([counts.trend.index[usable], np.median(total[usable], axis=1)])
    counted, modelled = logs @ span / (span @ span)
    left = logs[0] - logs[1] - (counted - modelled) * span
    variance = max(float(left.var(ddof=2)), float(np.mean(1 / counts.trend.dogs[usable])))
    if abs(counted - modelled) < max(
        LEAST_TREND_GAP, BEYOND_CHANCE * np.sqrt(variance / (span @ span))
    ):
        return None
    return float(np.expm1(counted)), float(np.expm1(modelled))
