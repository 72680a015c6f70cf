"""The kinds of record, declared once. The reader, templates, store and docs derive from these."""

from dogpop_core.records.schema.fields import Field as Field
from dogpop_core.records.schema.fields import Kind as Kind
from dogpop_core.records.schema.fields import Type as Type
from dogpop_core.text import Text, _, ngettext


def _date(note: Text, *, required: bool = True) -> Field:
    return Field("date", Type.DATE, note, "2024-03-14", required)


def _count(name: str, note: Text, example: int | str = "", *, required: bool = False) -> Field:
    return Field(name, Type.COUNT, note, str(example), required)


def _sex(*, required: bool) -> Field:
    return Field("sex", Type.CHOICE, _("Female or male."), "female", required, ("female", "male"))


def _dog_id(*, required: bool = False) -> Field:
    note = _("The tattoo, tag or chip number. Not a serial or token number, since those restart.")
    return Field("dog_id", Type.IDENTIFIER, note, "K0412", required)


_AREA = Field("area", Type.AREA, _("The ward, route or village."), "Ward 12")
_KM = Field("km", Type.KM, _("The length of the whole walk, in kilometres."), "6.5")
_AGE_CLASS = Field(
    "age_class",
    Type.CHOICE,
    _(
        "A pup is under 6 months, a juvenile 6 to 11 months, an adult a year or more. An "
        "age such as 8 months will do, and a bare number is years."
    ),
    "adult",
    choices=("pup", "juvenile", "adult"),
)

LONGEST_STAY_DAYS = 60
"""From catching to release. A longer stay is taken for a mistyped date."""
NO_COMPLICATION, UNNAMED_KIND = "none", "yes"
SAME_PLACE, ELSEWHERE = "same place", "elsewhere"


def _late(name: str, type: Type, note: Text, example: str = "") -> Field:
    return Field(name, type, note, example, since=2, late=True)


SURGERIES = Kind(
    "surgeries",
    _("Surgeries"),
    _("a dog"),
    ngettext("{count} surgery", "{count} surgeries", 0),
    (
        _date(_("The day of the surgery.")),
        _sex(required=True),
        _dog_id(),
        _AGE_CLASS,
        Field(
            "pregnant", Type.YES_NO, _("Leave blank if not examined: a blank is not a no."), "yes"
        ),
        _count("foetuses", _("How many were found in a pregnant female."), 6),
        _AREA,
        Field("owned", Type.YES_NO, _("Yes if the dog has an owner."), "no"),
        Field("vaccinated", Type.YES_NO, _("Against rabies. A blank is taken as yes."), "yes"),
        Field(
            "outcome",
            Type.CHOICE,
            _(
                "A blank is taken as released. A removed dog had its surgery and left the street: "
                "it was adopted, kept or moved away."
            ),
            "released",
            choices=("released", "removed", "died", "not operated", "already sterilised"),
        ),
        _late("catch_date", Type.DATE, _("The day on which it was caught."), "2024-03-13"),
        _late(
            "release_date",
            Type.DATE,
            _("The day of its release. Leave blank while it is in the kennels."),
            "2024-03-18",
        ),
        _late("surgeon", Type.TEXT, _("Only vets and managers see this name."), "Surgeon A"),
        _late("team", Type.TEXT, _("The team that caught it."), "Team 1"),
        _late("complication", Type.TEXT, _("Its kind, or none. Yes will do."), NO_COMPLICATION),
        _late("death_date", Type.DATE, _("If it died, the day.")),
        _late("death_cause", Type.TEXT, _("If it died, the cause.")),
        _late(
            "release_area",
            Type.TEXT,
            _("The area in which it was released, if that is not where it was caught."),
            SAME_PLACE,
        ),
        _late("has_left", Type.YES_NO, _("Yes if it was released and the day is not known.")),
    ),
    _(
        "A dog that was not operated on is no surgery. Its row is kept only if she was "
        "pregnant, if it came back already sterilised with a dog_id, or if its stay has dates."
    ),
)

