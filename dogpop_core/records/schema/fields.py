"""What a kind of record is made of: fields, each of a type."""

from dataclasses import dataclass
from enum import StrEnum

from dogpop_core.text import Message, Text


class Type(StrEnum):
    DATE = "date"
    MONTH = "month"
    TEXT = "text"
    IDENTIFIER = "identifier"
    AREA = "area"
    CHOICE = "choice"
    YES_NO = "yes or no"
    COUNT = "count"
    KM = "kilometres"
    YEARS = "years"
    SHARE = "share"
    NUMBER = "number"
    SHAPE = "shape"
    HISTORY = "history"


_DTYPES = {
    Type.DATE: "datetime64[s]",
    Type.MONTH: "datetime64[s]",
    Type.YES_NO: "boolean",
    Type.COUNT: "Int64",
    Type.KM: "float64",
    Type.YEARS: "float64",
    Type.SHARE: "float64",
    Type.NUMBER: "float64",
}


@dataclass(frozen=True)
class Field:
    name: str
    type: Type
    note: Text
    example: str = ""
    required: bool = False
    choices: tuple[str, ...] = ()
    since: int = 1
    """The first stored format that has this field. A new field goes after the older ones."""
    late: bool = False
    """Whether a row that is sent again may have gained this cell, and still be the same row."""

    @property
    def dtype(self) -> str:
        return _DTYPES.get(self.type, "str")


@dataclass(frozen=True, eq=False)
class Kind:
    name: str
    title: Text
    row: Text
    """What one row is."""
    nouns: Message
    """What one row, and several, are called when counted."""
    fields: tuple[Field, ...]
    note: Text = ""
    key: tuple[str, ...] = ()
    """The fields that say what a row is about, if a later row about the same replaces it."""
    end_field: str | None = None
    """Where a row that covers a period says when it ends."""

    def __getitem__(self, name: str) -> Field:
        return {field.name: field for field in self.fields}[name]

    @property
    def names(self) -> list[str]:
        return [field.name for field in self.fields]

    @property
    def written(self) -> tuple[Field, ...]:
        """The fields that people read and type: a boundary is only ever drawn."""
        return tuple(field for field in self.fields if field.type is not Type.SHAPE)

    @property
    def date_field(self) -> str | None:
        return next((f.name for f in self.fields if f.type in (Type.DATE, Type.MONTH)), None)

    def counted(self, rows: int) -> Message:
        return self.nouns.of(rows)
