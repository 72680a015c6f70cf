import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from dogpop_core.cli import main
from tests.programmes import simulation

SECTIONS = {
    *("surgeries", "breeding", "survival", "street_counts", "population", "mark_resight"),
    *("households", "life_table", "transects"),
}


def dogpop(*words):
    return CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)


def as_json(*words):
    result = dogpop(*words, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout, parse_constant=pytest.fail)


def results(*words):
    """The JSON without its account of how each file was read."""
    found = as_json(*words)
    return found | {"files": [], "notes": [n for n in found["notes"] if ".csv: Read " not in n]}


@pytest.fixture(scope="module")
def surgeries():
    return simulation(seed=4, years=3, adults=5000).books["surgeries"]


@pytest.fixture
def register(surgeries, tmp_path):
    surgeries.to_csv(tmp_path / "register.csv", index=False)
    return tmp_path / "register.csv"


def test_a_register_alone_leaves_other_sections_null_and_stores_nothing(
    register, surgeries, data_folder
):
    found = as_json("analyse", register)
    assert {name for name in SECTIONS if found[name] is not None} == {"surgeries", "breeding"}
    assert found["surgeries"]["females"] == (surgeries["sex"] == "female").sum()
    assert found["surgeries"]["last"] == f"{surgeries['date'].max():%Y-%m-%d}"
    assert set(found["breeding"]["pregnancy_rate"]) == {"value", "low", "high"}
    borrowed = next(each for each in found["assumptions"] if each["name"] == "survival")
    assert (borrowed["value"], borrowed["low"], borrowed["high"]) == (0.7, 0.5, 0.85)
    assert any("Survival is borrowed" in note for note in found["notes"])
    assert not data_folder.exists()


def test_the_demo_fills_every_section_and_says_that_it_is_simulated():
    found = as_json("analyse", "--programme", "demo")
    assert [name for name in SECTIONS if found[name] is None] == []
    assert "simulated" in found["notes"][0]
    assert "(simulated data)" in dogpop("project", "--programme", "demo").stdout


def test_a_stored_programme_gives_the_figures_of_its_files(register):
    dogpop("import", register, "--programme", "Pune")
    size = "--set", "adults=5000"
    assert results("project", "--programme", "Pune", *size) == results("project", register, *size)


def test_until_gives_what_the_earlier_records_alone_would(register, surgeries, tmp_path):
    surgeries[surgeries["date"] <= "2015-08-31"].to_csv(tmp_path / "early.csv", index=False)
    assert results("analyse", register, "--until", "2015-08-31") == results(
        "analyse", tmp_path / "early.csv"
    )


def test_project_gives_calendar_years_with_the_recorded_past(register, surgeries):
    flags = "--years", 2, "--spays-per-month", 10, "--castrations-per-month", 0
    years = as_json("project", register, "--set", "adults=5000", *flags)["years"]
    assert [year["year"] for year in years] == [2014, 2015, 2016, 2017, 2018]
    assert years[0]["surgeries"] == (surgeries["date"].dt.year == 2014).sum()
    assert (years[-1]["surgeries"], years[-1]["cost"]) == pytest.approx((120, 120 * 1450), rel=0.01)
    assert years[2]["vaccinated"]["value"] < years[2]["females_sterilised"]["value"] < 1


def test_no_years_ahead_is_the_past_alone(register):
    years = as_json("project", register, "--set", "adults=5000", "--years", 0)["years"]
    assert years[-1]["year"] == 2016


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["project", "FILE"], "street counts"),
        (["project", "FILE", "--set", "adults=5000", "--spays-per-month", "-3"], "from 0 to"),
        (["analyse", "FILE", "--set", "adult=5"], 'Did you mean "adults"'),
        (["analyse", "FILE", "--set", "adults"], "NAME=VALUE"),
        (["analyse", "FILE", "--until", "1999-01-01"], "no records up to 1999-01-01"),
        (["analyse", "FILE", "--programme", "demo"], "either"),
        (["analyse", "--programme", "Nowhere"], "Nowhere"),
        (["analyse", "missing.csv"], "missing.csv"),
    ],
)
def test_a_refusal_is_a_plain_message_on_standard_error(register, words, message):
    result = dogpop(*[register if word == "FILE" else word for word in words])
    assert result.exit_code != 0
    assert message in result.stderr
    assert not result.stdout


def test_help_loads_no_scientific_library():
    script = (
        "import sys; from dogpop_core.cli import main; main(['--help'], standalone_mode=False); "
        "print(*sys.modules)"
    )
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert "analyse" in printed.stdout.split()
    assert not {"numpy", "scipy", "pandas", "streamlit", "plotly"} & set(printed.stdout.split())


def test_with_no_size_project_names_the_flag_that_gives_one(register):
    assert "--set adults=N" in dogpop("project", register).stderr


def test_the_json_says_how_doubtful_dates_were_read(tmp_path):
    (tmp_path / "a.csv").write_text("date,sex\n03/04/2024,F\n05/04/2024,M\n")
    assert any("day first" in note for note in as_json("analyse", tmp_path / "a.csv")["notes"])
