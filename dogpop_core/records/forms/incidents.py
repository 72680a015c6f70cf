"""Bites, complaints and rabies: totals for any period, or a row for each case."""

import re
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import cities, common
from dogpop_core.records.forms import incident_cases as cases
from dogpop_core.records.forms import incident_signs as signs
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.incident_columns import (
    ANSWERS,
    OTHER_ANIMALS_TOO,
    one_figure,
    read_columns,
)
from dogpop_core.records.forms.incident_periods import read_when
from dogpop_core.records.forms.total_sexes import published
from dogpop_core.records.forms.totals import PERIODS
from dogpop_core.records.language import incidents as said
from dogpop_core.records.language.measures import words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, Option, mapped
from dogpop_core.records.parsing.period_column import PERIOD
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import COUNTING, IGNORE, NO_KIND, Answers
from dogpop_core.records.schema.kinds import INCIDENTS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, ngettext

_UNCLEAR = (said.ANIMAL_BITES, said.RABIES)


def _incidents(columns: Columns) -> pd.DataFrame:
    headed = [place for name in (*said.MEASURES, "unclear") for place in columns.places(name)]
    numbers = headed or columns.places("cases")
    labelled = (
        "incident" in columns and len(headed) == 1 and not said.counted(columns.heading(headed[0]))
    )
    counts = _by_column(columns) if headed and not labelled else _by_row(columns, numbers)
    areas = cities.read_places(columns)
    frame = counts.join(read_when(columns, counts.sum(axis=1), areas, listing=not numbers))
    if not numbers:
        if counts[said.BITES].any():
            cases.leave_out_later_visits(columns, frame["date"])
        # A case from "Town" is one more case, and no total of the others.
        areas = areas.mask(areas.isin(list(filter(cities.is_whole_city, areas.unique()))), "")
        areas = cases.without_addresses(columns, areas)
        cases.quote_no_patient(columns)
    return frame.assign(area=areas)


def _by_column(columns: Columns) -> pd.DataFrame:
    counts = read_columns(columns)
    blank = counts.isna().all(axis=1)
    unread = blank.index.isin([row for fault in columns.faults for row in fault.rows])
    columns.fault(blank & unread, "", problem_codes.NO_FIGURES, Effect.LEFT_OUT)
    columns.fault(blank & ~unread, "", problem_codes.NO_FIGURES, Effect.NOT_A_RECORD)
    given = [name for name in said.MEASURES if counts[name].notna().any()]
    if not given or not ("animal" in columns or "incident" in columns):
        return counts
    subjects = cases.rows_subjects(columns, given[0])
    _report_others(columns, subjects, counts[given[0]])
    return _under(subjects, counts[given[0]]) if len(given) == 1 else counts


def _by_row(columns: Columns, numbers: list[int]) -> pd.DataFrame:
    """Each row is one case, or has a number and a label that says of what."""
    told = columns.answers.dates.get(COUNTING)
    subjects = cases.rows_subjects(columns, told or cases.table_subject(columns))
    if numbers:
        number = one_figure(columns, "cases", numbers)
        columns.require(number, "cases", problem_codes.NO_FIGURES)
    else:
        number = columns.nothing("Int64").fillna(1)
        columns.note(_("Each row was taken as one case. Nobody's name or address was read."))
        _doubt_single_cases(columns)
    unclear = subjects.isin(_UNCLEAR)
    if unclear.any() and not (subjects == said.BITES).any():
        if not told:
            _ask_what_is_counted(columns, str(subjects[unclear].iloc[0]))
        subjects = subjects.mask(unclear, told or said.BITES)
    _report_others(columns, subjects, number)
    return _under(subjects, number)


def _under(subjects: Series, number: Series) -> pd.DataFrame:
    return pd.DataFrame({name: number.where(subjects == name) for name in said.MEASURES})


def _ask_what_is_counted(columns: Columns, subject: str) -> None:
    rabies = subject == said.RABIES
    fields = [said.HUMAN_RABIES, said.DOG_RABIES] if rabies else [said.BITES]
    text = _("The table does not say which animal each case is about. What does it count?")
    if signs.signs(columns.profile) < signs.Signs.PATIENTS:
        fields, text = list(said.MEASURES), _("What does this table count?")
    options = [Option(ANSWERS[name], Answers(dates={COUNTING: name})) for name in fields]
    options.insert(
        0 if len(fields) == 1 else len(options), Option(OTHER_ANIMALS_TOO, Answers(kind=NO_KIND))
    )
    columns.doubts.append(Doubt("subject", text, tuple(options), contradicts=True))


