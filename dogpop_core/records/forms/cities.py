"""In published figures, the rows about the whole city or a zone, and not one of its areas."""

import re

import numpy as np
import pandas as pd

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
from dogpop_core.text.stored import Coded

_WHOLE = re.compile(
    r"(\w+ )?\(?(all|total|overall|combined|whole|entire)\)?( (of )?(the )?"
    r"(\d+ )?(city|town|district|(area|ward|zone|village|route)s?))?"
    r"|(city|town|district)([ -]?wide)?|all \w+ (together|combined)"
)
_OURS = "ours"
_MOST_OFFERED = 8
_FEWEST_PARTS, _LEAST_SUM = 3, 100
"""With fewer rows or a smaller figure, one area may equal all the others by chance."""
_SUM_OF_OTHERS = Coded(
    "sum-of-other-areas", _("{cell} is the sum of other rows, so it is not counted again.")
)

CITY = Clue("city", values.NAME, "district|municipality|corporation|ulb name|", weight=0.5)


def is_whole_city(area: str) -> bool:
    return bool(_WHOLE.fullmatch(words_of(area).strip(" :")))


def city_among(areas: Series, figures: Series, periods: Series | None = None) -> Series:
    """The rows that stand first or last, and hold the sum of the other areas in every period.

    Such a row bears the city's own name, so only its figures give it away.
    """
    rows = pd.DataFrame({"area": areas, "figure": figures.astype(float)})
    rows = rows.assign(period=0 if periods is None else periods)
    rows = rows[(areas.fillna("") != "") & (rows["figure"] > 0)]
    for name in [*rows["area"].iloc[:1], *rows["area"].iloc[-1:]]:
        own = rows[rows["area"] == name].groupby("period")["figure"].sum()
        rest = rows[(rows["area"] != name) & rows["period"].isin(own.index)].groupby("period")
        sums, parts = rest["figure"].sum(), rest["area"].nunique()
        enough = parts.sum() >= _FEWEST_PARTS and parts.max() > 1 and own.sum() >= _LEAST_SUM
        if enough and (sums == own[sums.index]).all():
            return pd.Series((areas == name).fillna(False), dtype=bool)
    return pd.Series(False, areas.index)


def zones_among(areas: Series, figures: Series) -> Series:
    """The rows named as zones that hold the sum of the wards under them, or of those above."""
    zones = areas.fillna("").map(lambda name: "zone" in ideas(name)).astype(bool)
    for order in (1, -1):
        blocks = pd.Series(np.cumsum(zones.to_numpy()[::order])[::order], zones.index)
        wards = figures.astype(float).mask(zones).groupby(blocks).transform("sum")
        if (wards == figures.astype(float))[zones].all():
            return zones & (wards > 0)
    return pd.Series(False, areas.index)


def leave_out_sums(columns: Columns, rows: Series) -> None:
    columns.fault(rows, "area", _SUM_OF_OTHERS, Effect.NOT_A_RECORD)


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
