import base64
import io
import re
import struct
import subprocess
import sys
import zipfile
from datetime import date
from itertools import islice
from random import Random

import openpyxl
import pytest
import xlsxwriter
import xlwt

from dogpop_core.errors import DogPopError
from dogpop_core.records.containers import limits, opening, worker
from dogpop_core.records.containers.opening import open_book
from dogpop_core.records.containers.sniff import Format
from dogpop_core.settings.reading import CODE_PAGE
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
    assert says(read(whole + b"2024-03-16,13,F,Old City, east\n"), "more cells than the rest: 7")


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
    assert "is 100 MB" in refusal(bytes(limits.MAX_BYTES + 1))


def test_a_workbook_that_unzips_past_the_limit_is_refused_unread():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.getinfo("xl/workbook.xml").file_size = limits.MAX_UNZIPPED_BYTES + 1
    assert "1,000 MB when unzipped" in refusal(output.getvalue())


def test_repeated_cells_count_toward_the_limit():
    row = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        'table:number-columns-repeated="16000"><text:p>x</text:p></table:table-cell></table:table-row>'
    )
    assert "1,50,00,000 filled cells" in refusal(files.ods({"Dogs": REGISTER}, after=row))


def test_rows_past_the_limit_are_refused():
    assert "10,00,000 filled rows" in refusal(b"date,sex\n" + b"1,F\n" * (limits.MAX_ROWS + 2000))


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


def cells(book):
    """The first sheet's rows by number, without the blanks at their ends."""
    sheet = book.sheets[0]
    texts = (book.texts[code] for code in sheet.cells)
    rows = ("\t".join(islice(texts, width)).rstrip("\t").split("\t") for width in sheet.widths)
    return dict(zip(sheet.numbers, rows, strict=True))


def opened(data, code_page="Windows-1252"):
    return cells(open_book("march.xlsx", data, code_page))


def opened_both_ways(data):
    fast, streamed = (
        cells(worker.read_book("march.xlsx", data, Format.XLSX, "", sparse))
        for sparse in (False, True)
    )
    assert fast == streamed
    return fast


def with_rows(xml, prefix=""):
    parts = files.unzipped(files.xlsx({"Dogs": [[1]]}))
    sheet = re.sub("(?<=<sheetData>).*(?=</sheetData>)", xml, parts[SHEET].decode())
    if prefix:
        sheet = re.sub(r"<(/?)(?=\w)", rf"<\1{prefix}:", sheet)
        sheet = sheet.replace("xmlns=", f"xmlns:{prefix}=")
    return files.zipped(parts | {SHEET: sheet})


ERRORS = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"]


@pytest.mark.parametrize("prefix", ["", "x"])
def test_error_cells_of_an_xlsx_keep_their_text_and_place(prefix):
    errors = [*ERRORS, "#SPILL!"]
    xml = (
        '<row r="1"><c r="A1" t="e"><v>#REF!</v></c></row>'
        '<row r="3"><c r="B3"><v>4</v></c><c t=\'e\' s="0" r="D3"><f>1/0</f><v>#DIV/0!</v></c>'
        '<c r="E3" t="inlineStr"><is><t>t="e"</t></is></c></row>'
        f"""<row>{"".join(f'<c t="e"><v>{error}</v></c>' for error in errors)}</row>"""
        '<row r="9">\n<c r="B9" t="e">\n<f t="shared" si="0"/>\n<v>#¡VALOR!</v>\n</c>'
        '<c r="C9" t="e"/><c r="D9"><v>0</v></c></row>'
    )
    assert opened_both_ways(with_rows(xml, prefix)) == {
        1: ["#REF!"],
        3: ["", "4", "", "#DIV/0!", 't="e"'],
        4: errors,
        9: ["", "#VALUE!", "#N/A", "0"],
    }


def test_no_error_cell_is_missed_in_a_long_sheet():
    row = "<row><c><v>1</v></c>" + '<c t="e"><f>A0</f><v>#REF!</v></c>' * 3 + "</row>"
    assert list(opened(with_rows(row * 20_000)).values()) == [["1", *["#REF!"] * 3]] * 20_000


@pytest.mark.parametrize("prefix", ["", "x"])
def test_a_formula_with_no_saved_result_is_unknown_but_an_empty_result_is_blank(prefix):
    xml = (
        '<row><c><f>1+1</f></c><c><f>1/1</f><v/></c><c t="n"><f t="shared" si="0"/><v></v></c>'
        '<c t="str"><f>B1</f></c><c t="str"><f>""</f><v></v></c><c t="str"><f>""</f><v/></c>'
        "<c><f>1-1</f><v>0</v></c><c><f>1+1</f><v>2</v></c></row>"
    )
    assert opened_both_ways(with_rows(xml, prefix)) == {1: [*["#N/A"] * 4, "", "", "0", "2"]}


