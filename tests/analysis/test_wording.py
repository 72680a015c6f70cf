import pytest

from dogpop_core.analysis.wording import Words, natural_order
from dogpop_core.models.estimate import Estimate


@pytest.mark.parametrize(
    ("words", "text"),
    [
        (Words("indian", "INR"), "₹12,50,000"),
        (Words("comma", "USD"), "$1,250,000"),
        (Words("point", "BRL"), "R$1.250.000"),
        (Words("comma", "TZS"), "TZS\N{NO-BREAK SPACE}1,250,000"),
    ],
)
def test_money_is_written_the_programmes_way(words, text):
    assert words.money(1_250_000) == text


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
    assert Words().about(estimate, "dogs") == text


def test_rough_sums_are_written_as_they_are_spoken():
    sums = [Words().money(amount, 3) for amount in (19_412_345, 9_999_000, 250_400, 45_678)]
    assert [text.split() for text in sums] == [
        ["₹1.94", "crore"], ["₹1", "crore"], ["₹2.5", "lakh"], ["₹45,700"]
    ]  # fmt: skip
    assert Words("point", "EUR").money(1_254_000, 3).split() == ["€1,25", "million"]


def test_decimals_keep_their_zeros_and_zero_has_no_sign():
    assert Words("point").number(1234.5, 2) == "1.234,50"
    assert Words().number(-0.2) == "0"
    assert Words().exact(0.475) == "0.475"
    assert Words().exact(0.025, percent=True) == "2.5%"


def test_areas_are_listed_in_natural_order_and_a_long_list_is_cut():
    areas = sorted(["Ward 10", "ward 2", "Lake"], key=natural_order)
    assert Words.listed(areas, most=3) == "Lake, ward 2 and Ward 10"
    assert Words.listed(areas, most=1) == "Lake and 2 more"


def test_days_of_the_year_wrap_round_new_year():
    days = [Words.day_of_year(day) for day in (327, 367, 0)]
    assert days == ["23 November", "2 January", "31 December"]
