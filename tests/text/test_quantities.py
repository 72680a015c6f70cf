import pandas as pd
import pytest

from dogpop_core.models.estimate import Estimate
from dogpop_core.records.schema.areas import natural_order
from dogpop_core.text import Voice, _, about, day_of_year, exact, listed, money, number, runs_of


@pytest.mark.parametrize(
    ("voice", "text"),
    [
        (Voice("en", "indian", "INR"), "₹12,50,000"),
        (Voice("en", "comma", "USD"), "$1,250,000"),
        (Voice("en", "point", "BRL"), "R$1.250.000"),
        (Voice("en", "comma", "TZS"), "TZS\N{NO-BREAK SPACE}1,250,000"),
    ],
)
def test_money_is_written_the_programmes_way(voice, text):
    assert voice.word(money(1_250_000)) == text


@pytest.mark.parametrize(
    ("estimate", "text"),
    [
        (Estimate(18_856.3, 16_210, 21_940), "about 19,000 dogs (16,000 to 22,000)"),
        (Estimate(18_856.3, 18_210, 19_440), "about 18,900 dogs (18,200 to 19,400)"),
        (Estimate(12_000, 340, 31_000), "about 12,000 dogs (300 to 31,000)"),
        (Estimate(423, 299.7, None), "about 420 dogs (at least 300, with no upper limit)"),
        (Estimate(20_000, 20_000, 20_000), "about 20,000 dogs"),
        (Estimate(0, 0, 3.2), "about 0 dogs (0 to 3)"),
    ],
)
def test_an_estimate_claims_no_more_figures_than_its_range_allows(estimate, text):
    assert str(_("about {dogs.value} dogs {dogs.range}", dogs=about(estimate))) == text


def test_rough_sums_are_written_as_they_are_spoken():
    sums = [str(money(amount, 3)) for amount in (19_412_345, 9_999_000, 250_400, 45_678)]
    assert [text.split() for text in sums] == [
        ["₹1.94", "crore"], ["₹1", "crore"], ["₹2.5", "lakh"], ["₹45,700"]
    ]  # fmt: skip
    assert Voice("en", "point", "EUR").word(money(1_254_000, 3)).split() == ["€1,25", "million"]


def test_decimals_keep_their_zeros_and_zero_has_no_sign():
    assert Voice(style="point").word(number(1234.5, 2)) == "1.234,50"
    assert str(number(-0.2)) == "0"
    assert str(exact(0.475)) == "0.475"
    assert str(exact(0.025, percent=True)) == "2.5%"


def test_areas_are_listed_in_natural_order_and_a_long_list_is_cut():
    areas = sorted(["Ward 10", "ward 2", "Lake"], key=natural_order)
    assert str(listed(areas, most=3)) == "Lake, ward 2 and Ward 10"
    assert str(listed(areas, most=1)) == "Lake and 2 more"


def test_days_of_the_year_wrap_round_new_year():
    days = [str(day_of_year(day)) for day in (327, 367, 0)]
    assert days == ["23 November", "2 January", "31 December"]


def test_months_are_named_in_runs_and_many_runs_are_cut():
    months = [pd.Period(f"2024-{month:02}") for month in (1, 2, 3, 5, 7)]
    assert str(runs_of(months)) == "January 2024 to March 2024, May 2024 and July 2024"
    assert str(runs_of(months, most=2)) == "January 2024 to March 2024 and other months"
