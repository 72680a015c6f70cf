"""Keep the street fit's draws, so that the same evidence is fitted only once.

The key is all that the fit reads. So a change that it does not see, such as a price, costs no fit.
"""

import io
from collections import OrderedDict
from pathlib import Path
from threading import Lock

import numpy as np

from dogpop_core.cache import kept, key_of
from dogpop_core.models.street_fit import Evidence, StreetFit, fit_street

IN_MEMORY = 64

_recent: OrderedDict[str, bytes] = OrderedDict()
_lock = Lock()


def cached_fit(evidence: Evidence, folder: Path | None) -> StreetFit:
    key = key_of(evidence, code="models")
    draws = kept(folder, key, lambda: _recent.get(key) or _draws(evidence))
    with _lock:
        _recent[key] = draws
        while len(_recent) > IN_MEMORY:
            _recent.popitem(last=False)
    with np.load(io.BytesIO(draws), allow_pickle=False) as arrays:
        return StreetFit(evidence, **arrays)


def forget() -> None:
    """Drop the fits that are held in memory."""
    with _lock:
        _recent.clear()


def _draws(evidence: Evidence) -> bytes:
    fit, body = fit_street(evidence), io.BytesIO()
    np.savez(body, standardised=fit.standardised, scatter=fit.scatter, allow_pickle=False)
    return body.getvalue()
