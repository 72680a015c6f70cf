"""The household census, the dog questionnaire, transects and vaccination campaigns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from dogpop_core.settings.definition import Number, OneOf, Setting, Share
from dogpop_core.text import Text, _

TOPIC = _("Owned dogs")

IRINGA = _("Iringa (Gsell et al. 2012)")


@dataclass(frozen=True, kw_only=True, eq=False)
class Extents(Setting[Mapping[str, float] | None]):
    """A positive number for each of several areas, or one number, kept under "", for them all."""

    def parse(self, text: str) -> Mapping[str, float]:
        parts = [part.rpartition("=") for part in text.split(";") if part.strip()]
        try:
            extents = {area.strip(): float(number) for area, _sign, number in parts}
        except ValueError:
            extents = {}
        if not extents or not all(0 < extent < math.inf for extent in extents.values()):
            raise self._refusal(text, _("Write one number, or a list: Ilala=0.4; Kihesa=3.2"))
        return extents

    def write(self, value: Mapping[str, float] | None) -> str:
        parts = (f"{area}={extent:g}".removeprefix("=") for area, extent in (value or {}).items())
        return "; ".join(parts)


def _count(name: str, label: Text, help: Text, unit: Text, low: int = 1) -> Number[float | None]:
    return Number(name=name, label=label, help=help, default=None, low=low, high=1e9, unit=unit)


def _share(name: str, label: Text, help: Text, default: float, low: float = 0.01) -> Number[float]:
    return Share(
        name=name, label=label, help=help, default=default, low=low, high=0.99, source=IRINGA
    )


TOWN_PEOPLE = _count(
    "town_people", _("People in the town"), _("It scales the census up."), _("people")
)
TOWN_HOUSEHOLDS = _count(
    "town_households",
    _("Households in the town"),
    _("It is used if the census did not count people."),
    _("households"),
)
OFFICIAL_DOGS = _count(
    "official_dogs", _("Dogs in the official record"), _("To compare with the census."), _("dogs")
)
CENSUS_KM2 = Extents(
    name="census_km2",
    label=_("Ground covered by the census"),
    help=_(
        "Gives dogs per km², if every household there was visited. Write one number for the "
        "whole census, or one for each area: Ilala=0.4; Kihesa=3.2"
    ),
    default=None,
    unit=_("km²"),
)
CENSUS_AREAS = OneOf(
    name="census_areas",
    label=_("How the census areas were chosen"),
    help=_("If the areas are only a sample of the town, every range is wider."),
    default="auto",
    options={
        "auto": _("Take ten or more areas as a sample"),
        "sampled": _("They are a sample of the town's areas"),
        "all": _("Every area of the town was visited"),
    },
)
ADULT_SHARE = Share[float](
    name="adult_share",
    label=_("Adults among owned dogs"),
    help=_("Taken from the questionnaire when there is one. A value set here replaces that."),
    default=0.7,
    spread=(0.48, 0.96),
    low=0.1,
    source=_("Between Iringa's 48% (Gsell et al. 2012) and Jodhpur's 96% (Totton et al. 2010)"),
)
OLDEST_CLASS_AGE = Number[float](
    name="oldest_class_age",
    label=_("Age from which dogs share the last class"),
    help=_("The life table has a class for each year below this. Raise it where dogs live long."),
    default=5,
    low=2,
    high=15,
    unit=_("years"),
    source=IRINGA,
)
FEMALE_PUP_SHARE = _share(
    "female_pup_share",
    _("Females among pups"),
    _("Taken from the questionnaire if it has enough pups. A value set here replaces that."),
    0.44,
)
OWNED_COLLARED = _count(
    "owned_collared",
    _("Owned dogs that were collared"),
    _("In the latest campaign, in the area that the transects cover."),
    _("dogs"),
)
OWNED_UNCOLLARED = _count(
    "owned_uncollared",
    _("Owned dogs that were not collared"),
    _("In the same area, as found from door to door."),
    _("dogs"),
    low=0,
)
COLLARS_LOST = _share(
    "collars_lost", _("Collars lost"), _("Between the campaign and the transects."), 0.14, low=0
)
_SEEN = _("The chance that one walk of the transects records a dog that is outside.")
SEEN_PER_PASS_LOW = _share("seen_per_pass_low", _("Dogs seen on a pass, at least"), _SEEN, 0.05, 0)
SEEN_PER_PASS_HIGH = _share("seen_per_pass_high", _("Dogs seen on a pass, at most"), _SEEN, 0.54)
_MEDIAN = _("Your best guess of the share kept at home during a walk. It is the median.")
_NINETIETH = _("Nine times in ten, the share kept at home during a walk is below this.")
COLLARED_CONFINED = _share("collared_confined", _("Collared dogs confined"), _MEDIAN, 0.33)
COLLARED_CONFINED_HIGH = _share(
    "collared_confined_high", _("Collared dogs confined, high figure"), _NINETIETH, 0.7
)
UNCOLLARED_CONFINED = _share(
    "uncollared_confined", _("Uncollared owned dogs confined"), _MEDIAN, 0.52
)
UNCOLLARED_CONFINED_HIGH = _share(
    "uncollared_confined_high", _("Uncollared owned dogs confined, high figure"), _NINETIETH, 0.7
)
MOST_OWNERLESS = Number[float](
    name="most_ownerless",
    label=_("Most ownerless dogs thought possible"),
    help=_("Every figure up to this starts as equally likely. Raise it if few dogs have owners."),
    default=1,
    low=0.01,
    high=100,
    step=0.01,
    unit=_("for each owned dog"),
    source=_("DogPop's default. The Iringa paper does not give its own"),
)
CAMPAIGN_DOGS = _count(
    "campaign_dogs",
    _("Dogs that a vaccination campaign is meant to reach"),
    _("If it is not set, the owned dogs above are used, or else the census."),
    _("dogs"),
)
COVER_THRESHOLD = _share(
    "cover_threshold",
    _("Cover to stay above between campaigns"),
    _("Rabies can stay when cover is below a limit. That limit is about 20% to 40%."),
    0.4,
)
