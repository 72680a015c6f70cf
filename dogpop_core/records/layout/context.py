"""What a sheet's name, a title or a caption says about the rows under it."""

import re
from dataclasses import dataclass, field, replace

from dogpop_core.records.cells.dates import MONTHS, Period, is_full_date, period_in
from dogpop_core.records.cells.periods import split_period
from dogpop_core.records.language.ideas import KNOWN, ideas
from dogpop_core.records.language.incidents import subject
from dogpop_core.records.language.spelling import WORD, plain
from dogpop_core.records.language.translation import english, spellings

_AREA_WORDS = "|".join(
    spellings("ward", "area", "zone", "sector", "block", "route", "village", "locality", "location")
)
_LABELLED_AREA = re.compile(
    rf"(?:^|[\s,(])(?:{_AREA_WORDS})(?: name| no\.?)? ?[:–=-]+ ?(?P<name>[^,;|:()]+?)"
    r"(?=$| ?[,;|()]| \S+ ?:)",
    re.I,
)
_NUMBERED_AREA = re.compile(rf"(?:^|(?<=[\s,(]))(?:{_AREA_WORDS})(?: no\.?)? ?\d{{1,3}}\w?\b", re.I)
_DATE_LABEL = re.compile(r"^(\w+ )?(dated?|day)( of \w+)?\W*")
_NAMES_NO_PLACE = re.compile(
    r"(sheet|table|tab|page|part|data|list|register|records?|copy|export|report|book|q|quarter|fy"
    r"|final|master|main|old|backup|summary|contd?|continued|dr .*|vet .*|team .*"
    r"|abstract|consolidated|pivot|dashboard|overview|stats|statistics|monthly|daily|annual"
    r"|wards|areas|zones|(human )?population|(year|quarter)(ly|s)|year.?wise|results|figures|facts"
    r"|feuil|tabelle|date|\W|\d)*"
)
_PLACE_IDEAS = {"area", "ward", "zone", "locality", "village", "route", "district", "transect"}


@dataclass(frozen=True)
class Context:
    sheet: str | None = None
    period: Period = field(default_factory=Period)
    day: str = ""
    sex: str = ""
    area: str = ""
    name: str = ""
    """A caption that might name an area, if they prove to differ from one part to the next."""
    other_animals: bool = False
    when: str = ""
    """Any period that it names, in its own words: "2015 to 2018", "as on 31 March 2024"."""

    @classmethod
    def of_sheet(cls, sheet: str | None) -> "Context":
        return cls(sheet).under(sheet) if sheet else cls()

    def under(self, caption: str) -> "Context":
        day = _DATE_LABEL.sub("", english(caption))
        if is_full_date(day):
            return replace(self, day=day, when=day)
        # "Printed on 5 Jan 2025" says nothing about the rows.
        printed = re.search(r"print|generat|export|updat|sign", caption, re.I)
        dated = printed or re.search(r"\bas o[nf]\b", caption, re.I)
        when = "" if printed or (dated and self.when) else split_period(caption)[1]
        return replace(
            self,
            period=self.period if dated else period_in(caption).within(self.period),
            when=when or self.when,
            sex=_sex_in(caption) or self.sex,
            area=_area_in(caption) or self.area,
            other_animals=_about_other_animals(caption, otherwise=self.other_animals),
        )


def _about_other_animals(caption: str, *, otherwise: bool) -> bool:
    """A short caption such as "Cats" or "Feline spays". A clinic's name may mention cats too."""
    found = ideas(caption)
    if found & {"dog", "dogs"}:
        return False
    only_topics = all(idea in KNOWN or idea in MONTHS or idea.isdigit() for idea in found)
    return ("cat" in found and only_topics) or otherwise


def _sex_in(caption: str) -> str:
    words = WORD.findall(plain(caption))
    # An initial is no sex, and a "Spay and neuter register" holds both.
    found = ideas(" ".join(word for word in words if len(word) > 1 or len(words) == 1))
    brief = len(found - set(MONTHS)) <= 2 and not found & {"neutered", "register"}
    if found == {"neutered"}:
        return "neutered"
    female = "female" in found or (brief and "spayed" in found)
    male = "male" in found or (brief and "castrated" in found)
    return "" if female == male else "female" if female else "male"


def _area_in(caption: str) -> str:
    if labelled := _LABELLED_AREA.search(caption):
        return labelled["name"].strip()
    numbered = _NUMBERED_AREA.findall(caption)
    return numbered[0] if len(numbered) == 1 else ""


def place_name(text: str) -> str:
    """What is left of a sheet's name without its month, year, sex and words such as "register"."""
    text = re.sub(r"(?<!\d)(19|20)\d\d(-\d\d)?(?!\d)|\(\d+\)", " ", text.replace("_", " "))
    words = re.sub(r"(?<=\D)-|-(?=\D)", " ", text).split()
    months = [i for i, word in enumerate(words) if english(word).rstrip(".'0123456789") in MONTHS]
    dates = {*months, *(i + 1 for i in months if "".join(words[i + 1 : i + 2]).isdigit())}
    words = [word for i, word in enumerate(words) if i not in dates]
    while words and _is_topic(words[-1]):
        words.pop()
    while words and ideas(words[0]) & {"female", "male", "surgery", "spayed", "castrated"}:
        words.pop(0)
    name = " ".join(words)
    about_records = subject(text) or all(_is_topic(word) or word.isdigit() for word in words)
    return "" if about_records or _NAMES_NO_PLACE.fullmatch(english(name)) else name


def _is_topic(word: str) -> bool:
    return len(word) > 2 and bool(ideas(word)) and ideas(word) <= KNOWN - _PLACE_IDEAS
