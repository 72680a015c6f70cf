"""Whether a table is about bites, complaints or rabies, and which of its columns count them.

A bite clinic's list has a date, a sex and an age for each row, just as a register of surgeries has.
"""

import re
from enum import IntEnum
from statistics import multimode
from weakref import WeakKeyDictionary

from dogpop_core.records.cells import values
from dogpop_core.records.forms import common
from dogpop_core.records.language import incidents as said
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import measure, says_share, words_of
from dogpop_core.records.language.spelling import WORD
from dogpop_core.records.parsing.profile import Profile

_OF_OUR_WORK = frozenset(
    {"foetus", "tattoo", "notched", "unnotched", "lactating", "collar", "litter", "km"}
    | {"spayed", "castrated", "marked", "unmarked"}
)
_OUR_FIGURES = ("sterilised", "females_sterilised", "males_sterilised", "estimate", "dogs_per_km")
PART = re.compile(
    r"\b(stray|pet|owned|street|domestic|unknown|(fe)?males?|(wo)?men|boys|girls|child\w*|adults?"
    r"|cat\w*|class|grade|urban|rural|govt|government|private|provoked|unprovoked)\b"
)
_NUMBER = re.compile(
    rf"{PART.pattern}|cases?|total|grand|number|no|n|count|of|in|by|the|reported|received|new|i+|\d+"
    r"|registered|patients?|victims?|persons?|people|humans?|dogs?|canine|positive|confirmed"
    r"|suspected|died|deaths?|samples?|incidents?|value"
)
_PERSON = re.compile(
    r"^(full )?name$|\b(patient|victim|complainant|caller)\W*s?\W*(name|id)|name of (of )?(the )?"
    r"(patient|victim|complainant|person)|^(patient|victim|complainant)$|address|phone|mobile"
    r"|contact|\bopd\b|\b(complaint|case) (no|number|id)\b"
)
_HINTS = tuple(
    map(
        re.compile,
        (
            r"\b(patient|victim)",
            r"\b(father|husband|occupation|opd|uhid|abha|aadhaa?r|s/o)\b",
            r"\b(arv|anti.?rabies (clinic|cent\w+)|day.?(0|3|7|28)|d(0|28)|idrv|tetanus|tt)\b",
            r"\b(wound|body part|provoked)",
        ),
    )
)
_OLDEST_DOG = 20
_WILD = re.compile(r"(monkey|jackal|mongoose|bat|rat|fox)( bite)?$")
_RABIES_TEST = re.compile(r"\b(dfat?|drit)\b|^brain( tissue| sample)?$")
_TEST_RESULT = re.compile(r"(pos(itive)?|neg(ative)?|[-+]ve)\b")
_AFTER_A_BITE = re.compile(r"\b([eh]?rig|ars|immunoglobulin|pep|post.?exposure|prophylaxis)\b")


class Signs(IntEnum):
    NONE = 0
    SOME = 1
    """It mentions them, as a register may."""
    PATIENTS = 2
    """It may be a list of people who were bitten."""
    SURE = 3


_SEEN: WeakKeyDictionary[Profile, Signs] = WeakKeyDictionary()


def signs(profile: Profile) -> Signs:
    if profile not in _SEEN:
        _SEEN[profile] = _signs(profile)
    return _SEEN[profile]


def _signs(profile: Profile) -> Signs:
    table, places = profile.table, range(len(profile.table.headings))
    words = [words_of(heading) for heading in table.heading_texts]
    dates = [place for place in places if "date" in profile.said(place)]
    if any(profile.said(place) & common.SURGERY_TOPIC for place in dates):
        return Signs.NONE
    if any(said.BITE.search(words[p]) and is_filled(profile, p) for p in dates):
        return Signs.SURE
    if any(_is_of_our_work(profile, place) for place in places):
        return Signs.NONE
    titled, labelled = title_subject(profile), any(names_incidents(profile, p) for p in places)
    # With a sex or a tag, the rows may be dogs that were caught on a complaint, or that bit.
    of_dogs = any(profile.said(place) & {"sex", "tag", "microchip"} for place in places)
    ours = of_dogs and any(ideas(title) & common.SURGERY_TOPIC for title in table.titles)
    counts = any(counted_in(profile, p) and not (of_dogs and profile.is_flag(p)) for p in places)
    bitten = describes_bites(profile) and (lists_cases(profile) or not of_dogs)
    if not ours and (counts or bitten or titled in (said.BITES, said.ANIMAL_BITES)):
        return Signs.SURE
    if not of_dogs and (titled or labelled or any(map(said.COMPLAINT.search, words))):
        return Signs.SURE
    if titled == said.HUMAN_RABIES or (titled and any(map(is_a_result, table.heading_texts))):
        return Signs.SURE
    if patients := _of_patients(profile, [*words, *map(words_of, table.titles)]):
        return min(patients, Signs.PATIENTS) if ours else patients
    mentioned = titled or labelled or any(map(said.subject, table.heading_texts))
    return Signs.SOME if mentioned else Signs.NONE