MONTHLY_TOTALS = Kind(
    "monthly_totals",
    _("Surgery totals"),
    _("a month, a year or any period"),
    ngettext("{count} total", "{count} totals", 0),
    (
        Field(
            "month",
            Type.MONTH,
            _("The month, or a period: 2023, 2023-24, Q1 2024."),
            "2024-03",
            True,
        ),
        _count("spayed", _("Females sterilised."), 120),
        _count("castrated", _("Males sterilised."), 95),
        _count("examined", _("Adult females examined for pregnancy."), 100),
        _count("pregnant", _("How many of those were pregnant."), 9),
        _count("vaccinated", _("Dogs vaccinated against rabies."), 215),
        _AREA,
        Field("unsexed", Type.COUNT, _("Dogs sterilised whose sex is not known."), since=2),
        Field(
            "last_month",
            Type.MONTH,
            _("The period's last month, if it is longer than one month."),
            since=2,
        ),
    ),
    _("A row needs spayed or unsexed. Totals by day or week are added up into months."),
    key=("month", "last_month", "area"),
    end_field="last_month",
)


def _new(name: str, type: Type, note: Text, example: str = "", *, required: bool = False) -> Field:
    return Field(name, type, note, example, required, since=2)


SURVEY_RESULTS = Kind(
    "survey_results",
    _("Survey results"),
    _("a finished survey of the city or an area"),
    ngettext("{count} survey result", "{count} survey results", 0),
    (
        _new("date", Type.DATE, _("Its first day. A month or a year will do."), "2024-03-14"),
        _new("last_date", Type.DATE, _("Its last day, if it is not the first.")),
        _new("area", Type.AREA, _("Leave blank for the whole city.")),
        _new("dogs", Type.COUNT, _("The dogs that it estimated."), "45000"),
        _new("dogs_low", Type.COUNT, _("The lower 95% limit of that."), "38000"),
        _new("dogs_high", Type.COUNT, _("The upper 95% limit."), "53000"),
        _new("sterilised", Type.SHARE, _("The share of grown dogs with a notch."), "40%"),
        _new("females_sterilised", Type.SHARE, _("The same for females."), "44%"),
        _new("males_sterilised", Type.SHARE, _("The same for males."), "36%"),
        _new("margin", Type.SHARE, _("The 95% margin of those shares, in points either way.")),
        _new("lactating", Type.SHARE, _("The share of grown females that were lactating."), "8%"),
        _new("dogs_per_km", Type.NUMBER, _("Dogs seen for each kilometre of street."), "9.5"),
        _new("counted", Type.COUNT, _("The dogs that the counters really saw."), "2400"),
        _new("km", Type.KM, _("The kilometres of street that were surveyed.")),
        _new("people", Type.COUNT, _("The people who live there.")),
        _new("counts_pups", Type.YES_NO, _("Yes if dogs includes pups. Blank if not known.")),
        _new("from_surgeries", Type.YES_NO, _("Yes if dogs was worked out from the surgeries.")),
        _new("wider_limits", Type.YES_NO, _("Yes if the city's limits grew since the last one.")),
    ),
    _("A row needs a date and at least one figure. A row of people alone needs no date."),
    key=("date", "area"),
    end_field="last_date",
)

AREAS = Kind(
    "areas",
    _("Areas"),
    _("a ward"),
    ngettext("{count} area", "{count} areas", 0),
    (
        _new("area", Type.AREA, _("Its name or number."), "Ward 12", required=True),
        _new("other_names", Type.TEXT, _("Its other names, with ; between them."), "Gandhi Nagar"),
        _new("zone", Type.TEXT, _("The zone that it is in."), "North"),
        _new("people", Type.COUNT, _("The people who live there."), "21000"),
        _new("km2", Type.NUMBER, _("Its size in square kilometres."), "2.4"),
        _new("street_km", Type.KM, _("The length of all its streets, in kilometres."), "31.5"),
        _new("boundary", Type.SHAPE, _("From a boundary file.")),
    ),
    key=("area",),
)

