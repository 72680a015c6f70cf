"""What the street counts show, in sentences."""

from collections.abc import Iterator, Sequence

import pandas as pd

from dogpop_core.analysis.findings import Finding, note, warning
from dogpop_core.analysis.gaps import together
from dogpop_core.analysis.population.pooled_walks import (
    AreaStanding,
    RouteChange,
    Tally,
    change_in_dogs,
)
from dogpop_core.analysis.population.unread import Unread
from dogpop_core.analysis.population.walks import Walks
from dogpop_core.analysis.withheld import withheld, withheld_areas
from dogpop_core.analysis.wording import Words, runs_of


def street_findings(
    walked: Walks,
    rounds: tuple[Tally, ...],
    areas: tuple[AreaStanding, ...],
    sexed: bool,
    words: Words,
) -> tuple[Finding, ...]:
    return (
        *_answers(walked, rounds, len(areas), words),
        *_lagging(areas, sexed, words),
        *_withheld(walked.unread, rounds, words),
        *_notes(walked, areas, words),
    )


def named(areas: Sequence[AreaStanding], words: Words) -> str:
    """Such as "Lake (9%) and area 12 (25%)"."""
    return words.listed([f"{words.area(a.name)} ({words.share(a.share.value)})" for a in areas], 4)


def _answers(walked: Walks, rounds: tuple[Tally, ...], areas: int, words: Words) -> list[Finding]:
    """The latest round's news comes first."""
    if rounds[-1].total_density and not rounds[-1].sterilised:
        share = _latest(rounds, areas, words) if any(t.sterilised for t in rounds) else []
        return [*_trend(change_in_dogs(walked, rounds), rounds, words), *share]
    if walked.unread.rounds and not any(tally.sterilised for tally in rounds):
        return [Finding("The street counts give no share of notched dogs yet.")]
    return _latest(rounds, areas, words)


def _latest(rounds: tuple[Tally, ...], areas: int, words: Words) -> list[Finding]:
    counted = [tally for tally in rounds if tally.sterilised]
    if not counted:
        return [Finding("The street counts do not say which dogs were notched.")]
    first, last = counted[0], counted[-1]
    noun = "females" if last.females_sterilised else "grown dogs"
    share = last.females_sterilised or last.sterilised
    assert share is not None
    text = f"In {words.month(last.first)}, {words.share_range(share, f'of the {noun} counted')}"
    text += " were sterilised"
    if last.areas <= areas / 2:
        return [Finding(f"{text}, but that round has covered only {last.areas} of {areas} areas.")]
    before = first.females_sterilised if last.females_sterilised else first.sterilised
    if before and first is not last:
        text += f", against {words.share(before.value)} in {words.month(first.first)}"
    return [Finding(text + ".")]


def _trend(
    change: RouteChange | None, rounds: tuple[Tally, ...], words: Words
) -> Iterator[Finding]:
    when, dogs = words.month(rounds[-1].first), rounds[-1].dogs
    seen = "" if dogs is None else f"In {when}, the counters saw {words.count(dogs, 'dog')}."
    if change is None:
        yield Finding(
            f"{seen} Count the same routes in the same way again, to see a trend.".strip()
        )
        return
    size, then = words.share(abs(change.share)), words.month(change.since)
    if not change.beyond_chance:
        trend = f"On the same routes, no clear change shows since {then}."
    elif change.share < 0:
        trend = f"On the same routes, the dogs seen fell by {size} since {then}."
    else:
        trend = f"On the same routes, the dogs seen rose by {size} since {then}."
    yield Finding(f"{seen} {trend}".strip())
    if not change.same_season:
        yield warning(
            f"The counts of {then} and {when} were at different times of year. Pups come and go "
            "with the season, so that alone can change the number."
        )


def _withheld(unread: Unread, rounds: tuple[Tally, ...], words: Words) -> Iterator[Finding]:
    for sentence, lost in (
        ("The street counts of {} are not used.", unread.rounds),
        ("The number of dogs seen in {} is not used.", unread.short_rounds),
        ("The pups seen in {} are not used.", unread.pups),
    ):
        months = runs_of(sorted({pd.Period(rounds[number].first, "M") for number in lost}))
        yield from withheld(sentence.format(months), together(lost.values()), words)
    yield from withheld_areas(unread.areas, words)


def _lagging(areas: tuple[AreaStanding, ...], sexed: bool, words: Words) -> list[Finding]:
    behind = [area for area in areas if area.lags]
    if not behind:
        compared = sum(area.elsewhere is not None for area in areas) > 1
        return [Finding("No area is clearly behind the others.")] * compared
    noun = "females" if sexed else "dogs"
    return [
        Finding(f"Work next in {named(behind, words)}, where the fewest {noun} are sterilised.")
    ]


def _notes(walked: Walks, areas: tuple[AreaStanding, ...], words: Words) -> list[Finding]:
    rows, notes = walked.rows, []
    if rows["total_only"].any():
        notes.append(note("A walk with only a total gives the trend, and no notched share."))
    if rows["total_only"].any() and rows["grown"].any():
        notes.append(note("A total may include pups, so it is compared only with other totals."))
    told = rows[~(rows["total_only"] | rows["withheld"] | rows["area_withheld"])]
    if stale := sorted(set(told["area"]) - {area.name for area in areas} - {""}):
        listed = words.listed(stale, most=5)
        notes.append(note(f"Areas with no recent count are not compared: {listed}."))
    if unmeasured := int((~rows["measured"]).sum()):
        walks_left = words.count(unmeasured, "walk")
        notes.append(note(f"Dogs per km leaves out {walks_left} with no distance."))
    return notes
