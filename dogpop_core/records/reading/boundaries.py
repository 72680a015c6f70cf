"""A boundary file's shapes as rows of the list of areas, or a question about what names them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from dogpop_core.errors import DogPopError
from dogpop_core.records.boundaries import naming
from dogpop_core.records.boundaries.naming import Property
from dogpop_core.records.boundaries.outline import outline
from dogpop_core.records.boundaries.shapes import Fault, Shape
from dogpop_core.records.containers.book import Book
from dogpop_core.records.language.spelling import heading_key, latin_digits, quoted
from dogpop_core.records.layout.table import Heading, fingerprint
from dogpop_core.records.reading.result import Column, Layout, Reading
from dogpop_core.records.schema.answers import NO_KIND, Answers
from dogpop_core.records.schema.areas import place_key
from dogpop_core.records.schema.kinds import AREAS
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.provenance import Precedent, TableRead
from dogpop_core.records.schema.tables import tidy
from dogpop_core.records.weighing.questions import Question, Reply
from dogpop_core.records.weighing.trial import NOTHING
from dogpop_core.text import Text, _, listed, ngettext, number, sentences
from dogpop_core.text.stored import Coded

_MOST_OFFERED = 5
_MOST_HEADINGS = 300
_SAMPLES = 3
_FIGURES = ("people", "km2", "street_km")
_FAULTS = {
    Fault.MISSING: Coded(
        "shape-missing", _("The area {area} has no shape, so it is not on the map.")
    ),
    Fault.BROKEN: Coded(
        "shape-broken", _("A shape of {area} is broken, so it is not on the map. Draw it again.")
    ),
    Fault.FAR_AWAY: Coded(
        "shape-far-away",
        _("A shape of {area} reaches far from all the others, so it is not on the map. Check it."),
    ),
}
_SURROUNDS = Coded(
    "shape-surrounds",
    _("The shape lies over other areas, as the outline of a zone or city does. It is not used."),
)
_NO_NAME = Coded("shape-no-name", _("The shape has no name, so it is not used. Give it one."))
_UNREADABLE = Coded("shape-unreadable", _("The shape cannot be read, so it is not used."))
_TWICE = Coded("shape-twice", _("The area {area} has the same shape twice. It counts once."))
_PARTS = Coded("shape-parts", _("The area {area} has several shapes. They were joined."))
_NOT_A_FIGURE = Coded("shape-not-a-figure", _("{cell} cannot be this figure. Write it in digits."))
_DISAGREE = Coded(
    "shapes-disagree", _("The shapes of {area} give different figures, so none is used.")
)


def areas_named(*records: Mapping[str, pd.DataFrame]) -> tuple[str, ...]:
    """Every area in these tables, with those on the list of areas first."""
    tables = [pair for tables in records for pair in tables.items() if "area" in pair[1]]
    tables.sort(key=lambda pair: pair[0] != AREAS.name)
    return tuple(dict.fromkeys(a for _kind, table in tables for a in table["area"].unique() if a))


@dataclass(frozen=True, eq=False)
class _Table:
    """The shapes of the layers that have the same properties, by their place in the file."""

    shapes: Mapping[int, Shape]
    headings: tuple[str, ...]
    known: Mapping[str, str]
    """The records' spelling of each area, by its key."""
    answers: Answers
    precedent: Precedent | None = None

    @property
    def fingerprint(self) -> str:
        return fingerprint([Heading(text, text) for text in ("boundary", *self.headings)], None)

    @property
    def layers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(shape.layer for shape in self.shapes.values() if shape.layer))

    @cached_property
    def properties(self) -> list[Property]:
        shapes = self.shapes.values()
        return [Property(h, [s.properties.get(h, "") for s in shapes]) for h in self.headings]

    @cached_property
    def free(self) -> list[Property]:
        return [each for each in self.properties if not self.answers.target(each.heading)]

    @cached_property
    def fields(self) -> dict[str, Property]:
        """What the user said, then what is plain. Empty if it is not known what names the areas."""
        by_heading = {each.heading: each for each in self.properties}
        told = {name: by_heading[heading] for heading, name in self.answers.headings.items()}
        before = self.precedent.columns if self.precedent else {}
        earlier = next((h for h in self.headings if before.get(heading_key(h)) == "area"), None)
        if not (area := told.get("area") or naming.ward(self.free, self.known, earlier)):
            return {}
        said = {name: told[name] for name in AREAS.names if name in told and name != "boundary"}
        return {"area": area, **naming.others(self.free, area, self.known), **said}

    @property
    def merit(self) -> tuple[bool, bool, int, int]:
        """Of a zip's layers, the wards are those that the user, the records or a heading says."""
        best = self.fields.get("area") or next(iter(naming.candidates(self.free, self.known)), None)
        told = "area" in self.answers.headings.values()
        matched = bool(best and best.matches(self.known) and not best.is_numbers)
        return told, matched, best.sign if best else 0, len(self.shapes)

    def layout(self, *, read: bool) -> Layout:
        fields = {each.heading: name for name, each in self.fields.items()} if read else {}
        columns = tuple(
            Column(p.heading, fields.get(p.heading), _samples(p)) for p in self.properties
        )
        kind, rows = AREAS.name if read else None, len(self.shapes)
        return Layout(
            self.fingerprint, self.layers, kind, columns, rows, self.answers, (), AREAS.name
        )


