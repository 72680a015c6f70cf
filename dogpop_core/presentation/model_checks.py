"""Whether the model follows the street counts and the surveys, in words."""

from collections.abc import Iterator

from dogpop_core.analysis.population import agreement
from dogpop_core.analysis.population.agreement import Agreement, mean_error
from dogpop_core.analysis.population.baseline import Baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.street_evidence import FEMALES, MALES, UNSEXED
from dogpop_core.models.survey_evidence import Ages
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.survey_results import MEASURES, strains, when, written
from dogpop_core.text import Text, _, month, ngettext, number, sentences, share

DOGS = {FEMALES: _("females"), MALES: _("males"), UNSEXED: _("grown dogs")}

# Causes are notes, so that the cautions stay short for those who read only a plan.
_FEWER_NOTCHED = _(
    "Why might fewer dogs be notched than expected? The teams may have left the routes. New dogs "
    "may be arriving. Counters may be missing notches. Or sterilised dogs may die sooner."
)
_MORE_NOTCHED = _(
    "Why might more dogs be notched than expected? The teams may be working on the routes. The "
    "register may lack some surgeries. Or sterilised dogs may live longer."
)
_MORE_DOGS = _(
    "Why might more dogs be seen than expected? Counters may be better at finding dogs now. The "
    "routes or hours may have changed. Or there may be more food."
)
_FEWER_DOGS = _(
    "Why might fewer dogs be seen than expected? Counting may be less careful now. The routes or "
    "hours may have changed. Or dogs may be lost to disease, removal or less food."
)


def fit_findings(programme: Programme, start: Baseline) -> Iterator[Finding]:
    if found := start.agreement:
        yield from [note(_agrees(found))] if found.agrees else _disagrees(found)
        if last := start.count_unlike_city:
            yield note(
                _(
                    "The {model} sterilised is the model's figure for the whole city now. The "
                    "{counted} is from one count of the routes, in {month}. A count can include "
                    "half-grown dogs.",
                    model=share(start.females_sterilised.value),
                    counted=share(last.counted),
                    month=month(last.date),
                )
            )
    for said, remedy in _conflicts(programme, start):
        yield caution(Weight.MISLEADING, said, remedy)
    yield from strains(programme, start)


def _agrees(found: Agreement) -> Text:
    if not found.rounds:
        return _("The street counts have no notches, so the model takes only their trend.")
    if len(found.rounds) < agreement.ROUNDS_TO_TEST:
        return _("The street counts cannot yet test the model. That takes three rounds.")
    return _(
        "The model follows the street counts. On average it is {points} percentage points off.",
        points=number(100 * mean_error(found.rounds), 1),
    )


def _disagrees(found: Agreement) -> Iterator[Finding]:
    if found.outliers:
        last = found.outliers[-1]
        said = _(
            "The model and the street counts disagree. In {month}, {counted} of the {dogs} counted "
            "were sterilised. The model expected {model}.",
            month=month(last.date),
            counted=share(last.counted),
            dogs=DOGS[last.kind],
            model=share(last.model.value),
        )
        remedy = _("Check that the register is complete, and count the same routes again.")
        yield caution(Weight.MISLEADING, said, remedy)
        how_often = ngettext(
            "In {far} of {count} round of counts, the model's error is too large to be chance.",
            "In {far} of {count} rounds of counts, the model's error is too large to be chance.",
            len(found.rounds),
            far=len(found.outliers),
        )
        yield from (note(how_often), causes(last.residual))
    if found.trends:
        seen, modelled = found.trends
        by, model_by = share(abs(seen)), share(abs(modelled))
        on_routes = {
            1: _("The number of dogs seen on the same routes rose by {by}.", by=by),
            0: _("The number of dogs seen on the same routes hardly changed."),
            -1: _("The number of dogs seen on the same routes fell by {by}.", by=by),
        }[agreement.direction(seen)]
        in_model = {
            1: _("In the model it rose by {by}.", by=model_by),
            0: _("In the model it hardly changed."),
            -1: _("In the model it fell by {by}.", by=model_by),
        }[agreement.direction(modelled)]
        remedy = _("Check that every count kept to the same routes and hours.")
        yield caution(Weight.MISLEADING, sentences(on_routes, in_model), remedy)
        yield note(_MORE_DOGS if seen > modelled else _FEWER_DOGS)


def causes(residual: float) -> Finding:
    """Of a notched share that is this far above the model's."""
    return note(_MORE_NOTCHED if residual > 0 else _FEWER_NOTCHED)


def _conflicts(programme: Programme, start: Baseline) -> Iterator[tuple[Text, Text]]:
    if excess := agreement.excess_surgeries(start.fit):
        said = _(
            "A city this small has too few dogs for {part} of the surgeries.", part=share(excess)
        )
        yield said, _("Check the number of dogs. Check if the register has dogs from elsewhere.")
    if pull := agreement.survival_conflict(programme, start.fit):
        longer = _("Notched dogs live longer by the street counts than by the recaptures.")
        shorter = _("Notched dogs die sooner by the street counts than by the recaptures.")
        remedy = _(
            "Check that tattoos are always read, and that the routes are typical of the city."
        )
        yield longer if pull > 0 else shorter, remedy
    for figure, model in agreement.conflicting_figures(start.fit):
        said = _(
            "The records cannot all be true. For {what}, the survey of {when} gave {found}. The "
            "model believes about {model.value} {model.range}.",
            what=_("adult dogs") if figure.ages is Ages.ADULTS else MEASURES[figure.measure],
            when=when(sources(programme), figure),
            found=written(figure.measure, figure.found.value),
            model=written(figure.measure, model),
        )
        yield said, _("Check that its areas are typical, and how much of the city they cover.")
