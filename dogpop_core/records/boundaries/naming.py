"""What the properties of a boundary file hold: which names the ward, and which are plainly its
other name, zone and people. The rest, such as officials' phone numbers, are not read."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.language.spelling import WORD, plain
from dogpop_core.records.schema.areas import FOREIGN, area_key, place_key

_WARD = re.compile(rf"(?<!ste)(?<!a)ward|\bwr?d\b|wrd|{FOREIGN['ward']}|{FOREIGN['ward_property']}")
_PLACE = re.compile(r"\b(area name|village|locality|neighbou?rhood|sector|division|colonia)")
_ZONE = re.compile(rf"\b(zone?|{FOREIGN['zone']})(\b|n|_|id)")
_NAME = re.compile(rf"name?\b|\b(nm|label|title|{FOREIGN['name']})\b")
_CODE = re.compile(r"(id|code?|cd)\b")
_SERIAL = re.compile(r"(object|feature|cartodb|ogc|[fgo]|u+)? ?f?id( \d+)?|(s[lr]?|serial) ?no?")
_PERSONAL = re.compile(
    r"phone|\bmob|\b(ph|tel|cell)\b|contact|mail|addr|offic|coun[cs][ie]l+o|corporator|member|parshad|sevak"
    r"|inspect|engineer|supervis|charge|party|\b(mla|mp)\b|chair|\bhead"
)
_MEASURE = re.compile(r"(?<!^)area\b|len|perim|pop|dens|\b(km|sq|lat|lon|lng|house|hh|count\b)")
_PEOPLE = re.compile(
    r"((tot|total|ward|census) ?)?(pop|popu|popul|popula|populat|populati|populatio|population"
    rf"|people|persons|{FOREIGN['people']})( ?(tot|total))?|tot p"
)
_MADE_UP = re.compile(r"(kml|untitled|unnamed|polygon|placemark|feature|shape|layer)(\b|_|\d)")
_LONGEST_NAME = 80
_DISTINCT = 0.6
_FEWEST_NUMBERS = 5


class Sign(IntEnum):
    """How plainly a heading and its values say that they name the ward."""

    NEVER = 0
    SERIAL = 1
    UNKNOWN = 2
    CODE = 3
    NAME = 4
    WARD_NAME = 5
    WARD_ID = 6
    WARD_NUMBER = 7


@dataclass(frozen=True, eq=False)
class Property:
    heading: str
    written: Sequence[str]
    """Its value for each shape."""

    @cached_property
    def words(self) -> str:
        return " ".join(WORD.findall(plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.heading))))

    @cached_property
    def values(self) -> list[str]:
        """With "" for a blank. Tables of shapes write 0 for a ward that has no number."""
        none = "0" if _WARD.search(self.words) else ""
        blank = {
            v for v in set(self.written) if is_blank(v) or v == none or _MADE_UP.match(plain(v))
        }
        whole = (re.sub(r"^(\d+)\.0+$", r"\1", value) for value in self.written)
        return ["" if old in blank else new for old, new in zip(self.written, whole, strict=True)]

    @cached_property
    def keys(self) -> list[str]:
        return [place_key(value) for value in self.values]

    @cached_property
    def distinct(self) -> frozenset[str]:
        return frozenset(self.keys) - {""}

    def _mostly(self, pattern: str) -> bool:
        return (
            sum(bool(re.fullmatch(pattern, key)) for key in self.distinct) > len(self.distinct) / 2
        )

    @property
    def is_numbers(self) -> bool:
        return self._mostly(r"\d+[a-z]?")

    @property
    def tells_apart(self) -> bool:
        return len(self.distinct) >= _DISTINCT * len(self.keys)

    @property
    def is_serial(self) -> bool:
        """Whether it may only count the shapes, whatever numbers the records use."""
        in_order = self.keys == sorted(self.keys, key=lambda key: key.zfill(12))
        return self.sign is Sign.SERIAL or (self.sign is Sign.UNKNOWN and in_order)

    @cached_property
    def sign(self) -> Sign:
        words, filled = self.words, [value for value in self.values if value]
        unfit = sum(len(v) > _LONGEST_NAME or bool(re.fullmatch(r"-?\d+\.\d+", v)) for v in filled)
        if unfit >= len(filled) / 2 or _PERSONAL.search(words) or self._mostly(r"\+?[\d/]{10,}"):
            return Sign.NEVER
        numbers = self.is_numbers
        if numbers and sum(place_key(v) != area_key(v) for v in filled) > len(filled) / 2:
            return Sign.WARD_NUMBER
        if _MEASURE.search(words) and numbers:
            return Sign.NEVER
        if _SERIAL.fullmatch(words):
            return Sign.SERIAL
        if _WARD.search(words):
            small = self._mostly(r"\d{1,3}[a-z]?")
            if _CODE.search(words) or (numbers and not small):
                return Sign.WARD_ID if small else Sign.CODE
            return Sign.WARD_NUMBER if numbers else Sign.WARD_NAME
        named = _NAME.fullmatch(words) or _PLACE.search(words) or (words == "area" and not numbers)
        return Sign.NAME if named and not _CODE.search(words) else Sign.UNKNOWN

    def matches(self, known: Collection[str]) -> int:
        """How many of these keys it has, or 0 if too few to mean anything."""
        found = len(self.distinct.intersection(known))
        enough = min(len(known), len(self.distinct)) / 2
        return found if found >= enough or (found > 2 and not self.is_numbers) else 0


def candidates(properties: Sequence[Property], known: Collection[str]) -> list[Property]:
    """Those that could name the areas, the likeliest first."""
    return sorted(
        (each for each in properties if each.sign is not Sign.NEVER),
        key=lambda p: (
            bool(p.matches(known)) and (not p.is_numbers or (p.tells_apart and not p.is_serial)),
            p.tells_apart,
            p.sign,
            p.matches(known),
            len(p.distinct),
        ),
        reverse=True,
    )


def ward(
    properties: Sequence[Property], known: Collection[str], before: str | None = None
) -> Property | None:
    """None if unsure. `known` has the keys of the records' areas, and `before` is the heading that
    named the areas in an earlier file like this one."""
    offered = candidates(properties, known)
    fitting = [each for each in offered if each.tells_apart]
    most = max((each.matches(known) for each in fitting), default=0)
    matching = [each for each in fitting if most and each.matches(known) >= 0.9 * most]
    if earlier := [each for each in matching or fitting if each.heading == before]:
        return earlier[0]
    # Any column that counts from 1 matches numbered wards, so numbers need their heading too.
    if sure := [each for each in matching if each.sign >= Sign.CODE or not each.is_numbers]:
        return _plainest(sure, or_first=not sure[0].is_numbers)
    plain_ones = [each for each in fitting if each.sign >= Sign.NAME]
    if any(each.matches(known) and not each.is_numbers for each in offered):
        return None  # The records go by something wider, such as zones.
    numbered = any(each.is_numbers and each.distinct & {*known} for each in plain_ones)
    if not matching or (numbered and all(each.is_serial for each in matching)):
        return _plainest(plain_ones)
    only, *rivals = matching
    beyond_chance = most >= max(_FEWEST_NUMBERS, 0.8 * min(len(known), len(only.distinct)))
    return only if beyond_chance and not (rivals or numbered or only.is_serial) else None


def _plainest(properties: Sequence[Property], *, or_first: bool = False) -> Property | None:
    """None if two are equally plain and disagree, as old and new ward numbers do."""
    best = max(properties, key=lambda each: each.sign, default=None)
    agreed = best and all(each.keys == best.keys for each in properties if each.sign is best.sign)
    return best if agreed or or_first else None


def others(
    properties: Sequence[Property], area: Property, known: Collection[str]
) -> Mapping[str, Property]:
    """By field, the properties that are plainly the ward's other name, its zone and its people."""
    rest = [each for each in properties if each is not area and each.distinct]
    # Beside a phone number, a bare "name" may be an official's.
    personal = any(_PERSONAL.search(each.words) for each in properties)
    names = [
        each
        for each in rest
        if each.tells_apart
        and each.is_numbers is not area.is_numbers
        and each.sign >= (Sign.WARD_NAME if personal or each.is_numbers else Sign.NAME)
    ] or [each for each in rest if each.tells_apart and not each.is_numbers and each.matches(known)]
    zones = [
        each
        for each in rest
        if _ZONE.search(each.words) and each.sign is not Sign.NEVER and not _WARD.search(each.words)
    ]
    people = [e for e in rest if _PEOPLE.fullmatch(re.sub(r" ?\b\d+\b ?", " ", e.words).strip())]
    found = {
        "other_names": _plainest(names, or_first=not any(each.is_numbers for each in names)),
        "zone": min(zones, key=lambda each: (each.is_numbers, len(each.words)), default=None),
        "people": max(people, key=_year, default=None),
    }
    return {field: each for field, each in found.items() if each}


def _year(counted: Property) -> int:
    """Of a heading such as POP_2011 or pop91."""
    year = int(next(iter(re.findall(r"\d{2,4}", counted.words)), 0))
    return year if year > 99 or not year else year + (1900 if year > 50 else 2000)
