"""The columns of a survey's figures, and the limits that stand in their cells or beside them."""

import re
from dataclasses import replace
from functools import partial

import pandas as pd

from dogpop_core.records.cells.figures import (
    Figure,
    figure_or_none,
    groups_with_dots,
    read_figure,
    scale_in,
    whole_number,
    widening_in,
)
from dogpop_core.records.cells.quantities import KM_IN_A_MILE
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.language.measures import (
    LIMITS,
    SHARES,
    measure,
    names_the_intact,
    one_of,
    says_share,
    words_of,
)
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _
from dogpop_core.text.stored import Coded

_ERRORS_TO_95 = 1.96
_LOOSE = 20
"""The widest range of a share, in points, that may stand for its middle."""
_OF_DOGS = ("dogs", "dogs_low", "dogs_high", "counted")
_NUMBERS = ["value", "low", "high", "margin"]
_LIKE_A_SHARE = re.compile(
    r"%|per ?cent|^(0?[.,]\d*[1-9]\d*|\d\d?[.,](?!\d{3}\b|0+$)\d+)($| ?[(±])"
)
_FIGURE = Reader(read_figure, dtype="object")


def _clue(*names: str, several: bool = False) -> Clue:
    return Clue(names[0], _FIGURE, "", several, named=one_of(*names), may_be_a_rate=True)


def _sterilised_and_intact(sex: str) -> tuple[Clue, Clue]:
    """Under "Unsterilised", 60 counts dogs, where 60% gives the share sterilised."""
    intact = f"{sex}intact"

    def is_a_share(profile: Profile, place: int) -> bool:
        heading = profile.table.headings[place].text
        named = measure(heading) == intact and names_the_intact(heading)
        return named and holds_shares(profile, place)

    return (
        replace(_clue(f"{sex}sterilised", several=True), evident=is_a_share),
        replace(_clue(intact), possible=lambda profile, place: not is_a_share(profile, place)),
    )


PEOPLE = _clue("people", "population", several=True)
FIGURE_CLUES = (
    _clue("dogs", "estimate", several=True),
    *(clue for sex in ("", "females_", "males_") for clue in _sterilised_and_intact(sex)),
    *(_clue(name, several=True) for name in ("lactating", *LIMITS)),
    *map(_clue, ("dogs_per_km", "counted", "km", "females", "males")),
)


def holds_shares(profile: Profile, place: int) -> bool:
    """Whether the heading or the cells show shares, where whole numbers may be counts."""
    heading = profile.table.headings[place].text
    if heading in SHARES and "last_date" in profile.table.heading_texts:
        return True  # Our own template.
    shown = [bool(_LIKE_A_SHARE.search(text)) for text in profile.samples[place]]
    return says_share(heading) or (scale_in(heading) == 1 and sum(shown) > len(shown) / 4)


def read_people(columns: Columns, place: int) -> Series:
    """No place has 21.000 people with three decimals, so there the point parts thousands."""
    read = partial(whole_number, scale=scale_in(columns.heading(place)), dots_group=True)
    people = columns.read_at(place, Reader(read, dtype="Int64"), "people")
    return people.where((people > 0).fillna(False))


def figures_at(columns: Columns, place: int | None, field: str) -> pd.DataFrame:
    """Each cell as a Figure's fields. With no `place`, they are blank."""
    cells: list[object] = [None] * len(columns.table)
    scale, heading = 1.0, "" if place is None else columns.heading(place)
    dots: bool | None = False
    if field in _OF_DOGS and (scale := scale_in(heading)) == 1:
        dots = groups_with_dots(heading) or None
    if field == "km" and "mile" in words_of(heading):
        scale = KM_IN_A_MILE
    if place is not None:
        reader = Reader(partial(read_figure, dots_group=dots), dtype="object")
        cells = columns.read_at(place, reader, field).tolist()
    figures = [cell if isinstance(cell, Figure) else Figure(None) for cell in cells]
    frame = pd.DataFrame(figures, columns=list(Figure._fields)).astype(float)
    # Under "in lakh", a cell that says "1.2 lakh" or 120,000 is whole already.
    whole = (frame[_NUMBERS] >= 1_000) & (field in _OF_DOGS)
    frame[_NUMBERS] = frame[_NUMBERS].where(whole, frame[_NUMBERS] * scale)
    return frame.astype({"percent": bool})


