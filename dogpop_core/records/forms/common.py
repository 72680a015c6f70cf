"""The columns that many forms share, and how they are read."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from dogpop_core.records import values
from dogpop_core.records.columns import Columns, Series
from dogpop_core.records.date_column import DATE, MONTH, YEAR
from dogpop_core.records.form import Clue
from dogpop_core.records.problems import Effect
from dogpop_core.records.quantities import AGE_UNITS, age_years, kilometres, unit_of_age
from dogpop_core.records.spelling import listed, quoted
from dogpop_core.records.values import Reader
from dogpop_core.records.words import ideas

_OLD_YEARS = 7
_VERY_OLD_YEARS = 15
PLACES = "area|ward|zone|locality|village|route"
AREA = Clue(
    "area",
    values.NAME,
    f"""area name|id|, ward name|id|, route name|id|, village name|id|, locality name|,
    zone name|id|, {PLACES} {PLACES} name|, caught|survey|count|seen {PLACES}|location,
    location name|, released {PLACES}|location, transect name|id|, district name|""",
)
SEX = Clue(
    "sex",
    values.SEX,
    "sex case|, sex age class|, sex type|id, sex surgery, class|type|description?",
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
    adult juvenile|pup pup|, class|life class?""",
    several=True,
    loose=True,
)
AGE_UNIT = Clue("age_unit", Reader(unit_of_age), "age unit, unit?")
AGE_TICKS = tuple(
    Clue(age, values.TICK, f"age| class| {age}?") for age in ("pup", "juvenile", "adult")
)
DOG_ID = Clue(
    "dog_id",
    values.IDENTIFIER,
    """tattoo id|, dog id, tag tattoo|id|, microchip id|, dog number, collar number|id,
    case id|, id, dog, unique id""",
)
KM = Clue(
    "km",
    values.KM,
    "route|transect|walk|survey| length| km|metres|miles, route|transect|walk|survey| length",
)
CALENDAR = (
    Clue("month", MONTH, "month year| name|?"),
    Clue("year", YEAR, "year?"),
)
ALWAYS = (
    Clue("serial", values.NAME, "serial, token, number", passive=True, several=True),
    Clue("remarks", values.REMARK, "remarks", passive=True),
)


def dated(events: str = "") -> tuple[Clue, ...]:
    """A date, at best of one of these events, with the month and year that may complete it."""
    phrases = f"{events} date time|, date time|, day?, date start, survey|visit start|date?, time?"
    return (Clue("date", DATE, phrases, loose=True), *CALENDAR)


def tally(name: str, phrases: str, *, several: bool = False) -> Clue:
    return Clue(name, values.COUNT, phrases, several=several)


def passive(*clues: Clue) -> tuple[Clue, ...]:
    return tuple(replace(clue, passive=True) for clue in clues)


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
        found = listed([quoted(name) for name in areas.dropna().unique()])
        columns.note(f"The area was taken from sheet names or titles: {found}.")
    return areas


def read_ticks(columns: Columns, names: tuple[str, ...], field: str, effect: Effect) -> Series:
    """Which one of these columns is ticked in each row."""
    ticks = {name: columns.read(name, effect, field=field) for name in names if name in columns}
    chosen = columns.nothing()
    for name, ticked in ticks.items():
        chosen = chosen.mask(ticked.fillna(False), name)
    if len(ticks) > 1:
        both = pd.DataFrame(ticks).sum(axis=1) > 1
        message = f"More than one of {listed(list(ticks))} is ticked. Tick only one."
        columns.fault(both, next(iter(ticks)), message, effect, field=field)
        chosen = chosen.mask(both)
    return chosen


def sex_reader(columns: Columns, clue: str) -> Reader:
    """In a column that also says "spay", a bare "neuter" is a male."""
    said = {ideas(text) for place in columns.places(clue) for text in columns.table.samples[place]}
    if not any("spayed" in found and "neutered" not in found for found in said):
        return values.SEX
    return replace(
        values.SEX, read=lambda t: "male" if ideas(t) == {"neutered"} else values.SEX.read(t)
    )


def read_sex(columns: Columns, effect: Effect) -> Series:
    """From a column of its own, from tick columns, or from the sheet's name or title."""
    if "sex" in columns:
        return columns.read("sex", effect, sex_reader(columns, "sex"))
    ticked = [name for name in ("female", "male") if name in columns]
    if not ticked:
        sex = columns.by_part([context.sex for context in columns.table.contexts])
        # "Neuters" means males only beside "Spays".
        sex = sex.mask(sex == "neutered", "male" if (sex == "female").any() else None)
        if sex.notna().any():
            columns.note("The sex was taken from sheet names or titles.")
        return sex
    sex = read_ticks(columns, ("female", "male"), "sex", effect)
    if len(ticked) == 1:
        # Under "Female" alone, a written 0 is a male, but a blank says nothing.
        unticked = columns.read(ticked[0], None, values.yes_no()).eq(False).fillna(False)
        sex = sex.mask(unticked, "male" if ticked == ["female"] else "female")
    return sex


