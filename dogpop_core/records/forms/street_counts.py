"""Street counts: a row for each walk, with the dogs divided in one way, in two, or not at all."""

from itertools import combinations

import pandas as pd

from dogpop_core.records.cells import values
from dogpop_core.records.forms import common
from dogpop_core.records.forms.common import tally
from dogpop_core.records.forms.counting import doubt_unread_total
from dogpop_core.records.forms.form import Form
from dogpop_core.records.language.ideas import BACKGROUND, KNOWN, ideas
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.clues import Clues
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.date_column import read_dates
from dogpop_core.records.parsing.doubts import Doubt, mapped
from dogpop_core.records.parsing.overlaps import agree
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.answers import IGNORE
from dogpop_core.records.schema.kinds import DOG_TYPES, STREET_COUNTS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _

_NOTCHED = "notched|surgery|neutered"
_INTACT = "unnotched|intact"
_GROWN = "adult|juvenile| seen|"
_TALLIES = {
    "females_notched": f"{_GROWN} female {_NOTCHED}|spayed|marked, {_GROWN} spayed",
    "females_unnotched": f"{_GROWN} female {_INTACT}|unmarked, {_GROWN} female| pregnant",
    "males_notched": f"{_GROWN} male {_NOTCHED}|castrated|marked, {_GROWN} castrated",
    "males_unnotched": f"{_GROWN} male {_INTACT}|unmarked",
    "lactating": f"{_GROWN} lactating female| {_INTACT}|",
    "pups": f"pup male|female|unknown| seen| {_INTACT}|notched|",
    "unknown": f"{_GROWN} unknown male|female| {_NOTCHED}|, {_GROWN} unknown sex notched",
    "notched": f"{_GROWN} {_NOTCHED}, {_GROWN} unknown sex {_NOTCHED}",
    "unnotched": f"{_GROWN} {_INTACT}, {_GROWN} unknown sex| {_INTACT}",
    # These do not say whether a dog is notched, so they may count the same dogs again.
    "females": f"{_GROWN} female",
    "males": f"{_GROWN} male",
    "unsexed": f"{_GROWN} unknown sex",
    "adults": "adult|juvenile seen|",
}
_SHARES = {
    "females": ("females_notched", "females_unnotched"),
    "males": ("males_notched", "males_unnotched"),
    "": ("notched", "unnotched"),
}
_CLASSED = [name for pair in _SHARES.values() for name in pair]
_SEXES = ["females", "males", "unsexed"]
_OF_DOGS = (
    frozenset({"female", "male", "pup", "adult", "juvenile"}) | values.STERILISED | values.INTACT
)


def _street_counts(columns: Columns) -> pd.DataFrame:
    counts = pd.DataFrame({name: _read(columns, name) for name in _TALLIES})
    total = columns.read("total", Effect.CELL_IGNORED if _has_shares(columns) else Effect.LEFT_OUT)
    for status in ("notched", "unnotched"):
        _drop_if_a_total(columns, counts, status)
    found = _classed(columns, counts, total) if _has_shares(columns) else counts[list(DOG_TYPES)]
    # With no notched dogs to set beside them, lactating females would make a share of 0.
    unclassed = found[_CLASSED].isna().all(axis=1)
    found = found.mask(unclassed, _unclassed(columns, counts, total), axis=0)
    found["total"] = total.where(found.isna().all(axis=1))
    message = problem_codes.NO_COUNTS
    columns.fault(found.isna().all(axis=1), "", message, Effect.LEFT_OUT)
    _doubt_unread(columns)
    return found.assign(
        date=read_dates(columns), area=common.read_area(columns), km=common.read_km(columns)
    )


def _has_shares(columns: Columns) -> bool:
    return any(name in columns for name in _CLASSED)


def _read(columns: Columns, name: str) -> Series:
    """A share would be wrong without one of its parts, so a bad part costs the whole row."""
    if name not in (*_CLASSED, "lactating"):
        completes = any(p in columns for p in _SHARES.get(name, ())) and name in columns
        needed = (completes and not _is_pair(columns, name)) or not _has_shares(columns)
        return columns.total(name, Effect.LEFT_OUT if needed else Effect.CELL_IGNORED)
    # Where a way of counting was not used at all, "n/a" says no more than a blank.
    way = [name] if name == "lactating" else next(p for p in _SHARES.values() if name in p)
    unused = not any(columns.profile.samples[p] for each in way for p in columns.places(each))
    rows = [
        columns.is_filled(each) for each in (_CLASSED[4:] if name in _CLASSED[4:] else _CLASSED[:4])
    ]
    spared = unused | ~pd.DataFrame(rows).any().to_numpy()
    with columns.overlooking(spared):
        return columns.total(name, Effect.LEFT_OUT)


def _is_pair(columns: Columns, sex: str) -> bool:
    return all(name in columns for name in _SHARES[sex])


