"""The columns that many forms share, and how they are read."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.quantities import LONGEST_WALK_KM, kilometres, number, unit_of_age
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.forms.species import SPECIES, could_be_species, names_species
from dogpop_core.records.language.ideas import BACKGROUND, KNOWN, ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clue, is_about_something_else
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import DATE, MONTH, YEAR
from dogpop_core.records.parsing.doubts import Doubt, Option, mapped
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, listed, ngettext

_IN_PLACE_NAMES = ideas(
    "road rd street lane market bazaar nagar colony ward zone sector route village town park north "
    "south east west riverside lake hill temple station"
)
_SHORTEST_WALK_METRES = 300


def could_be_dates(profile: Profile, place: int) -> bool:
    """Small numbers are days only where something gives their month."""
    if "date" in profile.said(place) or any(len(text) > 2 for text in profile.samples[place]):
        return True
    months = (profile.said(other) == {"month"} for other in range(len(profile.samples)))
    titled = (context.period.month for context in profile.table.contexts)
    return not profile.is_flag(place) and (any(months) or any(titled))


def could_be_months(profile: Profile, place: int) -> bool:
    """ "Mon" over ones and zeros is a day of the week."""
    return "0" not in profile.samples[place] or not profile.is_flag(place)


def _could_be_ids(profile: Profile, place: int) -> bool:
    ticks = profile.is_flag(place) and profile.said(place) == {"dog"}
    return not (ticks or names_species(profile, place))


def _could_be_areas(profile: Profile, place: int) -> bool:
    numbered = profile.said(place) & {"id", "number"}
    return bool(numbered) or not profile.is_row_total(place)


def _names_places(profile: Profile, place: int) -> bool:
    """Under an unknown heading, or one such as "Study area", cells that can only be places."""
    said, names = profile.said(place), set(profile.samples[place])
    if not names or said & BACKGROUND:
        return False
    if said & set(PLACES.split("|")) and said & KNOWN <= {*PLACES.split("|"), *_NAMING}:
        return len(names) < len(profile.samples[place]) or place not in profile.numbers
    placed = sum(bool(ideas(name) & _IN_PLACE_NAMES) and len(name) < 40 for name in names)
    return said & KNOWN <= _NAMING and placed >= 0.6 * len(names)


def describes_dogs(profile: Profile, place: int) -> bool:
    """Whether the cells say more than the sex and age, for which there are other clues."""
    types = (values.DOG_TYPE.read(t) for t in profile.samples[place] if values.DOG_TYPE.accepts(t))
    named = profile.said(place) == {"dog", "type"} and not could_be_species(profile, place)
    return named or any(each not in ("female", "male", "pups", "unknown") for each in types)


def names_procedures(profile: Profile, place: int) -> bool:
    """Under a heading such as "Service", cells that name an operation or some other work."""
    sample = [text for text in profile.samples[place] if len(text) < 40]
    named = sum(bool(ideas(text) & SURGERY_TOPIC) for text in sample)
    states = any(ideas(text) & values.INTACT for text in sample)
    return (
        named >= max(len(sample) / 5, 1)
        and not states
        and profile.said(place) & KNOWN <= {"type", "surgery"}
    )


def mixed(answers: Sequence[object]) -> bool:
    """Whether some say no. Of dogs seen on the street, some always do."""
    return not all(answers)


_NAMING = frozenset({"name", "id", "number", "survey", "questionnaire", "location"})
PLACES = "area|ward|zone|locality|village|route"
AREA = Clue(
    "area",
    values.NAME,
    f"""area name|id|, ward name|id|, route name|id|, village name|id|, locality name|,
    zone name|id|, {PLACES} {PLACES} name|, caught|survey|count|seen {PLACES}|location,
    location name|, released {PLACES}|location, transect name|id|, district name|""",
    possible=_could_be_areas,
)
# A register's other columns may hold people's addresses, so only surveys look further.
SURVEY_AREA = replace(AREA, evident=_names_places)
SEX = Clue(
    "sex",
    values.SEX,
    "sex case|, sex age class|, sex type|id|name, sex surgery, class|type|description|cat?",
    loose=True,
)
SEX_TICKS = (
    Clue("female", values.TICK, "sex| female?, female spayed|surgery?, spayed?"),
    Clue("male", values.TICK, "sex| male?, male castrated|surgery?, castrated?"),
)
AGE_CLASS = Clue(
    "age_class",
    values.AGE_CLASS,
    """age class|type, age surgery|case| year|, age surgery|case| month|week|day, age year month,
    adult juvenile|pup pup|, class|life class?, cat?""",
    several=True,
    loose=True,
)
AGE_UNIT = Clue("age_unit", Reader(unit_of_age), "age unit, unit?")
AGE_TICKS = tuple(Clue(age, values.TICK, f"age| class| {age}?") for age in values.AGE_CLASSES)
DOG_ID = Clue(
    "dog_id",
    values.IDENTIFIER,
    """tattoo id|, dog id, tag tattoo|id|, microchip id|, dog number, collar number|id,
    case id|, id, dog, unique id""",
    several=True,
    possible=_could_be_ids,
)
BIRTH = Clue("birth", DATE, "birth date|?")
OWNER = Clue("owner", values.NAME, "owner name|phone|, dog|pet name, phone", passive=True, weight=0)
HOUSEHOLD = Clue("household", values.NAME, "household id|", weight=2)
NEUTERED = Clue(
    "status",
    values.NOTCHED,
    "notched, surgery|spayed|castrated spayed|neutered|castrated|?",
    passive=True,
    telling=mixed,
)
KM = Clue(
    "km",
    values.KM,
    "route|transect|walk|survey| length| km|metres|miles, route|transect|walk|survey| length",
)
CALENDAR = (
    Clue("month", MONTH, "month year| name|?", weight=0, possible=could_be_months),
    Clue("year", YEAR, "year?", weight=0),
)
SERIAL = Clue("serial", values.NAME, "serial, token, number", passive=True, several=True, weight=0)
REMARKS = Clue("remarks", values.REMARK, "remarks", passive=True, weight=0)
ALWAYS = (SERIAL, REMARKS, SPECIES)


def date_clue(phrases: str) -> Clue:
    return Clue("date", DATE, phrases, loose=True, possible=could_be_dates)


def dated(events: str = "") -> tuple[Clue, ...]:
    """A date, at best of one of these events, with the month and year that may complete it."""
    phrases = f"{events} date time|, date time|, day?, date start, survey|visit start|date?, time?"
    phrases += ", start|started time|?"
    return (date_clue(phrases), *CALENDAR)


def tally(name: str, phrases: str, *, several: bool = False, weight: float = 1) -> Clue:
    return Clue(name, values.COUNT, phrases, several=several, weight=weight)


def passive(*clues: Clue, weight: float = 1) -> tuple[Clue, ...]:
    return tuple(replace(clue, passive=True, weight=weight) for clue in clues)


def against(*clues: Clue) -> tuple[Clue, ...]:
    """Columns that a table in this form would hardly have."""
    return passive(*clues, weight=-1)


SURGERY_TOPIC = frozenset({"surgery", "spayed", "castrated", "neutered"})
STREET_TOPIC = frozenset({"seen", "survey", "route", "walk", "transect"})
ON_THE_STREET = (*dated("survey|count|seen|walk|transect"), SURVEY_AREA, *ALWAYS)


def read_area(columns: Columns) -> Series:
    """From a column of its own, or from sheet names, titles or captions."""
    if "area" in columns:
        return columns.read("area", written_once=True)
    contexts = columns.table.contexts
    names = [context.name or context.area for context in contexts]
    if len({names[part] for part in np.unique(columns.table.parts)} - {""}) < 2:
        names = [context.area for context in contexts]
    areas = columns.by_part(names)
    if areas.notna().any():
        found = listed([quoted(name) for name in areas.dropna().unique()], 6)
        columns.note(_("The area was taken from sheet names or titles: {names}.", names=found))
    return areas


def read_ticks(columns: Columns, names: tuple[str, ...], field: str, effect: Effect) -> Series:
    """Which one of these columns is ticked in each row."""
    ticks = {name: columns.read(name, effect, field=field) for name in names if name in columns}
    chosen = columns.nothing()
    for name, ticked in ticks.items():
        chosen = chosen.mask(ticked.fillna(False), name)
    if len(ticks) > 1:
        both = pd.DataFrame(ticks).sum(axis=1) > 1
        message = problem_codes.SEVERAL_TICKS
        columns.fault(both, next(iter(ticks)), message, effect, field=field)
        chosen = chosen.mask(both)
        if both.mean() > 0.2:
            text = _("Many rows have more than one tick, so a row is not one dog.")
            columns.doubts.append(Doubt("ticks", text, of_kind=True, contradicts=True))
    return chosen


def sex_reader(columns: Columns, clue: str) -> Reader:
    """In a column that also says "spay", a bare "neuter" is a male."""
    said = {ideas(text) for place in columns.places(clue) for text in columns.table.samples[place]}
    if not any("spayed" in found and "neutered" not in found for found in said):
        return values.SEX
    return replace(
        values.SEX,
        read=lambda t: "male" if ideas(t) - {"dog"} == {"neutered"} else values.SEX.read(t),
    )


def _doubt_two_sexes(columns: Columns) -> None:
    """One of them is a person's, and only a heading that names the dog says which."""
    own, profile = columns.places("sex")[0], columns.profile
    if "dog" in profile.said(own) or not columns.is_free(own):
        return
    for place, heading in enumerate(columns.table.headings):
        unclear = "sex" in profile.said(place) and not is_about_something_else(heading)
        if place != own and unclear and columns.is_free(place):
            first, second = (columns.peek(each, values.SEX) for each in (own, place))
            if (first.notna() & second.notna() & (first != second)).mean() > 0.1:
                options = tuple(
                    mapped(quoted(h), h, "sex") for h in map(columns.heading, (own, place))
                )
                columns.doubts.append(Doubt("sexes", _("Which column is the dog's sex?"), options))
                return


