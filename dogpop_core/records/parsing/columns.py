"""Reading a recognised table column by column, and keeping account of every fault."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from dogpop_core.records.cells.dates import Order
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.forms.form import Form
from dogpop_core.records.language.spelling import counted, is_blank, listed, plain, quoted
from dogpop_core.records.layout.grid import Mask, Positions, fill_down
from dogpop_core.records.layout.table import Table
from dogpop_core.records.parsing.bad_rows import MOST_LISTED, Fault
from dogpop_core.records.parsing.overlaps import counted_again
from dogpop_core.records.reading.result import UnknownValue
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.problems import Effect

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


@dataclass(frozen=True)
class Conventions:
    """What is needed to read a date that the cell does not say."""

    order: Order
    today: date
    epoch_1904: bool


@dataclass
class Columns:
    table: Table
    form: Form
    found: Mapping[str, list[int]]
    """The columns that hold each clue."""
    answers: Answers
    conventions: Conventions
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    used: dict[int, str] = field(default_factory=dict)
    unknown_values: list[UnknownValue] = field(default_factory=list)
    date_order_assumed: bool = False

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
        names = [field.name for field in self.form.kind.fields if field.since == 1]
        return [heading.text for heading in self.table.headings[: len(names)]] == names

    def is_mapped(self, clue: str) -> bool:
        return self.answers.target(self.heading_of(clue)) is not None

    def note(self, sentence: str) -> None:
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
            rows = counted(int((column == 0).sum()), "blank cell")
            self.note(
                f"{quoted(self.heading(place))} is written once for each group of rows, "
                f"so {rows} took the value above."
            )
            column = fill_down(column, column == 0)
        codes, distinct = pd.factorize(column)
        texts = self.table.texts[distinct]
        if meanings := self.answers.meanings(self.heading(place)):
            texts = [meanings.get(plain(text), text) for text in texts]
        return Cells(codes, texts)

    def _is_written_once(self, place: int) -> bool:
        """Many blanks, under values that are seldom repeated from one filled cell to the next."""
        column = self.table.codes[:, place]
        filled = column[column != 0]
        blanks = len(column) - len(filled)
        if place in self.places("year") and blanks and column[0]:
            return len(np.unique(filled)) == len(filled) or blanks >= len(column) / 4
        dates = self.places("date") + self.places("month")
        if place in dates and not self.is_template and self._dates_never_repeat(place):
            return True
        if blanks < max(3, len(column) / 4) or not column[0]:
            return False
        repeats = int((filled[1:] == filled[:-1]).sum())
        heads_a_group = int(((column[:-1] != 0) & (column[1:] == 0)).sum()) >= len(filled) / 4
        if not heads_a_group or repeats > len(filled) / 20 + len(self.table.contexts) - 1:
            return False
        if self.is_template and not any(
            f.required for f in self.form.kind.fields[place : place + 1]
        ):
            return False
        if place in dates:
            return True
        # An area is often simply unknown. One that is written once is not met again, or is
        # written with each new date.
        days = self.table.codes[:, dates[:1]]
        new_day = np.count_nonzero(np.diff(days, axis=0, prepend=0), axis=1)
        return len(np.unique(filled)) == len(filled) or bool(dates and new_day[column != 0].all())

    def _dates_never_repeat(self, place: int) -> bool:
        """However few the blanks: a clerk who dated every row would write some dates twice."""
        codes = self.table.codes
        dated = codes[:, place] != 0
        if not dated[0] or (~dated).sum() < 2 or not (~dated[:-1] & dated[1:]).any():
            return False
        days = pd.DataFrame({"day": codes[dated, place], "part": self.table.parts[dated]})
        # An undated row of nothing but figures is more likely a subtotal.
        labels = [
            p for c, ps in self.found.items() for p in ps if self.form[c].reader.dtype != "Int64"
        ]
        labelled = codes[~dated][:, labels].any(axis=1).all()
        return bool(labelled and days.duplicated().sum() <= len(days) / 20)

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
        reader = reader or self.form[clue].reader
        if clue not in self:
            return self.nothing(reader.dtype)
        place = self.found[clue][0]
        return self.read_at(place, reader, field or clue, effect, written_once=written_once)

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
        reasons: dict[int, str] = {}
        for code, text in enumerate(cells.texts):
            try:
                values.append(reader.read(text))
            except Unreadable as reason:
                values.append(None)
                reasons[code] = f"{quoted(text)} {reason}"
        if reasons and effect:
            self.report(cells, reasons, place, field, effect)
            self._offer_mapping(cells, reasons, place, reader)
        return cells.spread(values, reader.dtype)

    def total(self, clue: str, effect: Effect = Effect.CELL_IGNORED) -> Series:
        """The sum of all the columns that hold this count."""
        reader = self.form[clue].reader
        headings = {place: self.heading(place) for place in self.places(clue)}
        if len(headings) < 2:
            return self.read(clue, effect)
        counts = pd.DataFrame({p: self.read_at(p, reader, clue, effect) for p in headings})
        again, doubtful = map(sorted, counted_again(counts, headings))
        if doubtful:
            names = listed([quoted(headings[place]) for place in doubtful])
            self.note(
                f"{names} were added to the other columns, but may count the same dogs again. "
                "If they do, choose to ignore them."
            )
        if again:
            names = listed([quoted(headings[place]) for place in again])
            self.note(f"Not added, since other columns count the same dogs: {names}.")
        kept = counts.drop(columns=again).sum(axis=1, min_count=1)
        return kept.fillna(counts[again].sum(axis=1, min_count=1)) if again else kept

    def _offer_mapping(
        self, cells: Cells, reasons: Mapping[int, str], place: int, reader: Reader
    ) -> None:
        rows = np.bincount(cells.codes)
        commonest = sorted(reasons, key=lambda code: -rows[code])[:_MOST_UNKNOWN_VALUES]
        self.unknown_values += [
            UnknownValue(self.heading(place), cells.texts[code], int(rows[code]), reader.choices)
            for code in commonest
            if reader.choices
        ]

    def report(
        self,
        cells: Cells,
        reasons: Mapping[int, str],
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
            Fault(rows, heading, field, written, [reasons[c] for c in codes], effect)
        )

    def fault(
        self, where: Series | Mask, clue: str, message: str, effect: Effect, *, field: str = ""
    ) -> None:
        """Record one fault in each of these rows. "{}" in the message stands for the cell."""
        rows = np.flatnonzero(pd.Series(where).fillna(False).to_numpy(bool))
        if clue in self:
            written = self.table.texts[self.table.codes[rows[:MOST_LISTED], self.found[clue][0]]]
        else:
            written = [""] * min(len(rows), MOST_LISTED)
        wording = {text: message.replace("{}", quoted(text)) for text in set(written)}
        messages = [wording[text] for text in written]
        heading = self.heading_of(clue) or None
        self.faults.append(Fault(rows, heading, field or clue, written, messages, effect))

    def require(
        self, values: Series, clue: str, message: str, *, where: Series | None = None
    ) -> None:
        """Leave out the rows that lack this value, unless they have been reported for it."""
        missing = values.isna().to_numpy(copy=True)
        if where is not None:
            missing &= where.fillna(False).to_numpy(bool)
        for fault in self.faults:
            if fault.field == clue and fault.effect is Effect.LEFT_OUT:
                missing[fault.rows] = False
        self.fault(missing, clue, message, Effect.LEFT_OUT)

    def is_filled(self, clue: str) -> Mask:
        if clue not in self:
            return np.zeros(len(self.table), bool)
        cells = self.cells(self.found[clue][0])
        return np.array([not is_blank(text) for text in cells.texts])[cells.codes]
