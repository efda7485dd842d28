"""Files as they come, and as they are written."""
import gzip
import math
import os
import sqlite3
import zipfile
from pathlib import Path

import pytest
from osgeo import ogr

import vesica
from runs import BUILD, Table, box, disk, refusal, run, summary, write

# Coordinates that need all 17 digits, and that GDAL would round as noise.
FINE = ("POLYGON((2600000.0000000005 0.30000000000000004,2600000 1199999.9999999998,2600001 1,"
        "2600000.0000000005 0.30000000000000004))")
TRIANGLE = "POLYGON((0 0,1.5 0,0 1,0 0))"
SQUARES = [(box(i, 0, i + 1, 1), {"id": i}) for i in range(20)]


@pytest.mark.parametrize("ending", ["gpkg", "gml", "fgb", "shp", "geojson", "csv", "shp.zip"])
def test_a_round_trip_keeps_each_bit_and_the_text(here, ending):
    write("Grundstück.gpkg", [(FINE, {"größe": 1.5, "name": "Zürich's \"<東>\", ;"})], epsg=2056)
    comma = {**os.environ, "LC_ALL": "de_DE.UTF-8", "LOCPATH": str(BUILD / "locales")}
    run("convert", "Grundstück.gpkg", f"Straße.{ending}", env=comma)
    run("convert", f"Straße.{ending}", "back.gpkg", "--input-field", "größe,name", env=comma)
    before, after = Table("Grundstück.gpkg"), Table("back.gpkg")
    assert (after.fields, after.rows(), after.epsg) == (before.fields, before.rows(), "2056")


@pytest.mark.parametrize("ending", ["gml", "fgb", "csv"])
def test_formats_with_curves_keep_them(here, ending):
    write("in.gpkg", [(disk(0, 0, 1), {"id": 1}), (box(5, 5, 6, 6), {"id": 2})])
    run("planarize", "in.gpkg", f"out.{ending}")
    assert sorted(map(vesica.area, Table(f"out.{ending}").wkbs)) == pytest.approx([1, math.pi], rel=1e-12)


@pytest.mark.parametrize("ending", ["shp", "geojson"])
def test_a_shared_arc_is_flattened_once(here, ending):
    ring = "CURVEPOLYGON((-2 -2,2 -2,2 2,-2 2,-2 -2),CIRCULARSTRING(-1 0,1 0,-1 0))"
    write("in.gpkg", [(disk(0, 0, 1), {"id": 1}), (ring, {"id": 2})])
    told = summary("convert", "in.gpkg", f"out.{ending}", "--max-error", 0.01)
    assert "cannot hold curves" in told["warnings"][0] and told["arcs"] == 0
    areas = Table(f"out.{ending}").measured()
    assert 0 < math.pi - areas[1, ] < 2 * math.pi * told["error_bound"] <= 2 * math.pi * 0.0101
    run("check", f"out.{ending}", "--coverage")


@pytest.mark.parametrize("ending", ["geojson", "csv"])
def test_a_grid_is_written_in_few_digits(here, ending):
    write("in.gpkg", [(box(2600000.1234, 0, 2600001, 1), {})])
    run("convert", "in.gpkg", f"out.{ending}", "--grid", 0.001)
    assert "2600000.123," in Path(f"out.{ending}").read_text().replace(" ", ",")


def test_a_missing_m_is_no_data_in_a_shapefile(here):
    Path("a.wkt").write_text("POINT M(0 0 7)")
    Path("b.wkt").write_text("POINT(1 1)")
    run("union", "a.wkt", "b.wkt", "out.shp")
    points = [ogr.CreateGeometryFromWkb(wkb) for wkb in Table("out.shp").wkbs]
    low, high = sorted(each.GetGeometryRef(0).GetM() for each in points)
    assert low < -1e38 and high == 7


def test_fields_that_clash_keep_their_values(here):
    Path("in.csv").write_text("fid,geom,Name,name,WKT\n7,a,b,c,POINT(0 0)\n7,d,e,f,POINT(1 1)\n")
    Path("in.csvt").write_text("Integer,String,String,String,WKT\n")
    run("convert", "in.csv", "out.gpkg")
    out = Table("out.gpkg")
    assert out.fields == ["fid", "geom", "Name", "name_2"]
    assert out.values == [(7, "a", "b", "c"), (7, "d", "e", "f")]


PLAIN = f'name,WKT\nZürich,"{TRIANGLE}"\nBern,\n'


@pytest.mark.parametrize("data, options", [
    (PLAIN.replace("\n", "\r\n").encode("utf-8-sig"), []),
    (PLAIN.replace("\n", "\r").encode("utf-16"), []),
    (PLAIN.encode("cp1252"), ["--encoding", "CP1252"]),
    (f"sep=;\nname;WKT\nZürich;srid=2056;{TRIANGLE.lower()}\nBern;\n".encode(), []),
    (f"Parcels, 2024\t\t\n\nname\toutline\t\n\t\t\n Zürich \t{TRIANGLE}\t\nBern\n\n".encode(), []),
    (f"name,geom\nZürich,{vesica.to_wkb(TRIANGLE).hex()}\nBern,\n".encode(), []),
    (f"name,WKT\nZürich,{TRIANGLE}\nBern,".encode(), []),
], ids=["bom", "utf16", "cp1252", "semicolons", "title", "hex", "unquoted"])
def test_csv_as_people_save_it(here, data, options):
    Path("in.csv").write_bytes(data)
    assert "1 row without geometry" in run("convert", "in.csv", "out.gpkg", *options).stderr
    out = Table("out.gpkg")
    assert (out.fields, out.values) == (["name"], [("Zürich",), ("Bern",)])
    assert (out.kind, out.wkbs) == (ogr.wkbPolygon, [vesica.to_wkb(TRIANGLE), None])


