"""The parts of a return that name surgeons or single dogs. They are for vets and managers alone."""

import math

import pandas as pd

from dogpop_core.analysis.kennels import Kennels
from dogpop_core.analysis.returns import Return
from dogpop_core.analysis.surgeons import (
    Caseload,
    Events,
    by_surgeon,
    caseload,
    complicated,
    usual_names,
)
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.findings import note
from dogpop_core.presentation.kennels import readable
from dogpop_core.presentation.returns import HEADINGS, TOTAL, UNKNOWN
from dogpop_core.records.schema.kinds import ELSEWHERE, UNNAMED_KIND
from dogpop_core.text import Text, _, sentences, share

Rows = list[dict[Text, object]]

BY_SURGEON, NOT_RECORDED = _("By surgeon"), _("Not recorded")
NOT_RANKED = note(
    sentences(
        _("Surgeons are in the order of their names, and are not ranked."),
        _("Each share has its 95% range. With few surgeries, most differences are chance."),
        _("A surgeon who takes the harder cases will also have more complications."),
    )
)
NO_SURGEONS = note(_("The register does not name the surgeons."))
_DOG, _DAY = _("Dog"), _("Day of surgery")


def surgeon_rows(paid: Return, clinic: Kennels) -> Rows:
    """Then one for all of them. Empty if no record names a surgeon."""
    loads = by_surgeon(clinic.stays)
    if not any(loads):
        return []
    if totalled := paid.only_in_totals:
        loads.setdefault("", Caseload(0, None, None))
    rows = [_row(name or NOT_RECORDED, load, totalled * (not name)) for name, load in loads.items()]
    return [*rows, _row(TOTAL, caseload(clinic.stays), totalled)]


def _row(name: Text, load: Caseload, totalled: int) -> dict[Text, object]:
    def cells(events: Events | None, count: Text, rate: Text) -> dict[Text, object]:
        if events is None:
            return {count: math.nan, rate: Estimate(math.nan, None, None)}
        return {count: float(events.dogs), rate: events.rate}

    return {
        _("Surgeon"): name,
        _("Surgeries"): float(load.surgeries + totalled),
        **cells(load.complications, _("Complications"), _("Share with a complication")),
        **cells(load.deaths, _("Deaths"), _("Share that died")),
    }


def surgeon_table(rows: Rows) -> pd.DataFrame:
    def cell(value: object) -> object:
        if isinstance(value, Estimate):
            return UNKNOWN if math.isnan(value.value) else share(value, 1)
        return value

    return readable([{heading: cell(value) for heading, value in row.items()} for row in rows])


def lists(clinic: Kennels) -> dict[Text, Rows]:
    """What lies behind the counts, by title. An empty one is left out."""
    stays, area = clinic.stays, HEADINGS["area"]
    kinds = usual_names(stays["complication"][complicated(stays)]).value_counts()
    teams = usual_names(stays["team"]).value_counts().sort_index()
    found: dict[Text, Rows] = {
        _("Kinds of complication"): [
            {_("Complication"): NOT_RECORDED if kind == UNNAMED_KIND else kind, HEADINGS["dogs"]: n}
            for kind, n in kinds.items()
        ],
        _("Deaths after these surgeries"): _dogs(
            stays[stays["outcome"] == "died"],
            {"date": _DAY, "death_date": _("Day of death"), "death_cause": _("Cause")},
        ),
        _("Dogs with no release on file yet"): _dogs(
            clinic.unreleased, {"area": area, "date": _DAY, "days": _("Days so far")}
        ),
        _("Dogs released away from where they were caught"): _dogs(
            clinic.away, {"date": _DAY, "area": _("Caught in"), "release_area": _("Released in")}
        ),
        _("By catching team"): [
            {_("Team"): team or NOT_RECORDED, _("Surgeries"): n}
            for team, n in teams.items()
            if any(teams.index)
        ],
    }
    return {title: rows for title, rows in found.items() if rows}


def _dogs(rows: pd.DataFrame | None, headings: dict[str, Text]) -> Rows:
    def cell(value: object) -> object:
        if isinstance(value, pd.Timestamp):
            return value.date()
        return UNKNOWN if pd.isna([value])[0] or value in ("", ELSEWHERE) else value

    lines = [] if rows is None else rows.sort_values("date", kind="stable").to_dict("records")
    shown = {"dog_id": _DOG, **headings}.items()
    given = [
        (n, h)
        for n, h in shown
        if n not in ("dog_id", "area") or any(cell(line[n]) is not UNKNOWN for line in lines)
    ]
    return [{heading: cell(line[name]) for name, heading in given} for line in lines]
