"""A survey's figures: its size, its shares and their limits, however each column writes them."""

import re
from functools import partial

import pandas as pd

from dogpop_core.records.cells.figures import (
    Figure,
    groups_with_dots,
    read_figure,
    scale_in,
    whole_number,
)
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.language.measures import SHARES, measure, one_of, says_share, words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, mapped
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _
from dogpop_core.text.stored import Coded

_TO_95 = 1.96
_LIMITS = ("dogs_low", "dogs_high", "limits", "margin")
_MOST_DOGS_IN_A_CITY = 1_000_000
_LIKE_A_SHARE = re.compile(
    r"%|per ?cent|^(0?[.,]\d*[1-9]\d*|\d\d?[.,](?!\d{3}\b|0+$)\d+)($| ?[(±])"
)
_OF_ALL_DOGS = re.compile(r"census|population|estimat|questionnaire")

FIGURE = Reader(read_figure, dtype="object")


def _clue(name: str, *others: str, weight: float = 1, several: bool = False) -> Clue:
    return Clue(
        name,
        FIGURE,
        "",
        named=one_of(name, *others),
        weight=weight,
        several=several,
        may_be_a_rate=True,
    )


PEOPLE = _clue("people", "population", several=True)
FIGURE_CLUES = (
    _clue("dogs", "estimate", several=True),
    *(_clue(name, several=True) for name in (*SHARES, *_LIMITS)),
    *map(_clue, ("dogs_per_km", "counted", "km", "females", "males")),
    *map(_clue, ("intact", "females_intact", "males_intact")),
)


def holds_shares(profile: Profile, place: int) -> bool:
    """Whether the heading or the cells show shares, where whole numbers may be counts."""
    heading = profile.table.headings[place].text
    shown = (_LIKE_A_SHARE.search(text) for text in profile.samples[place])
    return says_share(heading) or (scale_in(heading) == 1 and any(shown))


def read_people(columns: Columns, place: int) -> Series:
    """No place has 21.000 people with three decimals, so there the point parts thousands."""
    read = partial(whole_number, scale=scale_in(columns.heading(place)), dots_group=True)
    people = columns.read_at(place, Reader(read, dtype="Int64"), "people")
    return people.where((people > 0).fillna(False))


def read_figures(columns: Columns) -> pd.DataFrame:
    size, people, seen = _sort_sizes(columns)
    frame = pd.DataFrame(index=range(len(columns.table)))
    frame["people"] = columns.nothing("Int64") if people is None else read_people(columns, people)
    frame["counted"] = _at(columns, seen, "counted")["value"]
    for name in ("dogs_per_km", "km"):
        frame[name] = _at(columns, next(iter(columns.places(name)), None), name)["value"]
    dogs = _with_limits(columns, size, _at(columns, size, "dogs"), "dogs")
    frame[["dogs", "dogs_low", "dogs_high"]] = dogs[["value", "low", "high"]].to_numpy()
    frame = _with_shares(columns, frame)
    frame["dogs_per_km"] = frame["dogs_per_km"].fillna(
        frame["counted"] / frame["km"].where(frame["km"] > 0)
        if "dogs_per_km" not in columns
        else frame["dogs_per_km"]
    )
    for name in ("dogs", "dogs_low", "dogs_high", "counted"):
        frame[name] = frame[name].round().astype("Int64")
    return frame


def _at(columns: Columns, place: int | None, field: str) -> pd.DataFrame:
    """Each cell's value, and the limits or margin that the cell gives with it."""
    cells: list[object] = [None] * len(columns.table)
    scale, whole = 1.0, field in ("dogs", "dogs_low", "dogs_high", "counted")
    if place is not None:
        heading = columns.heading(place)
        scale = (
            scale_in(heading)
            if whole
            else 1.609344
            if "mile" in words_of(heading) and field == "km"
            else 1
        )
        dots = whole and scale == 1 and groups_with_dots(heading)
        read = partial(read_figure, dots_group=dots or (None if whole and scale == 1 else False))
        cells = columns.read_at(place, Reader(read, dtype="object"), field).tolist()
    figures = [cell if isinstance(cell, Figure) else Figure(None) for cell in cells]
    frame = pd.DataFrame(figures, columns=list(Figure._fields)).astype(float)
    numbers = ["value", "low", "high", "margin"]
    # Under "in lakh", a cell that says "1.2 lakh" or 120,000 is whole already.
    frame[numbers] = frame[numbers].where((frame[numbers] >= 1_000) & whole, frame[numbers] * scale)
    return frame


