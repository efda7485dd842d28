"""fit-arcs and simplify, through files."""
import math
import os
import subprocess
from xml.etree import ElementTree

import pytest
from coverages import BAND, HALF_DISK, chords, edges, faults, in_shares, strings
from osgeo import ogr
from pytest import approx
from runs import SWISS, Table, box, disk, needs_shared, refusal, run, summary, write

import vesica


@pytest.fixture
def flattened(here):
    return write("in.gpkg", [(HALF_DISK, {"n": 1}), (None, {"n": 2}), (BAND, {"n": 3})], kind=ogr.wkbPolygon,
                 epsg=2056)


def lie_within(distance, old, new):
    """Whether the boundary of each feature lies within the distance of the other's, by GDAL's fine chords."""
    def boundary(wkb):
        return ogr.CreateGeometryFromWkb(wkb).GetLinearGeometry(0.2).Boundary()
    pairs = [(boundary(a), boundary(b)) for a, b in zip(Table(old).wkbs, Table(new).wkbs) if a]
    return all(a.Buffer(distance).Contains(b) and b.Buffer(distance).Contains(a) for a, b in pairs)


def test_arcs_come_back_into_a_layer_that_holds_them(flattened):
    report = summary("fit-arcs", "in.gpkg", "out.gpkg", "--max-offset", 0.002, "--area-field", "area")
    out = Table("out.gpkg")
    assert (out.kind, out.epsg, edges(out)) == (ogr.wkbCurvePolygon, "2056", (3, 3))
    assert out.values == [(1, approx(200 * math.pi, abs=0.1)), (2, None), (3, approx(250 * math.pi, abs=0.1))]
    assert (report["arcs"], report["no_geometry"]) == (3, [2]) and not faults("out.gpkg")


@pytest.mark.parametrize("words", [["--max-step", 4], ["--min-vertices", 38]])
def test_the_limits_of_an_arc_reach_the_fit(flattened, words):
    run("fit-arcs", "in.gpkg", "out.gpkg", "--max-offset", 0.002, *words)
    assert edges(Table("out.gpkg")) == edges(Table("in.gpkg"))


def test_a_square_stays_a_square(here):
    write("in.gpkg", [(box(0, 0, 1, 1), {})], kind=ogr.wkbPolygon)
    run("fit-arcs", "in.gpkg", "out.gpkg", "--max-offset", 0.01)
    out = Table("out.gpkg")
    assert (out.kind, out.wkbs) == (ogr.wkbPolygon, Table("in.gpkg").wkbs)


def test_the_lines_of_a_shapefile_become_curves(here):
    write("in.shp", [(f"LINESTRING({','.join(chords(20, 0, 90))})", {"n": 1})], kind=ogr.wkbLineString,
          driver="ESRI Shapefile")
    run("fit-arcs", "in.shp", "out.gpkg", "--max-offset", 0.002)
    out = Table("out.gpkg")
    assert (out.kind, edges(out)) == (ogr.wkbCompoundCurve, (0, 1))


@pytest.mark.parametrize("output", ["out.gpkg", "out.csv", "out.shp", "out.tab"])
def test_simplify_stays_within_its_error_in_each_format(here, output):
    write("in.gpkg", [(HALF_DISK, {"n": 1}), (BAND, {"n": 2}), (disk(2600100, 1200000, 9), {"n": 3})],
          epsg=2056)
    report = summary("simplify", "in.gpkg", output, "--max-error", 0.25)
    holds_curves = output in ("out.gpkg", "out.csv")
    assert (report["arcs"] > 0) == holds_curves != any("straight edges" in w for w in report["warnings"])
    assert report["error_bound"] <= 0.25 and lie_within(0.2505, "in.gpkg", output)
    assert sum(edges(Table(output))) < 60 and not faults(output)


def test_no_arcs_and_a_preserved_boundary(flattened):
    told = run("simplify-coverage", "in.gpkg", "out.gpkg", "--max-error", 1, "--no-arcs",
               "--preserve-boundary")
    old, new = Table("in.gpkg"), Table("out.gpkg")
    assert new.kind == ogr.wkbPolygon and edges(new)[0] < edges(old)[0] - 50 and "curves" not in told.stderr
    assert vesica.predicate("equals", *[vesica.union(table.wkbs[0], table.wkbs[2]) for table in (old, new)])


