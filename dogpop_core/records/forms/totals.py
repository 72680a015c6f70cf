"""Totals of surgeries, for any period: with a column for each sex, a row for each, or neither."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.periods import span_or_none
from dogpop_core.records.forms import cities, common, counting, total_subject
from dogpop_core.records.forms.common import tally
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.running_totals import own_figures
from dogpop_core.records.forms.survey_beside import SURVEY_CLUES, has_survey, with_survey
from dogpop_core.records.forms.total_periods import read_periods
from dogpop_core.records.forms.total_sexes import published, read_count, read_sexes
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import measure, one_of, says_share
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt
from dogpop_core.records.parsing.period_column import PERIOD
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import DETAIL
from dogpop_core.text import _

_NO_SURGERY = ("not operated", "already sterilised")
_DONE = "surgery|spayed|castrated|"
_WHEN = "month | year whole_periods | titled"


def _holds_periods(profile: Profile, place: int) -> bool:
    """Under an unknown heading, cells such as 2019-20, or years down the first column."""
    sample = profile.samples[place][:20]
    if not sample or measure(profile.table.headings[place].text) or (place and sample[0].isdigit()):
        return False
    spans = map(span_or_none, sample)
    return all(s and s.first and s.last and (s.last - s.first).days > 80 for s in spans)


PERIODS = (
    Clue(
        "month",
        PERIOD,
        "month year| name|, surgery month|date, date, week date|start|?, day?",
        possible=common.could_be_months,
        named=one_of("period", "from"),
        evident=_holds_periods,
    ),
    Clue("year", PERIOD, "year?", weight=0, named=one_of("year")),
    Clue("last_month", PERIOD, "", named=one_of("to"), weight=0.5),
)
_FINDINGS = (
    tally("examined", "adult| female| examined pregnant|"),
    tally("pregnant", "adult| female| pregnant"),
    tally("vaccinated", "rabies| vaccinated"),
    replace(common.AREA, phrases=common.AREA.phrases.removesuffix(", district name|")),
    replace(cities.CITY, weight=1),
    *common.ALWAYS,
)


def _totals(columns: Columns, sexes: pd.DataFrame, split: Series | None = None) -> pd.DataFrame:
    """`split` tells apart the rows of one period and area, where each is one sex's."""
    frame = sexes.assign(**{n: columns.read(n) for n in ("examined", "pregnant", "vaccinated")})
    figures = [clue.name for clue in columns.clues if clue.reader.dtype == "Int64"]
    blank = ~np.any([columns.is_filled(clue) for clue in figures], axis=0)
    columns.fault(blank, "spayed", problem_codes.NO_FIGURES, Effect.NOT_A_RECORD)
    done = frame["spayed"].fillna(frame["unsexed"])
    unread = [row for fault in columns.faults if fault.field == "unsexed" for row in fault.rows]
    done = done.mask(done.index.isin(unread), 0)
    if split is None and "spayed" not in columns and "spayed_by_age" not in columns:
        columns.require(done, "unsexed", problem_codes.NO_NUMBER_STERILISED)
    else:
        columns.require(done, "spayed", problem_codes.NO_NUMBER_SPAYED)
    impossible = (frame["pregnant"] > frame["examined"]).fillna(False)
    message = problem_codes.MORE_PREGNANT_THAN_EXAMINED
    columns.fault(impossible, "pregnant", message, Effect.CELL_IGNORED)
    frame.loc[impossible, ["examined", "pregnant"]] = pd.NA
    if "pregnant" in columns and "examined" not in columns:
        columns.note(_("Pregnancies give no rate without a column of how many were examined."))
    dogs, groups = sexes.sum(axis=1, min_count=1), _series_of(columns, split)
    frame = own_figures(columns, frame.join(read_periods(columns, dogs, groups)), groups)
    if frame["last_month"].notna().any():
        total_subject.doubt_subject(columns)
        frame["area"] = cities.read_places(columns)
    else:
        if "spayed" not in columns and "spayed_by_age" not in columns and split is None:
            total_subject.doubt_subject(columns)
        by_city = "city" in columns and "area" not in columns
        frame["area"] = (
            columns.read("city", field="area", written_once=True)
            if by_city
            else common.read_area(columns)
        )
    if "area" in columns:
        done = frame[list(sexes)].sum(axis=1)
        cities.leave_out_sums(columns, cities.city_among(frame["area"], done, frame["month"]))
    unused = [p for p in range(len(columns.table.headings)) if p not in columns.used]
    others = columns.table.codes[:, [p for p in unused if not columns.profile.is_serial(p)]]
    frame[DETAIL] = [" ".join(columns.table.texts[row]).strip() for row in others]
    return frame


