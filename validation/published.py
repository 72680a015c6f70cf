"""A simulated city's books, cut down to what a city publishes: yearly totals and two surveys."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from dogpop_core.simulate.run import Simulation

SHARED_VARIANCE = 0.5
"""The part of a survey's error that the city's other survey repeats, as it has the same method."""
ROUTES_SD = 0.2
"""How unlike the city the routes are: in the log-odds of a share, and the log of dogs per km."""


def published(run: Simulation) -> dict[str, pd.DataFrame]:
    """Monthly totals and survey results, as `Records.of` takes them."""
    return {"monthly_totals": _yearly_totals(run), "survey_results": _surveys(run)}


def _yearly_totals(run: Simulation) -> pd.DataFrame:
    months = run.truth.index[: 12 * run.city.years]
    years = run.books["surgeries"]["date"].dt.year - run.city.first_year
    return pd.DataFrame(
        {
            "month": months[::12],
            "last_month": months[11::12],
            "unsexed": np.bincount(years, minlength=run.city.years),
        }
    )


def _surveys(run: Simulation) -> pd.DataFrame:
    """One in the books' first third and one in their last two years, on a month's last day."""
    rng, months = np.random.default_rng([run.city.seed, 3]), 12 * run.city.years
    early = int(rng.integers(months // 3))
    late = int(rng.integers(max(months - 24, 2 * months // 3), months))
    shared, own = rng.standard_normal((1, 4)), rng.standard_normal((2, 4))
    errors = np.sqrt(SHARED_VARIANCE) * shared + np.sqrt(1 - SHARED_VARIANCE) * own
    sized = rng.permutation([True, rng.random() < 0.5])
    size_sd = rng.uniform(0.1, 0.3)
    km = run.truth["grown"].iloc[0] / rng.uniform(4, 20)
    per_km = rng.random() < 0.4
    rows = []
    for month, has_size, (size, notches, lactation, density) in zip(
        (early, late), sized, errors, strict=True
    ):
        street = run.truth.iloc[month]
        row = {"date": run.truth.index[month] + pd.offsets.MonthEnd()}
        row |= _shares(rng, street, ROUTES_SD * notches, ROUTES_SD * lactation)
        if has_size:
            row |= _size(rng, street, size_sd * size, size_sd)
        if per_km:
            row["dogs_per_km"] = round(street["grown"] / km * np.exp(ROUTES_SD * density), 1)
        rows.append(row)
    return pd.DataFrame(rows)


def _size(rng: np.random.Generator, street: pd.Series, error: float, sd: float) -> dict[str, Any]:
    pups = rng.random() < 0.4
    dogs = street["dogs_about" if pups else "grown"] * np.exp(error)
    row = {"dogs": round(dogs), "counts_pups": pups if rng.random() < 0.5 else None}
    if rng.random() < 1 / 3:
        reach = np.exp(1.96 * sd)
        row |= {"dogs_low": round(dogs / reach), "dogs_high": round(dogs * reach)}
    return row


def _shares(
    rng: np.random.Generator, street: pd.Series, notch_error: float, lactation_error: float
) -> dict[str, Any]:
    def seen(among: int, share: float, error: float) -> int:
        return int(rng.binomial(among, expit(logit(np.clip(share, 0, 1)) + error)))

    counted = round(np.exp(rng.uniform(np.log(300), np.log(3_000))))
    female_share = street["grown_females"] / street["grown"]
    females = seen(counted, female_share, 0)
    spayed_share = street["grown_females_sterilised"]
    castrated_share = (street["grown_sterilised"] - female_share * spayed_share) / (
        1 - female_share
    )
    spayed = seen(females, spayed_share, notch_error)
    castrated = seen(counted - females, castrated_share, notch_error)
    # Only an intact female is seen to lactate, so routes with more notches have fewer that do.
    feeding_share = street["lactating"] / max(1 - spayed_share, 1e-9)
    lactating = seen(females - spayed, feeding_share, lactation_error)
    sometimes = {
        "counted": (counted, 0.5),
        "females_sterilised": (round(spayed / females, 3), 0.5),
        "lactating": (round(lactating / females, 3), 0.3),
    }
    given = {name: value for name, (value, chance) in sometimes.items() if rng.random() < chance}
    return {"sterilised": round((spayed + castrated) / counted, 3)} | given