def read_shapes(
    book: Book,
    areas: Iterable[str],
    answers_about: Callable[[str, Sequence[str], Sequence[str]], Answers],
    precedents: Mapping[str, Precedent],
    joining: Callable[[list[list[int]]], Book],
) -> Reading:
    """`answers_about` takes a table's fingerprint, sheets and headings. `joining` opens the file
    again with these groups of shapes made one."""
    known = {place_key(area): area for area in reversed(list(areas))}
    tables = []
    for table in _tables(book, known):
        answers = answers_about(table.fingerprint, table.layers, table.headings)
        tables.append(replace(table, answers=answers, precedent=precedents.get(table.fingerprint)))
    wanted = [table for table in tables if table.answers.kind != NO_KIND]
    chosen = max(wanted, key=lambda table: table.merit, default=None)
    layouts = tuple(table.layout(read=table is chosen and bool(table.fields)) for table in tables)
    if chosen is None or not chosen.fields:
        question = _question(book, chosen) if chosen else None
        return Reading(book.name, {}, layouts=layouts, question=question)
    problems: list[Problem] = []
    rows = _rows(book.name, chosen, problems, joining)
    columns = {each.heading: name for name, each in chosen.fields.items()}
    return Reading(
        book.name,
        {AREAS.name: tidy(AREAS, pd.DataFrame(rows))} if rows else {},
        tuple(sorted(problems, key=lambda problem: (problem.sheet or "", problem.row or 0))),
        (*book.notes, *_size(rows), *_missing_wards(rows), *_notes(book, chosen, tables)),
        layouts,
        left_out=sum(problem.costs_row for problem in problems),
        files=(TableRead(book.name, None, AREAS.name, len(chosen.shapes), columns),),
        precedents={
            chosen.fingerprint: Precedent(
                AREAS.name, {heading_key(h): f for h, f in columns.items()}
            )
        },
    )


def _tables(book: Book, known: Mapping[str, str]) -> list[_Table]:
    layers: dict[str | None, dict[int, Shape]] = {}
    for place, shape in enumerate(book.shapes):
        if shape.boundary is not Fault.NO_AREA:
            layers.setdefault(shape.layer, {})[place] = shape
    alike: dict[tuple[str, ...], dict[int, Shape]] = {}
    for shapes in layers.values():
        if any(isinstance(shape.boundary, str) for shape in shapes.values()):
            headings = dict.fromkeys(h for shape in shapes.values() for h in shape.properties)
            alike.setdefault(tuple(headings)[:_MOST_HEADINGS], {}).update(shapes)
    if not alike:
        raise DogPopError(
            _(
                "{file} has no boundaries in it. It may hold only points, lines, broken shapes or "
                "a link to a map elsewhere. Save the areas as polygons and upload that.",
                file=book.name,
            )
        )
    return [_Table(shapes, headings, known, Answers()) for headings, shapes in alike.items()]


