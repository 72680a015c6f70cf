"""Names of areas that differ only in case, spacing or accents are one area."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from importlib.resources import files

from dogpop_core.records.language.spelling import LETTER, plain

_PARTS = re.compile(rf"{LETTER}+|\d+(?:[-./ ]+\d+)*|[+<>]")
_LISTED = files("dogpop_core.records.language") / "area_words.toml"
FOREIGN = {
    meaning: plain("|".join(words.split()))
    for meaning, words in tomllib.loads(_LISTED.read_text("utf-8")).items()
}
"""Other languages' words, as alternatives for a regular expression."""
_WARD, _NUMBER = f"wards?|wd|{FOREIGN['ward']}", f"no|nr|num|number|{FOREIGN['number']}"
_AFTER = FOREIGN["number_after"]
_BEFORE_A_NUMBER = rf"(?:{_NUMBER})(?=[\W_]*\d)"
_SAYS_ONLY_WARD = re.compile(
    rf"(?<!{LETTER})(?:(?:{_WARD})(?:{_BEFORE_A_NUMBER})?|{_BEFORE_A_NUMBER})(?!{LETTER})"
    rf"|^w(?:{_BEFORE_A_NUMBER})?(?=[\W_]*(?:{_NUMBER})?[\W_]*\d)"
    rf"|(?:(?<=\d)(?:st|nd|rd|th|{_AFTER})|(?<=\d )(?:{_AFTER}))(?!{LETTER})"
    r"|(?<=\d)\.0+(?![\d.])"
)


def area_key(name: str) -> str:
    """The same for every spelling of one area. Wards 1-2 and 12 stay apart; 07 and 7 do not."""
    text = plain(name)
    parts = (re.sub(r"[-./ ]+", "/", part) for part in _PARTS.findall(text))
    return re.sub(r"(?<!\d)0+(?=\d)", "", "".join(parts)) or text


def place_key(name: str) -> str:
    """Looser than `area_key`: "Ward No. 07", "W-7" and "7.0" are all "7". "Route 7" is not."""
    rest = _SAYS_ONLY_WARD.sub(" ", plain(name))
    return area_key(rest if _PARTS.search(rest) else name)


def other_names(cell: object) -> list[str]:
    """The names in a cell of other_names, which may be blank."""
    names = cell.split(";") if isinstance(cell, str) else []
    return [name for name in map(str.strip, names) if name]


def usual_spellings(rows_by_name: Mapping[str, int]) -> dict[str, str]:
    """For each name, the spelling to keep: the commonest of those that are properly cased."""
    spellings: dict[str, Counter[str]] = {}
    for name, rows in rows_by_name.items():
        spellings.setdefault(area_key(name), Counter())[name] = rows
    usual: dict[str, str] = {}
    for rows_of in spellings.values():
        best = max(
            rows_of, key=lambda name: (name not in (name.lower(), name.upper()), rows_of[name])
        )
        usual |= dict.fromkeys(rows_of, best)
    return usual


def natural_order(area: str) -> str:
    """A key for sorting that puts Ward 2 before Ward 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), area.casefold())
