"""What a user sees when a page fails."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.ui import log
from dogpop_core.ui.escaping import escaped


def report_failure(error: Exception) -> bool:
    st.error(escaped(str(error) if isinstance(error, DogPopError) else log.failure(error)))
    return True


@contextmanager
def refusal_shown() -> Iterator[None]:
    """A refusal ends the block and is shown in its place, and the page goes on."""
    try:
        yield
    except DogPopError as refusal:
        report_failure(refusal)
