"""A list of a city's areas, with their other names, zones and sizes."""

import re
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.figures import read_figure
from dogpop_core.records.cells.quantities import KM_IN_A_MILE, Unreadable
from dogpop_core.records.cells.values import Reader
from dogpop_core.records.forms import cities, common
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.survey_figures import PEOPLE, read_people
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import measure, one_of, words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import AREAS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import joined_names
from dogpop_core.text import _

_KM2_IN = {"hectare": 0.01, r"\bacres?\b": 0.00404686, r"\bmi(les?)?\b": 2.58999}
_KM2_IN |= {r"\bm ?\^?2\b|(sq|square)\W*m(et\w+|trs?|ts?)?\b": 1e-6, r"km|kilomet": 1}
_KM_IN = {r"\bmi(les?)?\b": KM_IN_A_MILE, r"\b(m|met(re|er)s|mtrs?)\b": 0.001, r"km|kilomet": 1}
_OF_RECORDS = frozenset(
    {"date", "month", "sex", "dog", "dogs", "stray", "seen", "female", "male", "age", "tag"}
    | {"surgery", "vaccinated", "collar", "bite", "pup", "notched", "day"}
)
_OF_A_PERSON = re.compile(
    r"phone|mobile|contact|e-?mail|council|corporator|parshad|member|officer|designation|party"
)
_LARGEST_HOUSEHOLD = 30


def _measure(text: str, units: Mapping[str, float], usual: float) -> float | None:
    """A number in the unit that the cell names, or else in the `usual` one."""
    parts = re.fullmatch(r"([-\d.,' ]*)(.*)", words_of(text))
    assert parts
    unit = next((by for words, by in units.items() if re.search(words, parts[2])), None)
    figure = read_figure(parts[1].strip() if unit else text)
    if figure and figure.value is None:
        raise Unreadable(problem_codes.NOT_A_FIGURE)
    return round(figure.value * (unit or usual), 9) if figure and figure.value else None


def _in_units(units: Mapping[str, float], heading: str = "") -> Reader:
    said = words_of(heading)
    usual = next((by for words, by in units.items() if re.search(words, said)), 1)
    return Reader(lambda text: _measure(text, units, usual), dtype="float64")


def _measures_land(profile: Profile, place: int) -> bool:
    """A bare "Area" of numbers, beside a column that names the wards."""
    sample = profile.samples[place]
    others = (profile.said(p) for p in range(len(profile.samples)) if p != place)
    named = any(said & {"ward", "name", "village", "locality"} for said in others)
    sized = bool(sample) and all(re.match(r"[\d.]", text) for text in sample)
    return (
        profile.said(place) - {"total"} == {"area"}
        and named
        and sized
        and not profile.is_serial(place)
    )


def _could_be_names(profile: Profile, place: int) -> bool:
    """Beside a phone number, a bare "Name" is a person's, unless another column is."""
    headings = [words_of(text) for text in profile.table.heading_texts]
    personal = [text for text in headings if _OF_A_PERSON.search(text)]
    named = any(not re.search("phone|mobile|contact|mail|designation|party", h) for h in personal)
    if _naming(profile) == [place]:
        return False
    worded = place not in profile.numbers and not _measures_land(profile, place)
    return worded and (profile.said(place) != {"name"} or named or not personal)


def _names_areas(profile: Profile, place: int) -> bool:
    return (
        not _measures_land(profile, place) and measure(profile.table.headings[place].text) != "km2"
    )


def _has_smaller_areas(profile: Profile, place: int) -> bool:
    """In a table that names nothing smaller, the zones are the areas."""
    return bool(_naming(profile))


def _naming(profile: Profile) -> list[int]:
    """The columns that may be the areas' own names or numbers."""
    units = set(_UNITS.split("|"))
    return [
        place
        for place, said in enumerate(map(ideas, profile.table.heading_texts))
        if said & units
        and said <= units | {"name", "number", "id"}
        and _names_areas(profile, place)
    ]


_UNITS = "ward|prabhag|division|village|area|locality"
NAMING = (
    Clue(
        "area",
        values.NAME,
        f"""ward|prabhag number|id, ward|prabhag, {_UNITS} number|id, {_UNITS}, {_UNITS} name,
        zone name|id|, survey {common.PLACES}|location, route|location name|id|""",
        possible=_names_areas,
    ),
    Clue(
        "other_names",
        values.NAME,
        f"""{_UNITS} name|names, other|old|former|local|alternative|alternate {_UNITS}| name|names,
        alias|aliases|aka, also known|called as|, name english|hindi|, locality|localities""",
        several=True,
        possible=_could_be_names,
    ),
    Clue("zone", values.NAME, "zone|borough name|id|", possible=_has_smaller_areas),
)
SIZES = (
    Clue("km2", _in_units(_KM2_IN), "", named=one_of("km2"), evident=_measures_land),
    Clue("street_km", _in_units(_KM_IN), "", named=one_of("street_km")),
)


