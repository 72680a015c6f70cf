"""The return that a municipality pays against: the work on file for a period, and its cost."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from dogpop_core.analysis.costs import PRICES, cost_of, price_findings
from dogpop_core.analysis.findings import Figure, Finding, note, warning
from dogpop_core.analysis.gaps import together
from dogpop_core.analysis.on_file import on_file
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import (
    counted_totals,
    dogs,
    register,
    short_months,
    vaccinations_without_surgery,
)
from dogpop_core.analysis.withheld import withheld
from dogpop_core.analysis.wording import runs_of
from dogpop_core.errors import DogPopError

MOST_YEARS = 100
NO_AREA, TOTAL, UNKNOWN = "No area given", "Total", "unknown"
HEADINGS = {
    "month": "Month",
    "area": "Area",
    "spays": "Females spayed",
    "castrations": "Males castrated",
    "surgeries": "All surgeries",
    "vaccinated": "Vaccinated at surgery",
    "vaccinations": "Vaccinated only",
    "deaths": "Clinic deaths",
    "cost": "Cost",
}
_COUNTS = ["spays", "castrations", "surgeries", "vaccinated", "vaccinations", "deaths"]
_AT_THE_CLINIC = ["spays", "castrations", "surgeries", "vaccinated"]
_ITEMS = {
    "spays": "Spays",
    "castrations": "Castrations",
    "vaccinations": "Vaccinations without surgery",
}


@dataclass(frozen=True, eq=False)
class Return:
    """Counts alone, with no single dog's record. In its tables NaN is unknown, and 0 is none."""

    programme: Programme
    first: date
    last: date
    by_month_and_area: pd.DataFrame
    by_month: pd.DataFrame
    """Every month of the period, with or without records."""

    @property
    def by_area(self) -> pd.DataFrame:
        return self.by_month_and_area.groupby("area").sum(min_count=1)

    @property
    def total(self) -> "pd.Series[float]":
        return self.by_month.sum(min_count=1)

    @property
    def period(self) -> str:
        """Such as "April 2024 to June 2024", with the days if it cuts a month."""
        words = self.programme.words
        whole = self.first.day == 1 and pd.Timestamp(self.last).is_month_end
        ends = map(words.month if whole else words.day, (self.first, self.last))
        return " to ".join(dict.fromkeys(ends))

    @property
    def bill(self) -> pd.DataFrame:
        """The dogs, price and cost of each kind of work."""
        done = self.total[list(PRICES)]
        prices = [float(self.programme.settings[price]) for price in PRICES.values()]
        bill = pd.DataFrame({"Dogs": done, "Price": prices, "Cost": done * prices})
        return bill.rename(index=_ITEMS).rename_axis("Work")

    @property
    def figures(self) -> list[Figure]:
        total = self.total
        write = {name: self._count(total[name]) for name in _COUNTS}
        doses = total[["vaccinated", "vaccinations"]].sum(min_count=1)
        by_sex = f"Females {write['spays']}, males {write['castrations']}"
        return [
            Figure("Surgeries", write["surgeries"], by_sex, None),
            Figure(
                "Vaccinations", self._count(doses), f"Without surgery {write['vaccinations']}", None
            ),
            Figure("Clinic deaths", write["deaths"], origin=None),
            Figure("Cost", self._cost, origin=None),
        ]

    @property
    def findings(self) -> list[Finding]:
        total, words = self.total, self.programme.words
        if total.isna().all():
            return [Finding(f"No work is on file for {self.period}."), *self._cut_totals()]
        work = [
            words.count(total[name], *nouns)
            for name, nouns in (
                ("surgeries", ("surgery", "surgeries")),
                ("vaccinations", ("vaccination without surgery", "vaccinations without surgery")),
            )
            if total[name] > 0
        ]
        said = f"{words.listed(work)}, at a cost of {self._cost}"
        return [
            Finding(f"For {self.period}, the records show {said if work else 'no work'}."),
            *self._gaps(),
            *self._short_months(),
            *self._cut_totals(),
            *self._prices(),
            *self._blanks(),
        ]

    def worded(self, table: pd.DataFrame) -> pd.DataFrame:
        """One of the three tables as text, with its total beneath."""
        cells = pd.concat([table, self.total.to_frame().T], ignore_index=True)
        text = cells[_COUNTS].map(self._count).assign(cost=cells["cost"].map(self._amount))
        names = table.index.to_frame(index=False)
        if "month" in names:
            names["month"] = [f"{month.start_time:%b %Y}" for month in names["month"]]
        names = names.astype(str)
        names.loc[len(names)] = [TOTAL, ""][: names.shape[1]]
        return names.join(text).rename(columns=HEADINGS | {"cost": self.in_currency("Cost")})

    def worded_bill(self) -> pd.DataFrame:
        rows = [
            (work, self._count(done), self._amount(price), self._amount(cost))
            for work, done, price, cost in self.bill.itertuples()
        ]
        rows.append((TOTAL, "", "", self._amount(self.total["cost"])))
        return pd.DataFrame(
            rows, columns=["Work", "Dogs", *map(self.in_currency, ("Price", "Cost"))]
        )

    def in_currency(self, heading: str) -> str:
        return f"{heading} ({self.programme.words.currency})"

    def _count(self, value: float) -> str:
        return UNKNOWN if np.isnan(value) else self.programme.words.number(value)

    def _amount(self, value: float) -> str:
        """With its small change if any price has some, so that the printed column adds up."""
        whole = all(self.programme.settings[price] % 1 == 0 for price in PRICES.values())
        return UNKNOWN if np.isnan(value) else self.programme.words.number(value, 0 if whole else 2)

    @property
    def _cost(self) -> str:
        """With its currency, and to the last cent, since it is a claim."""
        cost, words = self.total["cost"], self.programme.words
        return UNKNOWN if np.isnan(cost) else words.money(0).removesuffix("0") + self._amount(cost)

    def _gaps(self) -> Iterator[Finding]:
        done, words = register(self.programme), self.programme.words
        if done is None:
            return
        unknown = self.by_month.index[self.by_month["surgeries"].isna()]
        if len(gaps := unknown[~unknown.isin(done.known)]):
            yield warning(
                f"No surgeries are on file for {runs_of(list(gaps))}. That time is shown as "
                "unknown, not as zero, and adds no surgeries to the totals."
            )
        month_end = pd.Period(done.last, "M").end_time.date()
        if self.first <= done.last < min(self.last, month_end):
            yield note(f"The last surgery on file was on {words.day(done.last)}.")

    def _short_months(self) -> tuple[Finding, ...]:
        lost = {
            m: loss for m, loss in short_months(self.programme).items() if m in self.by_month.index
        }
        what = f"The surgeries shown for {runs_of(list(lost))} may not be all that were done."
        return withheld(what, together(lost.values()), self.programme.words)

    def _cut_totals(self) -> Iterator[Finding]:
        totalled, words = set(counted_totals(self.programme)["month"]), self.programme.words
        for month in dict.fromkeys(pd.Period(day, "M") for day in (self.first, self.last)):
            start, end = month.start_time.date(), month.end_time.date()
            if month in totalled and (self.first > start or self.last < end):
                fate = "is left out" if self.last < end else "is counted in full"
                yield warning(
                    f"The period cuts {words.month(start)}, whose monthly total cannot be split "
                    f"and {fate}. A total belongs to the period that holds its month's last day, "
                    "so that returns which follow one another count it once."
                )

    def _prices(self) -> Iterator[Finding]:
        settings = self.programme.settings
        usual = [
            _ITEMS[kind].lower()
            for kind, price in PRICES.items()
            if self.total[kind] > 0 and not settings.is_set(price)
        ]
        if usual:
            yield from price_findings(self.programme) or [
                warning(
                    f"The cost of {self.programme.words.listed(usual)} is at DogPop's default "
                    "prices. Enter the contract's prices in Settings before claiming payment."
                )
            ]

    def _blanks(self) -> Iterator[Finding]:
        rows, words = self.by_month_and_area, self.programme.words
        if unseen := rows.loc[rows["deaths"].isna(), "surgeries"].sum():
            surgeries = words.count(unseen, "surgery", "surgeries")
            yield note(f"The records of {surgeries} do not say whether any dog died.")
        singles, totals = dogs(self.programme), counted_totals(self.programme)
        singles = singles[singles["operated"] & _within(singles["date"], self.first, self.last)]
        totals = totals[_within(totals["month"].dt.end_time, self.first, self.last)]
        blank = totals.loc[totals["vaccinated"].isna(), ["spayed", "castrated"]].sum().sum()
        if presumed := blank + singles["vaccinated"].isna().sum():
            yield note(
                "Where the records are silent on vaccination, a dog is taken to have been "
                f"vaccinated at surgery ({words.number(presumed)} in all)."
            )