RECAPTURES = Kind(
    "recaptures",
    _("Recaptures"),
    _("a marked dog caught again"),
    ngettext("{count} recapture", "{count} recaptures", 0),
    (
        _date(_("The day on which it was caught again.")),
        _dog_id(required=True),
        Field(
            "reason",
            Type.CHOICE,
            _("Why it was caught."),
            "missed notch",
            choices=("missed notch", "euthanasia", "treatment"),
        ),
    ),
)

_DOGS_COUNTED = (
    _count("females_notched", _("Adult females with an ear notch."), 31),
    _count("females_unnotched", _("Adult females with no notch, not lactating."), 14),
    _count("lactating", _("Lactating females, which are taken as intact."), 3),
    _count("males_notched", _("Adult males with an ear notch."), 28),
    _count("males_unnotched", _("Adult males with no notch."), 22),
    _count("pups", _("Dogs under 6 months."), 9),
    _count("unknown", _("Adults not seen well enough to tell."), 4),
    _count("notched", _("Only for notched dogs that were counted without their sex.")),
    _count("unnotched", _("Only for unnotched dogs that were counted without their sex.")),
)
DOG_TYPES = tuple(field.name for field in _DOGS_COUNTED)

STREET_COUNTS = Kind(
    "street_counts",
    _("Street counts"),
    _("a catch team's tally or a walk of a route"),
    ngettext("{count} street count", "{count} street counts", 0),
    (
        _date(_("The day of the count.")),
        _AREA,
        _KM,
        *_DOGS_COUNTED,
        Field(
            "total",
            Type.COUNT,
            _("All dogs seen, pups too. It is checked against the others."),
            since=2,
        ),
    ),
    _(
        "Each dog goes in one column only. Counts of only notched and unnotched will do. "
        "A total alone gives the trend, and no share."
    ),
)

SIGHTINGS = Kind(
    "sightings",
    _("Sightings"),
    _("a dog seen on a walk"),
    ngettext("{count} sighting", "{count} sightings", 0),
    (
        _date(_("The day of the walk.")),
        Field(
            "dog_type",
            Type.CHOICE,
            _("What was seen. Two columns, sex and notched, will do instead."),
            "females_notched",
            required=True,
            choices=DOG_TYPES,
        ),
        _AREA,
        Field("walk", Type.IDENTIFIER, _("The same name or number for all of one walk."), "17"),
        _KM,
    ),
)

MARK_RESIGHT = Kind(
    "mark_resight",
    _("Mark-resight"),
    _("a day of a survey"),
    ngettext("{count} survey day", "{count} survey days", 0),
    (
        _AREA,
        _date(_("The day of the count."), required=False),
        _count("day", _("The day's number in the survey, if there is no date."), 2),
        _count("seen", _("All dogs seen that day, marked or not."), 64, required=True),
        _count("marked_seen", _("How many of those bore the survey's mark."), 21, required=True),
        _count("newly_marked", _("Dogs marked for the first time that day."), 43),
        _count("released", _("Instead of newly_marked: marked dogs put back, old and new.")),
        _count("removed", _("Marked dogs that died or were taken away.")),
        _count("notched", _("Dogs seen with an ear notch."), 35),
        _count("males", _("Males seen.")),
        _count("females", _("Females seen.")),
        _count("pups", _("Pups seen.")),
        _count("juveniles", _("Juveniles seen.")),
        _count("adults", _("Adults seen.")),
    ),
)

SIGHTING_HISTORIES = Kind(
    "sighting_histories",
    _("Sighting histories"),
    _("a dog in a mark-resight survey"),
    ngettext("{count} sighting history", "{count} sighting histories", 0),
    (
        _AREA,
        _date(_("The first day of the survey."), required=False),
        _dog_id(),
        Field(
            "history",
            Type.HISTORY,
            _("One digit a day: 1 if seen, 0 if not. A column for each day will do instead."),
            "0110",
            required=True,
        ),
        _sex(required=False),
        Field("notched", Type.YES_NO, _("Yes if it has an ear notch."), "no"),
        _AGE_CLASS,
    ),
)

