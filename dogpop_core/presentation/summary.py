"""Every topic together, as the JSON of `analyse` and of `project`."""

from typing import Any

from dogpop_core.analysis.areas.standing import areas_ahead
from dogpop_core.analysis.costs import prices
from dogpop_core.analysis.planning.cover import RABIES_TARGET, cover_curve
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.population.backtest import Backtest
from dogpop_core.analysis.programme import Programme
from dogpop_core.presentation import plan as plans
from dogpop_core.presentation import topics
from dogpop_core.presentation.assumptions import assumptions_json
from dogpop_core.presentation.findings import Finding, Tone
from dogpop_core.presentation.survival import recapture_problems
from dogpop_core.records.schema.problems import Problem
from dogpop_core.text import _, speaking

SIMULATED = _("These records are simulated. They describe no real city.")


def problems(programme: Programme) -> list[Problem]:
    return [*programme.records.problems, *recapture_problems(programme)]


def as_json(programme: Programme, tested: Backtest | None = None) -> dict[str, Any]:
    """`tested` is against the records that were left out, if any were."""
    with speaking(programme.settings.voice()):
        found = [each for said in topics.findings(programme).values() for each in said]
        return {
            **{name: part for t in topics.TOPICS for name, part in t.json(programme).items()},
            "later": [each.as_json() for each in tested.later] if tested else None,
            "files": list(programme.records.files),
            "problems": [problem.as_json() for problem in problems(programme)],
            "assumptions": assumptions_json(topics.assumptions(programme)),
            **_sentences(programme, found),
        }


def plan_as_json(programme: Programme, plan: Plan) -> dict[str, Any]:
    with speaking(programme.settings.voice()):
        plans.require_size(programme)
        found = outcome(programme, plan)
        return found.as_json() | {
            "doses_for_cover": _doses_for_cover(programme, plan),
            "areas": [area.as_json() for area in areas_ahead(programme, plan)] or None,
            "assumptions": assumptions_json(found.assumptions),
            **_sentences(programme, [*plans.findings(found), *plans.basis(programme)]),
        }


def _doses_for_cover(programme: Programme, plan: Plan) -> dict[str, float | None]:
    doses = cover_curve(programme, plan).doses_a_year(RABIES_TARGET)
    cost = None if doses is None else doses * prices(programme)["vaccinations"]
    return {"cover": RABIES_TARGET, "doses_per_year": doses, "cost_per_year": cost}


def _sentences(programme: Programme, found: list[Finding]) -> dict[str, list[str]]:
    about_records = [*[SIMULATED] * programme.simulated, *programme.records.notes]
    return {
        "answers": [each.text for each in found if each.tone is Tone.ANSWER],
        "notes": [*map(str, about_records), *(f.text for f in found if f.tone is not Tone.ANSWER)],
    }
