import gc
import logging
import os
import sys
from pathlib import Path

import pytest

from dogpop_core.analysis.population.fit_cache import cached_fit
from dogpop_core.cache import key_of, prepared
from dogpop_core.ui import log

# With pandas, scipy and Streamlit loaded, frequent collections take a few percent of the run.
gc.set_threshold(50_000, 20, 50)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside records, which is not part of the project."""
    if not os.environ.get("DOGPOP_SHARED"):
        pytest.skip("DOGPOP_SHARED does not name the folder of outside records")
    return Path(os.environ["DOGPOP_SHARED"]).resolve()


@pytest.fixture(scope="session", autouse=True)
def _fits_shared(tmp_path_factory, worker_id):
    """All the workers, and the servers that they start, share one cache of fits."""
    own = tmp_path_factory.getbasetemp()
    os.environ.setdefault(
        "DOGPOP_CACHE", str((own if worker_id == "master" else own.parent) / "fits")
    )


@pytest.fixture(autouse=True)
def _fitted_once(monkeypatch):
    """Programmes that keep no results of their own use that cache too."""

    root = Path(os.environ["DOGPOP_CACHE"])

    def shared_fit(evidence, folder):
        # A folder holds few fits, so they are spread over many.
        common = root / f"shared {key_of(evidence, code='models')[:2]}"
        return cached_fit(evidence, folder or prepared(common))

    monkeypatch.setattr("dogpop_core.analysis.population.evidence.cached_fit", shared_fit)


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Each test has a data folder of its own, so none can touch a developer's records."""
    monkeypatch.setenv("DOGPOP_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def logged(data_folder, monkeypatch):
    """Reads what has been written to the log."""
    logger = logging.getLogger("dogpop_core")
    monkeypatch.setattr(logger, "handlers", [])
    log.keep_in(data_folder)
    yield (data_folder / log.FILE_NAME).read_text
    logger.handlers[0].close()


@pytest.fixture(autouse=True)
def _main_module_kept(monkeypatch):
    """AppTest leaves the page as `__main__`, which any later child process would run again."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
