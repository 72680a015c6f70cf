"""The surgeries done, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import _


def findings(programme: Programme) -> Iterator[Finding]:
    if found := register(programme):
        yield from found.findings


def _json(programme: Programme) -> dict[str, Any]:
    found = register(programme)
    return {"surgeries": found and found.as_json()}


SURGERIES = Topic(_("Surgeries"), findings, _json)
