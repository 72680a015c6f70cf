from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import logit

from dogpop_core.records.schema.tables import Records
from tests.programmes import simulation
from validation.published import published


@pytest.fixture(scope="module")
def run():
    return simulation(adults=3000, years=6, years_after=1, spays_per_month=30)


@pytest.fixture(scope="module")
def surveys(run):
    """The same streets surveyed under many seeds, each row beside its truth."""
    runs = (replace(run, city=replace(run.city, seed=seed)) for seed in range(120))
    rows = pd.concat([published(each)["survey_results"] for each in runs], keys=range(120))
    truth = run.truth.loc[rows["date"] - pd.offsets.MonthBegin()].set_axis(rows.index)
    return rows.join(truth.add_prefix("true_"))


def test_the_totals_are_the_register_by_year_and_nothing_finer_is_kept(run):
    records = Records.of(published(run))
    totals = records["monthly_totals"]
    assert {kind.name for kind in records.kinds} == {"monthly_totals", "survey_results"}
    by_year = run.books["surgeries"].groupby(run.books["surgeries"]["date"].dt.year).size()
    assert dict(zip(totals["month"].dt.year, totals["unsexed"], strict=True)) == by_year.to_dict()
    assert set(zip(totals["month"].dt.month, totals["last_month"].dt.month, strict=True)) == {
        (1, 12)
    }
    pd.testing.assert_frame_equal(
        published(run)["survey_results"], published(run)["survey_results"]
    )


def test_one_survey_is_early_and_one_late_and_at_least_one_has_a_size(surveys):
    years = surveys["date"].dt.year.unstack()
    assert (set(years[0]), set(years[1])) == ({2014, 2015}, {2018, 2019})
    sizes = surveys["dogs"].notna().groupby(level=0).sum()
    assert set(sizes) == {1, 2}


def test_the_errors_are_unbiased_and_the_limits_honest(surveys):
    flagged = surveys.dropna(subset="counts_pups")
    truth = flagged["true_dogs_about"].where(
        flagged["counts_pups"].astype(bool), flagged["true_grown"]
    )
    errors = np.log(flagged["dogs"] / truth)
    assert (errors.mean(), errors.std()) == pytest.approx((0, 0.21), abs=0.06)
    limited = flagged["dogs_low"].notna()
    assert truth.between(flagged["dogs_low"], flagged["dogs_high"])[limited].mean() > 0.85
    late = surveys.xs(1, level=1)
    errors = logit(late["sterilised"]) - logit(late["true_grown_sterilised"])
    assert (errors.mean(), errors.std()) == pytest.approx((0, 0.21), abs=0.05)
