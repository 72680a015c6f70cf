"""A programme with no register can still plan."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

from dogpop_core.cli import main
from dogpop_core.simulate.fieldwork import OwnedDogTruth, demo_fieldwork, questionnaire

FIELDWORK = demo_fieldwork(15_000, ["Hill", "Lake", "Market", "Station", "Temple"], 2024)
# A steady population, whose many early pup deaths put λ far above 1.
FIELDWORK["owned_dogs"] = questionnaire(
    np.random.default_rng(1), 800, OwnedDogTruth(pups_alive=0.35)
)


@pytest.fixture
def run(tmp_path):
    def run_on(command, kinds, *flags):
        files = [str(tmp_path / f"{kind}.csv") for kind in kinds]
        for kind, file in zip(kinds, files, strict=True):
            FIELDWORK[kind].convert_dtypes().to_csv(file, index=False)
        result = CliRunner().invoke(main, [command, *files, *flags, "--json"])
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    return run_on


def test_a_survey_scaled_to_the_city_starts_a_forecast(run):
    flags = "--set", "surveyed_share=5%", "--spays-per-month", "200"
    years = {each["year"]: each for each in run("project", ["mark_resight"], *flags)["years"]}
    assert years[2024]["adults"]["value"] == pytest.approx(15_000, rel=0.15)
    assert years[2024]["females_sterilised"]["value"] == pytest.approx(0.58, abs=0.1)
    assert years[2029]["surgeries"] > 0


def test_a_census_and_questionnaire_give_a_forecast_that_does_not_grow_by_lambda(run):
    source = ["households", "owned_dogs"], "--set", "town_people=100000"
    found = run("analyse", *source)
    assumed = {each["name"]: each for each in found["assumptions"]}
    for rate in ("pregnancy_rate", "litter_size", "survival"):
        assert "questionnaire" in assumed[rate]["source"]
    assert found["survival"] is None

    first, *_, last = (each["adults"]["value"] for each in run("project", *source)["years"])
    assert 0.3 < first / found["households"]["town_dogs"]["value"] < 0.8
    assert found["life_table"]["growth"]["value"] > 1.2
    assert last / first < 1.05**5
