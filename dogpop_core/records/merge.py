"""Uploading again: files join the records so that no dog is counted twice and none is dropped."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from dogpop_core.records import merge_remarks as remarks
from dogpop_core.records.areas import area_key
from dogpop_core.records.kinds import KINDS, MONTHLY_TOTALS, SURGERIES, Kind
from dogpop_core.records.merge_rows import Choice, Match, codes, match, place_fields
from dogpop_core.records.problems import Problem
from dogpop_core.records.reading import Reading
from dogpop_core.records.tables import Records, tidy

STEPS = ("source", "since", "until")
_COUNTS = {
    "added": ("added", "to add"),
    "replaced": ("replaced", "to replace"),
    "removed": ("removed", "to remove"),
    "unchanged": ("already on file", "already on file"),
    "left_out": ("left out", "left out"),
}


@dataclass(frozen=True, eq=False)
class Correction:
    """One stored row put right by hand. Both are tables of one row; no `after` removes it."""

    kind: Kind
    before: pd.DataFrame
    after: pd.DataFrame


@dataclass(frozen=True, eq=False)
class Outcome:
    """What one file does to the records."""

    reading: Reading
    matches: tuple[Match, ...]
    choice: Choice | None
    withheld: int
    """Rows that had been removed by hand, and stay removed."""
    findings: tuple[Problem, ...]
    """Faults in the file's rows that show only beside other rows."""
    remarks: tuple[Problem, ...]
    """Things to know now, which later files may settle."""

    @property
    def counts(self) -> dict[str, int]:
        return {
            "added": sum(len(m.added) for m in self.matches),
            "replaced": sum(len(m.corrected) for m in self.matches),
            "unchanged": sum(m.unchanged for m in self.matches) + self.withheld,
            "removed": sum(len(m.removed) for m in self.matches),
            "left_out": self.reading.left_out + sum(p.costs_row for p in self.findings),
        }

    @property
    def changes_records(self) -> bool:
        return any_change(self.counts)

    @property
    def retired(self) -> set[tuple[str, int]]:
        """The stored rows that it replaces or removes, each as its kind and a hash of it."""
        return {
            (m.kind.name, row)
            for m in self.matches
            for rows in (m.superseded, m.removed)
            for row in pd.util.hash_pandas_object(rows.drop(columns=list(STEPS)), index=False)
        }

    @property
    def problems(self) -> tuple[Problem, ...]:
        return (*self.reading.problems, *self.findings, *self.remarks)

    @property
    def doubt(self) -> str | None:
        """Why the user has to choose between adding and replacing, if they do."""
        rivals = [m.kind.counted(len(m.rivals)) for m in self.matches if len(m.rivals)]
        if not rivals:
            return None
        return (
            f"{self.reading.file} only partly matches what is on file for the same dates and areas "
            f"({' and '.join(rivals)}), and no dog_id tells which rows are the same ones."
        )


def any_change(counts: Mapping[str, int]) -> bool:
    return any(counts[name] for name in ("added", "replaced", "removed"))


def total_counts(outcomes: Sequence[Outcome]) -> dict[str, int]:
    return {name: sum(outcome.counts[name] for outcome in outcomes) for name in _COUNTS}


def describe(counts: Mapping[str, int], *, planned: bool = False) -> str:
    """Such as "380 rows added, 32 already on file"."""
    found = [(counts[name], words[planned]) for name, words in _COUNTS.items() if counts.get(name)]
    parts = [
        f"{rows:,} {'' if index else 'row ' if rows == 1 else 'rows '}{word}"
        for index, (rows, word) in enumerate(found)
    ]
    return ", ".join(parts) or "no rows"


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
        matches, findings, notes, withheld = [], [], [], 0
        for name, table in reading.tables.items():
            kind, stored = KINDS[name], self.standing(KINDS[name])
            rows, repeats = remarks.without_repeats(kind, self.respelt(table))
            mended, by_hand = self._with_corrections(kind, stored, rows)
            withheld += len(rows) - len(mended)
            if by_hand:
                notes.append(_kept_corrections(reading.file, kind, by_hand))
                mended, now_repeated = remarks.without_repeats(kind, mended)
                repeats += now_repeated
            found = match(kind, stored, mended, choice)
            matches.append(found)
            findings += repeats
            if kind is SURGERIES:
                findings += remarks.reused_tags(stored, found.added)
            notes += remarks.absent_rows(reading.file, found)
            self._retire(kind, step, found.superseded.index.append(found.removed.index))
            self._enter(kind, step, pd.concat([found.corrected, found.added]).sort_index(), step)
        notes += self._differing_totals(reading)
        return Outcome(reading, tuple(matches), choice, withheld, tuple(findings), tuple(notes))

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
            sent = _equal(kind, rows, before)
            if len(sent) and len(sent) > len(_equal(kind, stored, before)):
                label = sent.index[-1]
                after = self.respelt(correction.after)
                after.index = pd.Index([label] * len(after), dtype="int64")
                rows = pd.concat([rows.drop(label), after]).sort_index()
                applied.add(label)
        return rows, len(applied)

    def _differing_totals(self, reading: Reading) -> Iterator[Problem]:
        days = [
            reading.tables[kind.name][str(kind.date_field)]
            for kind in (SURGERIES, MONTHLY_TOTALS)
            if kind.name in reading.tables
        ]
        if days and MONTHLY_TOTALS.name in self.tables:
            months = remarks.first_of_month(pd.concat(days)).drop_duplicates()
            totals, surgeries = self.standing(MONTHLY_TOTALS), self.standing(SURGERIES)
            yield from remarks.differing_totals(reading.file, totals, surgeries, months)

    def _retire(self, kind: Kind, step: int, labels: pd.Index) -> None:
        if len(labels):
            table = self.tables[kind.name]
            until = table["until"].mask(table.index.isin(labels), step)
            self.tables[kind.name] = table.assign(until=until)
            self.touched.add(kind.name)

    def _enter(self, kind: Kind, step: int, rows: pd.DataFrame, source: int) -> None:
        if len(rows):
            earlier = [self.tables[kind.name]] if kind.name in self.tables else []
            rows = rows.assign(source=source, since=step, until=0)
            self.tables[kind.name] = pd.concat([*earlier, rows], ignore_index=True)
            self.touched.add(kind.name)


def combine(readings: Iterable[Reading]) -> Records:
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
            advice = "Both files' rows are counted. If it corrects the other, leave the other out."
            problems.append(Problem(reading.file, None, None, None, f"{outcome.doubt} {advice}"))
    return Records(ledger.records(), tuple(dict.fromkeys(problems)))


def _equal(kind: Kind, rows: pd.DataFrame, row: pd.DataFrame) -> pd.DataFrame:
    for name in place_fields(kind):
        value = row[name].iloc[0]
        rows = rows[rows[name].isna() if pd.isna(value) else rows[name].eq(value).fillna(False)]
    many, one = codes(kind.names, rows, row)
    return rows.iloc[np.flatnonzero(many == one)]


def _kept_corrections(file: str, kind: Kind, rows: int) -> Problem:
    message = (
        f"This file still has the old form of {kind.counted(rows)} corrected or removed by hand. "
        "The change made by hand stands, unless you undo it in the history."
    )
    return Problem(file, None, None, None, message)
