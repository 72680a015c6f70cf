"""Plain HTML forms, which unlike Streamlit's can set a cookie that no script can read."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, FileSystemLoader
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import Route

from dogpop_core.errors import DogPopError
from dogpop_core.store import Access, default_folder
from dogpop_core.store.accounts import ADVICE, SESSION_LENGTH, SHORTEST_PASSWORD, Person, new_token
from dogpop_core.text import _, language_names, speaking, translation_note, voice
from dogpop_core.ui import log
from dogpop_core.ui.web.exposure import COOKIE, exposure, is_https
from dogpop_core.ui.web.language import choosing, voice_of

_FORM_COOKIE = "dogpop_form"
_POLICY = (
    "default-src 'none'; style-src 'self' 'unsafe-inline'; font-src 'self'; img-src data:; "
    "form-action 'self'"
)
_TEMPLATES = Environment(
    loader=FileSystemLoader([Path(__file__).with_name("templates"), Path(__file__).parents[1]]),
    autoescape=True,
)
_TEMPLATES.globals |= {"_": _, "voice": voice, "advice": ADVICE, "shortest": SHORTEST_PASSWORD}


@dataclass(frozen=True)
class Visit:
    request: Request
    typed: Mapping[str, str] | None
    """None unless the form was sent, and from our own page."""
    form_token: str

    def person(self) -> Person | None:
        token = self.request.cookies.get(COOKIE, "")
        return Access(default_folder(), token=token).standing().person

    @property
    def address(self) -> str:
        return self.request.client.host if self.request.client else ""

    def page(self, template: str, status: int = 200, **values: object) -> Response:
        here = f"{self.request.url.path}?{self.request.url.query}".rstrip("?")
        choices = {code: (name, choosing(code, here)) for code, name in language_names().items()}
        values |= {"form_token": self.form_token, "typed": self.typed or {}}
        values |= {"languages": choices, "translation_note": translation_note()}
        html = _TEMPLATES.get_template(f"{template}.html").render(values)
        headers = {"Cache-Control": "no-store", "Content-Security-Policy": _POLICY}
        return self._with_cookie(HTMLResponse(html, status, headers), _FORM_COOKIE, self.form_token)

    def signed_in(self, token: str, going_to: str) -> Response:
        seconds = int(SESSION_LENGTH.total_seconds())
        return self._with_cookie(RedirectResponse(going_to, 303), COOKIE, token, seconds)

    def _with_cookie(
        self, response: Response, name: str, value: str, seconds: int | None = None
    ) -> Response:
        secure = is_https(self.request)
        response.set_cookie(name, value, seconds, secure=secure, httponly=True, samesite="lax")
        return response


def form_route(path: str, answer: Callable[[Visit], Response]) -> Route:
    """`answer` runs in a thread, since hashing and the store would hold up every other browser."""

    async def endpoint(request: Request) -> Response:
        if exposure().local:
            return RedirectResponse("/", 303)
        with speaking(voice_of(request)):
            return await respond(request)

    async def respond(request: Request) -> Response:
        token = request.cookies.get(_FORM_COOKIE, "")
        token = token if token.isascii() and token.isalnum() else new_token()
        visit = Visit(request, None, token)
        if request.method == "POST":
            form = await request.form(max_files=0, max_fields=8, max_part_size=4096)
            typed = {name: str(value) for name, value in form.items()}
            if not secrets.compare_digest(typed.get("form_token", "").encode(), token.encode()):
                message = _("This form has expired, or cookies are off. Go back and reload it.")
                return visit.page("refused", 403, error=message)
            visit = Visit(request, typed, token)
        try:
            return await run_in_threadpool(answer, visit)
        except DogPopError as refusal:
            return visit.page("refused", 400, error=refusal)
        except Exception as error:
            return visit.page("refused", 500, error=log.failure(error))

    return Route(path, endpoint, methods=["GET", "POST"])
