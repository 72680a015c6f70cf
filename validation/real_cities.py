"""What two cities have published, from press reports of municipal data: indicative, not audited.

Lucknow: Hindustan Times (2024) and HT Syndication (August 2025), on the work of Humane Society
International and the municipal corporation. Mumbai: PTI (3 April 2025), OpenCity, Mumbai Live,
Mid-Day and the Free Press Journal. Mumbai's last total is derived from two reports, and the month
of each of its surveys is approximate.
"""

from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from dogpop_core.analysis.population.backtest import backtest
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.survey_results import written
from dogpop_core.records.schema.tables import Records
from dogpop_core.sources import read_programme

Total = tuple[str, str, int]
"""The first month, the last month, and the dogs sterilised."""

LUCKNOW_TOTALS = [
    ("2019-09", "2019-12", 2_816),
    ("2020-01", "2020-12", 10_641),
    ("2021-01", "2021-12", 15_598),
    ("2022-01", "2022-12", 19_682),
    ("2023-01", "2023-12", 22_774),
]
LUCKNOW_SURVEYS: list[dict[str, Any]] = [
    {"date": "2019-12", "dogs": 75_000, "sterilised": 0.049, "lactating": 0.13},
    {"date": "2023-12", "sterilised": 0.719},
]
MUMBAI_TOTALS = [
    ("1998-10", "2011-03", 234_434),
    ("2011-04", "2013-03", 24_856),
    ("2013-04", "2017-03", 25_579),
    ("2017-04", "2023-03", 112_400),
]
MUMBAI_SURVEYS: list[dict[str, Any]] = [
    {"date": "2014-01", "dogs": 95_172, "sterilised": 0.748, "dogs_per_km": 10.54},
    {"date": "2024-01", "dogs": 90_757, "sterilised": 0.629, "dogs_per_km": 8.01}
    | {"females_sterilised": 0.6171},
]


def programme(name: str, totals: list[Total], surveys: list[dict[str, Any]]) -> Programme:
    """Each survey is dated by its month."""
    done = pd.DataFrame(totals, columns=["month", "last_month", "unsexed"])
    tables = {"monthly_totals": done}
    if surveys:
        found = pd.DataFrame(surveys).astype({"date": "datetime64[s]"})
        tables["survey_results"] = found.assign(last_date=found["date"] + pd.offsets.MonthEnd(0))
    return Programme(name, Records.of(tables))


def lucknow() -> Programme:
    return programme("Lucknow", LUCKNOW_TOTALS, LUCKNOW_SURVEYS)


def mumbai() -> Programme:
    return programme("Mumbai", MUMBAI_TOTALS, MUMBAI_SURVEYS)


def table(jamshedpur: Path | None) -> str:
    """Each city is fitted up to a date, and run on through the work that it really did."""
    cities = [("Lucknow", lucknow(), date(2019, 12, 31)), ("Mumbai", mumbai(), date(2014, 1, 31))]
    if jamshedpur:
        records = read_programme(sorted(jamshedpur.glob("*.csv")), {}, {})
        cities += [("Jamshedpur", records, day) for day in (date(2014, 11, 30), date(2015, 5, 31))]
    lines = [
        "| City | Fitted to | Later figure | Counted | Forecast | Last count carried on |",
        "|---|---|---|--:|--:|--:|",
    ]
    for name, city, until in cities:
        tested = backtest(city, until)
        for each in tested.later if tested else ():
            if each in tested.judged or not each.measure.is_share:
                figures = (
                    written(each.measure, n, 3) for n in (each.counted, each.forecast, each.naive)
                )
                what = f"{each.measure.value.replace('_', ' ').capitalize()}, {each.date:%b %Y}"
                lines.append(
                    f"| {name} | {until:%b %Y} | {what} | {' | '.join(map(str, figures))} |"
                )
    return "\n".join(lines)
