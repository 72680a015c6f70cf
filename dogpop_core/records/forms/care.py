"""Who caught a dog and operated on it, and what went wrong."""

import re
from collections.abc import Callable
from dataclasses import replace

from dogpop_core.records.cells import values
from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.language.measures import headed_only
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.kinds import NO_COMPLICATION, UNNAMED_KIND

_LONGEST_KIND = 80
_YES_OR_NO = values.yes_no()
_NOTHING_WRONG = re.compile(
    r"(no|not|nil|without|none)( \w+)?( complications?| observed| reported| seen| noted)?"
    r"|uneventful\b.*|(normal|good|smooth)( recovery)?|ok|fine|healthy|alive|recovered|nad"
    r"|heal(ed|ing)( well)?|stable"
)
_FAILS_TO = re.compile(
    r"not? (appetite|eat|drink|feed|recover|heal|stand|walk|urin|breath|respon|wak|pass|well)"
    r"(?!.*(complication|issue|problem))"
)
"""These open with a no, and say that something went wrong."""


_OPERATES = headed_only(
    r"surgeons?|(operated|surgery|operation|sterili[sz]ed|performed|done) (done |performed |of )?by"
    r"|operated of$|operating (vet\w*|doctor)|surgery doctor",
    r"vet\w*|doctor|dr|operating|surgery|lead|main|animal|owner|id|code|initials|in|charge",
)
_IS_A_VET = headed_only(
    r"vets?|veterinarians?|veterinary (officer|doctor)|doctor|dr|mvz?",
    r"attending|treating|operating|animal|owner|id|code|initials|in|charge|surgery",
)


def _is_the_surgeon(profile: Profile, place: int) -> bool:
    """A column of surgeons comes before one of vets. A tick or a date names nobody."""
    headings, sample = profile.table.heading_texts, profile.samples[place]
    if sample and all(len(text) > 1 and _YES_OR_NO.accepts(text) for text in sample):
        return False
    return _OPERATES(headings[place]) or not any(map(_OPERATES, headings))


def _extra(name: str, reader: values.Reader, named: Callable[[str], bool]) -> Clue:
    return Clue(name, reader, "", weight=0, extra=True, named=named, several=name == "complication")


def _complication(text: str) -> str | None:
    words = english(text).strip(" .")
    if is_blank(text):
        return None
    if _FAILS_TO.match(words):
        return text[:_LONGEST_KIND]
    if _NOTHING_WRONG.fullmatch(words):
        return NO_COMPLICATION
    head, *kind = re.split(r"\s*[,(:-]\s*", text, maxsplit=1)
    if any(kind) and values.TICK.accepts(head) and values.TICK.read(head):
        return kind[0].removesuffix(")")[:_LONGEST_KIND]
    if values.TICK.accepts(text):
        return UNNAMED_KIND if values.TICK.read(text) else NO_COMPLICATION
    return text[:_LONGEST_KIND]


def _cause(text: str) -> str | None:
    nothing = is_blank(text) or text == "0" or _NOTHING_WRONG.fullmatch(english(text).strip(" ."))
    return None if nothing else text[:_LONGEST_KIND]


def _person(text: str) -> str | None:
    return None if english(text) in ("nil", "none", "0") else values.name(text)


CARE_CLUES = (
    replace(
        _extra("surgeon", values.Reader(_person), lambda h: _OPERATES(h) or _IS_A_VET(h)),
        possible=_is_the_surgeon,
    ),
    _extra(
        "team",
        values.Reader(_person),
        headed_only(
            r"teams?|squad|crew|catchers?|(caught|captured|picked up|catching done) (by|of$)",
            r"dogs?|catch\w*|caught|captur\w+|pick\w*|up|number|id|code|leader|van",
        ),
    ),
    _extra(
        "complication",
        values.Reader(_complication),
        headed_only(
            r"complications?|complic|compl|adverse events?",
            r"(post|intra|peri)\w*|op|operative|surg\w+|type|kind|nature|details?|description"
            r"|remarks|during|after|observed|noted|anaesthetic|what|which",
        ),
    ),
    _extra(
        "death_cause",
        values.Reader(_cause),
        headed_only(
            r"(cause|reason) (of |for |do )*(death|died|mortality|euthanasia)"
            r"|(death|died|mortality) (of )?(cause|reason)"
            r"|(post ?mortem|necropsy) (findings?|diagnosis)",
            r"probable|suspected|likely|died",
        ),
    ),
)


def read_care(columns: Columns) -> dict[str, Series]:
    return {
        "surgeon": columns.read("surgeon", written_once=True),
        "team": columns.read("team", written_once=True),
        "complication": _complications(columns),
        "death_cause": columns.read("death_cause"),
    }


def _complications(columns: Columns) -> Series:
    """One column may say whether, and others what. In one that is in use, a blank is none."""
    found, reader = columns.nothing(), columns.clues["complication"].reader
    cells = [columns.read_at(p, reader, "complication") for p in columns.places("complication")]
    for kinds in (each.mask(each.isin([NO_COMPLICATION, UNNAMED_KIND])) for each in cells):
        found = (found + "; " + kinds.mask(kinds == found)).fillna(found).fillna(kinds)
    for word in (UNNAMED_KIND, NO_COMPLICATION):
        for each in cells:
            found = found.fillna(each.where(each == word))
    if not cells or columns.is_template:
        return found
    in_use = columns.verdict("complications", "kept" if found.notna().any() else None)
    return found.fillna(NO_COMPLICATION) if in_use else found