def _samples(of: Property) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, of.values)))[:_SAMPLES]


def _question(book: Book, table: _Table) -> Question:
    if not (offered := naming.candidates(table.free, table.known)[:_MOST_OFFERED]):
        raise DogPopError(
            _(
                "The shapes in {file} have no names. Give each its ward's name or number in a map "
                "program, and upload it again.",
                file=book.name,
            )
        )
    replies = []
    for each in offered:
        examples = listed(map(quoted, _samples(each)))
        label = _("{heading}, such as {values}", heading=quoted(each.heading), values=examples)
        gives, found = AREAS.counted(len(each.distinct)), len(each.distinct & table.known.keys())
        matched = _("{areas}, with {found} named in the records", areas=gives, found=found)
        replies.append(
            Reply(label, matched if table.known else gives, Answers({each.heading: "area"}))
        )
    replies.append(Reply(_("None of these: leave it out"), NOTHING, Answers(kind=NO_KIND)))
    text = _("Which of these gives each area's name or number?")
    return Question(table.fingerprint, table.layers, text, tuple(replies))


def _rows(
    file: str, table: _Table, problems: list[Problem], joining: Callable[[list[list[int]]], Book]
) -> list[dict[str, object]]:
    def report(place: int, message: Text, effect: Effect, field: str = "") -> None:
        shape, heading = table.shapes[place], table.fields[field].heading if field else None
        problems.append(Problem(file, shape.layer, shape.number, heading, message, "", effect))

    cells = {
        place: {name: each.values[n] for name, each in table.fields.items()}
        for n, place in enumerate(table.shapes)
    }
    groups: dict[str, list[int]] = {}
    for place, shape in table.shapes.items():
        given = cells[place]
        given["area"] = given["area"] or given.get("other_names", "")
        if shape.boundary is Fault.SURROUNDS:
            report(place, _SURROUNDS(), Effect.NOT_A_RECORD)
        elif given["area"]:
            groups.setdefault(place_key(given["area"]), []).append(place)
        elif isinstance(shape.boundary, str):
            report(place, _NO_NAME(), Effect.LEFT_OUT, "area")
        else:
            report(place, _UNREADABLE(), Effect.LEFT_OUT)
    rows, to_join = [], []
    for key, places in groups.items():
        name, first = table.known.get(key, cells[places[0]]["area"]), table.shapes[places[0]]
        row = _facts(name, {place: cells[place] for place in places}, report)
        drawn = _drawn(name, {place: table.shapes[place] for place in places}, report)
        row |= {"boundary": next(iter(drawn), None), "file": file, "sheet": first.layer}
        rows.append(row | {"row": first.number})
        to_join += [(rows[-1], list(drawn.values()))] * (len(drawn) > 1)
    if to_join:
        joined = joining([places for _row, places in to_join]).shapes
        for row, places in to_join:
            whole = joined[places[0]].boundary
            row["boundary"] = whole if isinstance(whole, str) else None
    return rows


def _drawn(name: str, shapes: Mapping[int, Shape], report: Callable[..., None]) -> dict[str, int]:
    """An area's different boundaries, each with its place in the file."""
    drawn: dict[str, int] = {}
    for place, shape in shapes.items():
        if isinstance(shape.boundary, Fault):
            report(place, _FAULTS[shape.boundary](area=quoted(name)), Effect.CELL_IGNORED)
        elif drawn.setdefault(shape.boundary, place) != place:
            report(place, _TWICE(area=quoted(name)), Effect.NOT_A_RECORD)
        elif len(drawn) == 2:
            report(place, _PARTS(area=quoted(name)), Effect.POINTED_OUT)
    return drawn


