"""Reading one file: its records, its problems, and what was understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

import pandas as pd

from dogpop_core.records.cells.dates import Order
from dogpop_core.records.containers.book import Book
from dogpop_core.records.containers.limits import too_large
from dogpop_core.records.containers.opening import open_book
from dogpop_core.records.containers.sniff import empty
from dogpop_core.records.language.spelling import counted, listed, quoted
from dogpop_core.records.layout.finding import find_tables
from dogpop_core.records.layout.table import Table
from dogpop_core.records.parsing.columns import Conventions
from dogpop_core.records.reading.result import Understood
from dogpop_core.records.reading.summaries import Contents
from dogpop_core.records.reading.table import Interpreted, describe_columns, interpret
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import KINDS, MONTHLY_TOTALS, SURGERIES, VACCINATIONS, Kind
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.provenance import Gap, Precedent, TableRead
from dogpop_core.records.schema.tables import operated
from dogpop_core.records.weighing.claims import Match, recognise
from dogpop_core.settings import Settings
from dogpop_core.settings.reading import CODE_PAGE, DATE_ORDER


@dataclass(frozen=True, eq=False)
class Reading:
    file: str
    tables: Mapping[str, pd.DataFrame]
    """Tidy tables by kind, for the kinds that have rows."""
    problems: tuple[Problem, ...] = ()
    notes: tuple[str, ...] = ()
    """Each choice that the reader made, and what it passed over, in plain sentences."""
    understood: tuple[Understood, ...] = ()
    to_mend: tuple[tuple[Kind, pd.DataFrame], ...] = ()
    """The faulty rows, for mending.rows_to_mend."""
    date_order_assumed: bool = False
    """True if dates could be read either way round, so that the setting decided."""
    left_out: int = 0
    """The rows of records that are in no table. Each has its problem."""
    files: tuple[TableRead, ...] = ()
    gaps: tuple[Gap, ...] = ()
    precedents: Mapping[str, Precedent] = field(default_factory=dict)
    """How each layout was read, by its fingerprint."""

    @property
    def summary(self) -> str:
        """Such as "412 surgeries, March 2024, 3 areas"."""
        described = [_describe(KINDS[name], table) for name, table in self.tables.items()]
        return "; ".join(described) or "no records"

    @property
    def terminal_notes(self) -> list[str]:
        """The notes, then the flags that answer what the preview would have asked."""
        asked = [value for table in self.understood for value in table.unknown_values]
        flags = [f'--map "{v.heading}[{v.value}]={"|".join(v.choices)}"' for v in asked]
        return [*self.notes, *[f"To say what a value means, give {listed(flags)}."] * bool(flags)]

    @property
    def refusal(self) -> str | None:
        """Why nothing in the file can be imported as it stands, or None if something can."""
        if self.tables:
            return None
        unknown = [table for table in self.understood if table.kind is None]
        known = [table for table in self.understood if table.kind]
        if any(table.rows for table in known):
            first = "".join(f"\n{problem}" for problem in self.problems[:3])
            return f"None of the rows in {self.file} can be used.{first}"
        if unknown and not known:
            largest = max(unknown, key=lambda table: table.rows)
            return f"The columns of {self.file} were not recognised. {_what_it_lacks(largest)}"
        return f"{self.file} has no records in it: there are no rows under its headings."


def read_file(
    name: str,
    data: bytes,
    *,
    mapping: Answers | None = None,
    remembered: Mapping[str, Answers] | None = None,
    precedents: Mapping[str, Precedent] | None = None,
    settings: Settings | None = None,
    today: date | None = None,
) -> Reading:
    """Read every table in the file. One that cannot be opened is a DogPopError.

    `mapping` applies to every table, over what is `remembered` for that table's fingerprint.
    """
    try:
        return _read(
            name, data, mapping or Answers(), remembered or {}, settings or Settings(), today
        )
    except MemoryError:
        raise too_large(name, "needs more than the memory that is free") from None


def _read(
    name: str,
    data: bytes,
    mapping: Answers,
    remembered: Mapping[str, Answers],
    settings: Settings,
    today: date | None,
) -> Reading:
    book = open_book(name, data, settings[CODE_PAGE])
    tables = find_tables(book)
    if not tables:
        raise empty(name)
    conventions = Conventions(Order(settings[DATE_ORDER]), today or date.today(), book.epoch_1904)
    told = [mapping.over(remembered.get(t.fingerprint, Answers())) for t in tables]
    matches = [recognise(table, name, answers) for table, answers in zip(tables, told, strict=True)]
    # Beside a register, a sheet of "Ward, Dogs" is its summary and not a list of households.
    anchored = any(match.accepted and not match.weak for match in matches)
    read, unread = [], []
    for table, match, answers in zip(tables, matches, told, strict=True):
        if match.accepted and not (match.weak and anchored):
            part = interpret(name, table, match, answers, conventions)
            if len(part.rows) or not _summarises(match, matches):
                read.append(part)
                continue
        if len(table) or len(tables) == 1:
            unread.append((table, match))
    reading = _gather(book, read)
    for table, match in unread:
        # Beside other records, a table that nearly made sense is a loss and not just a note.
        lost = bool(match.missing) and match.evidence >= 3 and not _summarises(match, matches)
        reading = _with_unread(reading, table, match, lost=lost)
    return reading


def _summarises(match: Match, matches: list[Match]) -> bool:
    register = any(other.accepted and other.form.kind is SURGERIES for other in matches)
    return register and match.form.kind in (MONTHLY_TOTALS, VACCINATIONS)


def _gather(book: Book, read: list[Interpreted]) -> Reading:
    by_kind: dict[str, list[pd.DataFrame]] = {}
    for part in read:
        if len(part.rows):
            by_kind.setdefault(part.kind.name, []).append(part.rows)
    contents = Contents(
        {kind: pd.concat(rows, ignore_index=True) for kind, rows in by_kind.items()}
    )
    headings = [[column.heading for column in part.understood.columns] for part in read]
    contents.count_once(totals_are_a_summary=MONTHLY_TOTALS.names not in headings)
    notes = [*book.notes, *(note for part in read for note in part.notes), *contents.notes]
    used = {sheet for part in read for sheet in part.understood.sheets}
    if hidden := [quoted(s.name) for s in book.sheets if s.name and s.hidden and s.name in used]:
        notes.append(f"Hidden sheets were read too: {listed(hidden)}.")
    return Reading(
        book.name,
        contents.tables,
        (*(problem for part in read for problem in part.problems), *contents.problems),
        tuple(dict.fromkeys(notes)),
        tuple(part.understood for part in read),
        tuple((part.kind, part.to_mend) for part in read if len(part.to_mend)),
        any(part.date_order_assumed for part in read),
        sum(part.left_out for part in read) + sum(p.costs_row for p in contents.problems),
    )


def _with_unread(reading: Reading, table: Table, match: Match, *, lost: bool) -> Reading:
    found, rows = _unrecognised(table, match), counted(len(table), "row")
    reading = replace(reading, understood=(*reading.understood, found))
    if not any(other.kind for other in reading.understood):
        return reading
    if lost:
        message = f"A table of {rows} was left out. {_what_it_lacks(found)}"
        sheet = table.contexts[0].sheet
        problem = Problem(reading.file, sheet, None, None, message, "", Effect.LEFT_OUT)
        problems = (*reading.problems, problem)
        return replace(reading, problems=problems, left_out=reading.left_out + len(table))
    where = f" on sheet {listed([quoted(sheet) for sheet in table.sheets])}" if table.sheets else ""
    note = f"Passed over a table of {rows}{where}: it is a summary, or holds no known records."
    return replace(reading, notes=(*reading.notes, note))


def _unrecognised(table: Table, match: Match) -> Understood:
    near = bool(match.missing) and (match.evidence >= 2 or bool({"date", "sex"} & {*match.found}))
    fields = {place: name for name, places in match.found.items() for place in places}
    fields = {
        place: name for place, name in fields.items() if near and not match.form[name].passive
    }
    return Understood(
        table.fingerprint,
        tuple(table.sheets),
        None,
        describe_columns(table, fields),
        len(table),
        tuple(match.missing) if near else (),
        match.form.kind.name if near else None,
    )


def _what_it_lacks(found: Understood) -> str:
    headings = listed([quoted(column.heading) for column in found.columns], most=12)
    lacks = ""
    if found.nearest:
        needed = listed(list(found.missing))
        lacks = (
            f" To be read as {KINDS[found.nearest].title.lower()} it needs a column for {needed}."
        )
    return (
        f"The headings are {headings}.{lacks} Say which column is which in the preview or with "
        "--map HEADING=FIELD, or use a template's headings."
    )


def _describe(kind: Kind, table: pd.DataFrame) -> str:
    parts = [kind.counted(int(operated(table).sum()) if kind is SURGERIES else len(table))]
    if kind.date_field and len(dates := table[kind.date_field].dropna()):
        parts.append(
            " to ".join(dict.fromkeys(f"{day:%B %Y}" for day in (dates.min(), dates.max())))
        )
    if "area" in table and (areas := len(set(table["area"].unique()) - {""})):
        parts.append(counted(areas, "area"))
    return ", ".join(parts)
