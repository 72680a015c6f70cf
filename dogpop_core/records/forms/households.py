"""Door-to-door surveys: a row for each household, or for each dog that it keeps."""

import re
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import ages, common, counting
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.species import SPECIES
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, mapped
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import HOUSEHOLDS, OWNED_DOGS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _

_MOST_LITTERS_A_YEAR = 3
_LARGEST_LITTER = 20
_MOST_PEOPLE, _MOST_DOGS = 40, 12
_MANY_HOMES = re.compile(r"^((total|(no|number)\W*of)\W*)?(households|houses|families)\b")
_ENOUGH_WITH_PUPS = 8
_VISIT = (
    common.SURVEY_AREA,
    *common.passive(common.dated("questionnaire|survey")[0]),
    *common.passive(*common.CALENDAR, weight=0),
    common.HOUSEHOLD,
    common.OWNER,
    *common.ALWAYS,
)


def _households(columns: Columns) -> pd.DataFrame:
    clue = "dogs" if "dogs" in columns else "some_dogs"
    pups, people = columns.total("pups"), columns.read("people")
    apart = clue == "some_dogs" or _pups_are_apart(columns, pups)
    dogs = columns.total(clue, Effect.LEFT_OUT, also="pups" * apart)
    counting.doubt_unread_total(columns, [clue, *["pups"] * apart], "dogs")
    keeps_none = columns.read("keeps_dogs", field="dogs").eq(False).fillna(False)
    dogs = dogs.mask(keeps_none & dogs.isna(), 0)
    message = problem_codes.NO_ANSWER
    columns.fault(dogs.isna() & ~columns.is_filled(clue), clue, message, Effect.NOT_A_RECORD)
    message = problem_codes.NO_PEOPLE
    columns.fault(people == 0, "people", message, Effect.CELL_IGNORED)
    columns.fault(pups > dogs, "pups", problem_codes.MORE_PUPS_THAN_DOGS, Effect.CELL_IGNORED)
    frame = pd.DataFrame(
        {
            "dogs": dogs,
            "people": people.mask((people == 0).fillna(False)),
            "area": common.read_area(columns),
            "pups": pups.mask((pups > dogs).fillna(False)),
        }
    )
    if "household" in columns:
        visit = [frame["area"], columns.peek_clue("date")]
        again = counting.seen_before(columns.read("household", None), visit, [dogs, people])
        counting.count_once(columns, again, "household")
    _doubt_sizes(columns, frame)
    return frame


def _pups_are_apart(columns: Columns, pups: Series) -> bool:
    """Whether "Dogs" leaves the pups out, as it must if any house has more pups than dogs."""
    heading = columns.heading_of("dogs")
    told = columns.is_mapped("pups") or columns.is_mapped("dogs") or columns.is_template
    if told or not pups.any() or "total" in columns.said("dogs"):
        return False
    more = (pups > columns.peek_clue("dogs")).any()
    shown = "apart" if more else "among" if (pups > 0).sum() >= _ENOUGH_WITH_PUPS else None
    if (verdict := columns.verdict("pups", shown)) is None:
        options = (
            mapped(_("Yes, it counts all the dogs"), heading, "dogs"),
            mapped(_("No, the pups are more dogs"), heading, "some_dogs"),
        )
        columns.doubts.append(
            Doubt(
                "pups",
                _("Does {heading} count the pups too?", heading=quoted(heading)),
                options,
                contradicts=True,
            )
        )
    return verdict == "apart"


def _doubt_sizes(columns: Columns, frame: pd.DataFrame) -> None:
    people, dogs = (
        frame[name].astype(float).median() if frame[name].count() else 0
        for name in ("people", "dogs")
    )
    homes = [p for p in columns.profile.counts if _MANY_HOMES.search(english(columns.heading(p)))]
    if homes or people > _MOST_PEOPLE or dogs > _MOST_DOGS:
        text = _(
            "The rows are too large to be single households. If they are whole areas, with {dogs} "
            "dogs in all, DogPop cannot use them as households. If they are street dogs, head "
            'them "Street dogs" with the year of the survey.',
            dogs=int(frame["dogs"].sum()),
        )
        columns.doubts.append(
            Doubt(
                "sizes",
                text,
                of_kind=True,
                contradicts=True,
                otherwise=_("A whole village or ward"),
            )
        )


