"""The cities on which accuracy is reported. They were fixed before the fit was first run.

Change the model against other seeds (`python -m validation --first-seed 1`), never against these.
"""

import numpy as np

from dogpop_core.simulate.city import Area, City

FIRST_SEED = 10_000
CITIES = 200
YEARS_AHEAD = 5


def city(seed: int, years: int = 12) -> City:
    """The same seed gives the same city, however many years of books it keeps."""
    rng = np.random.default_rng([seed, 2])

    def between(low: float, high: float) -> float:
        return float(rng.uniform(low, high))

    def spanning(low: float, high: float) -> float:
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    adults, survival = spanning(3_000, 40_000), between(0.58, 0.82)
    pregnancy_rate, litter, growth = between(0.4, 0.9), between(4.8, 6.4), between(-0.01, 0.05)
    turnover = float(-np.log(survival)) + growth
    pups_needed = turnover / (pregnancy_rate * litter / 2)
    # From a programme that barely shows to one that runs out of dogs to catch.
    spays_per_month = between(0.2, 0.7) * turnover * adults / 2 / 12
    recaptures_per_month = spanning(60, 250) / (60 * spays_per_month * 12 / turnover)
    unevenness, first_count = between(0, 0.5), int(rng.integers(1, 13))
    rounds_a_year = int(rng.choice([1, 2, 4], p=[0.15, 0.7, 0.15]))
    pups_operated = rng.random() < 0.3
    return City(
        seed=seed,
        adults=adults,
        areas=tuple(
            Area(f"Area {number + 1}", between(0.6, 1.4), float(rng.lognormal(0, unevenness)))
            for number in range(rng.integers(5, 13))
        ),
        years=years,
        years_before=int(rng.integers(2, 7)) * (rng.random() < 0.15),
        years_after=YEARS_AHEAD,
        pregnancy_rate=pregnancy_rate,
        pregnancy_rate_sd=between(0, 0.15) * min(pregnancy_rate, 3 * (1 - pregnancy_rate)),
        whelping_day=between(1, 365),
        whelping_sd_days=float(rng.choice([between(35, 100), 400], p=[0.9, 0.1])),
        litter=litter,
        first_litter_months=between(8, 12),
        lactation_days=int(rng.integers(32, 53)),
        survival=survival,
        survival_sd=between(0, 0.1),
        male_risk=between(0.8, 1.2),
        spayed_risk=between(0.85, 1),
        ageing=between(0, 0.06),
        newborn_risk=between(1, 3),
        pup_ceiling=max(between(0.4, 0.75), 1.3 * pups_needed),
        crowding_power=between(1, 3),
        growth=growth,
        arrivals=between(0.005, 0.1),
        spays_per_month=spays_per_month,
        castrations_per_month=between(0, 1) * spays_per_month,
        effort_sd=between(0, 0.3),
        first_year_effort=between(0.4, 1),
        focus=between(1, 4),
        youngest_operated_months=4 if pups_operated else 6,
        uncatchable=between(0, 0.2),
        boldness_sd=between(0, 0.8),
        juvenile_months=int(rng.integers(5, 7)),
        tattoos_read_from=None if rng.random() < 0.3 else int(rng.integers(0, 8)),
        missed_notch_per_month=0.7 * recaptures_per_month,
        euthanasia_per_month=0.3 * recaptures_per_month,
        count_months=tuple(
            (first_count + 12 // rounds_a_year * n) % 12 + 1 for n in range(rounds_a_year)
        ),
        counted_share=min(spanning(600, 2_500) / adults, 0.4),
        juveniles_counted=float(rng.choice([0, 0.5, 1])),
        notches_overlooked=between(0, 0.04),
        round_sd=between(0, 0.08),
        route_sd=between(0, 0.15),
    )
