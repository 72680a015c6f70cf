"""Finished surveys beside what the surgeries on file imply, in words."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import pandas as pd

from dogpop_core.analysis.population.baseline import Baseline
from dogpop_core.analysis.population.claims import Claim, claims, strain
from dogpop_core.analysis.population.evidence import Sources, sources
from dogpop_core.analysis.population.results import SHARE_MARGIN, SIZE_FACTOR, SurveyResult
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.survey_evidence import Figure, Surveyed
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.tables import table
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import (
    Quantity,
    Text,
    _,
    about,
    listed,
    month,
    ngettext,
    number,
    sentences,
    share,
)

IMPLIED = _("Sterilised, by the surgeries on file")
MEASURES = {
    Surveyed.FEMALES_STERILISED: _("females sterilised"),
    Surveyed.MALES_STERILISED: _("males sterilised"),
    Surveyed.STERILISED: _("dogs sterilised"),
    Surveyed.DOGS: _("the number of dogs"),
    Surveyed.LACTATING: _("females lactating"),
    Surveyed.DOGS_PER_KM: _("dogs per km"),
}
_SEEN = {
    Surveyed.DOGS: _("Dogs"),
    Surveyed.FEMALES_STERILISED: _("Females sterilised"),
    Surveyed.MALES_STERILISED: _("Males sterilised"),
    Surveyed.STERILISED: _("Sterilised, as seen"),
}
_FEWER_SEEN = _(
    "A lower share has ordinary causes. The city may have more dogs than was thought. The survey "
    "may have gone where the teams did not. Notches can be missed. Dogs can die young or move "
    "away. The gap does not show which it is."
)
_MORE_SEEN = _(
    "A higher share has ordinary causes. Some surgeries may not be on file. The city may have "
    "fewer dogs than was thought. The survey may have gone where the teams work. Sterilised dogs "
    "may live longer. The gap does not show which it is."
)


def written(measure: Surveyed, amount: Estimate | float, figures: int = 2) -> Quantity:
    if measure is Surveyed.DOGS_PER_KM:
        return number(amount, 1)
    return share(amount) if measure.is_share else about(amount, figures)


def when(used: Sources, figure: Figure) -> Text:
    first, last = used.months[int(figure.begins)], used.months[int(figure.ends)]
    return _dated(first.start_time.date(), last.end_time.date())


def _dated(first: date, last: date) -> Text:
    """Its month, or its year if it was not dated more closely."""
    if (first.year, first.month) == (last.year, last.month):
        return month(first)
    if last + timedelta(1) == date(first.year + 1, 1, 1) and first.month == 1:
        return str(first.year)
    return _("{first} to {last}", first=month(first), last=month(last))


def _named(result: SurveyResult) -> Text:
    return _dated(result.first, result.last)


def findings(programme: Programme) -> Iterator[Finding]:
    found, used = claims(programme), sources(programme)
    compared = [claim for claim in found if claim.implied]
    yield from (Finding(_claimed_and_seen(claim)) for claim in compared[-1:])
    yield from (note(_claimed_and_seen(claim)) for claim in compared[:-1] if claim.gap)
    if any(claim.gap < 0 for claim in found):
        yield note(_FEWER_SEEN)
    if any(claim.gap > 0 for claim in found):
        yield note(_MORE_SEEN)
    if not compared and used.work.known.any() and any(claim.seen for claim in found):
        yield note(
            _(
                "To check a survey's share against the surgeries, DogPop needs surgeries from "
                "before it. It also needs a number of dogs that does not come from those surgeries."
            )
        )
    yield from map(note, _how_used(used))


def _claimed_and_seen(claim: Claim) -> Text:
    assert claim.implied is not None
    implied = _(
        "The surgeries on file imply about {implied.value} of {what} {implied.range} in {when}.",
        implied=share(claim.implied),
        what=MEASURES[claim.measure],
        when=_named(claim.result),
    )
    if claim.seen is None:
        return sentences(implied, _("That survey did not count notches, so it cannot check this."))
    verdict = _("The two agree, within their ranges.")
    if claim.gap:
        lower = _("That is lower than the surgeries would suggest.")
        verdict = lower if claim.gap < 0 else _("That is higher than the surgeries would suggest.")
    elif not claim.implied.holds(claim.seen.value):
        verdict = _("The two differ, but the survey's own error could explain that.")
    return sentences(implied, _("The survey saw {seen}.", seen=share(claim.seen.value)), verdict)


def _how_used(used: Sources) -> Iterator[Text]:
    results = used.results
    sized = used.sized_results
    if any(Surveyed.DOGS in result.assumed for result in sized):
        yield _(
            "A survey's number of dogs came with no limits. So the true number is taken to be from "
            "{low} to {high} of it. Add the limits if you know them.",
            low=share(1 / SIZE_FACTOR),
            high=share(SIZE_FACTOR),
        )
    if any(result.notched in result.assumed for result in results):
        yield _(
            "A survey's share came with no margin or number counted. So it is taken to be within "
            "about {points} points of the truth.",
            points=round(100 * SHARE_MARGIN),
        )
    if any(result.counts_pups is None for result in sized):
        yield _(
            "A survey does not say if its number takes in pups. The model allows for both. So it "
            "has fewer adult dogs than the survey has dogs."
        )
    if unused := [r for r in results if r.dogs and r.from_surgeries and r not in sized]:
        yield _(
            "The number of dogs for {when} was worked out from the surgeries. It is no new "
            "evidence, so the model leaves it out.",
            when=listed(map(_named, unused)),
        )
    if unused := [r for r in results if r.dogs and not r.covered and r not in sized]:
        yield _(
            "The number of dogs for {when} is of some areas only, so the model leaves it out. To "
            "use it, add a list of all areas or the people in each.",
            when=listed(map(_named, unused)),
        )
    if wider := [result for result in results if result.wider_limits]:
        yield _(
            "The city's limits had widened by {when}. That is not counted as growth. The model's "
            "figures are for the present limits, in every year.",
            when=listed(map(_named, wider)),
        )


def strains(programme: Programme, start: Baseline) -> Iterator[Finding]:
    """Which figures do not fit together, and what the model makes of them."""
    if not (start.refined and (found := strain(programme, start.fit))):
        return
    used, seen = sources(programme), found.share.found.value
    either = _("Sterilised dogs die or leave sooner than usual, or there are more dogs than that.")
    if seen > found.by_hand:
        either = _("Sterilised dogs live longer than usual, or there are fewer dogs than that.")
    said = _(
        "A survey saw {seen} of {what} in {when}. With {dogs} dogs, a plain sum of the surgeries "
        "gives {by_hand}.",
        seen=share(seen),
        what=MEASURES[found.share.measure],
        when=when(used, found.share),
        dogs=about(found.size.found.value, 3),
        by_hand=share(found.by_hand) if found.by_hand <= 1 else _("more than all of them"),
    )
    believed = _(
        "The model believes that {survival} survive each year, and that there were about {dogs} "
        "dogs then.",
        survival=share(start.refined[0].estimate.value),
        dogs=about(found.dogs.value),
    )
    remedy = _("A new count of all the dogs would settle it.")
    brief = _("The surveys and the surgeries on file do not fit together well.")
    yield caution(Weight.ROUGH, sentences(said, either, believed), remedy, brief)
    yield note(
        _(
            "That sum takes the number of dogs from {sized}, and a survival of {usual} a year. The "
            "model also allows for errors in the surveys, for work that is not on file, and for "
            "dogs growing fewer as more are spayed. Its range for survival is {survival}.",
            sized=when(used, found.size),
            usual=share(rates(programme).survival.estimate.value),
            survival=share(start.refined[0].estimate).span,
        )
    )


def results_table(programme: Programme) -> pd.DataFrame:
    """A dash is a figure that the survey did not give."""

    def row(claim: Claim) -> dict[Text, object]:
        result = claim.result
        areas = ngettext("{count} area", "{count} areas", result.areas)
        told = {m: written(m, e.value, figures=6) for m, e in result.figures.items()}
        implied: Text | None = share(claim.implied) if claim.implied else None
        if implied and claim.measure is not Surveyed.STERILISED:
            implied = _("{share} of {what}", share=implied, what=MEASURES[claim.measure])
        return {
            _("Survey"): _named(result),
            _("Covers"): areas if result.areas else None,
            **{heading: told.get(measure) for measure, heading in _SEEN.items()},
            IMPLIED: implied,
            _("Females lactating"): told.get(Surveyed.LACTATING),
            _("Dogs per km"): told.get(Surveyed.DOGS_PER_KM),
        }

    return table(map(row, claims(programme)))


def _json(programme: Programme) -> dict[str, Any]:
    rows = [
        {"date": claim.result.first, "last_date": claim.result.last}
        | {measure.value: claim.result.figures.get(measure) for measure in Surveyed}
        | {"implied_measure": claim.measure.value, "implied": claim.implied}
        for claim in claims(programme)
    ]
    return {"survey_results": rows or None}


SURVEY_RESULTS = Topic(_("Surgeries and surveys compared"), findings, _json)
