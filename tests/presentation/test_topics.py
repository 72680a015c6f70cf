from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.presentation import summary, topics
from dogpop_core.presentation.breeding import BREEDING
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.topic import Topic
from dogpop_core.report import evidence
from dogpop_core.report.document import Cards, Document
from dogpop_core.report.pdf import pdf
from dogpop_core.text.catalogues import PSEUDO
from tests.programmes import programme_of
from tests.pseudo import untranslated
from tests.report.reading import pages_of, part_of_demo


def test_a_topic_that_joins_the_list_reaches_the_terminal_the_json_and_the_report(monkeypatch):
    said, card = Finding("Bites are down."), Card("Bites", "12")
    bites = Topic("Bites", lambda _: [said], lambda _: {"bites": 12}, lambda _: [card])
    monkeypatch.setattr(topics, "TOPICS", (bites,))
    found = summary.as_json(programme_of())
    assert (found["bites"], found["answers"]) == (12, ["Bites are down."])
    assert list(evidence.sections(programme_of())["Bites"]) == [said, Cards([card])]
    printed = CliRunner().invoke(main, ["analyse", "--programme", "demo"]).output
    assert "Bites\n  Bites are down." in printed


def test_a_pdf_can_be_in_another_language_than_the_one_in_use():
    programme = part_of_demo("surgeries")
    blocks = list(evidence.sections(programme)[BREEDING.title])
    document = Document(programme, BREEDING.title, blocks, opens_on_one_page=False)
    assert "litters a year" in pages_of(pdf(document).data)[0]
    pages = pages_of(pdf(document, PSEUDO).data)
    assert untranslated(pages, programme.name) == []
