"""What each topic gives to the page, the terminal, the JSON and the PDF."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding
from dogpop_core.text import Text


def nothing(_programme: Programme) -> tuple[()]:
    return ()


@dataclass(frozen=True, eq=False)
class Topic:
    """Each part copes with a programme that has no records on the topic."""

    title: Text
    findings: Callable[[Programme], Iterable[Finding]]
    json: Callable[[Programme], Mapping[str, Any]]
    """Its sections of `analyse`, by their public names. One that no record supports is None."""
    cards: Callable[[Programme], Iterable[Card]] = nothing
    assumptions: Callable[[Programme], Iterable[Assumption]] = nothing
    method: Callable[[Programme], Iterable[Text]] = nothing
    """A few sentences for the report, if these records call on the method."""
