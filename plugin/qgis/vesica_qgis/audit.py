"""Reads a written file back, and tells what its format did to the geometry."""
from __future__ import annotations

import bisect
import math
import struct
from typing import NamedTuple

import vesica
from osgeo import gdal

from .destination import Destination, driver_item
from .table import Row

Vertex = tuple[float, float]

_POINT, _LINE, _POLYGON, _ARCS, _TRIANGLE = 1, 2, 3, 8, 17
#: QGIS marks its 2.5D types with this bit, and the others as ISO does, by thousands.
_HAS_Z = 1 << 31
_GEOJSON_LIMIT = "OGR_GEOJSON_MAX_OBJ_SIZE"


class Audit(NamedTuple):
    #: How far any vertex has moved.
    shift: float = 0
    #: Whether a valid feature reads back invalid.
    is_spoiled: bool = False
    warnings: tuple[str, ...] = ()


def _collect(wkb: bytes, at: int, vertices: set[Vertex]) -> int:
    """Adds the vertices of the geometry that starts `at` a byte, and gives its end."""
    order = "<" if wkb[at] else ">"
    (code,) = struct.unpack_from(f"{order}I", wkb, at + 1)
    ordinates, kind = divmod(code & ~_HAS_Z, 1000)
    width, at = 2 + bool(code & _HAS_Z) + (ordinates + 1) // 2, at + 5

    def count() -> int:
        nonlocal at
        at += 4
        return int(struct.unpack_from(f"{order}I", wkb, at - 4)[0])

    if kind not in (_POINT, _LINE, _POLYGON, _ARCS, _TRIANGLE):
        for _ in range(count()):
            at = _collect(wkb, at, vertices)
        return at
    for _ in range(count() if kind in (_POLYGON, _TRIANGLE) else 1):
        size = width * (1 if kind == _POINT else count())
        numbers = struct.unpack_from(f"{order}{size}d", wkb, at)
        at += 8 * size
        if size and not math.isnan(numbers[0]):
            vertices.update(zip(numbers[::width], numbers[1::width]))
    return at


def _vertices(wkb: bytes | None) -> set[Vertex]:
    vertices: set[Vertex] = set()
    if wkb:
        _collect(wkb, 0, vertices)
    return vertices


def _distance(vertex: Vertex, ordered: list[Vertex]) -> float:
    """To the nearest of some sorted vertices."""
    start, least = bisect.bisect(ordered, vertex), math.inf
    if start < len(ordered):
        least = math.dist(vertex, ordered[start])
    for side in range(start - 1, -1, -1), range(start + 1, len(ordered)):
        for index in side:
            if abs(ordered[index][0] - vertex[0]) >= least:
                break
            least = min(least, math.dist(vertex, ordered[index]))
    return least


def _shift(written: set[Vertex], read: set[Vertex]) -> float:
    moved = written - read
    ordered = sorted(read) if moved else []
    return max((_distance(vertex, ordered) for vertex in moved), default=0)


def _geometries(source: str) -> list[bytes | None] | None:
    """GDAL reads them, since QGIS would keep the file open. Its failure is an exception or None."""
    path, _, name = source.partition("|layername=")
    limit = gdal.GetThreadLocalConfigOption(_GEOJSON_LIMIT, None)
    gdal.SetThreadLocalConfigOption(_GEOJSON_LIMIT, "0")
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR, open_options=["@WRITE_GFS=NO"])
        if dataset is None:
            return None
        layers = [dataset.GetLayer(index) for index in range(dataset.GetLayerCount())]
        for layer in [each for each in layers if each.GetName() == name] or layers:
            geometries = [feature.GetGeometryRef() and bytes(feature.GetGeometryRef().ExportToIsoWkb())
                          for feature in layer]
            if geometries:
                return geometries
        return []
    except RuntimeError:
        return None
    finally:
        gdal.PopErrorHandler()
        gdal.SetThreadLocalConfigOption(_GEOJSON_LIMIT, limit)


def _invalid(geometries: list[bytes | None]) -> set[int]:
    return {fault.features[0] for fault in vesica.Layer(geometries).check()}


def read_back(source: str, place: Destination, rows: list[Row]) -> Audit:
    def doubt(cause: str) -> Audit:
        warning = f"{source} is not certified, and the error bound does not cover it: {cause}."
        return Audit(warnings=(warning,))

    written = [wkb for wkb, _ in rows]
    if place.is_exact or not any(map(_vertices, written)):
        return Audit()
    if place.appends:
        return doubt("the layer that was appended to may round coordinates")
    is_table = driver_item(place.driver, "DCAP_NONSPATIAL") == "YES"
    read: list[bytes | None] | None = [None] * len(rows) if is_table else _geometries(source)
    if read is None:
        return doubt("it cannot be read back")
    if read and not any(read):
        return Audit(warnings=(f"{source} has the fields but no geometry, which QGIS does not write to "
                               f"{place.label}. A GeoPackage keeps it.",))
    if len(read) != len(written):
        return doubt(f"it reads back with {len(read)} features, not {len(written)}")
    try:
        spoiled = _invalid(read)
    except vesica.BadInput as error:
        return doubt(str(error))
    warnings = []
    if spoiled := spoiled and spoiled - _invalid(written):
        warnings.append(f"Features that are not valid as {place.label} has stored them: {len(spoiled)}. "
                        "A GeoPackage keeps them valid.")
    shifts = [_shift(_vertices(before), _vertices(after)) for before, after in zip(written, read)]
    if lost := shifts.count(math.inf):
        warnings.append(f"Features that have lost their geometry in {place.label}: {lost}.")
    return Audit(max(filter(math.isfinite, shifts), default=0), bool(spoiled), tuple(warnings))
