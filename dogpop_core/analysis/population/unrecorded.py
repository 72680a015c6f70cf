"""What the size rests on that the records do not say outright."""

import pandas as pd

from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import dogs, register, short_months
from dogpop_core.models.city_state import ADULTS, ALL, FEMALE, STERILISED
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.street_fit import StreetFit
from dogpop_core.settings.city import STERILISED_AT_START

LEAST_SHARE = 0.05
LONG_GAP_MONTHS = 6


def earlier_work(programme: Programme, fit: StreetFit) -> tuple[pd.Period, Estimate] | None:
    """The register's first month, and the share of adult females sterilised before it."""
    used = sources(programme)
    begins = used.work.begins if used.work.known.any() else 0
    females = fit.past.census[begins, ALL, :, ADULTS, FEMALE]
    already = Estimate.from_draws(females[STERILISED] / (females.sum(axis=0) + 1e-9))
    if already.value < LEAST_SHARE or programme.settings.is_set(STERILISED_AT_START):
        return None
    return used.months[begins], already


def missing_months(programme: Programme) -> list[pd.Period]:
    used = sources(programme)
    short = used.months.isin(list(short_months(programme)))
    return list(used.months[~used.work.known & ~used.work.before & ~short])


def long_gaps(programme: Programme) -> tuple[list[pd.Period], list[pd.Period]]:
    """The months of long gaps inside the register, and those of one from its end to now."""
    missing = pd.Series(missing_months(programme), dtype="period[M]")
    runs = [list(run) for _, run in missing.groupby(missing - missing.index.to_numpy())]
    runs = [run for run in runs if len(run) >= LONG_GAP_MONTHS]
    after = runs.pop() if runs and runs[-1][-1] == sources(programme).months[-1] else []
    return [month for run in runs for month in run], after


def removed_dogs(programme: Programme) -> float:
    """With those that died. Deaths alone are too few to count as removal."""
    any_removed = (dogs(programme)["outcome"] == "removed").any()
    return float(sources(programme).work.removed.sum()) if any_removed else 0


def juveniles_taken_as_pups(programme: Programme) -> float | None:
    book = register(programme)
    written = book.monthly(book.complete, "released", age_class="juvenile").sum() if book else 0
    share = 1 - sources(programme).work.released[:, 1].sum() / written if written else 0
    return float(share) if share >= 2 * LEAST_SHARE else None