@pytest.mark.parametrize("name, text, wkts", [
    ("in.csv", "id;X;Y\n1;1,5;2\n", ["POINT(1.5 2)"]),
    ("in.wkt", f"\n{TRIANGLE}\n\nlinestring (\n 1 2,\n 3 4\n)\n", [TRIANGLE, "LINESTRING(1 2,3 4)"]),
    ("in.csv", "name,shape\nPoint (east,POINT(1 2)\n", ["POINT(1 2)"]),
])
def test_points_in_columns_and_lines_of_wkt(here, name, text, wkts):
    Path(name).write_text(text)
    run("convert", name, "out.gpkg")
    assert Table("out.gpkg").wkbs == [vesica.to_wkb(wkt) for wkt in wkts]


@pytest.mark.parametrize("data, cause", [
    (PLAIN.encode("cp1252"), "line 2 of in.csv is not in the encoding UTF-8"),
    (b"a,b\n1,2\n", "no column of WKT"),
    pytest.param(b"WKT" + b",a" * 2000, "past the limit of 2000", id="wide"),
    (b'WKT,a\nPOINT(0 0),"b\nPOINT(1 1),c\n', "opens in line 2 never closes"),
    (b"WKT,a\nPOINT(0 0),b,c\n", "line 2: it has 3 cells"),
    (b"WKT\nSRID=2056;POINT(0 0)\nSRID=4326;POINT(0 0)\n", "line 3: its SRID is 4326"),
])
def test_csv_that_cannot_be_trusted_is_refused(here, data, cause):
    Path("in.csv").write_bytes(data)
    assert cause in refusal("check", "in.csv")


def test_geojson_that_gdal_would_misread_is_refused(here):
    feature = '{"type": "Feature", "properties": {}, "geometry": %s}'
    features = [feature % "null", feature % '{"type": "LineString", "coordinates": [[0, null], [1, 1]]}']
    text = '{"type": "FeatureCollection", "features": [%s]}' % ",".join(features)
    Path("in.geojson").write_text(text)
    assert "cannot read feature 1 of in" in refusal("check", "in.geojson")
    Path("in.geojson").write_text(text, "utf-16")
    assert "save it as UTF-8" in refusal("check", "in.geojson")


def test_a_shapefile_in_an_unstated_code_page_is_read_with_a_warning(here):
    write("in.shp", [(TRIANGLE, {"name": "Z_rich"})], driver="ESRI Shapefile")
    table = Path("in.dbf").read_bytes()
    Path("in.dbf").write_bytes(table[:29] + b"\0" + table[30:].replace(b"Z_", b"Z\xfc"))  # No code page.
    assert "--encoding" in run("convert", "in.shp", "out.gpkg").stderr
    assert Table("out.gpkg").values == [("Zürich",)]


def test_archives_are_searched_for_their_layers(here):
    write("a.gpkg", SQUARES)
    with zipfile.ZipFile("in.zip", "w") as archive:
        archive.write("a.gpkg", "data/a.gpkg")
        archive.write("a.gpkg", "data/z.gpkg")
        archive.writestr("data/b.csv", PLAIN)
        archive.writestr("__MACOSX/data/._a.gpkg", "")
        archive.writestr("README.txt", "Two layers")
    assert "2 layers (a, z): choose one with --input-layer" in refusal("check", "in.zip")
    assert summary("check", "in.zip", "--input-layer", "b")["checked"] == 2
    Path("c.csv.gz").write_bytes(gzip.compress(PLAIN.encode()))
    assert summary("check", "c.csv.gz")["checked"] == 2


def test_a_layer_or_file_that_is_not_there_is_named(here):
    for layer in "parcels", "roads":
        write("in.gpkg", SQUARES, layer=layer)
    assert "has 2 layers (parcels, roads): choose one with --input-layer" in refusal("check", "in.gpkg")
    assert "has no layer 'road'" in refusal("check", "in.gpkg", "--input-layer", "road")
    assert "cannot read out.gpkg: No such file" in refusal("check", "out.gpkg")


def test_an_unreadable_feature_stops_the_run_unless_it_is_skipped(here):
    write("in.gpkg", SQUARES)
    with sqlite3.connect("in.gpkg") as database:
        for trigger, in database.execute("select name from sqlite_master where type = 'trigger'").fetchall():
            database.execute(f'drop trigger "{trigger}"')
        database.execute('update "in" set geom = substr(geom, 1, 60) where fid = 5')
    assert "feature 5 of in" in refusal("convert", "in.gpkg", "out.gpkg")
    told = summary("convert", "in.gpkg", "out.gpkg", "--skip-failures")
    assert (told["features"], told["input_skipped"]) == (19, 1) and 5 not in Table("out.gpkg").ids


@pytest.mark.parametrize("name, damaged, driver", [
    ("in.shp", "in.shp", "ESRI Shapefile"), ("in.shp", "in.dbf", "ESRI Shapefile"),
    ("in.fgb", "in.fgb", "FlatGeobuf"), ("in.gml", "in.gml", "GML"), ("in.geojson", "in.geojson", "GeoJSON"),
    ("in.geojsonl", "in.geojsonl", "GeoJSONSeq"),
])
def test_a_file_that_is_cut_short_is_an_error(here, name, damaged, driver):
    write(name, SQUARES, driver=driver, kind=ogr.wkbPolygon)
    os.truncate(damaged, os.path.getsize(damaged) * 4 // 5 + 7)
    assert "cannot read" in refusal("convert", name, "out.gpkg")
    assert not Path("out.gpkg").exists()
