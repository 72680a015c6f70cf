"""The profile-likelihood plot, from which a fit's limits are read."""

from dogpop_core.charts.chart import Axis, Chart, Colour, Rule, Series
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.fitting import DROP, Curve


def profile_chart(title: str, parameter: Axis, curve: Curve, estimate: Estimate) -> Chart:
    limits = [limit for limit in (estimate.low, estimate.high) if limit is not None]
    return Chart(
        title,
        parameter,
        Axis("Log-likelihood, from its peak", limits=(-5, 0.4)),
        [
            Series("Profile likelihood", curve.values, -curve.drops),
            Series("Best value", [estimate.value], [0], "points", Colour.MODEL),
            Series("95% limits", limits, [-DROP] * len(limits), "points", Colour.OBSERVED),
        ],
        [Rule(-DROP, "−1.92")],
    )