@once
def recorded_period(programme: Programme) -> tuple[date, date] | None:
    """The whole months from the first work on file to the last."""
    days = _work(programme)["date"]
    if days.empty:
        return None
    return days.min().date().replace(day=1), pd.Period(days.max(), "M").end_time.date()


def usual_periods(programme: Programme) -> dict[str, tuple[date, date]]:
    """The periods that returns are commonly made for, each ending with the last month on file."""
    recorded = recorded_period(programme)
    if recorded is None:
        return {}
    first, last = recorded
    month = pd.Period(last, "M")
    starts = {
        programme.words.month(last): month,
        "The last three months": month - 2,
        "The last twelve months": month - 11,
        "The financial year, from April": month - (month.month - 4) % 12,
        f"The year {month.year}": month - (month.month - 1),
    }
    periods = {name: (max(start.start_time.date(), first), last) for name, start in starts.items()}
    return periods | {"Everything on file": recorded}


def work_return(
    programme: Programme, first: date | None = None, last: date | None = None
) -> Return | None:
    """Both days count, and by default take in all the work on file. None if there is none."""
    if first and last and first > last:
        raise DogPopError(f"The period ends ({last}) before it starts ({first}).")
    recorded = recorded_period(programme)
    if recorded is None:
        return None
    first = first or min(recorded[0], last or date.max)
    last = last or max(recorded[1], first)
    if last.year - first.year > MOST_YEARS:
        raise DogPopError(f"A return covers at most {MOST_YEARS} years, not {first} to {last}.")

    work = _work(programme)
    rows = work[_within(work["date"], first, last)].groupby(["month", "area"])[_COUNTS]
    counts = rows.sum(min_count=1)
    months = pd.period_range(first, last, freq="M", name="month")
    known = _known_months(programme, last)
    none = dict.fromkeys(_AT_THE_CLINIC, 0)

    def settled(table: pd.DataFrame) -> pd.DataFrame:
        """In a month that is on file, what has no record did not happen."""
        table, on_file = table.copy(), table.index.get_level_values("month").isin(known)
        table.loc[on_file] = table.loc[on_file].fillna(none | {"vaccinations": 0})
        table.loc[(table["surgeries"] == 0) & _records_deaths(programme), "deaths"] = 0
        cost = cost_of(table.fillna(0), programme)
        return table.assign(cost=cost.where(table.notna().any(axis=1)))

    by_month = counts.groupby("month").sum(min_count=1).reindex(months)
    return Return(programme, first, last, settled(counts), settled(by_month))


