"""What is seen on the street: counts and sightings of notched dogs, and of collared ones."""

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.containers import limits
from dogpop_core.records.forms import ages, common
from dogpop_core.records.forms.common import tally
from dogpop_core.records.forms.form import Clue, Form
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import read_dates
from dogpop_core.records.schema.kinds import DOG_TYPES, SIGHTINGS, STREET_COUNTS, TRANSECTS
from dogpop_core.records.schema.problems import Effect

_NOTCHED = "notched|surgery|neutered"
_INTACT = "unnotched|intact"
_GROWN = "adult|juvenile| seen|"
_STREET_HINTS = frozenset({"seen", "survey", "route", "walk", "transect", "count"})
_WHEN_AND_WHERE = (
    *common.dated("survey|count|seen|walk|transect"),
    common.AREA,
    *common.ALWAYS,
)
_TALLIES = (
    *(
        tally(name, phrases, several=True)
        for name, phrases in {
            "females_notched": f"{_GROWN} female {_NOTCHED}|spayed|marked, {_GROWN} spayed",
            "females_unnotched": f"{_GROWN} female {_INTACT}|unmarked, {_GROWN} female| pregnant",
            "males_notched": f"{_GROWN} male {_NOTCHED}|castrated|marked, {_GROWN} castrated",
            "males_unnotched": f"{_GROWN} male {_INTACT}|unmarked",
            "lactating": f"{_GROWN} lactating female| {_INTACT}|",
            "pups": f"pup male|female|unknown| seen| {_INTACT}|notched|",
            "unknown": f"{_GROWN} unknown sex|male|female| notched|",
            "notched": f"{_GROWN} {_NOTCHED}, {_GROWN} unknown sex {_NOTCHED}",
            "unnotched": f"{_GROWN} {_INTACT}, {_GROWN} unknown sex| {_INTACT}",
        }.items()
    ),
    tally("females", f"{_GROWN} female"),
    tally("males", f"{_GROWN} male"),
    tally("dogs", "adult seen|, seen, dogs, total"),
    tally("total", "adult seen|, seen, dogs, total"),
)


def _street_counts(columns: Columns) -> pd.DataFrame:
    # A share would be wrong without one of its parts, so a bad part costs the whole row.
    counts = pd.DataFrame(
        {
            name: columns.total(
                name, Effect.CELL_IGNORED if name in ("pups", "unknown") else Effect.LEFT_OUT
            )
            for name in DOG_TYPES
        }
    )
    for status in ("notched", "unnotched"):
        _drop_if_a_total(columns, counts, status)
    for whole, rest, parts in (
        ("females", "females_unnotched", ["females_notched", "lactating"]),
        ("males", "males_unnotched", ["males_notched"]),
        ("dogs", "unnotched", ["notched", "lactating", "unknown"]),
    ):
        if whole in columns and parts[0] in columns and rest not in columns:
            with_pups = whole == "dogs" and "adult" not in ideas(columns.heading_of(whole))
            counts[rest] = _remainder(columns, whole, counts[parts + ["pups"] * with_pups], rest)
    blank = counts.isna().all(axis=1)
    message = "The row has no counts. Write 0 if no dog was seen."
    columns.fault(blank, "", message, Effect.LEFT_OUT)
    return counts.assign(
        date=read_dates(columns),
        area=common.read_area(columns),
        km=common.read_km(columns),
        total=columns.read("total") if columns.is_mapped("total") else None,
    )


def _drop_if_a_total(columns: Columns, counts: pd.DataFrame, status: str) -> None:
    """Beside counts by sex, "Notched" may be their sum rather than further dogs."""
    by_sex = counts[[f"females_{status}", f"males_{status}"]].sum(axis=1)
    if status not in columns or not by_sex.any():
        return
    sums = (by_sex, by_sex + counts["lactating"].fillna(0))
    adds_up = any((counts[status].fillna(0) == total).mean() > 0.8 for total in sums)
    exact_name = columns.heading_of(status) == status and len(counts) < 3
    if "total" in ideas(columns.heading_of(status)) or (adds_up and not exact_name):
        counts[status] = columns.nothing("Int64")
        columns.note(f"{quoted(columns.heading_of(status))} is a total, so it was not added again.")


def _remainder(columns: Columns, whole: str, parts: pd.DataFrame, name: str) -> Series:
    rest = columns.read(whole, Effect.LEFT_OUT, field=name) - parts.sum(axis=1)
    message = "The total, {}, is less than its parts. Check the row."
    columns.fault(rest < 0, whole, message, Effect.LEFT_OUT)
    heading = quoted(columns.heading_of(whole))
    columns.note(f"{name} was taken as {heading} less the dogs counted in other columns.")
    return rest.where((rest >= 0).fillna(False))


def _sightings(columns: Columns) -> pd.DataFrame:
    if "dog_type" in columns:
        dog_type = columns.read("dog_type", Effect.LEFT_OUT)
        columns.require(dog_type, "dog_type", "The row does not say what was seen. Fill it in.")
    else:
        dog_type = _described(columns)
    frame = pd.DataFrame(
        {
            "date": read_dates(columns),
            "dog_type": dog_type,
            "area": common.read_area(columns),
            "walk": columns.read("walk", written_once=True),
            "km": common.read_km(columns),
        }
    )
    return frame.loc[frame.index.repeat(_dogs_in_row(columns, frame))]


