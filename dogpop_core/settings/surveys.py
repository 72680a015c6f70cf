"""Mark-resight surveys and the two-class model."""

from dogpop_core.settings.definition import Number, OneOf, Share
from dogpop_core.text import _

TOPIC = _("Surveys")

JODHPUR = _("Jodhpur (Totton et al. 2010)")

SURVEYED_SHARE = Share[float | None](
    name="surveyed_share",
    label=_("Share of the city that the mark-resight areas cover"),
    help=_("Go by people or by streets. With this, DogPop gives the dogs in the whole city."),
    default=None,
    low=0.0001,
    step=0.001,
)
MARKING = OneOf(
    name="marking",
    label=_("Who marked the dogs"),
    help=_("Counters who follow a marking team can see that day's marks. One team cannot."),
    default="auto",
    options={
        "auto": _("Work it out from the counts"),
        "one team": _("One team counted and marked together"),
        "two teams": _("Counters followed a marking team"),
    },
)
BIRTH_RATE = Number[float](
    name="birth_rate",
    label=_("Birth rate in the two-class model"),
    help=_("If it is not set, it is pregnancy rate × litter size × share of breeding females."),
    default=1.01412,
    spread=(0.354, 1.674),
    low=0.1,
    high=5,
    step=0.01,
    unit=_("pups per intact dog a year"),
    source=JODHPUR,
)
BREEDING_FEMALE_SHARE = Share[float](
    name="breeding_female_share",
    label=_("Breeding females among intact dogs"),
    help=_("Used only for the birth rate in the two-class model."),
    default=0.427,
    low=0.1,
    high=0.9,
    step=0.001,
    source=JODHPUR,
)
