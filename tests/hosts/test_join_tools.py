"""split, join and apportion, through files."""
import math
import os
from xml.etree import ElementTree

import pytest
from coverages import DENVER, faults, in_shares
from osgeo import ogr
from pytest import approx
from runs import BOW_TIE, Table, box, disk, needs_shared, refusal, run, summary, write
from shapes import LEFT, LENS, RIGHT, close

import vesica

PREDICATES = "intersects disjoint contains within covers covered-by touches crosses overlaps equals".split()


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp"])
def test_each_piece_of_a_split_is_a_feature(here, output):
    write("in.gpkg", [(box(0, 0, 4, 4), {"n": 1}), (None, {"n": 2}), (box(4, 0, 8, 4), {"n": 3})], epsg=2056)
    write("blades.gpkg", [("CIRCULARSTRING(0 2,1.2 1.6,2 0)", {"m": 1}), ("LINESTRING(6 -1,6 3)", {"m": 2})],
          epsg=2056)
    run("split", "in.gpkg", "blades.gpkg", output, "--area-field", "area")
    out = Table(output)
    assert out.fields == ["n", "area"] and not faults(output)
    assert out.kind == (ogr.wkbMultiSurface if output == "out.gpkg" else ogr.wkbPolygon)
    assert sorted(out.values) == [(1, approx(math.pi, abs=0.01)), (1, approx(16 - math.pi, abs=0.01)),
                                  (2, None), (3, 16)]


def test_lines_are_split_by_points_and_curves_and_stay_straight(here):
    write("in.gpkg", [("LINESTRING Z(-3 0 0,3 0 6)", {"n": 1}), (None, {"n": 2})])
    write("blades.gpkg", [(LEFT, {}), ("POINT(2.5 0)", {})])
    in_shares("split", "in.gpkg", "blades.gpkg", "shares.gpkg")
    out = Table("shares.gpkg")
    assert out.kind == ogr.wkbMultiLineString25D and out.wkbs.count(None) == 1
    assert sorted(vesica.length(wkb) for wkb in out.wkbs if wkb) == [0.5, 1.5, 2, 2]


@pytest.fixture
def related(here):
    """Geometries around the unit disk and the box on top of it."""
    shapes = ["POINT(0.7 0.7)", "POINT(0.8 0.8)", disk(2, 0, 1), None, box(-3, -3, 3, 3), LEFT,
              "LINESTRING(0 0,0 1.5)", RIGHT, BOW_TIE]
    write("in.gpkg", [(wkt, {"n": n}) for n, wkt in enumerate(shapes)])
    write("method.gpkg", [(LEFT, {"n": 10}), (box(-1, 1, 1, 2), {"n": 11})])


def test_a_join_has_the_pairs_of_its_predicate_and_the_inputs_bytes(related):
    inputs, methods = Table("in.gpkg"), Table("method.gpkg")
    for name in PREDICATES:
        run("join", "in.gpkg", "method.gpkg", f"{name}.gpkg", *["--predicate", name] * (name != "intersects"))
        out = Table(f"{name}.gpkg")
        expected = [(n + m, a) for n, a in zip(inputs.values, inputs.wkbs)
                    for m, b in zip(methods.values, methods.wkbs)
                    if a and vesica.predicate(name.replace("-", "_"), a, b)]
        assert expected and list(zip(out.values, out.wkbs)) == expected, name
        assert out.fields == ["input_n", "method_n"]


def test_a_left_join_keeps_every_feature(related):
    words = ["--predicate", "within", "--left", "--input-prefix=", "--method-prefix", "in_"]
    assert summary("join", "in.gpkg", "method.gpkg", "out.gpkg", *words)["unmatched"] == 7
    in_shares("join", "in.gpkg", "method.gpkg", "shares.gpkg", *words)
    out = Table("out.gpkg")
    assert (out.fields, out.wkbs) == (["n", "in_n"], Table("in.gpkg").wkbs)
    assert out.values == [(n, 10 if n in (0, 5) else None) for n in range(9)]
    assert Table("shares.gpkg").rows() == out.rows()


def test_a_join_asks_about_true_arcs_where_it_writes_chords(here):
    write("in.gpkg", [(disk(0, 0, 5), {"n": 1})])
    write("method.gpkg", [("POINT(2.99 3.99)", {"m": 1}), ("POINT(-3.99 2.99)", {"m": 2})])
    report = summary("join", "in.gpkg", "method.gpkg", "out.shp", "--max-error", 1)
    assert (report["features"], report["arcs"]) == (2, 0) and 0.01 < report["error_bound"] <= 1


