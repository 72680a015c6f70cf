"""The SQLite file: migrating it, its transactions, and its failures in plain words."""

import errno
import logging
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path
from uuid import uuid4

from platformdirs import user_data_path

from dogpop_core.errors import DogPopError
from dogpop_core.store.encoding import DamagedError
from dogpop_core.store.formats import UnknownError
from dogpop_core.store.schema import APPLICATION_ID, MIGRATIONS
from dogpop_core.text import _, english, sentences

FILE_NAME = "dogpop.sqlite"
PATIENCE_SECONDS = 120
MOST_PAGES_HELD = 125_000
"""About 500 MB. A write waits in memory up to this, since readers are shut out once it spills."""
UNCHANGED = _("Nothing was changed.")
_READ_ONLY = (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM)

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())


class DamagedStoreError(DogPopError):
    """The file is damaged, as opposed to out of reach."""


def default_folder() -> Path:
    folder = os.environ.get("DOGPOP_DATA") or user_data_path("dogpop", appauthor=False)
    return Path(folder).expanduser()


@contextmanager
def transaction(folder: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """One all-or-nothing view of the store, on a connection of its own. Writers take turns.

    SQLite's plain journal is used, not WAL: the store then stays one file, which can be read
    from a read-only folder and leaves no copy of a purged original behind.
    """
    path = folder / FILE_NAME
    with explained(path):
        if write:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not path.exists():
                path.touch(mode=0o600)
        with closing(_migrated(path, write)) as db:
            db.execute(f"PRAGMA cache_spill = {MOST_PAGES_HELD}")
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            db.execute("COMMIT")


def _migrated(path: Path, write: bool) -> sqlite3.Connection:
    """A connection in today's format. A store that cannot be rewritten can still be read."""
    # Looking at a store that does not exist yet must not create one.
    db = connect(path if write or holds_data(path) else ":memory:")
    try:
        migrate(db, path)
    except Exception as error:
        db.close()
        if write or _code(error) not in (*_READ_ONLY, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
            raise
        stat = path.stat()
        address, _keeper = _in_memory(path, (stat.st_mtime_ns, stat.st_size))
        return connect(address)
    return db


@lru_cache(maxsize=1)
def _in_memory(path: Path, stamp: tuple[int, int]) -> tuple[str, sqlite3.Connection]:
    """A migrated copy's address, and the connection that keeps it. `stamp` is for the cache."""
    address = f"file:{uuid4().hex}?mode=memory&cache=shared"
    keeper = connect(address)
    with closing(connect(path)) as source:
        source.backup(keeper)
    migrate(keeper, path, keep_old=False)
    return address, keeper


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn a failure of this file or its disk into a refusal that says what to do."""
    try:
        yield
    except (sqlite3.Error, OSError, DamagedError, UnknownError) as error:
        if refusal := _explain(error, path):
            _log.error("%s", english(*refusal.args))
            raise refusal from error
        raise


def connect(path: Path | str) -> sqlite3.Connection:
    if sqlite3.sqlite_version_info < (3, 37):  # The first with STRICT tables.
        old = _("DogPop needs SQLite 3.37 or later, not {version}.", version=sqlite3.sqlite_version)
        raise DogPopError(sentences(old, _("Use a newer Python, or DogPop's Docker image.")))
    uri = isinstance(path, str)
    db = sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None, uri=uri)
    db.execute("PRAGMA foreign_keys = ON")
    db.execute("PRAGMA secure_delete = ON")
    return db


def holds_data(path: Path) -> bool:
    try:
        return path.stat().st_size > 0
    except FileNotFoundError:
        return False


def migrate(db: sqlite3.Connection, path: Path, *, keep_old: bool = True) -> None:
    if version_of(db, path) == len(MIGRATIONS):
        return
    db.execute("BEGIN IMMEDIATE")
    version = version_of(db, path)  # Another process may have migrated while we waited.
    if keep_old and 0 < version < len(MIGRATIONS):
        backup = path.with_name(f"{path.stem}-format-{version}{path.suffix}")
        backup.touch(mode=0o600)
        with closing(connect(path)) as source, closing(connect(backup)) as copy:
            source.backup(copy)
    run_migrations(db, version, len(MIGRATIONS))
    db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
    db.execute("COMMIT")


def run_migrations(db: sqlite3.Connection, since: int, until: int) -> None:
    for migration in MIGRATIONS[since:until]:
        for step in migration:
            if isinstance(step, str):
                db.execute(step)
            else:
                step(db)


def version_of(db: sqlite3.Connection, path: Path) -> int:
    application, version, tables = db.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if tables and application != APPLICATION_ID:
        foreign = _("{path} is another program's database.", path=path)
        raise DogPopError(sentences(foreign, UNCHANGED))
    refuse_newer(version, path)
    return int(version)


def refuse_newer(version: int, file: Path | str) -> None:
    if version > (ours := len(MIGRATIONS)):
        newer = _("{file} was written by a newer DogPop, in format {n}.", file=file, n=version)
        remedy = _("This one reads up to format {n}. Upgrade DogPop to open it.", n=ours)
        raise DogPopError(sentences(newer, UNCHANGED, remedy))


def _explain(error: Exception, path: Path) -> DogPopError | None:
    """None for a fault in our own SQL."""
    folder, kind, remedy = path.parent, DogPopError, None
    match _code(error):
        case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB:
            kind, fault = DamagedStoreError, _("{path} is damaged.", path=path)
            remedy = _("Restore it from a backup.")
        case sqlite3.SQLITE_FULL:
            fault = _("The disk that holds {folder} is full.", folder=folder)
            remedy = _("Free some space.")
        case sqlite3.SQLITE_IOERR:
            fault = _("The disk that holds {folder} is full or failing.", folder=folder)
        case code if code in _READ_ONLY:
            fault = _("The folder {folder} is read-only or closed to this user.", folder=folder)
            remedy = _("Allow writing to it, or choose another.")
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
            fault = _("Someone else has kept the records busy for too long.")
            remedy = _("Try again.")
        case _ if isinstance(error, UnknownError):
            kind, (what,) = DamagedStoreError, error.args
            fault = _("{path} holds {what}, which its format does not have.", path=path, what=what)
            remedy = _("Open it with the DogPop that wrote it, or restore a backup.")
        case _ if isinstance(error, OSError):
            why = error.strerror
            fault = _("The folder {folder} cannot be used: {why}.", folder=folder, why=why)
        case _:
            return None
    return kind(sentences(fault, UNCHANGED, remedy))


def _code(error: Exception) -> int:
    """SQLite's code for the failure, whoever met it."""
    if isinstance(error, DamagedError):
        return sqlite3.SQLITE_CORRUPT
    if isinstance(error, OSError):
        if error.errno in (errno.EROFS, errno.EACCES):
            return sqlite3.SQLITE_READONLY
        return sqlite3.SQLITE_FULL if error.errno == errno.ENOSPC else 0
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
