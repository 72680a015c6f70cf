"""How many dogs the rows stand for: a count makes a row many, and an id that repeats is one."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.containers import limits
from dogpop_core.records.language.ideas import BACKGROUND, KNOWN, ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, mapped
from dogpop_core.records.parsing.profile import MOSTLY, Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import IGNORE
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, ngettext

_OF_ONE_DOG = frozenset({"tattoo", "tag", "microchip", "birth", "foetus"})
_ONE_ANIMALS = re.compile(r"(dog|animal|pet|patient|owner)\W*s?[\W_]*name|^name$|weight|phone")
_COUNT_WORDS = frozenset({"count", "total", "dogs", "number", "size", "class", "seen", "surgery"})
_FEWEST_TO_TELL = 4
_LARGEST_GROUP = 10


def could_count(profile: Profile, place: int) -> bool:
    """ "No." may be a serial, and one dog's "Total" is a fee.

    "Dog No." is the dog's own number, unless many rows say 1.
    """
    said = profile.said(place)
    if not said <= {"dog", "number"}:
        return said != {"total"} or not _are_single_dogs(profile)
    plural = re.search(r"\bof\b", profile.table.headings[place].text, re.IGNORECASE)
    if place not in profile.counts or (profile.is_serial(place) and not plural):
        return False
    return "dog" not in said or bool(plural) or np.mean(profile.numbers[place] == 1) >= 0.3


def _counts_rows(profile: Profile, place: int) -> bool:
    """A number in nearly every row, where no row is known as one dog by its tag."""
    table = profile.table
    filled = ((table.codes[:, place] != 0) & ~table.copied[:, place]).sum() >= MOSTLY * len(table)
    return could_count(profile, place) and bool(filled) and not _are_single_dogs(profile)


def _are_single_dogs(profile: Profile) -> bool:
    """Whether some column could only be about one animal, as its tag, name or weight is."""
    return any(
        profile.said(place) & _OF_ONE_DOG
        or profile.said(place) >= {"dog", "id"}
        or _ONE_ANIMALS.search(english(heading.text))
        for place, heading in enumerate(profile.table.headings)
        if profile.samples[place] and not heading.metadata
    )


def count_clue(work: str) -> Clue:
    """For a form in which a row is a dog. `work` is the words for what is being counted."""
    phrases = f"count {work}|?, dogs|total {work}|?, number {work}|?, class size?, frequency|freq?"
    return Clue("count", values.COUNT, phrases, possible=_counts_rows, weight=0.9)


def dogs_in_rows(columns: Columns, frame: pd.DataFrame) -> Series:
    """One, unless a column counts them. A count that its group's rows all repeat is no weight."""
    ones = columns.nothing("Int64").fillna(1)
    if "count" not in columns:
        _doubt_unread_count(columns)
        return ones
    place = columns.places("count")[0]
    heading, dogs = quoted(columns.heading(place)), columns.peek(place, values.COUNT).fillna(1)
    if columns.is_free(place) and columns.verdict("count", what_it_counts(dogs, frame)) == "group":
        columns.note(_("Each row is one dog: {heading} was not added up.", heading=heading))
        return ones
    doubt_count(columns, "count")
    dogs = columns.read("count", Effect.LEFT_OUT)
    if dogs.sum() > limits.MAX_ROWS:
        del columns.used[place]
        columns.note(
            _("Each row is one dog: {heading} is too large to count dogs.", heading=heading)
        )
        return ones
    if (dogs != 1).any():
        columns.note(_("Each row stands for as many dogs as {heading} says.", heading=heading))
    columns.fault(dogs == 0, "count", problem_codes.COUNTS_NO_DOGS, Effect.NOT_A_RECORD)
    return dogs.fillna(1).clip(lower=1)


def doubt_count(columns: Columns, clue: str) -> None:
    """A bare "Total" may be a fee: it is large, and its rows repeat as totals never do."""
    place, profile = columns.places(clue)[0], columns.profile
    if profile.said(place) == {"total"} and columns.is_free(place) and place in profile.numbers:
        labels = [p for p in range(len(profile.samples)) if p not in profile.numbers]
        labels += [p for each, places in columns.found.items() if each != clue for p in places]
        if np.nanmedian(profile.numbers[place]) > _LARGEST_GROUP and not profile.rows_differ(
            labels
        ):
            columns.doubts.append(_is_it_a_count(columns.heading(place), likely=False))


def _is_it_a_count(heading: str, *, likely: bool) -> Doubt:
    options = (
        mapped(_("Yes, it counts the dogs in each row"), heading, "count"),
        mapped(_("No, each row is one dog"), heading, IGNORE),
    )
    text = _("Is the number under {heading} a count of dogs?", heading=quoted(heading))
    return Doubt(f"count {heading}", text, options[:: 1 if likely else -1])


