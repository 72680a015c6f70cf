import base64
import io
import re
import zipfile
from datetime import date

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import limits
from tests.records import files
from tests.records.files import read, rows_of, says

REGISTER = [
    ["date", "dog_id", "sex", "area"],
    [date(2024, 3, 14), "007", "F", "São José"],
    [date(2024, 3, 15), 12, "M", "Old City; east, 2"],
]
DOGS = [
    ("2024-03-14", "007", "female", "São José"),
    ("2024-03-15", "12", "male", "Old City; east, 2"),
]
SHEET = "xl/worksheets/sheet1.xml"


def dogs(reading):
    return rows_of(reading, "surgeries", "date", "dog_id", "sex", "area")


def refusal(data):
    with pytest.raises(DogPopError, match=r"march\.xlsx") as caught:
        read(data, "march.xlsx")
    return str(caught.value)


@pytest.mark.parametrize("write", files.WORKBOOKS)
def test_a_workbook_is_known_by_its_content_and_its_merged_cells_are_filled(write):
    rows = [*REGISTER, ["", "13", "F", "Sodala"]]
    reading = read(write({"Dogs": rows}, merges=[(2, 0, 3, 0)]), "misnamed.csv")
    assert dogs(reading) == [*DOGS, ("2024-03-15", "13", "female", "Sodala")]
    assert rows_of(reading, "surgeries", "row") == [2, 3, 4]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_usual_separator_and_line_end(separator, line_end):
    assert dogs(read(files.text_file(REGISTER, separator, line_end=line_end))) == DOGS


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_usual_encoding(encoding):
    assert dogs(read(files.text_file(REGISTER, encoding=encoding))) == DOGS


def test_another_alphabet_is_read_by_the_setting_and_said():
    data = "date,sex,area\n2024-03-14,F,София\n".encode("cp1251")
    reading = read(data, code_page="Windows-1251")
    assert rows_of(reading, "surgeries", "area") == ["София"]
    assert says(reading, "Windows-1251")


def test_rows_pasted_together_from_two_encodings_name_one_area():
    data = files.text_file(REGISTER[:2]) + files.text_file(REGISTER[1:2], encoding="cp1252")
    assert rows_of(read(data), "surgeries", "area") == ["São José", "São José"]


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\ndate;sex;dog_id\n2024-03-14;F;007\n2024-03-14;M;008",
        'date, sex, dog_id\n2024-03-14, "F", ="007"\n2024-03-14, "M", \'008',
        "date sex dog_id\n2024-03-14 F 007\n2024-03-14 M 008",
        "date        sex  dog id  ward\n2024-03-14  F    007     Old City\n2024-03-14  M    008\n",
        'date,sex,dog_id\n2024-03-14,F,007\n",M,008\n',
        'date,sex,dog_id,remarks\n2024-03-14,F,007,"big\n2024-03-14,M,008,calm\n',
        'date,sex,dog_id,remarks\n2024-03-14,F,007,"big,\nand calm"\n2024-03-14,M,008,\n',
        "| date | sex | dog_id |\n|---|---|---|\n"
        "| 2024-03-14 | F | 007 |\n| 2024-03-14 | M | 008 |",
    ],
)
def test_text_as_people_and_programs_write_it(text):
    reading = read(text)
    assert rows_of(reading, "surgeries", "date", "sex", "dog_id") == [
        ("2024-03-14", "female", "007"),
        ("2024-03-14", "male", "008"),
    ]
    assert not reading.problems


def test_a_csv_that_was_opened_into_one_column_is_split_again():
    lines = [[line] for line in files.text_file(REGISTER).decode().splitlines()]
    assert dogs(read(files.xlsx({"Dogs": lines}))) == dogs(read(files.text_file(lines))) == DOGS


def test_a_single_file_web_page():
    head = b"MIME-Version: 1.0\nContent-Type: text/html\nContent-Transfer-Encoding: base64\n\n"
    assert dogs(read(head + base64.encodebytes(files.web_page({"Dogs": REGISTER})))) == DOGS


def test_text_that_stops_short_or_has_a_cell_too_many_is_pointed_out():
    whole = files.text_file(REGISTER * 2)
    assert says(read(whole[:-22]), "stops in the middle of row 6")
    assert says(read(whole + b"2024-03-16,13,F,Old City, east\n"), "shifted their columns: row 7")


@pytest.mark.parametrize("write", [files.xlsx, files.xls])
def test_the_1904_epoch_holds_for_real_dates_and_bare_serial_numbers(write):
    rows = [["date", "sex"], [date(2024, 3, 14), "F"], [43903, "M"]]
    reading = read(write({"Dogs": rows}, date_1904=True))
    assert rows_of(reading, "surgeries", "date") == ["2024-03-14", "2024-03-14"]


