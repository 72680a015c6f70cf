from dataclasses import astuple, replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.population.baseline import SizeObstacle, baseline, size_obstacle
from dogpop_core.models.effort import Effort
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.projection import project
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.population import POPULATION, size_findings
from dogpop_core.simulate.city import AREAS, Area
from dogpop_core.simulate.fieldwork import mark_resight
from dogpop_core.text import about
from tests.presentation.saying import of_size
from tests.programmes import from_files, programme_of, simulation

TOWN = {
    "seed": 5, "adults": 6000, "years": 6, "spays_per_month": 55, "castrations_per_month": 30,
    "counted_share": 0.2, "tattoos_read_from": None,
}  # fmt: skip


def books():
    return simulation(**TOWN).books


def truth(month="2019-12"):
    return simulation(**TOWN).truth.loc[month].iloc[0]


def between(book, first, last):
    return book[book["date"].dt.year.between(first, last)]


def changed(settings=None, **changes):
    return programme_of(settings, **books() | changes)


def fitted(settings=None, **changes):
    return baseline(changed(settings, **changes))


as_kept = cache(changed)


def whole():
    return baseline(as_kept())


def width(start):
    return start.adults.high / start.adults.low


def test_counts_and_a_register_with_no_recaptures_give_the_true_size():
    start = whole()
    assert start.adults.value == pytest.approx(truth()["adults"], rel=0.15)
    assert start.adults.holds(truth()["adults"])
    assert width(start) < 1.8
    assert start.females_sterilised.holds(truth()["females_sterilised"])
    assert start.origin is Origin.RECORDS
    assert not [finding for finding in size_findings(as_kept()) if finding.tone is Tone.CAUTION]


def test_borrowed_survival_stays_borrowed_though_the_counts_narrow_it():
    given = next(each for each in whole().assumptions if each.name == "survival")
    assert (given.origin, given.estimate.limits) == (Origin.PUBLISHED, (0.5, 0.85))
    narrowed = whole().refined[0].estimate
    assert narrowed.holds(simulation(**TOWN).survival)
    assert narrowed.high - narrowed.low < 0.25


def test_the_same_records_give_the_same_figures():
    assert fitted().adults == whole().adults


def test_one_round_gives_a_wider_range_and_says_that_the_model_is_untested():
    programme = changed(street_counts=books()["street_counts"].query("date >= '2019-08-01'"))
    start = baseline(programme)
    assert start.adults.holds(truth()["adults"])
    assert width(start) > width(whole())
    assert "cannot yet test the model" in of_size(programme)


def test_notches_that_could_all_be_from_before_the_register_leave_the_upper_limit_open():
    programme = changed(
        surgeries=books()["surgeries"].query("'2019-08-20' <= date <= '2019-09-05'"),
        street_counts=books()["street_counts"].query("date >= '2019-08-01'"),
    )
    start = baseline(programme)
    assert start.adults.high is None
    assert 900 < start.adults.low < truth()["adults"]
    assert "known only roughly" in of_size(programme)


def test_a_first_tally_from_the_worst_area_moves_the_size_little_and_raises_no_alarm():
    uneven = simulation(**TOWN, areas=(*AREAS[:4], Area("Far", attention=0.15))).books
    counts = uneven["street_counts"]
    last = counts["date"] >= "2019-08-01"
    before, after = (
        baseline(
            programme_of(**uneven | {"street_counts": counts[~last | (counts["area"] == far)]})
        )
        for far in (None, "Far")
    )
    assert after.adults.value == pytest.approx(before.adults.value, rel=0.08)
    assert after.agreement.rounds[-1].counted < after.females_sterilised.value - 0.15
    assert after.agreement.agrees


def test_a_register_with_no_ages_allows_for_young_dogs():
    programme = changed(surgeries=books()["surgeries"].drop(columns="age_class"))
    start = baseline(programme)
    assert start.adults.value == pytest.approx(whole().adults.value, rel=0.08)
    assert "The register has no ages" in of_size(programme)


def test_counts_of_only_notched_dogs_cannot_make_the_city_smaller_than_its_register():
    counts = books()["street_counts"].assign(females_unnotched=0, males_unnotched=0, lactating=0)
    start = fitted(street_counts=counts)
    assert start.adults.low > len(between(books()["surgeries"], 2019, 2019))
    assert not start.agreement.agrees


def test_counts_with_no_sexes_give_the_size():
    counts = books()["street_counts"]
    start = fitted(
        street_counts=counts[["date", "area"]].assign(
            notched=counts.eval("females_notched + males_notched"),
            unnotched=counts.eval("females_unnotched + males_unnotched + lactating"),
        )
    )
    assert start.adults.value == pytest.approx(whole().adults.value, rel=0.12)


