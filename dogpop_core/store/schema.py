"""The store's format. Its version is the number of migrations that have run."""

import sqlite3
from collections.abc import Callable

from dogpop_core.store.upgrades import describe_imports

APPLICATION_ID = int.from_bytes(b"DPop")

_PROGRAMME = "programme INTEGER NOT NULL REFERENCES programmes ON DELETE CASCADE"
_PERSON = "person INTEGER NOT NULL REFERENCES people ON DELETE CASCADE"
_CHANGE = "programme INTEGER NOT NULL, change INTEGER NOT NULL"
_OF_CHANGE = "FOREIGN KEY (programme, change) REFERENCES changes ON DELETE CASCADE"

# Append one; never edit one, not even its spacing: a backup's tables are compared with this text.
MIGRATIONS: list[tuple[str | Callable[[sqlite3.Connection], None], ...]] = [
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        """CREATE TABLE programmes (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL,
            key TEXT NOT NULL UNIQUE, revision TEXT NOT NULL) STRICT""",
        """CREATE TABLE people (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL,
            key TEXT NOT NULL UNIQUE, password_hash TEXT NOT NULL,
            manages_all INTEGER NOT NULL) STRICT""",
        f"""CREATE TABLE documents ({_PROGRAMME}, topic TEXT NOT NULL, title TEXT NOT NULL,
            json TEXT NOT NULL, PRIMARY KEY (programme, topic, title)) STRICT""",
        f"""CREATE TABLE changes ({_PROGRAMME}, id INTEGER NOT NULL, action TEXT NOT NULL,
            summary TEXT NOT NULL, details TEXT NOT NULL, made_at TEXT NOT NULL,
            made_by TEXT NOT NULL, undone_at TEXT, undone_by TEXT,
            PRIMARY KEY (programme, id)) STRICT""",
        f"""CREATE TABLE change_rows ({_CHANGE}, name TEXT NOT NULL, parquet BLOB NOT NULL,
            PRIMARY KEY (programme, change, name), {_OF_CHANGE}) STRICT""",
        f"""CREATE TABLE problems ({_CHANGE}, stage TEXT NOT NULL, json TEXT NOT NULL,
            PRIMARY KEY (programme, change, stage), {_OF_CHANGE}) STRICT""",
        f"""CREATE TABLE originals ({_CHANGE}, data BLOB NOT NULL,
            PRIMARY KEY (programme, change), {_OF_CHANGE}) STRICT""",
        f"""CREATE TABLE ledgers ({_PROGRAMME}, kind TEXT NOT NULL, parquet BLOB NOT NULL,
            PRIMARY KEY (programme, kind)) STRICT""",
        f"""CREATE TABLE roles ({_PROGRAMME}, {_PERSON}, role TEXT NOT NULL,
            PRIMARY KEY (programme, person)) STRICT""",
        f"""CREATE TABLE uploaders ({_CHANGE}, {_PERSON},
            PRIMARY KEY (programme, change), {_OF_CHANGE}) STRICT""",
        f"""CREATE TABLE links ({_PROGRAMME}, topic TEXT NOT NULL, title TEXT NOT NULL,
            token TEXT NOT NULL UNIQUE, PRIMARY KEY (programme, topic, title),
            FOREIGN KEY (programme, topic, title) REFERENCES documents ON DELETE CASCADE) STRICT""",
        f"""CREATE TABLE events ({_PROGRAMME}, made_at TEXT NOT NULL, made_by TEXT NOT NULL,
            summary TEXT NOT NULL) STRICT""",
        f"""CREATE TABLE sessions (digest TEXT PRIMARY KEY, {_PERSON},
            expires TEXT NOT NULL) STRICT""",
        """CREATE TABLE invitations (digest TEXT PRIMARY KEY,
            programme INTEGER REFERENCES programmes ON DELETE CASCADE,
            inviter INTEGER REFERENCES people ON DELETE CASCADE,
            name TEXT NOT NULL, role TEXT NOT NULL, expires TEXT NOT NULL) STRICT""",
    ),
    (
        f"""CREATE TABLE readings ({_CHANGE}, json TEXT NOT NULL,
            PRIMARY KEY (programme, change), {_OF_CHANGE}) STRICT""",
        describe_imports,
        "UPDATE changes SET summary = json_quote(summary)",
        "UPDATE events SET summary = json_quote(summary)",
    ),
]

# Every table but `programmes` is in one of these, after any table that it refers to.
PROGRAMME_TABLES = (
    "documents",
    "changes",
    "change_rows",
    "problems",
    "originals",
    "ledgers",
    "readings",
)
"""What travels with a programme to another computer."""
SERVER_TABLES = ("people", "roles", "uploaders", "links", "events")
"""What only a whole backup holds."""
PASSING_TABLES = ("sessions", "invitations")
"""What no copy holds."""
