"""Files that a page offers, checked when the button is pressed and again when they are fetched."""

from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import PurePath
from threading import Lock
from typing import Any

import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.store import Access, Right
from dogpop_core.text import Text, language_names, speaking, voice
from dogpop_core.text.catalogues import ENGLISH
from dogpop_core.ui import log, session
from dogpop_core.ui.escaping import escaped

MOST_REMEMBERED = 10_000
"""Far more files than Streamlit still holds: it drops each soon after its page moves on."""


@dataclass(frozen=True)
class _Entitlement:
    """What a browser must have for a file to be its own."""

    link: str | None
    programme: str = ""
    right: Right = Right.RESULTS
    change: int | None = None

    def check(self, access: Access) -> None:
        if self.link is None:
            access.require(self.programme, self.right, self.change)
        else:
            access.shared_plan(self.link)


_entitled: OrderedDict[bytes, set[_Entitlement]] = OrderedDict()
_lock = Lock()


def guarded(
    make: Callable[[], bytes], right: Right = Right.RESULTS, change: int | None = None
) -> Callable[[], bytes]:
    """For st.download_button, which calls it later and outside the page's script."""
    access, link = session.store(), session.plan_link()
    viewer = voice()
    if link is None and right is Right.RESULTS and session.may(Right.RECORDS):
        right = Right.RECORDS  # Their page is drawn from the whole records, which it may quote.
    entitlement = (
        _Entitlement(None, session.chosen(), right, change) if link is None else _Entitlement(link)
    )

    def checked() -> bytes:
        try:
            entitlement.check(access)
            with speaking(viewer):
                content = make()
        except Exception as error:
            if not isinstance(error, DogPopError):
                log.failure(error)
            raise
        digest = sha256(content).digest()
        with _lock:
            _entitled[digest] = _entitled.pop(digest, set()) | {entitlement}
            if len(_entitled) > MOST_REMEMBERED:
                _entitled.popitem(last=False)
        return content

    return checked


def button(label: Text, make: Callable[[], bytes], file: str, **options: Any) -> None:
    options = {"on_click": "ignore", "icon": ":material/download:"} | options
    st.download_button(escaped(label), make, file, **options)


def document(label: Text, make: Callable[[], bytes], file: str, **options: Any) -> None:
    """A button for the page's language, and beside it a small one for each other language.

    `make` is called on the click, in that language, so it must word its text only then.
    """
    viewer, others = voice(), language_names()
    others.pop(viewer.language, None)
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        button(label, guarded(make), _named(file, viewer.language), **options)
        for language, name in others.items():
            with speaking(replace(viewer, language=language)):
                other = guarded(make)
            key = f"other language {language} of {file}"
            small = {"type": "tertiary", "help": escaped(label), "mime": options.get("mime")}
            button(name, other, _named(file, language), key=key, **small)


def _named(file: str, language: str) -> str:
    """So that one language's copy does not replace another's."""
    path = PurePath(file)
    return file if language == ENGLISH else f"{path.stem}-{language}{path.suffix}"


def picture(content: bytes) -> bytes:
    """For st.image, whose picture is fetched in the same way as a download."""
    return guarded(lambda: content)()


def allowed(content: bytes, access: Access) -> bool:
    """A file that no page has guarded is for nobody."""
    digest = sha256(content).digest()
    with _lock:
        entitlements = _entitled.get(digest, set())
    for entitlement in entitlements:
        with suppress(DogPopError):
            entitlement.check(access)
            return True
    return False
