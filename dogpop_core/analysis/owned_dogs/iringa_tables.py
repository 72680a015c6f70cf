"""Numbers from the tables of Gsell et al. (2012), BMC Veterinary Research 8:236."""

from functools import cache

import numpy as np

from dogpop_core.models import vital_rates as model
from dogpop_core.models.census import Ownership
from dogpop_core.models.combining import reciprocal
from dogpop_core.models.estimate import Estimate

CREDIT = "Gsell et al. (2012), BMC Veterinary Research 8:236"

# Table 1.
DOGS_BY_AGE = np.array([189.0, 52, 50, 26, 13, 33])
LAST_CLASS_YEARS = 13

# Table 2.
FEMALES_BY_AGE = np.array([79.0, 23, 23, 11, 6, 14])
LITTER_SIZES = np.array([7.14, 4.41, 6.47, 5.14, 5.60, 4.09])
FECUNDITY = np.array([0.23, 1.27, 1.74, 1.13, 2.46, 0.24])
FEMALE_PUP_SHARE = 0.44

# Table 4: households, people, dogs, the owning share with its limits, the limits of dogs per
# household and of people per dog, and dogs per km².
_WARDS = {
    "Gangilonga": (1630, 9975, 1011, (0.2245, 0.2043, 0.2442), (0.54, 0.70), (9, 11), 243),
    "Ilala": (1171, 3868, 167, (0.0751, 0.0606, 0.0905), (0.11, 0.18), (18, 31), 380),
    "Kihesa": (3013, 12833, 959, (0.1515, 0.1387, 0.1645), (0.27, 0.34), (13, 16), 298),
    "Makorongoni": (2179, 7486, 361, (0.0702, 0.0597, 0.0812), (0.12, 0.19), (18, 26), 415),
    "": (7993, 34162, 2498, (0.1329, 0.1256, 0.1406), (0.28, 0.33), (13, 15), 0),
}
OWNERSHIP = {
    ward: Ownership(
        households,
        dogs,
        people,
        Estimate(*owning),
        Estimate(dogs / households, *per_household),
        reciprocal(Estimate(people / dogs, *per_dog)),
    )
    for ward, (households, people, dogs, owning, per_household, per_dog, _) in _WARDS.items()
}
"""By ward, and under "" for all four."""
KM2 = {ward: row[2] / row[-1] for ward, row in _WARDS.items() if ward} | {"": 8.69}
TOWN_PEOPLE, OFFICIAL_DOGS = 106_668, 1240

# The revisits after the campaigns. The paper's shares by kind leave 1% of the dogs unassigned.
DOGS_REVISITED, DOGS_VACCINATED = 2420, 1883
VACCINATED_SHARES = {"Central point": 0.525, "House to house": 0.0525, "Privately or earlier": 0.19}


@cache
def vital_rates() -> model.RatesByAge:
    """Each class as its mothers and its other females, so that it can be resampled.

    The share of mothers is worked back from the printed fecundity, which has more figures.
    """
    classes = len(FEMALES_BY_AGE)
    mothers = FEMALES_BY_AGE * np.minimum(1, FECUNDITY / (LITTER_SIZES * FEMALE_PUP_SHARE))
    answers = model.OwnerAnswers(
        age_class=np.tile(np.arange(classes, dtype=float), 2),
        female=np.ones(2 * classes),
        litters=np.repeat([1.0, 0.0], classes),
        litter_size=np.tile(LITTER_SIZES, 2),
        dogs=np.concatenate([mothers, FEMALES_BY_AGE - mothers]),
    )
    rates = model.vital_rates(answers, classes, LAST_CLASS_YEARS, FEMALE_PUP_SHARE)
    assert rates is not None
    return rates
