import pytest

from dogpop_core.records.cells import quantities, values
from dogpop_core.records.language.spelling import heading_key, plain
from dogpop_core.records.schema.areas import area_key

MEANINGS = [
    (values.SEX, "female", "F|f.|FEMALE|Femal|bitch|spay|OHE|मादा|♀|Fy|F/S|Female (spayed)|F 8m"),
    (values.SEX, "male", "M|male|Dog|castrated|नर|Mpup|MN|Neutered male|adult male"),
    (values.SEX, None, "|-|?|NA|Unknown|U"),
    (values.PREGNANT, True, "Y|yes|1|TRUE|preg|P|gravid|yes_preg|हाँ|+ve|✓|Yes (5)|early pregnancy"),
    (values.PREGNANT, False, "N|No|0|NP|not pregnant|no_preg|non-gravid|नहीं|-ve|in heat|Nil"),
    (values.PREGNANT, None, "|-|n/a|not checked|unknown|#N/A"),
    (values.OWNED, True, "yes|Owned|pet|पालतू"),
    (values.OWNED, False, "no|Stray|street dog|community|unowned|not owned"),
    (values.VACCINATED, True, "Y|ARV|done|14/03/2024"),
    (values.VACCINATED, False, "N|unvaccinated|not vaccinated|not given|not done"),
    (values.AGE_CLASS, "pup", "Pup|puppy|3 months|12 weeks|<6 months|0-6 m|0.3|पिल्ला|४ माह"),
    (values.AGE_CLASS, "juvenile", "young|Juv|8 months|7m|6-12 months|Young 6-24 months|0,75|<1"),
    (
        values.AGE_CLASS,
        "adult",
        "A|Adult 2-8 years|2 yrs|3|12 months|1y 2m|1½|>1 year|5+|senior|old",
    ),
    (values.AGE_CLASS, "adult", "2-3 yrs|approx. 2 years|two years|३ वर्ष|1.5Y|2 years old"),
    (values.OUTCOME, "released", "Released|returned to street|recovered"),
    (values.OUTCOME, "died", "Died|died post-op|Expired|euthanised|मृत"),
    (values.OUTCOME, "not operated", "cancelled|Unfit|released unoperated|died before surgery"),
    (values.OUTCOME, "not operated", "not done|not_operated|Not fit for surgery"),
    (values.OUTCOME, "already sterilised", "Already sterilized|previously spayed|already notched"),
    (values.CANCELLED, True, "yes|Unfit|Not fit for surgery|No show|not done"),
    (values.CANCELLED, False, "|-|NA|no|none|Not cancelled"),
    (values.REASON, "missed notch", "missed notch|notch not seen|already sterilised"),
    (values.REASON, "euthanasia", "Euthanasia|PTS|euthanised - injured"),
    (values.REASON, "treatment", "treatment|injured|mange"),
    (values.DOG_TYPE, "females_notched", "Female notched|females_notched|spayed bitch|F neutered"),
    (values.DOG_TYPE, "males_unnotched", "Male un-notched|Adult entire male|male not notched"),
    (values.DOG_TYPE, "lactating", "Lactating|Adult Lactating female"),
    (values.DOG_TYPE, "females_unnotched", "non-lactating female entire|Female, no notch"),
    (values.DOG_TYPE, "unknown", "Unknown adult|unknown"),
    (values.IDENTIFIER, "007", "007|००७"),
    (values.IDENTIFIER, "12", "12|12.0"),
    (values.IDENTIFIER, None, "-|NIL|0|000|NA|none|no tag|?"),
    (values.COUNT, 1234, "1234|1,234|1 234|1234.0|१२३४"),
    (values.COUNT, 0, "0|-|nil|none"),
    (values.KM, 6.5, "6.5|6,5|6.5 km|6500 m|6,500 metres"),
    (values.YEARS, 1.5, "1.5|18 months|1 yr 6 mo|1-2"),
]


@pytest.mark.parametrize(
    ("reader", "meaning", "texts"), MEANINGS, ids=[m[2][:24] for m in MEANINGS]
)
def test_every_spelling_has_its_meaning(reader, meaning, texts):
    spellings = texts.split("|")
    assert {text: reader.read(text) for text in spellings} == dict.fromkeys(spellings, meaning)


@pytest.mark.parametrize(
    ("reader", "texts"),
    [
        (values.SEX, "1|2|M/F|Z"),
        (values.PREGNANT, "maybe|preg?|x|7"),
        (values.AGE_CLASS, "brown|120|-2|2024-01-02"),
        (values.COUNT, "-3|2.5|1.234|many|1e9|5-6"),
        (values.KM, "6500|far|-1"),
    ],
)
def test_what_could_mean_two_things_is_not_guessed(reader, texts):
    assert [text for text in texts.split("|") if reader.accepts(text)] == []


def test_a_dash_is_no_answer_from_a_household():
    assert quantities.answer("-") is None


@pytest.mark.parametrize(
    ("code", "meaning"),
    [
        ("Fy", ("female", "juvenile")),
        ("Mpup", ("male", "pup")),
        ("Adult female", ("female", "adult")),
        ("F/8m", ("female", "juvenile")),
        ("2 yrs M", ("male", "adult")),
    ],
)
def test_sex_and_age_in_one_code(code, meaning):
    assert values.sex_and_age(code) == meaning


def test_areas_are_one_only_if_they_differ_in_case_spacing_or_accents():
    assert len({area_key(name) for name in ("São José", "SAO JOSE", " sãojosé ")}) == 1
    assert area_key("Ward-07") == area_key("ward 7")
    assert len({area_key(name) for name in ("Ward 1-2", "Ward 12", "Ward 120", "Ward 1")}) == 4
    assert area_key("सोडाला") != area_key("सोडाली")


def test_a_footnote_never_joins_a_figure():
    assert [quantities.count(text) for text in ("12¹", "12 ²³", "¹12", "12①")] == [12] * 4
    assert quantities.number("4.5¹") == 4.5
    assert (values.KM.read("6¹ km"), values.YEARS.read("1²")) == (6, 1)
    assert area_key("Ward 1²") == area_key("Ward 1")
    assert (plain("km²"), heading_key("Dogs 2019¹")) == ("km2", "dogs20191")
