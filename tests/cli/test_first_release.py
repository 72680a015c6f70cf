"""A script written against the manual of the first release, commit 33b1287, still runs.

It uses only what that manual made public, and it passes on that commit too. So never change what
it asks for: mend the product.
"""

import json
import shlex
from datetime import date
from pathlib import Path

import pytest
from click.testing import CliRunner

from dogpop_core.api import DogPopError, Source, analyse, project
from dogpop_core.cli import main

ANALYSE = {
    "surgeries": "females males first last",
    "breeding": "examined pregnant pregnancy_rate:E pregnancy_rate_profile:E whelping_day:E "
    "whelping_sd_days:E converged at_bound fits_poorly unusable_because",
    "survival": "released recaptured recaptures_from annual:E converged at_bound unusable_because",
    "lifespan": "first_year_survival:E years_at_one:E years_at_birth:E fecundity:E",
    "street_counts": "notched unnotched km rounds",
    "street_counts.rounds": "date females_sterilised:E",
    "population": "as_of adults:E females_sterilised:E origin source fit refined",
    "backtest": "until held adults:E rounds",
    "mark_resight": "area dogs:E",
    "two_class": "fit sterilisation_rate:E crowding:E equilibrium_dogs:E holding_rate:E",
    "households": "households people dogs owning_share:E people_per_dog:E",
    "life_table": "net_reproduction generation_years growth:E",
    "transects": "collared uncollared collared_share:E ownerless_per_owned:E",
    "vaccination": "campaigns cover:E cover_after_a_year:E months_above_threshold:E",
    "assumptions": "name value low high source origin",
    "": "problems answers notes",
}
PROJECT = {
    "years": "year adults:E females_sterilised:E vaccinated:E pups_born:E surgeries spays "
    "castrations planned vaccinations cost months_not_on_file",
    "plan": "spays_per_month castrations_per_month vaccinations_per_month",
    "": "as_of fewer_than_stopping:E pups_prevented:E cost runs_short_in assumptions answers notes",
}
SETTINGS = """currency=USD number_style=point spay_cost=20 castration_cost=10 vaccination_cost=2
    owned_dogs_roam=no adults=3000 sterilised_at_start=0.1 juveniles_counted=35% city_growth=0
    arrivals=0.05 pup_ceiling=0.5 first_litter_months=10 uncatchable=0.1 monthly_reach=0.3
    spay_survival_gain=0.1 immunity_years=2.5 pregnancy_visible_days=50 lactation_days=40
    pregnancy_rate=0.5 litter_size=5 survival=0.7 last_litter_age=7 recaptures_from=2024-01-01
    surveyed_share=0.5 'marking=two teams' birth_rate=1 breeding_female_share=0.4 town_people=90000
    town_households=20000 official_dogs=2000 census_km2=3 census_areas=sampled adult_share=0.7
    oldest_class_age=5 female_pup_share=0.44 owned_collared=100 owned_uncollared=20
    collars_lost=0.1 seen_per_pass_low=0.05 seen_per_pass_high=0.5 collared_confined=0.3
    collared_confined_high=0.7 uncollared_confined=0.5 uncollared_confined_high=0.7
    most_ownerless=1 campaign_dogs=1000 cover_threshold=0.4 'date_order=month first'
    code_page=Windows-1250"""
EFFORT = "--years 2 --spays-per-month 40 --castrations-per-month 10 --vaccinations-per-month 5"
PASSWORD = "kite mango clock salt\n" * 2
FILES = {
    "dogs.csv": "date,sex\n"
    + "".join(f"2024-0{m}-{d},{sex}\n" for m in (1, 2, 3) for d in (13, 25) for sex in "FM")
    + "someday,F\n",
    "more.csv": "date,sex\n2024-01-13,F\n2024-01-14,F\n2024-01-25,M\n2024-02-13,F\n2024-02-14,M\n",
    "odd.csv": "quando,bicho,Idade,Kennel,Preg\n2024-04-15,1,3,7,\n2024-04-16,2,30,8,\n",
    "back.csv": "date,dog_id\n2024-05-15,K1\n",
    "headless.csv": "date,\n2024-06-15,1\n2024-06-16,1\n",
}


@pytest.fixture
def dogpop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def run(line, code=0, typed=None):
        result = CliRunner().invoke(main, shlex.split(line), typed, catch_exceptions=False)
        assert result.exit_code == code, result.output
        assert code == 0 or result.stderr
        return json.loads(result.stdout) if "--json" in line else result.stdout

    return run


def check_names(result, names):
    for path, held in names.items():
        part = result
        for step in filter(None, path.split(".")):
            part = part[step][-1] if isinstance(part[step], list) else part[step]
        for name, _, estimate in (each.partition(":") for each in held.split()):
            assert name in part, (path, name)
            assert not estimate or {"value", "low", "high"} <= part[name].keys(), (path, name)


