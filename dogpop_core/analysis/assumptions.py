"""The values that results rest on, and where each came from."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Any

from dogpop_core.models.estimate import Estimate
from dogpop_core.settings import Settings
from dogpop_core.settings.definition import Number

WHELPING_DAY = "whelping_day"
"""The one assumption that is no setting."""


class Origin(StrEnum):
    """From the firmest to the weakest."""

    RECORDS = "records"
    USER = "user"
    PUBLISHED = "published"
    """Borrowed from a study, or a default."""


class Basis(Enum):
    """What an assumption's value was taken from."""

    DEFAULT = auto()
    SETTINGS = auto()
    PLAN = auto()
    JAIPUR = auto()
    FEMALES_EXAMINED = auto()
    WITH_PREGNANCY_RATE = auto()
    FOETUS_COUNTS = auto()
    RECAPTURES = auto()
    JAIPUR_AND_RECAPTURES = auto()
    QUESTIONNAIRE_FEMALES = auto()
    QUESTIONNAIRE_LITTERS = auto()
    QUESTIONNAIRE_AGES = auto()
    REFINED_BY_COUNTS = auto()
    PRODUCT_OF_RATES = auto()
    STREET_COUNTS = auto()
    COUNTS_AND_SURVEYS = auto()
    MARK_RESIGHT_SIZE = auto()
    CENSUS_SIZE = auto()
    SURVEY_RESULTS = auto()
    PEOPLE = auto()
    SEXED_SURGERIES = auto()


@dataclass(frozen=True)
class Assumption:
    """A value that a result rests on. One that is taken as exact has both limits at its value."""

    name: str
    """That of its setting."""
    estimate: Estimate
    origin: Origin
    basis: Basis
    sample: int = 0
    """How many dogs or records the basis holds."""
    factors: tuple[Origin, ...] = ()
    """For a product of the pregnancy rate and the litter size, the origin of each."""


def assumed(setting: Number[Any], settings: Settings) -> Assumption:
    """A setting that has a value, as the user gave it or as the default with its spread."""
    value = float(settings[setting])
    if settings.is_set(setting):
        return measured(setting, Estimate(value, value, value), Basis.SETTINGS, Origin.USER)
    estimate = Estimate(value, *(setting.spread or (value, value)))
    return measured(setting, estimate, Basis.DEFAULT, Origin.PUBLISHED)


def measured(
    setting: Number[Any],
    estimate: Estimate,
    basis: Basis,
    origin: Origin = Origin.RECORDS,
    sample: int = 0,
) -> Assumption:
    """A value found for the quantity that a setting names."""
    return Assumption(setting.name, estimate, origin, basis, sample)
