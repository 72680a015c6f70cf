"""Who belongs to a programme, and the invitations by which they join it.

A manager never chooses or learns another person's password, and so cannot pass as that person in
a programme that is not theirs.
"""

import sqlite3
from dataclasses import dataclass
from datetime import datetime, timedelta

from dogpop_core.errors import DogPopError
from dogpop_core.store import accounts
from dogpop_core.store.accounts import Person
from dogpop_core.store.changes import now
from dogpop_core.store.database import transaction
from dogpop_core.store.history import History
from dogpop_core.store.programmes import Programmes, checked_name
from dogpop_core.store.roles import NOUNS, Role
from dogpop_core.text import _, sentences
from dogpop_core.text.stored import Coded

INVITATION_LENGTH = timedelta(days=7)

_ROLE_GIVEN = Coded("role-given", _("Made {name} a {role}"))
_REMOVED = Coded("person-removed", _("Removed {name}"))
_INVITED = Coded("person-invited", _("Invited {name} as a {role}"))
_WITHDRAWN = Coded("invitation-withdrawn", _("Withdrew the invitation to {name}"))
_JOINED = Coded("person-joined", _("Joined as a {role}, by the invitation to {name}"))

_INVITATIONS = (
    "SELECT digest, programmes.name, invitations.name, role, expires FROM invitations "
    "LEFT JOIN programmes ON id = programme WHERE expires > ? AND "
)


@dataclass(frozen=True)
class Invitation:
    digest: str
    programme: str | None
    """None for the first manager, who manages them all."""
    name: str
    role: Role
    expires: datetime


class Teams(Programmes):
    def everyone(self) -> dict[Person, dict[str, Role]]:
        with transaction(self.folder) as db:
            return {person: roles_of(db, person) for person in accounts.people(db, "ORDER BY key")}

    def members(self, name: str) -> dict[Person, Role]:
        with self._open(name) as history:
            return _members(history)

    def set_role(self, name: str, who: str, role: Role | None, *, by: str) -> None:
        """None removes the person, and with their last programme goes their account."""
        with self._open(name, write=True) as history:
            db, person = history.db, accounts.person_called(history.db, who)
            if person.manages_all:
                raise DogPopError(_("{name} manages every programme here.", name=person.name))
            pair = history.programme, person.id
            if role is not Role.MANAGER:
                db.execute("DELETE FROM invitations WHERE programme = ? AND inviter = ?", pair)
            if role:
                db.execute("INSERT OR REPLACE INTO roles VALUES (?, ?, ?)", (*pair, role.value))
                history.note(by, _ROLE_GIVEN(name=person.name, role=NOUNS[role]))
                return
            db.execute("DELETE FROM roles WHERE programme = ? AND person = ?", pair)
            if not roles_of(db, person):
                db.execute("DELETE FROM people WHERE id = ?", (person.id,))
            history.note(by, _REMOVED(name=person.name))

    def invite(self, name: str, guest: str, role: Role, *, by: Person) -> str:
        """The token of a link that works once."""
        guest = checked_name(guest)
        with self._open(name, write=True) as history:
            history.note(by.name, _INVITED(name=guest, role=NOUNS[role]))
            return _invite(history.db, history.programme, by.id, guest, role)

    def invite_first_manager(self) -> str | None:
        """A token that takes the place of any earlier one, or None if there is such a manager."""
        with transaction(self.folder) as db:
            if _has_first_manager(db):
                return None
        with transaction(self.folder, write=True) as db:
            db.execute("DELETE FROM invitations WHERE programme IS NULL")
            return _invite(db, None, None, "", Role.MANAGER)

    def invitations(self, name: str) -> list[Invitation]:
        with self._open(name) as history:
            return _invitations(history.db, "programme = ? ORDER BY expires", history.programme)

    def withdraw(self, name: str, invitation: Invitation, *, by: str) -> None:
        with self._open(name, write=True) as history:
            query = "DELETE FROM invitations WHERE programme = ? AND digest = ?"
            if history.db.execute(query, (history.programme, invitation.digest)).rowcount:
                history.note(by, _WITHDRAWN(name=invitation.name))

    def invitation(self, token: str) -> Invitation:
        with transaction(self.folder) as db:
            return _invitation(db, token)

    def join_as_new(self, token: str, name: str, password: str) -> str:
        """Accept an invitation with a new account. Returns the token of its first session."""
        self.invitation(token)
        hashed = accounts.hash_new_password(name, password)
        with transaction(self.folder, write=True) as db:
            invitation = _invitation(db, token)
            person = accounts.new_person(db, name, hashed, manages_all=False)
            _accept(db, invitation, person)
            return accounts.new_session(db, person)

    def join(self, token: str, person: Person) -> None:
        with transaction(self.folder, write=True) as db:
            invitation = _invitation(db, token)
            if invitation.programme in roles_of(db, person):
                unused = _("The invitation is still unused. Send it to the person it is for.")
                raise DogPopError(sentences(_("You already belong to this programme."), unused))
            _accept(db, invitation, person)


