"""Sightings: a row for each dog seen on a walk, described in words or by ticks."""

from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import ages, common, counting
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.incident_signs import holds_test_results
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import read_dates
from dogpop_core.records.parsing.doubts import Doubt
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import SIGHTINGS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _

_STATUS = values.STERILISED | values.INTACT
_DESCRIBES = _STATUS | {"female", "male", "pup", "juvenile", "adult", "lactating", "unknown"}
_SAYS_NOTHING = frozenset({"dog", "sex", "age", "class", "type", "status", "seen", "count"})
_TICKS = ("ticked", "ticked_notch")


def _sightings(columns: Columns) -> pd.DataFrame:
    day = read_dates(columns)
    if "dog_type" in columns:
        dog_type = columns.read("dog_type", Effect.LEFT_OUT)
        columns.require(dog_type, "dog_type", problem_codes.NOTHING_SEEN)
        dog_type = _by_contrast(columns, dog_type, day)
        if (unsexed := dog_type.isin(["notched", "unnotched"])).any() and "sex" in columns:
            sexed = (columns.read("sex") + "s_" + dog_type).fillna(dog_type)
            dog_type = dog_type.mask(unsexed, sexed).mask(
                ages.read_age_class(columns) == "pup", "pups"
            )
    else:
        dog_type = _described(columns)
    # Where no other dog's ear was looked at, lactating females would make a share of 0.
    months = day.dt.to_period("M")
    looked = dog_type.str.contains("notched").groupby(months).transform("any").fillna(True)
    plain = (dog_type == "unknown").groupby(months).transform("any").fillna(False)
    unfair = (dog_type == "lactating") & ~looked.astype(bool) & plain.astype(bool)
    frame = pd.DataFrame(
        {
            "date": day,
            "dog_type": dog_type.mask(unfair, "unknown"),
            "area": common.read_area(columns),
            "walk": columns.read("walk", written_once=True),
            "km": common.read_km(columns),
        }
    )
    if any(len(set(columns.profile.numbers.get(p, ()))) > 4 for p in columns.places("age_class")):
        text = _("The dogs have exact ages, which nobody can tell in the street.")
        columns.doubts.append(Doubt("ages", text, of_kind=True, if_unmarked=True))
    if "dog_id" in columns and counting.names_a_dog(columns):
        walks = [frame[name] for name in ("date", "area", "walk")]
        again = counting.seen_before(columns.read("dog_id", None), walks, [dog_type])
        counting.count_once(columns, again, "dog_id")
    return frame


def _by_contrast(columns: Columns, dog_type: Series, day: Series) -> Series:
    """A plain "Female" is intact in a month that names sterilised dogs and never intact ones."""
    bare = dog_type.isin(["female", "male"])
    if not bare.any():
        return dog_type
    months = day.dt.to_period("M").astype("str")
    notched, intact = (
        dog_type.str.contains(pattern).groupby(months, dropna=False).transform("any")
        for pattern in ("(?:^|_)notched", "unnotched")
    )
    if (contrasted := bare & notched & ~intact).any():
        columns.note(
            _(
                "Under {heading} only sterilised dogs are called so. A dog that is given just "
                "its sex was taken as intact.",
                heading=quoted(columns.heading_of("dog_type")),
            )
        )
    return dog_type.mask(bare, "unknown").mask(contrasted, dog_type + "s_unnotched")


def _described(columns: Columns) -> Series:
    ticks = _Ticks(columns)
    sex = common.read_sex(columns, Effect.CELL_IGNORED)
    for name, words in (("female", {"female", "spayed"}), ("male", {"male", "castrated"})):
        sex = sex.mask(ticks.any(words), name)
    status = _notched(columns, ticks).map({True: "notched", False: "unnotched"}, na_action="ignore")
    dog_type = ((sex + "s_").fillna("") + status.astype("str")).fillna("unknown")
    lactating = columns.read("lactating").fillna(columns.read("sex", None, values.LACTATING))
    lactating = lactating.fillna(False) | ticks.any({"lactating"})
    dog_type = dog_type.mask(lactating & (sex != "male"), "lactating")
    young = any(clue in columns for clue in ("age_class", "pup", "juvenile"))
    if "adult" in columns and not young and not ticks.has({"pup", "juvenile"}):
        pup = columns.read("adult", None, values.yes_no()).eq(False).fillna(False)
    else:
        pup = (ages.read_age_class(columns) == "pup") | ticks.any({"pup"})
    return dog_type.mask(pup, "pups")


