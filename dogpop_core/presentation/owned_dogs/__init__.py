"""The census, the questionnaire, the transects and vaccination, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.owned_dogs import ages, households, ownerless, vaccination
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import Text, _


def findings(programme: Programme) -> Iterator[Finding]:
    study = owned_dogs(programme)
    for part in households, ages, ownerless, vaccination:
        yield from part.findings(study)
    yield from ages.growth_findings(study.life) if study.life else ()


def _assumptions(programme: Programme) -> tuple[Assumption, ...]:
    return seen.assumptions if (seen := owned_dogs(programme).transects) else ()


def _json(programme: Programme) -> dict[str, Any]:
    study = owned_dogs(programme)
    return {
        "households": study.census and study.census.as_json(),
        "life_table": study.life and ages.life_json(study.life),
        "transects": study.transects and study.transects.as_json(),
        "vaccination": study.vaccination and study.vaccination.as_json(),
    }


def _method(programme: Programme) -> Iterator[Text]:
    study = owned_dogs(programme)
    if study.census or study.life or study.transects:
        yield _(
            "A household census is scaled to the town. The ages of living dogs give a life table. "
            "Collars seen after a campaign give the share with no owner (Gsell et al. 2012)."
        )


OWNED_DOGS = Topic(_("Owned dogs"), findings, _json, assumptions=_assumptions, method=_method)
