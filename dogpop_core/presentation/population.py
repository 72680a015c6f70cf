"""How many dogs there are, and whether a forecast would have held, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.population.backtest import Backtest, backtest, cautions, doubts
from dogpop_core.analysis.population.baseline import baseline, no_size
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.assumptions import assumptions_json
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import Text, _

__all__ = ["cautions", "doubts", "no_size"]


def findings(programme: Programme) -> Iterator[Finding]:
    if not (start := baseline(programme)):
        yield note(no_size(programme))
        return
    yield from start.findings
    if tested := backtest(programme):
        yield from tested.findings


def size_findings(programme: Programme) -> list[Finding]:
    """The answer first, then the cautions and notes on it. Empty if there is no size."""
    return list(start.findings) if (start := baseline(programme)) else []


def size_source(programme: Programme) -> Text:
    """Whole sentences on where the size comes from. Empty if there is no size."""
    return f"{start.source}." if (start := baseline(programme)) else ""


def backtest_findings(test: Backtest) -> list[Finding]:
    return list(test.findings)


def cards(programme: Programme) -> list[Card]:
    return list(start.figures) if (start := baseline(programme)) else []


def _assumptions(programme: Programme) -> Iterator[Assumption]:
    if start := baseline(programme):
        yield from start.assumptions


def _json(programme: Programme) -> dict[str, Any]:
    start, tested = baseline(programme), backtest(programme)
    return {
        "population": start and start.as_json() | {"refined": assumptions_json(start.refined)},
        "backtest": tested and tested.as_json(),
    }


POPULATION = Topic(_("How many dogs"), findings, _json, cards, _assumptions)
