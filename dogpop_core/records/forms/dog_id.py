"""Which of a row's numbers identifies the dog."""

from dogpop_core.records.cells import values
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import counted, quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import TAG

_IDENTIFYING = frozenset({"tattoo", "tag", "microchip", "collar", "case"})


def read_identifiers(columns: Columns) -> dict[str, Series]:
    """Each dog's best identifier (its tattoo, say, or failing that its tag) and its tag.

    The order comes from the headings, never from how full a column is, so that a dog has the same
    dog_id in a month's file as in the whole register.
    """
    if "dog_id" not in columns or columns.is_mapped("dog_id"):
        return {"dog_id": columns.read("dog_id")}
    best, *others = _best_first(columns)
    ids = _read(columns, best, Effect.CELL_IGNORED)
    tags = columns.nothing() if "tattoo" in ideas(columns.heading(best)) else ids
    for place in others:
        heading = columns.heading(place)
        spare = _read(columns, place, Effect.CELL_IGNORED if ids.hasnans else None)
        if _is_more_than_a_number(columns.heading(best)) and not _is_more_than_a_number(heading):
            # Under "Dog No." a bare number may be a serial, and under "Dog" a word is a name.
            spare = spare.where(spare.str.contains(r"\d\D|\D\d"))
        if spare.isna().all():
            del columns.used[place]
        elif dogs := int((ids.isna() & spare.notna()).sum()):
            columns.note(
                f"With nothing under {quoted(columns.heading(best))}, a dog goes by "
                f"{quoted(heading)} ({counted(dogs, 'dog')})."
            )
        ids, tags = ids.fillna(spare), tags.fillna(spare)
    return {"dog_id": ids, TAG: tags}


def _is_more_than_a_number(heading: str) -> bool:
    found = ideas(heading)
    return bool(found & _IDENTIFYING) or found > {"id"}


def _best_first(columns: Columns) -> list[int]:
    taken = {p for clue, places in columns.found.items() if clue != "dog_id" for p in places}
    ranked = sorted(
        (candidate.rank, place)
        for place, heading in enumerate(columns.table.headings)
        if place not in taken and columns.answers.target(heading.text) is None
        for candidate in columns.form.clue_for(heading)
        if candidate.clue.name == "dog_id"
    )
    return list(dict.fromkeys(place for _, place in ranked))


def _read(columns: Columns, place: int, effect: Effect | None) -> Series:
    ids = columns.read_at(place, values.IDENTIFIER, "dog_id", effect)
    heading = columns.heading(place)
    if heading != "dog_id" and not ideas(heading) & {"tattoo", "microchip"} and _restart(ids):
        columns.note(
            f"The numbers under {quoted(heading)} restart, so they identify no dog. To have "
            "shorter files read alike, leave that column unused."
        )
        return columns.nothing()
    return ids


def _restart(ids: Series) -> bool:
    ones, twos = ((ids == number).to_numpy(bool) for number in ("1", "2"))
    return int((ones[:-1] & twos[1:]).sum()) > 1
