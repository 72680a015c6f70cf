"""Rabies cover, and what it assumes, in words."""

import math
from collections.abc import Iterator

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.costs import prices
from dogpop_core.analysis.planning.cover import RABIES_TARGET, CoverCurve, cover_curve
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.effort import in_years
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.settings.owned_dogs import COVER_THRESHOLD
from dogpop_core.text import Text, _, about, exact, money, ngettext, sentences, share

COVER = _("Rabies cover")


def if_lasting(years: Estimate) -> Text:
    """Small print for a figure of cover."""
    if math.isinf(years.value):
        return _("If a dose lasts for life")
    return _("If a dose lasts {years}", years=in_years(years.value))


def cover_heading(years: Estimate) -> Text:
    if math.isinf(years.value):
        return _("Rabies cover, if a dose lasts for life")
    return _("Rabies cover, if a dose lasts {years}", years=in_years(years.value))


def dose_lasts(years: Estimate) -> Text:
    if math.isinf(years.value):
        return _("A dose is taken to protect for life.")
    return ngettext(
        "A dose is taken to protect for {count.value} year {count.range} on average.",
        "A dose is taken to protect for {count.value} years {count.range} on average.",
        exact(years),
    )


def cover_card(cover: Estimate, years: Estimate, origin: Origin | None = None) -> Card:
    if cover.high == 0:
        return Card(COVER, _("Not known"), _("No vaccinations on file"), None)
    amount, meaning = share(cover), _("Of all dogs, pups included.")
    return Card(COVER, amount.value, amount.span, origin, meaning, if_lasting(years))


def rabies(found: PlanOutcome) -> Finding:
    cover, target = found.at_end(Measure.VACCINATED), share(RABIES_TARGET)
    if cover.high == 0:
        return Finding(_("Rabies cover is not known. No vaccinations are on file or planned."))
    floor = found.planned.programme.settings[COVER_THRESHOLD]
    # Judged as it is printed, so that "70%" is never called short of 70%.
    shown = round(cover.value, 2)
    if (cover.low or 0) >= RABIES_TARGET:
        verdict = _("That reaches the {target} needed to stop rabies.", target=target)
    elif shown >= RABIES_TARGET:
        verdict = _("That may reach the {target} needed to stop rabies.", target=target)
    elif shown >= floor:
        verdict = _("That is less than the {target} needed to stop rabies.", target=target)
    else:
        verdict = _("Below {floor}, rabies can keep spreading.", floor=share(floor))
    reached = _(
        "In {year}, {cover.value} of all dogs {cover.range} would be protected against rabies.",
        year=str(found.year),
        cover=share(cover),
    )
    return Finding(sentences(reached, verdict, dose_lasts(found.immunity_years)))


def doses_needed(found: PlanOutcome) -> list[Finding]:
    """It takes several more forecasts."""
    programme = found.planned.programme
    curve, price = cover_curve(programme, found.planned.plan), prices(programme)["vaccinations"]
    floor = programme.settings[COVER_THRESHOLD]
    said = list(_holding(curve, RABIES_TARGET, price))
    if curve.cover[0] < floor < RABIES_TARGET:
        said += _holding(curve, floor, price)
    if curve.revaccinating - curve.cover[0] >= 0.01:
        alone = _(
            "Revaccinating only the notched dogs, once a year, gives at most {cover}.",
            cover=share(curve.revaccinating),
        )
        said.append(alone)
    repeats = _(
        "These doses come on top of the surgeries, and cover is an average over the year. Teams "
        "cannot see which dogs are still protected, so many doses are repeats."
    )
    return [Finding(sentences(*said)), *[note(repeats)] * bool(curve.cover[0] < RABIES_TARGET)]


def _holding(curve: CoverCurve, cover: float, price: float) -> Iterator[Text]:
    doses, level = curve.doses_a_year(cover), share(cover)
    if doses is None:
        yield _(
            "No number of doses would hold cover at {level}. New pups and shy dogs keep it to "
            "about {most}.",
            level=level,
            most=share(curve.ceiling),
        )
    elif not doses:
        yield _("The surgeries alone hold cover at {level}.", level=level)
    else:
        yield _(
            "Holding cover at {level} takes about {doses} doses a year, which cost {cost}.",
            level=level,
            doses=about(doses),
            cost=money(doses * price, 2),
        )