def _drop_if_a_total(columns: Columns, counts: pd.DataFrame, status: str) -> None:
    """Beside counts by sex, "Notched" may be their sum rather than further dogs."""
    by_sex = counts[[f"females_{status}", f"males_{status}"]].sum(axis=1)
    if status not in columns or not by_sex.any():
        return
    sums = (by_sex, by_sex + counts["lactating"].fillna(0))
    adds_up = any((counts[status].fillna(0) == total).mean() > 0.8 for total in sums)
    exact_name = columns.heading_of(status) == status and len(counts) < 3
    if "total" in ideas(columns.heading_of(status)) or (adds_up and not exact_name):
        counts[status] = columns.nothing("Int64")
        columns.note(
            _(
                "{heading} is a total, so it was not added again.",
                heading=quoted(columns.heading_of(status)),
            )
        )


def _classed(columns: Columns, counts: pd.DataFrame, total: Series) -> pd.DataFrame:
    """The counts with each dog in one column."""
    found = counts[list(DOG_TYPES)].copy()
    for sex in ("females", "males"):
        given = [name for name in _SHARES[sex] if name in columns]
        if sex in columns and len(given) == 1:
            [rest] = set(_SHARES[sex]) - set(given)
            apart = "lactating" in ideas(columns.heading_of(sex).lower().replace("no", " "))
            others = given + ["lactating"] * (sex == "females" and not apart)
            found[rest] = common.remainder(columns, sex, counts[sex], counts[others], rest)
    by_sex = any(name in columns for name in _CLASSED[:4])
    twice = not by_sex and any(name in columns for name in ("females", "males", "adults"))
    if not (twice and "unknown" in columns) and not (twice and _inside(counts, ["unsexed"])):
        found["unknown"] = counts[["unknown", "unsexed"]].sum(axis=1, min_count=1)
    whole = next((name for name in ("adults", "total") if name in columns), None)
    if not any(found[list(pair)].notna().any().all() for pair in _SHARES.values()):
        return _completed(columns, found, whole, counts["adults"] if whole == "adults" else total)
    inside = _inside_two_ways(columns, counts) if twice else _inside_total(found, total)
    settled = columns.verdict("inside", None if inside is None else " ".join(["-", *inside]))
    for name in settled.split()[1:] if settled else ["lactating"] * twice:
        _take_out(columns, found, name, "females_unnotched" if by_sex else "unnotched")
    return _checked(columns, found, total)


def _completed(
    columns: Columns, found: pd.DataFrame, whole: str | None, dogs: Series
) -> pd.DataFrame:
    """Only notched dogs, or only intact ones, are counted beside all the dogs."""
    if whole is None:
        return found
    sides = {name: found[_CLASSED[n::2]] for n, name in enumerate(_SHARES[""])}
    given, rest = sorted(sides, key=lambda name: bool(sides[name].isna().all(axis=None)))
    classed = sides[given].sum(axis=1, min_count=1)
    found[_CLASSED] = pd.DataFrame(dict.fromkeys(_CLASSED, columns.nothing("Int64")))
    found[given] = classed
    parts = found.drop(columns=["pups"] * (whole == "adults" or "adult" in columns.said(whole)))
    columns.require(dogs, whole, problem_codes.NO_TOTAL, where=classed.notna())
    found[rest] = common.remainder(columns, whole, dogs, parts, rest).where(classed.notna())
    return found


def _inside(counts: pd.DataFrame, extra: list[str]) -> bool:
    """Whether the dogs by notch add up to the dogs by sex, with these further columns."""
    by_notch = counts[["notched", "unnotched", "unknown"]].sum(axis=1)
    return agree(by_notch, counts[list({*_SEXES, *extra})].sum(axis=1))


def _inside_two_ways(columns: Columns, counts: pd.DataFrame) -> list[str] | None:
    """An app divides its dogs by sex and age, and again by notch. The second way holds them all."""
    by_notch = counts[["notched", "unnotched", "unknown"]].sum(axis=1)
    wholes = [counts[list(names)].sum(axis=1) for names in (_SEXES, [*_SEXES, "lactating"])]
    pups = counts["pups"].fillna(0)
    if not pups.any():
        return None
    some = pups > 0
    with_pups = (whole + pups for whole in (*wholes, counts["adults"].fillna(0)))
    return ["lactating", *["pups"] * any(agree(by_notch[some], w[some]) for w in with_pups)]


def _inside_total(found: pd.DataFrame, total: Series) -> list[str] | None:
    """Lactating females are among the intact ones if the total only adds up without them."""
    some = (found["lactating"] > 0).fillna(False) & total.notna()
    for size in range(3):
        for left in combinations(("pups", "lactating"), size):
            if agree(found.drop(columns=list(left)).sum(axis=1)[some], total[some]):
                return [name for name in left if name == "lactating"]
    return None


