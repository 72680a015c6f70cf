"""What removing dogs to shelters would do, beside sterilising them, in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import assumed
from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import PlanOutcome
from dogpop_core.analysis.planning.removal import Alternatives
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.budget import LIKELY, price_findings
from dogpop_core.presentation.cover import cover_heading
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.presentation.tables import table
from dogpop_core.settings.budget import SHELTER_COST, SHELTER_LEAVING
from dogpop_core.text import Text, _, about, money, sentences, share

WHY_NOT = _("Why not remove the dogs?")


def in_shelters(found: PlanOutcome) -> Estimate | None:
    """At the plan's end."""
    kept = found.planned.budget.sheltered
    return Estimate.from_draws(kept[:, -1]) if kept is not None and kept.any() else None


def shelter_findings(found: PlanOutcome) -> Iterator[Finding]:
    if not (kept := in_shelters(found)):
        return
    planned, year = found.planned, str(found.year)
    grown, arrived = np.median(planned.refill, axis=1)
    yield Finding(
        _(
            "By the end of {year}, the teams remove about {removed} dogs. In that time about "
            "{grown} pups grow up on the street, and about {arrived} dogs arrive. Shelters then "
            "hold about {kept.value} dogs {kept.range}. Keeping them costs about {cost} a year, "
            "and that goes on after the plan ends.",
            year=year,
            removed=about(planned.achieved["removals"].sum()),
            grown=about(grown),
            arrived=about(arrived),
            kept=about(kept),
            cost=money(12 * kept.value * planned.budget.prices["shelter"][-1], 2),
        )
    )
    yield note(_assumed(planned.programme))


def _assumed(programme: Programme) -> Text:
    return _(
        "The model assumes that teams remove any dog that they can catch, notched or not, all over "
        "the city. The food stays, so more pups survive. Dogs arrive no faster than before. A dog "
        "costs {cost} a day to keep, and {leaving.value} {leaving.range} die or are adopted each "
        "year. Land and buildings are not in the cost. DogPop does not say what the law allows.",
        cost=money(programme.settings[SHELTER_COST]),
        leaving=share(assumed(SHELTER_LEAVING, programme.settings).estimate),
    )


def named(found: Alternatives) -> dict[Text, PlanOutcome]:
    removed = _("Remove {dogs} a month", dogs=found.removing.planned.plan.removals)
    plan = found.sterilising.planned.plan
    plans: dict[Text, PlanOutcome] = {
        _("Sterilise {dogs} a month", dogs=plan.spays + plan.castrations): found.sterilising,
        removed: found.removing,
    }
    if fewer := found.same_money:
        dogs = fewer.planned.plan.removals
        plans[_("Remove {dogs} a month, for the same money", dogs=dogs)] = fewer
    return plans | {_("Stop"): found.stopping}


def removal_findings(found: Alternatives) -> list[Finding]:
    def dogs(each: PlanOutcome) -> Text:
        return about(each.at_end(Measure.ADULTS)).value

    def cost(each: PlanOutcome) -> Text:
        return money(each.planned.budget.spending or 0, 3).value

    said = _(
        "Sterilising leaves about {dogs} adult dogs on the street in {year}, and costs about "
        "{cost}. Removing as many leaves about {others}, and costs about {other_cost}.",
        year=str(found.sterilising.year),
        dogs=dogs(found.sterilising),
        cost=cost(found.sterilising),
        others=dogs(found.removing),
        other_cost=cost(found.removing),
    )
    same_money = None
    if found.same_money:
        left = dogs(found.same_money)
        same_money = _("For the money that sterilising needs, removal leaves about {n}.", n=left)
    prices = price_findings(found.removing.planned.programme, removing=True)
    return [Finding(sentences(said, same_money)), *shelter_findings(found.removing), *prices]


def removal_table(found: Alternatives) -> pd.DataFrame:
    year = str(found.sterilising.year)
    return table(
        {
            _("Plan"): name,
            _("Adult dogs in {year}", year=year): about(each.at_end(Measure.ADULTS)),
            cover_heading(each.immunity_years): share(each.at_end(Measure.VACCINATED)),
            _("Shelter places"): about(kept) if (kept := in_shelters(each)) else 0,
            LIKELY: (cost := each.planned.budget.spending) and money(cost, 3),
        }
        for name, each in named(found).items()
    )
