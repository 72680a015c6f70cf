"""A table read in full in one form, to see what it gives and what it leaves in doubt."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from dogpop_core.records.forms import counting, incident_columns
from dogpop_core.records.forms.form import Form
from dogpop_core.records.forms.species import leave_out_other_animals
from dogpop_core.records.language.spelling import heading_key
from dogpop_core.records.layout.grid import Mask
from dogpop_core.records.parsing.bad_rows import rows_with
from dogpop_core.records.parsing.columns import Columns, Conventions
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.kinds import (
    INCIDENTS,
    MONTHLY_TOTALS,
    SIGHTINGS,
    STREET_COUNTS,
    SURGERIES,
    SURVEY_RESULTS,
    VACCINATIONS,
    Kind,
)
from dogpop_core.records.schema.problems import Effect
from dogpop_core.records.schema.provenance import Precedent
from dogpop_core.records.schema.tables import dogs_in, figures, tidy, tidy_for_merging
from dogpop_core.records.weighing.claims import Match
from dogpop_core.records.weighing.stray_rows import only_records
from dogpop_core.text import Text, _, listed

NOTHING = _("no records")
_SAME_DOGS = ({SURGERIES, MONTHLY_TOTALS}, {SIGHTINGS, STREET_COUNTS})


@dataclass(frozen=True, eq=False)
class Trial:
    match: Match
    columns: Columns
    frame: pd.DataFrame
    """A row for each record, good or bad, under the position of the table's row that gave it."""
    dropped: Mask

    @property
    def form(self) -> Form:
        return self.match.form

    @cached_property
    def good(self) -> pd.DataFrame:
        return self._good(self.frame)

    @property
    def kept(self) -> int:
        return len(self.good)

    @property
    def figures(self) -> Text:
        """Such as "20 dogs vaccinated"."""
        kind = self.form.kind
        tables = {
            k: rows for k, rows in self._kept.items() if k in (kind, SURVEY_RESULTS, INCIDENTS)
        }
        said = [figures(k, tidy(k, rows), brief=True) for k, rows in tables.items() if len(rows)]
        return listed(said) if said else NOTHING

    def gives_the_same(self, other: "Trial") -> bool:
        """Whether it is the same dogs, as single rows or as totals."""
        kinds = {self.form.kind, other.form.kind}
        dogs = {dogs_in(each.form.kind, tidy(each.form.kind, each.good)) for each in (self, other)}
        return len(dogs) == 1 and (len(kinds) == 1 or kinds in _SAME_DOGS)

    def _good(self, frame: pd.DataFrame) -> pd.DataFrame:
        return frame[~self.dropped[frame.index.to_numpy(np.intp)]]

    @property
    def _kept(self) -> dict[Kind, pd.DataFrame]:
        """Incidents beside other figures have been sifted by themselves."""
        others = self.columns.others.items()
        return {self.form.kind: self.good} | {
            k: r if k is INCIDENTS else self._good(r) for k, r in others
        }

    def tables(self, file: str) -> dict[Kind, pd.DataFrame]:
        """The good records of each kind, with the place of each."""
        table, tables = self.columns.table, {}
        sheets = self.columns.by_part([context.sheet or "" for context in table.contexts])
        for kind, good in self._kept.items():
            if len(good):
                rows = good.assign(file=file, sheet=sheets, row=pd.Series(table.numbers))
                tables[kind] = tidy_for_merging(kind, rows)
        return tables

    def precedent(self, accepted: list[str]) -> Precedent:
        """`accepted` names the doubts that the user has seen and overruled."""
        columns = self.columns
        clues = {place: clue for clue, places in columns.found.items() for place in places}
        told = {
            heading_key(heading): clues.get(place, "")
            for place, heading in enumerate(columns.table.heading_texts)
            if columns.is_free(place) and columns.profile.samples[place]
        }
        verdicts = columns.verdicts | dict.fromkeys(accepted, "overruled")
        return Precedent(self.form.kind.name, told, verdicts)


def try_reading(
    profile: Profile, match: Match, conventions: Conventions, precedent: Precedent | None
) -> Trial:
    form, table = match.form, only_records(profile.table, match)
    if form.reads_totals and "area" in match.found:
        table = table.with_totals()
    if table is not profile.table:
        profile = replace(profile, table=table)
    earlier = precedent.verdicts if precedent and precedent.kind == form.kind.name else {}
    columns = Columns(
        table, profile, form.kind, form.clues, match.found, profile.answers, conventions, earlier
    )
    if not len(table):
        return Trial(match, columns, pd.DataFrame(), np.zeros(0, bool))
    columns.join_mapped()
    frame = form.build(columns)
    if "count" in form.clues:
        animals = counting.dogs_in_rows(columns, frame)
        frame = frame.loc[frame.index.repeat(animals[frame.index])]
        for kind, rows in columns.others.items():
            columns.others[kind] = rows.loc[rows.index.repeat(animals[rows.index])]
    else:
        if form.kind in (MONTHLY_TOTALS, VACCINATIONS, SURVEY_RESULTS):
            incident_columns.read_beside(columns, frame)
        counted = "dogs" in columns and form.clues["dogs"].reader.dtype == "Int64"
        animals = (columns.peek_clue("dogs") if counted else columns.nothing("Int64")).fillna(1)
    if form.kind is not INCIDENTS:
        leave_out_other_animals(columns, animals)
    dropped = columns.left_out() | rows_with(columns.faults, Effect.NOT_A_RECORD, len(table))
    return Trial(match, columns, frame, dropped)
