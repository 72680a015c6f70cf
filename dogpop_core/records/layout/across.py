"""Tables that run across the page: side by side, or grouped by month or area."""

from dataclasses import dataclass

import numpy as np

from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import heading_key
from dogpop_core.records.layout.context import Context, place_name
from dogpop_core.records.layout.grid import Positions
from dogpop_core.records.layout.table import Heading


@dataclass(frozen=True)
class Block:
    columns: Positions
    headings: tuple[Heading, ...]
    label: str = ""


def blocks(headings: tuple[Heading, ...]) -> list[Block]:
    return _grouped(headings) or _repeated(headings) or [Block(np.arange(len(headings)), headings)]


def _repeated(headings: tuple[Heading, ...]) -> list[Block]:
    places = [place for place, heading in enumerate(headings) if heading.text]
    keys = [heading_key(headings[place].text) for place in places]
    copies = keys.count(keys[0]) if keys else 1
    width = len(keys) // copies
    if copies == 1 or width < 2 or keys != keys[:width] * copies:
        return []
    spans = [(places[i], places[i + width - 1] + 1) for i in range(0, len(keys), width)]
    return [Block(np.arange(start, stop), headings[start:stop]) for start, stop in spans]


def _grouped(headings: tuple[Heading, ...]) -> list[Block]:
    """The same columns under each of several months or areas, beside any that they share."""
    groups: dict[str, list[int]] = {}
    for place, heading in enumerate(headings):
        label = heading.text.removesuffix(heading.lowest).strip() if heading.lowest else ""
        groups.setdefault(label, []).append(place)
    shared = groups.pop("", [])
    groups = {label: own for label, own in groups.items() if not ideas(label) & {"total", "aside"}}
    parts = {tuple(headings[place].lowest for place in places) for places in groups.values()}
    if len(groups) < 2 or len(parts) > 1 or (shared and not all(map(_is_time_or_place, groups))):
        return []
    own = (*(headings[place] for place in shared), *map(Heading, parts.pop()))
    return [Block(np.array(shared + places), own, label) for label, places in groups.items()]


def _is_time_or_place(label: str) -> bool:
    said = Context().under(label)
    return bool(said.day or said.period.month or said.area or place_name(label))
