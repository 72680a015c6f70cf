"""From the areas that were surveyed to the whole town."""

import math

import numpy as np
from scipy import special

from dogpop_core.models.estimate import Estimate, Floats

# One or two areas say little about how areas differ, so their coefficient of variation is blended
# with our own prior. It is a little above the 0.4 of dogs per person in Iringa's wards.
USUAL_SPREAD = 0.5
USUAL_SPREAD_AREAS = 3


def scale_factor(dogs: Floats, sizes: Floats, surveyed_share: float) -> Estimate:
    """What to multiply the surveyed areas' dogs by to reach the town's.

    `sizes` is each area's extent in any unit, and `surveyed_share` their share of the town in that
    unit. The limits allow for the rest of the town differing from these areas as much as these
    differ among themselves, and so close up as the share nears one. Some area has dogs.
    """
    areas, rest = len(dogs), (1 - surveyed_share) / surveyed_share
    if rest <= 0:
        return Estimate(1.0, 1.0, 1.0)
    residuals = (dogs - sizes * dogs.sum() / sizes.sum()) / dogs.mean()
    freedom = USUAL_SPREAD_AREAS + areas - 1
    spread = (USUAL_SPREAD_AREAS * USUAL_SPREAD**2 + float(np.sum(residuals**2))) / freedom
    # The rest of the town is itself made of areas, though never of less than one.
    error = math.sqrt(spread * (1 / areas + 1 / max(1.0, areas * rest)))
    reach = math.exp(float(special.stdtrit(freedom, 0.975)) * error)
    return Estimate(1 + rest, 1 + rest / reach, 1 + rest * reach)
