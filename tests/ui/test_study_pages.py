import math
from dataclasses import is_dataclass
from datetime import date

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from streamlit.testing.v1 import AppTest

from dogpop_core.analysis.owned_dogs.study import owned_dogs
from dogpop_core.analysis.population.sizes import survey_sizes
from dogpop_core.analysis.surveys.abundance import mark_resight
from dogpop_core.analysis.surveys.two_class_outlook import two_class
from dogpop_core.models.estimate import Estimate
from dogpop_core.simulate.fieldwork import DEMO_SETTINGS, demo_fieldwork
from dogpop_core.text import _
from dogpop_core.ui import ROUTER, page_path, session
from tests.analysis.losing import gap, losing
from tests.programmes import programme_of

FIELDWORK = demo_fieldwork(15_000, ["Hill", "<b>Lake</b>"], 2024)
TABS = ("Census", "Ages and breeding", "Ownerless dogs", "Vaccination")
FOLDS = (
    "Each area's figures",
    "Can the estimates be trusted?",
    "The model and its evidence",
    "Leslie matrix, growth and elasticities",
    "How much do the settings matter?",
    "How were these figures found?",
)


@pytest.fixture
def opened(monkeypatch):
    def open_page(name, programme):
        monkeypatch.setattr(session, "current_programme", lambda: programme)
        app = AppTest.from_file(ROUTER, default_timeout=120).switch_page(str(page_path(name)))
        for fold in FOLDS:
            app.session_state[f"evidence: {fold}"] = True
        app.session_state["owned dogs tabs"] = TABS[0]
        app.session_state["tabs seen in owned dogs tabs"] = set(map(_, TABS))
        return app.run()

    return open_page


def shown(app):
    assert not app.exception
    return " ".join([each.proto.body for each in app.get("html")] + [m.value for m in app.markdown])


def test_the_slider_shows_where_another_sterilisation_rate_leads(opened):
    app = opened("surveys", programme_of(DEMO_SETTINGS, **FIELDWORK))
    assert "For the whole city that means about" in shown(app)
    assert "&lt;b&gt;Lake" in shown(app)
    assert "Eigenvalues" in shown(app)
    assert "Marks at large, M" in shown(app)
    assert "At 0 surgeries a year" in shown(app.slider[0].set_value(0).run())
    assert "a rise of" in shown(app)


def test_the_overview_traces_a_surveys_size_and_links_to_the_evidence(opened):
    app = opened("overview", programme_of(DEMO_SETTINGS, **FIELDWORK))
    assert "It covered 5.0% of the city, and is scaled up" in shown(app)
    assert "Population" in [link.proto.label for link in app.get("page_link")]


def test_a_lower_threshold_lets_campaigns_be_rarer(opened):
    app = opened("owned_dogs", programme_of(DEMO_SETTINGS | {"most_ownerless": 1.5}, **FIELDWORK))
    assert "1.5 for each owned dog" in shown(app)
    assert "have no owner" in shown(app)
    assert "No collars were lost" in shown(app)
    out_of_reach = shown(app).count("Out of reach")
    assert shown(app.slider[0].set_value(10).run()).count("Out of reach") < out_of_reach


@pytest.mark.parametrize(
    ("name", "needs", "credit", "answer"),
    [
        ("surveys", "It needs a mark", "Totton", "a fall of 69%"),
        ("owned_dogs", "It needs a household census", "Gsell", "about 7,800 owned dogs"),
    ],
)
def test_an_empty_programme_can_open_the_papers_example(opened, name, needs, credit, answer):
    app = opened(name, programme_of())
    assert needs in shown(app)
    assert answer in shown(app.toggle[0].set_value(True).run())
    assert credit in app.info[0].value


def rows(most, **columns):
    return st.lists(st.fixed_dictionaries(columns), min_size=1, max_size=most)


FEW = st.sampled_from([0, 0, 1, 2, 7, 40])
AREA = st.sampled_from(["", "7", "Hill"])
DAY = st.sampled_from([date(2020, 3, 1), date(2020, 3, 2), date(2021, 9, 1), date(2021, 9, 2)])
SEX = st.sampled_from(["female", "female", "male", None])
YES_NO = st.sampled_from([True, False, None])
SPARSE = st.fixed_dictionaries(
    {
        "mark_resight": rows(
            10,
            area=AREA,
            date=DAY | st.none(),
            seen=st.sampled_from([7, 20, 40]),
            marked_seen=st.integers(0, 7),
            newly_marked=FEW | st.none(),
            notched=st.integers(0, 7) | st.none(),
            females=st.integers(0, 7) | st.none(),
            pups=st.integers(0, 7) | st.none(),
        ),
        "sighting_histories": rows(
            30,
            date=DAY,
            history=st.text("01", min_size=1, max_size=3),
            sex=SEX,
            notched=YES_NO,
        ),
        "households": rows(6, dogs=FEW, people=FEW | st.none(), area=AREA),
        "owned_dogs": rows(
            12,
            sex=SEX,
            age=st.sampled_from([0, 0.7, 1, 3, 5, 19]),
            litters_last_year=st.sampled_from([0, 1, 2, None]),
            last_litter_size=FEW | st.none(),
            vaccinated=YES_NO,
        ).flatmap(lambda dogs: st.sampled_from([dogs, dogs * 12])),
        "transects": rows(4, date=DAY | st.none(), area=AREA, collared=FEW, uncollared=FEW),
        "vaccinations": rows(3, date=DAY, dogs=FEW),
    }
)


def assert_sound(figure):
    if isinstance(figure, Estimate):
        assert figure.holds(figure.value)
    if is_dataclass(figure):
        figure = vars(figure)
    if isinstance(figure, dict | list | tuple):
        for part in figure.values() if isinstance(figure, dict) else figure:
            assert_sound(part)
    elif isinstance(figure, float):
        assert math.isfinite(figure)
        assert figure >= 0


@settings(max_examples=12, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(tables=SPARSE, values=st.sampled_from([{}, DEMO_SETTINGS]))
def test_sparse_and_odd_records_give_sound_figures_and_no_traceback(opened, tables, values):
    programme = programme_of(values, **tables)
    owned = owned_dogs(programme)
    results = [owned.census, owned.life, owned.transects, owned.vaccination]
    for result in filter(None, [*results, mark_resight(programme), two_class(programme)]):
        assert_sound(result.as_json())
    assert_sound(survey_sizes(programme))
    for name in ("surveys", "owned_dogs"):
        assert " nan" not in shown(opened(name, programme)).casefold()


def test_a_census_that_is_withheld_says_what_would_bring_it_back(opened):
    programme = losing(programme_of(households={"dogs": [0] * 20}), gap("households/dogs", 20, 9))
    assert "upload the file again" in opened("owned_dogs", programme).warning[0].value