def read_sex(columns: Columns, effect: Effect) -> Series:
    """From a column of its own, from tick columns, or from the sheet's name or title."""
    if "sex" in columns:
        _doubt_two_sexes(columns)
        return columns.read("sex", effect, sex_reader(columns, "sex"))
    ticked = [name for name in ("female", "male") if name in columns]
    if not ticked:
        sex = columns.by_part([context.sex for context in columns.table.contexts])
        # "Neuters" means males only beside "Spays".
        sex = sex.mask(sex == "neutered", "male" if (sex == "female").any() else None)
        if sex.notna().any():
            columns.note(_("The sex was taken from sheet names or titles."))
        return sex
    sex = read_ticks(columns, ("female", "male"), "sex", effect)
    if len(ticked) == 1:
        # Under "Female" alone, a written 0 is a male, but a blank says nothing.
        unticked = columns.read(ticked[0], None, values.yes_no()).eq(False).fillna(False)
        sex = sex.mask(unticked, "male" if ticked == ["female"] else "female")
    return sex


def sex_by_procedure(columns: Columns, procedure: Series) -> Series:
    sex = procedure.map({"spay": "female", "castration": "male"}).astype("str")
    if "sex" in columns:
        return sex
    named = columns.read("procedure", None, sex_reader(columns, "procedure"))
    return sex.fillna(named.where(procedure == "sterilised"))


