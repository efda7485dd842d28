"""The overlays of the command: their pieces, fields, types and coordinate systems."""
import math

import pytest
from osgeo import ogr, osr

import vesica
from runs import BOW_TIE, SWISS, Table, box, disk, needs_shared, refusal, run, summary, write

QUARTER = math.pi / 4


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    """Two squares side by side, and a unit disk on a corner of the first."""
    folder = tmp_path_factory.mktemp("pair")
    squares = [(box(0, 0, 2, 2), {"id": 1, "name": "a"}), (box(2, 0, 4, 2), {"id": 2, "name": None})]
    return (write(folder / "squares.gpkg", squares, epsg=2056),
            write(folder / "disks.gpkg", [(disk(0, 0, 1), {"id": 7, "size": 0.5})], epsg=2056))


BOTH = {(1, "a", 7, 0.5): QUARTER}
INPUT_ONLY = {(1, "a", None, None): 4 - QUARTER, (2, None, None, None): 4}
METHOD_ONLY = {(None, None, 7, 0.5): 3 * QUARTER}
PREFIXED = ["input_id", "input_name", "method_id", "method_size"]


@pytest.mark.parametrize("operation, fields, areas", [
    ("intersection", PREFIXED, BOTH),
    ("union", PREFIXED, {**BOTH, **INPUT_ONLY, **METHOD_ONLY}),
    ("sym-difference", PREFIXED, {**INPUT_ONLY, **METHOD_ONLY}),
    ("identity", PREFIXED, {**BOTH, **INPUT_ONLY}),
    ("update", ["id", "name"], {(1, "a"): 4 - QUARTER, (2, None): 4, (7, None): math.pi}),
    ("clip", ["id", "name"], {(1, "a"): QUARTER}),
    ("erase", ["id", "name"], {(1, "a"): 4 - QUARTER, (2, None): 4}),
])
def test_each_operation_gives_its_pieces_and_fields(here, pair, operation, fields, areas):
    told = summary(operation, *pair, "out.gpkg")
    out = Table("out.gpkg")
    assert (out.layers, out.kind, out.epsg, out.fields) == (["out"], ogr.wkbMultiSurface, "2056", fields)
    assert out.measured() == pytest.approx(areas)
    assert (told["features"], told["arcs"]) == (len(areas), sum(map(vesica.count_arcs, out.wkbs)))
    assert told["error_bound"] < 1e-12


@pytest.mark.parametrize("options, fields", [
    ("--no-method-field", ["id", "name"]),
    ("--input-field name --method-field size --input-prefix= --method-prefix m_", ["name", "m_size"]),
    ("--input-prefix= --method-prefix=", ["id", "name", "id_2", "size"]),
])
def test_fields_are_chosen_and_named(here, pair, options, fields):
    run("intersection", *pair, "out.gpkg", *options.split())
    assert Table("out.gpkg").fields == fields


def test_a_missing_field_is_named_with_those_that_exist(here, pair):
    message = refusal("union", *pair, "out.gpkg", "--input-field", "nme")
    assert "squares has no field 'nme': its fields are id, name" in message


def test_fields_keep_their_types_and_lose_their_constraints(here):
    values = {"big": 2 ** 60, "flag": True, "day": "2020/02/29", "moment": "2020/02/29 12:30:15.250+00"}
    types = [ogr.OFTInteger64, ogr.OFTInteger, ogr.OFTDate, ogr.OFTDateTime]
    fields = [ogr.FieldDefn(name, kind) for name, kind in zip(values, types)]
    fields[0].SetUnique(True)
    fields[0].SetNullable(False)
    fields[1].SetSubType(ogr.OFSTBoolean)
    write("a.gpkg", [(box(0, 0, 2, 2), values)], fields=fields)
    write("b.gpkg", [(box(1, 1, 3, 3), {})])
    run("union", "a.gpkg", "b.gpkg", "out.gpkg")
    original, out = Table("a.gpkg"), Table("out.gpkg")
    assert (out.kind, out.types) == (ogr.wkbMultiPolygon, original.types)
    assert sorted(out.values, key=repr) == original.values * 2 + [(None,) * 4]


