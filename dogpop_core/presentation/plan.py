"""What a plan does, achieves and costs, in words."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Origin, assumed
from dogpop_core.analysis.costs import PRICES, price_origin
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import RABIES_TARGET, PlanOutcome
from dogpop_core.analysis.planning.plan import ALL_YEAR, ASSUMPTIONS, Plan
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import register
from dogpop_core.errors import DogPopError
from dogpop_core.models.futures import Where
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.population import cautions, no_size, size_findings
from dogpop_core.presentation.tables import table
from dogpop_core.settings.city import MOVING
from dogpop_core.settings.owned_dogs import COVER_THRESHOLD
from dogpop_core.settings.programme import CURRENCY
from dogpop_core.text import (
    CURRENCY_CODE,
    Text,
    _,
    about,
    exact,
    listed,
    money,
    month_name,
    ngettext,
    number,
    sentences,
    share,
)

STERILISED, COVER, COST = _("Females sterilised"), _("Rabies cover"), _("Cost")
ADULTS, IF_YOU_STOP = _("Adult dogs"), _("If you stop")
_NO_CHANGE = 0.015
_WORTH_SAYING = 0.005


def require_size(programme: Programme) -> None:
    """Refuse a command that needs a forecast, if nothing gives the number of dogs."""
    if baseline(programme) is None:
        raise DogPopError(no_size(programme, terminal=True))


def effort(plan: Plan) -> Text:
    """For inside a sentence: "180 spays and 60 castrations a month"."""
    spays = ngettext("{count} spay", "{count} spays", plan.spays)
    males = ngettext("{count} castration", "{count} castrations", plan.castrations)
    doses = ngettext("{count} extra vaccination", "{count} extra vaccinations", plan.vaccinations)
    counts = (spays, plan.spays), (males, plan.castrations), (doses, plan.vaccinations)
    work = listed(count for count, dogs in counts if round(dogs))
    off = [each for each in ALL_YEAR if each not in plan.months]
    months = listed(month_name(each, short=True) for each in min(plan.months, off, key=len))
    if plan.idle:
        said = _("no further work")
    elif not off:
        said = _("{work} a month", work=work)
    elif len(off) < len(plan.months):
        said = _("{work} a month except in {months}", work=work, months=months)
    else:
        said = _("{work} a month in {months}", work=work, months=months)
    if plan.where is Where.MOST_NEEDED and not plan.idle:
        said = _("{effort} where most needed", effort=said)
    elif plan.where is Where.EVENLY and not plan.idle:
        said = _("{effort} spread evenly over the city", effort=said)
    if plan.varies:
        said = _("{effort}, varied by year", effort=said)
    return _("{effort} under changed assumptions", effort=said) if plan.assumptions else said


def yearly_steps(plan: Plan) -> Text | None:
    said = _(
        "Year by year, the teams do {shares} of this work. The last share then carries on.",
        shares=listed(map(share, plan.by_year)),
    )
    return said if plan.varies else None


def described(plan: Plan) -> Text:
    """As whole sentences."""
    return sentences(_("A plan of {effort}.", effort=effort(plan)), yearly_steps(plan))


def in_years(years: float) -> Text:
    return ngettext("{count} year", "{count} years", exact(years))


def headline(found: PlanOutcome) -> Finding:
    adults, change = about(found.at_end(Measure.ADULTS)), found.change
    expected = _(
        "With {effort}, expect about {dogs.value} adult dogs {dogs.range} in {year}.",
        effort=effort(found.planned.plan),
        dogs=adults,
        year=str(found.year),
    )
    now = replace(adults.value, amount=float(np.median(found.planned.adults_lately)))
    by = share(abs(change.value))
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


def against_stopping(found: PlanOutcome) -> list[Finding]:
    if not found.planned.works:
        return []
    cost, years = found.planned.cost, len(found.planned.future) / 12
    spent = _(
        "Up to the end of {year}, the plan costs about {cost}.",
        year=str(found.year),
        cost=money(cost, 3),
    )
    yearly = _("That is {cost} a year.", cost=money(cost / years, 2)) if years > 1 else None
    gained = _("It leaves no fewer dogs than stopping would.")
    if found.beats_stopping:
        gained = _(
            "It leaves about {dogs.value} fewer adult dogs {dogs.range} than stopping would. It "
            "prevents the birth of about {pups.value} pups {pups.range}.",
            dogs=about(found.fewer_than_stopping),
            pups=about(found.pups_prevented),
        )
    return [Finding(sentences(spent, yearly, gained))]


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
        "In {year}, {cover.value} of all dogs {cover.range} would be vaccinated against rabies.",
        year=str(found.year),
        cover=share(cover),
    )
    return Finding(sentences(reached, verdict))


def runs_short(found: PlanOutcome) -> Text | None:
    if not (short := found.planned.runs_short):
        return None
    year = str(short[0])
    if short[1] == "females":
        return _("The teams would run short of females to catch in {year}.", year=year)
    return _("The teams would run short of males to catch in {year}.", year=year)


def shortage(found: PlanOutcome) -> list[Finding]:
    if not (when := runs_short(found)):
        return []
    planned = found.planned
    managed = _(
        "They would do about {done} of the {all} surgeries planned. Only those are in the cost. "
        "The whole plan would cost {cost}.",
        done=about(planned.surgeries, 3),
        all=about(np.sum(planned.effort.spays + planned.effort.castrations), 3),
        cost=money(planned.cost_in_full, 3),
    )
    remedy = _("Plan for fewer surgeries from that year on.")
    if planned.start.is_uneven and planned.plan.where is not Where.MOST_NEEDED:
        remedy = _("Send them where they are most needed, or plan for fewer surgeries.")
    return [caution(Weight.MISLEADING, sentences(when, managed), remedy)]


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


def price_findings(programme: Programme) -> list[Finding]:
    settings = programme.settings
    unset = [price.label for price in PRICES.values() if not settings.is_set(price)]
    if settings[CURRENCY] == CURRENCY.default or not unset:
        return []
    wrong = _(
        "Costs are shown in {currency}. But these prices are still in Indian rupees: {prices}.",
        currency=CURRENCY_CODE,
        prices=listed(unset),
    )
    return [caution(Weight.MISLEADING, wrong, _("Enter your own prices in Settings."))]


def _own_assumptions(plan: Plan) -> Iterator[Finding]:
    given, said = dict(plan.assumptions), []
    for setting in ASSUMPTIONS:
        if (value := given.get(setting.name)) is not None:
            percent = _("{value} {unit}", value=exact(value, percent=True), unit=setting.unit)
            amount = percent if setting.percent else in_years(value)
            said.append(_("{setting}: {amount}.", setting=setting.label, amount=amount))
    if said:
        changed = sentences(_("This plan sets its own assumptions."), *said)
        yield caution(Weight.ROUGH, changed, _("Check that these values fit your city."))


@once
def _removed(programme: Programme) -> float:
    return done.recently_removed if (done := register(programme)) else 0


def findings(found: PlanOutcome) -> list[Finding]:
    """The headline comes first."""
    return [*quick_findings(found), *gain_from_moving(found)]


def quick_findings(found: PlanOutcome) -> Iterator[Finding]:
    """Those that need no forecast but the plan's own."""
    programme, plan = found.planned.programme, found.planned.plan
    yield headline(found)
    if steps := yearly_steps(plan):
        yield Finding(steps)
    yield from (*against_stopping(found), rabies(found), *shortage(found))
    yield from (*_own_assumptions(plan), *(prices := price_findings(programme)))
    yield from map(note, _where(found))
    if found.planned.surgeries and _removed(programme) >= _WORTH_SAYING:
        yield note(
            _(
                "Lately, {share} of the dogs did not go back to the street after surgery. The "
                "forecast assumes that this goes on.",
                share=share(_removed(programme)),
            )
        )
    if not prices and price_origin(programme) is Origin.PUBLISHED:
        yield note(_("Costs are at usual Indian prices. You can enter your own in Settings."))
    yield note(
        _(
            "If the model fits the city, the true figure is inside its range 19 times in 20. "
            "Shaded bands show the same ranges. Numbers swing as pups grow up, so each year's "
            "figure is an average."
        )
    )


