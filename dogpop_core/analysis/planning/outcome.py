"""What a plan achieves against stopping, in figures and in sentences."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, Basis, Origin, measured
from dogpop_core.analysis.cards import cards, cell
from dogpop_core.analysis.costs import price_assumptions, price_findings, price_origin
from dogpop_core.analysis.findings import Figure, Finding, note, warning
from dogpop_core.analysis.planning.forecast import Forecast, Measure, forecast
from dogpop_core.analysis.planning.plan import ASSUMPTIONS, Plan
from dogpop_core.analysis.population.backtest import doubts
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.analysis.wording import Words
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.rates import rate_notes
from dogpop_core.settings.owned_dogs import COVER_THRESHOLD

RABIES_TARGET = 0.7
"""The cover of all dogs that prevents nearly every outbreak (as cited by Totton et al. 2010)."""
_NO_CHANGE = 0.015
_WORTH_SAYING = 0.005


@dataclass(frozen=True, eq=False)
class PlanOutcome:
    """Figures are for the plan's last calendar year, as means over it."""

    planned: Forecast
    stopped: Forecast

    @property
    def year(self) -> int:
        return self.planned.years[-1]

    @property
    def words(self) -> Words:
        return self.planned.programme.words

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
    def figures(self) -> list[Figure]:
        words, plan = self.words, self.planned
        adults, fewer = self.at_end(Measure.ADULTS), self.fewer_than_stopping
        sterilised, cover = map(self.at_end, (Measure.FEMALES_STERILISED, Measure.VACCINATED))
        reached = cards(
            (f"Adult dogs in {self.year}", adults, words.counter(adults)),
            ("Fewer than stopping", fewer, words.counter(fewer)),
            ("Females sterilised", sterilised, words.share),
            ("Rabies cover", cover, words.share),
            origin=None,
        )
        surgeries = f"{words.rough(plan.surgeries)} surgeries"
        return [
            *reached,
            Figure(f"Cost to {self.year}", words.money(plan.cost, 3), surgeries, None),
        ]

    @cached_property
    def headline(self) -> Finding:
        words, plan = self.words, self.planned.plan
        adults = self.at_end(Measure.ADULTS)
        dogs = words.about(adults, "adult dogs")
        change, (low, high) = changed(self.change.value, words), self.change.limits or (0, 0)
        lately = words.counter(adults)(float(np.median(self.planned.adults_lately)))
        # The range of the count says little about the change, since the present count is unsure.
        other_way = "rise" if self.change.value < 0 else "fall"
        unsure = low < 0 < high and abs(self.change.value) >= _NO_CHANGE
        return Finding(
            f"With {plan.describe(words)}, expect {dogs} in {self.year}, "
            f"{change} the past year's average of {lately}"
            f"{f', though a {other_way} is possible' * unsure}."
        )

    @property
    def against_stopping(self) -> list[Finding]:
        words, fewer = self.words, self.fewer_than_stopping
        if not self.planned.achieved.to_numpy().any():
            return []
        cost, years = self.planned.cost, len(self.planned.future) / 12
        spent = f"Up to the end of {self.year} it costs about {words.money(cost, 3)}"
        if years > 1:
            spent += f" ({words.money(cost / years, 2)} a year)"
        if fewer.value < 0.5:
            return [Finding(f"{spent}, and leaves no fewer dogs than stopping would.")]
        return [
            Finding(
                f"{spent}, leaves {words.about(fewer, 'fewer adult dogs')} than stopping would, "
                f"and prevents the birth of {words.about(self.pups_prevented, 'pups')}."
            )
        ]

    @property
    def rabies(self) -> Finding:
        words, cover = self.words, self.at_end(Measure.VACCINATED)
        threshold = self.planned.programme.settings[COVER_THRESHOLD]
        target, floor = words.share(RABIES_TARGET), words.share(threshold)
        # Judged as it is printed, so that "70%" is never called short of 70%.
        shown = round(cover.value, 2)
        if shown >= RABIES_TARGET:
            sure = (cover.low or 0) >= RABIES_TARGET
            verdict = f"which {'reaches' if sure else 'may reach'} the {target} that stops it"
        elif shown >= threshold:
            verdict = f"short of the {target} that stops it"
        else:
            verdict = f"under the {floor} below which it can persist"
        if cover.high == 0:
            return Finding("Rabies cover is not known: no vaccinations are on file or planned.")
        share = words.share_range(cover, "of all dogs")
        return Finding(f"In {self.year}, {share} would be vaccinated against rabies, {verdict}.")

    @cached_property
    def shortage(self) -> list[Finding]:
        if not (short := self.planned.runs_short):
            return []
        effort = self.planned.effort
        planned = self.words.rough(float(np.sum(effort.spays + effort.castrations)))
        in_full = self.words.money(self.planned.cost_in_full, 3)
        return [
            warning(
                f"The teams would run short of {short[1]} to catch in {short[0]}, and manage about "
                f"{self.words.rough(self.planned.surgeries)} of the {planned} surgeries planned. "
                f"Only those are costed. The whole plan would cost {in_full}."
            )
        ]

    @property
    def _changed_assumptions(self) -> list[Finding]:
        words, given = self.words, dict(self.planned.plan.assumptions)
        said = [
            f"{str(setting.label).lower()}, {words.exact(value, setting.percent)} "
            + (str(setting.unit) if setting.percent or value != 1 else "year")
            for setting in ASSUMPTIONS
            if (value := given.get(setting.name)) is not None
        ]
        return [warning(f"This plan sets its own assumptions: {'; '.join(said)}.")] * bool(said)

    @property
    def _removals(self) -> list[Finding]:
        done = register(self.planned.programme)
        share = done.recently_removed if done and self.planned.surgeries else 0
        said = note(
            f"Lately, {self.words.share(share)} of the dogs did not go back to the street after "
            "surgery. The forecast assumes that this goes on."
        )
        return [said] * (share >= _WORTH_SAYING)

    @property
    def findings(self) -> list[Finding]:
        programme = self.planned.programme
        usual = note("Costs are at usual Indian prices until others are entered in Settings.")
        return [
            self.headline,
            *self.against_stopping,
            self.rabies,
            *self.shortage,
            *self._changed_assumptions,
            *self._removals,
            *(price_findings(programme) or [usual] * (price_origin(programme) is Origin.PUBLISHED)),
            note(
                "If the model fits the city, each range and shaded band holds the truth 19 times "
                "in 20. A year's figure is its average: numbers swing as the pups grow up."
            ),
        ]

    @property
    def basis(self) -> list[Finding]:
        """What the forecast starts from, and what in that is borrowed or in doubt."""
        programme = self.planned.programme
        found = *self.planned.start.findings, *doubts(programme), *rate_notes(programme)
        return list(dict.fromkeys(found))

    @property
    def assumptions(self) -> list[Assumption]:
        """Those of the starting point, with the plan's own in their place, and then the prices."""
        planned = self.planned
        own = [
            measured(setting, Estimate(value, value, value), Basis.PLAN, Origin.USER)
            for setting in ASSUMPTIONS
            if (value := dict(planned.plan.assumptions).get(setting.name)) is not None
        ]
        used = [*planned.start.assumptions, *own, *price_assumptions(planned.programme)]
        return list({assumption.name: assumption for assumption in used}.values())

    def table(self) -> pd.DataFrame:
        """A worded row for each year."""
        words, planned = self.words, self.planned
        pups = partial(words.rough, figures=2)

        # One rounding for all years, that of the headline, so that it makes no steps of its own.
        dogs = words.counter(self.at_end(Measure.ADULTS))

        def adults(source: Forecast) -> list[str]:
            return [cell(found, dogs) for found in source.by_year(Measure.ADULTS)]

        def shares(measure: Measure) -> list[str]:
            return [cell(found, words.share) for found in planned.by_year(measure)]

        def on_file(column: str, write: Callable[[float], str]) -> list[str]:
            pairs = zip(planned.work[column], planned.work["months_not_on_file"], strict=True)
            return ["Not on file" if gaps == 12 and not n else write(n) for n, gaps in pairs]

        return pd.DataFrame(
            {
                "Year": map(str, planned.years),
                "Adult dogs": adults(planned),
                "If you stop": adults(self.stopped),
                "Females sterilised": shares(Measure.FEMALES_STERILISED),
                "Rabies cover": shares(Measure.VACCINATED),
                "Pups born": [cell(found, pups) for found in planned.by_year(Measure.PUPS_BORN)],
                "Surgeries planned": on_file("planned", words.number),
                "Surgeries done": on_file("surgeries", words.number),
                "Cost": on_file("cost", words.money),
            }
        )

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


def changed(change: float, words: Words) -> str:
    """Such as "28% fewer than", to go before what it is set against."""
    if abs(change) < _NO_CHANGE:
        return "much the same as"
    return f"{words.share(abs(change))} {'fewer' if change < 0 else 'more'} than"
