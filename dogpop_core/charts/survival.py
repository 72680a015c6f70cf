"""Charts of the survival fit."""

import numpy as np

from dogpop_core.analysis.survival import Survival
from dogpop_core.charts.chart import Axis, Chart, Colour, Series
from dogpop_core.charts.profile import profile_chart
from dogpop_core.presentation.survival import ANNUAL
from dogpop_core.text import _

_RECAPTURES = Axis(_("Recaptures"))


def intervals_by_reason(found: Survival) -> Chart:
    """The two reasons side by side. Deaths from surgery would crowd euthanasia into the start."""
    longest = int(found.intervals.max())
    width = 3 if longest <= 24 else 6 if longest <= 60 else 12
    bins = (longest - 1) // width + 1
    labels = [f"{n * width + 1}–{(n + 1) * width}" for n in range(bins)]
    axis = Axis(_("Months since release"), "category")
    if width == 12:
        labels, axis = [str(n + 1) for n in range(bins)], Axis(_("Year after release"), "category")
    by_bin = np.bincount(np.arange(len(found.expected) - 1) // width, found.expected[1:])[:bins]
    series = []
    for name, fitted, euthanised, colour in (
        (_("Released again"), _("Fit: released"), False, Colour.SKY),
        (_("Put to sleep"), _("Fit: put to sleep"), True, Colour.PUPS),
    ):
        if (chosen := found.euthanised == euthanised).any():
            seen = np.bincount((found.intervals[chosen] - 1) // width, minlength=bins)
            series.append(Series(name, labels, seen, "bars", colour))
            series.append(Series(fitted, labels, by_bin * chosen.mean(), dashed=euthanised))
    return Chart(_("Time from release to being caught again"), axis, _RECAPTURES, series)


def survival_profile(found: Survival) -> Chart:
    axis = Axis(ANNUAL, "share")
    return profile_chart(_("How well each survival rate fits"), axis, found.curve, found.annual)


def recaptures_by_year(found: Survival) -> Chart:
    years = found.by_year.index
    return Chart(
        _("Tattoos read each year"),
        Axis("", "category"),
        _RECAPTURES,
        [
            Series(_("Recorded"), years, found.by_year["seen"], "bars", Colour.SKY),
            Series(_("Expected with even effort"), years, found.by_year["expected"], "points"),
        ],
    )
