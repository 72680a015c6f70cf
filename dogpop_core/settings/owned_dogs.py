"""The household census, the dog questionnaire, transects and vaccination campaigns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from dogpop_core.settings.definition import Number, OneOf, Setting

TOPIC = "Owned dogs"

IRINGA = "Iringa (Gsell et al. 2012)"


@dataclass(frozen=True, kw_only=True, eq=False)
class Extents(Setting[Mapping[str, float] | None]):
    """A positive number for each of several areas, or one number, kept under "", for them all."""

    def parse(self, text: str) -> Mapping[str, float]:
        parts = [part.rpartition("=") for part in text.split(";") if part.strip()]
        try:
            extents = {area.strip(): float(number) for area, _, number in parts}
        except ValueError:
            extents = {}
        if not extents or not all(0 < extent < math.inf for extent in extents.values()):
            raise self._refusal(text, "one number, or a list such as Ilala=0.4; Kihesa=3.2")
        return extents

    def write(self, value: Mapping[str, float] | None) -> str:
        parts = (f"{area}={extent:g}".removeprefix("=") for area, extent in (value or {}).items())
        return "; ".join(parts)


def _count(name: str, label: str, help: str, unit: str, low: int = 1) -> Number[float | None]:
    return Number(name=name, label=label, help=help, default=None, low=low, high=1e9, unit=unit)


def _share(name: str, label: str, help: str, default: float, low: float = 0.01) -> Number[float]:
    return Number(
        name=name,
        label=label,
        help=help,
        default=default,
        low=low,
        high=0.99,
        step=0.01,
        percent=True,
        source=IRINGA,
    )


TOWN_PEOPLE = _count(
    "town_people", "People in the town", "Scales the household census up to the town.", "people"
)
TOWN_HOUSEHOLDS = _count(
    "town_households",
    "Households in the town",
    "Scales up a census that did not count people.",
    "households",
)
OFFICIAL_DOGS = _count(
    "official_dogs", "Dogs in the official record", "Set beside the census estimate.", "dogs"
)
CENSUS_KM2 = Extents(
    name="census_km2",
    label="Ground covered by the census",
    help="Gives dogs per km², if every household there was visited. Write one number for the "
    "whole census, or one for each area: Ilala=0.4; Kihesa=3.2",
    default=None,
    unit="km²",
)
CENSUS_AREAS = OneOf(
    name="census_areas",
    label="How the census areas were chosen",
    help="Areas that stand for others add their differences to every range.",
    default="auto",
    options={
        "auto": "Take ten or more areas as a sample",
        "sampled": "They are a sample of the town's areas",
        "all": "Every area of the town was visited",
    },
)
ADULT_SHARE = Number[float](
    name="adult_share",
    label="Adults among owned dogs",
    help="Taken from the questionnaire when there is one. A value set here is used in its place.",
    default=0.7,
    spread=(0.48, 0.96),
    low=0.1,
    high=1,
    step=0.01,
    percent=True,
    source="Between Iringa's 48% (Gsell et al. 2012) and Jodhpur's 96% (Totton et al. 2010)",
)
OLDEST_CLASS_AGE = Number[float](
    name="oldest_class_age",
    label="Age from which dogs share the last class",
    help="The life table has a class for each year below this. Raise it where dogs live long.",
    default=5,
    low=2,
    high=15,
    unit="years",
    source=IRINGA,
)
FEMALE_PUP_SHARE = _share(
    "female_pup_share",
    "Females among pups",
    "Taken from the questionnaire when it has enough sexed dogs under a year old. "
    "A value set here is used in their place.",
    0.44,
)
OWNED_COLLARED = _count(
    "owned_collared",
    "Owned dogs that were collared",
    "In the ground that the transects cover, in the latest campaign.",
    "dogs",
)
OWNED_UNCOLLARED = _count(
    "owned_uncollared",
    "Owned dogs that were not collared",
    "In the same ground, as found from door to door.",
    "dogs",
    low=0,
)
COLLARS_LOST = _share(
    "collars_lost", "Collars lost", "Between the campaign and the transects.", 0.14, low=0
)
_SEEN = "The chance that one pass records a dog that is out: coverage × encounter × recording."
SEEN_PER_PASS_LOW = _share("seen_per_pass_low", "Dogs seen on a pass, at least", _SEEN, 0.05, 0)
SEEN_PER_PASS_HIGH = _share("seen_per_pass_high", "Dogs seen on a pass, at most", _SEEN, 0.54)
_MEDIAN = "The share that is shut in during a pass is as likely to be below this as above."
_NINETIETH = "The share that is shut in during a pass is below this nine times in ten."
COLLARED_CONFINED = _share("collared_confined", "Collared dogs confined", _MEDIAN, 0.33)
COLLARED_CONFINED_HIGH = _share(
    "collared_confined_high", "Collared dogs confined, high figure", _NINETIETH, 0.7
)
UNCOLLARED_CONFINED = _share("uncollared_confined", "Uncollared owned dogs confined", _MEDIAN, 0.52)
UNCOLLARED_CONFINED_HIGH = _share(
    "uncollared_confined_high", "Uncollared owned dogs confined, high figure", _NINETIETH, 0.7
)
MOST_OWNERLESS = Number[float](
    name="most_ownerless",
    label="Most ownerless dogs thought possible",
    help="Before the transects are counted, any figure from none to this is taken as equally "
    "likely. Raise it where most street dogs have no owner.",
    default=1,
    low=0.01,
    high=100,
    step=0.01,
    unit="for each owned dog",
    source="A flat prior; Iringa's own is not published in the paper",
)
CAMPAIGN_DOGS = _count(
    "campaign_dogs",
    "Dogs that a vaccination campaign is meant to reach",
    "If it is not set, the collared and uncollared owned dogs are used, or else the census.",
    "dogs",
)
COVER_THRESHOLD = _share(
    "cover_threshold",
    "Cover to stay above between campaigns",
    "Rabies can persist below 20% to 40% of dogs immune.",
    0.4,
)

SETTINGS = (
    TOWN_PEOPLE,
    TOWN_HOUSEHOLDS,
    OFFICIAL_DOGS,
    CENSUS_KM2,
    CENSUS_AREAS,
    ADULT_SHARE,
    OLDEST_CLASS_AGE,
    FEMALE_PUP_SHARE,
    OWNED_COLLARED,
    OWNED_UNCOLLARED,
    COLLARS_LOST,
    SEEN_PER_PASS_LOW,
    SEEN_PER_PASS_HIGH,
    COLLARED_CONFINED,
    COLLARED_CONFINED_HIGH,
    UNCOLLARED_CONFINED,
    UNCOLLARED_CONFINED_HIGH,
    MOST_OWNERLESS,
    CAMPAIGN_DOGS,
    COVER_THRESHOLD,
)
