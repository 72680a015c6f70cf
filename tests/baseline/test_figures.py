"""No figure moves unnoticed. After a change of method, run `make baseline` and read its diff."""

import json

import pytest

from tests.baseline.figures import PROGRAMMES, figures, file_of

TOLERANCE = {"rel": 1e-3, "abs": 1e-6}
"""Another processor rounds differently, and the optimisers then stop at slightly other points."""


def stored(name):
    return json.loads(file_of(name).read_text("utf-8"))


def close(found, expected):
    if isinstance(expected, list) and isinstance(found, list):
        return all(close(*pair) for pair in zip(found, expected, strict=True))
    return found == (pytest.approx(expected, **TOLERANCE) if type(expected) is float else expected)


@pytest.mark.parametrize("name", PROGRAMMES)
def test_the_figures_are_those_of_the_baseline(name):
    found, expected = figures(name), stored(name)
    assert found.keys() == expected.keys()
    moved = {
        path: (value, found[path])
        for path, value in expected.items()
        if not close(found[path], value)
    }
    assert moved == {}


def test_every_section_has_figures_in_some_baseline():
    lines = [(path.split(".")[:2], v) for name in PROGRAMMES for path, v in stored(name).items()]
    assert {tuple(at) for at, _ in lines} == {tuple(at) for at, v in lines if v is not None}
