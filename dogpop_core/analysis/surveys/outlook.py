"""Where the sterilisation rate between two surveys leads, by the two-class model."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from dogpop_core.analysis.assumptions import Assumption, Basis, Origin, assumed, measured
from dogpop_core.analysis.findings import Finding, note, warning
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.change import Changes, Count, SurveyChange
from dogpop_core.analysis.surveys.refitting import ACROSS_BIRTHS, BEST, Fitted, refitted
from dogpop_core.analysis.wording import Words
from dogpop_core.models.combining import product
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.two_class import (
    ClassSizes,
    Stepping,
    TwoClassRates,
    advance,
    beta_share,
    years_to_settle,
)
from dogpop_core.presentation.assumptions import label_of
from dogpop_core.presentation.cards import ORIGINS
from dogpop_core.settings.surveys import BIRTH_RATE, BREEDING_FEMALE_SHARE

SHORTEST_GAP_YEARS = 0.5
FITS_DIFFER = 0.05
"""A smaller gap between the two fits' final changes is not worth a sentence."""


@dataclass(frozen=True)
class Outlook:
    """A fit run forward from one of its two surveys."""

    fitted: Fitted
    from_first: bool = False

    @property
    def survey(self) -> Count:
        return self.fitted.change.before if self.from_first else self.fitted.change.after

    @property
    def start(self) -> ClassSizes:
        return self.fitted.first if self.from_first else self.fitted.second

    @property
    def best_start(self) -> ClassSizes:
        return ClassSizes(self.start.intact[BEST], self.start.sterilised[BEST])

    @property
    def surgeries_per_hundred(self) -> int:
        return round(100 * float(self.fitted.best.sterilisation))

    @property
    def holding_rate(self) -> Floats:
        return self.fitted.rates.holding(self.start.total)

    @property
    def final_change(self) -> Floats:
        """The equilibrium against the start: −1 is no dogs left."""
        return self.fitted.rates.equilibrium / self.start.total - 1

    def run(self, sterilisation: Floats | float, years: Floats) -> ClassSizes:
        """A row for each of `years`."""
        return advance(self.start, self.fitted.rates.sterilising(sterilisation), years[:, None])

    def sentence(self, words: Words) -> str:
        fitted = self.fitted
        rate = words.number_range(fitted.estimate(fitted.rates.sterilisation).scaled(100), "", 0)
        hold = fitted.estimate(self.holding_rate)
        steady = fitted.best.sterilising(hold.value).equilibrium_share
        text = (
            f"Between the surveys there were about {rate} surgeries a year for every 100 intact "
            "dogs. If that is kept up, a simple model says that "
            f"{self._ending(fitted.rates, words)} "
        )
        if hold.value == 0:
            return text + "They would not rise even with no surgery."
        return text + (
            f"About {words.number(100 * hold.value)} a year would hold the dogs steady, "
            f"with {words.share(float(steady))} sterilised."
        )

    def what_if(self, sterilisation: float, words: Words) -> str:
        rates = self.fitted.rates.sterilising(np.full_like(self.start.total, sterilisation))
        return (
            f"At {words.number(100 * sterilisation)} surgeries a year for every 100 intact dogs, "
            f"{self._ending(rates, words)}"
        )

    def birth_rate_sentence(self, words: Words) -> str:
        births, changes = self.fitted.rates.births[ACROSS_BIRTHS], self.final_change[ACROSS_BIRTHS]
        births, changes = births[np.isfinite(changes)], changes[np.isfinite(changes)]
        if len(births) == 0 or births[0] == births[-1]:
            return "The birth rate is taken as exact, so the ranges show the surveys' errors alone."
        return (
            f"Refitted with birth rates between {words.number(births[0], 2)} and "
            f"{words.number(births[-1], 2)}, the end point runs from "
            f"{_outcome(changes.max(), words)} to {_outcome(changes.min(), words)}."
        )

    def _ending(self, rates: TwoClassRates, words: Words) -> str:
        best = self.fitted.best.sterilising(rates.sterilisation[BEST])
        dogs, wait = self.fitted.estimate(rates.equilibrium), years_to_settle(self.best_start, best)
        if dogs.value == 0:
            most = f", though up to {words.rough(dogs.high, 2)} could remain" if dogs.high else ""
            return f"the dogs would slowly die out if none came from elsewhere{most}."
        outcome = _outcome(dogs.value / self.survey.dogs.value - 1, words)
        when = "over more than a century"
        if wait is not None:
            when = f"in about {words.count(max(1, wait), 'year')}"
        return (
            f"the dogs would settle at {words.about(dogs)} {when}: {outcome} from "
            f"{words.month(self.survey.date)}, with "
            f"{words.share(float(best.equilibrium_share))} sterilised."
        )


