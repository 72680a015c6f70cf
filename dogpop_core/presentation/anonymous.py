"""A programme for those who may read its results and not its single records."""

from dataclasses import replace

import pandas as pd

from dogpop_core.analysis.programme import Programme, once
from dogpop_core.text import _

HIDDEN = _("Only vets and managers can see what is wrong with this row.")
_OF_STAFF = ("surgeon", "team", "complication", "death_cause")
"""Names, and free text that could hold one."""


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
        blank = pd.Series(index=tables["surgeries"].index, dtype="str")
        tables["surgeries"] = tables["surgeries"].assign(**dict.fromkeys(_OF_STAFF, blank))
    problems = tuple(replace(problem, message=HIDDEN, value="") for problem in records.problems)
    hidden = replace(records, tables={**records.tables, **tables}, problems=problems)
    return replace(programme, records=hidden)
