"""How things are written down: tables as Parquet, all else as JSON. Both outlive our libraries."""

import io
import json
from collections.abc import Iterable
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from dogpop_core.records.containers.limits import MAX_UNZIPPED_BYTES
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.tables import tidy_for_merging
from dogpop_core.store.database import DamagedError


def write_table(table: pd.DataFrame) -> bytes:
    """Without pandas' own notes on types, which would tie the store to pandas."""
    return table.to_parquet(
        index=False, compression="zstd", write_page_checksum=True, store_schema=False
    )


def read_table(kind: Kind, data: bytes, steps: Iterable[str] = ()) -> pd.DataFrame:
    """The table with today's fields: one that the kind has gained since is blank."""
    try:
        frame = pd.read_parquet(
            io.BytesIO(data), dtype_backend="numpy_nullable", page_checksum_verification=True
        )
        return tidy_for_merging(kind, frame).assign(
            **{name: frame[name].astype("int64") for name in steps}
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
    return json.dumps(value, separators=(",", ":"))


def read_json(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        raise DamagedError from error


def write_problems(problems: Iterable[Problem]) -> str:
    return write_json(
        [[p.file, p.sheet, p.row, p.column, p.message, p.value, p.effect.name] for p in problems]
    )


def read_problems(text: str) -> list[Problem]:
    return [
        Problem(file, sheet, row, column, message, value, Effect[effect])
        for file, sheet, row, column, message, value, effect in read_json(text)
    ]
