"""Run dogpop commands in real processes, forked from one that has already loaded the libraries."""

import io
import multiprocessing
import os
import signal
import sys
from itertools import count

from dogpop_core.cli import main
from dogpop_core.store import database

FORKING = multiprocessing.get_context("forkserver")
FORKING.set_forkserver_preload(
    [
        "dogpop_core.cli",
        "dogpop_core.sources",
        "dogpop_core.records.reading.file",
        "dogpop_core.store",
        "pyarrow.dataset",
        "pandas.io.parquet",
    ]
)


def start(*arguments, prepare=None):
    """`prepare` is a function and its arguments, to be called first in the new process."""
    process = FORKING.Process(target=_run, args=(list(map(str, arguments)), prepare))
    process.start()
    return process


def exit_code(process):
    process.join(120)
    return process.exitcode


def _run(arguments, prepare):
    sys.stdout = io.StringIO()
    if prepare:
        prepare[0](*prepare[1:])
    main(arguments)


def die_at_statement(number):
    """Be killed outright at that SQL statement of the write, with pages already on the disk."""
    connect, statements = database.connect, count(1)

    def doomed(path):
        db, writing = connect(path), []

        def trace(statement):
            if writing or statement == "BEGIN IMMEDIATE":
                writing.append(statement)
                if statement.startswith(("INSERT", "UPDATE", "COMMIT")) and (
                    next(statements) == number
                ):
                    os.kill(os.getpid(), signal.SIGKILL)

        db.execute("PRAGMA cache_size = 1")
        db.set_trace_callback(trace)
        return db

    database.connect, database.MOST_PAGES_HELD = doomed, 1


def die_past_size(size):
    """Be killed by the system in the middle of a write, as when the power fails in a commit."""
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)


def wait_for(barrier):
    barrier.wait(120)
