"""What is kept about a file beside its rows: how it was read, and what was lost."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date


@dataclass(frozen=True)
class TableRead:
    """How one table on one sheet was read."""

    file: str
    sheet: str | None
    kind: str
    rows: int
    """The rows under its headings, whether or not each could be used."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Each heading that was read, and the field that it became."""


@dataclass(frozen=True)
class Gap:
    """Rows of one file, month and area that could not give one field.

    Either the row was left out, or only that cell was. The gap is closed once the records hold
    `kept + lost` rows that give the field, in that area and from `first` to `last`.
    """

    file: str
    kind: str
    field: str
    area: str
    first: date | None
    last: date | None
    """Both are None for records that have no dates."""
    kept: int
    lost: int
    whole_rows: bool
    """Whether the lost rows are in no table. If not, they are there with this field blank."""


@dataclass(frozen=True)
class Precedent:
    """How a layout was read in a file that someone confirmed.

    A later file of that layout may have too few cells to judge by, so it is read the same way.
    Unlike an answer, a precedent gives way to cells that contradict it.
    """

    kind: str
    columns: Mapping[str, str] = field(default_factory=dict)
    """By the key of each heading: what the column was taken to tell, or "" for nothing."""
    verdicts: Mapping[str, str] = field(default_factory=dict)
    """What the cells settled, such as the order of dates or the unit of ages."""
