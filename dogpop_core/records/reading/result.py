"""What came of reading one file."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.wording import separated
from dogpop_core.records.parsing.doubts import UnknownValue
from dogpop_core.records.reading.flags import as_flags
from dogpop_core.records.schema.answers import BY_NAME, NO_KIND, PERIOD, Answers
from dogpop_core.records.schema.kinds import AREAS, KINDS, Kind
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.provenance import Gap, Precedent, TableRead
from dogpop_core.records.schema.tables import figures, last_days
from dogpop_core.records.weighing.questions import Question, lacking
from dogpop_core.records.weighing.trial import NOTHING
from dogpop_core.text import Text, _, listed, month, ngettext, sentences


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
    def what_it_lacks(self) -> Text:
        headings = listed([quoted(column.heading) for column in self.columns], 12)
        return sentences(
            _("The headings are {headings}.", headings=headings),
            lacking(KINDS[self.nearest], self.missing) if self.nearest and self.missing else None,
            _("Say which column is which, or use a template's headings."),
        )


@dataclass(frozen=True, eq=False)
class Reading:
    file: str
    tables: Mapping[str, pd.DataFrame]
    """Tidy tables by kind, for the kinds that have rows."""
    problems: tuple[Problem, ...] = ()
    notes: tuple[Text, ...] = ()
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
    objection: Text | None = None
    """Why a mapping cannot be followed."""

    @property
    def summary(self) -> Text:
        """Such as "412 surgeries, March 2024, 3 areas"."""
        described = [_describe(KINDS[name], table) for name, table in self.tables.items()]
        return listed(described) if described else NOTHING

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
    def terminal_notes(self) -> list[Text]:
        """The notes, then the flags that answer what the preview would have asked."""
        asked = [value for table in self.layouts for value in table.unknown_values]
        flags = [f'--map "{v.heading}[{v.value}]={"|".join(v.choices)}"' for v in asked]
        how = _("To say what a value means, give {flags}.", flags=listed(flags, 6))
        return [*self.notes, *[how] * bool(flags)]

    @property
    def refusal(self) -> Text | None:
        """Why nothing in the file can be imported as it stands, or None if something can."""
        if self.tables:
            return None
        if self.question:
            return sentences(self.needs_answer, self.question.text)
        if self.objection:
            return self.objection
        unknown = [table for table in self.layouts if table.kind is None and not table.is_left_out]
        known = [table for table in self.layouts if table.kind]
        if any(table.rows for table in known):
            none = _("None of the rows in {file} can be used.", file=self.file)
            return sentences(none, *(problem.text for problem in self.problems[:3]))
        if unknown and not known:
            largest = max(unknown, key=lambda table: table.rows)
            said = _("The columns of {file} were not recognised.", file=self.file)
            return sentences(said, largest.what_it_lacks)
        if self.is_left_out:
            return _(
                "{file} was left out, as you said, so there is nothing to read in it.",
                file=self.file,
            )
        return _(
            "{file} has no records in it: there are no rows under its headings.", file=self.file
        )

    def terminal_refusal(self, *, alone: bool) -> Text | None:
        """With the flags for each answer to a question. `alone` is without other files."""
        if not self.question:
            unread = self.refusal and not any(table.kind for table in self.layouts)
            how = _("To say which, give --map HEADING=FIELD.")
            return sentences(self.refusal, how) if unread else self.refusal
        several = len(self.layouts) > 1 and self.question.sheets
        name = self.question.sheets[0] if several else "" if alone else self.file
        lines = [self.needs_answer, self.question.text]
        for reply in self.question.replies:
            lines += [f"  {reply.label} ({reply.gives}):", f"    {as_flags(reply.answers, name)}"]
        lines.append(_("Run the command again with the flags of one answer."))
        return "\n".join(map(str, lines))

    @property
    def needs_answer(self) -> Text:
        sheets = self.question.sheets if self.question and len(self.layouts) > 1 else ()
        place = Problem(self.file, next(iter(sheets), None), None, None, "").place
        return _("{place} needs an answer before it can be read.", place=place)


def described(files: Iterable[TableRead]) -> Iterator[Text]:
    """For each kind and set of columns: the rows, and which column became what."""
    alike: dict[object, list[TableRead]] = {}
    for table in files:
        alike.setdefault((table.kind, *table.columns.items()), []).append(table)
    for first, *rest in alike.values():
        rows = sum(table.rows for table in (first, *rest))
        title = KINDS[first.kind].title
        sheets = [quoted(table.sheet) for table in (first, *rest) if table.sheet]
        columns = [
            _("{heading} as {field}", heading=quoted(h), field=to)
            for h, to in first.columns.items()
        ]
        yield sentences(
            ngettext(
                "Read {count} row as {kind}.", "Read {count} rows as {kind}.", rows, kind=title
            ),
            ngettext("Sheet: {names}.", "Sheets: {names}.", len(sheets), names=listed(sheets, 3))
            if sheets
            else None,
            _("Columns: {columns}.", columns=listed(columns)) if columns else None,
        )


def _describe(kind: Kind, table: pd.DataFrame) -> Text:
    when: Text | None = None
    if kind.date_field and len(dates := table[kind.date_field].dropna()):
        first, last = month(dates.min()), month(last_days(kind, table).max())
        when = first if first == last else _("{first} to {last}", first=first, last=last)
    areas = len(set(table["area"].unique()) - {""}) if "area" in table and kind is not AREAS else 0
    where = ngettext("{count} area", "{count} areas", areas) if areas else None
    return separated(figures(kind, table), when, where)
