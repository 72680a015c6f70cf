"""Backups of the whole store, files of one programme, and restoring from either.

Both are SQLite files in the store's own format, so the same migrations serve them.
"""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers.limits import MAX_UNZIPPED_BYTES
from dogpop_core.records.schema.answers import Answers
from dogpop_core.settings import Settings
from dogpop_core.store import database, schema
from dogpop_core.store.database import FILE_NAME, DamagedStoreError, explained, transaction
from dogpop_core.store.encoding import DamagedError, unpacked_bytes
from dogpop_core.store.history import History
from dogpop_core.store.programmes import Programmes, documents, history_of, new_programme
from dogpop_core.text import _, listed, sentences

_ONE_PROGRAMME = int.from_bytes(b"DPpr")
"""The application id of a programme's file, by which a restore adds it and replaces nothing."""


class OccupiedError(DogPopError):
    """Going on would replace something, and nobody has said that it may."""


@dataclass(frozen=True)
class Copy:
    """A file that has been checked through and brought up to today's format."""

    file: str
    db: sqlite3.Connection
    whole: bool
    programmes: list[str]


def back_up(folder: Path, target: Path, name: str | None = None, *, replace: bool = False) -> None:
    """Write the store, or one programme, as it stands at one moment. Others may be using it."""
    path = folder / FILE_NAME
    with explained(path):
        if not database.holds_data(path):
            raise DogPopError(_("There is nothing to back up in {folder}.", folder=folder))
    with explained(target):
        if target.exists() and target.samefile(path):
            raise DogPopError(_("{file} is the store itself. Choose another file.", file=target))
        if target.exists() and not replace:
            raise OccupiedError(_("{file} already exists.", file=target))
        # Made beside the target and renamed, so that half a backup never takes a whole one's place.
        with TemporaryDirectory(dir=target.parent, prefix=".dogpop-") as scratch:
            made = Path(scratch) / FILE_NAME
            made.touch(mode=0o600)
            if name is None:
                _snapshot(path, made)
            else:
                made.write_bytes(programme_file(folder, name))
            made.replace(target)


def programme_file(folder: Path, name: str) -> bytes:
    """Records, history, originals, settings and plans, with no account and no link."""
    with transaction(folder) as db, closing(database.connect(":memory:")) as copy:
        database.migrate(copy, Path())
        _copy_programme(history_of(db, name, folder), copy)
        copy.execute(f"PRAGMA application_id = {_ONE_PROGRAMME}")
        return copy.serialize()


@contextmanager
def opened(file: str, source: Path | bytes) -> Iterator[Copy]:
    """The file may come from anywhere, so only a scratch copy is opened, and it is not trusted."""
    with TemporaryDirectory(prefix="dogpop-") as scratch:
        path = Path(scratch) / FILE_NAME
        with explained(path):
            if isinstance(source, bytes):
                path.write_bytes(source)
            else:
                shutil.copyfile(source, path)
        with closing(database.connect(path)) as db:
            try:
                copy = _checked(file, db, path)
            except DogPopError:
                raise
            except Exception as error:  # No list could name every way in which bytes can be wrong.
                raise _unusable(file) from error
            yield copy


def add_programme(
    folder: Path, copy: Copy, which: str | None, name: str | None, manager: int | None = None
) -> str:
    """Add one programme of the copy, under its own name or another. Nothing is ever replaced."""
    if which is None and len(copy.programmes) != 1:
        whole = _("{file} is a whole backup, not the file of one programme.", file=copy.file)
        raise DogPopError(sentences(whole, _("Whoever runs DogPop can restore it.")))
    history = history_of(copy.db, which or copy.programmes[0], copy.file)
    with transaction(folder, write=True) as db:
        return _copy_programme(history, db, name, manager)


def restore(folder: Path, copy: Copy, *, replace: bool = False) -> Path | None:
    """Make the store what the backup holds. Returns where whatever was there is now kept."""
    try:
        return _restore(folder, copy, replace)
    except DamagedStoreError as error:
        if not replace:
            raise OccupiedError(_("The store in {folder} is damaged.", folder=folder)) from error
    path, kept = folder / FILE_NAME, _unused_name(folder, "damaged")
    with explained(path):
        path.replace(kept)
        if (journal := Path(f"{path}-journal")).exists():
            journal.replace(f"{kept}-journal")
    _restore(folder, copy, replace)
    return kept


