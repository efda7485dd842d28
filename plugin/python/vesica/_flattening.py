"""How finely arcs are flattened for Shapely, which holds none, unless a context says so."""
from __future__ import annotations

from typing import Any, Iterable, Sequence

#: The defaults of the command for a format without curves.
_METRES, _DEGREES, _SHARE_OF_EXTENT = 1e-3, 1e-8, 1e-6
#: A buffer's circles get at least 70 chords, and at most 22,000.
_MOST_SHARE_OF_DISTANCE, _LEAST_SHARE_OF_DISTANCE = 1e-3, 1e-8


def default_flattening(extent: Sequence[float], crs: Any = None, distances: Iterable[float] = ()) -> float:
    """For arcs within a box, or around it at some distances. `crs` is pyproj's."""
    radii = [abs(distance) for distance in distances if 0 < abs(distance) < float("inf")]
    if crs is not None and crs.is_geographic:
        error = _DEGREES
    elif crs is not None and crs.is_projected:
        error = _METRES / float(crs.axis_info[0].unit_conversion_factor)
    else:
        size = max(extent[2] - extent[0], extent[3] - extent[1], 0)
        error = _SHARE_OF_EXTENT * (size + 2 * max(radii, default=0))
    if not radii:
        return error
    return max(min(error, _MOST_SHARE_OF_DISTANCE * min(radii)), _LEAST_SHARE_OF_DISTANCE * max(radii))
