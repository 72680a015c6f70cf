"""Reading a recognised table column by column, and keeping account of every fault."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from dogpop_core.records.cells.blanks import is_blank, is_error
from dogpop_core.records.cells.dates import FIRST_FISCAL_MONTH, Order
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import plain, quoted
from dogpop_core.records.layout import groups
from dogpop_core.records.layout.grid import Mask, Positions, fill_down
from dogpop_core.records.layout.table import Table
from dogpop_core.records.parsing.bad_rows import MOST_LISTED, BadRows, rows_with
from dogpop_core.records.parsing.clues import Clues
from dogpop_core.records.parsing.doubts import Doubt, UnknownValue
from dogpop_core.records.parsing.overlaps import counted_again
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import Text, _, listed, ngettext
from dogpop_core.text.stored import Coded

if TYPE_CHECKING:
    Series: TypeAlias = pd.Series[Any]
else:
    Series = pd.Series

_MOST_UNKNOWN_VALUES = 30


@dataclass(frozen=True)
class Cells:
    """A column as its distinct texts, and for each row the position of its own."""

    codes: Positions
    texts: list[str]

    def spread(self, values: Sequence[Any], dtype: str) -> Series:
        """One value for each distinct text, as one for each row."""
        return pd.Series(pd.Series(values, dtype=dtype).array.take(self.codes))


def unless_error(text: str) -> str:
    """An error cell is never taken for a blank."""
    if is_error(text):
        raise Unreadable(problem_codes.ERROR_CELL)
    return text


@dataclass(frozen=True)
class Conventions:
    """What is needed to read a date that the cell does not say."""

    order: Order
    today: date
    epoch_1904: bool
    year_start: int = FIRST_FISCAL_MONTH
    """The first month of the financial year."""


@dataclass
class Columns:
    """One table as one form takes it, and all that comes to light as it is read."""

    table: Table
    profile: Profile
    kind: Kind
    clues: Clues
    found: Mapping[str, list[int]]
    """The columns that hold each clue, the likeliest first."""
    answers: Answers
    conventions: Conventions
    earlier: Mapping[str, str]
    """The verdicts on an earlier file of this layout."""
    verdicts: dict[str, str] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    faults: list[BadRows] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    used: dict[int, str] = field(default_factory=dict)
    unknown_values: list[UnknownValue] = field(default_factory=list)
    others: dict[Kind, pd.DataFrame] = field(default_factory=dict)
    """Records of other kinds that stand among the rows, under the rows' positions."""
    assumed_order: Order | None = None
    orders: list[Order] = field(default_factory=list)
    """How each row's date was read, if the dates are typed with a day and month in digits."""
    lacks_period: bool = False
    """Whether some dates need a month or a year that the file does not give."""

    def __contains__(self, clue: str) -> bool:
        return clue in self.found

    def places(self, clue: str) -> list[int]:
        return self.found.get(clue, [])

    def heading(self, place: int) -> str:
        return self.table.headings[place].text

    def heading_of(self, clue: str) -> str:
        return self.heading(self.found[clue][0]) if clue in self else ""

    @property
    def is_template(self) -> bool:
        """Whether the table has the kind's own columns, as an export and the rows to mend do."""
        names = [field.name for field in self.kind.fields if field.since == 1]
        names = names or ([] if self.kind.key else self.kind.names)
        return [heading.text for heading in self.table.headings[: len(names)]] == names

    def is_mapped(self, clue: str) -> bool:
        return self.answers.target(self.heading_of(clue)) is not None

    def is_free(self, place: int) -> bool:
        """Whether nothing has been said of this column."""
        return self.answers.target(self.heading(place)) is None

    def said(self, clue: str) -> frozenset[str]:
        return ideas(self.heading_of(clue))

    def qualifier(self, clue: str) -> str | None:
        return self.answers.qualifier(self.heading_of(clue))

    def verdict(self, point: str, by_cells: str | None) -> str | None:
        """What the cells settle. If they are too few, what those of an earlier file settled."""
        if verdict := by_cells or self.earlier.get(point):
            self.verdicts[point] = verdict
        return verdict

    def note(self, sentence: Text) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def nothing(self, dtype: str = "str") -> Series:
        return Cells(np.zeros(len(self.table), np.intp), [""]).spread([None], dtype)

    def by_part(self, texts: list[str]) -> Series:
        """One text for each of the table's contexts, as one for each row."""
        cells = Cells(self.table.parts.astype(np.intp), texts)
        return cells.spread([text or None for text in texts], "str")

    def cells(self, place: int, *, written_once: bool = False, copies: bool = True) -> Cells:
        column = self.table.codes[:, place]
        if not copies:
            column = np.where(self.table.copied[:, place], 0, column)
        if written_once and self._is_written_once(place):
            self.note(
                ngettext(
                    "{heading} is written once for each group of rows, so {count} blank cell "
                    "took the value above.",
                    "{heading} is written once for each group of rows, so {count} blank cells "
                    "took the value above.",
                    int((column == 0).sum()),
                    heading=quoted(self.heading(place)),
                )
            )
            column = fill_down(column, column == 0)
        codes, distinct = pd.factorize(column)
        texts = self.table.texts[distinct]
        if meanings := self.answers.meanings(self.heading(place)):
            texts = [meanings.get(plain(text), text) for text in texts]
        return Cells(codes, texts)

    def _is_written_once(self, place: int) -> bool:
        dates = self.places("date") + self.places("month")
        fields = self.kind.fields[place : place + 1]
        if place in self.places("year"):
            return groups.year_written_once(self.table.codes[:, place])
        if place in dates and not self.is_template:
            clues = (clue for clue in self.found if self.clues[clue].reader.dtype != "Int64")
            labels = [label for clue in clues for label in self.places(clue)]
            # Beside a day of catching, a few blanks are dogs that had no surgery.
            if "catch_date" not in self and groups.dates_never_repeat(self.table, place, labels):
                return True
        if self.is_template and not any(field.required for field in fields):
            return False
        return groups.heads_groups(self.table, place, dates)

    def read(
        self,
        clue: str,
        effect: Effect | None = Effect.CELL_IGNORED,
        reader: Reader | None = None,
        *,
        field: str | None = None,
        written_once: bool = False,
    ) -> Series:
        """The clue's values, or blanks. With no effect, what cannot be read is not reported."""
        reader = reader or self.clues[clue].reader
        if clue not in self:
            return self.nothing(reader.dtype)
        if reader.dtype == "Int64" and len(self.mapped_together(clue)) > 1 and clue != "day":
            parts = [self.read_at(p, reader, field or clue, effect) for p in self.places(clue)]
            return pd.concat(parts, axis=1).sum(axis=1, min_count=1)
        place = self.found[clue][0]
        return self.read_at(place, reader, field or clue, effect, written_once=written_once)

    def mapped_together(self, clue: str) -> list[int]:
        return self.places(clue) if self.is_mapped(clue) else []

    def join_mapped(self) -> None:
        """Of several columns mapped to one text or date, each row takes the first filled."""
        for clue in self.found:
            first, *rest = self.mapped_together(clue) or [0]
            if rest and self.clues[clue].reader.dtype != "Int64" and not self.clues[clue].several:
                codes = self.table.codes.copy()
                for place in rest:
                    empty = np.isin(codes[:, first], self.profile.blank_codes(first))
                    codes[:, first] = np.where(empty, codes[:, place], codes[:, first])
                    self.used[place] = clue
                self.table = replace(self.table, codes=codes)
                names = listed([quoted(self.heading(place)) for place in (first, *rest)])
                self.note(
                    _(
                        "For {field}, each row takes the first of {names} that is filled.",
                        field=clue,
                        names=names,
                    )
                )

    def read_at(
        self,
        place: int,
        reader: Reader,
        field: str,
        effect: Effect | None = Effect.CELL_IGNORED,
        *,
        written_once: bool = False,
    ) -> Series:
        # A count in a merged cell is one count, however many rows it stands beside.
        counts = reader.dtype == "Int64" and field != "day"
        cells = self.cells(place, written_once=written_once, copies=not counts)
        self.used.setdefault(place, field)
        values: list[object] = []
        reasons: dict[int, Text] = {}
        for code, text in enumerate(cells.texts):
            try:
                values.append(reader.read(unless_error(text)))
            except Unreadable as reason:
                values.append(None)
                reasons[code] = reason.about(text)
        if effect is Effect.CELL_IGNORED and not self.profile.samples[place]:
            # A column of nothing but "n/a" was never filled in.
            reasons = {code: why for code, why in reasons.items() if is_error(cells.texts[code])}
        if reasons and effect:
            self.report(cells, reasons, place, field, effect)
            self._offer_mapping(cells, reasons, place, reader)
        return cells.spread(values, reader.dtype)

    def peek(self, place: int, reader: Reader) -> Series:
        """A column's values, without taking the column as used or reporting on it."""
        cells = self.cells(place, copies=reader.dtype != "Int64")
        read = [reader.read(text) if reader.accepts(text) else None for text in cells.texts]
        return cells.spread(read, reader.dtype)

    def peek_clue(self, clue: str) -> Series:
        return (
            self.peek(self.places(clue)[0], self.clues[clue].reader)
            if clue in self
            else self.nothing()
        )

    def total(
        self, clue: str, effect: Effect | None = Effect.CELL_IGNORED, *, also: str = ""
    ) -> Series:
        """The sum of all the columns that hold this count, and `also` that one."""
        reader = self.clues[clue].reader
        headings = {place: self.heading(place) for place in self.places(clue) + self.places(also)}
        if len(headings) < 2:
            return self.read(also if also in self else clue, effect)
        counts = pd.DataFrame({p: self.read_at(p, reader, clue, effect) for p in headings})
        free = {place: heading for place, heading in headings.items() if self.is_free(place)}
        again, doubtful = map(sorted, counted_again(counts, free) if len(free) > 1 else ((), ()))
        if doubtful:
            names = listed([quoted(headings[place]) for place in doubtful])
            self.note(
                _(
                    "{names} were added to the other columns, but may count the same dogs "
                    "again. If they do, choose to ignore them.",
                    names=names,
                )
            )
        if again:
            names = listed([quoted(headings[place]) for place in again])
            self.note(
                _("Not added, since other columns count the same dogs: {names}.", names=names)
            )
        kept = counts.drop(columns=again).sum(axis=1, min_count=1)
        return kept.fillna(counts[again].sum(axis=1, min_count=1)) if again else kept

    def _offer_mapping(
        self, cells: Cells, reasons: Mapping[int, Text], place: int, reader: Reader
    ) -> None:
        rows = np.bincount(cells.codes)
        commonest = sorted(reasons, key=lambda code: -rows[code])[:_MOST_UNKNOWN_VALUES]
        self.unknown_values += [
            UnknownValue(self.heading(place), cells.texts[code], int(rows[code]), reader.choices)
            for code in commonest
            if reader.choices and not is_error(cells.texts[code])
        ]

    def report(
        self,
        cells: Cells,
        reasons: Mapping[int, Text],
        place: int | None,
        field: str,
        effect: Effect,
    ) -> None:
        """Record a fault in every row that holds one of these distinct texts."""
        rows = np.flatnonzero(np.isin(cells.codes, list(reasons)))
        codes = cells.codes[rows[:MOST_LISTED]].tolist()
        heading = None if place is None else self.heading(place)
        written = [cells.texts[code] for code in codes]
        self.faults.append(
            BadRows(rows, heading, field, written, [reasons[c] for c in codes], effect, True)
        )

    def fault(
        self,
        where: Series | Mask,
        clue: str,
        problem: Coded,
        effect: Effect,
        *,
        field: str = "",
        place: int | None = None,
    ) -> None:
        """Record one fault in each of these rows, at the clue's first column or at this `place`."""
        place = next(iter(self.places(clue)), None) if place is None else place
        rows = np.flatnonzero(pd.Series(where).fillna(False).to_numpy(bool))
        if place is not None:
            written = self.table.texts[self.table.codes[rows[:MOST_LISTED], place]]
        else:
            written = [""] * min(len(rows), MOST_LISTED)
        wording = {text: problem(cell=quoted(text)) for text in set(written)}
        messages: list[Text] = [wording[text] for text in written]
        heading = None if place is None else self.heading(place)
        self.faults.append(BadRows(rows, heading, field or clue, written, messages, effect))

    def require(
        self, values: Series, clue: str, problem: Coded, *, where: Series | None = None
    ) -> None:
        """Leave out the rows that lack this value, unless they have been reported for it."""
        missing = values.isna().to_numpy(copy=True)
        if where is not None:
            missing &= where.fillna(False).to_numpy(bool)
        for fault in self.faults:
            if fault.field == clue and fault.effect is Effect.LEFT_OUT:
                missing[fault.rows] = False
        self.fault(missing, clue, problem, Effect.LEFT_OUT)

    @contextmanager
    def overlooking(self, rows: Mask) -> Iterator[None]:
        """Report nothing of these rows for whatever is read inside."""
        known = len(self.faults)
        yield
        self.faults[known:] = [fault.without(rows) for fault in self.faults[known:]]

    def left_out(self) -> Mask:
        return rows_with(self.faults, Effect.LEFT_OUT, len(self.table))

    def is_filled(self, clue: str) -> Mask:
        """An error cell is filled: it stands for something that could not be worked out."""
        if clue not in self:
            return np.zeros(len(self.table), bool)
        cells = self.cells(self.found[clue][0])
        return np.array([is_error(t) or not is_blank(t) for t in cells.texts], bool)[cells.codes]
