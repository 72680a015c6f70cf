"""A programme's changes, in order. The records are whatever the changes not undone give."""

import getpass
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from enum import StrEnum
from functools import cached_property
from typing import Any

import pandas as pd

from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import Choice, Correction, Ledger, Outcome, any_change, describe
from dogpop_core.records.merge.ledger import STEPS
from dogpop_core.records.reading.file import Reading
from dogpop_core.records.schema.kinds import KINDS, Kind
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.tables import Records
from dogpop_core.store import encoding


class Action(StrEnum):
    IMPORT = "import"
    CORRECTION = "correction"
    AREA_MERGE = "area merge"
    NO_WORK = "no work"


class UndecidedError(DogPopError):
    """The change would leave a file partly matching the records: add, or replace?"""


@dataclass(frozen=True)
class Change:
    id: int
    action: Action
    summary: str
    details: Mapping[str, Any]
    """For an import, among others: file, choice and counts."""
    at: datetime
    by: str
    undone_at: datetime | None
    undone_by: str | None
    has_original: bool
    uploader: int | None
    """The account that made an import. A name will not do: another person may come to have it."""


@dataclass(frozen=True)
class Event:
    """A change to the settings, plans or people. Unlike a change to the records, it has no undo."""

    at: datetime
    by: str
    summary: str


