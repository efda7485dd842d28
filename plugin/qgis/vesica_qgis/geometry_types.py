"""The library gives each piece its plainest type, and a QGIS layer wants one type for all."""
from __future__ import annotations

from typing import Any, Iterable

from qgis.core import QgsGeometry, QgsPoint, QgsWkbTypes

POINTS = QgsWkbTypes.GeometryType.PointGeometry
LINES = QgsWkbTypes.GeometryType.LineGeometry
AREAS = QgsWkbTypes.GeometryType.PolygonGeometry

_TYPE = QgsWkbTypes.Type
ANY = _TYPE.Unknown
_STRAIGHT_AND_CURVED = {POINTS: (_TYPE.MultiPoint, _TYPE.MultiPoint),
                        LINES: (_TYPE.MultiLineString, _TYPE.MultiCurve),
                        AREAS: (_TYPE.MultiPolygon, _TYPE.MultiSurface)}


def _parse(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


def point(x: float, y: float) -> bytes:
    return bytes(QgsPoint(x, y).asWkb())


def parts(wkb: bytes) -> list[bytes]:
    geometry = _parse(wkb)
    return [bytes(part.asWkb()) for part in geometry.constParts()]


def _types(geometries: Iterable[bytes]) -> list[Any]:
    """The types that occur. WKB has its type in its first five bytes."""
    return [_parse(wkb).wkbType() for wkb in {wkb[:5]: wkb for wkb in geometries}.values()]


def _with_ordinates(flat: Any, types: list[Any]) -> Any:
    result = QgsWkbTypes.addZ(flat) if any(map(QgsWkbTypes.hasZ, types)) else flat
    return QgsWkbTypes.addM(result) if any(map(QgsWkbTypes.hasM, types)) else result


def common_type(geometries: Iterable[bytes], kind: Any, curved: bool) -> Any:
    """The multi-part type that holds all `geometries`, that of `kind` if there are none, or else ANY."""
    types = _types(geometries)
    kinds = {QgsWkbTypes.geometryType(each) for each in types} or {kind}
    if len(kinds) > 1 or not kinds <= _STRAIGHT_AND_CURVED.keys():
        return ANY
    curved = curved or any(map(QgsWkbTypes.isCurvedType, types))
    return _with_ordinates(_STRAIGHT_AND_CURVED[kinds.pop()][curved], types)


def collection_type(geometries: Iterable[bytes]) -> Any:
    return _with_ordinates(_TYPE.GeometryCollection, _types(geometries))


def to_geometry(wkb: bytes, layer_type: Any) -> QgsGeometry:
    """The geometry as one of `layer_type`, with the same coordinates."""
    geometry = _parse(wkb)
    if layer_type in (geometry.wkbType(), ANY):
        return geometry
    result = QgsGeometry.fromWkt(f"{QgsWkbTypes.displayString(QgsWkbTypes.flatType(layer_type))} EMPTY")
    for part in geometry.constParts():
        result.get().addGeometry(part.clone())
    if QgsWkbTypes.hasZ(layer_type):
        result.get().addZValue(0)
    if QgsWkbTypes.hasM(layer_type):
        result.get().addMValue(0)
    return result
