"""What the place that an output goes to can hold."""
from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import vesica
from osgeo import gdal
from qgis.core import (QgsDataSourceUri, QgsFields, QgsProcessing, QgsProcessingOutputLayerDefinition,
                       QgsVectorFileWriter, QgsWkbTypes)

from .table import Row, is_null

#: QGIS takes three or more characters before a colon for a provider, so that C: is a drive.
_PROVIDER = re.compile(r"(\w{3,}):(.*)", re.DOTALL)


def driver_item(driver: str, key: str) -> str:
    """What GDAL says of a driver."""
    found = gdal.GetDriverByName(driver)
    return str(found and found.GetMetadataItem(key) or "")


def _driver_for(value: str) -> str:
    """The driver that QGIS writes with, or "" for a provider of its own. Its default is a GeoPackage."""
    if match := _PROVIDER.match(value):
        if match[1] != "ogr":
            return ""
        value = QgsDataSourceUri(match[2]).database() or match[2]
    ending = PurePath(value.partition("|")[0]).suffix.lower()
    return str(ending and QgsVectorFileWriter.driverForExtension(ending[1:]) or "GPKG")


def _traits(driver: str) -> vesica.FormatTraits:
    holds_curves = driver_item(driver, "DCAP_CURVE_GEOMETRIES") == "YES"
    return vesica.format_traits(driver) or vesica.FormatTraits(holds_curves, False, False)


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
    #: The name of GDAL's driver, if one writes it.
    driver: str = ""
    #: Whether it stores geometry as it is.
    is_exact: bool = True
    needs_degrees: bool = False
    #: Whether the features join an existing layer, which has its own coordinate system and lattice.
    appends: bool = False

    @staticmethod
    def of_parameter(value: Any) -> Destination:
        appends = isinstance(value, QgsProcessingOutputLayerDefinition) and bool(value.useRemapping())
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink.staticValue()
        if not value or str(value).startswith(("memory:", QgsProcessing.TEMPORARY_OUTPUT)):
            return Destination(is_temporary=True)
        driver = _driver_for(str(value))
        if driver in ("", "DXF"):
            return Destination(is_drawing=driver == "DXF", appends=appends)
        traits, is_shapefile = _traits(driver), driver == "ESRI Shapefile"
        return Destination("a Shapefile" if is_shapefile else f"the format {driver}", traits.holds_curves,
                           mixes_kinds=not is_shapefile, has_key=driver == "GPKG", driver=driver,
                           is_exact=traits.is_exact, needs_degrees=traits.needs_degrees, appends=appends)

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
