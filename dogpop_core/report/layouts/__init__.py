"""The charts and tables that a topic adds to the report. Each module here holds one `LAYOUT`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.topic import Topic, nothing
from dogpop_core.report.document import Block, SheetTable
from dogpop_core.text import Text


@dataclass(frozen=True)
class TopicLayout:
    topic: Topic
    pictures: Callable[[Programme], Iterable[Block]] = nothing
    """Under the topic's answers and cards."""
    parts: Callable[[Programme], Iterable[Block]] = nothing
    """After its notes, under subheadings. A finding that is placed here is not said above."""
    sheet: Callable[[Programme], Iterable[SheetTable | Finding]] = nothing
    """In the workbook, after its sections of the JSON."""
    titles: Mapping[str, Text] = field(default_factory=dict)
    """Of those sections, where the topic's own will not do."""
    sheet_name: Text = ""
    unprinted: Callable[[Programme], Iterable[Finding]] = nothing
    """Notes on figures that only the workbook shows."""


def layout_of(topic: Topic) -> TopicLayout:
    return _declared().get(topic) or TopicLayout(topic)


@cache
def _declared() -> dict[Topic, TopicLayout]:
    found = (import_module(module.name).LAYOUT for module in iter_modules(__path__, f"{__name__}."))
    return {layout.topic: layout for layout in found}
