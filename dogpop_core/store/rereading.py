"""Reading a stored original again with today's reader, which happens only when a manager asks."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

import pandas as pd

from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import Choice
from dogpop_core.records.reading.boundaries import areas_named
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.settings import Settings
from dogpop_core.store import moved_corrections
from dogpop_core.store.changes import Action, Change
from dogpop_core.store.history import History
from dogpop_core.store.store import Store
from dogpop_core.text import _, sentences

Rows = Counter[tuple[str, int]]
"""Rows as their kind and a hash of their cells."""


@dataclass(frozen=True)
class Shift:
    """What would become of the rows of one kind."""

    kind: str
    before: int
    after: int
    changed: int
    """How many of the rows on file would go, or would have other cells."""


@dataclass(frozen=True, eq=False)
class Rereading:
    """What reading an import again would do. Each mapping is by the import's id."""

    then: Mapping[int, Change]
    """The change that holds the present reading."""
    now: Mapping[int, Reading]
    shifts: tuple[Shift, ...]
    lapsed: tuple[Change, ...]
    """Corrections that would no longer find their row."""
    regained: int
    """Rows that were left out and now are not, if a later upload may have brought them mended."""
    choice: Choice | None
    revision: str


class Rereadings(Store):
    """A growing workbook holds the same rows as its earlier uploads, and a copy as its original.

    Read two ways, those rows would count twice. So imports that share rows are read again together.
    """

    def preview_reread(self, name: str, number: int, choice: Choice | None = None) -> Rereading:
        """Nothing is stored. `choice` answers an UndecidedError from an earlier try."""
        with self._open(name) as history:
            imports, revision = history.imports(), _revision(history)
            if number not in imports:
                raise DogPopError(_("Only an upload that has not been undone can be read again."))
            group = _sharing_rows(history, number)
            stored = _rows(history.tables(imports[number][1]))
        now = {number: self._read(name, imports[number][0], group)}
        if _rows(now[number].tables) != stored:
            now = {
                n: now.get(n) or self._read(name, imports[n][0], group, other=True) for n in group
            }
        with self._open(name, write=True) as history:
            _check_unchanged(history, revision)
            before, working = _rows(history.ledger.records()), _working(history)
            history.reread(now, "", choice)
            after, still = _rows(history.ledger.records()), _working(history)
            history.db.execute("ROLLBACK")
            history.db.execute("BEGIN")  # An empty transaction, for the block to end.
        then = {n: imports[n][1] for n in now}
        regained = (then[n].details["left_out_by_reader"] - now[n].left_out for n in now)
        later = any(n > min(now) for n in imports.keys() - now.keys())
        lapsed = tuple(change for n, change in working.items() if n not in still)
        shifts = _shifts(before, after)
        return Rereading(then, now, shifts, lapsed, later * max(0, *regained), choice, revision)

    def reread(self, name: str, previewed: Rereading, *, by: str) -> None:
        with self._changing(name) as history:
            _check_unchanged(history, previewed.revision)
            history.reread(previewed.now, by, previewed.choice)

    def _read(self, name: str, change: Change, group: list[int], *, other: bool = False) -> Reading:
        file = change.details["file"]
        with self._open(name) as history:
            precedents = history.precedents(without=group)
        try:
            reading = read_file(
                file,
                self.original(name, change.id),
                remembered=self.answers(name),
                precedents=precedents,
                settings=Settings(self.settings(name)),
                # A date that lay in the future then is still a mistake. The day is for time zones.
                today=change.at.date() + timedelta(1),
                areas=areas_named(self.records(name).tables),
            )
            if reading.refusal:
                raise DogPopError(_("DogPop cannot make sense of it without your help."))
        except DogPopError as refusal:
            shared = _("{file} holds some of the same rows.", file=file) if other else None
            fault = _("{file} cannot be read again.", file=file)
            remedy = _("Nothing was changed. Undo that upload, and upload the file again.")
            raise DogPopError(sentences(shared, fault, *refusal.args, remedy)) from refusal
        return reading


def _sharing_rows(history: History, number: int) -> list[int]:
    """This import, and those that it repeats or that repeat it, directly or through others."""
    imports, groups = history.imports(), dict[int, set[int]]()
    holder: dict[tuple[str, int], int] = {}
    for n, (change, reading) in imports.items():
        tables = history.tables(reading)
        rows = _rows({kind: history.ledger.respelt(table) for kind, table in tables.items()})
        repeats = any(change.details["counts"][key] for key in ("unchanged", "replaced"))
        earlier = {holder[row] for row in rows if row in holder} if repeats else set()
        group = {n}.union(*(groups[other] for other in earlier))
        groups |= dict.fromkeys(group, group)
        holder |= dict.fromkeys(rows, n)
    return sorted(groups[number])


def _rows(tables: Mapping[str, pd.DataFrame]) -> Rows:
    return Counter(
        (kind, row)
        for kind, table in tables.items()
        for row in pd.util.hash_pandas_object(table[KINDS[kind].names], index=False).tolist()
    )


def _shifts(before: Rows, after: Rows) -> tuple[Shift, ...]:
    old, new, gone = (
        Counter(kind for kind, _ in rows.elements()) for rows in (before, after, before - after)
    )
    return tuple(Shift(k, old[k], new[k], gone[k]) for k in KINDS if gone[k] or old[k] != new[k])


def _working(history: History) -> dict[int, Change]:
    """The corrections that have found their row."""
    ledger = history.ledger
    return {
        change.id: change
        for change, made in zip(history.live(Action.CORRECTION), ledger.corrections, strict=True)
        if moved_corrections.line_of(ledger, change.id, made)
    }


def _revision(history: History) -> str:
    query = "SELECT revision FROM programmes WHERE id = ?"
    return str(history.db.execute(query, (history.programme,)).fetchone()[0])


def _check_unchanged(history: History, revision: str) -> None:
    if _revision(history) != revision:
        remedy = _("Nothing was stored. Read the file again.")
        raise DogPopError(sentences(_("Someone has just changed the records."), remedy))