def _facts(
    name: str, cells: Mapping[int, Mapping[str, str]], report: Callable[..., None]
) -> dict[str, object]:
    def given(field: str) -> dict[str, int]:
        return {each[field]: place for place, each in cells.items() if each.get(field)}

    others = [other for other in given("other_names") if place_key(other) != place_key(name)]
    row: dict[str, object] = {
        "area": name,
        "other_names": "; ".join(other.replace(";", ",") for other in others) or None,
        "zone": next(iter(given("zone")), None),
    }
    for field in _FIGURES:
        figures = {}
        for text, place in given(field).items():
            if (figure := _figure(text, whole=field == "people")) is None:
                report(place, _NOT_A_FIGURE(cell=quoted(text)), Effect.CELL_IGNORED, field)
            elif figure:
                figures[figure] = place
        if len(figures) > 1:
            report(max(cells), _DISAGREE(area=quoted(name)), Effect.CELL_IGNORED, field)
        row[field] = next(iter(figures)) if len(figures) == 1 else None
    return row


def _figure(text: str, *, whole: bool) -> float | None:
    """People may be an estimate with decimals, but "12.345" may be thousands."""
    digits = re.sub(r"(?<=\d)[, ](?=(\d\d,)*\d{3}(\D|$))", "", latin_digits(text))
    if not re.fullmatch(r"\d{1,9}(\.\d+)?", digits):
        return None
    figure = float(digits)
    if whole and not figure.is_integer():
        return round(figure) if figure > 1000 else None
    return figure


def _size(rows: Sequence[Mapping[str, object]]) -> Iterator[Text]:
    """A figure by which anyone who knows the city can tell that it was read rightly."""
    sizes = [drawn.km2 for row in rows if (drawn := outline(row["boundary"]))]
    if (km2 := sum(sizes)) > 0:
        yield ngettext(
            "The map has {count} area, which covers {size} km².",
            "The map has {count} areas, which cover {size} km².",
            len(sizes),
            size=number(km2, 0 if km2 >= 100 else 1),
        )


def _missing_wards(rows: Sequence[Mapping[str, object]]) -> Iterator[Text]:
    """The city's dogs are shared among the listed areas, so a map of only some would mislead."""
    keys = [place_key(str(row["area"])) for row in rows]
    if keys and all(key.isdecimal() and len(key) < 4 for key in keys):
        last = max(map(int, keys))
        absent = sorted(set(range(1, last + 1)) - set(map(int, keys)))
        # With most numbers absent, they are codes, such as 101 and 201.
        if 0 < len(absent) <= 2 * len(keys):
            yield _(
                "The numbers run to {last}, but the map lacks {absent}. If those areas exist, add "
                "a list of all the areas.",
                last=str(last),
                absent=listed(map(str, absent), 6),
            )


def _notes(book: Book, chosen: _Table, tables: Sequence[_Table]) -> Iterator[Text]:
    if lines := sum(shape.boundary is Fault.NO_AREA for shape in book.shapes):
        yield ngettext(
            "Passed over {count} point or line, which is no area.",
            "Passed over {count} points or lines, which are no areas.",
            lines,
        )
    if passed := [quoted(name) for table in tables if table is not chosen for name in table.layers]:
        read = _("Only one map was read: {names}.", names=listed(map(quoted, chosen.layers), 3))
        yield sentences(read, _("Passed over: {names}.", names=listed(passed, 6)))
    used = chosen.fields.values()
    if unused := [quoted(p.heading) for p in chosen.properties if p not in used and any(p.values)]:
        yield _("Columns not used: {names}.", names=listed(unused, 12))
    if chosen.known:
        named = (chosen.fields.get(name) for name in ("area", "other_names"))
        keys = frozenset[str]().union(*(each.distinct for each in named if each))
        if absent := [quoted(area) for key, area in chosen.known.items() if key not in keys]:
            yield _("In the records, but not on this map: {names}.", names=listed(absent[::-1], 6))
