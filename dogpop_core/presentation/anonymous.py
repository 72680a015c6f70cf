"""A programme for those who may read its results and not its single records."""

import re
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from dogpop_core.analysis.programme import Programme, once
from dogpop_core.records.schema.kinds import NO_COMPLICATION, UNNAMED_KIND
from dogpop_core.records.schema.problems import Problem
from dogpop_core.text import _

HIDDEN = _("Only vets and managers can see what is wrong with this row.")


@once
def anonymous(programme: Programme) -> Programme:
    """It gives the same figures, but holds no tattoo, staff name or faulty cell to quote."""
    records = programme.records
    tagged = {kind: table for kind, table in records.tables.items() if "dog_id" in table}
    tattoos = {kind: table["dog_id"].str.casefold() for kind, table in tagged.items()}
    known = pd.Index(pd.concat([pd.Series(dtype="str"), *tattoos.values()]).dropna().unique())
    # Numbered in their own order, so that sorting by tattoo still sorts the same.
    numbers = "#" + pd.Series(range(len(known)), known.sort_values()).astype("str").str.zfill(7)
    tables = {
        kind: table.assign(dog_id=tattoos[kind].map(numbers).astype("str"))
        for kind, table in tagged.items()
    }
    if "surgeries" in tables:
        tables["surgeries"] = _without_staff(tables["surgeries"])
    problems = tuple(map(_hidden, records.problems))
    hidden = replace(records, tables={**records.tables, **tables}, problems=problems)
    return replace(programme, records=hidden)


def naming_no_surgeon(programme: Programme, problems: Iterable[Problem]) -> list[Problem]:
    """A name that has slipped into another column would be quoted as that column's fault."""
    names = programme.records["surgeries"]["surgeon"].dropna().unique()
    any_name = "|".join(rf"(?<!\w){re.escape(name)}(?!\w)" for name in names)
    return [
        _hidden(each) if any_name and re.search(any_name, each.value, re.IGNORECASE) else each
        for each in problems
    ]


def _hidden(problem: Problem) -> Problem:
    return replace(problem, message=HIDDEN, value="")


def _without_staff(dogs: pd.DataFrame) -> pd.DataFrame:
    """Free text could hold a name too, so of a complication only the fact is left."""
    blank, kind = pd.Series(index=dogs.index, dtype="str"), dogs["complication"]
    kind = kind.mask(kind.notna() & (kind != NO_COMPLICATION), UNNAMED_KIND)
    return dogs.assign(surgeon=blank, team=blank, death_cause=blank, complication=kind)
