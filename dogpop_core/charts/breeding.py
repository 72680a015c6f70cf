"""Charts of the breeding fit."""

from dogpop_core.analysis.breeding import Breeding
from dogpop_core.analysis.wording import SHORT_MONTHS
from dogpop_core.charts.chart import Axis, Chart, Series
from dogpop_core.charts.profile import profile_chart
from dogpop_core.models.estimate import Estimate, wilson

_RATE = Axis("Litters per female a year")
_NOT_SEEN = Estimate(float("nan"), None, None)


def pregnancy_by_month(found: Breeding) -> Chart:
    months = found.by_month
    seen = dict(zip(months.index, map(wilson, months["pregnant"], months["examined"]), strict=True))
    shares = [seen.get(month, _NOT_SEEN) for month in range(1, 13)]
    fitted = [Series("Fitted season", SHORT_MONTHS, found.fitted_by_month)]
    return Chart(
        "Adult females found pregnant, by month",
        Axis("", "category"),
        Axis("Share pregnant", "share"),
        [
            Series.of("Found at surgery, with its range", SHORT_MONTHS, shares),
            *([] if found.unusable_because else fitted),
        ],
    )


def rate_by_year(found: Breeding) -> Chart:
    labels = [str(y.year) if y.months == 12 else f"{y.year} ({y.months} mo.)" for y in found.years]
    return Chart(
        "Pregnancy rate, year by year",
        Axis("", "category"),
        _RATE,
        [
            Series("All years", labels, [found.rate.value] * len(labels), dashed=True),
            Series.of("That year", labels, [year.rate for year in found.years]),
        ],
    )


def rate_profile(found: Breeding) -> Chart:
    return profile_chart(
        "How well each pregnancy rate fits", _RATE, found.curve, found.profile_rate
    )


def rate_by_lactation(found: Breeding) -> Chart:
    labels = [f"{days:g} days" for days in found.by_lactation_days]
    return Chart(
        "The rate if mothers are left alone for less or more time",
        Axis("Lactation period", "category"),
        Axis(_RATE.title, from_zero=False),
        [Series.of("Pregnancy rate", labels, list(found.by_lactation_days.values()))],
    )
