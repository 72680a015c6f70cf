"""Totals for periods longer than a month, in words."""

from collections.abc import Iterator

import pandas as pd

from dogpop_core.analysis.gaps import too_many
from dogpop_core.analysis.overlaps import Difference, Span
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import Register, all_totals
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.text import Text, _, area, listed, month, ngettext, runs_of, sentences

PERIOD, LONGER_TOTALS = _("Period"), _("Totals for periods longer than a month")
SEX_NAMES = {"female": _("Females"), "male": _("Males"), "unsexed": _("Sex not recorded")}
SPREAD = _(
    "A total for several months is shown whole. The model spreads its work evenly over its months."
)
_DIFFERENCES_SHOWN = 3


def months_name(first: pd.Period, last: pd.Period, *, short: bool = False) -> Text:
    """Such as "2020" or "April 2019 to March 2020"."""
    if first.month == 1 and last == first + 11:
        return str(first.year)
    start, end = month(first, short=short), month(last, short=short)
    return start if first == last else _("{first} to {last}", first=start, last=end)


def span_name(span: Span, *, short: bool = True) -> Text:
    whole = months_name(span.first, span.last, short=short)
    return _("{period} (the rest)", period=whole) if span.rest else whole


def periods_table(done: Register) -> pd.DataFrame:
    """Each longer total as it is counted, with the areas added up."""
    rows = done.entries.dropna(subset="span").groupby(["span", "sex"])["surgeries"].sum().unstack()
    sexes = [sex for sex in SEX_NAMES if sex in rows and rows[sex].any()]
    by_sex = {SEX_NAMES[sex]: rows[sex] for sex in sexes if sexes != ["unsexed"]}
    counts = pd.DataFrame(by_sex | {_("All surgeries"): rows.sum(axis=1)}).fillna(0).astype(int)
    counts.insert(0, PERIOD, [span_name(span) for span in rows.index])
    return counts.reset_index(drop=True).astype(object)


def overlap_findings(programme: Programme, during: pd.Index | None = None) -> Iterator[Finding]:
    """Where totals and finer records disagree, or cannot be told apart, in these months or all."""

    def bears(first: pd.Period, last: pd.Period) -> bool:
        return during is None or (first <= during[-1] and during[0] <= last)

    totals = all_totals(programme)
    differences = [each for each in totals.differences if bears(each.first, each.last)]
    differences.sort(key=lambda each: -abs(each.stated - each.finer))
    yield from map(_difference, differences[:_DIFFERENCES_SHOWN])
    if more := len(differences[_DIFFERENCES_SHOWN:]):
        yield note(
            ngettext(
                "{count} more total differs from the finer records, by less.",
                "{count} more totals differ from the finer records, by less.",
                more,
            )
        )
    spans = [span for span in totals.counted["span"].dropna() if bears(span.first, span.last)]
    if any(span.rest for span in spans):
        yield note(_('"The rest" is a total less the finer records that are on file for its time.'))
    if guessed := sorted({span for span in spans if span.guessed}):
        yield caution(
            Weight.ROUGH,
            _(
                "Other totals hold some of the work of {periods}, and do not say how much. "
                "So what is left of it is an estimate.",
                periods=listed((months_name(s.first, s.last) for s in guessed), most=3),
            ),
            _("Give all totals for the same kind of year and the same areas."),
        )
    if twice := [each for each in totals.maybe_twice if bears(each, each)]:
        yield caution(
            Weight.ROUGH,
            _(
                "For {months}, a total with no area is added to the totals of named areas.",
                months=runs_of(twice),
            ),
            _("If it already includes those areas, correct it in Records, under Search."),
        )


def _difference(found: Difference) -> Finding:
    when = months_name(found.first, found.last)
    what = _("{period} in {area}", period=when, area=area(found.area)) if found.area else when
    if found.made_up:
        said = _(
            "The total for {period} is {stated}, and named areas have {finer}.",
            period=what,
            stated=found.stated,
            finer=found.finer,
        )
        return note(sentences(said, _("The rest is counted as the work of other areas.")))
    said = _(
        "The total for {period} is {stated}, but the finer records of that time have {finer}. "
        "The finer records are used.",
        period=what,
        stated=found.stated,
        finer=found.finer,
    )
    if too_many(abs(found.stated - found.finer), min(found.stated, found.finer)):
        return caution(Weight.ROUGH, said, _("Check which is right, and mend it in Records."))
    return note(said)
