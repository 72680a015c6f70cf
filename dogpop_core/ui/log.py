"""The server's log, in the data folder. It holds no records, so it is safe to pass on."""

import logging
import secrets
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from dogpop_core.text import Text, _

FILE_NAME = "dogpop.log"

_log = logging.getLogger("dogpop_core")


def keep_in(folder: Path) -> None:
    handler: logging.Handler = logging.StreamHandler()
    with suppress(OSError):  # A read-only folder can still be served, with the log on the console.
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        handler = RotatingFileHandler(folder / FILE_NAME, "a", 1_000_000, 3, "utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    _log.handlers = [handler]


def failure(error: BaseException) -> Text:
    """Log a fault of ours, and return what to tell the user."""
    reference = secrets.token_hex(3).upper()
    _log.error("Failure %s\n%s", reference, _without_values(error))
    return _(
        "Something went wrong. Your records are safe. Reload to try again. If it keeps happening, "
        "ask whoever runs DogPop to look for {reference} in its log.",
        reference=reference,
    )


def _without_values(error: BaseException | None) -> str:
    """Each exception's type and place. Its message is left out, as it may quote a user's cell."""
    chain: list[BaseException] = []
    while error and error not in chain:
        chain.append(error)
        error = error.__cause__ or error.__context__
    return "\nwhich followed\n".join(
        "".join(traceback.format_tb(each.__traceback__)) + type(each).__name__ for each in chain
    )
