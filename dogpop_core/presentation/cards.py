"""Headline figures, each with its range and where it came from."""

from dataclasses import dataclass
from typing import Self

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.text import Quantity, Text, _

ORIGINS = {
    Origin.RECORDS: _("From these records"),
    Origin.USER: _("Entered by hand"),
    Origin.PUBLISHED: _("Borrowed"),
}


@dataclass(frozen=True)
class Card:
    label: Text
    value: Text
    detail: Text = ""
    """Its range, or what it is out of."""
    origin: Origin | None = Origin.RECORDS
    help: Text = ""
    footnote: Text = ""
    """An assumption on which the figure turns."""

    @classmethod
    def of(
        cls, label: Text, amount: Quantity, origin: Origin | None = Origin.RECORDS, help: Text = ""
    ) -> Self:
        return cls(label, amount.value, amount.span, origin, help)

    def worded(self) -> dict[str, str]:
        source = ORIGINS[self.origin] if self.origin else ""
        return {name: str(text or "") for name, text in (vars(self) | {"source": source}).items()}
