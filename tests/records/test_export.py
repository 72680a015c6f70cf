import io
from datetime import date
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from dogpop_core.records.schema.kinds import KINDS, SURGERIES
from dogpop_core.records.schema.tables import Records
from dogpop_core.records.writing import export
from dogpop_core.records.writing.rows_to_mend import rows_to_mend
from dogpop_core.records.writing.templates import template
from tests.records import files
from tests.records.files import read, rows_of

AWKWARD = ["=SUM(A1:A9)", "+91 Ward", "@home", "-east", "<b>x</b> [a](b)", "007", "Total"]


def examples(kind):
    return read(files.text_file([kind.names, [field.example for field in kind.fields]]))


def assert_same(table, again, kind):
    pd.testing.assert_frame_equal(table[kind.names], again[kind.names])


def test_an_export_of_every_kind_imports_again_to_the_same_rows():
    records = Records({name: examples(kind).tables[name] for name, kind in KINDS.items()})
    again = read(export.workbook(records))
    assert not again.problems
    for name, kind in KINDS.items():
        assert_same(records[name], again.tables[name], kind)
        assert_same(records[name], read(export.csv(kind, records[name])).tables[name], kind)


def test_text_that_looks_like_a_formula_stays_text():
    dogs = pd.DataFrame({"date": "2024-03-14", "sex": "male", "dog_id": "=A1", "area": AWKWARD})
    records = Records.of({"surgeries": dogs})
    workbook, text = export.workbook(records), export.csv(SURGERIES, records["surgeries"])
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(workbook)).active for cell in row]
    assert all(cell.data_type != "f" and not cell.hyperlink for cell in cells)
    assert not any(f",{sign}".encode() in text for sign in "=+-@")
    for data in (workbook, text):
        assert_same(records["surgeries"], read(data).tables["surgeries"], SURGERIES)


def test_blanks_in_an_export_are_not_taken_for_dittos_or_totals():
    areas = ["North", "", "", "", "South", "", ""]
    records = Records.of(
        {"surgeries": pd.DataFrame({"date": "2024-03-14", "sex": "male", "area": areas})}
    )
    assert rows_of(read(export.workbook(records)), "surgeries", "area") == areas


def test_an_export_keeps_a_far_date_and_points_it_out():
    days = [f"2024-03-{day}" for day in range(10, 22)] + ["2014-03-14"]
    records = Records.of({"surgeries": pd.DataFrame({"date": days, "sex": "male"})})
    again = read(export.csv(SURGERIES, records["surgeries"]))
    assert rows_of(again, "surgeries", "date") == days
    assert [(problem.row, problem.costs_row) for problem in again.problems] == [(14, False)]


def test_a_month_with_no_work_is_exported_as_a_total_of_none():
    records = Records(examples(SURGERIES).tables, idle=frozenset({(date(2024, 4, 1), "")}))
    again = read(export.workbook(records))
    assert rows_of(again, "monthly_totals", "month", "spayed", "castrated") == [
        ("2024-04-01", 0, 0)
    ]


def test_rows_to_mend_need_only_their_bad_cell_corrected_and_name_no_owner():
    reading = read("""
        Register for March 2024, Ward 7
        Date,Tag,Sex,Owner name,Phone
        14,007,F,First owner,555 0101
        -do-,008,Z,Second owner,555 0102
        """, "march.csv")  # fmt: skip
    download = rows_to_mend([reading])
    assert not any(b"Second owner" in p or b"555" in p for p in files.unzipped(download).values())
    book = openpyxl.load_workbook(io.BytesIO(download))
    row = {heading.value: cell for heading, cell in zip(*book.active.rows, strict=True)}
    assert (row["sex"].value, row["taken from"].value) == ("Z", "march.csv, row 4, column Sex")
    assert "Write female or male" in row["to mend"].value
    row["sex"].value = "M"
    book.save(mended := io.BytesIO())
    assert rows_of(read(mended.getvalue()), "surgeries", "date", "dog_id", "sex", "area") == [
        ("2024-03-14", "008", "male", "Ward 7")
    ]


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_template_holds_no_record_until_it_is_filled_in(kind):
    assert "no rows under its headings" in str(read(template(kind)).refusal)
    book = openpyxl.load_workbook(io.BytesIO(template(kind)))
    notes = [rule.prompt for rule in book.active.data_validations.dataValidation]
    assert all(str(field.note) in note for field, note in zip(kind.written, notes, strict=True))
    book.active.append([field.example or None for field in kind.fields])
    book.save(filled := io.BytesIO())
    reading = read(filled.getvalue())
    assert (list(reading.tables), reading.problems) == ([kind.name], ())
    assert_same(examples(kind).tables[kind.name], reading.tables[kind.name], kind)


def test_a_template_offers_its_choices_in_drop_down_lists():
    sheet = openpyxl.load_workbook(io.BytesIO(template(SURGERIES))).active
    lists = [rule.formula1 for rule in sheet.data_validations.dataValidation if rule.type == "list"]
    assert lists[:3] == ['"female,male"', '"pup,juvenile,adult"', '"yes,no"']


def field_tables():
    """Every kind's fields in Markdown, as docs/record-formats.md has them."""
    lines = []
    for kind in KINDS.values():
        lines += [f"### {kind.title}", "", f"One row is {kind.row}. {kind.note}".strip(), ""]
        lines += ["| Field | Holds | Note |", "|---|---|---|"]
        for field in kind.fields:
            name = f"`{field.name}`{' (required)' * field.required}"
            lines.append(f"| {name} | {', '.join(field.choices) or field.type} | {field.note} |")
        lines.append("")
    return "\n".join(lines)


def test_the_manual_lists_the_fields_as_they_are_declared():
    manual = Path(__file__).parents[2] / "docs" / "record-formats.md"
    assert field_tables() in manual.read_text(encoding="utf-8")


def test_a_templates_long_notes_have_room_to_wrap():
    guide = openpyxl.load_workbook(io.BytesIO(template(KINDS["surgeries"]))).worksheets[1]
    heights = {row[0].value: guide.row_dimensions[row[0].row].height for row in guide.iter_rows()}
    assert heights["age_class (optional)"] >= 30
    assert heights["sex (required)"] is None
