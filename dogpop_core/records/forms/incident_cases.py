"""What each row of a list of incidents is about. Nothing of a patient is read, or quoted."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.dates import written
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.forms import incident_signs as signs
from dogpop_core.records.forms.address import is_a_doorstep
from dogpop_core.records.language import incidents as said
from dogpop_core.records.language.measures import words_of
from dogpop_core.records.parsing.bad_rows import BadRows
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import Text, ngettext

_Test = Callable[[Profile, int], bool]

_FEWEST_IN_A_WARD = 3
_OF_DOGS = re.compile(r"\b(bark\w*|howl\w*|packs?|steril\w+|abc|rabid|rabies)\b")
_CIVIC = re.compile(
    r"\b(garbage|waste|road|pothole|water|drain|sew[ae]|(street)?light|tree|tax|toilet|mosquito"
    r"|encroach|park|construction|electric|noise|traffic|sanitation|footpath|fogging)"
)
"""A council's one list for every sort of complaint has such words."""
_VISIT = re.compile(
    r"(new|old)\W+(or )?(new|old|follow\W*up)( case)?\W*|(arv |vaccine )?dose( no\W*| number)?"
    r"|(type of )?(visit|case)( type)?|visit (no\W*|number)"
)
_FOUND = re.compile(r"\b(pos|positiv\w+|confirm\w*|rabi\w+|detected|reactive)\b|\+|^(p|y|yes)$")
_NOT_FOUND = re.compile(
    r"\b(neg\w*|no[nt]?|un\w+|false|suspect\w*|possibl\w+|probabl\w+|pending|await\w*|inconclusive"
    r"|ruled)\b|-\W?ve\b|\?|\+\W?-"
)
_LATER_VISIT = re.compile(
    r"old\b.*|follow.*|re-?visit.*|repeat.*|subsequent.*|booster.*|(day|d)\W*(3|7|14|21|28)"
    r"|(dose\W*)?([2-5](st|nd|rd|th)?|ii+|iv|v|second|third|fourth|fifth|7|14|28)(\W*dose)?"
)


def _animal(text: str) -> str | None:
    words = words_of(text)
    dog, other = said.DOG.search(words), said.OTHER_ANIMAL.search(words)
    if re.search(r"\b(not|non)\W*(a )?dog", words) or (other and not dog):
        return "other"
    if dog or re.fullmatch(r"[sp]?\W?d", words):
        return "dog"
    if said.HUMAN.search(words):
        return "human"
    if re.fullmatch(r"[cm]", words):
        return "other"
    if is_blank(text):
        return None
    raise Unreadable(problem_codes.NO_ANIMAL)


_ANIMAL = values.Reader(_animal, ("dog", "other"))


def _names_animals(profile: Profile, place: int) -> bool:
    sample = profile.samples[place]
    named = [t for t in sample if len(t) > 2 and len(t) < 40 and _ANIMAL.accepts(t)]
    specific = any(_animal(t) != "human" and not words_of(t).startswith("other") for t in named)
    kinds = {said.subject(text) for text in set(sample)} & set(said.MEASURES)
    complaints = _about_complaints(profile) and _heads_the_type(profile.table.headings[place].text)
    return specific and len(named) > 0.6 * len(sample) and kinds <= {said.BITES} and not complaints


def _heads_the_animal(heading: str) -> bool:
    words = words_of(heading)
    other = re.search(r"status|vaccin|owne|date|age|sex|observ|condition|fate|name|\bid\b", words)
    return not other and bool(re.search(r"\b(animal|species|bit(ten|e) by|biter)\b", words))


def _could_be_animals(profile: Profile, place: int) -> bool:
    """ "Type of animal" over stray and pet is not the species."""
    sample = profile.samples[place]
    return any(map(_ANIMAL.accepts, sample))


def _heads_the_type(heading: str) -> bool:
    words = words_of(heading)
    about = re.search(
        r"\b(type|class|category|nature|subject|description|details?|issue|reason)\b", words
    )
    return bool(about or words in ("complaint", "grievance")) and not said.BITE.search(words)


def _tells_the_type(profile: Profile, place: int) -> bool:
    texts = [words_of(text) for text in set(profile.samples[place])]
    of_animals = any(said.DOG.search(t) or said.OTHER_ANIMAL.search(t) for t in texts)
    return signs.names_incidents(profile, place) or (of_animals and _about_complaints(profile))


def _about_complaints(profile: Profile) -> bool:
    headed = any(said.COMPLAINT.search(words_of(h)) for h in profile.table.heading_texts)
    titled = signs.title_subject(profile)
    return titled == said.COMPLAINTS or (headed and not titled and not _about_bites(profile))


