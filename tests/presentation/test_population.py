import pytest

from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.backtest import backtest
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.presentation import summary, topics
from dogpop_core.presentation.backtest import backtest_findings
from dogpop_core.presentation.findings import Tone, weightiest
from dogpop_core.presentation.population import POPULATION, cautions, no_size
from tests.analysis.population.test_backtest import town
from tests.analysis.population.test_baseline import changed
from tests.presentation.saying import of_size, said


def test_a_forecast_that_holds_is_an_answer():
    only, on_dogs = backtest_findings(backtest(town()))
    assert only.tone is Tone.ANSWER
    assert "held 4 of 4 later figures" in said([only])
    assert all("The last count, carried on" in said([each]) for each in (only, on_dogs))


def test_a_forecast_that_misses_says_so_and_why():
    test = backtest(town(notches_seen=0.4))
    assert not test.held
    assert next(backtest_findings(test)).tone is Tone.CAUTION
    assert "may be missing notches" in said(backtest_findings(test))


@pytest.mark.parametrize(("changes", "times"), [({}, 0), ({"notches_seen": 0.4}, 1)])
def test_a_projection_passes_on_a_failed_back_test_and_repeats_nothing(changes, times):
    notes = summary.plan_as_json(town(**changes), carry_on(town(**changes)))["notes"]
    assert sum("Forecasts here can be wrong" in note for note in notes) == times
    assert len(set(notes)) == len(notes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"notches_seen": 0.4}, "counts disagree"), ({"dogs_seen": 3}, "better at finding dogs")],
)
def test_the_fit_itself_says_when_it_cannot_follow_the_street(changes, words):
    start = baseline(town(**changes))
    assert not start.agreement.agrees
    assert words in of_size(town(**changes))


def test_warnings_are_short_and_each_likely_cause_is_given_once():
    found = topics.findings(town(notches_seen=0.4))[POPULATION]
    warnings = [str(finding.message) for finding in found if finding.tone is Tone.CAUTION]
    assert len(warnings) >= 2
    assert max(len(text.split()) for text in warnings) <= 25
    assert sum("may be missing notches" in finding.text for finding in found) == 1


def test_a_failed_forecast_is_never_folded_away():
    shown, _folded = weightiest(cautions(town(notches_seen=0.4)))
    assert "Forecasts here can be wrong" in shown[0].text


@pytest.mark.parametrize(
    ("changes", "advice"),
    [
        ({"street_counts": []}, "Add street counts or a survey"),
        ({"surgeries": []}, "Add the surgery register"),
        ({"surgeries": [], "street_counts": []}, "both street counts and the surgery register"),
        ({"street_counts": [{"date": "2013-05-01", "notched": 40, "unnotched": 90}]}, "a later"),
    ],
)
def test_with_no_size_there_is_advice_and_only_the_terminal_names_a_flag(changes, advice):
    programme = changed(**changes)
    assert advice in said(POPULATION.findings(programme))
    assert "--set" not in str(no_size(programme))
    assert "--set adults=N" in str(no_size(programme, terminal=True))
