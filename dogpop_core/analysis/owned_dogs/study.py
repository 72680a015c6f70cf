"""All that is known of a programme's owned dogs, and the same for Iringa as a worked example."""

from dataclasses import dataclass
from functools import cache

from dogpop_core.analysis.assumptions import Assumption
from dogpop_core.analysis.findings import Finding, note
from dogpop_core.analysis.owned_dogs import campaigns, census, life, published
from dogpop_core.analysis.owned_dogs.questionnaire import (
    Questionnaire,
    questionnaire,
    withheld_questionnaire,
)
from dogpop_core.analysis.owned_dogs.transects import Transects, transects, withheld_transects
from dogpop_core.analysis.owned_dogs.turnover import Turnover
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.wording import Words
from dogpop_core.models.combining import exactly
from dogpop_core.settings import Settings
from dogpop_core.settings.owned_dogs import (
    CENSUS_KM2,
    COVER_THRESHOLD,
    OFFICIAL_DOGS,
    TOWN_PEOPLE,
)


@dataclass(frozen=True)
class OwnedDogs:
    census: census.Census | None
    questionnaire: Questionnaire | None
    life: life.LifeHistory | None
    transects: Transects | None
    vaccination: campaigns.Vaccination | None
    withheld: tuple[Finding, ...] = ()
    """Why a part that is on file is missing here."""

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return self.transects.assumptions if self.transects else ()

    @property
    def findings(self) -> tuple[Finding, ...]:
        parts = self.census, self.questionnaire, self.life, self.transects, self.vaccination
        said = tuple(found for part in parts if part for found in part.findings)
        return said + self.withheld + (self.life.growth_findings if self.life else ())


@once
def owned_dogs(programme: Programme) -> OwnedDogs:
    return OwnedDogs(
        census.household_census(programme),
        questionnaire(programme),
        life.life_history(programme),
        transects(programme),
        campaigns.vaccination(programme),
        (
            *(() if census.household_census(programme) else census.withheld_census(programme)),
            *(() if questionnaire(programme) else withheld_questionnaire(programme)),
            *withheld_transects(programme),
        ),
    )


@cache
def iringa(words: Words) -> OwnedDogs:
    """The paper gives neither its dogs' separate answers nor its transect counts."""
    settings = Settings(
        {
            TOWN_PEOPLE.name: str(published.TOWN_PEOPLE),
            OFFICIAL_DOGS.name: str(published.OFFICIAL_DOGS),
            CENSUS_KM2.name: CENSUS_KM2.write(published.KM2),
        }
    )
    wards = {ward: figures for ward, figures in published.OWNERSHIP.items() if ward}
    counted = census.summarised(
        published.OWNERSHIP[""], wards, settings, words, sampled=False, origin=None
    )
    reading = note(
        "The paper gives only mean litter sizes, so the ranges leave out their scatter. It also "
        "reports a mean age of 2.2 years, 1.4 males to a female, 63% of adults always confined, "
        "and a litter of 5.5 pups every 1.7 years."
    )
    history = life.summarised(
        published.DOGS_BY_AGE,
        published.LAST_CLASS_YEARS,
        published.vital_rates(),
        words,
        (reading,),
    )
    revisited, vaccinated = published.DOGS_REVISITED, published.DOGS_VACCINATED
    kinds = {kind: round(share * revisited) for kind, share in published.VACCINATED_SHARES.items()}
    kinds["Kind not given"] = vaccinated - sum(kinds.values())
    cover = campaigns.Vaccination(
        (campaigns.Campaign(None, kinds),),
        exactly(revisited),
        {f"of the {words.number(revisited)} dogs revisited": exactly(vaccinated / revisited)},
        Turnover.of(history.age_shares, None, borrowed=False),
        COVER_THRESHOLD.default,
        words,
        origin=None,
        doses=vaccinated,
    )
    return OwnedDogs(counted, None, history, None, cover)
