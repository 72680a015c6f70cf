"""What became of each dog in a register, and whether it was operated on at all."""

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms.stay import has_gone
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.language.translation import english
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, Option, mapped
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import Answers
from dogpop_core.records.schema.kinds import LONGEST_STAY_DAYS, VACCINATIONS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, listed, ngettext

_DAYS_IN_CLINIC = 14
_FEW = 0.1
_MOST_WORDS = 30
_IN_A_SHELTER = _("An animal that came to or left a shelter")


def read_outcome(columns: Columns, frame: pd.DataFrame, procedure: Series) -> Series:
    outcome = columns.read("outcome")
    remark = columns.read("remarks", field="outcome")
    if "release_date" in columns:  # "Died" or "Adopted" may stand in place of the day.
        instead = columns.read("release_date", None, values.Reader(_instead_of_release))
        remark = remark.fillna(instead)
    gone = ~columns.read("released", field="outcome") | columns.read("adopted", field="outcome")
    sterilised, when = _status_in_sex(columns), columns.qualifier("sex")
    for told, meaning in (
        (gone & outcome.isna(), "removed"),
        (remark.notna() & (outcome.isna() | gone | (outcome == "released")), remark),
        (columns.read("died", field="outcome") | _died_in_care(frame), "died"),
        (columns.read("cancelled", field="outcome"), "not operated"),
        (procedure.isin(["not operated", "vaccination only"]), "not operated"),
        (~sterilised & (when == "after"), "not operated"),
        (sterilised & (when == "before"), "already sterilised"),
        (_found_sterilised(columns, outcome, procedure, remark), "already sterilised"),
    ):
        outcome = outcome.mask(told.fillna(False), meaning)
    _doubt_register(columns, outcome, procedure)
    _doubt_other_work(columns, procedure)
    # A register that has a column for deaths says of every other dog that it lived.
    lived = (
        any(clue in columns for clue in ("death_date", "death_cause"))
        or columns.read("died", None).notna().any()
    )
    held = frame["release_date"].isna() & bool(frame["release_date"].count())
    return outcome.mask(
        outcome.isna() & ~held & bool(lived and not columns.is_template), "released"
    )


def _instead_of_release(text: str) -> object:
    return None if english(text).startswith("not") else values.REMARK.read(text)


def _died_in_care(frame: pd.DataFrame) -> Series:
    """Soon after its surgery, or before its release. A cause with no day is such a death too."""
    days = (frame["death_date"] - frame["date"].fillna(frame["catch_date"])).dt.days
    held = frame["release_date"].isna() | (frame["release_date"] >= frame["death_date"])
    held &= frame["release_date"].notna().any() & (days <= LONGEST_STAY_DAYS)
    died: Series = (days <= _DAYS_IN_CLINIC) | held | (frame["death_cause"].notna() & days.isna())
    return died


def _status_in_sex(columns: Columns) -> Series:
    """A sex such as "Intact male" may be as the dog came in, or as it left."""
    sterilised = columns.read("sex", None, values.STERILISED_IN_SEX)
    if columns.qualifier("sex") or "sex" not in columns:
        return sterilised
    dogs = columns.read("species", None).fillna(True)
    yes, no = (int((each & dogs).sum()) for each in (sterilised, ~sterilised))
    if min(yes, no) >= max(_FEW * dogs.sum(), 1):
        heading = columns.heading_of("sex")
        options = (
            mapped(
                _("A surgery here, but only the dogs marked as sterilised"),
                heading,
                "sex_after_surgery",
            ),
            mapped(
                _("A surgery here, but only the dogs marked as intact"),
                heading,
                "sex_before_surgery",
            ),
            Option(_("A surgery here, for every dog"), Answers()),
        )
        text = _(
            "Under {heading}, {intact} of the {dogs} dogs are intact. A shelter's list "
            "looks like that, and a register of surgeries does not.",
            heading=quoted(heading),
            intact=no,
            dogs=int(dogs.sum()),
        )
        columns.doubts.append(
            Doubt("intact", text, options, of_kind=True, contradicts=True, otherwise=_IN_A_SHELTER)
        )
    return sterilised


def _doubt_register(columns: Columns, outcome: Series, procedure: Series) -> None:
    """Unless the date is that of a surgery, most dogs must have had one and gone back."""
    if columns.said("date") & {"surgery", "spayed", "neutered", "castrated"} or columns.is_template:
        return
    answers = columns.read("procedure", None, values.NOTCHED).dropna()
    named = procedure.isin(["spay", "castration"]).any()
    if not named and (~answers).sum() >= max(len(answers) / 3, 2):
        text = _(
            "Under {heading}, {intact} of {dogs} dogs are not sterilised.",
            heading=quoted(columns.heading_of("procedure")),
            intact=int((~answers).sum()),
            dogs=len(answers),
        )
        columns.doubts.append(Doubt("unsterilised", text, of_kind=True, contradicts=True))
    elif procedure.isna().all() and (removed := (outcome == "removed").sum()) > max(
        len(outcome) / 2, 3
    ):
        text = _(
            "{removed} of the {dogs} dogs were adopted or kept.",
            removed=int(removed),
            dogs=len(outcome),
        )
        columns.doubts.append(Doubt("removed", text, of_kind=True, otherwise=_IN_A_SHELTER))


