"""What a heading, a title or a label says of bites, complaints and rabies."""

import re
from functools import lru_cache

from dogpop_core.records.language.measures import RUNNING, says_share, words_of

BITES, COMPLAINTS, DOG_RABIES, HUMAN_RABIES = "bites", "complaints", "dog_rabies", "human_rabies"
MEASURES = (BITES, COMPLAINTS, DOG_RABIES, HUMAN_RABIES)
ANIMAL_BITES, RABIES, NOT_OURS = "animal bites", "rabies", "not ours"
"""Bites that may not all be dogs', rabies in nobody named, and another animal's incidents."""

BITE = re.compile(r"\b((dog|animal|snake|monkey|cat)?bit(es?|ten|ing|er)|attacks?|exposures?)\b")
COMPLAINT = re.compile(r"\b(complain(ts?|ants?)|grievances?)\b")
DOG = re.compile(r"\b(dogs?(bites?)?|canines?|canis|pups?|pupp(y|ies)|bitch(es)?|k9|kutt[ae])\b")
HUMAN = re.compile(r"\b(humans?|people|persons?|patients?|man|hydrophobia)\b")
OTHER_ANIMAL = re.compile(
    r"\b(cats?(?!\W*(i{1,3}|[123])\b)|felines?|kittens?|monkeys?|langurs?|macaques?|primates?|snakes?"
    r"|rats?|rodents?|mouse|mice|bats?|jackals?|fox(es)?|wol(f|ves)|mongoose|bears?|pigs?|boars?"
    r"|horses?|donkeys?|camels?|cows?|bulls?(?! ?(dog|terrier))|cattle|bovines?|buffalo(es)?|goats?"
    r"|sheep|rabbits?|squirrels?|raccoons?|skunks?|hamsters?|ferrets?|birds?|leopards?|scorpions?"
    r"|insects?|livestock|wild\w*|others?|non.?dog)(bites?)?\b"
)
_RABIES = re.compile(r"(?<!anti)(?<!anti[ -])\b(rabies|rabid|hydrophobia)\b")
_DEATHS = re.compile(r"\b(deaths?|died|dead|fatal\w*|mortality)\b")
_PREVENTION = re.compile(
    r"vaccin|immuni|\b(arv|doses?|vials?|shots?|control|program\w*|free|mission|campaign|drive"
    r"|eliminat\w+|prevent\w+|awareness|tags?|certificates?)\b"
)
_NO_COUNT = re.compile(
    r"\b(dates?|time|site|place|location|category|type|nature|class|name|id|status|history|source"
    r"|details?|per|incidence|target|cost|amount|compensation|change|increase|average|arv|rig"
    r"|vaccin\w+|doses?|vials?|treated|referred|resolved|attended|closed|pending|disposed|solved"
    r"|redressed|tested|negative|old|follow\w*)\b|\b(complaint|bite|case) (no|number)\b"
)
_CATEGORY = re.compile(r"\b(cat(egory)?|class|grade)\W*(i{1,3}|[123])\b")


@lru_cache(maxsize=20_000)
def subject(text: str) -> str:
    """One of MEASURES, ANIMAL_BITES, RABIES or NOT_OURS. Nothing if it names none, or several."""
    words = words_of(text)
    dog = bool(DOG.search(words))
    other = bool(OTHER_ANIMAL.search(re.sub(r"\bother (?=dogs?)", "", words)))
    if re.search(r"\b(other than|except|excluding|non|not)\W*dog", words):
        dog, other = False, True
    rabies = _RABIES.search(words) and not _PREVENTION.search(words)
    named = [bool(pattern) for pattern in (COMPLAINT.search(words), BITE.search(words), rabies)]
    if not any(named) or (sum(named) > 1 and re.search(r"\band\b|&|,", words)):
        return ""
    if other and not dog:
        return NOT_OURS
    if named[0]:
        return COMPLAINTS
    if rabies and (_DEATHS.search(words) or not named[1]):
        if HUMAN.search(words) or (
            _DEATHS.search(words) and not re.search(r"animal|in dogs|^dog rab", words)
        ):
            return HUMAN_RABIES
        return DOG_RABIES if dog and not other else RABIES
    if _DEATHS.search(words):
        return ""
    return ANIMAL_BITES if other or ("animal" in words and not dog) else BITES


@lru_cache(maxsize=20_000)
def counted(heading: str) -> str:
    """The `subject` of a column's heading, if the column would count such cases."""
    words = _CATEGORY.sub("", words_of(heading))
    if words.startswith("number ("):  # A title, which stands over figures that had no heading.
        return "" if says_share(heading) or re.search(r"\bper\b", words) else subject(heading)
    aside = says_share(heading) or RUNNING.search(words) or _NO_COUNT.search(words)
    return "" if aside else subject(heading)


def is_category(text: str) -> bool:
    """The WHO's category of exposure, as a bite clinic writes it."""
    return bool(
        re.fullmatch(r"((cat(egory)?|class|grade)\W*)?i{1,3}|cat\w*\W*[123]", words_of(text))
    )
