"""Names of areas that differ only in case, spacing or accents are one area."""

import re
from collections import Counter
from collections.abc import Mapping

from dogpop_core.records.language.spelling import LETTER, plain

_PARTS = re.compile(rf"{LETTER}+|\d+(?:[-./ ]+\d+)*|[+<>]")


def area_key(name: str) -> str:
    """The same for every spelling of one area. Wards 1-2 and 12 stay apart; 07 and 7 do not."""
    text = plain(name)
    parts = (re.sub(r"[-./ ]+", "/", part) for part in _PARTS.findall(text))
    return re.sub(r"(?<!\d)0+(?=\d)", "", "".join(parts)) or text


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
