"""A programme's changes, in order. The records are whatever the changes not undone give."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from functools import cached_property

import pandas as pd

from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import Choice, Correction, Ledger, Outcome, any_change, describe
from dogpop_core.records.merge.ledger import STEPS
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.kinds import KINDS, Kind
from dogpop_core.records.schema.provenance import Precedent
from dogpop_core.records.schema.tables import Records, tidy
from dogpop_core.store import encoding, moved_corrections
from dogpop_core.store.changes import Action, Change, Log, now
from dogpop_core.store.schema import MIGRATIONS
from dogpop_core.text import Text, _, sentences


class UndecidedError(DogPopError):
    """The change would leave a file partly matching the records: add, or replace?"""


class History(Log):
    """One programme's history and ledger, within one transaction."""

    @cached_property
    def ledger(self) -> Ledger:
        rows = self.db.execute(
            "SELECT kind, parquet FROM ledgers WHERE programme = ?", (self.programme,)
        )
        tables = {
            kind: encoding.read_table(kind, data, len(MIGRATIONS), STEPS) for kind, data in rows
        }
        corrections = [self._correction(change) for change in self.live(Action.CORRECTION)]
        return Ledger(tables, self._merged(), corrections)

    def records(self) -> Records:
        # A copy of a file that is already in would only repeat what is said of that one.
        telling = [
            both for both in self.imports().values() if any_change(both[0].details["counts"])
        ]
        problems = dict.fromkeys(problem for both in telling for problem in self._problems(*both))
        read = [self.provenance(reading) for _change, reading in telling]
        marks = [mark for c in self.live(Action.NO_WORK) for mark in c.details["months"]]
        gaps = [gap for each in read for gap in each.gaps]
        areas = [*(area for _, area in marks), *(gap.area for gap in gaps)]
        spelling = self.ledger.spelling(areas) if areas else {}
        idle = frozenset((date.fromisoformat(month), spelling[area]) for month, area in marks)
        return Records(
            self.ledger.records(),
            tuple(problems),
            idle,
            files=tuple(table for each in read for table in each.files),
            gaps=tuple(replace(gap, area=spelling[gap.area]) for gap in gaps),
        )

    def precedents(self, without: Collection[int] = ()) -> dict[str, Precedent]:
        """Those of the live imports, later over earlier, `without` some imports."""
        found: dict[str, Precedent] = {}
        for number, (_change, reading) in self.imports().items():
            if number in without:
                continue
            for key, later in self.provenance(reading).precedents.items():
                same = key in found and found[key].kind == later.kind
                earlier = found[key].verdicts if same else {}
                found[key] = replace(later, verdicts={**earlier, **later.verdicts})
        return found

    def append_import(
        self, outcome: Outcome, data: bytes, digest: str, by: str, uploader: int | None
    ) -> None:
        details = {"digest": digest, "choice": outcome.choice, "counts": outcome.counts}
        number = self.append_reading(Action.IMPORT, outcome.reading, details, by)
        self._insert("originals", number, data)
        if uploader is not None:
            self._insert("uploaders", number, uploader)
        self._keep_problems(number, "merging", outcome.findings)

    def append_correction(
        self, correction: Correction, summary: Text, by: str, account: int | None
    ) -> None:
        self.ledger.correct(self.next_step(), correction)
        tables = {"before": correction.before, "after": correction.after}
        number = self.append(Action.CORRECTION, summary, {"kind": correction.kind.name}, by, tables)
        if account is not None:
            self._insert("uploaders", number, account)

    def uploader_of(self, kind: Kind, row: pd.DataFrame) -> int | None:
        """Of the very row that a correction to this one would change."""
        found = self.ledger.find(kind, tidy(kind, row))
        return self.change(int(found["source"].iloc[0])).uploader if len(found) else None

    def reread(self, readings: Mapping[int, Reading], by: str, choice: Choice | None) -> None:
        """Put each reading in the place of that import's own, which is kept for an undo."""
        batch = self.next_step()
        for number, reading in readings.items():
            self.append_reading(Action.REREAD, reading, {"of": number, "batch": batch}, by)
        self._switch(readings, choice)

    def undo(self, change: Change, by: str, choice: Choice | None) -> None:
        rereads = self.live(Action.REREAD)
        if change.action is Action.REREAD:
            undone = [c for c in rereads if c.details["batch"] == change.details["batch"]]
            imports = {c.details["of"] for c in undone}
            if any(c.id > undone[-1].id and c.details["of"] in imports for c in rereads):
                raise DogPopError(_("This file has been read again since. Undo that first."))
        else:
            undone = [change, *(c for c in rereads if c.details["of"] == change.id)]
        self.db.executemany(
            "UPDATE changes SET undone_at = ?, undone_by = ? WHERE programme = ? AND id = ?",
            [(now(), by, self.programme, each.id) for each in undone],
        )
        if change.action is Action.REREAD:
            self._switch(imports, choice)
        elif change.action is not Action.NO_WORK:
            self.replay(0 if change.action is Action.AREA_MERGE else change.id, choice)

    def replay(self, first: int, choice: Choice | None) -> None:
        """Work the records out again from this step on.

        An import that needed no choice when it was made may need one now; `choice` answers it.
        """
        ledger, imports = self.ledger, self.imports()
        ledger.rewind(first)
        ledger.merged = self._merged()
        ledger.corrections = []
        for change in self.live(Action.IMPORT, Action.CORRECTION):
            if change.action is Action.IMPORT:
                if change.id >= first:
                    self._take_again(*imports[change.id], choice)
            elif change.id >= first:
                self._correct_again(change)
            else:
                ledger.corrections.append(self._correction(change))

    def save(self) -> None:
        if "ledger" not in vars(self):
            return
        for kind in self.ledger.touched:
            self._insert("ledgers", kind, encoding.write_table(self.ledger.tables[kind]))

    def check(self) -> None:
        """Decode all that is stored, and fail in any way at all if some of it is not sound."""
        for change in self.changes():
            if change.action is Action.IMPORT:
                describe(change.details["counts"])
            elif change.action is Action.REREAD:
                int(change.details["batch"])
            else:
                continue
            self.tables(change)
            self._problems(change, change)
            self.provenance(change)
            if not isinstance(change.details["file"], str):
                raise TypeError
        self.records()

    def _switch(self, imports: Collection[int], choice: Choice | None) -> None:
        """Replay from imports whose reading has changed, while the ledger still has the old."""
        for change in self.live(Action.CORRECTION):
            correction = self._correction(change)
            line = moved_corrections.line_of(self.ledger, change.id, correction)
            if line.get("source") in imports:
                details = {"fields": correction.changed_fields, **change.details}
                self.rewrite_details(change, details | {"line": line})
        self.replay(min(imports), choice)

    def _correct_again(self, change: Change) -> None:
        correction, details = self._correction(change), change.details
        if "line" in details:
            correction = moved_corrections.moved(
                self.ledger, correction, details["line"], details["fields"]
            )
            rows = {"before": correction.before, "after": correction.after}
            self._keep_tables(change.id, rows, correction.kind.name)
        self.ledger.correct(change.id, correction)

    def _take_again(self, change: Change, held_by: Change, answer: Choice | None) -> None:
        details = dict(change.details)
        reading = Reading(details["file"], self.tables(held_by))
        choice = Choice(details["choice"]) if details["choice"] else None
        outcome = self.ledger.take(change.id, reading, choice)
        if outcome.undecided:
            # Kept apart from the choice, since it holds only while there is a doubt.
            if not details.setdefault("answer", answer):
                first = _("This change raises a question about a file.")
                last = _("Your answer also holds for any later file with the same question.")
                raise UndecidedError(sentences(first, outcome.doubt, last))
            self.ledger.rewind(change.id)
            outcome = self.ledger.take(change.id, reading, Choice(details["answer"]))
        details["counts"] = outcome.counts
        details["counts"]["left_out"] += held_by.details["left_out_by_reader"]
        self.rewrite_details(change, details)
        self._keep_problems(change.id, "merging", outcome.findings)

    def _correction(self, change: Change) -> Correction:
        return Correction(KINDS[change.details["kind"]], **self.tables(change))

    def _merged(self) -> list[tuple[str, str]]:
        return [(c.details["spelling"], c.details["area"]) for c in self.live(Action.AREA_MERGE)]
