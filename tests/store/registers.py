"""Small invented registers, for tests of merging and storing."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

import pandas as pd

from dogpop_core.records.merge.ledger import STEPS
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.kinds import KINDS, SURGERIES
from dogpop_core.records.schema.tables import PROVENANCE, TAG, tidy
from dogpop_core.store import Access, Upload


def dog(day, tag=None, sex="female", area="North", **more):
    """Day 1 is 1 March 2024."""
    when = date(2024, 3, 1) + timedelta(day - 1)
    return {"date": when, "dog_id": tag, "sex": sex, "area": area, **more}


def file_of(rows, name="march.csv", kind="surgeries"):
    frame = pd.DataFrame(rows).assign(file=name, row=range(2, len(rows) + 2))
    return Reading(name, {kind: tidy(KINDS[kind], frame)})


def upload_of(rows, name="march.csv", choice=None):
    return Upload(file_of(rows, name), repr((name, rows)).encode(), choice)


class Rows(Counter):
    def __len__(self):
        return self.total()


def rows_of(rows):
    """What the rows say, without their order or where they came from."""
    table = tidy(SURGERIES, pd.DataFrame(rows)) if isinstance(rows, list) else rows
    table = table.drop(columns=[*PROVENANCE, *STEPS, TAG], errors="ignore")
    return Rows(map(tuple, table.astype("str").fillna("").to_numpy()))


def revision_of(store, name):
    return Access(store.folder, local=True).standing().revisions[name]


def misread(text, rows, name="march.csv", kind="surgeries", **more):
    """An upload of this text, as a worse reader stored it."""
    return Upload(replace(file_of(rows, name, kind), **more), text.encode())
