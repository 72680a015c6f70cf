"""What the mark-resight surveys found, and where they point, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.two_class_outlook import two_class
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.surveys.estimates import survey_cards, survey_findings
from dogpop_core.presentation.surveys.outlook import model_findings
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import Text, _


def findings(programme: Programme) -> Iterator[Finding]:
    if found := mark_resight(programme):
        yield from survey_findings(found)
    if model := two_class(programme):
        yield from model_findings(model)


def _cards(programme: Programme) -> list[Card]:
    return survey_cards(found) if (found := mark_resight(programme)) else []


def _assumptions(programme: Programme) -> Iterator[Assumption]:
    if (model := two_class(programme)) and model.changes:
        yield model.birth_rate


def _json(programme: Programme) -> dict[str, Any]:
    found, model = mark_resight(programme), two_class(programme)
    return {"mark_resight": found and found.as_json(), "two_class": model and model.as_json()}


def _method(programme: Programme) -> Iterator[Text]:
    if mark_resight(programme):
        yield _(
            "Dogs are marked over several days. The share later seen with a mark gives their "
            "number, by Schumacher's estimator or Chapman's. Two surveys fix a model of intact "
            "and sterilised dogs (Totton et al. 2010, Jodhpur)."
        )


SURVEYS = Topic(_("Surveys"), findings, _json, _cards, _assumptions, _method)
