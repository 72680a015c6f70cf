"""A programme's past as a function of what is not known about it.

A share's prior is logit-normal and an amount's log-normal, in two pieces that meet its 95% limits.
Those in `CityPriors` come from the records or the settings. The rest are our own judgement.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit, ndtri

from dogpop_core.models.city_state import ADULTS, ALL, INTACT, STERILISED, CityRates, State, settle
from dogpop_core.models.effort import Allocation, Effort
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.projection import Trajectory, project
from dogpop_core.models.strata import WHOLE_CITY, Strata
from dogpop_core.models.work import Work

UNKNOWNS = (
    "size", "survival", "male_risk", "pregnancy_rate", "litter_size", "pup_ceiling",
    "crowding_power", "early_deaths", "growth", "arrivals", "females_sterilised",
    "males_sterilised", "fullness", "unrecorded_work", "young_of_unknown_age",
    "route_bias", "notches_missed", "juveniles_counted", "pups_counted", "female_share",
    "widening", "moving",
)  # fmt: skip

SIZE_SD = 1.5
"""On the log scale: so wide that the records alone set the size."""
YEARS_DIFFER = 0.15
"""The SD of the log of each year's litters."""
MALE_RISK_PRIOR = Estimate(1, 0.7, 1.43)
CROWDING_POWER_PRIOR = Estimate(1.2, 0.6, 2.4)
EARLY_DEATHS_PRIOR = Estimate(0.29, 0.16, 0.48)
"""A quarter would be an even risk through the first year."""
YOUNG_OF_UNKNOWN_AGE_PRIOR = Estimate(0.18, 0.02, 0.5)
"""The share under a year old among dogs that were operated on with no age written down."""
MISSING_WORK_MEAN, MISSING_WORK_SD, MISSING_YEAR_SD, EARLIER_YEAR_SD = -0.3, 1.3, 0.9, 1.2
"""On the log odds of work that is not on file, as a share of twice the usual."""
TIMING_SD = 0.35
"""On the log of the change in effort from one year to the next, inside a total of several years."""
ATTENTION_SD, ATTENTION_YEAR_SD = 1.2, 0.5
"""On the log of how hard a stratum is worked where no area is on file, and of its yearly change."""
LIFELONG = Estimate(np.inf, np.inf, np.inf)
FAR_MOVES = 0.8
"""The share of moving dogs that could end up anywhere. The rest stay among areas like their own."""
MALES_STERILISED_MEAN = -0.4
"""The males' log odds of a notch at the start, less the females'. Its SD is 1."""
FULLNESS_SD, THINNING = 0.04, 0.25
"""On the log of the starting dogs over capacity. Thinning is per share of females sterilised."""


@dataclass(frozen=True, eq=False)
class CityPriors:
    """What is believed before the street is counted. Each estimate has both its limits."""

    rough_size: float
    pregnancy_rate: Estimate
    litter_size: Estimate
    season: Floats
    spayed_survival: Estimate
    pup_ceiling: Estimate
    growth: Estimate
    arrivals: Estimate
    sterilised_at_start: Estimate
    juveniles_counted: Estimate
    moving: Estimate
    female_share: Estimate
    """Of the surgeries whose sex is not on file."""
    widenings: tuple[tuple[float, Estimate], ...] = ()
    """By when the city's limits had widened, and by what factor that raised its dogs."""
    spay_survival_gain: float = 0
    immunity_years: Estimate = field(default=LIFELONG, compare=False)
    """No count bears on it, so it is no part of the evidence."""
    monthly_reach: float = 0.3
    lactation_days: float = 42
    first_litter_months: int = 10
    last_litter_age: int = 7