def roles_of(db: sqlite3.Connection, person: Person) -> dict[str, Role]:
    """By the programme's name, in order."""
    if person.manages_all:
        return all_programmes(db)
    query = "SELECT name, role FROM programmes JOIN roles ON programme = id WHERE person = ?"
    return {name: Role(role) for name, role in db.execute(f"{query} ORDER BY key", (person.id,))}


def all_programmes(db: sqlite3.Connection) -> dict[str, Role]:
    names = db.execute("SELECT name FROM programmes ORDER BY key")
    return {name: Role.MANAGER for (name,) in names}


def _members(history: History) -> dict[Person, Role]:
    query = "SELECT person, role FROM roles WHERE programme = ?"
    roles = dict(history.db.execute(query, (history.programme,)).fetchall())
    return {
        person: Role.MANAGER if person.manages_all else Role(roles[person.id])
        for person in accounts.people(history.db, "ORDER BY key")
        if person.manages_all or person.id in roles
    }


def _has_first_manager(db: sqlite3.Connection) -> bool:
    return bool(accounts.people(db, "WHERE manages_all"))


def _invite(
    db: sqlite3.Connection, programme: int | None, inviter: int | None, guest: str, role: Role
) -> str:
    token = accounts.new_token()
    db.execute("DELETE FROM invitations WHERE expires <= ?", (now(),))
    db.execute(
        "INSERT INTO invitations VALUES (?, ?, ?, ?, ?, ?)",
        (accounts.digest(token), programme, inviter, guest, role.value, now(INVITATION_LENGTH)),
    )
    return token


def _invitations(db: sqlite3.Connection, condition: str, value: object) -> list[Invitation]:
    rows = db.execute(_INVITATIONS + condition, (now(), value))
    return [
        Invitation(digest, programme, name, Role(role), datetime.fromisoformat(expires))
        for digest, programme, name, role, expires in rows
    ]


def _invitation(db: sqlite3.Connection, token: str) -> Invitation:
    for found in _invitations(db, "digest = ?", accounts.digest(token)):
        if found.programme or not _has_first_manager(db):
            return found
    raise DogPopError(_("This link has been used, withdrawn or left too long. Ask for a new one."))


def _accept(db: sqlite3.Connection, invitation: Invitation, person: Person) -> None:
    query = "DELETE FROM invitations WHERE digest = ? RETURNING programme"
    ((programme,),) = db.execute(query, (invitation.digest,)).fetchall()
    if programme is None:
        db.execute("UPDATE people SET manages_all = 1 WHERE id = ?", (person.id,))
        return
    role = invitation.role
    db.execute("INSERT INTO roles VALUES (?, ?, ?)", (programme, person.id, role.value))
    History(db, programme).note(person.name, _JOINED(role=NOUNS[role], name=invitation.name))