HOUSEHOLDS = Kind(
    "households",
    _("Households"),
    _("a household"),
    ngettext("{count} household", "{count} households", 0),
    (
        _count("dogs", _("Dogs kept. Write 0 for none: a blank is no answer."), 1, required=True),
        _count("people", _("People who live there."), 5),
        _AREA,
        Field("pups", Type.COUNT, _("How many of those dogs are pups."), "0", since=2),
    ),
)

OWNED_DOGS = Kind(
    "owned_dogs",
    _("Owned dogs"),
    _("a dog in a questionnaire"),
    ngettext("{count} owned dog", "{count} owned dogs", 0),
    (
        _sex(required=True),
        Field("age", Type.YEARS, _("In years, or with a unit: 8 months."), "3", required=True),
        _count("litters_last_year", _("Litters that she had in the last twelve months."), 1),
        _count("last_litter_size", _("Pups born in her last litter."), 5),
        Field("vaccinated", Type.YES_NO, _("Against rabies."), "yes"),
        Field("confined", Type.YES_NO, _("Yes if it is kept from roaming."), "no"),
        _AREA,
    ),
    _("The sex of a dog under a year old may be left blank."),
)

TRANSECTS = Kind(
    "transects",
    _("Transects"),
    _("a pass after a campaign"),
    ngettext("{count} transect row", "{count} transect rows", 0),
    (
        _date(_("The day of the pass."), required=False),
        _AREA,
        _count("collared", _("Dogs seen with the campaign's collar."), 18, required=True),
        _count("uncollared", _("Dogs seen without it."), 7, required=True),
    ),
    _("A row for each dog, with a column collar (yes or no), will do instead."),
)

VACCINATIONS = Kind(
    "vaccinations",
    _("Vaccinations"),
    _("a campaign day"),
    ngettext("{count} campaign day", "{count} campaign days", 0),
    (
        _date(_("The day of the campaign.")),
        _count("dogs", _("Dogs vaccinated that day, without surgery."), 140, required=True),
        _AREA,
        Field("campaign", Type.TEXT, _("The kind of campaign."), "door to door"),
    ),
)

INCIDENTS = Kind(
    "incidents",
    _("Incidents"),
    _("a total of bites, complaints or rabies cases, or one case"),
    ngettext("{count} row of incidents", "{count} rows of incidents", 0),
    (
        _new(
            "date",
            Type.DATE,
            _("The day of a case, or the first day of a total. A month or a year will do."),
            "2024-03-01",
            required=True,
        ),
        _new("last_date", Type.DATE, _("For a total, the last day of its period."), "2024-03-31"),
        _new("area", Type.AREA, _("Leave blank for the whole city."), "Ward 12"),
        _new("bites", Type.COUNT, _("People bitten by dogs, and not by other animals."), "42"),
        _new("complaints", Type.COUNT, _("Complaints about dogs."), "17"),
        _new("dog_rabies", Type.COUNT, _("Dogs found to have rabies."), "1"),
        _new("human_rabies", Type.COUNT, _("People found to have rabies."), "0"),
    ),
    _("A row needs at least one count. A blank is not known, and 0 is none. Give no names."),
    end_field="last_date",
)

KINDS = {
    kind.name: kind
    for kind in (
        SURGERIES,
        MONTHLY_TOTALS,
        RECAPTURES,
        STREET_COUNTS,
        SIGHTINGS,
        MARK_RESIGHT,
        SIGHTING_HISTORIES,
        HOUSEHOLDS,
        OWNED_DOGS,
        TRANSECTS,
        VACCINATIONS,
        SURVEY_RESULTS,
        AREAS,
        INCIDENTS,
    )
}
