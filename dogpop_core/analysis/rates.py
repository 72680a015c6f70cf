"""The vital rates that forecasts use: set by the user, else fitted, else borrowed."""

import math
from dataclasses import dataclass
from typing import Any

from dogpop_core.analysis.assumptions import (
    WHELPING_DAY,
    Assumption,
    Basis,
    Origin,
    assumed,
    measured,
)
from dogpop_core.analysis.breeding import breeding
from dogpop_core.analysis.owned_dogs.questionnaire import questionnaire_rates
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.survival import survival
from dogpop_core.models.breeding import whelping_by_month
from dogpop_core.models.estimate import Z95, Estimate, Floats
from dogpop_core.settings.definition import Number
from dogpop_core.settings.jaipur import LITTER_SIZE, PREGNANCY_RATE, SURVIVAL

_JAIPUR_WHELPING_DAY, _JAIPUR_WHELPING_SD_DAYS = 327, 58
_EVEN_YEAR = whelping_by_month(0, math.inf)
_LITTER_SD, _LITTER_SD_WEIGHT = 1.8, 5


@dataclass(frozen=True)
class VitalRates:
    """Every estimate here has both its limits."""

    pregnancy_rate: Assumption
    litter_size: Assumption
    survival: Assumption
    whelping_day: Assumption | None
    """None where no season shows."""
    whelping_by_month: Floats
    """The share of a year's litters in each month, from January."""

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        season = (self.whelping_day,) if self.whelping_day else ()
        return (self.pregnancy_rate, *season, self.litter_size, self.survival)


@once
def rates(programme: Programme) -> VitalRates:
    asked = questionnaire_rates(programme)

    def best(setting: Number[Any], fitted: Assumption | None) -> Assumption:
        """The user's value, else the firmest one found. The register wins a tie."""
        found = filter(None, (fitted, asked.get(setting.name)))
        own = min(found, key=lambda rate: rate.origin is Origin.PUBLISHED, default=None)
        given = assumed(setting, programme.settings)
        return own if own and not programme.settings.is_set(setting) else given

    pregnancy = best(PREGNANCY_RATE, _fitted_pregnancy_rate(programme))
    litter = best(LITTER_SIZE, _counted_litter_size(programme))
    living = best(SURVIVAL, _fitted_survival(programme))
    # A questionnaire shows no season, and its place may be nothing like Jaipur.
    season = (None, _EVEN_YEAR) if pregnancy in asked.values() else _season(programme)
    return VitalRates(pregnancy, litter, living, *season)


def _fitted_pregnancy_rate(programme: Programme) -> Assumption | None:
    fitted = breeding(programme)
    if fitted is None or fitted.obstacle:
        return None
    return measured(PREGNANCY_RATE, fitted.rate, Basis.FEMALES_EXAMINED, sample=fitted.examined)


def _fitted_survival(programme: Programme) -> Assumption | None:
    if (fitted := survival(programme)) and fitted.with_jaipur:
        basis = Basis.JAIPUR_AND_RECAPTURES
        return measured(SURVIVAL, fitted.with_jaipur, basis, Origin.PUBLISHED, fitted.recaptured)
    if fitted is None or fitted.obstacle:
        return None
    return measured(SURVIVAL, fitted.annual, Basis.RECAPTURES, sample=fitted.recaptured)


def _counted_litter_size(programme: Programme) -> Assumption | None:
    foetuses = programme.records["surgeries"]["foetuses"].dropna().to_numpy(float)
    litters = foetuses[foetuses > 0]
    if not litters.size:
        return None
    mean = float(litters.mean())
    # A handful of litters cannot give their own spread, so a usual one is mixed in.
    squares = ((litters - mean) ** 2).sum() + _LITTER_SD_WEIGHT * _LITTER_SD**2
    reach = Z95 * math.sqrt(squares / (litters.size - 1 + _LITTER_SD_WEIGHT) / litters.size)
    size = Estimate(mean, max(mean - reach, 1), mean + reach)
    return measured(LITTER_SIZE, size, Basis.FOETUS_COUNTS, sample=litters.size)


def _season(programme: Programme) -> tuple[Assumption | None, Floats]:
    fitted = breeding(programme)
    if fitted is None or fitted.obstacle:
        day, sd = Estimate(*[_JAIPUR_WHELPING_DAY] * 3), float(_JAIPUR_WHELPING_SD_DAYS)
        origin, basis = Origin.PUBLISHED, Basis.JAIPUR
    elif fitted.season is None:
        return None, _EVEN_YEAR
    else:
        day, sd = fitted.season.whelping_day, fitted.season.sd_days.value
        origin, basis = Origin.RECORDS, Basis.WITH_PREGNANCY_RATE
    peak = Assumption(WHELPING_DAY, day, origin, basis)
    return peak, whelping_by_month(day.value, sd)
