import io
import json
import zipfile

import numpy as np
import pyproj
import pytest
import shapely

from dogpop_core.errors import DogPopError
from dogpop_core.records.boundaries.outline import outline
from dogpop_core.records.containers import limits, opening, worker
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.reading.flags import parse_map
from tests.records import maps
from tests.records.files import rows_of, says, zipped
from tests.records.maps import SQUARE_KM2, geojson, polygon, square

THREE = {"WARD_NO": [1, 2, 3]}
NAMES = ["São José", "Fort", "Mill Road"]
SHUFFLED = [4, 2, 6, 1, 5, 3]
SIX = [f"Ward {n}" for n in range(1, 7)]
PLACES = ["Fort", "Mill", "Dock", "Lake", "Hill", "Park"]


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    """Starting the worker takes most of the time. The command's tests go through it."""
    monkeypatch.setattr(opening, "_ask_worker", worker.read_book)


def read(data, areas=(), flags=(), **more):
    return read_file("wards", data, areas=areas, mapping=parse_map(flags), **more)


def sizes(reading):
    return [outline(shape).km2 if shape else 0 for shape in rows_of(reading, "areas", "boundary")]


def about(*squares):
    return pytest.approx([n * SQUARE_KM2 for n in squares], rel=0.005)


def problems(reading):
    return [(problem.row, problem.message.code) for problem in reading.problems]


def projected(code):
    move = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform
    return [polygon([list(move(*point)) for point in square(n)]) for n in range(3)]


