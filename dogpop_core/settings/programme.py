"""The programme's own facts: its money and how it writes numbers."""

from babel.core import get_global
from babel.numbers import get_currency_name, get_territory_currencies

from dogpop_core.settings.definition import Number, OneOf, YesNo

TOPIC = "The programme"

_CURRENCIES_IN_USE = {
    code
    for territory in get_global("territory_currencies")
    for code in get_territory_currencies(territory)
}

CURRENCY = OneOf(
    name="currency",
    label="Currency",
    help="The currency of the costs below. Changing it converts nothing.",
    default="INR",
    options={
        code: f"{code}: {get_currency_name(code, locale='en')}"
        for code in sorted(_CURRENCIES_IN_USE)
    },
)
NUMBER_STYLE = OneOf(
    name="number_style",
    label="How numbers are written",
    help="Used on every page and in the report.",
    default="indian",
    options={
        "indian": "12,50,000",
        "comma": "1,250,000",
        "point": "1.250.000",
        "space": "1 250 000",
    },
)
_CONTRACTS = "Indian municipal contracts pay ₹1,000 to ₹1,700 a dog"
SPAY_COST = Number[float](
    name="spay_cost",
    label="Cost of one spay",
    help="Catching, surgery, vaccination, kennelling and release of one female.",
    default=1450,
    low=0,
    high=100_000_000,
    step=0.01,
    unit="per dog",
    source=_CONTRACTS,
)
CASTRATION_COST = Number[float](
    name="castration_cost",
    label="Cost of one castration",
    help="Catching, surgery, vaccination, kennelling and release of one male.",
    default=1450,
    low=0,
    high=100_000_000,
    step=0.01,
    unit="per dog",
    source=_CONTRACTS,
)
VACCINATION_COST = Number[float](
    name="vaccination_cost",
    label="Cost of one vaccination without surgery",
    help="Catching one dog and vaccinating it against rabies.",
    default=250,
    low=0,
    high=100_000_000,
    step=0.01,
    unit="per dog",
    source="In Jaipur a vaccination cost 17% as much as a surgery (US$1.86 and US$10.78)",
)
OWNED_DOGS_ROAM = YesNo(
    name="owned_dogs_roam",
    label="Owned dogs roam the streets",
    help="If they do not, their surgeries are counted and costed but add no notched street dogs.",
    default=True,
)

SETTINGS = (CURRENCY, NUMBER_STYLE, SPAY_COST, CASTRATION_COST, VACCINATION_COST, OWNED_DOGS_ROAM)
