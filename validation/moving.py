"""What moving the teams gains, as forecast and as simulated."""

from dataclasses import replace

import numpy as np

from dogpop_core.analysis.planning.forecast import Measure, forecast
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.futures import Where
from dogpop_core.records.schema.tables import Records
from dogpop_core.simulate.city import City
from dogpop_core.simulate.run import simulate
from validation.trial import Answer

CITIES = 30
WORTH_IT = 0.05


def gain(city: City) -> Answer:
    """In the share of females sterilised in the last year."""
    staying, moving = simulate(city), simulate(replace(city, teams_move=True))
    programme = Programme("simulated", Records.of(staying.books), simulated=True)
    usual = replace(carry_on(programme), years=city.years_after)
    here, there = (
        forecast(programme, replace(usual, where=where)).at_end(Measure.FEMALES_STERILISED)
        for where in (Where.AS_NOW, Where.MOST_NEEDED)
    )
    true = (moving.yearly - staying.yearly)["females_sterilised"].iloc[-1]
    return Answer(Estimate.from_draws(there - here), true)


def table(gains: list[Answer]) -> str:
    groups = {
        "All": gains,
        "Forecast to gain 5 points or more": [g for g in gains if g.estimate.value >= WORTH_IT],
    }
    lines = ["| Cities | Forecast gain | Simulated gain | Mean error |", "|---|--:|--:|--:|"]
    for name, some in groups.items():
        if some:
            points = 100 * np.mean([(g.estimate.value, g.truth, g.miss) for g in some], axis=0)
            lines.append(f"| {name} ({len(some)}) | {' | '.join(f'{n:.1f}' for n in points)} |")
    return "\n".join(lines)
