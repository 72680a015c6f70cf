"""A file's tables, once each has been weighed, as one result with its problems and notes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from dogpop_core.records.containers.book import Book
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.layout.table import Skipped, Table
from dogpop_core.records.parsing import bad_rows
from dogpop_core.records.reading.flags import targets
from dogpop_core.records.reading.result import Column, Layout, Reading
from dogpop_core.records.reading.summaries import Contents
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import (
    INCIDENTS,
    MONTHLY_TOTALS,
    STREET_COUNTS,
    SURGERIES,
    VACCINATIONS,
)
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.provenance import TableRead
from dogpop_core.records.weighing.choice import Weighing
from dogpop_core.records.weighing.claims import Match
from dogpop_core.records.weighing.trial import Trial
from dogpop_core.text import Text, _, listed, ngettext, sentences

_SAMPLES_SHOWN = 3
_SKIPPED = {
    Skipped.TOTAL: _("a total"),
    Skipped.CAPTION: _("a caption or note"),
    Skipped.REJECTED: _("a submission that a reviewer rejected"),
}


def gather(book: Book, weighings: list[Weighing], chosen: list[Weighing]) -> Reading:
    """The records of the `chosen` tables, and a word on each of the others."""
    best = {weighing: weighing.best for weighing in chosen if weighing.best}
    register = any(each.trial.form.kind is SURGERIES for each in best.values())

    def summarises(match: Match) -> bool:
        return register and match.form.kind in (MONTHLY_TOTALS, VACCINATIONS)

    best = {w: b for w, b in best.items() if b.trial.kept or not summarises(b.trial.match)}
    reading = _of_trials(book, [each.trial for each in best.values()])
    precedents = {
        weighing.table.fingerprint: each.trial.precedent(each.overruled)
        for weighing, each in best.items()
        if each.trial.kept
    }
    reading = replace(reading, precedents=precedents)
    for weighing in weighings:
        if weighing not in best and (len(weighing.table) or len(weighings) == 1):
            # Beside other records, a table that nearly made sense is a loss and not just a note.
            match = weighing.nearest
            lost = bool(match.missing) and match.evidence >= 3 and not summarises(match)
            reading = _with_unread(
                reading, weighing, lost=lost and not weighing.table.lends_columns
            )
    return reading


def _of_trials(book: Book, trials: list[Trial]) -> Reading:
    file, layouts = book.name, [_layout(trial) for trial in trials]
    by_kind: dict[str, list[pd.DataFrame]] = {}
    problems, to_mend, notes = [], [], list(book.notes)
    for trial, layout in zip(trials, layouts, strict=True):
        for kind, rows in trial.tables(file).items():
            by_kind.setdefault(kind.name, []).append(rows)
        columns, kind = trial.columns, trial.form.kind
        placed = bad_rows.as_problems(columns.faults, columns.table, file)
        problems += [problem for _, problem in placed] + bad_rows.unlisted(columns.faults, file)
        if len(faulty := bad_rows.to_mend(kind, trial.frame, columns.faults, placed)):
            to_mend.append((kind, faulty))
        notes += [*columns.notes, *_passed_over(columns.table), *_unused(layout)]
    contents = Contents(
        {name: pd.concat(rows, ignore_index=True) for name, rows in by_kind.items()}
    )
    totals = (t.columns for t in trials if t.form.kind in (MONTHLY_TOTALS, STREET_COUNTS))
    contents.count_once(totals_are_a_summary=not any(each.is_template for each in totals))
    notes += contents.notes
    used = {sheet for layout in layouts for sheet in layout.sheets}
    if hidden := [quoted(s.name) for s in book.sheets if s.name and s.hidden and s.name in used]:
        notes.append(_("Hidden sheets were read too: {names}.", names=listed(hidden, 6)))
    return Reading(
        file,
        contents.tables,
        (*problems, *contents.problems),
        tuple(dict.fromkeys(notes)),
        tuple(layouts),
        tuple(to_mend),
        sum(int(t.dropped.sum()) for t in trials) + sum(p.costs_row for p in contents.problems),
        tuple(read for pair in zip(trials, layouts, strict=True) for read in _as_read(file, *pair)),
        tuple(
            gap
            for trial in trials
            for gap in bad_rows.gaps(
                trial.form.kind, trial.frame, trial.columns.faults, len(trial.dropped), file
            )
        ),
    )


def _layout(trial: Trial) -> Layout:
    """Each column that was read has the user's own name for it, where they chose one."""
    columns = trial.columns
    table, offered = columns.table, targets(columns.kind.name)
    chosen = {place: columns.answers.target(columns.heading(place)) for place in columns.used}
    fields = columns.used | {place: to for place, to in chosen.items() if to and to in offered}
    return Layout(
        table.fingerprint,
        tuple(table.sheets),
        columns.kind.name,
        _columns(table, fields),
        len(table),
        columns.answers,
        unknown_values=tuple(columns.unknown_values),
        date_order=columns.assumed_order and columns.assumed_order.value,
    )


