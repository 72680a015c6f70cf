"""Programmes, and the small things that each one keeps: settings, plans and answers."""

import os
import shutil
import sqlite3
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from typing import Any
from uuid import uuid4

from dogpop_core.errors import DogPopError
from dogpop_core.records.schema.answers import Answers
from dogpop_core.settings import BY_NAME
from dogpop_core.store.changes import Event, local_user
from dogpop_core.store.database import transaction
from dogpop_core.store.encoding import read_json, write_json
from dogpop_core.store.history import History
from dogpop_core.text import _, sentences
from dogpop_core.text.stored import Coded

DEMO = "demo"
LONGEST_NAME = 80

_SET = Coded("setting-set", _('Set "{name}" to {now}'))
_CHANGED = Coded("setting-changed", _('Changed "{name}" from {was} to {now}'))
_CLEARED = Coded("setting-cleared", _('Cleared "{name}", which was {was}'))
_PLAN_SAVED = Coded("plan-saved", _('Saved the plan "{title}"'))
_PLAN_DELETED = Coded("plan-deleted", _('Deleted the plan "{title}"'))


class Programmes:
    """Each call is one transaction on its own connection, so threads may share an instance."""

    def __init__(self, folder: Path | str) -> None:
        self.folder = Path(folder).expanduser()

    def programmes(self) -> list[str]:
        with transaction(self.folder) as db:
            return [name for (name,) in db.execute("SELECT name FROM programmes ORDER BY key")]

    def has_programme(self, name: str) -> bool:
        return name_key(name) in map(name_key, self.programmes())

    def create_programme(self, name: str, *, manager: int | None = None) -> str:
        """Returns the name as it is kept, with its spacing tidied."""
        with transaction(self.folder, write=True) as db:
            return new_programme(db, name, manager)

    def delete_programme(self, name: str) -> None:
        with self._open(name, write=True) as history:
            history.db.execute("DELETE FROM programmes WHERE id = ?", (history.programme,))
        self.clear_cache(name)

    def cache(self, name: str) -> Path:
        """The folder for results that can be worked out again. It need not exist."""
        root = Path(os.environ.get("DOGPOP_CACHE") or self.folder / "cache").expanduser()
        return root / sha256(name_key(name).encode()).hexdigest()[:16]

    def clear_cache(self, name: str) -> None:
        shutil.rmtree(self.cache(name), ignore_errors=True)

    def settings(self, name: str) -> dict[str, str]:
        return dict(self._documents(name, "settings").get("", {}))

    def save_settings(self, name: str, values: Mapping[str, str], *, by: str = "") -> None:
        with self._changing(name) as history:
            old = documents(history, "settings").get("", {})
            put_document(history, "settings", "", dict(values))
            for key in old | dict(values):
                if (was := old.get(key)) != (now := values.get(key)):
                    said = _CLEARED if now is None else _SET if was is None else _CHANGED
                    label = BY_NAME[key].label if key in BY_NAME else key
                    if key in BY_NAME:
                        was, now = (BY_NAME[key].shown(text) for text in (was, now))
                    history.note(by or local_user(), said(name=label, was=was or "", now=now or ""))

    def plans(self, name: str) -> dict[str, dict[str, str]]:
        return self._documents(name, "plan")

    def save_plan(self, name: str, title: str, values: Mapping[str, str], *, by: str = "") -> None:
        title = checked_name(title)
        with self._open(name, write=True) as history:
            put_document(history, "plan", title, dict(values))
            history.note(by or local_user(), _PLAN_SAVED(title=title))

    def delete_plan(self, name: str, title: str, *, by: str = "") -> None:
        """Its link, if it has one, goes with it."""
        with self._open(name, write=True) as history:
            query = "DELETE FROM documents WHERE programme = ? AND topic = 'plan' AND title = ?"
            if history.db.execute(query, (history.programme, title)).rowcount:
                history.note(by or local_user(), _PLAN_DELETED(title=title))

    def events(self, name: str) -> list[Event]:
        with self._open(name) as history:
            return history.events()

    def answers(self, name: str) -> dict[str, Answers]:
        """What has been said of this programme's files, by their tables' fingerprints."""
        return {key: Answers(**saved) for key, saved in self._documents(name, "answers").items()}

    def _documents(self, name: str, topic: str) -> dict[str, Any]:
        with self._open(name) as history:
            return documents(history, topic)

    @contextmanager
    def _open(self, name: str, *, write: bool = False, create: bool = False) -> Iterator[History]:
        name = _programme_name(name) if create else name
        with transaction(self.folder, write=write) as db:
            if create:
                _create(db, name)
            yield history_of(db, name, self.folder)

    @contextmanager
    def _changing(self, name: str, *, create: bool = False) -> Iterator[History]:
        """A transaction that may alter the programme's figures."""
        with self._open(name, write=True, create=create) as history:
            writes = history.db.total_changes
            yield history
            history.save()
            if history.db.total_changes > writes:
                history.db.execute(
                    "UPDATE programmes SET revision = ? WHERE id = ?",
                    (uuid4().hex, history.programme),
                )


def history_of(db: sqlite3.Connection, name: str, place: Path | str) -> History:
    found = db.execute("SELECT id FROM programmes WHERE key = ?", (name_key(name),)).fetchone()
    if not found:
        missing = _('There is no programme called "{name}" in {place}.', name=name, place=place)
        raise DogPopError(missing)
    return History(db, found[0])


def new_programme(db: sqlite3.Connection, name: str, manager: int | None = None) -> str:
    name = _programme_name(name)
    if not _create(db, name):
        taken = _('There is already a programme called "{name}". Choose another name.', name=name)
        raise DogPopError(taken)
    if manager is not None:
        db.execute("INSERT INTO roles VALUES (last_insert_rowid(), ?, 'manager')", (manager,))
    return name


def documents(history: History, topic: str) -> dict[str, Any]:
    rows = history.db.execute(
        "SELECT title, json FROM documents WHERE programme = ? AND topic = ? ORDER BY rowid",
        (history.programme, topic),
    )
    return {title: read_json(text) for title, text in rows}


def name_key(name: str) -> str:
    """Names that differ only in case or spacing are one programme."""
    printable = name.encode(errors="replace").decode()
    return unicodedata.normalize("NFKC", " ".join(printable.split())).casefold()


def checked_name(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise DogPopError(_("Give a name of 1 to {most} characters.", most=LONGEST_NAME))
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise DogPopError(_("The name holds a character that cannot be printed."))
    return name


def _programme_name(name: str) -> str:
    if name_key(name) == DEMO:
        kept = _('The name "demo" is kept for the simulated programme. It takes no real records.')
        raise DogPopError(sentences(kept, _("Choose another name.")))
    return checked_name(name)


def _create(db: sqlite3.Connection, name: str) -> bool:
    query = "INSERT OR IGNORE INTO programmes (name, key, revision) VALUES (?, ?, ?)"
    return db.execute(query, (name, name_key(name), uuid4().hex)).rowcount > 0


def put_document(history: History, topic: str, title: str, value: object) -> None:
    history.db.execute(
        "INSERT INTO documents VALUES (?, ?, ?, ?) "
        "ON CONFLICT (programme, topic, title) DO UPDATE SET json = excluded.json",
        (history.programme, topic, title, write_json(value)),
    )
