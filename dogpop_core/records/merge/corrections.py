"""Putting one stored row right by hand, under the same checks as an uploaded row."""

import csv
import io
from collections.abc import Mapping

import pandas as pd

from dogpop_core.errors import DogPopError
from dogpop_core.records.language.wording import separated
from dogpop_core.records.merge.ledger import Correction, Ledger
from dogpop_core.records.merge.pairing import codes, key_fields, tagged
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.reading.flags import Flags
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import as_text, tidy
from dogpop_core.text import Text, _, listed, sentences
from dogpop_core.text.stored import Coded

_REMOVED = Coded("row-removed", _("Removed: {row}"))
_CORRECTED = Coded("row-corrected", _("Corrected: {row}; {changes}"))


def cells_of(kind: Kind, row: pd.DataFrame) -> dict[str, str]:
    return {str(name): text for name, text in as_text(kind, row).iloc[0].items()}


def correction(kind: Kind, row: pd.DataFrame, cells: Mapping[str, str] | None) -> Correction:
    before = tidy(kind, row)
    if cells is None:
        return Correction(kind, before, before.iloc[:0])
    old = cells_of(kind, before)
    changed = {name: text.strip() for name, text in cells.items() if text.strip() != old[name]}
    read = _read(kind, old | changed)
    # A day or cause of death makes the outcome "died", as it does in a file.
    follows = ["outcome"] * bool(changed.keys() & {"death_date", "death_cause"})
    after = before.assign(**{name: read[name] for name in (*changed, *follows)})
    if cells_of(kind, after) == old:
        raise DogPopError(_("The row is already like that."))
    return Correction(kind, before, after)


def check(ledger: Ledger, correction: Correction) -> None:
    """Refuse a correction to a row that has gone, or one that would enter a dog twice."""
    kind, after = correction.kind, ledger.respelt(correction.after)
    if ledger.find(kind, correction.before).empty:
        raise DogPopError(_("That row is no longer on file: someone has just changed it."))
    if tagged(after).any():
        stored, old, new = codes(key_fields(kind), ledger.standing(kind), correction.before, after)
        if new != old and new in stored:
            raise DogPopError(
                _(
                    "Dog {dog} is already on file for that day and place. If this row is the "
                    "same dog, remove it instead.",
                    dog=after["dog_id"].iloc[0],
                )
            )


def summary(correction: Correction) -> Text:
    kind = correction.kind
    old = cells_of(kind, correction.before)
    row = separated(kind.counted(1), *map(old.get, key_fields(kind)))
    if correction.after.empty:
        return _REMOVED(row=row)
    blank = _("blank")
    changes = [
        _("{field} from {old} to {new}", field=name, old=old[name] or blank, new=text or blank)
        for name, text in cells_of(kind, correction.after).items()
        if text != old[name]
    ]
    return _CORRECTED(row=row, changes=listed(changes))


def _read(kind: Kind, cells: Mapping[str, str]) -> pd.DataFrame:
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([cells, cells.values()])
    mapping = Answers({name: name for name in cells}, kind=kind.name)
    reading = read_file(
        str(_("The corrected row")), text.getvalue().encode(), mapping=Flags({"": mapping})
    )
    faults = [p.message for p in reading.problems if p.effect is not Effect.POINTED_OUT]
    if faults or kind.name not in reading.tables:
        why = sentences(*faults) if faults else reading.refusal
        raise DogPopError(sentences(_("The row was not changed."), why))
    return reading.tables[kind.name]