def describes_areas(columns: Columns) -> bool:
    return any(name in columns for name in ("other_names", "zone", "people", "km2", "street_km"))


def read_areas(columns: Columns, names: Series) -> pd.DataFrame:
    others = [columns.read_at(p, values.NAME, "other_names") for p in columns.places("other_names")]
    joined = [joined_names(*cells) for cells in zip(*others, strict=True)] or [None] * len(names)
    frame = pd.DataFrame({"area": names, "other_names": pd.Series(joined, dtype="str")})
    frame["other_names"] = frame["other_names"].mask(frame["other_names"] == names)
    frame["zone"] = columns.read("zone", written_once=True)
    people = [p for p in columns.places("people") if columns.used.get(p, "people") == "people"]
    if people:
        # Of "Population 2011" and "Population 2021", the later is nearer to now.
        latest = max(people, key=lambda p: re.findall(r"(?:19|20)\d\d", columns.heading(p)))
        known = latest in columns.used
        with columns.overlooking(pd.Series(known, names.index).to_numpy()):
            frame["people"] = read_people(columns, latest)
    for name, units in (("km2", _KM2_IN), ("street_km", _KM_IN)):
        frame[name] = columns.read(name, reader=_in_units(units, columns.heading_of(name)))
    if "km2" in columns and measure(heading := columns.heading_of("km2")) != "km2":
        if frame["km2"].median() > 50 and columns.is_free(place := columns.places("km2")[0]):
            columns.note(
                _("{heading} was not used: write its unit in it.", heading=quoted(heading))
            )
            frame["km2"] = float("nan")
            del columns.used[place]
        else:
            columns.note(_("{heading} was taken as square kilometres.", heading=quoted(heading)))
    return frame


def _areas(columns: Columns) -> pd.DataFrame:
    names = columns.read("area", Effect.LEFT_OUT, written_once=True)
    frame = read_areas(columns, names)
    if names.dropna().duplicated().any() and "zone" in columns:
        # Numbers that start again in each zone name no ward by themselves.
        own = frame["other_names"]
        if not frame.duplicated(["zone", "area"]).any():
            by_name = own.notna().all() and own.is_unique
            frame["area"] = own if by_name else frame["zone"] + " " + names
            frame["other_names"] = own.mask(pd.Series(by_name, own.index))
            columns.note(_("Ward numbers start again in each zone, so they are not used alone."))
    columns.require(frame["area"], "area", problem_codes.ROW_WITHOUT_AREA)
    whole = frame["area"].fillna("").map(cities.is_whole_city).astype(bool) & (len(frame) > 1)
    columns.fault(whole, "area", problem_codes.NO_AREA_BUT_ALL, Effect.NOT_A_RECORD)
    if size := next((name for name in ("people", "km2") if name in columns and name in frame), ""):
        figures = frame[size].mask(whole)
        zones = cities.zones_among(frame["area"], figures)
        cities.leave_out_sums(
            columns, zones | cities.city_among(frame["area"], figures.mask(zones))
        )
    return frame


def _lists_areas(profile: Profile, found: Mapping[str, list[int]], chosen: bool) -> bool:
    """Most records name areas too. A list of them has nothing about dogs, and each area once."""
    table = profile.table
    if chosen or "area" not in found or not len(table):
        return chosen or set(table.heading_texts) <= set(AREAS.names)
    taken = {place for places in found.values() for place in places}
    rest = [place for place in range(len(table.headings)) if place not in taken]
    sized = any(name in found for name in ("people", "km2", "street_km"))
    of_people = {"female", "male"} if "people" in found else set()
    if any(profile.said(place) & _OF_RECORDS - of_people for place in rest):
        return False
    naming = [p for name in ("area", "other_names", "zone") for p in found.get(name, ())]
    if not profile.rows_differ(naming):
        return False
    if sized:
        people = [text for place in found.get("people", ()) for text in profile.samples[place]]
        of_homes = sum(text.isdecimal() and int(text) < _LARGEST_HOUSEHOLD for text in people)
        return of_homes <= len(people) / 2
    counts = [
        p
        for p in rest
        if p in profile.counts and not _OF_A_PERSON.search(words_of(table.headings[p].text))
    ]
    return not counts and (len(naming) > 1 or "ward" in profile.said(found["area"][0]) or not rest)


FORMS = (
    Form(
        AREAS,
        _("An area of the city"),
        Clues(
            *NAMING,
            replace(PEOPLE, weight=2),
            *SIZES,
            *common.passive(cities.CITY, common.tally("homes", "household"), weight=2),
            common.SERIAL,
        ),
        ("area",),
        _areas,
        frozenset(),
        usual=True,
        applies=_lists_areas,
    ),
)
