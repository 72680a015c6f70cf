"""The evidence on owned dogs, as tables of text."""

from collections.abc import Mapping

import pandas as pd

from dogpop_core.analysis.cards import cell, decimals, worded_table
from dogpop_core.analysis.owned_dogs.campaigns import INTERVALS_MONTHS, Vaccination
from dogpop_core.analysis.owned_dogs.census import Census
from dogpop_core.analysis.owned_dogs.life import LifeHistory, class_names
from dogpop_core.analysis.owned_dogs.questionnaire import Questionnaire
from dogpop_core.analysis.wording import Words
from dogpop_core.models.combining import odds
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.vital_rates import RatesByAge


def census_by_area(census: Census, words: Words) -> pd.DataFrame:
    named = [
        (area or "No area given", each, census.km2.get(area) if area else None)
        for area, each in census.by_area.items()
    ]
    together = ("All together", census.pooled, census.km2.get(""))
    return worded_table(
        {
            "Area": name,
            "Households": words.number(group.households),
            "People": words.number(group.people) if group.people else "–",
            "Dogs": words.number(group.dogs),
            "With a dog": cell(group.owning_share, lambda share: words.share(share, 1)),
            "Dogs per household": cell(group.dogs_per_household, decimals(words, 2)),
            "People per dog": cell(group.people_per_dog, decimals(words, 1)),
            "Dogs per km²": cell(group.density(km2), words.number),
        }
        for name, group, km2 in (together, *(named if len(named) > 1 else ()))
    )


def answers(found: Questionnaire, words: Words) -> pd.DataFrame:
    one, two = decimals(words, 1), decimals(words, 2)
    mothers = " to ".join(map(one, found.mothers_ages)) if found.mothers_ages else "–"
    figures = {
        "Mean age, in years": cell(found.mean_age_years, two),
        **{age: cell(share, words.share) for age, share in found.age_mix.items()},
        "Males per female": cell(found.male_share and odds(found.male_share), two),
        "Adults confined": cell(found.confined_adults, words.share),
        "Dogs under a year confined": cell(found.confined_young, words.share),
        "Vaccinated": cell(found.vaccinated, words.share),
        "Litters a year per adult female": cell(found.litters_a_year, two),
        "Years between litters": cell(found.years_between_litters, two),
        "Pups in a litter": cell(found.litter_size, one),
        "Ages of last year's mothers": mothers,
    }
    return worded_table({"Figure": k, "Value": v} for k, v in figures.items() if v != "–")


def life_table(life: LifeHistory, words: Words) -> pd.DataFrame:
    table = life.table
    columns = {
        "Surviving, l": table.surviving,
        "Survival, p": table.survival,
        "Dead, d": table.dead,
        "Mortality, q": table.mortality,
        "Years left, e": table.years_left,
    }
    return _by_age(life.counts, "Dogs", columns, words, 2)


def fecundity(females: RatesByAge, words: Words) -> pd.DataFrame:
    schedule = females.schedule
    columns = {
        "Survival, p": schedule.survival,
        "Litters a year, b": schedule.litters,
        "Litter size, B": schedule.litter_size,
        "Daughters a year, m": schedule.fecundity,
    }
    return _by_age(schedule.females, "Females", columns, words, 2)


def leslie_matrix(females: RatesByAge, words: Words) -> pd.DataFrame:
    matrix = females.leslie.matrix
    names = class_names(len(matrix))
    columns = {
        f"From {name.lower()}": [words.number(rate, 3) if rate else "0" for rate in column]
        for name, column in zip(names, matrix.T, strict=True)
    }
    return pd.DataFrame({"To age": names} | columns)


def leslie_figures(females: RatesByAge, words: Words) -> pd.DataFrame:
    leslie, three = females.leslie, decimals(words, 3)
    figures = {
        "Yearly growth, λ": cell(females.growth, three),
        "Intrinsic rate, r": three(leslie.intrinsic_rate),
        "Net reproduction, R0": cell(females.net_reproduction, three),
        "Generation time, years": cell(females.generation_years, decimals(words, 2)),
    }
    return worded_table([figures])


def leslie_by_age(females: RatesByAge, words: Words) -> pd.DataFrame:
    leslie = females.leslie
    columns = {
        "Stable share": leslie.stable_ages,
        "Reproductive value": leslie.reproductive_values,
        "Elasticity to fecundity": leslie.fecundity_elasticities,
        "Elasticity to survival": leslie.survival_elasticities,
    }
    return _by_age(females.schedule.females, "Females", columns, words, 3)


def what_priors_decide(shares: Mapping[str, Estimate | None], words: Words) -> pd.DataFrame:
    return worded_table(
        {"If": label, "Dogs with no owner": cell(share, words.share) if share else "No fit"}
        for label, share in shares.items()
    )


def campaigns_by_kind(found: Vaccination, words: Words) -> pd.DataFrame:
    """Only the latest campaign has a known number of dogs to be set against."""
    target = found.target_dogs
    return worded_table(
        {
            "Campaign from": words.day(campaign.start) if campaign.start else "–",
            "Kind": kind,
            "Dogs vaccinated": words.number(dogs),
            "Cover": words.share(dogs / target.value)
            if target and campaign is found.campaigns[-1]
            else "–",
        }
        for campaign in reversed(found.campaigns)
        for kind, dogs in campaign.dogs_by_kind.items()
    )


def cover_measures(found: Vaccination, words: Words) -> pd.DataFrame:
    return worded_table(
        {"Cover": cell(cover, words.share), "Measured as a share": among}
        for among, cover in found.measures.items()
    )


def campaigns_needed(found: Vaccination) -> pd.DataFrame:
    words, threshold = found.words, found.threshold

    def share(cover: float) -> str:
        return words.share(cover) if cover <= 1 else "over 100%"

    rows = []
    for months in INTERVALS_MONTHS:
        needed, target = found.turnover.needed(threshold, months), found.target_dogs
        possible = needed.value <= 1
        dogs = words.rough(needed.value * target.value, 2) if target and possible else "–"
        rows.append(
            {
                "A campaign every": f"{months} months",
                "Must reach": cell(needed, share) if possible else "Out of reach",
                "Dogs each time": dogs,
            }
        )
    return worded_table(rows)


def _by_age(
    counts: Floats, counted: str, columns: Mapping[str, Floats], words: Words, places: int
) -> pd.DataFrame:
    """A column that stops short, at the last age with dogs, is filled out with dashes."""
    return worded_table(
        {"Age": name, counted: words.number(counts[age])}
        | {
            title: words.number(values[age], places) if age < len(values) else "–"
            for title, values in columns.items()
        }
        for age, name in enumerate(class_names(len(counts)))
    )