def _described(columns: Columns) -> Series:
    sex = common.read_sex(columns, Effect.CELL_IGNORED)
    notched = columns.read("notched")
    status = notched.map({True: "notched", False: "unnotched"}, na_action="ignore").astype("str")
    dog_type = ((sex + "s_").fillna("") + status).fillna("unknown")
    lactating = columns.read("lactating").fillna(columns.read("sex", None, values.LACTATING))
    dog_type = dog_type.mask(lactating.fillna(False) & (sex != "male"), "lactating")
    if "adult" in columns and not any(c in columns for c in ("age_class", "pup", "juvenile")):
        return dog_type.mask(
            columns.read("adult", None, values.yes_no()).eq(False).fillna(False), "pups"
        )
    return dog_type.mask(ages.read_age_class(columns) == "pup", "pups")


def _dogs_in_row(columns: Columns, frame: pd.DataFrame) -> Series:
    """One, unless a column counts them. A count that its group's rows all repeat is no weight."""
    ones = columns.nothing("Int64").fillna(1)
    if "dogs" not in columns:
        return ones
    place = columns.found["dogs"][0]
    dogs = columns.read("dogs", None).fillna(1)
    groups = dogs.groupby([frame[c] for c in ("date", "area", "walk", "dog_type")], dropna=False)
    repeats = (groups.transform("nunique") == 1) & (groups.transform("size") > 1)
    expanded = (dogs > 1).any() and repeats[dogs > 1].mean() > 0.7
    serial = len(dogs) > 3 and dogs.is_unique and (len(dogs) > 30 or (dogs.diff() == 1).all())
    if expanded or serial or dogs.sum() > limits.MAX_ROWS:
        del columns.used[place]
        columns.note(f"Each row is one dog: {quoted(columns.heading(place))} was not added up.")
        return ones
    columns.note(f"Each row stands for as many dogs as {quoted(columns.heading(place))} says.")
    dogs = columns.read("dogs", Effect.LEFT_OUT)
    columns.fault(dogs == 0, "dogs", "No such dog was seen.", Effect.NOT_A_RECORD)
    return dogs.fillna(1).clip(lower=1)


def _transect(columns: Columns, collared: Series, uncollared: Series) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "date": read_dates(columns, required=False),
            "area": common.read_area(columns),
            "collared": collared,
            "uncollared": uncollared,
        }
    )


def _transect_counts(columns: Columns) -> pd.DataFrame:
    collared = columns.read("collared", Effect.LEFT_OUT)
    if "uncollared" in columns:
        uncollared = columns.read("uncollared", Effect.LEFT_OUT)
    else:
        uncollared = _remainder(columns, "dogs", collared.to_frame(), "uncollared")
    message = "The count is missing. Write 0 if none was seen."
    columns.require(collared, "collared", message)
    columns.require(uncollared, "uncollared", message, where=collared.notna())
    return _transect(columns, collared, uncollared)


def _transect_dogs(columns: Columns) -> pd.DataFrame:
    collar = columns.read("collar", Effect.LEFT_OUT, field="collared")
    message = "The row does not say whether the dog had a collar. Write yes or no."
    columns.fault(~columns.is_filled("collar"), "collar", message, Effect.LEFT_OUT)
    return _transect(columns, collar.astype("Int64"), (~collar).astype("Int64"))


_TRANSECT_HINTS = frozenset({"transect", "vaccinated", "campaign"})

FORMS = (
    Form(
        SIGHTINGS,
        (
            *_WHEN_AND_WHERE,
            Clue("dog_type", values.DOG_TYPE, "dog type, type|class|seen seen|?, status?"),
            common.SEX,
            *common.SEX_TICKS,
            Clue("notched", values.NOTCHED, "notched, surgery?, spayed neutered?, status?"),
            Clue("lactating", values.LACTATING, "lactating female|?"),
            common.AGE_CLASS,
            *common.AGE_TICKS,
            Clue("walk", values.NAME, "walk id|name|, survey id|name|"),
            tally("dogs", "count?, dogs seen|?, class size?, number seen|?"),
            common.KM,
        ),
        ("date", "dog_type | notched"),
        _sightings,
        hints=_STREET_HINTS,
    ),
    Form(
        STREET_COUNTS,
        (*_WHEN_AND_WHERE, common.KM, *_TALLIES),
        (
            "date",
            "notched unnotched | females_notched females_unnotched | males_notched males_unnotched"
            "| notched dogs | females_notched females",
        ),
        _street_counts,
        hints=_STREET_HINTS,
    ),
    Form(
        TRANSECTS,
        (
            *_WHEN_AND_WHERE,
            tally("collared", "collar seen|, vaccinated collar|marked"),
            tally("uncollared", "uncollared seen|, not vaccinated unmarked|"),
            tally("dogs", "total seen|?, seen?"),
        ),
        ("collared", "uncollared | dogs"),
        _transect_counts,
        hints=_TRANSECT_HINTS,
    ),
    Form(
        TRANSECTS,
        (
            *_WHEN_AND_WHERE,
            Clue("collar", values.COLLARED, "collar seen|present|?"),
            *common.passive(common.SEX, common.AGE_CLASS, common.DOG_ID),
        ),
        ("collar",),
        _transect_dogs,
        hints=_TRANSECT_HINTS,
    ),
)
