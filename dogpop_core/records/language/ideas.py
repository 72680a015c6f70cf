"""The words of headings and values, reduced to the ideas that they stand for."""

import re
from functools import lru_cache

from dogpop_core.records.language.spelling import WORD
from dogpop_core.records.language.translation import english

# Each line is an idea, then the other English words for it.
_VOCABULARY = """
date dates dated dt datetime timestamp
day days d occasion session
month months mth mths mon mo period
year years yr yrs
week weeks wk wks
time
sex gender
female females f fem femal femle feamle bitch bitches girl she ♀
male males m boy he ♂
age aged old
class group grp category band range stage
type kind nature
status state result finding findings condition
outcome disposition fate
pup pups puppy puppies
juvenile juveniles juv young subadult adolescent immature
adult adults adlt ad mature senior geriatric elderly
birth born dob
pregnant pregnancy pregnancies preg pregn prg gravid
foetus foetuses fetus fetuses foeti feti foetal fetal embryo embryos
lactating lactation lact lac nursing suckling
examined exam checked examination
surgery surgeries surgical surg sx operation operations operated op opn procedure abc
surgery sterilised sterilized sterilisation sterilization sterilisations sterilizations ster
surgery sterile desexed desexing altered fixed cnvr tnr
neutered neuter neuters neutering
spayed spay spays spey speyed spaying ohe ovh ove ovariohysterectomy ovariectomy hysterectomy
castrated castration castrations castrate cast orchiectomy orchidectomy
intact entire fertile whole
notched notch notching clipped tipped cut
marked mark marks paint painted sprayed
collar collars collared
seen sighted sighting sightings observed counted observation spotted
resighted resight resights resightings
new newly first
caught catch catching capture captured pickup pick picked trapped
recapture recaptured recaptures recaught recatch again
admitted admission intake entry entered arrival brought
in
released release releasing discharge discharged returned out
removed removals losses
died dead death deaths deceased expired mortality
euthanasia euthanised euthanized euth pts
cancelled canceled cancellation cancel
reason reasons cause why purpose
remarks remark comments comment notes note
vaccinated vaccination vaccinations vaccine vaccines vacc vac vax arv immunised immunized
vaccinated immunisation immunization shot shots
rabies antirabies
campaign camp drive
strategy method
reproductive reproduction repro uterus uterine
owned own keep keeps ownership pet pets
owner owners guardian caretaker carer feeder respondent client
stray street community unowned ownerless feral
confined confinement restrained tied chained
roaming roams roam free
litter litters
size
last latest recent previous past
household households hh house home family
people persons person humans human residents members inhabitants occupants
area areas sandbox stratum polygon
ward wards
zone sector block circle
locality neighbourhood neighborhood colony mohalla suburb
village villages
location place site spot point where
address addresses addr
phone telephone tel mobile mob contact
district town city region jurisdiction
route routes
transect transects track
walk walks pass
survey surveys
questionnaire interview census visit
km kms kilometres kilometers kilometre kilometer
metres meters metre meter mtr mtrs
miles mile
length distance dist
history histories ch encounter
tattoo tatoo
tag tags
microchip chip rfid
id identifier identification identity uid code ref
case record registration reg patient
serial sl sr sno srno slno
token
species
dog animal canine
dogs animals canines
cat cats feline felines kitten kittens
number no nos num nbr n #
count counts qty quantity tally
total totals all overall
name
unknown unk unidentified undetermined unsexed unsure
not non un without never
already previously
unit units
gestation gestational
aside % percent percentage pct rate ratio proportion density average avg coverage share
aside cumulative progressive running ytd target joining expiry due next payment invoice followup
"""
# No field holds these, but they show what a table is about, or that a column counts no dogs.
_BACKGROUND = """
surgeon surgeons anaesthesia anesthesia anaesthetic anesthetic suture sutures incision
surgeon ketamine xylazine
vaccinator vaccinators booster vial vials lot dose
livestock cattle cow cows goat goats sheep pig pigs donkey donkeys horse horses rabbit rabbits
livestock bird birds monkey monkeys poultry ferret ferrets
detail weight wt kg temperature temp fee fees cost price amount rs kennel cage pen score bcs breed
detail colour color latitude longitude lat lon lng gps altitude accuracy photo team vet doctor
detail duration minutes hours speed device observer observers surveyor enumerator volunteer
detail vehicle van weather batch ml mg pin receipt population staff healthy sick injured
detail lame skin mange thin wound wounds
bite bites bit biting bitten victim exposure rig immunoglobulin
licence license licensed licensing
adoption adoptions adopter impound impounded shelter
specimen sample laboratory lab diagnosis necropsy postmortem
"""
_FILLERS = """
of the a an at on for to by per and or with is was were has had have did does how many what which
if any this its approx approximate estimated est given done performed conducted found ear
anti against do you your up yes y here actual achieved achievement during
whether dd mm yy yyyy kept living live walked covered e o
"""
_OPPOSITES = {
    "notched": "unnotched",
    "marked": "unmarked",
    "collar": "uncollared",
    "surgery": "intact",
    "neutered": "intact",
    "spayed": "intact",
    "castrated": "intact",
    "owned": "stray",
    "lactating": "",
}


def _by_word(vocabulary: str) -> dict[str, str]:
    return {word: line.split()[0] for line in vocabulary.splitlines() for word in line.split()}


