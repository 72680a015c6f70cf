import io
from dataclasses import replace
from itertools import chain

import pytest
from pypdf import PdfReader

from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan, carry_on
from dogpop_core.analysis.population.backtest import backtest
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.charts import printed
from dogpop_core.charts.chart import Axis, Chart, Rule, Series
from dogpop_core.presentation import summary, topics
from dogpop_core.presentation.assumptions import label_of, source_of
from dogpop_core.presentation.backtest import backtest_findings
from dogpop_core.presentation.cover import rabies
from dogpop_core.presentation.explanations import explanations
from dogpop_core.presentation.findings import Finding, Tone, Weight, caution
from dogpop_core.presentation.model_checks import fit_findings
from dogpop_core.presentation.overview import LEADS, WORKING, overview
from dogpop_core.presentation.owned_dogs.ages import growth_findings
from dogpop_core.presentation.plan import against_stopping, cards, headline
from dogpop_core.presentation.rates import rate_notes, survival_source
from dogpop_core.presentation.returns import work_return
from dogpop_core.presentation.surveys import SURVEYS
from dogpop_core.presentation.tables import worded
from dogpop_core.records.schema.tables import Records
from dogpop_core.report import contents, fonts
from dogpop_core.report.document import Document, PrintedTable, charts
from dogpop_core.report.pdf import pdf
from dogpop_core.report.returns import return_alone
from dogpop_core.text import _, about, money, number
from tests.programmes import from_files, programme_of
from tests.report.reading import (
    pages_of,
    part_of_demo,
    report_pages,
    three_months_old,
    usual_plans,
    whole,
)

SCRIPTS = {
    "Devanagari": "श्री गंगानगर",
    "Bengali": "কলকাতা",
    "Gujarati": "અમદાવાદ",
    "Gurmukhi": "ਅੰਮ੍ਰਿਤਸਰ",
    "Kannada": "ಬೆಂಗಳೂರು",
    "Malayalam": "കൊച്ചി",
    "Oriya": "ଭୁବନେଶ୍ୱର",
    "Tamil": "சென்னை",
    "Telugu": "శ్రీకాకుళం",
    "Arabic": "لکھنؤ",
}


def return_for(*areas, name="Test"):
    dogs = [{"date": "2024-01-10", "sex": "female", "area": area} for area in areas]
    return pdf(return_alone(work_return(replace(programme_of(surgeries=dogs), name=name))))


@pytest.fixture
def no_installed_fonts(monkeypatch):
    monkeypatch.setattr(fonts, "_installed", dict)


def test_the_report_says_what_the_overview_and_the_plan_say():
    text, found = whole(report_pages(demo())[1:]), overview(demo())
    plan = outcome(demo(), carry_on(demo()))
    for finding in (found.standing, headline(plan), *against_stopping(plan), rabies(plan)):
        assert finding.text in text
    for figure in (*found.cards, *cards(plan)):
        assert figure.value in text
        assert figure.detail in text
    assert str(found.answers[WORKING]) in text
    assert "usual Indian prices" in text
    assert "Why not remove the dogs? Sterilising leaves about" in text


def test_the_method_works_each_figure_of_the_first_page():
    text = whole(report_pages(demo()))
    worked = [said for figure, said in explanations(demo()).items() if figure != LEADS]
    assert len(worked) == 6
    assert [said for said in worked if said not in text] == []


def test_a_threshold_is_named_in_the_legend_where_no_curve_can_cross_it():
    chart = Chart("", Axis(""), Axis(""), [Series("", [0, 1], [0, 1])], [Rule(0.4, "The floor")])
    assert not printed.figure(chart, (80, 50)).axes[0].texts
    (page,) = pages_of(pdf(Document(programme_of(), "Report", list(charts(chart)))).data)
    assert "The floor" in page


def test_every_finding_of_the_analysis_is_printed():
    text, growth = whole(report_pages(demo())), list(growth_findings(owned_dogs(demo()).life))
    found = [f for topic in topics.findings(demo()).values() for f in topic if f not in growth]
    assert len(found) > 15
    assert [finding.text for finding in found if finding.text not in text] == []


