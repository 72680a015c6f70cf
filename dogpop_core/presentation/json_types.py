"""Results in JSON's own types."""

import math
from collections.abc import Mapping
from dataclasses import is_dataclass
from datetime import date
from typing import Any


def jsonable(value: Any) -> Any:
    """Estimates become objects, dates text, and numpy's numbers Python's. NaN becomes None."""
    if is_dataclass(value):
        value = vars(value)
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return None if isinstance(value, float) and not math.isfinite(value) else value
