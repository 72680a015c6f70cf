from datetime import date

import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.surveys.jodhpur import jodhpur
from dogpop_core.analysis.surveys.two_class_outlook import two_class
from dogpop_core.models.two_class import ClassSizes, Stepping, TwoClassRates, advance
from dogpop_core.simulate.fieldwork import mark_resight
from tests.programmes import programme_of


def two_surveys(first, second, settings=None, without=()):
    rng = np.random.default_rng(11)
    rows = pd.concat(
        mark_resight(rng, round(float(dogs)), date(year, 3, 1), notched_share=float(share))
        for year, (dogs, share) in ((2021, first), (2023, second))
    )
    return two_class(programme_of(settings, mark_resight=rows.drop(columns=list(without))))


def test_jodhpurs_tables_give_the_papers_conclusions():
    surveys, model = jodhpur()
    assert surveys.changes.overall.dogs.value == pytest.approx(453 / 690 - 1)
    assert surveys.changes.overall.seasons_differ
    end = model.outlook(model.changes[0], Stepping.YEARLY).equilibrium()
    assert (end.change, end.sterilised_share) == pytest.approx((-0.69, 0.79), abs=0.005)
    assert round(end.years) == 15


def test_jodhpurs_areas_change_as_the_paper_found():
    by_area = jodhpur()[0].changes.by_area
    assert [change.dogs.value for change in by_area[1::3]] == pytest.approx(
        [-0.512, -0.277], abs=1e-3
    )
    assert [not change.dogs.holds(0) for change in by_area[1:]] == [True, True, False, True]
    assert [not change.notched.holds(0) for change in by_area] == [True, True, True, False, False]


def test_our_range_for_the_sterilisation_rate_is_wider_than_the_papers_bayesian_one():
    model = jodhpur()[1]
    deaths, surgeries = model.bayesian_shares(model.changes[0])
    assert (deaths.value, surgeries.value) == pytest.approx((0.778, 0.704), abs=0.004)
    ours = model.as_json()[0]["sterilisation_rate"]
    assert ours.high - ours.low > 5 * (surgeries.high - surgeries.low)


def test_two_simulated_surveys_give_back_the_rates_behind_them():
    truth = TwoClassRates.of(1.2, 0.7, 0.0009)
    later = advance(ClassSizes.of(900, 0.2), truth, 2)
    model = two_surveys((900, 0.2), (later.total, later.sterilised_share), {"birth_rate": 1.2})
    fit = model.as_json()[1]
    assert fit["fit"] == "Continuous"
    assert fit["sterilisation_rate"].holds(0.7)
    assert fit["equilibrium_dogs"].holds(truth.equilibrium)
    assert fit["sterilisation_rate"].high < 0.85


def test_a_higher_chosen_rate_leaves_fewer_dogs_in_every_draw():
    model = two_surveys((400, 0.3), (330, 0.55))
    outlook, years = model.outlook(model.changes[0], Stepping.YEARLY), np.array([0.0, 5])
    slow, fast = (outlook.run(rate, years).total for rate in (0.2, 0.9))
    assert slow[0] == pytest.approx(outlook.start.total)
    assert (fast[1] < slow[1]).all()
    assert outlook.equilibrium(1.5).dogs.value == 0


def test_the_birth_rate_follows_the_programmes_own_rates():
    own = {"pregnancy_rate": 0.9, "litter_size": 6}
    births = two_surveys((400, 0.3), (330, 0.55), own).birth_rate
    assert births.estimate.value == pytest.approx(0.9 * 6 * 0.427)


@pytest.mark.parametrize(("first", "second"), [((60, 0.5), (900, 0.05)), ((200, 0.5), (150, 1))])
def test_surveys_that_the_model_cannot_join_have_no_fit(first, second):
    model = two_surveys(first, second)
    assert model.changes
    assert model.as_json() == []


def test_without_notched_counts_the_model_is_not_tried():
    assert two_surveys((400, 0), (300, 0), without=["notched"]).changes == ()


def test_a_birth_rate_names_the_part_of_it_that_is_borrowed():
    births = two_surveys((400, 0.3), (330, 0.55), {"litter_size": 4}).birth_rate
    assert births.origin == "published"
    assert births.factors == ("published", "user")
