"""Keep the street fit's draws, so that the same evidence is fitted only once.

The key is a digest of all that the fit reads, and of the code that it runs. So an entry is never
stale, and a change that the fit does not see, such as a price, costs no new fit.
"""

import io
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from hashlib import sha256
from pathlib import Path
from threading import Lock
from uuid import uuid4

import numpy as np
import scipy

from dogpop_core import models
from dogpop_core.models.estimate import Floats
from dogpop_core.models.street_fit import Evidence, StreetFit, fit_street

IN_MEMORY, ON_DISK = 64, 12
"""The most entries: in all, and for each programme. One takes about 0.2 MB."""

_Draws = tuple[Floats, Floats]
_recent: OrderedDict[str, _Draws] = OrderedDict()
_lock = Lock()


def cached_fit(evidence: Evidence, folder: Path | None) -> StreetFit:
    """With no folder, nothing is written. One that cannot be used only costs time."""
    key = sha256(b"\0".join([_code_digest(), *_contents(evidence)])).hexdigest()
    path = folder and folder / f"{key}.fit"
    stored = _read(path) if path else None
    if not (draws := stored or _recent.get(key)):
        fit = fit_street(evidence)
        draws = fit.standardised, fit.scatter
    if path and not stored:
        _write(path, draws)
    with _lock:
        _recent[key] = draws
        while len(_recent) > IN_MEMORY:
            _recent.popitem(last=False)
    return StreetFit(evidence, *draws)


def forget() -> None:
    """Drop the fits that are held in memory."""
    with _lock:
        _recent.clear()


@cache
def _code_digest() -> bytes:
    sources = [path.read_bytes() for path in sorted(Path(models.__file__).parent.glob("*.py"))]
    return sha256(b"\0".join([*sources, f"{np.__version__} {scipy.__version__}".encode()])).digest()


def _contents(value: object) -> Iterator[bytes]:
    if is_dataclass(value):
        yield from _contents([getattr(value, each.name) for each in fields(value) if each.compare])
    elif isinstance(value, list | tuple):
        yield f"[{len(value)}".encode()
        for item in value:
            yield from _contents(item)
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        yield from (f"{value.dtype} {value.shape}".encode(), value.tobytes())
    elif isinstance(value, np.generic):
        yield from _contents(value.item())
    elif value is None or isinstance(value, int | float | str | Enum | slice | range):
        yield repr(value).encode()
    else:
        raise TypeError(f"no digest for {type(value)}")


def _read(path: Path) -> _Draws | None:
    """An entry is a checksum and then two arrays in NumPy's format."""
    with suppress(OSError):
        data = path.read_bytes()
        if data[:32] == _checksum(path, data[32:]):
            with suppress(OSError):
                path.touch()
            body = io.BytesIO(data[32:])
            return np.load(body, allow_pickle=False), np.load(body, allow_pickle=False)
    return None


def _write(path: Path, draws: _Draws) -> None:
    body = io.BytesIO()
    for array in draws:
        np.save(body, array, allow_pickle=False)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_name(uuid4().hex)
        unfinished.write_bytes(_checksum(path, body.getvalue()) + body.getvalue())
        unfinished.replace(path)
        for old in sorted(path.parent.iterdir(), key=lambda each: each.stat().st_mtime)[:-ON_DISK]:
            old.unlink()


def _checksum(path: Path, body: bytes) -> bytes:
    return sha256(path.name.encode() + body).digest()
