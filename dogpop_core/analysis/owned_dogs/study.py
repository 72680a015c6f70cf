"""All that is known of a programme's owned dogs, and the same for Iringa as a worked example."""

from dataclasses import dataclass
from functools import cache

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.gaps import Loss
from dogpop_core.analysis.owned_dogs import campaigns, census
from dogpop_core.analysis.owned_dogs import iringa_tables as paper
from dogpop_core.analysis.owned_dogs.life_history import LifeHistory, iringa_life, life_history
from dogpop_core.analysis.owned_dogs.questionnaire import (
    Questionnaire,
    questionnaire,
    readable_answers,
)
from dogpop_core.analysis.owned_dogs.transects import Transects, transects, transects_loss
from dogpop_core.analysis.owned_dogs.turnover import Turnover
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.combining import exactly
from dogpop_core.models.recorded_past import LIFELONG
from dogpop_core.settings import Settings
from dogpop_core.settings.owned_dogs import CENSUS_KM2, COVER_THRESHOLD, OFFICIAL_DOGS, TOWN_PEOPLE


@dataclass(frozen=True)
class OwnedDogs:
    census: census.Census | None
    questionnaire: Questionnaire | None
    life: LifeHistory | None
    transects: Transects | None
    vaccination: campaigns.Vaccination | None
    census_loss: Loss
    questionnaire_loss: Loss
    transects_loss: Loss
    origin: Origin | None = Origin.RECORDS
    """None for the worked example."""


@once
def owned_dogs(programme: Programme) -> OwnedDogs:
    return OwnedDogs(
        census.household_census(programme),
        questionnaire(programme),
        life_history(programme),
        transects(programme),
        campaigns.vaccination(programme),
        census.readable_households(programme)[1],
        readable_answers(programme)[1],
        transects_loss(programme),
    )


@cache
def iringa() -> OwnedDogs:
    """The paper gives neither its dogs' separate answers nor its transect counts."""
    given = {TOWN_PEOPLE.name: str(paper.TOWN_PEOPLE), OFFICIAL_DOGS.name: str(paper.OFFICIAL_DOGS)}
    settings = Settings(given | {CENSUS_KM2.name: CENSUS_KM2.write(paper.KM2)})
    wards = {ward: figures for ward, figures in paper.OWNERSHIP.items() if ward}
    counted = census.census_of(paper.OWNERSHIP[""], wards, settings, sampled=False)
    history = iringa_life()
    revisited, vaccinated = paper.DOGS_REVISITED, paper.DOGS_VACCINATED
    kinds = {kind: round(share * revisited) for kind, share in paper.VACCINATED_SHARES.items()}
    kinds[campaigns.NO_KIND] = vaccinated - sum(kinds.values())
    cover = campaigns.Vaccination(
        (campaigns.Campaign(None, kinds),),
        campaigns.CampaignTarget(campaigns.CoverAmong.REVISITED, exactly(revisited)),
        {campaigns.CoverAmong.REVISITED: exactly(vaccinated / revisited)},
        Turnover.of(history.age_shares, LIFELONG, borrowed=False),
        COVER_THRESHOLD.default,
        doses=vaccinated,
        listed_doses=vaccinated,
    )
    return OwnedDogs(counted, None, history, None, cover, Loss(), Loss(), Loss(), origin=None)
