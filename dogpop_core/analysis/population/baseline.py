"""The city as it is now: the draws, run through the recorded past, that every plan starts from."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, Basis, Origin, assumed, measured
from dogpop_core.analysis.findings import Figure, Finding, note, warning
from dogpop_core.analysis.population.agreement import Agreement, agreement, conflicts
from dogpop_core.analysis.population.caveats import unrecorded, weak_size
from dogpop_core.analysis.population.evidence import Sources, evidence, sources
from dogpop_core.analysis.population.sizes import SurveySize
from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import register
from dogpop_core.analysis.wording import Words
from dogpop_core.models.city_state import FEMALE, CityRates, State
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.projection import Trajectory
from dogpop_core.models.street_fit import StreetFit, fit_street
from dogpop_core.presentation.surgeries import withheld_surgeries
from dogpop_core.settings import city
from dogpop_core.settings.definition import Number
from dogpop_core.settings.jaipur import LAST_LITTER_AGE, SURVIVAL


@dataclass(frozen=True, eq=False)
class Baseline:
    as_of: date
    dated: bool
    """False if no record has a date, when `as_of` only labels the forecast's years."""
    months: pd.PeriodIndex
    """From January of the first record's year to the month of `as_of`."""
    fit: StreetFit
    rates: CityRates
    adults: Estimate
    females_sterilised: Estimate
    origin: Origin
    source: str
    assumptions: tuple[Assumption, ...]
    """What went into the fit."""
    refined: tuple[Assumption, ...]
    """Those of them on which the street counts bear, as they came out."""
    surveys: tuple[SurveySize, ...]
    """Those that bear on the size."""
    agreement: Agreement | None
    figures: tuple[Figure, ...]
    findings: tuple[Finding, ...]

    @property
    def past(self) -> Trajectory:
        """In months that are not on file, its surgeries are each draw's guess."""
        return self.fit.past

    @property
    def state(self) -> State:
        return self.past.end

    def as_json(self) -> dict[str, Any]:
        return {
            "as_of": self.as_of if self.dated else None,
            "adults": self.adults,
            "females_sterilised": self.females_sterilised if self.females_sterilised.high else None,
            "origin": self.origin.value,
            "source": self.source,
            "fit": self.agreement.as_json() if self.agreement else None,
        }


@once
def from_records(programme: Programme) -> StreetFit | None:
    """The fit that the records give by themselves, whatever size the user has set."""
    found = evidence(programme, adults_now=None)
    return fit_street(found) if found else None


@once
def baseline(programme: Programme) -> Baseline | None:
    """None if nothing gives a size, and then `no_size` says what would."""
    given, words = programme.settings[city.ADULTS], programme.words
    found = evidence(programme, given) if given else None
    fit = fit_street(found) if found else from_records(programme)
    if fit is None:
        return None
    used = sources(programme)
    adults = Estimate(given, given, given) if given else fit.adults
    sterilised = Estimate.from_draws(fit.past.females_sterilised[:, -1])
    origin = Origin.USER if given else Origin.RECORDS
    source = "Set by the user" if given else _source(used, words)
    agreed = agreement(programme, fit)
    findings = (
        _answer(programme, adults, origin),
        *(_against_records(programme, adults) if given else weak_size(programme, adults)),
        *(agreed.findings if agreed else ()),
        *conflicts(programme, fit),
        *withheld_surgeries(programme),
        *(
            []
            if given
            else [note(f"The number of dogs comes from {source[0].lower()}{source[1:]}.")]
        ),
        *unrecorded(programme, fit),
    )
    return Baseline(
        as_of=used.as_of,
        dated=programme.now is not None,
        months=used.months,
        fit=fit,
        rates=fit.future_rates(assumed(city.UNCATCHABLE, programme.settings).estimate),
        adults=adults,
        females_sterilised=sterilised,
        origin=origin,
        source=source,
        assumptions=(measured(city.ADULTS, adults, source, origin), *_assumptions(programme, fit)),
        refined=_refined(fit) if used.counts else (),
        surveys=() if given else used.surveys,
        agreement=agreed,
        figures=_figures(fit, adults, sterilised, origin, words),
        findings=findings,
    )


