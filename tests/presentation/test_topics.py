from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.presentation import summary, topics
from dogpop_core.presentation.breeding import BREEDING
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution
from dogpop_core.presentation.topic import Topic
from dogpop_core.report import evidence
from dogpop_core.report.document import Cards, Document, SheetTable
from dogpop_core.report.pdf import pdf
from dogpop_core.report.sheets import sheets
from dogpop_core.text.catalogues import PSEUDO
from tests.programmes import programme_of
from tests.pseudo import untranslated
from tests.report.reading import pages_of, part_of_demo, report_pages, usual_plans, whole


def test_a_topic_that_joins_the_list_reaches_the_terminal_the_json_and_the_report(monkeypatch):
    said, card = Finding("Bites are down."), Card("Bites", "12")
    doubt = caution(Weight.MISLEADING, "One clinic sent nothing.", "Ask it.")
    bites = Topic(
        "Bites",
        findings=lambda _: [said, doubt],
        json=lambda _: {"bites": {"total": 12}},
        cards=lambda _: [card],
        method=lambda _: ["Clinics count them."],
    )
    monkeypatch.setattr(topics, "TOPICS", (bites,))
    programme = programme_of(surgeries=[{"date": "2024-01-10", "sex": "male"}])
    found, plans = summary.as_json(programme), usual_plans(programme)
    assert (found["bites"], found["answers"]) == ({"total": 12}, ["Bites are down."])
    assert evidence.sections(programme) == {"Bites": [said, Cards([card]), doubt]}
    first, *inside = report_pages(programme)
    assert "1 more caution is inside." in first
    assert "One clinic sent nothing. Ask it." in whole(inside)
    assert "Bites Bites are down." in whole(inside)
    assert "Bites Clinics count them." in whole(inside)
    assert sheets(programme, plans, None)["Bites"] == [SheetTable("Bites", [{"total": 12}])]
    printed = CliRunner().invoke(main, ["analyse", "--programme", "demo"]).output
    assert "Bites\n  Bites are down." in printed


def test_a_pdf_can_be_in_another_language_than_the_one_in_use():
    programme = part_of_demo("surgeries")
    blocks = list(evidence.sections(programme)[BREEDING.title])
    document = Document(programme, BREEDING.title, blocks, opens_on_one_page=False)
    assert "litters a year" in pages_of(pdf(document).data)[0]
    pages = pages_of(pdf(document, PSEUDO).data)
    assert untranslated(pages, programme.name) == []
