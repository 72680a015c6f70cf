"""What work costs, at the programme's own prices."""

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, Origin, assumed
from dogpop_core.analysis.programme import Programme
from dogpop_core.settings.programme import CASTRATION_COST, SPAY_COST, VACCINATION_COST

PRICES = {"spays": SPAY_COST, "castrations": CASTRATION_COST, "vaccinations": VACCINATION_COST}
"""By kind of work. Surgery includes its vaccination, so `vaccinations` are those without one."""


def prices(programme: Programme) -> dict[str, float]:
    """Those of PRICES, and for `unsexed` surgeries halfway between a spay and a castration."""
    each = {kind: float(programme.settings[price]) for kind, price in PRICES.items()}
    alone = each.pop("vaccinations")
    return each | {"unsexed": (each["spays"] + each["castrations"]) / 2, "vaccinations": alone}


def cost_of(work: pd.DataFrame, programme: Programme) -> pd.Series:
    """The cost of each row of a table with a column for each of PRICES, and perhaps `unsexed`."""
    each = prices(programme)
    kinds = [kind for kind in each if kind in PRICES or kind in work]
    costs = [work[kind].to_numpy(float) * each[kind] for kind in kinds]
    return pd.Series(np.sum(costs, axis=0), work.index)


def price_assumptions(programme: Programme) -> list[Assumption]:
    return [assumed(price, programme.settings) for price in PRICES.values()]


def price_origin(programme: Programme) -> Origin:
    return Origin.USER if programme.settings.is_set(SPAY_COST) else Origin.PUBLISHED
