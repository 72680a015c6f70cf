"""A register's "Address": where a street dog was caught, or else somebody's home."""

import re

from dogpop_core.records.cells import values
from dogpop_core.records.forms import common
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.text import _

_OF_THE_STREET = frozenset({"address", "caught", "location", "area", "locality", "dog"})
_OF_A_PERSON = frozenset({"owner", "owned", "household", "people", "phone"})
_NUMBERED_AREA = re.compile(r"\b(ward|sector|zone|phase)\W*(no\W*)?\d+")
_DOORSTEP = re.compile(r"[\d,#@]|\b([cswd]/o|house|flat|plot|villa|apartments?|mrs?|smt|shri)\b")
_FEW_PLACES = 10


def read_area_or_address(columns: Columns) -> Series:
    """An address stands in for the area only if nothing suggests that it is a person's."""
    areas = common.read_area(columns)
    said = [ideas(heading.text) for heading in columns.table.headings]
    places = [
        place
        for place, found in enumerate(said)
        if "address" in found
        and found <= _OF_THE_STREET
        and columns.answers.target(columns.heading(place)) is None
    ]
    if "area" in columns or areas.notna().any() or not places:
        return areas
    place, heading = places[0], quoted(columns.heading(places[0]))
    people = any(found & _OF_A_PERSON or found == {"name"} for found in said)
    owners = people or columns.read("owned", None).any()
    personal = (owners and "caught" not in said[place]) or not _are_localities(columns, place)
    # A few rows can show that these are people's addresses, but hardly that they are not.
    shown = "personal" if personal else "area" if len(columns.table) > 2 * _FEW_PLACES else None
    if columns.verdict("address", shown) == "personal":
        columns.note(
            _(
                "{heading} may hold people's addresses, so it was not read. If it holds only "
                "wards or localities, choose area for that column.",
                heading=heading,
            )
        )
        return areas
    columns.note(_("{heading} names only localities, so it was read as the area.", heading=heading))
    return columns.read_at(place, values.NAME, "area", written_once=True)


def _are_localities(columns: Columns, place: int) -> bool:
    """Many dogs share each, and none leads to a door."""
    texts = columns.cells(place).texts
    return len(texts) <= max(_FEW_PLACES, len(columns.table) / 2) and not any(
        _DOORSTEP.search(_NUMBERED_AREA.sub("", english(text))) for text in texts
    )


def is_a_doorstep(place: str) -> bool:
    """Whether it could lead to one home. A ward's number, alone or beside its name, does not."""
    words = _NUMBERED_AREA.sub("", english(place))
    words = re.sub(r"^\d{1,3}[a-z]?$|^[a-z]{1,2}\W?\d{1,3}$|^\d{1,3} ?[-.] ?(?=\D+$)", "", words)
    return bool(_DOORSTEP.search(words.strip(" ,")))