def describes_bites(profile: Profile) -> bool:
    """By a heading such as "Site of bite", or cells such as "Monkey bite". A yes or no does not."""
    for place, heading in enumerate(profile.table.heading_texts):
        sample = profile.samples[place][:60]
        headed = said.BITE.search(words_of(heading)) and not _are_ticks(profile, place)
        in_cells = sum(bool(said.BITE.search(words_of(text))) for text in sample) > 0.8 * len(
            sample
        )
        if is_filled(profile, place) and (headed or in_cells):
            return True
    return any(
        said.subject(profile.table.headings[p].text) == said.BITES for p in dog_ticks(profile)
    ) and any(said.subject(heading) == said.NOT_OURS for heading in profile.table.heading_texts)


def _are_ticks(profile: Profile, place: int) -> bool:
    return all(map(values.TICK.accepts, profile.samples[place]))


def dog_ticks(profile: Profile) -> list[int]:
    """Columns such as "Dog bite" or "Stray dog", in which each case of a dog has a tick."""
    return [
        place
        for place, heading in enumerate(profile.table.heading_texts)
        if re.fullmatch(r"((stray|pet|street|bites?|of|by) )*dogs?( ?bites?)?", words_of(heading))
        and profile.samples[place]
        and _are_ticks(profile, place)
    ]


def is_filled(profile: Profile, place: int) -> bool:
    return 2 * len(profile.samples[place]) >= min(len(profile.table), 100)


def _is_of_our_work(profile: Profile, place: int) -> bool:
    heading, found = profile.table.headings[place].text, profile.said(place)
    if said.subject(heading) or not profile.samples[place]:
        return False
    if found & _OF_OUR_WORK or common.names_procedures(profile, place):
        return True
    if re.search(r"\bsurgeon", words_of(heading)) or found >= {"surgery", "type"}:
        return True
    others = frozenset[str]().union(*map(profile.said, range(len(profile.samples))))
    dogs = found >= {"dogs", "vaccinated"} or ("dogs" in found and "household" in others)
    return place in profile.numbers and (dogs or measure(heading) in _OUR_FIGURES)


def _of_patients(profile: Profile, words: list[str]) -> Signs:
    """A vet's sheet may show one of these hints. Those that only a bite clinic has count double."""
    samples = [set(map(words_of, sample)) for sample in profile.samples if sample]
    graded = any(
        all(map(said.is_category, s)) and any(t.endswith("ii") for t in s) for s in samples
    )
    treated = any(map(_AFTER_A_BITE.search, words))
    wild = any(_WILD.match(text) for sample in samples for text in sample)
    aged = any(_are_peoples_ages(profile, place) for place in profile.numbers)
    aged &= not any("owner" in ideas(text) for text in words)
    named = aged and any(re.fullmatch(r"(full )?name", text) for text in words)
    hints = sum(any(map(hint.search, words)) for hint in _HINTS) + wild + aged + named + 2 * treated
    hints += 2 * (graded and bool(hints))
    if hints >= Signs.SURE and (graded or treated or wild):
        return Signs.SURE
    return Signs.PATIENTS if hints >= Signs.PATIENTS else Signs.NONE


def _are_peoples_ages(profile: Profile, place: int) -> bool:
    """A dog's age in months is guessed, so over 20 it is mostly a whole or half year."""
    ages = profile.numbers[place]
    old = ages[ages > _OLDEST_DOG]
    usual = len(old) >= max(0.4 * len(ages), 2) and (old % 6 == 0).mean() <= 0.5
    return _are_ages(profile, place) and bool(usual)