def _sort_sizes(columns: Columns) -> tuple[int | None, int | None, int | None]:
    """The columns of all the dogs, of the people, and of the dogs that were seen."""

    def by_name(clue: str, first: str) -> list[int]:
        return sorted(columns.places(clue), key=lambda p: measure(columns.heading(p)) != first)

    dogs, people = by_name("dogs", "estimate"), by_name("people", "people")
    seen = list(columns.places("counted"))
    if len(dogs) > 1 and [measure(columns.heading(p)) for p in dogs[:2]] == ["estimate", "dogs"]:
        seen.append(dogs[1])
    elif len(dogs) > 1 and columns.is_free(dogs[0]):
        options = tuple(mapped(quoted(h), h, "dogs") for h in map(columns.heading, dogs))
        columns.doubts.append(Doubt("sizes", _("Which column has all the street dogs?"), options))
    bare = [p for p in people if measure(columns.heading(p)) == "population" and columns.is_free(p)]
    if bare and not dogs and len(people) > 1 and bare != people:
        dogs, people = bare, [place for place in people if place not in bare]
    elif (
        bare
        and not dogs
        and not _at(columns, bare[0], "people")["value"].min() > _MOST_DOGS_IN_A_CITY
    ):
        heading = columns.heading(bare[0])
        if (
            re.search(r"\b(dogs?|strays?|canine)\b", words_of(" ".join(columns.table.titles)))
            and len(columns.places("area")) == 0
        ):
            del columns.used[bare[0]]
            dogs, people = bare[:1], []
        else:
            options = (
                mapped(_("Street dogs"), heading, "dogs"),
                mapped(_("People"), heading, "people"),
            )
            text = _("What does {heading} count?", heading=quoted(heading))
            columns.doubts.append(Doubt("population", text, options))
    return _all_or_seen(
        columns, next(iter(dogs), None), next(iter(people), None), next(iter(seen), None)
    )


def _all_or_seen(
    columns: Columns, size: int | None, people: int | None, seen: int | None
) -> tuple[int | None, int | None, int | None]:
    """A census counts every dog, and a survey of some streets counts only those that it sees."""
    place = size if seen is None else seen if size is None else None
    if place is None or not columns.is_free(place) or columns.heading(place) in ("dogs", "counted"):
        return size, people, seen
    heading, table = columns.heading(place), columns.table
    if measure(heading) == "estimate":
        return size, people, seen
    said = words_of(
        " ".join(
            (
                *table.titles,
                *table.sheets,
                heading,
                columns.heading_of("date"),
                columns.heading_of("year"),
            )
        )
    )
    parts = [p for name in SHARES for p in columns.places(name)]
    tallied = any(not holds_shares(columns.profile, part) for part in parts)
    if place == size and _OF_ALL_DOGS.search(said) or "census" in said:
        return place, people, None
    unsure = (
        (tallied or "km" in columns)
        if place == size
        else not (parts or "km" in columns or "dogs_per_km" in columns)
    )
    if unsure:
        options = (
            mapped(_("All the street dogs that live there"), heading, "dogs"),
            mapped(_("Only those that were seen on some streets"), heading, "counted"),
        )
        text = _("Which dogs does {heading} count?", heading=quoted(heading))
        columns.doubts.append(Doubt("all or seen", text, options))
    return size, people, seen


