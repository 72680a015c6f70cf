"""The census, the questionnaire, the transects and vaccination, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import Text, _


def findings(programme: Programme) -> Iterator[Finding]:
    yield from owned_dogs(programme).findings


def _assumptions(programme: Programme) -> Iterator[Assumption]:
    yield from owned_dogs(programme).assumptions


def _json(programme: Programme) -> dict[str, Any]:
    study = owned_dogs(programme)
    parts = {
        "households": study.census,
        "life_table": study.life,
        "transects": study.transects,
        "vaccination": study.vaccination,
    }
    return {name: part and part.as_json() for name, part in parts.items()}


def _method(programme: Programme) -> Iterator[Text]:
    study = owned_dogs(programme)
    if study.census or study.life or study.transects:
        yield _(
            "A household census is scaled to the town, the ages of living dogs give a life table,"
            " and collars seen after a campaign give the share with no owner (Gsell et al. 2012, "
            "Iringa)."
        )


OWNED_DOGS = Topic(_("Owned dogs"), findings, _json, assumptions=_assumptions, method=_method)
