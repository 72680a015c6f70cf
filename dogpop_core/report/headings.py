"""Headings for the workbook's columns that are named as in the JSON."""

from dogpop_core.text import Text, _, english, pgettext

_HEADINGS = (
    _("Adults"), _("Age"), _("Age shares"), _("Area"), _("As of"), _("Assumptions hold"),
    _("At bound"), _("By kind"), _("Castrations"), _("Central point"), _("Collared"),
    _("Collared share"), _("Column"), _("Converged"), _("Cover"), _("Cover after a year"),
    _("Crowding"), _("Date"), _("Days"), _("Different dogs seen"), _("Dogs"),
    _("Dogs per household"), _("Dogs per km"), _("Dogs per walk"), _("Doses"), _("Effect"),
    _("Equilibrium dogs"), _("Every months"), _("Examined"), _("Fecundity"), _("Females"),
    _("Females notched"), _("Females sterilised"), _("File"), pgettext("date", "First"),
    _("First year survival"), _("Fit"), _("Fits poorly"), _("Generation years"), _("Growth"),
    _("Has boundary"), _("Holding rate"), _("House to house"), _("Households"), _("Implied"),
    _("Implied measure"), _("Juveniles"), _("Kind not given"), _("Km"), _("Lactating"), _("Lags"),
    pgettext("date", "Last"), _("Last counted"), _("Last date"), _("Male share"), _("Males"),
    _("Males notched"), _("Males per female"), _("Males sterilised"), _("Message"), _("Method"),
    _("Month"), _("Months"), _("Months above threshold"), _("Months not on file"),
    _("Net reproduction"), _("Notched"), _("Notched share"), _("Origin"), _("Ownerless per owned"),
    _("Ownerless share"), _("Owning share"), _("People"), _("People per dog"), _("Pregnant"),
    _("Privately or earlier"), _("Pups"), _("Pups born"), _("Recaptured"), _("Recaptures from"),
    _("Released"), _("Removals"), _("Round"), _("Row"), _("Seen"), _("Sheet"), _("Source"),
    _("Spays"), _("Spays needed"), _("Spays per month"), pgettext("date", "Start"),
    _("Sterilisation rate"), _("Sterilised"), _("Surgeries"), _("Survival"), _("Surviving"),
    _("Threshold"), _("Town dogs"), _("Uncollared"), _("Unnotched"), _("Unsexed"),
    _("Unusable because"), _("Value"), _("Walks"), _("Year"), _("Years at birth"),
    _("Years at one"), _("Years left"),
    _("Bites"), _("Complaints"), _("Dog rabies"), _("Human rabies"),
)  # fmt: skip
_BY_ENGLISH = {english(heading): heading for heading in _HEADINGS}


def heading_of(name: str) -> Text:
    """In English it is the name itself, with spaces and a capital."""
    group, _colon, part = name.partition(": ")
    if part:  # It may be a user's own word.
        inner = _BY_ENGLISH.get(part.capitalize(), part)
        return _("{table}: {part}", table=heading_of(group), part=inner)
    plain = name.replace("_", " ").capitalize()
    return _BY_ENGLISH.get(plain, plain)
