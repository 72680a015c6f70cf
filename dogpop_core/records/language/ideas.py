"""The words of headings and values, in English and Hindi, reduced to the ideas they stand for."""

import re
from functools import lru_cache

from dogpop_core.records.language.spelling import WORD, plain

# Each line is an idea, then the other words for it.
_VOCABULARY = """
date dates dated dt datetime timestamp दिनांक तारीख तिथि tarikh dinank
day days d दिन दिवस occasion session
month months mth mths mon mo period माह महीना महीने मास
year years yr yrs वर्ष साल
week weeks wk wks
time समय
sex gender लिंग ling
female females f fem femal femle feamle bitch bitches girl she
female मादा मादाएं मादाओं कुतिया फीमेल स्त्री mada ♀
male males m boy he नर मेल पुरुष nar ♂
age aged old आयु उम्र umar umra
class group grp category cat band range stage वर्ग श्रेणी
type kind nature प्रकार
status state result finding findings condition स्थिति परिणाम
outcome disposition fate
pup pups puppy puppies पिल्ला पिल्ले पिल्लों बच्चा बच्चे शिशु
juvenile juveniles juv young subadult adolescent immature किशोर युवा
adult adults adlt ad mature senior geriatric elderly वयस्क व्यस्क प्रौढ़ बूढ़ा वृद्ध
birth born dob जन्म
pregnant pregnancy pregnancies preg pregn prg gravid गर्भवती गर्भ गर्भावस्था गर्भित गाभिन
foetus foetuses fetus fetuses foeti feti foetal fetal embryo embryos भ्रूण
lactating lactation lact lac nursing suckling दुधारू स्तनपान
examined exam checked examination जांच जाँची परीक्षित
surgery surgeries surgical surg sx operation operations operated op opn procedure abc
surgery sterilised sterilized sterilisation sterilization sterilisations sterilizations ster
surgery desexed desexing altered fixed नसबंदी नसबन्दी बंध्याकरण बन्ध्याकरण बधियाकरण
surgery ऑपरेशन आपरेशन सर्जरी शल्य nasbandi
neutered neuter neuters neutering
spayed spay spays spey speyed spaying ohe ovh ove ovariohysterectomy ovariectomy hysterectomy
castrated castration castrations castrate cast orchiectomy orchidectomy बधिया
intact entire fertile
notched notch notching clipped tipped
marked mark marks painted sprayed चिह्नित चिन्हित
collar collars collared कॉलर पट्टा पट्टे
seen sighted sighting sightings observed counted observation देखे गए
resighted resight resights resightings
new newly first नए नये
caught catch catching capture captured pickup pick picked trapped पकड़ने पकड़
recapture recaptured recaptures recaught recatch again पुनः दोबारा
admitted admission intake entry entered arrival brought भर्ती
in
released release discharge discharged returned out छोड़ने छोड़ा रिहाई
removed removals losses
died dead death deaths deceased expired mortality मृत मृत्यु
euthanasia euthanised euthanized euth pts इच्छामृत्यु
cancelled canceled cancellation cancel रद्द
reason reasons cause why purpose कारण
remarks remark comments comment notes note टिप्पणी विवरण
vaccinated vaccination vaccinations vaccine vaccines vacc vac vax arv immunised immunized
vaccinated टीका टीकाकरण टीकाकृत
rabies antirabies रेबीज
campaign camp drive अभियान
strategy method
reproductive reproduction repro uterus uterine
owned own keep keeps ownership pet pets पालतू
owner owners guardian caretaker carer feeder respondent client मालिक
stray street community unowned ownerless feral आवारा
confined confinement restrained tied chained बंधा
roaming roams roam free
litter litters
size
last latest recent previous past
household households hh house home family परिवार घर
people persons person humans human residents members inhabitants occupants लोग लोगों सदस्य सदस्यों
area areas क्षेत्र इलाका
ward wards वार्ड
zone sector block circle ज़ोन
locality neighbourhood neighborhood colony mohalla suburb मोहल्ला कॉलोनी
village villages गाँव ग्राम
location place site spot point where स्थान जगह
address addresses addr पता
phone telephone tel mobile mob contact फोन मोबाइल
district town city region jurisdiction जिला शहर
route routes मार्ग रूट
transect transects track
walk walks pass
survey surveys सर्वे सर्वेक्षण
questionnaire interview census visit
km kms kilometres kilometers kilometre kilometer किमी
metres meters metre meter mtr mtrs मीटर
miles mile
length distance dist दूरी
history histories ch encounter
tattoo tatoo टैटू गोदना
tag tags टैग
microchip chip rfid
id identifier identification identity uid code ref पहचान आईडी
case record registration reg patient
serial sl sr sno srno slno क्रम क्रमांक क्र
token टोकन
species प्रजाति
dog animal canine श्वान कुत्ता पशु
dogs animals canines कुत्ते कुत्तों श्वानों
number no nos num nbr n संख्या सं नंबर नं #
count counts qty quantity tally गिनती गणना
total totals all overall कुल योग
name नाम
unknown unk unidentified undetermined unsexed unsure अज्ञात
not non un without never बिना गैर
already previously पहले
unit units
gestation gestational
aside % percent percentage pct rate ratio proportion cumulative progressive running ytd target
aside joining expiry due next payment invoice followup प्रतिशत लक्ष्य संचयी
"""
_FILLERS = """
of the a an at on for to by per and or with is was were has had have did does how many what which
if any this its approx approximate estimated est given done performed conducted found ear
anti against do you your up yes y here actual achieved achievement during क्रिया चिकित्सा
whether dd mm yy yyyy kept living live walked covered का की के में से है हाँ नहीं कान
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
_IDEAS = {
    plain(word): line.split()[0]
    for line in _VOCABULARY.strip().splitlines()
    for word in line.split()
}
_IDEAS |= {plain(word): "" for word in _FILLERS.split()}
KNOWN = frozenset(_IDEAS.values()) | frozenset(_OPPOSITES.values())

_IDIOMS = {
    r"\bno\W+(?=notch|collar|ear|mark\b)": "not ",
    r"\bage\W+(in )?m\W*$": "age months",
    r"\b(caught|captured|picked\W*(up)?) ?from\b": "caught location",
    r"^[ajpy]( ?/ ?[ajpy]){1,2}$": "age class",
    r"^p ?/ ?l$": "pregnant lactating",
    r"\bbirth control\b": "surgery",
    r"\b(carried out|took place)\b": "done",
    r"^when\b": "date",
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
    if len(word) > _SHORTEST_MISSPELT and word.isascii() and idea
    for short in _shortenings(word)
}


@lru_cache(maxsize=20_000)
def ideas(text: str) -> frozenset[str]:
    """What the words stand for. A word that is not in the vocabulary stands for itself."""
    text = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID)", " ", text[:120]))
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
    if parts := _run_together(word):
        return parts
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
