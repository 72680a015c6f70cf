import pandas as pd
import pytest

from dogpop_core.analysis.assumptions import Basis, Origin
from dogpop_core.analysis.lifespan import lifespan
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.recaptures import RecaptureFault, recaptures
from dogpop_core.analysis.survival import survival
from tests.programmes import from_files, programme_of, simulation

SPAYED = pd.DataFrame(
    [
        ("2020-01-10", "A1", "female", "adult", None),
        ("2020-01-10", "YOUNG", "female", "juvenile", None),
        ("2020-01-10", "MALE", "male", "adult", None),
        ("2020-01-10", "DIED", "female", "adult", "died"),
        ("2020-01-10", None, "female", "adult", None),
        ("2021-06-10", "B2", "female", "adult", None),
    ],
    columns=["date", "dog_id", "sex", "age_class", "outcome"],
)


def caught(*rows, surgeries=SPAYED):
    table = pd.DataFrame(rows, columns=["date", "dog_id", "reason"])
    return programme_of(
        surgeries=surgeries, recaptures=table.assign(file="r.csv", row=table.index + 2)
    )


def books(survival=0.7, seed=0):
    city = simulation(
        seed=seed, survival=survival, ageing=0, missed_notch_per_month=0.004, tattoos_read_from=5
    )
    return city.books["surgeries"], city.books["recaptures"], city.survival


def test_simulated_cities_survival_is_recovered_without_bias():
    errors, held = [], []
    for seed, rate in enumerate([0.7, 0.55, 0.6, 0.65, 0.75, 0.82]):
        surgeries, recaught, truth = books(rate, seed)
        programme = programme_of(surgeries=surgeries, recaptures=recaught)
        found = survival(programme)
        assert found.annual.high - found.annual.low < 0.08
        assert found.expected.sum() == pytest.approx(found.recaptured, rel=0.02)
        assert rates(programme).survival.estimate == found.annual
        errors.append(found.annual.value - truth)
        held.append(found.annual.holds(truth))
    assert sum(held) >= 5
    assert sum(errors) / len(errors) == pytest.approx(0, abs=0.015)


def test_a_year_of_careless_reading_shows_and_does_not_move_the_check_on_effort():
    surgeries, recaught, _ = books()
    careless = recaught[(recaught["date"].dt.year != 2021) | (recaught.index % 5 == 0)]
    even, found = (
        survival(programme_of(surgeries=surgeries, recaptures=rows))
        for rows in (recaught, careless)
    )
    assert found.by_year.loc[2021, "seen"] < found.by_year.loc[2021, "expected"] / 2
    assert found.with_uneven_effort.value == pytest.approx(even.annual.value, abs=0.015)


def with_early_euthanasia():
    surgeries, recaught, _ = books()
    ill = surgeries[surgeries["date"].dt.year == 2022].iloc[::15][["date", "dog_id"]]
    ill = ill.assign(date=ill["date"] + pd.Timedelta(days=35), reason="euthanasia")
    return programme_of(surgeries=surgeries, recaptures=pd.concat([recaught, ill]))


def test_euthanasia_soon_after_surgery_is_noticed():
    surgeries, recaught, _ = books()
    usual = survival(programme_of(surgeries=surgeries, recaptures=recaught))
    assert not usual.euthanasia_comes_early
    assert survival(with_early_euthanasia()).euthanasia_comes_early


def test_a_dog_released_again_starts_a_new_spell():
    found = survival(
        caught(
            ("2020-01-28", "A1", "missed notch"),
            ("2020-04-02", "a1", None),
            ("2020-09-02", "A1", "treatment"),
            ("2021-09-02", "A1", "euthanasia"),
            ("2021-09-02", "YOUNG", None),
            ("2021-09-02", "MALE", None),
        )
    )
    assert (found.released, found.recaptured) == (2, 3)
    assert found.intervals.tolist() == [3, 5, 12]
    assert found.euthanised.tolist() == [0, 0, 1]


IMPOSSIBLE = caught(
    ("2020-05-01", "NOBODY", None),
    ("2020-05-01", "B2", None),
    ("2020-05-01", "A1", "euthanasia"),
    ("2020-08-01", "A1", None),
)


