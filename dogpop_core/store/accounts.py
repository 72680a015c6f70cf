"""People's accounts: passwords, and the sessions that signing in begins."""

import secrets
import sqlite3
import unicodedata
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from hashlib import sha256
from pathlib import Path
from threading import Semaphore

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from dogpop_core.errors import DogPopError
from dogpop_core.store.changes import now
from dogpop_core.store.database import transaction
from dogpop_core.store.programmes import checked_name, name_key
from dogpop_core.text import _, sentences

SESSION_LENGTH = timedelta(days=30)
SHORTEST_PASSWORD, LONGEST_PASSWORD = 10, 200
ADVICE = _("Three or four unrelated words make a good password.")

_HASHER = PasswordHasher()
_HASHING = Semaphore(2)  # Each hash takes 64 MB, and anyone can ask for one.


@dataclass(frozen=True)
class Person:
    id: int
    name: str
    manages_all: bool
    """True of the first manager, so that no programme is ever left with nobody to manage it."""


class Accounts:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def called(self, name: str) -> Person:
        with transaction(self.folder) as db:
            return person_called(db, name)

    def add(self, name: str, password: str, *, manages_all: bool = False) -> Person:
        hashed = hash_new_password(name, password)
        with transaction(self.folder, write=True) as db:
            return new_person(db, name, hashed, manages_all)

    def remove(self, name: str) -> None:
        with transaction(self.folder, write=True) as db:
            db.execute("DELETE FROM people WHERE id = ?", (person_called(db, name).id,))

    def set_password(self, name: str, password: str) -> None:
        """This signs the person out everywhere."""
        hashed = hash_new_password(name, password)
        with transaction(self.folder, write=True) as db:
            person = person_called(db, name)
            db.execute("UPDATE people SET password_hash = ? WHERE id = ?", (hashed, person.id))
            db.execute("DELETE FROM sessions WHERE person = ?", (person.id,))

    def sign_in(self, name: str, password: str) -> str | None:
        """A new session's token. An unknown name takes as long to refuse as a wrong password."""
        with transaction(self.folder) as db:
            query = "SELECT password_hash FROM people WHERE key = ?"
            (hashed,) = db.execute(query, (name_key(name),)).fetchone() or (_decoy(),)
        try:
            with _HASHING:
                _HASHER.verify(hashed, _as_bytes(password))
        except (VerificationError, InvalidHashError):
            return None
        with transaction(self.folder, write=True) as db:
            # The password may have been reset, or the person removed, while it was checked.
            found = people(db, "WHERE key = ? AND password_hash = ?", name_key(name), hashed)
            return new_session(db, found[0]) if found else None

    def sign_out(self, token: str) -> None:
        with transaction(self.folder, write=True) as db:
            db.execute("DELETE FROM sessions WHERE digest = ?", (digest(token),))


def people(db: sqlite3.Connection, clause: str, *values: object) -> list[Person]:
    rows = db.execute(f"SELECT id, name, manages_all FROM people {clause}", values)
    return [Person(number, name, bool(manages_all)) for number, name, manages_all in rows]


def person_called(db: sqlite3.Connection, name: str) -> Person:
    if found := people(db, "WHERE key = ?", name_key(name)):
        return found[0]
    raise DogPopError(_('Nobody signs in as "{name}".', name=name))


def signed_in(db: sqlite3.Connection, token: str) -> Person | None:
    clause = "JOIN sessions ON person = id WHERE digest = ? AND expires > ?"
    return next(iter(people(db, clause, digest(token), now())), None)


def new_person(db: sqlite3.Connection, name: str, hashed: str, manages_all: bool) -> Person:
    name = checked_name(name)
    if people(db, "WHERE key = ?", name_key(name)):
        raise DogPopError(_('Someone already signs in as "{name}". Choose another.', name=name))
    db.execute(
        "INSERT INTO people VALUES (NULL, ?, ?, ?, ?)", (name, name_key(name), hashed, manages_all)
    )
    return person_called(db, name)


def new_session(db: sqlite3.Connection, person: Person) -> str:
    token = new_token()
    db.execute("DELETE FROM sessions WHERE expires <= ?", (now(),))
    db.execute(
        "INSERT INTO sessions VALUES (?, ?, ?)", (digest(token), person.id, now(SESSION_LENGTH))
    )
    return token


def hash_new_password(name: str, password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        low, high = SHORTEST_PASSWORD, LONGEST_PASSWORD
        needs = _("A password needs {low} to {high} characters.", low=low, high=high)
        raise DogPopError(sentences(needs, ADVICE))
    plain = name_key(password)
    rest = plain.replace(name_key(name), "").replace("password", "").replace("dogpop", "")
    if len(set(rest)) < 5 or any(rest in run for run in ("01234567890123", "qwertyuiopasdfghjkl")):
        raise DogPopError(sentences(_("That password is too easy to guess."), ADVICE))
    with _HASHING:
        return _HASHER.hash(_as_bytes(password))


def new_token() -> str:
    return secrets.token_hex(24)


def digest(token: str) -> str:
    """Tokens are stored as digests, so that reading the store signs nobody in."""
    return sha256(token.encode(errors="replace")).hexdigest()


def _as_bytes(password: str) -> bytes:
    """Keyboards differ in how they compose the same accented or Indian letter."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


@cache
def _decoy() -> str:
    return _HASHER.hash(new_token())
