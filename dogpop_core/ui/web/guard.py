"""The check on every request, before Streamlit or a form sees it."""

from collections.abc import Sequence

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.routing import BaseRoute, Match
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from dogpop_core.errors import DogPopError
from dogpop_core.store import Access
from dogpop_core.text import Text, _
from dogpop_core.ui import APP_FOLDER, downloads, internals, session
from dogpop_core.ui.web.exposure import Exposure, exposure, is_loopback
from dogpop_core.ui.web.language import remember_link, voice_of

_PROXY_HEADERS = {"forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip"}
_PAGES = {"", *(f"/{page.stem}" for page in (APP_FOLDER / "pages").glob("*.py"))}
_FOR_ANYONE = {internals.HEALTH, internals.HOST_CONFIG, internals.ICON, internals.MANIFEST}
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",  # A plan's link and an invitation are secrets in the address.
}


class Guard:
    """`own` are DogPop's routes, each of which decides for itself what to tell whom."""

    def __init__(self, app: ASGIApp, own: Sequence[BaseRoute]) -> None:
        self.app, self.own = app, own

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        request, exposed = HTTPConnection(scope), exposure()
        if refused := refusal(request, exposed):
            app = _refusing(request, refused)
        else:
            app = self.app if exposed.local else await self._on_a_shared_server(request)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
                remember_link(request, MutableHeaders(scope=message))
            await send(message)

        return await app(scope, receive, send_with_headers)

    async def _on_a_shared_server(self, request: HTTPConnection) -> ASGIApp:
        """Whatever is not named here is refused, such as a route that a later Streamlit adds."""
        scope, access = request.scope, session.access(request.cookies)
        method, path = scope.get("method"), scope["path"]
        if _shows_nothing_stored(scope) or any(r.matches(scope)[0] is Match.FULL for r in self.own):
            return self.app
        if method == "GET" and path.startswith(internals.MEDIA):
            return _Download(self.app, access)
        if method in ("PUT", "DELETE") and path.startswith(internals.UPLOADS):
            if await run_in_threadpool(_uploads, access):
                return self.app
            return _refusing(request, _("Sign in as a vet or a manager to upload a file."))
        # Not 403: the front end looks for the server under the page's own address first.
        return _refusing(request, _("There is no such page. Check the address."), 404)


def _shows_nothing_stored(scope: Scope) -> bool:
    """Streamlit's empty page, and the stream over which the router asks who is there."""
    path = scope["path"]
    if scope["type"] == "websocket":
        return bool(path == internals.STREAM)
    known = path.removesuffix("/") in _PAGES or path in _FOR_ANYONE
    return scope["method"] in ("GET", "HEAD") and (known or path.startswith(internals.ASSETS))


def _refusing(request: HTTPConnection, why: Text, status: int = 403) -> ASGIApp:
    if request.scope["type"] == "websocket":
        return WebSocketClose(1008)
    return PlainTextResponse(voice_of(request).word(why), status)


def refusal(request: HTTPConnection, exposed: Exposure) -> Text | None:
    host, origin = request.headers.get("host", "").lower(), request.headers.get("origin")
    if not exposed.answers_to(host):
        return _("DogPop does not answer to this name. Start it with --public-host to add one.")
    if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
        return _("DogPop refuses requests that come from another site's pages.")
    # These catch a server that is more exposed than it was told, such as by an unannounced proxy.
    arrived_at, _port = request.scope.get("server") or (None, None)
    if exposed.local and (not is_loopback(arrived_at) or _PROXY_HEADERS & set(request.headers)):
        return _("To be used from other computers, DogPop must be started with --require-sign-in.")
    return None


def _uploads(access: Access) -> bool:
    try:
        return access.standing().may_send_files
    except DogPopError:
        return False


class _Download:
    """Streamlit serves a file to whoever has its address. This asks who they are first."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self.app, self.access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        messages: list[Message] = []

        async def hold(message: Message) -> None:
            messages.append(message)

        # A file is known by its content, so it must come whole and unpacked.
        headers = [pair for pair in scope["headers"] if pair[0] not in _ALTERING]
        await self.app({**scope, "headers": headers}, receive, hold)
        content = b"".join(message.get("body", b"") for message in messages)
        if not await run_in_threadpool(downloads.allowed, content, self.access):
            refuse = _refusing(HTTPConnection(scope), _("This file is not yours to fetch."))
            return await refuse(scope, receive, send)
        MutableHeaders(scope=messages[0])["Cache-Control"] = "private, no-store"
        for message in messages:
            await send(message)
        return None


_ALTERING = (b"range", b"accept-encoding")
