import json

import openpyxl
import pytest
from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.models.estimate import Estimate
from dogpop_core.text import about
from tests.report.reading import pages_of, whole


@pytest.fixture
def dogpop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"2024-{month:02}-{day},{sex}" for month in (1, 2) for day in (13, 25) for sex in "FM"]
    (tmp_path / "dogs.csv").write_text("\n".join(["date,sex", *rows]))
    return lambda line: CliRunner().invoke(main, line.split())


def test_the_pdf_gives_the_figures_that_project_gives(dogpop, tmp_path):
    asked = "dogs.csv --set adults=3000 --years 3 --spays-per-month 40"
    last = json.loads(dogpop(f"project {asked} --json").stdout)["years"][-1]
    assert dogpop(f"report {asked} --title Sitapur --scenario double --out r.pdf").exit_code == 0
    pages = pages_of((tmp_path / "r.pdf").read_bytes())
    assert "Sitapur" in pages[0]
    adults = about(Estimate(**last["adults"]))
    assert f"Adult dogs {adults}" in pages[0]
    assert "Financial year This plan Carry on Stop Double" in whole(pages)


def test_a_period_adds_its_return_to_the_pdf(dogpop, tmp_path):
    dogpop("report dogs.csv --from 2024-01-20 --to 2024-02-13 --out r.pdf")
    text = whole(pages_of((tmp_path / "r.pdf").read_bytes()))
    assert "20 January 2024 to 13 February 2024, the records show 4 surgeries" in text


def test_the_return_can_be_written_alone(dogpop, tmp_path):
    dogpop("report dogs.csv --return-only --from 2024-02-01 --out R.XLSX")
    book = openpyxl.load_workbook(tmp_path / "R.XLSX")
    assert book.sheetnames == [
        "Return",
        *(f"Return by {x}" for x in ("month and area", "day", "surgeon")),
    ]
    assert "February 2024, the records show 4 surgeries" in book["Return"]["A2"].value


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--out r.docx", "must end in .pdf or .xlsx"),
        ("--out nowhere/r.pdf", "no folder nowhere"),
        ("--out r.pdf --from 2024-02-01 --to 2024-01-01", "before it starts"),
        ("--out r.pdf --set adults=3000 --scenario triple", "Choose from: Carry on; Stop"),
        (f"--return-only --out {'r' * 300}.xlsx", "could not be written"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_reason(dogpop, tmp_path, options, reason):
    result = dogpop(f"report dogs.csv {options}")
    assert result.exit_code != 0
    assert reason in result.stderr
    assert not list(tmp_path.glob("r.*"))


def test_a_file_of_records_is_never_written_over(dogpop, tmp_path):
    book = openpyxl.Workbook()
    for row in (["date", "sex"], ["2024-01-13", "F"]):
        book.active.append(row)
    book.save(tmp_path / "dogs.xlsx")
    before = (tmp_path / "dogs.xlsx").read_bytes()
    assert "one of the files of records" in dogpop("report dogs.xlsx --out ./dogs.xlsx").stderr
    assert (tmp_path / "dogs.xlsx").read_bytes() == before
