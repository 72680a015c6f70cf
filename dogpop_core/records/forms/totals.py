"""Totals of surgeries, with a column for each sex or a row for each."""

from dataclasses import replace

import numpy as np
import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.dates import read_month
from dogpop_core.records.forms import common, counting
from dogpop_core.records.forms.common import tally
from dogpop_core.records.forms.form import Form
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import MONTH, YEAR, read_dates
from dogpop_core.records.parsing.doubts import Doubt
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import DETAIL
from dogpop_core.text import _

_NO_SURGERY = ("not operated", "already sterilised")
_DONE = "surgery|spayed|castrated|"
_MONTH = (
    Clue(
        "month",
        MONTH,
        "month year| name|, surgery month|date, date, week date|start|?, day?",
        possible=common.could_be_months,
    ),
    Clue("year", YEAR, "year?", weight=0),
)
_FINDINGS = (
    tally("examined", "adult| female| examined pregnant|"),
    tally("pregnant", "adult| female| pregnant"),
    tally("vaccinated", "rabies| vaccinated"),
    common.AREA,
    *common.ALWAYS,
)


def _monthly(columns: Columns, spayed: Series, castrated: Series) -> pd.DataFrame:
    frame = pd.DataFrame(
        {
            "spayed": spayed,
            "castrated": castrated,
            **{name: columns.read(name) for name in ("examined", "pregnant", "vaccinated")},
        }
    )
    figures = [clue.name for clue in columns.clues if clue.reader is values.COUNT]
    blank = ~np.any([columns.is_filled(clue) for clue in figures], axis=0)
    columns.fault(blank, "spayed", problem_codes.NO_FIGURES, Effect.NOT_A_RECORD)
    columns.require(spayed, "spayed", problem_codes.NO_NUMBER_SPAYED)
    impossible = (frame["pregnant"] > frame["examined"]).fillna(False)
    message = problem_codes.MORE_PREGNANT_THAN_EXAMINED
    columns.fault(impossible, "pregnant", message, Effect.CELL_IGNORED)
    frame.loc[impossible, ["examined", "pregnant"]] = pd.NA
    if "pregnant" in columns and "examined" not in columns:
        columns.note(_("Pregnancies give no rate without a column of how many were examined."))
    month = read_dates(columns, "month", read=read_month)
    frame = frame.assign(month=month, area=common.read_area(columns))
    unread = [p for p in range(len(columns.table.headings)) if p not in columns.used]
    others = columns.table.codes[:, [p for p in unread if not columns.profile.is_serial(p)]]
    frame[DETAIL] = [" ".join(columns.table.texts[row]).strip() for row in others]
    return frame


def _by_column(columns: Columns) -> pd.DataFrame:
    spayed, castrated = (
        columns.total(name, effect) if name in columns else columns.total(f"{name}_by_age", effect)
        for name, effect in (("spayed", Effect.LEFT_OUT), ("castrated", Effect.CELL_IGNORED))
    )
    if "neutered" in columns:
        castrated = _neutered_of_males(columns, castrated)
    if "all_surgeries" in columns and castrated.isna().all():
        rest = columns.read("all_surgeries", field="total") - spayed
        castrated = rest.where((rest >= 0).fillna(False))
        columns.note(_("The number castrated was taken as the total less the number spayed."))
    else:
        counting.check_total(columns, "all_surgeries", spayed + castrated.fillna(0))
    _doubt_catch(columns, spayed + castrated.fillna(0))
    return _monthly(columns, spayed, castrated)


def _doubt_catch(columns: Columns, dogs: Series) -> None:
    """Where nothing speaks of surgery, "Female" and "Male" may only split the dogs caught."""
    for place in columns.places("stay"):
        same = (columns.peek(place, values.COUNT) == dogs).fillna(False)
        if "caught" in columns.profile.said(place) and same.mean() > 0.8:
            text = _(
                "The females and males add up to {heading}. Some of them may have had no surgery.",
                heading=quoted(columns.heading(place)),
            )
            catch = _("Dogs that were caught")
            columns.doubts.append(
                Doubt("caught", text, of_kind=True, if_unmarked=True, otherwise=catch)
            )
            return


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
        _(
            "The number castrated was taken from {used}, not {unused}.",
            used=quoted(columns.heading_of(used)),
            unused=quoted(columns.heading_of(unused)),
        )
    )
    return males if both_sexes else neutered


def _by_row(columns: Columns) -> pd.DataFrame:
    procedure = columns.read("procedure", Effect.LEFT_OUT, field="spayed")
    sex = common.read_sex(columns, Effect.LEFT_OUT)
    sex = sex.fillna(common.sex_by_procedure(columns, procedure))
    dosed, other = procedure == "vaccination only", procedure.isin(_NO_SURGERY)
    columns.fault(other, "procedure", problem_codes.NO_STERILISATION, Effect.NOT_A_RECORD)
    columns.require(sex, "sex", problem_codes.ROW_WITHOUT_SEX, where=~dosed)
    dogs = columns.read("dogs", Effect.LEFT_OUT, field="spayed")
    columns.used |= dict.fromkeys(columns.places("dogs"), "count")
    frame = _monthly(
        columns, *(dogs.mask(dosed | (sex == not_of), 0) for not_of in ("male", "female"))
    )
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


FORMS = (
    Form(
        MONTHLY_TOTALS,
        _("Surgeries added up for a day or a month"),
        Clues(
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
                tally("stay", "caught|released|died|pup|adult|owned|stray", several=True),
            ),
            *_FINDINGS,
        ),
        ("month", "spayed | spayed_by_age"),
        _by_column,
        common.SURGERY_TOPIC,
        marks=frozenset({"examined", "pregnant"}),
        usual=True,
    ),
    Form(
        MONTHLY_TOTALS,
        _("Surgeries added up for a day or a month"),
        Clues(
            *_MONTH,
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
        ("month", "sex | procedure", "dogs"),
        _by_row,
        common.SURGERY_TOPIC,
        marks=frozenset({"procedure"}),
        usual=True,
    ),
)
