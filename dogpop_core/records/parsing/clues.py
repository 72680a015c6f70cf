"""What a column can tell, and the headings that hint at it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, product

from dogpop_core.records.cells.values import Reader
from dogpop_core.records.language.ideas import KNOWN, ideas
from dogpop_core.records.layout.apps import STAMPS
from dogpop_core.records.layout.table import Heading
from dogpop_core.records.parsing.profile import Profile

Ideas = frozenset[str]

# Words that a heading may add without changing what it means.
_INCIDENTAL = ("in", "number", "count", "dog", "dogs", "status", "total")
_PADDING_OF_DATES = ideas(
    "when centre center clinic hospital facility veterinary vet veterinarian doctor surgeon "
    "programme program underwent undergone undertaken completed got been it our"
) - {"date"} | ideas("actually exact please enter write select format")
_NUMBERING = re.compile(r"^\W*[a-z]?\d+[a-z]?(\.\d+)*[.):_ ]+(?=[^\W\d])", re.IGNORECASE)
_NAMED_RANK = 500
_LOOSE_RANK = 1_000
_STAMP_RANK = 2_000
CELLS_RANK = 3_000
"""For a column whose heading says nothing, and whose cells must speak for it."""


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
    weight: float = 1
    """How much such a column speaks for the form. Below 0, it is out of place there."""
    telling: Callable[[Sequence[object]], bool] | None = None
    """Whether these values speak for this form, where other forms have the same heading."""
    possible: Callable[[Profile, int], bool] | None = None
    """Whether the column's cells, beside the other columns', allow it to be this."""
    evident: Callable[[Profile, int], bool] | None = None
    """Whether the column's cells show it to be this, under any heading."""
    fits: Callable[[Profile, int], bool] | None = None
    """Whether the column is this even though too many of its own cells cannot be read."""
    may_be_a_rate: bool = False
    named: Callable[[str], bool] | None = None
    """Whether a heading that is none of the phrases says this."""
    extra: bool = False
    """Whether it only adds to a record. It takes no column that another clue could have."""


@dataclass(frozen=True)
class Candidate:
    clue: Clue
    rank: int
    tentative: bool


class Clues:
    """The columns that one form may have."""

    def __init__(self, *clues: Clue) -> None:
        self._by_name = {clue.name: clue for clue in clues}

    def __getitem__(self, name: str) -> Clue:
        return self._by_name[name]

    def __contains__(self, name: object) -> bool:
        return name in self._by_name

    def __iter__(self) -> Iterator[Clue]:
        return iter(self._by_name.values())

    @cached_property
    def _candidates(self) -> dict[Ideas, list[Candidate]]:
        candidates: dict[Ideas, list[Candidate]] = {}
        for clue in self:
            own_name = [f"{clue.name}?"] * bool(clue.phrases)
            for rank, phrase in enumerate([*clue.phrases.split(","), *own_name]):
                for meaning in _meanings(phrase.strip(" \n?")):
                    candidate = Candidate(clue, rank, phrase.strip().endswith("?"))
                    candidates.setdefault(meaning, []).append(candidate)
        return candidates

    def for_heading(self, heading: Heading) -> list[Candidate]:
        """What a column so headed may be: its values decide between the candidates."""
        if heading.metadata:
            name, dates = heading.text.lower(), [c for c in self if c.name in ("date", "month")]
            ranks = [_STAMP_RANK + STAMPS.index(name)] if name in STAMPS else []
            return [Candidate(clue, rank, True) for clue in dates[:1] for rank in ranks]
        named = [
            Candidate(clue, _NAMED_RANK, False)
            for clue in self._named
            if clue.named and clue.named(heading.text)
        ]
        return named if is_about_something_else(heading) else self._by_phrases(heading) + named

    @cached_property
    def _named(self) -> list[Clue]:
        return [clue for clue in self if clue.named]

    def _by_phrases(self, heading: Heading) -> list[Candidate]:
        for reading in _readings(heading):
            if reading in self._candidates:
                return self._candidates[reading]
        loose = self._candidates.get(ideas(heading.text) & (KNOWN - set(_INCIDENTAL)), [])
        return [
            Candidate(c.clue, _LOOSE_RANK, True) for c in loose if c.clue.loose and not c.tentative
        ]


def is_about_something_else(heading: Heading) -> bool:
    """A percentage, a target or an owner's age, however like a field the rest of it reads."""
    found = ideas(heading.text)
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
    texts = [heading.text, unbracketed, heading.lowest, question]
    texts += [_NUMBERING.sub("", text) for text in texts]
    return [reading for text in dict.fromkeys(texts) if text for reading in _freer(ideas(text))]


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
