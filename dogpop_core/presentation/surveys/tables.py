"""The evidence behind the surveys, as tables."""

import math

import numpy as np
import pandas as pd

from dogpop_core.analysis.surveys.abundance import MarkResightSurveys
from dogpop_core.analysis.surveys.areas import AreaSurvey
from dogpop_core.analysis.surveys.change import Changes
from dogpop_core.analysis.surveys.refitting import BEST
from dogpop_core.analysis.surveys.two_class_outlook import Outlook, TwoClass
from dogpop_core.models.combining import odds
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.mark_resight import Days, Line, Method
from dogpop_core.models.two_class import eigenvalues
from dogpop_core.presentation.assumptions import source_of
from dogpop_core.presentation.surveys.estimates import name_of, title
from dogpop_core.presentation.surveys.outlook import STEPPINGS
from dogpop_core.presentation.tables import table
from dogpop_core.text import Text, _, month, number, share

LINES = {
    Line.RISING: _("Passed"),
    Line.NOT_RISING: _("Failed: the marked share does not rise"),
    Line.NOT_STRAIGHT: _("Failed: the marked share is uneven"),
    Line.UNTESTED: _("Too few days to check"),
}
_METHODS = {Method.SCHUMACHER: _("Schumacher"), Method.CHAPMAN: _("Chapman")}
_AGES = {"pups": _("Pups"), "juveniles": _("Juveniles"), "adults": _("Adults")}
_AREA, _SURVEY, _RATE = _("Area"), _("Survey"), _("Sterilisation rate n")


def estimates(found: MarkResightSurveys) -> pd.DataFrame:
    return table(
        {
            _SURVEY: title(survey),
            _("Dogs"): survey.dogs and number(_rounded_up(survey.dogs)),
            _("Different dogs seen"): survey.days and survey.days.different_dogs,
            _("Method"): survey.method and _METHODS[survey.method],
            _("Check"): survey.dogs and LINES[survey.line],
        }
        for survey in found.surveys
    )


def by_area(found: MarkResightSurveys) -> list[pd.DataFrame]:
    """Dogs, the change, notches and sexes, and ages: each only if some survey shows it."""
    sexes = table(_sexes(each) for each in found.surveys if each.notched or each.males)
    ages = table(
        {_SURVEY: title(each)} | {_AGES[age]: share(part) for age, part in each.ages.items()}
        for each in found.surveys
        if each.ages
    )
    change = [_changes(found.changes)] if found.changes else []
    return [each for each in (estimates(found), *change, sexes, ages) if len(each)]


def daily_tallies(days: Days) -> pd.DataFrame:
    headings = _("Day"), _("Dogs seen, C"), _("Marked among them, R"), _("Marks at large, M")
    rows = np.column_stack([np.arange(len(days.seen)) + 1, days.seen, days.marked_seen, days.marks])
    return table(dict(zip(headings, row, strict=True)) for row in rows)


def fits(model: TwoClass, from_first: bool) -> pd.DataFrame:
    """Every area, fitted both ways."""
    return table(
        {_AREA: name_of(change.area), _("Fit"): label}
        | _fit(model.outlook(change, stepping, from_first))
        for change in model.changes
        for stepping, label in STEPPINGS.items()
    )


def paper_figures(model: TwoClass, outlook: Outlook) -> pd.DataFrame:
    """The quantities that the paper reports, at the survey from which the model is run."""
    start, rates = outlook.best_start, outlook.fitted.best
    first, second = eigenvalues(start, rates)
    roots = _("{first} and {second}", first=number(first.real, 3), second=number(second.real, 3))
    if first.imag:
        roots = _("{x} ± {y}i", x=number(first.real, 3), y=number(abs(first.imag), 3))
    stopped = outlook.run(0.0, np.array([4.0])).sterilised_share[0]
    holding = outlook.fitted.estimate(outlook.holding_rate)
    deaths, surgeries = model.bayesian_shares(outlook.fitted.change) or (None, None)
    figures = {
        _("Birth rate b"): number(model.birth_rate.estimate, 3),
        _("Source of the birth rate"): source_of(model.birth_rate),
        _("Yearly growth of intact dogs, E1"): number(float(rates.intact_growth(start)), 3),
        _("Eigenvalues of the Jacobian"): roots,
        _("Sterilisation rate that holds the dogs steady"): number(holding, 3),
        _("Share sterilised four years after stopping"): share(stopped[BEST], 1),
        _("Bayesian yearly deaths per intact dog"): deaths and number(deaths, 3),
        _("Bayesian yearly surgeries per intact dog"): surgeries and number(surgeries, 3),
    }
    return table({_("Quantity"): name, _("Value"): value} for name, value in figures.items())


def _rounded_up(dogs: Estimate) -> Estimate:
    low, high = (limit and math.ceil(limit - 1e-9) for limit in (dogs.low, dogs.high))
    return Estimate(math.ceil(dogs.value - 1e-9), low, high)


def _sexes(survey: AreaSurvey) -> dict[Text, object]:
    ratio = survey.males and odds(survey.males)
    return {
        _SURVEY: title(survey),
        _("Notched"): survey.notched and share(survey.notched),
        _("Males"): survey.males and share(survey.males),
        _("Males per female"): ratio and number(ratio, 1),
    }


def _changes(found: Changes) -> pd.DataFrame:
    together = [found.overall] if found.overall and found.overall not in found.by_area else []
    return table(
        {
            _AREA: name_of(each.area),
            _("From"): month(each.before.date),
            _("To"): month(each.after.date),
            _("Change in dogs"): share(each.dogs),
            _("Change in % notched"): each.notched and number(each.notched.scaled(100)),
            _("Check"): _("Failed") if each.doubtful else None,
        }
        for each in (*found.by_area, *together)
    )


def _fit(outlook: Outlook | None) -> dict[Text, object]:
    if outlook is None:
        return {_RATE: _("No fit")}
    fitted, end = outlook.fitted, outlook.equilibrium()
    return {
        _RATE: number(fitted.estimate(fitted.rates.sterilisation), 3),
        _("Crowding c"): number(float(fitted.best.crowding), 6),
        _("Dogs at equilibrium"): number(end.dogs),
        _("Change"): share(fitted.estimate(outlook.final_change)),
        _("Sterilised"): share(end.sterilised_share),
        _("Years to settle"): _("Over 100") if end.years is None else end.years,
    }
