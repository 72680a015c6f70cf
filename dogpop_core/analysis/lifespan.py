"""First-year survival, lifespan and fecundity, with the vital rates' ranges carried through."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from dogpop_core.analysis.findings import Figure, Finding, Origin, warning
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.wording import Words
from dogpop_core.models import demography
from dogpop_core.models.estimate import Estimate
from dogpop_core.settings.city import CITY_GROWTH
from dogpop_core.settings.jaipur import LAST_LITTER_AGE

_DRAWS = 4000


@dataclass(frozen=True)
class Lifespan:
    first_year_survival: Estimate
    at_one: Estimate
    """Expected age at death, in years, of a dog that has reached one."""
    at_birth: Estimate
    fecundity: Estimate
    """Female pups per adult female a year."""
    breeding_origin: Origin
    survival_origin: Origin
    findings: tuple[Finding, ...]

    def figures(self, words: Words) -> list[Figure]:
        def years(value: float) -> str:
            return words.number(value, 1)

        origins = {self.breeding_origin, self.survival_origin}
        weakest = next(o for o in (Origin.PUBLISHED, Origin.USER, Origin.RECORDS) if o in origins)
        pups = self.first_year_survival
        return [
            Figure(
                "Pups that reach one year",
                words.share(pups.value),
                words.span(pups, words.share),
                weakest,
                "What keeps the streets full, before sterilisation thins them.",
            ),
            *(
                Figure(label, f"{years(age.value)} years", words.span(age, years), origin)
                for label, age, origin in (
                    ("Lifespan of a one-year-old", self.at_one, self.survival_origin),
                    ("Lifespan at birth", self.at_birth, weakest),
                )
            ),
            Figure(
                "Daughters per female a year",
                words.number(self.fecundity.value, 2),
                words.span(self.fecundity, lambda value: words.number(value, 2)),
                self.breeding_origin,
                "Fecundity: the pregnancy rate times half the litter.",
            ),
        ]

    def as_json(self) -> dict[str, Any] | None:
        """What rests on a borrowed rate is null, since it is no finding about these dogs."""
        bred, lived = (
            origin is not Origin.PUBLISHED
            for origin in (self.breeding_origin, self.survival_origin)
        )
        figures = {
            "first_year_survival": self.first_year_survival if bred and lived else None,
            "years_at_one": self.at_one if lived else None,
            "years_at_birth": self.at_birth if bred and lived else None,
            "fecundity": self.fecundity if bred else None,
        }
        return figures if bred or lived else None


@once
def lifespan(programme: Programme) -> Lifespan:
    vital, settings = rates(programme), programme.settings
    scores = np.random.default_rng(0).standard_normal((3, _DRAWS))
    scores[:, 0] = 0  # The first draw is the best estimate.
    survival = np.clip(vital.survival.estimate.at(scores[0]), 0.01, 0.99)
    litters = np.maximum(vital.pregnancy_rate.estimate.at(scores[1]), 0.01)
    fecundity = litters * np.maximum(vital.litter_size.estimate.at(scores[2]), 1) / 2
    needed = demography.first_year_survival(
        survival, fecundity, 1 + settings[CITY_GROWTH], settings[LAST_LITTER_AGE]
    )
    first_year = np.minimum(needed, 1)
    at_one = demography.lifespan_at_one(survival)
    at_birth = demography.lifespan_at_birth(survival, first_year)
    too_few = warning(
        "At these rates births could not replace the adults that die even if every pup lived. "
        "Either dogs are arriving from elsewhere, or one of the rates is too low."
    )
    pups, one, birth, daughters = (
        Estimate.from_draws(draws, draws[0]) for draws in (first_year, at_one, at_birth, fecundity)
    )
    origins = vital.pregnancy_rate.origin, vital.survival.origin
    return Lifespan(pups, one, birth, daughters, *origins, (too_few,) if needed[0] > 1 else ())
