"""The clinic's books: a row for each dog operated on, or caught again."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import ages, common, counting
from dogpop_core.records.forms.address import read_area_or_address
from dogpop_core.records.forms.care import CARE_CLUES, read_care
from dogpop_core.records.forms.dog_id import read_identifiers
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.outcomes import read_outcome, set_aside_unoperated
from dogpop_core.records.forms.pregnancy import read_pregnancy
from dogpop_core.records.forms.release_place import PLACE_CLUES, read_release_area, where_caught
from dogpop_core.records.forms.species import SPECIES
from dogpop_core.records.forms.stay import STAY_CLUES, date_the_unoperated, read_has_left, read_stay
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clue, Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import DATE, read_dates
from dogpop_core.records.parsing.doubts import Doubt, Option, mapped
from dogpop_core.records.parsing.stray_dates import check_neighbours
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import RECAPTURES, SURGERIES
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.tables import operated
from dogpop_core.text import _

_FEWEST_REPEATS = 3
_MOST_REPEATS = 0.3
_SEX_AND_AGE = tuple(
    f"{sex}_{age}" for sex in SURGERIES["sex"].choices for age in SURGERIES["age_class"].choices
)
_SURGERY = "surgery|spayed|castrated surgery|spayed|castrated|"


def _mostly_operated(procedures: Sequence[object]) -> bool:
    return procedures.count("not operated") < len(procedures) / 5


def _mostly_yes(answers: Sequence[object]) -> bool:
    return answers.count(False) < len(answers) / 7


_REGISTER = Clues(
    common.date_clue(
        f"""{_SURGERY} date|day time|, surgery vaccinated|notched date, dos?,
        {_SURGERY} time|?, date time|, day?, date admitted|in, date caught, date released""",
    ),
    *common.CALENDAR,
    common.SEX,
    *common.SEX_TICKS,
    common.DOG_ID,
    common.AGE_CLASS,
    common.AGE_UNIT,
    *common.AGE_TICKS,
    *(Clue(name, values.TICK, f"{name.replace('_', ' ')}?") for name in _SEX_AND_AGE),
    common.BIRTH,
    Clue(
        "pregnant",
        values.PREGNANT,
        "pregnant female|surgery|examined|, reproductive?, pregnant lactating female|",
        loose=True,
    ),
    Clue("not_pregnant", values.TICK, "not pregnant?, pregnant no?"),
    Clue("foetuses", values.IF_ANY, "foetus, pregnant foetus, litter size"),
    common.AREA,
    Clue("owned", values.OWNED, "owned type|stray|, owner?, type|class?, source?"),
    Clue("stray", values.yes_no(), "stray?"),
    Clue("vaccinated", values.VACCINATED, "rabies vaccinated date|, vaccinated date|"),
    Clue(
        "outcome",
        values.OUTCOME,
        "outcome surgery|case|shelter|, post| status surgery|case|released|?, released died|?",
        telling=_mostly_operated,
    ),
    Clue(
        "procedure",
        values.PROCEDURE,
        f"surgery type|name, {_SURGERY}?, spayed neutered?, type?, reason?",
        telling=_mostly_operated,
        evident=common.names_procedures,
    ),
    Clue("cancelled", values.CANCELLED, "cancelled surgery| reason|, reason not operated"),
    Clue("already", values.yes_no(), "already surgery|spayed|castrated|notched?"),
    Clue("died", values.DIED, "died surgery|?"),
    *STAY_CLUES,
    *CARE_CLUES,
    *PLACE_CLUES,
    Clue("released", values.yes_no(), "released?"),
    Clue("adopted", values.yes_no(), "adopted?"),
    Clue("notched", values.NOTCHED, "notched", passive=True, telling=_mostly_yes),
    Clue("same_dog", values.IDENTIFIER, ""),
    Clue(
        "stay", DATE, "caught|admitted|released|in date|?", passive=True, several=True, weight=0.5
    ),
    counting.count_clue("surgery|spayed|neutered"),
    common.OWNER,
    common.SERIAL,
    SPECIES,
    replace(common.REMARKS, passive=False),
)


def _register(columns: Columns) -> pd.DataFrame:
    day = read_dates(columns)
    check_neighbours(columns, day)
    if ideas(heading := columns.heading_of("date")) & {"caught", "admitted", "released"}:
        columns.note(_("The day of surgery was taken from {heading}.", heading=quoted(heading)))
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
            "area": where_caught(columns, read_area_or_address(columns)),
            "owned": columns.read("owned").fillna(~columns.read("stray", field="owned")),
            "vaccinated": columns.read("vaccinated"),
        }
    )
    stay = read_stay(columns, day)
    frame = frame.join(stay).assign(**read_care(columns))
    frame["release_area"] = read_release_area(columns, frame["area"])
    frame["outcome"] = read_outcome(columns, frame, procedure)
    frame["has_left"] = read_has_left(columns, stay)
    frame = date_the_unoperated(columns, frame)
    _doubt_repeats(columns, frame)
    return set_aside_unoperated(columns, frame)


def _sex(columns: Columns, procedure: Series, ticked: Series) -> Series:
    implied = procedure.map({"spay": "female", "castration": "male"}).astype("str")
    sex = common.read_sex(columns, Effect.LEFT_OUT).fillna(ticked)
    sex = sex.fillna(common.sex_by_procedure(columns, procedure))
    message = problem_codes.PROCEDURE_AGAINST_SEX
    columns.fault(implied.notna() & (implied != sex), "procedure", message, Effect.POINTED_OUT)
    message = problem_codes.NO_SEX
    columns.require(sex, "sex", message, where=procedure != "vaccination only")
    return sex


def _age_class(columns: Columns, day: Series, ticked: Series) -> Series:
    classes = ages.at_surgery(columns, day, ages.read_age_class(columns).fillna(ticked))
    if classes.isna().all():
        columns.note(_("The register gives no ages, so its dogs are taken as adults."))
    return classes


def _doubt_repeats(columns: Columns, frame: pd.DataFrame) -> None:
    """A dog is sterilised once, so a list that keeps coming back to it is no register."""
    if "same_dog" in columns:
        ids = columns.read("same_dog", None)
        counting.count_once(columns, ids.duplicated() & ids.notna(), "same_dog")
        return
    read = {place for places in columns.found.values() for place in places}
    unread = [p for p in range(len(columns.table.headings)) if p not in read and columns.is_free(p)]
    for place in (*columns.places("dog_id")[:1], *unread * (frame["sex"].nunique() > 1)):
        codes = columns.table.codes[:, place]
        ids = frame["dog_id"] if place in read else pd.Series(codes).where(codes != 0)
        if _keep_coming_back(ids.where(operated(frame)), frame, surely_ids=place in read):
            heading = columns.heading(place)
            options = (
                mapped(_("A dog that was sterilised once, and seen again"), heading, "same_dog"),
                Option(_("Another dog's surgery, since ids get reused"), Answers()),
            )
            text = _(
                "The {rows} rows have only {ids} different ids under {heading}, each on "
                "several dates.",
                rows=len(frame),
                ids=ids.nunique(),
                heading=quoted(heading),
            )
            visit = _("A visit to a dog in a study")
            doubt = Doubt("repeats", text, options, of_kind=True, contradicts=True, otherwise=visit)
            columns.doubts.append(doubt)
            return


def _keep_coming_back(ids: Series, frame: pd.DataFrame, *, surely_ids: bool) -> bool:
    """Any other column must have many values, each always of one sex, to pass for ids."""
    fewest = max(_FEWEST_REPEATS * (1 if surely_ids else 4), _MOST_REPEATS * ids.count())
    many = surely_ids or ids.nunique() >= max(8, ids.count() / 12)
    if ids.count() - ids.nunique() < fewest or not many:
        return False
    days = pd.DataFrame({"id": ids, "date": frame["date"]})
    mixed = surely_ids or frame["sex"].value_counts(normalize=True).max() < 0.8
    return bool(
        mixed
        and (counting.seen_before(ids, [], [frame["sex"]]) & ~days.duplicated()).sum() >= fewest
    )


def _recaptures(columns: Columns) -> pd.DataFrame:
    day, ids = read_dates(columns), read_identifiers(columns)
    columns.require(ids["dog_id"], "dog_id", problem_codes.NO_DOG_ID)
    return pd.DataFrame({"date": day, **ids, "reason": columns.read("reason")})


FORMS = (
    Form(
        SURGERIES,
        _("A dog that was sterilised"),
        _REGISTER,
        ("date", "|".join(("sex", "female", "male", "procedure", *_SEX_AND_AGE))),
        _register,
        common.SURGERY_TOPIC | {"surgeon"},
        marks=frozenset(
            {"pregnant", "foetuses", "procedure", "cancelled", "notched", "complication"}
        ),
        usual=True,
    ),
    Form(
        RECAPTURES,
        _("A sterilised dog that was caught again"),
        Clues(
            common.date_clue("recapture caught| date, date time|, caught|admitted date"),
            *common.CALENDAR,
            common.DOG_ID,
            Clue(
                "reason",
                values.REASON,
                "reason recapture|caught|admitted| recapture|, type?",
                weight=2,
            ),
            *common.passive(common.SEX, common.AGE_CLASS, common.AREA),
            Clue("surgery_date", DATE, "surgery|released date?", passive=True),
            *common.ALWAYS,
        ),
        ("date", "dog_id"),
        _recaptures,
        frozenset({"recapture"}),
        marks=frozenset({"reason"}),
    ),
)
