"""Only dogs count. Other animals may have rows, columns or sheets of their own."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.language.ideas import KNOWN, OTHER_ANIMALS, ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.layout.grid import Mask
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns
from dogpop_core.records.parsing.doubts import Doubt, Option
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import IGNORE, Answers
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, listed, ngettext

_MOST_SPECIES = 12
_MOST_CODES = 4
_JUST_A_DOG = ({"dog"}, {"dogs"})
_CAT_BREEDS = re.compile(
    r"domestic (short|medium|long)|\bd[sml]h\b|siamese|persian|maine coon", re.I
)
_NAMES_ANOTHER = values.Reader(
    lambda text: "cat" in ideas(text) or bool(_CAT_BREEDS.search(text)), dtype="boolean"
)


def names_species(profile: Profile, place: int) -> bool:
    """Dogs and other animals by name. "Other" among breeds and "Dog" among sexes are not."""
    texts = profile.distinct(place, _MOST_SPECIES)
    said = [ideas(text) for text in texts if len(text.split()) <= 3]
    sample = profile.samples[place]
    return (
        any(found & {"dog", "dogs"} or found == {"k", "9"} for found in said)
        and any(found & OTHER_ANIMALS for found in said)
        and not any(found & {"female", "male", "spayed", "neutered"} for found in said)
        and "other" not in profile.said(place)
        and sum(map(values.IS_DOG.accepts, sample)) >= 0.7 * len(sample)
    )


def could_be_species(profile: Profile, place: int) -> bool:
    said = [ideas(text) for text in profile.distinct(place, _MOST_SPECIES)]
    bare = all(found in _JUST_A_DOG or found <= OTHER_ANIMALS | {"other"} for found in said)
    either = profile.said(place) >= {"dog", "cat"} and len(profile.said(place) & KNOWN) == 2
    named = "species" in profile.said(place) or (either and place not in profile.numbers)
    return bool(named or (said and bare) or names_species(profile, place))


SPECIES = Clue(
    "species",
    values.IS_DOG,
    "species type|name|id|, dog cat, dog|pet type|class?, dog|pet?, type|class?",
    loose=True,
    possible=could_be_species,
    evident=names_species,
)


def leave_out_other_animals(columns: Columns, animals: "pd.Series[int]") -> None:
    """`animals` says how many each row stands for."""
    other = _by_species(columns) | _by_ticks(columns)
    places = [p for clue in ("sex", "procedure", "dog_type") for p in columns.places(clue)]
    if "species" not in columns and "count" in columns.clues:
        headings = enumerate(columns.table.heading_texts)
        places += [p for p, text in headings if "breed" in english(text) and columns.is_free(p)]
    for place in places:
        other |= columns.peek(place, _NAMES_ANOTHER).to_numpy(bool)
    other |= np.array([context.other_animals for context in columns.table.contexts])[
        columns.table.parts
    ]
    message = problem_codes.NOT_A_DOG if "species" in columns else problem_codes.NOT_ABOUT_DOGS
    columns.fault(other, "species", message, Effect.NOT_A_RECORD)
    if other.any():
        columns.note(
            ngettext(
                "Only dogs count. Not counted: {count} other animal.",
                "Only dogs count. Not counted: {count} other animals.",
                int(animals[other].sum()),
            )
        )
    if apart := [p for p in columns.profile.numbers if columns.profile.is_other_animals(p)]:
        sums = (int(columns.peek(place, values.COUNT).sum()) for place in apart)
        named = [
            _("{heading} ({total})", heading=quoted(columns.heading(p)), total=n)
            for p, n in zip(apart, sums, strict=True)
        ]
        columns.note(_("Only dogs count. Not counted: {names}.", names=listed(named, 6)))


def _by_species(columns: Columns) -> Mask:
    if "species" not in columns:
        return np.zeros(len(columns.table), bool)
    # C is a cat beside D, and a canine beside F.
    by_letter = "D" in map(str.upper, columns.profile.samples[columns.places("species")[0]])
    reader = replace(
        values.IS_DOG, read=lambda text: text.upper() != "C" and values.IS_DOG.read(text)
    )
    is_dog = columns.read("species", Effect.LEFT_OUT, reader if by_letter else None)
    heading, sample = (
        columns.heading_of("species"),
        columns.profile.samples[columns.places("species")[0]],
    )
    codes = sorted({text for text in sample if not values.IS_DOG.accepts(text)})
    if codes and not is_dog.any() and len(codes) <= _MOST_CODES:
        options = [
            Option(
                _("{value} is a dog", value=quoted(code)),
                Answers(values={heading: {c: "dog" if c == code else "other" for c in codes}}),
            )
            for code in codes
        ]
        options.append(Option(_("They are all dogs"), Answers({heading: IGNORE})))
        text = _("Only dogs count. Which value under {heading} is a dog?", heading=quoted(heading))
        columns.doubts.append(Doubt("species", text, tuple(options), contradicts=True))
    other: Mask = ~is_dog.fillna(True).to_numpy(bool)
    return other


def _by_ticks(columns: Columns) -> Mask:
    """A column for dogs and one for cats, where each animal has a tick in one of them."""
    profile, none = columns.profile, np.zeros(len(columns.table), bool)
    headed = {
        place: profile.said(place) - {"species", "type"} for place in range(len(profile.samples))
    }
    dogs = [place for place, said in headed.items() if said == {"dog"}]
    others = [place for place, said in headed.items() if said and said <= OTHER_ANIMALS]
    if not (others and "count" in columns.clues):
        return none
    if not dogs:
        _doubt_ticks(columns, others[0])
        return none
    ticks = [columns.peek(place, values.TICK) for place in (dogs[0], *others)]
    if (
        any(column.hasnans for column in ticks)
        or (pd.concat(ticks, axis=1).sum(axis=1) != 1).mean() > 0.1
    ):
        return none
    columns.used[dogs[0]] = "species"
    other: Mask = np.any([column.to_numpy(bool) for column in ticks[1:]], axis=0)
    return other


def _doubt_ticks(columns: Columns, place: int) -> None:
    """A yes under "Cat" may be the animal itself, or one more animal in its house."""
    ticks, heading = columns.peek(place, values.TICK), columns.heading(place)
    if ticks.any() and not ticks.hasnans and columns.is_free(place) and "species" not in columns:
        texts = columns.cells(place).texts
        meanings = {text: "cat" if values.TICK.read(text) else "dog" for text in texts}
        options = (
            Option(
                _("Yes, leave those rows out"), Answers({heading: "species"}, {heading: meanings})
            ),
            Option(_("No, every row is a dog"), Answers({heading: IGNORE})),
        )
        text = _(
            "Only dogs count. Is a row that is marked under {heading} another animal?",
            heading=quoted(heading),
        )
        columns.doubts.append(Doubt("species", text, options, contradicts=True))