def _within(days: "pd.Series[pd.Timestamp]", first: date, last: date) -> "pd.Series[bool]":
    return days.dt.normalize().between(pd.Timestamp(first), pd.Timestamp(last))


def _known_months(programme: Programme, last: date) -> list[pd.Period]:
    """Those on file, less a last month whose monthly total falls to the next period."""
    done, end = register(programme), pd.Period(last, "M")
    cut = last < end.end_time.date() and end in set(counted_totals(programme)["month"])
    return [month for month in done.known if not (cut and month == end)] if done else []


@once
def _records_deaths(programme: Programme) -> bool:
    return bool(dogs(programme)["outcome"].isin(["released", "removed", "died"]).any())


@once
def _work(programme: Programme) -> pd.DataFrame:
    """Rows of date, month and area, with each of _COUNTS that the record behind it gives."""
    doses = vaccinations_without_surgery(programme).rename(columns={"dogs": "vaccinations"})
    parts = [doses.assign(month=doses["date"].dt.to_period("M"))]
    if done := register(programme):
        entries, place = done.entries, ["month", "area"]
        totalled = pd.MultiIndex.from_frame(counted_totals(programme)[place])
        single = ~pd.MultiIndex.from_frame(entries[place]).isin(totalled)
        parts.append(
            entries.assign(
                spays=entries["surgeries"].where(entries["sex"] == "female", 0),
                castrations=entries["surgeries"].where(entries["sex"] == "male", 0),
                deaths=entries["deaths"].where(single & _records_deaths(programme)),
            )
        )
    work = pd.concat(parts, ignore_index=True).reindex(columns=["date", "month", "area", *_COUNTS])
    found = on_file(programme)
    in_order = dict.fromkeys([*(found.areas if found else ()), NO_AREA])
    work["area"] = pd.Categorical(work["area"].replace("", NO_AREA), list(in_order))
    return work.astype(dict.fromkeys(_COUNTS, float))
