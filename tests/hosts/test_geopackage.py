"""GeoPackages that are read and written straight through SQLite are those that GDAL would read and write."""
import random
import sqlite3
import struct
from collections import Counter
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg

import vesica
from runs import SWISS, Table, box, disk, needs_shared, refusal, run, write

THROUGH_GDAL = ["--config", "VESICA_GPKG_DIRECT=NO"]


def query(path, sql, *values):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(sql, values).fetchall()


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


def contents(path):
    """The schema and each stored value, but for the time of the last change and the layout of the indexes."""
    schema = query(path, "SELECT type, name, sql FROM sqlite_master")
    tables = {name: query(path, f"SELECT * FROM {quoted(name)}")
              for kind, name, _ in schema if kind == "table" and not name.startswith("rtree_")}
    tables["gpkg_contents"] = [(*row[:4], *(side and np.float32(side) for side in row[5:9]), row[9])
                               for row in tables["gpkg_contents"]]  # GDAL rounds the extent.
    # GDAL leaves the count of an empty layer open.
    tables["gpkg_ogr_contents"] = [(name, count or 0) for name, count in tables.get("gpkg_ogr_contents", [])]
    # Text tells 1 from 1.0.
    return Counter(repr((name, row)) for name, rows in [("schema", schema), *tables.items()] for row in rows)


def assert_sound(path, validates=True):
    """The file is a valid GeoPackage, whose counts and indexes agree with its rows."""
    if validates:
        validate_gpkg.check(str(path), extra_checks=True)
    assert query(path, "PRAGMA integrity_check") == [("ok",)]
    for name, count in query(path, "SELECT * FROM gpkg_ogr_contents"):
        assert query(path, f"SELECT count(*) FROM {quoted(name)}") == [(count,)]
    for name, column in query(path, "SELECT table_name, column_name FROM gpkg_extensions "
                                    "WHERE extension_name = 'gpkg_rtree_index'"):
        index, table = f"rtree_{name}_{column}", Table(path, name)
        assert query(path, "SELECT rtreecheck(?)", index) == [("ok",)]
        entries = query(path, f"SELECT id, minx, miny, maxx, maxy FROM {quoted(index)}")
        boxes = {id: sides for id, *sides in entries}
        extents = {id: vesica.extent(wkb) for id, wkb in zip(table.ids, table.wkbs)
                   if wkb and not ogr.CreateGeometryFromWkb(wkb).IsEmpty()}
        assert boxes.keys() == extents.keys()
        for id, extent in extents.items():
            assert boxes[id] == pytest.approx(extent, rel=3e-7)
            assert all(low <= high for low, high in zip((*boxes[id][:2], *extent[2:]),
                                                        (*extent[:2], *boxes[id][2:])))


def is_valid(path):
    return not validate_gpkg.check(path, abort_at_first_error=False, extra_checks=True)


def run_both_ways(tool, *inputs, options=()):
    """Writes out.gpkg, and the same through GDAL alone. Returns the warnings of each."""
    Path("gdal").mkdir(exist_ok=True)
    direct = run(tool, *inputs, "out.gpkg", *options)
    ordinary = run(tool, *inputs, "gdal/out.gpkg", *options, *THROUGH_GDAL)
    ours, gdals = contents("out.gpkg"), contents("gdal/out.gpkg")
    assert (list(ours - gdals), list(gdals - ours)) == ([], [])
    return direct.stderr, ordinary.stderr


def write_squares(path, count):
    draw = random.Random(count)
    corners = [(draw.uniform(-500, 500), draw.uniform(-500, 500)) for _ in range(count)]
    rows = (f'{i},"{box(x, y, x + 1, y + 1)}"\n' for i, (x, y) in enumerate(corners))
    Path(path).write_text("id,WKT\n" + "".join(rows))
    return corners


def field(name, kind, subtype=ogr.OFSTNone, width=0):
    definition = ogr.FieldDefn(name, kind)
    definition.SetSubType(subtype)
    definition.SetWidth(width)
    return definition


def write_stored(path, column, values):
    """A table of one field, whose values are stored just as they are given."""
    write(path, [(box(0, 0, 1, 1), {})] * len(values), layer="t", fields=[column])
    with closing(sqlite3.connect(path)) as database, database:
        # The triggers of the index call functions that only GDAL has.
        triggers = database.execute("SELECT name FROM sqlite_master WHERE name LIKE 'rtree%update%'")
        for name, in triggers.fetchall():
            database.execute(f"DROP TRIGGER {name}")
        database.executemany("UPDATE t SET v = ?2 WHERE fid = ?1", enumerate(values, 1))


