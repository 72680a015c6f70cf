"""The clinic's books: a row for each dog operated on, or caught again."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import ages, common
from dogpop_core.records.forms.address import read_area_or_address
from dogpop_core.records.forms.dog_id import read_identifiers
from dogpop_core.records.forms.form import Clue, Form
from dogpop_core.records.forms.pregnancy import read_pregnancy
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import counted, quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import DATE, read_dates, read_other_dates
from dogpop_core.records.parsing.stray_dates import check_neighbours
from dogpop_core.records.schema.kinds import RECAPTURES, SURGERIES
from dogpop_core.records.schema.problems import Effect

_DAYS_IN_CLINIC = 14
_SEX_AND_AGE = tuple(
    f"{sex}_{age}" for sex in SURGERIES["sex"].choices for age in SURGERIES["age_class"].choices
)
_SURGERY = "surgery|spayed|castrated surgery|spayed|castrated|"


def _mostly_operated(procedures: Sequence[object]) -> bool:
    return procedures.count("not operated") < len(procedures) / 5


_REGISTER = (
    Clue(
        "date",
        DATE,
        f"""{_SURGERY} date|day time|, surgery vaccinated|notched date, dos?,
        {_SURGERY} time|?, date time|, day?, date admitted|in, date caught, date released""",
        loose=True,
    ),
    *common.CALENDAR,
    common.SEX,
    *common.SEX_TICKS,
    common.DOG_ID,
    common.AGE_CLASS,
    common.AGE_UNIT,
    *common.AGE_TICKS,
    *(Clue(name, values.TICK, f"{name.replace('_', ' ')}?") for name in _SEX_AND_AGE),
    Clue("birth", DATE, "birth date|?"),
    Clue(
        "pregnant",
        values.PREGNANT,
        "pregnant female|surgery|examined|, reproductive?, pregnant lactating female|",
        loose=True,
    ),
    Clue("not_pregnant", values.TICK, "not pregnant?, pregnant no?"),
    common.tally("foetuses", "foetus, pregnant foetus, litter size"),
    common.AREA,
    Clue("owned", values.OWNED, "owned type|stray|, owner?, type|class?, source?"),
    Clue("stray", values.yes_no(), "stray?"),
    Clue("vaccinated", values.VACCINATED, "rabies vaccinated date|, vaccinated date|"),
    Clue(
        "outcome",
        values.OUTCOME,
        "outcome surgery|case|, post| status surgery|case|?, released died|?",
        telling=_mostly_operated,
    ),
    Clue(
        "procedure",
        values.PROCEDURE,
        f"surgery type|name, {_SURGERY}?, spayed neutered?, type?, reason?",
        telling=_mostly_operated,
    ),
    Clue("cancelled", values.CANCELLED, "cancelled surgery| reason|, reason not operated"),
    Clue("already", values.yes_no(), "already surgery|spayed|castrated|notched?"),
    Clue("died", values.DIED, "died surgery|?"),
    Clue("death", DATE, "died date?"),
    Clue("species", values.IS_DOG, "species, dog type?"),
    Clue("notched", values.NOTCHED, "notched", passive=True, telling=all),
    *(replace(clue, passive=clue.name != "remarks") for clue in common.ALWAYS),
)


def _register(columns: Columns) -> pd.DataFrame:
    day = read_dates(columns)
    check_neighbours(columns, day)
    if ideas(heading := columns.heading_of("date")) & {"caught", "admitted", "released"}:
        columns.note(f"The day of surgery was taken from {quoted(heading)}.")
    procedure = columns.read("procedure", field="outcome")
    ticked = common.read_ticks(columns, _SEX_AND_AGE, "sex", Effect.LEFT_OUT)
    sex = _sex(columns, procedure, ticked.str.replace("_.*", "", regex=True))
    frame = pd.DataFrame(
        {
            "date": day,
            "sex": sex,
            **read_identifiers(columns),
            "age_class": _age_class(columns, day, ticked.str.replace(".*_", "", regex=True)),
            **read_pregnancy(columns, sex),
            "area": read_area_or_address(columns),
            "owned": columns.read("owned").fillna(~columns.read("stray", field="owned")),
            "vaccinated": columns.read("vaccinated"),
            "outcome": _outcome(columns, day, procedure),
        }
    )
    columns.fault(~columns.read("species"), "species", "{} is not a dog.", Effect.NOT_A_RECORD)
    _set_aside_unoperated(columns, frame)
    return frame


def _sex(columns: Columns, procedure: Series, ticked: Series) -> Series:
    implied = procedure.map({"spay": "female", "castration": "male"}).astype("str")
    sex = common.read_sex(columns, Effect.LEFT_OUT).fillna(ticked).fillna(implied)
    if "sex" not in columns:
        neuters = columns.read("procedure", None, common.sex_reader(columns, "procedure"))
        sex = sex.fillna(neuters.where(procedure == "sterilised"))
    message = "{} does not go with the dog's sex, which was kept. Check both."
    columns.fault(implied.notna() & (implied != sex), "procedure", message, Effect.POINTED_OUT)
    columns.require(sex, "sex", "The dog has no sex. Write female or male.")
    return sex


def _age_class(columns: Columns, day: Series, ticked: Series) -> Series:
    classes = ages.at_surgery(columns, day, ages.read_age_class(columns).fillna(ticked))
    if classes.isna().all():
        columns.note("The register gives no ages, so its dogs are taken as adults.")
    return classes


def _outcome(columns: Columns, day: Series, procedure: Series) -> Series:
    outcome = columns.read("outcome")
    remark = columns.read("remarks", field="outcome")
    days_lived = (read_other_dates(columns, "death") - day).dt.days
    for told, meaning in (
        (remark.notna() & (outcome.isna() | (outcome == "released")), remark),
        (columns.read("died", field="outcome") | days_lived.between(0, _DAYS_IN_CLINIC), "died"),
        (columns.read("cancelled", field="outcome"), "not operated"),
        (procedure == "not operated", "not operated"),
        (_found_sterilised(columns, outcome, procedure, remark), "already sterilised"),
    ):
        outcome = outcome.mask(told.fillna(False), meaning)
    return outcome


def _found_sterilised(columns: Columns, *said: Series) -> Series:
    reason = columns.read("cancelled", None, values.REMARK)
    in_words = pd.concat([*said, reason], axis=1).eq("already sterilised").any(axis=1)
    return in_words | columns.read("already", field="outcome").fillna(False)


def _set_aside_unoperated(columns: Columns, frame: pd.DataFrame) -> None:
    """Such a row is kept only for a pregnancy, or for a tattoo that may be a recapture."""
    refused, again = frame["outcome"] == "not operated", frame["outcome"] == "already sterilised"
    examined = refused & frame["pregnant"].fillna(False) & frame["date"].notna()
    known = again & frame["dog_id"].notna() & frame["date"].notna()
    clue = next((c for c in ("cancelled", "outcome", "procedure", "remarks") if c in columns), "")
    for where, message in (
        (refused & ~examined, "The dog was not operated on, so this is no surgery."),
        (again & ~known, "The dog was already sterilised, so this is no surgery."),
    ):
        columns.fault(where, clue if clue != "remarks" else "", message, Effect.NOT_A_RECORD)
    if examined.any():
        females = counted(int(examined.sum()), "pregnant female")
        columns.note(f"Not operated on, so counted as examined but not as surgeries: {females}.")
    if known.any():
        dogs = counted(int(known.sum()), "dog")
        columns.note(f"Already sterilised, so no surgery, but a recapture if on file: {dogs}.")


def _recaptures(columns: Columns) -> pd.DataFrame:
    day, ids = read_dates(columns), read_identifiers(columns)
    columns.require(ids["dog_id"], "dog_id", "The dog has no tattoo or tag number. Fill it in.")
    return pd.DataFrame({"date": day, **ids, "reason": columns.read("reason")})


FORMS = (
    Form(
        SURGERIES,
        _REGISTER,
        ("date", "|".join(("sex", "female", "male", "procedure", *_SEX_AND_AGE))),
        _register,
        hints=frozenset({"surgery", "spayed", "castrated", "neutered"}),
    ),
    Form(
        RECAPTURES,
        (
            Clue(
                "date", DATE, "recapture caught| date, date time|, caught|admitted date", loose=True
            ),
            *common.CALENDAR,
            common.DOG_ID,
            Clue("reason", values.REASON, "reason recapture|caught|admitted| recapture|, type?"),
            *common.passive(common.SEX, common.AGE_CLASS, common.AREA),
            Clue("surgery_date", DATE, "surgery|released date?", passive=True),
            *common.ALWAYS,
        ),
        ("date", "dog_id"),
        _recaptures,
        hints=frozenset({"recapture"}),
        hallmarks=frozenset({"reason"}),
    ),
)
