"""The clinic's side of a simulated register: each dog's stay, its surgeon and what went wrong.

It has a random generator of its own, so that adding it to a city's books changes nothing else.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

SURGEONS = {"Surgeon A": 0.45, "Surgeon B": 0.35, "Surgeon C": 0.17, "Surgeon D": 0.03}
"""The share of the surgeries that each does. All are equally skilled."""
TEAMS = ("Team 1", "Team 2", "Team 3")
COMPLICATIONS = {"none": 0.965, "wound infection": 0.017, "wound opened": 0.01, "bleeding": 0.008}
CAUSES = ("anaesthesia", "bleeding", "distemper")
RELEASED_ELSEWHERE = 0.01


@dataclass(frozen=True, eq=False)
class Clinic:
    register: pd.DataFrame
    """As it stood on its last day of surgery: a dog that left later has no day of release."""

    @property
    def tally(self) -> pd.DataFrame:
        """The kennel book, by day: caught, spays, castrations, vaccinated, released, died, left
        (by adoption), and the dogs in the `kennels` that night."""
        return _tally(self.register)


def clinic(surgeries: pd.DataFrame, seed: int) -> Clinic:
    rng, dogs = np.random.default_rng([seed, 1]), len(surgeries)

    def days(counts: np.ndarray) -> np.ndarray:
        return counts.astype("timedelta64[D]")

    def drawn(shares: dict[str, float]) -> np.ndarray:
        return rng.choice(list(shares), dogs, p=list(shares.values()))

    day, complication = surgeries["date"], drawn(COMPLICATIONS)
    died, female = (surgeries["outcome"] == "died").to_numpy(), surgeries["sex"] == "female"
    healing = (
        2
        + female.to_numpy()
        + rng.poisson(0.8, dogs)
        + (complication != "none") * rng.integers(3, 9, dogs)
    )
    caught = day - days(rng.choice([0, 1, 2], dogs, p=[0.15, 0.75, 0.1]))
    went = day + days(np.where(died, rng.integers(0, 3, dogs), healing))
    went = went.mask(died, went.clip(upper=day.max()))
    gone = (went <= day.max()) | (surgeries["outcome"] == "removed")
    register = surgeries.assign(
        catch_date=caught,
        release_date=went.clip(upper=day.max()).where(gone & ~died),
        surgeon=drawn(SURGEONS),
        team=rng.choice(TEAMS, dogs),
        complication=complication,
        death_date=went.where(died),
        death_cause=pd.Series(rng.choice(CAUSES, dogs), day.index).where(died),
    )
    if "area" in surgeries:
        astray = rng.random(dogs) < RELEASED_ELSEWHERE
        places = surgeries["area"].mask(astray, rng.permutation(surgeries["area"].to_numpy()))
        places = places.mask(places == surgeries["area"], "same place")
        register["release_area"] = places.where(register["release_date"].notna())
    return Clinic(register)


def _tally(register: pd.DataFrame) -> pd.DataFrame:
    """Kept as a kennel hand would: one dog at a time, with a mark for each night that it stays."""
    book: defaultdict[int, Counter[str]] = defaultdict(Counter)
    ends = register["release_date"].fillna(register["death_date"])
    closing = register["date"].max()
    dates = (register["catch_date"], register["date"], ends.fillna(closing + pd.Timedelta(days=1)))
    numbers = (each.to_numpy().astype("datetime64[D]").astype(int).tolist() for each in dates)
    traits = (register[name].tolist() for name in ("sex", "vaccinated", "outcome"))
    for came, operated, went, sex, vaccinated, outcome in zip(*numbers, *traits, strict=True):
        book[came]["caught"] += 1
        book[operated]["spays" if sex == "female" else "castrations"] += 1
        book[operated]["vaccinated"] += vaccinated
        book[went]["left" if outcome == "removed" else outcome] += 1
        for night in range(came, went):
            book[night]["kennels"] += 1
    columns = [
        "caught",
        "spays",
        "castrations",
        "vaccinated",
        "released",
        "died",
        "left",
        "kennels",
    ]
    tally = pd.DataFrame(list(book.values()), pd.to_datetime(list(book), unit="D"), columns)
    return tally.reindex(pd.date_range(tally.index.min(), closing)).fillna(0).astype(int)
