"""How births and deaths wear down the cover left by a vaccination campaign.

A campaign reaches dogs of all ages alike. Some years on, only dogs at least that old can have been
in it, so cover is what was reached times their share. After one year this is the share that
survived, divided by the growth λ.
"""

import numpy as np

from dogpop_core.models.estimate import Floats

LONGEST_MONTHS = 60


def cover_kept(age_shares: Floats, immunity_years: Floats | float = np.inf) -> Floats:
    """The part of its cover that a campaign keeps after 0 to 60 months, for each row of shares.

    `age_shares` are by year of age. Loss is at a steady rate within each year. Immunity wanes at a
    steady rate with a mean of `immunity_years`, which may differ by row.
    """
    years = np.arange(LONGEST_MONTHS + 1) / 12
    whole = years.astype(int)
    classes = age_shares.shape[-1]
    padded = np.zeros((*age_shares.shape[:-1], max(classes, whole[-1]) + 2))
    padded[..., :classes] = age_shares
    old_enough = np.cumsum(padded[..., ::-1], axis=-1)[..., ::-1]
    part = years - whole
    kept = old_enough[..., whole] ** (1 - part) * old_enough[..., whole + 1] ** part
    return np.asarray(kept * np.exp(-years / np.expand_dims(immunity_years, -1)))


def months_above(cover: Floats, threshold: float) -> Floats:
    """Whole months for which each row of monthly cover stays at or above the threshold."""
    return np.asarray(np.sum(cover[..., 1:] >= threshold, axis=-1), float)


def cover_needed(kept: Floats, threshold: float, months: int) -> Floats:
    """What campaigns `months` apart must each reach for cover never to fall below the threshold.

    Campaigns tend to reach the same dogs each time, so none is credited with the last one's cover.
    A figure above one is out of reach.
    """
    return threshold / np.maximum(kept[..., months], 1e-9)
