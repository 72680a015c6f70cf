"""What the reader made of each table, for the preview to show and ask about."""

from dataclasses import dataclass


@dataclass(frozen=True)
class UnknownValue:
    heading: str
    value: str
    rows: int
    choices: tuple[str, ...]


@dataclass(frozen=True)
class Column:
    heading: str
    field: str | None
    """What it became, or None if it is not used."""
    samples: tuple[str, ...]
    """A few of its values, for the preview alone: an unused column may hold owners' names."""


@dataclass(frozen=True)
class Understood:
    """One layout of headings, which several sheets may share, and what was made of it."""

    fingerprint: str
    sheets: tuple[str, ...]
    kind: str | None
    """None if the headings were not recognised, and so need a mapping."""
    columns: tuple[Column, ...]
    rows: int
    missing: tuple[str, ...] = ()
    """When unrecognised: the fields that the nearest kind still needs."""
    nearest: str | None = None
    unknown_values: tuple[UnknownValue, ...] = ()
