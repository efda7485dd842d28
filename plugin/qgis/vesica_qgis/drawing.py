"""Writes an output as DXF through the library, which keeps its arcs."""
from __future__ import annotations

from typing import Any

import vesica
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem, QgsFields, QgsProcessingException
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from .table import Row, is_null

FORMS = ["Areas with holes as hatches", "Outlines", "Outlines in R12, for old controllers"]
_OUTLINES, _R12 = 1, 2


def _metres(crs: QgsCoordinateReferenceSystem) -> float:
    """The length of the unit, or 0. It comes from GDAL, since QGIS 3.22 takes a US survey foot for a foot."""
    if not crs.isValid() or crs.isGeographic():
        return 0
    system = osr.SpatialReference()
    system.ImportFromWkt(crs.toWkt())
    return float(system.GetLinearUnits())


def _plain(value: Any) -> Any:
    if is_null(value):
        return None
    if isinstance(value, (QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODateWithMs)
    return value.toString(Qt.DateFormat.ISODate) if isinstance(value, QDate) else value


def write(path: str, fields: QgsFields, rows: list[Row], crs: QgsCoordinateReferenceSystem, form: int,
          feedback: Any) -> None:
    names = fields.names()
    try:
        vesica.write_dxf(path, [wkb for wkb, _ in rows],
                         fields=[dict(zip(names, map(_plain, values))) for _, values in rows],
                         unit=_metres(crs), outlines=form == _OUTLINES,
                         version="R12" if form == _R12 else "R2010",
                         warn=lambda loss: feedback.pushWarning(f"{path}: {loss}."))
    except OSError as error:
        raise QgsProcessingException(f"Cannot write to {path}: {error.strerror}.") from error
