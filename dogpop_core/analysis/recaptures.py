"""Match each recapture to the surgery that gave the dog its tattoo."""

from dataclasses import dataclass
from enum import Enum, auto

import pandas as pd

from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import dogs


class RecaptureFault(Enum):
    NO_SURGERY = auto()
    BEFORE_SURGERY = auto()
    ALREADY_DEAD = auto()


@dataclass(frozen=True)
class FaultyRecapture:
    fault: RecaptureFault
    dog_id: str
    file: str
    sheet: str | None
    row: int | None


@dataclass(frozen=True)
class Recaptures:
    first_month: pd.Period | None
    """That of the first recapture on file, of any dog."""
    released: pd.DataFrame
    """The females that can be followed: spayed as adults, tattooed and released."""
    caught: pd.DataFrame
    """Their recaptures: the month the spell `began`, the `month` it ended, and `euthanised`."""
    on_file: int
    problems: tuple[FaultyRecapture, ...]


@once
def recaptures(programme: Programme) -> Recaptures:
    rows = dogs(programme)
    rows = rows[rows["dog_id"].notna()]
    followed = rows["released"] & (rows["sex"] == "female") & (rows["age_class"] == "adult")
    surgeries = pd.DataFrame(
        {
            "tattoo": rows["dog_id"].str.casefold(),
            "operated_on": rows["date"],
            "surgery": rows.index,
            "followed": followed,
        }
    )[rows["operated"]]

    returned = rows[rows["outcome"] == "already sterilised"].assign(listed=False)
    events = pd.concat([programme.records["recaptures"].assign(listed=True), returned])
    events = events.assign(
        tattoo=events["dog_id"].str.casefold(),
        month=events["date"].dt.to_period("M"),
        euthanised=events["reason"] == "euthanasia",
    ).sort_values(["date", "euthanised"], kind="stable")
    surgeries = surgeries[surgeries["tattoo"].isin(events["tattoo"])].sort_values("operated_on")
    # Tattoos get reused, so a recapture belongs to the latest surgery before it.
    events = pd.merge_asof(events, surgeries, left_on="date", right_on="operated_on", by="tattoo")
    # A stranger's tattoo on a dog that was found already sterilised is no fault in the records.
    events = events[events["listed"] | events["surgery"].notna()]

    unmatched, known = events["surgery"].isna(), events["tattoo"].isin(surgeries["tattoo"])
    dead = events.groupby("surgery")["euthanised"].cumsum() > events["euthanised"]
    faults = {
        RecaptureFault.NO_SURGERY: unmatched & ~known,
        RecaptureFault.BEFORE_SURGERY: unmatched & known,
        RecaptureFault.ALREADY_DEAD: dead,
    }
    problems = tuple(
        _faulty(fault, row) for fault, rows in faults.items() for _, row in events[rows].iterrows()
    )

    usable = events[~unmatched & ~dead & events["followed"].eq(True)]
    caught = usable.groupby(["surgery", "month"], as_index=False).agg(
        euthanised=("euthanised", "any"), operated_on=("operated_on", "first")
    )
    began = caught.groupby("surgery")["month"].shift()
    caught["began"] = began.fillna(caught["operated_on"].dt.to_period("M"))
    # A female put to sleep in the month of her release was never at large.
    never_free = caught.loc[caught["euthanised"] & (caught["month"] == caught["began"]), "surgery"]
    return Recaptures(
        events["month"].min() if len(events) else None,
        rows[followed & ~rows.index.isin(never_free)],
        caught.loc[caught["month"] > caught["began"], ["began", "month", "euthanised"]],
        len(events),
        problems,
    )


def _faulty(fault: RecaptureFault, row: pd.Series) -> FaultyRecapture:
    file, sheet, number = (None if pd.isna(row[c]) else row[c] for c in ("file", "sheet", "row"))
    return FaultyRecapture(fault, row["dog_id"], file or "", sheet, number and int(number))
