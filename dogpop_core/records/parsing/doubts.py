"""What a reading cannot settle by itself, and must put to the user."""

from dataclasses import dataclass

from dogpop_core.records.schema.answers import Answers
from dogpop_core.text import Text


@dataclass(frozen=True)
class Option:
    label: Text
    answers: Answers


@dataclass(frozen=True)
class Doubt:
    """Something in the table that a reading does not explain, and that could change its figures."""

    key: str
    text: Text
    """What was seen. If the doubt has options, it ends with the question."""
    options: tuple[Option, ...] = ()
    """Each would settle it. With none, only the kind of record is in doubt."""
    of_kind: bool = False
    """Whether the table may be another kind of record altogether, or none."""
    contradicts: bool = False
    """Whether the cells speak against the reading, and do not just leave it open."""
    if_unmarked: bool = False
    """Whether it falls away once anything else in the table shows that the form is meant."""
    otherwise: Text = ""
    """What a row more likely is, if that is nothing which DogPop can use."""


@dataclass(frozen=True)
class UnknownValue:
    heading: str
    value: str
    rows: int
    choices: tuple[str, ...]


def mapped(label: Text, heading: str, target: str) -> Option:
    return Option(label, Answers({heading: target}))