def _doubt_single_cases(columns: Columns) -> None:
    """Beside a number that was not read, a row is more likely a total."""
    profile, taken = columns.profile, {p for places in columns.found.values() for p in places}
    others = [p for p in profile.numbers if p not in taken and not profile.is_flag(p)]
    others = [p for p in others if not (len(columns.table) > 3 and profile.is_serial(p))]
    if signs.lists_cases(profile) or not others:
        return
    for place in others:
        heading = columns.heading(place)
        trait = re.search(r"\b(age|zip|pin|class|category|lat|lon|dose)", words_of(heading))
        if place in profile.counts and columns.is_free(place) and not trait:
            options = (
                mapped(_("Yes, it counts the cases in each row"), heading, "cases"),
                mapped(_("No"), heading, IGNORE),
            )
            text = _("Is the number under {heading} a count of cases?", heading=quoted(heading))
            columns.doubts.append(Doubt(f"count {heading}", text, options, contradicts=True))
            return
    if "date" not in columns:
        everyone = ~columns.left_out()
        columns.fault(everyone, "", problem_codes.NO_COUNT_OF_CASES, Effect.LEFT_OUT)


def _report_others(columns: Columns, subjects: Series, number: Series) -> None:
    other = ~subjects.isin(said.MEASURES)
    clue = "animal" if "animal" in columns else "incident"
    columns.fault(other, clue, problem_codes.NOT_ABOUT_DOGS, Effect.NOT_A_RECORD)
    if other.any():
        columns.note(
            ngettext(
                "Only dogs count. Not counted: {count} case about something else.",
                "Only dogs count. Not counted: {count} cases about something else.",
                int(number[other].sum()),
            )
        )


def _counts(name: str, *subjects: str) -> Clue:
    def by_cells(profile: Profile, place: int) -> bool:
        return signs.counted_in(profile, place) in subjects

    clue = Clue(name, published(), "", True, weight=2, possible=by_cells, evident=by_cells)
    return replace(clue, named=lambda heading: said.counted(heading) in subjects)


def _dates_the_case(profile: Profile, place: int) -> bool:
    words, sample = words_of(profile.table.headings[place].text), profile.samples[place]
    other = r"birth|dose|arv|next|due|clos|resol|dispos|action|vaccin|^(to|end|last)\b|\bto$"
    if not re.search(r"\b(date|dt)\b|^\w+ed on$|^(start|from)$", words) or re.search(other, words):
        return False
    return 2 * sum(map(PERIOD.accepts, sample)) > len(sample)


def _could_be_periods(profile: Profile, place: int) -> bool:
    numbered_weeks = "week" in profile.said(place) and place in profile.numbers
    return common.could_be_months(profile, place) and not numbered_weeks


def _applies(profile: Profile, _found: Mapping[str, list[int]], chosen: bool) -> bool:
    told = any(target in said.MEASURES for target in profile.answers.headings.values())
    return chosen or told or signs.signs(profile) >= signs.Signs.SOME


_MONTH, *_OTHER_PERIODS = PERIODS
_STATES = re.compile(r"(name of )?(the )?states?\W*(uts?)?")
FORMS = (
    Form(
        INCIDENTS,
        _("Dog bites, complaints or rabies cases"),
        Clues(
            Clue(
                "date",
                PERIOD,
                "bite date time|, incident date, date time|, day?, week date|start|ending?",
                possible=common.could_be_dates,
                evident=_dates_the_case,
            ),
            replace(
                _MONTH, phrases="month year| name|, week?", extra=True, possible=_could_be_periods
            ),
            *_OTHER_PERIODS,
            Clue("week", values.COUNT, "week epi|epidemiological|?", extra=True),
            *(_counts(name, name) for name in said.MEASURES),
            _counts("unclear", *_UNCLEAR),
            Clue("cases", published(), "", several=True, evident=signs.is_a_number, extra=True),
            *cases.CASE_CLUES,
            replace(
                common.AREA,
                # Never a "Location", which in these lists is an address or a part of the body.
                phrases=f"""ward name|id|, area name|id|, zone name|id|, village|locality name|,
                {common.PLACES} {common.PLACES} name|, patient|incident {common.PLACES}""",
                named=lambda heading: words_of(heading) == "borough",
            ),
            replace(cities.CITY, named=lambda heading: bool(_STATES.fullmatch(words_of(heading)))),
            *common.passive(common.SEX, common.SERIAL, weight=0),
        ),
        ("date | month | year whole_periods | titled",),
        _incidents,
        frozenset(),
        applies=_applies,
        owns=lambda profile: signs.signs(profile) is signs.Signs.SURE,
    ),
)
