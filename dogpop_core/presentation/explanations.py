"""How each of the Overview's figures was found, in the programme's own numbers."""

from dogpop_core.analysis import overview as so_far
from dogpop_core.analysis.assumptions import Origin, assumed
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.baseline import Baseline, baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.pooled_walks import LEAST_LAG
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import Register, register
from dogpop_core.presentation.cover import COVER, dose_lasts
from dogpop_core.presentation.overview import ADULTS_NOW, LAGGING, LEADS, WORKING, ranked_areas
from dogpop_core.presentation.plan import STERILISED
from dogpop_core.presentation.population import size_source
from dogpop_core.settings.city import IMMUNITY_YEARS
from dogpop_core.text import Text, _, about, exact, month, ngettext, number, sentences, share


def explanations(programme: Programme) -> dict[Text, Text]:
    """By the figure or question that each explains."""
    start, done, counted = baseline(programme), register(programme), street(programme)
    found: dict[Text, Text | None] = {ADULTS_NOW: how_many(programme, start) if start else None}
    if start and start.females_sterilised.high:
        found[STERILISED] = _(
            "The model counts the spayed adult females still alive, out of all adult females. This "
            "is for the whole city now. One street count can give a different share."
        )
    if start and start.past.vaccinated[:, -1].any():
        found[COVER] = _cover(programme)
    if done:
        found[_("Surgeries")] = _(
            "These are dogs of all ages on file up to {day}. Dogs that had no surgery are left "
            "out. So are faulty rows.",
            day=done.last,
        )
        found[WORKING] = _working(programme, done, start)
    found[LEADS] = _leads(programme, done, start)
    if ranked_areas(programme):
        found[LAGGING] = _(
            "The model gives each area's share now, from its surgeries, its counts and areas like "
            "it. Those below the target are named. The one that needs most spays comes first."
        )
    elif counted and len(counted.areas) > 1:
        found[LAGGING] = _(
            "An area is named if its latest counts are at least {gap} percentage points below the "
            "other areas. The gap must also be too big to be chance.",
            gap=100 * LEAST_LAG,
        )
    return {figure: text for figure, text in found.items() if text}


def how_many(programme: Programme, start: Baseline) -> Text:
    if start.origin is Origin.USER:
        return _("The number was entered in Settings. The model is made to agree with it.")
    if not ((counted := street(programme)) and (example := so_far.petersen_round(programme))):
        carried = _("A model of births, deaths and surgeries brings that up to now.")
        return sentences(size_source(programme), carried)
    at, alive, seen, notched = example
    return _(
        "Take the notched dogs still alive, and divide by the share seen with a notch. Each year, "
        "{survival} of the dogs survive. So about {alive} notched dogs were alive in {month}. The "
        "number of grown dogs whose ears were seen then was {seen}. Of those, {notched} had a "
        "notch. That makes about {dogs} dogs in all. The model does this for all rounds of counts "
        "together. It allows for young dogs dying sooner, for earlier work, and for the trend in "
        "dogs seen. If the routes were chosen because the teams work there, the number is too low.",
        survival=share(rates(programme).survival.estimate.value),
        alive=about(alive),
        month=month(counted.rounds[at].first),
        seen=seen,
        notched=share(notched),
        dogs=about(alive / notched),
    )


def _cover(programme: Programme) -> Text:
    work, years = sources(programme).work, assumed(IMMUNITY_YEARS, programme.settings).estimate
    counted = _(
        "The model counts the dogs that are still protected, out of all dogs and pups. So the "
        "cover dips when many pups are born. Doses at surgery come to {at_surgery}, with a blank "
        "taken as a yes. Other doses come to {others}.",
        at_surgery=work.released.sum(axis=(1, 2)) @ work.surgeries_vaccinated,
        others=work.vaccinations.sum(),
    )
    return sentences(counted, dose_lasts(years))


def _working(programme: Programme, done: Register, start: Baseline | None) -> Text | None:
    if start and not so_far.too_early(done):
        return _(
            "The model compares the adult dogs of the last twelve months with those of {year}. The "
            "answer is yes only if the whole range is a fall. The model must also agree with the "
            "street counts. It then runs the same years with no surgery, to see what that saved.",
            year=str(start.months[0].year),
        )
    vital, spayed = rates(programme), so_far.spayed_lately(programme, done)
    pups = _(
        "Multiply four numbers. Adult females spayed: {spayed}. Litters a year: {litters}. Pups in "
        "a litter: {pups}. Females that live another half year: {living}.",
        spayed=spayed,
        litters=exact(vital.pregnancy_rate.estimate.value),
        pups=exact(vital.litter_size.estimate.value),
        living=share(vital.survival.estimate.value**0.5),
    )
    return pups if spayed else None


def _leads(programme: Programme, done: Register | None, start: Baseline | None) -> Text | None:
    if start:
        pace = _("The model runs on with no surgery.")
        if done and len(done.recent_months):
            pace = ngettext(
                "The model runs at the pace of the latest {count} month, and also with no work.",
                "The model runs at the pace of the latest {count} months, and also with no work.",
                len(done.recent_months),
            )
        return sentences(
            pace, _("With fewer dogs, more pups survive. New dogs also keep arriving.")
        )
    spays, years = 12 * carry_on(programme).spays, so_far.years_left(programme).value
    kept_up = _(
        "A spayed adult lives about {years} more years. Spays come to {spays} a year, so about "
        "{alive} spayed females stay alive. They should be {aim} of the females. Females are half "
        "of the adults. Spays of pups count in full here, though many pups die young.",
        years=number(years, 1),
        spays=spays,
        alive=about(spays * years, 3),
        aim=share(so_far.USUAL_AIM),
    )
    return kept_up if spays else None
