"""The manual's examples run, its links lead somewhere, and its tables match the code."""

import doctest
import os
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from dogpop_core import api
from dogpop_core.cli import main
from dogpop_core.settings import TOPICS
from dogpop_core.settings.definition import Number, OneOf, Years

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COMMANDS = ROOT / "docs/command-line.md"


def test_the_python_examples_run():
    result = doctest.testfile(str(COMMANDS), module_relative=False, encoding="utf-8")
    assert result.attempted
    assert not result.failed


def test_the_command_line_examples_run():
    lines = re.search(r"```sh\n(.*?)```", COMMANDS.read_text("utf-8"), re.DOTALL)[1].splitlines()
    assert [CliRunner().invoke(main, shlex.split(line)[1:]).exit_code for line in lines] == [0, 0]


def test_every_part_of_the_json_is_documented():
    demo = api.Source(programme="demo")
    forecast = api.project(demo)
    names = {*api.analyse(demo), *forecast, *forecast["years"][0]}
    assert names - set(re.findall(r"`(\w+)`", COMMANDS.read_text("utf-8"))) == set()


def test_python_is_refused_in_the_same_words_as_the_command_line(tmp_path):
    with pytest.raises(api.DogPopError, match=r"missing\.csv could not be opened"):
        api.analyse(api.Source([tmp_path / "missing.csv"]))
    with pytest.raises(api.DogPopError, match="spays"):
        api.project(api.Source(programme="demo"), spays_per_month=-1)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_link_to_a_heading_finds_it():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}

    lost = [
        (page.name, file, anchor)
        for page in PAGES
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page.read_text("utf-8"))
        if anchor not in anchors(page.parent / (file or page.name))
    ]
    assert lost == []


def test_the_readme_links_every_page_of_the_manual():
    table = PAGES[0].read_text("utf-8").partition("## Manual")[2]
    paths = [page.relative_to(ROOT).as_posix() for page in PAGES[1:]]
    assert [path for path in paths if f"({path})" not in table] == []


def settings_row(setting):
    default = "" if setting.default is None else setting.write(setting.default)
    allowed = ""
    if isinstance(setting, Number):
        allowed = f"{setting.low:,.15g} to {setting.high:,.15g}"
        allowed += f", or {Years.LIFELONG}" if isinstance(setting, Years) else ""
        default += " ({:g} to {:g})".format(*setting.spread) if setting.spread else ""
    elif isinstance(setting, OneOf) and len(setting.options) < 8:
        allowed = ", ".join(setting.options)
    unit = f"share {setting.unit}".strip() if getattr(setting, "percent", False) else setting.unit
    meaning = f"{setting.label} ({unit})" if unit else setting.label
    return f"| `{setting.name}` | {meaning} | {allowed} | {default} | {setting.source} |\n"


def test_the_table_of_settings_is_current():
    """To write it afresh, run this test with DOGPOP_REWRITE_DOCS=1."""
    page = ROOT / "docs/settings.md"
    expected = page.read_text("utf-8").split("\n## ")[0]
    for topic, settings in TOPICS.items():
        expected += f"\n## {topic}\n\n| Name | Meaning | Allowed | Default | Source |\n"
        expected += "|---|---|---|---|---|\n" + "".join(map(settings_row, settings))
    if os.environ.get("DOGPOP_REWRITE_DOCS"):
        page.write_text(expected, "utf-8")
    assert page.read_text("utf-8") == expected
