from datetime import date

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.settings import BY_NAME, TOPICS, Settings
from dogpop_core.settings.definition import Number
from dogpop_core.settings.jaipur import LACTATION_DAYS
from dogpop_core.settings.programme import CURRENCY
from tests.pseudo import in_pseudo, untranslated


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("spay_cost", "20000", 20_000),
        ("spay_cost", " 12,50,000 ", 1_250_000),
        ("survival", "65%", 0.65),
        ("survival", "0.65", 0.65),
        ("currency", "usd", "USD"),
        ("owned_dogs_roam", "No", False),
        ("recaptures_from", "2021", date(2021, 1, 1)),
        ("recaptures_from", "2021-03-04", date(2021, 3, 4)),
    ],
)
def test_a_setting_reads_its_text_and_writes_it_back(name, text, value):
    setting = BY_NAME[name]
    assert Settings({name: text})[setting] == value
    assert setting.parse(setting.write(value)) == value


@pytest.mark.parametrize(
    ("name", "text", "advice"),
    [
        ("lactation_days", "-1", "from 0 to 120"),
        ("lactation_days", "nan", "from 0 to 120"),
        ("litter_size", "5,6", "from 1 to 12"),
        ("survival", "70", "from 0.2 to 0.95"),
        ("recaptures_from", "2021-13-01", "YYYY-MM-DD"),
        ("recaptures_from", "01/02/2021", "YYYY-MM-DD"),
        ("currency", "rupees", "one of AED"),
        ("lactation_day", "42", 'Did you mean "lactation_days"'),
    ],
)
def test_a_bad_setting_is_refused_by_name_with_advice(name, text, advice):
    with pytest.raises(DogPopError, match=advice) as refusal:
        Settings({name: text})
    assert name in str(refusal.value)


def test_empty_text_returns_a_setting_to_its_default():
    settings = Settings({"lactation_days": "30"}).updated({"lactation_days": ""})
    assert settings[LACTATION_DAYS] == 42
    assert not settings.is_set(LACTATION_DAYS)


def test_no_two_settings_share_a_name():
    assert len(BY_NAME) == sum(map(len, TOPICS.values()))


@pytest.mark.parametrize("setting", BY_NAME.values(), ids=BY_NAME)
def test_every_default_is_a_value_that_could_be_set_and_numbers_have_a_source(setting):
    assert setting.help
    if setting.default is not None:
        assert setting.parse(setting.write(setting.default)) == pytest.approx(setting.default)
        assert setting.source or not isinstance(setting, Number)


def test_every_text_of_a_setting_can_be_translated():
    texts = [*TOPICS]
    for setting in BY_NAME.values():
        texts += [setting.label, setting.help, setting.unit, setting.source]
        texts += getattr(setting, "options", {}).values()
    with in_pseudo():
        assert untranslated(texts, *CURRENCY.options, "CFA", "CFP") == []
