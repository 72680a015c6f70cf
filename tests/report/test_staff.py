"""Surgeons' names are for vets and managers, and the return that they download."""

from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.presentation import summary
from dogpop_core.presentation.anonymous import anonymous
from dogpop_core.presentation.returns import work_return
from dogpop_core.report import contents
from dogpop_core.report.pdf import pdf
from dogpop_core.report.returns import return_alone, return_sheets
from dogpop_core.report.sheets import sheets
from dogpop_core.report.workbook import workbook
from dogpop_core.text import _
from tests.programmes import from_files, programme_of
from tests.records.files import read, unzipped
from tests.report.reading import pages_of, usual_plans

REGISTER = """\
Surgery date,Caught on,Released on,Tag,Sex,Surgeon,Team,Complication,Cause of death
2024-02-14,2024-02-13,2024-02-18,TAG1,F,Surgeon Y,Team Q,,
2024-03-14,2024-03-13,,TAG2,F,Surgeon X,Team Q,Kind K,Cause C
2024-03-29,2024-03-28,2024-03-31,TAG3,M,Surgeon X,Team Q,,
"""
PRIVATE = ["Surgeon X", "Team Q", "Kind K", "Cause C", "TAG2"]
CLINIC = programme_of(**read(REGISTER).tables)


def private_in(*files):
    texts = [
        " ".join(pages_of(data)) if data.startswith(b"%PDF") else str(unzipped(data))
        for data in files
    ]
    return [word for word in PRIVATE if any(word in text for text in texts)]


def test_the_report_for_officials_and_the_json_name_nobody():
    paid, plans = work_return(CLINIC), usual_plans(CLINIC)
    report = pdf(contents.report(CLINIC, plans, paid)).data
    assert "By day" in " ".join(pages_of(report))
    assert private_in(report, workbook(CLINIC, sheets(CLINIC, plans, paid))) == []
    assert "Surgeon X" not in str(summary.as_json(CLINIC))


def test_the_officials_workbook_quotes_no_surgeon_as_a_faulty_cell(tmp_path):
    slips = "2024-03-20,,ask surgeon x,TAG4,F,,,,\n2024-03-21,,soon,TAG5,F,,,,\n"
    (file := tmp_path / "register.csv").write_text(REGISTER + slips)
    programme = from_files(file)
    (problems,) = sheets(programme, usual_plans(programme), None)[_("Problems")]
    assert [(row["row"], row["value"]) for row in problems.rows] == [(5, ""), (6, "soon")]
    assert "surgeon x" not in str(problems.rows[0]["message"])


def test_a_viewers_programme_has_no_name_to_give():
    paid = work_return(hidden := anonymous(CLINIC))
    assert private_in(workbook(hidden, return_sheets(paid, for_staff=True))) == []
    assert paid.clinic.by_day.equals(work_return(CLINIC).clinic.by_day)


def test_the_command_gives_the_months_return_that_a_vet_downloads(tmp_path):
    (file := tmp_path / "register.csv").write_text(REGISTER)
    for out in (tmp_path / "a.pdf", tmp_path / "a.xlsx"):
        flags = ["--return-only", "--month", "2024-03", "--title", "Test", "--out", str(out)]
        assert CliRunner().invoke(main, ["report", str(file), *flags]).exit_code == 0
        assert private_in(out.read_bytes()) == PRIVATE
    march = work_return(CLINIC, work_return(CLINIC).last.replace(day=1))
    assert (tmp_path / "a.pdf").read_bytes() == pdf(return_alone(march, for_staff=True)).data
