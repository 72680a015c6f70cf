"""A sighting history that is written with a column for each day."""

import re

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.dates import is_full_date, written
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import DATE
from dogpop_core.records.parsing.doubts import Doubt, Option
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.answers import IGNORE, Answers
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, listed

DAY_WORDS = r"(?:day|d|occasion|occ|session|visit)[ _.-]*"
_FEWEST_TO_FORGIVE = 10
_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\.?")
_OF_A_SURVEY = re.compile(
    r"(seen|sight\w*|resight\w*|cap(ture)?|caught|survey|round|period|primary|secondary|walk"
    rf"|pass|on|{DAY_WORDS}|st|nd|rd|th|[psotrvc]|[\W\d_])+"
)


def is_named_as_a_day(heading: str) -> bool:
    words, day = english(heading), written(heading)
    numbered = re.fullmatch(rf"(seen[ _]?(on )?)?({DAY_WORDS})?\d\d?", words)
    dated = is_full_date(heading) or (day and day.month and day.numbers)
    return bool(numbered or dated or _WEEKDAY.fullmatch(words))


def _stem(heading: str) -> str:
    return re.sub(r"\d+(st|nd|rd|th)?|(?<=[ _])[a-h]$", "0", english(heading))


def heads_a_day(profile: Profile, place: int) -> bool:
    """By its heading, or as one of several numbered columns of ticks that hold every dog."""
    headings = profile.table.heading_texts
    if is_named_as_a_day(headings[place]):
        return True
    stem = _stem(headings[place])
    alike = _numbered_alike(profile, place)
    if not is_among_ticks(profile, place) or not len(profile.table):
        return False
    texts = [profile.table.texts[profile.table.codes[:300, p]] for p in alike]
    seen = np.sum(
        [
            [values.TICK.accepts(t) and bool(values.TICK.read(t)) for t in column]
            for column in texts
        ],
        axis=0,
    )
    dated = any(sample and is_full_date(sample[0]) for sample in profile.samples)
    possible = (seen > 0).mean() >= 0.9 and seen.max() > 1
    return bool(possible and (not dated or _OF_A_SURVEY.fullmatch(stem)))


def _numbered_alike(profile: Profile, place: int) -> list[int]:
    stems = list(map(_stem, profile.table.heading_texts))
    return [p for p, stem in enumerate(stems) if "0" in stem and stem == stems[place]]


def is_among_ticks(profile: Profile, place: int) -> bool:
    """A slip of the pen costs only its row. Columns of counts would have many numbers over 1."""
    if len(places := _numbered_alike(profile, place)) < 2:
        return False
    cells = [text for each in places for text in profile.samples[each]]
    slips = [text for text in cells if not values.TICK.accepts(text)]
    return len(slips) <= max(len(cells) / 50, len(cells) >= _FEWEST_TO_FORGIVE)


def read_days(columns: Columns) -> Series:
    places = sorted(columns.places("seen_on_day"), key=lambda place: _order(columns.heading(place)))
    if not columns.is_mapped("seen_on_day"):
        _doubt_days(columns, [columns.heading(place) for place in places])
    days = [
        columns.read_at(p, values.TICK, "history", Effect.LEFT_OUT).fillna(False) for p in places
    ]
    digits = np.where(np.column_stack(days).astype(bool), "1", "0")
    return pd.Series(["".join(row) for row in digits], dtype="str")


def _order(heading: str) -> tuple[int, ...]:
    """By the date or the numbers in the heading. Dates that read two ways stay as they stand."""
    if (day := written(heading)) and day.month and DATE.accepts(heading):
        return tuple(pd.Timestamp(str(DATE.read(heading))).timetuple()[:3])
    return () if day and day.needs_order else tuple(map(int, re.findall(r"\d+", english(heading))))


def _doubt_days(columns: Columns, headings: list[str]) -> None:
    if all(map(is_named_as_a_day, headings)):
        return
    rounds: dict[int, list[str]] = {}
    for heading in headings:
        numbers = _order(heading)
        rounds.setdefault(numbers[0] if len(numbers) > 1 else 0, []).append(heading)
    if not _OF_A_SURVEY.fullmatch(_stem(headings[0])):
        text = _(
            "The ticks under {names} may be the days of a survey.",
            names=listed((map(quoted, headings)), 6),
        )
        columns.doubts.append(Doubt("days", text, of_kind=True))
    elif len(rounds) > 1 and min(map(len, rounds.values())) > 1:
        options = [
            Option(
                _("Only {first} to {last}", first=own[0], last=own[-1]),
                Answers({h: "history" if h in own else IGNORE for h in headings}),
            )
            for own in reversed(rounds.values())
        ]
        options.append(Option(_("All of them"), Answers(dict.fromkeys(headings, "history"))))
        text = _(
            "These columns seem to be several surveys. One estimate needs days that lie "
            "close together. Which should be used?"
        )
        columns.doubts.append(Doubt("rounds", text, tuple(options)))
