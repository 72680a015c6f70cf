"""What is wrong with a file, where, and what it cost."""

from dataclasses import dataclass
from enum import StrEnum

from dogpop_core.records.language.wording import separated
from dogpop_core.text import Text, _


class Effect(StrEnum):
    """What became of the row that a problem is about."""

    LEFT_OUT = "row left out"
    """The row is faulty, and can be mended and uploaded again."""
    NOT_A_RECORD = "not counted"
    """The row is sound but records nothing, such as a cancelled surgery."""
    CELL_IGNORED = "cell ignored"
    POINTED_OUT = "kept"

    @property
    def label(self) -> Text:
        return {
            Effect.LEFT_OUT: _("row left out"),
            Effect.NOT_A_RECORD: _("not counted"),
            Effect.CELL_IGNORED: _("cell ignored"),
            Effect.POINTED_OUT: _("kept"),
        }[self]


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault. The row is numbered as the spreadsheet numbers it; the column is its heading."""

    file: str
    sheet: str | None
    row: int | None
    column: str | None
    message: Text
    value: str = ""
    effect: Effect = Effect.POINTED_OUT

    @property
    def costs_row(self) -> bool:
        return self.effect in (Effect.LEFT_OUT, Effect.NOT_A_RECORD)

    @property
    def place(self) -> Text:
        return separated(
            self.file,
            _("sheet {name}", name=self.sheet) if self.sheet else None,
            _("row {number}", number=str(self.row)) if self.row else None,
            _("column {heading}", heading=self.column) if self.column else None,
        )

    @property
    def text(self) -> Text:
        place = self.place
        return _("{place}: {problem}", place=place, problem=self.message) if place else self.message

    def as_json(self) -> dict[str, str | int | None]:
        return {
            "file": self.file,
            "sheet": self.sheet,
            "row": self.row,
            "column": self.column,
            "value": self.value,
            "message": str(self.message),
            "effect": self.effect.value,
        }

    def __str__(self) -> str:
        return str(self.text)