def what_it_counts(dogs: Series, frame: pd.DataFrame, *, whole_groups: bool = False) -> str | None:
    """The row's own dogs, or all those of a group that has a row for each."""
    dogs = dogs[frame.index]
    several = (dogs > 1).to_numpy(bool)
    if not several.any():
        return None
    names = [name for name in ("date", "area", "walk", "dog_type", "sex") if name in frame]
    for last in range(len(names), 0, -1):
        groups = dogs.groupby([frame[name] for name in names[:last]], dropna=False)
        alike, size = groups.transform("nunique") == 1, groups.transform("size")
        # With every field alike, the rows of a group need not all be there.
        repeats = alike & (
            (size > 1) if last == len(names) and not whole_groups else (size == dogs)
        )
        if repeats[several].mean() > 0.7:
            return "group"
    if len(dogs) > 3 and not whole_groups and (dogs.diff().dropna() == 1).mean() > 0.7:
        return "group"
    return "row" if several.sum() >= _FEWEST_TO_TELL else None


def _doubt_unread_count(columns: Columns) -> None:
    """A number under an unknown heading, beside rows that never repeat or that mostly say 1."""
    profile = columns.profile
    read = [place for places in columns.found.values() for place in places]
    numbers = [place for place in profile.counts if place not in read and columns.is_free(place)]
    ages = [*columns.places("age"), *columns.places("age_class")]
    if "dog_id" in columns or _are_single_dogs(profile) or set(ages) & set(profile.numbers):
        return
    labels = [place for place in range(len(profile.samples)) if place not in profile.numbers]
    for place in numbers:
        column, said = profile.numbers[place], profile.said(place)
        if said & (KNOWN | BACKGROUND) - _COUNT_WORDS or np.isnan(column).mean() > 1 - MOSTLY:
            continue
        varies = np.nanmax(column) > 1 and (len(column) < 3 or np.nanstd(column) > 0)
        mostly_ones = np.mean(column == 1) >= 0.5 and np.nanmax(column) > 2 and np.nanmin(column)
        if varies and (mostly_ones or profile.rows_differ({*labels, *read})):
            columns.doubts.append(_is_it_a_count(columns.heading(place), likely=True))
            return


def seen_before(ids: Series, within: Sequence[Series], traits: Sequence[Series]) -> Series:
    """The rows whose id came earlier, if rows that share an id are alike enough to be one dog.

    Ids that are only reused, or that count 1, 2, 3 in each house, join dogs that differ.
    """
    keys = pd.concat([ids, *within], axis=1, ignore_index=True)
    again = keys.duplicated() & ids.notna()
    if not again.any():
        return again
    groups = [keys[name] for name in keys]
    same = [trait.eq(trait.groupby(groups, dropna=False).transform("first")) for trait in traits]
    agree = np.all(
        [alike.fillna(True) | t.isna() for alike, t in zip(same, traits, strict=True)], 0
    )
    return again & bool(np.broadcast_to(agree, len(ids))[again].mean() >= 0.9)


def count_once(columns: Columns, again: Series, clue: str) -> None:
    if again.any():
        columns.used.setdefault(columns.places(clue)[0], clue)
        home = clue == "household"
        problem = problem_codes.SAME_HOUSEHOLD if home else problem_codes.SAME_DOG
        columns.fault(again, clue, problem, Effect.NOT_A_RECORD)
        columns.note(
            ngettext(
                "An id that repeats under {heading} counts once. Not counted again: {count} row.",
                "An id that repeats under {heading} counts once. Not counted again: {count} rows.",
                int(again.sum()),
                heading=quoted(columns.heading_of(clue)),
            )
        )


def names_a_dog(columns: Columns) -> bool:
    """Whether the ids are plainly dogs', where a bare "ID" may be a walk's or a day's."""
    said = ideas(columns.heading_of("dog_id"))
    return bool(said & (_OF_ONE_DOG | {"dog", "collar"})) or columns.is_mapped("dog_id")


def check_total(columns: Columns, clue: str, parts: Series) -> None:
    """Point out each row whose total is not the sum of the columns that were read."""
    if clue in columns:
        total = columns.read(clue, None, field="total")
        message = problem_codes.TOTAL_DIFFERS
        columns.fault(total != parts, clue, message, Effect.POINTED_OUT)


def doubt_unread_total(columns: Columns, counts: Sequence[str], field: str) -> None:
    """A column that was not read, and that adds more dogs to those that were."""
    profile = columns.profile
    read = {place for clue in counts for place in columns.places(clue)}
    taken = {place for places in columns.found.values() for place in places}
    if len(columns.table) < _FEWEST_TO_TELL or any(map(columns.is_mapped, counts)):
        return
    for total in (place for place in profile.counts if place not in taken):
        larger = any(parts > read and not parts & (taken - read) for parts in profile.sums(total))
        if larger and columns.is_free(total) and not profile.holds_other_animals(total):
            heading = columns.heading(total)
            options = (
                mapped(_("Yes, they are all dogs to count"), heading, field),
                mapped(_("No, leave that column out"), heading, IGNORE),
            )
            text = _(
                "{heading} adds other columns to the dogs that were read. Is it the true "
                "number of dogs?",
                heading=quoted(heading),
            )
            columns.doubts.append(Doubt(f"total {heading}", text, options))
            return
