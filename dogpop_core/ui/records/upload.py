"""Handing in files: read them, show what would happen, and store them on confirmation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar, cast

import streamlit as st
from streamlit.typing import UploadedFile

from dogpop_core.analysis.programme import Programme
from dogpop_core.errors import DogPopError
from dogpop_core.records.containers.sniff import holds_boundaries
from dogpop_core.records.merge import Outcome, describe, total_counts
from dogpop_core.records.reading.boundaries import areas_named
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.provenance import Precedent
from dogpop_core.store import Upload
from dogpop_core.text import Text, _, ngettext, sentences
from dogpop_core.ui import session, widgets
from dogpop_core.ui.escaping import escaped
from dogpop_core.ui.records import mapping, months_return, preview
from dogpop_core.ui.records.changes import finish

T = TypeVar("T")

_BATCH = "records: batch"
_KEPT = "records: kept"


@dataclass(frozen=True)
class _Known:
    """What is known of layouts, by their fingerprints."""

    answered: Mapping[str, Answers]
    remembered: Mapping[str, Answers]
    precedents: Mapping[str, Precedent]
    areas: tuple[str, ...] = ()
    """Those that the records name, for a boundary file."""


def show(programme: Programme) -> None:
    batch = f"{programme.name} {st.session_state.get(_BATCH, 0)}"
    files = st.file_uploader(
        escaped(_("Drop one or more sheets here, just as they are: Excel, LibreOffice or CSV.")),
        accept_multiple_files=True,
        key=f"files of {batch}",
    )
    kept = st.session_state.setdefault(_KEPT, {})
    for gone in kept.keys() - {file.file_id for file in files} - {batch if files else None}:
        del kept[gone]
    if not files:
        widgets.notes(
            _(
                "A surgery register needs a date and a sex for each dog. Yearly totals, street "
                "counts, surveys and vaccination lists are read too. So are ward boundaries, as "
                "GeoJSON, KML, KMZ or a zipped shapefile. You see a preview first. Rows "
                "that are already on file are never counted twice."
            ),
            _("Tables of dog bites, complaints and rabies cases go here too."),
        )
        if programme.records.kinds:
            widgets.link("overview", _("See what the records show"))
        return

    store = session.store()
    mapped: dict[str, Answers] = st.session_state.setdefault(f"answers of {batch}", {})
    remembered = {k: a for k, a in store.answers(programme.name).items() if k not in mapped}
    known = _Known(dict(mapped), remembered, store.precedents(programme.name))
    read = _read_all(programme, files, known)
    ready = {
        key: replace(upload, choice=preview.chosen(key), answers=_used(mapped, upload))
        for key, upload in read.items()
        if isinstance(upload, Upload) and not upload.reading.refusal
    }
    uploads, revision = list(ready.values()), store.standing().revisions.get(programme.name)
    last_inputs, last_outcomes = kept.get(batch, ([revision], []))
    outcomes = _keep(
        batch,
        [revision, *((upload.reading, upload.choice) for upload in uploads)],
        _("Comparing with what is on file…"),
        lambda: store.preview(programme.name, uploads),
    )
    by_file = dict(zip(ready, outcomes, strict=True))

    with st.container(border=bool(outcomes), horizontal=True, vertical_alignment="center"):
        # If the records have moved since the last drawing, the click was on the older preview.
        seen = last_outcomes if last_inputs[0] != revision else []
        _confirm(programme.name, uploads, outcomes, seen, skipped=len(files) - len(uploads))
    for file in files:
        upload, key = read[file.file_id], file.file_id
        with st.container(border=True):
            if isinstance(upload, DogPopError):
                st.error(escaped(str(upload)))
                continue
            reading, outcome = upload.reading, by_file.get(key)
            with st.container():
                answered = mapping.ask_question(reading, key)
                preview.show_reading(reading, outcome, key, alone=len(files) == 1)
                answered = answered or mapping.ask_about_dates(reading, key)
            answered = answered or mapping.ask_about_values(reading, key)
            with st.container():
                preview.show_rows(reading, outcome, key)
            if answered := answered or mapping.ask_about_columns(reading, key):
                mapped |= answered
                st.rerun()


def _read_all(
    programme: Programme, files: Sequence[UploadedFile], known: _Known
) -> dict[str, Upload | DogPopError]:
    """Boundary files are read last, to be matched to the others and to what is stored."""
    sheets = (file for file in files if not holds_boundaries(file.getvalue()))
    read = {file.file_id: _read(programme, file, known) for file in sheets}
    if len(read) < len(files):
        tables = (each.reading.tables for each in read.values() if isinstance(each, Upload))
        known = replace(known, areas=areas_named(programme.records.tables, *tables))
    return {f.file_id: read.get(f.file_id) or _read(programme, f, known) for f in files}


def _read(programme: Programme, file: UploadedFile, known: _Known) -> Upload | DogPopError:
    """The file as read, or why it cannot be."""
    settings = programme.settings

    def read() -> Upload | DogPopError:
        data = file.getvalue()
        try:
            return Upload(read_file(file.name, data, **vars(known), settings=settings), data)
        except DogPopError as refusal:
            return refusal.with_traceback(None)

    doing = _("Reading {file}…", file=file.name)
    return _keep(file.file_id, (known, settings.texts), doing, read)


def _keep(key: str, inputs: object, doing: Text, work: Callable[[], T]) -> T:
    """Work that is done again only when its inputs change. It is this browser's alone."""
    kept, slot = st.session_state[_KEPT], st.empty()
    if key not in kept or kept[key][0] != inputs:
        with slot, st.spinner(escaped(doing)):
            kept[key] = (inputs, work())
    return cast(T, kept[key][1])


