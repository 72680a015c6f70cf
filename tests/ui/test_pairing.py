import pytest
from streamlit.testing.v1 import AppTest

from dogpop_core.analysis.areas.places import places
from dogpop_core.records.reading.file import read_file
from dogpop_core.sources import open_programme
from dogpop_core.store import Store, Upload
from tests.records import maps
from tests.ui.test_records_page import press, said, uploaded

REGISTER = b"date,sex,area\n2024-03-14,F,Ward 1\n2024-03-14,M,Gandi Nagar\n2024-03-15,M,Market\n"


def page():
    import streamlit as st

    from dogpop_core.ui import pairing, session

    st.session_state["programme"] = "Town"
    pairing.show_unmatched(session.current_programme())


@pytest.fixture
def store(data_folder):
    store = Store(data_folder)
    store.create_programme("Town")
    return store


def test_a_pairing_is_a_change_to_other_names_that_can_be_undone(store, data_folder):
    def now():
        return places(open_programme("Town", data_folder))

    names = ["Market", "Gandhi Nagar", "Market", "Fort"]
    files = {"a.csv": REGISTER, "a.kml": maps.kml({"ward": [1, 2, 3, 4], "ward_name": names})}
    store.import_files("Town", [Upload(read_file(*f), f[1]) for f in files.items()], by="Tester")
    boundaries = now().table["boundary"].dropna().tolist()
    app = AppTest.from_function(page, default_timeout=60).run()
    assert app.expander[0].label == "2 names do not match"
    assert [box.value for box in app.selectbox] == ["Gandi Nagar", "Ward 2"]
    assert "Ward 2 (Gandhi Nagar)" in app.selectbox[1].options
    press(app, "Pair")
    assert now().on_the_list("Gandi Nagar") == ("2", ("Gandhi Nagar", "Gandi Nagar"))

    assert [box.value for box in app.selectbox] == ["Market", None]
    app.selectbox[1].select("Ward 1").run()
    press(app, "Pair")
    assert now().rows == {"Ward 1": 2, "Gandi Nagar": 1}
    assert sorted(now().table["boundary"]) == sorted(boundaries)
    assert not app.expander

    store.undo("Town", store.history("Town")[1].id, by="Tester")
    assert now().unmatched.unlisted == ("Gandi Nagar",)


def test_a_map_is_matched_to_the_sheet_that_is_uploaded_with_it(store):
    app = uploaded(maps.geojson({"X": ["Market", "Gandi Nagar", "Fort"]}), REGISTER)
    assert "3 areas" in said(app)
    press(app, "Confirm")
    assert list(store.records("Town")["areas"]["area"]) == ["Market", "Gandi Nagar", "Fort"]
