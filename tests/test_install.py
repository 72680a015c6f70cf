"""The tested versions cover what DogPop asks for, and DogPop asks for what it imports."""

import re
import sys
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]


def listed(file):
    lines = (ROOT / file).read_text("utf-8").splitlines()
    found = [Requirement(line) for line in lines if not line.startswith("#")]
    return {canonicalize_name(each.name): each for each in found}


@pytest.mark.parametrize("kind", ["", "-dev"])
def test_each_requirement_has_one_tested_version_that_it_allows(kind):
    pins = listed(f"constraints{kind}.txt")
    assert "://" not in (ROOT / f"constraints{kind}.txt").read_text("utf-8")
    for name, wanted in listed(f"requirements{kind}.txt").items():
        assert name in pins, "Run make constraints UPGRADE="
        (pin,) = pins[name].specifier
        assert (pin.operator, pin.version in wanted.specifier) == ("==", True), name


def test_users_get_the_versions_that_the_tests_run_on():
    users, tests = listed("constraints.txt"), listed("constraints-dev.txt")
    assert [name for name in users if users[name].specifier != tests[name].specifier] == []


def test_streamlit_is_capped_at_the_tested_series():
    (pin,) = listed("constraints.txt")["streamlit"].specifier
    major, minor, *_ = pin.version.split(".")
    assert f"{major}.{int(minor) + 1}" not in listed("requirements.txt")["streamlit"].specifier


def test_every_library_that_is_imported_is_a_requirement():
    files = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("dogpop_core/**/*.py")]
    text = "".join(file.read_text("utf-8") for file in files)
    imports = re.findall(
        r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as |$))", text, re.M
    )
    modules = set(map("".join, imports)) - sys.stdlib_module_names - {"dogpop_core"}
    owners, required = packages_distributions(), listed("requirements.txt").keys()
    assert "PIL" in modules
    assert {m for m in modules if not required & set(map(canonicalize_name, owners[m]))} == set()
