"""What a heading or a label of published figures measures.

Such headings are sentences more than names ("Estimated street dogs, municipal census"), so they go
by the words that they hold, where a register's must be known word for word.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from dogpop_core.records.language.ideas import OTHER_ANIMALS, ideas
from dogpop_core.records.language.spelling import WORD
from dogpop_core.records.language.translation import english

SHARES = ("sterilised", "females_sterilised", "males_sterilised", "lactating")
LIMITS = ("dogs_low", "dogs_high", "limits", "margin")
_OPERATIONS = {"female": "spayed", "male": "castrated"}
_OF_ONE = frozenset({"date", "type", "status", "name", "location", "sex", "class", "species"})
_STERILE = frozenset({"surgery", "neutered", "spayed", "castrated", "notched"})
_INTACT = frozenset({"intact", "unnotched"})
_DOGS = frozenset({"dog", "dogs", "stray", "roaming"})
_NOT_OURS = OTHER_ANIMALS | {"bite", "licence", "adoption", "died", "euthanasia", "household"}
_NOT_THE_STREET = frozenset(
    {"vaccinated", "rabies", "caught", "released", "owned", "owner", "pregnant", "admitted"}
    | {"marked", "unmarked", "resighted", "recapture", "collar", "pup", "juvenile", "id", "age"}
)
_ASIDE = re.compile(
    r"\b(target\w*|goal|plan(ned)?|propos\w+|project(ed|ions?)|forecast|expected|required|needed"
    r"|to be|pending|remaining|balance|shortfall|capacity|budget\w*|costs?|spen[dt]\w*|expen\w+"
    r"|funds?|amount|paid|payments?|fees?|rs|inr|change|growth|increase|decrease|decline|difference"
    r"|ratio|complaints?|complications?|cent(re|er)s|clinics|teams|vets|camps|voters|average|avg"
    r"|mean|per (\d[\d,]*|day|month|dog|capita|lakh|thousand|hundred|person|people))\b|[₹$]"
)
_SHARE = re.compile(r"%|\b(per ?cent(age)?|pct|share|proportion|fraction|cover(age)?|rate)\b")
RUNNING = re.compile(r"\b(cum(ulative|ul)?|progressive|running|so far|(to|till) date|since|ytd)\b")
_WORK = re.compile(r"surger|operat|sterili[sz]ation|\babc\b|\bdone\b|perform|during|\bspays\b")
_SQUARE = re.compile(r"\bsq|square|km ?\^?2|hectare|\bacres?\b|\bm2\b")
_PER_KM = re.compile(
    r"(per|/|dogs|(?<!number )(?<!length )of) ?(street |road |linear )?(km|kilomet)"
)
_PATTERNS = {
    "counts_pups": r"^(?!.*\b(dogs|population|estimate\w*) \(?inc).*"
    r"\b(counts|inclu\w+|incl)\b.*\bpup|\bpup\w* (are )?inclu",
    "from_surgeries": r"^(?!.*\b(dogs|population) \().*\b(from|based on|derived)\b.*"
    r"\b(surger|sterili[sz]ations)",
    "wider_limits": r"\b(wide[nr]|expan|exten|enlarg|grew|chang)\w*\b.*\b(limits|boundar)"
    r"|\b(limits|boundar\w+) (wide|expan|exten|enlarg|grew|chang)",
    "dogs_low": r"\b(low(er)?|min(imum)?|lc[li])\b",
    "dogs_high": r"\b(high(er)?|upper|max(imum)?|uc[li])\b",
    "margin": r"^\W*(±|\+ ?/? ?-)|\b(margin|moe|s\.?e|(standard|std\.?) error)\b|^error$",
    "limits": r"^\W*(95 ?% ?)?(c\.?i|confidence|range|limits|interval)\b|\b(c\.?i|range)\W*$",
    "from": r"^(period |date |month |year |survey )?(from|of|since|start\w*|begin\w*)"
    r"( of)?( date| month| year)?$",
    "to": r"^(period |date |month |year |survey )?(to|till|until|up ?to|end|last)"
    r"( of)?( date| month| year)?$",
    "period": r"^(reporting |time )?(period|quarter|qtr|duration|half)( year)?$"
    r"|^as (on|of|at)( date)?$",
    "year": r"^(calendar |financial |fiscal |fin\.? |reporting )?years?( financial)?"
    r"( end(ing|ed)\b.*)?$|^f\.? ?y\.?$",
}


def words_of(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2}|Of)(?=[A-Z][a-z])", " ", text[:160]).replace("_", " ")
    # In a heading "ha" is hectares, and not a yes in Hindi.
    return " ".join(english(re.sub(r"(?i)\bha\b", "hectares", spaced)).split())


def says_share(heading: str) -> bool:
    return bool(_SHARE.search(re.sub(r"95 ?%", "", words_of(heading))))


def names_work(heading: str) -> bool:
    """ "Sterilisations" are work that was done, where "Sterilised" may be dogs that were seen."""
    return bool(_WORK.search(words_of(heading)))


def names_the_intact(heading: str) -> bool:
    """A share so headed gives the share sterilised, which is the rest."""
    said = ideas(words_of(heading))
    return bool(said & _INTACT) and not said & _STERILE


def headed_only(needs: str, may_have: str = "") -> Callable[[str], bool]:
    """A heading that has the words it `needs`, and no others but those that it may have."""
    allowed = re.compile(f"{may_have}|name|of|do|the|s|if|any|y|n|yes|no|not|or|and|done")

    def named(heading: str) -> bool:
        words = " ".join(WORD.findall(re.sub(r"\(.*?\)", "", words_of(heading))))
        rest, found = re.subn(rf"\b({needs})\b", " ", words)
        return bool(found) and all(map(allowed.fullmatch, rest.split()))

    return named


def one_of(*names: str) -> Callable[[str], bool]:
    return lambda heading: measure(heading) in names


@lru_cache(maxsize=20_000)
def measure(heading: str) -> str:
    """A field of a survey result or an area, or one of the reader's own names for a column, or "".

    "estimate" is dogs that are said to be a population, and "dogs" those of which nothing is said.
    "sterilised" may be a share, a count among those seen, or surgeries.
    """
    whole = words_of(heading)
    bare = re.sub(r"[(\[].*?([)\]]|$)", " ", whole).strip(" .:?")
    for name, pattern in _PATTERNS.items():
        if re.search(pattern, whole.strip(" .:?") if name == "counts_pups" else bare or whole):
            other = name in LIMITS and re.search(r"\b(age|weight|temp\w*|ward|zone)\b", bare)
            return "" if other else name
    if _ASIDE.search(whole) or ideas(whole) & _NOT_OURS:
        return ""
    words = whole if ideas(bare) <= {"number", "count", "total"} else bare
    words = re.sub(r"\babc (?=survey|census)|\b(inc|exc)l\w*\.? pup\w*", "", words)
    said, sex = ideas(words), _sex(words, whole)
    if _PER_KM.search(whole):
        others = sex or said & (_STERILE | _NOT_THE_STREET | {"people", "lactating"})
        return "" if others or _SQUARE.search(whole) else "dogs_per_km"
    if said & (_STERILE | _INTACT | {"lactating"}):
        return _by_status(words, whole, f"{sex}_" * bool(sex))
    if said & _NOT_THE_STREET or says_share(whole) or "density" in words:
        return ""
    if RUNNING.search(whole):
        return "running"
    if sex and "length" not in said:
        return "" if "population" in words and not said & _DOGS else sex
    return _of_ground(words, whole) or _of_numbers(words, whole)


def _sex(words: str, whole: str) -> str:
    """As a field names it. "Spayed" alone is females, and "spayed or neutered" is all dogs."""
    sexes, said = ideas(whole) & {"female", "male"}, ideas(words)
    if len(sexes) != 1 and "neutered" not in said:
        sexes = frozenset(sex for sex, done in _OPERATIONS.items() if done in said)
    return f"{min(sexes)}s" if len(sexes) == 1 else ""


def _by_status(words: str, whole: str, sex: str) -> str:
    said = ideas(words)
    if said & _INTACT:
        if not says_share(whole):
            return f"{sex}intact"
        others = said & (_NOT_THE_STREET | _OF_ONE | {"lactating"})
        return f"{sex}sterilised" if names_the_intact(whole) and not others else ""
    if "lactating" in said:
        return "lactating"
    if re.search(r"(\band\b|&|/|\+).*(vacc|immun|releas)", words):
        said -= {"vaccinated", "rabies", "released"}
    if RUNNING.search(whole) and not says_share(whole):
        return "" if said & _NOT_THE_STREET else "running"
    return "" if said & (_NOT_THE_STREET | _OF_ONE) else f"{sex}sterilised"


def _of_ground(words: str, whole: str) -> str:
    if _SQUARE.search(whole) or re.fullmatch(r"(total |geographical )?(extent|surface)", words):
        return "" if ideas(words) & _DOGS or re.search(r"\bper\b|/", whole) else "km2"
    if not ideas(whole) & {"km", "length", "miles"}:
        return ""
    walked = re.search(r"survey|walk|cover|route|transect|track|sampl|driven", whole)
    return "street_km" if re.search(r"\b(street|road)", whole) and not walked else "km"


def _of_numbers(words: str, whole: str) -> str:
    said = ideas(words)
    if said & _OF_ONE or _SQUARE.search(whole):
        return ""
    if "people" in said and not said & _DOGS:
        return "people"
    if "seen" in said or re.search(r"\b(sampled?|dogs surveyed)\b|^n$", words):
        return "counted"
    if said & _DOGS:
        if re.search(r"\b(pop(ulation|n)?|estimat\w+|est|abundance|census)\b", whole):
            return "estimate"
        return "dogs" if re.search(r"dogs|strays|count|number|total", words) else ""
    if re.search(r"\b(estimate|abundance|population size)\b|estimated (number|total)", words):
        return "estimate"
    return "population" if re.search(r"\b(pop(ulation|n)?|tot p)\b", words) else ""
