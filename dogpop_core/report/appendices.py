"""What a report rests on: the records, the assumptions and the method."""

from collections.abc import Iterator, Mapping

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.costs import price_assumptions
from dogpop_core.analysis.on_file import on_file as coverage
from dogpop_core.analysis.overview import LEADS
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.population.baseline import baseline, no_size
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.charts.surgeries import surgeries_by_month
from dogpop_core.presentation import summary, topics
from dogpop_core.presentation.assumptions import assumptions_table
from dogpop_core.presentation.explanations import explanations
from dogpop_core.presentation.findings import note
from dogpop_core.presentation.on_file import holdings_table, on_file_findings
from dogpop_core.presentation.rates import rate_notes
from dogpop_core.presentation.surgeries import SURGERIES
from dogpop_core.records.schema.problems import Effect
from dogpop_core.report.document import Block, PrintedTable, Questions, Subheading, answered, charts
from dogpop_core.report.files import files_in_words
from dogpop_core.text import Text


def records_used(programme: Programme) -> Iterator[Block]:
    on_file, done, words = coverage(programme), register(programme), programme.words
    if on_file is None:
        return
    sized = baseline(programme) is not None
    yield from answered(
        [*on_file_findings(programme), *SURGERIES.findings(programme)],
        PrintedTable("", holdings_table(programme)),
        # With no size, this chart is on the first page.
        *charts(surgeries_by_month(done) if done and sized else None, height_mm=38),
    )
    problems = summary.problems(programme)
    if faulty := {(p.file, p.sheet, p.row) for p in problems if p.effect is Effect.LEFT_OUT}:
        rows = words.count(len(faulty), "row")
        yield note(f"Left out as faulty: {rows}. The workbook lists each with its reason.")
    if not sized:
        yield note(no_size(programme))
    if files := programme.records.files:
        yield Subheading("How the files were read")
        yield Questions(files_in_words(files, words))
    if len(files) > 1:
        yield note("A row that is in several files is counted here for each, but is on file once.")


def assumptions_used(programme: Programme, ahead: Mapping[str, PlanOutcome]) -> list[Assumption]:
    """Each once, as the plan put forward uses it."""
    plan = next(iter(ahead.values()), None)
    used = [
        *topics.assumptions(programme),
        *(plan.assumptions if plan else price_assumptions(programme)),
    ]
    return list({assumption.name: assumption for assumption in used}.values())


def assumptions(programme: Programme, ahead: Mapping[str, PlanOutcome]) -> Iterator[Block]:
    used = assumptions_used(programme, ahead)
    yield from rate_notes(programme)
    yield PrintedTable("", assumptions_table(used))
    for name, found in ahead.items():
        if own := [each for each in found.assumptions if each not in used]:
            yield PrintedTable(f"Where {name} assumes otherwise", assumptions_table(own))


def method(programme: Programme) -> Iterator[Block]:
    """Only the methods that these records call on."""
    start = baseline(programme)
    parts: tuple[tuple[object, Text, Text], ...] = (
        (
            True,
            "Ranges",
            "Figures in brackets, shaded bands and whiskers are 95% ranges: the truth should lie "
            "inside 19 times in 20. A borrowed value is not from these records: it comes from a "
            "study of another city, or is DogPop's default. “Now” is the date of the last record.",
        ),
        *(
            (True, *each)
            for each in explanations(programme).items()
            if not (start and each[0] == LEADS)
        ),
        (
            start,
            "Forecast",
            "Dogs are followed month by month, by age, sex and sterilisation. As the streets thin, "
            "more pups survive, and intact dogs keep arriving. Each scenario is run hundreds of "
            "times over the plausible values of every assumption. Costs are for the surgeries "
            "that the teams could achieve, with no inflation.",
        ),
        *((True, t.title, said) for t in topics.TOPICS for said in t.method(programme)),
        (
            True,
            "Checking it",
            "DogPop made this report, and the same records and settings always give the same "
            "figures. Its workbook holds them unrounded. Where the text names Records, Plan or "
            "Settings, it means those pages of DogPop.",
        ),
    )
    yield Questions({title: text for applies, title, text in parts if applies})
