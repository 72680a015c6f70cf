"""The household census, in words."""

from collections.abc import Iterator

import pandas as pd

from dogpop_core.analysis.owned_dogs.census import Census, ScalingObstacle, TownScaling
from dogpop_core.analysis.owned_dogs.study import OwnedDogs
from dogpop_core.models.census import Ownership
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.on_file import NO_AREA
from dogpop_core.presentation.tables import table
from dogpop_core.presentation.withheld import withheld, withheld_areas
from dogpop_core.settings.owned_dogs import CENSUS_KM2, TOWN_HOUSEHOLDS, TOWN_PEOPLE
from dogpop_core.text import Quantity, Text, _, about, listed, ngettext, number, sentences, share


def findings(study: OwnedDogs) -> Iterator[Finding]:
    if not (census := study.census):
        yield from withheld(_("The household census is not used."), study.census_loss)
        return
    if town := census.town_dogs:
        dogs = _("The town has about {dogs.value} owned dogs {dogs.range}.", dogs=about(town))
        yield Finding(sentences(dogs, _against_official(town, census.official_dogs)))
    yield Finding(sentences(*_counted(census)))
    yield _scaling(census)
    if areas := census.sampled_areas:
        yield note(_("The ranges treat the {areas} areas as a sample of the town.", areas=areas))
    if unknown := census.unknown_areas:
        yield caution(
            Weight.ROUGH,
            _("The census has no area called {areas}.", areas=listed(unknown)),
            _('Check the names in the setting "{label}".', label=CENSUS_KM2.label),
        )
    yield from withheld(_("Some questions in the census are not used."), study.census_loss)
    yield from withheld_areas(census.lost_areas)


def _against_official(town: Estimate, official: float | None) -> Text | None:
    if not official:
        return None
    if town.holds(official):
        return _("The official figure of {dogs} lies within that range.", dogs=official)
    if (times := town.value / official) > 1:
        return _("That is {n} times the official figure of {of}.", n=number(times, 1), of=official)
    return _("That is {part} of the official figure of {dogs}.", part=share(times), dogs=official)


def _counted(census: Census) -> Iterator[Text]:
    n, dogs, adults = census.pooled.households, census.pooled.dogs, census.adults
    yield ngettext("The census has {count} household.", "The census has {count} households.", n)
    yield ngettext("It counted {count} dog.", "It counted {count} dogs.", dogs)
    if adults is not None:
        yield ngettext("Of these, {count} is an adult.", "Of these, {count} are adults.", adults)
    owning = share(census.pooled.owning_share, 1)
    yield _("{owning.value} of households keep a dog {owning.range}.", owning=owning)
    if people := census.pooled.people_per_dog:
        yield _("There is one dog for every {n.value} people {n.range}.", n=number(people, 1))


def _scaling(census: Census) -> Finding:
    match census.scaling:
        case TownScaling(by_people, visited, town, widened):
            scaled = _("Households counted: {n}, scaled up to the town's {of}.", n=visited, of=town)
            if by_people:
                scaled = _("People counted: {n}, scaled up to the town's {of}.", n=visited, of=town)
            few = _("Few areas were visited. The range allows for the rest being different.")
            return note(sentences(scaled, few if widened else None))
        case ScalingObstacle.NO_DOGS:
            return note(_("The census found no dogs, so there is nothing to scale to the town."))
        case ScalingObstacle.TOWN_TOO_SMALL:
            why = _("The census is larger than the whole town in Settings. So it is not scaled up.")
            return caution(Weight.MISSING, why, _("Correct the town's figure in Settings."))
        case ScalingObstacle.NO_TOWN_SIZE:
            label = (TOWN_PEOPLE if census.pooled.people else TOWN_HOUSEHOLDS).label
            remedy = _('Fill in the setting "{label}".', label=label)
            return caution(Weight.MISSING, _("The census is not scaled to the town."), remedy)


def cards(study: OwnedDogs) -> list[Card]:
    if not (census := study.census):
        return []
    town = {_("Owned dogs in the town"): census.town_dogs and about(census.town_dogs)}
    figures = town | _ownership(census.pooled, census.km2.get(""))
    return [Card.of(label, amount, study.origin) for label, amount in figures.items() if amount]


def areas_table(census: Census) -> pd.DataFrame:
    named = [
        (area or NO_AREA, each, census.km2.get(area) if area else None)
        for area, each in census.by_area.items()
    ]
    together = (_("All together"), census.pooled, census.km2.get(""))
    return table(
        {_("Area"): name, _("Households"): group.households, _("People"): group.people or None}
        | _ownership(group, km2)
        for name, group, km2 in (together, *(named if len(named) > 1 else ()))
    )


def _ownership(group: Ownership, km2: float | None) -> dict[Text, Quantity | None]:
    people, density = group.people_per_dog, group.density(km2)
    return {
        _("Dogs counted"): number(group.dogs),
        _("Households with a dog"): share(group.owning_share, 1),
        _("People per dog"): number(people, 1) if people else None,
        _("Dogs per household"): number(group.dogs_per_household, 2),
        _("Dogs per km²"): number(density) if density else None,
    }
