"""The work done, month by month."""

import numpy as np
import pandas as pd

from dogpop_core.analysis.on_file import SurgeryGrid
from dogpop_core.analysis.register import Register
from dogpop_core.charts.chart import Axis, Chart, Colour, Series

_MONTHS_SHOWN = 24


def surgeries_by_month(done: Register) -> Chart:
    months = pd.period_range(done.first, done.last, freq="M")[-_MONTHS_SHOWN:]
    labels, known = months.strftime("%b %Y"), months.isin(done.known)
    series = [
        Series(name, labels, np.where(known, done.monthly(months, sex=sex), np.nan), "bars", colour)
        for name, sex, colour in (
            ("Females", "female", Colour.FEMALES),
            ("Males", "male", Colour.MALES),
        )
    ]
    return Chart("Surgeries by month", Axis("", "category"), Axis("Dogs"), series, stacked=True)


def all_on_file(grid: SurgeryGrid) -> Chart:
    months = [month.start_time.date() for month in grid.total.index]
    bars = Series("Surgeries", months, grid.total.to_numpy(), "bars")
    return Chart("Surgeries on file, by month", Axis("", "date"), Axis("Surgeries"), [bars])
