"""A dog's age: in years or months, as a class or a tick, or from its date of birth."""

import re
from dataclasses import replace
from functools import partial

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.quantities import AGE_UNITS, age_years
from dogpop_core.records.cells.values import AGE_CLASSES, Reader
from dogpop_core.records.forms.common import read_ticks
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import read_other_dates
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, ngettext, sentences

_OLD_YEARS = 7
_VERY_OLD_YEARS = 15
_SETTLE = _(
    "To settle it for every such file, choose age_in_months or age_in_years for that column."
)
_ENOUGH_AGES = 20


def _stated_unit(columns: Columns, heading: str) -> str | None:
    """The unit that the user has given for this column, or else that its heading names."""
    named = next((unit for unit in AGE_UNITS if unit in ideas(heading)), None)
    return columns.answers.qualifier(heading) or named


def _unit_of_column(columns: Columns, place: int) -> str:
    """A bare number is years, unless too many of the dogs would then be very old."""
    heading = columns.heading(place)
    if (stated := _stated_unit(columns, heading)) or columns.is_template or "age_unit" in columns:
        return stated or "year"
    cells = columns.cells(place)
    numbers = [float(t) if re.fullmatch(r"\d{1,3}(\.\d+)?", t) else None for t in cells.texts]
    ages = cells.spread(numbers, "float64").dropna()
    very_old = int((ages > _VERY_OLD_YEARS).sum())
    months = very_old >= max(2, len(ages) / 10)
    years = len(ages) >= _ENOUGH_AGES and not very_old and ages.median() < _OLD_YEARS
    unit = columns.verdict(f"age {heading}", "month" if months else "year" if years else None)
    if unit == "month":
        said = _("Numbers under {heading} were read as months.", heading=quoted(heading))
        why = _("Too many of them are over {years} to be years.", years=_VERY_OLD_YEARS)
        before = _("So were those in earlier files like this one.")
        columns.note(sentences(said, why if months else before, _SETTLE))
        return "month"
    if very_old or (ages >= _OLD_YEARS).sum() > len(ages) / 3:
        columns.note(
            _(
                "Numbers under {heading} were read as years, but are high enough to be "
                "months. {advice}",
                heading=quoted(heading),
                advice=_SETTLE,
            )
        )
    return "year"


def _years_in_stated_units(columns: Columns, clue: str) -> Series:
    """Clinic apps keep the number in one column and its unit in the next."""
    usual = _stated_unit(columns, columns.heading_of(clue)) or "year"
    units = columns.read("age_unit", field=clue).fillna(usual)
    years = columns.nothing("float64")
    for unit in units.unique():
        reader = replace(values.YEARS, read=partial(age_years, unit=unit))
        years = years.mask(units == unit, columns.read(clue, None, reader))
    message = problem_codes.NOT_AN_AGE_IN_UNIT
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
    units = {_stated_unit(columns, columns.heading(place)) or "year" for place in places}
    if len(units) > 1 or "age_unit" in columns:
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
    ticked = read_ticks(columns, AGE_CLASSES, "age_class", Effect.CELL_IGNORED)
    return ticked.fillna(_unticked_adults(columns))


def _unticked_adults(columns: Columns) -> Series:
    """Where only the young are ticked the rest are adults, and where only adults the rest young."""
    young = [name for name in ("pup", "juvenile") if name in columns]
    if young and "adult" not in columns:
        return columns.nothing().fillna("adult")
    if "adult" in columns and not young:
        unticked = columns.read("adult", None, values.yes_no()).eq(False).fillna(False)
        columns.note(_("Dogs that are marked as not adult were taken as juveniles."))
        return columns.nothing().mask(unticked, "juvenile")
    return columns.nothing()


def at_surgery(columns: Columns, day: Series, stated: Series) -> Series:
    """The age class by the date of birth, if there is one, and else as stated.

    The date comes first because an app gives the age on the day of its export. That explains a dog
    that is said to be older, so only one that is said to be younger is pointed out by row.
    """
    years = (day - read_other_dates(columns, "birth")).dt.days / 365
    message = problem_codes.BORN_AFTER_SURGERY
    columns.fault(years < 0, "birth", message, Effect.CELL_IGNORED)
    by_birth = pd.cut(years, [0, 0.495, 1, 50], right=False, labels=AGE_CLASSES)
    said = stated.astype(by_birth.dtype)
    message = problem_codes.OLDER_THAN_SAID
    columns.fault(said < by_birth, "birth", message, Effect.POINTED_OUT)
    if older := int((said > by_birth).sum()):
        columns.note(
            ngettext(
                "By {heading}, {count} dog belonged to a younger age class at surgery than "
                "the age given. The date of birth was used. To use the age, leave that column "
                "unused.",
                "By {heading}, {count} dogs belonged to a younger age class at surgery than "
                "the age given. The date of birth was used. To use the age, leave that column "
                "unused.",
                older,
                heading=quoted(columns.heading_of("birth")),
            )
        )
    classes: Series = by_birth.astype("str").fillna(stated)
    return classes
