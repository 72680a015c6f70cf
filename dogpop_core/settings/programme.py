"""The programme's own facts: its money and how it writes numbers."""

from babel.core import get_global
from babel.numbers import get_territory_currencies

from dogpop_core.settings.definition import Number, OneOf, YesNo
from dogpop_core.text import Text, _
from dogpop_core.text.phrases import CurrencyName

TOPIC = _("The programme")

_CURRENCIES_IN_USE = {
    code
    for territory in get_global("territory_currencies")
    for code in get_territory_currencies(territory)
}

CURRENCY = OneOf(
    name="currency",
    label=_("Currency"),
    help=_("The currency of the costs here. If you change it, type the costs again."),
    default="INR",
    options={code: CurrencyName(code) for code in sorted(_CURRENCIES_IN_USE)},
)
NUMBER_STYLE = OneOf(
    name="number_style",
    label=_("How numbers are written"),
    help=_("Used on every page and in the report."),
    default="indian",
    options={
        "indian": "12,50,000",
        "comma": "1,250,000",
        "point": "1.250.000",
        "space": "1 250 000",
    },
)


def _cost(name: str, label: Text, help: Text, default: float, source: Text) -> Number[float]:
    return Number(
        name=name,
        label=label,
        help=help,
        default=default,
        high=100_000_000,
        step=0.01,
        unit=_("per dog"),
        source=source,
    )


_CONTRACTS = _("Indian municipal contracts pay ₹1,000 to ₹1,700 a dog")
_SURGERY = _("Catching, surgery, vaccination, kennelling and release of one dog.")
SPAY_COST = _cost("spay_cost", _("Cost of one spay"), _SURGERY, 1450, _CONTRACTS)
CASTRATION_COST = _cost("castration_cost", _("Cost of one castration"), _SURGERY, 1450, _CONTRACTS)
VACCINATION_COST = _cost(
    "vaccination_cost",
    _("Cost of one vaccination without surgery"),
    _("Catching one dog and vaccinating it against rabies."),
    250,
    _("In Jaipur a vaccination cost 17% as much as a surgery (US$1.86 and US$10.78)"),
)
TEAM_SPAYS = Number[float](
    name="team_spays",
    label=_("Spays that one team does in a week"),
    help=_("The work list uses this to turn spays into team-weeks. Leave castrations out."),
    default=40,
    low=1,
    high=2000,
    unit=_("spays a week"),
    source=_("DogPop's own judgement: 16 surgeries a day for five days, half of them spays"),
)
OWNED_DOGS_ROAM = YesNo(
    name="owned_dogs_roam",
    label=_("Owned dogs roam the streets"),
    help=_("If not, their surgeries count as work and cost, but add no notched street dogs."),
    default=True,
)