# Values -----------------------------------------------------------------------------------------

STANDARD_VALUES = {
    "integer": (field("v", ogr.OFTInteger), [0, -2**31, 2**31 - 1]),
    "boolean": (field("v", ogr.OFTInteger, ogr.OFSTBoolean), [0, 1]),
    "short": (field("v", ogr.OFTInteger, ogr.OFSTInt16), [-2**15, 2**15 - 1]),
    "long": (field("v", ogr.OFTInteger64), [-2**63, 2**53 + 1, 2**63 - 1]),
    "real": (field("v", ogr.OFTReal), [0.1, 3.0, 5e-324, 1.7976931348623157e308]),
    "float": (field("v", ogr.OFTReal, ogr.OFSTFloat32), [0.5]),
    "text": (field("v", ogr.OFTString), ["", "007", "Zürich 東京", "'); DROP TABLE t; --", "x" * 2**21]),
    "blob": (field("v", ogr.OFTBinary), [b"\0\xff\0", b"GP" * 5000]),
    "date": (field("v", ogr.OFTDate), ["2024-02-29", "0800-12-25"]),
    "instant": (field("v", ogr.OFTDateTime), ["2024-02-29T23:59:59.999Z", "1969-07-20T20:17:40.001Z"]),
}


@pytest.mark.parametrize("kind", STANDARD_VALUES)
def test_values_come_through_as_they_are_stored(here, kind):
    column, values = STANDARD_VALUES[kind]
    write_stored("in.gpkg", column, [*values, None])
    assert run_both_ways("convert", "in.gpkg") == ("", "")
    assert query("out.gpkg", "SELECT v FROM out") == [(value,) for value in [*values, None]]
    assert_sound("out.gpkg")


@pytest.mark.parametrize("column, values", [
    (field("v", ogr.OFTInteger), [2**40, 1.5, "many", 7]),
    (field("v", ogr.OFTInteger, ogr.OFSTBoolean), [2, 1]),
    (field("v", ogr.OFTInteger, ogr.OFSTInt16), [70_000]),
    (field("v", ogr.OFTReal), ["1,5", float("inf")]),
    (field("v", ogr.OFTString), [b"Z\xfcrich", "cut\0off"]),
    (field("v", ogr.OFTBinary), ["text", 5]),
    (field("v", ogr.OFTDate), ["2024/02/29", "2024-13-45", "0001-01-01", "soon"]),
    (field("v", ogr.OFTDateTime), ["2024-02-29T12:00:00.500+05:45", "2024-02-29T12:00:00.250-00:30",
                                   "2024-02-29T12:00:01.125", "2024-02-29 12:00:00.5",
                                   "2024-02-29T25:00:00.000Z"]),
])
def test_odd_values_are_read_as_gdal_reads_them(here, column, values):
    write_stored("in.gpkg", column, values)
    direct, ordinary = run_both_ways("convert", "in.gpkg")
    assert direct == ordinary and len(Table("out.gpkg").ids) == len(values)


def test_whole_seconds_have_milliseconds_where_the_version_wants_them(here):
    write_stored("in.gpkg", field("v", ogr.OFTDateTime), ["2024-02-29T12:00:00Z", "2024-02-29T12:00:00.000Z"])
    assert run_both_ways("convert", "in.gpkg")[0] == ""
    run_both_ways("convert", "in.gpkg", options=["--co", "VERSION=1.2", "--overwrite"])
    assert query("out.gpkg", "SELECT v FROM out") == [("2024-02-29T12:00:00.000Z",)] * 2


def test_a_text_that_is_wider_than_its_field_is_kept_with_a_warning(here):
    write_stored("in.gpkg", field("v", ogr.OFTString, width=3), ["äöü"])
    assert run_both_ways("convert", "in.gpkg") == ("", "")
    query("in.gpkg", "UPDATE t SET v = 'four'")
    warnings, _ = run_both_ways("convert", "in.gpkg", options=["--overwrite"])
    assert "v has texts of more than its 3 characters" in warnings
    assert Table("out.gpkg").values == [("four",)]


