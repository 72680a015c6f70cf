"""Every area that the records name, once, with what the list of areas says of it."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from typing import Any

import pandas as pd

from dogpop_core.analysis.programme import Programme, once
from dogpop_core.records.boundaries.outline import outline
from dogpop_core.records.schema.areas import natural_order, other_names, place_key
from dogpop_core.records.schema.kinds import AREAS

_FACTS = ["zone", "people", "km2", "street_km", "boundary"]
_PLACED = ("surgeries", "monthly_totals", "street_counts", "sightings", "survey_results")
_ALIKE = 0.8
_SHORTEST_PART = 4


@dataclass
class _Entry:
    """An area on the list, which may have several rows there."""

    name: str
    others: list[str] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Unmatched:
    """All empty unless there is a list of areas, and other records that name areas."""

    unlisted: tuple[str, ...] = ()
    """Named in the records, and not on the list."""
    unnamed: tuple[str, ...] = ()
    """On the list, and named by no record."""
    likely: Mapping[str, str] = field(default_factory=dict)
    """For some of `unlisted`, the listed area that it may be."""


@dataclass(frozen=True, eq=False)
class Places:
    table: pd.DataFrame
    """By display name, in natural order: listed, zone, people, km2, street_km and boundary."""
    rows: Mapping[str, int]
    """How many records name each area, for those that any does."""
    _placed: frozenset[str]
    """Those with work, counts or survey results. A mark-resight block need not be on a list."""
    _names: Mapping[str, str]
    """The display name for each key."""
    _entries: Mapping[str, _Entry]

    def name(self, spelling: str) -> str:
        """A name that is no known area's stays as it is."""
        return self._names.get(place_key(spelling), spelling) if spelling else ""

    def of(self, names: "pd.Series[str]") -> "pd.Series[str]":
        codes, spellings = pd.factorize(names.fillna(""))
        found = pd.array([self.name(str(each)) for each in spellings], dtype="str")
        return pd.Series(found.take(codes), index=names.index, name=names.name)

    def on_the_list(self, area: str) -> tuple[str, tuple[str, ...]]:
        """A listed area's name and other names, as the list spells them."""
        entry = self._entries[area]
        return entry.name, tuple(entry.others)

    def also_called(self, area: str) -> tuple[str, ...]:
        """Its names on the list, but for the one that is shown."""
        entry = self._entries.get(area)
        names = (entry.name, *entry.others) if entry else ()
        return tuple(name for name in names if place_key(name) != place_key(area))

    @cached_property
    def unmatched(self) -> Unmatched:
        if not self._entries or not self.rows:
            return Unmatched()
        unlisted = tuple(
            area for area in self.table.index if area in self._placed and area not in self._entries
        )
        unnamed = tuple(area for area in self.table.index if area not in self.rows)
        listed = {key: area for key, area in self._names.items() if area in self._entries}
        guesses = {area: _likely(place_key(area), listed, unnamed) for area in unlisted}
        return Unmatched(unlisted, unnamed, {area: to for area, to in guesses.items() if to})


@once
def places(programme: Programme) -> Places:
    records = programme.records
    entries = _entries(records[AREAS.name])
    owners = _owners(entries)
    spellings: dict[str, Counter[str]] = {}
    placed = set()
    for kind in records.kinds:
        if kind is not AREAS and "area" in kind.names:
            for name, rows in records[kind.name]["area"].value_counts().items():
                if key := place_key(str(name)):
                    spellings.setdefault(owners.get(key, key), Counter())[str(name)] += rows
                    placed |= {owners.get(key, key)} if kind.name in _PLACED else set()
    shown = {key: _shown(key, used, entries.get(key)) for key, used in spellings.items()}
    word = _word_for_ward(shown.values())
    for key in entries.keys() - shown.keys():
        name = entries[key].name
        shown[key] = word + key if key.isdigit() and (word or not _has_letters(name)) else name
    keys = sorted(shown, key=lambda key: natural_order(place_key(shown[key])))
    table = pd.DataFrame(
        [entries[key].facts if key in entries else {} for key in keys],
        index=pd.Index([shown[key] for key in keys], dtype="str", name="area"),
        columns=_FACTS,
    ).astype({name: AREAS[name].dtype for name in _FACTS})
    table.insert(0, "listed", pd.Series([key in entries for key in keys], table.index, bool))
    drawn = map(outline, table["boundary"].where(table["km2"].isna()))
    sizes = pd.Series([each.km2 if each else None for each in drawn], table.index, "float64")
    return Places(
        table.assign(km2=table["km2"].fillna(sizes)),
        {shown[key]: used.total() for key, used in spellings.items()},
        frozenset(shown[key] for key in placed),
        shown | {key: shown[owner] for key, owner in owners.items()},
        {shown[key]: entry for key, entry in entries.items()},
    )


