"""Writes rows in each container that the reader takes, and reads them back."""

import csv
import io
import re
import shlex
import struct
import textwrap
import zipfile
from datetime import date
from xml.sax.saxutils import escape, quoteattr

import pandas as pd
import xlsxwriter
import xlwt

from dogpop_core.records.reading.file import read_file
from dogpop_core.records.reading.flags import parse_map
from dogpop_core.settings import Settings

TODAY = date(2025, 6, 30)


def read(data, name="file", flags=(), **settings):
    """Read bytes, or indented CSV text."""
    if isinstance(data, str):
        data = textwrap.dedent(data).removeprefix("\n").encode()
    return read_file(name, data, mapping=parse_map(flags), settings=Settings(settings), today=TODAY)


def table(text, *flags):
    """Read a small table whose rows are parted by " / ", and its cells by "|"."""
    return read(text_file(row.split("|") for row in text.split(" / ")), flags=flags)


def rows_of(reading, kind, *fields):
    """The fields of each row, with dates as text and None for a blank."""
    assert kind in reading.tables, (reading.summary, reading.refusal)
    table = reading.tables[kind][list(fields)]
    rows = [tuple(map(_simple, row)) for row in table.astype(object).to_numpy()]
    return [row[0] for row in rows] if len(fields) == 1 else rows


def _simple(cell):
    if pd.isna(cell):
        return None
    return cell.date().isoformat() if isinstance(cell, pd.Timestamp) else cell


def says(reading, words):
    return any(words in str(note) for note in reading.terminal_notes)


def grid(text):
    """Rows from indented CSV text."""
    return list(csv.reader(textwrap.dedent(text).strip("\n").splitlines()))


def text_file(rows, separator=",", encoding="utf-8", line_end="\n"):
    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator=line_end).writerows(rows)
    return output.getvalue().encode(encoding)


def _filled(rows):
    return ((r, c, v) for r, row in enumerate(rows) for c, v in enumerate(row) if v != "")


def xlsx(sheets, merges=(), strays=(), hidden=(), **options):
    """Merges are (first row, first column, last row, last column); strays (row, column, value)."""
    output = io.BytesIO()
    options |= {"default_date_format": "dd/mm/yyyy", "strings_to_formulas": False}
    with xlsxwriter.Workbook(output, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for merge in merges:
                sheet.merge_range(*merge, "")
            for cell in (*_filled(rows), *strays):
                sheet.write(*cell)
            if name in hidden:
                sheet.hide()
    return output.getvalue()


def xls(sheets, merges=(), strays=(), date_1904=False):
    book, output = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = date_1904
    dated, plain = xlwt.easyxf(num_format_str="dd/mm/yyyy"), xlwt.easyxf()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, left, bottom, right in merges:
            sheet.merge(top, bottom, left, right)
        for row, column, value in (*_filled(rows), *strays):
            sheet.write(row, column, value, dated if isinstance(value, date) else plain)
    book.save(output)
    return output.getvalue()


def _spans(merges, row, column):
    """The rows and columns that this cell spans, or None if another covers it."""
    for top, left, bottom, right in merges:
        if top <= row <= bottom and left <= column <= right:
            return (bottom - top + 1, right - left + 1) if (row, column) == (top, left) else None
    return 1, 1


def _ods_cell(value, spans):
    if spans is None:
        return "<table:covered-table-cell/>"
    marks = f'table:number-rows-spanned="{spans[0]}" table:number-columns-spanned="{spans[1]}"'
    if isinstance(value, date):
        marks += f' office:value-type="date" office:date-value="{value}"'
    elif not isinstance(value, str):
        marks += f' office:value-type="float" office:value="{value}"'
    return f"<table:table-cell {marks}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def flat_ods(sheets, merges=(), after=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    xml = f"<office:document {spaces}><office:body><office:spreadsheet>"
    for name, rows in sheets.items():
        xml += f"<table:table table:name={quoteattr(name)}>"
        for r, row in enumerate(rows):
            cells = "".join(_ods_cell(cell, _spans(merges, r, c)) for c, cell in enumerate(row))
            xml += f"<table:table-row>{cells}</table:table-row>"
        xml += f"{after}</table:table>"
    return f"{xml}</office:spreadsheet></office:body></office:document>".encode()


def ods(sheets, merges=(), after=""):
    kind = b"application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": flat_ods(sheets, merges, after)})


def excel_xml(sheets, merges=()):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    xml = f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
    for name, rows in sheets.items():
        xml += f"<Worksheet ss:Name={quoteattr(name)}><Table>"
        for r, row in enumerate(rows):
            xml += "<Row>"
            for _, c, value in _filled([row]):
                down, across = _spans(merges, r, c)
                text = f"{value}T00:00:00.000" if isinstance(value, date) else escape(str(value))
                marks = (
                    f'ss:Index="{c + 1}" ss:MergeDown="{down - 1}" ss:MergeAcross="{across - 1}"'
                )
                xml += f"<Cell {marks}><Data>{text}</Data></Cell>"
            xml += "</Row>"
        xml += "</Table></Worksheet>"
    return f"{xml}</Workbook>".encode()


def web_page(sheets, merges=()):
    html = "<html><head><style>td {color: red}</style></head><body>"
    for rows in sheets.values():
        html += "<table>"
        for r, row in enumerate(rows):
            html += "<tr>"
            for c, value in enumerate(row):
                if spans := _spans(merges, r, c):
                    text = escape(str(value)) or "&nbsp;"
                    html += f"<td rowspan={spans[0]} colspan={spans[1]}><span>{text}</span>"
        html += "</table>"
    return html.encode()


def zipped(parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


WORKBOOKS = [xlsx, xls, ods, flat_ods, excel_xml, web_page]


def xlsb(rows):
    """One sheet, from rows of (record type, column, value's bytes)."""

    def number(n):
        return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + number(n >> 7)

    def record(kind, body=b""):
        return number(kind) + number(len(body)) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    sheet = record(0x81) + record(0x94, bytes(16)) + record(0x91)
    for r, row in enumerate(rows):
        sheet += record(0, struct.pack("<I", r) + bytes(13))
        sheet += b"".join(record(kind, struct.pack("<II", c, 0) + body) for kind, c, body in row)
    listed = record(0x9C, bytes(8) + text("rId1") + text("Dogs"))
    return zipped(
        {
            "xl/workbook.bin": listed + record(0x90) + record(0x84),
            "xl/_rels/workbook.bin.rels": (
                '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin" Type="http:'
                '//schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/>'
                "</Relationships>"
            ),
            "xl/worksheets/sheet1.bin": sheet + record(0x92) + record(0x82),
        }
    )


def csv_of(headings, *rows):
    return "\n".join([headings, *rows])


def replies(reading):
    """What each answer to the file's question would give, and its flags."""
    assert reading.question, reading.summary
    flags = re.findall(r"^ +(--map .*)$", reading.terminal_refusal(alone=True), re.MULTILINE)
    gives = [str(reply.gives) for reply in reading.question.replies]
    return {each: shlex.split(line)[1::2] for each, line in zip(gives, flags, strict=True)}


def answered(data, gives, name="file", flags=()):
    """The file as it is read once the flags of the answer that gives this are pasted."""
    return read(data, name, [*flags, *replies(read(data, name, flags))[gives]])
