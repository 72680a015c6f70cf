import re

import pytest

from dogpop_core.analysis.planning.forecast import Measure
from dogpop_core.analysis.planning.outcome import outcome
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.charts.plan import trajectory
from dogpop_core.errors import DogPopError
from dogpop_core.presentation.cover import rabies
from dogpop_core.presentation.effort import described
from dogpop_core.presentation.findings import Weight, weightiest
from dogpop_core.presentation.plan import cards, findings, headline, years_table
from dogpop_core.presentation.scenarios import comparison_table
from dogpop_core.presentation.summary import plan_as_json
from dogpop_core.presentation.tables import worded
from dogpop_core.settings.city import ARRIVALS
from tests.analysis.planning.town import town
from tests.programmes import programme_of


def said(found):
    return " ".join(finding.text for finding in findings(found))


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (Plan(), "A plan of no further work."),
        (
            Plan(1, 0, 2, months=tuple(range(1, 12))),
            "1 spay and 2 extra vaccinations a month except in Dec.",
        ),
        (
            Plan(10, by_year=(2, 0.5), months=(1, 12)),
            "Jan and Dec, varied by year. Year by year, the dogs caught in a month are 20 and 5.",
        ),
        (
            Plan(10, vaccinations=5, revaccinations=300, campaign=3),
            "10 spays a month, and 60 extra vaccinations and 300 revaccinations each March.",
        ),
        (
            Plan(100, vaccinations=10, by_year=(1, 0.3), doses_by_year=(0, 1)),
            "up to 100 spays and 10 extra vaccinations a month. Year by year, the dogs caught in a "
            "month are 100 and 30. Year by year, the doses without surgery are 0 and 120.",
        ),
        (Plan(removals=40, revaccinations=9), "40 dogs removed a month, and 9 revaccinations a"),
    ],
)
def test_a_plan_is_described_by_its_work_its_months_and_its_years(plan, words):
    assert words in str(described(plan))


def test_stopping_is_called_no_further_work():
    assert "no further work" in headline(outcome(town(), Plan(years=8))).text


def test_no_sentence_has_two_ranges():
    sentences = said(outcome(town(), Plan(100, 50, 300))).split(". ")
    assert max(sentence.count("(") for sentence in sentences) == 1


def test_running_out_of_dogs_is_the_weightiest_caution():
    keen = outcome(town(), Plan(2000, assumptions=(("arrivals", 0.04),)))
    (first, second), _folded = weightiest(findings(keen))
    assert (first.weight, second.weight) == (Weight.MISLEADING, Weight.ROUGH)
    assert "run short of females to catch in 2017" in first.text
    assert "Set aside ₹19.8\N{NO-BREAK SPACE}crore for July 2017 to December 2022" in said(keen)


@pytest.mark.parametrize(
    ("held", "words"), [((), "3 years"), ((("immunity_years", float("inf")),), "for life")]
)
def test_how_long_a_dose_lasts_is_named_wherever_cover_is_shown(held, words):
    found = outcome(town(), Plan(30, assumptions=held))
    (card,) = (each for each in cards(found) if "Rabies" in str(each.label))
    tables = years_table(found), comparison_table({"A": found})
    headings = [next(str(h) for h in rows if "Rabies" in str(h)) for rows in tables]
    title = trajectory(found, Measure.VACCINATED).title
    assert all(words in str(text) for text in (card.footnote, rabies(found).text, title, *headings))


@pytest.mark.parametrize("measure", [Measure.ADULTS, Measure.FEMALES_STERILISED])
def test_the_plans_curve_ends_on_the_cards_figure_and_names_it(measure):
    found = outcome(town(), Plan(30))
    *_past, curve, point = trajectory(found, measure).series
    assert curve.y[-1] == pytest.approx(found.at_end(measure).value) == point.y[0]
    assert any(str(point.name) == f"{card.value} in 2022" for card in cards(found))


def test_the_past_years_average_is_told_apart_from_the_figure_for_now():
    found = outcome(town(), Plan(30))
    average = re.search(r"past year's average of ([\d,]+)\.", headline(found).text)[1]
    assert f"is {average}. The figure of 8,000 adult dogs now is for the end of June" in said(found)


def test_a_fall_that_is_not_sure_is_not_stated_as_sure():
    plans = (outcome(town(), Plan(spays).assuming(ARRIVALS, 0.04)) for spays in (30, 40, 60, 300))
    falling = [found for found in plans if found.change.value < -0.02]
    said = {
        (found.change.high < 0, "rise is possible" in headline(found).text) for found in falling
    }
    assert said == {(True, False), (False, True)}


def test_with_nothing_to_give_a_size_a_plan_is_refused_with_what_would():
    with pytest.raises(DogPopError, match="street counts"):
        plan_as_json(programme_of(surgeries={"date": ["2024-03-05"], "sex": "female"}), Plan())


def test_foreign_money_at_rupee_prices_is_pointed_out():
    found = outcome(programme_of({"adults": 500, "currency": "USD", "spay_cost": 20}), Plan(5))
    assert "still in Indian rupees: Cost of one castration and" in said(found)


def test_a_year_with_no_register_is_not_shown_as_a_year_with_no_surgery():
    totals = {"month": ["2020-11-01", "2020-12-01", "2022-01-01"], "spayed": 40}
    found = outcome(programme_of({"adults": 2000}, monthly_totals=totals), Plan(years=1))
    assert [year["months_not_on_file"] for year in found.as_json()["years"]] == [10, 12, 0, 0]
    assert worded(years_table(found))["Surgeries done"].tolist() == ["80", "Not on file", "40", "0"]


def test_a_size_with_no_upper_limit_gives_a_forecast_with_none():
    days = {"day": [1, 2, 3, 4], "seen": 60, "marked_seen": [0, 1, 0, 6]}
    found = outcome(programme_of(mark_resight=days | {"newly_marked": [60, 59, 60, 54]}), Plan())
    assert found.as_json()["years"][-1]["adults"].high is None
    assert "with no upper limit" in headline(found).text
    assert "Rabies cover is not known" in rabies(found).text


def test_a_column_of_the_yearly_table_is_rounded_alike():
    found = outcome(town(), Plan(300, years=10))
    shown = [
        int(cell.split()[0].replace(",", "")) for cell in worded(years_table(found))["Adult dogs"]
    ]
    exact = [year.value for year in found.planned.by_year(Measure.ADULTS)]
    assert shown in [[round(value, places) for value in exact] for places in (-1, -2, -3)]


def test_changed_assumptions_are_told_beside_the_figures():
    found = outcome(town(), Plan(100, assumptions=(("arrivals", 0.1), ("immunity_years", 3))))
    assert "100 spays a month under changed assumptions" in headline(found).text
    assert "arriving: 10% a year. How long a rabies" in said(found)
    assert "assumptions" not in said(outcome(town(), Plan(100)))


def test_work_that_is_at_nothing_in_every_year_is_not_named():
    both = Plan(spays=40, vaccinations=20)
    assert str(described(both.timed([0], [1]))) == "A plan of 20 extra vaccinations a month."
    assert str(described(both.timed([1], [0]))) == "A plan of 40 spays a month."
