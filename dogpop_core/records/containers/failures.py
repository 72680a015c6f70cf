"""Why the process that opens a file gave no answer, for the user and for the log."""

import re
import signal
from enum import IntEnum

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import limits
from dogpop_core.records.containers.sniff import damaged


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
_TELL = "If it happens again, tell whoever runs DogPop."


def ending(code: int) -> str:
    return next((each.name for each in signal.Signals if each == -code), f"exit code {code}")


def last_words(stderr: bytes) -> str:
    """The end of stderr, less the message of a Rust panic, which may quote a cell."""
    text = _PANIC_MESSAGE.sub(r"\1", stderr.decode(errors="replace"))
    return text[-_LOGGED_CHARACTERS:].strip()


def not_started(name: str, error: OSError) -> DogPopError:
    return _unopened(
        name, f"the program that reads it could not start ({error.strerror}). Try again. {_TELL}"
    )


def explain(name: str, code: int, words: str) -> DogPopError:
    """The refusal for a worker that ended with this exit code and these last words."""
    if code == 0:
        return _unopened(
            name, f"the program that reads it gave a cut-off answer. Try again. {_TELL}"
        )
    if code == Exit.OUT_OF_MEMORY or _NO_MEMORY.search(words):
        megabytes = limits.MAX_MEMORY_BYTES // limits.MEGABYTE
        return limits.too_large(name, f"needs over {megabytes:,} MB of memory to open")
    if code == Exit.DAMAGED:
        return damaged(name)
    if code == Exit.LIBRARY or _NO_LIBRARY.search(words):
        return _unopened(
            name,
            "a library that reads it is missing or broken. Ask whoever runs DogPop to install "
            "it again. Until then, save the file as CSV and upload that.",
        )
    if ending(code) in _STOPPED:
        return _unopened(
            name,
            f"the system stopped the program that reads it ({ending(code)}). The computer may "
            f"be short of memory. Try again, or split the file. {_TELL}",
        )
    return _unopened(
        name,
        f"the program that reads it crashed ({ending(code)}). Save a new copy as xlsx or CSV "
        f"and upload that. {_TELL}",
    )


def _unopened(name: str, cause: str) -> DogPopError:
    return DogPopError(f"{name} was not opened, because {cause}")
