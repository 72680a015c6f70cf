"""From the tables that a city publishes to a forecast and a report."""

import json

import pytest
from click.testing import CliRunner

from dogpop_core.api import Source, analyse
from dogpop_core.cli import main


def printed(*arguments):
    result = CliRunner().invoke(main, [*map(str, arguments), "--json"])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_the_financial_year_follows_the_setting(tmp_path):
    (file := tmp_path / "done.csv").write_text("Year,Dogs sterilised\n2019-20,900\n2020-21,700\n")
    done = analyse(Source([file], settings={"financial_year_start": 7}))["surgeries"]
    assert (done["first"], done["last"], done["unsexed"]) == ("2019-07-01", "2021-06-30", 1600)


def test_a_list_that_spells_its_wards_anew_updates_them(tmp_path):
    (first := tmp_path / "a.csv").write_text("Ward,Population\n7,21000\n8,34000\n")
    (second := tmp_path / "b.csv").write_text("Ward,Zone\nWard 07,North\nWard 08,South\n")
    printed("import", first, "--programme", "Town")
    again = printed("import", second, "--programme", "Town")
    assert (again["added"], again["replaced"]) == (0, 2)


def test_lucknow_loads_untouched_and_its_later_survey_is_scored(shared):
    files = sorted((shared / "published").glob("lucknow*"))
    found = printed("analyse", *files, "--until", "2019-12-31")
    (later,) = found["later"]
    assert (later["date"], later["measure"]) == ("2023-12-01", "sterilised")
    assert later["forecast"]["low"] < later["counted"] == 0.719 < later["forecast"]["high"]


def test_a_small_programmes_workbook_reaches_a_report(shared, tmp_path):
    file, out = shared / "published/small-ngo.xlsx", tmp_path / "report.pdf"
    plan = printed("project", file)["plan"]
    assert plan["spays_per_month"] + plan["castrations_per_month"] == pytest.approx(385)
    assert CliRunner().invoke(main, ["report", str(file), "--out", str(out)]).exit_code == 0
    assert out.read_bytes().startswith(b"%PDF")
