"""The city's size, and what the projection assumes about the city and its teams."""

from dogpop_core.settings.definition import Number, Share, Years
from dogpop_core.text import _

TOPIC = _("The city and its dogs")

_DEFAULT = _("DogPop's default")

ADULTS = Number[float | None](
    name="adults",
    label=_("Adult dogs now"),
    help=_("Roaming dogs over a year old, at the last record. This replaces any estimate."),
    default=None,
    low=10,
    high=100_000_000,
    unit=_("dogs"),
)
PEOPLE_PER_DOG = Number[float](
    name="people_per_dog",
    label=_("People for each dog"),
    help=_("This gives a rough number of dogs when only the number of people is known."),
    default=43,
    spread=(14, 130),
    low=2,
    high=1000,
    unit=_("people"),
    source=_(
        "From 14 in Iringa (Gsell et al. 2012) to 130 in Mumbai (press reports of its 2014 survey)"
    ),
)
FEMALE_SHARE = Share[float](
    name="female_share",
    label=_("Females among surgeries with no sex on file"),
    help=_("If it is not set, it comes from your records that do give the sex."),
    default=0.55,
    spread=(0.35, 0.93),
    unit=_("of those surgeries"),
    source=_DEFAULT,
)
STERILISED_AT_START = Share[float](
    name="sterilised_at_start",
    label=_("Females already sterilised when the records begin"),
    help=_("This is from work that is not on file. With no street counts, it is taken as 0."),
    default=0.03,
    spread=(0, 0.65),
    high=0.95,
    unit=_("of adult females"),
    source=_DEFAULT,
)
JUVENILES_COUNTED = Share[float](
    name="juveniles_counted",
    label=_("Half-grown dogs that are counted as adults"),
    help=_(
        "Set 100% if street counts take every dog over six months as an adult. DogPop's tally "
        "sheet does that. Set 0% if only dogs over a year old are adults."
    ),
    default=0.35,
    spread=(0.005, 0.985),
    step=0.05,
    unit=_("of those seen"),
    source=_DEFAULT,
)
CITY_GROWTH = Share[float](
    name="city_growth",
    label=_("Growth of the city"),
    help=_("How fast the food and shelter for dogs grow. The human population is a fair guide."),
    default=0.02,
    spread=(-0.02, 0.06),
    low=-0.05,
    high=0.15,
    step=0.005,
    unit=_("a year"),
    source=_("DogPop's default. Jaipur's people grew by 4% a year (Reece et al. 2008)"),
)
ARRIVALS = Share[float](
    name="arrivals",
    label=_("Intact dogs arriving"),
    help=_("Adults that are abandoned or walk in, as a share of those the city can hold."),
    default=0.04,
    spread=(0.01, 0.2),
    high=0.3,
    step=0.005,
    unit=_("a year"),
    source=_DEFAULT,
)
MOVING = Share[float](
    name="moving",
    label=_("Dogs that move to another area"),
    help=_("The more that move, the sooner a worked area fills with intact dogs from next door."),
    default=0.065,
    spread=(0.02, 0.2),
    high=0.5,
    unit=_("of adults a year"),
    source=_("DogPop's default. We found no measured rate"),
)
TARGET_SHARE = Share[float](
    name="target_share",
    label=_("Target for females sterilised in each area"),
    help=_("The work list gives the spays that would reach this within twelve months."),
    default=0.7,
    low=0.1,
    high=0.95,
    step=0.05,
    unit=_("of adult females"),
    source=_("The usual aim of ABC programmes"),
)
PUP_CEILING = Share[float](
    name="pup_ceiling",
    label=_("Pup survival on empty streets"),
    help=_("As dogs grow fewer, more pups live to a year old. This is the most that could."),
    default=0.55,
    spread=(0.33, 0.78),
    low=0.1,
    high=0.95,
    unit=_("to one year"),
    source=_DEFAULT,
)
FIRST_LITTER_MONTHS = Number[float](
    name="first_litter_months",
    label=_("Age at the first litter"),
    help=_("From this age, a young female has litters as often as an adult."),
    default=10,
    low=6,
    high=12,
    unit=_("months"),
    source=_DEFAULT,
)
UNCATCHABLE = Share[float](
    name="uncatchable",
    label=_("Dogs that cannot be caught"),
    help=_("They are too shy, or they live where the teams cannot go."),
    default=0.08,
    spread=(0.015, 0.3),
    high=0.8,
    unit=_("of all dogs"),
    source=_DEFAULT,
)
MONTHLY_REACH = Share[float](
    name="monthly_reach",
    label=_("Most that teams can catch in a month"),
    help=_("No plan can go faster. DogPop raises it if the register shows faster work."),
    default=0.3,
    low=0.02,
    unit=_("of the catchable intact dogs"),
    source=_DEFAULT,
)
SPAY_SURVIVAL_GAIN = Share[float](
    name="spay_survival_gain",
    label=_("Survival gain from spaying"),
    help=_("How much spaying lowers a female's risk of death. At 0 it makes no change."),
    default=0,
    high=0.6,
    step=0.05,
    unit=_("of the risk of death"),
    source=_("DogPop's default. The Jaipur study leaves the question open"),
)
IMMUNITY_YEARS = Years(
    name="immunity_years",
    label=_("How long a rabies vaccination protects"),
    help=_("This is an average. Some dogs lose their protection sooner, and some later."),
    default=3,
    spread=(1.5, 10),
    low=0.5,
    high=20,
    step=0.5,
    unit=_("years"),
    source=_("DogPop's own judgement. The Jodhpur study takes a dose to last for life"),
)
