"""What the street counts show by themselves, in words."""

from collections.abc import Iterator, Sequence

import pandas as pd

from dogpop_core.analysis.gaps import together
from dogpop_core.analysis.population.pooled_walks import AreaStanding, Tally, change_in_dogs
from dogpop_core.analysis.population.street import Street, street
from dogpop_core.analysis.programme import Programme
from dogpop_core.models.street_evidence import FEMALES, UNSEXED
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.model_checks import DOGS
from dogpop_core.presentation.tables import table
from dogpop_core.presentation.topic import Topic
from dogpop_core.presentation.withheld import withheld, withheld_areas
from dogpop_core.text import (
    Quantity,
    Text,
    _,
    area,
    listed,
    month,
    ngettext,
    number,
    runs_of,
    sentences,
    share,
)
from dogpop_core.text.phrases import Dated

AREA, LACTATING, PUPS = _("Area"), _("Females lactating"), _("Pups")
SEX_RATIO = _("Males per female")


def findings(programme: Programme) -> Iterator[Finding]:
    """The latest round's news comes first."""
    if not (found := street(programme)):
        return
    with_share, latest = [tally for tally in found.rounds if tally.sterilised], found.rounds[-1]
    if only_totals := latest.total_density and not latest.sterilised:
        yield from _trend(found)
    if with_share:
        yield Finding(_share(with_share[0], with_share[-1], len(found.areas)))
    elif not only_totals and found.walked.unread.rounds:
        yield Finding(_("The street counts give no share of notched dogs yet."))
    elif not only_totals:
        yield Finding(_("The street counts do not say which dogs were notched."))
    if found.lagging:
        areas, dogs = named(found.lagging), DOGS[FEMALES if found.sexed else UNSEXED]
        said = _("The counts find fewer {dogs} sterilised in {areas}.", areas=areas, dogs=dogs)
        yield Finding(said)
    elif sum(each.elsewhere is not None for each in found.areas) > 1:
        yield Finding(_("No area is clearly behind the others."))
    yield from _withheld(found)
    yield from map(note, _notes(found))


def named(areas: Sequence[AreaStanding]) -> Text:
    """Such as "Lake (9%) and area 12 (25%)"."""
    names = [_("{area} ({share})", area=area(a.name), share=share(a.share.value)) for a in areas]
    return listed(names, most=4)


def _share(first: Tally, last: Tally, areas: int) -> Text:
    now = last.females_sterilised or last.sterilised
    before = first.females_sterilised if last.females_sterilised else first.sterilised
    assert now is not None
    said = _(
        "In {month}, {now.value} of the {dogs} counted were sterilised {now.range}.",
        month=month(last.first),
        now=share(now),
        dogs=DOGS[FEMALES if last.females_sterilised else UNSEXED],
    )
    more = None
    if last.areas <= areas / 2:
        more = _("That round has covered only {some} of {all} areas.", some=last.areas, all=areas)
    elif before and first is not last:
        more = _("In {month} it was {then}.", month=month(first.first), then=share(before.value))
    return sentences(said, more)


def _trend(found: Street) -> Iterator[Finding]:
    change, now = change_in_dogs(found.walked, found.rounds), month(found.rounds[-1].first)
    dogs = found.rounds[-1].dogs
    seen = ngettext(
        "In {month}, the counters saw {count} dog.",
        "In {month}, the counters saw {count} dogs.",
        dogs,
        month=now,
    )
    trend = _("To see a trend, count the same routes again in the same way.")
    if change:
        by, then = share(abs(change.share)), month(change.since)
        fell = _("The number seen on the same routes fell by {by} since {then}.", by=by, then=then)
        rose = _("The number seen on the same routes rose by {by} since {then}.", by=by, then=then)
        flat = _("On the same routes, there is no clear change since {then}.", then=then)
        trend = (fell if change.share < 0 else rose) if change.beyond_chance else flat
    yield Finding(sentences(None if dogs is None else seen, trend))
    if change and not change.same_season:
        said = _(
            "The counts of {then} and {now} were at different times of year. Pups come and go with "
            "the season. That alone can change the number.",
            then=month(change.since),
            now=now,
        )
        yield caution(Weight.MISLEADING, said, _("Count in the same months each year."))


