"""The results of finished surveys: a row for each date and place."""

import re
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.periods import span_or_none, split_period
from dogpop_core.records.forms import areas, cities, common
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.survey_figures import FIGURE_CLUES, PEOPLE
from dogpop_core.records.forms.survey_shares import read_shares
from dogpop_core.records.forms.survey_signs import holds_results
from dogpop_core.records.forms.survey_sizes import read_sizes
from dogpop_core.records.language.measures import SHARES, measure, one_of, words_of
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt
from dogpop_core.records.parsing.period_column import (
    PERIOD,
    Periods,
    as_column,
    from_and_to,
    texts_of,
    titled,
)
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import AREAS, SURVEY_RESULTS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _

MEASURES = ["dogs", *SHARES, "dogs_per_km", "counted"]
_FLAGS = ("counts_pups", "from_surgeries", "wider_limits")


def _when(text: str) -> object:
    return PERIOD.read(text if PERIOD.accepts(text) else split_period(text)[1] or text)


def _names_periods(profile: Profile, place: int) -> bool:
    """Under "Survey" or "Source", cells such as "Baseline (Dec 2019)"."""
    sample = profile.samples[place]
    unmeasured = not measure(profile.table.headings[place].text)
    return bool(sample) and unmeasured and all(split_period(text)[1] for text in sample[:20])


CLUES = (
    *FIGURE_CLUES,
    *(Clue(name, values.yes_no(), "", named=one_of(name)) for name in _FLAGS),
)
_WHEN = (
    Clue(
        "date",
        replace(PERIOD, read=_when),
        "survey|questionnaire|count| date|month year|, survey|questionnaire|round?",
        named=one_of("from", "period"),
        evident=_names_periods,
    ),
    Clue("year", PERIOD, "survey|questionnaire|count| year?", named=one_of("year")),
    Clue("last_date", PERIOD, "", named=one_of("to")),
)


def read_results(columns: Columns) -> pd.DataFrame:
    """All but each row's date and place."""
    sizes = read_sizes(columns)
    frame = sizes.drop(columns="counted").join(read_shares(columns, sizes))
    for name in ("dogs", "dogs_low", "dogs_high", "counted"):
        frame[name] = frame[name].round().astype("Int64")
    for name in _FLAGS:
        frame[name] = columns.read(name)
    said = words_of(columns.heading_of("dogs"))
    grown = re.search(r"\badult|\b(excl\w*\.?|without) pup", said)
    if grown or re.search(r"\b(incl\w*\.?|with) pup", said):
        frame["counts_pups"] = frame["counts_pups"].fillna(not grown).where(frame["dogs"].notna())
    if re.search(r"\b(from|based on)\b.*\b(surger|sterili)", said):
        frame["from_surgeries"] = frame["from_surgeries"].fillna(True).where(frame["dogs"].notna())
    return frame


def _results(columns: Columns) -> pd.DataFrame:
    if "females" in columns and not any(n in columns for n in ("dogs", "counted", "km", *SHARES)):
        # With no dogs for them to be a part of, the females and males may well be surgeries.
        columns.doubts.append(Doubt("sexes", "", of_kind=True))
    places = cities.read_places(columns)
    sums = pd.Series(places.index.isin(columns.table.sums))
    frame = read_results(columns).assign(
        area=places.mask(sums | places.map(cities.is_whole_city), "")
    )
    measured = frame[MEASURES].notna().any(axis=1)
    faulty = np.isin(np.arange(len(frame)), [row for f in columns.faults for row in f.rows])
    empty = ~measured & frame["people"].isna()
    columns.fault(empty & ~faulty, "dogs", problem_codes.NO_FIGURES, Effect.NOT_A_RECORD)
    # A row whose only figure is wrong has nothing left, so it is one to mend.
    ignored = [fault for fault in columns.faults if fault.effect is Effect.CELL_IGNORED]
    columns.faults += [
        replace(f.without(~empty.to_numpy()), effect=Effect.LEFT_OUT) for f in ignored
    ]
    columns.faults[:] = [
        fault.without(empty.to_numpy()) if fault.effect is Effect.CELL_IGNORED else fault
        for fault in columns.faults
    ]
    none = (frame["dogs"] == 0) & (frame["area"] == "")
    columns.fault(none, "dogs", problem_codes.NO_DOGS_AT_ALL, Effect.LEFT_OUT)
    frame = frame.join(_dates(columns, measured, sums))
    size = frame["dogs"].fillna(frame["counted"])
    zones = cities.zones_among(frame["area"], size)
    cities.leave_out_sums(columns, zones)
    sums |= cities.city_among(frame["area"], size.mask(zones), frame["date"])
    frame["area"] = frame["area"].mask(sums, "")
    if (sums & ~empty).any():
        columns.note(_("The row of totals was read as the result for the whole city."))
    if "area" in columns and areas.describes_areas(columns):
        listed = areas.read_areas(columns, frame["area"])
        columns.others[AREAS] = listed[(listed["area"] != "") & ~zones].drop_duplicates(
            "area", keep="last"
        )
    return frame


def _dates(columns: Columns, measured: Series, sums: Series) -> pd.DataFrame:
    # Only a survey of several areas has rows that share a date.
    starts, years = (texts_of(columns, n, written_once="area" in columns) for n in ("date", "year"))
    ends, above = texts_of(columns, "last_date", written_once=False), titled(columns)
    headed = (
        split_period(columns.heading(p))[1] for p, to in columns.used.items() if to in MEASURES
    )
    own, texts = next(filter(None, headed), ""), list[str]()
    for row, (start, end, year) in enumerate(zip(starts, ends, years, strict=True)):
        if sums[row] and not split_period(start or year)[1]:
            start, end, year = texts[-1] if texts else "", "", ""
        if not span_or_none(start, any_year=True):
            start = split_period(start)[1] or start
        text = from_and_to(start, end) or year
        texts.append(text if any(starts) or any(years) else own or above[row])
    clue = "date" if "date" in columns else "year"
    columns.used |= {
        p: name for name in ("year", "date", "last_date") for p in columns.places(name)
    }
    periods = Periods(columns, clue, texts, [y or t for y, t in zip(years, above, strict=True)])
    periods.check(list(range(len(texts))))
    undated = [row for row, text in enumerate(texts) if measured[row] and not text]
    periods.fault(undated, problem_codes.SURVEY_WITHOUT_DATE)
    columns.lacks_period |= bool(undated)
    if clue not in columns and any(texts):
        columns.note(_("The survey's date was taken from a heading, a title or the sheet's name."))
    today = columns.conventions.today
    firsts: list[date | None] = [span and (span.first or span.last) for span in periods.spans]
    lasts = [span and span.last and min(span.last, today) for span in periods.spans]
    first, last = as_column(firsts), as_column(lasts)
    return pd.DataFrame({"date": first, "last_date": last.where(last > first)})


FORMS = (
    Form(
        SURVEY_RESULTS,
        _("The result of a survey"),
        Clues(*_WHEN, cities.CITY, *areas.NAMING, *CLUES, PEOPLE, *areas.SIZES, *common.ALWAYS[:2]),
        ("dogs | counted | people | dogs_per_km | " + " | ".join(SHARES),),
        _results,
        frozenset({"survey", "questionnaire"}),
        usual=True,
        applies=holds_results,
        reads_totals=True,
    ),
)
