"""How things are written down: tables as Parquet, all else as JSON. Both outlive our libraries."""

import io
import json
from collections.abc import Iterable
from typing import Any

import pandas as pd

from dogpop_core.records.kinds import Kind
from dogpop_core.records.problems import Effect, Problem
from dogpop_core.records.tables import tidy
from dogpop_core.store.database import DamagedError


def write_table(table: pd.DataFrame) -> bytes:
    return table.to_parquet(index=False, compression="zstd", write_page_checksum=True)


def read_table(kind: Kind, data: bytes, extra: Iterable[str] = ()) -> pd.DataFrame:
    """The table with today's fields: one that the kind has gained since is blank."""
    try:
        frame = pd.read_parquet(io.BytesIO(data), page_checksum_verification=True)
        return tidy(kind, frame).assign(**{name: frame[name] for name in extra})
    except (OSError, ValueError, KeyError) as error:
        raise DamagedError from error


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
