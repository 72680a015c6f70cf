"""Programmes for tests to work on."""

from functools import cache

import pandas as pd

from dogpop_core.analysis.programme import Programme
from dogpop_core.records.schema.tables import Records
from dogpop_core.settings import Settings
from dogpop_core.simulate.city import City
from dogpop_core.simulate.run import simulate
from dogpop_core.sources import read_programme


def programme_of(settings=None, idle=(), **tables):
    """Each keyword is a kind of record, given as anything that makes a DataFrame."""
    frames = {kind: pd.DataFrame(rows) for kind, rows in tables.items()}
    texts = {name: str(value) for name, value in (settings or {}).items()}
    return Programme("Test", Records.of(frames, idle=idle), Settings(texts))


@cache
def simulation(**city):
    return simulate(City(**city))


@cache
def from_files(*paths, **settings):
    return read_programme(paths, {}, settings)


def said_on(topic, programme):
    return " ".join(finding.text for finding in topic.findings(programme))