def read_km(columns: Columns) -> Series:
    """In the unit that is mapped, or that the heading names. A walk of 4,000 is in metres."""
    heading = columns.heading_of("km")
    found = ideas(re.sub(r"\bm\b|_m$", " metres", heading, flags=re.IGNORECASE))
    unit = columns.qualifier("km") or next((u for u in ("metres", "miles") if u in found), None)
    if unit is None and "km" in columns:
        sample = columns.profile.samples[columns.places("km")[0]]
        lengths = [length for length in map(number, sample) if length]
        usual = float(np.median(lengths)) if lengths else 0
        longest = _SHORTEST_WALK_METRES if "km" in found else LONGEST_WALK_KM
        unit = columns.verdict("km", "metres" if usual > longest else "km" if usual else None)
        if unit == "metres":
            columns.note(
                _(
                    "Lengths under {heading} are too long for km, so they are metres.",
                    heading=quoted(heading),
                )
            )
    return columns.read(
        "km", reader=replace(values.KM, read=partial(kilometres, unit=unit or "km"))
    )


def remainder(columns: Columns, clue: str, whole: Series, parts: pd.DataFrame, name: str) -> Series:
    """The dogs of a total that no other column holds."""
    rest = whole - parts.sum(axis=1)
    message = problem_codes.TOTAL_BELOW_PARTS
    columns.fault(rest < 0, clue, message, Effect.LEFT_OUT)
    heading = quoted(columns.heading_of(clue))
    columns.note(
        _(
            "{field} was taken as {heading} less the dogs counted in other columns.",
            field=name,
            heading=heading,
        )
    )
    return rest.where((rest >= 0).fillna(False))


def doubt_blanks(columns: Columns, clue: str, blanks: int) -> None:
    """Where a column says only yes, the share is all or nothing unless a blank is a no."""
    heading = columns.heading_of(clue)
    if "" not in columns.answers.meanings(heading):
        options = tuple(
            Option(label, Answers(values={heading: {"": meaning}}))
            for label, meaning in ((_("It means no"), "no"), (_("It is not known"), "unknown"))
        )
        text = ngettext(
            "The column {heading} says only yes, and {count} row is blank. What does a blank mean?",
            "The column {heading} says only yes, and {count} rows are blank. What does that mean?",
            blanks,
            heading=quoted(heading),
        )
        columns.doubts.append(Doubt(f"blank {heading}", text, options, contradicts=True))
