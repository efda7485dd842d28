"""What a run certifies holds in the file, in every format."""
import json
import math
import random
import sqlite3
import subprocess
from pathlib import Path

import pytest
from osgeo import gdal, ogr, osr

import vesica
from runs import COMMAND, SWISS, Table, box, disk, needs_shared, refusal, run, summary, write

EAST, NORTH = 2600000, 1200000
#: These must hold the result. Any other format may also refuse it, or say what it lacks.
MAIN_FORMATS = {"GPKG", "SQLite", "FlatGeobuf", "GML", "CSV", "ESRI Shapefile", "GeoJSON", "GeoJSONSeq",
                "KML",
                "LIBKML", "MapInfo File", "OpenFileGDB", "Parquet", "Arrow"}
SERVERS = {"PostgreSQL", "MSSQLSpatial", "MySQL", "Elasticsearch", "Carto", "AmigoCloud", "NGW", "GPSBabel"}


def file_drivers():
    for driver in map(gdal.GetDriver, range(gdal.GetDriverCount())):
        facts = driver.GetMetadata()
        if facts.get("DCAP_VECTOR") and facts.get("DCAP_CREATE") and driver.ShortName not in SERVERS:
            yield driver.ShortName


def name_for(driver):
    endings = gdal.GetDriverByName(driver).GetMetadataItem("DMD_EXTENSIONS")
    return "out." + (endings or "dat").split()[0]


def skip_without(driver):
    if not gdal.GetDriverByName(driver):
        pytest.skip(f"this GDAL has no {driver}")


@pytest.fixture(scope="module")
def slivers(tmp_path_factory):
    """A coverage with arcs, from two surveys that differ by a hair."""
    folder, chance = tmp_path_factory.mktemp("slivers"), random.Random(13)
    rows = []
    for i in range(6):
        x, y, radius = EAST + 7.3 * i, NORTH + chance.random(), 5 + chance.random()
        rows += [disk(x, y, radius), disk(x + 10 ** -chance.uniform(2, 6), y + 1e-4, radius)]
    rows.append(box(EAST - 10, NORTH - 10, EAST + 50.001, NORTH + 10))
    write(folder / "in.gpkg", [(wkt, {"n": 1}) for wkt in rows], epsg=2056)
    run("planarize", folder / "in.gpkg", folder / "whole.gpkg")
    return folder / "whole.gpkg"


def reprojected_areas(path):
    run("convert", path, "back.gpkg", "--output-crs", "EPSG:2056", "--max-error", 1e-5)
    return Table("back.gpkg")


@pytest.mark.parametrize("driver", sorted(file_drivers()))
def test_each_format_holds_the_result_or_says_that_it_does_not(here, slivers, driver):
    name = name_for(driver)
    done = subprocess.run([COMMAND, "make-valid", slivers, name, "-f", driver, "--json"], capture_output=True,
                          text=True)
    if done.returncode != 0:
        assert done.returncode == 1 and driver not in MAIN_FORMATS, done.stderr
        assert "error: " in done.stderr and not list(here.iterdir())
        return
    report = json.loads(done.stdout)
    if any(words in done.stderr for words in ("is not certified", "holds no geometry")):
        assert driver not in MAIN_FORMATS, done.stderr
        return
    if driver in ("PGDUMP", "DXF"):  # GDAL cannot read the first, and the second has tests of its own.
        assert Path(name).stat().st_size > 0
        return
    truth, written = Table(slivers), Table(name)
    assert report["features"] == len(written.wkbs) == len(truth.wkbs)
    layer = vesica.Layer(written.wkbs)
    assert not list(layer.check()) and not list(layer.check_coverage())
    measured = reprojected_areas(name) if written.epsg == "4326" and "is lost" not in done.stderr else written
    if driver == "FlatGeobuf":  # It orders the features by place.
        assert written.rows() == truth.rows()
        return
    for before, after in zip(truth.wkbs, measured.wkbs):
        bound = (report["error_bound"] + 1e-5 * (measured is not written)) * vesica.length(before)
        assert abs((vesica.area(after) if after else 0) - vesica.area(before)) <= bound + 1e-9
    if "changes values of the field ids" not in done.stderr and "has no field" not in done.stderr:
        column = [field.lower() for field in written.fields].index("ids")
        assert [str(row[column]) for row in written.values] == [row[1] for row in truth.values]
    else:
        assert driver not in MAIN_FORMATS


@needs_shared
@pytest.mark.parametrize("driver",
                         ["OpenFileGDB", "MapInfo File", "KML", "ESRI Shapefile", "GeoJSON", "Parquet"])
def test_the_swiss_intersection_reads_back_valid(here, driver):
    skip_without(driver)
    report = summary("intersection", SWISS, SWISS, name_for(driver), "--input-layer", "parcels",
                     "--method-layer", "land_cover")
    assert summary("check", name_for(driver))["checked"] == report["features"] > 4800
    assert (report["arcs"] > 5000) == (driver == "OpenFileGDB")


