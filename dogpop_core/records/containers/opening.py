"""Opening a file in a process of its own, so that no file can take the server down."""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import failures, limits, worker
from dogpop_core.records.containers.book import Book
from dogpop_core.records.containers.sniff import Format, sniff
from dogpop_core.text import _, english

_HARMLESS_TEXT_BYTES = 2 * limits.MEGABYTE
# Many uploads at once wait their turn, or their memory caps would add up.
_WORKERS = threading.BoundedSemaphore(2)
# openpyxl loads numpy, whose threads would each reserve a share of the memory cap.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
# A library's warnings would reach the log, and may quote a cell.
_COMMAND = [sys.executable, "-P", "-W", "ignore", "-m", worker.__name__]

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())  # The command keeps no log, and prints only the refusal.


class _NoAnswerError(DogPopError):
    """This way of reading gave out, and another might not."""


def open_book(name: str, data: bytes, code_page: str, joined: Sequence[Sequence[int]] = ()) -> Book:
    """Each of `joined` lists shapes of a boundary file that are to be made one, in the first."""
    form = sniff(name, data)
    if form is Format.TEXT and len(data) < _HARMLESS_TEXT_BYTES:
        return worker.read_book(name, data, form, code_page)
    if form is Format.XLSX:
        with suppress(_NoAnswerError):
            return _ask_worker(name, data, form, code_page, False, joined)
    return _ask_worker(name, data, form, code_page, form is Format.XLSX, joined)


def _ask_worker(
    name: str, data: bytes, form: Format, code_page: str, sparse: bool, joined: object
) -> Book:
    def log(cause: str) -> None:
        way = "Streaming" if sparse else "Opening"
        _log.warning("%s a file failed (%s, %d bytes): %s", way, form.name, len(data), cause)

    try:
        with _WORKERS:
            done = subprocess.run(
                _COMMAND,
                input=pickle.dumps((name, data, form, code_page, sparse, joined)),
                capture_output=True,
                timeout=limits.MAX_SECONDS,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), **_ONE_THREAD},
                check=False,
            )
    except subprocess.TimeoutExpired:
        log(f"no answer in {limits.MAX_SECONDS} seconds")
        limit = _("{time} seconds to open", time=limits.MAX_SECONDS)
        raise limits.too_large(name, limit) from None
    except OSError as error:
        log(f"could not start: {error}")
        raise failures.not_started(name, error) from error
    answer = None
    if not done.returncode:
        with suppress(Exception):  # pickle answers damage with errors of many unrelated types.
            answer = pickle.loads(done.stdout)
    if isinstance(answer, Book):
        return answer
    if isinstance(answer, DogPopError):
        raise answer
    words = failures.last_words(done.stderr)
    cause = failures.explain("The file", done.returncode, words)
    log(f"{failures.ending(done.returncode)}. {english(cause.args[0])}\n{words}".strip())
    raise _NoAnswerError(*failures.explain(name, done.returncode, words).args)
