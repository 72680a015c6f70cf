"""Whether a table of totals counts surgeries at all, and which of its columns does."""

import re
from collections.abc import Mapping

from dogpop_core.records.cells import values
from dogpop_core.records.cells.dates import is_full_date
from dogpop_core.records.forms.common import SURGERY_TOPIC
from dogpop_core.records.forms.running_totals import is_running_sum
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.measures import measure, names_work, says_share, words_of
from dogpop_core.records.language.spelling import quoted
from dogpop_core.records.parsing.columns import Columns
from dogpop_core.records.parsing.doubts import Doubt, Option, mapped
from dogpop_core.records.parsing.profile import Profile
from dogpop_core.records.schema.answers import Answers
from dogpop_core.text import _, listed

_COUNTS = ("spayed", "castrated", "spayed_by_age", "castrated_by_age", "all_surgeries", "running")
_OTHER_WORK = re.compile(
    r"\b(bit(e|es|ten|ing)|vaccin\w+|rabies|caught|catch\w*|captur\w+|impound\w*|complaints?|census"
    r"|population|surveys?|counted|adopt\w+|deaths?|licen[cs]\w+|targets?|budget|costs?|expenditure)\b"
)
_OF_THE_STREET = frozenset({"intact", "unnotched", "notched", "seen", "km", "route", "lactating"})
_OF_ONE_DOG = frozenset({"tag", "tattoo", "microchip", "age"})


def is_achieved(heading: str) -> bool:
    """As it stands beside "Target"."""
    return bool(
        re.fullmatch(r"(number )?(achieve(d|ment)|actuals?|done|completed)\W*", words_of(heading))
    )


def has_no_sexes(profile: Profile, found: Mapping[str, list[int]], chosen: bool) -> bool:
    """A date and a number could be almost anything, so it takes a word, or long periods."""
    table = profile.table
    said = frozenset[str]().union(*map(profile.said, range(len(table.headings))))
    if "spayed" in found or "spayed_by_age" in found or ("sex" in said and "unsexed" not in found):
        return False
    if chosen or said & (_OF_THE_STREET | _OF_ONE_DOG):
        return chosen
    own = [p for name in ("all_surgeries", "unsexed", "running") for p in found.get(name, ())]
    if len(table) > 3 and own and all(map(profile.is_flag, own)):
        return False
    days = any(is_full_date(t) for place in found.get("month", ()) for t in profile.samples[place])
    counted = days and any(measure(heading) == "dogs" for heading in table.heading_texts)
    if counted and own and not any(names_work(table.headings[place].text) for place in own):
        return False
    if any(
        profile.said(place) & SURGERY_TOPIC or place in found.get("unsexed", ()) for place in own
    ):
        return True
    if any(profile.answers.target(table.headings[place].text) for place in own):
        return True
    if any(measure(h) == "estimate" or (measure(h) and says_share(h)) for h in table.heading_texts):
        return False
    titles = [*table.titles, *table.sheets]
    taken = {place for places in found.values() for place in places}
    others = [table.headings[p].text for p in profile.numbers if p not in taken]
    others += [
        table.headings[p].text for name in ("vaccinated", "stay") for p in found.get(name, ())
    ]
    if any(ideas(title) & SURGERY_TOPIC for title in titles):
        return True
    dated = "month" in found or "year" in found
    other = _OTHER_WORK.search(words_of(" ".join([*titles, *others])).replace("target", ""))
    return dated and not days and not other and len(others) < 2


def choose_columns(columns: Columns) -> None:
    """Of the columns that may count the surgeries, take each period's own over a running total."""
    found = columns.found = dict(columns.found)
    if "all_surgeries" in found:
        _among_several(columns, found)
    elif "number" in found and "unsexed" not in found:
        found["all_surgeries"] = found.pop("number")
    if "running" in found and not found.keys() & {"all_surgeries", "spayed", "spayed_by_age"}:
        for place in found.pop("running"):
            said = columns.profile.said(place)
            sexes = [
                n for n, sex in (("spayed", "female"), ("castrated", "male")) if said & {n, sex}
            ]
            found.setdefault(sexes[0] if len(sexes) == 1 else "all_surgeries", [place])
            columns.used[place] = "running"


def _among_several(columns: Columns, found: dict[str, list[int]]) -> None:
    own, profile = found["all_surgeries"][0], columns.profile
    taken = {place for places in found.values() for place in places}
    others = [
        place
        for place, heading in enumerate(columns.table.heading_texts)
        if place not in taken and columns.is_free(place) and profile.samples[place]
        if measure(heading) == "sterilised" and not says_share(heading)
    ]
    if not columns.is_free(own) or not others:
        return
    dogs = {place: columns.peek(place, values.COUNT) for place in (own, *others)}
    for place in others:
        if is_running_sum(dogs[own], dogs[place]):
            found["all_surgeries"], found["running"] = [place], [own]
            return
    others = [place for place in others if not is_running_sum(dogs[place], dogs[own])]
    whole = [p for p in (own, *others, *found.get("number", ())) if "total" in profile.said(p)]
    if whole and others:
        found["all_surgeries"] = whole[:1]
    elif others:
        headings = [columns.heading(place) for place in sorted((own, *others))]
        added = Option(_("All of them, added up"), Answers(dict.fromkeys(headings, "sterilised")))
        options = (
            added,
            *(mapped(_("Only {heading}", heading=quoted(h)), h, "sterilised") for h in headings),
        )
        text = _("Which of {headings} count the surgeries?", headings=listed(map(quoted, headings)))
        columns.doubts.append(Doubt("several", text, options))


def doubt_subject(columns: Columns) -> None:
    """Bites, vaccinations and dogs caught are published by the year too, and by sex."""
    table = columns.table
    places = [place for name in (*_COUNTS, "dogs", "procedure") for place in columns.places(name)]
    headings = [re.sub(r"^Number \(.*", "", columns.heading(place)) for place in places]
    said = [*table.titles, *table.sheets, *map(columns.heading, places)]
    if not any(ideas(text) & SURGERY_TOPIC for text in said):
        said += map(columns.heading, columns.places("vaccinated"))
    told = not all(map(columns.is_free, places)) or "procedure" in columns or "unsexed" in columns
    if told or any(ideas(heading) & SURGERY_TOPIC for heading in headings):
        return
    other = [text for text in said if _OTHER_WORK.search(re.sub(r"targets?", "", words_of(text)))]
    # "ABC" names a programme, which also catches and vaccinates.
    other = [
        text
        for text in other
        if not ideas(re.sub(r"(?i)\babc\b|birth control", "", text)) & SURGERY_TOPIC
    ]
    by_sex = any(clue in columns for clue in ("spayed", "spayed_by_age", "sex"))
    if other:
        text = _(
            "This may not count surgeries, going by {words}.", words=listed(map(quoted, other), 2)
        )
        columns.doubts.append(Doubt("subject", text, of_kind=True, otherwise=_("Something else")))
    elif (table.titles or not by_sex) and not any(ideas(text) & SURGERY_TOPIC for text in said):
        text = _("Nothing in the table says that these dogs were sterilised.")
        columns.doubts.append(Doubt("subject", text, of_kind=True))
