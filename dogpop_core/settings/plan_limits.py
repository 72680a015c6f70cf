"""The numbers that a plan takes from a link or a flag, each with its limits."""

from dogpop_core.settings.definition import Number, OneOf
from dogpop_core.text import Text, _

MOST_YEARS = 30
MOST_A_MONTH = 1_000_000


def _limits(name: str, label: Text, low: float, high: float) -> Number[float]:
    return Number[float](name=name, label=label, help="", default=low, low=low, high=high)


SPAYS = _limits("spays", _("Spays a month"), 0, MOST_A_MONTH)
CASTRATIONS = _limits("castrations", _("Castrations a month"), 0, MOST_A_MONTH)
VACCINATIONS = _limits("vaccinations", _("Extra vaccinations a month"), 0, MOST_A_MONTH)
REVACCINATIONS = _limits(
    "revaccinations", _("Notched dogs revaccinated a year"), 0, 12 * MOST_A_MONTH
)
CAMPAIGN = _limits("campaign", _("When doses are given"), 0, 12)
REMOVALS = _limits("removals", _("Dogs removed to shelters a month"), 0, MOST_A_MONTH)
YEARS = _limits("years", _("Years ahead"), 0, MOST_YEARS)
BY_YEAR = _limits("by_year", _("Each year's share of the effort"), 0, 10)
DOSES_BY_YEAR = _limits("doses_by_year", _("Each year's share of the doses"), 0, 10)
MONTHS = _limits("months", _("Months worked"), 1, 12)
WHERE = OneOf(
    name="where",
    label=_("Where the teams work"),
    help="",
    default="as-now",
    options={
        "as-now": _("The same areas as lately"),
        "most-needed": _("Where most needed"),
        "evenly": _("Evenly"),
    },
)
