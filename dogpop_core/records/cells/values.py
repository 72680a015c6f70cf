"""Reading one value. Each reader gives None for a blank, and raises Unreadable for nonsense."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from dogpop_core.records.cells.blanks import is_blank
from dogpop_core.records.cells.quantities import (
    Unreadable,
    age_limits,
    age_years,
    answer,
    count,
    in_digits,
    kilometres,
)
from dogpop_core.records.language.ideas import KNOWN, ideas
from dogpop_core.records.language.spelling import TAG, latin_digits
from dogpop_core.records.language.translation import INITIALS, english
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.kinds import DOG_TYPES
from dogpop_core.text.stored import Coded

_YES = re.compile(
    r"y|ye?s|yeah|true|t|1(\.0+)?|[✓✔√☑✅+]\ufe0f?|\+ve|pos(itive)?|done|given|ok|present"
    r"|(yes|y)[ _,(:-].*"
)
_NO = re.compile(
    r"n|false|0(\.0+)?|[✗✘❌☐]|-ve|neg(ative)?|nil|none|absent|(no|not|non)([ _,(:-].*)?"
)
_NOTHING_WRONG = re.compile(
    r"\b(no|not|nil|without) (\S+ )?(complications?|problems?|issues?|deaths?|died|dead)\b"
)
PREGNANCY_WORDS = re.compile(
    r"\b((not?|non|pseudo|false|early|mid|late|suspected|possibly|maybe)[ _-]*)?"
    r"(preg\w*\.?|gravid|np\b)( ?\?)?"
)
_CODED_AGES = {"y": "juvenile", "j": "juvenile", "p": "pup", "a": "adult"}
AGE_CLASSES = ("pup", "juvenile", "adult")
_SEXES = {"female": "female", "spayed": "female", "male": "male", "castrated": "male"}
STERILISED = frozenset({"notched", "surgery", "neutered", "spayed", "castrated", "marked"})
INTACT = frozenset({"unnotched", "intact", "unmarked"})


@dataclass(frozen=True)
class Reader:
    read: Callable[[str], object]
    choices: tuple[str, ...] = ()
    """What an unknown value may be mapped to."""
    dtype: str = "str"

    def accepts(self, text: str) -> bool:
        try:
            self.read(text)
        except Unreadable:
            return False
        return True


def _first(patterns: Mapping[str, str], text: str, problem: Coded) -> str | None:
    """The first meaning whose pattern is found in the text."""
    words = _NOTHING_WRONG.sub("", english(text).replace("_", " "))
    for meaning, pattern in patterns.items():
        if re.search(pattern, words):
            return meaning
    if is_blank(text) or is_blank(words):
        return None
    raise Unreadable(problem)


def yes_no(yes: str = "", no: str = "") -> Reader:
    """Yes or no, which a column may also say in words of its own."""

    def read(text: str) -> bool | None:
        words = english(text).rstrip(".")
        if no and re.search(no, words) and not words.startswith(("unk", "unsure")):
            return False
        if is_blank(text):
            return None
        if _NO.fullmatch(words):
            return False
        if _YES.fullmatch(INITIALS.get(words, words)) or (yes and re.search(yes, words)):
            return True
        raise Unreadable(problem_codes.NOT_YES_OR_NO)

    return Reader(read, ("yes", "no"), "boolean")


PREGNANT = yes_no(
    r"^(?!.*(\?|pseudo|false|post|suspect|possibl|maybe|doubt))"
    r"(p$|.*(preg|gravid|trimester|f(o?e)t(us|i))|(early|mid|late)( term| stage)?$)",
    r"^(n[./ ]?p|l)$|\b(not?|non)[ _-]*(preg|gravid)|pseudo|^false|empty"
    r"|^(?!(yes|y|pregnant|gravid)\b).*(normal|lactat|heat|o?estr[uo]|pyometra|post.?partum)",
)
VACCINATED = yes_no(r"vacc|arv|rabies|\d[-/.]\w+[-/.]\d|^[3-5]\d{4}$", r"^un|refus|not done")
OWNED = yes_no(
    r"own|pet|private|domestic|^[op]$",
    r"un-?own|ownerless|stray|street|communit|feral|^(free.)?roam|^s$",
)
CONFINED = yes_no(r"confin|tied|chain|restr|fenc|indoor|always", r"^un|free|roam|loose|never")
NOTCHED = yes_no(
    r"notch|clip|tipp|steril|neuter|spay|castr|operated|desex|altered|fixed"
    r"|^(left|right|l|r)$",
    r"^un|without|intact|entire|^fertile",
)
COLLARED = yes_no(r"collar|^with$|^marked", r"^un|without")
LACTATING = yes_no(r"lact|nursing")
DIED = yes_no(r"^(died|dead|death|expired)", r"^(alive|released|survived)")


def _cancelled(text: str) -> bool:
    """Any reason at all, "not fit" and "no show" among them."""
    denials = r"n|no|none|nil|false|0|not cancell?ed"
    return not (
        re.fullmatch(denials, english(text)) or (is_blank(text) and "done" not in english(text))
    )


def _tick(text: str) -> bool | None:
    words = english(text)
    if words in ("x", "×", "*", "v", "/", "ü", "u") or _YES.fullmatch(words):
        return True
    if is_blank(text) or _NO.fullmatch(words):
        return False
    if ideas(text) in ({"female"}, {"male"}, {"pup"}, {"juvenile"}, {"adult"}):
        return True
    raise Unreadable(problem_codes.NOT_A_TICK)


def sex_and_age(text: str) -> tuple[str | None, str | None]:
    """The sex, and the age class where one code holds both: F, Fy, Mpup, "adult female"."""
    words = english(text)
    if INITIALS.get(words) in _SEXES:
        return INITIALS[words], None
    if PREGNANCY_WORDS.search(words):
        rest = PREGNANCY_WORDS.sub(" ", words).strip(" ()[],;/-?")
        sex, age = sex_and_age(rest or "female")
        # In "F (preg, 6 weeks)" the weeks are the pregnancy's.
        return sex, None if age == "pup" and re.search(r"\d", rest) else age
    code = re.fullmatch(r"([fm])[ /-]?([yjpa]|pup|puppy|juv|ad)|([yjpa])[ /-]?([fm])", words)
    if code:
        letter, age = code[1] or code[4], code[2] or code[3]
        return ("female" if letter == "f" else "male"), _CODED_AGES[age[0]]
    if re.fullmatch("f[sein]|sf|m[neic]|nm|dog", words.replace("/", "")):
        return ("female" if "f" in words else "male"), None
    found = ideas(re.sub(r"\d ?m\b", "", words))
    sexes = {_SEXES[idea] for idea in found if idea in _SEXES}
    # A lone letter among unknown words is more likely an initial or a unit.
    stray_letter = re.search(r"\b[fm]\b", words) and any(i.isalpha() for i in found - KNOWN)
    if len(sexes) == 1 and not stray_letter:
        rest = re.sub(r"^[a-z]+\W*(?=\d)|(?<=\w)\W+(f|m|female|male)$", "", words)
        stated = _named_class(re.sub(r"(?<=\d) m$", "", words))
        return sexes.pop(), stated or (_class_or_none(rest) if rest[:1].isdigit() else None)
    if is_blank(text) or words == "u" or (not sexes and found & {"unknown", "pup"}):
        return None, "pup" if "pup" in found else None
    raise Unreadable(problem_codes.NOT_A_SEX)


def _sterilised(text: str) -> bool | None:
    """What a sex such as "Intact male" or "FS" says besides."""
    code, found = english(text).replace("/", ""), ideas(text)
    if found & INTACT or code in ("fi", "fe", "mi", "me"):
        return False
    return bool(found & STERILISED or code in ("fs", "fn", "sf", "mn", "mc", "nm")) or None


def _class_or_none(text: str) -> str | None:
    try:
        return age_class(text)
    except Unreadable:
        return None


def class_of_age(years: float) -> str:
    return AGE_CLASSES[(years >= 0.5) + (years >= 1)]


def _named_class(text: str) -> str | None:
    """Ages beside the word outrank it, unless they span classes, as "Young 6-24 months" does."""
    found = ideas(text)
    named = next((age for age in ("pup", "adult", "juvenile") if age in found), None)
    if named is None or (limits := age_limits(text)) is None:
        return named
    youngest, oldest = (AGE_CLASSES.index(class_of_age(years)) for years in limits)
    return AGE_CLASSES[min(max(AGE_CLASSES.index(named), youngest), oldest)]


def age_class(text: str, unit: str = "year") -> str | None:
    if stated := _named_class(text) or {**_CODED_AGES, "old": "adult", "aged": "adult"}.get(
        english(text)
    ):
        return stated
    try:
        years = age_years(text, unit)
    except Unreadable:
        raise Unreadable(problem_codes.NOT_AN_AGE_CLASS) from None
    return None if years is None else class_of_age(years)


_ALREADY = (
    r"(already|previous(ly)?|prior|found)\W*(been )?"
    r"(steril|spay|neuter|castr|operat|done|notch|abc)|^already$"
)
_NOT_OPERATED = (
    r"cancel|unfit|reject|postpon|defer|refus|no.?show|too (young|old|weak|small|sick|ill|thin)"
    r"|\b(not|no|without|un) ?(fit|operat|surg|steril|done|spay|neuter|castr)"
    r"|(died|dead|death).*(before|pre.?op|arrival)|^(scheduled|booked|planned)$"
    r"|^\D*only$|^(entire|intact)$|escaped before"
)
_DEAD = r"\b(died|dead|death|deceased|expired|euthan\w*|pts)\b"
_REMOVED = (
    r"\b(not?|never|un|cannot be|can'?t be) ?(releas|return)(?!.*\byet\b)"
    r"|^(?!.*\b(releas|not adopt)).*(adopt|homed|re-?hom|donated|given away|stay(ed|s)"
    r"|foster|relocat|translocat|transfer|shifted"
    r"|sanctuary|\b(to|in|at) (\w+ )?(shelter|pound)|^shelter|retained|removed$|^kept$|permanent)"
    r"|releas\w* (to|into) (\w+ )?(shelter|sanctuary|adopter|rescue)"
)
_OUTCOMES = {
    "already sterilised": _ALREADY,
    "not operated": _NOT_OPERATED,
    "died": _DEAD,
    "removed": _REMOVED,
    "released": r"releas|return|discharg|recover|alive|complet|success|operated|steril|done"
    r"|kennel|spay|castr|neuter|healthy|normal|^(ok|r|rt[fo]|fit|good)$",
}
_OTHER_WORK = (
    r"^(?!.*(steril|neuter|abc|desex)).*(treatment|nail|deworm|microchip|\bexam|flea|dental|collar"
    r"|medic|\btest|wound|groom|euthan)"
)
_PROCEDURES = {
    "already sterilised": _ALREADY,
    "spay": r"^(?!.*(\bnot?\b|cancel|unfit|castr|neuter)).*(sp[ae]y|ovar|hyster|\bo[hv][eh]\b)",
    "castration": r"^(?!.*(\bnot?\b|cancel|unfit|spay)).*(castr|orchi|vasect)|^cast$",
    "vaccination only": r"^(only )?((anti.?)?rabies|(re-?)?vacc\w*|arv)"
    r"( (rabies|vacc\w*|shot|only|\d ?(year|yr)s?))*$",
    "not operated": rf"{_NOT_OPERATED}|^(n|not?|none|nil|false|0)$|{_OTHER_WORK}",
    "sterilised": r"steril|^(surgery|operated)|neuter|abc|cnvr|tnr|desex|^(y|s|yes|true|1|done|✓)$",
}
_REASONS = {
    "euthanasia": r"euth|\bpts\b|put (down|to sleep)",
    "missed notch": rf"miss|notch|mistake|error|{_ALREADY}",
    "treatment": r"treat|injur|wound|sick|\bill|mange|maggot|accident|rescue|medic",
}


def _remark(text: str) -> str | None:
    """Free text counts only when it opens with the outcome: "mother died" is not a death."""
    words = _NOTHING_WRONG.sub("", english(text)).removeprefix("dog ")
    patterns = {
        "already sterilised": _ALREADY,
        "not operated": r"(surgery |operation )?(cancel|postpon|defer)|(surgery|operation) not done"
        r"|unfit|not fit|(pregnant\W+)?(released\W+)?(not |un|without )(operat|surg)",
        "died": rf"(?!.*(pup|f(o?e)t))({_DEAD})",
        "removed": r"(?!.*(pup|yet))(adopted|re-?homed|relocated|not released"
        r"|(sent|moved|shifted|transferred) to (\w+ )?(shelter|sanctuary))",
    }
    return next((name for name, pattern in patterns.items() if re.match(pattern, words)), None)


def dog_type_of(found: frozenset[str]) -> str | None:
    """The column of a street count that a dog so described belongs in."""
    if "pup" in found:
        return "pups"
    if "lactating" in found:
        return "lactating"
    sexes = {_SEXES[idea] for idea in found if idea in _SEXES}
    prefix = f"{sexes.pop()}s_" if len(sexes) == 1 else ""
    if found & INTACT:
        return f"{prefix}unnotched"
    if "unknown" in found and (prefix or not found & STERILISED):
        return "unknown"
    return f"{prefix}notched" if found & STERILISED else None


def _dog_type(text: str) -> str | None:
    """ "female" or "male" for a dog that is given only its sex."""
    found = ideas(text)
    if named := dog_type_of(found):
        return named
    if is_blank(text):
        return None
    sexes = found & {"female", "male"}
    if found and found <= {"female", "male", "adult", "juvenile", "dog", "pregnant"}:
        if "pregnant" in found:
            return "females_unnotched"
        return min(sexes) if len(sexes) == 1 else "unknown"
    raise Unreadable(problem_codes.NOT_A_DOG_TYPE)


def _is_dog(text: str) -> bool | None:
    patterns = {
        "dog": r"^(?!.*\b(not|non|prairie)\b).*(dog|\bcani|\bpup|bitch)|^(d|k9)$",
        "other": r"\b(cats?|feli\w+|kitten|rabbit|bird|monkey|cow|cattle|goat|sheep|donkey|horse"
        r"|pig|ferret|bovine|equine|avian|livestock|wildlife|others?|non?.?(dog|canine))s?\b",
    }
    species = _first(patterns, text, problem_codes.NOT_A_SPECIES)
    return None if species is None else species == "dog"


def identifier(text: str) -> str | None:
    if TAG.fullmatch(text):
        return text
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", text):
        raise Unreadable(problem_codes.SHORTENED_NUMBER)
    if is_blank(text) or re.fullmatch(r"0+(\.0+)?|nil+|none|x+|no(t? .*)?|untagged", english(text)):
        return None
    return name(text)


def name(text: str) -> str | None:
    """Text as it stands, but a whole number without its decimals: village 2.00 is village 2."""
    if english(text) != "unknown" and is_blank(text):
        return None
    return re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", latin_digits(text))


def _history(text: str) -> str | None:
    digits = re.sub(r"[ ,;'.-]", "", name(in_digits(text)) or "")
    if digits.strip("01"):
        raise Unreadable(problem_codes.NOT_A_HISTORY)
    return digits or None


def _choice(patterns: Mapping[str, str], problem: Coded) -> Reader:
    return Reader(lambda text: _first(patterns, text, problem), tuple(patterns))


CANCELLED = Reader(_cancelled, dtype="boolean")
TICK = Reader(_tick, ("yes", "no"), "boolean")
SEX = Reader(lambda text: sex_and_age(text)[0], ("female", "male"))
STERILISED_IN_SEX = Reader(_sterilised, dtype="boolean")
AGE_CLASS = Reader(age_class, AGE_CLASSES)
OUTCOME = _choice(_OUTCOMES, problem_codes.NOT_AN_OUTCOME)
PROCEDURE = _choice(_PROCEDURES, problem_codes.NOT_A_PROCEDURE)
REASON = _choice(_REASONS, problem_codes.NOT_A_REASON)
REMARK = Reader(_remark)
DOG_TYPE = Reader(_dog_type, DOG_TYPES)
IS_DOG = Reader(_is_dog, ("dog", "cat"), "boolean")
IDENTIFIER = Reader(identifier)
NAME = Reader(name)
HISTORY = Reader(_history)
COUNT = Reader(count, dtype="Int64")
IF_ANY = Reader(
    lambda text: count(text) if english(text).startswith("-") else answer(text), dtype="Int64"
)
"""A count that often does not apply, so that "n/a" is no fault."""
ANSWER = Reader(answer, dtype="Int64")
KM = Reader(kilometres, dtype="float64")
YEARS = Reader(age_years, dtype="float64")
