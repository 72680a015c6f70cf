"""One table with both a period's surgeries and what a survey of that period found."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import product

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import survey_results
from dogpop_core.records.forms.common import SURGERY_TOPIC
from dogpop_core.records.forms.survey_figures import PEOPLE, holds_shares
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import SHARES, measure, names_work, words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import MONTH
from dogpop_core.records.parsing.doubts import Doubt, Option
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS, SURVEY_RESULTS
from dogpop_core.records.schema.tables import last_days
from dogpop_core.text import _

_WORK = ("all_surgeries", "spayed", "castrated", "running")
_TALLIES = ("females", "males", "intact", "females_intact", "males_intact")
_OF_SURVEYS = frozenset({"survey", "questionnaire"})
_MISSED = ("spayed", "unsexed")
_ROUNDING = 0.006


def _is_the_size(profile: Profile, place: int) -> bool:
    return measure(profile.table.headings[place].text) == "estimate" or "stray" in profile.said(
        place
    )


SURVEY_CLUES = (
    *(
        replace(
            clue,
            weight=2,
            name="share" if clue.name == "sterilised" else clue.name,
            possible=holds_shares
            if clue.name in SHARES
            else _is_the_size
            if clue.name == "dogs"
            else None,
        )
        for clue in survey_results.CLUES
        if clue.name not in _TALLIES
    ),
    PEOPLE,
)


def has_survey(profile: Profile, found: Mapping[str, list[int]], chosen: bool) -> bool:
    """Beside the dogs that were counted, "Sterilised" is how many of them had a notch."""
    work = [p for name in _WORK for p in found.get(name, ()) if not holds_shares(profile, p)]
    figures = [p for name in ("dogs", "share", *SHARES, "dogs_per_km") for p in found.get(name, ())]
    months = [text for place in found.get("month", ()) for text in profile.samples[place]]
    monthly = len(months) > 1 and all(map(MONTH.accepts, months)) and "dogs" not in found
    # Nobody surveys every month, so such a share is of something else.
    if not figures or (monthly and all(2 * len(profile.samples[p]) > len(months) for p in figures)):
        return False
    headings = list(map(words_of, profile.table.heading_texts))
    if any(names_work(headings[place]) or "running" in found for place in work):
        return True
    titles = frozenset[str]().union(*map(ideas, profile.table.titles))
    named = any(measure(headings[place]) in SHARES for place in work)
    if not (chosen or titles & SURGERY_TOPIC or (named and not titles & _OF_SURVEYS)):
        return False
    said = frozenset[str]().union(*map(profile.said, range(len(headings))))
    surveyed = "counted" in found or said & {"intact", "unnotched", "notched", "sex", "route"}
    return bool(work) and (chosen or not surveyed)


def with_survey(totals: Callable[[Columns], pd.DataFrame], columns: Columns) -> pd.DataFrame:
    own = {clue.name for clue in SURVEY_CLUES}
    found = {"sterilised" if n == "share" else n: p for n, p in columns.found.items() if n in own}
    survey = replace(columns, kind=SURVEY_RESULTS, found=found)
    results = survey_results.read_results(survey)
    known = len(columns.faults)
    frame = totals(columns)
    dogs = frame[["spayed", "castrated", "unsexed"]].sum(axis=1, min_count=1)
    results = _only_surveyed(survey, results, dogs, frame["area"].fillna(""))
    surveyed = results[[*survey_results.MEASURES, "people"]].notna().any(axis=1)
    # A year with a survey and no work is still a record.
    idle = (surveyed & dogs.isna()).to_numpy()
    columns.faults[known:] = [
        fault.without(idle) if fault.field in _MISSED and not fault.unreadable else fault
        for fault in columns.faults[known:]
    ]
    last, today = last_days(MONTHLY_TOTALS, frame), pd.Timestamp(columns.conventions.today)
    last = last.mask(last > today, today)
    results = results.assign(date=frame["month"], last_date=last, area=frame["area"])
    columns.others[SURVEY_RESULTS] = results[surveyed]
    _doubt_work(columns, frame, dogs, results)
    return frame[~idle | columns.left_out()]


def _only_surveyed(
    columns: Columns, results: pd.DataFrame, work: Series, areas: Series
) -> pd.DataFrame:
    """A size that is copied down was found once. Surgeries over dogs is no share seen."""
    size = results["dogs"].astype(float).groupby(areas).ffill().groupby(areas).bfill()
    done = work.astype(float)
    wholes = [
        size,
        *(columns.peek(place, values.COUNT).astype(float) for place in columns.profile.counts),
    ]
    for sums, whole in product((done, done.fillna(0).groupby(areas).cumsum()), wholes):
        near = ((results["sterilised"] - sums / whole).abs() < _ROUNDING)[
            results["sterilised"].notna()
        ]
        if len(near) and near.all():
            heading = quoted(columns.heading_of("sterilised"))
            columns.note(
                _(
                    "{heading} is worked out from the surgeries, so it is no survey's result.",
                    heading=heading,
                )
            )
            results["sterilised"] = float("nan")
    for name in ("dogs", "people"):
        copied = (results[name] == results[name].groupby(areas).shift()).fillna(False)
        if copied.any():
            results.loc[copied, [name, *["dogs_low", "dogs_high"] * (name == "dogs")]] = pd.NA
            heading = quoted(columns.heading_of(name))
            columns.note(
                _(
                    "A figure that repeats under {heading} counts once, at its first date.",
                    heading=heading,
                )
            )
    return results


def _doubt_work(columns: Columns, frame: pd.DataFrame, work: Series, results: pd.DataFrame) -> None:
    """In a row for each survey, "Sterilised" may as well be the notched dogs among its dogs."""
    places = [place for name in _WORK for place in columns.places(name)]
    headings = [columns.heading(place) for place in places]
    if any(names_work(h) for h in headings) or not all(map(columns.is_free, places)):
        return
    given = work.notna()
    within = (work <= results["dogs"]).fillna(False)[given]
    ends = last_days(MONTHLY_TOTALS, frame) + pd.Timedelta(days=1)
    run_on = ends.isin(frame["month"]).sum() >= 2
    if given.any() and within.all() and not run_on:
        options = (
            Option(_("Dogs that the survey found sterilised"), Answers(kind=SURVEY_RESULTS.name)),
            Option(
                _("Surgeries done in that period"),
                Answers(
                    {headings[0]: "all_surgeries" if "all_surgeries" in columns else "spayed"},
                    kind=MONTHLY_TOTALS.name,
                ),
            ),
        )
        text = _("What does {heading} count?", heading=quoted(headings[0]))
        columns.doubts.append(Doubt("work", text, options))
