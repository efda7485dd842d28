"""clean, --minimum-area and --overlap-tolerance, through files."""
import math
import os
import random
from xml.etree import ElementTree

import pytest
from coverages import DENVER, edges, faults, in_shares, strings
from osgeo import ogr
from pytest import approx
from runs import SWISS, Table, box, disk, needs_shared, refusal, run, summary, write
from shapes import LEFT, LENS, RIGHT, close

import vesica


@pytest.fixture
def overlapping(here):
    """A small and a large box, which share an area of 2."""
    return write("in.gpkg", [(box(0, 0, 3, 2), {"rank": 1.5}), (box(2, 0, 9, 2), {"rank": None})],
                 kind=ogr.wkbPolygon, epsg=2056)


def areas(path):
    return [wkb and vesica.area(wkb) for wkb in Table(path).wkbs]


@pytest.mark.parametrize("words, expected", [
    ("clean --merge-strategy max-area", [4, 14]),
    ("clean-coverage --merge-strategy min-area", [6, 12]),
    ("clean --merge-strategy min-index", [6, 12]),
    ("clean --merge-strategy max-area --priority-field rank", [6, 12]),
])
def test_an_overlap_goes_to_one_owner(overlapping, words, expected):
    run(*words.split(), "in.gpkg", "out.gpkg")
    out = Table("out.gpkg")
    assert (areas("out.gpkg"), out.kind, out.epsg) == (expected, ogr.wkbPolygon, "2056")
    assert out.values == [(1.5,), (None,)] and not faults("out.gpkg")


def test_null_is_below_a_negative_priority(here):
    write("in.gpkg", [(LEFT, {"rank": None}), (RIGHT, {"rank": -5})],
          fields=[ogr.FieldDefn("rank", ogr.OFTInteger)])
    assert summary("clean", "in.gpkg", "out.gpkg", "--priority-field", "rank")["arcs"] > 0
    assert areas("out.gpkg") == [close(math.pi - LENS), close(math.pi)]


def test_the_summary_and_the_picture_show_each_change(here):
    rows = [box(0, 0, 3, 2), box(2, 0, 9, 2), box(0, 2, 4, 3), box(4.25, 2, 9, 3), box(0, 3, 9, 4)]
    write("in.gpkg", [(wkt, {}) for wkt in rows])
    words = ["in.gpkg", "out.gpkg", "--maximum-gap-width", 0.5, "--merge-strategy", "min-index"]
    report = summary("clean", *words, "--picture", "out.svg")
    balances = {change["id"]: change["gained"] - change["lost"] for change in report["changes"]}
    assert [balances.get(i + 1, 0) for i in range(5)] == approx(
        [new - old for new, old in zip(areas("out.gpkg"), areas("in.gpkg"))])
    assert (report["area_gained"], report["area_lost"]) == approx((0.25, 2))
    assert report["snapping_distance"] == approx(math.hypot(9, 4) / 1e8)
    picture = ElementTree.parse("out.svg")
    assert all(len(picture.find(f".//*[@class='{name}']")) > 0 for name in ("gained", "lost"))
    assert "feature 2: gained" in run("clean", *words, "--overwrite").stdout


def test_each_row_stays_in_its_place_with_its_id(here):
    rows = [box(0, 0, 4, 4), box(9, 9, 10, 10), None, box(1, 1, 2, 2), box(4, 0, 5, 4)]
    write("in.gpkg", [(wkt, {"n": n}) for n, wkt in enumerate(rows)])
    ogr.Open("in.gpkg", 1).ExecuteSQL("DELETE FROM \"in\" WHERE n = 1")
    report = summary("clean", "in.gpkg", "out.gpkg", "--merge-strategy", "max-area")
    out = Table("out.gpkg")
    assert (out.ids, out.values) == ([1, 3, 4, 5], [(0,), (2,), (3,), (4,)])
    assert areas("out.gpkg") == [16, None, None, 4]
    assert (report["emptied"], report["no_geometry"]) == ([4], [3])
    assert "nothing is left of feature 4" in report["warnings"][0] and "no geometry" in report["warnings"][1]


def test_many_emptied_features_get_one_warning(here):
    write("in.gpkg", [(LEFT, {})] * 61)
    report = summary("clean", "in.gpkg", "out.gpkg")
    assert report["emptied"] == list(range(2, 62)) and len(report["warnings"]) == 1
    assert "nothing is left of 60 features (2, 3, " in report["warnings"][0]


def test_a_layer_of_polygons_makes_room_for_a_feature_that_is_cut_in_two(here):
    write("in.gpkg", [(box(2, 0, 3, 9), {}), (box(0, 4, 5, 5), {})], kind=ogr.wkbPolygon)
    run("clean", "in.gpkg", "out.gpkg", "--merge-strategy", "min-index")
    assert (Table("out.gpkg").kind, areas("out.gpkg")) == (ogr.wkbMultiPolygon, [9, 4])


@pytest.mark.parametrize("output, words", [
    ("out.shp", []), ("out.tab", []), ("out.gpkg", ["--grid", 0.01]),
    ("out.gpkg", ["--output-crs", "EPSG:21781"]),
])
def test_the_file_is_a_coverage(here, output, words):
    centres = [(2600000 + 15 * i, 1200000 + 3 * i * i) for i in range(4)]
    write("in.gpkg", [(disk(x, y, 12), {"n": 1}) for x, y in centres], epsg=2056)
    assert summary("clean", "in.gpkg", output, *words)["features"] == 4
    assert not faults(output)


