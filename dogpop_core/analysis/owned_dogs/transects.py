"""The collared share on transects, and the ownerless dogs that it implies."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, assumed
from dogpop_core.analysis.cards import cards
from dogpop_core.analysis.fieldwork_periods import fieldwork_periods, first_day
from dogpop_core.analysis.findings import Figure, Finding, note, warning
from dogpop_core.analysis.gaps import Loss, open_gaps, together
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.withheld import withheld, withheld_areas
from dogpop_core.analysis.wording import Words
from dogpop_core.errors import DogPopError
from dogpop_core.models.count_statistics import clustered_share
from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.models.ownerless import (
    Ownerless,
    TransectCounts,
    TransectPriors,
    beta_shapes,
    ownerless,
)
from dogpop_core.settings import Settings
from dogpop_core.settings import owned_dogs as known
from dogpop_core.settings.definition import Number

FEWEST_AREAS_TO_COMPARE = 10

_PRIOR_SETTINGS = (
    known.COLLARS_LOST,
    known.SEEN_PER_PASS_LOW,
    known.SEEN_PER_PASS_HIGH,
    known.COLLARED_CONFINED,
    known.COLLARED_CONFINED_HIGH,
    known.UNCOLLARED_CONFINED,
    known.UNCOLLARED_CONFINED_HIGH,
    known.MOST_OWNERLESS,
)


@dataclass(frozen=True)
class Transects:
    collared: int
    uncollared: int
    collared_share: Estimate | None
    latest_share: Estimate | None
    """After the latest campaign alone."""
    by_area: Mapping[str, Estimate]
    """After the latest campaign, starting with the areas that most surely have few collars."""
    counts: TransectCounts | None
    """Of the latest campaign, if its owned dogs are known."""
    ownerless: Ownerless | None
    assumptions: tuple[Assumption, ...]
    findings: tuple[Finding, ...]
    figures: tuple[Figure, ...]

    def as_json(self) -> dict[str, Any]:
        return {
            "collared": self.collared,
            "uncollared": self.uncollared,
            "collared_share": self.collared_share,
            "ownerless_per_owned": self.ownerless and self.ownerless.per_owned,
            "ownerless_share": self.ownerless and self.ownerless.share,
        }


def withheld_transects(programme: Programme) -> tuple[Finding, ...]:
    return withheld("The transects are not used.", _loss(programme), programme.words)


@once
def _loss(programme: Programme) -> Loss:
    """In all the transects, or in those of the latest campaign."""
    table, gaps = programme.records["transects"], open_gaps(programme).of("transects").in_a_share()
    parts = [table, *fieldwork_periods(table)[-1:]]
    return together(gaps.during(rows["date"]).loss(len(rows)) for rows in parts)


@once
def transects(programme: Programme) -> Transects | None:
    table, settings, words = programme.records["transects"], programme.settings, programme.words
    if table.empty or _loss(programme):
        return None
    campaigns, share = fieldwork_periods(table), _collared_share(table)
    latest_share, counts = _collared_share(campaigns[-1]), _counts(campaigns[-1], settings)
    collared, uncollared = int(table["collared"].sum()), int(table["uncollared"].sum())
    seen = f"Of {words.count(collared + uncollared, 'sighting')} on the transects"
    found = [
        Finding(f"{seen}, {words.share_range(share)} were of dogs with a collar.")
        if share
        else warning("No dog was seen on the transects.")
    ]
    posterior = None
    try:
        posterior = ownerless(counts, priors(settings)) if counts else None
        found[:0] = _findings(counts, posterior, words)
    except DogPopError as refusal:
        found.append(warning(str(refusal)))
    if len(campaigns) > 1 and latest_share and (start := first_day(campaigns[-1])):
        found.append(
            note(
                f"The transects follow {len(campaigns)} campaigns. After the latest, in "
                f"{words.month(start)}, {words.share_range(latest_share)} of dogs had a collar. "
                "Ownerless dogs and present cover are worked out from that one alone."
            )
        )
    latest = campaigns[-1]
    lost = open_gaps(programme).of("transects").in_a_share().during(latest["date"]).by_area(latest)
    found += withheld_areas(lost, words)
    return Transects(
        collared,
        uncollared,
        share,
        latest_share,
        _by_area(latest[~latest["area"].isin(list(lost))]),
        counts,
        posterior,
        tuple(assumed(setting, settings) for setting in _PRIOR_SETTINGS) if posterior else (),
        tuple(found),
        cards(
            ("Dogs with no owner", posterior.share if posterior else None, words.share),
            ("Seen with a collar", share, words.share),
        ),
    )


@once
def prior_sensitivity(programme: Programme) -> dict[str, Estimate | None]:
    """The ownerless share when one belief at a time is changed, to show what the priors decide."""
    found, settings, words = transects(programme), programme.settings, programme.words
    if not (found and found.counts and found.ownerless):
        return {}
    usual = priors(settings)
    medians = (settings[known.COLLARED_CONFINED], settings[known.UNCOLLARED_CONFINED])

    def confined(highs: tuple[float, float]) -> TransectPriors:
        first, second = map(beta_shapes, medians, highs)
        return replace(usual, collared_confined=first, uncollared_confined=second)

    changed = {"As set": usual}
    for high in (0.6, 0.8):
        if high > max(medians):
            changed[f"Confinement's high figure is {words.share(high)}"] = confined((high, high))
    changed |= {
        "Confinement is known exactly": confined((medians[0] + 0.005, medians[1] + 0.005)),
        "The two confinements are swapped": replace(
            usual,
            collared_confined=usual.uncollared_confined,
            uncollared_confined=usual.collared_confined,
        ),
        "No collars were lost": replace(usual, collars_lost=0),
        "Twice the collars were lost": replace(
            usual, collars_lost=min(0.99, 2 * usual.collars_lost)
        ),
        "Any share may be seen on a pass": replace(usual, seen_per_pass=(0, 1)),
        "Twice as many ownerless are possible": replace(
            usual, most_per_owned=2 * usual.most_per_owned
        ),
    }
    results = {label: ownerless(found.counts, beliefs) for label, beliefs in changed.items()}
    return {label: result.share if result else None for label, result in results.items()}


def priors(settings: Settings) -> TransectPriors:
    def ordered(low: Number[float], high: Number[float]) -> tuple[float, float]:
        if settings[high] - settings[low] < 0.005:
            raise DogPopError(
                f'Ownerless dogs cannot be worked out until the setting "{high.label}" is above '
                f'"{low.label}".'
            )
        return settings[low], settings[high]

    return TransectPriors(
        ordered(known.SEEN_PER_PASS_LOW, known.SEEN_PER_PASS_HIGH),
        beta_shapes(*ordered(known.COLLARED_CONFINED, known.COLLARED_CONFINED_HIGH)),
        beta_shapes(*ordered(known.UNCOLLARED_CONFINED, known.UNCOLLARED_CONFINED_HIGH)),
        settings[known.COLLARS_LOST],
        settings[known.MOST_OWNERLESS],
    )


def _collared_share(rows: pd.DataFrame) -> Estimate | None:
    """Areas differ by more than chance, and so do passes; the range allows for that."""
    counts = rows[["collared", "uncollared"]].astype(float)
    if rows["area"].nunique() >= FEWEST_AREAS_TO_COMPARE:
        counts = counts.groupby(rows["area"]).sum()
    return clustered_share(counts["collared"].to_numpy(), counts.sum(axis=1).to_numpy())


def _by_area(rows: pd.DataFrame) -> dict[str, Estimate]:
    totals = rows.groupby("area")[["collared", "uncollared"]].sum()
    shares = {
        area: wilson(collared, collared + uncollared)
        for area, collared, uncollared in totals.itertuples()
        if area and collared + uncollared
    }
    return dict(sorted(shares.items(), key=lambda entry: entry[1].high or 1))


def _counts(rows: pd.DataFrame, settings: Settings) -> TransectCounts | None:
    collared, uncollared = settings[known.OWNED_COLLARED], settings[known.OWNED_UNCOLLARED]
    if collared is None or uncollared is None:
        return None
    a_row_per_dog = (rows["collared"] + rows["uncollared"] == 1).all()
    walks = len(rows.drop_duplicates(["date", "area"]) if a_row_per_dog else rows)
    return TransectCounts(
        int(rows["collared"].sum()),
        int(rows["uncollared"].sum()),
        walks / rows["area"].nunique(),
        round(collared),
        round(uncollared),
    )


def _findings(
    counts: TransectCounts | None, found: Ownerless | None, words: Words
) -> Iterator[Finding]:
    if counts is None:
        yield note(
            "To estimate ownerless dogs from the transects, fill in the settings "
            f'"{known.OWNED_COLLARED.label}" and "{known.OWNED_UNCOLLARED.label}".'
        )
    elif found is None:
        yield warning(f"There is no figure for ownerless dogs, because {_why_none(counts)}.")
    else:
        yield Finding(
            f"Where the transects ran, about {words.share_range(found.share, 'of all dogs')} "
            "have no owner."
        )
        yield note(
            "The ownerless share rests as much on what is believed about confinement and lost "
            "collars as on the counts. More passes will not narrow it much; asking owners when "
            "their dogs are shut in will."
        )
        if found.per_owned.high is None:
            yield warning(
                "The counts allow more ownerless dogs than the settings do, so the figure may be "
                f'too low. Raise the setting "{known.MOST_OWNERLESS.label}".'
            )
        if not found.sighting_prior_used:
            yield warning(
                "The number of collars seen does not fit the settings for collared dogs and for "
                "dogs seen on a pass, so only the collared share is used. Check those settings."
            )


def _why_none(counts: TransectCounts) -> str:
    if counts.collared == 0:
        return "no collared dog was seen"
    if counts.uncollared * counts.owned_collared < counts.collared * (
        counts.owned_collared + counts.owned_uncollared
    ):
        return (
            "fewer dogs without collars were seen than the owned dogs alone should give. That "
            "points to few ownerless dogs or none; check the settings for owned dogs and collars"
        )
    return (
        "more dogs without collars were seen than the settings allow. "
        f'Raise the setting "{known.MOST_OWNERLESS.label}"'
    )
