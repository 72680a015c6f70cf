from dataclasses import replace

import pandas as pd
import pytest

from dogpop_core.analysis.owned_dogs.study import iringa
from dogpop_core.presentation.owned_dogs import OWNED_DOGS, ages, households, vaccination
from dogpop_core.presentation.tables import worded
from tests.analysis.owned_dogs.test_campaigns import DAYS, vaccinated
from tests.analysis.owned_dogs.test_households import WARDS
from tests.analysis.owned_dogs.test_life import simulated
from tests.analysis.owned_dogs.test_transects import OWNED, PASSES
from tests.programmes import programme_of, said_on
from tests.pseudo import in_pseudo, untranslated

DOGS = simulated()
ROUNDED = DOGS.assign(age=DOGS["age"].mask(DOGS["age"] >= 3, 5))
MONTHLY = {
    "vaccinations": {"date": pd.date_range("2023-01-01", periods=24, freq="MS"), "dogs": 100},
    "monthly_totals": [{"month": "2024-03-01", "spayed": 10, "vaccinated": 40}],
}


def said(findings):
    return " ".join(finding.text for finding in findings)


@pytest.mark.parametrize(
    ("settings", "tables", "words"),
    [
        ({"town_people": 100}, {"households": WARDS}, ["Correct the town's figure"]),
        ({"census_km2": "Mkwawa=2"}, {"households": WARDS}, ["no area called Mkwawa"]),
        ({}, {"owned_dogs": DOGS.query("sex == 'female'")}, ["44%, is Iringa's"]),
        ({}, {"owned_dogs": ROUNDED}, ["evens out these ages", "no dogs of these ages: 3 and 4"]),
        ({}, {"owned_dogs": DOGS.assign(litters_last_year=None)}, ["adult females' litters"]),
        ({}, {"owned_dogs": DOGS.assign(litters_last_year=0)}, ["No female is said to have had"]),
        ({}, {"owned_dogs": DOGS.assign(sex="male")}, ["fewer than 10 females"]),
        ({}, {"owned_dogs": DOGS.query("age >= 1")}, ["how many pups live", "no dogs of these"]),
        *(
            ({}, {"owned_dogs": DOGS.query(kept)}, ["no dogs of these ages"])
            for kept in ("age < 1", "age >= 5", "index == 0")
        ),
        ({}, {"owned_dogs": simulated(survival=0.88)}, ["makes their lives too short"]),
        ({}, {"transects": PASSES}, ["Owned dogs that were collared"]),
        (OWNED, {"transects": PASSES}, ["have no owner"]),
        (OWNED, {"transects": PASSES.assign(collared=0)}, ["No collared dog was seen"]),
        (OWNED, {"transects": PASSES.assign(collared=0, uncollared=0)}, ["No dog was seen"]),
        (OWNED, {"transects": PASSES.assign(uncollared=0)}, ["few ownerless dogs or none"]),
        (OWNED, {"transects": PASSES.assign(uncollared=900_000)}, ["More dogs without collars"]),
        (OWNED | {"collared_confined": 0.8}, {"transects": PASSES}, ['high figure" above']),
        ({"campaign_dogs": 1000}, {"vaccinations": DAYS}, ["borrowed from the ages of Iringa's"]),
        ({"campaign_dogs": 500}, {"vaccinations": DAYS}, ["over 100%", "meant to reach (500)"]),
        ({}, {"vaccinations": DAYS}, ["The doses cannot give the cover"]),
        ({}, MONTHLY, ["2,430 doses were", "earlier doses (1,200)", "surgery totals (30)"]),
    ],
)
def test_what_a_study_shows_or_lacks_is_said_in_any_language(settings, tables, words):
    programme = programme_of(settings, **tables)
    assert [each for each in words if each not in said_on(OWNED_DOGS, programme)] == []
    with in_pseudo():
        assert untranslated([said_on(OWNED_DOGS, programme)], "Mkwawa") == []


def test_iringas_figures_are_told_with_their_cautions():
    study = iringa()
    assert "6.3 times the official figure of 1,240" in said(households.findings(study))
    growth = next(ages.growth_findings(study.life)).text
    assert "1.15 a year" in growth
    assert "not a forecast" in growth
    assert "No yearly campaign can keep it above that" in said(vaccination.findings(study))
    lower = replace(study, vaccination=replace(study.vaccination, threshold=0.2))
    assert "a yearly campaign must reach 52%" in said(vaccination.findings(lower))


def test_only_the_latest_campaign_has_a_cover_by_kind():
    table = vaccination.campaigns_table(vaccinated({"campaign_dogs": 1000}))
    assert worded(table)["Cover"].tolist() == ["50%", "25%", "–"]


def test_the_ages_in_the_json_are_the_same_in_every_language():
    with in_pseudo():
        classes = OWNED_DOGS.json(programme_of(owned_dogs=DOGS))["life_table"]["classes"]
    assert [each["age"] for each in classes] == ["Under 1", "1", "2", "3", "4", "5 and over"]
