"""Totals of work done: surgeries by month, and vaccinations by campaign day."""

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.dates import read_month
from dogpop_core.records.forms import common
from dogpop_core.records.forms.common import tally
from dogpop_core.records.forms.form import Clue, Form
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import DATE, MONTH, YEAR, read_dates
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS, VACCINATIONS
from dogpop_core.records.schema.problems import Effect

_DONE = "surgery|spayed|castrated|"
_MONTH = (
    Clue("month", MONTH, "month year| name|, surgery month, date, week date|start|?, day?"),
    Clue("year", YEAR, "year?"),
)
_FINDINGS = (
    tally("examined", "adult| female| examined pregnant|"),
    tally("pregnant", "adult| female| pregnant"),
    tally("vaccinated", "rabies| vaccinated"),
    common.AREA,
    *common.ALWAYS,
)
_SURGERY_HINTS = frozenset({"surgery", "spayed", "castrated", "month"})


def _monthly(columns: Columns, spayed: Series, castrated: Series) -> pd.DataFrame:
    frame = pd.DataFrame(
        {
            "spayed": spayed,
            "castrated": castrated,
            **{name: columns.read(name) for name in ("examined", "pregnant", "vaccinated")},
        }
    )
    figures = [clue.name for clue in columns.form.clues if clue.reader is values.COUNT]
    blank = ~np.any([columns.is_filled(clue) for clue in figures], axis=0)
    columns.fault(blank, "spayed", "The row has no figures.", Effect.NOT_A_RECORD)
    columns.require(spayed, "spayed", "The number spayed is missing. Write 0 if there were none.")
    impossible = (frame["pregnant"] > frame["examined"]).fillna(False)
    message = "{} pregnant is more than were examined, so neither is used. Check both."
    columns.fault(impossible, "pregnant", message, Effect.CELL_IGNORED)
    frame.loc[impossible, ["examined", "pregnant"]] = pd.NA
    if "pregnant" in columns and "examined" not in columns:
        columns.note("Pregnancies give no rate without a column of how many were examined.")
    month = read_dates(columns, "month", read=read_month)
    return frame.assign(month=month, area=common.read_area(columns))


def _by_column(columns: Columns) -> pd.DataFrame:
    spayed, castrated = (
        columns.total(name, effect) if name in columns else columns.total(f"{name}_by_age", effect)
        for name, effect in (("spayed", Effect.LEFT_OUT), ("castrated", Effect.CELL_IGNORED))
    )
    if "neutered" in columns:
        castrated = _neutered_of_males(columns, castrated)
    if "all_surgeries" in columns and castrated.isna().all():
        rest = columns.read("all_surgeries", field="castrated") - spayed
        castrated = rest.where((rest >= 0).fillna(False))
        columns.note("The number castrated was taken as the total less the number spayed.")
    return _monthly(columns, spayed, castrated)


def _neutered_of_males(columns: Columns, males: Series) -> Series:
    """Beside "Spayed", "Neutered" is how many of the "Males" were castrated."""
    heading = columns.heading_of("castrated")
    done = ideas(heading) & {"castrated", "surgery", "neutered"}
    if not heading or done or "spayed" not in ideas(columns.heading_of("spayed")):
        return males
    neutered = columns.read("neutered", field="castrated")
    both_sexes = (neutered > males).sum() > len(males) / 2
    used, unused = ("castrated", "neutered") if both_sexes else ("neutered", "castrated")
    del columns.used[columns.places(unused)[0]]
    columns.note(
        f"The number castrated was taken from {quoted(columns.heading_of(used))}, "
        f"not {quoted(columns.heading_of(unused))}."
    )
    return males if both_sexes else neutered


def _by_row(columns: Columns) -> pd.DataFrame:
    sex = common.read_sex(columns, Effect.LEFT_OUT)
    columns.require(sex, "sex", "The row has no sex. Write female or male.")
    dogs = columns.read("dogs", Effect.LEFT_OUT, field="spayed")
    return _monthly(columns, dogs.mask(sex == "male", 0), dogs.mask(sex == "female", 0))


def _campaign_days(columns: Columns) -> pd.DataFrame:
    if "dogs" in columns:
        dogs = columns.read("dogs", Effect.LEFT_OUT)
    elif "some_dogs" in columns:
        dogs = columns.total("some_dogs", Effect.LEFT_OUT)
    else:
        dogs = columns.nothing("Int64").fillna(1)
        columns.note("Each row was taken as one dog vaccinated.")
    columns.require(dogs, "dogs", "The number of dogs is missing. Write 0 if there were none.")
    columns.fault(~columns.read("species"), "species", "{} is not a dog.", Effect.NOT_A_RECORD)
    return pd.DataFrame(
        {
            "date": read_dates(columns),
            "dogs": dogs,
            "area": common.read_area(columns),
            "campaign": columns.read("campaign"),
        }
    )


_CAMPAIGN = (
    common.AREA,
    Clue("campaign", values.NAME, "campaign type|strategy|, vaccinated| strategy, campaign name"),
    Clue("species", values.IS_DOG, "species"),
    *common.ALWAYS,
)
_VACCINATION_HINTS = frozenset({"vaccinated", "rabies"})

FORMS = (
    Form(
        MONTHLY_TOTALS,
        (
            *_MONTH,
            tally("spayed", f"spayed female|surgery| female|, female {_DONE}"),
            tally("castrated", f"castrated male|surgery| male|, male {_DONE}, neutered"),
            tally("spayed_by_age", f"female adult|juvenile|pup|owned|stray {_DONE}", several=True),
            tally("castrated_by_age", f"male adult|juvenile|pup|owned|stray {_DONE}", several=True),
            tally("all_surgeries", "total surgery|neutered, surgery, total"),
            *common.passive(
                tally("females_caught", "female caught|admitted"),
                tally("males_caught", "male caught|admitted|"),
                tally("neutered", "neutered"),
            ),
            *_FINDINGS,
        ),
        ("month", "spayed | spayed_by_age"),
        _by_column,
        hints=_SURGERY_HINTS,
    ),
    Form(
        MONTHLY_TOTALS,
        (
            *_MONTH,
            common.SEX,
            tally("dogs", "dogs surgery|?, count?, total?, number surgery?, surgery?"),
            *_FINDINGS,
        ),
        ("month", "sex", "dogs"),
        _by_row,
        hints=_SURGERY_HINTS,
    ),
    Form(
        VACCINATIONS,
        (
            *common.dated("vaccinated|campaign"),
            tally("dogs", "rabies| vaccinated?, dogs, total, dog number?, count, doses"),
            tally("some_dogs", "male|female|adult|pup|owned|stray vaccinated|", several=True),
            *_CAMPAIGN,
        ),
        ("date", "dogs | some_dogs"),
        _campaign_days,
        hints=_VACCINATION_HINTS,
        hallmarks=frozenset({"campaign"}),
    ),
    Form(
        VACCINATIONS,
        (
            Clue("date", DATE, "rabies| vaccinated date"),
            *common.passive(common.SEX, common.AGE_CLASS, common.DOG_ID),
            *_CAMPAIGN,
        ),
        ("date", "sex | dog_id | species"),
        _campaign_days,
        hints=_VACCINATION_HINTS,
        hallmarks=frozenset({"campaign"}),
    ),
)
