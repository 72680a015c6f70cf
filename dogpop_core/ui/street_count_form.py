"""The means to record a street count: a sheet to print, and a form for its totals."""

import json
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import pandas as pd
import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import Choice
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.schema.kinds import STREET_COUNTS
from dogpop_core.store import Right, Upload
from dogpop_core.ui import widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.changes import finish
from dogpop_core.ui.session import may, store

LABELS = {
    "females_notched": "Females, notched",
    "females_unnotched": "Females, no notch",
    "lactating": "Females, lactating",
    "males_notched": "Males, notched",
    "males_unnotched": "Males, no notch",
    "pups": "Pups",
    "unknown": "Could not tell",
}

_SAVED = "tallies saved"


def sheet() -> bytes:
    """The tally sheet as a PDF, with the form's boxes in the form's order."""
    import typst

    rows = json.dumps([(label, STREET_COUNTS[name].note) for name, label in LABELS.items()])
    source = Path(__file__).with_name("tally_sheet.typ").read_bytes()
    return typst.compile(source, sys_inputs={"rows": rows}, ignore_system_fonts=True)


def in_use() -> bool:
    """Whether this visitor has saved a tally, and so may have more to type."""
    return _SAVED in st.session_state


def show(programme: Programme) -> None:
    widgets.text(
        "Count the same routes at least twice a year, in the same months. A tally typed in here "
        "joins the records, and can be undone from their history."
    )
    st.download_button(
        "Tally sheet to print",
        sheet,
        "street-count-tally.pdf",
        "application/pdf",
        on_click="ignore",
        icon=":material/print:",
    )
    if programme.simulated:
        st.info("The demo cannot be changed. Start a programme of your own to type in a tally.")
    elif not may(Right.UPLOAD):
        st.info("A vet or a manager can type in a tally here.")
        return
    # A new key empties the form once it is saved. A refused tally keeps what was typed.
    with st.form(f"tally {st.session_state.get(_SAVED, 0)}", enter_to_submit=False):
        with st.container(horizontal=True):
            day = st.date_input("Date", "today", date(1990, 1, 1), "today", format="DD/MM/YYYY")
            area = st.selectbox(
                "Area or route",
                _areas(programme),
                index=None,
                placeholder="Choose or type a name",
                accept_new_options=True,
            )
            km = st.number_input("Distance in km, if known", 0.0, 500.0, None, step=0.1)
        with st.grid(4, min_column_width=130):
            counts = {
                name: st.number_input(label, 0, 100_000, None, placeholder="0")
                for name, label in LABELS.items()
            }
        if st.form_submit_button("Save the tally", type="primary", disabled=programme.simulated):
            try:
                message = save(programme, day, area or "", km, counts)
            except DogPopError as refusal:
                st.error(escaped(str(refusal)))
            else:
                st.session_state[_SAVED] = st.session_state.get(_SAVED, 0) + 1
                finish(message)


def save(
    programme: Programme, day: date, area: str, km: float | None, counts: Mapping[str, int | None]
) -> str:
    """Import one tally as a file of one row would be, and say what happened."""
    if all(count is None for count in counts.values()):
        raise DogPopError("Type the number of dogs in at least one box, even if it is 0.")
    dogs = {name: count or 0 for name, count in counts.items()}
    row = {"date": day.isoformat(), "area": area, "km": km or None} | dogs
    data = pd.DataFrame([row]).to_csv(index=False).encode()
    reading = read_file(f"tally-{day}.csv", data, settings=programme.settings)
    if refusal := next((problem.message for problem in reading.problems), reading.refusal):
        raise DogPopError(refusal)
    upload = Upload(reading, data, Choice.ADD)
    (outcome,) = store().import_files(programme.name, [upload])
    if not outcome.changes_records:
        return "That tally was already on file, so nothing changed."
    words, where = programme.words, f" in {area}" if area else ""
    return f"Saved: {words.count(sum(dogs.values()), 'dog')}{where} on {words.day(day)}."


def _areas(programme: Programme) -> list[str]:
    tables = (programme.records[kind] for kind in ("street_counts", "sightings", "surgeries"))
    return sorted({area for table in tables for area in table["area"].unique() if area})
