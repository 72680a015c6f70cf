"""Real surveys from other programmes, read from their files as published."""

import pytest

from dogpop_core.analysis.owned_dogs.census import household_census
from dogpop_core.analysis.owned_dogs.transects import transects
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.sources import read_programme
from tests.programmes import from_files

VILLAGES = {
    "1": (140.9, 117.3, 176.3),
    "2": (350.5, 314.7, 395.5),
    "3": (138.5, 108, 591.2),
    "4": (106.1, 94, 147.1),
    "5": (98.2, 92.7, 104.5),
}


def test_five_villages_histories_give_their_schumacher_estimates(shared):
    found = mark_resight(from_files(shared / "field/villages/MARK_INPUT_updated.csv"))
    assert [survey.area for survey in found.surveys] == list(VILLAGES)
    for survey in found.surveys:
        dogs = survey.dogs
        assert (dogs.value, *dogs.limits) == pytest.approx(VILLAGES[survey.area], abs=0.05)
    assert sum(survey.days.different_dogs for survey in found.surveys) == 610
    assert [survey.area for survey in found.surveys if survey.doubtful] == ["3"]


def test_households_in_pinhais_that_gave_no_answer_are_not_dogless(shared):
    headings = {
        "quantos_caes": "dogs",
        "quantas_pessoas": "people",
        "codigo_do_setor_censitario": "area",
    }
    programme = read_programme([shared / "field/pinhais/banco1.csv"], headings, {})
    section = household_census(programme).as_json()
    assert (section["households"], section["dogs"], section["people"]) == (967, 1258, 3197)
    assert section["owning_share"].value == pytest.approx(640 / 967)
    assert section["people_per_dog"].value == pytest.approx(3197 / 1258)


def test_pembas_transects_give_their_collared_share(shared):
    programme = from_files(shared / "field/pemba/TransectData2013_2014.csv")
    section = transects(programme).as_json()
    assert len(programme.records["transects"]) == 241
    assert (section["collared"], section["uncollared"]) == (1435, 864)
    assert section["collared_share"].value == pytest.approx(1435 / 2299)
    assert section["ownerless_per_owned"] is None
