"""Programmes made from a few rows of fieldwork."""

import pandas as pd

from dogpop_core.analysis.programme import Programme
from dogpop_core.records.tables import Records
from dogpop_core.settings import Settings


def programme_of(settings=None, **tables):
    records = Records.of({kind: pd.DataFrame(table) for kind, table in tables.items()})
    texts = {name: str(value) for name, value in (settings or {}).items()}
    return Programme("Test", records, Settings(texts))


def said(result):
    return " ".join(finding.text for finding in result.findings)
