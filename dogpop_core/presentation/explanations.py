"""How each of the Overview's figures was found, in the programme's own numbers."""

import numpy as np

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.overview import (
    LAGGING,
    LEADS,
    USUAL_AIM,
    WORKING,
    adults_spayed_lately,
    too_early,
)
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.baseline import Baseline, baseline
from dogpop_core.analysis.population.evidence import notched_alive, sources
from dogpop_core.analysis.population.pooled_walks import LEAST_LAG
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import Register, register
from dogpop_core.settings.city import IMMUNITY_YEARS


def explanations(programme: Programme) -> dict[str, str]:
    """By the figure or question that each explains."""
    start, done, counted = baseline(programme), register(programme), street(programme)
    found = {
        "Adult dogs now": start and how_many(programme, start),
        "Females sterilised": start and _sterilised(start),
        "Rabies cover": start and _cover(programme, start),
        "Surgeries": done and _surgeries(programme, done),
        WORKING: done and _working(programme, done, start),
        LEADS: _leads(programme, done, start),
        LAGGING: counted
        and len(counted.areas) > 1
        and (
            f"An area is named if its latest counts are {100 * LEAST_LAG:.0f} percentage points or "
            "more below those of the other areas, and by more than chance would explain."
        ),
    }
    return {figure: text for figure, text in found.items() if isinstance(text, str) and text}


def how_many(programme: Programme, start: Baseline) -> str:
    used, counted, words = sources(programme), street(programme), programme.words
    if start.origin is Origin.USER:
        return "The number was entered in Settings, and the model is made to pass through it."
    if not (used.size_from_counts and used.counts and counted):
        return f"{start.source}. A model of births, deaths and surgeries carries that on to now."
    survival = rates(programme).survival.estimate.value
    alive = notched_alive(used.work, used.counts, survival)
    notched, seen = used.counts.notched.sum(axis=1), used.counts.among.sum(axis=1)
    # The latest round might be a single walk, so a much smaller one than usual is passed over.
    usable = np.flatnonzero(alive * notched > 0)[-3:][::-1]
    at = int(usable[np.argmax(seen[usable] >= seen[usable].max() / 2)])
    share = notched[at] / seen[at]
    return (
        "The number is the notched dogs still alive, divided by the share seen with a notch. If "
        f"{words.share(survival)} live through each year, about {words.rough(alive[at], 2)} of "
        f"those operated on were alive in {words.month(counted.rounds[at].first)}. Of "
        f"{words.count(seen[at], 'grown dog')} whose ears were seen then, {words.share(share)} had "
        f"a notch, which makes about {words.rough(alive[at] / share, 2)} in all. A model of the "
        "city does this for every round of counts together. It also allows for young dogs dying "
        "sooner, for earlier work and for the trend in dogs seen. Routes chosen because the teams "
        "work there would make the number too low."
    )


def _sterilised(start: Baseline) -> str:
    if not start.females_sterilised.high:
        return ""
    return (
        "The spayed adult females that the model still has alive, out of all its adult females. It "
        "is for the whole city now, so it can differ from any one count."
    )


def _cover(programme: Programme, start: Baseline) -> str:
    if not start.past.vaccinated[:, -1].any():
        return ""
    work, words = sources(programme).work, programme.words
    at_surgery = work.released.sum(axis=(1, 2)) @ work.surgeries_vaccinated
    others = work.vaccinations.sum()
    years = programme.settings[IMMUNITY_YEARS]
    lasts = f"{words.exact(years)} year{'s' * (years != 1)} on average" if years else "life"
    return (
        "The vaccinated dogs that the model still has alive, out of all its dogs, pups included. "
        f"So it dips when many pups are born. It counts {words.count(at_surgery, 'dog')} "
        "vaccinated at surgery, where a blank is taken as a yes, and "
        f"{words.count(others, 'other dose') if others else 'no other doses'}. A dose is taken to "
        f"protect for {lasts}."
    )


def _surgeries(programme: Programme, done: Register) -> str:
    return (
        f"Dogs of all ages on file for {done.last.year}, up to {programme.words.day(done.last)}. "
        "Dogs that were not operated on are left out, and so are faulty rows."
    )


def _working(programme: Programme, done: Register, start: Baseline | None) -> str:
    if start and not too_early(done):
        return (
            "The model's adult dogs over the last twelve months are set against those in "
            f"{start.months[0].year}. The answer is yes only if the whole range is a fall and the "
            "model follows the street counts. Running the same years with no surgery gives the "
            "dogs that there would have been."
        )
    if not (spayed := adults_spayed_lately(done)):
        return ""
    vital, words = rates(programme), programme.words
    return (
        f"The pups are {words.count(spayed, 'adult female')} × "
        f"{words.exact(vital.pregnancy_rate.estimate.value)} litters a year × "
        f"{words.exact(vital.litter_size.estimate.value)} pups a litter × the "
        f"{words.share(vital.survival.estimate.value**0.5)} of females that live half a year."
    )


def _leads(programme: Programme, done: Register | None, start: Baseline | None) -> str:
    words, spays = programme.words, carry_on(programme).spays
    if start:
        pace = "no surgery"
        if done and len(done.recent_months):
            latest = words.count(len(done.recent_months), "month")
            pace = f"the average effort of the latest {latest} on file, and again with none"
        return (
            f"The model is run on with {pace}. As the streets thin, more pups survive, and intact "
            "dogs keep arriving."
        )
    if not spays:
        return ""
    years = -1 / np.log(rates(programme).survival.estimate.value)
    return (
        f"A spayed adult lives about {words.number(years, 1)} more years, so "
        f"{words.count(12 * spays, 'spay')} a year keep about {words.rough(12 * spays * years)} "
        f"alive. They are to be {words.share(USUAL_AIM)} of the females, who are half of the "
        "adults. Spays of pups count in full here, though many pups die young."
    )
