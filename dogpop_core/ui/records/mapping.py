"""Asking about a file: what its table is, which column holds what, and what a value means."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.doubts import UnknownValue
from dogpop_core.records.reading.flags import targets
from dogpop_core.records.reading.result import Column, Layout, Reading
from dogpop_core.records.schema.answers import DATE_ORDER, IGNORE, Answers
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.settings.reading import DATE_ORDER as ORDER_SETTING
from dogpop_core.text import Text, _, english, listed, ngettext, sentences
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.choices import worded_choices

MOST_ASKED = 60
_NEEDED: dict[str, Sequence[Text]] = {
    "monthly_totals": ("period", _("spayed or sterilised")),
    "survey_results": ("date", _("a figure such as dogs")),
    "incidents": ("date", _("a count such as bites, unless each row is one case")),
}
"""For the kinds that need one of several fields."""


def ask_question(reading: Reading, key: str) -> dict[str, Answers]:
    """Like the others here, it returns all that is now said of a table, by its fingerprint."""
    if (question := reading.question) is None:
        return {}
    st.markdown(f"**{escaped(reading.needs_answer)}**")
    labels = [escaped(reply.label) for reply in question.replies]
    chosen = st.radio(
        escaped(question.text),
        range(len(question.replies)),
        None,
        labels.__getitem__,
        key=f"question of {key} {question.fingerprint} {english(question.text)}",
        captions=[escaped(_("Gives {records}", records=reply.gives)) for reply in question.replies],
    )
    widgets.notes(_("Once you confirm, your answer is remembered for files with these headings."))
    if chosen is None:
        return {}
    before = next(t.answers for t in reading.layouts if t.fingerprint == question.fingerprint)
    return {question.fingerprint: question.replies[chosen].answers.over(before)}


def ask_about_dates(reading: Reading, key: str) -> dict[str, Answers]:
    for table in (table for table in reading.layouts if table.date_order):
        labels = {order: escaped(label) for order, label in ORDER_SETTING.options.items()}
        order = st.radio(
            escaped(_("These dates can be read two ways. Which comes first?")),
            labels,
            list(labels).index(str(table.date_order)),
            labels.__getitem__,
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
    question: Callable[[Layout, Answers, Text | None, str], Answers | None],
    reading: Reading,
    key: str,
) -> dict[str, Answers]:
    for index, table in enumerate(reading.layouts):
        several = table.sheets and len(reading.layouts) > 1
        where = listed(table.sheets, 3) if several else None
        if after := question(table, table.answers, where, f"{key} {index} {table.fingerprint}"):
            return {table.fingerprint: after}
    return {}


def _titled(title: Text, sheets: Text | None) -> str:
    return escaped(_("{title} ({sheets})", title=title, sheets=sheets) if sheets else title)


def _columns(
    table: Layout, before: Answers, where: Text | None, key: str, *, needed_now: bool
) -> Answers | None:
    title = _("Change how it is read") if table.kind else _("Say what the columns hold")
    # Its contents are drawn only when it is open: thirty files have hundreds of columns.
    box = st.expander(
        _titled(title, where), needed_now, key=f"{english(title)} {key}", on_change="rerun"
    )
    if not box.open:
        return None
    with box:
        if before != Answers() and _forget(before, key):
            return Answers()
        kinds, guess = list(KINDS), table.kind or table.nearest
        labels = {n: str(_("{row} ({kind})", row=k.row, kind=k.title)) for n, k in KINDS.items()}
        kind = st.selectbox(
            escaped(_("Each row is")),
            kinds,
            kinds.index(guess) if guess else 0,
            labels.__getitem__,
            key=f"kind of {key}",
            width=460,
        )
        required = [field.name for field in KINDS[kind].fields if field.required]
        needed = _NEEDED.get(kind, required)
        if before.kind == kind and not table.kind:
            missing = listed(table.missing or needed)
            st.error(escaped(_("A column is still needed for {fields}.", fields=missing)))
        with st.form(f"columns of {key}", border=False):
            widgets.notes(_("Needed: {fields}. The rest can stay unused.", fields=listed(needed)))
            with st.container(horizontal=True):
                fields = {
                    column: _field(column, kind, f"{key} {kind} {index}")
                    for index, column in enumerate(table.columns)
                }
            if not st.form_submit_button(escaped(_("Read it this way"))):
                return None
    changed = {c.heading: field for c, field in fields.items() if field != (c.field or IGNORE)}
    earlier = {h: f for h, f in before.headings.items() if f in (IGNORE, *targets(kind))}
    return replace(before, headings=earlier | changed, kind=kind)


def _forget(answers: Answers, key: str) -> bool:
    blank = _("(blank)")
    meanings = [
        _(
            "{value} under {heading} is {meaning}.",
            value=_named(value),
            heading=heading,
            meaning=meaning or blank,
        )
        for heading, values in answers.values.items()
        for value, meaning in values.items()
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        told = sentences(_("This follows earlier answers."), *meanings)
        st.caption(escaped(told), width="stretch")
        return st.button(escaped(_("Forget those answers")), key=f"forget {key}")


def _named(value: str) -> Text:
    return quoted(value) if value else _("A blank")


def _field(column: Column, kind: str, key: str) -> str:
    options = list(dict.fromkeys([IGNORE, *targets(kind), column.field or IGNORE]))
    unused = str(_("(not used)"))
    with st.container(width=200, gap=None):
        field = st.selectbox(
            escaped(column.heading or _("(no heading)")),
            options,
            options.index(column.field or IGNORE),
            lambda name: unused if name == IGNORE else name,
            key=f"field of {key} {column.field}",
        )
        samples = ", ".join(column.samples)
        st.caption(escaped(samples if len(samples) <= 24 else samples[:23] + "…"))
    return field


def _values(table: Layout, before: Answers, where: Text | None, key: str) -> Answers | None:
    if not table.unknown_values:
        return None
    unknown = sorted(table.unknown_values, key=lambda value: -value.rows)[:MOST_ASKED]
    title = _titled(_("Say what these values mean"), where)
    with st.expander(title, expanded=True), st.form(f"values of {key}", border=False):
        widgets.text(_("You are asked once. Your answers are remembered for sheets like this one."))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            meanings = {value: _meaning(value, key) for value in unknown}
        if not st.form_submit_button(escaped(_("Use these meanings"))):
            return None
    values: dict[str, dict[str, str]] = {}
    for value, meaning in meanings.items():
        if meaning is not None:
            values.setdefault(value.heading, {})[value.value] = meaning
    return Answers(values=values).over(before)


def _meaning(value: UnknownValue, key: str) -> str | None:
    options = [*value.choices, ""]
    label = ngettext(
        "{value} under {heading} ({count} row)",
        "{value} under {heading} ({count} rows)",
        value.rows,
        value=_named(value.value),
        heading=value.heading,
    )
    return st.selectbox(
        escaped(label),
        options,
        None,
        worded_choices(options),
        key=f"meaning of {key} {value.heading!r} {value.value!r}",
        placeholder=str(_("Choose")),
        width=240,
    )
