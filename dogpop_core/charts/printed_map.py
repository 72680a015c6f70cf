"""A map on paper, with its legend at its side."""

import textwrap

import numpy as np
from matplotlib import patches as drawn
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path

from dogpop_core.charts.chart import Colour, Look, Map, Patch
from dogpop_core.text import Text

_LEGEND_INCHES = 1.55
_LABEL_POINTS = (7, 5.5, 4.5)
_HATCHES = {"lines": "//////", "dots": "...", None: None}
_EDGE = "#4A565C"


def draw_map(figure: Figure, shown: Map, unit: Text) -> None:
    inches, (width, height) = figure.get_size_inches(), shown.size
    foot = 0.2 if shown.note else 0
    a_unit = min((inches[0] - _LEGEND_INCHES) / width, (inches[1] - foot) / height) * 0.98
    across, up = np.array([width, height]) * a_unit / inches
    left = (1 - across - _LEGEND_INCHES / inches[0]) / 2
    axes = figure.add_axes((left, 0.995 - up, across, up), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    for patch in shown.patches:
        path = Path.make_compound_path(*(Path(ring, closed=True) for ring in patch.shape.rings))
        axes.add_artist(_styled(drawn.PathPatch(path, clip_on=False), patch.look))
        if patch.name == shown.highlighted:
            for colour, points in (("white", 3), (Colour.OBSERVED.value, 1.6)):
                edge = drawn.PathPatch(path, fill=False, ec=colour, lw=points, joinstyle="round")
                axes.add_artist(edge).set(zorder=2, clip_on=False)
        _label(axes, patch, a_unit * figure.dpi)
    figure.legend(
        [_styled(drawn.Rectangle((0, 0), 1, 1), look) for _name, look in shown.legend],
        [str(name) for name, _look in shown.legend],
        title=textwrap.fill(str(unit), 24),
        loc="upper left",
        bbox_to_anchor=(left + across + 0.01, 1),
        alignment="left",
        frameon=False,
        handleheight=1.3,
    )
    figure.text(0, 0.005, " ".join(str(shown.note).split()), va="bottom")


def _styled(shape: drawn.Patch, look: Look) -> drawn.Patch:
    shape.set(fc=look.fill, ec=_EDGE, lw=0.3, joinstyle="round", hatch=_HATCHES[look.pattern])
    shape.set(hatchcolor=(look.ink, 0.6), hatch_linewidth=0.4)
    return shape


def _label(axes: Axes, patch: Patch, pixels_a_unit: float) -> None:
    """In the largest size that fits, if any does."""
    width, height = np.array(patch.shape.room) * pixels_a_unit
    label = axes.text(*patch.shape.spot, patch.label, ha="center", va="center_baseline")
    label.set(color=patch.look.ink, fontsize=_LABEL_POINTS[0])
    if patch.look.pattern or patch.always_labelled:
        label.set_bbox({"boxstyle": "round,pad=0.08", "fc": patch.look.fill, "ec": "none"})
    needs = label.get_window_extent().width / _LABEL_POINTS[0], 0.8 * axes.figure.dpi / 72
    most = min(width / max(needs[0], 1e-9), height / needs[1])
    if fitting := [points for points in _LABEL_POINTS if points <= most]:
        label.set_fontsize(fitting[0])
    elif patch.always_labelled:
        label.set_fontsize(_LABEL_POINTS[-1])
    else:
        label.remove()
