"""Links that show one saved plan to someone who has no account."""

from dataclasses import dataclass

from dogpop_core.errors import DogPopError
from dogpop_core.store.accounts import new_token
from dogpop_core.store.database import transaction
from dogpop_core.store.encoding import read_json
from dogpop_core.store.programmes import Programmes, documents
from dogpop_core.text import _
from dogpop_core.text.stored import Coded

_SHARED = Coded("plan-shared", _('Made a link to the plan "{title}"'))
_REVOKED = Coded("plan-link-revoked", _('Cancelled the link to the plan "{title}"'))


@dataclass(frozen=True)
class SharedPlan:
    programme: str
    revision: str
    title: str
    texts: dict[str, str]


class Links(Programmes):
    def links(self, name: str) -> dict[str, str]:
        """Each shared plan's title, with its token."""
        with self._open(name) as history:
            query = "SELECT title, token FROM links WHERE programme = ?"
            return dict(history.db.execute(query, (history.programme,)).fetchall())

    def share(self, name: str, title: str, *, by: str) -> None:
        with self._open(name, write=True) as history:
            if title not in documents(history, "plan"):
                raise DogPopError(_('There is no saved plan called "{title}".', title=title))
            query = "INSERT OR IGNORE INTO links VALUES (?, 'plan', ?, ?)"
            if history.db.execute(query, (history.programme, title, new_token())).rowcount:
                history.note(by, _SHARED(title=title))

    def revoke(self, name: str, title: str, *, by: str) -> None:
        with self._open(name, write=True) as history:
            query = "DELETE FROM links WHERE programme = ? AND title = ?"
            if history.db.execute(query, (history.programme, title)).rowcount:
                history.note(by, _REVOKED(title=title))

    def shared_plan(self, token: str) -> SharedPlan | None:
        with transaction(self.folder) as db:
            found = db.execute(
                "SELECT name, revision, title, json FROM links "
                "JOIN documents USING (programme, topic, title) "
                "JOIN programmes ON id = programme WHERE token = ?",
                (token if token.isascii() else "",),
            ).fetchone()
            return SharedPlan(found[0], found[1], found[2], read_json(found[3])) if found else None
