"""A form is one way of writing a kind of record: the columns it may have, and how they are read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pandas as pd

from dogpop_core.records.parsing.clues import Clues
from dogpop_core.records.parsing.columns import Columns
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.kinds import Kind
from dogpop_core.text import Text

TOPIC = "topic"
"""In a form's needs: a title or a heading that speaks of the form's topic."""


@dataclass(frozen=True, eq=False)
class Form:
    kind: Kind
    row: Text
    """What one row is, as an answer to the question "What is each row?"."""
    clues: Clues
    needs: tuple[str, ...]
    """Each must be met. "a | b c" is met by a, or by b and c together."""
    build: Callable[[Columns], pd.DataFrame]
    topic: frozenset[str]
    """Ideas in a title or a heading that speak for this form."""
    marks: frozenset[str] = frozenset()
    """For a form that almost any table would satisfy: the clues that show it is meant."""
    usual: bool = False
    """Whether programmes mean this form when a table gives no sign of another."""
    applies: Callable[[Profile, Mapping[str, list[int]], bool], bool] | None = None
    """For a form whose headings other records share: whether a table with these clues is worth
    weighing in it. The last argument says whether the user has named its kind."""
    owns: Callable[[Profile], bool] | None = None
    """Whether a table is so plainly in this form that no other may have it, unless told to."""
    reads_totals: bool = False
    """Whether a row of totals under the areas' rows is a record too."""

    def lacks(self, found: set[str]) -> list[str]:
        unmet = [
            n for n in self.needs if not any(set(way.split()) <= found for way in n.split("|"))
        ]
        return [name for need in unmet for name in need.split("|")[0].split() if name not in found]