def _used(mapped: Mapping[str, Answers], upload: Upload) -> dict[str, Answers]:
    fingerprints = {table.fingerprint for table in upload.reading.layouts}
    return {key: answers for key, answers in mapped.items() if key in fingerprints}


def _confirm(
    name: str,
    uploads: Sequence[Upload],
    outcomes: Sequence[Outcome],
    seen: Sequence[Outcome],
    skipped: int,
) -> None:
    if not outcomes:
        return
    undecided = any(outcome.undecided for outcome in outcomes)
    found = f"{preview.headline(uploads[0].reading)}  \n" * (len(uploads) + skipped == 1)
    if not undecided and not any(outcome.changes_records for outcome in outcomes):
        st.markdown(
            found + escaped(_("There is nothing new here. These records are already on file."))
        )
        return
    plan = (
        _("Answer the question below")
        if undecided
        else describe(total_counts(outcomes), planned=True)
    )
    asked = any(table.unknown_values for u in uploads for table in u.reading.layouts)
    unused = ngettext(
        "{count} file below cannot be used yet.", "{count} files below cannot be used yet.", skipped
    )
    more = sentences(
        unused if skipped else None,
        _("Some values below need a meaning.") if asked else None,
        _("Nothing is stored until you confirm."),
    )
    st.markdown(f"{found}**{escaped(plan)}**  \n{escaped(more)}", width="stretch")
    if not st.button(
        escaped(_("Confirm")), type="primary", icon=":material/check:", disabled=undecided
    ):
        return
    try:
        with st.spinner(escaped(_("Storing…"))):
            stored = session.store().import_files(name, uploads, seen)
    except DogPopError as refusal:
        st.error(escaped(str(refusal)))
        return
    months_return.remember(name, stored)
    st.session_state[_BATCH] = st.session_state.get(_BATCH, 0) + 1
    files = ngettext("{count} file", "{count} files", len(uploads))
    what, rows = (
        uploads[0].reading.file if len(uploads) == 1 else files,
        describe(total_counts(stored)),
    )
    finish(_("Stored {files}: {rows}. History can undo it.", files=what, rows=rows))
