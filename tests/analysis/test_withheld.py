import numpy as np
import pandas as pd
import pytest

from dogpop_core.analysis.breeding import breeding
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.street import street
from dogpop_core.presentation import returns, summary
from dogpop_core.presentation.json_types import jsonable
from dogpop_core.presentation.overview import overview
from dogpop_core.presentation.returns import work_return
from dogpop_core.simulate import fieldwork
from tests.analysis.losing import gap, losing
from tests.analysis.population.test_baseline import books, truth
from tests.presentation.saying import of_size
from tests.programmes import programme_of

REMEDY = "mend those rows and upload the file again"


def analysed(programme, *gaps):
    """Whatever is withheld, the notes say what would bring it back."""
    found = jsonable(summary.as_json(losing(programme, *gaps)))
    assert any(REMEDY in note for note in found["notes"])
    return found


def seen(day, area="Hill", **types):
    return [
        {"date": day, "area": area, "dog_type": name} for name, n in types.items() for _ in range(n)
    ]


EARLIER = seen("2023-03-05", females_notched=20, females_unnotched=20)


def test_a_round_that_kept_only_its_lactating_females_gives_no_share_and_no_density():
    programme = programme_of(sightings=EARLIER + seen("2024-03-05", lactating=5))
    lost = gap("sightings/dog_type", 5, 35, "2024-03", "Hill")
    found = analysed(programme, lost)
    before, after = found["street_counts"]["rounds"]
    assert before["females_sterilised"]["value"] == 0.5
    assert [after[name] for name in ("females_sterilised", "dogs_per_walk", "dogs")] == [None] * 3
    assert sources(losing(programme, lost)).counts.among.sum(axis=1).tolist() == [40, 0]
    assert "The street counts of March 2024 are not used. In book.xlsx, 35 rows" in str(found)


def test_sightings_lost_for_their_date_take_the_count_and_leave_the_share():
    rows = pd.DataFrame(EARLIER).assign(file="book.xlsx")
    found = analysed(programme_of(sightings=rows), gap("sightings/date", 40, 10, area="Hill"))
    (only,) = found["street_counts"]["rounds"]
    assert (only["females_sterilised"]["value"], only["dogs_per_walk"]) == (0.5, None)


def test_an_area_that_lost_its_notched_dogs_is_not_said_to_lag():
    rows = seen("2024-03-05", "Lake", females_notched=500, females_unnotched=500)
    programme = programme_of(sightings=rows + seen("2024-03-05", females_unnotched=30))
    assert [area.name for area in street(programme).lagging] == ["Hill"]
    shown = street(losing(programme, gap("sightings/dog_type", 30, 30, "2024-03", "Hill")))
    assert [area.name for area in shown.areas] == ["Lake"]
    assert shown.rounds[0].females_sterilised.value == pytest.approx(500 / 1030)


def test_whole_tallies_withhold_nothing_and_unread_pups_only_the_pups():
    rows = {"date": "2024-03-05", "notched": 5, "unnotched": 5, "pups": [2] * 5 + [None] * 2}
    programme = programme_of(street_counts=rows)
    whole = losing(programme, gap("street_counts/notched", 7, 3, "2024-03"))
    assert street(whole).as_json() == street(programme).as_json()
    found = analysed(programme, gap("street_counts/pups", 5, 2, "2024-03", cells=True))
    (only,) = found["street_counts"]["rounds"]
    assert (only["sterilised"]["value"], only["pups"]) == (0.5, None)


def unread_pregnancies(wanted):
    """The register with the pregnant cells of some rows blank, and its gaps."""
    rows = books()["surgeries"].assign(area="")
    lost = rows["pregnant"].fillna(False) & wanted(rows)
    rows["pregnant"] = rows["pregnant"].mask(lost)
    gaps = [
        gap("surgeries/pregnant", some["pregnant"].count(), n, str(month), cells=True)
        for month, some in rows.groupby(rows["date"].dt.to_period("M"))
        if (n := lost[some.index].sum())
    ]
    return programme_of(surgeries=rows), gaps


def test_a_register_of_which_only_the_noes_were_read_gives_no_pregnancy_rate():
    programme, gaps = unread_pregnancies(lambda rows: True)
    assert analysed(programme, *gaps)["breeding"]["pregnancy_rate"] is None


