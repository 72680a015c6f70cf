"""Boundary files through the command, the capped process and the store."""

import json

from click.testing import CliRunner

from dogpop_core.analysis.areas.places import places
from dogpop_core.cli import main
from dogpop_core.sources import open_programme
from dogpop_core.store import Store
from tests.records import maps

NAMES = ["Fort", "Mill", "Dock"]
REGISTER = "date,sex,area\n2024-03-14,F,Fort\n2024-03-14,M,Mill\n"


def run(folder, command, files, *more):
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return CliRunner().invoke(main, [command, *(str(folder / name) for name in files), *more])


def test_a_map_is_matched_to_the_stored_records_and_can_be_undone(tmp_path, data_folder):
    run(tmp_path, "import", {"a.csv": REGISTER.encode()}, "--programme=Town")
    wards = {"a.zip": maps.zipped_shapefile({"X": NAMES, "Phone": ["98765 43210"] * 3})}
    assert "3 areas" in run(tmp_path, "import", wards, "--programme=Town").output
    table = places(open_programme("Town", data_folder)).table
    assert table["km2"].round(2).to_dict() == dict.fromkeys(NAMES, 1.14)
    store = Store(data_folder)
    store.undo("Town", store.history("Town")[0].id, by="Tester")
    assert not places(open_programme("Town", data_folder)).table["listed"].any()


def test_a_map_is_matched_to_the_files_that_follow_it(tmp_path):
    files = {"map.txt": maps.kml({"X": NAMES}), "a.csv": REGISTER.encode()}
    read = json.loads(run(tmp_path, "analyse", files, "--json").stdout)["files"]
    assert [(table["kind"], table["rows"]) for table in read] == [("areas", 3), ("surgeries", 2)]


def test_a_map_that_was_cut_off_is_refused(tmp_path):
    result = run(tmp_path, "analyse", {"map.geojson": maps.geojson({"ward": [1, 2]})[:-30]})
    assert result.exit_code
    assert "cut off" in result.output
