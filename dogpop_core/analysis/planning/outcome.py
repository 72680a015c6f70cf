"""What a plan achieves against stopping."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from dogpop_core.analysis.assumptions import Assumption, Basis, Origin, assumed, measured
from dogpop_core.analysis.planning.budget import budget_assumptions
from dogpop_core.analysis.planning.forecast import Forecast, Measure, forecast
from dogpop_core.analysis.planning.plan import ASSUMPTIONS, Plan
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.futures import Where
from dogpop_core.settings.city import IMMUNITY_YEARS

WORTH_MOVING = 0.02


@dataclass(frozen=True, eq=False)
class PlanOutcome:
    """Figures are for the plan's last calendar year, as means over it."""

    planned: Forecast
    stopped: Forecast

    @property
    def year(self) -> int:
        return self.planned.years[-1]

    def at_end(self, measure: Measure) -> Estimate:
        return self._at_end[measure]

    @cached_property
    def _at_end(self) -> dict[Measure, Estimate]:
        return {each: self.planned.estimate(each, self.planned.at_end(each)) for each in Measure}

    @cached_property
    def fewer_than_stopping(self) -> Estimate:
        fewer = self.stopped.at_end(Measure.ADULTS) - self.planned.at_end(Measure.ADULTS)
        return Estimate.from_draws(fewer)

    @property
    def beats_stopping(self) -> bool:
        return self.fewer_than_stopping.value >= 0.5

    @cached_property
    def change(self) -> Estimate:
        """In adult dogs, as a share of those over the last twelve months."""
        ratio = self.planned.at_end(Measure.ADULTS) / self.planned.adults_lately
        return Estimate.from_draws(ratio - 1)

    @property
    def pups_prevented(self) -> Estimate:
        """Over the whole plan."""
        fewer = self.stopped.ahead[Measure.PUPS_BORN] - self.planned.ahead[Measure.PUPS_BORN]
        return Estimate.from_draws(fewer.sum(axis=1))

    @property
    def immunity_years(self) -> Estimate:
        if given := dict(self.planned.plan.assumptions).get(IMMUNITY_YEARS.name):
            return Estimate(given, given, given)
        return assumed(IMMUNITY_YEARS, self.planned.programme.settings).estimate

    @cached_property
    def if_moved(self) -> "PlanOutcome | None":
        """The same work where it is most needed, if it runs short where the teams are now."""
        planned = self.planned
        if not (planned.runs_short and planned.start.is_uneven and planned.surgeries):
            return None
        moved = outcome(planned.programme, replace(planned.plan, where=Where.MOST_NEEDED))
        share, then = (each.at_end(Measure.FEMALES_STERILISED).value for each in (self, moved))
        return moved if then - share >= WORTH_MOVING else None

    @property
    def assumptions(self) -> list[Assumption]:
        """Those of the starting point, with the plan's own in their place, and then the prices."""
        planned = self.planned
        own = [
            measured(setting, Estimate(value, value, value), Basis.PLAN, Origin.USER)
            for setting in ASSUMPTIONS
            if (value := dict(planned.plan.assumptions).get(setting.name)) is not None
        ]
        used = [*planned.start.assumptions, *own, *budget_assumptions(planned.programme)]
        latest = {assumption.name: assumption for assumption in used}.values()
        return [each for each in latest if math.isfinite(each.estimate.value)]  # Not "for life".

    def as_json(self) -> dict[str, Any]:
        short = self.planned.runs_short
        return self.planned.as_json() | {
            "fewer_than_stopping": self.fewer_than_stopping,
            "pups_prevented": self.pups_prevented,
            "cost": self.planned.cost,
            "runs_short_in": short and short[0],
        }


def outcome(programme: Programme, plan: Plan) -> PlanOutcome:
    return PlanOutcome(forecast(programme, plan), forecast(programme, plan.stopped()))
