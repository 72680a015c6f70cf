import json

import pytest

from dogpop_core.records.reading.file import read_file
from dogpop_core.store import Store, Upload
from tests.records import maps
from tests.ui.test_pages import opened, shown

REGISTER = b"date,sex,area\n2024-03-14,F,Ward 1\n2024-03-14,M,<b>Fort</b>\n2024-03-15,M,Ward 1\n"
MAP = maps.geojson({"ward": [1, 2, 3]})


def drawn(app):
    """By title."""
    sent = (json.loads(each.proto.json or "{}") for each in app.main.get("bidi_component"))
    return {each["title"]: each["figure"] for each in sent if "figure" in each}


def test_a_chosen_ward_is_marked_and_shows_its_work_and_its_forecast_under_the_plan():
    app = opened("areas", "demo")
    assert "With “Carry on”, expect" in shown(app)
    app.selectbox(key="area of demo").select("Old Mint")
    app.button_group(key="areas view").set_value("Spays needed").run()
    charts = drawn(app)
    assert charts["Spays needed in each area"]["map"]["highlighted"] == "Old Mint"
    assert {"Counts in this area", "This area: Surgeries in each period"} < set(charts)
    assert "With “Move the teams”, expect" in shown(opened("areas", "demo", where="most-needed"))


@pytest.mark.parametrize(
    ("files", "words", "chart"),
    [
        ({"a.geojson": MAP}, "3 are on the map", "The areas on the map"),
        ({"a.csv": REGISTER}, "&lt;b&gt;Fort", "Surgeries on file in each area"),
        ({"a.csv": REGISTER, "a.geojson": MAP}, "33% of the surgeries", "Surgeries on file in"),
    ],
)
def test_with_no_size_the_page_shows_what_is_on_file(data_folder, files, words, chart):
    store = Store(data_folder)
    store.create_programme("Town")
    store.import_files("Town", [Upload(read_file(*f), f[1]) for f in files.items()], by="Tester")
    app = opened("areas", "Town")
    assert words in shown(app)
    assert "do not say how many dogs" in shown(app)
    assert any(title.startswith(chart) for title in drawn(app))
