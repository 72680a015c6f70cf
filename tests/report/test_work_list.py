import io
from dataclasses import replace
from itertools import chain

from openpyxl import load_workbook

from dogpop_core.analysis.areas.work_list import work_list
from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.programme import Programme
from dogpop_core.charts import printed
from dogpop_core.charts.areas import marked
from dogpop_core.presentation.areas import AREAS
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.overview import NEXT, overview
from dogpop_core.records.merge import combine
from dogpop_core.records.reading.file import read_file
from dogpop_core.report import contents, evidence
from dogpop_core.report.document import Charts, PrintedTable
from dogpop_core.report.work_list import drivers_sheet, spreadsheet
from tests.pseudo import in_pseudo, untranslated
from tests.records import maps
from tests.report.reading import pages_of, usual_plans


def renamed(name, jobs):
    work = work_list(demo())
    return replace(work, jobs=tuple(replace(job, name=name) for job in work.jobs[:jobs]))


def test_the_drivers_sheet_is_one_page_that_says_it_is_simulated():
    work = work_list(demo())
    (page,) = pages_of(drivers_sheet(demo(), work))
    assert "These records are simulated" in page
    assert all(f"{n}. {job.name}" in page for n, job in enumerate(work.jobs[:6], 1))


def test_every_ward_on_the_drivers_sheet_is_named_on_its_map_and_by_its_other_name():
    work = work_list(demo())
    names = [job.name for job in work.jobs]
    (axes,) = printed.figure(marked(demo(), names), (60, 30)).axes
    assert len(axes.texts) == len(names)
    first = replace(work.jobs[0], area=replace(work.jobs[0].area, other_names=("Old Fort",)))
    (page,) = pages_of(drivers_sheet(demo(), replace(work, jobs=(first,))))
    assert f"{first.name} · Old Fort" in page


def test_long_names_with_markup_stay_text_on_one_page_in_any_language():
    name = '#panic("x") *Fort* ' + "W" * 200
    work = renamed(name, 18)
    unmapped = [replace(job, area=replace(job.area, has_boundary=False)) for job in work.jobs]
    with in_pseudo():
        (page,) = pages_of(drivers_sheet(demo(), replace(work, jobs=tuple(unmapped))))
    assert '#panic("x") *Fort*' in page
    assert untranslated([page.replace("W", "")], name, *work_list(demo()).by_name) == []


def test_the_spreadsheet_keeps_names_as_text_and_names_the_plan():
    work = renamed("=1+1", 2)
    data = spreadsheet(work, "Next year", outcome(demo(), carry_on(demo())))
    book = load_workbook(io.BytesIO(data))
    _order, name, spays, *_rest = next(row for row in book["Work list"] if row[0].value == 1)
    assert (name.value, name.data_type) == ("=1+1", "s")
    assert round(spays.value) == round(work.jobs[0].spays.value)
    assert "Each area in 2030: Next year" in [cell.value for cell in book["Forecast"]["A"]]


def test_the_report_has_the_list_and_each_forecast_and_advises_moving_once():
    report = contents.report(demo(), usual_plans(demo()))
    blocks = chain(*report.sections.values())
    rows = {str(each.title): len(each.rows) for each in blocks if isinstance(each, PrintedTable)}
    assert rows["Work list"] == rows["Each area in 2030: Carry on"] == 18
    said = [each.text for each in report.opening if isinstance(each, Finding)]
    assert " ".join([str(overview(demo()).answers[NEXT]), *said]).count("Moving the teams") == 1


def test_a_map_alone_is_drawn_in_the_report():
    records = combine([read_file("wards.geojson", maps.geojson({"ward": [1, 2, 3]}))])
    blocks = evidence.sections(Programme("Town", records))[AREAS.title]
    (row,) = (block for block in blocks if isinstance(block, Charts))
    assert sorted(patch.label for patch in row.charts[0].map.patches) == ["1", "2", "3"]
