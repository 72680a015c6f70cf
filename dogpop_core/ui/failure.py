"""What a user sees when a page fails. Streamlit has already logged the traceback."""

import streamlit as st

from dogpop_core.errors import DogPopError
from dogpop_core.ui.escaping import escaped


def report_failure(error: Exception) -> bool:
    if isinstance(error, DogPopError):
        st.error(escaped(str(error)))
    else:
        st.error(
            "Something went wrong on this page. Your records are safe. Reload to try again, and "
            "if it keeps happening, tell whoever runs DogPop: the details are in its log."
        )
    return True
