"""The clinic day by day: who came, who left, and who was in the kennels each night."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import SLACK_DAYS, dogs, register
from dogpop_core.records.schema.areas import place_key
from dogpop_core.records.schema.kinds import LONGEST_STAY_DAYS, SAME_PLACE

LONG_WAIT_DAYS = 14
"""A dog with no day of release after this long has more likely been forgotten than kept."""
WAYS_OUT = ["released", "died", "left"]
"""`left` is any other way: adoption, say, or a release with no date."""


@dataclass(frozen=True, eq=False)
class Kennels:
    """In its tables NaN is unknown. Each event counts on its own day."""

    by_day: pd.DataFrame
    """caught, spays, castrations, vaccinated, the WAYS_OUT, and `kennels` for that night."""
    balance: "pd.Series[float] | None"
    """opening, caught, the WAYS_OUT and closing. None unless every night's number is known."""
    last: date
    """The period's last day, or the records' if they stop before it."""
    stays: pd.DataFrame
    """The rows of `stays` for the dogs that were operated on in the period."""
    waiting: pd.DataFrame | None
    """Those that had not been released by the last day, with their `days` so far."""
    opens_blind: bool
    """Whether the month before gives no stays, so that its dogs are missing from the opening."""

    @property
    def days_held(self) -> "pd.Series[float]":
        return self.stays["days_held"].dropna()

    @property
    def unreleased(self) -> pd.DataFrame | None:
        """Those of `waiting` that have no later release on file either."""
        return None if self.waiting is None else self.waiting[~self.waiting["gone"]]

    @property
    def away(self) -> pd.DataFrame | None:
        """The dogs released away from where they were caught. None if no record says."""
        return self.stays[self.stays["away"]] if self.stays["tells_place"].any() else None


@once
def stays(programme: Programme) -> pd.DataFrame:
    """The register's single rows, with the day that each `came`, and the day and `way` it `went`.

    A blank says something only where the same file fills in that column in the same month.
    """
    rows = dogs(programme)
    files, day = rows["file"].fillna(""), rows["date"]

    def in_use(name: str) -> "pd.Series[bool]":
        return rows[name].notna().groupby([files, rows["month"]]).transform("any").astype(bool)

    tells_in, tells_out = in_use("catch_date"), in_use("release_date")
    # A month's first days may all be too recent to have a release.
    begun = day.groupby([files, rows["month"]]).transform("min")
    young = day.groupby(files).transform("max") - begun < pd.Timedelta(days=LONG_WAIT_DAYS)
    releasing = rows["month"][tells_out].unique()
    tells_out |= (
        young & tells_in & (rows["month"].isin(releasing) | (rows["month"] - 1).isin(releasing))
    )
    came, out, dead = rows["catch_date"].fillna(day), rows["release_date"], rows["death_date"]
    died = (rows["outcome"] == "died") | (~rows["operated"] & dead.notna())
    died &= ~(out < dead)
    released = out.notna() & ~died & (rows["outcome"] != "removed")
    gone = died | out.notna() | dead.notna() | (rows["outcome"] == "removed")
    gone |= rows["has_left"].fillna(False).astype(bool)
    went = dead.where(died).fillna(out).fillna(day)
    told = rows["outcome"].isin(["released", "removed", "died"])
    return rows.assign(
        came=came,
        went=went.where(gone, came + pd.Timedelta(days=LONGEST_STAY_DAYS + 1)),
        way=pd.Series("left", rows.index).mask(released, "released").mask(died, "died"),
        gone=gone,
        days_held=(out - rows["catch_date"]).dt.days.where(released),
        away=_away(programme, rows) & ~died & (rows["outcome"] != "removed"),
        tells_in=tells_in,
        tells_out=tells_out,
        tells_place=in_use("release_area"),
        tells_complication=in_use("complication"),
        tells_death=told.groupby(files).transform("any").astype(bool),
    )


def _away(programme: Programme, rows: pd.DataFrame) -> "pd.Series[bool]":
    named = rows[rows["release_area"].notna() & (rows["release_area"] != SAME_PLACE)]
    to, origin = (places(programme).of(named[n]).map(place_key) for n in ("release_area", "area"))
    return pd.Series(rows.index.isin(named.index[to != origin]), rows.index)


def kennels(programme: Programme, first: date, last: date) -> Kennels | None:
    """None if no single dog was operated on in these months."""
    rows, done = stays(programme), register(programme)
    months = pd.period_range(first, last, freq="M")
    if done is None or not (rows["operated"] & rows["month"].isin(months)).any():
        return None
    days = pd.date_range(first, last, name="day", unit="s")
    start, end = days[0], max(min(days[-1], _last_day(rows)), days[0])
    idle = [pd.Period(month, "M") for month, area in programme.records.idle if not area]

    def known(which: "pd.Series[bool]") -> "pd.Series[bool]":
        """The days of the months in which some dog's record tells it, or that had no work."""
        told = [*rows["month"][which].unique(), *(idle if which.any() else ())]
        return pd.Series(days.to_period("M").isin(told) & (days <= _last_day(rows)), days)

    def daily(name: str, which: "pd.Series[bool]") -> "pd.Series[float]":
        return rows[name][which].value_counts().reindex(days, fill_value=0).astype(float)

    both = rows["tells_in"] & rows["tells_out"]
    nights = known(both)

    def flow(name: str, tells: str, which: "pd.Series[bool] | bool" = True) -> "pd.Series[float]":
        """Where the nights are known it is of the same dogs as they are, so that it adds up."""
        some = daily(name, rows[tells] & which).where(known(rows[tells]))
        return daily(name, both & which).where(nights, some)

    operated, way = rows["operated"], rows["way"]
    surgeries = {
        "spays": rows["sex"] == "female",
        "castrations": rows["sex"] == "male",
        "vaccinated": rows["vaccinated"].fillna(True).astype(bool),
    }
    opening = int((both & (rows["came"] < start) & (rows["went"] >= start)).sum())
    held = opening + (daily("came", both) - daily("went", both)).cumsum()
    by_day = pd.DataFrame(
        {
            "caught": flow("came", "tells_in"),
            **{
                n: daily("date", operated & of).where(known(operated))
                for n, of in surgeries.items()
            },
            "released": flow("went", "tells_out", way == "released"),
            "died": daily("went", way == "died").where(known(rows["tells_death"])),
            "left": flow("went", "tells_out", way == "left"),
            "kennels": held.where(nights),
        }
    )
    balance = None
    if nights[:end].all():
        ways = {name: daily("went", both & (way == name))[:end].sum() for name in WAYS_OUT}
        ways["died"] = (
            ways["died"] if ways["died"] or by_day["died"].notna().any() else float("nan")
        )
        came = by_day["caught"].sum()
        balance = pd.Series({"opening": opening, "caught": came, **ways, "closing": held[end]})
    waiting = rows[rows["tells_out"] & (rows["came"] <= end) & (rows["went"] > end)]
    return Kennels(
        by_day,
        balance,
        end.date(),
        rows[operated & rows["date"].between(start, days[-1])],
        waiting.assign(days=(end - waiting["came"]).dt.days)
        if known(rows["tells_out"])[end]
        else None,
        first.day <= LONG_WAIT_DAYS and months[0] - 1 not in [*rows["month"][both].unique(), *idle],
    )


def _last_day(rows: pd.DataFrame) -> pd.Timestamp:
    """The last that any record speaks of. Near the end of a month, that month is whole."""
    last: pd.Timestamp = rows[["date", "release_date"]].max().max()
    whole = last.day >= last.days_in_month - SLACK_DAYS
    return last.replace(day=last.days_in_month) if whole else last