def test_the_json_keeps_its_names(dogpop):
    check_names(analyse(Source(programme="demo")), ANALYSE)
    check_names(dogpop(f"project --programme demo {EFFORT} --json"), PROJECT)
    problems = {"problems": "file sheet row column value message effect"}
    check_names(dogpop("analyse dogs.csv --json"), problems)


def test_python_gives_what_the_commands_print(dogpop):
    source = Source([Path("dogs.csv")], settings={"adults": "3000"})
    effort = {"spays_per_month": 40, "castrations_per_month": 10, "vaccinations_per_month": 5}
    forecast = project(source, years=2, **effort)
    assert forecast == dogpop(f"project dogs.csv --set adults=3000 {EFFORT} --json")
    last = forecast["years"][-1]
    assert (last["year"], last["planned"], last["vaccinations"]) == (2026, 600, 60)
    assert effort.items() <= forecast["plan"].items()

    dogpop("import dogs.csv --programme Town --data here")
    early = analyse(Source(programme="Town", data=Path("here"), until=date(2024, 1, 31)))
    assert early == dogpop("analyse --programme Town --data here --until 2024-01-31 --json")
    assert (early["surgeries"]["females"], early["surgeries"]["last"]) == (2, "2024-01-25")
    mapping = {"quando": "date", "bicho": "sex", "bicho[1]": "male", "bicho[2]": "female"}
    assert analyse(Source(["odd.csv"], mapping=mapping))["surgeries"]["males"] == 1
    with pytest.raises(DogPopError):
        analyse(Source(programme="Nowhere"))


def test_every_setting_is_still_taken(dogpop):
    given = " ".join(f"--set '{each}'" for each in shlex.split(SETTINGS))
    assert dogpop(f"analyse dogs.csv {given} --json")["surgeries"]["females"] == 6


def test_imports_add_replace_and_follow_their_mappings(dogpop):
    first = dogpop("import dogs.csv --programme Town --json")
    counts = [first[name] for name in ("added", "replaced", "removed", "unchanged", "left_out")]
    assert (counts, len(first["problems"]), type(first["notes"])) == ([12, 0, 0, 0, 1], 1, list)
    dogpop("import dogs.csv --programme Other")
    dogpop("import more.csv --programme Town", 1)
    dogpop("import more.csv --programme Town --add")
    assert dogpop("import more.csv --programme Other --replace --json")["removed"] > 0
    flags = "quando=date bicho=sex bicho[1]=male bicho[2]=female Idade=age_in_months Kennel=ignore"
    for file, maps, added in (
        ("odd.csv", f"{flags} Preg=pregnant Preg[]=no", 2),
        ("back.csv", "kind=recaptures", 1),
        ("headless.csv", "'Column A=date' 'Column B=sex' 'Column B[1]=female'", 2),
    ):
        maps = " ".join(f"--map '{each}'" for each in shlex.split(maps))
        assert dogpop(f"import {file} --programme Town {maps} --json")["added"] == added
    assert dogpop("analyse --programme Town --json")["surgeries"]["females"] == 12
    dogpop("analyse missing.csv", 2)
    dogpop("analyse dogs.csv --no-such-option", 2)


def test_reports_take_their_options(dogpop):
    scenarios = "--scenario double --scenario 'Females only' --scenario 'Push, then upkeep'"
    dogpop(f"report dogs.csv --set adults=3000 {EFFORT} {scenarios} --title Town --out all.xlsx")
    dogpop("report dogs.csv --return-only --from 2024-02-01 --to 2024-02-29 --out return.pdf")
    assert Path("all.xlsx").read_bytes().startswith(b"PK")
    assert Path("return.pdf").read_bytes().startswith(b"%PDF")


def test_backups_and_people_take_their_options(dogpop):
    dogpop("import dogs.csv --programme Town --data a")
    dogpop("people add-manager chief --data a", typed=PASSWORD)
    dogpop("people reset-password chief --data a", typed=PASSWORD)
    dogpop("backup all.sqlite --data a")
    dogpop("backup all.sqlite --data a", 1)
    dogpop("backup all.sqlite --data a --replace")
    dogpop("backup town.dogpop --data a --programme Town")
    dogpop("restore town.dogpop --data b")
    dogpop("restore all.sqlite --data b", 1)
    dogpop("restore all.sqlite --data b --replace")
    dogpop("restore all.sqlite --data b --programme Town --as Again")
    assert dogpop("analyse --programme Again --data b --json")["surgeries"]["males"] == 6
    assert "chief" in dogpop("people list --data b")
    dogpop("people remove chief --data b")
    assert "chief" not in dogpop("people list --data b")


def test_the_server_takes_its_options(dogpop):
    options = "--host 127.0.0.1 --port 8502 --data a --no-browser --require-sign-in"
    assert "Usage" in dogpop(f"serve {options} --public-host dogs.example --help")
