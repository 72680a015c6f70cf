"""A programme's changes as they are written down, with what each one keeps."""

import getpass
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import Any

import pandas as pd

from dogpop_core.errors import DogPopError
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.problems import Problem
from dogpop_core.store import encoding, formats
from dogpop_core.store.encoding import Provenance
from dogpop_core.store.schema import MIGRATIONS
from dogpop_core.text import Text, _


class Action(StrEnum):
    IMPORT = "import"
    CORRECTION = "correction"
    AREA_MERGE = "area merge"
    NO_WORK = "no work"
    REREAD = "read again"


@dataclass(frozen=True)
class Change:
    id: int
    action: Action
    summary: Text
    details: Mapping[str, Any]
    """For an import, among others: file, choice and counts. For a new reading of one: of,
    the import's id, and batch, which is the same for files that were read again together."""
    at: datetime
    by: str
    undone_at: datetime | None
    undone_by: str | None
    has_original: bool
    uploader: int | None
    """The account that made an import or a correction. A name may pass to another person."""


@dataclass(frozen=True)
class Event:
    """A change to the settings, plans or people. Unlike a change to the records, it has no undo."""

    at: datetime
    by: str
    summary: Text


class Log:
    """One programme's changes, within one transaction."""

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
        return list(map(_change, rows))

    def change(self, number: int) -> Change:
        for change in self.changes():
            if change.id == number:
                return change
        raise DogPopError(_("The history has no change number {number}.", number=str(number)))

    def live(self, *actions: Action) -> list[Change]:
        return [c for c in self.changes() if c.action in actions and not c.undone_at]

    def imports(self) -> dict[int, tuple[Change, Change]]:
        """Each live import by its id, with the change that holds its present reading."""
        return present_readings(self.changes())

    def next_step(self) -> int:
        query = "SELECT coalesce(max(id), 0) + 1 FROM changes WHERE programme = ?"
        return int(self.db.execute(query, (self.programme,)).fetchone()[0])

    def note(self, by: str, summary: Text) -> None:
        self._insert("events", now(), by, encoding.write_text(summary))

    def events(self) -> list[Event]:
        """Newest first."""
        rows = self.db.execute(
            "SELECT made_at, made_by, summary FROM events WHERE programme = ? ORDER BY rowid DESC",
            (self.programme,),
        )
        return [Event(datetime.fromisoformat(at), by, encoding.read_text(s)) for at, by, s in rows]

    def problems(self, change: Change) -> list[Problem]:
        """Those of an import's present reading, and then those that merging it found."""
        reading = self.imports().get(change.id, (change, change))[1]
        return self._problems(change, reading)

    def provenance(self, change: Change) -> Provenance:
        query = "SELECT json FROM readings WHERE programme = ? AND change = ?"
        found = self.db.execute(query, (self.programme, change.id)).fetchone()
        return encoding.read_provenance(found[0]) if found else Provenance()

    def tables(self, change: Change) -> dict[str, pd.DataFrame]:
        """A reading's rows by kind, or a correction's row before and after."""
        rows = self.db.execute(
            "SELECT name, parquet FROM change_rows WHERE programme = ? AND change = ? "
            "ORDER BY rowid",
            (self.programme, change.id),
        )
        kind, version = change.details.get("kind"), len(MIGRATIONS)
        return {name: encoding.read_table(kind or name, data, version) for name, data in rows}

    def append(
        self,
        action: Action,
        summary: Text,
        details: Mapping[str, Any],
        by: str,
        tables: Mapping[str, pd.DataFrame] | None = None,
    ) -> int:
        number = self.next_step()
        written = encoding.write_text(summary), encoding.write_json(details)
        self._insert("changes", number, action.value, *written, now(), by, None, None)
        self._keep_tables(number, tables or {}, details.get("kind"))
        return number

    def append_reading(
        self, action: Action, reading: Reading, details: Mapping[str, object], by: str
    ) -> int:
        details = {"file": reading.file, **details, "left_out_by_reader": reading.left_out}
        number = self.append(action, reading.summary, details, by, reading.tables)
        self._keep_problems(number, "reading", reading.problems)
        provenance = Provenance(reading.files, reading.gaps, reading.precedents)
        self._insert("readings", number, encoding.write_provenance(provenance))
        return number

    def rewrite_details(self, change: Change, details: Mapping[str, object]) -> None:
        self.db.execute(
            "UPDATE changes SET details = ? WHERE programme = ? AND id = ?",
            (encoding.write_json(details), self.programme, change.id),
        )

    def _insert(self, table: str, *values: object) -> None:
        marks = ", ?" * len(values)
        query = f"INSERT OR REPLACE INTO {table} VALUES (?{marks})"
        self.db.execute(query, (self.programme, *values))

    def _keep_problems(self, number: int, stage: str, problems: tuple[Problem, ...]) -> None:
        self._insert("problems", number, stage, encoding.write_problems(problems))

    def _keep_tables(
        self, number: int, tables: Mapping[str, pd.DataFrame], kind: str | None = None
    ) -> None:
        for name, table in tables.items():
            formats.check(kind or name, table, len(MIGRATIONS))
            self._insert("change_rows", number, name, encoding.write_table(table))

    def _problems(self, change: Change, reading: Change) -> list[Problem]:
        texts = self.db.execute(
            "SELECT json FROM problems WHERE programme = ? "
            "AND (change, stage) IN (VALUES (?, 'reading'), (?, 'merging')) ORDER BY stage DESC",
            (self.programme, reading.id, change.id),
        )
        return [problem for (text,) in texts for problem in encoding.read_problems(text)]


def present_readings(changes: Iterable[Change]) -> dict[int, tuple[Change, Change]]:
    """`changes` come oldest first. An import that has not been read again holds its own reading."""
    found = {}
    for change in (change for change in changes if not change.undone_at):
        if change.action is Action.IMPORT:
            found[change.id] = change, change
        elif change.action is Action.REREAD:
            found[change.details["of"]] = found[change.details["of"]][0], change
    return found


def local_user() -> str:
    """Who makes a change when nobody has signed in: the user of this computer."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # A container's user may have no name.
        return "this computer"


def _change(row: tuple[Any, ...]) -> Change:
    number, action, summary, details, at, by, undone_at, undone_by, has_original, uploader = row
    what = Action(action), encoding.read_text(summary), encoding.read_json(details)
    made = datetime.fromisoformat(at), by
    undone = datetime.fromisoformat(undone_at) if undone_at else None, undone_by
    return Change(number, *what, *made, *undone, bool(has_original), uploader)


def now(later_by: timedelta = timedelta()) -> str:
    """As times are stored: in UTC, so that they sort as text."""
    return (datetime.now(UTC) + later_by).isoformat(timespec="seconds")