def _about_bites(profile: Profile) -> bool:
    headed = any(said.BITE.search(words_of(heading)) for heading in profile.table.heading_texts)
    of_patients = any(profile.said(place) & {"age", "sex"} for place in range(len(profile.samples)))
    return headed or (of_patients and signs.describes_bites(profile))


def _is_positive(text: str) -> bool | None:
    words = words_of(text)
    if is_blank(text):
        return None
    return bool(_FOUND.search(words)) and not _NOT_FOUND.search(words)


def _heads_a_visit(heading: str) -> bool:
    return bool(_VISIT.fullmatch(words_of(heading)))


def _headed(heads: Callable[[str], bool], cells: _Test = lambda _profile, _place: True) -> _Test:
    """Such words are too common to show which row holds a table's headings, so no `Clue.named`."""
    return lambda profile, at: heads(profile.table.headings[at].text) and cells(profile, at)


def _either(headed: _Test, by_cells: _Test) -> _Test:
    """Cells speak only where no heading does, and never under a person's name or address."""

    def evident(profile: Profile, place: int) -> bool:
        if headed(profile, place) or signs.is_personal(profile.table.headings[place].text):
            return headed(profile, place)
        others = (headed(profile, other) for other in range(len(profile.samples)))
        return by_cells(profile, place) and not any(others)

    return evident


_POSITIVE = values.Reader(_is_positive, dtype="boolean")
CASE_CLUES = (
    Clue(
        "animal",
        _ANIMAL,
        "",
        evident=_either(_headed(_heads_the_animal, _could_be_animals), _names_animals),
    ),
    Clue(
        "incident",
        values.NAME,
        "",
        evident=_either(_headed(_heads_the_type, _tells_the_type), signs.names_incidents),
    ),
    Clue("result", _POSITIVE, "", weight=0, evident=_headed(signs.is_a_result), extra=True),
    Clue("visit", values.NAME, "", weight=0, evident=_headed(_heads_a_visit), extra=True),
)


def table_subject(columns: Columns) -> str:
    """What a row is, where no column of its own says. See `incidents.subject`."""
    profile = columns.profile
    if _about_complaints(profile):
        return said.COMPLAINTS
    titled, texts = signs.title_subject(profile), [*profile.table.titles, *profile.table.sheets]
    if titled in (said.RABIES, said.DOG_RABIES, said.HUMAN_RABIES, said.NOT_OURS):
        return titled
    headed = set(map(said.subject, profile.table.heading_texts))
    if not (titled or _about_bites(profile)) and headed & {
        said.RABIES,
        said.DOG_RABIES,
        said.HUMAN_RABIES,
    }:
        return min(headed - {""})
    texts += [h for h in profile.table.heading_texts if not said.OTHER_ANIMAL.search(words_of(h))]
    of_dogs = titled != said.ANIMAL_BITES and any(said.DOG.search(words_of(t)) for t in texts)
    return said.BITES if of_dogs else said.ANIMAL_BITES


def rows_subjects(columns: Columns, usual: str) -> Series:
    """Each row's, given the table's. A row about something else is reported, and is blank."""
    subjects = columns.nothing().fillna(usual)
    if "incident" in columns and usual != said.HUMAN_RABIES:
        subjects = _by_type(columns, usual)
    if "animal" in columns:
        subjects = by_animal(columns, subjects)
    elif usual in (said.BITES, said.ANIMAL_BITES) and (ticks := signs.dog_ticks(columns.profile)):
        ticked = pd.concat([columns.read_at(p, values.TICK, "animal") for p in ticks], axis=1)
        subjects = subjects.mask(ticked.any(axis=1), said.BITES).where(
            ticked.any(axis=1), said.NOT_OURS
        )
    if "result" in columns and usual in (said.RABIES, said.DOG_RABIES, said.HUMAN_RABIES):
        positive = columns.read("result").fillna(False)
        columns.fault(~positive, "result", problem_codes.NOT_CONFIRMED, Effect.NOT_A_RECORD)
    return subjects


