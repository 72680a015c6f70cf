"""How long dogs live, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.breeding import breeding
from dogpop_core.analysis.lifespan import lifespan
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.survival import survival
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import Text, _


def findings(programme: Programme) -> Iterator[Finding]:
    if found := survival(programme):
        yield from found.findings
    yield from lifespan(programme).findings


def cards(programme: Programme) -> tuple[Card, ...]:
    return lifespan(programme).figures(programme.words)


def _json(programme: Programme) -> dict[str, Any]:
    found = survival(programme)
    return {
        "survival": found and found.as_json(),
        "lifespan": lifespan(programme).as_json() if found or breeding(programme) else None,
    }


def _method(programme: Programme) -> Iterator[Text]:
    if survival(programme):
        yield _(
            "Survival is fitted to the time between a tattooed female's release and her being "
            "caught again, counting those never seen again too (Reece et al. 2008). A dog that "
            "leaves the city counts as a death."
        )


SURVIVAL = Topic(_("Survival"), findings, _json, cards, method=_method)
