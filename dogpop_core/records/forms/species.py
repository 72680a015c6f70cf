"""Only dogs count. Other animals may have rows, columns or sheets of their own."""

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.language.ideas import OTHER_ANIMALS, ideas
from dogpop_core.records.language.spelling import counted, listed, quoted
from dogpop_core.records.layout.grid import Mask
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns
from dogpop_core.records.parsing.doubts import Doubt, Option
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.answers import IGNORE, Answers
from dogpop_core.records.schema.problems import Effect

_MOST_SPECIES = 12
_MOST_CODES = 4
_JUST_A_DOG = ({"dog"}, {"dogs"})
_NAMES_ANOTHER = values.Reader(lambda text: bool(ideas(text) & OTHER_ANIMALS), dtype="boolean")


def _is_evident(profile: Profile, place: int) -> bool:
    """Dogs and other animals by name. "Other" among breeds and "Dog" among sexes are not."""
    texts = profile.distinct(place, _MOST_SPECIES)
    said = [ideas(text) for text in texts if len(text.split()) <= 3]
    sample = profile.samples[place]
    return (
        any(found & {"dog", "dogs"} for found in said)
        and any(found & OTHER_ANIMALS for found in said)
        and not any(found & {"female", "male", "spayed", "neutered"} for found in said)
        and "other" not in profile.said(place)
        and sum(map(values.IS_DOG.accepts, sample)) >= 0.7 * len(sample)
    )


def could_be_species(profile: Profile, place: int) -> bool:
    said = [ideas(text) for text in profile.distinct(place, _MOST_SPECIES)]
    bare = all(found in _JUST_A_DOG or found <= OTHER_ANIMALS | {"other"} for found in said)
    letters = said and all(len("".join(found)) == 1 or found == {"day"} for found in said)
    named = "species" in profile.said(place) or (profile.said(place) >= {"dog", "cat"} and letters)
    return bool(named or (said and bare) or _is_evident(profile, place))


SPECIES = Clue(
    "species",
    values.IS_DOG,
    "species type|name|id|, dog cat, dog|pet type|class?, dog|pet?, type|class?",
    loose=True,
    possible=could_be_species,
    evident=_is_evident,
)


def leave_out_other_animals(columns: Columns, animals: "pd.Series[int]") -> None:
    """`animals` says how many each row stands for."""
    other = _by_species(columns) | _by_ticks(columns)
    for place in (p for clue in ("sex", "procedure", "dog_type") for p in columns.places(clue)):
        other |= columns.peek(place, _NAMES_ANOTHER).to_numpy(bool)
    other |= np.array([context.other_animals for context in columns.table.contexts])[
        columns.table.parts
    ]
    message = "{} is not a dog." if "species" in columns else "The row is not about dogs."
    columns.fault(other, "species", message, Effect.NOT_A_RECORD)
    if rows := int(other.sum()):
        many = int(animals[other].sum())
        held = f", which hold {counted(many, 'animal')}" * (many != rows)
        columns.note(
            f"Only dogs count. Not counted: {counted(rows, 'row')} of other animals{held}."
        )
    if apart := [p for p in columns.profile.numbers if columns.profile.is_other_animals(p)]:
        sums = (int(columns.peek(place, values.COUNT).sum()) for place in apart)
        named = [f"{quoted(columns.heading(p))} ({n:,})" for p, n in zip(apart, sums, strict=True)]
        columns.note(f"Only dogs count. Not counted: {listed(named)}.")


def _by_species(columns: Columns) -> Mask:
    if "species" not in columns:
        return np.zeros(len(columns.table), bool)
    is_dog = columns.read("species", Effect.LEFT_OUT)
    heading, sample = (
        columns.heading_of("species"),
        columns.profile.samples[columns.places("species")[0]],
    )
    codes = sorted({text for text in sample if not values.IS_DOG.accepts(text)})
    if codes and not is_dog.any() and len(codes) <= _MOST_CODES:
        options = [
            Option(
                f"{quoted(code)} is a dog",
                Answers(values={heading: {c: "dog" if c == code else "other" for c in codes}}),
            )
            for code in codes
        ]
        options.append(Option("They are all dogs", Answers({heading: IGNORE})))
        text = f"Only dogs count. Which value under {quoted(heading)} is a dog?"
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
    if not (dogs and others and "count" in columns.clues):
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
