"""Awkward layers, and what is compared when an algorithm and its native twin have run on them."""
from typing import NamedTuple

import vesica
from qgis.core import Qgis, QgsVectorFileWriter, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime
from qgis_runs import Run, algorithm, table
from runs import box

IS_3_22 = Qgis.QGIS_VERSION_INT < 32400

GEOMETRIES = {
    "Polygon": [None, box(5, 0, 7, 2), box(0, 0, 2, 2), box(20, 0, 21, 1), box(3, 1.5, 4, 2.5),
                box(0.5, -1, 0.75, 4), box(6, 3, 8, 4)],
    "MultiPolygon": ["MULTIPOLYGON(((0 0,4 0,4 4,0 4,0 0),(2 2,3 2,3 2.5,2 2)),((30 0,31 0,31 1,30 0)))",
                     None, "MULTIPOLYGON(((4 0,5 0,5 4,4 4,4 0)))"],
    "PolygonZ": ["POLYGON Z((0 0 5,2 0 5,2 2 5,0 2 5,0 0 5))", None],
    "LineString": ["LINESTRING(0 2,4 2)", None, "LINESTRING(4 2,9 2)", "LINESTRING(3 5,3 0)",
                   "LINESTRING(2 2,3.5 2)", "LINESTRING(9 2,9 5,3 5)"],
    "MultiLineStringZM": ["MULTILINESTRING ZM((0 2 1 5,4 2 3 9),(30 0 1 1,31 0 2 2))", None],
    "Point": ["POINT(9 9)", None, "POINT(2 2)", "POINT(-4 0)"],
    "PointZ": ["POINT Z(9 9 1)", "POINT Z(2 2 7)"],
    "MultiPoint": ["MULTIPOINT(2 2,9 9)", "MULTIPOINT(2 2,-4 0)", None]}

_MASKS = {"Polygon": [box(1, 1, 6, 3), box(6.5, -1, 10, 0.5)],
          "LineString": ["LINESTRING(1 2,2.5 2)", "LINESTRING(40 0,41 0)"],
          "Point": ["POINT(50 50)"]}

_FIELDS = "fid:long name:string(12) size:double(8,3) group:integer seen:datetime day:date open:boolean"


def at(hour, offset=0):
    """A time on one day, in the zone that is `offset` hours ahead of UTC."""
    return QDateTime(QDate(2020, 2, 29), QTime(hour, 0), Qt.TimeSpec.OffsetFromUTC, 3600 * offset)


def awkward(kind, geometries=None):
    """A layer whose fids have gaps, with NULLs and fields of many types."""
    rows = [(wkt, 10 + 7 * i, f"é{i}", None if i == 2 else i / 8, i % 2 or None, at(i, 1) if i else None,
             QDate(2020, 1, 1 + i), i % 3 == 0)
            for i, wkt in enumerate(GEOMETRIES[kind] if geometries is None else geometries)]
    return table(kind, _FIELDS, rows)


def drawn(kind):
    """The geometries of `awkward` but for NULL."""
    return [wkt for wkt in GEOMETRIES[kind] if wkt]


def mask(kind="Polygon"):
    """An overlay, whose field names clash with those of `awkward`."""
    rows = [(wkt, 10 + i, f"mask {i}", i) for i, wkt in enumerate(_MASKS[kind])]
    return table(kind, "fid:long name:string name_2:integer", rows)


def saved(layer, path):
    """The layer as a GeoPackage, in which QGIS writes an empty geometry for a NULL one."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    error, message, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), layer.transformContext(),
                                                                   options)
    assert error == QgsVectorFileWriter.WriterError.NoError, message
    return QgsVectorLayer(str(path))


def _plain(value):
    if value is None or (hasattr(value, "isNull") and value.isNull()):
        return None
    return value.toString(Qt.DateFormat.ISODateWithMs) if isinstance(value, QDateTime) else value


def _shape(geometry):
    """What the same point set has in common, whichever vertices it is written with."""
    if geometry.isNull() or geometry.isEmpty():
        return "NULL" if geometry.isNull() else "EMPTY"
    wkb, bounds, centre = bytes(geometry.asWkb()), geometry.boundingBox(), geometry.centroid().asPoint()
    numbers = (vesica.area(wkb), vesica.length(wkb), centre.x(), centre.y(), bounds.xMinimum(),
               bounds.yMinimum(), bounds.xMaximum(), bounds.yMaximum())
    return geometry.constGet().partCount(), *(round(number, 7) + 0 for number in numbers)


class Row(NamedTuple):
    id: int
    values: list
    shape: object


class Written(NamedTuple):
    type: str
    crs: str
    fields: list
    renumbers_when_saved: bool
    rows: list

    @staticmethod
    def of(layer):
        return Written(
            QgsWkbTypes.displayString(layer.wkbType()), layer.crs().authid(),
            [(each.name(), each.typeName(), each.length(), each.precision()) for each in layer.fields()],
            bool(layer.customProperty("OnConvertFormatRegeneratePrimaryKey")),
            [Row(each.id(), [_plain(value) for value in each.attributes()], _shape(each.geometry()))
             for each in layer.getFeatures()])

    def unordered(self, without_fid=False):
        """Without what follows from the order of rows: the ids, and a renumbered first field."""
        rows = [Row(0, row.values[without_fid:], row.shape) for row in self.rows]
        return self._replace(rows=sorted(rows, key=repr))

    def column(self, name):
        index = [each[0] for each in self.fields].index(name)
        return [row.values[index] for row in self.rows]


def written(provider, name, folder=None, **parameters):
    """What an algorithm writes to a GeoPackage in `folder`, or else to a temporary layer."""
    output = str(folder / f"{provider}.gpkg") if folder else "memory:"
    run = Run(algorithm(name, provider), OUTPUT=output, **parameters)
    return Written.of(run.layer())


def both(name, folder=None, **parameters):
    """What Vesica writes, and what the native algorithm does."""
    return [written(provider, name, folder, **parameters) for provider in ("vesica", "native")]
