"""Who was pregnant, wherever a register says it, and who was examined at all."""

import re

from dogpop_core.records.cells import values
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import UnknownValue
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, ngettext

_LARGEST_LITTER = 20
_MOST_ASKED = 6
_SAYS_PREGNANT = values.Reader(
    lambda text: bool(re.search("preg|gravid", english(text))), dtype="boolean"
)


def _pregnant_not_lactating(text: str) -> object:
    if _says_only_yes(text):
        raise Unreadable(problem_codes.PREGNANT_OR_LACTATING)
    return values.PREGNANT.read(text)


def _says_only_yes(text: str) -> bool:
    yes = values.yes_no()
    return yes.accepts(text) and bool(yes.read(text)) and "pregnant" not in ideas(text)


def _mentioned(text: str) -> object:
    said = values.PREGNANCY_WORDS.search(english(text))
    return values.PREGNANT.read(said[0]) if said else None


def _own_column(columns: Columns) -> Series:
    heading = columns.heading_of("pregnant")
    if "lactating" not in ideas(heading) or columns.is_mapped("pregnant"):
        return columns.read("pregnant")
    either = values.Reader(_pregnant_not_lactating, ("pregnant", "lactating"), "boolean")
    pregnant = columns.read("pregnant", reader=either)
    if any(map(_says_only_yes, columns.cells(columns.places("pregnant")[0]).texts)):
        # The noes alone would give a rate that is too low.
        columns.note(
            _(
                "{heading} is not used, since a yes there does not say which.",
                heading=quoted(heading),
            )
        )
        return columns.nothing("boolean")
    return pregnant


def _beside(columns: Columns, clue: str, female: Series) -> Series:
    """From cells such as "F (preg)" or "Gravid spay". A plain "F" does not say no."""
    pregnant = columns.read(clue, None, values.Reader(_mentioned, dtype="boolean"))
    silent = female & pregnant.isna()
    if not (pregnant.any() and silent.any()):
        return pregnant
    heading, cells = columns.heading_of(clue), columns.cells(columns.places(clue)[0])
    texts = cells.spread(cells.texts, "str")[silent].value_counts().head(_MOST_ASKED)
    columns.unknown_values += [
        UnknownValue(heading, str(text), rows, (f"{text} (non-pregnant)",))
        for text, rows in texts.items()
    ]
    columns.note(
        ngettext(
            "Pregnancy was read from {heading}. Where it is not mentioned she is taken as not "
            "examined ({count} female). If that means not pregnant, say so.",
            "Pregnancy was read from {heading}. Where it is not mentioned she is taken as not "
            "examined ({count} females). If that means not pregnant, say so.",
            int(silent.sum()),
            heading=quoted(heading),
        )
    )
    return pregnant


def read_pregnancy(columns: Columns, sex: Series) -> dict[str, Series]:
    with columns.overlooking((sex == "male").to_numpy(bool)):
        pregnant, foetuses = _own_column(columns), columns.read("foetuses")
    pregnant = pregnant.mask(
        columns.read("not_pregnant", field="pregnant").fillna(False) & pregnant.isna(), False
    )
    male, ignored = sex == "male", Effect.CELL_IGNORED
    message = problem_codes.PREGNANT_MALE
    columns.fault(male & pregnant, "pregnant", message, ignored)
    for doubtful, message in (
        (male & (foetuses > 0), problem_codes.MALE_WITH_FOETUSES),
        (~male & ~pregnant & (foetuses > 0), problem_codes.FOETUSES_NOT_PREGNANT),
        (foetuses > _LARGEST_LITTER, problem_codes.TOO_MANY_FOETUSES),
    ):
        columns.fault(doubtful, "foetuses", message, ignored)
        foetuses = foetuses.mask(doubtful.fillna(False))
    if "pregnant" not in columns:
        pregnant = foetuses > 0
    pregnant = pregnant.mask((foetuses > 0).fillna(False), True).mask(male)
    _warn_if_only_yes(columns, pregnant[~male])
    for clue in ("sex", "procedure"):
        beside = _beside(columns, clue, (sex == "female") & pregnant.isna())
        columns.fault(male & beside, clue, problem_codes.PREGNANT_MALE, ignored)
        message = problem_codes.PREGNANCY_DISAGREES
        columns.fault(beside != pregnant, clue, message, Effect.POINTED_OUT)
        pregnant = pregnant.fillna(beside.mask(male))
    if pregnant.isna().all():
        _warn_if_only_in_remarks(columns)
    return {"pregnant": pregnant, "foetuses": foetuses.where((foetuses > 0).fillna(False))}


def _warn_if_only_in_remarks(columns: Columns) -> None:
    if remarked := int(columns.read("remarks", None, _SAYS_PREGNANT, field="outcome").sum()):
        heading = columns.heading_of("remarks")
        columns.note(
            ngettext(
                "Pregnancy is mentioned for {count} dog under {heading}. That gives no rate, "
                "since it does not say who was examined. To use it, choose pregnant for that "
                "column.",
                "Pregnancy is mentioned for {count} dogs under {heading}. That gives no rate, "
                "since it does not say who was examined. To use it, choose pregnant for that "
                "column.",
                remarked,
                heading=quoted(heading),
            )
        )


def _warn_if_only_yes(columns: Columns, pregnant: Series) -> None:
    blanks = int(pregnant.isna().sum())
    heading = columns.heading_of("pregnant") or columns.heading_of("foetuses")
    if blanks and pregnant.any() and pregnant.all():
        meaning = "no" if "pregnant" in columns else "0"
        columns.note(
            ngettext(
                "Under {heading} only pregnant dogs are marked. A blank is taken as not "
                "examined ({count} female). If it means not pregnant, say so.",
                "Under {heading} only pregnant dogs are marked. A blank is taken as not "
                "examined ({count} females). If it means not pregnant, say so.",
                blanks,
                heading=quoted(heading),
            )
        )
        columns.unknown_values.append(UnknownValue(heading, "", blanks, (meaning,)))
