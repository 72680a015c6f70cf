"""Which of a row's numbers identifies the dog."""

from dogpop_core.records.cells import values
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import CELLS_RANK
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import TAG
from dogpop_core.text import _, ngettext

_IDENTIFYING = frozenset({"tattoo", "tag", "microchip", "collar", "case"})


def read_identifiers(columns: Columns) -> dict[str, Series]:
    """Each dog's best identifier (its tattoo, say, or failing that its tag) and its tag.

    The order comes from the headings, never from how full a column is, so that a dog has the same
    dog_id in a month's file as in the whole register.
    """
    if "dog_id" not in columns or columns.is_mapped("dog_id"):
        ids = columns.read("dog_id")
        for place in columns.places("dog_id")[1:]:
            ids = ids.fillna(columns.read_at(place, values.IDENTIFIER, "dog_id"))
        return {"dog_id": ids}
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
                ngettext(
                    "With nothing under {best}, a dog goes by {heading} ({count} dog).",
                    "With nothing under {best}, a dog goes by {heading} ({count} dogs).",
                    dogs,
                    best=quoted(columns.heading(best)),
                    heading=quoted(heading),
                )
            )
        ids, tags = ids.fillna(spare), tags.fillna(spare)
    return {"dog_id": ids, TAG: tags}


def _is_more_than_a_number(heading: str) -> bool:
    found = ideas(heading)
    return bool(found & _IDENTIFYING) or found > {"id"}


def _best_first(columns: Columns) -> list[int]:
    def rank(place: int) -> int:
        candidates = columns.clues.for_heading(columns.table.headings[place])
        return min((c.rank for c in candidates if c.clue.name == "dog_id"), default=CELLS_RANK)

    return sorted(columns.places("dog_id"), key=rank)


def _read(columns: Columns, place: int, effect: Effect | None) -> Series:
    ids = columns.read_at(place, values.IDENTIFIER, "dog_id", effect)
    heading = columns.heading(place)
    if heading == "dog_id" or ideas(heading) & {"tattoo", "microchip"}:
        return ids
    if columns.verdict(f"id {heading}", "restarts" if _restart(ids) else None):
        columns.note(
            _(
                "The numbers under {heading} restart, so they identify no dog.",
                heading=quoted(heading),
            )
        )
        return columns.nothing()
    return ids


def _restart(ids: Series) -> bool:
    ones, twos = ((ids == number).to_numpy(bool) for number in ("1", "2"))
    return int((ones[:-1] & twos[1:]).sum()) > 1
