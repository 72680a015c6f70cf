"""A form for what a city has published: its people, its surgeries by year, and its surveys."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

import streamlit as st

from dogpop_core.analysis.programme import Programme
from dogpop_core.errors import DogPopError
from dogpop_core.records.merge import describe
from dogpop_core.records.reading.typed import (
    PEOPLE,
    SURVEY_CELLS,
    SURVEY_FLAGS,
    YEAR_CELLS,
    Typed,
    WrongCellsError,
    read_typed,
)
from dogpop_core.settings import Settings
from dogpop_core.settings.reading import FINANCIAL_YEAR_START
from dogpop_core.store import Upload
from dogpop_core.text import Text, _, month
from dogpop_core.ui import session, widgets
from dogpop_core.ui.escaping import bold, escaped, worded_options

_ANSWERS = {"": _("Not known"), "yes": _("Yes"), "no": _("No")}
_SAVED = "figures saved"
_MORE_YEARS, _MOST_ROWS = 3, 60


class FiguresForm:
    """What is typed is kept through errors, other pages and a closed dialog, until `clear`."""

    def __init__(self, name: str, settings: Settings, years: int) -> None:
        self._settings, self._cleared = settings, f"figures of {name} cleared"
        self._key = f"figures of {name} {st.session_state.get(self._cleared, 0)}"
        self._rows = st.session_state.setdefault(self._key, {"years": years, "surveys": 1})

    def draw(self) -> Typed:
        people = self._cell(PEOPLE, "people", _("Such as 28,00,000 or 28 lakh"))
        return Typed(people, self._years(), self._surveys())

    def uploads(self, typed: Typed) -> list[Upload]:
        return [Upload(*file) for file in read_typed(typed, self._settings, date.today())]

    def clear(self) -> None:
        st.session_state[self._cleared] = st.session_state.get(self._cleared, 0) + 1

    def _years(self) -> list[dict[str, str]]:
        start = int(self._settings[FINANCIAL_YEAR_START])
        how = _(
            "Give each year's own surgeries, not a running total. Write 2023 for a calendar year, "
            "or 2023-24 for {first} to {last}. For part of a year, write its months: Jan-Aug 2024.",
            first=month(date(2023, start, 1)),
            last=month(date(2024, (start - 2) % 12 + 1, 1)),
        )
        st.markdown(bold(_("Surgeries by year")))
        widgets.notes(how)
        label, key = escaped(_("I know the females and males")), f"{self._key} sexes"
        by_sex = st.toggle(label, key=key, persist_state="session")
        cells, rows = list(YEAR_CELLS)[: 4 if by_sex else 2], []
        with st.grid(len(cells), min_column_width=125, vertical_alignment="bottom"):
            for n in range(1, self._rows["years"] + 1):
                period = _("Period {row}", row=n)
                row = {"period": self._cell(period, f"year {n}", YEAR_CELLS["period"])}
                for cell in cells[1:]:
                    named = _("{cell} in period {row}", cell=YEAR_CELLS[cell], row=n)
                    row[cell] = self._cell(named, f"year {n} {cell}")
                rows.append(row)
        self._add(_("Add more years"), "years", _MORE_YEARS)
        return rows

    def _surveys(self) -> list[dict[str, str]]:
        rows, cells = [], list(SURVEY_CELLS)
        for n in range(1, self._rows["surveys"] + 1):
            st.markdown(bold(_("Survey {row}", row=n)))
            if n == 1:
                widgets.notes(_("A count or census of the whole city. Fill in what it gave."))
            with st.grid(3, min_column_width=90, vertical_alignment="bottom"):
                row = {cell: self._survey_cell(n, cell) for cell in cells[:3]}
            with st.expander(escaped(_("More about survey {row}, if you know it", row=n))):
                with st.grid(2, min_column_width=125, vertical_alignment="bottom"):
                    row |= {cell: self._survey_cell(n, cell) for cell in cells[3:]}
                for flag, question in SURVEY_FLAGS.items():
                    row[flag] = st.radio(
                        escaped(question),
                        list(_ANSWERS),
                        format_func=worded_options(_ANSWERS),
                        key=f"{self._key} survey {n} {flag}",
                        horizontal=True,
                        persist_state="session",
                    )
            rows.append(row)
        self._add(_("Add a survey"), "surveys", 1)
        return rows

    def _survey_cell(self, n: int, cell: str) -> str:
        hint = _("Month, year") if cell == "when" else ""
        return self._cell(SURVEY_CELLS[cell], f"survey {n} {cell}", hint)

    def _cell(self, label: Text, name: str, hint: Text = "") -> str:
        return st.text_input(
            escaped(label),
            key=f"{self._key} {name}",
            placeholder=str(hint),
            autocomplete="off",
            persist_state="session",
        )

    def _add(self, label: Text, rows: str, more: int) -> None:
        st.button(
            escaped(label),
            f"{self._key} more {rows}",
            on_click=lambda: self._rows.update({rows: self._rows[rows] + more}),
            disabled=self._rows[rows] >= _MOST_ROWS,
            icon=":material/add:",
            type="tertiary",
        )


@contextmanager
def faults_shown() -> Iterator[None]:
    """A refusal ends the block, and each wrong cell is named in its place."""
    try:
        yield
    except DogPopError as refusal:
        faults = refusal.faults if isinstance(refusal, WrongCellsError) else [str(refusal)]
        st.error("\n\n".join(map(escaped, [*faults, _("Nothing was saved yet.")])))


def show(programme: Programme) -> None:
    """The form on the Records page."""
    with st.container(width=700):
        widgets.text(_("Add figures from a report or a newspaper. Fill in only what you have."))
        form = FiguresForm(f"programme {programme.name}", programme.settings, years=2)
        typed = form.draw()
        widgets.notes(
            _("A row replaces what is on file for the same time. You can undo it under History.")
        )
        save = st.button(escaped(_("Save the figures")), type="primary")
        # Beside the button, since the top of the page is out of sight.
        if saved := st.session_state.pop(_SAVED, None):
            st.success(escaped(saved), icon=":material/check_circle:")
        if not save:
            return
        with faults_shown():
            if not (uploads := form.uploads(typed)):
                raise DogPopError(_("Type at least one figure."))
            outcomes = session.store().import_files(programme.name, uploads)
            session.begin_fitting(programme.name)
            counts = {name: sum(o.counts[name] for o in outcomes) for name in outcomes[0].counts}
            form.clear()
            st.session_state[_SAVED] = _("Saved: {changes}.", changes=describe(counts))
            st.rerun()
