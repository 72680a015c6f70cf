"""The cover that a campaign reached, and how long it lasts, in words."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.owned_dogs.campaigns import INTERVALS_MONTHS, CoverAmong, Vaccination
from dogpop_core.analysis.owned_dogs.study import OwnedDogs
from dogpop_core.analysis.owned_dogs.turnover import FEWEST_DOGS_FOR_TURNOVER
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.cover import dose_lasts, if_lasting
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.tables import table
from dogpop_core.presentation.withheld import withheld
from dogpop_core.settings.owned_dogs import CAMPAIGN_DOGS
from dogpop_core.text import Text, _, about, english, month, ngettext, number, sentences, share

_KINDS = _("Kind not given"), _("Central point"), _("House to house"), _("Privately or earlier")
"""Those that are our words. Any other kind of campaign is the user's."""
_BORROWED = _(
    "How fast cover falls is borrowed from the ages of Iringa's dogs, which are young. For your "
    "own figure, put at least {needed} dogs of all ages in the questionnaire.",
    needed=FEWEST_DOGS_FOR_TURNOVER,
)


def findings(study: OwnedDogs) -> Iterator[Finding]:
    if not (found := study.vaccination):
        return
    yield from map(Finding, _doses(found))
    if reached := found.reached:
        among = _among(next(iter(found.measures)), found)
        yield Finding(sentences(_("Cover was {cover}.", cover=share(reached)), among))
        lasts = dose_lasts(found.turnover.immunity_years)
        yield Finding(sentences(*_decay(found, reached), *_needed(found), lasts))
    if found.turnover.borrowed:
        yield note(_BORROWED)
    yield from map(note, _left_out(found))
    yield from withheld(_("The latest campaign's doses are not used for cover."), found.loss)
    if found.campaigns and not (found.target_dogs or found.loss):
        why: Text = _("The doses cannot give the cover without the number of dogs to reach.")
        if found.target:
            why = sentences(_("The doses give over 100% cover."), _among(found.target.among, found))
        remedy = _('Fill in or correct the setting "{label}".', label=CAMPAIGN_DOGS.label)
        yield caution(Weight.ROUGH if reached else Weight.MISSING, why, remedy)


def _doses(found: Vaccination) -> Iterator[Text]:
    start = found.campaigns[-1].start if found.campaigns else None
    if found.doses > found.latest_doses or (found.campaigns and not start):
        yield ngettext(
            "In all, {count} dose was given without surgery.",
            "In all, {count} doses were given without surgery.",
            found.doses,
        )
    if start:
        yield ngettext(
            "The campaign from {month} vaccinated {count} dog.",
            "The campaign from {month} vaccinated {count} dogs.",
            found.latest_doses,
            month=month(start),
        )


def _among(among: CoverAmong, found: Vaccination) -> Text:
    n = found.target.dogs.value if found.target else 0
    return {
        CoverAmong.DOGS_TO_REACH: _("That is out of the dogs it was meant to reach ({n}).", n=n),
        CoverAmong.OWNED_WHERE_IT_RAN: _("That is out of the owned dogs where it ran ({n}).", n=n),
        CoverAmong.OWNED_IN_TOWN: _("That is out of the town's owned dogs."),
        CoverAmong.COUNTED_IN_CENSUS: _("That is out of the dogs in the census ({n}).", n=n),
        CoverAmong.REVISITED: _("That is out of the dogs that were visited again ({n}).", n=n),
        CoverAmong.SEEN_ON_TRANSECTS: _("That is the share seen with a collar on the transects."),
        CoverAmong.IN_QUESTIONNAIRE: _("That is what owners said in the questionnaire."),
    }[among]


def _decay(found: Vaccination, reached: Estimate) -> Iterator[Text]:
    later, floor = share(found.turnover.after_a_year(reached)), share(found.threshold)
    if found.turnover.borrowed:
        yield _("If dogs are replaced as in Iringa, cover falls to {later} in a year.", later=later)
    else:
        yield _("As pups are born and dogs die, cover falls to {later} in a year.", later=later)
    months = found.turnover.months_above(reached, found.threshold)
    if reached.value < found.threshold:
        yield _("It starts below the threshold of {floor}.", floor=floor)
    elif months.value == 0:
        yield _("It drops below {floor} within a month.", floor=floor)
    else:
        yield ngettext(
            "It stays above {floor} for {count.value} month {count.range}.",
            "It stays above {floor} for {count.value} months {count.range}.",
            number(months),
            floor=floor,
        )


def _needed(found: Vaccination) -> Iterator[Text]:
    yearly, twice = (found.turnover.needed(found.threshold, months).value for months in (12, 6))
    if yearly <= 1:
        yield _("To stay above that, a yearly campaign must reach {n} of dogs.", n=share(yearly))
    else:
        yield _("No yearly campaign can keep it above that.")
    if twice <= 1:
        yield _("A campaign every six months must reach {n} of dogs.", n=share(twice))
    else:
        yield _("Even a campaign every six months is not enough.")


def _left_out(found: Vaccination) -> Iterator[Text]:
    if n := found.listed_doses - found.latest_doses:
        yield _("The latest campaign and its cover leave out the earlier doses ({n}).", n=n)
    if found.listed_doses > sum(campaign.dogs for campaign in found.campaigns):
        yield _("A campaign counts only its last twelve months, so that no dog counts twice.")
    if (n := found.doses - found.listed_doses) > 0:
        yield _("Campaigns and their cover leave out the doses in surgery totals ({n}).", n=n)


def cards(study: OwnedDogs) -> Iterator[Card]:
    if (found := study.vaccination) and (reached := found.reached):
        origin = Origin.PUBLISHED if found.turnover.borrowed else study.origin
        months = number(found.turnover.months_above(reached, found.threshold))
        yield Card.of(_("Cover reached"), share(reached), study.origin)
        for later in (
            Card.of(_("A year later"), share(found.turnover.after_a_year(reached)), origin),
            Card.of(_("Months above {floor}", floor=share(found.threshold)), months, origin),
        ):
            yield replace(later, footnote=if_lasting(found.turnover.immunity_years))


def campaigns_table(found: Vaccination) -> pd.DataFrame:
    """Only the latest campaign has a known number of dogs to be set against."""
    target, ours = found.target_dogs, {english(kind): kind for kind in _KINDS}
    return table(
        {_("Campaign from"): each.start, _("Kind"): ours.get(kind, kind), _("Doses"): dogs}
        | {_("Cover"): share(dogs / target.value) if target and not age else None}
        for age, each in enumerate(reversed(found.campaigns))
        for kind, dogs in each.dogs_by_kind.items()
    )


def measures_table(found: Vaccination) -> pd.DataFrame:
    return table(
        {_("Cover"): share(cover), _("How it was measured"): _among(among, found)}
        for among, cover in found.measures.items()
    )


def needed_title(found: Vaccination) -> Text:
    return _("What keeps cover above {floor}", floor=share(found.threshold))


def needed_table(found: Vaccination) -> pd.DataFrame:
    def row(months: int) -> dict[Text, object]:
        needed, target = found.turnover.needed(found.threshold, months), found.target_dogs
        cover: Text = share(needed)
        if needed.value > 1:
            cover, target = _("Out of reach"), None
        elif needed.high and needed.high > 1:
            cover = _("{n} ({low} to over 100%)", n=share(needed.value), low=share(needed.low or 0))
        return {
            _("A campaign every"): ngettext("{count} month", "{count} months", months),
            _("Must reach"): cover,
            _("Dogs each time"): target and about(needed.value * target.value),
        }

    return table(map(row, INTERVALS_MONTHS))
