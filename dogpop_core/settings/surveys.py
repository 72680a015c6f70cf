"""Mark-resight surveys and the two-class model."""

from dogpop_core.settings.definition import Number, OneOf

TOPIC = "Surveys"

JODHPUR = "Jodhpur (Totton et al. 2010)"

SURVEYED_SHARE = Number[float | None](
    name="surveyed_share",
    label="Share of the city that the mark-resight areas cover",
    help="All the surveyed areas together, as a share of the city's people or of its streets. "
    "It scales their dogs up to the city. Leave it empty to keep to the areas themselves.",
    default=None,
    low=0.0001,
    high=1,
    step=0.001,
    percent=True,
)
MARKING = OneOf(
    name="marking",
    label="Who marked the dogs",
    help="Counters who walk behind a marking team can see that day's marks. A single team cannot.",
    default="auto",
    options={
        "auto": "Tell from the tallies",
        "one team": "One team counted and marked together",
        "two teams": "Counters followed a marking team",
    },
)
BIRTH_RATE = Number[float](
    name="birth_rate",
    label="Birth rate in the two-class model",
    help="If it is not set, it is the pregnancy rate × the litter size × the share of breeding "
    "females, with Jodhpur's figure for each one that these records do not give.",
    default=1.01412,
    spread=(0.354, 1.674),
    low=0.1,
    high=5,
    step=0.01,
    unit="pups per intact dog a year",
    source=JODHPUR,
)
BREEDING_FEMALE_SHARE = Number[float](
    name="breeding_female_share",
    label="Breeding females among intact dogs",
    help="Used only for the birth rate in the two-class model.",
    default=0.427,
    low=0.1,
    high=0.9,
    step=0.001,
    percent=True,
    source=JODHPUR,
)

SETTINGS = (SURVEYED_SHARE, MARKING, BIRTH_RATE, BREEDING_FEMALE_SHARE)
