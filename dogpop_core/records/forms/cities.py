"""In published figures, the rows that are about the whole city and not one of its areas."""

import re

from dogpop_core.records.cells import values
from dogpop_core.records.forms import common
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import words_of
from dogpop_core.records.language.spelling import plain, quoted
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, Option, mapped
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _

_WHOLE = re.compile(
    r"(\w+ )?\(?(all|total|overall|combined|whole|entire)\)?( (of )?(the )?"
    r"(\d+ )?(city|town|district|(area|ward|zone|village|route)s?))?"
    r"|(city|town|district)([ -]?wide)?|all \w+ (together|combined)"
)
_OURS = "ours"
_MOST_OFFERED = 8

CITY = Clue("city", values.NAME, "district|municipality|corporation|ulb name|", weight=0.5)


def is_whole_city(area: str) -> bool:
    return bool(_WHOLE.fullmatch(words_of(area).strip(" :")))


def read_places(columns: Columns) -> Series:
    """Each row's area, with "" for the whole city. Rows about another city are no records."""
    areas = columns.nothing()
    if "area" in columns or _sheets_are_areas(columns):
        areas = (
            common.read_area(columns) if not _blank_is_the_city(columns) else columns.read("area")
        )
    if "city" in columns:
        _keep_one_city(columns, columns.read("city", None, written_once=True))
    return areas.fillna("")


def _blank_is_the_city(columns: Columns) -> bool:
    return "area" in columns and columns.heading_of("area") == "area"


def _sheets_are_areas(columns: Columns) -> bool:
    """One table's sheet is more often named for the city or the subject."""
    names = {context.name or context.area for context in columns.table.contexts} - {""}
    return len(names) > 1 or any(
        ideas(name) & {"ward", "zone"} and re.search(r"\d", name) for name in names
    )


def _keep_one_city(columns: Columns, cities: Series) -> None:
    heading, names = columns.heading_of("city"), list(cities.dropna().unique())
    if _OURS in names:
        other = (cities != _OURS) & cities.notna()
        columns.fault(other, "city", problem_codes.ANOTHER_CITY, Effect.NOT_A_RECORD)
    elif len(set(map(plain, names))) > 1 and "area" not in columns:
        options = [
            Option(_("Only {city}", city=name), Answers(values={heading: {name: _OURS}}))
            for name in names[:_MOST_OFFERED]
        ]
        options.append(mapped(_("All: they are its areas"), heading, "area"))
        text = _(
            "{heading} names several places. Which is this programme?", heading=quoted(heading)
        )
        columns.doubts.append(Doubt("cities", text, tuple(options), contradicts=True))
