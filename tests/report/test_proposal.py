"""The report's first page."""

import io
from dataclasses import replace

import pytest
from click.testing import CliRunner
from PIL import Image
from pypdf import PdfReader

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan, carry_on
from dogpop_core.analysis.planning.reach import within_reach
from dogpop_core.cli import main
from dogpop_core.errors import DogPopError
from dogpop_core.report import contents
from dogpop_core.report.pdf import pdf
from dogpop_core.settings import Settings
from dogpop_core.settings.proposal import LOGO
from dogpop_core.store import Store
from dogpop_core.text import about, money, share
from tests.report.reading import pages_of, report_pages
from validation.real_cities import MUMBAI_SURVEYS, programme

SIGNED = {
    "programme_name": "Hill Town Animal Birth Control",
    "addressee": "The Municipal Commissioner, Hill Town",
    "signatory": "Approved by #the *Commissioner*",
}


def picture(form="JPEG", size=(1500, 900)):
    Image.new("RGB", size, "teal").save(data := io.BytesIO(), form)
    return data.getvalue()


def test_it_gives_the_work_done_the_request_its_cost_by_year_and_what_it_buys():
    first, found = report_pages(demo())[0], outcome(demo(), carry_on(demo()))
    budget, done = found.planned.budget, demo().records["surgeries"]
    stopped = outcome(demo(), Plan()).at_end(Measure.ADULTS)
    assert f"Since January 2014, {len(done):,} dogs have been operated on." in first
    assert f"Set aside {money(budget.set_aside, 3)} for January 2026 to December 2030." in first
    assert all(f"{year.name} {money(year.set_aside)}" in first for year in budget.years[1:-1])
    assert f"Adult dogs {about(found.at_end(Measure.ADULTS))} {about(stopped).value}" in first
    assert f"if a dose lasts 3 years {share(found.at_end(Measure.VACCINATED))}" in first
    assert len(first.split()) <= 250


def test_a_request_that_the_teams_cannot_use_says_what_they_could():
    workable = outcome(demo(), within_reach(demo(), Plan(900))).planned.budget
    (page,) = pages_of(pdf(contents.first_page(demo(), {"A": Plan(900)})).data)
    assert f"with the teams moved, needs {money(workable.set_aside, 3)}." in page


def test_a_busy_plan_on_weak_evidence_with_a_name_and_a_line_to_sign_keeps_to_250_words():
    town = programme("Town", [("2020-01", "2023-03", 112_400)], MUMBAI_SURVEYS[1:])
    town = replace(town, settings=Settings(SIGNED))
    plan = Plan(4000, 900, 500, 12, revaccinations=9000, removals=50, months=(1, 2, 3))
    (page,) = pages_of(pdf(contents.first_page(town, {"A": plan})).data)
    assert all(text in page for text in SIGNED.values())
    assert "It pays for 1,86,200 surgeries, 1,33,000 extra vaccinations and 1,900 dogs" in page
    assert "No street counts test this forecast." in page
    assert "No surgeries are on file for April 2023 to January 2024." in page
    assert len(page.split()) <= 250


def test_a_logo_is_read_from_a_file_and_printed(tmp_path):
    (tmp_path / "logo.jpg").write_bytes(picture())
    (tmp_path / "dogs.csv").write_text("date,sex\n2024-01-15,F\n")
    flags = ["--set", f"logo={tmp_path / 'logo.jpg'}", "--out", str(tmp_path / "a.pdf")]
    assert CliRunner().invoke(main, ["report", str(tmp_path / "dogs.csv"), *flags]).exit_code == 0
    first = PdfReader(tmp_path / "a.pdf").pages[0]
    assert [each.image.size for each in first.images] == [(400, 240)]
    assert "Street dog programme" in first.extract_text()


@pytest.mark.parametrize("data", [b"", b"<svg/>", picture("GIF"), picture("PNG")[:200]])
def test_a_logo_that_is_no_picture_is_refused(data):
    with pytest.raises(DogPopError, match="Logo must be a PNG or JPEG"):
        LOGO.from_file(data)


def test_a_stored_logo_comes_back_and_stays_out_of_the_history(data_folder):
    store, logo = Store(data_folder), LOGO.from_file(picture())
    store.save_settings(store.create_programme("Town"), {"logo": LOGO.write(logo)})
    assert Settings(store.settings("Town"))[LOGO] == logo
    assert str(store.events("Town")[-1].summary).startswith('Set "Logo" to PNG, ')


def test_work_at_no_cost_is_named_and_no_smaller_sum_is_offered():
    free = replace(demo(), settings=demo().settings.updated({"spay_cost": "0"}))
    opening = contents.first_page(free, {"Free": Plan(spays=900)}).opening
    said = " ".join(
        f"{getattr(each, 'text', '')} {getattr(each, 'details', '')}" for each in opening
    )
    assert "No money is asked for. A plan of 900 spays a month." in said
    assert "run short" in said
    assert "could use" not in said
