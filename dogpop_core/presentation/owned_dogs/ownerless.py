"""What the transects say of collars and of dogs with no owner, in words."""

from collections.abc import Iterator, Mapping

import pandas as pd

from dogpop_core.analysis.owned_dogs.study import OwnedDogs
from dogpop_core.analysis.owned_dogs.transects import (
    OwnerlessObstacle,
    PriorChange,
    SettingsOutOfOrder,
)
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.ownerless import Ownerless
from dogpop_core.presentation.cards import Card
from dogpop_core.presentation.findings import Finding, Weight, caution, note
from dogpop_core.presentation.tables import table
from dogpop_core.presentation.withheld import withheld, withheld_areas
from dogpop_core.settings.owned_dogs import MOST_OWNERLESS, OWNED_COLLARED, OWNED_UNCOLLARED
from dogpop_core.text import _, month, ngettext, sentences, share

NO_OWNER = _("Dogs with no owner")
_RAISE_CEILING = _('Raise the setting "{label}".', label=MOST_OWNERLESS.label)
_CHECK_SETTINGS = _("Check the settings for owned dogs, collars and dogs seen on a pass.")
_OBSTACLES = {
    OwnerlessObstacle.OWNED_UNKNOWN: (
        _("It needs the number of owned dogs where the transects ran."),
        _(
            'Set "{a}" and "{b}".',
            a=OWNED_COLLARED.label,
            b=OWNED_UNCOLLARED.label,
        ),
    ),
    OwnerlessObstacle.NO_COLLARS: (
        _("No collared dog was seen."),
        _("Walk the transects just after a campaign, while the collars are still on."),
    ),
    OwnerlessObstacle.FEW_UNCOLLARED: (
        _("Few dogs were seen with no collar. That points to few ownerless dogs or none."),
        _CHECK_SETTINGS,
    ),
    OwnerlessObstacle.MANY_UNCOLLARED: (
        _("More dogs without collars were seen than the settings allow."),
        _RAISE_CEILING,
    ),
}
_CHANGES = {
    PriorChange.NONE: _("Nothing is changed"),
    PriorChange.CONFINED_HIGH_60: _("The high figure for confined dogs is {n}", n=share(0.6)),
    PriorChange.CONFINED_HIGH_80: _("The high figure for confined dogs is {n}", n=share(0.8)),
    PriorChange.CONFINEMENT_KNOWN: _("The share confined is known exactly"),
    PriorChange.CONFINEMENTS_SWAPPED: _("The two shares confined are swapped"),
    PriorChange.NO_COLLARS_LOST: _("No collars were lost"),
    PriorChange.TWICE_THE_COLLARS_LOST: _("Twice as many collars were lost"),
    PriorChange.ANY_SHARE_SEEN: _("Any share of dogs may be seen on a pass"),
    PriorChange.TWICE_THE_OWNERLESS: _("Twice as many ownerless dogs are possible"),
}


def findings(study: OwnedDogs) -> Iterator[Finding]:
    yield from withheld(_("The transects are not used."), study.transects_loss)
    if not (found := study.transects):
        return
    yield from _estimated(found.ownerless) if found.ownerless else ()
    if found.collared_share:
        yield Finding(
            ngettext(
                "Of {count} sighting on the transects, {collared} were of dogs with a collar.",
                "Of {count} sightings on the transects, {collared} were of dogs with a collar.",
                found.collared + found.uncollared,
                collared=share(found.collared_share),
            )
        )
    else:
        why = _("No dog was seen on the transects.")
        yield caution(Weight.MISSING, why, _("Check the counts in the file."))
    if found.obstacle:
        yield _why_unknown(found.obstacle)
    if found.campaigns > 1 and found.latest_share and found.latest_start:
        yield note(
            _(
                "The transects follow {campaigns} campaigns. In {month}, after the latest, {part} "
                "of dogs had a collar. Ownerless dogs and present cover come from that one alone.",
                campaigns=found.campaigns,
                month=month(found.latest_start),
                part=share(found.latest_share),
            )
        )
    yield from withheld_areas(found.lost_areas)


def _estimated(found: Ownerless) -> Iterator[Finding]:
    part = share(found.share)
    yield Finding(_("Where the transects ran, about {part} of all dogs have no owner.", part=part))
    yield note(
        _(
            "The share with no owner rests heavily on the settings for confined dogs and lost "
            "collars. More passes will not narrow its range much. To narrow it, ask owners when "
            "their dogs are shut in."
        )
    )
    if found.per_owned.high is None:
        why = _("The counts allow more ownerless dogs than the settings do. There may be more.")
        yield caution(Weight.MISLEADING, why, _RAISE_CEILING)
    if not found.sighting_prior_used:
        why = _("The number of collars seen does not fit the settings. Only their share is used.")
        yield caution(Weight.ROUGH, why, _CHECK_SETTINGS)


def _why_unknown(obstacle: OwnerlessObstacle | SettingsOutOfOrder) -> Finding:
    if isinstance(obstacle, SettingsOutOfOrder):
        why = _("Two settings are in the wrong order.")
        remedy = _('Set "{high}" above "{low}".', high=obstacle.high.label, low=obstacle.low.label)
    else:
        why, remedy = _OBSTACLES[obstacle]
    unknown = _("The share of dogs with no owner is not known.")
    return caution(Weight.MISSING, sentences(unknown, why), remedy)


def cards(study: OwnedDogs) -> Iterator[Card]:
    if (found := study.transects) and found.ownerless:
        yield Card.of(NO_OWNER, share(found.ownerless.share))
    if found and found.collared_share:
        yield Card.of(_("Seen with a collar"), share(found.collared_share))


def priors_table(shares: Mapping[PriorChange, Estimate | None]) -> pd.DataFrame:
    return table(
        {_("If"): _CHANGES[change], NO_OWNER: share(part) if part else _("No fit")}
        for change, part in shares.items()
    )
