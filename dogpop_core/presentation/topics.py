"""The one list of topics, in the order of the terminal, the JSON and the PDF."""

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation.areas import AREAS
from dogpop_core.presentation.breeding import BREEDING
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.incidents import INCIDENTS
from dogpop_core.presentation.owned_dogs import OWNED_DOGS
from dogpop_core.presentation.population import POPULATION
from dogpop_core.presentation.rates import RATES
from dogpop_core.presentation.street_counts import STREET_COUNTS
from dogpop_core.presentation.surgeries import SURGERIES
from dogpop_core.presentation.survey_results import SURVEY_RESULTS
from dogpop_core.presentation.surveys import SURVEYS
from dogpop_core.presentation.survival import SURVIVAL
from dogpop_core.presentation.topic import Topic

TOPICS = (
    SURGERIES,
    POPULATION,
    AREAS,
    SURVEY_RESULTS,
    STREET_COUNTS,
    BREEDING,
    SURVIVAL,
    SURVEYS,
    OWNED_DOGS,
    INCIDENTS,
    RATES,
)


def findings(programme: Programme) -> dict[Topic, list[Finding]]:
    """Each finding once, under the first topic that has it. A topic with none is left out."""
    first: dict[Finding, Topic] = {}
    for topic in TOPICS:
        for finding in topic.findings(programme):
            first.setdefault(finding, topic)
    return {topic: [each for each in first if first[each] is topic] for topic in first.values()}


def assumptions(programme: Programme) -> list[Assumption]:
    """Each once, as the first topic that has it uses it."""
    first: dict[str, Assumption] = {}
    for topic in TOPICS:
        for used in topic.assumptions(programme):
            first.setdefault(used.name, used)
    return list(first.values())
