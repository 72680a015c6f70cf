"""The city's size, and what the projection assumes about the city and its teams."""

from dogpop_core.settings.definition import Number

TOPIC = "The city and its dogs"

_DEFAULT = "DogPop's default"

ADULTS = Number[float | None](
    name="adults",
    label="Adult dogs now",
    help="Roaming dogs a year old or more, on the date of the last record. "
    "A number set here is used in place of any estimate from street counts or surveys.",
    default=None,
    low=10,
    high=100_000_000,
    unit="dogs",
)
STERILISED_AT_START = Number[float](
    name="sterilised_at_start",
    label="Females already sterilised when the records begin",
    help="From earlier work that is not on file. Street counts show it. Without them it is 0.",
    default=0.03,
    spread=(0, 0.65),
    low=0,
    high=0.95,
    step=0.01,
    percent=True,
    unit="of adult females",
    source=_DEFAULT,
)
JUVENILES_COUNTED = Number[float](
    name="juveniles_counted",
    label="Half-grown dogs that are counted as adults",
    help="In street counts. Set 100% if every dog over six months goes with the adults, as on "
    "DogPop's tally sheet, and 0% if only those over a year do.",
    default=0.35,
    spread=(0.005, 0.985),
    low=0,
    high=1,
    step=0.05,
    percent=True,
    unit="of those seen",
    source=_DEFAULT,
)
CITY_GROWTH = Number[float](
    name="city_growth",
    label="Growth of the city",
    help="How fast the food and shelter for dogs grow. The human population is a fair guide.",
    default=0.02,
    spread=(-0.02, 0.06),
    low=-0.05,
    high=0.15,
    step=0.005,
    percent=True,
    unit="a year",
    source=f"{_DEFAULT}; Jaipur's people grew by 4% a year (Reece et al. 2008)",
)
ARRIVALS = Number[float](
    name="arrivals",
    label="Intact dogs arriving",
    help="Adults abandoned or coming from next door, as a share of those the city can hold.",
    default=0.04,
    spread=(0.01, 0.2),
    low=0,
    high=0.3,
    step=0.005,
    percent=True,
    unit="a year",
    source=_DEFAULT,
)
PUP_CEILING = Number[float](
    name="pup_ceiling",
    label="Pup survival on empty streets",
    help="As dogs grow fewer, more pups live to a year old. This is the most that could.",
    default=0.55,
    spread=(0.33, 0.78),
    low=0.1,
    high=0.95,
    step=0.01,
    percent=True,
    unit="to one year",
    source=_DEFAULT,
)
FIRST_LITTER_MONTHS = Number[float](
    name="first_litter_months",
    label="Age at the first litter",
    help="The age from which a young female whelps as often as an adult.",
    default=10,
    low=6,
    high=12,
    unit="months",
    source=_DEFAULT,
)
UNCATCHABLE = Number[float](
    name="uncatchable",
    label="Dogs that cannot be caught",
    help="Too wary, or living where the teams cannot go.",
    default=0.08,
    spread=(0.015, 0.3),
    low=0,
    high=0.8,
    step=0.01,
    percent=True,
    unit="of all dogs",
    source=_DEFAULT,
)
MONTHLY_REACH = Number[float](
    name="monthly_reach",
    label="Most that teams can catch in a month",
    help="However many surgeries are planned. It is raised if the register shows a faster pace.",
    default=0.3,
    low=0.02,
    high=1,
    step=0.01,
    percent=True,
    unit="of the catchable intact dogs",
    source=_DEFAULT,
)
SPAY_SURVIVAL_GAIN = Number[float](
    name="spay_survival_gain",
    label="Survival gain from spaying",
    help="How much spaying cuts a female's risk of death. At 0 she lives no longer for it.",
    default=0,
    low=0,
    high=0.6,
    step=0.05,
    percent=True,
    unit="of the risk of death",
    source=f"{_DEFAULT}; the Jaipur study leaves the question open",
)
IMMUNITY_YEARS = Number[float | None](
    name="immunity_years",
    label="How long a rabies vaccination protects",
    help="On average. If it is not set, a vaccinated dog is protected for life.",
    default=None,
    low=0.5,
    high=20,
    step=0.5,
    unit="years",
    source="For life, as in Jodhpur (Totton et al. 2010)",
)

SETTINGS = (
    ADULTS,
    STERILISED_AT_START,
    JUVENILES_COUNTED,
    CITY_GROWTH,
    ARRIVALS,
    PUP_CEILING,
    FIRST_LITTER_MONTHS,
    UNCATCHABLE,
    MONTHLY_REACH,
    SPAY_SURVIVAL_GAIN,
    IMMUNITY_YEARS,
)
