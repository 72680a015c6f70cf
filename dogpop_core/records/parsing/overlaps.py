"""Columns that count the same dogs again, and so must not be added to the others."""

from collections.abc import Mapping

import pandas as pd

from dogpop_core.records.language.ideas import ideas

_WAYS_TO_DIVIDE = ({"male", "female"}, {"owned", "stray"}, {"adult", "juvenile", "pup"})
# Pups are often counted apart from the sexes. These never are.
_NEVER_APART = frozenset({"male", "female", "owned", "stray", "adult"})
_MERE_COUNT = frozenset({"dog", "dogs", "number", "count", "vaccinated", "surgery"})
_FEWEST_DOGS_TO_TELL = 10


def counted_again(counts: pd.DataFrame, headings: Mapping[int, str]) -> tuple[set[int], set[int]]:
    """Of the columns for one count: parts beside their total, or a second way to divide it.

    Then the columns that look like a second way, but hold too few dogs to rule out chance.
    """
    said = {place: ideas(headings[place]) for place in headings}
    again: set[int] = set()
    doubtful: set[int] = set()
    for total, whole in said.items():
        for place, part in said.items():
            if "total" in whole - part and whole - {"total"} <= part:
                again.add(total if whole - {"total"} == part else place)
    shared = frozenset.intersection(*said.values())
    for way in _WAYS_TO_DIVIDE:
        left = {place: said[place] - shared for place in said if place not in again}
        parts = [place for place in left if left[place] & way]
        others = [place for place in left if place not in parts]
        if len(parts) < 2 or not others:
            continue
        dogs = counts[parts].sum(axis=1)
        wholes = (others, *([place] for place in others))
        rival = _division(others, left) or _by_owner(others, left)
        if equal := [whole for whole in wholes if agree(dogs, counts[whole].sum(axis=1))]:
            overlap = any(left[place] & _NEVER_APART for whole in equal for place in whole)
            (again if overlap or dogs.sum() >= _FEWEST_DOGS_TO_TELL else doubtful).update(parts)
        elif _division(parts, left) and rival:
            # Their sums differ, so one of the two was not always filled in.
            again.update(min(parts, rival, key=lambda places: counts[places].sum().sum()))
    return again, doubtful - again


def _division(places: list[int], said: Mapping[int, frozenset[str]]) -> list[int]:
    """Those of the columns that between them hold every dog, by their headings alone."""
    for way in _WAYS_TO_DIVIDE:
        parts = [place for place in places if said[place] and said[place] <= way | _MERE_COUNT]
        named = way & {idea for place in parts for idea in said[place]}
        if len(named) > 1 and named & _NEVER_APART:
            return [place for place in parts if said[place] & way]
    return []


def _by_owner(places: list[int], said: Mapping[int, frozenset[str]]) -> list[int]:
    """Even alone, "Owned" holds no dog that a whole division lacks."""
    return [place for place in places if said[place] - _MERE_COUNT in ({"owned"}, {"stray"})]


def agree(first: "pd.Series[int]", second: "pd.Series[int]") -> bool:
    """In nearly every row that has dogs, since sums made by hand have slips."""
    same = (first == second)[first + second > 0]
    return bool(len(same) and same.mean() > 0.8)
