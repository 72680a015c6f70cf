"""What is wrong with a file, where, and what it cost."""

from dataclasses import dataclass
from enum import StrEnum


class Effect(StrEnum):
    """What became of the row that a problem is about."""

    LEFT_OUT = "row left out"
    """The row is faulty, and can be mended and uploaded again."""
    NOT_A_RECORD = "not counted"
    """The row is sound but records nothing, such as a cancelled surgery."""
    CELL_IGNORED = "cell ignored"
    POINTED_OUT = "kept"


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault. The row is numbered as the spreadsheet numbers it; the column is its heading."""

    file: str
    sheet: str | None
    row: int | None
    column: str | None
    message: str
    value: str = ""
    effect: Effect = Effect.POINTED_OUT

    @property
    def costs_row(self) -> bool:
        return self.effect in (Effect.LEFT_OUT, Effect.NOT_A_RECORD)

    @property
    def place(self) -> str:
        parts = [
            self.file,
            f"sheet {self.sheet}" if self.sheet else "",
            f"row {self.row}" if self.row else "",
            f"column {self.column}" if self.column else "",
        ]
        return ", ".join(part for part in parts if part)

    def as_json(self) -> dict[str, str | int | None]:
        return {
            "file": self.file,
            "sheet": self.sheet,
            "row": self.row,
            "column": self.column,
            "value": self.value,
            "message": self.message,
            "effect": self.effect.value,
        }

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message
