"""Who caught a dog and operated on it, what went wrong, and where it was released."""

import re
from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.forms import common
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import words_of
from dogpop_core.records.language.spelling import WORD, quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.areas import place_key
from dogpop_core.records.schema.kinds import ELSEWHERE, NO_COMPLICATION, SAME_PLACE, UNNAMED_KIND
from dogpop_core.text import _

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
_SAME = re.compile(r"(in |at |of )?(the )?(same|original)\b.*|.*\b(where|as|place of) caught")


def _headed(needs: str, may_have: str = "") -> Callable[[str], bool]:
    """A heading that has the words it `needs`, and no others but those that it may have."""
    allowed = re.compile(f"{may_have}|name|of|do|the|s|if|any|y|n|yes|no|not|or|and|done")

    def named(heading: str) -> bool:
        words = " ".join(WORD.findall(re.sub(r"\(.*?\)", "", words_of(heading))))
        rest, found = re.subn(rf"\b({needs})\b", " ", words)
        return bool(found) and all(map(allowed.fullmatch, rest.split()))

    return named


_OPERATES = _headed(
    r"surgeons?|(operated|surgery|operation|sterili[sz]ed|performed|done) (done |performed |of )?by"
    r"|operated of$|operating (vet\w*|doctor)|surgery doctor",
    r"vet\w*|doctor|dr|operating|surgery|lead|main|animal|owner|id|code|initials|in|charge",
)
_IS_A_VET = _headed(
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


_PLACE = f"{common.PLACES}|location|address"
_LET_GO_AT = re.compile(
    rf"(released|returned|dropped) (at|in|to|of)|drop(\W?off)? ({_PLACE}|place|point|site)"
)
_AS_CAUGHT = _headed(
    r"same|original",
    r"release\w*|return\w*|at|in|to|as|caught|capture|catch\w*|pick\w*|up|place|location|site|spot|area",
)
CARE_CLUES = (
    replace(
        _extra("surgeon", values.Reader(_person), lambda h: _OPERATES(h) or _IS_A_VET(h)),
        possible=_is_the_surgeon,
    ),
    _extra(
        "team",
        values.Reader(_person),
        _headed(
            r"teams?|squad|crew|catchers?|(caught|captured|picked up|catching done) (by|of$)",
            r"dogs?|catch\w*|caught|captur\w+|pick\w*|up|number|id|code|leader|van",
        ),
    ),
    _extra(
        "complication",
        values.Reader(_complication),
        _headed(
            r"complications?|complic|compl|adverse events?",
            r"(post|intra|peri)\w*|op|operative|surg\w+|type|kind|nature|details?|description"
            r"|remarks|during|after|observed|noted|anaesthetic|what|which",
        ),
    ),
    _extra(
        "death_cause",
        values.Reader(_cause),
        _headed(
            r"(cause|reason) (of |for |do )*(death|died|mortality|euthanasia)"
            r"|(death|died|mortality) (of )?(cause|reason)"
            r"|(post ?mortem|necropsy) (findings?|diagnosis)",
            r"probable|suspected|likely|died",
        ),
    ),
    Clue(
        "release_area",
        values.NAME,
        f"released|return {_PLACE} name|, released {common.PLACES} location",
        weight=0,
        extra=True,
        named=lambda heading: (
            bool(_LET_GO_AT.fullmatch(words_of(heading)))
            or ("released" in ideas(heading) and _AS_CAUGHT(heading))
        ),
    ),
    Clue(
        "catch_place",
        values.NAME,
        f"caught {_PLACE} name|, location|address name|",
        weight=0,
        extra=True,
        passive=True,
        several=True,
    ),
)


def where_caught(columns: Columns, area: Series) -> Series:
    """In a register with no place of catching, the place of release stands in for it."""
    if "released" not in columns.said("area") or "caught" in columns.said("area"):
        return area
    columns.note(
        _(
            "{heading} was read as the area, since dogs are usually released where they "
            "were caught.",
            heading=quoted(columns.heading_of("area")),
        )
    )
    return area.mask(_say_the_same(area))


def _say_the_same(places: Series) -> Series:
    return places.isin([n for n in places.dropna().unique() if _SAME.fullmatch(english(n))])


def read_care(columns: Columns, area: Series) -> dict[str, Series]:
    return {
        "surgeon": columns.read("surgeon", written_once=True),
        "team": columns.read("team", written_once=True),
        "complication": _complications(columns),
        "death_cause": columns.read("death_cause"),
        "release_area": _release_area(columns, area),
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


def _release_area(columns: Columns, area: Series) -> Series:
    """SAME_PLACE unless it differs from every column that says where the dog was caught."""
    if "release_area" not in columns:
        return columns.nothing()
    heading = columns.heading_of("release_area")
    if _AS_CAUGHT(heading):
        same = columns.read("release_area", reader=_YES_OR_NO)
        return same.map({True: SAME_PLACE, False: ELSEWHERE}, na_action="ignore").astype("str")
    released = columns.read("release_area")
    caught = [area, *(columns.peek(p, values.NAME) for p in columns.places("catch_place"))]
    caught = [names.mask(names == "") for names in caught]
    keys = _keys(released)
    same = pd.concat([_keys(names) == keys for names in caught], axis=1).any(axis=1)
    same |= _say_the_same(released)
    if columns.is_template:
        return released.mask(same, SAME_PLACE)
    if not _named_alike(
        columns, (keys.isin(pd.concat(map(_keys, caught)).dropna()) | same)[released.notna()]
    ):
        del columns.used[columns.places("release_area")[0]]
        columns.note(
            _(
                "The places under {heading} are not named as the places of catching are, so they "
                "were not compared.",
                heading=quoted(heading),
            )
            if any(names.notna().any() for names in caught)
            else _(
                "No column says where the dogs were caught. If {heading} holds wards or "
                "localities, choose area for that column.",
                heading=quoted(heading),
            )
        )
        return columns.nothing()
    released = released.where(pd.concat(caught, axis=1).notna().any(axis=1) | same)
    if "address" in ideas(heading):  # It may be someone's home.
        released = released.mask(released.notna(), ELSEWHERE)
    return released.mask(same, SAME_PLACE)


def _named_alike(columns: Columns, known: Series) -> bool:
    """`known` says of each place of release whether any dog was caught there.

    Streets beside wards would all seem to be other places. A column of exceptions has blanks.
    """
    place, caught = (
        columns.places("release_area")[0],
        columns.places("area") + columns.places("catch_place"),
    )
    sort = columns.profile.said(place) & set(_PLACE.split("|"))
    same_sort = any(sort & columns.profile.said(other) for other in caught)
    exceptions = 2 * len(known) <= len(columns.table)
    return bool(same_sort or exceptions or known.mean() >= 0.5 or not columns.is_free(place))


def _keys(names: Series) -> Series:
    return names.map({name: place_key(name) for name in names.dropna().unique()}).astype("str")