def test_shares_and_memory_change_nothing(here):
    write("in.gpkg", [(disk(i % 10, i // 10, 0.6), {"n": i}) for i in range(60)])
    run("clean", "in.gpkg", "whole.gpkg")
    in_shares("clean", "in.gpkg", "shares.gpkg", "--memory", "1M")
    assert Table("shares.gpkg").rows() == Table("whole.gpkg").rows()


def test_slivers_merge_into_a_neighbour(here):
    write("a.gpkg", [(box(0, 0, 4, 4), {"a": 1})])
    write("b.gpkg", [(box(0, 0, 3.99, 4), {"b": 1})])
    run("union", "a.gpkg", "b.gpkg", "both.gpkg", "--minimum-area", 0.1)
    assert Table("both.gpkg").measured() == {(1, 1): 16}
    write("in.gpkg", [(box(0, 0, 4, 4), {}), (box(4, 0, 4.01, 4), {})])
    run("clean", "in.gpkg", "out.gpkg", "--minimum-area", 0.1)
    assert areas("out.gpkg") == [close(16.04), None]


@pytest.mark.parametrize("words, status, cause", [
    ("--snapping-distance -1", 2, "--snapping-distance must be 0 or more"),
    ("--maximum-gap-width nan", 2, "--maximum-gap-width must be 0 or more"),
    ("--minimum-area much", 2, "--minimum-area must be 0 or more"),
    ("--merge-strategy best", 2, "must be longest-border|max-area"),
    ("--priority-field trust", 1, "in has no field 'trust'"),
    ("--priority-field name", 1, "--priority-field needs a numeric field"),
])
def test_a_bad_option_is_named(here, words, status, cause):
    write("in.gpkg", [(LEFT, {"name": "left"})])
    assert cause in refusal("clean", "in.gpkg", "out.gpkg", *words.split(), status=status)
    assert os.listdir() == ["in.gpkg"]


def test_lines_are_refused(here):
    write("in.gpkg", [(LEFT, {}), ("LINESTRING(0 0,1 1)", {})])
    assert "clean takes only areas, and in has lines" in refusal("clean", "in.gpkg", "out.gpkg")


#: Its arc dips about 0.02 below the bottom edge, with which it shares an end.
DIPPING = "CURVEPOLYGON(COMPOUNDCURVE((0 0,30 0,30 20,21 20),CIRCULARSTRING(21 20,1 -0.02,0 0)))"


def test_a_small_overlap_of_edges_passes_and_is_repaired(here):
    write("in.gpkg", [(DIPPING, {})])
    run("check", "in.gpkg", "--overlap-tolerance", 0.001, status=1)
    run("check", "in.gpkg", "--overlap-tolerance", 0.05)
    run("make-valid", "in.gpkg", "out.gpkg", "--overlap-tolerance", 0.05)
    run("check", "out.gpkg")
    repaired = ogr.CreateGeometryFromWkb(Table("out.gpkg").wkbs[0])
    assert (repaired.GetGeometryName(), repaired.GetGeometryCount()) == ("CURVEPOLYGON", 1)
    assert run("geom", "is-valid", DIPPING).stdout == "false\n"
    assert run("geom", "is-valid", DIPPING, "--overlap-tolerance", 0.05).stdout == "true\n"
    assert "must be 0 or more" in refusal("check", "in.gpkg", "--overlap-tolerance", -1, status=2)


@needs_shared
def test_the_swiss_land_cover_passes_by_the_swiss_rule():
    assert summary("check", SWISS, "-l", "land_cover", "--overlap-tolerance", 0.05)["faults"] == []


@needs_shared
def test_only_the_wide_gaps_of_denvers_precincts_are_left(here):
    assert faults(DENVER, "-l", "precincts_2020", status=1) == {"overlap": 26, "gap": 32}
    run("clean", DENVER, "out.gpkg", "-l", "precincts_2020", "--maximum-gap-width", 10)
    assert faults("out.gpkg", status=1) == {"gap": 9}
    assert Table("out.gpkg").values == Table(DENVER, "precincts_2020").values


def shaken(wkb, distance, chance):
    """Moves each point by up to the distance. Equal points of one feature stay equal."""
    geometry, moves = ogr.CreateGeometryFromWkb(wkb), {}
    for string in strings(geometry):
        for i, (x, y) in enumerate(string.GetPoints()):
            length, angle = distance * math.sqrt(chance.random()), chance.uniform(0, math.tau)
            string.SetPoint_2D(i, *moves.setdefault((x, y), (x + length * math.cos(angle),
                                                             y + length * math.sin(angle))))
    return bytes(geometry.ExportToIsoWkb())


@needs_shared
@pytest.mark.parametrize("layer", ["parcels", "land_cover"])
def test_a_shaken_swiss_layer_is_a_coverage_again(here, layer):
    original, chance = Table(SWISS, layer), random.Random(1)
    write("in.gpkg", [(shaken(wkb, 0.005, chance), {}) for wkb in original.wkbs])
    run("clean", "in.gpkg", "out.gpkg", "--snapping-distance", 0.02, "--maximum-gap-width", 0.1)
    before, after = edges(original), edges(Table("out.gpkg"))
    assert not faults("out.gpkg")
    assert after[1] >= 0.9 * before[1] and sum(after) <= 1.05 * sum(before)
