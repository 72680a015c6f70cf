"""The work done, month by month, or by the periods of its totals."""

import numpy as np
import pandas as pd

from dogpop_core.analysis.on_file import SurgeryGrid
from dogpop_core.analysis.register import Register
from dogpop_core.charts.chart import Axis, Chart, Colour, Series
from dogpop_core.presentation.periods import SEX_NAMES, months_name
from dogpop_core.text import Text, _

_BARS_SHOWN = 24
_COLOURS = {"female": Colour.FEMALES, "male": Colour.MALES, "unsexed": Colour.MUTED}


def surgeries_by_month(done: Register) -> Chart:
    """The latest months, unless a longer total holds some of them."""
    months = pd.period_range(done.first, done.last, freq="M")[-_BARS_SHOWN:]
    if any(spread[-1] >= months[0] for spread in done.spread):
        return surgeries_by_period(done)
    return _bars(done, _("Surgeries by month"), [months[n : n + 1] for n in range(len(months))])


def surgeries_by_period(done: Register) -> Chart:
    """Totals of many years would dwarf the rest, so with those each bar is a yearly mean."""
    periods = done.whole_periods[-_BARS_SHOWN:]
    if max(map(len, periods)) > 12:
        return _bars(done, _("Surgeries a year, on average in each period"), periods, yearly=True)
    return _bars(done, _("Surgeries in each period"), periods)


def _bars(
    done: Register, title: Text, periods: list[pd.PeriodIndex], *, yearly: bool = False
) -> Chart:
    months = pd.period_range(periods[0][0], periods[-1][-1])
    starts = months.searchsorted([period[0] for period in periods])
    known = np.add.reduceat(months.isin(done.known).astype(int), starts)
    scale = np.where(known, 12 / np.maximum(known, 1) if yearly else 1, np.nan)
    sums = {sex: np.add.reduceat(done.monthly(months, sex=sex), starts) for sex in SEX_NAMES}
    sexes = (
        [sex for sex in sums if sums[sex].any()] if sums["unsexed"].any() else ["female", "male"]
    )
    labels = list(map(period_label, periods))
    series = [
        Series(SEX_NAMES[sex], labels, np.round(sums[sex] * scale), "bars", _COLOURS[sex])
        for sex in sexes
    ]
    return Chart(title, Axis("", "category"), Axis(_("Dogs")), series, stacked=True)


def period_label(months: pd.PeriodIndex) -> Text:
    first, last = months[0], months[-1]
    if len(months) == 12 and first.year != last.year:
        return f"{first.year}-{last.year % 100:02}"
    return months_name(first, last, short=True)


def all_on_file(grid: SurgeryGrid) -> Chart:
    months = [each.start_time.date() for each in grid.total.index]
    bars = Series(_("Surgeries"), months, grid.total.to_numpy(), "bars")
    return Chart(_("Surgeries on file, by month"), Axis("", "date"), Axis(bars.name), [bars])