def _age_unit(heading: str) -> str:
    return next((unit for unit in AGE_UNITS if unit in ideas(heading)), "year")


def _unit_of_column(columns: Columns, place: int) -> str:
    """A bare number is years, unless too many of the dogs would then be very old."""
    heading = columns.heading(place)
    if ideas(heading) & set(AGE_UNITS) or columns.is_template or "age_unit" in columns:
        return _age_unit(heading)
    cells = columns.cells(place)
    numbers = [float(t) if re.fullmatch(r"\d{1,3}(\.\d+)?", t) else None for t in cells.texts]
    ages = cells.spread(numbers, "float64").dropna()
    very_old = int((ages > _VERY_OLD_YEARS).sum())
    if very_old >= max(2, len(ages) / 10):
        columns.note(
            f"Numbers under {quoted(heading)} were read as months, since {very_old:,} of "
            f'{len(ages):,} are over {_VERY_OLD_YEARS}. If they are years, head it "Age (years)".'
        )
        return "month"
    if very_old or (ages >= _OLD_YEARS).sum() > len(ages) / 3:
        columns.note(
            f"Numbers under {quoted(heading)} were read as years, but are high enough to be "
            'months. If they are months, head it "Age (months)".'
        )
    return "year"


def _years_in_stated_units(columns: Columns, clue: str) -> Series:
    """Clinic apps keep the number in one column and its unit in the next."""
    units = columns.read("age_unit", field=clue).fillna(_age_unit(columns.heading_of(clue)))
    years = columns.nothing("float64")
    for unit in units.unique():
        reader = replace(values.YEARS, read=partial(age_years, unit=unit))
        years = years.mask(units == unit, columns.read(clue, None, reader))
    message = "{} is not a dog's age in the unit beside it. Check both."
    columns.fault(years.isna() & columns.is_filled(clue), clue, message, Effect.CELL_IGNORED)
    return years


def read_years(columns: Columns, clue: str, effect: Effect | None) -> Series:
    """An age, which may be split between a column of years and one of months."""
    if "age_unit" in columns:
        return _years_in_stated_units(columns, clue)
    by_unit = {_unit_of_column(columns, place): place for place in reversed(columns.places(clue))}
    parts = [
        columns.read_at(
            place, replace(values.YEARS, read=partial(age_years, unit=unit)), clue, effect
        )
        for unit, place in by_unit.items()
    ]
    if len(parts) == 1:
        return parts[0]
    ages = pd.concat(parts, axis=1)
    # Months of 12 or more restate the years, rather than add to them.
    restated = bool((ages.min(axis=1, skipna=False) >= 1).any())
    return ages.max(axis=1) if restated else ages.sum(axis=1, min_count=1)


def read_age_class(columns: Columns) -> Series:
    """From an age or its class, from a code that holds the sex too, or from tick columns."""
    classes = columns.nothing()
    places = columns.places("age_class")
    if len({_age_unit(columns.heading(place)) for place in places}) > 1 or "age_unit" in columns:
        classes = read_years(columns, "age_class", None).map(
            values.class_of_age, na_action="ignore"
        )
    for place in places:
        read = partial(values.age_class, unit=_unit_of_column(columns, place))
        effect = None if "age_unit" in columns else Effect.CELL_IGNORED
        stated = columns.read_at(place, replace(values.AGE_CLASS, read=read), "age_class", effect)
        classes = classes.astype("str").fillna(stated)
    if "sex" in columns:
        coded = columns.read("sex", None, Reader(lambda text: values.sex_and_age(text)[1]))
        classes = classes.fillna(coded)
        if not places and (coded.notna().any() or "age" in ideas(columns.heading_of("sex"))):
            return classes.fillna("adult")
    if places:
        return classes
    return read_ticks(
        columns, ("pup", "juvenile", "adult"), "age_class", Effect.CELL_IGNORED
    ).fillna(_unticked_adults(columns))


def _unticked_adults(columns: Columns) -> Series:
    """Where only the young are ticked the rest are adults, and where only adults the rest young."""
    young = [name for name in ("pup", "juvenile") if name in columns]
    if young and "adult" not in columns:
        return columns.nothing().fillna("adult")
    if "adult" in columns and not young:
        unticked = columns.read("adult", None, values.yes_no()).eq(False).fillna(False)
        columns.note("Dogs that are marked as not adult were taken as juveniles.")
        return columns.nothing().mask(unticked, "juvenile")
    return columns.nothing()


def read_km(columns: Columns) -> Series:
    heading = columns.heading_of("km")
    found = ideas(re.sub(r"\bm\b|_m$", " metres", heading, flags=re.IGNORECASE))
    unit = next((unit for unit in ("metres", "miles") if unit in found), "km")
    return columns.read("km", reader=replace(values.KM, read=partial(kilometres, unit=unit)))