def test_a_geodatabase_keeps_the_arcs_of_parts_that_start_at_their_lowest_point(here):
    corners = [(0, 0), (60, 20), (4, 3), (1, 1), (70, 0), (80, 0), (80, 20)]
    a, b, c, d, e, f, g = (f"{EAST + x} {NORTH + y}" for x, y in corners)
    ring = f"COMPOUNDCURVE(({a},{b},{c}),CIRCULARSTRING({c},{d},{a}))"
    parts = f"MULTISURFACE(CURVEPOLYGON({ring}),(({e},{f},{g},{e})))"
    write("in.gpkg", [(parts, {"id": 1})], epsg=2056, kind=ogr.wkbMultiSurface)
    assert summary("convert", "in.gpkg", "out.gdb")["arcs"] == 1
    assert vesica.predicate("equals", Table("out.gdb").wkbs[0], parts)


@pytest.mark.parametrize("ending", ["tab", "mif", "gdb"])
def test_millimetres_are_kept_on_a_lattice(here, ending):
    wkt = box(500000.001, 5500000.003, 500010.004, 5500010.007)
    write("in.gpkg", [(wkt, {"id": 1})], epsg=25832, kind=ogr.wkbPolygon)
    assert summary("convert", "in.gpkg", f"out.{ending}")["error_bound"] == 0
    assert vesica.predicate("equals", Table(f"out.{ending}").wkbs[0], wkt)


@pytest.mark.parametrize("name, option, shift", [("out.geojson", "COORDINATE_PRECISION=2", 0.004),
                                                 ("out.gdb", "XYSCALE=100", 0.004)])
def test_a_lattice_of_the_users_is_in_the_bound(here, slivers, name, option, shift):
    assert shift < summary("convert", slivers, name, "--lco", option)["error_bound"] < 0.5
    assert summary("check", name, "--coverage")["faults"] == []


def test_a_sheet_says_that_it_holds_no_geometry(here):
    write("in.gpkg", [(box(0, 0, 1, 1), {"id": 1})])
    assert "XLSX holds no geometry" in run("convert", "in.gpkg", "out.xlsx").stderr


def test_a_shapefile_refuses_a_polygon_after_a_line(here):
    write("a.gpkg", [("POLYGON((10 0,14 0,10 4,10 0))", {"id": 1}), (box(8, 8, 9, 9), {"id": 2})])
    write("b.gpkg", [(box(0, 0, 10, 10), {"id": 1})])
    assert "--geometry-type" in refusal("intersection", "a.gpkg", "b.gpkg", "out.shp",
                                        "--keep-lower-dimensions")
    assert not Path("out.shp").exists()


def test_features_that_are_left_out_are_not_counted(here):
    write("in.gpkg", [("POINT(1 1)", {"id": 1}), (None, {"id": 2})])
    assert summary("convert", "in.gpkg", "out.fgb")["features"] == len(Table("out.fgb").ids) == 1


def test_envelopes_and_the_index_hold_the_true_arcs(here):
    arc = "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(3 4,4 3,4 -3),(4 -3,3 4)))"
    write("in.gpkg", [(wkt, {"id": 1}) for wkt in (arc, "CIRCULARSTRING(7 7,0 0,-7 7.000000000000001)")])
    run("convert", "in.gpkg", "out.gpkg")
    boxes = sqlite3.connect("out.gpkg").execute("SELECT minx, miny, maxx, maxy FROM rtree_out_geom")
    for stored, wkb in zip(boxes, Table("out.gpkg").wkbs, strict=True):
        assert stored == pytest.approx(vesica.extent(wkb), abs=1e-5)


# Nothing is lost silently


def geojson(*features):
    Path("in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [8, 47]},
         **each} for each in features]}))
    return "in.geojson"


@pytest.mark.parametrize("driver",
                         ["GeoJSON", "GPKG", "OpenFileGDB", "GML", "Parquet", "ESRI Shapefile", "FlatGeobuf"])
def test_ids_are_kept_or_their_loss_is_told(here, driver):
    skip_without(driver)
    done = run("convert", geojson({"id": 501, "properties": {"n": "a"}},
                                  {"id": 77, "properties": {"n": "b"}}), name_for(driver))
    loses = driver in ("ESRI Shapefile", "FlatGeobuf")
    assert ("cannot hold the ids" in done.stderr) == loses
    assert loses or sorted(Table(name_for(driver)).ids) == [77, 501]


