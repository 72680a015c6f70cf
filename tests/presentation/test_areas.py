from dataclasses import replace

import pytest

from dogpop_core.analysis.areas.naming import Frame
from dogpop_core.analysis.areas.standing import areas_now
from dogpop_core.analysis.areas.work_list import work_list
from dogpop_core.analysis.demo import demo
from dogpop_core.charts.areas import city
from dogpop_core.models.estimate import Estimate
from dogpop_core.presentation import areas
from dogpop_core.presentation.areas import AREAS
from dogpop_core.presentation.areas_tables import SPAYS, STERILISED, details, facts_table
from dogpop_core.presentation.findings import Tone
from dogpop_core.presentation.overview import LAGGING, NEXT, overview
from tests.presentation.saying import said
from tests.programmes import programme_of, said_on


def register(*names):
    return {"date": "2024-03-01", "sex": "female", "area": list(names)}


def with_jobs(monkeypatch, module, jobs):
    changed = replace(work_list(demo()), jobs=tuple(jobs))
    monkeypatch.setattr(f"dogpop_core.{module}.work_list", lambda _: changed)


def test_the_answer_comes_first_and_the_overview_agrees_with_it():
    work, answers = work_list(demo()), overview(demo()).answers
    first, words = work.jobs[0].name, said(AREAS.findings(demo()), *work.by_name)
    reached = sum(round(job.females_sterilised.value, 2) >= 0.7 for job in work.jobs)
    assert words.startswith(f"Go next to {first}. It needs about")
    assert f"{reached} of 18 areas are there" in words
    assert f"not worked lately in {first}" in words
    assert str(answers[LAGGING]).startswith(f"Under 70% of females are sterilised in {first}")
    assert str(answers[NEXT]).startswith(f"Send the teams to {first} next.")


def test_a_first_area_that_may_need_nothing_is_only_a_guess(monkeypatch):
    first, *rest = work_list(demo()).jobs
    unsure = replace(first, spays=Estimate(580, 0, 3900))
    with_jobs(monkeypatch, "presentation.areas", [unsure, *rest])
    assert said_on(AREAS, demo()).startswith("It is not clear where to go next.")


def test_with_no_work_or_count_in_any_area_nobody_is_sent_anywhere(monkeypatch):
    jobs = work_list(demo()).jobs
    blind = [replace(j, area=replace(j.area, surgeries=None, last_counted=None)) for j in jobs]
    with_jobs(monkeypatch, "presentation.areas", blind)
    words = said_on(AREAS, demo())
    assert "size of each area alone" in words
    assert "Go next" not in words
    assert "no dog as sterilised" not in words
    none = (replace(job, females_sterilised=Estimate(0, 0, 0)) for job in blind)
    with_jobs(monkeypatch, "presentation.areas", none)
    assert "no dog as sterilised" in said_on(AREAS, demo())


@pytest.mark.parametrize(
    ("frame", "words"),
    [(Frame.ROUTES, "are the counting routes"), (Frame.RECORDS, "only the areas that the records")],
)
def test_figures_that_are_not_for_a_list_of_wards_say_so(monkeypatch, frame, words):
    assert words not in said_on(AREAS, demo())
    monkeypatch.setattr(areas, "frame", lambda _: frame)
    assert words in said_on(AREAS, demo())


def test_the_json_names_every_area_even_with_no_size():
    assert AREAS.json(programme_of(surgeries=register(""))) == {"areas": None}
    unknown = dict.fromkeys(("adults", "females_sterilised", "spays_needed"))
    assert AREAS.json(programme_of(areas={"area": ["Fort", "Lake"]}))["areas"] == [
        {"area": name, **unknown, "has_boundary": False} for name in ("Fort", "Lake")
    ]


@pytest.mark.parametrize(
    ("loose", "tone", "on_overview"),
    [(1, Tone.NOTE, False), (10, Tone.CAUTION, False), (60, Tone.CAUTION, True)],
)
def test_unmatched_names_weigh_as_much_as_their_work(monkeypatch, loose, tone, on_overview):
    monkeypatch.setattr(areas, "baseline", lambda _: True)
    rows = register(*["Fort"] * 200, *["Laek"] * loose)
    programme = programme_of(areas={"area": ["Fort", "Lake"]}, surgeries=rows)
    assert [each.tone for each in AREAS.findings(programme) if "Laek" in each.text] == [tone]
    assert bool(areas.doubts(programme)) is on_overview


@pytest.mark.parametrize(
    ("counted", "worked", "warned"), [("7", "", True), ("Ward 7", "", False), ("7", "7", False)]
)
def test_a_bare_number_that_may_be_a_route_is_pointed_out(counted, worked, warned):
    programme = programme_of(
        areas={"area": ["Ward 7", "Ward 8"]},
        surgeries=register(worked),
        street_counts={"date": ["2024-03-01"], "area": counted, "total": 30},
    )
    assert ('"7" is taken to be ward 7' in said_on(AREAS, programme)) is warned


def test_without_boundaries_the_neediest_of_many_areas_are_ranked(monkeypatch):
    job = work_list(demo()).jobs[0]
    many = [
        replace(
            job.area,
            name=f"Ward {n}",
            has_boundary=False,
            spays_needed=Estimate(n, 0, 2 * n),
            last_counted=job.area.last_counted if n % 2 else None,
        )
        for n in range(1, 401)
    ]
    assert city(demo(), STERILISED).map
    with_jobs(monkeypatch, "charts.areas", (replace(job, area=each) for each in many))
    chart = city(demo(), SPAYS)
    assert str(chart.title) == "Spays needed: the highest 20 of 400 areas"
    counted, estimated = chart.series
    assert counted.x == estimated.x == [f"Ward {n}" for n in range(400, 380, -1)]
    assert (estimated.y[0], counted.y[1]) == (400, 399)


def test_a_numbered_ward_is_shown_with_its_name():
    town = programme_of(areas={"area": ["1", "2"], "other_names": ["Fort", None]})
    assert str(next(details(areas_now(town)[0]))) == "Also called Fort."
    assert str(facts_table(town).iloc[0, 1]) == "Fort"
