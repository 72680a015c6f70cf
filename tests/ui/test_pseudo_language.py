"""Every page and the PDF in the pseudo-language, where text that skips the catalogue shows."""

import re
from dataclasses import replace

import pytest
from babel.numbers import list_currencies
from streamlit.elements.lib.mutable_expander_container import ExpanderContainer
from streamlit.elements.lib.mutable_popover_container import PopoverContainer
from streamlit.elements.lib.mutable_tab_container import TabContainer
from streamlit.testing.v1 import AppTest

from dogpop_core.analysis.demo import DEMO_CITY, demo
from dogpop_core.analysis.owned_dogs.iringa_tables import CREDIT
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.reading.flags import targets
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.report import contents
from dogpop_core.report.pdf import pdf
from dogpop_core.sources import open_programme
from dogpop_core.store import Store, Upload
from dogpop_core.text import english
from dogpop_core.text.catalogues import PSEUDO
from dogpop_core.ui import APP_FOLDER, ROUTER, page_path
from dogpop_core.ui.planning.planner import FURTHER
from dogpop_core.ui.planning.result import MEASURES
from tests.pseudo import in_pseudo, texts_on, untranslated
from tests.report.reading import pages_of, usual_plans

PAGES = sorted(path.stem for path in (APP_FOLDER / "pages").glob("*.py"))
REGISTER = "\n".join(
    [
        "Date,Sex,Tag,Pregnant,Ward,Species",
        *(f"{day}/0{1 + day % 3}/2024,F,K{day},{'YN'[day % 4 > 0]},7,Dog" for day in range(10, 29)),
        "31/02/2024,F,K1,N,7,Dog",
        "14/03/2024,F,K2,N,7,Cat",
    ]
)
DEVANAGARI = re.compile("[\u0900-\u097f]")
UNCLEAR = "Date,Sex,Procedure\n14/03/2024,F,Spay\n14/03/2024,F,Zork\n14/03/2024,F,Zork"
# What users typed, what the demo's records hold, names from the studies, and currency codes.
OWN = [
    REGISTER,
    UNCLEAR,
    "Town Empty demo register unclear csv Tester block colony Door to door",
    CREDIT,
]
OWN += [area.name for area in DEMO_CITY.areas]
OWN += [*list_currencies(), "CFA CFP"]
# Where rows are shown, fields and their values are as the templates have them, in any language.
STORED = [name.replace("_", " ") for kind in KINDS for name in (kind, *targets(kind))]
STORED += ["yes no", *(c for kind in KINDS.values() for f in kind.fields for c in f.choices)]


@pytest.fixture(autouse=True)
def _everything_open(monkeypatch):
    for fold in (ExpanderContainer, PopoverContainer, TabContainer):
        monkeypatch.setattr(fold, "open", property(lambda _: True, lambda _, __: None))


@pytest.fixture(autouse=True)
def _programmes(data_folder):
    store, data = Store(data_folder), REGISTER.encode()
    store.create_programme("Empty")
    store.create_programme("Town")
    store.import_files("Town", [Upload(read_file("register.csv", data), data)], by="Tester")
    store.save_settings("Town", {"adults": "4000"})


def clinic_words():
    """What the demo's register says of its surgeons, teams and complications."""
    columns = ["surgeon", "team", "complication", "death_cause", "release_area"]
    return demo().records["surgeries"][columns].stack().dropna().unique()


def opened(page, programme, language=PSEUDO):
    app = AppTest.from_file(ROUTER, default_timeout=120)
    app.query_params.update(programme=programme, language=language)
    return app.switch_page(str(page_path(page))).run()


def words_on(app):
    assert not app.exception
    return " ".join(map(str, [*texts_on(app.main), *texts_on(app.sidebar)]))


def missed(app, *allowed):
    assert not app.exception
    texts = [*texts_on(app.main), *texts_on(app.sidebar)]
    assert any("é" in str(text) for text in texts)
    return untranslated(texts, *OWN, *allowed)


@pytest.mark.parametrize("programme", ["demo", "Town", "Empty"])
@pytest.mark.parametrize("page", PAGES)
def test_no_text_on_a_page_skips_the_catalogue(page, programme):
    assert missed(opened(page, programme), *clinic_words(), *STORED * (page == "records")) == []


@pytest.mark.parametrize(
    ("row", "parts"),
    [
        ("go further", FURTHER),
        ("plan chart", [*MEASURES, "Cost"]),
        ("plan controls", ["Doses", "Removal", "Timing", "Assumptions"]),
        ("question asked", ["goal", "budget", "removal"]),
    ],
)
def test_no_text_behind_a_button_of_the_plan_skips_the_catalogue(row, parts):
    app = opened("plan", "Town")
    for part in map(english, parts):
        app.session_state[row] = part
        assert missed(app.run()) == [], part


def test_no_text_of_an_upload_or_its_question_skips_the_catalogue():
    files = [("register.csv", REGISTER.encode(), ""), ("unclear.csv", UNCLEAR.encode(), "")]
    files.append(("Town.csv", b"%PDF-1.7", ""))
    app = opened("records", "Empty").file_uploader[0].set_value(files).run()
    assert app.radio
    assert missed(app, *STORED) == []


@pytest.mark.parametrize("name", ["demo", "Town"])
def test_no_text_in_the_pdf_skips_the_catalogue(name, data_folder):
    programme = open_programme(name, data_folder)
    with in_pseudo():
        pages = pages_of(pdf(contents.report(programme, usual_plans(programme))).data)
    assert untranslated(pages, *OWN, *STORED * (name == "Town")) == []


def test_a_hindi_viewer_leaves_no_words_behind_for_the_next_viewer():
    """Hindi goes first on a new programme, so whatever is kept is made while it is spoken."""
    for page in PAGES:
        hindi, other = opened(page, "Town", "hi"), opened(page, "Town", "en")
        assert DEVANAGARI.search(words_on(hindi.run())), page
        assert not DEVANAGARI.search(words_on(other).replace("हिन्दी", "")), page


def test_nothing_that_is_kept_with_a_programme_holds_worded_text():
    programme = replace(demo())
    with in_pseudo():
        contents.report(programme, usual_plans(programme))
    assert len(programme._results) > 10
    assert re.findall(r"\w*[áéíóú]\w*", repr(programme._results)) == []
