"""Why the process that opens a file gave no answer, for the user and for the log."""

import re
import signal
from enum import IntEnum

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import limits
from dogpop_core.records.containers.sniff import damaged
from dogpop_core.text import Text, _, sentences


class Exit(IntEnum):
    """The worker's exit codes, apart from those that Python and shells use."""

    OUT_OF_MEMORY = 71
    LIBRARY = 72
    DAMAGED = 73


# Rust and OpenBLAS end the process themselves, and the loader fails an import.
_NO_MEMORY = re.compile(
    r"memory allocation .*failed|failed to map segment|^MemoryError", re.I | re.M
)
_NO_LIBRARY = re.compile(r"ImportError|No module named")
_STOPPED = ("SIGKILL", "SIGTERM", "SIGHUP", "SIGINT", "SIGXCPU")
_PANIC_MESSAGE = re.compile(r"(panicked at [^\n]*\n).*?(?=^Traceback|\Z)", re.DOTALL | re.M)
_LOGGED_CHARACTERS = 2000
_TELL = _("If it happens again, tell whoever runs DogPop.")


def ending(code: int) -> str:
    return next((each.name for each in signal.Signals if each == -code), f"exit code {code}")


def last_words(stderr: bytes) -> str:
    """The end of stderr, less the message of a Rust panic, which may quote a cell."""
    text = _PANIC_MESSAGE.sub(r"\1", stderr.decode(errors="replace"))
    return text[-_LOGGED_CHARACTERS:].strip()


def not_started(name: str, error: OSError) -> DogPopError:
    cause = _("The program that reads it could not start ({why}). Try again.", why=error.strerror)
    return _unopened(name, cause, _TELL)


def explain(name: str, code: int, words: str) -> DogPopError:
    """The refusal for a worker that ended with this exit code and these last words."""
    if code == 0:
        cause = _("The program that reads it gave a cut-off answer. Try again.")
    elif code == Exit.OUT_OF_MEMORY or _NO_MEMORY.search(words):
        megabytes = limits.MAX_MEMORY_BYTES // limits.MEGABYTE
        return limits.too_large(name, _("{size} MB of memory to open", size=megabytes))
    elif code == Exit.DAMAGED:
        return damaged(name)
    elif code == Exit.LIBRARY or _NO_LIBRARY.search(words):
        cause = _(
            "A library that reads it is missing or broken. Ask whoever runs DogPop to install it "
            "again. Until then, save the file as CSV and upload that."
        )
        return _unopened(name, cause)
    elif ending(code) in _STOPPED:
        cause = _(
            "The system stopped the program that reads it ({signal}). The computer may be short "
            "of memory. Try again, or split the file.",
            signal=ending(code),
        )
    else:
        cause = _(
            "The program that reads it crashed ({ending}). Save a new copy as xlsx or CSV and "
            "upload that.",
            ending=ending(code),
        )
    return _unopened(name, cause, _TELL)


def _unopened(name: str, *said: Text) -> DogPopError:
    return DogPopError(sentences(_("{file} was not opened.", file=name), *said))