def test_no_arcs_gives_a_straight_layer(here):
    write("in.gpkg", [(disk(0, 0, 9), {})], kind=ogr.wkbCurvePolygon)
    run("simplify", "in.gpkg", "out.gpkg", "--max-error", 0.25, "--no-arcs")
    assert Table("out.gpkg").kind == ogr.wkbPolygon and lie_within(0.2505, "in.gpkg", "out.gpkg")


def test_a_preserved_arc_is_flattened_for_a_format_without_curves(here):
    write("in.gpkg", [(disk(0, 0, 9), {"n": 1})])
    report = summary("simplify", "in.gpkg", "out.shp", "--max-error", 0.25, "--preserve-boundary")
    assert report["arcs"] == 0 and 0 < report["error_bound"] <= 0.25
    assert lie_within(0.2505, "in.gpkg", "out.shp")


def test_the_error_covers_a_reprojection(flattened):
    report = summary("simplify", "in.gpkg", "out.gpkg", "--max-error", 0.25, "--output-crs", "EPSG:21781")
    assert report["arcs"] > 0 and report["error_bound"] <= 0.25 and not faults("out.gpkg")


def test_a_grid_holds_each_point_and_is_in_the_bound(flattened):
    report = summary("simplify", "in.gpkg", "out.gpkg", "--max-error", 0.25, "--grid", 0.125)
    geometries = [ogr.CreateGeometryFromWkb(wkb) for wkb in Table("out.gpkg").wkbs if wkb]
    assert all(x % 0.125 == y % 0.125 == 0
               for each in geometries for string in strings(each) for x, y in string.GetPoints())
    assert lie_within(report["error_bound"] + 0.0005, "in.gpkg", "out.gpkg") and not faults("out.gpkg")


@pytest.mark.parametrize("tool, distance", [("fit-arcs", "--max-offset"), ("simplify", "--max-error")])
def test_shares_are_the_whole_and_the_picture_shows_vertices(flattened, tool, distance):
    run(tool, "in.gpkg", "whole.gpkg", distance, 0.05, "--picture", "out.svg")
    in_shares(tool, "in.gpkg", "shares.gpkg", distance, 0.05)
    assert Table("shares.gpkg").rows() == Table("whole.gpkg").rows()
    dots = [sum(path.get("d").count("M") - 1 for path in group)
            for group in ElementTree.parse("out.svg").iterfind(".//*[@class='vertices']")]
    assert dots == [sum(edges(Table(name))) for name in ("in.gpkg", "whole.gpkg")]


@pytest.mark.parametrize("words, cause", [
    ("fit-arcs out.gpkg", "fit-arcs needs --max-offset"),
    ("fit-arcs out.gpkg --max-offset -1", "--max-offset must be more than 0"),
    ("fit-arcs out.gpkg --max-offset 1 --min-vertices 2", "--min-vertices must be at least 3"),
    ("fit-arcs out.gpkg --max-offset 1 --max-step 200", "--max-step must be at most"),
    ("fit-arcs out.shp --max-offset 1", "ESRI Shapefile cannot hold the arcs"),
    ("fit-arcs out.gpkg --max-offset 1 --geometry-type POLYGON", "geometry type cannot hold the arcs"),
    ("simplify-coverage out.gpkg --tolerance 1", "simplify-coverage needs --max-error"),
    ("simplify out.gpkg --max-error nan", "--max-error must be more than 0"),
])
def test_wrong_usage_is_named(flattened, words, cause):
    tool, *rest = words.split()
    assert cause in refusal(tool, "in.gpkg", *rest, status=2)
    assert os.listdir() == ["in.gpkg"]


@needs_shared
def test_the_swiss_parcels_come_back_from_chords_in_millimetres(here):
    subprocess.run(["ogr2ogr", "flat.geojson", SWISS, "parcels", "-nlt", "CONVERT_TO_LINEAR",
                    "-lco", "COORDINATE_PRECISION=3"], check=True)
    run("fit-arcs", "flat.geojson", "out.gpkg", "--max-offset", 0.002)
    original, fitted = Table(SWISS, "parcels"), Table("out.gpkg")
    assert sum(edges(fitted)) <= 1.02 * sum(edges(original))
    near = [abs(vesica.area(a) - vesica.area(b)) <= 0.1 for a, b in zip(original.wkbs, fitted.wkbs)]
    assert sum(near) >= 0.99 * len(original.wkbs)
    run("check", "out.gpkg")