def basis(programme: Programme) -> list[Finding]:
    """What a forecast starts from, and what in that is borrowed or in doubt."""
    return list(dict.fromkeys([*size_findings(programme), *cautions(programme)]))


def cards(found: PlanOutcome) -> list[Card]:
    year, planned = str(found.year), found.planned
    surgeries = ngettext("{count} surgery", "{count} surgeries", about(planned.surgeries, 3))
    return [
        Card.of(_("Adult dogs in {year}", year=year), about(found.at_end(Measure.ADULTS)), None),
        Card.of(_("Fewer than stopping"), about(found.fewer_than_stopping), None),
        Card.of(STERILISED, share(found.at_end(Measure.FEMALES_STERILISED)), None),
        Card.of(COVER, share(found.at_end(Measure.VACCINATED)), None),
        Card(_("Cost to {year}", year=year), money(planned.cost, 3), surgeries, None),
    ]


def years_table(found: PlanOutcome, *, narrow: bool = False) -> pd.DataFrame:
    """A `narrow` one fits a terminal."""
    planned, stopped = found.planned, found.stopped.by_year(Measure.ADULTS)
    yearly = {measure: planned.by_year(measure) for measure in Measure}
    # One rounding for all years, that of the headline, so that it makes no steps of its own.
    digits = about(found.at_end(Measure.ADULTS)).digits

    def on_file(work: "pd.Series[float]", kind: str, write: Callable[[float], Text]) -> Text:
        if not work[kind] and work["months_not_on_file"] == 12:
            return _("Not on file")
        shared_out = _("about {amount}", amount=write(float(f"{work[kind]:.2g}")))
        return shared_out if work.name in planned.years_shared_out else write(work[kind])

    def row(n: int, work: "pd.Series[float]") -> dict[Text, object]:
        return {
            _("Year"): str(planned.years[n]),
            ADULTS: replace(about(yearly[Measure.ADULTS][n]), digits=digits),
            IF_YOU_STOP: None if narrow else replace(about(stopped[n]), digits=digits),
            STERILISED: share(yearly[Measure.FEMALES_STERILISED][n]),
            COVER: share(yearly[Measure.VACCINATED][n]),
            _("Pups born"): None if narrow else about(yearly[Measure.PUPS_BORN][n]),
            _("Surgeries planned"): None if narrow else on_file(work, "planned", number),
            _("Surgeries done"): on_file(work, "surgeries", number),
            COST: on_file(work, "cost", money),
        }

    return table(row(n, planned.work.iloc[n]) for n in range(len(planned.years)))