def _limits_of(columns: Columns, owner: int) -> dict[str, int]:
    """The columns of limits that name this figure, or else that follow it."""
    figures = [
        p for name in ("dogs", *SHARES, "dogs_per_km", "people") for p in columns.places(name)
    ]
    is_size = owner in columns.places("dogs") + columns.places("people")
    own = {}
    for name in _LIMITS:
        for place in columns.places(name):
            heading = columns.heading(place)
            if heading in columns.kind.names or not columns.is_free(place):
                ours = is_size == (name != "margin")
            else:
                sizes = [p for p in figures if p in columns.places("dogs")]
                large = any(
                    (f := FIGURE.read(t)) and max(f.value or 0, f.high or 0, f.margin or 0) > 100
                    for t in columns.profile.samples[place]
                    if FIGURE.accepts(t)
                )
                near = sizes if large and sizes else figures
                ours = owner == max((p for p in near if p < place), default=min(near))
            if ours:
                own.setdefault(name, place)
    return own


def _with_limits(
    columns: Columns, place: int | None, cells: pd.DataFrame, field: str
) -> pd.DataFrame:
    """With the limits from other columns too, and from a margin. Wrong ones are left out."""
    if place is None:
        return cells
    value = cells["value"]
    for name, beside in _limits_of(columns, place).items():
        as_field = "margin" if field != "dogs" else name if name.startswith("dogs") else "dogs_low"
        said = _at(columns, beside, as_field)
        if name in ("dogs_low", "dogs_high"):
            side = name.removeprefix("dogs_")
            cells[side] = cells[side].fillna(said["value"])
            continue
        heading = words_of(columns.heading(beside))
        margin = said["margin"].fillna(said["value"]) * (
            _TO_95 if re.search(r"\bs\.?e\b|(standard|std\.?) error", heading) else 1
        )
        if field == "dogs":
            margin = margin.mask((said["percent"] > 0) | says_share(heading), margin * value / 100)
        cells = cells.fillna({"low": said["low"], "high": said["high"], "margin": margin})
        cells["margin_in_points"] = said["percent"] > 0
    if field == "dogs":
        # A size that is given only as a range lies in the middle of it.
        cells["value"] = value = value.fillna((cells["low"] * cells["high"]) ** 0.5)
        cells["low"] = cells["low"].fillna((value - cells["margin"]).clip(lower=0))
        cells["high"] = cells["high"].fillna(value + cells["margin"])
    wrong = (cells["low"] > value) | (cells["high"] < value)
    _ignore(columns, wrong, place, field, problem_codes.LIMITS_MISS)
    cells.loc[wrong | value.isna(), ["low", "high"]] = None
    return cells


def _ignore(columns: Columns, rows: Series, place: int, field: str, problem: Coded) -> None:
    columns.fault(rows, "", problem, Effect.CELL_IGNORED, field=field, place=place)


