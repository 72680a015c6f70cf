"""Results that are kept between runs, in a folder that can be deleted at any time.

An entry is named by a digest of all that it was made from, and of the code that made it. So it is
never stale. It starts with a checksum, so a damaged one is made again.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from uuid import uuid4

import numpy as np

MOST_BYTES = 5_000_000
"""In one folder. A fit takes about 0.2 MB."""
_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "shapely", "babel")


def key_of(*inputs: object, code: str = "") -> str:
    """`code` is the part of this package that the result depends on, if not the whole."""
    return sha256(b"\0".join([_code_digest(code), *_contents(inputs)])).hexdigest()


def prepared(folder: Path) -> Path:
    """Make the folder. Nothing else does, so work that ends after its deletion leaves no trace."""
    with suppress(OSError):
        for each in reversed([folder, *folder.parents]):
            if not each.exists():  # The data folder may be among them, and is private.
                each.mkdir(mode=0o700, exist_ok=True)
    return folder


def kept(folder: Path | None, key: str, make: Callable[[], bytes]) -> bytes:
    """With no folder, nothing is written. One that cannot be used only costs time."""
    if folder is None:
        return make()
    path = folder / key
    with suppress(OSError):
        entry = path.read_bytes()
        if entry[:32] == _checksum(key, entry[32:]):
            with suppress(OSError):
                path.touch()
            return entry[32:]
    made = make()
    with suppress(OSError):
        unfinished = folder / uuid4().hex
        unfinished.write_bytes(_checksum(key, made) + made)
        unfinished.replace(path)
        _trim(folder)
    return made


def _checksum(key: str, body: bytes) -> bytes:
    return sha256(key.encode() + body).digest()


def _trim(folder: Path) -> None:
    """The entries that were used longest ago go first."""
    entries, total = {path: path.stat() for path in folder.iterdir()}, 0
    for path in sorted(entries, key=lambda each: -entries[each].st_mtime_ns):
        total += entries[path].st_size
        if total > MOST_BYTES:
            path.unlink()


@cache
def _code_digest(part: str) -> bytes:
    files = sorted((Path(__file__).parent / part).rglob("*"))
    sources = [path.read_bytes() for path in files if path.suffix in {".py", ".po", ".toml"}]
    return sha256(b"\0".join([*sources, *(version(name).encode() for name in _LIBRARIES)])).digest()


def _contents(value: object) -> Iterator[bytes]:
    if is_dataclass(value):
        yield from _contents([getattr(value, each.name) for each in fields(value) if each.compare])
    elif isinstance(value, dict):
        yield from _contents(sorted(value.items()))
    elif isinstance(value, list | tuple):
        yield f"[{len(value)}".encode()
        for item in value:
            yield from _contents(item)
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        yield from (f"{value.dtype} {value.shape}".encode(), value.tobytes())
    elif isinstance(value, np.generic):
        yield from _contents(value.item())
    elif value is None or isinstance(value, int | float | str | Enum | slice | range | date | Path):
        yield repr(value).encode()
    else:
        raise TypeError(f"no digest for {type(value)}")
