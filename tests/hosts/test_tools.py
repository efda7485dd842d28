"""The command's tools of one layer."""
import pytest
from osgeo import ogr

import vesica
from runs import BOW_TIE, SWISS, Table, box, disk, needs_shared, run, summary, write


def test_dissolve_groups_by_values_and_null_is_one_of_them(here):
    kinds = ["wood", "wood", None, None, ""]
    write("in.gpkg", [(box(i, 0, i + 1, 1), {"id": i, "kind": kind}) for i, kind in enumerate(kinds)])
    run("dissolve", "in.gpkg", "out.gpkg", "--by", "KIND", "--memory", "1K")
    assert Table("out.gpkg").measured(vesica.length) == {("wood",): 6, (None,): 6, ("",): 4}
    run("dissolve", "in.gpkg", "all.gpkg")
    assert Table("all.gpkg").measured() == {(): 5}


def test_make_valid_keeps_the_rest_bit_for_bit_in_order(here):
    clockwise = "POLYGON((5 5,5 6,5 6,6 6,5 5))"
    shapes = [clockwise, BOW_TIE, None, "POLYGON EMPTY"]
    write("in.gpkg", [(wkt, {"id": i}) for i, wkt in enumerate(shapes)], kind=ogr.wkbPolygon)
    run("make-valid", "in.gpkg", "out.gpkg")
    before, after = Table("in.gpkg"), Table("out.gpkg")
    assert (after.ids, after.values) == (before.ids, before.values)
    assert [a == b for a, b in zip(before.wkbs, after.wkbs)] == [True, False, True, True]
    assert vesica.is_valid(after.wkbs[1]) and vesica.area(after.wkbs[1]) == 2


def test_a_feature_that_the_grid_collapses_keeps_its_row(here):
    write("in.gpkg", [(box(0.1, 0.1, 9.9, 9.9), {"id": 1}), (box(20.1, 0.1, 20.2, 0.2), {"id": 2})])
    assert "nothing is left of feature 2" in run("make-valid", "in.gpkg", "out.gpkg", "--grid", 1).stderr
    assert Table("out.gpkg").measured() == {(1,): 100, (2,): None}


def test_check_lists_each_fault_and_exits_with_1(here):
    write("in.gpkg", [(disk(9, 9, 1), {}), (BOW_TIE, {})])
    line = run("check", "in.gpkg", "faults.gpkg", status=1).stdout.splitlines()[0]
    assert line.startswith("feature 2: ") and line.endswith(" at 1 1")
    faults = Table("faults.gpkg")
    assert (faults.values[0][0], faults.wkbs) == ("2", [vesica.to_wkb("POINT(1 1)")])


def test_check_of_a_coverage_finds_overlaps_and_gaps(here):
    frame = [box(0, 0, 3, 1), box(0, 2, 3, 3), box(0, 1, 1, 2), box(2, 0.5, 3, 2)]
    write("in.gpkg", [(wkt, {}) for wkt in frame])
    assert summary("check", "in.gpkg")["faults"] == []
    faults = summary("check", "in.gpkg", "--coverage", status=1)["faults"]
    assert {fault["reason"]: fault["ids"] for fault in faults} == {"overlap": [1, 4], "gap": [1, 2, 3, 4]}


def test_planarize_counts_and_names_the_covering_features(here):
    write("in.gpkg", [(box(0, 0, 2, 2), {}), (box(1, 1, 3, 3), {})])
    run("planarize", "in.gpkg", "out.gpkg")
    assert Table("out.gpkg").measured() == {(1, "1"): 3, (1, "2"): 3, (2, "1,2"): 1}


def test_node_cuts_lines_and_polygonize_reports_dangles(here):
    lines = ["LINESTRING(0 0,4 0)", "LINESTRING(0 0,0 3,3 3,3 0)"]
    write("in.gpkg", [(wkt, {"name": name}) for wkt, name in zip(lines, "ab")])
    run("node", "in.gpkg", "noded.gpkg")
    noded = Table("noded.gpkg")
    assert sorted(zip(noded.values, map(vesica.length, noded.wkbs))) == [
        (("a", 1, "1"), 1), (("a", 1, "1"), 3), (("b", 1, "2"), 9)]
    dangles = summary("polygonize", "in.gpkg", "out.gpkg")["dangles"]
    assert [(each["ids"], vesica.length(each["wkt"])) for each in dangles] == [([1], 1)]
    assert Table("out.gpkg").measured() == {(): 9}


@needs_shared
def test_the_swiss_land_cover_has_one_invalid_feature_until_it_is_repaired(here):
    faults = summary("check", SWISS, "--input-layer", "land_cover", status=1)["faults"]
    assert len({fault["ids"][0] for fault in faults}) == 1
    run("make-valid", SWISS, "out.gpkg", "--input-layer", "land_cover")
    run("check", "out.gpkg")


@needs_shared
def test_clipped_and_erased_swiss_lines_add_up_to_the_input(here):
    pieces = []
    for operation in "clip", "erase":
        run(operation, SWISS, SWISS, f"{operation}.gpkg", "--input-layer", "object_lines",
            "--method-layer", "parcels")
        pieces += Table(f"{operation}.gpkg").wkbs
    whole = sum(map(vesica.length, Table(SWISS, "object_lines").wkbs))
    assert sum(map(vesica.length, pieces)) == pytest.approx(whole, abs=1e-6)
