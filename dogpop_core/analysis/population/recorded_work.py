"""The register in the form that the model takes."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from dogpop_core.analysis.assumptions import Assumption, Basis, Origin, assumed, measured
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import VitalRates, rates
from dogpop_core.analysis.register import (
    Register,
    months_of_unread_ages,
    register,
    vaccinations_without_surgery,
)
from dogpop_core.models.ages import pups_among_juveniles
from dogpop_core.models.estimate import Z95, Estimate, Floats
from dogpop_core.models.work import Work
from dogpop_core.settings.city import FEMALE_SHARE

LONG_SPAN_MONTHS = 18
FEWEST_SEXED = 50
FEMALE_SHARE_DIFFERS = 0.3
"""The SD of the log odds of a female between one stretch of a programme's work and another."""


@once
def female_share(programme: Programme) -> Assumption:
    """Of the surgeries with no sex: as set, else like those that have one, else the default."""
    book = register(programme)
    females, males = (book.total(sex) if book else 0 for sex in ("female", "male"))
    if programme.settings.is_set(FEMALE_SHARE) or females + males < FEWEST_SEXED:
        return assumed(FEMALE_SHARE, programme.settings)
    share = float(np.clip(females / (females + males), 0.02, 0.98))
    reach = Z95 * np.sqrt(FEMALE_SHARE_DIFFERS**2 + 1 / ((females + males) * share * (1 - share)))
    found = Estimate(share, *expit(logit(share) + np.array([-reach, reach])).tolist())
    return measured(FEMALE_SHARE, found, Basis.SEXED_SURGERIES, sample=females + males)


def recorded_work(programme: Programme, months: pd.PeriodIndex) -> Work:
    doses = vaccinations_without_surgery(programme)
    by_month = doses.groupby(pd.DatetimeIndex(doses["date"]).to_period("M"))["dogs"].sum()
    vaccinations = by_month.reindex(months, fill_value=0).to_numpy(float)
    book, none = register(programme), np.zeros(len(months))
    if book is None:
        nobody = np.zeros((len(months), 3, 2))
        return Work(nobody, nobody, none > 0, none > 0, none + 1, vaccinations, len(months), none)
    known = months.isin(book.complete)
    released, removed = _by_age(book, months, rates(programme)) * known[:, None, None]
    unsexed = book.monthly(months, "released", "unsexed") * known
    females = female_share(programme).estimate.value
    released[:, -1] += unsexed[:, None] * [females, 1 - females]
    total = released.sum(axis=(1, 2))
    vaccinated = book.monthly(months, "released_vaccinated") * known
    usual = vaccinated.sum() / total.sum() if total.any() else 1
    share = np.where(total > 0, vaccinated / np.maximum(total, 1e-9), usual)
    singles = programme.records["surgeries"]
    aged = months.isin(singles["date"][singles["age_class"].notna()].dt.to_period("M").unique())
    aged &= known & ~months.isin(list(months_of_unread_ages(programme)))
    begins, spans = int(months.isin(book.known).argmax()), tuple(_long_spans(book, months))
    return Work(released, removed, known, aged, share, vaccinations, begins, unsexed, spans)


def _long_spans(book: Register, months: pd.PeriodIndex) -> Iterator[slice]:
    """Spans that overlap, as those of two areas can, are taken as one."""
    joined = np.zeros(len(months) + 1, int)
    for span in book.spread:
        if len(span) > LONG_SPAN_MONTHS:
            first, last = months.get_indexer(span[[0, -1]])
            joined[first + 1 : last + 1] = 1
    edges = np.flatnonzero(np.diff(joined)).reshape(-1, 2).tolist()
    return (slice(first, last + 1) for first, last in edges)


def _by_age(book: Register, months: pd.PeriodIndex, vital: VitalRates) -> Floats:
    """[released or removed, month, age, sex], with pups written down as juveniles put right."""
    pups, juveniles, adults = (
        np.array(
            [
                np.column_stack(
                    [book.monthly(months, fate, sex, age) for sex in ("female", "male")]
                )
                for fate in ("released", "removed")
            ]
        )
        for age in ("pup", "juvenile", "adult")
    )
    own_season = vital.whelping_day and vital.whelping_day.origin is Origin.RECORDS
    # A clinic that names its pups has already drawn the line.
    if own_season and pups.sum() < 0.1 * juveniles.sum():
        calendar = np.arange(len(months)) % 12
        young, grown = np.array([juveniles, adults]).sum(axis=(1, 3)) @ np.eye(12)[calendar]
        share = pups_among_juveniles(young, grown, vital.whelping_by_month)
        misjudged = juveniles * share[calendar, None]
        pups, juveniles = pups + misjudged, juveniles - misjudged
    return np.stack([pups, juveniles, adults], axis=2)
