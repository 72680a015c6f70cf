"""Surgeries, complications and deaths by surgeon. This is staff data."""

import re
from dataclasses import dataclass

import pandas as pd

from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.records.language.spelling import WORD
from dogpop_core.records.language.translation import english
from dogpop_core.records.schema.areas import natural_order
from dogpop_core.records.schema.kinds import NO_COMPLICATION

_TITLE = re.compile(r"^(dra?|doctor|mvz?)\b")


@dataclass(frozen=True)
class Events:
    """How many dogs had it, of those whose records would say so."""

    dogs: int
    among: int

    @property
    def rate(self) -> Estimate:
        return wilson(self.dogs, self.among)


@dataclass(frozen=True)
class Caseload:
    surgeries: int
    complications: Events | None
    deaths: Events | None
    """Each is None where no record says."""


def complicated(stays: pd.DataFrame) -> "pd.Series[bool]":
    return stays["complication"].notna() & (stays["complication"] != NO_COMPLICATION)


def caseload(stays: pd.DataFrame) -> Caseload:
    """Of some rows of `kennels.stays`."""

    def events(had: "pd.Series[bool]", tells: str) -> Events | None:
        return Events(int(had.sum()), int(stays[tells].sum())) if stays[tells].any() else None

    died = stays["outcome"] == "died"
    return Caseload(
        len(stays), events(complicated(stays), "tells_complication"), events(died, "tells_death")
    )


def by_surgeon(stays: pd.DataFrame) -> dict[str, Caseload]:
    """In the order of their names, never of their results. Dogs with none come last, under ""."""
    names = usual_names(stays["surgeon"])
    found = {str(name): caseload(rows) for name, rows in stays.groupby(names)}
    return dict(sorted(found.items(), key=lambda each: (not each[0], natural_order(_key(each[0])))))


def usual_names(names: "pd.Series[str]") -> "pd.Series[str]":
    """Each in its commonest spelling: "Dr. A" and "dr a" are one. A blank is ""."""
    usual: dict[str, str] = {}
    spelt = {n: usual.setdefault(_key(str(n)), str(n)) for n in names.value_counts().index}
    return names.map(spelt).astype("str").fillna("")


def _key(name: str) -> str:
    words = " ".join(WORD.findall(english(name)))
    return _TITLE.sub("", words).replace(" ", "") or words or name
