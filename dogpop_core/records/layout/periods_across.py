"""A table with a column for each month, quarter or year, or one for each area."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dogpop_core.records.cells.dates import is_full_date
from dogpop_core.records.cells.periods import Calendar, Span, span_or_none
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.incidents import counted
from dogpop_core.records.language.measures import SHARES, measure, words_of
from dogpop_core.records.layout.facts import (
    PLACES,
    WHEN,
    Fact,
    Facts,
    Rows,
    filled,
    is_a_month,
    is_figure,
    without_period,
)
from dogpop_core.records.layout.grid import Texts

_SUBJECTS = (*SHARES, "estimate", "dogs_per_km", "running")
_OF_AREAS = ("people", "population", "km2", "street_km")
_OF_DOGS = frozenset({"bite", "vaccinated", "caught", "released", "dogs", "female", "male"})
_NAMES_PLACES = PLACES | {"north", "south", "east", "west", "central", "nagar"}
_NO_PERIOD = re.compile(r"\d{1,3}|\d{5,}|\d\d?\W+\D+|\D+\W\d")
"""Counts, and the days of a survey: 12-Mar, Mar 3."""


class _Over(NamedTuple):
    """What stands over a column."""

    measure: str
    period: str


def across(rows: Rows, row: int, texts: Texts, titles: list[str]) -> Facts | None:
    """The table under this row, if it is a row of periods."""
    if _over(rows[row][0]) and not _over(rows[row][-1]) and not is_figure(rows[row + 1][-1]):
        rows = [line[::-1] for line in rows]  # The labels are on the right.
    heads, start = list(rows[row]), row + 1
    above = rows[row - 1] if row else [""] * len(heads)
    if not (over := _periods_in(heads, texts)) or _is_a_record(heads, above, over, texts):
        return None
    first = min(over)
    if filled(rows[start][first:]) > len(over) and not any(map(is_figure, rows[start])):
        if all(is_a_month(each.period) for each in over.values()):
            return None  # The same columns under each month are blocks of an upright table.
        over = _divided(over, heads, rows[start])
        heads = [part or head for head, part in zip(heads, rows[start], strict=True)]
        start += 1
    stop = next((n for n in range(start, len(rows)) if _starts_anew(rows[n], over)), len(rows))
    lines = [line for line in range(start, stop) if any(rows[line][place] for place in over)]
    cells = [cell for line in lines for place in over if (cell := rows[line][place])]
    if sum(map(is_figure, cells)) <= len(cells) / 2 or set(cells) <= {"0", "1"}:
        return None
    heads[:first] = [head or over_it for head, over_it in zip(heads[:first], above, strict=False)]
    labels = _labels(rows, range(start, stop), heads[:first])
    naming = [p for p, own in labels.items() if _names_measures(heads[p], list(own.values()))][-1:]
    keys = [place for place in labels if place not in naming]
    fixed = [
        p for p in range(first, len(heads)) if p not in over and measure(heads[p]) in _OF_AREAS
    ]
    corner = [heads[place] for place in keys if _is_a_subject(heads[place])]
    usual = _subject([*corner, *filter(None, above[first:]), *titles])
    facts = [
        Fact(
            (*(labels[p][line] for p in keys), *(rows[line][p] for p in fixed)),
            period,
            " ".join([*(labels[p][line] for p in naming), part]).strip() or usual,
            rows[line][place],
            line if keys else row,
        )
        for line in lines
        for place, (part, period) in over.items()
    ]
    names = [_key_heading(heads[place], list(labels[place].values())) for place in keys]
    return Facts(row, lines[-1] + 1, names + [heads[place] for place in fixed], facts)


def areas_across(rows: Rows, row: int, titles: list[str]) -> Facts | None:
    """The table under this row, if it has a row for each period and a column for each area."""
    heads = rows[row]
    areas = [
        p
        for p, head in enumerate(heads)
        if ideas(head) & _NAMES_PLACES
        and ideas(head) - PLACES - {"name", "number", "id"}
        and not measure(head)
    ]
    when = next(
        (
            p
            for p, head in enumerate(heads)
            if measure(head) in ("year", "period") or ideas(head) == {"month"}
        ),
        None,
    )
    others = [head for p, head in enumerate(heads) if head and p not in (*areas, when)]
    if (
        len(areas) < 2
        or when is None
        or not all(ideas(head) <= {"total", "grand", "serial"} for head in others)
    ):
        return None
    if not any(is_figure(rows[row + 1][place]) for place in areas):
        return None  # Each area stands over several columns, as the blocks of an upright table.
    over = dict.fromkeys(areas, _Over("", ""))
    stop = next((n for n in range(row + 1, len(rows)) if _starts_anew(rows[n], over)), len(rows))
    subject = _subject(titles)
    facts = [
        Fact((heads[place],), rows[line][when], subject, rows[line][place], line)
        for line in range(row + 1, stop)
        for place in areas
    ]
    figures = sum(is_figure(fact.value) for fact in facts)
    return Facts(row, stop, ["Area"], facts) if figures > len(facts) / 2 else None


def _is_a_subject(heading: str) -> bool:
    return measure(heading) in (*_SUBJECTS, "dogs") or bool(counted(heading))


def _span(period: str) -> Span | None:
    return span_or_none(period, Calendar(pairs_are_years=True), any_year=True)


def _over(cell: str) -> _Over | None:
    if not cell or len(cell) > 80 or _NO_PERIOD.fullmatch(cell):
        return None
    said = _Over("", cell) if _span(cell) else _Over(*without_period(cell))
    return said if said.period else None


def _periods_in(row: Sequence[str], texts: Texts) -> dict[int, _Over]:
    """The columns that this row heads by period. They are in order, and a month or more apart."""
    over = {place: said for place, cell in enumerate(row) if (said := _over(cell))}
    periods = list(dict.fromkeys(each.period for each in over.values()))
    if len(periods) < 2 or any(is_figure(cell) for p, cell in enumerate(row) if p not in over):
        return {}
    days = [day for span in map(_span, periods) if span and (day := span.last or span.first)]
    steps = [(later - earlier).days for earlier, later in pairwise(days)]
    by_day = any(is_full_date(period) and not period.endswith("-01") for period in periods)
    if min(map(abs, steps), default=0) < (80 if by_day else 28):
        return {}
    named = [each.measure for each in over.values() if _is_a_measure(each.measure, texts)]
    if not named:
        mixed = len({step > 0 for step in steps}) > 1 and all(map(str.isdigit, periods))
        return {} if mixed else {place: _Over("", each.period) for place, each in over.items()}
    # "Dogs 2023" beside "People 2011" is one survey. Two censuses of people are a list of areas.
    once = len(set(named)) == len(named) or all(measure(name) in _OF_AREAS for name in named)
    return {} if once else over


def _is_a_measure(text: str, texts: Texts) -> bool:
    known = bool(text) and (bool(measure(text)) or texts.is_known(text, ""))
    return known and not ideas(text) <= {"survey", "questionnaire", "year"}


def _is_a_record(
    row: list[str], above: Sequence[str], over: dict[int, _Over], texts: Texts
) -> bool:
    """Under headings or figures, 1985 and 2010 are counts, and two dates are "From" and "To"."""
    cells = [above[place] for place in over if above[place]]
    if min(over) and ideas(row[min(over) - 1]) & WHEN and not any(map(is_figure, cells)):
        return False  # "Date | Dec 2019 | Dec 2023", under the surveys' names.
    return sum(is_figure(cell) or texts.is_known(cell, "") for cell in cells) > 1


def _divided(over: dict[int, _Over], heads: list[str], parts: Sequence[str]) -> dict[int, _Over]:
    """Each period stands over several columns, such as males and females."""
    divided: dict[int, _Over] = {}
    for place, part in enumerate(parts):
        period = over.get(place) or (None if heads[place] else divided.get(place - 1))
        if part and period:
            divided[place] = _Over(part, period.period)
    return divided


def _starts_anew(row: Sequence[str], over: dict[int, _Over]) -> bool:
    """Whether this row heads another table, in words or by period."""
    words, cells = [cell for cell in row if cell and not is_figure(cell)], [row[p] for p in over]
    if words and measure(words[0]):
        return False
    if all(map(str.isdecimal, cells)):
        apart = {abs(int(earlier) - int(later)) for earlier, later in pairwise(cells)}
        return apart == {1} and all(map(_over, cells))
    headings = len(words) == filled(row) > 1 and any(cells)
    return all(map(_over, cells)) or (headings and all(len(cell) > 3 for cell in cells if cell))


def _labels(rows: Rows, lines: range, heads: list[str]) -> dict[int, dict[int, str]]:
    """By column and line. A ward is written once, over its rows for females and males."""
    labels: dict[int, dict[int, str]] = {}
    for place, head in enumerate(heads):
        own, last = {}, ""
        for line in lines:
            own[line] = last = rows[line][place] or last * any(rows[line][place : len(heads)])
        if counted(head) and all(
            re.fullmatch(r"(number|no\W*|total|cases|of| )+", words_of(n)) for n in own.values()
        ):
            own = dict.fromkeys(own, head)  # "Dog bites" over "Cases" names no area.
        if any(own.values()) and ideas(head) != {"serial"}:
            labels[place] = own
    return labels


def _names_measures(heading: str, labels: list[str]) -> bool:
    if ideas(heading) & (PLACES | WHEN | {"species"}) and not any(
        measure(n) or counted(n) for n in labels
    ):
        return False
    said = {label for label in labels if not ideas(label) & PLACES - {"district"}}
    return any(measure(label) or counted(label) or ideas(label) & _OF_DOGS for label in said)


def _subject(titles: list[str]) -> str:
    """The heading of figures that no label names. It keeps two subjects' tables apart."""
    subject = " ".join(without_period(title)[0] for title in titles[:2]).strip()
    if measure(subject) in _SUBJECTS:
        return subject
    return f"Number ({subject})" if subject else "Number"


def _key_heading(heading: str, labels: list[str]) -> str:
    """The corner of such a table may be empty, or say "Ward / Year"."""
    given = [label for label in labels if label and ideas(label) != {"total"}]
    if given and all(_over(label) == ("", label) for label in given):
        years = all(re.match(r"(fy ?)?\d{2,4}\b", label, re.IGNORECASE) for label in given)
        return "Year" if years else "Month"
    if ideas(heading) == {"month"}:
        return heading
    if ideas(heading) <= WHEN or _is_a_subject(heading):
        return "Area"
    return re.sub(r"\s*[/\\]\s*(year|month|period)s?$", "", heading, flags=re.IGNORECASE)