def test_impossible_recaptures_are_reported_by_row():
    assert [(p.file, p.row, p.fault) for p in recaptures(IMPOSSIBLE).problems] == [
        ("r.csv", 2, RecaptureFault.NO_SURGERY),
        ("r.csv", 3, RecaptureFault.BEFORE_SURGERY),
        ("r.csv", 5, RecaptureFault.ALREADY_DEAD),
    ]


def test_a_known_tattoo_found_already_sterilised_is_a_recapture_of_its_latest_holder():
    later = pd.DataFrame(
        [
            ("2022-01-10", "A1", "female", "adult", None),
            ("2022-03-10", "A1", "female", "adult", "already sterilised"),
            ("2022-03-10", "STRANGER", "female", "adult", "already sterilised"),
        ],
        columns=SPAYED.columns,
    )
    programme = programme_of(surgeries=pd.concat([SPAYED, later]))
    assert survival(programme).intervals.tolist() == [2]
    assert not recaptures(programme).problems


@pytest.mark.parametrize("kept", [0, 12])
def test_with_under_twenty_recaptures_survival_is_borrowed(kept):
    surgeries, recaught, _ = books()
    programme = programme_of(surgeries=surgeries, recaptures=recaught[:kept])
    vital = rates(programme)
    assert vital.survival.origin is Origin.PUBLISHED
    assert (vital.survival.estimate.value, vital.survival.estimate.limits) == (0.7, (0.5, 0.85))


def short_follow_up():
    months = pd.date_range("2020-01-01", periods=36, freq="MS")
    spayed = pd.DataFrame({"date": months.repeat(50), "sex": "female"})
    spayed["dog_id"] = spayed.index.astype(str)
    again = spayed[:1200:50]
    after = [pd.DateOffset(months=n) for n in [1, 2, 3, 4, 6, 8, 11, 12] * 3]
    dates = [date + wait for date, wait in zip(again["date"], after, strict=True)]
    return programme_of(surgeries=spayed, recaptures=again[["dog_id"]].assign(date=dates))


def test_a_short_follow_up_adjusts_jaipurs_survival_and_does_not_replace_it():
    programme = short_follow_up()
    alone, used = survival(programme).annual, rates(programme).survival
    assert alone.value < 0.3
    assert used.origin is Origin.PUBLISHED
    assert (used.basis, used.sample) == (Basis.JAIPUR_AND_RECAPTURES, 24)
    assert alone.value < used.estimate.low < used.estimate.value < 0.7


def test_recaptures_with_no_register_are_problems_and_give_no_survival():
    programme = programme_of(recaptures={"date": ["2020-05-01"], "dog_id": "A1"})
    assert survival(programme) is None
    assert len(recaptures(programme).problems) == 1


def test_jaipurs_rates_give_its_lifespans_with_their_ranges_carried_through():
    found = lifespan(programme_of({"city_growth": 0.04}))
    assert found.first_year_survival.value == pytest.approx(0.262, abs=5e-4)
    assert found.fecundity.value == pytest.approx(1.33)
    assert found.at_one.value == pytest.approx(3.83, abs=5e-3)
    assert found.at_one.limits == pytest.approx((2.5, 7.17), rel=0.05)
    assert found.first_year_survival.low < 0.15 < 0.4 < found.first_year_survival.high


def test_a_lifespan_that_rests_on_borrowed_rates_is_not_reported_as_found():
    assert lifespan(programme_of()).as_json() is None
    reported = lifespan(programme_of({"survival": 0.6})).as_json()
    assert reported["years_at_one"].value == pytest.approx(3)
    assert reported["fecundity"] is reported["first_year_survival"] is None


def test_rates_that_cannot_replace_the_dead_are_called_out():
    found = lifespan(programme_of({"pregnancy_rate": 0.1, "survival": 0.4}))
    assert found.first_year_survival.value == 1
    assert found.births_fall_short


def test_the_outside_simulated_city(shared):
    files = [shared / "simulated-city" / name for name in ("surgeries.csv", "recaptures.csv")]
    found = survival(from_files(*files))
    assert (found.recaptured, found.on_file) == (74, 129)
    annual = found.annual
    assert (annual.value, *annual.limits) == pytest.approx((0.709, 0.635, 0.784), abs=0.002)
    from_the_start = survival(from_files(*files, recaptures_from="2014-01-01"))
    assert from_the_start.annual.value == pytest.approx(0.79, abs=0.005)