_IDEAS = _by_word(_VOCABULARY) | dict.fromkeys(_FILLERS.split(), "")
_BACKGROUND_IDEAS = _by_word(_BACKGROUND)
KNOWN = frozenset(_IDEAS.values()) | frozenset(_OPPOSITES.values())
"""The ideas that can change what a heading means."""
BACKGROUND = frozenset(_BACKGROUND_IDEAS.values())
OTHER_ANIMALS = frozenset({"cat", "livestock"})

_IDIOMS = {
    r"\bno\W+(?=notch|collar|ear|mark\b)": "not ",
    r"\bage\W+(in )?m\W*$": "age months",
    r"\b(caught|captured|picked\W*(up)?) ?from\b": "caught location",
    r"^[ajpy]( ?/ ?[ajpy]){1,2}$": "age class",
    r"^p ?/ ?l$": "pregnant lactating",
    r"\b(whole|entire) (?=city|town|district|zone|ward|area|year|period|population)": "",
    r"\bbirth control\b": "surgery",
    r"\b(carried out|took place)\b": "done",
    r"^when\b": "date",
    r"\bcat\W*(?=(i{1,3}|[123])\b)": "class ",
    r"\bage cat\b": "age class",
    r"\byour (own )?(?=gender|sex|age)": "owner ",
    r"(?<=\w)'s\b": "",
    r"^(d ?/ ?c|c ?/ ?[df])$": "dog cat",
    r"\bnot (sure|known|seen|clear)\b": "unknown",
    r"\bcause of death\b": "diagnosis",
    r"\b(dogs?|animals?|count|sightings?)\W*(of )?(\d+ ?|sq\W*)?(kms?|kilomet\w+)\b": "rate",
    r"\bper (\d+|sq|km|kilomet|mile|hour|hectare|capita)": "rate ",
    r"^(on|off) (route|track|transect)$": "detail",
    r"\b(intake|outcome) (sub)?(type|condition)\b": r"\1 shelter",
}
_SHORTEST_MISSPELT = 6
_ANSWERS = re.compile(r"\b(y|yes)\W*(or )?(n|no)\b|(/|\bor) ?(not|non)\b.*|\b(19|20)\d\d\b")
_AGE_RANGE = re.compile(
    r"(?:[<>≤≥]=?|under|over|below|above|last|past)? ?"
    r"\d+(?: ?(?:-|to) ?\d+)?\+? ?(?:month|year|yr)s?"
)


def _shortenings(word: str) -> list[str]:
    """The word, and the word less any one letter but its first."""
    return [word, *(word[:gap] + word[gap + 1 :] for gap in range(1, len(word)))]


_NEARLY = {
    short: idea
    for word, idea in _IDEAS.items()
    if len(word) > _SHORTEST_MISSPELT and idea
    for short in _shortenings(word)
}


@lru_cache(maxsize=20_000)
def ideas(text: str) -> frozenset[str]:
    """What the words stand for. A word that is not in the vocabulary stands for itself."""
    text = english(re.sub(r"(?<=[a-z]{2}|Of)(?=[A-Z][a-z]|ID)", " ", text[:120]))
    text = re.sub(r"\b(\w)\.(?=\w\b)", r"\1", text.replace("_", " "))
    if re.search(r"\b(date|dt)\b", text):
        text = re.sub(r"\bs ?[/&] ?n\b", "surgery", text)  # Spay or neuter; alone, a serial.
    text = _ANSWERS.sub(" ", _AGE_RANGE.sub(" ", re.sub(r"^s\W*no?\b", "serial", text)))
    for pattern, meaning in _IDIOMS.items():
        text = re.sub(pattern, meaning, text)
    words = [*WORD.findall(text.replace("sub-", "sub")), *re.findall("[#%♀♂]", text)]
    found: list[str] = []
    for idea in filter(None, (idea for word in words for idea in _ideas_in(word))):
        if found[-1:] == ["not"] and idea in _OPPOSITES:
            found[-1] = _OPPOSITES[idea]
        else:
            found.append(idea)
    return frozenset(found) - {""}


def _ideas_in(word: str) -> list[str]:
    if word in _IDEAS:
        return [_IDEAS[word]]
    if word in _BACKGROUND_IDEAS:
        return [_BACKGROUND_IDEAS[word]]
    if parts := _run_together(word):
        return parts
    if word.endswith("date") and not re.search(r"(up|li|di|man)date$", word):
        return [word.removesuffix("date"), "date"]
    if len(word) >= _SHORTEST_MISSPELT:
        return [next((_NEARLY[short] for short in _shortenings(word) if short in _NEARLY), word)]
    return [word]


def _run_together(word: str) -> list[str] | None:
    """The ideas in a word such as ANIMALNEUTEREDDATE, taking the longest known parts first."""
    splits: dict[int, list[str]] = {len(word): []}
    for start in range(len(word) - 2, -1, -1):
        for end, rest in splits.items():
            if end - start > 1 and word[start:end] in _IDEAS:
                splits[start] = [_IDEAS[word[start:end]], *rest]
                break
    return splits.get(0)


def completed(start: str) -> str:
    """The word that was cut short to this, if all that start so stand for one idea."""
    start = start.casefold()
    meant = {idea: word for word, idea in _IDEAS.items() if word.startswith(start)}
    return meant.popitem()[1] if len(start) > 2 and len(meant) == 1 else start * (start in _IDEAS)