def _withheld(found: Street) -> Iterator[Finding]:
    unread = found.walked.unread
    losses = unread.rounds, unread.short_rounds, unread.pups
    whole, short, pups = (
        runs_of(sorted({pd.Period(found.rounds[n].first, "M") for n in lost})) for lost in losses
    )
    said = (
        _("The street counts of {months} are not used.", months=whole),
        _("The number of dogs seen in {months} is not used.", months=short),
        _("The pups seen in {months} are not used.", months=pups),
    )
    for what, lost in zip(said, losses, strict=True):
        yield from withheld(what, together(lost.values()))
    yield from withheld_areas(unread.areas)


def _notes(found: Street) -> Iterator[Text]:
    rows = found.walked.rows
    if rows["total_only"].any():
        yield _("A walk with only a total gives the trend, and no notched share.")
    if rows["total_only"].any() and rows["grown"].any():
        yield _("A total may include pups, so it is compared only with other totals.")
    if stale := found.stale_areas:
        yield _("Areas with no recent count are not compared: {areas}.", areas=listed(stale, 5))
    if unmeasured := int((~rows["measured"]).sum()):
        yield ngettext(
            "Dogs per km leaves out {count} walk with no distance.",
            "Dogs per km leaves out {count} walks with no distance.",
            unmeasured,
        )


def density_label(found: Street) -> Text:
    return _("Dogs per km") if found.walked.per_km else _("Dogs per walk")


def _density(found: Street, tally: Tally) -> Quantity | None:
    dogs = found.density(tally)
    return number(dogs, 1 if found.walked.per_km else 0) if dogs else None


def cards(programme: Programme) -> Iterator[Card]:
    if not (found := street(programme)):
        return
    last = found.rounds[-1]
    for label, amount in (
        (_("Dogs seen"), number(last.dogs) if last.dogs and last.total_density else None),
        (density_label(found), _density(found, last)),
        (LACTATING, last.lactating and share(last.lactating)),
    ):
        if amount:
            yield Card.of(_("{label}, {month}", label=label, month=month(last.first)), amount)


def rounds_table(found: Street) -> pd.DataFrame:
    return table({_("Round"): t.first, **_cells(found, t)} for t in reversed(found.rounds))


def areas_table(found: Street) -> pd.DataFrame:
    return table(
        {AREA: a.name, _("Last counted"): month(a.tally.last), **_cells(found, a.tally)}
        for a in found.areas
    )


def grid_table(found: Street) -> pd.DataFrame:
    """The sterilised share, with a row for each area and a column for each late round."""
    grid = found.shares_by_area().map(share, na_action="ignore")
    days = [Dated(found.rounds[int(n)].first, "day") for n in grid.columns]
    return table(dict(zip((AREA, *days), row, strict=True)) for row in grid.itertuples())


def _cells(found: Street, tally: Tally) -> dict[Text, object]:
    unsexed = None if tally.females_sterilised else tally.sterilised
    return {
        _("Walks"): tally.walks,
        _("Dogs seen"): tally.dogs,
        _("Grown dogs seen"): tally.grown or None,
        _("Females sterilised"): tally.females_sterilised and share(tally.females_sterilised),
        _("Males sterilised"): tally.males_sterilised and share(tally.males_sterilised),
        _("Sterilised"): unsexed and share(unsexed),
        density_label(found): _density(found, tally),
        LACTATING: tally.lactating and share(tally.lactating),
        SEX_RATIO: tally.males_per_female and number(tally.males_per_female, 2),
        PUPS: tally.pups and share(tally.pups),
    }


STREET_COUNTS = Topic(
    _("Street counts"),
    findings,
    lambda programme: {"street_counts": (found := street(programme)) and found.as_json()},
    cards,
)
