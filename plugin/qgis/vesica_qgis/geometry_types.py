"""The library gives each piece its plainest type, and a QGIS layer wants one type for all."""
from __future__ import annotations

from typing import Any, Iterable

from qgis.core import (QgsGeometry, QgsGeometryCollection, QgsMultiLineString, QgsMultiPolygon, QgsPoint,
                       QgsWkbTypes)

from .compat import WkbType

POINTS, LINES, AREAS = WkbType.MultiPoint, WkbType.MultiLineString, WkbType.MultiPolygon
ANY = WkbType.Unknown
#: The geometry of an area, and of a line, of which nothing is left.
NO_AREA, NO_LINE = bytes(QgsMultiPolygon().asWkb()), bytes(QgsMultiLineString().asWkb())

_CURVED = {POINTS: POINTS, LINES: WkbType.MultiCurve, AREAS: WkbType.MultiSurface}
_KINDS = {QgsWkbTypes.geometryType(kind): kind for kind in _CURVED}


def kind_of(wkb_type: Any) -> Any:
    """POINTS, LINES, AREAS, or else ANY."""
    return _KINDS.get(QgsWkbTypes.geometryType(wkb_type), ANY)


def multi_unless_point(wkb_type: Any) -> Any:
    """The type of what is left of a feature. Cutting can split a line or an area, but not a point."""
    return wkb_type if kind_of(wkb_type) == POINTS else QgsWkbTypes.multiType(wkb_type)


def parse(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


def point(x: float, y: float) -> bytes:
    return bytes(QgsPoint(x, y).asWkb())


def parts(wkb: bytes, kind: Any = ANY) -> list[bytes]:
    """The single points, lines and areas of a geometry, or only those of one kind."""
    geometry = parse(wkb)
    if geometry.isMultipart():
        return [single for part in geometry.constParts() for single in parts(bytes(part.asWkb()), kind)]
    return [wkb] if kind in (ANY, kind_of(geometry.wkbType())) and not geometry.isEmpty() else []


def collect(geometries: list[bytes]) -> bytes:
    """One geometry with the parts of all, which are of one kind."""
    if len(geometries) == 1:
        return geometries[0]
    result = _empty(common_type(geometries, ANY, curved=False))
    for part in (part for wkb in geometries for part in parts(wkb)):
        _add_parts(result.get(), parse(part))
    return bytes(result.asWkb())


def _types(geometries: Iterable[bytes]) -> list[Any]:
    """The types that occur. WKB has its type in its first five bytes."""
    return [parse(wkb).wkbType() for wkb in {wkb[:5]: wkb for wkb in geometries}.values()]


def _with_ordinates(flat: Any, types: list[Any]) -> Any:
    result = QgsWkbTypes.addZ(flat) if any(map(QgsWkbTypes.hasZ, types)) else flat
    return QgsWkbTypes.addM(result) if any(map(QgsWkbTypes.hasM, types)) else result


def common_type(geometries: Iterable[bytes], preferred: Any, curved: bool) -> Any:
    """The type nearest to `preferred` that holds all `geometries`, or ANY if they are of several kinds."""
    types = _types(geometries)
    if not types and preferred == WkbType.NoGeometry:
        return preferred
    kind, *others = {kind_of(each) for each in types or [preferred]}
    if others or kind == ANY:
        return ANY
    result = _CURVED[kind] if curved or any(map(QgsWkbTypes.isCurvedType, types)) else kind
    types.append(preferred)
    if all(map(QgsWkbTypes.isSingleType, types)):
        result = QgsWkbTypes.singleType(result)
    return _with_ordinates(result, types)


def collection_type(geometries: Iterable[bytes]) -> Any:
    return _with_ordinates(WkbType.GeometryCollection, _types(geometries))


def _empty(wkb_type: Any) -> QgsGeometry:
    return QgsGeometry.fromWkt(f"{QgsWkbTypes.displayString(QgsWkbTypes.flatType(wkb_type))} EMPTY")


def _add_parts(collection: QgsGeometryCollection, geometry: QgsGeometry) -> None:
    for part in geometry.constParts():
        if not part.isEmpty():
            collection.addGeometry(part.clone())


def to_geometry(wkb: bytes, layer_type: Any) -> QgsGeometry:
    """The geometry as one of `layer_type`, with the same coordinates."""
    geometry = parse(wkb)
    if layer_type in (geometry.wkbType(), ANY):
        return geometry
    if QgsWkbTypes.isMultiType(layer_type):
        result = _empty(layer_type)
        _add_parts(result.get(), geometry)
    elif QgsWkbTypes.flatType(geometry.wkbType()) == WkbType.CircularString:
        result = _empty(WkbType.CompoundCurve)
        result.get().addCurve(geometry.constGet().clone())
    elif QgsWkbTypes.isCurvedType(layer_type):
        result = QgsGeometry(geometry.constGet().toCurveType())
    else:
        result = geometry
    if QgsWkbTypes.hasZ(layer_type):
        result.get().addZValue(0)
    if QgsWkbTypes.hasM(layer_type):
        result.get().addMValue(0)
    return result
