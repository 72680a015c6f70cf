"""What came of reading one file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from dogpop_core.records.language.spelling import counted, listed, quoted
from dogpop_core.records.parsing.doubts import UnknownValue
from dogpop_core.records.reading.flags import as_flags
from dogpop_core.records.schema.answers import BY_NAME, NO_KIND, PERIOD, Answers
from dogpop_core.records.schema.kinds import KINDS, Kind
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.provenance import Gap, Precedent, TableRead
from dogpop_core.records.schema.tables import figures
from dogpop_core.records.weighing.questions import Question


@dataclass(frozen=True)
class Column:
    heading: str
    field: str | None
    """What it became, or None if it is not used."""
    samples: tuple[str, ...]
    """A few of its values, for the preview alone: an unused column may hold owners' names."""


@dataclass(frozen=True)
class Layout:
    """One set of headings, which several sheets may share, and what was made of it."""

    fingerprint: str
    sheets: tuple[str, ...]
    kind: str | None
    """None if it was not read."""
    columns: tuple[Column, ...]
    rows: int
    answers: Answers
    """All that has been said of it."""
    missing: tuple[str, ...] = ()
    """When not read: the fields that the nearest kind still needs."""
    nearest: str | None = None
    unknown_values: tuple[UnknownValue, ...] = ()
    date_order: str | None = None
    """The order that was taken, if the dates could be read either way round."""

    @property
    def is_left_out(self) -> bool:
        return self.answers.kind == NO_KIND

    @property
    def what_it_lacks(self) -> str:
        headings = listed([quoted(column.heading) for column in self.columns], most=12)
        lacks = ""
        if self.nearest and self.missing:
            title, needed = KINDS[self.nearest].title.lower(), listed(list(self.missing))
            lacks = f" To be read as {title} it needs a column for {needed}."
        return (
            f"The headings are {headings}.{lacks} Say which column is which in the preview or with "
            "--map HEADING=FIELD, or use a template's headings."
        )


@dataclass(frozen=True, eq=False)
class Reading:
    file: str
    tables: Mapping[str, pd.DataFrame]
    """Tidy tables by kind, for the kinds that have rows."""
    problems: tuple[Problem, ...] = ()
    notes: tuple[str, ...] = ()
    """Each choice that the reader made, and what it passed over, in plain sentences."""
    layouts: tuple[Layout, ...] = ()
    to_mend: tuple[tuple[Kind, pd.DataFrame], ...] = ()
    """The faulty rows, for writing.rows_to_mend."""
    left_out: int = 0
    """The rows of records that are in no table. Each has its problem."""
    files: tuple[TableRead, ...] = ()
    gaps: tuple[Gap, ...] = ()
    precedents: Mapping[str, Precedent] = field(default_factory=dict)
    """How each layout was read, by its fingerprint."""
    question: Question | None = None
    """What must be answered before any of the file is read."""
    objection: str | None = None
    """Why a mapping cannot be followed."""

    @property
    def summary(self) -> str:
        """Such as "412 surgeries, March 2024, 3 areas"."""
        described = [_describe(KINDS[name], table) for name, table in self.tables.items()]
        return "; ".join(described) or "no records"

    @property
    def is_left_out(self) -> bool:
        return bool(self.layouts) and all(table.is_left_out for table in self.layouts)

    @property
    def to_remember(self) -> dict[str, Answers]:
        """What has been said of each layout. A month that was given holds for this file alone."""
        lasting = {}
        for table in self.layouts:
            dates = {k: v for k, v in table.answers.dates.items() if k != PERIOD or v == BY_NAME}
            if table.answers != Answers() and (table.kind or table.is_left_out):
                lasting[table.fingerprint] = replace(table.answers, dates=dates)
        return lasting

    @property
    def terminal_notes(self) -> list[str]:
        """The notes, then the flags that answer what the preview would have asked."""
        asked = [value for table in self.layouts for value in table.unknown_values]
        flags = [f'--map "{v.heading}[{v.value}]={"|".join(v.choices)}"' for v in asked]
        return [*self.notes, *[f"To say what a value means, give {listed(flags)}."] * bool(flags)]

    @property
    def refusal(self) -> str | None:
        """Why nothing in the file can be imported as it stands, or None if something can."""
        if self.tables:
            return None
        if self.question:
            return f"{self.file} needs an answer before it can be read. {self.question.text}"
        if self.objection:
            return self.objection
        unknown = [table for table in self.layouts if table.kind is None and not table.is_left_out]
        known = [table for table in self.layouts if table.kind]
        if any(table.rows for table in known):
            first = "".join(f"\n{problem}" for problem in self.problems[:3])
            return f"None of the rows in {self.file} can be used.{first}"
        if unknown and not known:
            largest = max(unknown, key=lambda table: table.rows)
            return f"The columns of {self.file} were not recognised. {largest.what_it_lacks}"
        if self.is_left_out:
            return f"{self.file} was left out, as you said, so there is nothing to read in it."
        return f"{self.file} has no records in it: there are no rows under its headings."

    def terminal_refusal(self, *, alone: bool) -> str | None:
        """With the flags for each answer to a question. `alone` is without other files."""
        if not self.question:
            return self.refusal
        several = len(self.layouts) > 1 and self.question.sheets
        name = self.question.sheets[0] if several else "" if alone else self.file
        where = f" On sheet {quoted(name)}:" if several else ""
        lines = [f"{self.file} needs an answer before it can be read.{where}", self.question.text]
        for reply in self.question.replies:
            lines += [f"  {reply.label} ({reply.gives}):", f"    {as_flags(reply.answers, name)}"]
        return "\n".join([*lines, "Run the command again with the flags of one answer."])


def described(files: Iterable[TableRead]) -> list[str]:
    """For each kind and set of columns: the rows, and which column became what."""
    alike: dict[tuple[str, str], list[TableRead]] = {}
    for table in files:
        columns = ", ".join(f"{quoted(heading)} as {to}" for heading, to in table.columns.items())
        alike.setdefault((table.kind, columns), []).append(table)
    lines = []
    for (kind, columns), tables in alike.items():
        rows = counted(sum(table.rows for table in tables), "row")
        sheets = listed([quoted(table.sheet) for table in tables if table.sheet], 3)
        where = f" of sheet {sheets}" * bool(sheets)
        lines.append(
            f"Read {rows}{where} as {KINDS[kind].title.lower()}{f': {columns}' * bool(columns)}."
        )
    return lines


def _describe(kind: Kind, table: pd.DataFrame) -> str:
    parts = [figures(kind, table)]
    if kind.date_field and len(dates := table[kind.date_field].dropna()):
        parts.append(
            " to ".join(dict.fromkeys(f"{day:%B %Y}" for day in (dates.min(), dates.max())))
        )
    if "area" in table and (areas := len(set(table["area"].unique()) - {""})):
        parts.append(counted(areas, "area"))
    return ", ".join(parts)
