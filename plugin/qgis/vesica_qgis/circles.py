"""Whole circles as two arcs. QGIS measures no area within a ring that is one arc of three points."""
from __future__ import annotations

import math
from typing import Any

import vesica
from qgis.core import QgsCircularString, QgsPoint

from .geometry_types import parse

#: A new point is a sum of the rounded centre and the rounded radius, so it is off by under two ulps in each
#: of x and y. A half circle moves by no more than its middle point does.
_ULPS_MOVED = 4


def _is_one_arc(ring: Any) -> bool:
    return bool(ring.numPoints() == 3 and ring.hasCurvedSegments())


def _halved(ring: Any, clockwise: bool) -> Any:
    if not _is_one_arc(ring):
        return ring.clone()
    start, opposite, _ = ring.points()
    x, y = (start.x() + opposite.x()) / 2, (start.y() + opposite.y()) / 2
    dx, dy = (start.x() - opposite.x()) / 2, (start.y() - opposite.y()) / 2
    left, right = QgsPoint(x - dy, y + dx), QgsPoint(x + dy, y - dx)
    result = QgsCircularString()
    result.setPoints([start, right, opposite, left, start] if clockwise
                     else [start, left, opposite, right, start])
    return result


def halve_circles(wkb: bytes) -> tuple[bytes, float]:
    """A plane area with its circles halved, unless that makes it invalid, and how far its boundary moved."""
    geometry, changed = parse(wkb), False
    for polygon in geometry.parts():
        shell = polygon.exteriorRing()
        holes = [polygon.interiorRing(index) for index in range(polygon.numInteriorRings())]
        if shell and any(map(_is_one_arc, [shell, *holes])):
            polygon.setInteriorRings([_halved(hole, clockwise=True) for hole in holes])
            polygon.setExteriorRing(_halved(shell, clockwise=False))
            changed = True
    result = bytes(geometry.asWkb())
    if not changed or not vesica.is_valid(result):
        return wkb, 0
    largest = max(abs(bound) for bound in vesica.extent(result) or [0.0])
    return result, _ULPS_MOVED * math.ulp(largest)