def test_formulas_that_a_library_wrote_are_unknown_until_a_spreadsheet_calculates_them():
    book, plain, zeroed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append([0, "=A1+1"])
    book.save(plain)
    with xlsxwriter.Workbook(zeroed) as book:
        book.add_worksheet().write_row(0, 0, [0, "=A1+1"])
    for output in (plain, zeroed):
        assert opened_both_ways(output.getvalue()) == {1: ["0", "#N/A"]}
    parts = files.unzipped(zeroed.getvalue())
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    assert opened_both_ways(files.zipped(parts)) == {1: ["0", "0"]}


def test_a_number_too_large_for_its_date_format_stays_a_number():
    parts = files.unzipped(files.xlsx({"Dogs": [[date(2024, 3, 14), date(2024, 3, 15)]]}))
    parts[SHEET] = parts[SHEET].replace(b"45366", b"2994700")
    assert opened_both_ways(files.zipped(parts)) == {1: ["2024-03-14", "2994700"]}


def test_error_cells_of_the_binary_formats_keep_their_text():
    codes = [0x00, 0x07, 0x0F, 0x17, 0x1D, 0x24, 0x2A]
    book, output = xlwt.Workbook(), io.BytesIO()
    row = book.add_sheet("Dogs").row(0)
    for column, code in enumerate(codes):
        row.set_cell_error(column, code)
    book.save(output)
    assert opened(output.getvalue()) == {1: ERRORS}
    typed = [(3, column, bytes([code])) for column, code in enumerate(codes)]
    calculated = [(11, 1, b"\x17" + bytes(200)), (5, 2, struct.pack("<d", 4))]
    assert opened(files.xlsb([typed])) == {1: ERRORS}
    assert opened(files.xlsb([calculated])) == {1: ["", "#REF!", "4"]}


@pytest.mark.parametrize(
    ("marks", "shown", "text"),
    [
        ('office:value="0" calcext:value-type="error"', "#DIV/0!", "#DIV/0!"),
        ('office:string-value="" calcext:value-type="error"', "Err:502", "#VALUE!"),
        ('office:value="0" calcext:value-type="error"', "", "#VALUE!"),
        ('office:value-type="error" office:string-value="#REF!"', "", "#REF!"),
        ('office:value="0"', "#N/A", "#N/A"),
        ('office:value="0"', "#¡REF!", "#VALUE!"),
        ('office:value="0"', "Err:522", "#VALUE!"),
        ('office:value="0"', "###", "0"),
        ('office:string-value="#K12"', "#K12", "#K12"),
    ],
)
def test_an_error_cell_of_an_ods_is_not_a_zero(marks, shown, text):
    row = (
        '<table:table-row xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:'
        f'calcext:1.0"><table:table-cell table:formula="of:=A9" {marks}><text:p>{shown}</text:p>'
        "</table:table-cell></table:table-row>"
    )
    for write in (files.ods, files.flat_ods):
        assert opened(write({"Dogs": [[1, 2]]}, after=row))[2] == [text]


def test_error_cells_of_excel_2003_xml_keep_their_text():
    row = (
        b'<Row><Cell><Data ss:Type="Error">#REF!</Data></Cell><Cell><Data ss:Type="Error"/></Cell>'
        b'<Cell ss:Formula="=R1C1"><Data ss:Type="String"/></Cell><Cell ss:Formula="=1"/></Row>'
    )
    data = files.excel_xml({"Dogs": []}).replace(b"</Table>", row + b"</Table>")
    assert opened(data) == {1: ["#REF!", "#VALUE!", "", "#N/A"]}


WESTERN = ["São José", "Évora", "Ålesund", "Mönchengladbach", "Città", "Cañete", "Ávila", "Nº 3"]
PLACES = {
    "Windows-1252": [*WESTERN, "L\u2019Haÿ…", "Šumperk"],
    "Windows-1250": ["Łódź", "PÓŁNOC", "Újpest", "Žďár", "Győr", "Čačak", "KRÓŻE", "Braşov"],
    "Windows-1251": ["София", "Київ", "Ніжин", "Рівне", "Сімферополь", "Чачак", "Орёл", "Ні"],
    "Windows-1253": ["Αθήνα", "Θεσσαλονίκη", "ΒΌΛΟΣ", "Ηράκλειο", "Άρτα", "ΧΊΟΣ"],
    "Windows-1254": ["İstanbul", "Şanlıurfa", "Çanakkale", "Muğla", "GÜMÜŞHANE", "Iğdır"],
    "Windows-1256": ["لاڑکانہ", "سکھر", "ملاکنڈ", "گلشن اقبال", "القاهرة", "ٹھٹہ", "دک"],
    "cp874": ["กรุงเทพ", "เชียงใหม่", "ภูเก็ต", "นครปฐม", "ระยอง", "ยะลา", "ลพบุรี", "แพร่"],
    "cp850": WESTERN,
    "Mac-Roman": [*WESTERN, "Örebro"],
}


def register(names, encoding):
    return files.text_file([["F", name] for name in names], encoding=encoding)


def areas(data, code_page):
    return [area for _, area in opened(data, code_page).values()]


