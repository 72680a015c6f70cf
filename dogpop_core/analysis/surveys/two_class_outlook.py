"""Where the sterilisation rate between two surveys leads, by the two-class model."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from dogpop_core.analysis.assumptions import Assumption, Basis, Origin, assumed, measured
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.change import Changes, Count, SurveyChange
from dogpop_core.analysis.surveys.refitting import ACROSS_BIRTHS, BEST, Fitted, refitted
from dogpop_core.models.combining import product
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.two_class import ClassSizes, Stepping, advance, beta_share, years_to_settle
from dogpop_core.settings.surveys import BIRTH_RATE, BREEDING_FEMALE_SHARE

SHORTEST_GAP_YEARS = 0.5
FITS_DIFFER = 0.05
"""A smaller gap between the two fits' final changes is not worth telling."""


@dataclass(frozen=True)
class Equilibrium:
    dogs: Estimate
    change: float
    sterilised_share: float
    years: float | None
    """Until the dogs settle there. None if that takes over a century."""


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

    @property
    def across_births(self) -> tuple[Floats, Floats]:
        """The birth rates across their range that give a fit, and the final change at each."""
        births, changes = self.fitted.rates.births[ACROSS_BIRTHS], self.final_change[ACROSS_BIRTHS]
        return births[np.isfinite(changes)], changes[np.isfinite(changes)]

    @property
    def rate_at_bound(self) -> bool:
        """Whether notched dogs fell faster than they would with no surgery at all."""
        return bool(self.fitted.best.sterilisation == 0 and self.fitted.first.sterilised[BEST] > 0)

    def equilibrium(self, sterilisation: float | None = None) -> Equilibrium:
        """At the fitted rate, unless another is given."""
        rates, best = self.fitted.rates, self.fitted.best
        if sterilisation is not None:
            rates, best = rates.sterilising(sterilisation), best.sterilising(sterilisation)
        dogs, years = (
            self.fitted.estimate(rates.equilibrium),
            years_to_settle(self.best_start, best),
        )
        change = dogs.value / self.survey.dogs.value - 1
        return Equilibrium(dogs, change, float(best.equilibrium_share), years)


@dataclass(frozen=True)
class TwoClass:
    """Each fit is made when it is first asked for."""

    changes: tuple[SurveyChange, ...]
    """Those that the model can be tried on: all areas together first, then each."""
    birth_rate: Assumption
    from_first: bool = False
    _fits: dict[tuple[SurveyChange, Stepping], Fitted | None] = field(
        default_factory=dict, repr=False
    )

    def outlook(
        self, change: SurveyChange, stepping: Stepping, from_first: bool | None = None
    ) -> Outlook | None:
        """None where no sterilisation and crowding can carry one survey to the other."""
        if (change, stepping) not in self._fits:
            self._fits[change, stepping] = refitted(change, self.birth_rate.estimate, stepping)
        fitted = self._fits[change, stepping]
        from_first = self.from_first if from_first is None else from_first
        return Outlook(fitted, from_first) if fitted else None

    def differing_ends(self, outlook: Outlook) -> list[float]:
        """The final change by each way of fitting, if they are far apart."""
        both = [self.outlook(outlook.fitted.change, way, outlook.from_first) for way in Stepping]
        ends = [float(each.final_change[BEST]) for each in both if each]
        return ends if max(ends) - min(ends) > FITS_DIFFER else []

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
    return model_of(surveys.changes, _birth_rate(programme))


def model_of(changes: Changes, birth_rate: Assumption, *, from_first: bool = False) -> TwoClass:
    sound = changes.sound
    candidates = [changes.overall, *sound] if changes.overall and len(sound) > 1 else sound
    usable = tuple(each for each in candidates if each.notched and each.years >= SHORTEST_GAP_YEARS)
    return TwoClass(usable, birth_rate, from_first)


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
    found = measured(BIRTH_RATE, births, Basis.PRODUCT_OF_RATES, own.pregnancy_rate.origin)
    return replace(found, factors=(own.pregnancy_rate.origin, own.litter_size.origin))