def _by_type(columns: Columns, usual: str) -> Series:
    texts = [*columns.table.titles, *columns.table.sheets]
    kinds = columns.cells(columns.places("incident")[0]).texts
    civic = any(
        _CIVIC.search(words_of(text)) for text in kinds if not said.DOG.search(words_of(text))
    )
    all_dogs = any(said.DOG.search(words_of(text)) for text in texts) or not civic

    def read(text: str) -> str | None:
        words = words_of(text)
        if usual != said.COMPLAINTS:
            return text if text in said.MEASURES else said.counted(text) or said.NOT_OURS
        if said.DOG.search(words):
            return usual
        other = said.OTHER_ANIMAL.search(re.sub(r"\bothers?\b", "", words))
        ours = all_dogs or said.BITE.search(words) or _OF_DOGS.search(words)
        return usual if ours and not other else said.NOT_OURS

    return columns.read("incident", reader=values.Reader(read))


def by_animal(columns: Columns, subjects: Series) -> Series:
    """A bite or rabies counts only where the row names a dog, or for rabies a person."""
    animal = columns.read("animal", Effect.LEFT_OUT)
    bites = subjects.isin([said.BITES, said.ANIMAL_BITES])
    rabies = subjects.isin([said.RABIES, said.DOG_RABIES])
    headed = said.DOG.search(words_of(" ".join([*columns.table.titles, *columns.table.sheets])))
    unnamed = ~columns.is_filled("animal") & (bites | rabies) & (not headed)
    columns.fault(unnamed, "animal", problem_codes.NO_ANIMAL, Effect.NOT_A_RECORD)
    # In a list of people who died of rabies, the animal is the one that bit them.
    other = (animal.notna() & (animal != "dog")) & (subjects != said.HUMAN_RABIES)
    subjects = subjects.mask(bites, said.BITES).mask(rabies, said.DOG_RABIES)
    return subjects.mask(other, said.NOT_OURS).mask(rabies & (animal == "human"), said.HUMAN_RABIES)


def leave_out_later_visits(columns: Columns, day: Series) -> None:
    """A patient comes back for each dose, and some clinics give every visit a row."""
    again = pd.Series(False, day.index)
    if "visit" in columns:
        later = values.Reader(lambda t: bool(_LATER_VISIT.fullmatch(words_of(t))), dtype="boolean")
        again = columns.read("visit", reader=later).astype(bool)
        again &= not again.all()  # Then it is the doses that each patient has had.
    headings = list(map(words_of, columns.table.heading_texts))
    names = [p for p, h in enumerate(headings) if re.search(r"^name$|patient|victim", h)]
    if names and said.BITE.search(words_of(columns.heading_of("date"))):
        who = [
            *names,
            *(p for p, h in enumerate(headings) if re.search(r"\b(age|sex)\b|address", h)),
        ]
        people = pd.DataFrame(columns.table.codes[:, who]).assign(day=day)
        named = len(np.unique(columns.table.codes[:, names[0]])) > len(day) / 6
        again |= people.duplicated() & (columns.table.codes[:, names[0]] != 0) & named
    columns.fault(again, "visit", problem_codes.LATER_VISIT, Effect.NOT_A_RECORD)
    if again.any():
        columns.note(
            ngettext(
                "A bite counts once. Not counted: {count} later visit.",
                "A bite counts once. Not counted: {count} later visits.",
                int(again.sum()),
            )
        )


def without_addresses(columns: Columns, areas: Series) -> Series:
    """A ward's name may have a comma or a number in it, but then many cases share it."""
    cases = areas.value_counts()
    names = cases[cases < _FEWEST_IN_A_WARD] if columns.said("area") & {"ward", "zone"} else cases
    homes = areas.isin([name for name in names.index if is_a_doorstep(name)])
    if homes.any():
        columns.note(
            ngettext(
                "{count} place looks like someone's address, so its case has no area.",
                "{count} places look like people's addresses, so their cases have no area.",
                int(homes.sum()),
            )
        )
    return areas.mask(homes, "")


def quote_no_patient(columns: Columns) -> None:
    """A row that has slipped sideways has a name or a phone number under any heading."""
    columns.faults[:] = map(_unquoted, columns.faults)
    columns.unknown_values[:] = [value for value in columns.unknown_values if value.rows > 2]


def _unquoted(fault: BadRows) -> BadRows:
    def cells() -> Iterator[tuple[str, Text]]:
        for text, message in zip(fault.written, fault.messages, strict=True):
            if not text or (fault.field == "date" and _is_only_a_date(text)):
                yield text, message
            else:
                yield "", problem_codes.NO_DAY_OF_CASE() if fault.field == "date" else message

    kept = list(cells())
    return replace(fault, written=[t for t, _m in kept], messages=[m for _t, m in kept])


def _is_only_a_date(text: str) -> bool:
    parts = written(text)
    return bool(parts and parts.numbers and len(text) < 20 and sum(map(str.isdigit, text)) <= 8)
