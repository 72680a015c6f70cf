"""Whether an earlier forecast would have been right, in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from dogpop_core.analysis.population.backtest import Backtest, Later
from dogpop_core.models.survey_evidence import Surveyed
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.model_checks import causes
from dogpop_core.presentation.survey_results import MEASURES, written
from dogpop_core.presentation.tables import table
from dogpop_core.text import Text, _, month, ngettext, sentences, share

NAIVE = _("Last count carried on")
_AS_GOOD = 0.005


def backtest_findings(test: Backtest) -> Iterator[Finding]:
    made = _("A test forecast used only the counts up to {month}.", month=month(test.until))
    judged = test.judged or test.later
    within = ngettext(
        "Its range held {held} of {count} later figure.",
        "Its range held {held} of {count} later figures.",
        len(judged),
        held=sum(each.forecast.holds(each.counted) for each in judged),
    )
    score = sentences(within, *_on_shares(test))
    if worst := test.failed_on:
        said = _(
            "Forecasts here can be wrong. For {what}, a test forecast from {until} expected "
            "{model}. The count found {counted}.",
            what=_what(worst),
            until=month(test.until),
            model=written(worst.measure, worst.forecast.value),
            counted=written(worst.measure, worst.counted),
        )
        remedy = _("Use forecasts as a rough guide, and check them at each new count.")
        forecast = written(worst.measure, worst.forecast)
        detail = _("For {month}, it gave {model}.", month=month(worst.date), model=forecast)
        yield caution(Weight.MISLEADING, said, remedy)
        yield from [causes(worst.counted - worst.forecast.value)] * worst.measure.is_share
        yield note(sentences(made, detail, score))
    else:
        yield Finding(sentences(made, score))
    if errors := test.mean_errors(shares=False):
        said = _(
            "On the number of dogs, the test forecast was {own} off. The last count, carried on, "
            "was {naive} off.",
            own=share(errors[0]),
            naive=share(errors[1]),
        )
        yield note(sentences(said, _better(*errors)))


def _on_shares(test: Backtest) -> Iterator[Text]:
    errors = [each.off(each.forecast.value) for each in test.judged if each.measure.is_share]
    both = test.mean_errors(shares=True)
    if errors:
        yield ngettext(
            "On the share sterilised, it was {count} percentage point off on average.",
            "On the share sterilised, it was {count} percentage points off on average.",
            round(100 * (both[0] if both else float(np.mean(errors)))),
        )
    if both:
        yield ngettext(
            "The last count, carried on, was {count} point off.",
            "The last count, carried on, was {count} points off.",
            round(100 * both[1]),
        )
        yield _better(*both)


def _better(own: float, naive: float) -> Text:
    if abs(own - naive) < _AS_GOOD or round(100 * own) == round(100 * naive):
        return _("The two did about as well.")
    return _("So the forecast did better.") if own < naive else _("So the last count did better.")


def _what(later: Later) -> Text:
    seen = later.on_routes and later.measure is Surveyed.DOGS
    return _("grown dogs seen") if seen else MEASURES[later.measure]


def later_table(test: Backtest) -> pd.DataFrame:
    return table(
        {
            _("When"): month(each.date, short=True),
            _("Figure for"): _what(each),
            _("Counted"): written(each.measure, each.counted, figures=3),
            _("Forecast"): written(each.measure, each.forecast),
            NAIVE: None if each.naive is None else written(each.measure, each.naive, figures=3),
        }
        for each in test.later
    )
