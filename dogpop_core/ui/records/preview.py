"""One file before it is stored: what was understood, what would change, and what is wrong."""

from collections.abc import Sequence

import streamlit as st

from dogpop_core.records.merge import Choice, Comparison, Outcome, describe
from dogpop_core.records.reading.result import Reading, described
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.writing.rows_to_mend import MENDED_FILE, rows_to_mend
from dogpop_core.store import Right
from dogpop_core.text import _, ngettext
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records import rows
from dogpop_core.ui.records.changes import XLSX, ask_add_or_replace

_MOST_WARNINGS = 8


def chosen(key: str) -> Choice | None:
    """The answer to "add or replace?" for this file, if it has been given."""
    choice: Choice | None = st.session_state.get(f"choice for {key}")
    return choice


def headline(reading: Reading) -> str:
    """In Markdown."""
    return f"**{escaped(reading.file)}**: {escaped(reading.summary)}"


def show_reading(reading: Reading, outcome: Outcome | None, key: str, *, alone: bool) -> None:
    """What was found and decided. The headline of a file sent alone stands beside Confirm."""
    if reading.question:
        return
    unknown = not any(table.kind or table.is_left_out for table in reading.layouts)
    if reading.layouts and unknown and not reading.objection:
        new = _("The headings of {file} are new to DogPop. Match them below.", file=reading.file)
        st.warning(escaped(new))
    elif outcome is None:
        (st.info if reading.is_left_out else st.error)(escaped(reading.refusal or ""))
    elif not alone:
        plan = _("Answer below.") if outcome.undecided else describe(outcome.counts, planned=True)
        st.markdown(f"{headline(reading)}  \n:small[{escaped(plan)}]")
    if outcome and outcome.doubt:
        ask_add_or_replace(outcome.doubt, f"choice for {key}")
    for remark in outcome.remarks[:_MOST_WARNINGS] if outcome else ():
        st.warning(escaped(remark.message))
    widgets.notes(*described(reading.files), *reading.notes)


def show_rows(reading: Reading, outcome: Outcome | None, key: str) -> None:
    """The rows that have a problem, and those that would come and go."""
    comparisons, problems = outcome.comparisons if outcome else (), reading.problems
    if outcome:
        problems += outcome.findings + outcome.remarks[_MOST_WARNINGS:]
    for compared in comparisons:
        _stored_rows(compared, undecided=not chosen(key))
    if problems:
        _problems(reading, problems, key)
    for compared in comparisons:
        if added := len(compared.added):
            title = _("To add, as read: {rows}", rows=compared.kind.counted(added))
            with st.expander(escaped(title)):
                rows.show(rows.as_shown(compared.kind, compared.added).drop(columns="file"), added)


def _stored_rows(compared: Comparison, *, undecided: bool) -> None:
    kind = compared.kind
    if (rivals := len(compared.rivals)) and undecided:
        title = _("On file for those dates and areas: {rows}", rows=kind.counted(rivals))
        with st.expander(escaped(title)):
            rows.show(rows.as_shown(kind, compared.rivals), rivals)
    if replaced := len(compared.corrected):
        with st.expander(
            escaped(_("To replace: {rows}", rows=kind.counted(replaced))), expanded=True
        ):
            rows.show(rows.replacements(compared), replaced)
    if removed := len(compared.removed):
        with st.expander(
            escaped(_("To remove: {rows}", rows=kind.counted(removed))), expanded=True
        ):
            rows.show(rows.as_shown(kind, compared.removed), removed)


def _problems(reading: Reading, problems: Sequence[Problem], key: str) -> None:
    left_out = len({(p.sheet, p.row) for p in problems if p.effect is Effect.LEFT_OUT})
    title = (
        ngettext("{count} row to mend", "{count} rows to mend", left_out)
        if left_out
        else ngettext("{count} remark on a row", "{count} remarks on rows", len(problems))
    )
    routine = all(problem.effect is Effect.NOT_A_RECORD for problem in problems)
    with st.expander(escaped(title), expanded=not routine, icon=":material/error:"):
        rows.show_problems(problems)
        if reading.to_mend:
            st.download_button(
                escaped(_("Download the rows to mend")),
                downloads.guarded(lambda: rows_to_mend([reading]), Right.UPLOAD),
                f"{MENDED_FILE}.xlsx",
                XLSX,
                key=f"mend {key}",
                on_click="ignore",
                icon=":material/download:",
            )
            widgets.notes(
                _("The good rows can go in now. Mend the others and upload them afterwards.")
            )
