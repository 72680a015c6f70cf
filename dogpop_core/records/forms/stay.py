"""A dog's stay at the clinic: the days of its catching, its release or its death."""

import re
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import common
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import Clue
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import DATE, read_dates_near
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import LONGEST_STAY_DAYS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text.stored import Coded

_DAYS_TO_SURGERY = 14
"""A dog that was caught this lately may still be waiting for its surgery."""
_NOT_RELEASED = re.compile(
    r"\D*\b(not?|kennel\w*|pending|await\w*|held|hold|treatment|observation|recover\w+|admitted"
    r"|hospital\w*|clinic|adopt\w+|shelter|died|dead|death|expired|euthan\w+)\b\D*"
)
_RELEASED = values.Reader(
    lambda text: bool(
        re.match(r"(released?|returned|discharged)\b(?!.*\b(not|pending|due)\b)", english(text))
    ),
    dtype="boolean",
)


def _date(name: str, phrases: str, weight: float = 0.5) -> Clue:
    return Clue(name, DATE, phrases, weight=weight, possible=common.could_be_dates, extra=True)


STAY_CLUES = (
    _date("catch_date", "caught date time|, caught?, admitted|in date time|, admitted|doc|doa?"),
    _date("release_date", "released|return date time|, released|dor?"),
    replace(_date("death_date", "died|euthanasia date time|, died day|?", 1), possible=None),
    Clue(
        "has_left",
        values.yes_no(),
        "",
        weight=0,
        extra=True,
        named=lambda heading: heading == "has_left",
    ),
)


def read_stay(columns: Columns, day: Series) -> pd.DataFrame:
    """catch_date, release_date and death_date. One that cannot be right costs only its cell."""
    caught = read_dates_near(columns, "catch_date", day, earlier=True)
    near = day.fillna(caught)
    released = read_dates_near(columns, "release_date", near, skip=_NOT_RELEASED)
    died = read_dates_near(columns, "death_date", near, skip=re.compile(r"no|nil|none|alive|0"))
    # A register with no day of surgery is dated by one end of the stay.
    said = frozenset[str]() if "date" not in columns else columns.said("date") - {"date", "time"}
    if "catch_date" not in columns and said and said <= {"caught", "admitted", "in"}:
        caught = day
    elif "release_date" not in columns and said == {"released"}:
        released = day

    def without(dates: Series, clue: str, wrong: Series, problem: Coded) -> Series:
        columns.fault(wrong, clue, problem, Effect.CELL_IGNORED)
        return dates.mask(wrong)

    longest, too_long = pd.Timedelta(days=LONGEST_STAY_DAYS), problem_codes.STAY_OF_MONTHS
    caught = without(caught, "catch_date", caught > day, problem_codes.CAUGHT_AFTER_SURGERY)
    caught = without(caught, "catch_date", day - caught > longest, too_long)
    early = problem_codes.RELEASED_BEFORE_SURGERY
    released = without(released, "release_date", released < near, early)
    released = without(released, "release_date", released - caught.fillna(day) > longest, too_long)
    died = without(died, "death_date", died < near, problem_codes.DIED_BEFORE_SURGERY)
    return pd.DataFrame({"catch_date": caught, "release_date": released, "death_date": died})


def read_has_left(columns: Columns, stay: pd.DataFrame) -> Series:
    """Yes for a dog that was released on a day that is not known. It is not in the kennels."""
    left = columns.read("has_left")
    if "release_date" not in columns:
        return left
    undated = stay["release_date"].isna()
    told = columns.read("release_date", None, values.Reader(_names_a_day, dtype="boolean"))
    ahead = columns.peek_clue("release_date") - pd.Timestamp(columns.conventions.today)
    told &= ~ahead.dt.days.between(1, LONGEST_STAY_DAYS)  # A release that is only planned.
    if "has_left" not in columns:
        for clue in ("outcome", "remarks"):
            told |= columns.peek(columns.places(clue)[0], _RELEASED) if clue in columns else False
        told |= columns.read("released", None).fillna(False)
    return left.mask((undated & told).fillna(False), True)


def _names_a_day(text: str) -> bool:
    return bool(re.search(r"[1-9]", english(text)) or _RELEASED.read(text))


def date_the_unoperated(columns: Columns, frame: pd.DataFrame) -> pd.DataFrame:
    """A dog with a day of catching and none of surgery was not operated on, or not yet."""
    if "catch_date" not in columns or "date" not in columns:
        return frame
    unsaid = frame["date"].isna() & frame["catch_date"].notna()
    unsaid &= ~columns.peek(columns.places("date")[0], values.Reader(_names_a_day, dtype="boolean"))
    outcome = frame["outcome"].mask(
        unsaid & (frame["outcome"] == "died") & _no_sign_of_surgery(frame), "not operated"
    )
    # One that is still at the clinic may yet have its surgery, and so come in a later file.
    refused = unsaid & outcome.isin(["not operated", "already sterilised"]) & has_gone(frame)
    lately = frame[["date", "catch_date"]].max().max() - pd.Timedelta(days=_DAYS_TO_SURGERY)
    waiting = unsaid & ~refused & (frame["catch_date"] >= lately) & _no_sign_of_surgery(frame)
    waiting &= ~has_gone(frame) & (outcome.fillna("released") == "released")
    explained = (refused | waiting).to_numpy(bool)
    columns.faults[:] = [f.without(explained) if f.field == "date" else f for f in columns.faults]
    columns.fault(waiting, "date", problem_codes.NOT_YET_OPERATED, Effect.NOT_A_RECORD)
    return frame.assign(date=frame["date"].mask(refused, frame["catch_date"]), outcome=outcome)


def has_gone(frame: pd.DataFrame) -> Series:
    return frame[["release_date", "death_date", "has_left"]].notna().any(axis=1)


def _no_sign_of_surgery(frame: pd.DataFrame) -> Series:
    return frame["surgeon"].isna() & frame["foetuses"].isna()