def test_a_year_of_unread_pregnancies_is_left_out_of_the_rate():
    programme, gaps = unread_pregnancies(lambda rows: rows["date"].dt.year >= 2018)
    true = breeding(programme_of(surgeries=books()["surgeries"])).rate.value
    assert breeding(programme).rate.value < 0.75 * true
    rate = analysed(programme, *gaps)["breeding"]["pregnancy_rate"]
    assert rate["value"] == pytest.approx(true, rel=0.12)


def test_months_that_lost_their_females_stay_on_file_and_are_unknown_to_the_model():
    rows = books()["surgeries"].assign(area="")
    lost = (rows["sex"] == "female") & (rows["date"] >= "2019-01-01")
    by_month = lost.groupby(rows["date"].dt.to_period("M"))
    gaps = [gap("surgeries/sex", (~n).sum(), n.sum(), str(m)) for m, n in by_month if n.any()]
    careless = programme_of(**books() | {"surgeries": rows[~lost]})
    careful = losing(careless, *gaps)
    assert (carry_on(careless).spays, carry_on(careful).spays) == (0, pytest.approx(55, abs=6))
    assert baseline(careful).females_sterilised.holds(truth()["females_sterilised"])
    assert not baseline(careless).females_sterilised.holds(truth()["females_sterilised"])
    assert "January 2019 to December 2019 are taken as unknown" in of_size(careful)
    assert work_return(careful).total.equals(work_return(careless).total)
    assert "may not be all that were done" in " ".join(
        f.text for f in returns.findings(work_return(careful))
    )


def test_with_no_complete_month_the_present_effort_is_not_known():
    programme = programme_of(surgeries=[{"date": "2024-03-15", "sex": "male"}] * 10)
    found = overview(losing(programme, gap("surgeries/sex", 10, 10, "2024-03")))
    assert "The present effort is not known" in " ".join(map(str, found.answers.values()))
    assert "Surgeries a month" not in [str(card.label) for card in found.cards]


def test_a_few_rows_lost_in_every_month_move_no_figure():
    programme = programme_of(**books() | {"surgeries": books()["surgeries"].assign(area="")})
    kept = books()["surgeries"]["date"].dt.to_period("M").value_counts()
    gaps = [gap("surgeries/sex", n, n // 25, str(month)) for month, n in kept.items()]
    assert jsonable(summary.as_json(losing(programme, *gaps))) == jsonable(
        summary.as_json(programme)
    )


OWNED = fieldwork.questionnaire(np.random.default_rng(1), 100, fieldwork.OwnedDogTruth()).assign(
    area=""
)


@pytest.mark.parametrize(
    ("place", "rows", "section"),
    [
        ("households/dogs", {"dogs": [0] * 20}, "households"),
        ("owned_dogs/age", OWNED, "life_table"),
        ("transects/collared", {"collared": [0] * 20, "uncollared": 1}, "transects"),
    ],
)
def test_a_study_that_lost_many_rows_is_withheld(place, rows, section):
    programme = programme_of(**{place.split("/")[0]: rows})
    assert summary.as_json(programme)[section]
    assert analysed(programme, gap(place, len(pd.DataFrame(rows)), 10))[section] is None


def test_an_unread_answer_takes_only_its_own_figure_from_a_questionnaire():
    programme = programme_of(owned_dogs=OWNED.assign(vaccinated=[False] * 40 + [None] * 60))
    found = analysed(programme, gap("owned_dogs/vaccinated", 40, 60, cells=True))
    assert found["vaccination"] is None
    assert found["life_table"] == jsonable(summary.as_json(programme))["life_table"]


def test_a_lost_day_takes_the_estimate_of_its_own_area_alone():
    days = pd.DataFrame({"day": [1, 2, 3], "seen": 40, "marked_seen": [0, 15, 25]})
    programme = programme_of(mark_resight=pd.concat(days.assign(area=area) for area in "AB"))
    first, second = analysed(programme, gap("mark_resight/seen", 3, 1, area="A"))["mark_resight"]
    assert first["dogs"] is None
    assert second["dogs"]["value"] > 80


def test_lost_days_of_a_campaign_take_its_cover_and_leave_its_doses():
    days = {"date": pd.date_range("2024-03-01", periods=4), "dogs": 100}
    programme = programme_of({"campaign_dogs": 1000}, vaccinations=days)
    found = analysed(programme, gap("vaccinations/dogs", 4, 3, "2024-03"))["vaccination"]
    assert (found["doses"], found["cover"]) == (400, None)