@pytest.mark.parametrize("code_page", CODE_PAGE.options)
def test_text_keeps_its_letters_in_every_code_page(code_page):
    random, places = Random(code_page), PLACES[code_page]
    letters = [c for c in bytes(range(256)).decode(code_page, "ignore") if c.isalpha()]
    beyond_ascii = [c for c in letters if not c.isascii()]
    for _ in range(200):
        words = ["".join(random.choices(beyond_ascii, k=random.randint(2, 8))) for _ in range(9)]
        cased = [random.choice([w.lower(), w.upper(), w.title()]) for w in words]
        names = random.sample(places, 3) + [w for w in cased if set(w) <= set(letters)]
        random.shuffle(names)
        for encoding in (code_page, "utf-8"):
            assert areas(register(names, encoding), code_page) == names
        old, new = random.sample(places, 3), random.sample([*places, "जयपुर"], 2)
        assert areas(register(old, code_page) + register(new, "utf-8"), code_page) == old + new
        assert areas(register(new, "utf-8-sig") + register(old, code_page), code_page) == new + old


@pytest.mark.parametrize("code_page", CODE_PAGE.options)
def test_a_file_of_one_name_keeps_its_letters(code_page):
    for name in PLACES[code_page]:
        assert areas(register([name], code_page), code_page) == [name]
    rare = ["Kɔforidua", "Tɔ", "Gəncə", "Қарағанды", "Huế", "km²", "38 °C", "½", "£5", "東京", "🐕"]
    for name in [*rare, *(name for names in PLACES.values() for name in names)]:
        assert areas(register([name], "utf-8"), code_page) == [name]


def test_one_line_may_hold_cells_in_both_encodings():
    data = "São José,".encode() + "Évora\n".encode("cp1252")
    assert opened(data) == {1: ["São José", "Évora"]}


def failure(data=None):
    with pytest.raises(DogPopError, match=r"^march\.xlsx") as caught:
        opened(data or files.xlsx({"Dogs": REGISTER}))
    return str(caught.value)


POSIX = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no signals")


@pytest.mark.parametrize(
    ("fault", "cause", "in_log"),
    [
        ("raise MemoryError", "MB of memory", "exit code 71"),
        ("say(b'memory allocation of 9 bytes failed'); os.abort()", "MB of memory", "9 bytes"),
        pytest.param("os.kill(os.getpid(), 9)", "The system stopped", "SIGKILL", marks=POSIX),
        pytest.param("say(b'bad page'); os.abort()", "crashed (SIGABRT)", "bad page", marks=POSIX),
        ("os._exit(5)", "crashed (exit code 5)", "exit code 5"),
        ("os.write(1, pickle.dumps('x' * 99)[:50]); os._exit(0)", "cut-off answer", "exit code 0"),
        ("import no_such_library", "missing or broken", "ModuleNotFoundError"),
        ("warnings.warn(cell); int(cell)", "is damaged", "ValueError"),
        ("say(b'panicked at a.rs:1:\\n' + cell.encode()); int(cell)", "is damaged", "a.rs:1"),
    ],
)
def test_a_failed_opening_gives_its_cause_and_logs_it_without_cells(
    monkeypatch, logged, fault, cause, in_log
):
    script = (
        f"import os, pickle, sys, warnings, {worker.__name__} as worker\n"
        "cell, say = 'Owner A', lambda words: os.write(2, words + b'\\n')\n"
        f"def fail(*_): {fault}\n"
        "worker.read_book = fail\n"
        "sys.exit(worker.main())"
    )
    monkeypatch.setattr(opening, "_COMMAND", [*opening._COMMAND[:-2], "-c", script])
    message = failure(files.ods({"Dogs": REGISTER}))
    assert cause in message
    assert ("too large" in message) == ("MB" in cause)
    assert in_log in logged()
    assert "Owner A" not in logged()


def test_a_reader_that_cannot_start_says_so(monkeypatch, logged, tmp_path):
    monkeypatch.setattr(opening, "_COMMAND", [str(tmp_path / "no-python")])
    assert "could not start" in failure()
    assert "could not start" in logged()


def test_a_broken_library_is_not_blamed_on_the_file(monkeypatch, logged, tmp_path):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "python_calamine.py").write_text("raise OSError('half installed')")
    assert len(opened(files.xlsx({"Dogs": REGISTER}))) == len(REGISTER)
    assert "half installed" in logged()
    (tmp_path / "openpyxl.py").write_text("def cut_off(")
    assert "library that reads it is missing or broken" in failure()


def test_the_command_prints_only_the_refusal_of_a_damaged_workbook(tmp_path):
    path = tmp_path / "march.xls"
    path.write_bytes(files.xls({"Dogs": REGISTER})[:1500])
    command = [sys.executable, "-c", "from dogpop_core.cli import main; main()", "analyse", path]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert "march.xls is damaged" in done.stderr
    assert not re.search("Traceback|exit code", done.stdout + done.stderr)
