"""Making a change to the records from the page, and telling the user how it went."""

from collections.abc import Callable

import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import Choice
from dogpop_core.store import UndecidedError
from dogpop_core.text import Text, _
from dogpop_core.ui import session
from dogpop_core.ui.escaping import escaped, worded_options

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_DONE = "records: done"
_INTO_VIEW = (
    "<script>document.querySelector('.st-key-done')?.scrollIntoView({block: 'center'})</script>"
)
"""On a phone the button that was pressed is a screen or more below the message."""
_CHOICES = {
    Choice.ADD: _("Add: these are other dogs, on top of what is on file"),
    Choice.REPLACE: _("Replace: this file corrects what is on file"),
}


def rows_fewer_than(before: Programme) -> int:
    """How many rows the records have lost since the page was drawn."""
    both = before, session.current_programme()
    then, now = (sum(map(len, each.records.tables.values())) for each in both)
    return then - now


def finish(message: Text) -> None:
    """Draw the page again from the changed records, with this message at the top."""
    st.session_state[_DONE] = message
    session.begin_fitting(session.chosen())
    st.rerun()


def show_done() -> None:
    # The slot is always there, so that the tabs below keep their place and their state.
    slot = st.empty()
    if message := st.session_state.pop(_DONE, None):
        with slot.container(key="done", gap=None):
            st.success(escaped(message), icon=":material/check_circle:")
            st.html(_INTO_VIEW, unsafe_allow_javascript=True)


def ask_add_or_replace(doubt: Text, key: str) -> Choice | None:
    st.warning(escaped(doubt))
    question = escaped(_("What should be done with its rows?"))
    return st.radio(question, list(Choice), None, worded_options(_CHOICES), key=key)


def change_button(
    label: Text, key: str, change: Callable[[Choice | None], Text], *, disabled: bool = False
) -> None:
    """A button that runs `change`, which returns what to say. Asks add or replace if it must."""
    doubt_key = f"doubt of {key}"
    doubt = st.session_state.get(doubt_key)
    choice = ask_add_or_replace(doubt, f"choice of {key}") if doubt else None
    waiting = bool(doubt) and not choice
    if not st.button(escaped(label), key=key, type="primary", disabled=disabled or waiting):
        return
    try:
        with st.spinner(escaped(_("Working the records out again…"))):
            message = change(choice)
    except UndecidedError as undecided:
        st.session_state[doubt_key] = undecided.args[0]
        st.rerun()
    except DogPopError as refusal:
        st.error(escaped(str(refusal)))
    else:
        st.session_state.pop(doubt_key, None)
        finish(message)
