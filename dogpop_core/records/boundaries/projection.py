"""Coordinates become longitude and latitude, or are left unplaced: a size is never guessed."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dogpop_core.records.boundaries.outline import Ring
from dogpop_core.text import Text, _

_WIDEST_WARD_DEGREES = 5
_ARCTIC = 66.5
_MARGIN_DEGREES = 10
_WEB_MERCATOR = "EPSG:3857"
# West, south, east and north in millions of metres: where Web Mercator gives numbers that UTM and
# the national grids do not. They take in most of the Americas, Asia's south and Africa's south.
_ONLY_WEB_MERCATOR = (
    (-20.1, -8, -3.5, 9),
    (6.6, 0, 13, 4.5),
    (6.6, -6, 20.1, 2),
    (2.2, -6, 6.6, 0.3),
)


@dataclass(frozen=True)
class Placing:
    move: Callable[[Ring], Ring]
    note: Text | None = None
    placed: bool = True


def placing(projection: str, middle: tuple[float, float], width: float) -> Placing:
    """`middle` and `width` are those of a usual shape, in the file's own numbers."""
    x, y = middle
    if abs(x) <= 180 and abs(y) <= 180 and width < _WIDEST_WARD_DEGREES:
        # A file that was converted to degrees often keeps the name of its old projection.
        if abs(y) <= _ARCTIC:
            return Placing(lambda points: points)
        if abs(x) <= _ARCTIC:
            swapped = _("Latitude seems to come before longitude, so the two were swapped.")
            return Placing(lambda points: points[:, ::-1], swapped)
    if stated := _from(projection, middle):
        return Placing(stated)
    likely = any(w < x / 1e6 < e and s < y / 1e6 < n for w, s, e, n in _ONLY_WEB_MERCATOR)
    # A projection of its own that could not be used is still not Web Mercator.
    if likely and "PROJC" not in projection and (move := _from(_WEB_MERCATOR, middle)):
        said = _("The coordinates are in metres, and were read as Web Mercator, as web maps use.")
        return Placing(move, said)
    unknown = _(
        "The file's projection is not known. The areas can be drawn, but their sizes in km² cannot "
        "be worked out. To get them, save the file in WGS 84, or zip it with its .prj file."
    )
    scale = 10.0 ** np.ceil(np.log10(max(abs(x), abs(y), 100 * width, 1e-9)) - 1)
    return Placing(lambda points: points / scale, unknown, placed=False)


def _from(projection: str, middle: tuple[float, float]) -> Callable[[Ring], Ring] | None:
    """None unless this is a known projection, and the shapes lie where it is used."""
    import pyproj

    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    # Only a code or well-known text: PROJ's own syntax can name files.
    code = re.fullmatch(r"[\w:./#-]*?(EPSG|ESRI)\b.*?(\d+)", projection.strip()[:200], re.I)
    try:
        if code and code[2] in ("900913", "102100", "102113", "3785"):
            crs = pyproj.CRS(_WEB_MERCATOR)
        elif code:
            crs = pyproj.CRS.from_authority(code[1].upper(), code[2])
        else:
            crs = pyproj.CRS.from_wkt(projection.strip())
        transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        return None
    longitude, latitude = transformer.transform(*middle)
    used = (pyproj.CRS(number) if (number := crs.to_epsg()) else crs).area_of_use
    west, south, east, north = used.bounds if used else (-180, -80, 180, 80)
    inside = south - _MARGIN_DEGREES < latitude < north + _MARGIN_DEGREES and (
        west > east or west - _MARGIN_DEGREES < longitude < east + _MARGIN_DEGREES
    )
    if not (crs.is_projected and inside):
        return None
    return lambda points: np.column_stack(transformer.transform(points[:, 0], points[:, 1]))
