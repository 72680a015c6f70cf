"""Columns whose cells could fill a form's missing field, though their headings do not say so."""

from collections.abc import Callable

from dogpop_core.records.cells import values
from dogpop_core.records.cells.dates import is_full_date, period_in
from dogpop_core.records.language.ideas import KNOWN
from dogpop_core.records.parsing.clues import is_about_something_else
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.weighing.claims import Match

_MOST_COLUMNS = 2
_LOOKS_LIKE: dict[str, Callable[[str], object]] = {
    "date": is_full_date,
    "month": lambda text: is_full_date(text) or (len(text) < 16 and all(period_in(text)[:2])),
    "sex": lambda text: values.SEX.accepts(text) and values.SEX.read(text),
    "dog_type": lambda text: (
        values.DOG_TYPE.accepts(text)
        and values.DOG_TYPE.read(text) not in ("female", "male", "unknown")
    ),
}


def guesses(profile: Profile, match: Match) -> dict[str, list[str]]:
    """For each missing field, the headings that might hold it. Nothing, unless each has some."""
    # "Admitted" only adds to a register that has a date, but it can date one that has none.
    spare = [*match.left_over, *match.found.get("catch_date", ())]
    found = {
        name: [
            profile.table.headings[place].text
            for place in spare
            if _fits(profile, place, name) and (name != "dogs" or len(match.found) > 1)
        ][:_MOST_COLUMNS]
        for name in match.missing
    }
    return found if all(found.values()) else {}


def _fits(profile: Profile, place: int, name: str) -> bool:
    sample = profile.samples[place][:40]
    if name == "dogs":
        return (
            place in profile.counts
            and not profile.said(place) & KNOWN
            and not profile.is_flag(place)
        )
    if name not in _LOOKS_LIKE or is_about_something_else(profile.table.headings[place]):
        return False
    alike = sum(bool(_LOOKS_LIKE[name](text)) for text in sample)
    return alike > 0.7 * len(sample) and "birth" not in profile.said(place)
