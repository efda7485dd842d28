"""What the place that an output goes to can hold."""
from __future__ import annotations

from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from qgis.core import QgsFields, QgsProcessing, QgsProcessingOutputLayerDefinition, QgsWkbTypes

from .table import Row, is_null

_FORMATS_WITHOUT_CURVES = {".shp", ".shz", ".geojson", ".json", ".geojsonl", ".geojsons", ".kml", ".tab",
                           ".mif", ".gpx"}
_SHAPEFILES = {".shp", ".shz"}


@dataclass(frozen=True)
class Destination:
    label: str = "the output"
    holds_curves: bool = True
    #: Whether points, lines and areas can be in one layer.
    mixes_kinds: bool = True
    is_temporary: bool = False
    #: Whether the field fid becomes the primary key.
    has_key: bool = False
    #: Whether it is a DXF file, which the library writes, since QGIS would flatten its arcs.
    is_drawing: bool = False

    @staticmethod
    def of_parameter(value: Any) -> Destination:
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink.staticValue()
        if not value or str(value).startswith(("memory:", QgsProcessing.TEMPORARY_OUTPUT)):
            return Destination(is_temporary=True)
        ending = PurePath(str(value).partition("|")[0]).suffix.lower()
        if ending in _SHAPEFILES:
            return Destination("a Shapefile", holds_curves=False, mixes_kinds=False)
        return Destination(holds_curves=ending not in _FORMATS_WITHOUT_CURVES,
                           has_key=ending.startswith(".gpkg"), is_drawing=ending == ".dxf")

    @staticmethod
    def of_edited_layer(wkb_type: Any) -> Destination:
        return Destination("the edited layer", QgsWkbTypes.isCurvedType(wkb_type), mixes_kinds=False)


def fids_are_a_key(fields: QgsFields, rows: list[Row]) -> bool:
    """Whether a GeoPackage takes the values of the field fid: none at all, or distinct integers."""
    column = fields.lookupField("fid")
    fids = [values[column] for _, values in rows] if column >= 0 else []
    return all(map(is_null, fids)) or len({fid for fid in fids if _is_whole(fid)}) == len(fids)


def _is_whole(value: Any) -> bool:
    return isinstance(value, int) or (isinstance(value, float) and value.is_integer())
