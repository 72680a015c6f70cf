"""Real processes that are killed, that collide, and that meet a full or read-only disk."""

import shutil
import signal
import subprocess
import sys
from itertools import count

import pytest

from dogpop_core.store import Store, copies
from dogpop_core.store.database import FILE_NAME
from tests.clinic import upload

if sys.platform == "win32":
    pytest.skip("These tests need fork and signals", allow_module_level=True)

from tests.store.processes import (
    FORKING,
    die_at_statement,
    die_past_size,
    exit_code,
    start,
    wait_for,
)


def register(first, dogs, remark=""):
    rows = (f"2024-03-{n % 28 + 1:02},F,K{n},{remark}\n" for n in range(first, first + dogs))
    return "date,sex,dog_id,remarks\n" + "".join(rows)


def written(path, text):
    path.write_text(text)
    return path


def held(folder):
    """Dogs and originals, once every page and table of the store has been checked."""
    store = Store(folder)
    dogs = len(store.records("Town")["surgeries"])
    with copies.opened("the store", folder / FILE_NAME):
        return dogs, [len(store.original("Town", change.id)) for change in store.history("Town")]


@pytest.fixture
def importing(store, tmp_path):
    """The command that imports two files on top of 10 dogs."""
    store.import_files("Town", [upload("first.csv", register(0, 10))], by="vet")
    files = [written(tmp_path / f"{n}.csv", register(n, 100, "x" * 1000)) for n in (100, 200)]
    return "import", *files, "--programme=Town", f"--data={store.folder}"


def test_an_import_killed_at_any_statement_leaves_none_of_itself(store, importing):
    before, untouched = held(store.folder), (store.folder / FILE_NAME).read_bytes()
    half_written = 0
    for statement in count(1):
        code = exit_code(start(*importing, prepare=(die_at_statement, statement)))
        if code != -signal.SIGKILL:
            break
        half_written += (store.folder / FILE_NAME).read_bytes() != untouched
        assert held(store.folder) == before
    assert (code, held(store.folder)[0]) == (0, 210)
    assert half_written >= 10


def test_an_import_killed_part_way_through_its_commit_leaves_none_of_itself(store, importing):
    before, size = held(store.folder), (store.folder / FILE_NAME).stat().st_size
    for more in (1000, 100_000, 200_000):
        assert exit_code(start(*importing, prepare=(die_past_size, size + more))) == -signal.SIGXFSZ
        assert (store.folder / FILE_NAME).stat().st_size > size
        assert held(store.folder) == before
    assert (exit_code(start(*importing)), held(store.folder)[0]) == (0, 210)


def test_eight_imports_and_a_backup_at_once_lose_and_double_nothing(data_folder, tmp_path):
    Store(data_folder).create_programme("Other")
    data, together = f"--data={data_folder}", (wait_for, FORKING.Barrier(9))
    # Each file shares half of its dogs with the next.
    files = [written(tmp_path / f"{n}.csv", register(50 * n, 100)) for n in range(8)]
    running = [start("import", file, "--programme=Town", data, prepare=together) for file in files]
    running.append(start("backup", tmp_path / "backup", data, prepare=together))
    assert list(map(exit_code, running)) == [0] * 9
    tags = Store(data_folder).records("Town")["surgeries"]["dog_id"]
    assert sorted(tags) == sorted(f"K{n}" for n in range(450))
    assert len(Store(data_folder).history("Town")) == 8
    with copies.opened("backup", tmp_path / "backup") as copy:
        assert "Other" in copy.programmes


@pytest.mark.parametrize(
    ("options", "message"), [("size=256k", "is full"), ("ro", "is read-only")], ids=["full", "ro"]
)
def test_a_full_or_read_only_disk_is_named_and_nothing_is_lost(
    store, importing, tmp_path, options, message
):
    """The disk is a small tmpfs, which only this test's own processes can see."""
    before, disk = held(store.folder), tmp_path / "disk"
    disk.mkdir()

    def alone(script, *arguments):
        command = ["unshare", "-rm", "sh", "-c", script, disk, store.folder, *arguments]
        return subprocess.run(command, capture_output=True, text=True)

    if not shutil.which("unshare") or alone('mount -t tmpfs none "$0"').returncode:
        pytest.skip("This system does not let a test mount a disk of its own")
    script = f"""data=$1; shift
        mount -t tmpfs none "$0" && cp "$data"/* "$0" && mount -o remount,{options} "$0" || exit 9
        "$@"; code=$?; cp "$0"/* "$data"; exit $code"""
    result = alone(script, sys.executable, "-m", "dogpop_core", *importing[:-1], f"--data={disk}")
    assert result.returncode == 1
    assert message in result.stderr
    assert "Traceback" not in result.stderr
    assert held(store.folder) == before
