"""What a budget needs beyond the price of a dog: fixed costs, staff, kennels and shelters."""

from dogpop_core.settings.definition import Number, Share
from dogpop_core.text import Text, _

TOPIC = _("Budget and staff")

_JUDGEMENT = _("DogPop's own judgement")

FIXED_COSTS = Number[float](
    name="fixed_costs",
    label=_("Fixed costs each year"),
    help=_("Rent, salaries and other costs that the price of a surgery does not cover."),
    default=0,
    high=10**12,
    step=1000,
    source=_("DogPop's default"),
)
PRICE_RISE = Share[float](
    name="price_rise",
    label=_("Rise in prices"),
    help=_("Budgets add this at the start of each later financial year."),
    default=0,
    high=0.5,
    unit=_("a year"),
    source=_("DogPop's default"),
)


def _rate(name: str, label: Text, help: Text, default: float, high: float) -> Number[float]:
    return Number(
        name=name, label=label, help=help, default=default, low=1, high=high, source=_JUDGEMENT
    )


WORKING_DAYS = _rate(
    "working_days", _("Working days in a month"), _("Days of catching and surgery."), 22, 31
)
SURGEON_SURGERIES = _rate(
    "surgeon_surgeries",
    _("Surgeries that one surgeon does in a day"),
    _("Spays and castrations together."),
    15,
    200,
)
TEAM_CATCH = _rate(
    "team_catch",
    _("Dogs that one team catches in a day"),
    _("For surgery or for a shelter."),
    16,
    500,
)
TEAM_DOSES = _rate(
    "team_doses",
    _("Dogs that one team vaccinates in a day"),
    _("On the street, with no surgery."),
    60,
    1000,
)
VAN_DOGS = _rate(
    "van_dogs",
    _("Dogs that one van brings in a day"),
    _("It takes as many back to the street."),
    20,
    500,
)
DAYS_HELD = _rate("days_held", _("Days that a dog is held"), _("From catching to release."), 5, 60)
REMOVAL_COST = Number[float](
    name="removal_cost",
    label=_("Cost of taking one dog into a shelter"),
    help=_("Catching, sterilising and vaccinating it."),
    default=1450,
    high=100_000_000,
    step=0.01,
    source=_("DogPop's own judgement: the usual price of a surgery"),
)
SHELTER_COST = Number[float](
    name="shelter_cost",
    label=_("Cost of keeping one dog in a shelter for a day"),
    help=_("Food, care and staff. Land and buildings are not in it."),
    default=40,
    high=1_000_000,
    step=0.01,
    source=_JUDGEMENT,
)
SHELTER_LEAVING = Share[float](
    name="shelter_leaving",
    label=_("Shelter dogs that die or are adopted"),
    help=_("The rest stay in the shelter, and must be kept."),
    default=0.2,
    spread=(0.12, 0.33),
    low=0.01,
    high=0.9,
    unit=_("a year"),
    source=_JUDGEMENT,
)
