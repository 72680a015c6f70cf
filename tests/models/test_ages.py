import numpy as np
import pytest

from dogpop_core.models.ages import pups_among_juveniles
from dogpop_core.models.breeding import whelping_by_month
from tests.programmes import simulation

SEASON = whelping_by_month(327, 58)


@pytest.mark.parametrize(("months", "share"), [(4, 0.32), (6, 0)])
def test_juveniles_caught_early_in_the_season_must_be_young(months, share):
    city = {"youngest_operated_months": months, "juvenile_months": months}
    register = simulation(adults=6000, years=4, **city).books["surgeries"]
    by_month = register.groupby([register["date"].dt.month, "age_class"]).size().unstack()
    juveniles, adults = by_month[["juvenile", "adult"]].to_numpy(float).T
    pups = pups_among_juveniles(juveniles, adults, SEASON)
    assert np.average(pups, weights=juveniles) == pytest.approx(share, abs=0.06)


def test_half_a_year_of_records_cannot_tell():
    half = np.repeat([50.0, 0], 6)
    assert not pups_among_juveniles(half, half, SEASON).any()
