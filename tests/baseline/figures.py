"""The figures of `analyse` and `project` for simulated programmes. Run it to store them afresh."""

import json
from datetime import date
from functools import cache
from pathlib import Path

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.backtest import left_out
from dogpop_core.presentation import summary
from dogpop_core.presentation.json_types import jsonable
from dogpop_core.simulate.fieldwork import DEMO_SETTINGS, demo_fieldwork
from tests.programmes import programme_of, simulation

_NOT_FIGURES = {"answers", "notes", "source", "problems", "files"}
_LONGEST_LIST = 5


def _register_and_counts():
    """Its size comes from street counts, and its recaptures are too few to stand alone."""
    city = simulation(seed=2, adults=3000, years=6, spays_per_month=40, tattoos_read_from=1)
    return programme_of(**city.books)


def _fieldwork_alone():
    """Its size comes from surveys, and its rates from a questionnaire."""
    return programme_of(DEMO_SETTINGS, **demo_fieldwork(6000, ["Hill", "Lake"], 2024))


def _totals_alone():
    """Too few months to give a season, and street counts that tell no dog apart."""
    months = [f"2024-{month:02}-01" for month in range(1, 7)]
    return programme_of(
        {"adults": 2000},
        monthly_totals={"month": months, "spayed": 30, "castrated": 20, "pregnant": 3},
        street_counts={"date": ["2023-05-14", "2024-05-14"], "total": [310, 280]},
    )


def _published_figures():
    """Yearly totals with no sexes, and three surveys, of which the last tests the forecast."""
    years = range(2016, 2024)
    return programme_of(
        monthly_totals={
            "month": [f"{year}-01-01" for year in years],
            "last_month": [f"{year}-12-01" for year in years],
            "unsexed": 3000,
        },
        survey_results={
            "date": ["2015-11-01", "2019-11-01", "2023-11-01"],
            "dogs": [20_000, 19_000, 17_000],
            "sterilised": [None, 0.35, 0.5],
        },
    )


PROGRAMMES = {
    "demo": (demo, {}),
    "register": (_register_and_counts, {"spays": 150, "years": 3}),
    "fieldwork": (_fieldwork_alone, {"spays": 50, "vaccinations": 100, "years": 2}),
    "totals": (_totals_alone, {"years": 2}),
    "published": (_published_figures, {"years": 2}),
}


@cache
def figures(name):
    make, effort = PROGRAMMES[name]
    programme = make()
    tested = left_out(programme, date(2020, 12, 31)) if name == "published" else None
    found = {
        "analyse": summary.as_json(programme, tested),
        "project": summary.plan_as_json(programme, carry_on(programme).given(**effort)),
    }
    lines = [line for key, part in jsonable(found).items() for line in _lines(key, part)]
    return dict(sorted(lines)) | {"surgeries.rows": len(programme.records["surgeries"])}


def _lines(path, part):
    """A path and a value for each figure. Of a long list, the first, middle and last rows."""
    if path.endswith(".unusable_because"):
        yield path, bool(part)
    elif isinstance(part, dict):
        if {"value", "low", "high"} <= part.keys():
            yield path, [part["value"], part["low"], part["high"]]
            part = {k: v for k, v in part.items() if k not in ("name", "value", "low", "high")}
        for key in part.keys() - _NOT_FIGURES:
            yield from _lines(f"{path}.{key}", part[key])
    elif path.endswith((".assumptions", ".refined")):
        for row in part:
            yield f"{path}.{row['name']}", [row[k] for k in ("value", "low", "high", "origin")]
    elif isinstance(part, list):
        yield f"{path}.length", len(part)
        rows = len(part)
        for n in range(rows) if rows <= _LONGEST_LIST else (0, rows // 2, rows - 1):
            yield from _lines(f"{path}.{n:02}", part[n])
    else:
        yield path, part


def file_of(name):
    return Path(__file__).with_name(f"{name}.json")


def _rounded(value):
    if isinstance(value, list):
        return list(map(_rounded, value))
    return float(f"{value:.6g}") if isinstance(value, float) else value


if __name__ == "__main__":
    for name in PROGRAMMES:
        lines = (f'"{path}": {json.dumps(_rounded(v))}' for path, v in figures(name).items())
        file_of(name).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
