"""The rows on file, as the files and corrections entered so far have left them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from dogpop_core.records.merge import differences, remarks
from dogpop_core.records.merge.incidents import compare_incidents
from dogpop_core.records.merge.late_cells import late_fields, told
from dogpop_core.records.merge.outcome import Outcome
from dogpop_core.records.merge.pairing import Choice, codes, compare, place_fields
from dogpop_core.records.reading.result import Reading, described
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.areas import area_key
from dogpop_core.records.schema.kinds import INCIDENTS, KINDS, MONTHLY_TOTALS, SURGERIES, Kind
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.tables import DETAIL, Records, tidy
from dogpop_core.text import _, sentences

STEPS = ("source", "since", "until")


@dataclass(frozen=True, eq=False)
class Correction:
    """One stored row put right by hand. Both are tables of one row; no `after` removes it."""

    kind: Kind
    before: pd.DataFrame
    after: pd.DataFrame

    @property
    def changed_fields(self) -> list[str]:
        before, after = self.before, self.after
        return [n for n in self.kind.names if len(after) and not before[n].equals(after[n])]


@dataclass
class Ledger:
    """Every row that ever stood, so that the records can be wound back to before any step.

    Beside its fields a row has `source` (the import that it belongs to), `since` (the step that
    put it there) and `until` (the step that retired it, or 0 while it stands).
    """

    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    merged: Sequence[tuple[str, str]] = ()
    """Pairs of a spelling and the area that it means. They hold for every step, past ones too."""
    corrections: list[Correction] = field(default_factory=list)
    touched: set[str] = field(default_factory=set)

    def standing(self, kind: Kind) -> pd.DataFrame:
        if kind.name not in self.tables:
            return tidy(kind).assign(source=0, since=0, until=0)
        table = self.tables[kind.name]
        return table[table["until"] == 0] if table["until"].any() else table

    def take(self, step: int, reading: Reading, choice: Choice | None = None) -> Outcome:
        """Enter a file. Rows in doubt are added unless the choice is to replace."""
        comparisons, findings, notes, withheld = [], [], [], 0
        for name, table in reading.tables.items():
            kind, stored = KINDS[name], self.standing(KINDS[name])
            rows, repeats = remarks.without_repeats(kind, self.respelt(table))
            mended, by_hand = self._with_corrections(kind, stored, rows)
            withheld += len(rows) - len(mended)
            if by_hand:
                notes.append(remarks.kept_corrections(reading.file, kind, by_hand))
                mended, now_repeated = remarks.without_repeats(kind, mended)
                repeats += now_repeated
            if kind is INCIDENTS:
                found = compare_incidents(stored, mended, choice)
                notes += differences.replaced_incidents(reading.file, found)
            else:
                found = compare(kind, stored, mended, choice)
            comparisons.append(found)
            findings += repeats
            if kind is SURGERIES:
                findings += remarks.reused_tags(stored, found.added)
                notes += remarks.differing_only_in_area(reading.file, stored, found.added)
            if kind is MONTHLY_TOTALS and choice is None:
                notes += differences.replaced_totals(reading.file, found)
            notes += remarks.absent_rows(reading.file, found)
            self._retire(kind, step, found.superseded.index.append(found.removed.index))
            self._enter(kind, step, pd.concat([found.corrected, found.added]).sort_index(), step)
        notes += self._differing_totals(reading)
        return Outcome(reading, tuple(comparisons), choice, withheld, tuple(findings), tuple(notes))

    def correct(self, step: int, correction: Correction) -> None:
        """Apply a correction now if its row stands, and to that row whenever it is sent again."""
        self.corrections.append(correction)
        kind = correction.kind
        found = self.find(kind, correction.before).head(1)
        if len(found):
            self._retire(kind, step, found.index)
            self._enter(kind, step, self.respelt(correction.after), found["source"].iloc[0])

    def find(self, kind: Kind, row: pd.DataFrame) -> pd.DataFrame:
        """The standing rows equal to this one, the very one first if it is among them."""
        found = _equal(kind, self.standing(kind), self.respelt(row))
        places, place = codes(["file", "sheet", "row"], found, row)
        return found.iloc[np.argsort(places != place, kind="stable")]

    def rewind(self, step: int) -> None:
        """Forget this step and all later ones."""
        for name, table in self.tables.items():
            if (table["since"] >= step).any() or (table["until"] >= step).any():
                kept = table[table["since"] < step].reset_index(drop=True)
                self.tables[name] = kept.assign(until=kept["until"].where(kept["until"] < step, 0))
                self.touched.add(name)

    def areas(self) -> list[str]:
        columns = (table["area"] for table in self.tables.values() if "area" in table)
        return [area for column in columns for area in column.unique()]

    def spelling(self, areas: Iterable[str]) -> dict[str, str]:
        """For each of these areas, the spelling that the records use."""
        chosen = {area_key(area): area for area in self.areas()}
        for old, new in self.merged:
            chosen = {key: new if area_key(a) == area_key(old) else a for key, a in chosen.items()}
            chosen[area_key(old)] = chosen[area_key(new)] = new
        return {area: chosen.setdefault(area_key(area), area) for area in areas}

    def respelt(self, rows: pd.DataFrame) -> pd.DataFrame:
        rows = rows.reset_index(drop=True)
        if "area" not in rows:
            return rows
        spelling = self.spelling(rows["area"].unique())
        if all(old == new for old, new in spelling.items()):
            return rows
        return rows.assign(area=rows["area"].map(spelling).astype("str"))

    def records(self) -> dict[str, pd.DataFrame]:
        return {name: tidy(KINDS[name], self.standing(KINDS[name])) for name in self.tables}

    def _with_corrections(
        self, kind: Kind, stored: pd.DataFrame, rows: pd.DataFrame
    ) -> tuple[pd.DataFrame, int]:
        """A workbook that still has a mistake must not bring it back after it was put right."""
        applied = set()
        for correction in (c for c in self.corrections if c.kind is kind):
            before = self.respelt(correction.before)
            after = self.respelt(correction.after)
            changed = correction.changed_fields
            sent = _alike(kind, rows, before, changed)
            if len(sent) and len(sent) > len(_alike(kind, stored, before, changed)):
                places, place = codes(["sheet", "row"], sent, before)
                row = sent.iloc[np.argsort(places == place, kind="stable")[-1:]]
                # The file may have filled in late cells since, and the row keeps those.
                late = [n for n in late_fields(kind, row) if n not in changed]
                after = after.set_axis(row.index[: len(after)])
                after = after.assign(**{n: row[n][: len(after)].fillna(after[n]) for n in late})
                rows = pd.concat([rows.drop(row.index), after]).sort_index()
                applied.add(row.index[0])
        return rows, len(applied)

    def _differing_totals(self, reading: Reading) -> Iterator[Problem]:
        days = [
            reading.tables[kind.name][str(kind.date_field)]
            for kind in (SURGERIES, MONTHLY_TOTALS)
            if kind.name in reading.tables
        ]
        if days and MONTHLY_TOTALS.name in self.tables:
            months = differences.first_of_month(pd.concat(days)).drop_duplicates()
            totals, surgeries = self.standing(MONTHLY_TOTALS), self.standing(SURGERIES)
            yield from differences.differing_totals(reading.file, totals, surgeries, months)

    def _retire(self, kind: Kind, step: int, labels: pd.Index) -> None:
        if len(labels):
            table = self.tables[kind.name]
            until = table["until"].mask(table.index.isin(labels), step)
            self.tables[kind.name] = table.assign(until=until)
            self.touched.add(kind.name)

    def _enter(self, kind: Kind, step: int, rows: pd.DataFrame, source: int) -> None:
        if len(rows):
            earlier = [self.tables[kind.name]] if kind.name in self.tables else []
            rows = rows.drop(columns=DETAIL, errors="ignore").assign(
                source=source, since=step, until=0
            )
            self.tables[kind.name] = pd.concat([*earlier, rows], ignore_index=True)
            self.touched.add(kind.name)


def combine(readings: Sequence[Reading]) -> Records:
    """Several files as one programme's records, just as if they had been imported in order.

    There is nobody to ask about rows in doubt, so they are added, and that is pointed out.
    """
    ledger = Ledger()
    problems: list[Problem] = []
    for step, reading in enumerate(readings, 1):
        outcome = ledger.take(step, reading)
        if outcome.changes_records:
            problems += [*reading.problems, *outcome.findings]
        if outcome.doubt:
            advice = problem_codes.BOTH_FILES_COUNTED()
            problems.append(
                Problem(reading.file, None, None, None, sentences(outcome.doubt, advice))
            )
    notes = (
        _("{file}: {note}", file=reading.file, note=note)
        for reading in readings
        for note in (*described(reading.files), *reading.terminal_notes)
    )
    return Records(
        ledger.records(),
        tuple(dict.fromkeys(problems)),
        notes=tuple(notes),
        files=tuple(table for reading in readings for table in reading.files),
        gaps=tuple(gap for reading in readings for gap in reading.gaps),
    )


def _equal(
    kind: Kind, rows: pd.DataFrame, row: pd.DataFrame, but: Collection[str] = ()
) -> pd.DataFrame:
    for name in place_fields(kind):
        value = row[name].iloc[0]
        rows = rows[rows[name].isna() if pd.isna(value) else rows[name].eq(value).fillna(False)]
    many, one = codes([name for name in kind.names if name not in but], rows, row)
    return rows.iloc[np.flatnonzero(many == one)]


def _alike(kind: Kind, rows: pd.DataFrame, row: pd.DataFrame, exact: list[str]) -> pd.DataFrame:
    """Equal, except that a late cell may be blank on either side unless it must be `exact`."""
    late = [name for name in late_fields(kind, rows, row) if name not in exact]
    rows = _equal(kind, rows, row, late)
    for name, given in told(row, late).iloc[0].items():
        if given:
            differs = (rows[name] != row[name].iloc[0]).fillna(False)
            rows = rows[~(told(rows, [str(name)])[name] & differs)]
    return rows