def _take_out(columns: Columns, found: pd.DataFrame, name: str, intact: str) -> None:
    if found[name].any():
        columns.note(
            _(
                "The dogs under {heading} are also among the intact ones, so they were not "
                "counted twice.",
                heading=quoted(columns.heading_of(name)),
            )
        )
        within = found[name].clip(upper=found[intact].fillna(0))
        found[intact] -= within.fillna(0)
        if name == "lactating":
            found[name] = within
        else:
            found["unknown"] -= (
                (found[name] - within).fillna(0).clip(upper=found["unknown"].fillna(0))
            )


def _checked(columns: Columns, found: pd.DataFrame, total: Series) -> pd.DataFrame:
    """Set the total against its parts. It may leave the pups out."""
    known = total.notna() & found[_CLASSED].notna().any(axis=1) & ~columns.left_out()
    rest = total - found.sum(axis=1)
    differs = (known & (rest != 0) & (rest + found["pups"].fillna(0) != 0)).fillna(False)
    heading = columns.heading_of("total")
    if differs.sum() > known.sum() / 2 and not columns.is_mapped("total"):
        options = [mapped(_("Use the other columns alone"), heading, IGNORE)]
        if larger := (rest[differs] > 0).mean() > 0.5:
            options.insert(0, mapped(_("The rest are dogs not seen well"), heading, "total"))
        for name in ("lactating", "pups", "unknown") * (not larger):
            if name in columns and found[name].any():
                label = _(
                    "{heading} counts some dogs again", heading=quoted(columns.heading_of(name))
                )
                options.append(mapped(label, columns.heading_of(name), IGNORE))
        more = _("{heading} has more dogs than its parts. Which is right?", heading=quoted(heading))
        fewer = _(
            "{heading} has fewer dogs than its parts. Which is right?", heading=quoted(heading)
        )
        text = more if larger else fewer
        columns.doubts.append(Doubt("total", text, tuple(options), contradicts=True))
    elif columns.is_mapped("total"):
        extra = rest.where(differs & (rest > 0))
        found["unknown"] = pd.concat([found["unknown"], extra], axis=1).sum(axis=1, min_count=1)
        differs &= extra.isna()
    message = problem_codes.TOTAL_DIFFERS
    columns.fault(differs, "total", message, Effect.POINTED_OUT)
    return found


def _unclassed(columns: Columns, counts: pd.DataFrame, total: Series) -> pd.DataFrame:
    """Rows that say nothing of notches. Their grown dogs are unknown, where pups are told apart."""
    names = [*_SEXES, "lactating", "unknown"]
    grown = counts["adults"].fillna(counts[names].sum(axis=1, min_count=1))
    if "total" in columns:
        less_pups = (total - counts["pups"]).where((total >= counts["pups"]).fillna(False))
        grown = less_pups.mask((grown == total).fillna(False), grown).fillna(
            grown.where(total.isna())
        )
    found = pd.DataFrame(dict.fromkeys(DOG_TYPES, columns.nothing("Int64")))
    return found.assign(unknown=grown, pups=counts["pups"])


def _doubt_unread(columns: Columns) -> None:
    """A count of some kind of dog, under a heading with a word that is not known."""
    profile = columns.profile
    if not _has_shares(columns):
        doubt_unread_total(columns, [*_TALLIES, "total"], "total")
    read = {place for places in columns.found.values() for place in places}
    totals = columns.places("total")
    for place in (p for p in profile.counts if p not in read and columns.is_free(p)):
        said = profile.said(place)
        completes = any(
            place in parts and parts & read for t in totals for parts in profile.sums(t)
        )
        new_word = said & _OF_DOGS and said - KNOWN and not said & BACKGROUND and not totals
        if (completes or new_word) and not profile.holds_other_animals(place):
            heading, sex = columns.heading(place), said & {"female", "male"}
            pair = _SHARES[f"{min(sex)}s" if len(sex) == 1 else ""]
            labels = (_("Notched dogs"), _("Intact dogs"), _("Dogs not seen well"), _("Pups"))
            options = [
                mapped(label, heading, name)
                for label, name in zip(labels, (*pair, "unknown", "pups"), strict=True)
            ]
            options.append(mapped(_("No dogs that the other columns lack"), heading, IGNORE))
            text = _(
                "The column {heading} was not understood. What does it count?",
                heading=quoted(heading),
            )
            columns.doubts.insert(0, Doubt(f"part {heading}", text, tuple(options)))
            return


FORMS = (
    Form(
        STREET_COUNTS,
        _("A count of street dogs"),
        Clues(
            *common.ON_THE_STREET,
            common.KM,
            *(tally(name, phrases, several=True) for name, phrases in _TALLIES.items()),
            tally(
                "total", "stray|roaming| roaming| seen, stray|roaming| roaming| dogs|total, count"
            ),
            *common.against(common.SEX),
        ),
        (
            "date",
            "notched unnotched | females_notched females_unnotched | males_notched males_unnotched"
            "| females_notched females | total | adults | females males",
        ),
        _street_counts,
        common.STREET_TOPIC,
        marks=frozenset({*_CLASSED, "km", "lactating"}),
    ),
)
