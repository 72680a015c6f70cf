"""Door-to-door surveys: a row for each household, or for each dog that it keeps."""

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import ages, common
from dogpop_core.records.forms.form import Clue, Form
from dogpop_core.records.parsing.columns import Columns
from dogpop_core.records.schema.kinds import HOUSEHOLDS, OWNED_DOGS
from dogpop_core.records.schema.problems import Effect

_MOST_LITTERS_A_YEAR = 3
_LARGEST_LITTER = 20
_HOUSEHOLD = Clue("household", values.NAME, "household id|", passive=True)
_VISIT = (common.AREA, *common.passive(*common.dated("questionnaire|survey")), *common.ALWAYS)


def _households(columns: Columns) -> pd.DataFrame:
    clue = "dogs" if "dogs" in columns else "some_dogs"
    dogs, people = columns.total(clue, Effect.LEFT_OUT), columns.read("people")
    keeps_none = columns.read("keeps_dogs", field="dogs").eq(False).fillna(False)
    dogs = dogs.mask(keeps_none & dogs.isna(), 0)
    message = "The household gave no answer, which is not the same as no dogs."
    columns.fault(dogs.isna() & ~columns.is_filled(clue), clue, message, Effect.NOT_A_RECORD)
    message = "A household that answered has someone in it. Check the count."
    columns.fault(people == 0, "people", message, Effect.CELL_IGNORED)
    people = people.mask((people == 0).fillna(False))
    area, pups = common.read_area(columns), columns.read("pups")
    return pd.DataFrame({"dogs": dogs, "people": people, "area": area, "pups": pups})


def _owned_dogs(columns: Columns) -> pd.DataFrame:
    sex = common.read_sex(columns, Effect.LEFT_OUT)
    age = ages.read_years(columns, "age", Effect.LEFT_OUT)
    columns.require(age, "age", "The dog has no age. Fill it in.")
    columns.require(sex, "sex", "The dog has no sex. Write female or male.", where=age >= 1)
    frame = pd.DataFrame(
        {
            "sex": sex,
            "age": age,
            "vaccinated": columns.read("vaccinated"),
            "confined": columns.read("confined").fillna(~columns.read("roams", field="confined")),
            "area": common.read_area(columns),
        }
    )
    for name, most in (
        ("litters_last_year", _MOST_LITTERS_A_YEAR),
        ("last_litter_size", _LARGEST_LITTER),
    ):
        number = columns.read(name)
        for doubtful, message in (
            ((sex == "male") & (number > 0), "A male has a litter. Correct the sex or this cell."),
            ((sex != "male") & (number > most), "{} is more than one dog can have. Check it."),
        ):
            columns.fault(doubtful, name, message, Effect.CELL_IGNORED)
            number = number.mask(doubtful.fillna(False))
        frame[name] = number
    return frame


FORMS = (
    Form(
        HOUSEHOLDS,
        (
            Clue("dogs", values.ANSWER, "dogs owned| household|, dog number|count owned|?"),
            Clue("some_dogs", values.ANSWER, "adult|pup|male|female dogs|", several=True),
            Clue("pups", values.ANSWER, "pup"),
            Clue("keeps_dogs", values.yes_no(), "owned dog|dogs household|?, dog?"),
            Clue("people", values.ANSWER, "people household|, household size"),
            _HOUSEHOLD,
            Clue("id", values.NAME, "id", passive=True),
            *_VISIT,
        ),
        ("dogs | some_dogs people",),
        _households,
        hints=frozenset({"household", "questionnaire"}),
        hallmarks=frozenset({"people", "household"}),
    ),
    Form(
        OWNED_DOGS,
        (
            common.SEX,
            *common.SEX_TICKS,
            Clue("age", values.YEARS, "age year|, age month|week, age year month", several=True),
            common.AGE_UNIT,
            Clue("litters_last_year", values.ANSWER, "litter last| year, litter"),
            Clue("last_litter_size", values.ANSWER, "last| litter size, last| litter pup birth|"),
            Clue("vaccinated", values.VACCINATED, "rabies| vaccinated last| year|"),
            Clue("confined", values.CONFINED, "confined"),
            Clue("roams", values.yes_no(), "roaming?"),
            _HOUSEHOLD,
            *common.passive(common.DOG_ID),
            *_VISIT,
        ),
        ("sex | female male", "age"),
        _owned_dogs,
        hints=frozenset({"owned", "household", "questionnaire"}),
        hallmarks=frozenset({"litters_last_year", "last_litter_size", "confined", "household"}),
    ),
)
