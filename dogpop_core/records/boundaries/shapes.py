"""A boundary file's shapes: as the file gives them, and as they leave the process that opens it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any


@dataclass
class Feature:
    properties: Mapping[str, object]
    geometry: Any
    """What should be a GeoJSON geometry."""


@dataclass
class Layer:
    name: str | None
    """None if the file has no other."""
    features: list[Feature] = field(default_factory=list)
    projection: str = ""
    """Well-known text, or the name that a GeoJSON file gives."""


class Fault(Enum):
    NO_AREA = auto()
    """A point or a line."""
    MISSING = auto()
    BROKEN = auto()
    FAR_AWAY = auto()
    SURROUNDS = auto()
    """The outline of a zone or the city, drawn among its wards."""


@dataclass(frozen=True)
class Shape:
    layer: str | None
    number: int
    """From 1, within its layer."""
    properties: Mapping[str, str]
    boundary: str | Fault