@pytest.mark.parametrize("ending", ["gdb", "tab", "shp", "kml", "gpkg", "gml", "csv"])
@pytest.mark.parametrize("number", [2 ** 53 + 1, -2 ** 63 + 1])
def test_long_integers_keep_each_digit(here, ending, number):
    write("in.gpkg", [("POINT(8 47)", {"key": number})], fields=[ogr.FieldDefn("key", ogr.OFTInteger64)],
          epsg=4326, kind=ogr.wkbPoint)
    run("convert", "in.gpkg", f"out.{ending}")
    table = Table(f"out.{ending}")
    assert str(table.values[0][table.fields.index("key")]) == str(number)


def test_a_value_that_a_format_changes_is_told(here):
    done = run("convert", geojson({"properties": {"tiny": 1.5e-20}}), "out.shp")
    assert "changes values of the field tiny: '1.5e-20' reads back as" in done.stderr


@pytest.mark.parametrize("driver", sorted(MAIN_FORMATS | {"PGDUMP"}))
def test_fields_may_have_the_names_of_a_formats_own_columns(here, driver):
    skip_without(driver)
    values = {"geometry": "a", "ogc_fid": "b", "fid": "c", "geom": "d", "shape": "e"}
    done = run("convert", geojson({"properties": values}), name_for(driver), "-f", driver)
    assert "changes values" not in done.stderr
    if driver != "PGDUMP":
        table = Table(name_for(driver))
        assert set(values.values()) <= set(table.values[0])
        assert table.wkts()[0].startswith("POINT")


def parcels_with_notes():
    dataset = gdal.GetDriverByName("GPKG").Create("in.gpkg", 0, 0, 0, gdal.GDT_Unknown)
    dataset.CreateLayer("other", geom_type=ogr.wkbNone)
    dataset.AddFieldDomain(ogr.CreateCodedFieldDomain("uses", "", ogr.OFTInteger, ogr.OFSTNone,
                                                      {1: "field", 2: "wood"}))
    dataset = None
    field = ogr.FieldDefn("use", ogr.OFTInteger)
    field.SetDomainName("uses")
    write("in.gpkg", [(box(0, 0, 1, 1), {"use": 2})], fields=[field], epsg=2056, kind=ogr.wkbPolygon)
    with sqlite3.connect("in.gpkg") as database:
        database.execute("UPDATE gpkg_data_columns SET name = 'Land''s use', description = 'As surveyed'")
    database.close()


def test_domains_aliases_and_comments_are_kept(here):
    parcels_with_notes()
    run("buffer", "in.gpkg", "out.gpkg", "--distance", 1)
    database = sqlite3.connect("out.gpkg")
    notes = database.execute("SELECT name, description, constraint_name FROM gpkg_data_columns")
    assert notes.fetchall() == [("Land's use", "As surveyed", "uses")]
    run("convert", "out.gpkg", "out.gdb")
    dataset = gdal.OpenEx("out.gdb")
    assert dataset.GetFieldDomain("uses").GetEnumeration() == {"1": "field", "2": "wood"}
    assert dataset.GetLayer(0).schema[0].GetAlternativeName() == "Land's use"


def test_notes_that_a_format_cannot_hold_are_told(here):
    parcels_with_notes()
    warnings = run("make-valid", "in.gpkg", "out.shp").stderr
    assert all(f"cannot hold the {note} of the field use" in warnings
               for note in ("alias", "comment", "domain"))


@pytest.mark.parametrize("ending", ["geojson", "gml", "gpkg", "shp", "fgb", "gdb", "tab"])
def test_a_system_without_a_code_is_kept_or_its_loss_is_told(here, ending):
    own = "+proj=tmerc +lat_0=47 +lon_0=8.1 +k=1 +x_0=1000 +y_0=2000 +datum=WGS84 +units=m"
    write("in.gpkg", [(box(0, 0, 5000, 5000), {"id": 1})], kind=ogr.wkbPolygon)
    done = run("convert", "in.gpkg", f"out.{ending}", "--input-crs", own)
    assert ("so it is lost" in done.stderr) == (ending in ("geojson", "gml"))
    dataset = ogr.Open(f"out.{ending}")
    srs = dataset.GetLayer(0).GetSpatialRef()
    assert "so it is lost" in done.stderr or math.isclose(srs.GetProjParm(osr.SRS_PP_CENTRAL_MERIDIAN), 8.1)


def test_a_layer_without_a_system_is_not_written_as_geographic(here):
    Path("in.csv").write_text(f'WKT\n"{box(EAST, NORTH, EAST + 1, NORTH + 1)}"\n')
    run("convert", "in.csv", "out.gpkg")
    dataset = ogr.Open("out.gpkg")
    srs = dataset.GetLayer(0).GetSpatialRef()
    assert srs is None or not srs.IsGeographic()
    assert "--input-crs" in run("convert", "in.csv", "out.geojson").stderr
    assert "--input-crs" in refusal("convert", "in.csv", "out.kml")
