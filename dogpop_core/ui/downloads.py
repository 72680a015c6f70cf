"""Files that a page offers, checked when the button is pressed and again when they are fetched."""

from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from threading import Lock
from typing import Any

import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.store import Access, Right
from dogpop_core.text import Text, speaking, voice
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
    options |= {"on_click": "ignore", "icon": ":material/download:"}
    st.download_button(escaped(label), make, file, **options)


def picture(content: bytes) -> bytes:
    """For st.image, whose picture is fetched in the same way as a download."""
    return guarded(lambda: content)()


def allowed(content: bytes, access: Access) -> bool:
    """A file that no page has guarded, such as a blank template, is for anyone."""
    digest = sha256(content).digest()
    with _lock:
        entitlements = _entitled.get(digest, set())
    for entitlement in entitlements:
        with suppress(DogPopError):
            entitlement.check(access)
            return True
    return not entitlements
