"""Runs the command, and makes and reads the small files of its tests."""
import json
import os
import subprocess
from pathlib import Path

import pytest
from osgeo import gdal, ogr, osr

import vesica

gdal.UseExceptions()
ogr.UseExceptions()

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VESICA_BUILD", ROOT / "build"))
COMMAND = BUILD / "vesica"
SHARED = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared"))
SWISS = SHARED / "data" / "swiss_cadastre.gpkg"
needs_shared = pytest.mark.skipif(not SWISS.exists(), reason="the shared data is absent")

FIELD_TYPES = {int: ogr.OFTInteger, float: ogr.OFTReal, str: ogr.OFTString}


def box(left, bottom, right, top):
    return f"POLYGON(({left} {bottom},{right} {bottom},{right} {top},{left} {top},{left} {bottom}))"


def disk(x, y, radius):
    return f"CURVEPOLYGON(CIRCULARSTRING({x - radius} {y},{x + radius} {y},{x - radius} {y}))"


BOW_TIE = "POLYGON((0 0,2 2,2 0,0 2,0 0))"


def run(*words, status=0, **options):
    done = subprocess.run([COMMAND, *map(str, words)], capture_output=True, text=True, timeout=60, **options)
    assert done.returncode == status, done.stderr
    return done


def summary(*words, **options):
    return json.loads(run(*words, "--json", **options).stdout)


def refusal(*words, status=1, **options):
    return run(*words, status=status, **options).stderr


def write(path, rows, *, layer=None, kind=ogr.wkbUnknown, epsg=None, driver="GPKG", fields=None):
    """Each row is WKT or None, and a dict of values. Fields get the types of the first row's values."""
    exists = Path(path).exists()
    dataset = ogr.Open(str(path), 1) if exists else ogr.GetDriverByName(driver).CreateDataSource(str(path))
    srs = None
    if epsg:
        srs = osr.SpatialReference()
        srs.ImportFromEPSG(epsg)
        srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    if driver == "GPKG":
        dataset.StartTransaction()
    target = dataset.CreateLayer(layer or Path(path).stem, srs, kind)
    if fields is None:
        fields = [ogr.FieldDefn(name, FIELD_TYPES[type(value)]) for name, value in rows[0][1].items()]
    target.CreateFields(fields)
    for wkt, values in rows:
        feature = ogr.Feature(target.GetLayerDefn())
        for name, value in values.items():
            feature[name] = value
        if wkt:
            feature.SetGeometry(ogr.CreateGeometryFromWkb(vesica.to_wkb(wkt)))
        target.CreateFeature(feature)
    if driver == "GPKG":
        dataset.CommitTransaction()
    return path


class Table:
    """A layer as read by GDAL: its values by column, and its geometries as WKB."""

    def __init__(self, source, layer=0):
        dataset = source if isinstance(source, gdal.Dataset) else gdal.OpenEx(str(source), gdal.OF_VECTOR)
        self.layers = [dataset.GetLayer(i).GetName() for i in range(dataset.GetLayerCount())]
        layer = dataset.GetLayer(layer)
        self.kind = layer.GetGeomType()
        srs = layer.GetSpatialRef()
        self.epsg = srs and srs.GetAuthorityCode(None)
        self.types = {field.name: (field.type, field.GetSubType()) for field in layer.schema}
        self.fields = list(self.types)
        features = list(layer)
        self.ids = [feature.GetFID() for feature in features]
        self.values = [tuple(feature.GetField(i) for i in range(len(self.fields))) for feature in features]
        geometries = [feature.GetGeometryRef() for feature in features]
        self.wkbs = [None if each is None else bytes(each.ExportToIsoWkb(ogr.wkbNDR)) for each in geometries]

    def measured(self, measure=vesica.area):
        """Each feature's measure by its values, which must differ."""
        assert len(set(self.values)) == len(self.values)
        return {values: wkb and measure(wkb) for values, wkb in zip(self.values, self.wkbs)}

    def rows(self):
        return sorted(zip(self.values, self.wkbs), key=repr)

    def wkts(self):
        return [wkb and vesica.to_wkt(wkb) for wkb in self.wkbs]


def snapshot(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}
