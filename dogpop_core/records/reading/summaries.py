"""What one file says twice is counted once: summary sheets, master sheets and daily totals."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from dogpop_core.records.forms.cities import is_whole_city
from dogpop_core.records.language.incidents import MEASURES
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.areas import area_key, usual_spellings
from dogpop_core.records.schema.kinds import (
    AREAS,
    INCIDENTS,
    KINDS,
    MONTHLY_TOTALS,
    STREET_COUNTS,
    SURGERIES,
    SURVEY_RESULTS,
    Kind,
)
from dogpop_core.records.schema.problems import Effect, Problem
from dogpop_core.records.schema.tables import DETAIL, joined_names, last_days, operated, tidy
from dogpop_core.text import Text, _, listed, ngettext

_FIGURES = ["spayed", "castrated", "unsexed", "examined", "pregnant", "vaccinated"]
_FEWEST_TO_BE_A_COPY = 10
_FEWEST_TO_DOUBT = 3
_PERIOD = ["month", "last_month"]


def _marked(totals: pd.DataFrame, by_day: bool) -> pd.DataFrame:
    """Days may be only some of their month, so another file's days must not just replace them."""
    return tidy(MONTHLY_TOTALS, totals).assign(**{DETAIL: "days"} if by_day else {})


def _one_total_each(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows by hospital, age or sex add up. One for "All wards" is the city's, and no area's."""
    whole, period = rows["area"].map(is_whole_city).astype(bool), ["date", "last_date"]
    periods = rows.groupby(period, dropna=False).ngroup()
    counts = rows[list(MEASURES)]
    by_ward = counts.mask(whole, axis=0).notna().groupby(periods).transform("any")
    counts = counts.mask(by_ward.where(whole, False, axis=0))
    rows = rows.assign(**counts, area=rows["area"].mask(whole, ""))[counts.notna().any(axis=1)]
    days, totals = rows[rows["last_date"].isna()], rows[rows["last_date"].notna()]
    # Two sheets that give the very same figure are a table and its summary.
    again = totals.duplicated(INCIDENTS.names) & ~totals.duplicated([*INCIDENTS.names, "sheet"])
    groups = totals[~again].groupby([*period, "area"], sort=False)
    summed = groups[list(MEASURES)].sum(min_count=1).join(groups[["file", "sheet", "row"]].first())
    return tidy(INCIDENTS, pd.concat([days, summed.reset_index()]))


@dataclass
class Contents:
    """A file's tables, as they are cleared of what they repeat."""

    tables: dict[str, pd.DataFrame]
    notes: list[Text] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def count_once(self, *, totals_are_a_summary: bool) -> None:
        self._join_spellings()
        for name, table in self.tables.items():
            if table["sheet"].nunique() > 1:
                self.tables[name] = self._without_copies(KINDS[name], table)
        if "monthly_totals" in self.tables:
            totals = self._by_month(self._without_all_areas(self.tables["monthly_totals"]))
            if totals_are_a_summary and "surgeries" in self.tables:
                totals = self._beyond_the_register(totals, self.tables["surgeries"])
            self.tables["monthly_totals"] = totals
        for kind in (SURVEY_RESULTS, AREAS):
            if kind.name in self.tables:
                self.tables[kind.name] = self._one_row_each(kind, self.tables[kind.name])
        if INCIDENTS.name in self.tables:
            self.tables[INCIDENTS.name] = _one_total_each(self.tables[INCIDENTS.name])
        if totals_are_a_summary and {"street_counts", "sightings"} <= self.tables.keys():
            self._beyond_the_sightings()
        self.tables = {name: t.reset_index(drop=True) for name, t in self.tables.items() if len(t)}

    def _join_spellings(self) -> None:
        areas = [table["area"] for table in self.tables.values() if "area" in table]
        rows = pd.concat(areas).value_counts(sort=False).to_dict() if areas else {}
        usual = usual_spellings({str(name): count for name, count in rows.items()})
        if respelt := [
            _("{spelling} as {area}", spelling=quoted(name), area=quoted(to))
            for name, to in usual.items()
            if name != to
        ]:
            self.notes.append(
                _("Other spellings of an area were read alike: {names}.", names=listed(respelt, 6))
            )
            for table in self.tables.values():
                if "area" in table:
                    table["area"] = table["area"].map(usual)

    def _without_copies(self, kind: Kind, table: pd.DataFrame) -> pd.DataFrame:
        """Leave out a sheet whose every row stands on the other sheets, as a master list's do."""
        given = (table[kind.names].notna() & (table[kind.names] != "")).fillna(False)
        names = [name for name in kind.names if given[name].groupby(table["sheet"]).any().all()]
        names = kind.names if kind is INCIDENTS else names  # Each sheet may have its own count.
        if kind.date_field not in names:
            return table
        rows = pd.util.hash_pandas_object(table[names], index=False)
        identified = "dog_id" in names
        everywhere = rows.value_counts()
        sheets = sorted(rows.groupby(table["sheet"], sort=False), key=lambda sheet: len(sheet[1]))
        for sheet, own in sheets:
            here = own.value_counts()
            elsewhere = everywhere[here.index] - here
            plain_copy = len(own) >= _FEWEST_TO_BE_A_COPY and (elsewhere == here).all()
            by_id = identified and table.loc[own.index, "dog_id"].notna().all()
            if plain_copy or (by_id and (elsewhere >= here).all()):
                everywhere[here.index] = elsewhere
                table = table.drop(own.index)
                self.notes.append(
                    ngettext(
                        "Sheet {sheet} only repeats {count} row of other sheets, so it was "
                        "not counted again.",
                        "Sheet {sheet} only repeats {count} rows of other sheets, so it was "
                        "not counted again.",
                        len(own),
                        sheet=quoted(str(sheet)),
                    )
                )
            elif kind is SURGERIES and len(own) >= _FEWEST_TO_DOUBT and (elsewhere >= here).all():
                message = problem_codes.SHEET_MAY_BE_EXTRACT(rows=len(own))
                self._report(table.loc[own.index[:1]], [message], Effect.POINTED_OUT)
        return table

    def _without_all_areas(self, totals: pd.DataFrame) -> pd.DataFrame:
        """A row for "All wards" is no area, and beside the wards' own rows it is their sum."""
        whole = totals["area"].map(is_whole_city).astype(bool)
        if not whole.any():
            return totals
        periods = totals.groupby(_PERIOD, dropna=False).ngroup()
        summed = whole & periods.isin(periods[~whole])
        if summed.any():
            self.notes.append(
                ngettext(
                    "Not added to the areas' own figures: {count} row for all areas.",
                    "Not added to the areas' own figures: {count} rows for all areas.",
                    int(summed.sum()),
                )
            )
        return totals.assign(area=totals["area"].mask(whole, ""))[~summed]

    def _by_month(self, totals: pd.DataFrame) -> pd.DataFrame:
        twice = totals.duplicated([*MONTHLY_TOTALS.names, DETAIL])
        message = problem_codes.TOTAL_REPEATED()
        self._report(totals[twice], [message] * int(twice.sum()), Effect.NOT_A_RECORD)
        totals = totals[~twice]
        by_day = bool((totals["month"].dt.day > 1).any())
        totals = totals.assign(month=totals["month"].dt.to_period("M").dt.start_time)
        totals = self._without_plainer_copies(totals)
        months = totals.groupby([*_PERIOD, "area"], sort=False, dropna=False)
        if months.ngroups == len(totals):
            return _marked(totals, by_day)
        made = MONTHLY_TOTALS.counted(months.ngroups)
        self.notes.append(
            _("{rows} rows were added up into {totals}.", rows=len(totals), totals=made)
        )
        summed = months[_FIGURES].sum(min_count=1).join(months[["file", "sheet", "row"]].first())
        return _marked(summed.reset_index(), by_day)

    def _without_plainer_copies(self, totals: pd.DataFrame) -> pd.DataFrame:
        """One table gives a year's total, and another the same dogs by sex."""
        keys = [totals[name] for name in (*_PERIOD, "area")]
        sexed = totals[["spayed", "castrated"]].notna().any(axis=1)
        if sexed.all() or not sexed.any():
            return totals
        dogs = totals[_FIGURES[:3]].sum(axis=1)
        copy = ~sexed & (dogs == dogs.where(sexed, 0).groupby(keys, dropna=False).transform("sum"))
        copy &= sexed.groupby(keys, dropna=False).transform("any")
        self._report(
            totals[copy], [problem_codes.TOTAL_REPEATED()] * int(copy.sum()), Effect.NOT_A_RECORD
        )
        return totals[~copy].reset_index(drop=True)

    def _one_row_each(self, kind: Kind, table: pd.DataFrame) -> pd.DataFrame:
        """Rows about the same survey or area add up, unless they disagree."""
        groups = table.groupby(list(kind.key), sort=False, dropna=False)
        if groups.ngroups == len(table):
            return table
        figures = [
            name for name in kind.names if name not in (*kind.key, "other_names", "last_date")
        ]
        first = groups[figures].transform("first")
        differs = (table[figures].notna() & (table[figures] != first).fillna(False)).any(axis=1)
        self._report(
            table[differs], [problem_codes.GIVEN_TWICE()] * int(differs.sum()), Effect.LEFT_OUT
        )
        groups = table[~differs].groupby(list(kind.key), sort=False, dropna=False)
        joined = groups.first()
        if kind is AREAS:
            joined["other_names"] = [joined_names(*names) for _area, names in groups["other_names"]]
        return tidy(kind, joined.reset_index())

    def _beyond_the_register(self, totals: pd.DataFrame, dogs: pd.DataFrame) -> pd.DataFrame:
        """Of a summary sheet, only the months that the register itself does not cover."""
        dogs = dogs[operated(dogs)]
        months = dogs["date"].dt.to_period("M").dt.start_time
        counts = dogs.groupby([months, "area", "sex"]).size().reset_index()
        register: dict[tuple[object, str], dict[str, int]] = {}
        for month, area, sex, number in counts.itertuples(index=False):
            for key in {(month, ""), (month, area_key(area))}:
                tally = register.setdefault(key, {"female": 0, "male": 0})
                tally[sex] += number
        placeless = (dogs["area"] == "").all()
        keys = list(zip(totals["month"], totals["area"].map(area_key), strict=True))
        covered = pd.Series([k in register or (placeless and (k[0], "") in register) for k in keys])
        long = totals["last_month"].notna()
        # What a longer total has beyond the register is still work, so only an equal one goes.
        periods = totals.assign(end=last_days(MONTHLY_TOTALS, totals))[long]
        for label, total in zip(periods.index, periods.to_dict("records"), strict=True):
            inside = dogs["date"].between(total["month"], total["end"])
            inside &= (dogs["area"] == total["area"]) | (placeless or not total["area"])
            covered.loc[label] = inside.sum() == periods.loc[[label], _FIGURES[:3]].sum().sum()
        females = pd.Series([register.get(key, {}).get("female") for key in keys], dtype="Int64")
        differs = (totals["spayed"] != females).fillna(False) & ~long
        messages = [
            problem_codes.SUMMARY_DIFFERS(said=int(said), found=int(found))
            for said, found in zip(totals["spayed"][differs], females[differs], strict=True)
        ]
        self._report(totals[differs], messages, Effect.POINTED_OUT)
        # A summary's formulas give zeros for months that have not been entered yet.
        repeated = covered | (totals[_FIGURES].sum(axis=1) == 0)
        if repeated.any():
            self.notes.append(
                ngettext(
                    "{count} total only summarises the register, and was not counted again.",
                    "{count} totals only summarise the register, and were not counted again.",
                    int(repeated.sum()),
                )
            )
        return totals[~repeated]

    def _beyond_the_sightings(self) -> None:
        """An app may export each walk twice: as its totals, and dog by dog."""
        walks, dogs = self.tables["street_counts"], self.tables["sightings"]
        places = ["date", "area"] if (dogs["area"] != "").any() else ["date"]
        listed_too = pd.MultiIndex.from_frame(walks[places]).isin(
            pd.MultiIndex.from_frame(dogs[places])
        )
        if listed_too.any():
            self.tables["street_counts"] = walks[~listed_too]
            self.notes.append(
                _(
                    "Not counted again, since their dogs are listed one by one: {counts}.",
                    counts=STREET_COUNTS.counted(int(listed_too.sum())),
                )
            )

    def _report(self, rows: pd.DataFrame, messages: Sequence[Text], effect: Effect) -> None:
        self.problems += [
            Problem(file, sheet if pd.notna(sheet) else None, int(row), None, message, "", effect)
            for file, sheet, row, message in zip(
                rows["file"], rows["sheet"], rows["row"], messages, strict=True
            )
        ]
