"""What the mark-resight surveys found, and where they point, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.outlook import two_class
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import Text, _


def findings(programme: Programme) -> Iterator[Finding]:
    found = mark_resight(programme)
    for part in (found, found and found.changes, two_class(programme)):
        yield from part.findings if part else ()


def _assumptions(programme: Programme) -> Iterator[Assumption]:
    if model := two_class(programme):
        yield from model.assumptions


def _json(programme: Programme) -> dict[str, Any]:
    found, model = mark_resight(programme), two_class(programme)
    return {"mark_resight": found and found.as_json(), "two_class": model and model.as_json()}


def _method(programme: Programme) -> Iterator[Text]:
    if mark_resight(programme):
        yield _(
            "Dogs are marked over several days, and the share later seen with a mark gives their "
            "number, by Schumacher's estimator or Chapman's. Two surveys fix a model of intact "
            "and sterilised dogs (Totton et al. 2010, Jodhpur)."
        )


SURVEYS = Topic(_("Surveys"), findings, _json, assumptions=_assumptions, method=_method)