def _series_of(columns: Columns, split: Series | None) -> Series:
    """The same number for the rows that follow one another in time: one area's, or one sex's."""
    contexts = columns.table.contexts
    parts = [columns.by_part([f"{c.name} {c.area} {c.sex}" for c in contexts]), split]
    for place in (p for name in ("area", "city", "species") for p in columns.places(name)):
        cells = columns.cells(place, written_once=True)
        parts.append(cells.spread(cells.texts, "str"))
    keys = pd.concat([part for part in parts if part is not None], axis=1, ignore_index=True)
    return keys.groupby(list(keys), dropna=False).ngroup()


def _by_column(columns: Columns) -> pd.DataFrame:
    total_subject.choose_columns(columns)
    return _totals(columns, read_sexes(columns))


def _by_row(columns: Columns) -> pd.DataFrame:
    procedure = columns.read("procedure", Effect.LEFT_OUT, field="spayed")
    sex = common.read_sex(columns, Effect.LEFT_OUT)
    sex = sex.fillna(common.sex_by_procedure(columns, procedure))
    dosed, other = procedure == "vaccination only", procedure.isin(_NO_SURGERY)
    columns.fault(other, "procedure", problem_codes.NO_STERILISATION, Effect.NOT_A_RECORD)
    unknown = columns.nothing("boolean").fillna(False)
    if "sex" in columns:
        cells = columns.cells(columns.places("sex")[0])
        unknown = cells.spread([ideas(text) == {"unknown"} for text in cells.texts], "boolean")
    unknown &= sex.isna() & ~dosed
    columns.require(sex, "sex", problem_codes.ROW_WITHOUT_SEX, where=~dosed & ~unknown)
    dogs = read_count(columns, "dogs", Effect.LEFT_OUT, "spayed")
    columns.used |= dict.fromkeys(columns.places("dogs"), "count")
    sexes = {
        name: dogs.mask(dosed | unknown | (sex == not_of), 0)
        for name, not_of in (("spayed", "male"), ("castrated", "female"))
    }
    frame = _totals(columns, pd.DataFrame(sexes).assign(unsexed=dogs.where(unknown)), sex)
    counting.doubt_count(columns, "dogs")
    days = pd.DataFrame({"date": frame["month"], "area": frame["area"]})
    if counting.what_it_counts(dogs.fillna(1), days, whole_groups=True) == "group":
        text = _(
            "{heading} seems to count the rows, so each is one dog.",
            heading=quoted(columns.heading_of("dogs")),
        )
        columns.doubts.append(Doubt("group", text, of_kind=True, contradicts=True))
    if dosed.any():
        frame["vaccinated"] = dogs.where(dosed)
    return frame


def _counts_surgeries(heading: str) -> bool:
    return measure(heading) == "sterilised" and not (says_share(heading) or ideas(heading) & _SEEN)


def _of_sex(name: str, heading: str) -> bool:
    return measure(heading) == name and not says_share(heading) and not ideas(heading) & _SORTS


def _means_males(profile: Profile, place: int) -> bool:
    """ "Neutered" is the males beside a column of females, and by itself it is all the dogs."""
    others = (profile.said(other) for other in range(len(profile.samples)) if other != place)
    return "male" in profile.said(place) or any(said & {"spayed", "female"} for said in others)


def _is_no_export_of_surveys(
    profile: Profile, found: Mapping[str, list[int]], chosen: bool
) -> bool:
    """The template of survey results has "females_sterilised" too, and there it is a share."""
    return chosen or "dogs_low" not in profile.table.heading_texts