def test_a_stray_cell_in_the_far_corner_costs_nothing():
    far_row = (
        '<table:table-row table:number-rows-repeated="1048000"><table:table-cell '
        'table:number-columns-repeated="16384"/></table:table-row><table:table-row>'
        '<table:table-cell table:number-columns-repeated="16000"/>'
        "<table:table-cell><text:p>x</text:p></table:table-cell></table:table-row>"
    )
    for data in (
        files.xlsx({"Dogs": REGISTER}, strays=[(1_048_575, 16_383, "x")]),
        files.xls({"Dogs": REGISTER}, strays=[(65_535, 255, "x")]),
        files.ods({"Dogs": REGISTER}, after=far_row),
    ):
        reading = read(data)
        assert (dogs(reading), reading.problems) == (DOGS, ())


def test_a_sheet_that_lies_about_its_extent_keeps_its_rows_and_merges():
    rows = [*REGISTER, ["", "13", "F", "Sodala"]]
    data = files.xlsx({"Dogs": rows}, merges=[(2, 0, 3, 0)], strays=[(1_048_575, 16_383, "x")])
    parts = files.unzipped(data)
    parts[SHEET] = re.sub(rb'dimension ref="[^"]*"', b'dimension ref="A1:B2"', parts[SHEET])
    assert dogs(read(files.zipped(parts))) == [*DOGS, ("2024-03-15", "13", "female", "Sodala")]


def test_hidden_sheets_are_read_and_named():
    reading = read(files.xlsx({"Now": REGISTER[:2], "Past": REGISTER[::2]}, hidden=["Past"]))
    assert len(dogs(reading)) == 2
    assert says(reading, 'Hidden sheets were read too: "Past"')


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n,,,\r\n", "is empty"),
        (files.xlsx({"Sheet1": []}), "is empty"),
        (b"%PDF-1.7\n", "is a PDF"),
        (b"\xff\xd8\xff\xe0\x00\x10JFIF", "is a photo"),
        (b"\x89PNG\r\n\x1a\n", "is a photo"),
        (b"\x00\x00\x00\x18ftypheic", "is a photo"),
        (files.xlsx({"Dogs": REGISTER})[:2000], "cut off"),
        (files.xls({"Dogs": REGISTER})[:1500], "cut off"),
        (files.excel_xml({"Dogs": REGISTER})[:-40], "cut off"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (files.zipped({"META-INF/manifest.xml": "<manifest:encryption-data/>"}), "password"),
        (files.zipped({"word/document.xml": ""}), "word-processor"),
        (files.zipped({"march.csv": "date,sex"}), "Unpack it"),
        (b"<!DOCTYPE html><html><body>Please sign in</body></html>", "web page with no table"),
        (bytes(range(256)) * 8, "not a spreadsheet"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_spreadsheet_is_told_what_it_is(data, cause):
    assert cause in refusal(data)


def test_a_file_past_the_size_limit_is_refused_unread():
    assert "is over 100 MB" in refusal(bytes(limits.MAX_BYTES + 1))


def test_a_workbook_that_unzips_past_the_limit_is_refused_unread():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.getinfo("xl/workbook.xml").file_size = limits.MAX_UNZIPPED_BYTES + 1
    assert "unzips to over 1,000 MB" in refusal(output.getvalue())


def test_repeated_cells_count_toward_the_limit():
    row = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        'table:number-columns-repeated="16000"><text:p>x</text:p></table:table-cell></table:table-row>'
    )
    assert "15,000,000 filled cells" in refusal(files.ods({"Dogs": REGISTER}, after=row))


def test_rows_past_the_limit_are_refused():
    assert "1,000,000 filled rows" in refusal(b"date,sex\n" + b"1,F\n" * (limits.MAX_ROWS + 2000))


def test_a_file_that_takes_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SECONDS", 0)
    assert "seconds to open" in refusal(files.xlsx({"Dogs": REGISTER}))


def test_a_line_break_in_a_cell_is_a_space_in_a_sparse_workbook_too():
    rows = [REGISTER[0], ["2024-03-14", "K1", "F", "Old\r\nCity"]]
    for strays in ([], [(1_048_575, 16_383, "x")]):
        reading = read(files.xlsx({"Dogs": rows}, strays=strays))
        assert rows_of(reading, "surgeries", "area") == ["Old City"]


def test_an_accent_written_apart_from_its_letter_is_joined_to_it():
    reading = read("date,sex,area\n2024-03-14,F,Sa\u0303o Jose\u0301")
    assert rows_of(reading, "surgeries", "area") == ["S\u00e3o Jos\u00e9"]
