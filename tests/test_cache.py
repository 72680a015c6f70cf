import os
import stat
import sys

import pandas as pd
import pytest

from dogpop_core import cache, sources
from dogpop_core.analysis import demo
from dogpop_core.cache import kept, prepared


def test_the_entries_used_longest_ago_make_room(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 3500)
    for age, key in enumerate("cba"):
        kept(tmp_path, key, lambda: bytes(1000))
        os.utime(tmp_path / key, (100 - age, 100 - age))
    assert kept(tmp_path, "a", pytest.fail) == bytes(1000)
    kept(tmp_path, "d", lambda: bytes(1000))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "c", "d"]


@pytest.mark.parametrize("damage", [lambda entry: b"", lambda entry: entry[:-1], bytes.swapcase])
def test_a_damaged_entry_is_made_again(tmp_path, damage):
    kept(tmp_path, "key", lambda: b"figures")
    (tmp_path / "key").write_bytes(damage((tmp_path / "key").read_bytes()))
    assert kept(tmp_path, "key", lambda: b"anew") == b"anew"


def test_an_entry_under_another_name_is_not_believed(tmp_path):
    kept(tmp_path, "key", lambda: b"figures")
    (tmp_path / "key").rename(tmp_path / "other")
    assert kept(tmp_path, "other", lambda: b"its own") == b"its own"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
def test_a_data_folder_that_the_cache_creates_is_private(data_folder):
    prepared(data_folder / "cache" / "demo")
    assert stat.S_IMODE(data_folder.stat().st_mode) == 0o700


def test_the_demo_is_simulated_once_and_read_back_whole(tmp_path, monkeypatch):
    fresh, opening = demo.demo(), sources._demo.__wrapped__
    opening(tmp_path)
    monkeypatch.setattr(demo, "demo", pytest.fail)
    again = opening(tmp_path)
    assert (again.name, again.simulated) == (fresh.name, True)
    assert again.settings.texts == fresh.settings.texts
    assert list(again.records.tables) == list(fresh.records.tables)
    for kind, table in fresh.records.tables.items():
        pd.testing.assert_frame_equal(again.records[kind], table, check_exact=True)
    for part in ("problems", "idle", "notes", "files", "gaps"):
        assert getattr(again.records, part) == getattr(fresh.records, part)
