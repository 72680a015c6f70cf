"""What a user has told the reader about a table: by a mapping, or in answer to a question."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from dogpop_core.records.language.incidents import MEASURES
from dogpop_core.records.language.spelling import heading_key, plain

IGNORE = "ignore"
"""For a column that is not to be read."""
NO_KIND = "none"
"""For a table that is not to be read."""
QUALIFIED = {
    **{f"age_in_{unit}s": ("age", unit) for unit in ("month", "year", "week", "day")},
    **{f"length_in_{unit}": ("km", unit) for unit in ("km", "metres", "miles")},
    **{f"sex_{when}_surgery": ("sex", when) for when in ("before", "after")},
    **{
        f"{share}_as_{unit}": (share, unit)
        for share in ("sterilised", "females_sterilised", "males_sterilised", "lactating")
        for unit in ("percent", "fraction", "count")
    },
}
"""What a column can be mapped to that says both what it holds and how to take it."""
DATE_ORDER, PERIOD, BY_NAME = "date_order", "period", "name"
EACH_ROW, TOTALS, COUNTING = "each_row", "totals", "counting"
WAYS = {
    EACH_ROW: ("ending", "starting", "calendar", "financial", "month"),
    TOTALS: ("running", "own"),
    COUNTING: MEASURES,
}
"""The period that one date stands for, whether totals run on, and what a list of cases is of."""


@dataclass(frozen=True)
class Answers:
    """The store remembers them for every table with the same headings, by its fingerprint."""

    headings: Mapping[str, str] = field(default_factory=dict)
    """A heading as written, and the field that it holds or IGNORE."""
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By heading: a value as written, and what to read in its place ("" for a blank)."""
    kind: str | None = None
    dates: Mapping[str, str] = field(default_factory=dict)
    """What the dates do not say: their DATE_ORDER, the PERIOD that they fall in, or WAYS."""

    def target(self, heading: str) -> str | None:
        return self.headings.get(heading)

    def field_of(self, heading: str) -> str | None:
        target = self.target(heading)
        return QUALIFIED[target][0] if target in QUALIFIED else target

    def qualifier(self, heading: str) -> str | None:
        target = self.target(heading)
        return QUALIFIED[target][1] if target in QUALIFIED else None

    def meanings(self, heading: str) -> dict[str, str]:
        return {plain(value): means for value, means in self.values.get(heading, {}).items()}

    def about(self, headings: Sequence[str]) -> "Answers":
        """Only what is said of these headings, and under their own spellings."""
        values: dict[str, dict[str, str]] = {}
        for written, meanings in self.values.items():
            if heading := meant(written, headings):
                values.setdefault(heading, {}).update(meanings)
        targets = {meant(written, headings): to for written, to in self.headings.items()}
        return replace(self, headings={h: to for h, to in targets.items() if h}, values=values)

    def over(self, older: "Answers") -> "Answers":
        values = {
            heading: {**older.values.get(heading, {}), **self.values.get(heading, {})}
            for heading in (*older.values, *self.values)
        }
        return Answers(
            {**older.headings, **self.headings},
            values,
            self.kind or older.kind,
            {**older.dates, **self.dates},
        )


def meant(written: str, headings: Sequence[str]) -> str | None:
    """The one heading that this stands for: "Total" is not also "Total %"."""
    for key in (str, plain, heading_key):
        if alike := [heading for heading in headings if key(heading) == key(written)]:
            return alike[0]
    return None
