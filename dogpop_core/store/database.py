"""The SQLite file: its format, its migrations, its transactions and its failures in plain words."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from dogpop_core.errors import DogPopError

FILE_NAME = "dogpop.sqlite"
APPLICATION_ID = int.from_bytes(b"DPop")
PATIENCE_SECONDS = 120

_PROGRAMME = "programme INTEGER NOT NULL REFERENCES programmes ON DELETE CASCADE"
_CHANGE = "change INTEGER NOT NULL REFERENCES changes ON DELETE CASCADE"

# The format's version is the number of these that have run. Append one; never edit one.
MIGRATIONS: list[tuple[str, ...]] = [
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        """CREATE TABLE programmes (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL,
            key TEXT NOT NULL UNIQUE, revision TEXT NOT NULL)""",
        f"""CREATE TABLE documents ({_PROGRAMME}, topic TEXT NOT NULL, title TEXT NOT NULL,
            json TEXT NOT NULL, PRIMARY KEY (programme, topic, title))""",
        f"""CREATE TABLE changes (id INTEGER PRIMARY KEY AUTOINCREMENT, {_PROGRAMME},
            action TEXT NOT NULL, summary TEXT NOT NULL, details TEXT NOT NULL,
            made_at TEXT NOT NULL, made_by TEXT NOT NULL, undone_at TEXT, undone_by TEXT)""",
        f"""CREATE TABLE change_rows ({_CHANGE}, name TEXT NOT NULL, parquet BLOB NOT NULL,
            PRIMARY KEY (change, name))""",
        f"""CREATE TABLE problems ({_CHANGE}, stage TEXT NOT NULL, json TEXT NOT NULL,
            PRIMARY KEY (change, stage))""",
        f"CREATE TABLE originals ({_CHANGE} PRIMARY KEY, data BLOB NOT NULL)",
        f"""CREATE TABLE ledgers ({_PROGRAMME}, kind TEXT NOT NULL, parquet BLOB NOT NULL,
            PRIMARY KEY (programme, kind))""",
    ),
]


class DamagedError(Exception):
    """Stored bytes that do not decode. The transaction words it, since it knows the file."""


def default_folder() -> Path:
    return Path(os.environ.get("DOGPOP_DATA") or user_data_path("dogpop", appauthor=False))


@contextmanager
def transaction(folder: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """One all-or-nothing view of the store, on a connection of its own. Writers take turns.

    SQLite's plain journal is used, not WAL: the store then stays one file, which can be read
    from a read-only folder and leaves no copy of a purged original behind.
    """
    path = folder / FILE_NAME
    try:
        if write:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Looking at a store that does not exist yet must not create one.
        with closing(connect(path if write or _holds_data(path) else ":memory:")) as db:
            _migrate(db, path)
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield db
            db.execute("COMMIT")
    except (sqlite3.Error, OSError, DamagedError) as error:
        if message := _explain(error, path):
            raise DogPopError(message) from error
        raise


def connect(path: Path | str) -> sqlite3.Connection:
    db = sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None)
    db.execute("PRAGMA foreign_keys = ON")
    db.execute("PRAGMA secure_delete = ON")
    return db


def _holds_data(path: Path) -> bool:
    try:
        return path.stat().st_size > 0
    except FileNotFoundError:
        return False


def _migrate(db: sqlite3.Connection, path: Path) -> None:
    if _version(db, path) == len(MIGRATIONS):
        return
    db.execute("BEGIN IMMEDIATE")
    version = _version(db, path)  # Another process may have migrated while we waited.
    if 0 < version < len(MIGRATIONS):
        backup = path.with_name(f"{path.stem}-format-{version}{path.suffix}")
        with closing(connect(path)) as source, closing(connect(backup)) as copy:
            source.backup(copy)
    for migration in MIGRATIONS[version:]:
        for statement in migration:
            db.execute(statement)
    db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
    db.execute("COMMIT")


def _version(db: sqlite3.Connection, path: Path) -> int:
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


def _explain(error: Exception, path: Path) -> str | None:
    """Plain words for a failure of the disk or the file. None for a fault in our own SQL."""
    unchanged = "Nothing was changed."
    if isinstance(error, OSError):
        return f"The data folder {path.parent} cannot be used: {error.strerror}. {unchanged}"
    damaged = isinstance(error, DamagedError)
    match sqlite3.SQLITE_CORRUPT if damaged else getattr(error, "sqlite_errorcode", 0) & 0xFF:
        case sqlite3.SQLITE_FULL:
            return f"The disk that holds {path.parent} is full. {unchanged} Free some space."
        case sqlite3.SQLITE_IOERR:
            return f"The disk that holds {path.parent} is full or failing. {unchanged}"
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
            return (
                f"The data folder {path.parent} is read-only or closed to this user. {unchanged} "
                "Allow writing to it, or choose another with --data."
            )
        case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB:
            return f"{path} is damaged, and has been left as it is. Restore it from a backup."
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
            return f"Someone else has kept the records busy for too long. {unchanged} Try again."
    return None
