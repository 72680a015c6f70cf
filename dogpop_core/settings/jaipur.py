"""Breeding and survival: what the Jaipur study assumes, and what it lends to other programmes."""

from dogpop_core.settings.definition import Day, Number, Share
from dogpop_core.text import _

TOPIC = _("Breeding and survival")

JAIPUR = _("Jaipur (Reece et al. 2008)")

PREGNANCY_VISIBLE_DAYS = Number[float](
    name="pregnancy_visible_days",
    label=_("Days for which a pregnancy can be seen"),
    help=_("How long before the birth the surgeon can tell that a female is pregnant."),
    default=56,
    low=14,
    high=65,
    unit=_("days"),
    source=JAIPUR,
)
LACTATION_DAYS = Number[float](
    name="lactation_days",
    label=_("Days for which a mother is left alone"),
    help=_("Teams do not catch a mother while she feeds her pups. This is for how long."),
    default=42,
    high=120,
    unit=_("days"),
    source=JAIPUR,
)
PREGNANCY_RATE = Number[float](
    name="pregnancy_rate",
    label=_("Pregnancy rate"),
    help=_("Fitted from the register when it can be. A value set here is used in its place."),
    default=0.475,
    spread=(0.3, 1.0),
    low=0.05,
    high=2,
    step=0.005,
    unit=_("litters per female a year"),
    source=JAIPUR,
)
LITTER_SIZE = Number[float](
    name="litter_size",
    label=_("Litter size"),
    help=_("Taken from foetus counts when there are any. A value set here is used in their place."),
    default=5.6,
    spread=(4.6, 6.6),
    low=1,
    high=12,
    step=0.1,
    unit=_("pups"),
    source=JAIPUR,
)
SURVIVAL = Share[float](
    name="survival",
    label=_("Adult survival"),
    help=_("Fitted from recaptures when there are enough. A value set here is used in its place."),
    default=0.70,
    spread=(0.5, 0.85),
    low=0.2,
    high=0.95,
    unit=_("a year"),
    source=JAIPUR,
)
LAST_LITTER_AGE = Number[float](
    name="last_litter_age",
    label=_("Age at the last litter"),
    help=_("Few street dogs live this long, so it matters little."),
    default=7,
    low=3,
    high=14,
    unit=_("years"),
    source=JAIPUR,
)
RECAPTURES_FROM = Day(
    name="recaptures_from",
    label=_("Tattoos were read from"),
    help=_("When staff began to note tattoos. If it is not set, the first recapture is used."),
    default=None,
)
