"""Which of a survey's numbers is all the dogs, which the dogs that were seen, and which people."""

import re

import pandas as pd

from dogpop_core.records.cells.figures import figure_or_none
from dogpop_core.records.forms.survey_figures import (
    figures_at,
    holds_shares,
    read_people,
    values_of,
    with_limits,
)
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import LIMITS, SHARES, measure, words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns
from dogpop_core.records.parsing.doubts import Doubt, mapped
from dogpop_core.text import _

_MOST_DOGS_IN_A_CITY = 1_000_000
_FEW_FOR_A_WARD = 200
_MOST_PER_KM = 50
_OF_ALL_DOGS = re.compile(r"census|population|estimat|questionnaire")


def read_sizes(columns: Columns) -> pd.DataFrame:
    dogs, people = _dogs_and_people(columns)
    seen = next(iter(columns.places("counted")), None)
    names = [measure(columns.heading(place)) for place in dogs]
    strays = [place for place in dogs if "stray" in columns.profile.said(place)]
    if names == ["estimate", "dogs"] and seen is None:
        seen = dogs[1]
    elif len(strays) == 1 and len(set(names)) == 1 and all(map(columns.is_free, dogs)):
        dogs = strays
    elif len(dogs) > 1 and names[0] == names[1] and columns.is_free(dogs[0]):
        options = tuple(mapped(quoted(h), h, "dogs") for h in map(columns.heading, dogs))
        columns.doubts.append(Doubt("sizes", _("Which column has all the street dogs?"), options))
    size = next(iter(dogs), None)
    if size is None and seen is not None and _is_a_census(columns, seen):
        size, seen = seen, None
    elif seen is None and size is not None:
        _doubt_size(columns, size)
    figures = with_limits(columns, size, "dogs")
    frame = pd.DataFrame(
        {
            "dogs": figures["value"],
            "dogs_low": figures["low"],
            "dogs_high": figures["high"],
            "counted": figures_at(columns, seen, "counted")["value"],
            "dogs_per_km": values_of(columns, "dogs_per_km"),
            "km": values_of(columns, "km").replace(0, float("nan")),
            "people": read_people(columns, people[0]) if people else columns.nothing("Int64"),
        }
    )
    if "dogs_per_km" not in columns and "counted" not in columns.table.heading_texts:
        frame["dogs_per_km"] = frame["counted"] / frame["km"]
    return frame


def _dogs_and_people(columns: Columns) -> tuple[list[int], list[int]]:
    """The likeliest of each first. A bare "Population" is whichever the rest leaves it to be."""
    dogs, people = (
        sorted(columns.places(clue), key=lambda p: measure(columns.heading(p)) != first)
        for clue, first in (("dogs", "estimate"), ("people", "people"))
    )
    bare = [p for p in people if measure(columns.heading(p)) == "population" and columns.is_free(p)]
    if dogs or not bare:
        return dogs, people
    if bare != people:
        return bare, [place for place in people if place not in bare]
    if _usual(columns, bare[0]) > _MOST_DOGS_IN_A_CITY:
        return dogs, people
    titles = words_of(" ".join(columns.table.titles))
    heading = columns.heading(bare[0])
    estimated = "estimat" in words_of(heading) and any(
        n in columns for n in (*SHARES, *LIMITS, "counted")
    )
    if estimated or (
        re.search(r"\b(dogs?|canine) population", titles) and "counted" not in columns
    ):
        return bare[:1], []
    options = mapped(_("Street dogs"), heading, "dogs"), mapped(_("People"), heading, "people")
    text = _("What does {heading} count?", heading=quoted(heading))
    columns.doubts.append(Doubt("population", text, options))
    return dogs, people


def _usual(columns: Columns, place: int) -> float:
    figures = filter(None, map(figure_or_none, columns.profile.samples[place]))
    return float(pd.Series([figure.value for figure in figures], dtype=float).median())


def _said_of(columns: Columns, place: int) -> str:
    table, dates = columns.table, map(columns.heading_of, ("date", "year"))
    return " ".join(map(words_of, (*table.titles, *table.sheets, columns.heading(place), *dates)))


def _is_told(columns: Columns, place: int) -> bool:
    return not columns.is_free(place) or columns.heading(place) in ("dogs", "counted")


def _is_a_census(columns: Columns, seen: int) -> bool:
    """A census counts every dog, and a survey of some streets counts only those that it sees."""
    if _is_told(columns, seen) or "km" in columns or "dogs_per_km" in columns:
        return False
    if "census" in _said_of(columns, seen):
        return True
    if not any(name in columns for name in SHARES):
        _ask(columns, seen)
    return False


def _doubt_size(columns: Columns, size: int) -> None:
    if _is_told(columns, size) or _OF_ALL_DOGS.search(_said_of(columns, size)):
        return
    alone = not any(name in columns for name in (*SHARES, *LIMITS, "dogs_per_km", "km", "people"))
    said = _said_of(columns, size)
    if alone and "survey" not in said and "stray" not in ideas(said):
        text = _("Nothing in the table says that these dogs were counted in a survey.")
        columns.doubts.append(Doubt("subject", text, of_kind=True))
    parts = [place for name in SHARES for place in columns.places(name)]
    tallied = not all(holds_shares(columns.profile, part) for part in parts)
    few = _usual(columns, size) < _FEW_FOR_A_WARD and "stray" not in columns.profile.said(size)
    walked = any(
        _usual(columns, size) < _MOST_PER_KM * _usual(columns, km) for km in columns.places("km")
    )
    if tallied or few or walked:
        _ask(columns, size)


def _ask(columns: Columns, place: int) -> None:
    heading = columns.heading(place)
    options = (
        mapped(_("All the street dogs that live there"), heading, "dogs"),
        mapped(_("Only those that were seen on some streets"), heading, "counted"),
    )
    text = _("Which dogs does {heading} count?", heading=quoted(heading))
    columns.doubts.append(Doubt("all or seen", text, options))
