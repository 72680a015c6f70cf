"""A sheet of facts: a label and its figure on each row, as in "Stray dogs (2022) | 45,000"."""

import re
from collections.abc import Iterator, Sequence

from dogpop_core.records.cells.dates import is_full_date
from dogpop_core.records.cells.periods import span_or_none, split_period
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import LIMITS, SHARES, measure, says_share
from dogpop_core.records.language.translation import english
from dogpop_core.records.layout.facts import (
    PLACES,
    WHEN,
    Fact,
    Facts,
    Rows,
    filled,
    is_figure,
    without_period,
)
from dogpop_core.records.layout.grid import Texts

_MOST_CELLS = 6
_OF_SURVEYS = ("estimate", "dogs_per_km")
_HEADS_LABELS = ({"type"}, {"remarks"}, {"name"})


def labelled(rows: Rows, lines: range, texts: Texts) -> Facts | None:
    """The facts on these lines. Beside another table, they must plainly be a survey's."""
    full = [line for line in lines if filled(rows[line]) > 1]
    if not full or max(filled(rows[line]) for line in full) > _MOST_CELLS:
        return None
    width = range(len(rows[0]))
    label = max(width, key=lambda place: sum(bool(_measured(rows[n], place)) for n in full))
    known = [rows[line] for line in full if _measured(rows[line], label)]
    if not any(_is_telling(row, label, alone=len(lines) == len(rows)) for row in known):
        return None
    first = rows[full[0]]
    headed = not any(map(is_figure, first))
    # "City | Pune" is a fact, where "Item | Figure" heads them.
    headed &= not (ideas(first[label]) & (PLACES | WHEN) and filled(first) == 2)
    heads = first if headed else [""] * len(width)
    upright = texts.is_known(heads[label], "") and ideas(heads[label]) not in _HEADS_LABELS
    upright |= sum(measure(head) not in ("", "year", *LIMITS) for head in heads) > 1
    if upright or sum(bool(span_or_none(rows[line][label])) for line in full) > 1:
        return None
    keys = [place for place in width if ideas(heads[place]) & PLACES and place != label]
    facts = _facts({line: rows[line] for line in full[headed:]}, known, heads, label, keys)
    return Facts(full[0], full[-1] + 1, [heads[place] for place in keys], _dated(list(facts)))


def _measured(row: Sequence[str], place: int) -> str:
    valued = any(map(is_figure, row[place + 1 :]))
    return measure(without_period(row[place])[0]) if valued else ""


def _is_telling(row: Sequence[str], label: int, *, alone: bool) -> bool:
    name, said = _measured(row, label), ideas(row[label])
    if name in _OF_SURVEYS or not alone:
        return name in _OF_SURVEYS or (name == "dogs" and bool(split_period(row[label])[1]))
    dated = any(split_period(cell)[1] for cell in row[: label + 1] if not is_full_date(cell))
    if name in SHARES:
        return says_share(" ".join(row)) or (dated and "notched" not in said)
    return name in ("people", "population") or (name == "dogs" and (dated or "stray" in said))


def _facts(
    rows: dict[int, Sequence[str]], known: Rows, heads: Sequence[str], label: int, keys: list[int]
) -> Iterator[Fact]:
    """Other columns may give a figure's date, unit and limits."""
    others = [place for place in range(len(heads)) if place not in (label, *keys)]
    cells = {place: own for place in others if (own := [row[place] for row in known if row[place]])}
    figures = [place for place, own in cells.items() if place > label and any(map(is_figure, own))]
    dates = [
        place
        for place, own in cells.items()
        if ideas(heads[place]) & WHEN or all(split_period(cell)[1] for cell in own)
    ]
    value, *beside = [place for place in figures if place not in dates] or figures[:1] or [label]
    units = [place for place in others if ideas(heads[place]) == {"unit"}]
    for line, row in rows.items():
        name, period = without_period(row[label].rstrip(":- "))
        # "Wards | 60" says how many there are, and names no ward.
        how_many = re.search(r"\b(ward|zone|area|village|route)s\b", english(name))
        if not (name and row[value]) or (how_many and not measure(name)):
            continue
        period = period or next((split_period(row[p])[1] for p in dates if p != value), "")
        name += "".join(f" ({row[p]})" for p in units if re.search(r"%|cent|lakh|km", row[p]))
        where = tuple(row[place] for place in keys)
        yield Fact(where, period, name, row[value], line)
        for place in (p for p in beside if row[p] and measure(heads[p]) in LIMITS):
            yield Fact(where, period, f"{heads[place]} ({name})", row[place], line)


def _dated(facts: list[Fact]) -> list[Fact]:
    """A row such as "Date | Dec 2019" dates those under it. One survey's date is all its facts'."""
    stated = [split_period(fact.value)[1] for fact in facts if _is_date(fact)]
    own = {measure(fact.measure): fact for fact in facts if fact.period}
    surveys = {f.period for f in facts if f.period and measure(f.measure) in ("dogs", *_OF_SURVEYS)}
    period = stated[0] if stated else min(surveys) if len(surveys) == 1 else ""
    dated = []
    for fact in facts:
        name = measure(fact.measure)
        share = says_share(f"{fact.measure} {fact.value}") or fact.value.startswith("0.")
        if _is_date(fact):
            period = split_period(fact.value)[1]
        elif fact.period:
            dated.append(fact)
        elif name in ("running", *SHARES[:3]) and not share and (name in own or not stated):
            # Nothing says that these surgeries were done in the survey's year.
            total = fact._replace(period="Total", measure=own.get(name, fact).measure)
            dated.append(total if name in own else fact)
        else:
            dated.append(fact._replace(period=period))
    return dated


def _is_date(fact: Fact) -> bool:
    said = ideas(fact.measure) - {"survey", "questionnaire", "count", "last"}
    return said <= WHEN and bool(split_period(fact.value)[1]) and not fact.period
