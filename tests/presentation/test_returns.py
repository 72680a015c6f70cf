from datetime import date

import pytest

from dogpop_core.errors import DogPopError
from dogpop_core.presentation import kennels
from dogpop_core.presentation.returns import cards, findings, with_total, work_return
from dogpop_core.presentation.tables import worded
from dogpop_core.settings.programme import CASTRATION_COST
from dogpop_core.text import speaking
from tests.analysis.test_returns import CLINIC
from tests.programmes import programme_of


def said(paid):
    with speaking(paid.programme.settings.voice()):
        return " ".join(finding.text for finding in findings(paid))


def shown(paid, rows):
    with speaking(paid.programme.settings.voice()):
        return worded(with_total(paid, rows))


def test_what_the_records_do_not_give_is_named():
    paid = work_return(CLINIC)
    assert set(shown(paid, paid.by_month).iloc[2]) == {"Mar 2024", "unknown"}
    assert shown(paid, paid.by_area)["Area"].tolist()[-2:] == ["No area given", "Total"]
    assert "No surgeries are on file for March 2024." in said(paid)
    assert "50 surgeries do not say whether any dog died" in said(paid)
    assert "vaccination at surgery is taken as yes (1 in all)" in said(paid)


def test_the_bill_totals_its_costs_and_nothing_else():
    paid = work_return(CLINIC)
    rows = shown(paid, paid.bill).to_numpy().tolist()
    assert (rows[0], rows[-1]) == (["Spays", "32", "1,500", "48,000"], ["Total", "", "", "92,000"])


def test_a_period_that_cuts_a_monthly_total_says_where_it_went():
    assert "cannot be split and is left out" in said(work_return(CLINIC, last=date(2024, 2, 14)))
    assert "split and is counted in full" in said(work_return(CLINIC, date(2024, 2, 15)))


def test_a_claim_at_default_prices_carries_a_warning():
    bare = programme_of(surgeries=[{"date": "2024-01-10", "sex": "male"}])
    assert f"defaults: {CASTRATION_COST.label}." in said(work_return(bare))
    assert "default" not in said(work_return(CLINIC))


def test_prices_with_cents_are_printed_with_them():
    dogs = [{"date": "2024-01-10", "sex": "female"}] * 11
    paid = work_return(programme_of({"spay_cost": 10.78, "currency": "USD"}, surgeries=dogs))
    assert shown(paid, paid.by_month)["Cost (USD)"].tolist() == ["118.58", "118.58"]
    assert "$118.58" in said(paid)


def test_a_period_with_nothing_on_file_claims_nothing():
    paid = work_return(CLINIC, date(2030, 1, 1), date(2030, 2, 28))
    assert said(paid) == "No work is on file for January 2030 to February 2030."
    assert {str(card.value) for card in cards(paid)} == {"unknown"}
    assert len(shown(paid, paid.by_month_and_area)) == len(shown(paid, paid.by_area)) == 1
    assert work_return(programme_of()) is None


def test_a_period_that_is_backwards_or_endless_is_refused():
    with pytest.raises(DogPopError, match="before it starts"):
        work_return(CLINIC, date(2024, 2, 1), date(2024, 1, 1))
    with pytest.raises(DogPopError, match="at most 100 years"):
        work_return(CLINIC, date(24, 1, 1))


def test_days_with_no_single_dog_may_cut_another_areas_total():
    programme = programme_of(
        surgeries=[{"date": "2024-03-20", "sex": "female", "area": "North"}],
        monthly_totals=[{"month": "2024-03-01", "spayed": 10, "area": "South"}],
    )
    early, whole = (work_return(programme, date(2024, 3, 1), date(2024, 3, n)) for n in (5, 31))
    assert "The total for March 2024 cannot be split and is left out." in said(early)
    assert [each for each in kennels.findings(early, early.clinic) if each.weight] == []
    assert "10 surgeries are on file only" in next(kennels.findings(whole, whole.clinic)).text
