"""What a fitted past says about the work to come: whom the teams catch, how fast, and where."""

from dataclasses import replace
from enum import StrEnum

import numpy as np

from dogpop_core.models.city_state import ADULTS, ALL, INTACT, PUPS, CityRates, State
from dogpop_core.models.effort import WHEREVER_INTACT, Allocation
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.recorded_past import good_years, share_at
from dogpop_core.models.street_fit import SEED, StreetFit

YEARS_AHEAD = 50
MOST_MOVED = 3
"""Teams that carry on give an area at most this many times its late share of the work.

An area that got less work per dog than the city's can gain less, in proportion.
"""


class Where(StrEnum):
    """Each value is what `--where` takes."""

    AS_NOW = "as-now"
    MOST_NEEDED = "most-needed"
    EVENLY = "evenly"


def future_rates(fit: StreetFit, uncatchable: Estimate) -> CityRates:
    """The fitted rates, with what only the future needs."""
    rng, history, past = np.random.default_rng(SEED + 1), fit.evidence.history, fit.past
    rates, draws = history.rates(fit.standardised), int(fit.standardised.shape[1])
    shy = share_at(uncatchable, rng.standard_normal(draws))
    if uncatchable.low != uncatchable.high:
        # Teams that are still finding dogs have not yet come down to those they cannot catch.
        adults = past.by_area[-1, ALL, :, ADULTS]
        shy = np.minimum(shy, (adults[INTACT] / (adults.sum(axis=0) + 1e-9)).min(axis=(0, 1)) / 2)
    to_come = good_years(rng.standard_normal((YEARS_AHEAD, draws)))
    rates = replace(rates, uncatchable=shy, good_years=np.vstack([rates.good_years, to_come]))
    if not (worked := history.worked[-24:]).size:
        return rates
    taken = past.operated[worked].sum(axis=(0, 2))
    met = past.by_area[worked, ALL, INTACT, PUPS:].sum(axis=(0, 2)) + taken / 2 + 1e-9
    # Only the dogs of the areas that were worked could have been met.
    rate = taken.sum(axis=0) / met.sum(axis=0) + 1e-12
    met = (met * rate / rate.max(axis=0)).sum(axis=1)
    rates = replace(rates, preference=taken.sum(axis=1) / met)
    # Teams that have been taking much of what is left can go on doing so.
    dogs = past.by_area[worked[-12:], ALL, :, ADULTS].sum(axis=0)
    catchable = np.maximum(dogs[INTACT] - shy * dogs.sum(axis=0), 1e-9)
    pace = (past.operated[worked[-12:], -1].sum(axis=0) / catchable).max(axis=(0, 1))
    return replace(rates, monthly_reach=np.clip(3 * pace, rates.monthly_reach, 1))


def allocations(fit: StreetFit, uncatchable: Floats) -> dict[Where, Allocation]:
    history, past = fit.evidence.history, fit.past
    lately = history.worked[-history.strata.lately :]
    met, taken = past.by_area[lately, ALL].sum(axis=0), past.operated[lately].sum(axis=0)
    return {where: allocation(where, past.end, met, taken, uncatchable) for where in Where}


def allocation(where: Where, now: State, met: Floats, taken: Floats, shy: Floats) -> Allocation:
    """`met` is the late months' censuses summed, and `taken` the dogs operated on in them."""
    if where is Where.EVENLY:
        adults = now.dogs[ALL, :, 12:].sum(axis=(0, 1, 2)) + 1e-9
        return replace(WHEREVER_INTACT, placed=(adults / adults.sum(axis=0))[None, None, None])
    if where is Where.MOST_NEEDED or not taken.any():
        return WHEREVER_INTACT
    dogs, done = met[:, PUPS + 1 :].sum(axis=(1, 2)), taken.sum(axis=(0, 1)) + 1e-12
    catchable = np.maximum(dogs[INTACT] - shy * dogs.sum(axis=0), dogs[INTACT] / 3) + 1e-9
    part = done / done.sum(axis=0)
    keenness = np.minimum(part * dogs.sum(axis=(0, 1)) / (dogs.sum(axis=0) + 1e-9), 1)
    most = part * (1 + (MOST_MOVED - 1) * keenness)
    return replace(WHEREVER_INTACT, attention=(done / catchable)[None], most=most)