def test_lines_and_points_keep_the_lower_dimension_with_their_z(here, pair):
    write("lines.gpkg", [("LINESTRING Z(-2 1 0,6 1 8)", {"id": 1})], epsg=2056)
    run("intersection", pair[0], "lines.gpkg", "out.gpkg", "--no-method-field")
    out = Table("out.gpkg")
    assert out.kind == ogr.wkbMultiLineString25D
    assert out.rows()[0] == ((1, "a"), vesica.to_wkb("MULTILINESTRING Z((0 1 2,2 1 4))"))


def test_a_method_that_only_cuts_adds_no_z(here, pair):
    write("roof.gpkg", [("POLYGON Z((1 1 5,3 1 5,1 3 5,1 1 5))", {})], epsg=2056)
    run("clip", pair[0], "roof.gpkg", "out.gpkg")
    assert Table("out.gpkg").kind == ogr.wkbMultiPolygon


def test_touching_features_give_a_piece_only_on_request(here, pair):
    write("next.gpkg", [(box(4, 0, 5, 1), {})], epsg=2056)
    assert summary("intersection", pair[0], "next.gpkg", "none.gpkg")["features"] == 0
    run("intersection", pair[0], "next.gpkg", "out.gpkg", "--keep-lower-dimensions")
    assert Table("out.gpkg").measured(vesica.length) == {(2, None): 1}


def test_a_single_geometry_type_splits_parts(here, pair):
    write("bar.gpkg", [(box(0.5, -1, 1, 3), {})], epsg=2056)
    run("erase", pair[0], "bar.gpkg", "out.gpkg", "--geometry-type", "polygon")
    out = Table("out.gpkg")
    assert (out.kind, sorted(map(vesica.area, out.wkbs))) == (ogr.wkbPolygon, [1, 2, 4])


def test_null_empty_and_invalid_features_and_an_empty_layer(here):
    write("a.gpkg", [(None, {"id": 1}), ("POLYGON EMPTY", {"id": 2}), (BOW_TIE, {"id": 3})])
    write("b.gpkg", [], kind=ogr.wkbPolygon, fields=[])
    told = summary("union", "a.gpkg", "b.gpkg", "out.gpkg")
    assert Table("out.gpkg").measured() == {(3,): 2}
    assert [(each["layer"], each["id"]) for each in told["invalid_inputs"]] == [("a", 3)]


def test_the_method_layer_is_reprojected(here):
    swiss, degrees = osr.SpatialReference(), osr.SpatialReference()
    swiss.ImportFromEPSG(2056)
    degrees.SetFromUserInput("OGC:CRS84")
    lon, lat, _ = osr.CoordinateTransformation(swiss, degrees).TransformPoint(2600005, 1200005)
    write("a.gpkg", [(box(2600000, 1200000, 2600010, 1200010), {})], epsg=2056)
    write("b.gpkg", [(f"POINT({lon} {lat})", {})], epsg=4326)
    assert "reprojecting the method layer b from WGS 84" in run("clip", "a.gpkg", "b.gpkg", "out.gpkg").stderr
    assert vesica.extent(Table("out.gpkg").wkbs[0])[:2] == pytest.approx((2600005, 1200005), abs=0.01)


def test_a_missing_coordinate_system_is_a_warning(here, pair):
    write("bare.gpkg", [(box(0, 0, 1, 1), {})])
    assert "bare has no coordinate system" in run("clip", "bare.gpkg", pair[0], "out.gpkg").stderr
    assert Table("out.gpkg").epsg == "2056"


@needs_shared
def test_threads_memory_and_parts_give_the_same_features(here):
    job = ["intersection", SWISS, SWISS, "--input-layer", "localities", "--method-layer", "object_areas"]
    run(*job, "one.gpkg", "--threads", 1)
    run(*job, "small.gpkg", "--threads", 2, "--memory", "256K")
    for part in "1/2", "2/2":
        run(*job, "parts.gpkg", "--part", part, "--append")
    rows = Table("one.gpkg").rows()
    assert len(rows) > 500 and Table("small.gpkg").rows() == rows and Table("parts.gpkg").rows() == rows
