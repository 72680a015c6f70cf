"""Signing in, accepting an invitation, and changing one's own password."""

import logging
from urllib.parse import urlencode

from starlette.responses import RedirectResponse, Response

from dogpop_core.errors import DogPopError
from dogpop_core.store import default_folder
from dogpop_core.store.accounts import Accounts
from dogpop_core.store.roles import DESCRIPTIONS, NOUNS
from dogpop_core.store.teams import Teams
from dogpop_core.text import Text, _
from dogpop_core.ui.web.exposure import own_page
from dogpop_core.ui.web.forms import Visit, form_route
from dogpop_core.ui.web.throttle import Throttle, TooManyTriesError

_throttle = Throttle()
_log = logging.getLogger(__name__)


def sign_in(visit: Visit) -> Response:
    if visit.typed is None:
        return visit.page("sign_in")
    name, password = (visit.typed.get(field, "") for field in ("name", "password"))
    try:
        token = _session_for(visit, name, password, _("That name and password do not match."))
    except DogPopError as refusal:
        return visit.page("sign_in", _status(refusal), error=refusal)
    return visit.signed_in(token, own_page(visit.request.query_params.get("next", "")))


def join(visit: Visit) -> Response:
    teams, token = Teams(default_folder()), visit.request.query_params.get("token", "")
    invitation, person, error = teams.invitation(token), visit.person(), ""
    home = f"/?{urlencode({'programme': invitation.programme})}" if invitation.programme else "/"
    try:
        if visit.typed is not None and person:
            teams.join(token, person)
            return RedirectResponse(home, 303)
        if visit.typed is not None:
            name = visit.typed.get("name", "")
            return visit.signed_in(teams.join_as_new(token, name, _new_password(visit)), home)
    except DogPopError as refusal:
        error = str(refusal)
    return visit.page(
        "join",
        400 if error else 200,
        error=error,
        invitation=invitation,
        role=NOUNS[invitation.role],
        may=DESCRIPTIONS[invitation.role],
        person=person,
        token=token,
    )


def change_password(visit: Visit) -> Response:
    if not (person := visit.person()):
        return RedirectResponse("/sign-in?next=/password", 303)
    if visit.typed is None:
        changed = "changed" in visit.request.query_params
        return visit.page("password", person=person, changed=changed)
    accounts, old = Accounts(default_folder()), visit.typed.get("old", "")
    try:
        new = _new_password(visit)
        accounts.sign_out(_session_for(visit, person.name, old, _("The old password is wrong.")))
        accounts.set_password(person.name, new)
    except DogPopError as refusal:
        return visit.page("password", _status(refusal), person=person, error=refusal)
    return visit.signed_in(accounts.sign_in(person.name, new) or "", "/password?changed=1")


def _session_for(visit: Visit, name: str, password: str, if_wrong: Text) -> str:
    _throttle.attempt(name, visit.address)
    if not (token := Accounts(default_folder()).sign_in(name, password)):
        # Not the name: people type their passwords into that box by mistake.
        _log.warning("A sign-in from %s failed.", visit.address)
        raise DogPopError(if_wrong)
    _throttle.succeeded(name, visit.address)
    return token


def _new_password(visit: Visit) -> str:
    password, again = ((visit.typed or {}).get(field, "") for field in ("password", "again"))
    if password != again:
        raise DogPopError(_("The two passwords differ. Type them again."))
    return password


def _status(refusal: DogPopError) -> int:
    return 429 if isinstance(refusal, TooManyTriesError) else 400


ROUTES = [
    form_route("/sign-in", sign_in),
    form_route("/join", join),
    form_route("/password", change_password),
]