def _as_read(file: str, trial: Trial, layout: Layout) -> Iterator[TableRead]:
    table, rows = trial.columns.table, Counter[str | None]()
    for context, count in zip(table.contexts, np.bincount(table.parts), strict=False):
        rows[context.sheet] += int(count)
    columns = {column.heading: column.field for column in layout.columns if column.field}
    for sheet, count in rows.items():
        if count:
            yield TableRead(file, sheet, trial.form.kind.name, count, columns)


def _columns(table: Table, fields: dict[int, str]) -> tuple[Column, ...]:
    return tuple(
        Column(heading.text, fields.get(place), tuple(dict.fromkeys(sample))[:_SAMPLES_SHOWN])
        for place, (heading, sample) in enumerate(zip(table.headings, table.samples, strict=True))
    )


def unread_layout(weighing: Weighing) -> Layout:
    table, match = weighing.table, weighing.nearest
    near = match.evidence >= 2 or bool({"date", "sex"} & {*match.found})
    # Advice on the column that it lacks would only help to read bites as surgeries.
    bites = any("bite" in ideas(text) for text in (*table.titles, *table.heading_texts))
    near &= not bites or match.form.kind is INCIDENTS
    fields = {
        place: name
        for name, places in match.found.items()
        for place in places
        if near and not match.form.clues[name].passive
    }
    return Layout(
        table.fingerprint,
        tuple(table.sheets),
        None,
        _columns(table, fields),
        len(table),
        weighing.answers,
        tuple(match.missing) if near else (),
        match.form.kind.name if near else None,
    )


def _with_unread(reading: Reading, weighing: Weighing, *, lost: bool) -> Reading:
    table, found = weighing.table, unread_layout(weighing)
    reading = replace(reading, layouts=(*reading.layouts, found))
    if not (found.is_left_out or any(other.kind for other in reading.layouts)):
        return reading
    if lost and not found.is_left_out:
        message = problem_codes.TABLE_LEFT_OUT(count=len(table), advice=found.what_it_lacks)
        sheet = table.contexts[0].sheet
        problem = Problem(reading.file, sheet, None, None, message, "", Effect.LEFT_OUT)
        problems = (*reading.problems, problem)
        return replace(reading, problems=problems, left_out=reading.left_out + len(table))
    passed = ngettext(
        "A table of {count} row was passed over.",
        "A table of {count} rows was passed over.",
        len(table),
    )
    where = _("It is on sheet {names}.", names=listed(map(quoted, table.sheets), 6))
    why = _("It is a summary, or holds no known records.")
    said = sentences(passed, where if table.sheets else None, None if found.is_left_out else why)
    return replace(reading, notes=(*reading.notes, said))


def _passed_over(table: Table) -> Iterator[Text]:
    for what, label in _SKIPPED.items():
        # In a table that was turned upright, one row of the sheet has become several.
        rows = dict.fromkeys((row.sheet, row.row) for row in table.passed_over if row.what is what)
        places = (
            Problem("", sheet if len(table.sheets) > 1 else None, row, None, "").place
            for sheet, row in rows
        )
        if rows:
            yield ngettext(
                "Passed over {count} row holding {what}: {places}.",
                "Passed over {count} rows holding {what}: {places}.",
                len(rows),
                what=label,
                places=listed(places, 6),
            )


def _unused(layout: Layout) -> list[Text]:
    unused = [quoted(c.heading) for c in layout.columns if c.field is None and c.samples]
    return (
        [_("Columns not used: {names}.", names=listed(unused, 12))]
        if unused and layout.rows
        else []
    )
