"""What a user sees when a page fails."""

import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.ui import log
from dogpop_core.ui.escaping import escaped


def report_failure(error: Exception) -> bool:
    st.error(escaped(str(error) if isinstance(error, DogPopError) else log.failure(error)))
    return True