def _doubt_other_work(columns: Columns, procedure: Series) -> None:
    """A clinic's app may give a row to every service, and not only to surgeries."""
    unknown = procedure.isna() & columns.is_filled("procedure")
    if unknown.sum() > max(_FEW * len(unknown), 1) and procedure.isin(["spay", "castration"]).any():
        heading, texts = (
            columns.heading_of("procedure"),
            columns.cells(columns.places("procedure")[0]).texts,
        )
        words = [text for text in texts if not values.PROCEDURE.accepts(text)]
        options = tuple(
            Option(
                label,
                Answers(
                    {heading: "procedure"}, {heading: dict.fromkeys(words[:_MOST_WORDS], meaning)}
                ),
            )
            for label, meaning in (
                (_("No, they are other work"), "not operated"),
                (_("Yes"), "sterilised"),
            )
        )
        text = _("Are these sterilisations: {names}?", names=listed((map(quoted, words)), 6))
        columns.doubts.append(Doubt("other work", text, options, contradicts=True))


def _found_sterilised(columns: Columns, *said: Series) -> Series:
    reason = columns.read("cancelled", None, values.REMARK)
    in_words = pd.concat([*said, reason], axis=1).eq("already sterilised").any(axis=1)
    return in_words | columns.read("already", field="outcome").fillna(False)


def set_aside_unoperated(columns: Columns, frame: pd.DataFrame) -> pd.DataFrame:
    """Such a row is kept only for a dose, a pregnancy, a stay, or a tattoo that may come back."""
    dosed = _only_vaccinated(columns, frame)
    refused = (frame["outcome"] == "not operated") & ~dosed
    again = frame["outcome"] == "already sterilised"
    examined = refused & frame["pregnant"].fillna(False) & frame["date"].notna()
    known = again & frame["dog_id"].notna() & frame["date"].notna()
    stayed = (refused | again) & frame["catch_date"].notna() & frame["sex"].notna()
    stayed &= has_gone(frame) & frame["date"].notna()
    # Only a pregnancy is found without surgery, so the others must not count as examined.
    frame["pregnant"] = frame["pregnant"].mask(stayed & ~examined & ~known)
    clue = next((c for c in ("cancelled", "outcome", "procedure", "remarks") if c in columns), "")
    for where, message in (
        (refused & ~examined & ~stayed, problem_codes.NOT_OPERATED),
        (again & ~known & ~stayed, problem_codes.ALREADY_STERILISED),
    ):
        columns.fault(where, clue if clue != "remarks" else "", message, Effect.NOT_A_RECORD)
    if examined.any():
        columns.note(
            ngettext(
                "Not operated on, so counted as examined but not as surgeries: {count} pregnant "
                "female.",
                "Not operated on, so counted as examined but not as surgeries: {count} pregnant "
                "females.",
                int(examined.sum()),
            )
        )
    if known.any():
        columns.note(
            ngettext(
                "Already sterilised, so no surgery, but a recapture if on file: {count} dog.",
                "Already sterilised, so no surgery, but a recapture if on file: {count} dogs.",
                int(known.sum()),
            )
        )
    if others := int((stayed & ~examined & ~known).sum()):
        columns.note(
            ngettext(
                "Not operated on, so counted only as caught: {count} dog.",
                "Not operated on, so counted only as caught: {count} dogs.",
                others,
            )
        )
    return frame[~dosed | columns.left_out()]


def _only_vaccinated(columns: Columns, frame: pd.DataFrame) -> Series:
    said = (columns.read(clue, None, values.PROCEDURE) for clue in ("procedure", "outcome"))
    dosed = pd.concat(said, axis=1).eq("vaccination only").any(axis=1)
    dosed &= frame["outcome"] == "not operated"
    if dosed.any():
        # An app may give one dog a row for its surgery, and another for its dose.
        named = [p for p in range(len(columns.table.headings)) if "name" in columns.profile.said(p)]
        visits = pd.DataFrame(columns.table.codes[:, named]).join(frame[["dog_id", "date", "sex"]])
        known = frame["dog_id"].notna() | ("owner" in columns)
        operations = frame["outcome"] != "not operated"
        same = operations.groupby([visits[key] for key in visits], dropna=False).transform("any")
        dosed &= ~(known & same)
        columns.others[VACCINATIONS] = frame.loc[dosed, ["date", "area"]].assign(dogs=1)
        columns.note(_("Dogs that were only vaccinated count as doses, and not as surgeries."))
    return dosed
