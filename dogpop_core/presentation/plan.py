"""What a plan does, achieves and costs, in words."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Origin, assumed
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.plan import ASSUMPTIONS, CATCHES, Plan
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import register
from dogpop_core.errors import DogPopError
from dogpop_core.models.futures import Where
from dogpop_core.presentation.budget import TWO_SUMS, budget_findings
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.cover import cover_card, cover_heading, doses_needed, rabies
from dogpop_core.presentation.effort import effort, lasting, yearly_steps
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.population import cautions, no_size, size_findings
from dogpop_core.presentation.removal import shelter_findings
from dogpop_core.presentation.tables import table
from dogpop_core.settings.city import MOVING
from dogpop_core.text import (
    Quantity,
    Text,
    _,
    about,
    english,
    exact,
    money,
    month,
    number,
    sentences,
    share,
)

STERILISED = _("Females sterilised")
ADULTS, IF_YOU_STOP = _("Adult dogs"), _("If you stop")
_NO_CHANGE = 0.015
_WORTH_SAYING = 0.005


def require_size(programme: Programme) -> None:
    """Refuse a command that needs a forecast, if nothing gives the number of dogs."""
    if baseline(programme) is None:
        raise DogPopError(no_size(programme, terminal=True))


def headline(found: PlanOutcome) -> Finding:
    adults, change = about(found.at_end(Measure.ADULTS)), found.change
    expected = _(
        "With {effort}, expect about {dogs.value} adult dogs {dogs.range} in {year}.",
        effort=effort(found.planned.plan),
        dogs=adults,
        year=str(found.year),
    )
    now, by = _past_year(found), share(abs(change.value))
    if abs(change.value) < _NO_CHANGE:
        against = _("That is close to the past year's average of {now}.", now=now)
        return Finding(sentences(expected, against))
    if change.value < 0:
        against = _("That is {by} fewer than the past year's average of {now}.", by=by, now=now)
        other_way = _("A rise is possible too.")
    else:
        against = _("That is {by} more than the past year's average of {now}.", by=by, now=now)
        other_way = _("A fall is possible too.")
    # The range of the count says little about the change, since the present count is unsure.
    low, high = change.limits or (0, 0)
    return Finding(sentences(expected, against, other_way if low < 0 < high else None))


def two_baselines(found: PlanOutcome) -> list[Finding]:
    """Why the headline's figure for the past year is not the figure for now, where they differ."""
    start, average = found.planned.start, _past_year(found)
    now = number(start.adults.value) if start.origin is Origin.USER else about(start.adults).value
    if english(now) == english(average):
        return []
    said = _(
        "The number of dogs swings with the season, so plans use yearly averages. The past year's "
        "is {average}. The figure of {now} adult dogs now is for the end of {month} alone.",
        average=average,
        now=now,
        month=month(start.as_of),
    )
    return [note(said)]


def _past_year(found: PlanOutcome) -> Quantity:
    """Rounded as the forecast is."""
    lately = float(np.median(found.planned.adults_lately))
    return replace(about(found.at_end(Measure.ADULTS)).value, amount=lately)


def against_stopping(found: PlanOutcome) -> list[Finding]:
    if not found.planned.works:
        return []
    if not found.beats_stopping:
        return [Finding(_("The plan leaves no fewer dogs than stopping would."))]
    gained = _(
        "The plan leaves about {dogs.value} fewer adult dogs {dogs.range} than stopping would. It "
        "prevents the birth of about {pups.value} pups {pups.range}.",
        dogs=about(found.fewer_than_stopping),
        pups=about(found.pups_prevented),
    )
    return [Finding(gained)]


def runs_short(found: PlanOutcome) -> Text | None:
    if not (short := found.planned.runs_short):
        return None
    year = str(short[0])
    return {
        "spays": _("The teams would run short of females to catch in {year}.", year=year),
        "castrations": _("The teams would run short of males to catch in {year}.", year=year),
        "removals": _("The teams would run short of dogs to remove in {year}.", year=year),
    }[short[1]]


def shortage(found: PlanOutcome) -> list[Finding]:
    if not (when := runs_short(found)):
        return []
    planned = found.planned
    managed = _(
        "They would catch about {done} of the {all} dogs planned.",
        done=about(sum(planned.achieved[kind].sum() for kind in CATCHES), 3),
        all=about(sum(planned.budget.planned[kind].sum() for kind in CATCHES), 3),
    )
    remedy = _("Plan for fewer dogs from that year on.")
    if (
        planned.start.is_uneven
        and planned.surgeries
        and planned.plan.where is not Where.MOST_NEEDED
    ):
        remedy = _("Send them where they are most needed, or plan for fewer surgeries.")
    return [caution(Weight.MISLEADING, sentences(when, managed), remedy, when)]


def gain_from_moving(found: PlanOutcome) -> list[Finding]:
    """It takes a second forecast."""
    if not (moved := found.if_moved):
        return []
    said = _(
        "Moving the teams would help. The same effort, where most needed, gives {moved.value} of "
        "females sterilised {moved.range} in {year}. This plan gives {share}.",
        moved=share(moved.at_end(Measure.FEMALES_STERILISED)),
        year=str(found.year),
        share=share(found.at_end(Measure.FEMALES_STERILISED).value),
    )
    return [Finding(said)]


