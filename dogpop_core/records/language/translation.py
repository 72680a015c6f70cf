"""Other languages, put word by word into English, which is all that the rest of the reader knows.

To add a language, add one file to `lists/`. In it:

- `[words]` gives each English word, and the language's words for it, parted by spaces. `_` joins
  the words of a phrase. A closing `~` stands for the endings o, a, os and as. Case and accents do
  not matter. Leave out any word that is also English.
- `[initials]` gives letters that mean something as a whole cell, such as S for yes.
- `[months]` gives short names of months, which count only in a date.
- `negation_follows = true` says that "not" comes after the word that it denies.
"""

import re
import tomllib
from collections.abc import Iterator
from functools import lru_cache
from importlib.resources import files

from dogpop_core.records.language.spelling import LETTER, plain

_LONGEST_PHRASE = 3
_WORDS_AND_GAPS = re.compile(rf"({LETTER}+)")
_LISTS = [
    tomllib.loads(file.read_text("utf-8"))
    for file in sorted((files(__package__) / "lists").iterdir(), key=lambda file: file.name)
]


def _entries(section: str, *, negation_follows: bool = False) -> Iterator[tuple[str, str]]:
    """Each word or phrase as it is spelt, and its English."""
    for language in _LISTS:
        if language.get("negation_follows") or not negation_follows:
            for meaning, words in language.get(section, {}).items():
                for word in words.split():
                    for ending in ("o", "a", "os", "as") if word.endswith("~") else ("",):
                        yield word.removesuffix("~").replace("_", " ") + ending, meaning


WORDS = {plain(word): meaning for word, meaning in _entries("words")}
INITIALS = dict(_entries("initials"))
SHORT_MONTHS = dict(_entries("months"))
_OPENERS = frozenset(phrase.split()[0] for phrase in WORDS)
_LATE_NOT = {plain(w) for w, means in _entries("words", negation_follows=True) if means == "not"}


@lru_cache(maxsize=50_000)
def english(text: str) -> str:
    """The text in plain letters, with each word of another language put into English."""
    parts = _WORDS_AND_GAPS.split(plain(text))
    if _OPENERS.isdisjoint(parts):
        return "".join(parts)
    said, place = parts[:1], 1
    while place < len(parts):
        phrase, after = _longest_phrase(parts, place)
        # "Yes/not" offers two answers, and denies nothing.
        if phrase in _LATE_NOT and "yes" not in said:
            said.insert(0, "not ")
        else:
            said.append(WORDS.get(phrase, phrase))
        said.append(parts[after - 1])
        place = after
    return " ".join("".join(said).split())


def _longest_phrase(parts: list[str], start: int) -> tuple[str, int]:
    """The known phrase that starts here, or else the one word, and where the next word is."""
    for end in range(min(start + 2 * _LONGEST_PHRASE, len(parts)), start + 2, -2):
        phrase = " ".join(parts[start:end:2])
        if phrase in WORDS and not "".join(parts[start + 1 : end - 1 : 2]).strip(" _-"):
            return phrase, end
    return parts[start], start + 2


def spellings(*words: str) -> list[str]:
    """These English words, then each language's words for them as they are spelt."""
    return [*words, *(word for word, meaning in _entries("words") if meaning in words)]
