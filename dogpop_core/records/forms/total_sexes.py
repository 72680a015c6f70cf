"""The females, males and dogs of no stated sex in a row of totals, each counted once."""

import re
from dataclasses import replace

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.figures import (
    groups_with_dots,
    scale_in,
    whole_number,
    without_footnote,
)
from dogpop_core.records.forms.running_totals import is_running_sum
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import measure
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, mapped
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import IGNORE
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _


def read_count(columns: Columns, clue: str, effect: Effect | None, field: str = "") -> Series:
    """With the unit that its heading names, and figures as they are published: "about 4,500"."""
    heading = columns.heading_of(clue)
    return columns.read(clue, effect, published(heading), field=field or clue)


def published(heading: str = "") -> values.Reader:
    scale, dots = scale_in(heading), groups_with_dots(heading) or None

    def read(text: str) -> object:
        text = without_footnote(text)
        plain = values.COUNT.accepts(text) and scale == 1
        hedged = re.search(r"\d", text) and not re.fullmatch(r"-? ?\d+([.,]\d\d?)?", text)
        if plain or not (hedged or (scale > 1 and not is_blank(text))):
            return values.COUNT.read(text)
        return whole_number(text, scale, dots_group=dots)

    return replace(values.COUNT, read=read)


def _sex(columns: Columns, name: str, effect: Effect) -> Series:
    if name in columns:
        return read_count(columns, name, effect)
    return columns.total(f"{name}_by_age", effect)


def read_sexes(columns: Columns) -> pd.DataFrame:
    total = read_count(columns, "all_surgeries", None, "sterilised")
    # Beside a total, a sex that is "not available" is no fault.
    unknown = [columns.is_filled(name) for name in ("spayed", "castrated")]
    with columns.overlooking(total.notna().to_numpy() & ~(unknown[0] | unknown[1])):
        spayed = _sex(columns, "spayed", Effect.LEFT_OUT)
        castrated = _sex(columns, "castrated", Effect.CELL_IGNORED)
    if "neutered" in columns:
        castrated = _neutered_of_males(columns, castrated)
    unsexed = read_count(columns, "unsexed", Effect.LEFT_OUT)
    sexes = pd.DataFrame({"spayed": spayed, "castrated": castrated, "unsexed": unsexed})
    if "all_surgeries" in columns:
        sexes = _with_total(columns, sexes, total)
    _doubt_catch(columns, spayed + castrated.fillna(0))
    return sexes


def _with_total(columns: Columns, sexes: pd.DataFrame, total: Series) -> pd.DataFrame:
    """What a total has beyond the sexes is the other sex if that has no column, or else unsexed."""
    parts, heading = sexes.sum(axis=1, min_count=1), columns.heading_of("all_surgeries")
    with columns.overlooking(parts.notna().to_numpy()):
        read_count(columns, "all_surgeries", Effect.LEFT_OUT, "unsexed")
    if is_running_sum(total, parts) and (total > parts).any():
        columns.note(
            _("{heading} is a running total, so it was not added.", heading=quoted(heading))
        )
        return sexes
    rest = total - parts.fillna(0)
    columns.fault(rest < 0, "all_surgeries", problem_codes.TOTAL_DIFFERS, Effect.POINTED_OUT)
    given = [name for name in ("spayed", "castrated") if sexes[name].notna().any()]
    if len(given) == 1:
        other = "castrated" if given == ["spayed"] else "spayed"
        sexes[other] = rest.where((rest >= 0).fillna(False) & sexes[given[0]].notna())
        columns.note(
            _("The number castrated was taken as the total less the number spayed.")
            if other == "castrated"
            else _("The number spayed was taken as the total less the number castrated.")
        )
        rest = rest - sexes[other].fillna(0)
    more = (rest > 0).fillna(False)
    no_sexes = more & (parts.fillna(0) == 0)
    both = more & ~no_sexes & sexes[["spayed", "castrated"]].notna().all(axis=1)
    bare = measure(heading) != "sterilised" and not columns.is_mapped("all_surgeries")
    if bare and both.sum() > max(0.8 * total.count(), 1):
        options = (
            mapped(_("No, use the females and males alone"), heading, IGNORE),
            mapped(_("Yes, the rest have no sex recorded"), heading, "sterilised"),
        )
        text = _(
            "{heading} is more than the females and males. Were all those dogs sterilised?",
            heading=quoted(heading),
        )
        columns.doubts.append(Doubt("total", text, options))
    columns.fault(both, "all_surgeries", problem_codes.TOTAL_ABOVE_SEXES, Effect.POINTED_OUT)
    sexes.loc[no_sexes, ["spayed", "castrated"]] = pd.NA
    unsexed = more | (parts.isna() & total.notna())
    sexes["unsexed"] = sexes["unsexed"].mask(unsexed, rest + sexes["unsexed"].fillna(0))
    return sexes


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
