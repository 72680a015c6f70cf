"""The check on every request, before Streamlit or a form sees it."""

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dogpop_core.errors import DogPopError
from dogpop_core.store import Access
from dogpop_core.text import Text, _
from dogpop_core.ui import downloads, session
from dogpop_core.ui.web.exposure import Exposure, exposure, is_loopback
from dogpop_core.ui.web.language import remember_link, voice_of

_PROXY_HEADERS = {"forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip"}
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",  # A plan's link and an invitation are secrets in the address.
}


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        request, exposed, path = HTTPConnection(scope), exposure(), scope["path"]
        access = session.access(request.cookies)
        app, refused = self.app, refusal(request, exposed)
        if not (refused or exposed.local):
            if "/_stcore/metrics" in path:
                refused = _("The server's statistics are not published.")
            elif "/_stcore/upload_file" in path and not await run_in_threadpool(_uploads, access):
                refused = _("Sign in as a vet or a manager to upload a file.")
            elif "/media/" in path and scope["type"] == "http":
                app = _Download(app, access)
        if refused and scope["type"] == "websocket":
            return await send({"type": "websocket.close", "code": 1008})
        if refused:
            app = PlainTextResponse(voice_of(request).word(refused), 403)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
                remember_link(request, MutableHeaders(scope=message))
            await send(message)

        return await app(scope, receive, send_with_headers)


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
            said = voice_of(HTTPConnection(scope)).word(_("This file is not yours to fetch."))
            return await PlainTextResponse(said, 403)(scope, receive, send)
        MutableHeaders(scope=messages[0])["Cache-Control"] = "private, no-store"
        for message in messages:
            await send(message)
        return None


_ALTERING = (b"range", b"accept-encoding")