def _where(found: PlanOutcome) -> Iterator[Text]:
    start, plan = found.planned.start, found.planned.plan
    if plan.where is not Where.AS_NOW and not start.is_uneven:
        yield _("The records show no areas that differ much. So moving the teams changes nothing.")
    elif start.is_uneven and found.planned.surgeries:
        stays = _("The teams keep to the areas that they worked lately.")
        yield sentences(
            stays if plan.where is Where.AS_NOW else None,
            _(
                "What moving them gains depends on how many dogs change area. The model takes "
                "{moving.value} a year {moving.range}.",
                moving=share(assumed(MOVING, found.planned.programme.settings).estimate),
            ),
        )


def _own_assumptions(plan: Plan) -> Iterator[Finding]:
    given, said = dict(plan.assumptions), []
    for setting in ASSUMPTIONS:
        if (value := given.get(setting.name)) is not None:
            percent = _("{value} {unit}", value=exact(value, percent=True), unit=setting.unit)
            amount = percent if setting.percent else lasting(value)
            said.append(_("{setting}: {amount}.", setting=setting.label, amount=amount))
    if said:
        changed = _("This plan sets its own assumptions.")
        remedy = _("Check that these values fit your city.")
        yield caution(Weight.ROUGH, sentences(changed, *said), remedy, changed)


@once
def _removed(programme: Programme) -> float:
    return done.recently_removed if (done := register(programme)) else 0


def findings(found: PlanOutcome) -> list[Finding]:
    """The headline comes first."""
    return [*quick_findings(found), *gain_from_moving(found), *doses_needed(found)]


def quick_findings(found: PlanOutcome) -> Iterator[Finding]:
    """Those that need no forecast but the plan's own."""
    programme, plan = found.planned.programme, found.planned.plan
    yield headline(found)
    if steps := yearly_steps(plan):
        yield Finding(steps)
    yield from (*against_stopping(found), *shortage(found), *budget_findings(found.planned.budget))
    yield from (*shelter_findings(found), rabies(found), *_own_assumptions(plan))
    yield from (*two_baselines(found), *map(note, _where(found)))
    if found.planned.surgeries and _removed(programme) >= _WORTH_SAYING:
        yield note(
            _(
                "Lately, {share} of the dogs did not go back to the street after surgery. The "
                "forecast assumes that this goes on.",
                share=share(_removed(programme)),
            )
        )
    yield note(
        _(
            "If the model fits the city, the true figure is inside its range 19 times in 20. "
            "Shaded bands show the same ranges."
        )
    )


def basis(programme: Programme) -> list[Finding]:
    """What a forecast starts from, and what in that is borrowed or in doubt."""
    return list(dict.fromkeys([*size_findings(programme), *cautions(programme)]))


def cards(found: PlanOutcome) -> list[Card]:
    year, planned = str(found.year), found.planned
    spending = planned.budget.spending
    likely = _("Likely spent: {cost}", cost=money(spending.value, 3)) if spending else ""
    asked = _("Set aside to {year}", year=year)
    return [
        Card.of(_("Adult dogs in {year}", year=year), about(found.at_end(Measure.ADULTS)), None),
        Card.of(_("Fewer than stopping"), about(found.fewer_than_stopping), None),
        Card.of(STERILISED, share(found.at_end(Measure.FEMALES_STERILISED)), None),
        cover_card(found.at_end(Measure.VACCINATED), found.immunity_years),
        Card(asked, money(planned.budget.set_aside, 3), "", None, TWO_SUMS, likely),
    ]


def years_table(found: PlanOutcome, *, narrow: bool = False) -> pd.DataFrame:
    """A `narrow` one fits a terminal."""
    planned, stopped = found.planned, found.stopped.by_year(Measure.ADULTS)
    yearly = {measure: planned.by_year(measure) for measure in Measure}
    # One rounding for all years, that of the headline, so that it makes no steps of its own.
    digits = about(found.at_end(Measure.ADULTS)).digits

    def on_file(work: "pd.Series[float]", kind: str) -> Text:
        if not work[kind] and work["months_not_on_file"] == 12:
            return _("Not on file")
        shared_out = _("about {amount}", amount=about(work[kind]))
        return shared_out if work.name in planned.years_shared_out else number(work[kind])

    def row(n: int, work: "pd.Series[float]") -> dict[Text, object]:
        return {
            _("Year"): str(planned.years[n]),
            ADULTS: replace(about(yearly[Measure.ADULTS][n]), digits=digits),
            IF_YOU_STOP: None if narrow else replace(about(stopped[n]), digits=digits),
            STERILISED: share(yearly[Measure.FEMALES_STERILISED][n]),
            cover_heading(found.immunity_years): share(yearly[Measure.VACCINATED][n]),
            _("Pups born"): None if narrow else about(yearly[Measure.PUPS_BORN][n]),
            _("Surgeries planned"): None if narrow else on_file(work, "planned"),
            _("Surgeries done"): on_file(work, "surgeries"),
        }

    return table(row(n, planned.work.iloc[n]) for n in range(len(planned.years)))
