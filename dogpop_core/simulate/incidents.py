"""Simulated bites, complaints and rabies, as a health office would total them.

They follow each area's people, the season and how well that year's clinics report. They do not
follow the dogs, so that the demo shows no effect that real records could not.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

YEARLY_RATES = {"bites": 400, "complaints": 90, "dog_rabies": 1.5, "human_rabies": 0.1}
"""Per 100,000 people. They are DogPop's own round figures."""
_AREA_SD, _YEAR_SD, _SEASON = 0.3, 0.04, 0.15


def incidents(people: Mapping[str, float], months: pd.PeriodIndex, seed: int) -> pd.DataFrame:
    """A row for each month and area. It has a random generator of its own."""
    rng = np.random.default_rng([seed, 2])
    years = months.year.to_numpy() - months[0].year
    season = 1 + _SEASON * np.cos(2 * np.pi * (months.month.to_numpy() - 2) / 12)
    rows = pd.DataFrame(
        {
            "date": months.start_time.repeat(len(people)),
            "last_date": months.end_time.normalize().repeat(len(people)),
            "area": list(people) * len(months),
        }
    )
    for name, rate in YEARLY_RATES.items():
        by_area = np.array(list(people.values())) * rng.lognormal(0, _AREA_SD, len(people))
        by_month = season * rng.lognormal(0, _YEAR_SD, years[-1] + 1)[years]
        expected = np.outer(by_month, by_area).ravel() * rate / 12 / 100_000
        rows[name] = rng.poisson(expected.round(6))
    return rows
