"""Opening a file in a process of its own, so that no file can take the server down."""

import os
import pickle
import subprocess
import sys
import threading

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import limits, worker
from dogpop_core.records.containers.book import Book
from dogpop_core.records.containers.sniff import Format, sniff

_HARMLESS_TEXT_BYTES = 2 * limits.MEGABYTE
# Many uploads at once wait their turn, or their memory caps would add up.
_WORKERS = threading.BoundedSemaphore(2)
# openpyxl loads numpy, whose threads would each reserve a share of the memory cap.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}


def open_book(name: str, data: bytes, code_page: str) -> Book:
    form = sniff(name, data)
    if form is Format.TEXT and len(data) < _HARMLESS_TEXT_BYTES:
        return worker.read_book(name, data, form, code_page)
    answer = _ask_worker(name, data, form, code_page, False)
    if answer is None and form is Format.XLSX:
        answer = _ask_worker(name, data, form, code_page, True)
    if answer is None:
        megabytes = limits.MAX_MEMORY_BYTES // limits.MEGABYTE
        raise limits.too_large(name, f"needs over {megabytes:,} MB of memory to open")
    if isinstance(answer, DogPopError):
        raise answer
    return answer


def _ask_worker(name: str, *request: object) -> Book | DogPopError | None:
    try:
        with _WORKERS:
            done = subprocess.run(
                [sys.executable, "-P", "-m", worker.__name__],
                input=pickle.dumps((name, *request)),
                capture_output=True,
                timeout=limits.MAX_SECONDS,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), **_ONE_THREAD},
                check=False,
            )
    except subprocess.TimeoutExpired:
        return limits.too_large(name, f"takes over {limits.MAX_SECONDS} seconds to open")
    answer: Book | DogPopError | None = None if done.returncode else pickle.loads(done.stdout)
    return answer
