"""The register as a picture."""

from dogpop_core.analysis.coverage import Grid
from dogpop_core.charts.chart import Axis, Chart, Series


def surgeries_by_month(grid: Grid) -> Chart:
    months = [month.start_time.date() for month in grid.total.index]
    bars = Series("Surgeries", months, grid.total.to_numpy(), "bars")
    return Chart("Surgeries on file, by month", Axis("", "date"), Axis("Surgeries"), [bars])
