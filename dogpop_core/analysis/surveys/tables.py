"""The evidence behind the surveys, as tables of text."""

import math

import numpy as np
import pandas as pd

from dogpop_core.analysis.cards import cell, decimals, worded_table
from dogpop_core.analysis.surveys.abundance import MarkResightSurveys
from dogpop_core.analysis.surveys.areas import AGES, AreaSurvey
from dogpop_core.analysis.surveys.change import Changes, rise_or_fall
from dogpop_core.analysis.surveys.outlook import Outlook, TwoClass
from dogpop_core.analysis.surveys.refitting import BEST
from dogpop_core.analysis.wording import Words
from dogpop_core.models.combining import odds
from dogpop_core.models.mark_resight import Days
from dogpop_core.models.two_class import Stepping, eigenvalues, years_to_settle
from dogpop_core.presentation.assumptions import source_of


def estimates(found: MarkResightSurveys, words: Words) -> pd.DataFrame:
    def rounded_up(dogs: float) -> str:
        return words.number(math.ceil(dogs - 1e-9))

    return worded_table(
        [
            _named(survey, words)
            | {
                "Dogs": cell(survey.dogs, rounded_up),
                "Different dogs seen": words.number(survey.days.different_dogs)
                if survey.days
                else "–",
                "Method": survey.method or "–",
                "Share seen with a mark": survey.line.capitalize() if survey.dogs else "–",
            }
            for survey in found.surveys
        ]
    )


def by_area(found: MarkResightSurveys, words: Words) -> list[pd.DataFrame]:
    """Dogs, notches and sexes, ages, and the change: each only if some survey shows it."""
    sexes = worded_table(
        _named(survey, words)
        | {"Notched": cell(survey.notched, words.share), "Males": cell(survey.males, words.share)}
        | {"Males per female": cell(survey.males and odds(survey.males), decimals(words, 1))}
        for survey in found.surveys
        if survey.notched or survey.males
    )
    ages = worded_table(
        _named(survey, words)
        | {age.capitalize(): cell(survey.ages.get(age), words.share) for age in AGES}
        for survey in found.surveys
        if survey.ages
    )
    change = [change_by_area(found.changes, words)] if found.changes else []
    return [table for table in (estimates(found, words), *change, sexes, ages) if len(table)]


def daily_tallies(days: Days, words: Words) -> pd.DataFrame:
    tallies = {
        "Day": np.arange(len(days.seen)) + 1,
        "Dogs seen, C": days.seen,
        "Marked among them, R": days.marked_seen,
        "Marks at large, M": days.marks,
    }
    return pd.DataFrame(tallies).map(words.number)


def change_by_area(found: Changes, words: Words) -> pd.DataFrame:
    together = [found.overall] if found.overall and found.overall not in found.by_area else []
    return worded_table(
        [
            {
                "Area": change.name + (" (doubtful)" if change.doubtful else ""),
                "From": words.month(change.before.date),
                "To": words.month(change.after.date),
                "Change in dogs": rise_or_fall(change.dogs, words),
                "Change in notched share, in points": (
                    rise_or_fall(change.notched, words).replace("%", "") if change.notched else "–"
                ),
            }
            for change in (*found.by_area, *together)
        ]
    )


def fits(model: TwoClass, from_first: bool, words: Words) -> pd.DataFrame:
    """Every area, fitted both ways."""
    rows = []
    for change in model.changes:
        for stepping in Stepping:
            row = {"Area": change.name, "Fit": stepping.value}
            outlook = model.outlook(change, stepping, from_first)
            rows.append(
                row | (_fit(outlook, words) if outlook else {"Sterilisation rate n": "No fit"})
            )
    return pd.DataFrame(rows)


def paper_figures(model: TwoClass, outlook: Outlook, words: Words) -> pd.DataFrame:
    """The quantities that the paper reports, at the survey from which the model is run."""
    start, rates, three = outlook.best_start, outlook.fitted.best, decimals(words, 3)
    first, second = eigenvalues(start, rates)
    roots = f"{three(first.real)} and {three(second.real)}"
    if first.imag:
        roots = f"{three(first.real)} ± {three(abs(first.imag))}i"
    stopped = outlook.run(0.0, np.array([4.0])).sterilised_share[0]
    deaths, surgeries = model.bayesian_shares(outlook.fitted.change) or (None, None)
    births = model.birth_rate
    figures = {
        "Birth rate b": f"{cell(births.estimate, three)}. Source: {source_of(births)}",
        "E1, the yearly growth of intact dogs": three(float(rates.intact_growth(start))),
        "Eigenvalues of the Jacobian": roots,
        "Sterilisation rate that holds the dogs steady": cell(
            outlook.fitted.estimate(outlook.holding_rate), three
        ),
        "Share sterilised four years after stopping": words.share(stopped[BEST], 1),
        "Bayesian yearly deaths per intact dog": cell(deaths, three),
        "Bayesian yearly surgeries per intact dog": cell(surgeries, three),
    }
    return pd.DataFrame({"Quantity": figures.keys(), "Value": figures.values()})


def _fit(outlook: Outlook, words: Words) -> dict[str, str]:
    fitted = outlook.fitted
    wait = years_to_settle(outlook.best_start, fitted.best)
    return {
        "Sterilisation rate n": cell(
            fitted.estimate(fitted.rates.sterilisation), decimals(words, 3)
        ),
        "Crowding c": words.number(float(fitted.best.crowding), 6),
        "Dogs at equilibrium": cell(fitted.estimate(fitted.rates.equilibrium), words.number),
        "Change": rise_or_fall(fitted.estimate(outlook.final_change), words),
        "Sterilised": words.share(float(fitted.best.equilibrium_share)),
        "Years to settle": "over 100" if wait is None else words.number(wait),
    }


def _named(survey: AreaSurvey, words: Words) -> dict[str, str]:
    return {"Area": survey.name, "When": words.month(survey.date) if survey.date else "–"}
