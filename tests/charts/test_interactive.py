import json
from datetime import date

import plotly.graph_objects as go
import pytest

from dogpop_core.charts.chart import Axis, Chart, Rule, Series
from dogpop_core.charts.interactive import draw
from dogpop_core.charts.ticks import y_ticks
from dogpop_core.models.estimate import Estimate

DAYS = [date(2024, 1, 31), date(2024, 2, 29)]


@pytest.mark.parametrize("mark", ["line", "points", "bars"])
@pytest.mark.parametrize("sideways", [False, True])
def test_every_kind_of_series_is_a_figure_that_plotly_accepts(mark, sideways):
    series = Series.of("Dogs", DAYS, [Estimate(5, 4, 6), Estimate(7, 6, None)], mark)
    rules = [Rule(DAYS[0], "Now", "x"), Rule(6, "Goal")]
    chart = Chart("Dogs", Axis("", "date"), Axis("Dogs"), [series], rules, sideways=sideways)
    checked = go.Figure(json.loads(json.dumps(draw(chart, 300), allow_nan=False)))
    assert checked.layout["yaxis" if sideways else "xaxis"].type == "date"
    assert checked.layout.shapes[0]["y0" if sideways else "x0"] == "2024-01-31"
    assert chart.table()["Low"].tolist() == [4, 6]


def test_area_names_stay_text_and_numbers_among_them_stay_categories():
    series = Series("<b>North</b>", ["12", '<a href="x">7</a>'], [1, 2], "bars")
    figure = draw(Chart("", Axis("", "category"), Axis(""), [series]), 300)
    assert figure["data"][0]["name"] == "&lt;b&gt;North&lt;/b&gt;"
    assert figure["data"][0]["x"] == ["12", '&lt;a href="x"&gt;7&lt;/a&gt;']
    assert figure["layout"]["xaxis"]["type"] == "category"


def test_counts_start_at_zero_and_ticks_follow_the_programmes_style():
    stack = [Series(name, ["a"], [600_000], "bars") for name in "FM"]
    ticks = y_ticks(Chart("", Axis(""), Axis(""), stack, stacked=True))
    assert ticks.labels == ["0", "5,00,000", "10,00,000"]
    assert ticks.limits[1] > 1_200_000


def test_a_bar_is_read_out_in_the_programmes_style():
    bars = Series("Cost", ["a", "b"], [3_261_000.4, float("nan")], "bars")
    figure = draw(Chart("", Axis("", "category"), Axis(""), [bars]), 300)
    assert figure["data"][0]["hovertext"] == ["32,61,000", ""]
