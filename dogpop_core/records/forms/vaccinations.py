"""Vaccinations without surgery: totals for a day or a month, or a list of animals."""

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.dates import read_month
from dogpop_core.records.forms import common, counting
from dogpop_core.records.forms.common import tally
from dogpop_core.records.forms.form import Form
from dogpop_core.records.language.ideas import KNOWN
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import read_dates
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import VACCINATIONS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _

_TOPIC = frozenset({"vaccinated", "rabies", "vaccinator", "doses"})
_ACTION = values.yes_no("vaccinated", "previous|already|before|^un|miss|refus|escap|\\bnot\\b")


def _doses(columns: Columns, dogs: Series) -> pd.DataFrame:
    by_month = "date" not in columns and not any(c.day for c in columns.table.contexts)
    if by_month:
        columns.note(_("Each month's doses are dated its first day."))
    return pd.DataFrame(
        {
            "date": read_dates(columns, "month", read=read_month)
            if by_month
            else read_dates(columns),
            "dogs": dogs,
            "area": common.read_area(columns),
            "campaign": columns.read("campaign"),
        }
    )


def _totals(columns: Columns) -> pd.DataFrame:
    if "dogs" in columns:
        dogs = columns.read("dogs", Effect.LEFT_OUT)
        if len(columns.places("some_dogs")) > 1:
            parts = columns.total("some_dogs", None)
            message = problem_codes.TOTAL_USED_BELOW_PARTS
            columns.fault(dogs < parts, "dogs", message, Effect.POINTED_OUT)
    else:
        dogs = columns.total("some_dogs", Effect.LEFT_OUT)
    counting.doubt_unread_total(columns, ["dogs" if "dogs" in columns else "some_dogs"], "dogs")
    columns.require(dogs, "dogs", problem_codes.NO_NUMBER_OF_DOGS)
    return _doses(columns, dogs)


def _animals(columns: Columns) -> pd.DataFrame:
    frame = _doses(columns, columns.nothing("Int64").fillna(1))
    if "count" not in columns:
        columns.note(_("Each row was taken as one dog vaccinated."))
    message = problem_codes.NOT_VACCINATED
    columns.fault(
        ~columns.read("vaccinated", field="dogs"), "vaccinated", message, Effect.NOT_A_RECORD
    )
    given = columns.read("action", Effect.LEFT_OUT, field="dogs")
    columns.fault(~given, "action", problem_codes.NO_DOSE, Effect.NOT_A_RECORD)
    if "dog_id" in columns and counting.names_a_dog(columns):
        sex, day = columns.peek_clue("sex"), [frame["date"], frame["area"]]
        again = counting.seen_before(columns.read("dog_id", None), day, [sex])
        counting.count_once(columns, again, "dog_id")
    return frame


def _says_what_was_done(profile: Profile, place: int) -> bool:
    """Under a heading such as "Action", cells such as "Vaccinated" and "Missed"."""
    plain = profile.said(place) & KNOWN <= {"outcome", "status", "vaccinated"}
    done = [text for text in profile.samples[place] if english(text).startswith("vaccinated")]
    return plain and len(done) > len(profile.samples[place]) / 3


_CAMPAIGN = (
    *common.dated("rabies| vaccinated|campaign"),
    Clue(
        "area",
        values.NAME,
        f"{common.AREA.phrases}, vaccinated|campaign location|{common.PLACES}",
        possible=common.AREA.possible,
        evident=common.SURVEY_AREA.evident,
    ),
    Clue(
        "campaign",
        values.NAME,
        "campaign type|strategy|, vaccinated| strategy, campaign name",
        weight=0.5,
    ),
    *common.ALWAYS,
)

FORMS = (
    Form(
        VACCINATIONS,
        _("Vaccinations added up for a day or a month"),
        Clues(
            *_CAMPAIGN,
            Clue(
                "dogs",
                values.COUNT,
                "rabies| vaccinated doses|?, dogs, total, dog number?, count, rabies| doses",
                possible=counting.could_count,
            ),
            tally("some_dogs", "male|female|adult|pup|owned|stray vaccinated|", several=True),
            *common.passive(common.SEX),
        ),
        ("date | month", "dogs | some_dogs"),
        _totals,
        _TOPIC,
        marks=frozenset({"campaign"}),
    ),
    Form(
        VACCINATIONS,
        _("A dog that was vaccinated"),
        Clues(
            *_CAMPAIGN,
            common.DOG_ID,
            Clue("vaccinated", values.yes_no(r"^vaccinated$"), "rabies| vaccinated today|?"),
            Clue("action", _ACTION, "", weight=2, evident=_says_what_was_done),
            counting.count_clue("vaccinated"),
            *common.passive(common.SEX, *common.SEX_TICKS, common.AGE_CLASS, common.BIRTH),
            *common.passive(Clue("owned", values.OWNED, "owned type|stray|?"), common.NEUTERED),
            common.OWNER,
        ),
        ("date", "sex | female male | species | dog_id topic | owner topic"),
        _animals,
        _TOPIC,
        marks=frozenset({"campaign", "action"}),
    ),
)
