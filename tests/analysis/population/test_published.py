"""Cities that have only totals for long periods, and the results of surveys."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.planning.forecast import Measure, forecast
from dogpop_core.analysis.planning.narrowing import Wanted, most_wanted
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.backtest import backtest, left_out
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.claims import Claim, claims, strain
from dogpop_core.analysis.population.evidence import evidence, sources
from dogpop_core.analysis.population.recorded_work import female_share
from dogpop_core.analysis.population.results import city_people, survey_results
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.survey_evidence import Surveyed
from dogpop_core.presentation import summary
from dogpop_core.presentation.findings import weightiest
from dogpop_core.presentation.population import cautions
from dogpop_core.presentation.survey_results import SURVEY_RESULTS
from dogpop_core.settings import Settings
from tests.programmes import programme_of
from validation import real_cities
from validation.real_cities import programme

lucknow = cache(real_cities.lucknow)
YEARS = [(f"{year}-01", f"{year}-12", 1200) for year in range(2020, 2024)]


def town(*surveys, totals=YEARS):
    return programme("Town", totals, list(surveys))


def said(findings):
    return " ".join(each.text for each in findings)


def test_yearly_totals_and_a_census_give_the_share_of_work_spread_evenly():
    done = [1850, 2640, 1120, 2210, 3480, 4105, 4620]
    totals = [(f"{2018 + n}-04", f"{2019 + n}-03", dogs) for n, dogs in enumerate(done)]
    small = town({"date": "2022-06", "dogs": 45_000}, totals=totals)
    start, usual = baseline(small), carry_on(small)
    assert usual.spays + usual.castrations == 385
    assert start.females_sterilised.holds(0.18)
    assert start.females_sterilised.value < 0.3
    assert most_wanted(forecast(small, usual))[0] is Wanted.NOTCHES
    # Carrying on keeps each draw's own mix of sexes, and a plan that names its spays does not.
    spread = [
        forecast(small, plan).at_end(Measure.FEMALES_STERILISED).std()
        for plan in (usual, replace(usual, spays=usual.spays + 1))
    ]
    assert spread[0] > 1.1 * spread[1]


def test_lucknow_is_told_that_its_share_needs_longer_lives_or_fewer_dogs():
    start = baseline(lucknow())
    found = strain(lucknow(), start.fit)
    assert found.alive == pytest.approx(41_000, rel=0.02)
    assert found.dogs.value < 70_000
    assert "live longer than usual, or there are fewer dogs" in said(cautions(lucknow()))


def test_a_later_survey_is_scored_beside_the_last_count_carried_on():
    tested = backtest(lucknow())
    (later,) = summary.as_json(lucknow(), tested)["later"]
    assert (later["measure"], later["counted"], later["naive"]) == ("sterilised", 0.719, 0.049)
    assert later["forecast"].holds(0.719)
    own, naive = tested.mean_errors(shares=True)
    assert own < naive == pytest.approx(0.67)
    assert summary.as_json(lucknow())["later"] is None


def test_the_share_implied_by_the_surgeries_ignores_the_share_seen():
    sized = {"date": "2020-01", "dogs": 6000, "dogs_low": 5500, "dogs_high": 6500}
    low, usual = (town(sized, {"date": "2023-12", "sterilised": seen}) for seen in (0.03, 0.4))
    assert claims(low)[-1].implied == claims(usual)[-1].implied
    assert claims(low)[-1].gap < claims(usual)[-1].gap == 0
    assert "ordinary causes" in said(SURVEY_RESULTS.findings(low))


@pytest.mark.parametrize(("seen", "gap"), [(0.5, 0), (0.6, 0.29)])
def test_a_gap_needs_to_pass_the_two_errors_together_and_not_their_sum(seen, gap):
    figures = {Surveyed.STERILISED: Estimate(seen, seen - 0.1, seen + 0.1)}
    result = replace(survey_results(real_cities.lucknow())[-1], figures=figures)
    assert Claim(result, Surveyed.STERILISED, Estimate(0.31, 0.18, 0.54)).gap == pytest.approx(gap)


def test_a_share_outside_the_implied_range_is_not_said_to_agree(monkeypatch):
    claim = claims(real_cities.lucknow())[-1]
    assert "The two agree" in said(SURVEY_RESULTS.findings(lucknow()))
    near = replace(claim, implied=Estimate(0.55, 0.3, 0.7))
    monkeypatch.setattr("dogpop_core.presentation.survey_results.claims", lambda _: (near,))
    assert "The two differ" in said(SURVEY_RESULTS.findings(lucknow()))


def test_a_size_that_came_from_the_surgeries_is_neither_evidence_nor_a_check():
    derived = {"date": "2023-12", "dogs": 50_000, "sterilised": 0.4, "from_surgeries": True}
    used = sources(town(derived))
    assert [figure.measure for figure in used.figures] == [Surveyed.STERILISED]
    assert evidence(used).history.priors.rough_size == pytest.approx(6400, rel=0.05)
    assert claims(used.programme)[0].implied is None


def test_a_size_that_counts_pups_means_fewer_adults():
    surveyed = {"date": "2020-06", "dogs": 10_000, "dogs_low": 9500, "dogs_high": 10_500}
    with_pups, without = (
        baseline(town(surveyed | {"counts_pups": pups}, totals=[])).adults.value
        for pups in (True, False)
    )
    assert with_pups < 0.85 * without < 8500


def test_wider_limits_are_not_growth():
    first = {"date": "2020-01", "dogs": 10_000, "dogs_low": 9000, "dogs_high": 11_000}
    second = {"date": "2023-01", "dogs": 16_000, "dogs_low": 15_000, "dogs_high": 17_000}
    rises = []
    for wider in (True, False):
        adults = baseline(town(first, second | {"wider_limits": wider}, totals=[])).past.adults
        rises.append(np.median(adults[:, -1] / adults[:, 0]))
    assert rises[0] < 1.12 < 1.2 < rises[1]


def test_people_alone_give_a_borrowed_size_with_the_full_range_of_ratios():
    people = programme_of(survey_results=pd.DataFrame({"people": [1_000_000]}))
    start = baseline(people)
    assert start.origin is Origin.PUBLISHED
    assert start.adults.high / start.adults.low == pytest.approx(130 / 14, rel=0.3)
    assert "borrowed from other cities" in said(cautions(people))


def test_a_register_that_ends_long_before_the_last_survey_is_the_first_caution():
    stopped = town({"date": "2024-11", "dogs": 8000}, totals=[YEARS[0], *YEARS[2:]])
    first = weightiest(cautions(stopped))[0][0].text
    assert "January 2021 to December 2021" in first
    assert "end in December 2023, 11 months before the last record" in first


def test_a_size_that_is_set_means_the_day_of_the_cut():
    later = town({"date": "2023-12", "dogs": 5000, "sterilised": 0.4})
    tested = left_out(replace(later, settings=Settings({"adults": "5000"})), date(2020, 12, 31))
    assert tested.fit.past.adults[:, 11] == pytest.approx(5000, rel=1e-3)
    assert [each.measure for each in tested.later] == [Surveyed.STERILISED, Surveyed.DOGS]


def test_the_timing_inside_a_long_total_is_unsure_and_its_sum_is_not():
    long = town({"date": "2023-12", "dogs": 9000}, totals=[("2016-01", "2023-12", 9600)])
    history = evidence(sources(long)).history
    effort = history.effort(np.random.default_rng(0).standard_normal((len(history.rows), 50)))
    done = effort.spays + effort.castrations
    assert done.sum(axis=0) == pytest.approx(9600)
    assert done[-1].std() > 20


def test_the_female_share_comes_from_the_programmes_own_sexed_records():
    totals = {"month": ["2020-01", "2020-02"], "spayed": [400, None], "castrated": [100, None]}
    found = female_share(programme_of(monthly_totals=pd.DataFrame(totals | {"unsexed": [None, 9]})))
    assert (found.origin, found.estimate.value) == (Origin.RECORDS, 0.8)
    assert 0.65 < found.estimate.low < 0.75


def test_areas_are_put_together_and_scaled_up_by_their_people():
    rows = {"date": ["2022-03-01", "2022-04-10"], "area": ["Ward 1", "2"], "dogs": [300, 100]}
    rows = pd.DataFrame(rows | {"sterilised": [0.6, 0.2]})
    wards = pd.DataFrame({"area": ["1", "2", "3"], "people": [10_000, 10_000, 60_000]})
    listed = programme_of(survey_results=rows, areas=wards)
    (result,) = survey_results(listed)
    assert (result.dogs.value, result.covered, city_people(listed)) == (1600, 0.25, 80_000)
    assert result.figures[Surveyed.STERILISED].value == pytest.approx(0.5)
    assert result.dogs.high > 2 * 1600
    assert not sources(programme_of(survey_results=rows)).citywide
