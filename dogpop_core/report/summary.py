"""The report's first section: where things stand, and every caution on page one's figures."""

from collections.abc import Iterator

from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation import plan
from dogpop_core.presentation.budget import price_findings
from dogpop_core.presentation.findings import Finding, Tone, Weight, caution
from dogpop_core.presentation.on_file import on_file_findings
from dogpop_core.presentation.overview import LEADS, Overview
from dogpop_core.presentation.population import doubts
from dogpop_core.presentation.rates import rate_notes
from dogpop_core.report.document import Block, Cards, Questions, answered
from dogpop_core.text import _

_NO_PROMISE = caution(
    Weight.ROUGH,
    _(
        "A forecast is not a promise. It does not allow for a sudden change in the city's food, "
        "waste or treatment of dogs."
    ),
    _("Plan for the whole range in brackets."),
    _("A forecast is not a promise."),
)
_NO_SIZE = caution(
    Weight.MISSING,
    _(
        "The number of dogs is not known yet. So this report cannot say what share of them the "
        "work has reached. It gives no forecast."
    ),
    _("Count the dogs in the street, or enter their number in Settings."),
    _("The number of dogs is not known yet. So nobody can say what share the work has reached."),
)


def summary(programme: Programme, found: Overview, ahead: PlanOutcome | None) -> Iterator[Block]:
    yield from (found.standing, Cards(found.cards))
    yield Questions([pair for pair in found.answers.items() if not (ahead and pair[0] == LEADS)])
    yield from answered([*cautions(programme, ahead), *rate_notes(programme)])


def cautions(programme: Programme, ahead: PlanOutcome | None) -> list[Finding]:
    if ahead:
        found = [*doubts(programme), *plan.quick_findings(ahead), *on_file_findings(programme)]
    else:
        found = [_NO_SIZE, *price_findings(programme), *on_file_findings(programme)]
    return [each for each in found if each.tone is Tone.CAUTION] or [_NO_PROMISE]
