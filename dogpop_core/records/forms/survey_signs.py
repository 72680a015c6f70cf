"""Telling a survey's results from its field sheets, which have many of the same headings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dogpop_core.records.cells.dates import is_full_date
from dogpop_core.records.cells.figures import figure_or_none
from dogpop_core.records.cells.periods import Calendar, span_or_none, split_period
from dogpop_core.records.forms.survey_figures import holds_shares
from dogpop_core.records.language.measures import SHARES, measure, names_work, words_of
from dogpop_core.records.parsing.profile import Profile

_MOST_ROWS, _MOST_CENSUSES = 20_000, 20
_MORE_THAN_A_WALK, _MORE_THAN_A_HOME = 2_000, 30
_OF_WALKS = frozenset({"route", "walk", "transect"})
_OF_FIELD_SHEETS = frozenset({"marked", "resighted", "recapture", "day", "sex"})
_OF_HOMES = frozenset({"owned", "household", "owner"})
_SURVEY = re.compile(r"survey|census|questionnaire|population|estimat|baseline|endline")


def holds_results(profile: Profile, found: Mapping[str, list[int]], chosen: bool) -> bool:
    if chosen:
        return True
    signs = _Signs(profile, found)
    if len(profile.table) > _MOST_ROWS or signs.said & _OF_FIELD_SHEETS:
        return False
    if (signs.days and signs.said & _OF_WALKS) or signs.counts_surgeries:
        return False
    if any(measure(heading) == "estimate" for heading in signs.headings("dogs")):
        return True
    return signs.of_days() if signs.days else signs.of_periods()


@dataclass(frozen=True)
class _Signs:
    profile: Profile
    found: Mapping[str, list[int]]

    def places(self, *clues: str) -> list[int]:
        return [place for clue in clues for place in self.found.get(clue, ())]

    def headings(self, *clues: str) -> list[str]:
        return [self.profile.table.headings[place].text for place in self.places(*clues)]

    def cells(self, *clues: str) -> list[str]:
        return [text for place in self.places(*clues) for text in self.profile.samples[place]]

    @cached_property
    def said(self) -> frozenset[str]:
        return frozenset[str]().union(*map(self.profile.said, range(len(self.profile.samples))))

    @cached_property
    def days(self) -> set[str]:
        dates = self.cells("date") or [context.day for context in self.profile.table.contexts]
        return {text for text in dates if is_full_date(text)}

    @cached_property
    def size(self) -> float | None:
        """The usual number of dogs in a row."""
        return self.usual("dogs", "counted")

    def usual(self, *clues: str) -> float | None:
        figures = map(figure_or_none, self.cells(*clues))
        sizes = [figure.value for figure in figures if figure and figure.value is not None]
        return float(np.median(sizes)) if sizes else None

    @cached_property
    def shares(self) -> bool:
        return any(holds_shares(self.profile, place) for place in self.places(*SHARES))

    @cached_property
    def tallied(self) -> bool:
        return any(name.endswith("intact") for name in self.found)

    @cached_property
    def counts_surgeries(self) -> bool:
        """Year after year, or under a word for work, "Sterilised" is no part of a count."""
        work = [p for p in self.places(*SHARES[:3]) if not holds_shares(self.profile, p)]
        if not work or self.tallied:
            return False
        if any(names_work(self.profile.table.headings[place].text) for place in work):
            return True
        years = Calendar(pairs_are_years=True)
        spans = [s for text in set(self.cells("date", "year")) if (s := span_or_none(text, years))]
        starts = {span.first.toordinal() for span in spans if span.first}
        run_on = sum(span.last.toordinal() + 1 in starts for span in spans if span.last)
        return run_on >= 2 and "counted" not in self.found

    def of_days(self) -> bool:
        """Rows dated to the day are a street count's, if they could be."""
        if self.tallied:
            return False
        if self.size is None:
            return self.shares or "dogs_per_km" in self.found
        spans = filter(None, map(span_or_none, self.days))
        months = {span.first.replace(day=1) for span in spans if span.first}
        apart = len(months) == len(self.days) and "area" not in self.found
        large = self.size > _MORE_THAN_A_WALK and not self.said & _OF_HOMES
        said = (*self.profile.table.titles, *self.headings("date", "dogs", "counted"))
        census = any("census" in words_of(text) for text in said) and not self.said & _OF_HOMES
        return large or (self.shares and apart) or (census and self.size > _MORE_THAN_A_HOME)

    def of_periods(self) -> bool:
        table, found = self.profile.table, self.found
        if self.shares or "dogs_per_km" in found:
            return True
        of_streets = any("stray" in self.profile.said(place) for place in self.places("dogs"))
        if self.said & _OF_HOMES:
            # A livestock census gives the pets beside the street dogs.
            return of_streets and (self.size or 0) > _MORE_THAN_A_WALK
        dated = bool(self.places("date", "year")) or any(c.when for c in table.contexts)
        dated |= any(split_period(heading)[1] for heading in self.headings("dogs", "counted"))
        peopled = (self.usual("people") or 0) > _MORE_THAN_A_HOME
        if self.size is None:
            alone = not self.places("area", *SHARES) and len(table) < _MOST_CENSUSES
            return (alone and peopled) or (dated and self.tallied)
        said = (*table.titles, *table.sheets, *self.headings("date", "year", "dogs", "counted"))
        named = any(_SURVEY.search(words_of(text)) for text in said)
        counted = "counted" in found and bool(self.places(*SHARES, "km"))
        if self.size > _MORE_THAN_A_WALK and (dated or peopled or of_streets):
            return True
        return dated and (named or of_streets or counted or peopled or self.tallied)
