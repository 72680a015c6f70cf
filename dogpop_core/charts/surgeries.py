"""The work done, month by month."""

import numpy as np
import pandas as pd

from dogpop_core.analysis.on_file import SurgeryGrid
from dogpop_core.analysis.register import Register
from dogpop_core.charts.chart import Axis, Chart, Colour, Series
from dogpop_core.text import _, month

_MONTHS_SHOWN = 24


def surgeries_by_month(done: Register) -> Chart:
    months = pd.period_range(done.first, done.last, freq="M")[-_MONTHS_SHOWN:]
    labels, known = [month(each, short=True) for each in months], months.isin(done.known)
    series = [
        Series(name, labels, np.where(known, done.monthly(months, sex=sex), np.nan), "bars", colour)
        for name, sex, colour in (
            (_("Females"), "female", Colour.FEMALES),
            (_("Males"), "male", Colour.MALES),
        )
    ]
    return Chart(
        _("Surgeries by month"), Axis("", "category"), Axis(_("Dogs")), series, stacked=True
    )


def all_on_file(grid: SurgeryGrid) -> Chart:
    months = [each.start_time.date() for each in grid.total.index]
    bars = Series(_("Surgeries"), months, grid.total.to_numpy(), "bars")
    return Chart(_("Surgeries on file, by month"), Axis("", "date"), Axis(bars.name), [bars])
