"""Mark-resight surveys: a tally for each day, or a history for each dog."""

import re
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.quantities import count
from dogpop_core.records.forms import ages, common, counting
from dogpop_core.records.forms.common import tally
from dogpop_core.records.forms.day_columns import DAY_WORDS, heads_a_day, is_among_ticks, read_days
from dogpop_core.records.forms.form import Form
from dogpop_core.records.language.spelling import heading_key
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import read_dates
from dogpop_core.records.parsing.doubts import Doubt
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import MARK_RESIGHT, SIGHTING_HISTORIES
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _

_TOPIC = frozenset({"marked", "resighted", "history"})
_MARKING = ("newly_marked", "released", "removed")
_SORTS = ("notched", "males", "females", "pups", "juveniles", "adults")


def _survey_days(columns: Columns) -> pd.DataFrame:
    marked = columns.read("marked_seen", Effect.LEFT_OUT, values.IF_ANY)
    if "seen" in columns:
        seen = columns.read("seen", Effect.LEFT_OUT, values.IF_ANY)
    else:
        seen = marked.fillna(0) + columns.read("unmarked", Effect.LEFT_OUT, field="seen")
    area = common.read_area(columns)
    # Nothing is marked on a survey's last day, so "n/a" is no loss there.
    with columns.overlooking(~area.duplicated(keep="last").to_numpy()):
        marking = {name: columns.read(name) for name in _MARKING}
    frame = pd.DataFrame(
        {
            "area": area,
            "date": read_dates(columns, required=False),
            "day": columns.read("day"),
            "seen": seen,
            "marked_seen": marked,
            **marking,
            **{name: columns.read(name) for name in _SORTS},
        }
    )
    # On a day of marking alone nobody counts, and on the first day there are no marks to see.
    only_marking = (frame["newly_marked"] > 0).fillna(False) & seen.isna() & marked.isna()
    first_day = ~frame["area"].duplicated() & seen.notna()
    frame["seen"] = seen.mask(only_marking, 0)
    frame["marked_seen"] = marked.mask(only_marking | (first_day & marked.isna()), 0)
    for name in ("seen", "marked_seen"):
        columns.require(frame[name], name, problem_codes.NO_COUNT)
    message = problem_codes.MORE_MARKED_THAN_SEEN
    columns.fault(marked > seen, "marked_seen", message, Effect.LEFT_OUT)
    if (
        not any(name in columns for name in _MARKING)
        and 2 * (marked[first_day] > 0).sum() > first_day.sum()
    ):
        text = _("Marked dogs are seen on the first day, and no column says when they were marked.")
        columns.doubts.append(Doubt("marks", text, of_kind=True, contradicts=True))
    if "date" not in columns and "day" not in columns:
        frame["day"] = frame.groupby("area", dropna=False).cumcount() + 1
        columns.note(_("The rows have no date or day, so they were taken as days in order."))
    return frame


def _histories(columns: Columns) -> pd.DataFrame:
    area, start = common.read_area(columns), read_dates(columns, required=False)
    if "history" in columns:
        history = _padded(columns, columns.read("history", Effect.LEFT_OUT), [area, start])
    else:
        history = read_days(columns)
    columns.require(history, "history", problem_codes.NO_HISTORY)
    message = problem_codes.NEVER_SEEN
    columns.fault(history.str.fullmatch("0+"), "history", message, Effect.LEFT_OUT)
    return pd.DataFrame(
        {
            "area": area,
            "date": start,
            "dog_id": columns.read("dog_id"),
            "history": history,
            "sex": common.read_sex(columns, Effect.CELL_IGNORED),
            "notched": columns.read("notched"),
            "age_class": ages.read_age_class(columns),
        }
    )


def _padded(columns: Columns, history: Series, survey: list[Series]) -> Series:
    """A spreadsheet takes 0110 for the number 110. If any zero survives, none was lost."""
    days = history.str.len().groupby(survey, dropna=False).transform("max")
    short = history.str.len() < days
    if not short.any() or history.str.match("0+1").any():
        return history
    columns.note(_("Histories had lost their leading zeros, which were put back."))
    zeros = ["0" * int(lost) for lost in (days - history.str.len()).fillna(0)]
    return pd.Series(zeros, dtype="str") + history


def _numbers_days(profile: Profile, place: int) -> bool:
    """A lone "d" over ones and zeros is some flag."""
    return not profile.is_flag(place) or len(heading_key(profile.table.headings[place].text)) > 1


_DAY_NUMBER = values.Reader(
    lambda text: count(re.sub(f"^{DAY_WORDS}", "", english(text))), dtype="Int64"
)

FORMS = (
    Form(
        MARK_RESIGHT,
        _("A day of a mark-resight survey"),
        Clues(
            common.SURVEY_AREA,
            Clue("day", _DAY_NUMBER, "survey| day?", possible=_numbers_days),
            *common.dated("survey"),
            tally("seen", "seen, caught, total, dogs, count"),
            tally(
                "marked_seen",
                "marked seen|resighted|recapture, resighted|recapture, already| marked seen|",
                weight=2,
            ),
            tally("unmarked", "unmarked seen|"),
            tally("newly_marked", "new marked, new, marked today, marked"),
            tally("released", "released marked|"),
            tally("removed", "removed|died marked|"),
            tally("notched", "notched|surgery seen|"),
            *(tally(name, f"{name} seen|") for name in _SORTS[1:]),
            *common.ALWAYS,
        ),
        ("seen | unmarked", "marked_seen"),
        _survey_days,
        _TOPIC,
    ),
    Form(
        SIGHTING_HISTORIES,
        _("A dog, and the days of a survey on which it was seen"),
        Clues(
            common.SURVEY_AREA,
            *common.dated("survey"),
            replace(common.DOG_ID, several=False),
            Clue("history", values.HISTORY, "caught|seen|resighted|recapture| history", weight=3),
            Clue(
                "seen_on_day",
                values.TICK,
                "",
                several=True,
                evident=heads_a_day,
                fits=is_among_ticks,
            ),
            replace(counting.count_clue(""), phrases="frequency|freq?, dogs?"),
            common.SEX,
            Clue("notched", values.NOTCHED, "notched, surgery?"),
            common.AGE_CLASS,
            *common.ALWAYS,
        ),
        ("history | seen_on_day",),
        _histories,
        _TOPIC,
    ),
)