class History:
    """One programme's history and ledger, within one transaction."""

    def __init__(self, db: sqlite3.Connection, programme: int) -> None:
        self.db, self.programme = db, programme

    def changes(self) -> list[Change]:
        rows = self.db.execute(
            "SELECT id, action, summary, details, made_at, made_by, undone_at, undone_by, "
            "id IN (SELECT change FROM originals WHERE programme = :id), "
            "(SELECT person FROM uploaders WHERE programme = :id AND change = id) "
            "FROM changes WHERE programme = :id ORDER BY id",
            {"id": self.programme},
        )
        return [_change(*row) for row in rows]

    def change(self, number: int) -> Change:
        for change in self.changes():
            if change.id == number:
                return change
        raise DogPopError(f"This programme's history has no change number {number}.")

    def live(self, *actions: Action) -> list[Change]:
        return [c for c in self.changes() if c.action in actions and not c.undone_at]

    @cached_property
    def ledger(self) -> Ledger:
        rows = self.db.execute(
            "SELECT kind, parquet FROM ledgers WHERE programme = ?", (self.programme,)
        )
        tables = {kind: encoding.read_table(KINDS[kind], data, STEPS) for kind, data in rows}
        corrections = [self._correction(change) for change in self.live(Action.CORRECTION)]
        return Ledger(tables, self._merged(), corrections)

    def next_step(self) -> int:
        query = "SELECT coalesce(max(id), 0) + 1 FROM changes WHERE programme = ?"
        return int(self.db.execute(query, (self.programme,)).fetchone()[0])

    def note(self, by: str, summary: str) -> None:
        self._insert("events", now(), by, summary)

    def events(self) -> list[Event]:
        """Newest first."""
        rows = self.db.execute(
            "SELECT made_at, made_by, summary FROM events WHERE programme = ? ORDER BY rowid DESC",
            (self.programme,),
        )
        return [Event(datetime.fromisoformat(at), by, summary) for at, by, summary in rows]

    def records(self) -> Records:
        # A copy of a file that is already in would only repeat its problems.
        problems = dict.fromkeys(
            problem
            for change in self.live(Action.IMPORT)
            if any_change(change.details["counts"])
            for problem in self.problems(change)
        )
        marks = [mark for c in self.live(Action.NO_WORK) for mark in c.details["months"]]
        spelling = self.ledger.spelling(area for _, area in marks) if marks else {}
        idle = frozenset((date.fromisoformat(month), spelling[area]) for month, area in marks)
        return Records(self.ledger.records(), tuple(problems), idle)

    def problems(self, change: Change) -> list[Problem]:
        query = "SELECT json FROM problems WHERE programme = ? AND change = ? ORDER BY rowid"
        texts = self.db.execute(query, (self.programme, change.id))
        return [problem for (text,) in texts for problem in encoding.read_problems(text)]

    def append(
        self,
        action: Action,
        summary: str,
        details: Mapping[str, object],
        by: str,
        tables: Mapping[str, pd.DataFrame] | None = None,
    ) -> int:
        number, text = self.next_step(), encoding.write_json(details)
        self._insert("changes", number, action.value, summary, text, now(), by, None, None)
        for name, table in (tables or {}).items():
            self._insert("change_rows", number, name, encoding.write_table(table))
        return number

    def append_import(
        self, outcome: Outcome, data: bytes, digest: str, by: str, uploader: int | None
    ) -> None:
        reading = outcome.reading
        details = {
            "file": reading.file,
            "digest": digest,
            "choice": outcome.choice,
            "counts": outcome.counts,
            "left_out_by_reader": reading.left_out,
        }
        number = self.append(Action.IMPORT, reading.summary, details, by, reading.tables)
        self._insert("originals", number, data)
        if uploader is not None:
            self._insert("uploaders", number, uploader)
        self._keep_problems(number, "reading", reading.problems)
        self._keep_problems(number, "merging", outcome.findings)

    def undo(self, change: Change, by: str, choice: Choice | None) -> None:
        self.db.execute(
            "UPDATE changes SET undone_at = ?, undone_by = ? WHERE programme = ? AND id = ?",
            (now(), by, self.programme, change.id),
        )
        if change.action is not Action.NO_WORK:
            self.replay(0 if change.action is Action.AREA_MERGE else change.id, choice)

    def replay(self, first: int, choice: Choice | None) -> None:
        """Work the records out again from this step on.

        An import that needed no choice when it was made may need one now; `choice` answers it.
        """
        ledger = self.ledger
        ledger.rewind(first)
        ledger.merged = self._merged()
        ledger.corrections = []
        for change in self.live(Action.IMPORT, Action.CORRECTION):
            if change.action is Action.IMPORT:
                if change.id >= first:
                    self._take_again(change, choice)
            elif change.id >= first:
                ledger.correct(change.id, self._correction(change))
            else:
                ledger.corrections.append(self._correction(change))

    def save(self) -> None:
        if "ledger" not in vars(self):
            return
        for kind in self.ledger.touched:
            self._insert("ledgers", kind, encoding.write_table(self.ledger.tables[kind]))

    def check(self) -> None:
        """Decode all that is stored, and fail in any way at all if some of it is not sound."""
        for change in self.changes():
            if change.action is Action.IMPORT:
                describe(change.details["counts"])
                self._tables(change)
                self.problems(change)
                if not isinstance(change.details["file"], str):
                    raise TypeError
        self.records()

    def rewrite_details(self, change: Change, details: Mapping[str, object]) -> None:
        self.db.execute(
            "UPDATE changes SET details = ? WHERE programme = ? AND id = ?",
            (encoding.write_json(details), self.programme, change.id),
        )

    def _insert(self, table: str, *values: object) -> None:
        marks = ", ?" * len(values)
        query = f"INSERT OR REPLACE INTO {table} VALUES (?{marks})"
        self.db.execute(query, (self.programme, *values))

    def _take_again(self, change: Change, answer: Choice | None) -> None:
        details = dict(change.details)
        reading = Reading(details["file"], self._tables(change))
        choice = Choice(details["choice"]) if details["choice"] else None
        outcome = self.ledger.take(change.id, reading, choice)
        if outcome.undecided:
            # Kept apart from the choice, since it holds only while there is a doubt.
            if not details.setdefault("answer", answer):
                raise UndecidedError(
                    f"After this change, {outcome.doubt} Your answer will hold for any later file "
                    "in the same position."
                )
            self.ledger.rewind(change.id)
            outcome = self.ledger.take(change.id, reading, Choice(details["answer"]))
        details["counts"] = outcome.counts
        details["counts"]["left_out"] += details["left_out_by_reader"]
        self.rewrite_details(change, details)
        self._keep_problems(change.id, "merging", outcome.findings)

    def _keep_problems(self, number: int, stage: str, problems: tuple[Problem, ...]) -> None:
        self._insert("problems", number, stage, encoding.write_problems(problems))

    def _tables(self, change: Change, kind: Kind | None = None) -> dict[str, pd.DataFrame]:
        rows = self.db.execute(
            "SELECT name, parquet FROM change_rows WHERE programme = ? AND change = ? "
            "ORDER BY rowid",
            (self.programme, change.id),
        )
        return {name: encoding.read_table(kind or KINDS[name], data) for name, data in rows}

    def _correction(self, change: Change) -> Correction:
        kind = KINDS[change.details["kind"]]
        return Correction(kind, **self._tables(change, kind))

    def _merged(self) -> list[tuple[str, str]]:
        return [(c.details["spelling"], c.details["area"]) for c in self.live(Action.AREA_MERGE)]


def local_user() -> str:
    """Who makes a change when nobody has signed in: the user of this computer."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # A container's user may have no name.
        return "this computer"


def _change(
    number: int,
    action: str,
    summary: str,
    details: str,
    at: str,
    by: str,
    undone_at: str | None,
    undone_by: str | None,
    has_original: int,
    uploader: int | None,
) -> Change:
    return Change(
        number,
        Action(action),
        summary,
        encoding.read_json(details),
        datetime.fromisoformat(at),
        by,
        datetime.fromisoformat(undone_at) if undone_at else None,
        undone_by,
        bool(has_original),
        uploader,
    )


def now(later_by: timedelta = timedelta()) -> str:
    """As times are stored: in UTC, so that they sort as text."""
    return (datetime.now(UTC) + later_by).isoformat(timespec="seconds")