def _with_shares(columns: Columns, frame: pd.DataFrame) -> pd.DataFrame:
    def count(name: str) -> Series:
        return _at(columns, next(iter(columns.places(name)), None), "counted")["value"]

    margins, tallies = [], dict[str, tuple[Series, Series]]()
    for name in SHARES:
        places = sorted(columns.places(name), key=lambda p: not holds_shares(columns.profile, p))
        frame[name] = float("nan")
        if not places:
            continue
        place, sex = places[0], name.removesuffix("sterilised")
        cells = _at(columns, place, name)
        if name == "lactating":
            whole = tallies["females_"][1] if "females_" in tallies else count("females")
        else:
            whole = count(sex.rstrip("_")) if sex else frame["counted"]
            whole = (
                (cells["value"] + count(f"{sex}intact")).fillna(whole)
                if not holds_shares(columns.profile, place)
                else whole
            )
        of_all = frame["dogs"] if name == "sterilised" else whole
        among_counts = (
            tallies and not holds_shares(columns.profile, place) and columns.is_free(place)
        )
        unit = "count" if among_counts else _unit(columns, place, name, cells, whole, of_all)
        if unit == "count":
            tallies[sex] = cells["value"], whole
            share = cells["value"] / whole.fillna(of_all).where(lambda dogs: dogs > 0)
            _ignore(
                columns,
                (cells["value"] > 0) & share.isna(),
                place,
                name,
                problem_codes.COUNT_OF_WHAT,
            )
            _ignore(columns, share > 1, place, name, problem_codes.MORE_THAN_COUNTED)
        else:
            cells = _with_limits(columns, place, cells, name)
            # A spreadsheet keeps a typed 74.8% as 0.748, perhaps among cells that say 62.9.
            fraction = (unit == "fraction") & (cells["percent"] == 0) & ~(cells["value"] > 2)
            by = fraction.map({True: 1, False: 100})
            share = cells["value"] / by
            _ignore(columns, share > 1, place, name, problem_codes.SHARE_TOO_LARGE)
            _ignore(
                columns, share.isna() & cells["low"].notna(), place, name, problem_codes.NOT_A_SHARE
            )
            margin = cells["margin"].fillna((cells["high"] - cells["low"]) / 2)
            points = cells.get("margin_in_points", False) | (margin >= 0.5)
            bare = (cells["percent"] > 0) & (margin < 0.2) & ("margin_in_points" in cells) & ~points
            if name != "lactating":
                margins.append((margin / by.mask(points, 100).mask(bare, 1)).where(share <= 1))
        frame[name] = share.where(share <= 1).round(12)
    if {"females_", "males_"} <= tallies.keys() and "" not in tallies:
        tallies[""] = (
            tallies["females_"][0] + tallies["males_"][0],
            tallies["females_"][1] + tallies["males_"][1],
        )
        both = frame[["females_sterilised", "males_sterilised"]].notna().all(axis=1)
        frame["sterilised"] = frame["sterilised"].fillna(
            (tallies[""][0] / tallies[""][1]).where(both)
        )
    if "" in tallies:
        frame["counted"] = frame["counted"].fillna(tallies[""][1])
    frame["margin"] = pd.concat(margins, axis=1).max(axis=1).round(12) if margins else float("nan")
    return frame


def _unit(
    columns: Columns, place: int, name: str, cells: pd.DataFrame, seen: Series, whole: Series
) -> str:
    """Whether a column's bare numbers are percentages, fractions of 1, or counts of dogs."""
    heading = columns.heading(place)
    if told := columns.answers.qualifier(heading):
        return told
    bare = cells["value"][cells["percent"] == 0].dropna()
    small, ways = bare[(bare > 0) & (bare <= 1)], ["percent", "fraction"]
    if not holds_shares(columns.profile, place) and bare.max() > 1:
        if heading in columns.kind.names and bare.max() <= 100:
            return "percent"
        if (bare > 100).mean() >= 0.5 or (
            seen.notna().any()
            and (
                seen.max() < 100
                or bare.max() > 100
                or f"{name.removesuffix('sterilised')}intact" in columns
            )
        ):
            return "count"
        if (
            any(
                columns.places(other)
                and columns.places(other) != [place]
                and not holds_shares(columns.profile, columns.places(other)[0])
                for other in SHARES
            )
            and seen.notna().any()
        ):
            return "count"
        if seen.isna().all() and not (whole < 2_000).any():
            return "percent"
        ways = ["count", "percent"]
    elif small.empty:
        return "percent"
    elif bare.max() > 2:
        if (small.round(2) == small).all() and (small.round(1) == small).all():
            return "percent"
    elif (
        not re.search("%|per ?cent", words_of(heading))
        or len(small) > 2
        or (small.round(1) != small).any()
    ):
        return "fraction"
    else:
        ways.reverse()
    example = float(small.iloc[0] if "fraction" in ways else bare.iloc[0])
    labels = {
        "percent": _("{number}%", number=f"{example:g}"),
        "fraction": _("{number}%", number=f"{100 * example:g}"),
        "count": _("{number} dogs", number=f"{example:g}"),
    }
    options = tuple(mapped(labels[way], heading, f"{name}_as_{way}") for way in ways)
    text = _(
        "What does {number} mean under {heading}?", number=f"{example:g}", heading=quoted(heading)
    )
    columns.doubts.append(Doubt(f"unit {heading}", text, options, contradicts=True))
    return ways[0]
