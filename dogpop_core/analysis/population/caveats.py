"""What the size rests on that the records do not say outright."""

import math

from dogpop_core.analysis.findings import Finding, note, warning
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import dogs, register, short_months
from dogpop_core.models.city_state import ADULTS, ALL, FEMALE, STERILISED
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.street_fit import StreetFit
from dogpop_core.settings.city import STERILISED_AT_START

TOO_WIDE = 3
"""A range whose top is this many times its bottom gets a warning."""
WORTH_SAYING = 0.05


def weak_size(programme: Programme, adults: Estimate) -> list[Finding]:
    doubts = []
    low, high = adults.limits or (0, math.inf)
    if high > TOO_WIDE * low:
        doubts.append(
            "The number of dogs is known only roughly. More counts or a survey would narrow it."
        )
    if not all(survey.scaled for survey in sources(programme).surveys):
        doubts.append(
            "This number is for the places surveyed alone. To plan for the whole city, say in "
            "Settings how much of it they cover."
        )
    return [warning(text) for text in doubts]


def unrecorded(programme: Programme, fit: StreetFit) -> list[Finding]:
    undated = "No record has a date, so the size is taken as that at the last New Year."
    texts = (
        _since_the_survey(programme, fit),
        _earlier_work(programme, fit),
        _missing_months(programme),
        _young_juveniles(programme),
        _removals(programme),
        None if programme.now else undated,
    )
    return [note(text) for text in texts if text]


def _since_the_survey(programme: Programme, fit: StreetFit) -> str | None:
    """Why a size that comes from surveys alone is not quite the figure on the Surveys page."""
    used, words = sources(programme), programme.words
    if fit.evidence.surveys.doubted or (latest := used.surveys[-1]).date is None:
        return None
    return (
        f"The latest survey by itself gives {words.about(latest.adults, 'adults')} on "
        f"{words.day(latest.date)}. The model carries that on to the end of "
        f"{words.month(used.as_of)}, as dogs die and young ones grow up."
    )


def _earlier_work(programme: Programme, fit: StreetFit) -> str | None:
    used, words = sources(programme), programme.words
    begins = used.work.begins if used.work.known.any() else 0
    females = fit.past.census[begins, ALL, :, ADULTS, FEMALE]
    already = Estimate.from_draws(females[STERILISED] / (females.sum(axis=0) + 1e-9))
    if already.value < WORTH_SAYING or programme.settings.is_set(STERILISED_AT_START):
        return None
    return (
        f"To judge by the notches seen, {words.share_range(already, 'of adult females')} had been "
        f"sterilised already in {words.month(used.months[begins].start_time)}, by work that is "
        "not on file."
    )


def _missing_months(programme: Programme) -> str | None:
    used = sources(programme)
    short = used.months.isin(list(short_months(programme)))
    missing = used.months[~used.work.known & ~used.work.before & ~short]
    if missing.empty:
        return None
    first, last = (programme.words.month(missing[end].start_time) for end in (0, -1))
    which = first if len(missing) == 1 else f"{len(missing)} months between {first} and {last}"
    return (
        f"No surgeries are on file for {which}. The work done then is taken as unknown, not as "
        "none, which widens the ranges. If there was none, mark that in Records."
    )


def _removals(programme: Programme) -> str | None:
    if not (dogs(programme)["outcome"] == "removed").any():
        return None
    gone = programme.words.count(sources(programme).work.removed.sum(), "dog")
    return f"The model takes {gone} off the street, as adopted, kept, moved or dead after surgery."


def _young_juveniles(programme: Programme) -> str | None:
    used, book = sources(programme), register(programme)
    if used.work.known.any() and not used.work.aged.any():
        return (
            "The register has no ages. Young dogs often die before they are counted as adults, so "
            "the model allows for up to half of those operated on having been under a year old."
        )
    written = book.monthly(book.complete, "released", age_class="juvenile").sum() if book else 0
    share = 1 - used.work.released[:, 1].sum() / written if written else 0
    if share < 2 * WORTH_SAYING:
        return None
    return (
        f"To judge by the months in which they were caught, about {programme.words.share(share)} "
        "of the register's juveniles were under six months old. The model takes them as pups."
    )
