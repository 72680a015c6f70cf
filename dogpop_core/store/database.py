"""The SQLite file: migrating it, its transactions, and its failures in plain words."""

import errno
import logging
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from dogpop_core.errors import DogPopError
from dogpop_core.store.schema import APPLICATION_ID, MIGRATIONS

FILE_NAME = "dogpop.sqlite"
PATIENCE_SECONDS = 120

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())


class DamagedError(Exception):
    """Stored bytes that do not decode. The transaction words it, since it knows the file."""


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
        # Looking at a store that does not exist yet must not create one.
        with closing(connect(path if write or holds_data(path) else ":memory:")) as db:
            migrate(db, path)
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            db.execute("COMMIT")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn a failure of this file or its disk into a refusal that says what to do."""
    try:
        yield
    except (sqlite3.Error, OSError, DamagedError) as error:
        if refusal := _explain(error, path):
            _log.error("%s", refusal)
            raise refusal from error
        raise


def connect(path: Path | str) -> sqlite3.Connection:
    if sqlite3.sqlite_version_info < (3, 37):  # The first with STRICT tables.
        raise DogPopError(
            f"DogPop needs SQLite 3.37 or later, and this Python has {sqlite3.sqlite_version}. "
            "Use a newer Python, or DogPop's Docker image."
        )
    db = sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None)
    db.execute("PRAGMA foreign_keys = ON")
    db.execute("PRAGMA secure_delete = ON")
    return db


def holds_data(path: Path) -> bool:
    try:
        return path.stat().st_size > 0
    except FileNotFoundError:
        return False


def migrate(db: sqlite3.Connection, path: Path) -> None:
    if version_of(db, path) == len(MIGRATIONS):
        return
    db.execute("BEGIN IMMEDIATE")
    version = version_of(db, path)  # Another process may have migrated while we waited.
    if 0 < version < len(MIGRATIONS):
        backup = path.with_name(f"{path.stem}-format-{version}{path.suffix}")
        backup.touch(mode=0o600)
        with closing(connect(path)) as source, closing(connect(backup)) as copy:
            source.backup(copy)
    for migration in MIGRATIONS[version:]:
        for statement in migration:
            db.execute(statement)
    db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
    db.execute("COMMIT")


def version_of(db: sqlite3.Connection, path: Path) -> int:
    application, version, tables = db.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if tables and application != APPLICATION_ID:
        raise DogPopError(f"{path} is another program's database, and has been left as it is.")
    if version > len(MIGRATIONS):
        raise DogPopError(
            f"{path} was written by a newer DogPop (format {version}; this one reads up to "
            f"{len(MIGRATIONS)}). It has been left as it is. Upgrade DogPop to open it."
        )
    return int(version)


def _explain(error: Exception, path: Path) -> DogPopError | None:
    """None for a fault in our own SQL."""
    folder, unchanged = path.parent, "Nothing was changed."
    match _code(error):
        case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB:
            return DamagedStoreError(
                f"{path} is damaged, and has been left as it is. Restore it from a backup."
            )
        case sqlite3.SQLITE_FULL:
            message = f"The disk that holds {folder} is full. {unchanged} Free some space."
        case sqlite3.SQLITE_IOERR:
            message = f"The disk that holds {folder} is full or failing. {unchanged}"
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
            message = (
                f"The folder {folder} is read-only or closed to this user. {unchanged} "
                "Allow writing to it, or choose another."
            )
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
            message = f"Someone else has kept the records busy for too long. {unchanged} Try again."
        case _ if isinstance(error, OSError):
            message = f"The folder {folder} cannot be used: {error.strerror}. {unchanged}"
        case _:
            return None
    return DogPopError(message)


def _code(error: Exception) -> int:
    """SQLite's code for the failure, whoever met it."""
    if isinstance(error, DamagedError):
        return sqlite3.SQLITE_CORRUPT
    if isinstance(error, OSError):
        if error.errno in (errno.EROFS, errno.EACCES):
            return sqlite3.SQLITE_READONLY
        return sqlite3.SQLITE_FULL if error.errno == errno.ENOSPC else 0
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
