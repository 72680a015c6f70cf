"""Columns that count the same dogs again, and so must not be added to the others."""

from collections.abc import Mapping

import pandas as pd

from dogpop_core.records.words import ideas

_WAYS_TO_DIVIDE = ({"male", "female"}, {"owned", "stray"}, {"adult", "juvenile", "pup"})
_FEWEST_DOGS_TO_TELL = 10


def counted_again(counts: pd.DataFrame, headings: Mapping[int, str]) -> set[int]:
    """Of the columns for one count: parts beside their total, or a second way to divide it."""
    said = {place: ideas(headings[place]) for place in headings}
    again = set()
    for total, whole in said.items():
        for place, part in said.items():
            if "total" in whole - part and whole - {"total"} <= part:
                again.add(total if whole - {"total"} == part else place)
    for way in _WAYS_TO_DIVIDE:
        parts = [place for place in said if place not in again and said[place] & way]
        others = [place for place in said if place not in again and place not in parts]
        if len(parts) > 1 and others:
            dogs = counts[parts].sum(axis=1)
            wholes = (others, *([place] for place in others))
            if any(_agree(dogs, counts[whole].sum(axis=1)) for whole in wholes):
                again.update(parts)
    return again


def _agree(first: "pd.Series[int]", second: "pd.Series[int]") -> bool:
    """In nearly every row that has dogs, since sums made by hand have slips."""
    same = (first == second)[first + second > 0]
    return bool(first.sum() >= _FEWEST_DOGS_TO_TELL and same.mean() > 0.8)
