"""The surgeries done, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.gaps import together
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import Register, counted_totals, dogs, register, short_months
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.presentation.topic import Topic
from dogpop_core.presentation.withheld import withheld
from dogpop_core.text import _, ngettext, runs_of


def surgeries_done(done: Register) -> Finding:
    females = ngettext("{count} female", "{count} females", done.total("female"))
    males = ngettext("{count} male", "{count} males", done.total("male"))
    return Finding(
        ngettext(
            "There is {count} surgery on file from {first} to {last}: {females} and {males}.",
            "There are {count} surgeries on file from {first} to {last}: {females} and {males}.",
            done.entries["surgeries"].sum(),
            first=done.first,
            last=done.last,
            females=females,
            males=males,
        )
    )


def withheld_surgeries(programme: Programme) -> list[Finding]:
    lost = short_months(programme)
    what = _(
        "The surgeries of {months} are taken as unknown, in the model and in the present effort.",
        months=runs_of(list(lost)),
    )
    return withheld(what, together(lost.values()))


def findings(programme: Programme) -> Iterator[Finding]:
    if not (done := register(programme)):
        return
    yield surgeries_done(done)
    if (dogs(programme)["outcome"] == "removed").any():
        yield Finding(
            ngettext(
                "After surgery, {count} dog went back to the street.",
                "After surgery, {count} dogs went back to the street.",
                done.entries["released"].sum(),
            )
        )
    yield from withheld_surgeries(programme)
    if presumed := done.presumed_adults:
        yield note(_("Dogs with no age are taken as adults ({dogs} in all).", dogs=presumed))
    if used := len(counted_totals(programme)):
        yield note(_("Monthly totals give no ages, so their dogs are taken as adults."))
    if replaced := len(programme.records["monthly_totals"]) - used:
        yield note(
            ngettext(
                "The records of single dogs are used in place of {count} monthly total.",
                "The records of single dogs are used in place of {count} monthly totals.",
                replaced,
            )
        )


def _json(programme: Programme) -> dict[str, Any]:
    found = register(programme)
    return {"surgeries": found and found.as_json()}


SURGERIES = Topic(_("Surgeries"), findings, _json)
