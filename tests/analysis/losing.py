"""Programmes whose files lost rows as they were read."""

from dataclasses import replace

import pandas as pd

from dogpop_core.records.schema.provenance import Gap


def gap(place, kept, lost, month=None, area="", *, cells=False, file="book.xlsx"):
    """`place` is such as "surgeries/sex"."""
    days = (None, None)
    if month:
        days = pd.Period(month).start_time.date(), pd.Period(month).end_time.date()
    return Gap(file, *place.split("/"), area, *days, kept, lost, not cells)


def losing(programme, *gaps):
    return replace(programme, records=replace(programme.records, gaps=gaps))
