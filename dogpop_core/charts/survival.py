"""Charts of the survival fit."""

import numpy as np

from dogpop_core.analysis.survival import Survival
from dogpop_core.charts.chart import Axis, Chart, Colour, Series
from dogpop_core.charts.profile import profile_chart

_RECAPTURES = Axis("Recaptures")


def intervals_by_reason(found: Survival) -> Chart:
    """The two reasons side by side. Deaths from surgery would crowd euthanasia into the start."""
    longest = int(found.intervals.max())
    width = 3 if longest <= 24 else 6 if longest <= 60 else 12
    bins = (longest - 1) // width + 1
    labels = [f"{n * width + 1}–{(n + 1) * width}" for n in range(bins)]
    by_bin = np.bincount(np.arange(len(found.expected) - 1) // width, found.expected[1:])[:bins]
    series = []
    for name, chosen, colour in (
        ("Missed notch or treatment", found.euthanised == 0, Colour.SKY),
        ("Euthanasia", found.euthanised == 1, Colour.PUPS),
    ):
        if chosen.any():
            seen = np.bincount((found.intervals[chosen] - 1) // width, minlength=bins)
            series.append(Series(name, labels, seen, "bars", colour))
            fit = by_bin * chosen.mean()
            dashed = name == "Euthanasia"
            series.append(Series(f"Fit: {name.lower()}", labels, fit, dashed=dashed))
    axis = Axis("Months since release", "category")
    return Chart("Time from release to being caught again", axis, _RECAPTURES, series)


def survival_profile(found: Survival) -> Chart:
    axis = Axis("Adults that live through a year", "share")
    return profile_chart("How well each survival rate fits", axis, found.curve, found.annual)


def recaptures_by_year(found: Survival) -> Chart:
    years = found.by_year.index
    return Chart(
        "Tattoos read each year",
        Axis("", "category"),
        _RECAPTURES,
        [
            Series("Recorded", years, found.by_year["seen"], "bars", Colour.SKY),
            Series("Expected with even effort", years, found.by_year["expected"], "points"),
        ],
    )
