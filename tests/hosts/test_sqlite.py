"""The SQLite extension, in the sqlite3 shell and in ogr2ogr."""
import json
import math
import os
import struct
import subprocess
import sys

import pytest
import vesica
from runs import BOW_TIE, BUILD, Table, box, write
from shapes import LEFT, LENS, RIGHT, close

EXTENSION = BUILD / "mod_vesica"
A, B, BOW = (f"Vesica_FromText('{wkt}')" for wkt in (LEFT, RIGHT, BOW_TIE))


def shell(sql, database=":memory:"):
    return subprocess.run(["sqlite3", "-bail", "-json", "-cmd", f".load '{EXTENSION}'", database, sql],
                          capture_output=True, text=True)


def value(expression, database=":memory:"):
    run = shell(f"SELECT {expression}", database)
    assert run.returncode == 0, run.stderr
    (row,) = json.loads(run.stdout)
    return next(iter(row.values()))


def rows(*expressions):
    return "(" + " UNION ALL ".join(f"SELECT {each} AS g" for each in expressions) + ")"


@pytest.fixture
def geopackage(tmp_path):
    return write(tmp_path / "disks.gpkg", [(LEFT, {"id": 1}), (RIGHT, {"id": 2})], epsg=2056)


@pytest.mark.parametrize("expression, expected", [
    (f"Vesica_Area(Vesica_Intersection({A}, {B}))", close(LENS)),
    (f"Vesica_Area(Vesica_Union({A}, {B}))", close(2 * math.pi - LENS)),
    (f"Vesica_Area(Vesica_Difference({A}, {B}))", close(math.pi - LENS)),
    (f"Vesica_Area(Vesica_SymDifference({A}, {B}))", close(2 * (math.pi - LENS))),
    (f"Vesica_Area(Vesica_Union(g)) FROM {rows(A, 'NULL', B)}", close(2 * math.pi - LENS)),
    (f"Vesica_Area(Vesica_Buffer({A}, 1))", close(4 * math.pi)),
    (f"Vesica_Area(Vesica_Buffer(Vesica_FromText('{box(0, 0, 1, 1)}'), 1, 'MITER', 'flat', 2))", close(9)),
    (f"Vesica_Length({A})", close(math.tau)),
    (f"Vesica_IsValid({BOW})", 0),
    (f"Vesica_IsValid(Vesica_MakeValid({BOW}))", 1),
    (f"Vesica_Relate({A}, {B})", "212101212"),
    (f"Vesica_Intersects({A}, {B})", 1),
    (f"Vesica_Intersects({A}, Vesica_FromText('POINT(1 1)'))", 0),
    ("Vesica_AsText(Vesica_FromText('point(0.1 1e-3)'))", vesica.to_wkt("POINT(0.1 0.001)")),
    (f"hex(Vesica_Intersection({A}, {B}))", vesica.intersection(vesica.to_wkb(LEFT), RIGHT).hex().upper()),
    ("Vesica_AsText(Vesica_Union(Vesica_FromText('POINT EMPTY')))", "GEOMETRYCOLLECTION EMPTY")])
def test_function(expression, expected):
    assert value(expression) == expected


@pytest.mark.parametrize("expression", [
    f"Vesica_Intersection({A}, NULL)", f"Vesica_Relate(NULL, {A})", f"Vesica_Buffer({A}, NULL)",
    "Vesica_Area(NULL)", "Vesica_AsText(NULL)", "Vesica_FromText(NULL)", "Vesica_Union(NULL)",
    f"Vesica_Union({A}) WHERE 0"])
def test_null_gives_null(expression):
    assert value(expression) is None


@pytest.mark.parametrize("expression, words", [
    ("Vesica_Area('POINT(0 0)')", "Vesica_Area: argument 1 is text"),
    (f"Vesica_Union({A}, 3)", "argument 2 is a number"),
    ("Vesica_Area(x'')", "empty blob"),
    (f"Vesica_Area(substr({A}, 1, 30))", "truncated"),
    ("Vesica_Area(x'47500003')", "truncated within its header"),
    ("Vesica_Area(x'475000030808000000')", "truncated within its envelope"),
    ("Vesica_Area(x'4750000f08080000')", "unknown version, extension or kind of envelope"),
    (f"Vesica_Area(x'0001{'00' * 36}7c01000000{'00' * 16}fe')", "SpatiaLite blob"),
    ("Vesica_FromText('POINT(%s 0)')", "Vesica_FromText: "),
    ("Vesica_FromText('POINT(0 0)', 'EPSG:2056')", "must be an srs_id"),
    (f"Vesica_Buffer({A}, 'wide')", "argument 2 must be a number"),
    (f"Vesica_Buffer({A}, 1, 'sharp')", "'round', 'mitre' or 'bevel'"),
    (f"Vesica_Union(g) FROM {rows(A, 7)}", "Vesica_Union: argument 1 is a number"),
    ("Vesica_Union(Vesica_FromText('POINT(0 0)', 2056), Vesica_FromText('POINT(0 0)', 4326))",
     "different coordinate systems, 2056 and 4326")])
def test_error_names_its_cause(expression, words):
    run = shell(f"SELECT {expression}")
    assert run.returncode == 1 and words in run.stderr


