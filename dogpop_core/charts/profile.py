"""The profile-likelihood plot, from which a fit's limits are read."""

from dogpop_core.charts.chart import Axis, Chart, Colour, Rule, Series
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.fitting import LIKELIHOOD_DROP, Curve
from dogpop_core.text import Text, _, number, share


def profile_chart(title: Text, parameter: Axis, curve: Curve, estimate: Estimate) -> Chart:
    limits = [limit for limit in (estimate.low, estimate.high) if limit is not None]
    written = share(estimate, 1) if parameter.kind == "share" else number(estimate, 3)
    best = _("Best: {value}", value=written.value)
    marked = _("95% limits: {limits}", limits=written.span)
    return Chart(
        title,
        parameter,
        Axis(_("Log-likelihood, from its peak"), limits=(-5, 0.4)),
        [
            Series(_("Profile"), curve.values, -curve.log_likelihood_drops),
            Series(best, [estimate.value], [0], "points", Colour.MODEL),
            Series(marked, limits, [-LIKELIHOOD_DROP] * len(limits), "points", Colour.OBSERVED),
        ],
        [Rule(-LIKELIHOOD_DROP, number(-LIKELIHOOD_DROP, 2))],
    )