@dataclass(frozen=True, eq=False)
class RecordedPast:
    """Turns standardised parameters, [unknown, draw], into runs through the recorded past."""

    priors: CityPriors
    work: Work
    strata: Strata = WHOLE_CITY

    @property
    def years(self) -> int:
        return -(-len(self.work.known) // 12)

    @property
    def worked(self) -> NDArray[np.intp]:
        """The months with surgeries on file."""
        return np.flatnonzero(self.work.caught.any(axis=(1, 2)))

    @cached_property
    def _unplaced_years(self) -> list[int]:
        """Those after the first in which some work names no area."""
        unplaced = self.strata.placed.sum(axis=-1).max(axis=(1, 2)) < 0.99
        unplaced = unplaced & self.work.caught.any(axis=(1, 2))
        return sorted({int(month) // 12 for month in np.flatnonzero(unplaced)} - {0})

    @cached_property
    def _blocks(self) -> dict[str, list[object]]:
        """The unknowns of which there is one for each year, spell or stratum."""
        strata = range(0 if self.strata.dogs_sd is None else len(self.strata))
        return {
            "litters": list(range(self.years)),
            "work": list(self.work.spells),
            "effort": list(self.work.span_years),
            "dogs": list(strata),
            "routes": [*strata, "of the whole city"],
            "attention": [(year, each) for year in (0, *self._unplaced_years) for each in strata],
        }

    @property
    def rows(self) -> list[str]:
        """What each row of the standardised parameters stands for."""
        blocks = self._blocks.items()
        return [*UNKNOWNS, *(f"{name} {label}" for name, labels in blocks for label in labels)]

    def block(self, standardised: Floats, name: str) -> Floats:
        names = list(self._blocks)
        first = len(UNKNOWNS) + sum(len(self._blocks[n]) for n in names[: names.index(name)])
        return standardised[first : first + len(self._blocks[name])]

    def taken_from(self, other: "RecordedPast", standardised: Floats) -> Floats:
        """Another past's parameters as this one's. What it lacks is at its likeliest."""
        known = dict(zip(other.rows, standardised, strict=True))
        return np.array([known.get(row, 0 * standardised[0]) for row in self.rows])

    def run(self, standardised: Floats, cover: bool = False) -> Trajectory:
        """Tracking rabies `cover` doubles the work, and no count bears on it."""
        rates = self.rates(standardised)
        start = self._start(rates, standardised)
        effort = self.effort(standardised)
        return project(rates, start if cover else replace(start, dogs=start.dogs[:1]), effort)

    def rates(self, standardised: Floats) -> CityRates:
        priors, every = self.priors, np.ones(standardised.shape[1])
        z = dict(zip(UNKNOWNS, standardised, strict=False))
        spayed = share_at(priors.spayed_survival, z["survival"])
        return CityRates(
            pregnancy_rate=amount_at(priors.pregnancy_rate, z["pregnancy_rate"]),
            season=priors.season[:, None],
            good_years=good_years(self.block(standardised, "litters")),
            litter_size=amount_at(priors.litter_size, z["litter_size"]),
            survival=spayed ** (1 / (1 - priors.spay_survival_gain)),
            male_risk=amount_at(MALE_RISK_PRIOR, z["male_risk"]),
            spay_survival_gain=priors.spay_survival_gain * every,
            pup_ceiling=share_at(priors.pup_ceiling, z["pup_ceiling"]),
            crowding_power=amount_at(CROWDING_POWER_PRIOR, z["crowding_power"]),
            early_deaths=share_at(EARLY_DEATHS_PRIOR, z["early_deaths"]),
            growth=priors.growth.at(z["growth"]),
            arrivals=amount_at(priors.arrivals, z["arrivals"]),
            uncatchable=0 * every,
            immunity_years=amount_draws(priors.immunity_years, len(every)),
            preference=np.array([0 * every, every, every]),
            moving=FAR_MOVES * amount_at(priors.moving, z["moving"]),
            monthly_reach=priors.monthly_reach,
            lactation_days=priors.lactation_days,
            first_litter_months=priors.first_litter_months,
            last_litter_age=priors.last_litter_age,
        )

    def effort(self, standardised: Floats) -> Effort:
        """The recorded work, and each draw's own idea of the work in the unknown months."""
        work = self.work
        caught = work.caught.sum(axis=1)
        more_females = self.female_share(standardised) - self.priors.female_share.value
        by_sex = np.array([more_females, -more_females])

        def sexed(known: Floats, unsexed: Floats) -> Floats:
            return known[..., None] + unsexed[:, None, None] * by_sex

        both = sexed(caught, work.unsexed) * self._timing(standardised)
        if not work.known.all():
            guessed = self._guessed(standardised, sexed(*map(work.usual, (caught, work.unsexed))))
            both = np.where(work.known[:, None, None], both, guessed)
        return Effort(
            both[:, 0],
            both[:, 1],
            work.vaccinations,
            self._ages(standardised),
            work.surgeries_vaccinated,
            work.removed_by_month,
            Allocation(
                self.strata.placed[..., None],
                np.exp(self.attention(standardised))[np.arange(len(work.known)) // 12],
            ),
        )

    def _guessed(self, standardised: Floats, usual: Floats) -> Floats:
        """[month, sex, draw]: the work in each month, were it not on file."""
        work = self.work
        in_spell = np.reshape(list(work.spells.values()), (-1, len(work.known))).T
        own = in_spell @ self.block(standardised, "work")
        # A month missing from a register may have had anything from no work to twice the usual.
        shared = MISSING_WORK_SD * parameter(standardised, "unrecorded_work")
        since = 2 * expit(shared + MISSING_YEAR_SD * own + MISSING_WORK_MEAN)
        # Before it, work was about enough to keep up the share that was sterilised already.
        upkeep = self._capacity(standardised) / 2 * -np.log(self.priors.spayed_survival.value) / 12
        held = logit(self.sterilised_at_start(standardised) / 2)
        before = upkeep * 2 * expit(held + EARLIER_YEAR_SD * own[:, None])
        guessed: Floats = np.where(work.before[:, None, None], before, usual * since[:, None])
        return guessed

    def attention(self, standardised: Floats) -> Floats:
        """[year, stratum, draw], as logarithms."""
        strata = self.strata
        attention = np.zeros((self.years, len(strata), standardised.shape[1]))
        if strata.dogs_sd is not None:
            steps = self.block(standardised, "attention").reshape(-1, *attention.shape[1:])
            attention[self._unplaced_years] = ATTENTION_YEAR_SD * steps[1:]
            attention = ATTENTION_SD * steps[0] + attention.cumsum(axis=0)
        return attention + strata.attention[..., None]

    def female_share(self, standardised: Floats) -> Floats:
        return share_at(self.priors.female_share, parameter(standardised, "female_share"))

    def widenings_after(self, times: Floats) -> NDArray[np.bool_]:
        """[time, widening]"""
        return times[:, None] < np.array([when for when, _ in self.priors.widenings])

    def within_limits(self, census: Floats, times: Floats, standardised: Floats) -> Floats:
        """The part of [time, sterilised, stage, sex, draw] inside the city's limits at each time.

        A run is of the present limits all along. The dogs outside the older limits were intact.
        """
        if not self.priors.widenings:
            return census
        z = parameter(standardised, "widening")
        factors = np.log([np.maximum(amount_at(by, z), 1) for _, by in self.priors.widenings])
        outside = 1 - np.exp(self.widenings_after(times) @ -factors)
        adults = census[:, :, ADULTS].sum(axis=2) + 1e-9
        kept = np.maximum(1 - outside * adults.sum(axis=1) / adults[:, INTACT], 0.01)
        inside = census.copy()
        inside[:, INTACT] *= kept[:, None, None]
        return inside

    def sterilised_at_start(self, standardised: Floats) -> Floats:
        """[sex, draw]: the share of adults notched by work done before any record."""
        females = share_at(
            self.priors.sterilised_at_start, parameter(standardised, "females_sterilised")
        )
        males = logit(females) + MALES_STERILISED_MEAN + parameter(standardised, "males_sterilised")
        return np.array([females, expit(males)])

    def _timing(self, standardised: Floats) -> Floats:
        """[month, 1, draw]: effort against an even spread. Each span keeps its total."""
        work = self.work
        timing = np.ones((len(work.known), standardised.shape[1]))
        steps = self.block(standardised, "effort")
        walk = np.exp(TIMING_SD * np.cumsum(steps, axis=0))
        for span in work.spans:
            years = np.searchsorted(work.span_years, np.arange(len(timing))[span] // 12)
            even = work.caught[span].sum(axis=(1, 2)) + 1e-9
            timing[span] = walk[years] * even.sum() / (even @ walk[years])
        return timing[:, None]

    def _ages(self, standardised: Floats) -> Floats:
        if self.work.aged.any():
            return self.work.ages[..., None]
        young = share_at(
            YOUNG_OF_UNKNOWN_AGE_PRIOR, parameter(standardised, "young_of_unknown_age")
        )
        shares = np.array([young / 4, 3 * young / 4, 1 - young])[:, None]
        return np.broadcast_to(shares, (len(self.work.known), *shares.shape))

    def _capacity(self, standardised: Floats) -> Floats:
        return self.priors.rough_size * np.exp(SIZE_SD * parameter(standardised, "size"))

    def capacities(self, standardised: Floats) -> Floats:
        """[stratum, draw], at the start."""
        dogs = self.strata.dogs
        if self.strata.dogs_sd is not None:
            dogs = dogs * np.exp(self.strata.dogs_sd[:, None] * self.block(standardised, "dogs"))
            dogs /= dogs.sum(axis=0)
        return dogs * self._capacity(standardised)

    def _start(self, rates: CityRates, standardised: Floats) -> State:
        full = replace(settle(rates, self.capacities(standardised)), around=self.strata.around)
        # Earlier work went where the teams are first found.
        first = np.exp(self.attention(standardised)[0])
        first = first * full.summed(full.capacity) / full.summed(first * full.capacity)
        notched = expit(logit(self.sterilised_at_start(standardised))[:, None] + np.log(first))
        # Earlier work would also have thinned the dogs, by an amount that nobody knows.
        thinned = THINNING * notched[0]
        fullness = np.exp((FULLNESS_SD + thinned) * parameter(standardised, "fullness") - thinned)
        dogs = full.dogs.copy()
        dogs[:, STERILISED, 12:] = dogs[ALL, INTACT, 12:] * notched
        dogs[ALL, INTACT, 12:] *= 1 - notched
        dogs[ALL, INTACT, :12] *= 1 - notched[0] / 2
        return replace(full, dogs=dogs * fullness)


def parameter(standardised: Floats, name: str) -> Floats:
    row: Floats = standardised[UNKNOWNS.index(name)]
    return row


def good_years(z: Floats) -> Floats:
    return np.exp(YEARS_DIFFER * z - YEARS_DIFFER**2 / 2)


def share_at(estimate: Estimate, z: Floats) -> Floats:
    """Values of a share at standard normal `z`, by way of its log odds so that it stays a share."""
    return _at(estimate, z, lambda share: logit(np.clip(share, 1e-6, 0.99)), expit)


def amount_at(estimate: Estimate, z: Floats) -> Floats:
    """The same for an amount, by way of its logarithm so that it stays positive."""
    return _at(estimate, z, lambda amount: np.log(np.maximum(amount, 1e-3)), np.exp)


@cache
def amount_draws(estimate: Estimate, count: int, seed: int = 0) -> Floats:
    """Evenly through the range of an amount that is not fitted, in a fixed random order."""
    z = ndtri((np.arange(count) + 0.5) / count)
    return amount_at(estimate, np.random.default_rng(seed).permutation(z))


def _at(
    estimate: Estimate,
    z: Floats,
    forth: Callable[[Floats], Floats],
    back: Callable[[Floats], Floats],
) -> Floats:
    if estimate.low == estimate.high:
        return np.full(len(z), float(estimate.value))
    points = forth(np.array([estimate.value, estimate.low, estimate.high]))
    return back(Estimate(*points.tolist()).at(z))
