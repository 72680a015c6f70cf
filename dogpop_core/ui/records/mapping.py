"""Asking about a file: what its table is, which column holds what, and what a value means."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dogpop_core.records.language.spelling import counted, listed, quoted
from dogpop_core.records.parsing.doubts import UnknownValue
from dogpop_core.records.reading.flags import targets
from dogpop_core.records.reading.result import Column, Layout, Reading
from dogpop_core.records.schema.answers import DATE_ORDER, IGNORE, Answers
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.settings.reading import DATE_ORDER as ORDER_SETTING
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped

MOST_ASKED = 60


def ask_question(reading: Reading, key: str) -> dict[str, Answers]:
    """Like the others here, it returns all that is now said of a table, by its fingerprint."""
    if (question := reading.question) is None:
        return {}
    several = question.sheets and len(reading.layouts) > 1
    where = f", sheet {listed(list(question.sheets), 3)}" if several else ""
    st.markdown(f"**{escaped(reading.file + where)}** needs one answer before it can be read.")
    asked = f"question of {key} {question.fingerprint} {question.text}"
    chosen = st.radio(
        escaped(question.text),
        range(len(question.replies)),
        None,
        lambda number: escaped(question.replies[number].label),
        key=asked,
        captions=[escaped(f"Gives {reply.gives}") for reply in question.replies],
    )
    widgets.notes("Once you confirm, your answer is remembered for files with these headings.")
    if chosen is None:
        return {}
    before = next(t.answers for t in reading.layouts if t.fingerprint == question.fingerprint)
    return {question.fingerprint: question.replies[chosen].answers.over(before)}


def ask_about_dates(reading: Reading, key: str) -> dict[str, Answers]:
    for table in (table for table in reading.layouts if table.date_order):
        orders = list(ORDER_SETTING.options)
        order = st.radio(
            "These dates can be read two ways. Which comes first?",
            orders,
            orders.index(str(table.date_order)),
            lambda order: escaped(ORDER_SETTING.options[order]),
            key=f"dates of {key} {table.fingerprint} {table.date_order}",
            horizontal=True,
        )
        if order != table.date_order:
            return {table.fingerprint: Answers(dates={DATE_ORDER: order}).over(table.answers)}
    return {}


def ask_about_values(reading: Reading, key: str) -> dict[str, Answers]:
    return _ask(_values, reading, key)


def ask_about_columns(reading: Reading, key: str) -> dict[str, Answers]:
    needed_now = bool(reading.refusal) and not (reading.question or reading.is_left_out)
    return _ask(partial(_columns, needed_now=needed_now), reading, key)


def _ask(
    question: Callable[[Layout, Answers, str, str], Answers | None], reading: Reading, key: str
) -> dict[str, Answers]:
    for index, table in enumerate(reading.layouts):
        several = table.sheets and len(reading.layouts) > 1
        where = f" in {listed(list(table.sheets), 3)}" if several else ""
        if after := question(table, table.answers, where, f"{key} {index} {table.fingerprint}"):
            return {table.fingerprint: after}
    return {}


def _columns(
    table: Layout, before: Answers, where: str, key: str, *, needed_now: bool
) -> Answers | None:
    title = "Change how it is read" if table.kind else "Say what the columns hold"
    # Its contents are drawn only when it is open: thirty files have hundreds of columns.
    box = st.expander(escaped(title + where), needed_now, key=f"{title} {key}", on_change="rerun")
    if not box.open:
        return None
    with box:
        if before != Answers() and _forget(before, key):
            return Answers()
        kinds, guess = list(KINDS), table.kind or table.nearest
        kind = st.selectbox(
            "Each row is",
            kinds,
            kinds.index(guess) if guess else 0,
            lambda name: f"{KINDS[name].row} ({KINDS[name].title})",
            key=f"kind of {key}",
            width=460,
        )
        needed = [field.name for field in KINDS[kind].fields if field.required]
        if before.kind == kind and not table.kind:
            st.error(
                escaped(f"A column is still needed for {listed(list(table.missing) or needed)}.")
            )
        with st.form(f"columns of {key}", border=False):
            st.caption(escaped(f"Needed: {', '.join(needed)}. The rest can stay unused."))
            with st.container(horizontal=True):
                fields = {
                    column: _field(column, kind, f"{key} {kind} {index}")
                    for index, column in enumerate(table.columns)
                }
            if not st.form_submit_button("Read it this way"):
                return None
    changed = {c.heading: field for c, field in fields.items() if field != (c.field or IGNORE)}
    earlier = {h: f for h, f in before.headings.items() if f in (IGNORE, *targets(kind))}
    return replace(before, headings=earlier | changed, kind=kind)


def _forget(answers: Answers, key: str) -> bool:
    meanings = [
        f"{_named(value)} under {heading} is {meaning or 'a blank'}"
        for heading, values in answers.values.items()
        for value, meaning in values.items()
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        told = f": {'; '.join(meanings)}" if meanings else ""
        st.caption(escaped(f"This follows earlier answers{told}."), width="stretch")
        return st.button("Forget those answers", key=f"forget {key}")


def _named(value: str) -> str:
    return quoted(value) if value else "A blank"


def _field(column: Column, kind: str, key: str) -> str:
    options = list(dict.fromkeys([IGNORE, *targets(kind)]))
    with st.container(width=200, gap=None):
        field = st.selectbox(
            escaped(column.heading or "(no heading)"),
            options,
            options.index(column.field) if column.field in options else 0,
            lambda name: "(not used)" if name == IGNORE else name,
            key=f"field of {key} {column.field}",
        )
        samples = ", ".join(column.samples)
        st.caption(escaped(samples if len(samples) <= 24 else samples[:23] + "…"))
    return field


def _values(table: Layout, before: Answers, where: str, key: str) -> Answers | None:
    if not table.unknown_values:
        return None
    unknown = sorted(table.unknown_values, key=lambda value: -value.rows)[:MOST_ASKED]
    title = escaped(f"Say what these values mean{where}")
    with st.expander(title, expanded=True), st.form(f"values of {key}", border=False):
        widgets.text("You are asked once: your answers are remembered for sheets like this one.")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            meanings = {value: _meaning(value, key) for value in unknown}
        if not st.form_submit_button("Use these meanings"):
            return None
    values: dict[str, dict[str, str]] = {}
    for value, meaning in meanings.items():
        if meaning is not None:
            values.setdefault(value.heading, {})[value.value] = meaning
    return Answers(values=values).over(before)


def _meaning(value: UnknownValue, key: str) -> str | None:
    return st.selectbox(
        escaped(f"{_named(value.value)} under {value.heading} ({counted(value.rows, 'row')})"),
        [*value.choices, ""],
        None,
        lambda meaning: meaning or "(blank)",
        key=f"meaning of {key} {value.heading!r} {value.value!r}",
        placeholder="Choose",
        width=240,
    )
