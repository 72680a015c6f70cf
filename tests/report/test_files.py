"""The report says how each file was read."""

from dataclasses import replace

from dogpop_core.records.schema.provenance import TableRead
from dogpop_core.report.files import NOT_KEPT
from dogpop_core.report.preview import preview
from tests.report.reading import report_pages, usual_plans, whole
from tests.report.test_workbook import CLINIC, book_of, table

COLUMNS = {"Op date": "date", "=1+1 #b[x]": "age_class"}
DAYS = {f"D{day}": "history" for day in range(1, 41)}


def with_files(*files):
    return replace(CLINIC, records=replace(CLINIC.records, files=files))


READ = with_files(
    *(TableRead(f"{month}.csv", None, "surgeries", 20, COLUMNS) for month in range(100)),
    TableRead("other.csv", None, "surgeries", 3, {"Op date": "date"}),
    TableRead("=survey.xlsx", "East", "sighting_histories", 7, DAYS),
    TableRead("old.csv", None, "recaptures", 5),
)


def test_files_that_were_read_alike_share_a_line_of_the_pdf():
    text = whole(report_pages(READ))
    assert "Surgeries 2,000 rows in 0.csv, 1.csv, 2.csv and 97 more." in text
    assert 'date from "Op date" and age class from "=1+1 #b[x]"' in text
    assert '3 rows in other.csv. Columns: date from "Op date".' in text
    assert '=survey.xlsx. Read from sheet "East"' in text
    assert 'history from "D1", "D2", "D3" and 37 more' in text
    assert str(NOT_KEPT) in text


def test_the_workbook_lists_every_table_and_column_as_text():
    rows = table(book_of(READ, values=False)["Files"], "File")
    *cells, columns = rows[101].values()
    assert len(rows) == 103
    assert [cell.value for cell in cells] == ["=survey.xlsx", "East", "Sighting histories", 7]
    assert cells[0].data_type == "s"
    assert '"D39" and "D40"' in columns.value


def test_a_heading_that_cannot_be_printed_is_named_before_the_download(monkeypatch):
    monkeypatch.setattr("dogpop_core.report.fonts._installed", dict)
    programme = with_files(TableRead("a.csv", None, "surgeries", 1, {"ᱢᱟᱦᱟ": "date"}))
    (finding,) = preview(programme, usual_plans(programme)).findings
    assert "ᱢᱟᱦᱟ" in finding.text