_EITHER = frozenset({"neutered", "castrated"})
_ROW = _("Surgeries added up for a month, a year or any period")
_SEEN = frozenset({"seen", "notched"})
_SORTS = _SEEN | {"adult", "juvenile", "pup", "owned"}
_BESIDE = (
    tally("unsexed", "unknown sex| surgery|, sex not recorded|specified|given|stated"),
    Clue("running", published(), "", named=one_of("running"), several=True),
    *common.passive(
        tally("females_caught", "female caught|admitted"),
        tally("stay", "caught|released|died|pup|adult|owned|stray", several=True),
    ),
    *PERIODS,
    *_FINDINGS,
)
_BY_SEX = (
    replace(
        tally("spayed", f"spayed female|surgery| female|, female {_DONE}"),
        named=partial(_of_sex, "females_sterilised"),
    ),
    replace(
        tally("castrated", f"castrated male|surgery| male|, male {_DONE}, neutered"),
        named=partial(_of_sex, "males_sterilised"),
    ),
    tally("spayed_by_age", f"female adult|juvenile|pup|owned|stray {_DONE}", several=True),
    tally("castrated_by_age", f"male adult|juvenile|pup|owned|stray {_DONE}", several=True),
    Clue(
        "all_surgeries",
        published(),
        "total surgery|neutered, surgery, total",
        named=lambda heading: _counts_surgeries(heading) and ideas(heading) != {"neutered"},
    ),
    *common.passive(tally("males_caught", "male caught|admitted|"), tally("neutered", "neutered")),
    *_BESIDE,
)
_UNSEXED = (
    _BY_SEX[0],
    replace(_BY_SEX[1], possible=_means_males),
    *_BY_SEX[2:4],
    Clue(
        "all_surgeries",
        published(),
        "total surgery|neutered, surgery|neutered|castrated, spayed neutered|castrated",
        possible=lambda profile, place: (
            not (profile.said(place) & _EITHER and _means_males(profile, place))
        ),
        named=_counts_surgeries,
    ),
    Clue(
        "number",
        published(),
        "total?, dogs?, number?, count?",
        named=total_subject.is_achieved,
        weight=0.5,
    ),
    *_BESIDE,
)
_SEXES_OR_NOT = "all_surgeries | unsexed | running | number"

FORMS = (
    Form(
        MONTHLY_TOTALS,
        _ROW,
        Clues(*_BY_SEX),
        (_WHEN, "spayed | spayed_by_age"),
        _by_column,
        common.SURGERY_TOPIC,
        marks=frozenset({"examined", "pregnant"}),
        applies=_is_no_export_of_surveys,
        usual=True,
    ),
    Form(
        MONTHLY_TOTALS,
        _ROW,
        Clues(
            *PERIODS,
            common.SEX,
            Clue(
                "procedure",
                values.PROCEDURE,
                "surgery type|name|?, type?",
                evident=common.names_procedures,
            ),
            replace(
                counting.count_clue("surgery|spayed|neutered"),
                name="dogs",
                phrases="dogs surgery|?, count?, total?, number surgery|?, surgery?",
                weight=1,
            ),
            *_FINDINGS,
        ),
        (_WHEN, "sex | procedure", "dogs"),
        _by_row,
        common.SURGERY_TOPIC,
        marks=frozenset({"procedure"}),
        usual=True,
    ),
    Form(
        MONTHLY_TOTALS,
        _ROW,
        Clues(*_UNSEXED),
        (_WHEN, _SEXES_OR_NOT),
        _by_column,
        common.SURGERY_TOPIC,
        usual=True,
        applies=total_subject.has_no_sexes,
    ),
    Form(
        MONTHLY_TOTALS,
        _ROW,
        Clues(*(clue for clue in _UNSEXED if clue.name != "number"), *SURVEY_CLUES),
        (_WHEN, "all_surgeries | spayed | running", "dogs | share | dogs_per_km | lactating"),
        partial(with_survey, _by_column),
        common.SURGERY_TOPIC,
        usual=True,
        applies=has_survey,
    ),
)
