import re
from datetime import date
from xml.etree import ElementTree

import numpy as np
import pytest

from dogpop_core.charts import printed
from dogpop_core.charts.chart import Axis, Chart, Rule, Series
from dogpop_core.report.fonts import fonts_for

SIZE = (174, 50)
NAMES = Axis("", "category")


def axes_of(chart):
    return printed.figure(chart, SIZE).axes[0]


def labels(axis):
    return [label.get_text() for label in axis.get_ticklabels()]


def glyphs(name):
    """The outlines that a chart needs for one area's name."""
    chart = Chart("", NAMES, Axis(""), [Series("Dogs", [name], [1], "bars")], sideways=True)
    svg = printed.draw(chart, SIZE, list(fonts_for([name]).families.values()))
    label = svg.split(f"<!-- {name} -->")[1].split("</g>")[0]
    return re.findall(r'<use xlink:href="#([^"]+)"', label)


def test_counts_start_at_zero_and_are_written_in_the_programmes_style():
    axes = axes_of(Chart("", NAMES, Axis("Dogs"), [Series("Dogs", ["12", "3"], [2.4e5, 2.5e5])]))
    assert axes.get_ylim()[0] == 0
    assert "1,00,000" in labels(axes.yaxis)
    assert labels(axes.xaxis) == ["12", "3"]


def test_stacked_bars_stand_on_one_another_and_a_pyramid_has_two_sides():
    def spans(*heights):
        series = [Series("", ["Jan"], [height], "bars") for height in heights]
        bars = axes_of(Chart("", NAMES, Axis(""), series, stacked=True)).patches
        return [(bar.get_y(), bar.get_height()) for bar in bars]

    assert spans(3, 4) == [(0, 3), (3, 4)]
    assert spans(-3, 4) == [(0, -3), (0, 4)]


def test_series_that_name_different_areas_are_each_drawn_at_their_own():
    series = [Series("", ["Hill"], [1], "points"), Series("", ["Lake", "Hill"], [2, 3], "points")]
    axes = axes_of(Chart("", NAMES, Axis(""), series, sideways=True))
    assert labels(axes.yaxis) == ["Hill", "Lake"]
    assert axes.lines[1].get_xydata().tolist() == [[2, 1], [3, 0]]


def test_a_rule_at_a_date_meets_the_point_of_that_date():
    days = [date(2024, 1, 31), date(2025, 1, 31)]
    chart = Chart(
        "", Axis("", "date"), Axis(""), [Series("", days, [1, 2])], [Rule(days[1], "", "x")]
    )
    line, rule = axes_of(chart).lines
    assert rule.get_xdata()[0] == line.get_xdata()[1]


def test_an_open_limit_has_no_whisker_but_the_other_limit_keeps_its_own():
    series = Series("", ["Hill"], [100], "points", low=[80], high=[np.nan])
    (whiskers,) = axes_of(Chart("", NAMES, Axis(""), [series])).collections
    assert whiskers.get_segments()[0][:, 1].tolist() == [80, 100]


def test_hindi_is_shaped_with_its_conjuncts_joined_and_its_short_i_in_front():
    (ka,) = glyphs("क")
    assert len(glyphs("क्ष")) == 1
    assert glyphs("कि")[1] == ka


@pytest.mark.parametrize("name", ["Ward $5 to $9", r"$\frac$"])
def test_dollar_signs_in_a_name_are_not_a_formula(name):
    assert len(glyphs(name)) == len(name)


def test_any_name_leaves_the_svg_well_formed():
    chart = Chart("", NAMES, Axis(""), [Series("", ["a\x0bb", "--> <c &"], [1, 2], "bars")])
    svg = printed.draw(chart, SIZE, list(fonts_for([]).families.values()))
    assert ElementTree.fromstring(svg).tag.endswith("svg")
