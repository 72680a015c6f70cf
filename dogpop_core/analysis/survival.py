"""How long spayed females live, from those that are caught again."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from dogpop_core.analysis.assumptions import assumed
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.recaptures import recaptures
from dogpop_core.analysis.register import register
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.fitting import Curve, ProfileLikelihood
from dogpop_core.models.survival import SURVIVAL, Ints, RecaptureModel, Spells, weighed_with
from dogpop_core.settings import Settings, jaipur
from dogpop_core.settings.jaipur import RECAPTURES_FROM

RECAPTURES_NEEDED = 20
EARLY_MONTHS = 6
_BORROWED = assumed(jaipur.SURVIVAL, Settings({})).estimate


class SurvivalObstacle(Enum):
    """Why a forecast should not rest on the fit."""

    FEW_RECAPTURES = auto()
    TOO_UNCERTAIN = auto()


@dataclass(frozen=True)
class Survival:
    released: int
    recaptured: int
    on_file: int
    annual: Estimate
    curve: Curve
    read_from: date
    followed_until: date
    intervals: Ints
    """Months from release to each recapture."""
    euthanised: Ints
    """1 where that recapture was for euthanasia, and 0 where the dog was released again."""
    expected: Floats
    """Recaptures expected after 0, 1, 2, … months."""
    by_year: pd.DataFrame
    """Recaptures seen and expected in each year of tattoo reading."""
    with_uneven_effort: Estimate
    """Survival again, with a chance of recapture of its own for each year."""
    converged: bool
    at_bound: bool
    with_jaipur: Estimate | None
    """Jaipur's figure as the recaptures adjust it, where they are enough but cannot stand alone."""

    @property
    def obstacle(self) -> SurvivalObstacle | None:
        if self.recaptured < RECAPTURES_NEEDED:
            return SurvivalObstacle.FEW_RECAPTURES
        return SurvivalObstacle.TOO_UNCERTAIN if self.with_jaipur else None

    @property
    def effort_matters(self) -> bool:
        return not self.annual.holds(self.with_uneven_effort.value)

    @property
    def euthanasia_comes_early(self) -> bool:
        """A one-sided test at 1% that early recaptures are more often for euthanasia."""
        early = self.intervals <= EARLY_MONTHS
        if early.std() == 0 or self.euthanised.std() == 0:
            return False
        z = np.corrcoef(early, self.euthanised)[0, 1] * np.sqrt(self.recaptured - 1)
        return bool(ndtr(-z) < 0.01)

    def as_json(self) -> dict[str, Any]:
        return {
            "released": self.released,
            "recaptured": self.recaptured,
            "annual": self.annual,
            "recaptures_from": self.read_from,
            "converged": self.converged,
            "at_bound": self.at_bound,
        }


@dataclass(frozen=True)
class FollowUp:
    """The recaptures that count, as the likelihood takes them."""

    months: pd.PeriodIndex
    spells: Spells
    euthanised: Ints
    read_from: pd.Period
    until: date

    def model(self, yearly_effort: bool = False) -> RecaptureModel:
        years = self.months.year.to_numpy()
        period = pd.Index(np.unique(years[self.spells.ended])).get_indexer(pd.Index(years))
        periods = np.where(self.months >= self.read_from, period if yearly_effort else 0, -1)
        return RecaptureModel(self.spells, periods)


def follow_up(programme: Programme) -> FollowUp | None:
    found, surgeries = recaptures(programme), register(programme)
    if found.caught.empty or found.first_month is None or surgeries is None:
        return None
    given = programme.settings[RECAPTURES_FROM]
    start = pd.Period(given, "M") if given else found.first_month
    caught = found.caught[found.caught["month"] >= start]
    if caught.empty:
        return None
    # Tattoos are read only while dogs are being caught, so later street counts add no follow-up.
    end = max([surgeries.last, *programme.records["recaptures"]["date"].dt.date])
    last = max(pd.Period(end, "M"), caught["month"].max())
    months = pd.period_range(found.released["month"].min(), last)

    def numbered(column: pd.Series) -> Ints:
        return months.get_indexer(pd.PeriodIndex(column)).astype(np.int64)

    again = found.caught.loc[~found.caught["euthanised"], "month"]
    # A spell that ended before tattoos were read as a rule is dropped, and the next one stands.
    dropped = found.caught.loc[found.caught["month"] < start, "began"]
    starts, ends = (
        np.bincount(numbered(column), minlength=len(months))
        for column in (pd.concat([found.released["month"], again]), dropped)
    )
    spells = Spells(1.0 * (starts - ends), numbered(caught["began"]), numbered(caught["month"]))
    return FollowUp(months, spells, caught["euthanised"].to_numpy(np.int64), start, end)


@once
def survival(programme: Programme) -> Survival | None:
    followed = follow_up(programme)
    if followed is None:
        return None
    months, spells, model = followed.months, followed.spells, followed.model()
    fit = model.fit()
    profile, expected = ProfileLikelihood(fit, SURVIVAL), model.expected(fit.best)
    seen = np.bincount(spells.ended, minlength=len(months))
    by_month = pd.DataFrame({"seen": seen, "expected": expected.sum(axis=0)}, index=months.year)
    annual = profile.estimate()
    # Over a short follow-up only the low estimates get closed limits. To take those as they stand
    # and borrow in place of the others would understate survival, so both are weighed with Jaipur.
    vague = len(spells.ended) >= RECAPTURES_NEEDED and _width(annual) > _width(_BORROWED)
    return Survival(
        released=len(recaptures(programme).released),
        recaptured=len(spells.ended),
        on_file=recaptures(programme).on_file,
        annual=annual,
        curve=profile.curve(),
        read_from=followed.read_from.start_time.date(),
        followed_until=followed.until,
        intervals=spells.ended - spells.began,
        euthanised=followed.euthanised,
        expected=np.array([expected.trace(offset) for offset in range(len(months))]),
        by_year=by_month[months >= followed.read_from].groupby(level=0).sum(),
        with_uneven_effort=ProfileLikelihood(
            followed.model(yearly_effort=True).fit(), SURVIVAL
        ).estimate(),
        converged=fit.converged,
        at_bound=fit.at_bound(SURVIVAL),
        with_jaipur=weighed_with(_BORROWED, profile) if vague else None,
    )


def _width(share: Estimate) -> float:
    return share.limits[1] - share.limits[0] if share.limits else 1.0
