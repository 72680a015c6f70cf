"""Every analysis of a programme together: for `dogpop analyse` and for the report."""

from collections.abc import Iterable
from typing import Any, Protocol

from dogpop_core.analysis.breeding import breeding, breeding_assumptions, withheld_pregnancies
from dogpop_core.analysis.findings import Assumption, Finding, Tone, note
from dogpop_core.analysis.lifespan import lifespan
from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.population.backtest import backtest
from dogpop_core.analysis.population.baseline import baseline, no_size
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.recaptures import recaptures
from dogpop_core.analysis.register import register
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.outlook import two_class
from dogpop_core.analysis.survival import survival
from dogpop_core.records.schema.problems import Problem

SIMULATED = "These records are simulated. They describe no real city."


class _HasFindings(Protocol):
    @property
    def findings(self) -> Iterable[Finding]: ...


def findings(programme: Programme, *, terminal: bool = True) -> dict[str, list[Finding]]:
    """What is found, by topic. A topic with nothing to say is left out."""
    surveys, size = mark_resight(programme), baseline(programme)
    topics = {
        "Surgeries": _of(register(programme)),
        "Breeding": _of(breeding(programme)) or list(withheld_pregnancies(programme)),
        "Survival": _of(survival(programme)),
        "Street counts": _of(street(programme)),
        "Population": _of(size, backtest(programme))
        if size
        else [note(no_size(programme, terminal=terminal))],
        "Surveys": _of(surveys, surveys and surveys.changes, two_class(programme)),
        "Owned dogs": _of(owned_dogs(programme)),
        "Rates for forecasts": _of(rates(programme), lifespan(programme)),
    }
    said: set[str] = set()
    for topic, found in topics.items():
        topics[topic] = [finding for finding in found if finding.text not in said]
        said.update(finding.text for finding in found)
    return {topic: found for topic, found in topics.items() if found}


def _of(*results: _HasFindings | None) -> list[Finding]:
    return list(dict.fromkeys(f for result in results if result for f in result.findings))


def problems(programme: Programme) -> list[Problem]:
    return [*programme.records.problems, *recaptures(programme).problems]


def assumptions(programme: Programme) -> list[Assumption]:
    """Each once, as the forecast uses it where there is one."""
    size, classes = baseline(programme), two_class(programme)
    used = [
        *rates(programme).assumptions,
        *breeding_assumptions(programme),
        *(size.assumptions if size else ()),
        *(classes.assumptions if classes else ()),
        *owned_dogs(programme).assumptions,
    ]
    return list({assumption.name: assumption for assumption in used}.values())


def as_json(programme: Programme) -> dict[str, Any]:
    owned = owned_dogs(programme)
    sections = {
        "surgeries": register(programme),
        "breeding": breeding(programme),
        "survival": survival(programme),
        "street_counts": street(programme),
        "population": baseline(programme),
        "backtest": backtest(programme),
        "mark_resight": mark_resight(programme),
        "two_class": two_class(programme),
        "households": owned.census,
        "life_table": owned.life,
        "transects": owned.transects,
        "vaccination": owned.vaccination,
        "lifespan": lifespan(programme) if breeding(programme) or survival(programme) else None,
    }
    found = [finding for topic in findings(programme).values() for finding in topic]
    return {
        **{name: section and section.as_json() for name, section in sections.items()},
        "files": list(programme.records.files),
        "problems": [problem.as_json() for problem in problems(programme)],
        "assumptions": [assumption.as_json() for assumption in assumptions(programme)],
        **_sentences(programme, found),
    }


def plan_as_json(programme: Programme, plan: Plan) -> dict[str, Any]:
    found = outcome(programme, plan)
    return found.as_json() | {
        "assumptions": [assumption.as_json() for assumption in found.assumptions],
        **_sentences(programme, [*found.findings, *found.basis]),
    }


def _sentences(programme: Programme, found: list[Finding]) -> dict[str, list[str]]:
    notes = [finding.text for finding in found if finding.tone is not Tone.ANSWER]
    return {
        "answers": [finding.text for finding in found if finding.tone is Tone.ANSWER],
        "notes": [SIMULATED] * programme.simulated + [*programme.records.notes, *notes],
    }