def values_of(columns: Columns, clue: str, field: str = "") -> Series:
    if clue not in columns:
        return columns.nothing("float64")
    return figures_at(columns, columns.places(clue)[0], field or clue)["value"]


def with_limits(columns: Columns, place: int | None, field: str) -> pd.DataFrame:
    """A column's figures, with the limits and margin from other columns. Wrong limits are blank."""
    cells = figures_at(columns, place, field)
    if place is None:
        return cells
    of_dogs, value = field == "dogs", cells["value"]
    for name, beside in _limits_of(columns, place, of_dogs=of_dogs).items():
        bound = name if name in _OF_DOGS else "dogs_low"
        said = figures_at(columns, beside, bound if of_dogs else "margin")
        if (wider := widening_in(columns.heading(beside))) != 1:
            for end in ("value",) if name == bound else ("low", "high"):
                said[end] = value * (said[end] / value) ** wider
        if name == bound:
            cells = cells.fillna({name.removeprefix("dogs_"): said["value"]})
            continue
        heading, margin = words_of(columns.heading(beside)), said["margin"].fillna(said["value"])
        margin *= wider
        if re.search(r"\bs\.?e\b|(standard|std\.?) error", heading):
            margin *= _ERRORS_TO_95
        if of_dogs:
            margin = margin.mask(said["percent"] | says_share(heading), margin * value / 100)
        cells = cells.fillna({"low": said["low"], "high": said["high"], "margin": margin})
    if of_dogs:
        # A size that is given only as a range lies in the middle of it.
        cells["value"] = value = value.fillna((cells["low"] * cells["high"]) ** 0.5)
        low = (value - cells["margin"]).where(value > cells["margin"])
        cells = cells.fillna({"low": low, "high": value + cells["margin"]})
    else:
        # "35-40%" is how a report rounds, and the true limits are wider.
        loose = value.isna() & cells["percent"] & (cells["high"] - cells["low"]).between(0, _LOOSE)
        cells["value"] = value = value.mask(loose, (cells["low"] + cells["high"]) / 2)
        cells.loc[loose, ["low", "high"]] = None
        if loose.any():
            columns.note(_("A share that is given as a range was read as its middle."))
    wrong = (cells["low"] > value) | (cells["high"] < value)
    ignore(columns, wrong, place, field, problem_codes.LIMITS_MISS)
    ignore(columns, value.isna() & cells["low"].notna(), place, field, problem_codes.NOT_A_SHARE)
    cells.loc[wrong | value.isna(), ["low", "high"]] = None
    return cells


def _limits_of(columns: Columns, owner: int, *, of_dogs: bool) -> dict[str, int]:
    """The columns of limits that follow this figure. Those over 100 can only be the dogs'."""
    figures = [owner, *(p for n in ("dogs", *SHARES, "dogs_per_km") for p in columns.places(n))]
    own: dict[str, int] = {}
    for name in LIMITS:
        for place in columns.places(name):
            cells = filter(None, map(figure_or_none, columns.profile.samples[place]))
            large = any(max(f.value or 0, f.high or 0, f.margin or 0) > 100 for f in cells)
            if large or columns.heading(place) == name or not columns.is_free(place):
                ours = of_dogs == (large or name != "margin")
            else:
                ours = owner == max((p for p in figures if p < place), default=min(figures))
            if ours:
                own.setdefault(name, place)
    return own


def ignore(columns: Columns, rows: Series, place: int, field: str, problem: Coded) -> None:
    columns.fault(rows, field, problem, Effect.CELL_IGNORED, place=place)
