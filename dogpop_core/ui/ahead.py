"""Fit a programme in the background, so that its Overview is ready when someone gets there."""

import logging
from collections.abc import Callable
from importlib import import_module
from queue import SimpleQueue
from threading import Thread

from dogpop_core.analysis.programme import Programme
from dogpop_core.errors import DogPopError

_Opening = Callable[[], Programme]
_waiting: SimpleQueue[_Opening] = SimpleQueue()


def begin_fitting(opening: _Opening) -> None:
    """One programme is fitted at a time, as it stands when its turn comes."""
    _waiting.put(opening)


def start(first: _Opening) -> None:
    """As the server starts, and so while the browser is still loading."""
    begin_fitting(first)
    Thread(target=_work, name="fitting ahead", daemon=True).start()


def _work() -> None:
    # The router starts with this import too, so it waits here. Two threads that entered SciPy's
    # circular imports from different ends could each be handed half a module.
    import_module("dogpop_core.ui.frame")
    while True:
        try:
            _fit(_waiting.get()())
        except DogPopError:
            pass  # It has been deleted, or else its page will say what is wrong.
        except Exception:
            logging.getLogger(__name__).exception("Fitting ahead failed")


def _fit(programme: Programme) -> None:
    from dogpop_core.presentation.overview import overview
    from dogpop_core.presentation.population import cautions

    overview(programme)
    cautions(programme)
