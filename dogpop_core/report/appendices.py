"""What a report rests on: the records, the assumptions and the method."""

from collections.abc import Iterator, Mapping

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.planning.budget import budget_assumptions
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation import summary, topics
from dogpop_core.presentation.assumptions import assumptions_table
from dogpop_core.presentation.explanations import explanations
from dogpop_core.presentation.findings import Tone, note
from dogpop_core.presentation.on_file import holdings_table, on_file_findings
from dogpop_core.presentation.overview import LEADS
from dogpop_core.presentation.scenarios import title_of
from dogpop_core.records.schema.problems import Effect
from dogpop_core.report.document import Block, PrintedTable, Questions, Subheading, answered
from dogpop_core.report.files import HOW_READ, files_in_words
from dogpop_core.text import Text, _, ngettext

_RANGES = _(
    "Figures in brackets, shaded bands and thin lines are 95% ranges. The truth should lie inside "
    "19 times in 20. A borrowed value is from a study of another city, or is DogPop's default. "
    "“Now” is the date of the last record."
)
_FORECAST = _(
    "The model follows the dogs month by month, by age, sex and sterilisation. With fewer dogs, "
    "more pups survive. Unsterilised dogs keep arriving. Each scenario is run hundreds of "
    "times, with different likely values for each assumption."
)
_CHECKING = _(
    "DogPop made this report. The same records and settings always give the same figures. The "
    "workbook holds them unrounded. Records, Plan and Settings are pages of DogPop."
)


def records_used(programme: Programme) -> Iterator[Block]:
    if not programme.records.kinds:
        return
    # The table gives what the answers would.
    found = (each for each in on_file_findings(programme) if each.tone is not Tone.ANSWER)
    yield from answered(found, PrintedTable("", holdings_table(programme)))
    problems = summary.problems(programme)
    if faulty := {(p.file, p.sheet, p.row) for p in problems if p.effect is Effect.LEFT_OUT}:
        yield note(
            ngettext(
                "{count} faulty row was left out. The workbook gives the reason.",
                "{count} faulty rows were left out. The workbook gives the reason for each.",
                len(faulty),
            )
        )
    if files := programme.records.files:
        yield from (Subheading(HOW_READ), Questions(list(files_in_words(files))))
    if len(files) > 1:
        yield note(_("A row in several files is counted here for each file. It is on file once."))


def assumptions_used(programme: Programme, ahead: Mapping[str, PlanOutcome]) -> list[Assumption]:
    """Each once, as the plan put forward uses it."""
    plan = next(iter(ahead.values()), None)
    used = [
        *topics.assumptions(programme),
        *(plan.assumptions if plan else budget_assumptions(programme)),
    ]
    return list({assumption.name: assumption for assumption in used}.values())


def assumptions(programme: Programme, ahead: Mapping[str, PlanOutcome]) -> Iterator[Block]:
    used = assumptions_used(programme, ahead)
    yield PrintedTable("", assumptions_table(used))
    for name, found in ahead.items():
        if own := [each for each in found.assumptions if each not in used]:
            title = _("What differs in the scenario “{name}”", name=title_of(name))
            yield PrintedTable(title, assumptions_table(own))


def method(programme: Programme) -> Questions:
    """Only the methods that these records call on."""
    parts: dict[Text, Text] = {_("Ranges"): _RANGES, **explanations(programme)}
    if baseline(programme):
        del parts[LEADS]
        parts[_("Forecast")] = _FORECAST
    of_topics = [(topic.title, said) for topic in topics.TOPICS for said in topic.method(programme)]
    return Questions([*parts.items(), *of_topics, (_("Checking it"), _CHECKING)])