@pytest.mark.parametrize("first_counts", [2014, 2017])
def test_a_register_that_starts_years_late_is_not_taken_for_a_small_city(first_counts):
    programme = changed(
        surgeries=between(books()["surgeries"], 2017, 2019),
        street_counts=between(books()["street_counts"], first_counts, 2019),
    )
    start = baseline(programme)
    assert start.adults.holds(truth()["adults"])
    assert start.adults.value == pytest.approx(truth()["adults"], rel=0.3)
    assert start.agreement.agrees
    assert start.adults.high is not None
    assert "sterilised already in January 2017" in of_size(programme)


def test_months_after_the_register_ends_are_unknown_and_not_idle():
    programme = changed(surgeries=between(books()["surgeries"], 2014, 2016))
    start = baseline(programme)
    assert start.adults.holds(truth("2019-09")["adults"])
    assert np.median(start.past.spays[:, 36:].mean(axis=1)) == pytest.approx(55, rel=0.3)
    assert "end in December 2016, 33 months before the last record" in of_size(programme)


def test_counts_can_show_that_work_really_stopped_with_the_register():
    counts = books()["street_counts"].copy()
    left = 0.7 ** (counts["date"] - pd.Timestamp("2017-01-01")).dt.days.clip(0).div(365)
    for sex in ("females", "males"):
        dogs = counts[f"{sex}_notched"] + counts[f"{sex}_unnotched"]
        share = {"females": 0.27, "males": 0.15}[sex]
        counts.loc[left < 1, f"{sex}_notched"] = (share * left * dogs).round().astype(int)
        counts[f"{sex}_unnotched"] = dogs - counts[f"{sex}_notched"]
    start = fitted(surgeries=between(books()["surgeries"], 2014, 2016), street_counts=counts)
    assert np.median(start.past.spays[:, 36:].mean(axis=1)) < 15


def test_a_month_marked_as_idle_is_no_work_and_an_unmarked_gap_is_unknown():
    totals = [{"month": f"2024-{month:02}-01", "spayed": 100} for month in (1, 2, 4)]
    gap = baseline(programme_of({"adults": 5000}, monthly_totals=totals))
    idle = [(pd.Timestamp("2024-03-01").date(), "")]
    marked = baseline(programme_of({"adults": 5000}, idle, monthly_totals=totals))
    assert Estimate.from_draws(gap.past.spays[:, 2]).holds(100)
    assert marked.past.spays == pytest.approx(np.tile([100, 100, 0, 100], (300, 1)))


@pytest.mark.parametrize("adults", [300, 6000, 2_000_000])
def test_every_draw_passes_through_the_size_that_the_user_gave(adults):
    programme = changed({"adults": adults}, street_counts=[])
    start = baseline(programme)
    assert start.past.adults[:, -1] == pytest.approx(adults, rel=1e-4)
    assert (start.adults, start.origin) == (Estimate(adults, adults, adults), Origin.USER)
    assert ("too few dogs for" in of_size(programme)) == (adults == 300)


def test_the_users_size_overrides_the_counts_and_is_told_when_they_differ():
    programme = changed({"adults": 30_000})
    start = baseline(programme)
    assert start.past.adults[:, -1] == pytest.approx(30_000, rel=1e-4)
    assert "does not agree with the number that is set" in of_size(programme)


def test_a_size_alone_is_enough_to_plan_from():
    start, months = baseline(programme_of({"adults": 1000})), np.ones(24)
    future = project(start.rates, start.state, Effort(10 * months, 0 * months, 0 * months))
    assert future.adults[:, 0] == pytest.approx(1000, rel=0.15)
    assert np.median(future.spays) == pytest.approx(10, rel=0.01)


def test_a_survey_gives_a_size_and_a_notched_share_with_no_register():
    survey = mark_resight(np.random.default_rng(0), 600, pd.Timestamp("2024-10-01").date())
    programme = programme_of({"surveyed_share": 0.1}, mark_resight=survey)
    start = baseline(programme)
    (size,) = start.surveys
    assert start.adults.value == pytest.approx(size.adults.value, rel=0.05)
    assert start.adults.holds(5400)
    own = about(size.adults)
    assert f"by itself gives about {own.value} adults {own.range} on 1 October 2024" in of_size(
        programme
    )
    assert "to the end of October 2024" in of_size(programme)
    assert np.median(start.past.females_sterilised[:, -1]) == pytest.approx(0.5, abs=0.08)


