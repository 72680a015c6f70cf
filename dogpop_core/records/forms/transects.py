"""Transects after a campaign: dogs with and without its collar, counted or one to a row."""

from collections.abc import Sequence

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import common, counting
from dogpop_core.records.forms.common import tally
from dogpop_core.records.forms.form import Form
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import read_dates
from dogpop_core.records.parsing.doubts import Doubt
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import TRANSECTS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _

_TOPIC = frozenset({"transect", "vaccinated", "campaign"})


def _transect(columns: Columns, collared: Series, uncollared: Series) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "date": read_dates(columns, required=False),
            "area": common.read_area(columns),
            "collared": collared,
            "uncollared": uncollared,
        }
    )


def _from_the_start(collared: Sequence[object]) -> bool:
    """In a mark-resight survey, no dog is marked yet on the first day."""
    return collared[0] != 0


def _transect_counts(columns: Columns) -> pd.DataFrame:
    words = [*columns.table.heading_texts, *columns.table.titles]
    if not any(ideas(text) & (_TOPIC | {"collar"}) for text in words) and not columns.is_mapped(
        "collared"
    ):
        columns.doubts.append(
            Doubt("marks", _("The table does not say what the mark is."), of_kind=True)
        )
    collared = columns.read("collared", Effect.LEFT_OUT)
    if "uncollared" in columns:
        uncollared = columns.read("uncollared", Effect.LEFT_OUT)
        counting.check_total(columns, "dogs", collared + uncollared)
    else:
        dogs = columns.read("dogs", Effect.LEFT_OUT, field="uncollared")
        uncollared = common.remainder(columns, "dogs", dogs, collared.to_frame(), "uncollared")
    message = problem_codes.NO_COUNT
    columns.require(collared, "collared", message)
    columns.require(uncollared, "uncollared", message, where=collared.notna())
    return _transect(columns, collared, uncollared)


def _transect_dogs(columns: Columns) -> pd.DataFrame:
    collar = columns.read("collar", Effect.LEFT_OUT, field="collared")
    if collar.all() and (blanks := int((~columns.is_filled("collar")).sum())):
        common.doubt_blanks(columns, "collar", blanks)
    message = problem_codes.NO_COLLAR_ANSWER
    columns.fault(
        ~columns.is_filled("collar"), "collar", message, Effect.LEFT_OUT, field="collared"
    )
    return _transect(columns, collar.astype("Int64"), (~collar).astype("Int64"))


FORMS = (
    Form(
        TRANSECTS,
        _("A count of dogs with and without a vaccination mark"),
        Clues(
            *common.ON_THE_STREET,
            Clue(
                "collared",
                values.COUNT,
                "collar seen|, vaccinated collar|marked, marked seen|?",
                weight=2,
                telling=_from_the_start,
            ),
            tally("uncollared", "uncollared seen|, not vaccinated unmarked|, unmarked seen|?"),
            tally("dogs", "total seen|?, seen?"),
            *common.passive(common.KM),
        ),
        ("collared", "uncollared | dogs"),
        _transect_counts,
        _TOPIC,
    ),
    Form(
        TRANSECTS,
        _("A dog seen with or without a collar"),
        Clues(
            *common.ON_THE_STREET,
            Clue(
                "collar",
                values.COLLARED,
                "collar seen|present|vaccinated|?",
                weight=2.5,
                telling=common.mixed,
            ),
            counting.count_clue("seen"),
            *common.passive(common.SEX, common.AGE_CLASS, common.DOG_ID, common.KM),
        ),
        ("collar",),
        _transect_dogs,
        _TOPIC,
    ),
)