def _notched(columns: Columns, ticks: "_Ticks") -> Series:
    # A dog that is left out for a word would be missed from one side of the share only.
    notched = columns.read("notched", Effect.LEFT_OUT, values.NOTCHED, field="dog_type")
    if "notched" in columns:
        place, yes_only = columns.places("notched")[0], bool(notched.all())
        if ticks.has(values.INTACT):
            notched = columns.peek(place, values.TICK).fillna(notched).where(lambda yes: yes)
        elif yes_only and (blanks := int((columns.table.codes[:, place] == 0).sum())):
            common.doubt_blanks(columns, "notched", blanks)
    yes, no = notched.fillna(False) | ticks.any(values.STERILISED), ticks.any(values.INTACT)
    message = problem_codes.STERILISED_AND_INTACT
    columns.fault(yes & no, "", message, Effect.LEFT_OUT)
    if (yes & no).mean() > 0.1:
        text = _("Many rows hold both sterilised and intact dogs, so a row is not one dog.")
        columns.doubts.append(Doubt("ticks", text, of_kind=True, contradicts=True))
    notched = notched.mask(yes, True).mask(no, False)
    if "notched" not in columns and ticks.has(values.STERILISED) != ticks.has(values.INTACT):
        notched = notched.fillna(ticks.has(values.INTACT))
    return notched.mask(ticks.any({"unknown"}, alone=True) & ~yes & ~no)


class _Ticks:
    """Columns such as "Adult lactating female" and "Entire", each a part of a description."""

    def __init__(self, columns: Columns) -> None:
        self._none = columns.nothing("boolean").fillna(False)
        self._columns = [
            (_description(columns.profile, p), columns.read_at(p, values.TICK, "dog_type"))
            for clue in _TICKS
            for p in columns.places(clue)
        ]

    def has(self, words: set[str] | frozenset[str]) -> bool:
        return any(said & words for said, _ in self._columns)

    def any(self, words: set[str] | frozenset[str], *, alone: bool = False) -> Series:
        found = self._none
        for said, ticked in self._columns:
            if said & words and (not alone or "sex" not in said):
                found = found | ticked.fillna(False)
        return found


def _description(profile: Profile, place: int) -> frozenset[str]:
    said = profile.said(place, lowest=True)
    # "Notch unknown" names the notch, and says nothing of it.
    return said - _STATUS if "unknown" in said and "sex" not in said else said


def _describes(profile: Profile, place: int) -> bool:
    said = _description(profile, place)
    return bool(said & _DESCRIBES) and said <= _DESCRIBES | _SAYS_NOTHING and not said & _STATUS


def _describes_notch(profile: Profile, place: int) -> bool:
    said = _description(profile, place)
    return bool(said & _STATUS) and said <= _DESCRIBES | _SAYS_NOTHING


_SEEN = (
    *common.ON_THE_STREET,
    common.SEX,
    *common.SEX_TICKS,
    Clue("lactating", values.LACTATING, "lactating female|?"),
    common.AGE_CLASS,
    *common.AGE_TICKS,
    Clue("ticked", values.TICK, "", several=True, evident=_describes),
    Clue("walk", values.NAME, "walk id|name|, survey id|name|"),
    replace(common.DOG_ID, weight=0.5, several=False),
    counting.count_clue("seen"),
    common.KM,
    *common.against(common.OWNER, common.BIRTH),
)

FORMS = (
    Form(
        SIGHTINGS,
        _("A dog seen on the street"),
        Clues(
            *_SEEN,
            Clue(
                "dog_type",
                values.DOG_TYPE,
                "dog type, type|class|seen seen|?, status?",
                weight=2,
                telling=lambda types: any("notched" in str(each) for each in types),
                possible=common.describes_dogs,
            ),
            Clue(
                "notched",
                values.NOTCHED,
                "notched, surgery?, spayed neutered?, status?, reproductive?, marked?",
                telling=common.mixed,
                possible=lambda profile, place: not holds_test_results(profile, place),
            ),
            Clue("ticked_notch", values.TICK, "", several=True, evident=_describes_notch),
        ),
        ("date", "dog_type | notched | ticked_notch"),
        _sightings,
        common.STREET_TOPIC,
        marks=frozenset({"walk", "km", "lactating"}),
        usual=True,
    ),
    Form(
        SIGHTINGS,
        _("A dog seen on the street"),
        Clues(*_SEEN),
        ("date", "sex | ticked", "topic"),
        _sightings,
        common.STREET_TOPIC,
    ),
)
