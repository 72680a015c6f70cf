"""Blank sheets to fill in, for a programme that has none of its own."""

import pandas as pd
import streamlit as st

from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.writing.templates import template
from dogpop_core.text import _, sentences
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.escaping import escaped, worded_options
from dogpop_core.ui.records.changes import XLSX


def show() -> None:
    usual = _("Your own sheet will usually do as it is. For a new kind of record, use a template.")
    widgets.text(sentences(usual, _("It has an example, notes and drop-down lists.")))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = worded_options({name: kind.title for name, kind in KINDS.items()})
        kind = KINDS[st.selectbox(escaped(_("Template for")), list(KINDS), 0, titles, width=280)]
        file = f"{kind.name}-template.xlsx"
        downloads.document(_("Download the template"), lambda: template(kind), file, mime=XLSX)
    widgets.text(sentences(_("One row is {what}.", what=kind.row), kind.note))
    columns = [
        (_("{column} (needed)", column=field.name) if field.required else field.name, field.note)
        for field in kind.written
    ]
    widgets.table(pd.DataFrame(columns, columns=[_("Column"), _("What to write")]))
