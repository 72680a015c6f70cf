"""Where a simulated programme sends its teams."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum

import numpy as np

from dogpop_core.models.estimate import Floats
from dogpop_core.simulate.city import Area, City

SWEEP_STAY_MONTHS = 2
"""How long a sweep lingers in an area after it has started on the next."""


class Pattern(StrEnum):
    NEAR = "near the clinic"
    SWEEP = "in turn"
    """The city's `sweep_months` sets the pace."""
    WIDENING = "widening"
    SHIFTING = "shifting"


def worked(
    areas: Sequence[Area],
    pattern: Pattern,
    *,
    never: int,
    years: int,
    seed: int,
    scatter: float = 0.3,
) -> tuple[Area, ...]:
    """The mapped areas, as a programme with `years` of books works them from one clinic.

    The `never` most remote get no work. Remoteness is distance, blurred by `scatter` times its
    spread, since contracts and complaints also send the teams.
    """
    rng = np.random.default_rng([seed, 6])
    centres = np.array([area.centre for area in areas])
    east, north = (centres - centres[rng.integers(len(areas))]).T
    distance = np.hypot(east, north)
    ranks = np.argsort(np.argsort(distance + rng.normal(0, scatter * distance.std(), len(areas))))
    reached = len(areas) - never
    remote = ranks / reached
    keenness = rng.lognormal(0, 0.3, len(areas)) * (ranks < reached)
    at_first = rng.uniform(0.25, 0.6)
    # The last area is started a year or more before the books close.
    start = np.ceil((remote - at_first) / (1 - at_first) * (years - 1))
    start[start <= 0] = -np.inf
    changes: dict[str, Floats] = {"attention": keenness}
    match pattern:
        case Pattern.NEAR:
            changes["attention"] = keenness * rng.uniform(3, 15) ** -remote
        case Pattern.SWEEP:
            changes["turn"] = np.arctan2(north, east)
        case Pattern.WIDENING:
            changes["worked_from"] = start
        case Pattern.SHIFTING:
            # As the teams start on one area, they leave the one that they have worked longest.
            starts = np.append(np.sort(start[ranks < reached]), np.full(len(areas), np.inf))
            left = starts[ranks + np.count_nonzero(np.isinf(start))]
            changes |= {"worked_from": start, "worked_until": left}
    return tuple(
        replace(area, **{name: values[number].item() for name, values in changes.items()})
        for number, area in enumerate(areas)
    )


def attention(city: City, month: int) -> Floats:
    """How hard each area is worked in this month, counted from the opening of the books.

    After the books the teams keep to the areas of their last twelve months, or to their rota.
    """
    closing = 12 * city.years
    months = np.arange(closing - 12, closing) if month >= closing else np.array([month])
    usual, first, last = np.array(
        [(area.attention, area.worked_from, area.worked_until) for area in city.areas], float
    ).T
    years = months[:, None] / 12
    now: Floats = usual * ((first <= years) & (years < last)).mean(axis=0)
    return (
        now * _swept(city, month / city.sweep_months, city.sweep_months)
        if city.sweep_months
        else now
    )


def _swept(city: City, rounds: float, months_a_round: int) -> Floats:
    """One for the areas whose turn it is. Each has a part of the round that matches its size."""
    order = np.argsort([area.turn for area in city.areas], kind="stable")
    sizes = np.array([area.size * (area.attention > 0) for area in city.areas])[order]
    parts = sizes / sizes.sum()
    since_start = (rounds - (np.cumsum(parts) - parts)) % 1
    swept = np.zeros(len(order))
    swept[order] = since_start < parts + SWEEP_STAY_MONTHS / months_a_round
    return swept