WRITERS = {
    "geojson": geojson,
    "utf-16": lambda *given: geojson(*given, encoding="utf-16"),
    "cp1252": lambda *given: geojson(*given, encoding="cp1252"),
    "lines": lambda *given: "\r\n".join(map(json.dumps, maps.features(*given))).encode(),
    "sequence": lambda *g: "".join(f"\x1e{json.dumps(f)}\n" for f in maps.features(*g)).encode(),
    "edited": lambda *given: b"// Wards\n" + geojson(*given).replace(b"}}]", b"}},\n]"),
    "kml": maps.kml,
    "kml as declared": lambda *given: maps.kml(*given, encoding="cp850"),
    "kmz": lambda *given: zipped({"doc.kml": maps.kml(*given), "__MACOSX/._doc.kml": "x"}),
    "shapefile": maps.zipped_shapefile,
    "shapefile in cp1252": lambda *given: maps.zipped_shapefile(*given, encoding="cp1252"),
    "shapefile as stated": lambda *g: maps.zipped_shapefile(*g, encoding="cp850", cpg=b"850"),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_every_format_gives_the_same_wards_and_nothing_personal(write):
    columns = {
        "OBJECTID": [1, 2, 3],
        "Ward_No": [3.0, 1.0, 2.0],
        "Ward_Name": NAMES,
        "Zone_No": [1, 1, 2],
        "ZONE_NAME": ["North", "North", "South"],
        "POP_2001": [5, 5, 5],
        "POP_2011": ["1,20,000", 900.0, 0],
        "POP_F": [1, 2, 3],
        "Officer": ["Person A", "Person B", "Person C"],
        "Mobile": [9876500001, 9876500002, 9876500003],
    }
    hole = square(0, 0.005, 80.002, 22.002)[::-1]
    shapes = [polygon(square(0), hole), polygon(square(1)), polygon(square(2))]
    reading = read(write(columns, shapes), ["Ward 01", "Ward 2"])
    assert rows_of(reading, "areas", "area", "other_names", "zone", "people") == [
        ("3", "São José", "North", 120_000),
        ("Ward 01", "Fort", "North", 900),
        ("Ward 2", "Mill Road", "South", None),
    ]
    assert sizes(reading) == about(0.75, 1, 1)
    assert says(reading, "3 areas, which cover 3.1 km²")
    kept = reading.tables["areas"].to_csv() + str(reading.files) + str(reading.notes)
    assert "98765" not in kept
    assert "Person A" not in kept


@pytest.mark.parametrize(
    ("columns", "areas", "heading"),
    [
        ({"FID": range(1, 7), "WardNo": [9, 2, 30, 1, 5, 3]}, SIX, "WardNo"),
        ({"id": range(1, 7), "W": SHUFFLED}, SIX, None),
        ({"AC": range(11, 17), "W": SHUFFLED}, SIX, "W"),
        ({"W": SHUFFLED}, [], None),
        ({"W": [f"Ward {n}" for n in SHUFFLED]}, [], "W"),
        ({"OLD_WARD": SHUFFLED, "NEW_WARD": range(1, 7)}, SIX, None),
        ({"OLD_WARD": range(11, 17), "NEW_WARD": SHUFFLED}, SIX, "NEW_WARD"),
        ({"Ward No": SHUFFLED, "X": PLACES}, PLACES[:4], "X"),
        ({"X": PLACES}, [], None),
        ({"name": PLACES, "OBJECTID": range(1, 7)}, [], "name"),
        ({"name": PLACES, "OBJECTID": range(1, 7)}, SIX, None),
        ({"KGISWardCode": range(20031, 20037), "KGISWardName": PLACES}, [], "KGISWardName"),
        ({"Ward": SHUFFLED, "Zone": ["North", "South"] * 3}, ["North", "South"], None),
        ({"Ward": [1, 2, 3] * 2, "Zone": [1, 1, 1, 2, 2, 2]}, [], None),
        ({"वार्ड संख्या": SHUFFLED, "Ward_Area": [1.5, 2.5, 3, 4.5, 5.5, 6.5]}, [], "वार्ड संख्या"),
    ],
)
def test_the_property_that_names_the_ward_is_found_or_asked_for(columns, areas, heading):
    reading = read(geojson(columns), areas)
    taken = {column.field: column.heading for column in reading.layouts[0].columns}
    assert taken.get("area") == heading
    assert bool(reading.question) is (heading is None)


def test_a_question_has_flags_to_paste_and_its_answer_is_followed():
    data = geojson({"id": range(1, 7), "W": SHUFFLED, "Phone": range(6)})
    refusal = read(data, SIX).terminal_refusal(alone=True)
    assert refusal.index('--map "W=area"') < refusal.index('--map "id=area"')
    assert "6 areas, with 6 named in the records" in refusal
    assert "Phone" not in refusal
    told = read(data, SIX, ["W=area"])
    assert rows_of(told, "areas", "area") == [f"Ward {n}" for n in SHUFFLED]
    for earlier in ({"remembered": told.to_remember}, {"precedents": told.precedents}):
        assert rows_of(read(data, **earlier), "areas", "area") == list(map(str, SHUFFLED))
    overruled = read(data, flags=["id=area"], remembered=told.to_remember)
    assert rows_of(overruled, "areas", "area") == list("123456")
    assert read(data, flags=["kind=none"]).is_left_out


def test_a_bare_name_beside_a_phone_number_is_not_taken_for_the_wards():
    columns = THREE | {"Name": ["Person A", "Person B", "Person C"]}
    assert rows_of(read(geojson(columns)), "areas", "other_names")[0] == "Person A"
    for reading in (
        read(geojson(columns | {"Phone": [1, 2, 3]})),
        read(geojson(columns), flags=["Name=ignore"]),
    ):
        assert rows_of(reading, "areas", "other_names") == [None] * 3


def test_properties_are_found_in_a_kml_description():
    table = "<table><tr><td>FID</td><td>0</td></tr><tr>\n<td>WARD_NO</td> <td>{}</td></tr></table>"
    for form in (table, "Zone: A<br><b>Ward No</b>: {}<br/>"):
        columns = {"name": ["kml_1", "kml_2"], "description": [form.format(7), form.format(9)]}
        assert rows_of(read(maps.kml(columns)), "areas", "area", "other_names") == [
            ("7", None),
            ("9", None),
        ]


def test_coordinates_in_any_known_projection_give_the_true_size_and_place():
    utm = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32644"}}
    degrees = {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}
    for data in (
        geojson(THREE, projected(3857)),
        geojson(THREE, projected(3857), crs=degrees),
        geojson(THREE, projected(32644), crs=utm),
        geojson(THREE, crs=utm),
        geojson(THREE, [polygon([[y, x] for x, y in square(n)]) for n in range(3)]),
        geojson(THREE, [polygon([[*point, 310] for point in square(n)[:-1]]) for n in range(3)]),
        maps.zipped_shapefile(THREE, projected(7755), prj=pyproj.CRS(7755).to_wkt("WKT1_ESRI")),
    ):
        reading = read(data)
        assert sizes(reading) == about(1, 1, 1)
        first = outline(reading.tables["areas"]["boundary"][0]).parts[0][0]
        assert first.min(axis=0) == pytest.approx([80, 22], abs=1e-4)


def test_an_unknown_projection_is_drawn_true_to_form_and_has_no_size():
    utm = pyproj.CRS(32644).to_wkt("WKT1_ESRI")
    for data in (
        geojson(THREE, projected(32644)),
        geojson(THREE, projected(7755)),
        geojson(THREE, [polygon(square(n, 30, 0, 0)) for n in range(3)]),
        maps.zipped_shapefile(THREE, projected(3857), prj=utm),
    ):
        reading = read(data)
        assert np.isnan(sizes(reading)).all()
        assert says(reading, "projection is not known")
        width, height = np.ptp(outline(reading.tables["areas"]["boundary"][0]).parts[0][0], axis=0)
        assert 0.9 < width / height < 1.01


def test_a_broken_shape_costs_only_itself_and_is_reported():
    a, b, c, d, _ = square(4)
    shapes = [
        *(polygon(square(n)) for n in range(4)),
        polygon([a, c, b, d, a]),
        polygon([a, b]),
        polygon([a, b, ["x", 1], a]),
        None,
        polygon([a, b, [0, 0], a]),
        polygon(square(9)),
        {"type": "Point", "coordinates": a},
        {"type": "LineString", "coordinates": [a, b]},
        polygon([[80, 22], [80.02, 22], [80.02, 22.01], [80, 22.01]]),
    ]
    reading = read(geojson({"ward": [*range(1, 10), None, 11, 12, 13]}, shapes))
    assert sizes(reading) == about(1, 1, 1, 1, 0, 0, 0, 0, 0)
    assert problems(reading) == [
        *((row, "shape-broken") for row in (5, 6, 7)),
        (8, "shape-missing"),
        (9, "shape-far-away"),
        (10, "shape-no-name"),
        (13, "shape-surrounds"),
    ]
    assert says(reading, "2 points or lines")


def test_a_damaged_line_costs_only_its_shape():
    lines = list(map(json.dumps, maps.features(THREE)))
    reading = read("\n".join([lines[0], lines[1][:70], lines[2]]).encode())
    assert rows_of(reading, "areas", "area") == ["1", "3"]
    assert problems(reading) == [(2, "shape-unreadable")]


def test_the_shapes_of_one_ward_are_joined_and_counted_once():
    islands = {"type": "MultiPolygon", "coordinates": [[square(5)], [square(7)]]}
    shapes = [*(polygon(square(n)) for n in (0, 1, 3, 3)), islands]
    columns = {"ward": [1, "01", 2, 2, 3], "pop": [10, 20, 30, 30, "many"]}
    reading = read(geojson(columns, shapes))
    assert sizes(reading) == about(2, 1, 2)
    assert rows_of(reading, "areas", "people") == [None, 30, None]
    assert shapely.from_geojson(reading.tables["areas"]["boundary"][0]).geom_type == "Polygon"
    assert {code for _row, code in problems(reading)} == {
        "shape-parts",
        "shape-twice",
        "shapes-disagree",
        "shape-not-a-figure",
    }


def test_closed_lines_are_areas_in_a_file_with_no_polygons():
    lines = [{"type": "LineString", "coordinates": square(n)} for n in range(3)]
    assert sizes(read(geojson(THREE, lines))) == about(1, 1, 1)


def test_of_several_maps_in_a_zip_the_wards_are_read():
    zones = maps.shapefile_parts({"name": ["North"]}, [polygon(square(0, 0.03))], name="a_zones")
    reading = read(zipped(zones | maps.shapefile_parts(THREE)))
    assert rows_of(reading, "areas", "area") == ["1", "2", "3"]
    assert says(reading, 'Passed over: "a_zones.shp"')


def test_a_detailed_boundary_is_made_light_and_stays_valid_and_close():
    turn = np.linspace(0, 2 * np.pi, 20_000)
    radius = 0.01 + 0.001 * np.sin(9 * turn) + np.random.default_rng(1).normal(0, 1e-6, len(turn))
    ring = np.column_stack([80 + radius * np.cos(turn), 22 + radius * np.sin(turn)])[:-1]
    [text] = rows_of(read(geojson({"ward": [1]}, [polygon(ring.tolist())])), "areas", "boundary")
    assert len(text) < 6000
    assert shapely.from_geojson(text).is_valid
    assert shapely.from_geojson(text).hausdorff_distance(shapely.Polygon(ring)) < 2e-5


def bomb():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("doc.kml", "")
        archive.getinfo("doc.kml").file_size = limits.MAX_UNZIPPED_BYTES + 1
    return output.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<!DOCTYPE kml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><kml>&b;</kml>', "XML entities"),
        ('<!DOCTYPE kml [<!ENTITY a SYSTEM "x.txt">]><kml>&a;</kml>'.encode("utf-16"), "entities"),
        (b"<kml><NetworkLink><Link><href>x.kml</href></Link></NetworkLink></kml>", "no boundaries"),
        (bomb(), "when unzipped"),
        (geojson({"ward": [1]}, [{"type": "Point", "coordinates": [80, 22]}]), "no boundaries"),
        (json.dumps(polygon(square(0))).encode(), "have no names"),
        (b'{"type": "Topology", "objects": {"type": "Polygon"}}', "TopoJSON"),
        (b'{"dogs": 3}', "It is JSON"),
        (maps.shapefile_parts(THREE)["maps/wards.shp"], "one part of a shapefile"),
        (zipped({"wards.shp": b""}), "without its .dbf"),
        (b'{"features": [' + b"0," * limits.MAX_SHAPES + b"0]}", "20,000 shapes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_is_told_why(data, cause):
    with pytest.raises(DogPopError, match=cause):
        read(data)


@pytest.mark.parametrize(
    ("file", "wards", "km2", "first", "faults"),
    [
        ("Jaipur_Wards.geojson", 77, 376.2, ("76", None, "HAWA MAHAL"), []),
        ("Jaipur_Wards-SHP.zip", 77, 376.2, ("76", None, "HAWA MAHAL"), []),
        ("Kanpur_wards.geojson", 56, 229.8, ("1", "Old Kanpur", "4"), [6, 16]),
        ("vadodara_wards.kml", 12, 160.6, ("1", "Nyay Mandir", None), []),
    ],
)
def test_real_cities(shared, file, wards, km2, first, faults):
    reading = read((shared / "field/wards" / file).read_bytes())
    assert len(sizes(reading)) == wards
    assert sum(sizes(reading)) == pytest.approx(km2, rel=0.002)
    assert rows_of(reading, "areas", "area", "other_names", "zone")[0] == first
    assert [problem.row for problem in reading.problems] == faults


def test_a_map_that_skips_ward_numbers_says_which():
    assert says(read(geojson({"WARD_NO": [1, 4, 5]})), "the map lacks 2 and 3")
    for whole in ([1, 2, 3], [101, 102, 201]):
        assert not says(read(geojson({"WARD_NO": whole})), "the map lacks")
