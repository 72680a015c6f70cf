"""The kinds, fields and choices that a store of each format may hold.

A release drops or misreads what it does not know, so anything new needs a new format.
"""

import pandas as pd

from dogpop_core.records.merge.ledger import STEPS
from dogpop_core.records.schema.kinds import KINDS, Field
from dogpop_core.records.schema.tables import PROVENANCE, TAG
from dogpop_core.text import _

CHOICES_SINCE = {("surgeries", "outcome", "removed"): 2}
"""The first format of each choice that is newer than its field."""


class UnknownError(Exception):
    """Something stored that the store's format does not have. Its argument names the thing."""


def choices_of(kind: str, field: Field, version: int) -> list[str]:
    return [c for c in field.choices if CHOICES_SINCE.get((kind, field.name, c), 1) <= version]


def fields_of(kind: str, version: int) -> dict[str, Field]:
    """Empty for a kind that the format does not have."""
    fields = KINDS[kind].fields if kind in KINDS else ()
    return {field.name: field for field in fields if field.since <= version}


def check(kind: str, table: pd.DataFrame, version: int) -> None:
    if not (fields := fields_of(kind, version)):
        raise UnknownError(_('records of the kind "{kind}"', kind=kind))
    for name in table.columns.difference([*PROVENANCE, *STEPS, TAG]):
        if name not in fields:
            if table[name].notna().any():
                raise UnknownError(_('{kind} with the field "{name}"', kind=kind, name=name))
        elif fields[name].choices:
            known = choices_of(kind, fields[name], version)
            if others := set(table[name].dropna().unique()) - set(known):
                found = _('{kind} with the {name} "{cell}"', kind=kind, name=name, cell=min(others))
                raise UnknownError(found)
