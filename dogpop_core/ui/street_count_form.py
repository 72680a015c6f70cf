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
from dogpop_core.records.reading.flags import Flags
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import STREET_COUNTS
from dogpop_core.store import Right, Upload
from dogpop_core.text import Text, _, ngettext, translation_note, voice
from dogpop_core.ui import downloads, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records.changes import finish
from dogpop_core.ui.session import may, store

LABELS = {
    "females_notched": _("Females, notched"),
    "females_unnotched": _("Females, no notch"),
    "lactating": _("Females, lactating"),
    "males_notched": _("Males, notched"),
    "males_unnotched": _("Males, no notch"),
    "pups": _("Pups"),
    "unknown": _("Could not tell"),
}

_DATE, _AREA = _("Date"), _("Area or route")
_SHEET: dict[str, list[Text]] = {
    "title": [_("Street count")],
    "blanks": [_DATE, _AREA, _("Distance in km"), _("Counted by")],
    "rules": [
        _("Make one mark for each dog, in one box only."),
        _("Count every dog that you see, not only those that you catch."),
        _("A dog of six months or more goes with the adults."),
        _("Keep to the same route, hour and speed each time."),
    ],
    "headings": [_("Dog"), _("Marks"), _("Total")],
    "labels": list(LABELS.values()),
    "after": [_("Type the totals into DogPop, on the Population page.")],
}
_SAVED = "tallies saved"


def sheet() -> bytes:
    """The tally sheet as a PDF, with the form's boxes in the form's order."""
    import typst

    from dogpop_core.report.fonts import fonts_for

    parts = _SHEET | {"hints": [STREET_COUNTS[name].note for name in LABELS]}
    parts["note"] = [translation_note()]
    said = {part: list(map(str, texts)) for part, texts in parts.items()}
    fonts = fonts_for(text for texts in said.values() for text in texts)
    content = json.dumps(said | {"fonts": list(fonts.families), "language": voice().base_language})
    source = Path(__file__).with_name("tally_sheet.typ").read_bytes()
    return typst.compile(source, font_paths=fonts.for_typst(), sys_inputs={"sheet": content})


def in_use() -> bool:
    """Whether this visitor has saved a tally, and so may have more to type."""
    return _SAVED in st.session_state


def show(programme: Programme) -> None:
    widgets.text(_("Count the same routes at least twice a year, in the same months."))
    downloads.document(
        _("Tally sheet to print"), sheet, "street-count-tally.pdf", icon=":material/print:"
    )
    if programme.simulated:
        st.info(escaped(_("The demo cannot be changed. Start your own programme to type a tally.")))
    elif not may(Right.UPLOAD):
        st.info(escaped(_("A vet or a manager can type in a tally here.")))
        return
    # A new key empties the form once it is saved. A refused tally keeps what was typed.
    with st.form(f"tally {st.session_state.get(_SAVED, 0)}", enter_to_submit=False):
        with st.container(horizontal=True):
            day = st.date_input(
                escaped(_DATE), "today", date(1990, 1, 1), "today", format="DD/MM/YYYY"
            )
            area = st.selectbox(
                escaped(_AREA),
                _areas(programme),
                index=None,
                placeholder=str(_("Choose or type a name")),
                accept_new_options=True,
            )
            km = st.number_input(escaped(_("Distance in km, if known")), 0.0, 500.0, None, step=0.1)
        with st.grid(4, min_column_width=130):
            counts = {
                name: st.number_input(escaped(dogs), 0, 100_000, None, placeholder="0")
                for name, dogs in LABELS.items()
            }
        widgets.notes(_("A saved tally joins the records. You can undo it in Records."))
        label = escaped(_("Save the tally"))
        if st.form_submit_button(label, type="primary", disabled=programme.simulated):
            try:
                message = save(programme, day, area or "", km, counts)
            except DogPopError as refusal:
                st.error(escaped(str(refusal)))
            else:
                st.session_state[_SAVED] = st.session_state.get(_SAVED, 0) + 1
                finish(message)


def save(
    programme: Programme, day: date, area: str, km: float | None, counts: Mapping[str, int | None]
) -> Text:
    """Import one tally as a file of one row would be, and say what happened."""
    if all(count is None for count in counts.values()):
        raise DogPopError(_("Type the number of dogs in at least one box, even if it is 0."))
    dogs = {name: count or 0 for name, count in counts.items()}
    row = {"date": day.isoformat(), "area": area, "km": km or None} | dogs
    data = pd.DataFrame([row]).to_csv(index=False).encode()
    # A row of only 0s and 1s could pass for the ticks of one dog.
    kind = Flags({"": Answers(kind=STREET_COUNTS.name)})
    reading = read_file(f"tally-{day}.csv", data, mapping=kind, settings=programme.settings)
    if refusal := next((problem.message for problem in reading.problems), reading.refusal):
        raise DogPopError(refusal)
    upload = Upload(reading, data, Choice.ADD)
    (outcome,) = store().import_files(programme.name, [upload])
    if not outcome.changes_records:
        return _("That tally was already on file, so nothing changed.")
    seen = sum(dogs.values())
    return ngettext("Saved: {count} dog on {day}.", "Saved: {count} dogs on {day}.", seen, day=day)


def _areas(programme: Programme) -> list[str]:
    tables = (programme.records[kind] for kind in ("street_counts", "sightings", "surgeries"))
    return sorted({area for table in tables for area in table["area"].unique() if area})
