"""A form is one way of writing a kind of record: the columns it may have, and how they are read."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import combinations, product
from typing import TYPE_CHECKING

import pandas as pd

from dogpop_core.records.cells.values import Reader
from dogpop_core.records.language.ideas import KNOWN, ideas
from dogpop_core.records.layout.table import Heading
from dogpop_core.records.schema.kinds import Kind

if TYPE_CHECKING:
    from dogpop_core.records.parsing.columns import Columns

Ideas = frozenset[str]

# Words that a heading may add without changing what it means.
_INCIDENTAL = ("in", "number", "count", "dog", "dogs", "status", "total")
_PADDING = """when centre center clinic hospital facility veterinary vet veterinarian doctor surgeon
programme program underwent undergone undertaken completed got been it our actually exact please
enter write select format"""
_PADDING_OF_DATES = frozenset(_PADDING.split())
_LOOSE_RANK = 1_000


@dataclass(frozen=True)
class Clue:
    """One thing that a column can tell."""

    name: str
    reader: Reader
    phrases: str
    """Its headings, best first, parted by commas. "a|b" is either word, "a|" an optional one, and
    a closing "?" marks a heading that counts only if the column's values make sense."""
    several: bool = False
    """Whether every matching column is read, and not only the best."""
    loose: bool = False
    """Whether a heading may hold unknown words too, if the column's values make sense."""
    passive: bool = False
    """Whether it is only to be expected in such a table, and is not read."""
    telling: Callable[[Sequence[object]], bool] | None = None
    """Whether these values speak for this form, where other forms have the same heading."""
    pattern: Callable[[str], bool] | None = None
    """Recognises headings that cannot be listed."""


@dataclass(frozen=True)
class Candidate:
    clue: Clue
    rank: int
    tentative: bool


@dataclass(frozen=True, eq=False)
class Form:
    kind: Kind
    clues: tuple[Clue, ...]
    needs: tuple[str, ...]
    """Each must be met. "a | b c" is met by a, or by b and c together."""
    build: "Callable[[Columns], pd.DataFrame]"
    hints: frozenset[str] = field(default_factory=frozenset)
    """Ideas in a title or sheet name that speak for this form."""
    hallmarks: frozenset[str] = field(default_factory=frozenset)
    """For a form that almost any table would satisfy: the clues that show it is meant."""

    def __getitem__(self, name: str) -> Clue:
        return next(clue for clue in self.clues if clue.name == name)

    def lacks(self, found: set[str]) -> list[str]:
        unmet = [
            n for n in self.needs if not any(set(way.split()) <= found for way in n.split("|"))
        ]
        return [name for need in unmet for name in need.split("|")[0].split() if name not in found]

    @cached_property
    def _candidates(self) -> dict[Ideas, list[Candidate]]:
        candidates: dict[Ideas, list[Candidate]] = {}
        for clue in self.clues:
            for rank, phrase in enumerate([*clue.phrases.split(","), f"{clue.name}?"]):
                for meaning in _meanings(phrase.strip(" \n?")):
                    candidate = Candidate(clue, rank, phrase.strip().endswith("?"))
                    candidates.setdefault(meaning, []).append(candidate)
        return candidates

    def clue_for(self, heading: Heading) -> list[Candidate]:
        """What a column so headed may be: its values decide between the candidates."""
        if _is_about_something_else(ideas(heading.text)):
            return []
        for reading in _readings(heading):
            if reading in self._candidates:
                return self._candidates[reading]
        if patterned := [c for c in self.clues if c.pattern and c.pattern(heading.text)]:
            return [Candidate(clue, 0, True) for clue in patterned]
        loose = self._candidates.get(ideas(heading.text) & (KNOWN - set(_INCIDENTAL)), [])
        return [
            Candidate(c.clue, _LOOSE_RANK, True) for c in loose if c.clue.loose and not c.tentative
        ]


def _is_about_something_else(found: Ideas) -> bool:
    """A percentage, a target or an owner's age, however like a field the rest of it reads."""
    personal = (
        "owner" in found and "dog" not in found and found & {"sex", "age", "birth", "address"}
    )
    return "aside" in found or bool(personal)


@lru_cache(maxsize=2_000)
def _meanings(phrase: str) -> list[Ideas]:
    choices = ([ideas(option) for option in word.split("|")] for word in phrase.split())
    meanings = (frozenset[str]().union(*words) for words in product(*choices))
    return [meaning for meaning in dict.fromkeys(meanings) if meaning]


@lru_cache(maxsize=20_000)
def _readings(heading: Heading) -> list[Ideas]:
    """The heading's ideas, then ever freer readings of it."""
    unbracketed = re.sub(r"[(\[].*?([)\]]|$)", " ", heading.text)
    # Survey apps put the group before the question: "animal_details/sex".
    question = heading.text.rpartition("/")[2] if re.search(r"\w_\w+/", heading.text) else ""
    texts = dict.fromkeys(filter(None, (heading.text, unbracketed, heading.lowest, question)))
    return [reading for text in texts for reading in _freer(ideas(text))]


def _freer(found: Ideas) -> Iterator[Ideas]:
    if {"male", "female"} <= found:
        found = found - {"male", "female"} | {"sex"}
    if found & {"notched", "surgery", "neutered"} and found & {"unnotched", "intact"}:
        found -= {"unnotched", "intact"}
    if "date" in found:
        found -= _PADDING_OF_DATES
    incidental = [idea for idea in _INCIDENTAL if idea in found]
    for dropped in range(len(incidental) + 1):
        for gone in combinations(incidental, dropped):
            yield (rest := found.difference(gone))
            if "neutered" in rest:
                yield rest - {"neutered"} | {"surgery"}
