"""Small tables that are written on their side: periods across the page, or a label on each row.

Each figure in them has a period, a measure and perhaps a place. They are put upright, with a row
for each period and place and a column for each measure.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dogpop_core.records.cells.dates import is_full_date
from dogpop_core.records.cells.figures import figure_or_none
from dogpop_core.records.cells.periods import Calendar, span_or_none, split_period
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import SHARES, measure, says_share
from dogpop_core.records.layout.grid import Grid, Texts
from dogpop_core.records.layout.table import Heading

_MOST_ROWS, _MOST_FACTS, _MOST_TITLES = 2_000, 100, 12
_PLACES = frozenset({"area", "ward", "zone", "locality", "village", "route", "district"})
_WHEN = frozenset({"date", "year", "month"})
_OF_SURVEYS = ("estimate", "dogs_per_km")
_PERIOD = "Period"


class Fact(NamedTuple):
    keys: tuple[str, ...]
    period: str
    measure: str
    value: str
    row: int


@dataclass(frozen=True)
class Turned:
    start: int
    stop: int
    """The rows of the sheet that it was made from."""
    headings: tuple[Heading, ...]
    body: Grid


def turned(grid: Grid, texts: Texts, sheet: str) -> Iterator[Turned]:
    """Each such table on the sheet, from the top down."""
    if len(grid) > _MOST_ROWS:
        return
    rows, numbers = [texts[codes] for codes in grid.codes], grid.numbers.tolist()
    gaps = [0, *(np.flatnonzero(np.diff(grid.numbers) > 1) + 1).tolist(), len(rows)]
    done = row = 0
    found: list[tuple[int, int, list[str], list[Fact]]] = []
    while row < min(len(rows) - 1, _MOST_FACTS):
        titles = [cell for above in rows[done:row] if _is_lone(above) for cell in above if cell]
        if across := _across(rows, row, texts, titles[-2:] or [sheet]):
            found.append((row, *across))
            done = row = across[0]
        else:
            row += 1
    if not found and len(rows) <= _MOST_FACTS:
        if whole := _labelled(rows, 0, len(rows), texts, alone=True):
            found.append(whole)
    for start, stop in pairwise(gaps) if len(gaps) > 2 and len(rows) <= _MOST_FACTS else ():
        free = all(stop <= first or start >= last for first, last, *_ in found)
        if free and (block := _labelled(rows, start, stop, texts, alone=False)):
            found.append(block)
    for start, stop, keys, facts in sorted(found):
        yield Turned(start, stop, *_upright(keys, facts, numbers, texts))


def _upright(
    keys: list[str], facts: list[Fact], numbers: list[int], texts: Texts
) -> tuple[tuple[Heading, ...], Grid]:
    """A measure that comes again for the same period and place starts another row."""
    measures = list(dict.fromkeys(fact.measure for fact in facts))
    records: list[dict[str, Fact]] = []
    latest: dict[tuple[str, ...], dict[str, Fact]] = {}
    for fact in facts:
        key = (*fact.keys, fact.period)
        if key not in latest or fact.measure in latest[key]:
            records.append(latest.setdefault(key, {}) if key not in latest else {})
            latest[key] = records[-1]
        latest[key][fact.measure] = fact
    dated = any(fact.period for fact in facts)
    lines, rows = [], []
    for record in records:
        first = next(iter(record.values()))
        cells = [record[name].value if name in record else "" for name in measures]
        if any(cells):
            lines.append([*first.keys, *[first.period] * dated, *cells])
            rows.append(numbers[first.row])
    years = all(re.fullmatch(r"\d{4}(-\d\d)?", fact.period) for fact in facts)
    years = years and any(ideas(key) & {"month", "quarter"} for key in keys)
    names = [*keys, *["Year" if years else _PERIOD] * dated, *measures]
    codes = _coded([cell for line in lines for cell in line], texts).reshape(-1, len(names))
    body = Grid(codes, np.zeros(codes.shape, bool), np.array(rows, np.int32), np.arange(len(names)))
    return tuple(map(Heading, names)), body


def _coded(cells: list[str], texts: Texts) -> "np.typing.NDArray[np.int32]":
    """Equal texts must have equal codes."""
    distinct = list(dict.fromkeys(cells))
    codes = dict(zip(distinct, texts.coded(distinct).tolist(), strict=True))
    return np.array([codes[cell] for cell in cells], np.int32)


def _is_lone(row: Sequence[str]) -> bool:
    return sum(map(bool, row)) == 1


def _is_figure(cell: str) -> bool:
    return len(cell) < 60 and figure_or_none(cell) is not None


def _without_period(label: str) -> tuple[str, str]:
    rest, period = split_period(label)
    return (rest[:1].upper() + rest[1:], period) if period else (label, "")


def _period_over(cell: str) -> tuple[str, str] | None:
    """What a heading measures, if it says, and its period."""
    if not cell or len(cell) > 80 or re.fullmatch(r"\d{1,3}|\d{5,}|\d\d?\W+\D+|\D+\W\d", cell):
        return None
    if span_or_none(cell, Calendar(pairs_are_years=True), any_year=True):
        return "", cell
    rest, period = _without_period(cell)
    return (rest, period) if period else None


def _periods_in(row: list[str], texts: Texts) -> dict[int, tuple[str, str]]:
    """The columns that this row heads by period, if it is a row of such headings."""
    over = {place: said for place, cell in enumerate(row) if (said := _period_over(cell))}
    periods = list(dict.fromkeys(period for _, period in over.values()))
    if len(periods) < 2 or any(_is_figure(cell) for p, cell in enumerate(row) if p not in over):
        return {}
    spans = [span_or_none(p, Calendar(pairs_are_years=True), any_year=True) for p in periods]
    days = [day for span in spans if span and (day := span.last or span.first)]
    steps = [(b - a).days for a, b in pairwise(days)]
    yearless = not all(map(span_or_none, periods))
    if min(map(abs, steps), default=0) < (
        80 if any(map(is_full_date, periods)) else 28
    ) and not all(period.endswith("-01") for period in periods):
        return {}
    if (
        not yearless
        and len({step > 0 for step in steps}) > 1
        and not any(r for r, _ in over.values())
    ):
        return {}
    rests = [rest for rest, _ in over.values()]
    known = [rest for rest in rests if rest and (measure(rest) or texts.is_known(rest, ""))]
    known = [rest for rest in known if not ideas(rest) <= {"survey", "questionnaire", "year"}]
    if known and (
        len(set(known)) == len(known) or all(measure(r) in ("people", "population") for r in known)
    ):
        return {}
    return {
        place: (rest * (rest in known or bool(known)), period)
        for place, (rest, period) in over.items()
    }


def _across(
    rows: list[list[str]], row: int, texts: Texts, titles: list[str]
) -> tuple[int, list[str], list[Fact]] | None:
    """The table under a row of periods: where it stops, the headings of its keys, its figures."""
    if sum(map(bool, rows[row])) < 2 or not (over := _periods_in(rows[row], texts)):
        return None
    heads, first, start = rows[row], min(over), row + 1
    above = rows[row - 1] if row else [""] * len(heads)
    if (
        sum(bool(above[p]) and (_is_figure(above[p]) or texts.is_known(above[p], "")) for p in over)
        > 1
    ):
        if not (first and ideas(heads[first - 1]) & _WHEN) or not any(
            ideas(above[p]) & {"survey"} for p in over
        ):
            return None
    parts = rows[start]
    if sum(map(bool, parts[first:])) > len(over) and not any(map(_is_figure, parts)):
        spans = (span_or_none(period, any_year=True) for _, period in over.values())
        if all(s and s.first and s.last and (s.last - s.first).days < 31 for s in spans):
            return None  # The same columns under each month are blocks of an upright table.
        for place in range(first, len(heads)):
            if parts[place] and (place in over or (not heads[place] and place - 1 in over)):
                over[place] = parts[place], over.get(place, over.get(place - 1, ("", "")))[1]
        heads, start = [part or head for head, part in zip(heads, parts, strict=True)], start + 1
    stop = start
    while stop < len(rows) and not _starts_anew(rows[stop], list(over), texts):
        stop += 1
    while stop > start and not any(rows[stop - 1][place] for place in over):
        stop -= 1
    cells = [rows[line][place] for line in range(start, stop) for place in over]
    cells = [cell for cell in cells if cell]
    if sum(map(_is_figure, cells)) <= len(cells) / 2 or set(cells) <= {"0", "1"}:
        return None
    labels = {
        p: _filled_down([rows[n][p] for n in range(start, stop)], rows[start:stop], first)
        for p in range(first)
    }
    labels = {
        p: own
        for p, own in labels.items()
        if any(own) and ideas(heads[p] or above[p]) != {"serial"}
    }
    naming = [p for p, own in labels.items() if _names_measures(heads[p], own, texts)]
    keys = [place for place in labels if place not in naming[-1:]]
    fixed = [
        p
        for p in range(first, len(heads))
        if p not in over and measure(heads[p]) in ("people", "population", "km2", "street_km")
    ]
    names = [_key_heading(heads[p] or above[p], labels[p]) for p in keys] + [
        heads[p] for p in fixed
    ]
    corner = [
        heads[p] for p in keys if measure(heads[p]) in (*SHARES, "estimate", "dogs", "running")
    ]
    subject = " ".join(
        _without_period(text)[0] for text in [*corner, *filter(None, above[first:]), *titles][:2]
    )
    usual = (
        subject
        if measure(subject) in (*SHARES, *_OF_SURVEYS, "running")
        else f"Number ({subject})"
        if subject
        else "Number"
    )
    facts = []
    for line in range(start, stop):
        label = labels[naming[-1]][line - start] if naming else ""
        own = (*(labels[p][line - start] for p in keys), *(rows[line][p] for p in fixed))
        for place, (part, period) in over.items() if any(rows[line][p] for p in over) else ():
            named = f"{label} {part}".strip() or usual
            facts.append(Fact(own, period, named, rows[line][place], line if keys else row))
    return stop, names, facts


def _starts_anew(row: list[str], places: list[int], texts: Texts) -> bool:
    worded = [cell for cell in row if cell and not _is_figure(cell)]
    if len(worded) > 1 and len(worded) == sum(map(bool, row)) and any(row[p] for p in places):
        return all(len(row[p]) > 3 for p in places if row[p]) and not measure(worded[0])
    years = [row[place] for place in places]
    return (
        all(map(_period_over, years))
        and not measure(worded[0] if worded else "")
        and (
            not all(map(str.isdigit, years))
            or {abs(int(a) - int(b)) for a, b in pairwise(years)} == {1}
        )
    )


def _filled_down(labels: list[str], rows: list[list[str]], first: int) -> list[str]:
    """A ward is written once, over its rows for females and males."""
    filled: list[str] = []
    for label, row in zip(labels, rows, strict=True):
        filled.append(label or (filled[-1] if filled and any(row[:first]) else ""))
    return filled


def _names_measures(heading: str, labels: list[str], texts: Texts) -> bool:
    if ideas(heading) & (_PLACES | _WHEN | {"species"}) and not any(map(measure, labels)):
        return False
    said = {label for label in labels if label and not ideas(label) & (_PLACES - {"district"})}
    said = {label for label in said if ideas(label) != {"total"} or len(said) == 1}
    dogs = {"bite", "vaccinated", "caught", "released", "dogs", "female", "male"}
    return (
        any(measure(label) or ideas(label) & dogs for label in said)
        or len(set(labels)) == 1
        and not heading
        and not said
    )


def _key_heading(heading: str, labels: list[str]) -> str:
    """The corner of such a table may be empty, or say "Ward / Year"."""
    given = [label for label in labels if label and ideas(label) != {"total"}]
    if (
        given
        and all(span_or_none(label, any_year=True) for label in given if not label.isdigit())
        and not any(label.isdigit() and len(label) != 4 for label in given)
    ):
        years = all(re.match(r"(fy ?)?\d{2,4}\b", label, re.IGNORECASE) for label in given)
        return "Year" if years else "Month"
    if (
        not heading
        or ideas(heading) <= _WHEN
        or measure(heading) in (*SHARES, "estimate", "dogs", "running")
    ):
        return "Area"
    return re.sub(r"\s*[/\\]\s*(year|month|period)s?$", "", heading, flags=re.IGNORECASE)


def _labelled(
    rows: list[list[str]], start: int, stop: int, texts: Texts, *, alone: bool
) -> tuple[int, int, list[str], list[Fact]] | None:
    """A sheet of facts. Beside another table, it must plainly give a survey's result."""
    lines = [line for line in range(start, stop) if sum(map(bool, rows[line])) > 1]
    if not lines or max(sum(map(bool, rows[line])) for line in lines) > 6:
        return None
    width = range(len(rows[start]))

    def said(line: int, place: int) -> str:
        valued = any(map(_is_figure, rows[line][place + 1 :]))
        return measure(_without_period(rows[line][place])[0]) if valued else ""

    label = max(width, key=lambda place: sum(bool(said(line, place)) for line in lines))
    known = [line for line in lines if said(line, label)]
    telling = (
        name in _OF_SURVEYS
        or (name in SHARES and (says_share(" ".join(rows[line])) and alone))
        or (alone and name in ("people", "population"))
        or (
            alone
            and name in ("dogs", *SHARES)
            and any(split_period(c)[1] for c in rows[line][: label + 1] if not is_full_date(c))
            and "notched" not in ideas(rows[line][label])
        )
        or (
            alone and name == "dogs" and len(rows[line]) < 5 and "stray" in ideas(rows[line][label])
        )
        for line in known
        for name in [said(line, label)]
    )
    if not any(telling) or sum(bool(span_or_none(rows[line][label])) for line in lines) > 1:
        return None
    headed = not any(map(_is_figure, rows[lines[0]])) and not _is_fact(rows[lines[0]], label)
    heads = rows[lines[0]] if headed else [""] * len(width)
    if (
        headed
        and texts.is_known(heads[label], "")
        and ideas(heads[label]) not in ({"type"}, {"remarks"}, {"name"})
    ):
        return None
    if (
        sum(bool(measure(head)) for head in heads if head not in ("Estimate", "Total"))
        > 1 + ("Lower" in " ".join(heads)) * 2
    ):
        return None
    cells = {p: [rows[line][p] for line in known if rows[line][p]] for p in width if p != label}
    values = [p for p in cells if p > label and any(map(_is_figure, cells[p]))]
    dates = [
        p
        for p, own in cells.items()
        if own
        and (ideas(heads[p]) & _WHEN or all(split_period(cell)[1] for cell in own))
        and values != [p]
    ]
    values = [place for place in values if place not in dates] or values[:1]
    keys = [p for p in cells if ideas(heads[p]) & _PLACES and p not in (*values, *dates)]
    limits = [
        p for p in values[1:] if measure(heads[p]) in ("dogs_low", "dogs_high", "limits", "margin")
    ]
    units = [p for p in cells if ideas(heads[p]) == {"unit"}]
    facts = []
    for line in lines[headed:]:
        row = rows[line]
        name, period = _without_period(row[label].rstrip(":- "))
        if name and row[values[0]]:
            period = period or next((split_period(row[p])[1] for p in dates if p != values[0]), "")
            name += "".join(f" ({row[p]})" for p in units if re.search(r"%|cent|lakh|km", row[p]))
            own = tuple(row[place] for place in keys)
            facts.append(Fact(own, period, name, row[values[0]], line))
            facts += [
                Fact(
                    own,
                    period,
                    heads[p] if measure(name) in ("estimate", "dogs") else f"{heads[p]} ({name})",
                    row[p],
                    line,
                )
                for p in limits
                if row[p]
            ]
    return lines[0], lines[-1] + 1, [heads[place] for place in keys], _dated(facts)