@pytest.mark.parametrize("expression", ["Vesica_Union(geom)", f"Vesica_Union({B}, geom)"])
def test_geopackage_blob_is_answered_in_kind(geopackage, expression):
    blob = bytes.fromhex(value(f"hex({expression}) FROM disks LIMIT 1", geopackage))
    assert struct.unpack("<2sBBi", blob[:8]) == (b"GP", 0, 3, 2056)
    assert struct.unpack("<4d", blob[8:40]) == pytest.approx((-1, 2, -1, 1))
    assert vesica.area(blob[40:]) == close(2 * math.pi - LENS)


def test_empty_result_has_the_empty_flag(geopackage):
    blob = bytes.fromhex(value("hex(Vesica_Difference(geom, geom)) FROM disks LIMIT 1", geopackage))
    assert blob[3] == 0x11 and vesica.to_wkt(blob[8:]) == "POLYGON EMPTY"


def test_big_endian_header_is_read():
    blob = struct.pack(">2sBBi6d", b"GP", 0, 4, 2056, *[0] * 6) + vesica.to_wkb(LEFT)
    assert value(f"hex(substr(Vesica_MakeValid(x'{blob.hex()}'), 5, 4))") == "08080000"


def test_ogr2ogr_writes_the_result_with_its_arcs(geopackage, tmp_path):
    sql = "SELECT Vesica_Intersection(a.geom, b.geom) AS geom FROM disks a, disks b WHERE a.id < b.id"
    subprocess.run(["ogr2ogr", tmp_path / "out.gpkg", geopackage, "-sql", sql], check=True,
                   env={**os.environ, "OGR_SQLITE_LOAD_EXTENSIONS": str(EXTENSION)})
    assert Table(tmp_path / "out.gpkg").wkts() == [vesica.intersection(LEFT, RIGHT)]


@pytest.mark.parametrize("undefined", [0, -1, 99999])
def test_an_undefined_system_goes_with_any_other(undefined):
    a, b = (f"Vesica_FromText('POINT(0 0)', {srs_id})" for srs_id in (undefined, 2056))
    assert [value(f"ST_SRID(Vesica_Union({each}))") for each in (f"{a}, {b}", f"{b}, {a}")] == [2056, 2056]


def test_an_indexed_geopackage_is_updated_with_true_boxes(tmp_path):
    arc = "CIRCULARSTRING(3 4, -4 3, 4 3)"
    path = write(tmp_path / "t.gpkg", [(wkt, {}) for wkt in (BOW_TIE, arc, "POLYGON EMPTY", None)])
    run = shell("UPDATE t SET geom = Vesica_MakeValid(geom); SELECT * FROM rtree_t_geom ORDER BY id", path)
    assert run.returncode == 0, run.stderr
    boxes = [tuple(row.values()) for row in json.loads(run.stdout)]
    assert boxes == [(1, 0, 2, 0, 2), pytest.approx((2, -5, 5, -5, 5), rel=1e-6)]
    assert vesica.is_valid(Table(path).wkbs[0])


@pytest.mark.parametrize("expression, expected", [
    (f"ST_GeometryType({A})", "CURVEPOLYGON"),
    ("ST_MinX(Vesica_FromText('POINT EMPTY'))", None),
    ("GPKG_IsAssignable('MultiSurface', 'MULTIPOLYGON')", 1),
    ("GPKG_IsAssignable('GEOMETRY', 'POLYGON')", 1),
    ("GPKG_IsAssignable('POLYGON', 'CURVEPOLYGON')", 0),
    ("GPKG_IsAssignable('nothing', 'nothing')", 0)])
def test_function_of_the_triggers(expression, expected):
    assert value(expression) == expected


def test_the_hosts_own_functions_stay():
    script = f"""if True:
        import sqlite3
        connection = sqlite3.connect(":memory:")
        connection.create_function("ST_MinX", 1, lambda blob: "the host's")
        connection.enable_load_extension(True)
        connection.load_extension({str(EXTENSION)!r})
        print(*connection.execute("SELECT ST_MinX(0), ST_MaxX(Vesica_FromText('POINT(3 4)'))").fetchone())"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "the host's 3.0\n"


@pytest.mark.parametrize("name", ["intersects", "disjoint", "contains", "within", "covers", "covered-by",
                                  "touches", "crosses", "overlaps", "equals"])
def test_a_constant_argument_of_a_predicate_changes_no_answer(name):
    square = box(0, 0, 4, 4)
    others = ["POINT(1 1)", "POINT(4 4)", "POINT(5 5)", "LINESTRING(1 1,9 1)", box(2, 2, 6, 6),
              box(-1, -1, 5, 5), square, LEFT]
    function, constant = f"Vesica_{name.replace('-', '')}", f"Vesica_FromText('{square}')"
    table = ", ".join(f"(Vesica_FromText('{wkt}'), {constant})" for wkt in others)
    run = shell(f"CREATE TABLE t(g, s); INSERT INTO t VALUES {table}; "
                f"SELECT {function}({constant}, g) AS first, {function}(g, {constant}) AS second, "
                f"{function}(s, g) AS neither FROM t")
    assert run.returncode == 0, run.stderr
    assert [tuple(row.values()) for row in json.loads(run.stdout)] == [
        (vesica.predicate(name, square, wkt), vesica.predicate(name, wkt, square),
         vesica.predicate(name, square, wkt)) for wkt in others]
