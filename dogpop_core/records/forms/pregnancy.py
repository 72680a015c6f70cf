"""Who was pregnant, wherever a register says it, and who was examined at all."""

import re

from dogpop_core.records.cells import values
from dogpop_core.records.cells.quantities import Unreadable
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import counted, quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import UnknownValue
from dogpop_core.records.schema.problems import Effect

_LARGEST_LITTER = 20
_MOST_ASKED = 6
_SAYS_PREGNANT = values.Reader(
    lambda text: bool(re.search("preg|gravid", english(text))), dtype="boolean"
)


def _pregnant_not_lactating(text: str) -> object:
    if _says_only_yes(text):
        raise Unreadable("could mean pregnant or lactating. Write which.")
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
        columns.note(f"{quoted(heading)} is not used, since a yes there does not say which.")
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
        f"Pregnancy was read from {quoted(heading)} for {counted(int(pregnant.sum()), 'dog')}. "
        f"Where it is not mentioned she is taken as not examined "
        f"({counted(int(silent.sum()), 'female')}). If that means not pregnant, say so."
    )
    return pregnant


def read_pregnancy(columns: Columns, sex: Series) -> dict[str, Series]:
    with columns.overlooking((sex == "male").to_numpy(bool)):
        pregnant, foetuses = _own_column(columns), columns.read("foetuses")
    pregnant = pregnant.mask(
        columns.read("not_pregnant", field="pregnant").fillna(False) & pregnant.isna(), False
    )
    male, ignored = sex == "male", Effect.CELL_IGNORED
    message = "A male is marked pregnant. Correct the sex, or clear this cell."
    columns.fault(male & pregnant, "pregnant", message, ignored)
    for doubtful, message in (
        (male & (foetuses > 0), "A male has foetuses. Correct the sex, or clear this cell."),
        (~male & ~pregnant & (foetuses > 0), "She has foetuses but is not pregnant. Correct one."),
        (foetuses > _LARGEST_LITTER, "{} is too many foetuses for one dog. Check the count."),
    ):
        columns.fault(doubtful, "foetuses", message, ignored)
        foetuses = foetuses.mask(doubtful.fillna(False))
    if "pregnant" not in columns:
        pregnant = foetuses > 0
    pregnant = pregnant.mask((foetuses > 0).fillna(False), True).mask(male)
    _warn_if_only_yes(columns, pregnant[~male])
    for clue in ("sex", "procedure"):
        beside = _beside(columns, clue, (sex == "female") & pregnant.isna())
        columns.fault(male & beside, clue, "A male is marked pregnant. Correct one.", ignored)
        message = "{} disagrees with another column on pregnancy, which was kept. Check both."
        columns.fault(beside != pregnant, clue, message, Effect.POINTED_OUT)
        pregnant = pregnant.fillna(beside.mask(male))
    if pregnant.isna().all():
        _warn_if_only_in_remarks(columns)
    return {"pregnant": pregnant, "foetuses": foetuses.where((foetuses > 0).fillna(False))}


def _warn_if_only_in_remarks(columns: Columns) -> None:
    if remarked := int(columns.read("remarks", None, _SAYS_PREGNANT, field="outcome").sum()):
        heading = columns.heading_of("remarks")
        columns.note(
            f"Pregnancy is mentioned for {counted(remarked, 'dog')} under {quoted(heading)}, which "
            "gives no rate, since it does not say who was examined. To use it, choose pregnant "
            "for that column."
        )


def _warn_if_only_yes(columns: Columns, pregnant: Series) -> None:
    blanks = int(pregnant.isna().sum())
    heading = columns.heading_of("pregnant") or columns.heading_of("foetuses")
    if blanks and pregnant.any() and pregnant.all():
        meaning = "no" if "pregnant" in columns else "0"
        columns.note(
            f"Under {quoted(heading)} only pregnant dogs are marked. A blank is taken as not "
            f"examined ({counted(blanks, 'female')}). If it means not pregnant, say so."
        )
        columns.unknown_values.append(UnknownValue(heading, "", blanks, (meaning,)))