def _restore(folder: Path, copy: Copy, replace: bool) -> Path | None:
    """One transaction, so nothing can be stored after the safety copy and then be lost."""
    kept = None
    with transaction(folder, write=True) as db:
        _check_pages(db)
        names = [name for (name,) in db.execute("SELECT name FROM programmes ORDER BY key")]
        links = {token for (token,) in db.execute("SELECT token FROM links")}
        if names or db.execute("SELECT 1 FROM people").fetchone():
            if not replace:
                held = listed(names) if names else _("accounts")
                raise OccupiedError(_("{folder} already holds {held}.", folder=folder, held=held))
            kept = _unused_name(folder, "before-restore")
            back_up(folder, kept)
        tables = ("programmes", *schema.PROGRAMME_TABLES, *schema.SERVER_TABLES)
        for table in reversed((*tables, *schema.PASSING_TABLES)):
            db.execute(f"DELETE FROM {table}")
        for table in tables:
            for row in copy.db.execute(f"SELECT * FROM {table} ORDER BY rowid"):
                _insert(db, table, row)
        db.execute("UPDATE programmes SET revision = hex(randomblob(16))")
        # A link that has been revoked since the backup must not come back to life.
        for (token,) in db.execute("SELECT token FROM links").fetchall():
            if kept and token not in links:
                db.execute("DELETE FROM links WHERE token = ?", (token,))
    for name in names:
        Programmes(folder).clear_cache(name)
    return kept


def _snapshot(path: Path, made: Path) -> None:
    """The store is not migrated first: a backup is often taken just before an upgrade."""
    with closing(database.connect(path)) as db, closing(database.connect(made)) as copy:
        with explained(path):
            database.version_of(db, path)
        db.backup(copy)
        with explained(path):
            _check_pages(copy)
        for table in schema.PASSING_TABLES:
            copy.execute(f"DELETE FROM {table}")


def _copy_programme(
    source: History, db: sqlite3.Connection, name: str | None = None, manager: int | None = None
) -> str:
    query = "SELECT name FROM programmes WHERE id = ?"
    name = name or source.db.execute(query, (source.programme,)).fetchone()[0]
    name = new_programme(db, str(name), manager)
    number = history_of(db, name, "the store").programme
    for table in schema.PROGRAMME_TABLES:
        query = f"SELECT * FROM {table} WHERE programme = ? ORDER BY rowid"
        for row in source.db.execute(query, (source.programme,)):
            _insert(db, table, (number, *row[1:]))
    return name


def _insert(db: sqlite3.Connection, table: str, row: tuple[object, ...]) -> None:
    db.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def _checked(file: str, db: sqlite3.Connection, path: Path) -> Copy:
    db.execute("PRAGMA trusted_schema = OFF")
    db.execute("PRAGMA cell_size_check = ON")
    (application,), (version,) = (
        db.execute(f"PRAGMA {name}").fetchone() for name in ("application_id", "user_version")
    )
    if application not in (schema.APPLICATION_ID, _ONE_PROGRAMME) or version < 1:
        raise _unusable(file)
    database.refuse_newer(version, file)
    # With exactly our tables, the file holds no trigger or view that could run as it is read.
    with closing(database.connect(":memory:")) as ours:
        database.run_migrations(ours, 0, version)
        if _definitions(db) != _definitions(ours):
            raise _unusable(file)
    sound = db.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",)
    if not sound or db.execute("PRAGMA foreign_key_check").fetchone():
        raise _unusable(file)
    db.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
    for (data,) in db.execute(
        "SELECT parquet FROM ledgers UNION ALL SELECT parquet FROM change_rows"
    ):
        if unpacked_bytes(data) > MAX_UNZIPPED_BYTES:
            large = _("{file} holds a table too large to open.", file=file)
            raise DogPopError(sentences(large, database.UNCHANGED))
    database.migrate(db, path, keep_old=False)
    programmes = db.execute("SELECT id, name FROM programmes ORDER BY key").fetchall()
    for number, _name in programmes:
        _check_programme(file, History(db, number))
    return Copy(file, db, application != _ONE_PROGRAMME, [name for _, name in programmes])


def _check_programme(file: str, history: History) -> None:
    history.check()
    history.events()
    Settings(documents(history, "settings").get("", {}))
    for answers in documents(history, "answers").values():
        Answers(**answers)
    for plan in documents(history, "plan").values():
        if not all(isinstance(text, str) for text in plan.values()):
            raise _unusable(file)


def _definitions(db: sqlite3.Connection) -> set[tuple[str, ...]]:
    return set(db.execute("SELECT type, name, tbl_name, sql FROM sqlite_master"))


def _check_pages(db: sqlite3.Connection) -> None:
    if db.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise DamagedError


def _unusable(file: str) -> DogPopError:
    fault = _("{file} is not a DogPop backup or programme file, or it is damaged.", file=file)
    return DogPopError(sentences(fault, database.UNCHANGED))


def _unused_name(folder: Path, why: str) -> Path:
    names = (f"dogpop-{why}-{datetime.now():%Y-%m-%d}-{number}.sqlite" for number in count(1))
    return next(folder / name for name in names if not (folder / name).exists())
