"""The store's face: records in, records out, and every change undoable."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date
from hashlib import sha256

import pandas as pd

from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import Choice, Outcome, corrections
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.areas import area_key
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.provenance import Precedent, TableRead
from dogpop_core.records.schema.tables import Records
from dogpop_core.store.changes import Action, Change
from dogpop_core.store.history import UndecidedError
from dogpop_core.store.programmes import Programmes, checked_name, put_document
from dogpop_core.store.roles import NOT_YOUR_ROW, NotAllowedError
from dogpop_core.text import _, listed, month
from dogpop_core.text.stored import Coded

_MERGED = Coded("areas-merged", _('"{spelling}" is read as "{area}"'))
_NO_WORK = Coded("no-work", _("No work in {months}"))
_IN_AREA = Coded("month-in-area", _("{month} ({area})"))
_OVERTAKEN = _(
    "Someone changed the records after this preview was made. The file would now replace other "
    "rows, so nothing was stored. Check the new preview."
)


@dataclass(frozen=True, eq=False)
class Upload:
    reading: Reading
    data: bytes
    """The file itself, to be kept as the original."""
    choice: Choice | None = None
    answers: Mapping[str, Answers] = field(default_factory=dict)
    """To be remembered, by fingerprint."""


class Store(Programmes):
    """Every method takes the programme's name first. `by` says who makes a change."""

    def records(self, name: str) -> Records:
        with self._open(name) as history:
            return history.records()

    def history(self, name: str) -> list[Change]:
        """Newest first."""
        with self._open(name) as history:
            return history.changes()[::-1]

    def change(self, name: str, number: int) -> Change:
        with self._open(name) as history:
            return history.change(number)

    def problems(self, name: str, change: int) -> list[Problem]:
        with self._open(name) as history:
            return history.problems(history.change(change))

    def files(self, name: str, change: int) -> tuple[TableRead, ...]:
        """How the tables of an import, or of a new reading of one, were read."""
        with self._open(name) as history:
            return history.provenance(history.change(change)).files

    def precedents(self, name: str) -> dict[str, Precedent]:
        """How the imports that stand were read, by their tables' fingerprints."""
        with self._open(name) as history:
            return history.precedents()

    def preview(self, name: str, uploads: Sequence[Upload]) -> list[Outcome]:
        """What importing these files in order would do. Nothing is stored."""
        with self._open(name) as history:
            ledger, first = history.ledger, history.next_step()
        return [ledger.take(step, u.reading, u.choice) for step, u in enumerate(uploads, first)]

    def import_files(
        self,
        name: str,
        uploads: Sequence[Upload],
        *,
        by: str,
        previewed: Sequence[Outcome] = (),
        create: bool = False,
        uploader: int | None = None,
    ) -> list[Outcome]:
        """Store all of the files or none. They are judged afresh, whatever a preview said.

        Given that preview, refuse to replace or remove any row that it did not show.
        """
        outcomes = []
        with self._changing(name, create=create) as history:
            known = {change.details["digest"] for change in history.live(Action.IMPORT)}
            for upload in uploads:
                outcome = history.ledger.take(history.next_step(), upload.reading, upload.choice)
                if outcome.undecided:
                    raise UndecidedError(outcome.doubt)
                digest = sha256(upload.data).hexdigest()
                # The same rows from another file are kept, to stand in if the first is undone.
                if outcome.changes_records or digest not in known:
                    history.append_import(outcome, upload.data, digest, by, uploader)
                    known.add(digest)
                for fingerprint, answers in upload.answers.items():
                    put_document(history, "answers", fingerprint, asdict(answers))
                outcomes.append(outcome)
            if any(n.retired - seen.retired for seen, n in zip(previewed, outcomes, strict=False)):
                raise DogPopError(_OVERTAKEN)
        return outcomes

    def undo(self, name: str, change: int, *, by: str, choice: Choice | None = None) -> None:
        """`choice` answers an UndecidedError from an earlier try."""
        with self._changing(name) as history:
            found = history.change(change)
            if found.undone_at:
                raise DogPopError(_("That change has already been undone."))
            history.undo(found, by, choice)

    def original(self, name: str, change: int) -> bytes:
        with self._open(name) as history:
            if not history.change(change).has_original:
                raise DogPopError(_("The original file is no longer kept."))
            query = "SELECT data FROM originals WHERE programme = ? AND change = ?"
            return bytes(history.db.execute(query, (history.programme, change)).fetchone()[0])

    def purge_original(self, name: str, change: int, *, by: str) -> None:
        """Erase the uploaded file, with any owners' names in it. Its records stay."""
        with self._open(name, write=True) as history:
            if (found := history.change(change)).has_original:
                query = "DELETE FROM originals WHERE programme = ? AND change = ?"
                history.db.execute(query, (history.programme, change))
                history.rewrite_details(found, {**found.details, "purged_by": by})

    def uploader_of(self, name: str, kind: str, row: pd.DataFrame) -> int | None:
        """The account whose upload a stored row came in, if one was signed in."""
        with self._open(name) as history:
            return history.uploader_of(KINDS[kind], row)

    def correct_row(
        self,
        name: str,
        kind: str,
        row: pd.DataFrame,
        cells: Mapping[str, str] | None,
        *,
        by: str,
        account: int | None = None,
        own_only: bool = False,
    ) -> None:
        """Give a stored row (a table of one row) these cells, as typed. None removes the row.

        With `own_only`, refuse a row that did not come in one of this account's uploads.
        """
        correction = corrections.correction(KINDS[kind], row, cells)
        with self._changing(name) as history:
            corrections.check(history.ledger, correction)
            uploader = history.uploader_of(correction.kind, correction.before)
            if own_only and (account is None or uploader != account):
                raise NotAllowedError(NOT_YOUR_ROW)
            history.append_correction(correction, corrections.summary(correction), by, account)

    def merge_areas(
        self, name: str, spelling: str, area: str, *, by: str, choice: Choice | None = None
    ) -> None:
        """Read `spelling` as `area`, in every file past and future."""
        area = checked_name(area)
        with self._changing(name) as history:
            if not spelling or area_key(spelling) not in map(area_key, history.ledger.areas()):
                raise DogPopError(_('No record has the area "{area}".', area=spelling))
            if spelling == area:
                raise DogPopError(_("Choose two different spellings."))
            details = {"spelling": spelling, "area": area}
            history.append(Action.AREA_MERGE, _MERGED(**details), details, by)
            history.replay(0, choice)

    def mark_no_work(self, name: str, months: Iterable[tuple[date, str]], *, by: str) -> None:
        """Note months, as (any day in it, area or "" for all), in which no surgery was done."""
        marks = sorted({(day.replace(day=1), area) for day, area in months})
        if not marks:
            raise DogPopError(_("Choose at least one month."))
        named = [_IN_AREA(month=month(d), area=area) if area else month(d) for d, area in marks]
        details = {"months": [(day.isoformat(), area) for day, area in marks]}
        with self._changing(name) as history:
            history.append(Action.NO_WORK, _NO_WORK(months=listed(named, 4)), details, by)
