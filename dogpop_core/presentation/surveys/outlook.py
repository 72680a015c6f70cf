"""Where the two-class model says that the surveys lead, in words."""

from collections.abc import Iterator

import numpy as np

from dogpop_core.analysis.surveys.two_class_outlook import Outlook, TwoClass
from dogpop_core.models.two_class import Stepping
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.text import Text, _, about, month, ngettext, number, sentences, share

STEPPINGS = {Stepping.YEARLY: _("Yearly steps"), Stepping.CONTINUOUS: _("Continuous")}
NEEDS = _(
    "To see where the work leads, survey an area twice, at least six months apart. Both surveys "
    "need dates and a count of notched dogs. Both must pass their checks."
)
NO_FIT = caution(
    Weight.MISSING,
    _(
        "The simple model cannot be fitted to these surveys. It needs intact dogs in both. Births "
        "must also be enough to explain any rise in dogs."
    ),
    _("Check whether dogs moved in, or whether one survey missed many."),
)


def model_findings(model: TwoClass) -> list[Finding]:
    """Of all areas together, fitted as in the Jodhpur study."""
    if not model.changes:
        return [note(NEEDS)]
    outlook = model.outlook(model.changes[0], Stepping.YEARLY)
    return list(outlook_findings(model, outlook)) if outlook else [NO_FIT]


def outlook_findings(model: TwoClass, outlook: Outlook) -> Iterator[Finding]:
    fitted = outlook.fitted
    so_far = _(
        "Between the surveys, there were about {rate.value} surgeries a year {rate.range} for "
        "every 100 intact dogs. A simple model shows what happens if this goes on.",
        rate=number(fitted.estimate(fitted.rates.sterilisation).scaled(100)),
    )
    steady = _("The dogs would not rise even with no surgery.")
    if hold := fitted.estimate(outlook.holding_rate).value:
        steady = _(
            "A rate of about {rate} would hold the dogs steady, with {share} sterilised.",
            rate=100 * hold,
            share=share(float(fitted.best.sterilising(hold).equilibrium_share)),
        )
    yield Finding(sentences(so_far, *_ending(outlook), steady))
    if outlook.rate_at_bound:
        poor = _("The model fits poorly. It expects more notched dogs, even with no new surgery.")
        yield caution(Weight.ROUGH, poor, _("Check the counts of notched dogs in both surveys."))
    yield note(_birth_rates(outlook))
    if ends := model.differing_ends(outlook):
        yearly, continuous = map(_outcome, ends)
        first = _("Yearly steps, as in the Jodhpur study, give {change}.", change=yearly)
        second = _("The continuous equations give {change}.", change=continuous)
        yield note(sentences(_("The way of fitting matters."), first, second))
    yield note(_("The simple model lets no dogs arrive. Use it only as a check on the Plan page."))


def what_if(outlook: Outlook, sterilisation: float) -> Text:
    chosen = ngettext(
        "At {count} surgery a year for every 100 intact dogs, the model gives this result.",
        "At {count} surgeries a year for every 100 intact dogs, the model gives this result.",
        100 * sterilisation,
    )
    return sentences(chosen, *_ending(outlook, sterilisation))


def _ending(outlook: Outlook, sterilisation: float | None = None) -> Iterator[Text]:
    end = outlook.equilibrium(sterilisation)
    if end.dogs.value == 0:
        yield _("The dogs would slowly die out, if none came from elsewhere.")
        if end.dogs.high:
            yield _("But up to {dogs} could remain.", dogs=about(end.dogs.high))
        return
    yield _(
        "The dogs would settle at about {dogs}, with {share} sterilised. Compared with {month}, "
        "that is {change}.",
        dogs=about(end.dogs),
        share=share(end.sterilised_share),
        month=month(outlook.survey.date),
        change=_outcome(end.change),
    )
    if end.years is None:
        yield _("It would take more than 100 years.")
    else:
        years = max(1, end.years)
        yield ngettext(
            "It would take about {count} year.", "It would take about {count} years.", years
        )


def _birth_rates(outlook: Outlook) -> Text:
    births, changes = outlook.across_births
    if len(births) == 0 or births[0] == births[-1]:
        return _("The birth rate is taken as exact. So the ranges show only the surveys' errors.")
    low, high = number(births[0], 2), number(births[-1], 2)
    tried = _("We also tried birth rates from {low} to {high}.", low=low, high=high)
    most, fewest = _outcome(changes.max()), _outcome(changes.min())
    runs = _("The result then runs from {most} to {fewest}.", most=most, fewest=fewest)
    return sentences(tried, runs if np.ptp(changes) >= 0.01 else _("The result hardly changes."))


def _outcome(change: float) -> Text:
    if change <= -1:
        return _("no dogs left")
    if abs(change) < 0.005:
        return _("no change")
    size = share(abs(change))
    return _("a fall of {share}", share=size) if change < 0 else _("a rise of {share}", share=size)