def test_the_figures_are_those_of_the_json():
    plan = carry_on(demo())
    text, figures = whole(report_pages(demo())), summary.as_json(demo())
    adults = about(figures["population"]["adults"])
    assert f"about {adults.value} adult dogs {adults.range}" in text
    assert number(figures["breeding"]["pregnancy_rate"].value, 2) in text
    assert number(figures["surgeries"]["females"]) in text
    years = outcome(demo(), plan).as_json()["years"][-plan.years :]
    digits = about(years[-1]["adults"]).digits
    for year in years:
        assert f"{year['year']} {replace(about(year['adults']), digits=digits)}" in text
        assert f"{number(year['planned'])} {number(year['surgeries'])}" in text
    for year in outcome(demo(), plan).as_json()["budget"]:
        assert f"{money(year['set_aside'])} {money(year['cost'], 3)}" in text


def test_each_assumption_is_printed_with_its_source():
    text = whole(report_pages(demo()))
    for assumption in topics.assumptions(demo()):
        assert str(label_of(assumption)) in text
        assert str(source_of(assumption)) in text


def test_simulated_records_are_labelled_on_every_page_and_others_never():
    assert all(str(summary.SIMULATED) in page for page in report_pages(demo()))
    assert str(summary.SIMULATED) not in whole(report_pages(three_months_old()))


def test_a_plan_is_set_beside_carrying_on_and_stopping_with_costs_that_add_up():
    report = contents.report(demo(), usual_plans(demo(), Plan(150, 20, years=3)))
    blocks = report.sections[_("The budget")]
    costs = worded([block.rows for block in blocks if type(block) is PrintedTable][-1])
    assert list(costs) == ["Financial year", "This plan", "Carry on", "Stop"]
    amounts = costs.set_index("Financial year").replace(r"\D", "", regex=True).astype(int)
    assert amounts.iloc[:-1].sum().tolist() == amounts.loc["Total"].tolist()
    assert amounts.loc["Total", "This plan"] == 36 * 170 * 1450


def test_when_the_street_contradicts_the_model_the_first_page_says_so():
    programme = part_of_demo("surgeries", "street_counts")
    counts = programme.records["street_counts"].copy()
    late = counts["date"] > counts["date"].quantile(0.75)
    counts.loc[late, ["females_notched", "males_notched"]] //= 4
    tables = {**programme.records.tables, "street_counts": counts}
    programme = replace(programme, records=Records.of(tables))
    checks = (
        *fit_findings(programme, baseline(programme)),
        *backtest_findings(backtest(programme)),
    )
    misses = [finding for finding in checks if finding.tone is Tone.CAUTION]
    first, *inside = report_pages(programme)
    assert sum(miss.message in first for miss in misses) == 2
    assert [miss for miss in misses if miss.text not in whole(inside)] == []


def test_three_months_of_surgeries_give_the_work_and_its_cost_but_no_forecast():
    programme = three_months_old()
    (first, second, *_rest), plan = report_pages(programme), carry_on(programme)
    assert overview(programme).standing.text in second
    assert f"2015-16 {money(12 * 1450 * (plan.spays + plan.castrations))}" in first
    assert "The number of dogs is not known yet" in first
    assert all(borrowed.text in second for borrowed in rate_notes(programme))
    assert "Likely spending" not in whole(report_pages(programme))
    assert "--set" not in whole(report_pages(programme))


def test_a_third_caution_stands_inside():
    dogs = [{"date": day, "sex": "female"} for day in ("2024-01-10", "2024-03-10")]
    programme = programme_of({"currency": "USD"}, surgeries=dogs)
    first, *inside = report_pages(programme)
    assert "still in Indian rupees" in first
    assert "The number of dogs is not known yet" in first
    assert "No surgeries are on file for February 2024. That time" not in first
    assert "No surgeries are on file for February 2024. That time" in whole(inside)


def test_a_survey_alone_gives_the_dogs_and_asks_for_nothing():
    programme = part_of_demo("mark_resight")
    first, *inside = report_pages(programme)
    assert overview(programme).standing.text in whole(inside)
    assert next(SURVEYS.findings(programme)).text in whole(inside)
    assert "No money is asked for." in first