def test_names_with_quotes_stay_names(here):
    names = ['a "b" %s', "c'); DROP TABLE gpkg_contents; --", "fid_2", "?1"]
    write("in.gpkg", [(disk(0, 0, 1), dict.fromkeys(names, 5))], layer="it's \"in\" %d")
    layer = "it's \"out\" %s"
    run_both_ways("convert", "in.gpkg", options=["--output-layer", layer, "--lco", "GEOMETRY_NAME=g'\"%w"])
    out = Table("out.gpkg")
    assert (out.layers, out.fields, out.values) == ([layer], names, [(5, 5, 5, 5)])
    assert query("out.gpkg", "SELECT rtreecheck(?)", f"rtree_{layer}_g'\"%w") == [("ok",)]


def test_a_thousand_fields_fit(here):
    write("in.gpkg", [(box(0, 0, 1, 1), {f"f{i}": i + row for i in range(1100)}) for row in range(3)])
    run_both_ways("convert", "in.gpkg")
    assert Table("out.gpkg").rows() == Table("in.gpkg").rows()


def test_ids_are_kept_and_later_ones_follow_the_greatest(here):
    write_stored("in.gpkg", field("v", ogr.OFTInteger), [1, 2, 3])
    query("in.gpkg", "UPDATE t SET fid = CASE v WHEN 1 THEN -7 WHEN 2 THEN 0 ELSE 1 << 40 END")
    run_both_ways("convert", "in.gpkg")
    assert_sound("out.gpkg")
    run("convert", "in.gpkg", "out.gpkg", "--append", "--where", "v = 1")
    assert Table("out.gpkg").ids == [-7, 0, 2**40, 2**40 + 1]


# Geometry ---------------------------------------------------------------------------------------

@pytest.mark.parametrize("kind, wkts", [
    (ogr.wkbPoint, ["POINT(1 2)", "POINT EMPTY", None]),
    (ogr.wkbPointZM, ["POINT ZM(1 2 3 4)"]),
    (ogr.wkbMultiLineString25D, ["MULTILINESTRING Z((0 0 5,1 1 -5),(2 2 9,3 3 0))",
                                 "MULTILINESTRING Z EMPTY"]),
    (ogr.wkbLineStringM, ["LINESTRING M(0 0 5,1 1 6)"]),
    (ogr.wkbMultiSurface, [f"MULTISURFACE({disk(0.1, 0.1, 3)})", f"MULTISURFACE({box(5, 5, 6, 6)[7:]})"]),
    (ogr.wkbUnknown, ["POINT(1 2)", "LINESTRING Z(0 0 1,1 1 2)", "POINT M(1 2 3)", "POLYGON EMPTY",
                      "GEOMETRYCOLLECTION(MULTICURVE("
                      "COMPOUNDCURVE(CIRCULARSTRING(0 0,3 1,4 0),(4 0,5 5))))"]),
    (ogr.wkbPolygon, [None]),
])
def test_geometry_is_stored_as_gdal_stores_it(here, kind, wkts):
    write("in.gpkg", [(wkt, {"id": i}) for i, wkt in enumerate(wkts)], kind=kind, epsg=2056)
    run_both_ways("convert", "in.gpkg")
    # The validator looks for the mark of an empty geometry in bit 3, not 4, and so refuses GDAL's own file.
    assert_sound("out.gpkg", validates="EMPTY" not in str(wkts) or is_valid("gdal/out.gpkg"))


def test_the_envelope_the_index_and_the_extent_hold_the_bulge_of_an_arc(here):
    Path("in.wkt").write_text("CIRCULARSTRING(3 4,-4 3,-3 -4)")
    run("convert", "in.wkt", "out.gpkg")
    (blob,), = query("out.gpkg", "SELECT geom FROM out")
    for ranges in (struct.unpack_from("<4d", blob, 8),
                   *query("out.gpkg", "SELECT minx, maxx, miny, maxy FROM rtree_out_geom"),
                   *query("out.gpkg", "SELECT min_x, max_x, min_y, max_y FROM gpkg_contents")):
        assert ranges == pytest.approx((-5, 3, -4, 5))


def test_coordinates_beyond_the_range_of_the_index_are_found(here):
    Path("in.wkt").write_text("POINT(1e40 -1e40)\nPOINT(1e-50 -1e-50)")
    run("convert", "in.wkt", "out.gpkg")
    for id, x in (1, 1e40), (2, 1e-50):
        assert query("out.gpkg", "SELECT id FROM rtree_out_geom WHERE minx <= ?1 AND maxx >= ?1 "
                                 "AND miny <= -?1 AND maxy >= -?1", x) == [(id,)]


HEADER = b"GP\0\1" + bytes(4)
LINE = vesica.to_wkb("LINESTRING(0 0,1 2)")
BIG_ENDIAN = bytes(ogr.CreateGeometryFromWkb(LINE).ExportToIsoWkb(ogr.wkbXDR))


