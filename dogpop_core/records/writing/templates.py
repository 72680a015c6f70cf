"""A blank workbook for each kind of record."""

import io
from datetime import date
from typing import Any

from dogpop_core.records.layout.finding import GUIDE_SHEET
from dogpop_core.records.schema.kinds import Field, Kind, Type
from dogpop_core.records.writing.export import fit_row, fit_to_a4, new_workbook, start_sheet
from dogpop_core.text import _, sentences

_LAST_ROW = 50_000
_GUIDE_WIDTHS = (30, 20, 70)


def template(kind: Kind) -> bytes:
    """The example is on a sheet of its own, so that it is never uploaded as a real record."""
    output = io.BytesIO()
    with new_workbook(output) as book:
        sheet = start_sheet(book, kind, str(kind.title), [f.name for f in kind.written])
        for place, field in enumerate(kind.written):
            example = _("Example: {value}", value=field.example) if field.example else None
            message = str(sentences(field.note, example))
            prompt = {"input_title": _title(field), "input_message": message}
            sheet.data_validation(1, place, _LAST_ROW, place, _validation(field) | prompt)
        _add_guide(book, kind)
    return output.getvalue()


def _title(field: Field) -> str:
    needed, optional = (
        _("{field} (required)", field=field.name),
        _("{field} (optional)", field=field.name),
    )
    return str(needed if field.required else optional)


def _choices(field: Field) -> tuple[str, ...]:
    return ("yes", "no") if field.type is Type.YES_NO else field.choices


def _validation(field: Field) -> dict[str, Any]:
    # Only a warning, since the reader understands more than a list can hold.
    at_least = {"criteria": ">=", "error_type": "warning"}
    if _choices(field):
        return {"validate": "list", "source": list(_choices(field)), "error_type": "warning"}
    if field.type is Type.COUNT:
        return at_least | {
            "validate": "integer",
            "value": 0,
            "error_message": str(_("Is this a count?")),
        }
    if field.type is Type.DATE:
        earliest = date(1980, 1, 1)
        return at_least | {
            "validate": "date",
            "value": earliest,
            "error_message": str(_("Is this a date?")),
        }
    return {"validate": "any"}


def _add_guide(book: Any, kind: Kind) -> None:
    guide = book.add_worksheet(GUIDE_SHEET)
    fit_to_a4(guide)
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    bold = book.add_format({"bold": True})
    for place, width in enumerate(_GUIDE_WIDTHS):
        guide.set_column(place, place, width, wrapped)
    guide.write_string(
        0,
        0,
        str(_("On the sheet {sheet}, one row is {row}.", sheet=kind.title, row=kind.row)),
        bold,
    )
    guide.set_row(1, 32)
    advice = sentences(_("Leave out any optional column."), kind.note)
    guide.merge_range(1, 0, 1, 2, str(advice), wrapped)
    headings = _("Column"), _("Example"), _("What to write")
    guide.write_row(3, 0, list(map(str, headings)), bold)
    for row, field in enumerate(kind.written, 4):
        cells = (_title(field), field.example, str(field.note))
        fit_row(guide, row, cells, _GUIDE_WIDTHS)
        guide.write_row(row, 0, cells)