@pytest.mark.parametrize("kind", ["street_counts", "recaptures", "owned_dogs", "transects"])
def test_any_one_kind_of_record_makes_a_report(kind):
    programme = part_of_demo(kind)
    assert overview(programme).standing.text in report_pages(programme)[1]


def test_a_size_with_no_records_can_be_planned_for_no_years_or_for_thirty():
    programme = programme_of({"adults": 5000})
    for years, asked in ((0, "No money is asked for"), (30, "Later years")):
        first, *inside = report_pages(programme, plan := Plan(50, 50, years=years))
        assert asked in first
        assert headline(outcome(programme, plan)).text in whole(inside)


def test_an_empty_programme_gets_one_page_that_says_what_would_fill_it():
    (page,) = report_pages(programme_of())
    assert "no records yet" in page


def test_a_first_page_with_much_to_say_still_fits():
    said = [caution(Weight.ROUGH, f"Doubt number {n}.", "Look into it. " * 18) for n in range(40)]
    document = Document(programme_of(), "Report", said, {"Next": [Finding("Overleaf.")]})
    first, second = pages_of(pdf(document).data)
    assert "Doubt number 39." in first
    assert "Overleaf." in second


def test_the_same_records_give_the_same_file():
    programme = three_months_old()
    once, twice = (pdf(contents.report(programme, usual_plans(programme))) for _each in range(2))
    assert once.data == twice.data


def test_names_that_look_like_markup_are_printed_as_they_are():
    names = ['#panic("no")', "*Ward* _2_ $x$", "<b>A</b> & [B] \\", "= Lake // side"]
    text = whole(pages_of(return_for(*names, name="#pagebreak() @city").data))
    assert all(name in text for name in [*names, "#pagebreak() @city"])


def test_indian_scripts_print_with_no_fonts_installed(no_installed_fonts):
    printed = return_for(*SCRIPTS.values(), name=SCRIPTS["Devanagari"])
    assert printed.findings == []
    pages = PdfReader(io.BytesIO(printed.data)).pages
    used = {font["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()}
    assert [script for script in SCRIPTS if not any(script in name for name in used)] == []


def test_a_name_that_no_font_can_print_is_reported_to_the_user_and_in_the_pdf(no_installed_fonts):
    printed = return_for("Ward 1", "ᱥᱟᱱ")
    (said,) = printed.findings
    assert '"ᱥᱟᱱ" (ol chiki letter' in said.text
    assert "Install a font" in whole(pages_of(printed.data))


def test_a_font_on_the_computer_fills_in_for_one_that_is_not_packaged(monkeypatch):
    packaged = fonts._packaged()
    monkeypatch.setattr(fonts, "_packaged", lambda: {"Noto Sans": packaged["Noto Sans"]})
    monkeypatch.setattr(fonts, "_installed", lambda: packaged)
    found = fonts.fonts_for(["Ward 1", SCRIPTS["Tamil"]])
    assert list(found.families) == ["Noto Sans", "Noto Sans Tamil"]
    assert found.findings == []


def test_jamshedpur_reports_its_register_and_its_borrowed_survival(shared):
    programme = from_files(*sorted((shared / "field" / "jamshedpur").glob("*.csv")))
    pages = report_pages(programme)
    assert "Since July 2013, 20,677 dogs have been operated on." in pages[0]
    assert "The last count, in November 2015, found 42% of females sterilised." in pages[0]
    assert ("borrowed from Jaipur" in pages[0], ".csv" in pages[0]) == (True, False)
    assert len(pages[0].split()) <= 250
    assert str(next(survival_source(programme))) in pages[1]
    report = contents.report(programme, usual_plans(programme))
    opening, inside = (
        {block for block in blocks if isinstance(block, Finding) and block.tone is Tone.CAUTION}
        for blocks in (report.opening, chain(*report.sections.values()))
    )
    assert [each.weight for each in opening] == [Weight.MISLEADING] * 2
    assert f" {len(inside) - 2} more caution" in pages[0]
    assert "1,096 of 6,420 adult females" in whole(pages)
    assert "238 faulty rows were left out" in whole(pages)