@dataclass(frozen=True)
class TwoClass:
    """Each fit is made when it is first asked for."""

    changes: tuple[SurveyChange, ...]
    """Those that the model can be tried on: all areas together first, then each."""
    birth_rate: Assumption
    words: Words
    obstacle: str = ""
    from_first: bool = False
    _fits: dict[tuple[SurveyChange, Stepping], Fitted | None] = field(
        default_factory=dict, repr=False
    )

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return (self.birth_rate,) if self.changes else ()

    def outlook(
        self, change: SurveyChange, stepping: Stepping, from_first: bool | None = None
    ) -> Outlook | None:
        """None where no sterilisation and crowding can carry one survey to the other."""
        if (change, stepping) not in self._fits:
            self._fits[change, stepping] = refitted(change, self.birth_rate.estimate, stepping)
        fitted = self._fits[change, stepping]
        from_first = self.from_first if from_first is None else from_first
        return Outlook(fitted, from_first) if fitted else None

    def findings_for(
        self, change: SurveyChange, stepping: Stepping, from_first: bool
    ) -> list[Finding]:
        words, outlook = self.words, self.outlook(change, stepping, from_first)
        if outlook is None:
            return [
                warning(
                    "The two-class model cannot be fitted to these surveys. It needs intact dogs "
                    "in both, and no more dogs in the second than births can explain. Dogs may "
                    "have moved in, or one survey may have missed many."
                )
            ]
        found = [Finding(outlook.sentence(words)), note(outlook.birth_rate_sentence(words))]
        if outlook.fitted.best.sterilisation == 0 and outlook.fitted.first.sterilised[BEST] > 0:
            found.append(
                warning(
                    "The second survey has fewer notched dogs than the model leaves with no "
                    "surgery at all, so the rate is at its bound of nil and the fit is poor."
                )
            )
        both = [self.outlook(change, way, from_first) for way in Stepping]
        ends = [float(each.final_change[BEST]) for each in both if each]
        if max(ends) - min(ends) > FITS_DIFFER:
            yearly, continuous = (_outcome(end, words) for end in ends)
            found.append(
                note(
                    "How the model is fitted matters: yearly steps, as in the Jodhpur study, give "
                    f"{yearly}, and the continuous equations give {continuous}."
                )
            )
        found.append(note("This model lets no dogs arrive, so take it as a cross-check on Plan."))
        return found

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        if not self.changes:
            return (note(self.obstacle),)
        return tuple(self.findings_for(self.changes[0], Stepping.YEARLY, self.from_first))

    def bayesian_shares(self, change: SurveyChange) -> tuple[Estimate, Estimate] | None:
        """The paper's yearly deaths and surgeries among intact dogs, from each area's own fit."""
        areas = self.changes[1:] if change is self.changes[0] and self.changes[1:] else [change]
        outlooks = [self.outlook(area, Stepping.YEARLY, from_first=True) for area in areas]
        fits = [(each.best_start, each.fitted.best) for each in outlooks if each]
        intact = round(sum(float(dogs.intact) for dogs, _ in fits))
        deaths = round(sum(float(r.crowding * dogs.total * dogs.intact) for dogs, r in fits))
        surgeries = round(sum(float(r.sterilisation * dogs.intact) for dogs, r in fits))
        if intact == 0 or max(deaths, surgeries) > intact:
            return None
        return beta_share(deaths, intact), beta_share(surgeries, intact)

    def as_json(self) -> list[dict[str, Any]]:
        outlooks = {
            way: self.outlook(change, way) for change in self.changes[:1] for way in Stepping
        }
        return [
            {
                "fit": way.value,
                "sterilisation_rate": each.fitted.estimate(each.fitted.rates.sterilisation),
                "crowding": each.fitted.estimate(each.fitted.rates.crowding),
                "equilibrium_dogs": each.fitted.estimate(each.fitted.rates.equilibrium),
                "holding_rate": each.fitted.estimate(each.holding_rate),
            }
            for way, each in outlooks.items()
            if each
        ]


@once
def two_class(programme: Programme) -> TwoClass | None:
    surveys = mark_resight(programme)
    if surveys is None or surveys.changes is None:
        return None
    return model_of(surveys.changes, _birth_rate(programme), programme.words)


def model_of(
    changes: Changes, birth_rate: Assumption, words: Words, *, from_first: bool = False
) -> TwoClass:
    sound = [change for change in changes.by_area if not change.doubtful]
    candidates = [changes.overall, *sound] if changes.overall and len(sound) > 1 else sound
    usable = tuple(each for each in candidates if each.notched and each.years >= SHORTEST_GAP_YEARS)
    obstacle = (
        "The two-class model needs two surveys of an area that passed their checks, at least six "
        "months apart, each with a count of notched dogs."
    )
    return TwoClass(usable, birth_rate, words, "" if usable else obstacle, from_first)


def _birth_rate(programme: Programme) -> Assumption:
    settings = programme.settings
    given, share = assumed(BIRTH_RATE, settings), settings[BREEDING_FEMALE_SHARE]
    if given.origin is Origin.USER:
        return given
    own = rates(programme)
    if own.pregnancy_rate.origin is own.litter_size.origin is Origin.PUBLISHED:
        births = given.estimate.scaled(share / BREEDING_FEMALE_SHARE.default)
        return measured(BIRTH_RATE, births, Basis.DEFAULT, Origin.PUBLISHED)
    births = product(own.pregnancy_rate.estimate, own.litter_size.estimate).scaled(share)
    parts = (own.pregnancy_rate, own.litter_size)
    named = " × ".join(f"{label_of(part)} ({ORIGINS[part.origin]})".lower() for part in parts)
    source = f"The {named} × the share of breeding females"
    return measured(BIRTH_RATE, births, source, own.pregnancy_rate.origin)


def _outcome(change: float, words: Words) -> str:
    if change <= -1:
        return "no dogs left"
    if abs(change) < 0.005:
        return "no change"
    return f"a {'fall' if change < 0 else 'rise'} of {words.share(abs(change))}"
