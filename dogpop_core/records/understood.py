"""What the reader made of a layout, and what a user can tell it about one."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dogpop_core.records.layout.table import heading_key
from dogpop_core.records.spelling import plain

IGNORE = "ignore"


@dataclass(frozen=True)
class Layout:
    """What the user has said about one layout. The store remembers it by its fingerprint."""

    headings: Mapping[str, str] = field(default_factory=dict)
    """A heading as written, and the field that it holds or IGNORE."""
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By heading: a value as written, and what to read in its place ("" for a blank)."""
    kind: str | None = None

    def target(self, heading: str) -> str | None:
        key = heading_key(heading)
        targets = [to for written, to in self.headings.items() if heading_key(written) == key]
        return self.headings.get(heading, targets[-1] if targets else None)

    def meanings(self, heading: str) -> dict[str, str]:
        return {
            plain(value): meaning
            for written, meanings in self.values.items()
            if heading_key(written) == heading_key(heading)
            for value, meaning in meanings.items()
        }

    def over(self, older: "Layout") -> "Layout":
        values = {
            heading: {**older.values.get(heading, {}), **self.values.get(heading, {})}
            for heading in (*older.values, *self.values)
        }
        return Layout({**older.headings, **self.headings}, values, self.kind or older.kind)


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
