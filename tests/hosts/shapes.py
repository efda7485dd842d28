"""Shapes with known measures, and the shared survey, for the tests of all hosts."""
import math
import os
from pathlib import Path

import pytest
from osgeo import ogr, osr

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VESICA_BUILD", ROOT / "build"))
SHARED = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared"))
SWISS = SHARED / "data" / "swiss_cadastre.gpkg"
needs_shared = pytest.mark.skipif(not SWISS.exists(), reason=f"{SWISS} is missing")


def disk(x, y, radius=1):
    return f"CURVEPOLYGON(CIRCULARSTRING({x - radius} {y},{x + radius} {y},{x - radius} {y}))"


def box(xmin, ymin, xmax, ymax):
    return f"POLYGON(({xmin} {ymin},{xmax} {ymin},{xmax} {ymax},{xmin} {ymax},{xmin} {ymin}))"


LEFT, RIGHT = disk(0, 0), disk(1, 0)
#: The area that LEFT and RIGHT share.
LENS = 2 * math.pi / 3 - math.sqrt(3) / 2
#: Two triangles, each of area 1, that meet at (1, 1).
BOW_TIE = "POLYGON((0 0,2 2,2 0,0 2,0 0))"


def close(value):
    return pytest.approx(value, rel=1e-12)


def write_layer(path, name, geometries, epsg=2056):
    """Adds a layer to a GeoPackage. Its field `id` counts from 1."""
    driver = ogr.GetDriverByName("GPKG")
    source = driver.Open(str(path), 1) if path.exists() else driver.CreateDataSource(str(path))
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    layer = source.CreateLayer(name, system, ogr.CreateGeometryFromWkt(geometries[0]).GetGeometryType())
    layer.CreateField(ogr.FieldDefn("id", ogr.OFTInteger))
    for number, wkt in enumerate(geometries, 1):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature["id"] = number
        feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        layer.CreateFeature(feature)


def read_layer(path, *fields, layer=0):
    """The values of some fields, and then the WKB, of each feature."""
    source = ogr.Open(str(path))
    return [(*(feature[name] for name in fields), bytes(feature.GetGeometryRef().ExportToIsoWkb(ogr.wkbNDR)))
            for feature in source.GetLayer(layer)]