def no_size(programme: Programme, *, terminal: bool = False) -> str:
    """Why there is no population figure, and what would give one."""
    walked, done = walks(programme), register(programme)
    unread = walked and walked.unread.rounds
    if done and (unread or done.complete.empty):
        why = "Rows that could not be read leave too little to give the number of dogs. "
        why += "Mend them and upload the file again"
    elif walked and not (unread or sources(programme).notches_counted):
        why = "Street counts with no notches give the trend, and not the number of dogs. "
        why += "Count notched and unnotched dogs apart, add a survey"
    elif walked is None:
        why = "These records do not say how many dogs there are. Add street counts or a survey"
        why += "" if done else " (counts need the surgery register too)"
    elif done is None:
        why = "Street counts give a size only beside the number of dogs that were notched. "
        why += "Add the surgery register, monthly totals or a survey"
    else:
        why = "Too few notched dogs have been counted since the register began to give a size. "
        why += "Add a later street count or a survey"
    where = f"with --set {city.ADULTS.name}=N" if terminal else "in Settings"
    return f"{why}, or enter the number of adult dogs {where}."


def _source(used: Sources, words: Words) -> str:
    if not used.size_from_counts or not used.counts:
        return used.surveys[-1].source
    rounds = words.count(len(used.counts.times), "round")
    surveys = f" and {words.count(len(used.surveys), 'survey')}" if used.surveys else ""
    return f"The surgeries on file, set against {rounds} of street counts{surveys}"


def _answer(programme: Programme, adults: Estimate, origin: Origin) -> Finding:
    surveys, words = sources(programme).surveys, programme.words
    if origin is Origin.USER:
        return Finding(f"The size is set at {words.count(adults.value, 'adult dog')}.")
    noun = "adult dogs" if all(survey.roaming for survey in surveys) else "adult owned dogs"
    found = words.about(adults, noun)
    found += "" if all(survey.scaled for survey in surveys) else " in the places surveyed"
    if programme.now is None:
        return Finding(f"There are {found}.")
    return Finding(f"There were {found} in {words.month(programme.now)}.")


def _figures(
    fit: StreetFit, adults: Estimate, sterilised: Estimate, origin: Origin, words: Words
) -> tuple[Figure, ...]:
    write = words.number if origin is Origin.USER else words.counter(adults)
    size = Figure("Adult dogs now", write(adults.value), words.span(adults, write), origin)
    if sterilised.high == 0:  # Nothing on file says how many are, which is not to say none.
        return (size,)
    counts, surveys = fit.evidence.counts, fit.evidence.surveys.surveys
    seen = (counts and counts.among.any()) or any(survey.notched_share for survey in surveys)
    share = Figure(
        "Adult females sterilised",
        words.share(sterilised.value),
        words.span(sterilised, words.share),
        Origin.RECORDS if seen else None,
        help="Across the whole city now, by the model.",
    )
    return size, share


def _against_records(programme: Programme, given: Estimate) -> list[Finding]:
    used = sources(programme)
    citywide = used.size_from_counts or any(s.scaled and s.roaming for s in used.surveys)
    own = from_records(programme) if citywide else None
    if own is None:
        return []
    text = f"By themselves the records give {programme.words.about(own.adults, 'adult dogs')}"
    if own.adults.holds(given.value):
        return [note(f"{text}.")]
    return [warning(f"{text}, which does not agree with the size that is set.")]


def _assumptions(programme: Programme, fit: StreetFit) -> tuple[Assumption, ...]:
    settings = programme.settings
    start = assumed(city.STERILISED_AT_START, settings)
    named: tuple[Number[Any], ...] = (
        *([city.JUVENILES_COUNTED] if fit.evidence.counts else []),
        city.CITY_GROWTH,
        city.ARRIVALS,
        city.PUP_CEILING,
        city.FIRST_LITTER_MONTHS,
        LAST_LITTER_AGE,
        city.UNCATCHABLE,
        city.MONTHLY_REACH,
        city.SPAY_SURVIVAL_GAIN,
        *([city.IMMUNITY_YEARS] if settings.is_set(city.IMMUNITY_YEARS) else []),
    )
    return (
        *rates(programme).assumptions,
        replace(start, estimate=fit.evidence.history.priors.sterilised_at_start),
        *(assumed(setting, settings) for setting in named),
    )


def _refined(fit: StreetFit) -> tuple[Assumption, ...]:
    history = fit.evidence.history
    fitted = history.rates(fit.standardised)
    draws = (
        (SURVIVAL, fitted.survival ** (1 - fitted.spay_survival_gain)),
        (city.STERILISED_AT_START, history.sterilised_at_start(fit.standardised)[FEMALE]),
        (city.CITY_GROWTH, fitted.growth),
        (city.ARRIVALS, fitted.arrivals),
        (city.PUP_CEILING, fitted.pup_ceiling),
    )
    basis = Basis.REFINED_BY_COUNTS
    return tuple(measured(name, Estimate.from_draws(values), basis) for name, values in draws)