def _totals_dogs(profile: Profile, place: int) -> bool:
    """A bare "Total" may as well be of people."""
    parts = (part for parts in profile.sums(place) for part in parts)
    of_dogs = any(profile.said(part) & {"dog", "dogs", "pup"} for part in parts)
    return counting.could_count(profile, place) and (profile.said(place) != {"total"} or of_dogs)


def _owned_dogs(columns: Columns) -> pd.DataFrame:
    sex = common.read_sex(columns, Effect.LEFT_OUT)
    age = ages.read_years(columns, "age", Effect.LEFT_OUT)
    columns.require(age, "age", problem_codes.NO_AGE)
    columns.require(sex, "sex", problem_codes.NO_SEX, where=age >= 1)
    frame = pd.DataFrame(
        {
            "sex": sex,
            "age": age,
            "vaccinated": columns.read("vaccinated"),
            "confined": columns.read("confined").fillna(~columns.read("roams", field="confined")),
            "area": common.read_area(columns),
        }
    )
    columns.fault(columns.read("died"), "died", problem_codes.DEAD, Effect.NOT_A_RECORD)
    if "dog_id" in columns and ("household" in columns or counting.names_a_dog(columns)):
        home = [frame["area"], columns.peek_clue("household")]
        again = counting.seen_before(columns.read("dog_id", None), home, [sex])
        counting.count_once(columns, again, "dog_id")
    for name, most in (
        ("litters_last_year", _MOST_LITTERS_A_YEAR),
        ("last_litter_size", _LARGEST_LITTER),
    ):
        number = columns.read(name)
        for doubtful, message in (
            ((sex == "male") & (number > 0), problem_codes.MALE_WITH_LITTER),
            ((sex != "male") & (number > most), problem_codes.TOO_MANY_FOR_ONE_DOG),
        ):
            columns.fault(doubtful, name, message, Effect.CELL_IGNORED)
            number = number.mask(doubtful.fillna(False))
        frame[name] = number
    return frame


_PEOPLE = Clue("people", values.ANSWER, "people household|population|, household size")
_DOGS = Clue(
    "dogs",
    values.ANSWER,
    "dogs owned| household|, dog number|count|total owned|?, total?",
    possible=_totals_dogs,
)

FORMS = (
    Form(
        HOUSEHOLDS,
        _("A household"),
        Clues(
            *_VISIT,
            replace(SPECIES, phrases="species", evident=None),
            _DOGS,
            Clue("some_dogs", values.ANSWER, "adult|juvenile|male|female dogs|", several=True),
            Clue("pups", values.ANSWER, "pup male|female| dogs|", several=True),
            Clue("keeps_dogs", values.yes_no(), "owned dog|dogs household|?, dog?"),
            replace(_PEOPLE, weight=2),
            Clue("id", values.NAME, "id", passive=True, weight=0),
        ),
        ("dogs | some_dogs people | some_dogs household",),
        _households,
        frozenset({"household", "questionnaire"}),
        marks=frozenset({"people", "household"}),
    ),
    Form(
        OWNED_DOGS,
        _("An owned dog in a questionnaire"),
        Clues(
            *_VISIT,
            common.SEX,
            *common.SEX_TICKS,
            Clue("age", values.YEARS, "age year|, age month|week, age year month", several=True),
            common.AGE_UNIT,
            Clue(
                "litters_last_year",
                values.ANSWER,
                "litter female| last| year, litter female|",
                weight=2,
            ),
            Clue(
                "last_litter_size",
                values.ANSWER,
                "last| litter size female|, last| litter pup birth|",
            ),
            Clue("vaccinated", values.VACCINATED, "rabies| vaccinated last| year|"),
            Clue("confined", values.CONFINED, "confined", weight=2),
            Clue("roams", values.yes_no(), "roaming?", weight=2),
            Clue("died", values.DIED, "died?"),
            common.DOG_ID,
            replace(counting.count_clue(""), phrases="count?, frequency|freq?"),
            *common.passive(
                common.BIRTH, common.NEUTERED, Clue("pregnant", values.PREGNANT, "pregnant")
            ),
            *common.passive(_PEOPLE, _DOGS, weight=0.5),
        ),
        ("sex | female male", "age"),
        _owned_dogs,
        frozenset({"household", "questionnaire"}),
        marks=frozenset(
            {"litters_last_year", "last_litter_size", "confined", "roams", "household"}
        ),
    ),
)
