"""The report's sections on what the records show: one for each topic that has something to tell."""

from collections.abc import Iterator, Sequence

from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation import topics
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.topic import Topic
from dogpop_core.report.document import Block, Cards, answered
from dogpop_core.report.layouts import layout_of
from dogpop_core.text import Text


def findings(programme: Programme) -> dict[Topic, list[Finding]]:
    """Those that the PDF must print."""
    return {
        topic: [each for each in said if each not in layout_of(topic).unprinted(programme)]
        for topic, said in topics.findings(programme).items()
    }


def sections(programme: Programme, summary: Sequence[Block] = ()) -> dict[Text, list[Block]]:
    """The cards of the `summary` are not shown again."""
    said = findings(programme)
    return {
        topic.title: list(_section(topic, programme, said.get(topic, []), summary))
        for topic in topics.TOPICS
    }


def _section(
    topic: Topic, programme: Programme, said: list[Finding], summary: Sequence[Block]
) -> Iterator[Block]:
    layout, tones = layout_of(topic), {finding.tone for finding in said}
    pictures, parts = list(layout.pictures(programme)), list(layout.parts(programme))
    if not pictures and not parts and tones <= {Tone.NOTE}:
        return  # Notes alone stand with the assumptions.
    shown = [card for row in summary if isinstance(row, Cards) for card in row.cards]
    cards = [card for card in topic.cards(programme) if card not in shown]
    above = [Cards(cards), *pictures] if cards else pictures
    yield from (*answered((each for each in said if each not in parts), *above), *parts)
