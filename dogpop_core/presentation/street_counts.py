"""What the street counts show by themselves, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import _


def findings(programme: Programme) -> Iterator[Finding]:
    if found := street(programme):
        yield from found.findings


def _json(programme: Programme) -> dict[str, Any]:
    found = street(programme)
    return {"street_counts": found and found.as_json()}


STREET_COUNTS = Topic(_("Street counts"), findings, _json)
