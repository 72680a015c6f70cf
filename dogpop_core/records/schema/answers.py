"""What a user has told the reader about a table that it did not understand."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dogpop_core.records.language.spelling import plain
from dogpop_core.records.layout.table import heading_key

IGNORE = "ignore"
AGE_IN = {"age_in_months": "month", "age_in_years": "year"}
"""What a column of ages can be mapped to, to say what its bare numbers count."""


@dataclass(frozen=True)
class Answers:
    """The store remembers them for every table with the same headings, by its fingerprint."""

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

    def over(self, older: "Answers") -> "Answers":
        values = {
            heading: {**older.values.get(heading, {}), **self.values.get(heading, {})}
            for heading in (*older.values, *self.values)
        }
        return Answers({**older.headings, **self.headings}, values, self.kind or older.kind)
