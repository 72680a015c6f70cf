"""The manual is the list of what is public, so whatever it names must be there."""

import re
from datetime import date
from pathlib import Path

import click

from dogpop_core import api
from dogpop_core.cli import main

MANUAL = (Path(__file__).parents[2] / "docs/command-line.md").read_text("utf-8")


def table(heading):
    lines = MANUAL[MANUAL.index(f"| {heading} |") :].split("\n\n")[0].splitlines()[2:]
    return [line.split(" | ") for line in lines]


def options_by_command(group, prefix=""):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from options_by_command(command, f"{name} ")
        else:
            yield prefix + name, {o for p in command.params for o in p.opts if o.startswith("--")}


def test_the_manual_lists_exactly_the_commands_and_their_options():
    of_source = "--programme " + " ".join(row[0] for row in table("Option"))
    listed = {
        name.strip(): set(re.findall(r"--[a-z-]+", options + of_source * ("SOURCE" in usage)))
        for usage, _, options in table("Command")
        for name in re.findall(r"`dogpop ([a-z -]+)", usage)
    }
    assert listed == dict(options_by_command(main))


def names_in(value):
    if isinstance(value, dict):
        return set(value).union(*map(names_in, value.values()))
    return set().union(*map(names_in, value)) if isinstance(value, list) else set()


def test_every_json_name_in_the_manual_is_in_its_section(tmp_path):
    demo = api.Source(programme="demo")
    origins = {"records", "user", "published"}
    totals, surveys = tmp_path / "totals.csv", tmp_path / "surveys.csv"
    totals.write_text("Year,Dogs sterilised\n2020,3000\n2021,3200\n2022,2900\n2023,3100\n")
    surveys.write_text("date,dogs,sterilised\n2021-03-01,20000,15%\n2023-11-01,19000,35%\n")
    published = api.analyse(api.Source([totals, surveys], until=date(2022, 12, 31)))
    analysed = api.analyse(demo) | {name: published[name] for name in ("later", "survey_results")}
    for heading, result in (("analyse", analysed), ("project", api.project(demo))):
        for sections, holding in table(f"`{heading}` gives"):
            found = [result[section] for section in re.findall(r"`(\w+)`", sections)]
            names = holding.partition("`measure` is")[0]  # Its values follow.
            named = set(re.findall(r"`(\w+)`", names)) - origins
            assert found == [[]] or named <= names_in(found), sections