def _entries(listed: pd.DataFrame) -> dict[str, _Entry]:
    """By key. A later row's facts replace an earlier one's, and a blank replaces nothing."""
    entries: dict[str, _Entry] = {}
    for row in listed[listed["area"] != ""].to_dict("records"):
        entry = entries.setdefault(place_key(row["area"]), _Entry(row["area"]))
        entry.others = list(dict.fromkeys([*entry.others, *other_names(row["other_names"])]))
        entry.facts |= {name: row[name] for name in _FACTS if pd.notna(row[name])}
    # One file may list a ward by its number and another by its name.
    for key, (owner, *rivals) in _claims(entries).items():
        if rivals or key == owner or not {key, owner} <= entries.keys():
            continue
        kept, twin = entries[owner], entries[key]
        drawn = sum("boundary" in each.facts for each in (kept, twin))
        both = {"boundary", "people"} & kept.facts.keys() & twin.facts.keys()
        agree = drawn == 1 or all(kept.facts[name] == twin.facts[name] for name in both)
        if agree and not (key[0].isdigit() and owner[0].isdigit()):
            kept.facts = twin.facts | kept.facts
            kept.others += [name for name in entries.pop(key).others if name not in kept.others]
    return entries


def _claims(entries: Mapping[str, _Entry]) -> dict[str, list[str]]:
    """The areas that have each other name, alone or as in "Ward 7 (Gandhi Nagar)"."""
    claims: dict[str, list[str]] = {}
    for key, entry in entries.items():
        ways = (
            way
            for other in entry.others
            for way in (other, f"{entry.name} {other}", f"{other} {entry.name}")
        )
        for claimed in dict.fromkeys(map(place_key, ways)):
            claims.setdefault(claimed, []).append(key)
    return claims


def _owners(entries: Mapping[str, _Entry]) -> dict[str, str]:
    """An area's own name outranks another's other name. One that two share is neither's."""
    sole = {key: owners[0] for key, owners in _claims(entries).items() if len(owners) == 1}
    return sole | {key: key for key in entries}


def _has_letters(name: str) -> bool:
    return any(map(str.isalpha, name))


def _shown(key: str, used: Counter[str], entry: _Entry | None) -> str:
    own = [name for name in used if place_key(name) == key]
    # A ward that the records know by several localities is not called after one of them.
    if entry and not own and len(set(map(place_key, used))) > 1:
        return entry.name
    return max(
        own or used,
        key=lambda name: (name not in (name.lower(), name.upper()), used[name], -len(name), name),
    )


def _word_for_ward(names: Iterable[str]) -> str:
    """What most numbered areas have before the number, so that the others can follow suit."""
    numbered = (name for name in names if place_key(name).isdigit())
    words = Counter(found[1] for name in numbered if (found := re.fullmatch(r"(\D*)\d+", name)))
    return max(sorted(words), key=words.__getitem__, default="")


def _likely(key: str, listed: Mapping[str, str], unnamed: tuple[str, ...]) -> str | None:
    """A name that is nearly the same or holds the other, or a free area with the same number."""
    numbers = re.findall(r"\d+", key)
    fitting = [each for each in listed if re.findall(r"\d+", each) == numbers]
    within = (
        each
        for each in fitting
        if min(len(each), len(key)) >= _SHORTEST_PART and (each in key or key in each)
    )
    by_number = (each for each in fitting if numbers and (listed[each] in unnamed or each in key))
    for found in (get_close_matches(key, fitting, 3, _ALIKE), within, by_number):
        if areas := {listed[each] for each in found}:
            return areas.pop() if len(areas) == 1 else None
    return None
