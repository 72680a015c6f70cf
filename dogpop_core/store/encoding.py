"""How things are written down: tables as Parquet, all else as JSON. Both outlive our libraries."""

import io
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, is_dataclass
from datetime import date
from functools import cache
from types import UnionType
from typing import Any, cast, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from dogpop_core.records.containers.limits import MAX_UNZIPPED_BYTES
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.provenance import Gap, Precedent, TableRead
from dogpop_core.records.schema.tables import tidy_for_merging
from dogpop_core.store import formats
from dogpop_core.text import Text, _
from dogpop_core.text.stored import from_json, to_json


class DamagedError(Exception):
    """Stored bytes that do not decode. The transaction words it, since it knows the file."""


@dataclass(frozen=True)
class Provenance:
    """What is kept of a reading beside its rows and problems."""

    files: tuple[TableRead, ...] = ()
    gaps: tuple[Gap, ...] = ()
    precedents: Mapping[str, Precedent] = field(default_factory=dict)


def write_table(table: pd.DataFrame) -> bytes:
    """Without pandas' own notes on types, which would tie the store to pandas."""
    return table.to_parquet(
        index=False, compression="zstd", write_page_checksum=True, store_schema=False
    )


def read_table(kind: str, data: bytes, version: int, steps: Iterable[str] = ()) -> pd.DataFrame:
    """The table with today's fields: one that the kind has gained since is blank."""
    frame = decoded(data)
    formats.check(kind, frame, version)
    try:
        return tidy_for_merging(KINDS[kind], frame).assign(
            **{name: frame[name].astype("int64") for name in steps}
        )
    except (ValueError, KeyError) as error:
        raise DamagedError from error


def decoded(data: bytes) -> pd.DataFrame:
    try:
        return pd.read_parquet(
            io.BytesIO(data), dtype_backend="numpy_nullable", page_checksum_verification=True
        )
    except (OSError, ValueError, KeyError) as error:
        raise DamagedError from error


def unpacked_bytes(data: bytes) -> int:
    """About how much memory a table would take, found without spelling out repeated text."""
    sizes = pq.read_metadata(io.BytesIO(data))
    packed = sum(sizes.row_group(n).total_byte_size for n in range(sizes.num_row_groups))
    size = int(packed + 8 * sizes.num_rows * sizes.num_columns)
    if size > MAX_UNZIPPED_BYTES:
        return size
    for column in pq.read_table(io.BytesIO(data), read_dictionary=sizes.schema.names).columns:
        for chunk in column.chunks if pa.types.is_dictionary(column.type) else ():
            size += pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0
    return size


def write_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), default=_plain)


def read_json(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        raise DamagedError from error


def write_text(text: Text) -> str:
    return write_json(to_json(text))


def read_text(stored: str) -> Text:
    try:
        return from_json(read_json(stored))
    except ValueError as error:
        raise DamagedError from error


def write_problems(problems: Iterable[Problem]) -> str:
    """A message is written once. After that, the position of its first problem stands for it."""
    rows, firsts = [], dict[Text, int]()
    for position, p in enumerate(problems):
        first = firsts.setdefault(p.message, position)
        message = to_json(p.message) if first == position else first
        rows.append([p.file, p.sheet, p.row, p.column, message, p.value, p.effect.name])
    return write_json(rows)


def read_problems(text: str) -> list[Problem]:
    found: list[Problem] = []
    try:
        for file, sheet, row, column, stored, value, effect in read_json(text):
            message = found[stored].message if isinstance(stored, int) else from_json(stored)
            found.append(Problem(file, sheet, row, column, message, value, Effect[effect]))
    except (TypeError, ValueError, LookupError) as error:
        raise DamagedError from error
    return found


def write_provenance(provenance: Provenance) -> str:
    text = write_json(provenance)
    _typed(Provenance, json.loads(text))  # What could not be read back must not be stored.
    return text


def read_provenance(text: str) -> Provenance:
    try:
        found = cast(Provenance, _typed(Provenance, read_json(text)))
    except (TypeError, ValueError, KeyError) as error:
        raise DamagedError from error
    kinds = [table.kind for table in found.files] + [gap.kind for gap in found.gaps]
    for kind in kinds + [precedent.kind for precedent in found.precedents.values()]:
        if kind not in KINDS:
            raise formats.UnknownError(_('records of the kind "{kind}"', kind=kind))
    return found


def _plain(value: object) -> object:
    if isinstance(value, date):
        return date.isoformat(value)
    if isinstance(value, np.generic):
        return value.item()
    return dict(value) if isinstance(value, Mapping) else vars(value)


_hints = cache(get_type_hints)


def _typed(hint: Any, value: Any) -> object:
    """Decoded JSON as the type that `hint` names. Anything else in its place is an error."""
    origin, parts = get_origin(hint), get_args(hint)
    if origin is UnionType:
        return None if value is None else _typed(parts[0], value)
    if origin is tuple and isinstance(value, list):
        return tuple(_typed(parts[0], item) for item in value)
    if origin is Mapping and isinstance(value, dict):
        return {key: _typed(parts[1], item) for key, item in value.items()}
    if isinstance(hint, type) and is_dataclass(hint) and isinstance(value, dict):
        return hint(**{key: _typed(_hints(hint)[key], item) for key, item in value.items()})
    if hint is date:
        return date.fromisoformat(value)
    if type(value) is not hint:
        raise TypeError(f"{hint} was expected, and not {type(value)}")
    return value