def joined(kind, *parts):
    return struct.pack("<BII", 1, kind, len(parts)) + b"".join(parts)


@pytest.mark.parametrize("blob", [
    HEADER + BIG_ENDIAN,
    HEADER + joined(ogr.wkbMultiLineString, LINE, BIG_ENDIAN),
    HEADER + joined(ogr.wkbGeometryCollection, LINE, vesica.to_wkb("POINT Z(1 2 3)")),
    HEADER + joined(ogr.wkbCompoundCurve, LINE, vesica.to_wkb("LINESTRING(1.000000000000001 2,5 5)")),
    HEADER + joined(ogr.wkbCompoundCurve, LINE, vesica.to_wkb("LINESTRING(3 3,5 5)")),
    HEADER + struct.pack("<BI3d", 1, 0x80000001, 1, 2, 3),
    HEADER + LINE + b"left over",
    HEADER + LINE[:-1],
    HEADER + struct.pack("<BII", 1, ogr.wkbPolygon, 2**32 - 1),
    b"GP\0\x0f" + bytes(4) + LINE,
    b"GP",
    "text",
], ids=range(12))
def test_odd_blobs_are_read_or_left_out_as_through_gdal(here, blob):
    write_stored("in.gpkg", field("v", ogr.OFTInteger), [1, 2, 3])
    query("in.gpkg", "UPDATE t SET geom = ? WHERE v = 2", blob)
    direct, ordinary = run_both_ways("convert", "in.gpkg", options=["--skip-failures"])
    assert direct == ordinary and {1, 3} <= set(Table("out.gpkg").ids)


def test_a_damaged_page_fails_the_run(here):
    write_squares("in.csv", 2000)
    run("convert", "in.csv", "in.gpkg", "--lco", "SPATIAL_INDEX=NO")
    (page_size,), = query("in.gpkg", "PRAGMA page_size")
    with open("in.gpkg", "r+b") as file:
        file.seek(-2 * page_size, 2)
        file.write(b"\xff" * page_size)
    assert "cannot read in.gpkg past" in refusal("convert", "in.gpkg", "out.gpkg")
    assert not Path("out.gpkg").exists()


# The index --------------------------------------------------------------------------------------

# A node holds 51 entries. With little memory, the leaves are packed in several rounds.
@pytest.mark.parametrize("count, memory",
                         [(1, "1G"), (51, "1G"), (52, "1G"), (51 * 51 + 1, "1G"), (6000, "1M")])
def test_the_index_finds_what_lies_in_a_window(here, count, memory):
    corners = write_squares("in.csv", count)
    run_both_ways("convert", "in.csv", options=["--memory", memory])
    assert_sound("out.gpkg")
    dataset = ogr.Open("out.gpkg")
    layer = dataset.GetLayer()
    layer.SetSpatialFilterRect(-300, -100, 200, 400)
    assert sorted(int(each["id"]) for each in layer) == [
        i for i, (x, y) in enumerate(corners) if -301 <= x <= 200 and -101 <= y <= 400]


def test_the_leaves_are_full_and_hardly_overlap(here):
    write_squares("in.csv", 51 * 100)
    run("convert", "in.csv", "out.gpkg")
    areas = query("out.gpkg", "SELECT (max(maxx) - min(minx)) * (max(maxy) - min(miny)) FROM rtree_out_geom "
                              "JOIN rtree_out_geom_rowid AS leaf ON leaf.rowid = id GROUP BY nodeno")
    assert len(areas) == 100 and sum(area for area, in areas) < 1.05 * 1000**2


def test_gdal_keeps_the_index_and_the_count_right_as_it_edits(here):
    write_squares("in.csv", 3000)
    run("convert", "in.csv", "out.gpkg", "--geometry-type", "POLYGON")
    dataset = gdal.OpenEx("out.gpkg", gdal.OF_UPDATE)
    layer = dataset.GetLayer()
    dataset.StartTransaction()
    for id in range(1, 2500):
        feature = layer.GetFeature(id)
        feature.SetGeometry(ogr.CreateGeometryFromWkt(box(1000 + id, 0, 1001 + id, 1)))
        if id % 3 == 0:
            layer.SetFeature(feature)
        else:
            layer.DeleteFeature(id)
        if id % 5 == 0:
            feature.SetFID(ogr.NullFID)
            layer.CreateFeature(feature)
    dataset.CommitTransaction()
    del feature, layer, dataset
    assert_sound("out.gpkg")
    assert query("out.gpkg", "SELECT count(*), max(fid) FROM out") == [(3000 - 1666 + 499, 3499)]


