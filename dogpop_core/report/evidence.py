"""The report's sections on what the records show. One with no records behind it is empty."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from dogpop_core.analysis.breeding import breeding
from dogpop_core.analysis.owned_dogs import tables as owned_tables
from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.population.backtest import backtest
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.surveys import tables as survey_tables
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.outlook import two_class
from dogpop_core.analysis.survival import survival
from dogpop_core.charts import breeding as breeding_charts
from dogpop_core.charts import owned_dogs as owned_charts
from dogpop_core.charts import population as population_charts
from dogpop_core.charts import surveys as survey_charts
from dogpop_core.charts import survival as survival_charts
from dogpop_core.models.two_class import Stepping
from dogpop_core.presentation import topics
from dogpop_core.presentation.breeding import BREEDING
from dogpop_core.presentation.findings import note
from dogpop_core.presentation.owned_dogs import OWNED_DOGS
from dogpop_core.presentation.population import POPULATION
from dogpop_core.presentation.rates import RATES
from dogpop_core.presentation.street_counts import STREET_COUNTS
from dogpop_core.presentation.surgeries import SURGERIES
from dogpop_core.presentation.surveys import SURVEYS
from dogpop_core.presentation.survival import SURVIVAL
from dogpop_core.presentation.topic import Topic
from dogpop_core.report.document import Block, Cards, PrintedTable, Subheading, answered, charts
from dogpop_core.text import Text

_LATEST_ROUNDS = 6


def sections(programme: Programme) -> dict[Text, Iterable[Block]]:
    """A topic with no layout of its own gets its findings and its cards."""
    return {
        topic.title: _LAYOUTS.get(topic, partial(_told, topic))(programme)
        for topic in topics.TOPICS
        if topic not in _TOLD_ELSEWHERE
    }


def _told(topic: Topic, programme: Programme, *pictures: Block) -> Iterator[Block]:
    cards = list(topic.cards(programme))
    return answered(topic.findings(programme), *([Cards(cards)] if cards else []), *pictures)


def _population(programme: Programme) -> Iterator[Block]:
    start, counted, words = baseline(programme), street(programme), programme.words
    # With neither counts nor a register, the model's past is a flat line and shows nothing.
    has_past = start and (counted or len(start.months) > 12)
    yield from answered(
        [*(start.findings if start else ()), *(counted.findings if counted else ())],
        *charts(
            population_charts.adults_over_time(start) if start and has_past else None,
            population_charts.on_the_routes(counted, start) if counted else None,
            height_mm=58,
        ),
    )
    if counted is None:
        return
    yield Subheading("Would the forecast have been right?")
    if tested := backtest(programme):
        chart = population_charts.forecast_against_counts(tested, counted)
        unsaid = [f for f in tested.findings if not (start and f in start.findings)]
        yield from answered(unsaid, *charts(chart, height_mm=44))
    else:
        yield note("There are too few rounds of counts to test a forecast against later ones.")
    yield Subheading("The street counts")
    if len(counted.areas) > 1:
        yield from charts(population_charts.areas(counted), height_mm=30)
    title = "The latest rounds" if len(counted.rounds) > _LATEST_ROUNDS else "Each round"
    yield PrintedTable(title, counted.rounds_table(words).head(_LATEST_ROUNDS))


def _breeding(programme: Programme) -> Iterator[Block]:
    drawn = breeding_charts.pregnancy_by_month, breeding_charts.rate_by_year
    shown = [draw(found) for draw in drawn] if (found := breeding(programme)) else []
    return _told(BREEDING, programme, *charts(*shown, height_mm=44))


def _survival(programme: Programme) -> Iterator[Block]:
    if found := survival(programme):
        shown = charts(survival_charts.intervals_by_reason(found), height_mm=42)
        yield from _told(SURVIVAL, programme, *shown)


def _surveys(programme: Programme) -> Iterator[Block]:
    found, model, words = mark_resight(programme), two_class(programme), programme.words
    if found is None:
        return
    yield from answered(
        [*found.findings, *(found.changes.findings if found.changes else ())],
        Cards(found.figures),
        *charts(
            survey_charts.dogs_by_area(found, words),
            survey_charts.notched_by_area(found, words),
            height_mm=40,
        ),
    )
    yield PrintedTable("Each survey", survey_tables.estimates(found, words))
    if model:
        outlook = model.outlook(model.changes[0], Stepping.YEARLY) if model.changes else None
        courses = survey_charts.trajectories(outlook, None) if outlook else ()
        yield Subheading("Where the surveys point")
        yield from answered(model.findings, *charts(*courses, height_mm=44))


def _owned_dogs(programme: Programme) -> Iterator[Block]:
    study, words = owned_dogs(programme), programme.words
    yield from study.withheld
    if census := study.census:
        yield Subheading("Household census")
        yield from answered(census.findings, Cards(census.figures))
        if len(census.by_area) > 1:
            yield PrintedTable("Each area", owned_tables.census_by_area(census, words))
    if life := study.life:
        asked = study.questionnaire
        yield Subheading("Ages and breeding")
        yield from answered(
            [*(asked.findings if asked else ()), *life.findings],
            *charts(
                owned_charts.age_pyramid(asked) if asked else owned_charts.dogs_by_age(life),
                owned_charts.fecundity_by_age(life.females) if life.females else None,
                height_mm=42,
            ),
        )
    if study.transects:
        yield Subheading("Dogs with no owner")
        yield from answered(study.transects.findings)
    if campaigns := study.vaccination:
        yield Subheading("Vaccination campaigns")
        reached = campaigns.reached
        decay = owned_charts.cover_decay(campaigns, reached) if reached else None
        yield from answered(campaigns.findings, *charts(decay, height_mm=40))
        needed = owned_tables.campaigns_needed(campaigns)
        yield PrintedTable(f"What keeps cover above {words.share(campaigns.threshold)}", needed)


_LAYOUTS: dict[Topic, Callable[[Programme], Iterable[Block]]] = {
    POPULATION: _population,
    BREEDING: _breeding,
    SURVIVAL: _survival,
    SURVEYS: _surveys,
    OWNED_DOGS: _owned_dogs,
}
_TOLD_ELSEWHERE = (SURGERIES, STREET_COUNTS, RATES)
"""Under the records used, the number of dogs, and the assumptions."""
