"""What is downloaded or printed in Hindi: it can be read, copied and uploaded again."""

import io
import json
import re
import shutil
import subprocess

import openpyxl
import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from dogpop_core.analysis.demo import demo
from dogpop_core.cli import main
from dogpop_core.presentation.returns import work_return
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.tables import Records
from dogpop_core.records.writing import export
from dogpop_core.records.writing.rows_to_mend import rows_to_mend
from dogpop_core.records.writing.templates import template
from dogpop_core.report import sheets
from dogpop_core.report.workbook import workbook
from dogpop_core.text import Voice, speaking
from dogpop_core.text.catalogues import PSEUDO
from dogpop_core.ui import street_count_form
from dogpop_core.ui.records.choices import worded_choices
from dogpop_core.ui.records.field_names import FIELD_NAMES
from tests.pseudo import untranslated
from tests.records.files import read, rows_of, text_file
from tests.report.reading import usual_plans

HINDI = Voice("hi")
DEVANAGARI = re.compile("[\u0900-\u097f]")
AREA_OPTIONAL = {n: k for n, k in KINDS.items() if "area" in k.names and not k["area"].required}


def example(kind):
    return [field.example for field in kind.fields]


def examples(kind):
    return read(text_file([kind.names, example(kind)])).tables[kind.name]


def saved(book):
    book.save(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_template_in_hindi_reads_back_with_no_mapping(kind):
    with speaking(HINDI):
        book = openpyxl.load_workbook(io.BytesIO(template(kind)))
    assert DEVANAGARI.match(book.active.title)
    assert len(book.active.data_validations.dataValidation) == len(kind.written)
    book.active.append([cell or None for cell in example(kind)])
    reading = read(saved(book))
    assert (list(reading.tables), reading.problems) == ([kind.name], ())
    assert reading.tables[kind.name][kind.names].equals(examples(kind)[kind.names])


@pytest.mark.parametrize("kind", AREA_OPTIONAL.values(), ids=AREA_OPTIONAL)
def test_a_hindi_sheets_name_is_not_taken_for_an_area(kind):
    kept = [field for field in kind.written if "area" not in field.name]
    book = openpyxl.Workbook()
    book.active.title = HINDI.word(kind.title)
    book.active.append([field.name for field in kept])
    book.active.append([field.example or None for field in kept])
    assert rows_of(read(saved(book)), kind.name, "area") == [""]


def test_an_export_in_hindi_imports_again_to_the_same_rows():
    tables = {name: examples(kind) for name, kind in KINDS.items()}
    english = read(export.workbook(Records(tables)))
    with speaking(HINDI):
        hindi = read(export.workbook(Records(tables)))
    assert list(hindi.tables) == list(english.tables)
    for name, table in english.tables.items():
        assert hindi.tables[name][KINDS[name].names].equals(table[KINDS[name].names])


def test_rows_mended_as_the_hindi_advice_says_are_read():
    reading = read("Date,Tag,Sex,Age,Pregnant\n2024-03-14,7,F,2,N\n2024-03-14,8,Z,2,N")
    with speaking(HINDI):
        book = openpyxl.load_workbook(io.BytesIO(rows_to_mend([reading])))
    row = {heading.value: cell for heading, cell in zip(*book.active.rows, strict=True)}
    assert "मादा या नर लिखें" in row["क्या सुधारना है"].value
    row["sex"].value, row["age_class"].value, row["pregnant"].value = "मादा", "8 महीने", "हाँ"
    mended = rows_of(read(saved(book)), "surgeries", "sex", "age_class", "pregnant", "area")
    assert mended == [("female", "juvenile", True, "")]


def test_each_field_has_a_hindi_heading_of_its_own():
    fields = {field.name for kind in KINDS.values() for field in kind.fields}
    with speaking(HINDI):
        headings = {str(FIELD_NAMES[name]) for name in fields}
    assert len(headings) == len(fields) == len(FIELD_NAMES)
    assert all(map(DEVANAGARI.match, headings))


def test_a_list_offers_each_stored_value_under_a_hindi_name_of_its_own():
    lists = [field.choices for kind in KINDS.values() for field in kind.fields if field.choices]
    with speaking(HINDI):
        assert worded_choices(["female", "male"])("female") == "मादा"
        for choices in [*lists, ("yes", "no")]:
            names = set(map(worded_choices(choices), choices))
            assert len(names) == len(choices)
            assert all(map(DEVANAGARI.match, names))


def test_no_heading_of_the_workbook_skips_the_catalogue():
    programme = demo()
    with speaking(Voice(PSEUDO)):
        tables = sheets.sheets(
            programme, usual_plans(programme), work_return(programme, None, None)
        )
        book = openpyxl.load_workbook(io.BytesIO(workbook(programme, tables)), read_only=True)
    cells = (cell for sheet in book for row in sheet.rows for cell in row if cell.value)
    headings = [cell.value for cell in cells if cell.font.b and cell.data_type == "s"]
    assert len(headings) > 300
    assert untranslated([*book.sheetnames, *headings], "INR Door to door") == []


def test_hindi_is_set_in_the_packaged_font_and_can_be_copied_out_of_a_pdf():
    with speaking(HINDI):
        data = street_count_form.sheet()
    (page,) = PdfReader(io.BytesIO(data)).pages
    fonts = [font["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    assert any("NotoSansDevanagari" in font for font in fonts)
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on the PATH")
    copied = subprocess.run(["pdftotext", "-", "-"], input=data, capture_output=True, check=True)
    letters = "".join(copied.stdout.decode().split())
    # A short i is drawn before its consonant, and a conjunct as one shape.
    for word in ("गिनती", "पिल्ले", "क्षेत्र", "वयस्कों", "मशीनी"):
        assert word in letters


def test_the_command_line_speaks_hindi_for_one_run_and_keeps_its_json_names(tmp_path):
    file = tmp_path / "register.csv"
    file.write_text("date,sex\n2024-03-14,F\n2024-03-15,M\n")

    def run(*arguments):
        return CliRunner().invoke(main, [*arguments, str(file)]).output

    hindi, english = (json.loads(run("analyse", "--json", *a)) for a in (["--language=hi"], []))
    assert hindi["surgeries"] == english["surgeries"]
    assert all(map(DEVANAGARI.search, hindi["answers"]))
    assert not DEVANAGARI.search(" ".join(english["answers"] + english["notes"]))
    assert DEVANAGARI.match(run("project", "--language=hi").removeprefix("Error: "))
    run("report", "--language=hi", f"--out={tmp_path / 'report.pdf'}")
    assert PdfReader(tmp_path / "report.pdf").root_object["/Lang"] == "hi"
    out = tmp_path / "tables.xlsx"
    assert "बन गई" in run("report", "--language=hi", f"--out={out}")
    assert openpyxl.load_workbook(out).sheetnames[0] == "सारांश"
