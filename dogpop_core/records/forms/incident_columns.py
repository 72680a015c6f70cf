"""Which columns count bites, complaints and rabies, so that no case is counted twice."""

import re

import pandas as pd

from dogpop_core.records.forms import incident_signs as signs
from dogpop_core.records.forms.incident_periods import (
    SHORTEST_MONTH,
    stand_for_months,
    whole_months,
)
from dogpop_core.records.forms.total_sexes import published
from dogpop_core.records.language import incidents as said
from dogpop_core.records.language.measures import words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns, Series
from dogpop_core.records.parsing.doubts import Doubt, Option, mapped
from dogpop_core.records.schema.answers import IGNORE, NO_KIND, Answers
from dogpop_core.records.schema.kinds import INCIDENTS, SURVEY_RESULTS
from dogpop_core.records.schema.problems import Effect
from dogpop_core.text import _, listed

ANSWERS = {
    said.BITES: _("Only bites by dogs"),
    said.COMPLAINTS: _("Complaints about dogs"),
    said.DOG_RABIES: _("Dogs with rabies"),
    said.HUMAN_RABIES: _("People with rabies"),
}
OTHER_ANIMALS_TOO = _("Other animals too: leave it out")


def read_columns(columns: Columns) -> pd.DataFrame:
    found = {name: columns.places(name) for name in said.MEASURES}
    unclear = columns.places("unclear")
    rabies = [p for p in unclear if signs.counted_in(columns.profile, p) == said.RABIES]
    any_animal = [place for place in unclear if place not in rabies]
    found[said.BITES], mixed = _of_dogs(columns, found[said.BITES])
    if "animal" in columns:
        found[said.BITES] = found[said.BITES] or mixed + any_animal
        found[said.DOG_RABIES] = found[said.DOG_RABIES] or rabies
    alone = not any(found.values())
    if not found[said.BITES]:
        _ask(columns, mixed + any_animal, [said.BITES], alone=alone)
    if not (found[said.DOG_RABIES] or found[said.HUMAN_RABIES]):
        _ask(columns, rabies, [said.HUMAN_RABIES, said.DOG_RABIES], alone=alone)
    return pd.DataFrame({name: one_figure(columns, name, found[name]) for name in found})


def _of_dogs(columns: Columns, places: list[int]) -> tuple[list[int], list[int]]:
    """The columns of bites that are dogs', and those that may hold other animals' too."""
    profile, words = columns.profile, list(map(words_of, columns.table.heading_texts))
    named = [p for p in places if said.DOG.search(words[p]) or not columns.is_free(p)]
    titles = words_of(" ".join([*profile.table.titles, *profile.table.sheets]))
    wider = signs.title_subject(profile) == said.ANIMAL_BITES
    if named or not places or (said.DOG.search(titles) and not wider):
        return named or places, []
    if wider or any(said.OTHER_ANIMAL.search(words[place]) for place in profile.numbers):
        return [], places
    if "animal" not in columns and columns.heading(places[0]) != said.BITES:
        columns.note(_("The table does not name the animal, so its bites were taken as dog bites."))
    return places, []


def _ask(columns: Columns, places: list[int], fields: list[str], *, alone: bool) -> None:
    if not places:
        return
    headings = [columns.heading(place) for place in _wholes(columns, places)]
    unused = Answers(dict.fromkeys(map(columns.heading, places), IGNORE))
    options = [Option(ANSWERS[name], Answers(dict.fromkeys(headings, name))) for name in fields]
    leave = Option(OTHER_ANIMALS_TOO, Answers(kind=NO_KIND) if alone else unused)
    options.insert(0 if said.BITES in fields else len(options), leave)
    text = _("What is counted under {heading}?", heading=listed(map(quoted, headings)))
    columns.doubts.append(Doubt(f"unclear {fields[0]}", text, tuple(options), contradicts=True))


def _wholes(columns: Columns, places: list[int]) -> list[int]:
    """Of columns that count the same thing, those that may count all of it. Or else its parts."""
    words = {place: words_of(columns.heading(place)) for place in places}
    wholes = [place for place in places if not signs.PART.search(words[place])]
    for mark in (r"\bnew\b", r"\btotal\b", r"\bcases\b"):
        wholes = [place for place in wholes if re.search(mark, words[place])] or wholes
    return wholes or places


def _are_parts(columns: Columns, places: list[int]) -> bool:
    return all(signs.PART.search(words_of(columns.heading(place))) for place in places)


def one_figure(columns: Columns, name: str, places: list[int]) -> Series:
    if not places:
        return columns.nothing("Int64")
    chosen = _wholes(columns, places) if all(map(columns.is_free, places)) else places
    if len(chosen) > 1 and columns.is_free(chosen[0]):
        if _are_parts(columns, chosen):
            columns.found = {**columns.found, name: chosen}
            return columns.total(name)
        headings = list(map(columns.heading, chosen))
        options = [mapped(_("Only {heading}", heading=quoted(h)), h, name) for h in headings]
        options.append(Option(_("All of them, added up"), Answers(dict.fromkeys(headings, name))))
        text = _("Which of {headings} count the cases?", headings=listed(map(quoted, headings)))
        columns.doubts.append(Doubt(f"several {name}", text, tuple(options), contradicts=True))
    return _added(columns, name, chosen)


def _added(columns: Columns, name: str, places: list[int]) -> Series:
    read = [columns.read_at(place, published(columns.heading(place)), name) for place in places]
    return pd.concat(read, axis=1).sum(axis=1, min_count=1)


def read_beside(columns: Columns, frame: pd.DataFrame) -> None:
    """A table of each year's surgeries, doses or dogs may give that year's bites too."""
    taken = {place for places in columns.found.values() for place in places}
    found: dict[str, list[int]] = {name: [] for name in said.MEASURES}
    for place, heading in enumerate(columns.table.heading_texts):
        name = said.counted(heading)
        free = place not in taken and columns.is_free(place) and columns.profile.samples[place]
        if name in found and free and signs.counted_in(columns.profile, place):
            found[name].append(place)
    found[said.BITES] = _of_dogs(columns, found[said.BITES])[0]
    found = {name: _wholes(columns, places) for name, places in found.items() if places}
    if not (found := {name: places for name, places in found.items() if len(places) == 1}):
        return
    first = frame[str(columns.kind.date_field)]
    last = frame[columns.kind.end_field] if columns.kind.end_field else first.where(first.isna())
    rows = whole_months(first, last)
    if not stand_for_months(first):
        rows = rows.assign(
            date=first.where(last.isna(), rows["date"]),
            last_date=rows["last_date"].where(last.notna()),
        )
    counts = pd.DataFrame({name: _added(columns, name, places) for name, places in found.items()})
    # A row that has no surgeries still has its bites, but a survey's week says nothing of theirs.
    faults = (f for f in columns.faults if f.effect is not Effect.POINTED_OUT)
    spoilt = [row for f in faults if f.field in ("date", "month", "city") for row in f.rows]
    usable = rows["date"].notna() & counts.notna().any(axis=1) & ~rows.index.isin(spoilt)
    if columns.kind is SURVEY_RESULTS:
        usable &= rows["last_date"] - rows["date"] > 11 * SHORTEST_MONTH
    columns.others[INCIDENTS] = rows.join(counts).assign(area=frame["area"])[usable]