def title_subject(profile: Profile) -> str:
    """What the titles say that the table counts, or failing that its sheets' names or tests."""
    for names in (profile.table.titles, profile.table.sheets):
        if found := set(map(said.subject, names)) - {""}:
            found -= {said.ANIMAL_BITES} if said.BITES in found else set()
            found -= {said.RABIES} if len(found) > 1 else set()
            return found.pop() if len(found) == 1 else ""
    return said.RABIES if _tests_for_rabies(profile) else ""


def _tests_for_rabies(profile: Profile) -> bool:
    """A laboratory's list may name only the test, or the tissue."""
    headings = profile.table.heading_texts
    return any(map(is_a_result, headings)) and any(
        _RABIES_TEST.search(words_of(text))
        for place, heading in enumerate(headings)
        if is_filled(profile, place)
        for text in (heading, *multimode(profile.samples[place])[:1])
    )


def lists_cases(profile: Profile) -> bool:
    """Whether some column could only be about one person or one call."""
    return any(
        (profile.samples[place] and is_personal(heading)) or _are_ages(profile, place)
        for place, heading in enumerate(profile.table.heading_texts)
    )


def is_personal(heading: str) -> bool:
    return bool(_PERSON.search(words_of(heading)))


def _are_ages(profile: Profile, place: int) -> bool:
    return place in profile.numbers and profile.said(place) - {"year", "in"} == {"age"}


def is_a_number(profile: Profile, place: int) -> bool:
    """Under a heading such as "Cases" or "Total", which leaves it to a title to say of what."""
    heading = profile.table.headings[place].text
    words = WORD.findall(re.sub(r"^number \(.*", "number", words_of(heading)))
    plain = bool(words) and all(map(_NUMBER.fullmatch, words)) and not says_share(heading)
    serial = words in (["no"], ["n"], ["number"], ["class"]) and (
        profile.is_serial(place) or words == ["class"]
    )
    return plain and not serial and _holds_counts(profile, place) and not lists_cases(profile)


def _holds_counts(profile: Profile, place: int) -> bool:
    sample = profile.samples[place]
    return 2 * sum(bool(re.search(r"\d|^nil$", words_of(text))) for text in sample) > len(sample)


def counted_in(profile: Profile, place: int) -> str:
    """What a column counts, by its heading and the table's title. See `incidents.subject`."""
    heading = profile.table.headings[place].text
    if own := said.counted(heading):
        usable = not profile.samples[place] or _holds_counts(profile, place)
        if not usable or (lists_cases(profile) and profile.samples[place]):
            return ""
        return own if profile.samples[place] or heading in said.MEASURES else ""
    if not (is_a_number(profile, place) and (titled := title_subject(profile))):
        return ""
    words = words_of(heading)
    if titled in (said.BITES, said.ANIMAL_BITES):
        deaths = re.search(r"died|death", words)
        return "" if deaths else said.BITES if said.DOG.search(words) else titled
    if titled in (said.RABIES, said.DOG_RABIES, said.HUMAN_RABIES):
        if "sample" in words and "positive" not in words:
            return ""
        if re.search(r"dog|canine|human", words) or titled == said.RABIES:
            return said.subject(f"rabies {words}")
    return titled


def names_incidents(profile: Profile, place: int) -> bool:
    """Cells such as "Dog bite" and "Complaint", which say what each row counts."""
    sample = profile.samples[place][:60]
    named = [text for text in sample if len(text) < 60 and said.subject(text) in said.MEASURES]
    labels = len(set(sample)) <= max(12, len(sample) / 4)
    return labels and len(named) >= max(len(sample) / 5, 1) and "remarks" not in profile.said(place)


def is_a_result(heading: str) -> bool:
    return bool(re.search(r"\b(results?|dfat?|fat|diagnosis)\b", words_of(heading)))


def holds_test_results(profile: Profile, place: int) -> bool:
    """Under a bare "Result" or "Status", positive and negative are a laboratory's answers."""
    answers = (_TEST_RESULT.match(words_of(text)) for text in profile.samples[place])
    return profile.said(place) - {"test"} == {"status"} and any(answers)
