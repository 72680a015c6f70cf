"""The columns that many forms share, and how they are read."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.quantities import kilometres, unit_of_age
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.forms.form import Clue
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import listed, quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import DATE, MONTH, YEAR
from dogpop_core.records.schema.problems import Effect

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
AGE_TICKS = tuple(Clue(age, values.TICK, f"age| class| {age}?") for age in values.AGE_CLASSES)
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


def read_km(columns: Columns) -> Series:
    heading = columns.heading_of("km")
    found = ideas(re.sub(r"\bm\b|_m$", " metres", heading, flags=re.IGNORECASE))
    unit = next((unit for unit in ("metres", "miles") if unit in found), "km")
    return columns.read("km", reader=replace(values.KM, read=partial(kilometres, unit=unit)))
