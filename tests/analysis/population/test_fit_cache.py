from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from dogpop_core import cache
from dogpop_core.analysis.population import fit_cache
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.models.street_fit import fit_street
from dogpop_core.sources import open_programme
from dogpop_core.store import Store
from tests.programmes import programme_of


@pytest.fixture(autouse=True)
def _fitted_once():
    """These tests count the fits, so they share none."""


@pytest.fixture
def fits(monkeypatch):
    """Every fit that is really made, by a process that has made none."""
    made = []
    fit_cache.forget()
    monkeypatch.setattr(fit_cache, "fit_street", lambda each: made.append(each) or fit_street(each))
    return made


def draws(folder, dogs=30, **settings):
    days = pd.date_range("2024-01-15", periods=6, freq="30D")
    rows = {"date": days.repeat(dogs), "sex": "female"}
    programme = programme_of({"adults": 2000} | settings, surgeries=rows)
    return baseline(replace(programme, cache=folder)).fit.standardised


def test_a_later_run_gets_the_same_draws_with_no_fit(fits, tmp_path):
    fresh = draws(tmp_path)
    fit_cache.forget()
    assert np.array_equal(draws(tmp_path, spay_cost=1), fresh)
    assert len(fits) == 1


def test_other_records_settings_or_code_are_fitted_afresh(fits, tmp_path, monkeypatch):
    draws(tmp_path), draws(tmp_path, dogs=31), draws(tmp_path, lactation_days=30)
    monkeypatch.setattr(cache, "_code_digest", lambda _: b"another version")
    draws(tmp_path)
    assert (len(fits), len(list(tmp_path.iterdir()))) == (4, 4)


def test_a_damaged_entry_is_fitted_again_to_the_same_figures(fits, tmp_path):
    fresh = draws(tmp_path)
    [entry] = tmp_path.iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(whole[:5000] + bytes(8) + whole[5008:])
    fit_cache.forget()
    assert np.array_equal(draws(tmp_path), fresh)
    fit_cache.forget()
    assert np.array_equal(draws(tmp_path), fresh)
    assert len(fits) == 2


def test_a_folder_that_cannot_be_written_costs_nothing_else(tmp_path):
    (tmp_path / "file").touch()
    assert np.array_equal(draws(tmp_path / "file" / "cache"), draws(None))


def test_the_cache_goes_with_its_programme(data_folder):
    store = Store(data_folder)
    folders = [open_programme(store.create_programme(n), data_folder).cache for n in "AB"]
    for folder in folders:
        draws(folder)
    store.delete_programme("a")
    draws(folders[0])  # As a fit does that ends after the deletion.
    assert [folder.exists() for folder in folders] == [False, True]
