"""Charts of the breeding fit."""

from dogpop_core.analysis.breeding import Breeding, Year
from dogpop_core.charts.chart import Axis, Chart, Series
from dogpop_core.charts.profile import profile_chart
from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.presentation.breeding import RATE
from dogpop_core.text import Text, _, exact, month_name, ngettext

_NOT_SEEN = Estimate(float("nan"), None, None)


def pregnancy_by_month(found: Breeding) -> Chart:
    months = found.by_month
    seen = dict(zip(months.index, map(wilson, months["pregnant"], months["examined"]), strict=True))
    shares = [seen.get(month, _NOT_SEEN) for month in range(1, 13)]
    names = [month_name(month, short=True) for month in range(1, 13)]
    fitted = [Series(_("Fitted season"), names, found.fitted_by_month)]
    return Chart(
        _("Adult females found pregnant, by month"),
        Axis("", "category"),
        Axis(_("Share pregnant"), "share"),
        [
            Series.of(_("Found at surgery, with its range"), names, shares),
            *([] if found.obstacle else fitted),
        ],
    )


def rate_by_year(found: Breeding) -> Chart | None:
    if found.obstacle or len(found.years) < 2:
        return None
    labels = list(map(_year_label, found.years))
    return Chart(
        _("Pregnancy rate, year by year"),
        Axis("", "category"),
        Axis(RATE),
        [
            Series(_("All years"), labels, [found.rate.value] * len(labels), dashed=True),
            Series.of(_("That year"), labels, [year.rate for year in found.years]),
        ],
    )


def _year_label(year: Year) -> Text:
    name = str(year.year)
    if year.months == 12:
        return name
    return ngettext("{year} ({count} month)", "{year} ({count} months)", year.months, year=name)


def rate_profile(found: Breeding) -> Chart | None:
    title = _("How well each pregnancy rate fits")
    if found.obstacle:
        return None
    return profile_chart(title, Axis(RATE), found.curve, found.profile_rate)


def rate_by_lactation(found: Breeding) -> Chart:
    periods = found.by_lactation_days
    labels = [ngettext("{count} day", "{count} days", exact(days)) for days in periods]
    return Chart(
        _("The rate if mothers are left alone for less or more time"),
        Axis(_("Time for which a mother is left alone"), "category"),
        Axis(RATE, from_zero=False),
        [Series.of(_("Pregnancy rate"), labels, list(periods.values()))],
    )
