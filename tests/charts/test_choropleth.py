import json
from xml.etree import ElementTree

import pytest
import shapely
from matplotlib import rc_context

from dogpop_core.charts import interactive, printed
from dogpop_core.charts.choropleth import Region, Shades, choropleth
from dogpop_core.charts.map_shapes import SIDE, flattened
from dogpop_core.models.estimate import Estimate
from dogpop_core.records.boundaries.outline import signed_area
from dogpop_core.report.fonts import fonts_for
from tests.records.maps import polygon, square

NAME = "<b>$Fort$</b> वार्ड"


def boundary(*rings, **more):
    return json.dumps(polygon(*rings) | more)


def town(**options):
    regions = [
        Region(
            "Ward 01", boundary(square(0)), Estimate(0.85, 0.8, 0.9), details=["Counted in May"]
        ),
        Region(NAME, boundary(square(1)), 0.2, counted=False),
        Region("Ward 3", boundary(square(2)), None),
        Region("Airport", None, 0.5),
    ]
    return choropleth("Cover", "Sterilised", regions, "share", **options)


def test_counted_estimated_and_unknown_areas_look_different_and_say_so():
    drawn = json.loads(json.dumps(interactive.draw(town(highlighted=NAME), 400)))["map"]
    areas = {area["label"]: area for area in drawn["areas"]}
    assert {label: (a["look"]["fill"], a["look"]["pattern"]) for label, a in areas.items()} == {
        "1": (Shades.TEAL.value[4], None),
        NAME: (Shades.TEAL.value[1], "lines"),
        "3": ("#FFFFFF", "dots"),
    }
    assert areas["1"]["hover"] == ["Sterilised: 85% (80% to 90%)", "Counted in May"]
    assert areas[NAME]["hover"] == ["Sterilised: 20%", "Estimated, not counted"]
    assert [name for name, _look in drawn["legend"]] == [
        *("Under 20%", "20% to 40%", "40% to 60%", "60% to 80%", "80% or more"),
        *("Estimated, not counted", "No figure"),
    ]
    assert (drawn["note"], drawn["highlighted"]) == ("Not on the map: Airport.", NAME)
    assert list(town().table()["Counted"]) == ["Yes", "No", "Yes", "Yes"]


@pytest.mark.parametrize(
    ("values", "legend"),
    [
        ([0, 90, 210, 390, 1040, 2600, 9000], "Under 200|200 to 400|400 to 1,000|1,000 to 2,500|"),
        ([0, 0], "Under 1|1 or more"),
        ([float("nan")], "No figure"),
    ],
)
def test_numbers_are_classed_at_round_steps(values, legend):
    regions = [Region(str(n), boundary(square(n)), value) for n, value in enumerate(values)]
    keys = choropleth("", "Dogs", regions).map.legend
    assert "|".join(str(name) for name, _look in keys).startswith(legend)


def test_with_no_boundary_there_is_no_map():
    assert choropleth("", "", [Region("A", None, 1), Region("B", "{}", 2)]) is None


def test_proportions_are_true_and_north_is_up():
    far_north = {"low": boundary(square(0, south=60)), "high": boundary(square(0, south=60.01))}
    flat = flattened(far_north | {"elsewhere": boundary(square(0, 1, 0, 0), unplaced=True)})
    assert set(flat) == {"low", "high"}
    assert flat["low"].rings[0].max(axis=0) == pytest.approx([SIDE / 4, SIDE], abs=1)
    assert flat["high"].spot[1] < flat["low"].spot[1]


def test_a_hole_stays_empty_and_no_label_falls_in_it():
    flat = flattened({"ring": boundary(square(0), square(0, 0.006, 80.002, 22.002))})["ring"]
    outer, hole = flat.rings
    assert signed_area(outer) * signed_area(hole) < 0
    assert shapely.Polygon(outer, [hole]).contains(shapely.Point(flat.spot))


@pytest.mark.filterwarnings("ignore:Glyph")
def test_on_paper_a_label_shows_where_it_fits_and_a_name_is_only_text():
    def labels(width_mm):
        with rc_context({"text.parse_math": False}):
            axes = printed.figure(town(), (width_mm, 60)).axes[0]
        assert axes.bbox.width / axes.bbox.height == pytest.approx(3 * 0.927, rel=0.01)
        return {text.get_text() for text in axes.texts}

    fonts = fonts_for(printed.categories(town()))
    svg = printed.draw(town(highlighted=NAME), (174, 60), list(fonts.families.values()))
    assert "b" not in {element.tag.split("}")[1] for element in ElementTree.fromstring(svg).iter()}
    assert "Devanagari" in svg
    assert (labels(174), labels(60)) == ({"1", NAME, "3"}, {"1", "3"})
