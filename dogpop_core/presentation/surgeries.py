"""The surgeries done, in words."""

from collections.abc import Iterator
from typing import Any

from dogpop_core.analysis.gaps import together
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import Register, counted_totals, dogs, register, short_months
from dogpop_core.presentation.findings import Finding, note
from dogpop_core.presentation.periods import SPREAD, overlap_findings
from dogpop_core.presentation.topic import Topic
from dogpop_core.presentation.withheld import withheld
from dogpop_core.text import _, listed, month, ngettext, runs_of, sentences


def surgeries_done(done: Register) -> Finding:
    females, males, unsexed = (done.total(sex) for sex in ("female", "male", "unsexed"))
    # A total for several months says nothing of the days.
    first, last = (month(day) if done.spread else day for day in (done.first, done.last))
    if unsexed and not females + males:
        said = ngettext(
            "There is {count} surgery on file from {first} to {last}.",
            "There are {count} surgeries on file from {first} to {last}.",
            unsexed,
            first=first,
            last=last,
        )
        return Finding(sentences(said, _("The sex of the dogs is not recorded.")))
    sexes = [
        ngettext("{count} female", "{count} females", females),
        ngettext("{count} male", "{count} males", males),
    ]
    if unsexed:
        sexes.append(ngettext("{count} dog of unknown sex", "{count} dogs of unknown sex", unsexed))
    return Finding(
        ngettext(
            "There is {count} surgery on file from {first} to {last}: {sexes}.",
            "There are {count} surgeries on file from {first} to {last}: {sexes}.",
            females + males + unsexed,
            first=first,
            last=last,
            sexes=listed(sexes),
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
    if done.spread:
        yield note(SPREAD)
    if replaced := len(programme.records["monthly_totals"]) - len(counted_totals(programme)):
        yield note(
            ngettext(
                "Finer records are used in place of {count} total.",
                "Finer records are used in place of {count} totals.",
                replaced,
            )
        )
    yield from overlap_findings(programme)


def _json(programme: Programme) -> dict[str, Any]:
    found = register(programme)
    return {"surgeries": found and found.as_json()}


SURGERIES = Topic(_("Surgeries"), findings, _json)