def test_a_tolerance_widens_a_join_and_moves_nothing(here):
    write("in.gpkg", [("POLYGON((0 0,1 0,1 0.001,1 1,0 1,0 0))", {"n": 1})], kind=ogr.wkbPolygon)
    write("method.gpkg", [(box(1.005, 0, 2, 1), {"m": 1})])
    run("join", "in.gpkg", "method.gpkg", "out.gpkg", "--tolerance", 0.01)
    assert (Table("out.gpkg").kind, Table("out.gpkg").wkbs) == (ogr.wkbPolygon, Table("in.gpkg").wkbs)


def test_sums_and_means_are_weighted_by_true_areas(here):
    write("in.gpkg", [(LEFT, {"rate": "a"}), (None, {"rate": "b"}), (box(8, 8, 9, 9), {"rate": "c"})])
    write("method.gpkg", [(RIGHT, {"people": 100, "rate": 2.0}),
                          (box(-1, -1, 0, 1), {"people": 8, "rate": None}),
                          (box(-1, 0, 0, 1), {"people": None, "rate": 5.0})])
    run("apportion", "in.gpkg", "method.gpkg", "out.gpkg", "--sum", "people", "--mean", "rate",
        "--picture", "out.svg")
    out = Table("out.gpkg")
    assert (out.fields, out.wkbs) == (["rate", "people", "mean_rate"], Table("in.gpkg").wkbs)
    people, rate = 100 * LENS / math.pi + 2 * math.pi, (2 * LENS + 5 * math.pi / 4) / (LENS + math.pi / 4)
    assert out.values == [("a", close(people), close(rate)), ("b", 0, None), ("c", 0, None)]
    labels = [label.text for label in ElementTree.parse("out.svg").iterfind(".//*[@class='label']")]
    assert labels == ["100", "8", f"{people:.3g}", "0"]
    in_shares("apportion", "in.gpkg", "method.gpkg", "shares.gpkg", "--sum", "people", "--mean", "people")
    shares = Table("shares.gpkg")
    assert shares.fields == ["rate", "sum_people", "mean_people"]
    assert [row[:2] for row in shares.values] == [row[:2] for row in out.values]


@pytest.mark.parametrize("tool, words, expected", [
    ("split", ["--area-field", "area"], [(1, approx(50, abs=0.1))] * 2),
    ("join", [], [(1, 40)]),
    ("apportion", ["--sum", "people"], [(1, approx(5, abs=0.01))]),
])
def test_the_method_layer_is_reprojected(here, tool, words, expected):
    write("in.gpkg", [(box(2600000, 1200000, 2600010, 1200010), {"n": 1})], epsg=2056)
    write("near.gpkg", [(box(2600005, 1199995, 2600025, 1200015), {"people": 40})], epsg=2056)
    run("convert", "near.gpkg", "method.gpkg", "--output-crs", "EPSG:4326")
    assert "reprojecting the method layer" in run(tool, "in.gpkg", "method.gpkg", "out.gpkg", *words).stderr
    assert Table("out.gpkg").values == expected


@pytest.mark.parametrize("words, status, cause", [
    ("join --predicate near", 2, "--predicate must be intersects|"),
    ("join --method-field size", 1, "method has no field 'size'"),
    ("apportion", 2, "apportion needs --sum or --mean"),
    ("apportion --sum n", 1, "--sum: method has no field 'n'"),
    ("apportion --mean name", 1, "--mean needs a numeric field"),
    ("split --tolerance -1", 2, "--tolerance must be 0 or more"),
])
def test_a_bad_option_is_named(here, words, status, cause):
    write("in.gpkg", [(LEFT, {"n": 1})])
    write("method.gpkg", [(RIGHT, {"name": "right"})])
    assert cause in refusal(*words.split(), "in.gpkg", "method.gpkg", "out.gpkg", status=status)
    assert sorted(os.listdir()) == ["in.gpkg", "method.gpkg"]


@needs_shared
def test_denvers_population_is_conserved(here):
    dataset = ogr.Open(str(DENVER))
    left, right, bottom, top = dataset.GetLayer("blocks").GetExtent()
    x, y, reach = (left + right) // 2, (bottom + top) // 2, int(right - left + top - bottom)
    rings = [f"CIRCULARSTRING({x - r} {y},{x + r} {y},{x - r} {y})" for r in (reach, 40000, 25000, 9000)]
    zones = [f"CURVEPOLYGON({','.join(rings[i:i + 2])})" for i in range(len(rings))]
    write("zones.gpkg", [(wkt, {}) for wkt in zones])
    run("apportion", "zones.gpkg", DENVER, "out.gpkg", "--method-layer", "blocks", "--sum", "population")
    people = [row[0] for row in Table("out.gpkg").values]
    assert min(people) > 0 and sum(people) == approx(715522, abs=1e-5)
