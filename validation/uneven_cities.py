"""The unevenly worked cities on which accuracy is reported, fixed before wards were first fitted.

Change the model against other seeds (1, 2, 3 and on), never against these.
"""

from dataclasses import replace

import numpy as np

from dogpop_core.simulate.city import Area, City
from dogpop_core.simulate.teams import SEEN_ON_A_STREET
from dogpop_core.simulate.wards import wards
from dogpop_core.simulate.work import Pattern, worked
from validation import cities

FIRST_SEED = 20_000
CITIES = 100


def pattern(seed: int) -> Pattern:
    """How the city is worked. The patterns take turns."""
    return list(Pattern)[seed % len(Pattern)]


def city(seed: int, ward_count: int | None = None) -> City:
    """The dogs and the book-keeping are those of the evenly worked city with the same seed."""
    rng = np.random.default_rng([seed, 4])
    adults, drawn_count, dogs_a_route, moving = np.exp(
        rng.uniform(np.log([8_000, 8, 40, 0.02]), np.log([40_000, 60, 200, 0.2]))
    ).tolist()
    count, years = ward_count or round(drawn_count), int(rng.integers(5, 11))
    even = cities.city(seed, years)
    names = [f"Ward {number + 1}" for number in range(count)]
    areas = worked(
        wards(names, round(adults * rng.uniform(25, 70)), seed),
        pattern(seed),
        never=min(round(rng.uniform(0, 0.45) * count), int(0.45 * count)),
        years=years,
        seed=seed,
        scatter=rng.uniform(0.2, 1.5),
    )
    in_reach = sum(a.size for a in areas if a.attention) / sum(a.size for a in areas)
    turnover = float(-np.log(even.survival)) + even.growth
    # From a programme that barely shows to one that empties the wards that it works.
    spays_per_month = rng.uniform(0.15, 1) * turnover * in_reach * adults / 2 / 12
    effort = spays_per_month / even.spays_per_month
    counted_share = min(dogs_a_route * count / adults, 0.25)
    sweep_months = int(rng.integers(12, 49))
    return replace(
        even,
        adults=adults,
        moving=moving,
        spays_per_month=spays_per_month,
        castrations_per_month=even.castrations_per_month * effort,
        sweep_months=sweep_months if pattern(seed) is Pattern.SWEEP else None,
        boldness_sd=rng.uniform(0.3, 1.1),
        reach=rng.uniform(0.2, 0.6),
        register_names_areas=seed % 7 != 0,
        street_km_listed=rng.random() < 0.5,
        tattoos_read_from=even.tattoos_read_from and even.tattoos_read_from * years // 12,
        missed_notch_per_month=even.missed_notch_per_month / effort,
        euthanasia_per_month=even.euthanasia_per_month / effort,
        counted_share=counted_share,
        route_sd=rng.uniform(0.05, 0.2),
        areas=_routed(rng, areas, longest=SEEN_ON_A_STREET / counted_share),
    )


def _routed(rng: np.random.Generator, areas: tuple[Area, ...], longest: float) -> tuple[Area, ...]:
    """Half to all get a route, the worked ones sooner. Routes differ less in length than wards."""
    streets = np.array([area.street_km for area in areas], float)
    routes = (streets.mean() / streets) ** rng.uniform(0.3, 1) * rng.lognormal(0, 0.3, len(areas))
    favour = np.where([area.attention for area in areas], rng.uniform(1, 3), 1)
    without = min(round(rng.uniform(0, 0.5) * len(areas)), len(areas) // 2)
    routes[np.argsort(favour * rng.exponential(size=len(areas)))[:without]] = 0
    return tuple(
        replace(area, route=min(route, longest))
        for area, route in zip(areas, routes.tolist(), strict=True)
    )
