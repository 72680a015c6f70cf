"""The one place where it is decided who may see and change what.

The dashboard has no other way to the store. Every call looks the session and the role up afresh,
so signing out, removal or a new role holds from the next click, whatever page is already open.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from dogpop_core.records.merge import Choice, Outcome
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.provenance import Precedent, TableRead
from dogpop_core.store import copies
from dogpop_core.store.accounts import Accounts, Person, signed_in
from dogpop_core.store.changes import Change, Event, local_user
from dogpop_core.store.database import transaction
from dogpop_core.store.kept_copies import KeptCopies, Remains
from dogpop_core.store.links import Links, SharedPlan
from dogpop_core.store.programmes import DEMO
from dogpop_core.store.rereading import Rereading, Rereadings
from dogpop_core.store.roles import DEMO_RIGHTS, RIGHTS, NotAllowedError, Right, Role
from dogpop_core.store.store import Store, Upload
from dogpop_core.store.teams import Invitation, Teams, all_programmes, roles_of
from dogpop_core.text import Text, _


@dataclass(frozen=True)
class Standing:
    """Who is asking, and what they may do, at one moment."""

    local: bool
    """One person at their own computer, who does everything and does not sign in."""
    person: Person | None
    roles: dict[str, Role]
    revisions: dict[str, str]

    @property
    def visitor(self) -> bool:
        return not (self.local or self.person)

    @property
    def name(self) -> str:
        return self.person.name if self.person else local_user()

    @property
    def account(self) -> int | None:
        return self.person.id if self.person else None

    @property
    def manages_all(self) -> bool:
        return self.local or bool(self.person and self.person.manages_all)

    @property
    def may_create(self) -> bool:
        return self.manages_all or Role.MANAGER in self.roles.values()

    @property
    def may_send_files(self) -> bool:
        return self.may_create or any(self.may(name, Right.UPLOAD) for name in self.roles)

    def may(self, name: str, right: Right) -> bool:
        if name == DEMO:
            return right in DEMO_RIGHTS
        return name in self.roles and right in RIGHTS[self.roles[name]]

    def answers_for(self, name: str, change: Change) -> bool:
        """Whether they may undo this change and fetch its original."""
        own = self.account is not None and change.uploader == self.account
        return self.may(name, Right.UPLOAD if own else Right.MANAGE)


class Access:
    """The store, as one browser may use it. `token` is its session, if it has signed in."""

    def __init__(self, folder: Path, *, local: bool = False, token: str = "") -> None:
        self._folder, self._local, self._token = folder, local, token
        self._store, self._teams, self._links = Store(folder), Teams(folder), Links(folder)

    def standing(self) -> Standing:
        if not (self._local or self._token):
            return Standing(False, None, {}, {})
        with transaction(self._folder) as db:
            person = None if self._local else signed_in(db, self._token)
            roles = all_programmes(db) if self._local else roles_of(db, person) if person else {}
            revisions = dict(db.execute("SELECT name, revision FROM programmes").fetchall())
        return Standing(self._local, person, roles, {name: revisions[name] for name in roles})

    def require(self, name: str, right: Right, change: int | None = None) -> Standing:
        standing = self.standing()
        if not standing.may(name, right):
            stranger = _("You are not signed in. Sign in to go on.")
            raise NotAllowedError(stranger if standing.visitor else right.value)
        if change is not None and not standing.answers_for(name, self._store.change(name, change)):
            raise NotAllowedError(_("That is only for a manager, or the vet who uploaded it."))
        return standing

    def sign_out(self) -> None:
        Accounts(self._folder).sign_out(self._token)

    def shared_plan(self, token: str) -> SharedPlan:
        """The one thing that needs no account."""
        if found := self._links.shared_plan(token):
            return found
        raise NotAllowedError(_("This link no longer works. Ask whoever sent it for a new one."))

    # What a viewer may do. Results are opened by `ui.session`, once `require` has passed.

    def plans(self, name: str) -> dict[str, dict[str, str]]:
        self.require(name, Right.RESULTS)
        return self._store.plans(name)

    # What a vet may do as well.

    def history(self, name: str) -> list[Change]:
        self.require(name, Right.RECORDS)
        return self._store.history(name)

    def problems(self, name: str, change: int) -> list[Problem]:
        self.require(name, Right.RECORDS)
        return self._store.problems(name, change)

    def files(self, name: str, change: int) -> tuple[TableRead, ...]:
        self.require(name, Right.RECORDS)
        return self._store.files(name, change)

    def precedents(self, name: str) -> dict[str, Precedent]:
        self.require(name, Right.UPLOAD)
        return self._store.precedents(name)

    def answers(self, name: str) -> dict[str, Answers]:
        self.require(name, Right.UPLOAD)
        return self._store.answers(name)

    def preview(self, name: str, uploads: Sequence[Upload]) -> list[Outcome]:
        self.require(name, Right.UPLOAD)
        return self._store.preview(name, uploads)

    def import_files(
        self, name: str, uploads: Sequence[Upload], previewed: Sequence[Outcome] = ()
    ) -> list[Outcome]:
        who = self.require(name, Right.UPLOAD)
        return self._store.import_files(
            name, uploads, by=who.name, previewed=previewed, uploader=who.account
        )

    def undo(self, name: str, change: int, choice: Choice | None = None) -> None:
        who = self.require(name, Right.UPLOAD, change)
        self._store.undo(name, change, by=who.name, choice=choice)

    def original(self, name: str, change: int) -> bytes:
        self.require(name, Right.UPLOAD, change)
        return self._store.original(name, change)

    def may_correct(self, name: str, kind: str, row: pd.DataFrame) -> bool:
        """A manager may correct any row, and a vet those of their own uploads."""
        who = self.require(name, Right.RECORDS)
        if who.may(name, Right.MANAGE) or not who.may(name, Right.UPLOAD):
            return who.may(name, Right.MANAGE)
        return self._store.uploader_of(name, kind, row) == who.account

    def correct_row(
        self, name: str, kind: str, row: pd.DataFrame, cells: Mapping[str, str] | None
    ) -> None:
        who = self.require(name, Right.UPLOAD)
        own_only = not who.may(name, Right.MANAGE)
        self._store.correct_row(
            name, kind, row, cells, by=who.name, account=who.account, own_only=own_only
        )

    # What only a manager may do.

    def purge_original(self, name: str, change: int, *, from_copies: bool = False) -> None:
        by = self._manager(name)
        if from_copies:
            KeptCopies(self._folder).erase(name, change, by=by)
        self._store.purge_original(name, change, by=by)

    def copies_holding(self, name: str, change: int | None = None) -> Remains:
        self._manager(name)
        return KeptCopies(self._folder).holding(name, change)

    def preview_reread(self, name: str, change: int, choice: Choice | None = None) -> Rereading:
        self._manager(name)
        return Rereadings(self._folder).preview_reread(name, change, choice)

    def reread(self, name: str, previewed: Rereading) -> None:
        Rereadings(self._folder).reread(name, previewed, by=self._manager(name))

    def merge_areas(self, name: str, spelling: str, area: str, choice: Choice | None) -> None:
        self._store.merge_areas(name, spelling, area, by=self._manager(name), choice=choice)

    def mark_no_work(self, name: str, months: Iterable[tuple[date, str]]) -> None:
        self._store.mark_no_work(name, months, by=self._manager(name))

    def save_settings(self, name: str, values: Mapping[str, str]) -> None:
        self._store.save_settings(name, values, by=self._manager(name))

    def save_plan(self, name: str, title: str, values: Mapping[str, str]) -> None:
        self._store.save_plan(name, title, values, by=self._manager(name))

    def delete_plan(self, name: str, title: str) -> None:
        self._store.delete_plan(name, title, by=self._manager(name))

    def links(self, name: str) -> dict[str, str]:
        self._manager(name)
        return self._links.links(name)

    def share(self, name: str, title: str) -> None:
        self._links.share(name, title, by=self._manager(name))

    def revoke(self, name: str, title: str) -> None:
        self._links.revoke(name, title, by=self._manager(name))

    def events(self, name: str) -> list[Event]:
        self._manager(name)
        return self._store.events(name)

    def members(self, name: str) -> dict[Person, Role]:
        self._manager(name)
        return self._teams.members(name)

    def set_role(self, name: str, member: Person, role: Role | None) -> None:
        """Of someone who already belongs. None removes them."""
        who = self.require(name, Right.MANAGE)
        if member not in self._teams.members(name):
            raise NotAllowedError(_("That person does not belong to this programme."))
        if member == who.person:
            raise NotAllowedError(_("Ask another manager to change your own role."))
        self._teams.set_role(name, member.name, role, by=who.name)

    def invitations(self, name: str) -> list[Invitation]:
        self._manager(name)
        return self._teams.invitations(name)

    def invite(self, name: str, guest: str, role: Role) -> str:
        if not (person := self.require(name, Right.MANAGE).person):
            raise NotAllowedError(_("People can be invited only where DogPop asks for sign-in."))
        return self._teams.invite(name, guest, role, by=person)

    def withdraw(self, name: str, invitation: Invitation) -> None:
        self._teams.withdraw(name, invitation, by=self._manager(name))

    def programme_file(self, name: str) -> bytes:
        self._manager(name)
        return copies.programme_file(self._folder, name)

    def delete_programme(self, name: str, *, from_copies: bool = False) -> None:
        by = self._manager(name)
        if from_copies:
            KeptCopies(self._folder).erase(name, by=by)
        self._store.delete_programme(name)

    def create_programme(self, name: str) -> str:
        """Whoever starts a programme manages it."""
        return self._store.create_programme(name, manager=self._creator())

    def add_programme(self, file: str, data: bytes, name: str | None = None) -> str:
        manager = self._creator()
        with copies.opened(file, data) as copy:
            return copies.add_programme(self._folder, copy, None, name, manager)

    # What only a manager of every programme may do.

    def kept_copies(self) -> dict[str, Text]:
        return self._whole_copies().described()

    def remove_copy(self, file: str) -> None:
        self._whole_copies().remove([file])

    def _whole_copies(self) -> KeptCopies:
        if not self.standing().manages_all:
            raise NotAllowedError(_("That is only for a manager of every programme."))
        return KeptCopies(self._folder)

    def _manager(self, name: str) -> str:
        return self.require(name, Right.MANAGE).name

    def _creator(self) -> int | None:
        if not (standing := self.standing()).may_create:
            raise NotAllowedError(_("Only a manager can start a programme."))
        return standing.account