def _is_fact(row: list[str], label: int) -> bool:
    """Such as "City | Pune" or "Date | March 2022", where "Item | Figure" heads the facts."""
    return bool(ideas(row[label]) & (_PLACES | _WHEN)) and sum(map(bool, row)) == 2


def _dated(facts: list[Fact]) -> list[Fact]:
    """A row such as "Date | Dec 2019" dates those under it. One survey's date is all its facts'."""

    def is_date(fact: Fact) -> bool:
        said = ideas(fact.measure) - {"survey", "questionnaire", "count", "last"}
        return said <= _WHEN and bool(split_period(fact.value)[1]) and not fact.period

    stated = [split_period(fact.value)[1] for fact in facts if is_date(fact)]
    of_surveys = {
        f.period for f in facts if f.period and measure(f.measure) in ("dogs", *_OF_SURVEYS)
    }
    period = stated[0] if stated else min(of_surveys) if len(of_surveys) == 1 else ""
    dated = []
    for fact in facts:
        if is_date(fact):
            period = split_period(fact.value)[1]
            continue
        # Nothing says that the surgeries on such a sheet were done in the survey's year.
        surgeries = (
            measure(fact.measure) in ("running", *SHARES[:3])
            and not stated
            and not (says_share(f"{fact.measure} {fact.value}") or fact.value.startswith("0."))
        )
        if (
            surgeries
            and not fact.period
            and (
                by_period := next(
                    (f for f in facts if f.period and measure(f.measure) == measure(fact.measure)),
                    None,
                )
            )
        ):
            fact = fact._replace(period="Total", measure=by_period.measure)
        dated.append(fact if fact.period or surgeries else fact._replace(period=period))
    return dated
