"""How young a register's juveniles really are, read from the season in which they are caught.

Age is judged by eye, and many clinics call any dog that is fit for surgery a juvenile. It matters
because the younger a dog is when it is notched, the less likely it is to become a notched adult.
"""

import numpy as np
from scipy.special import softmax

from dogpop_core.models.estimate import Floats

YOUNGEST_MONTHS = np.array([3, 4, 5, 6])
YOUNGEST_PRIOR = np.array([0.05, 0.1, 0.15, 0.7])
"""Our own judgement of the age from which a clinic calls a dog a juvenile."""
# Rough monthly figures will do, since only the timing of the peak is used.
_YOUNG_KEPT, _INTACT_ADULTS_KEPT = 0.9, 0.95


def pups_among_juveniles(juveniles: Floats, adults: Floats, season: Floats) -> Floats:
    """The share of each calendar month's recorded juveniles that were under six months old.

    `juveniles` and `adults` are the dogs operated on in each calendar month.
    """
    worked, ages = juveniles + adults > 0, np.arange(12)
    if not (juveniles.any() and adults.any()) or worked.sum() < 9:
        return np.zeros(12)
    born = season[(ages[:, None] - 1 - ages) % 12] + 1e-6
    young, grown = born * _YOUNG_KEPT**ages, born @ _INTACT_ADULTS_KEPT**ages
    # Half of the dogs a month short of the youngest age reach it before they are caught.
    offered = young @ np.clip((ages[:, None] - YOUNGEST_MONTHS + 2) / 2, 0, 1)
    odds = (offered / grown[:, None])[worked]
    caught, among = juveniles[worked, None], (juveniles + adults)[worked, None]
    odds *= caught.sum() / (adults[worked] @ odds)
    share = odds / (1 + odds)
    misfit = ((caught - among * share) ** 2 / (among * share * (1 - share) + 1)).sum(axis=0)
    # Where no age fits well, the differences between them count for less.
    scatter = max(misfit.min() / (worked.sum() - 1), 1)
    weights = softmax(np.log(YOUNGEST_PRIOR) - misfit / scatter / 2)
    by_youngest = young[:, :, None] * (ages[:, None] >= YOUNGEST_MONTHS)
    return np.asarray((by_youngest[:, :6].sum(axis=1) / by_youngest.sum(axis=1)) @ weights, float)
