"""What the street counts show by themselves, in words."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from dogpop_core.analysis.population.pooled_walks import AreaStanding
from dogpop_core.analysis.population.street import Street, street
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.wording import Words
from dogpop_core.presentation.findings import Finding
from dogpop_core.presentation.topic import Topic
from dogpop_core.text import Text, _, area, listed, share


def findings(programme: Programme) -> Iterator[Finding]:
    if found := street(programme):
        yield from found.findings


def named(areas: Sequence[AreaStanding]) -> Text:
    """Such as "Lake (9%) and area 12 (25%)"."""
    names = [_("{area} ({share})", area=area(a.name), share=share(a.share.value)) for a in areas]
    return listed(names, most=4)


def rounds_table(counted: Street) -> pd.DataFrame:
    return counted.rounds_table(Words())


def _json(programme: Programme) -> dict[str, Any]:
    found = street(programme)
    return {"street_counts": found and found.as_json()}


STREET_COUNTS = Topic(_("Street counts"), findings, _json)
