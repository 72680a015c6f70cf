"""Where a dog was released, set against where it was caught."""

import re

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import common
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import headed_only, words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.schema.areas import place_key
from dogpop_core.records.schema.kinds import ELSEWHERE, SAME_PLACE
from dogpop_core.text import _

_SAME = re.compile(r"(in |at |of )?(the )?(same|original)\b.*|.*\b(where|as|place of) caught")
_PLACE = f"{common.PLACES}|location|address"
_LET_GO_AT = re.compile(
    rf"(released|returned|dropped) (at|in|to|of)|drop(\W?off)? ({_PLACE}|place|point|site)"
)
_AS_CAUGHT = headed_only(
    r"same|original",
    r"release\w*|return\w*|at|in|to|as|caught|capture|catch\w*|pick\w*|up|place|location|site|spot|area",
)
PLACE_CLUES = (
    Clue(
        "release_area",
        values.NAME,
        f"released|return {_PLACE} name|, released {common.PLACES} location",
        weight=0,
        extra=True,
        named=lambda heading: (
            bool(_LET_GO_AT.fullmatch(words_of(heading)))
            or ("released" in ideas(heading) and _AS_CAUGHT(heading))
        ),
    ),
    Clue(
        "catch_place",
        values.NAME,
        f"caught {_PLACE} name|, location|address name|",
        weight=0,
        extra=True,
        passive=True,
        several=True,
    ),
)


def where_caught(columns: Columns, area: Series) -> Series:
    """In a register with no place of catching, the place of release stands in for it."""
    if "released" not in columns.said("area") or "caught" in columns.said("area"):
        return area
    columns.note(
        _(
            "{heading} was read as the area, since dogs are usually released where they "
            "were caught.",
            heading=quoted(columns.heading_of("area")),
        )
    )
    return area.mask(_say_the_same(area))


def _say_the_same(places: Series) -> Series:
    return places.isin([n for n in places.dropna().unique() if _SAME.fullmatch(english(n))])


def read_release_area(columns: Columns, area: Series) -> Series:
    """SAME_PLACE unless it differs from every column that says where the dog was caught."""
    if "release_area" not in columns:
        return columns.nothing()
    heading = columns.heading_of("release_area")
    if _AS_CAUGHT(heading):
        same = columns.read("release_area", reader=values.yes_no())
        return same.map({True: SAME_PLACE, False: ELSEWHERE}, na_action="ignore").astype("str")
    released = columns.read("release_area")
    caught = [area, *(columns.peek(p, values.NAME) for p in columns.places("catch_place"))]
    caught = [names.mask(names == "") for names in caught]
    keys = _keys(released)
    same = pd.concat([_keys(names) == keys for names in caught], axis=1).any(axis=1)
    same |= _say_the_same(released)
    if columns.is_template:
        return released.mask(same, SAME_PLACE)
    if not _named_alike(
        columns, (keys.isin(pd.concat(map(_keys, caught)).dropna()) | same)[released.notna()]
    ):
        del columns.used[columns.places("release_area")[0]]
        columns.note(
            _(
                "The places under {heading} are not named as the places of catching are, so they "
                "were not compared.",
                heading=quoted(heading),
            )
            if any(names.notna().any() for names in caught)
            else _(
                "No column says where the dogs were caught. If {heading} holds wards or "
                "localities, choose area for that column.",
                heading=quoted(heading),
            )
        )
        return columns.nothing()
    released = released.where(pd.concat(caught, axis=1).notna().any(axis=1) | same)
    if "address" in ideas(heading):  # It may be someone's home.
        released = released.mask(released.notna(), ELSEWHERE)
    return released.mask(same, SAME_PLACE)


def _named_alike(columns: Columns, known: Series) -> bool:
    """`known` says of each place of release whether any dog was caught there.

    Streets beside wards would all seem to be other places. A column of exceptions has blanks.
    """
    place, caught = (
        columns.places("release_area")[0],
        columns.places("area") + columns.places("catch_place"),
    )
    sort = columns.profile.said(place) & set(_PLACE.split("|"))
    same_sort = any(sort & columns.profile.said(other) for other in caught)
    exceptions = 2 * len(known) <= len(columns.table)
    return bool(same_sort or exceptions or known.mean() >= 0.5 or not columns.is_free(place))


def _keys(names: Series) -> Series:
    return names.map({name: place_key(name) for name in names.dropna().unique()}).astype("str")