# Whole files ------------------------------------------------------------------------------------

@pytest.mark.parametrize("options", [
    ["--threads", "1"], ["--lco", "SPATIAL_INDEX=NO"], ["--lco", "FID=key", "--lco", "DESCRIPTION=it's"],
    ["--co", "VERSION=1.2"], ["--co", "ADD_GPKG_OGR_CONTENTS=NO"], ["--where", "id > 3"], ["--memory", "1M"],
], ids=" ".join)
def test_an_overlay_gives_gdals_file(here, options):
    write("a.gpkg", [(disk(3 * i, 0, 2), {"id": i, "name": f"a{i}"}) for i in range(100)], epsg=2056)
    write("b.gpkg", [(box(5 * i, 0, 5 * i + 4, 1), {"share": i / 7}) for i in range(100)], epsg=2056)
    assert run_both_ways("union", "a.gpkg", "b.gpkg", options=options) == ("", "")
    validate_gpkg.check("out.gpkg")


def test_several_layers_and_tables_are_copied(here):
    write("in.gpkg", [(disk(0, 0, 1), {"id": 1})], layer="a")
    write("in.gpkg", [(None, {"note": "text"})] * 70, layer="notes", kind=ogr.wkbNone)
    write("in.gpkg", [], layer="none", fields=[])
    write("in.gpkg", [("POINT(1 2)", {"id": 2})] * 70, layer="b")
    run_both_ways("convert", "in.gpkg")
    assert_sound("out.gpkg")
    counts = dict(query("out.gpkg", "SELECT * FROM gpkg_ogr_contents"))
    assert counts == {"a": 1, "notes": 70, "none": 0, "b": 70}


def test_layers_of_an_existing_file_are_added_replaced_and_extended(here):
    write_squares("in.csv", 200)
    Path("gdal").mkdir()
    for path in "out.gpkg", "gdal/out.gpkg":
        write(path, [(box(0, 0, 1, 1), {"id": 1})], layer="old")
    for option, count in ("--update", 200), ("--append", 400), ("--overwrite-layer", 200):
        run_both_ways("convert", "in.csv", options=[option, "--output-layer", "new"])
        assert_sound("out.gpkg")
        assert len(Table("out.gpkg", "new").ids) == count and Table("out.gpkg", "old").values == [(1,)]


@needs_shared
def test_the_swiss_intersection_gives_gdals_file(here):
    run_both_ways("intersection", SWISS, SWISS,
                  options=["--input-layer", "parcels", "--method-layer", "land_cover"])
    assert_sound("out.gpkg")


def test_a_large_file_has_larger_pages_and_spilled_attributes_stay_with_their_features(here):
    rows = (f"{i},{'é' * (i % 90)},{i % 200},{i // 200}\n" for i in range(20_000))
    Path("a.csv").write_text("id,text,x,y\n" + "".join(rows))
    run("convert", "a.csv", "a.gpkg")
    write("b.gpkg", [(box(-1, -1, 300, 60), {"zone": 1}), (box(-1, 40, 300, 300), {"zone": 2})])
    run("intersection", "b.gpkg", "a.gpkg", "out.gpkg", "--memory", "4M")
    assert query("out.gpkg", "PRAGMA page_size") == [(16384,)]
    assert_sound("out.gpkg")
    out = Table("out.gpkg")
    assert len(out.ids) == 20_000 + 21 * 200
    for (_, id, text, *_), wkb in zip(out.values, out.wkbs):
        x, y, *_ = vesica.extent(wkb)
        assert (int(id), text or "") == (200 * y + x, "é" * (int(id) % 90))


def test_layers_that_are_read_at_once_tell_of_their_faults_in_order(here):
    for name, count in ("a.gpkg", 3000), ("b.gpkg", 1):
        write_stored(name, field("v", ogr.OFTInteger), range(count))
        query(name, "UPDATE t SET geom = x'00' WHERE fid = ?", count)
    job = ["union", "a.gpkg", "b.gpkg", "out.gpkg"]
    assert "feature 3000 of t in a.gpkg" in refusal(*job)
    assert "feature 1 of t in b.gpkg" in refusal(*job, "--where", "v = 0")
    warnings = run(*job, "--where", "v > 2990", "--skip-failures").stderr.splitlines()
    assert ["feature 3000 of" in warnings[0], "feature 1 of" in warnings[1]] == [True, True]
