"""`vesica buffer` and `vesica geom buffer`. The geometry itself is tested in tests/unit/test_buffer.c."""
import math
import subprocess
import sys

import pytest
from drawings import area, areas, features
from pytest import approx
from runs import SHARED, SWISS, needs_shared, run, summary, write

PI = math.pi
WELLS = [("POINT(0 0)", {"name": "a", "reach": 1.0}), ("POINT(1 0)", {"name": "b", "reach": 2.0})]


@pytest.mark.parametrize("words, wkt", [
    (["POINT(1 2)", "3"], "CURVEPOLYGON(CIRCULARSTRING(4 2,-2 2,4 2))"),
    (["POLYGON((0 0,4 0,4 4,0 4,0 0))", "-1"], "POLYGON((1 1,3 1,3 3,1 3,1 1))"),
    (["POLYGON((0 0,4 0,4 4,0 4,0 0))", "1", "--join", "mitre"], "POLYGON((-1 -1,5 -1,5 5,-1 5,-1 -1))"),
    (["LINESTRING(0 0,4 0)", "1", "--cap", "square"], "POLYGON((-1 -1,5 -1,5 1,-1 1,-1 -1))"),
    (["LINESTRING(0 0,4 0)", "-1"], "POLYGON EMPTY"),
])
def test_geom_buffer_answers_with_the_plainest_geometry(words, wkt):
    assert run("geom", "buffer", *words).stdout.replace(" (", "(").replace(", ", ",") == wkt + "\n"


def test_each_feature_keeps_its_fields_and_may_have_its_own_distance(tmp_path):
    wells = write(tmp_path / "wells.gpkg", WELLS + [("POINT(9 9)", {"name": "c", "reach": None})])
    warning = run("buffer", wells, tmp_path / "out.gpkg", "--distance-field", "reach").stderr
    assert [(well["name"], area(well["geometry"])) for well in features(tmp_path / "out.gpkg")] == [
        ("a", approx(PI)), ("b", approx(4 * PI))]
    assert "1 of the features have no reach" in warning


def test_dissolve_gives_one_feature(tmp_path):
    run("buffer", write(tmp_path / "wells.gpkg", WELLS), tmp_path / "out.gpkg", "--distance", 1, "--dissolve")
    assert areas(tmp_path / "out.gpkg") == [approx(4 * PI / 3 + math.sqrt(3) / 2, rel=1e-12)]


@pytest.mark.parametrize("options, status, cause", [
    ([], 2, "--distance or --distance-field"),
    (["--distance", 1, "--distance-field", "reach"], 2, "--distance or --distance-field"),
    (["--distance", 1, "--join", "mitre", "--mitre-limit", 0.5], 2, "at least 1"),
    (["--distance-field", "name"], 1, "'a', which is not a number"),
    (["--distance", 1e300], 1, "1e+60"),
])
def test_a_bad_distance_is_named(tmp_path, options, status, cause):
    wells = write(tmp_path / "wells.gpkg", WELLS)
    assert cause in run("buffer", wells, tmp_path / "out.gpkg", *options, status=status).stderr
    assert not (tmp_path / "out.gpkg").exists()


def test_a_distance_in_degrees_gets_a_warning(tmp_path):
    wells = write(tmp_path / "wells.gpkg", WELLS, epsg=4326)
    assert "in degrees" in run("buffer", wells, tmp_path / "out.gpkg", "--distance", 1).stderr


@needs_shared
@pytest.mark.parametrize("distance, count", [(5, 1458), (-2, 1384)])
def test_the_judge_finds_the_swiss_buffers_valid(tmp_path, distance, count):
    report = summary("buffer", SWISS, tmp_path / "out.gpkg", "--input-layer", "parcels", "--distance",
                     distance)
    assert report["features"] == count and report["error_bound"] < 1e-12 * 2.6e6
    subprocess.run([sys.executable, SHARED / "judge" / "judge", "valid", tmp_path / "out.gpkg"], check=True)