@pytest.mark.parametrize(("seen_again", "is_open"), [([1, 0, 6], True), ([9, 24, 21], False)])
def test_a_survey_alone_keeps_its_own_range_and_invents_no_notched_share(seen_again, is_open):
    days = {"day": [1, 2, 3, 4], "seen": 60, "marked_seen": [0, *seen_again]}
    survey = pd.DataFrame(days).eval("newly_marked = seen - marked_seen").assign(area="A")
    programme = programme_of(mark_resight=survey)
    start = baseline(programme)
    (size,) = start.surveys
    ours, theirs = (np.array(astuple(each), float) for each in (start.adults, size.adults))
    assert ours == pytest.approx(theirs, rel=0.05, nan_ok=True)
    assert (start.adults.high is None) == is_open
    assert (start.as_json()["as_of"], start.as_json()["females_sterilised"]) == (None, None)
    assert "in the places surveyed." in size_findings(programme)[0].text
    assert [str(card.label) for card in POPULATION.cards(programme)] == ["Adult dogs now"]


def test_a_survey_that_contradicts_the_counts_is_pointed_out_and_outvoted():
    rng, day = np.random.default_rng(0), pd.Timestamp("2019-10-01").date()
    survey = pd.concat(mark_resight(rng, 600, day, area=area) for area in "ABCDE")
    programme = changed({"surveyed_share": 0.1}, mark_resight=survey)
    start = baseline(programme)
    assert start.adults.holds(truth()["adults"])
    assert "The records cannot all be true. For adult dogs, the survey of" in of_size(programme)


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"street_counts": []}, SizeObstacle.NO_COUNTS),
        ({"surgeries": []}, SizeObstacle.NO_REGISTER),
        (
            {"street_counts": [{"date": "2013-05-01", "notched": 40, "unnotched": 90}]},
            SizeObstacle.FEW_NOTCHED,
        ),
        (
            {"street_counts": [{"date": "2015-05-01", "notched": 0, "unnotched": 90}]},
            SizeObstacle.FEW_NOTCHED,
        ),
    ],
)
def test_with_nothing_to_give_a_size_there_is_none_and_a_reason(changes, why):
    programme = programme_of(**books() | changes)
    assert baseline(programme) is None
    assert size_obstacle(programme) is why


def test_past_cover_counts_campaigns_and_not_surgeries_done_without_a_vaccine():
    def cover(vaccinated, **more):
        totals = [{"month": "2024-01-01", "spayed": 500, "vaccinated": vaccinated}]
        start = baseline(programme_of({"adults": 5000}, monthly_totals=totals, **more))
        return np.median(start.past.vaccinated[:, -1])

    assert cover(250) == pytest.approx(cover(500) / 2)
    campaign = [{"date": "2024-01-20", "dogs": 1000}]
    assert cover(500, vaccinations=campaign) == pytest.approx(3 * cover(500), rel=0.1)


def test_a_plan_operates_on_the_ages_that_the_register_shows():
    months = np.ones(12)
    future = project(whole().rates, whole().state, Effort(55 * months, 30 * months, 0 * months))
    by_age = np.median(future.operated.sum(axis=(0, 2, 3)), axis=1)
    recorded = (between(books()["surgeries"], 2018, 2019)["age_class"] == "juvenile").mean()
    assert by_age / by_age.sum() == pytest.approx([0, recorded, 1 - recorded], abs=0.04)


def test_juveniles_that_the_season_shows_to_be_pups_are_pointed_out():
    young = simulation(adults=6000, years=4, youngest_operated_months=4, juvenile_months=4)
    assert "were under six months old" in of_size(programme_of(**young.books))
    assert "were under six months old" not in of_size(as_kept())


def test_scenarios_share_their_draws_so_a_difference_is_surer_than_either():
    def adults(spays, **changes):
        effort = Effort(np.full(60, spays), np.zeros(60), np.zeros(60))
        return project(replace(whole().rates, **changes), whole().state, effort).adults[:, -1]

    assert (adults(0) - adults(55)).std() < adults(55).std()
    assert (adults(55, arrivals=whole().rates.arrivals + 0.05) > adults(55)).all()


def test_the_shared_city_carried_on_holds_its_true_sizes(shared):
    start = baseline(from_files(*sorted((shared / "simulated-city").glob("*.csv"))))
    months = np.ones(60)
    future = project(start.rates, start.state, Effort(180 * months, 60 * months, 0 * months))
    assert Estimate.from_draws(start.past.adults[:, -12:].mean(axis=1)).holds(18_856)
    assert Estimate.from_draws(future.adults[:, -12:].mean(axis=1)).holds(13_543)
    assert start.adults.value == pytest.approx(18_856, rel=0.07)


def test_jamshedpur_is_fitted_within_five_points_and_its_trend_is_stated(shared):
    programme = from_files(*sorted((shared / "field/jamshedpur").glob("*.csv")))
    start = baseline(programme)
    assert [each.residual for each in start.agreement.rounds] == pytest.approx([0] * 4, abs=0.05)
    assert "rose by" in of_size(programme)
