"""How long dogs live, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.assumptions import Assumption, Origin
from dogpop_core.analysis.breeding import breeding
from dogpop_core.analysis.lifespan import lifespan
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.recaptures import RecaptureFault, recaptures
from dogpop_core.analysis.survival import (
    EARLY_MONTHS,
    RECAPTURES_NEEDED,
    Survival,
    SurvivalObstacle,
    survival,
)
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.topic import Topic
from dogpop_core.records.schema.problems import Problem
from dogpop_core.settings.jaipur import RECAPTURES_FROM
from dogpop_core.text import Quantity, Text, _, month, ngettext, number, sentences, share

ANNUAL = _("Adults that live through a year")
KEEP_RECORDING = _("When a notched dog is caught again, write the date, its tattoo and the reason.")
_OBSTACLES = {
    SurvivalObstacle.FEW_RECAPTURES: _("At least {n} recaptures are needed.", n=RECAPTURES_NEEDED),
    SurvivalObstacle.TOO_UNCERTAIN: _("They still leave too wide a range."),
}


def findings(programme: Programme) -> Iterator[Finding]:
    if found := survival(programme):
        yield from [unusable] if (unusable := why_unusable(found)) else _fitted(found)
        if not programme.settings.is_set(RECAPTURES_FROM):
            yield note(
                _(
                    "The first recapture on file is in {month}. If teams read tattoos before "
                    'then, fill in the setting "{label}".',
                    month=month(found.read_from),
                    label=RECAPTURES_FROM.label,
                )
            )
    if lifespan(programme).births_fall_short:
        yield caution(
            Weight.MISLEADING,
            _("Births could not replace the adults that die, even if every pup lived."),
            _("Check whether dogs come in from elsewhere, or whether a rate is too low."),
        )


def _evidence(found: Survival) -> Text:
    n, again = found.released, found.recaptured
    return sentences(
        ngettext("Teams tattooed {count} female.", "Teams tattooed {count} females.", n),
        ngettext("They made {count} recapture.", "They made {count} recaptures.", again),
    )


def _fitted(found: Survival) -> Iterator[Finding]:
    living = share(found.annual)
    said = _("About {n.value} of spayed adult females live through each year {n.range}.", n=living)
    yield Finding(sentences(said, _evidence(found)))
    if found.euthanasia_comes_early:
        why = _(
            "More dogs than expected are put to sleep within {months} months of surgery. True "
            "survival may be higher than this figure.",
            months=EARLY_MONTHS,
        )
        yield caution(Weight.MISLEADING, why, _("Look into recovery from surgery."))
    if found.effort_matters:
        why = _(
            "Teams seem to read more tattoos in some years. Allowing for that, survival is {n}.",
            n=share(found.with_uneven_effort),
        )
        yield caution(Weight.MISLEADING, why, _("Read the tattoo of every notched dog caught."))


def why_unusable(found: Survival) -> Finding | None:
    if not found.obstacle:
        return None
    why = sentences(_("Survival is not known yet."), _evidence(found), _OBSTACLES[found.obstacle])
    return caution(Weight.MISSING, why, KEEP_RECORDING)


def cards(programme: Programme) -> Iterator[Card]:
    """Each is marked as borrowed if any rate behind it is."""

    def card(label: Text, amount: Quantity, *rests_on: Assumption) -> Card:
        return Card.of(label, amount, max((r.origin for r in rests_on), key=list(Origin).index))

    life = lifespan(programme)
    lived, bred = life.vital.survival, (life.vital.pregnancy_rate, life.vital.litter_size)
    yield card(ANNUAL, share(lived.estimate), lived)
    yield card(_("Pups that reach one year"), share(life.first_year_survival), lived, *bred)
    yield card(_("Lifespan at age 1, in years"), number(life.at_one, 1), lived)
    yield card(_("Lifespan at birth, in years"), number(life.at_birth, 1), lived, *bred)
    yield card(_("Daughters per female a year"), number(life.fecundity, 2), *bred)


def recapture_problems(programme: Programme) -> list[Problem]:
    return [
        Problem(p.file, p.sheet, p.row, "dog_id", _fault(p.fault, p.dog_id), p.dog_id)
        for p in recaptures(programme).problems
    ]


def _fault(fault: RecaptureFault, dog: str) -> Text:
    if fault is RecaptureFault.NO_SURGERY:
        return _("Dog {id} has no surgery on file. Check the tattoo and the register.", id=dog)
    if fault is RecaptureFault.BEFORE_SURGERY:
        return _("Dog {id} was caught again before its surgery. Check both dates.", id=dog)
    return _("Dog {id} had already been put to sleep. Check the tattoo and the reason.", id=dog)


def _json(programme: Programme) -> dict[str, Any]:
    found = survival(programme)
    unusable = found and why_unusable(found)
    return {
        "survival": found and found.as_json() | {"unusable_because": unusable and unusable.text},
        "lifespan": lifespan(programme).as_json() if found or breeding(programme) else None,
    }


def _method(programme: Programme) -> Iterator[Text]:
    if survival(programme):
        yield _(
            "Survival is fitted to the time until a tattooed female is caught again (Reece et al. "
            "2008). Females never seen again count too. A dog that leaves counts as a death."
        )


SURVIVAL = Topic(_("Survival"), findings, _json, cards, method=_method)
