"""Layers in other coordinate systems."""
import math

import pytest
from osgeo import osr

import vesica
from runs import Table, box, disk, refusal, run, summary, write

PLOT = box(500000, 5500000, 510000, 5510000)


def layer(name, epsg, *wkts):
    return write(f"{name}.gpkg", [(wkt, {"id": i + 1}) for i, wkt in enumerate(wkts)], epsg=epsg)


def transformation(*codes):
    systems = [osr.SpatialReference() for _ in codes]
    for srs, code in zip(systems, codes):
        srs.ImportFromEPSG(code)
        srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(*systems)


def test_a_sheet_across_180_keeps_its_inside(here):
    towns = layer("towns", 4326, "POINT(178.5 -18)", "POINT(30 -18)", "POINT(-179.5 -17)")
    run("clip", towns, layer("sheet", 3460, box(1800000, 3800000, 2250000, 4100000)), "out.gpkg")
    assert sorted(Table("out.gpkg").values) == [(1,), (3,)]


def test_a_ring_around_a_pole_keeps_its_inside(here):
    places = layer("places", 4326, "POINT(10 -89.5)", "POINT(-179 -86)", "POINT(10 -60)", "POINT(0 89)")
    run("clip", places, layer("cap", 3031, disk(0, 0, 1e6)), "out.gpkg")
    assert sorted(Table("out.gpkg").values) == [(1,), (2,)]


def test_the_side_of_a_box_follows_its_parallel(here):
    report = summary("clip", layer("plot", 25832, PLOT), layer("box", 4326, box(5, 49.7, 15, 55)), "out.gpkg")
    assert vesica.area(Table("out.gpkg").wkbs[0]) == pytest.approx(47.21e6, abs=0.005e6)
    assert 0 < report["error_bound"] <= 0.001


def test_a_feature_far_outside_the_system_neither_stops_the_run_nor_turns_up(here):
    method = layer("method", 4326, box(8, 49, 10, 50), box(97, 0, 101, 3), box(-175, -52, -167, -48))
    run("union", layer("plot", 25832, PLOT), layer("near", 4326, box(8, 49, 10, 50)), "union.gpkg")
    run("intersection", "plot.gpkg", method, "out.gpkg")
    assert Table("out.gpkg").measured() == {(1, 1): 1e8}
    assert len(Table("union.gpkg").ids) == 2


def test_a_circle_in_metres_is_few_arcs_in_degrees(here):
    report = summary("convert", layer("in", 25832, disk(500000, 5500000, 1000)), "out.gpkg", "--output-crs",
                     "EPSG:4326", "--max-error", 1e-7)
    table, way = Table("out.gpkg"), transformation(25832, 4326)
    assert table.epsg == "4326" and 4 <= report["arcs"] < 100 and 0 < report["error_bound"] <= 1e-7
    for degrees in range(0, 360, 7):
        x, y, _ = way.TransformPoint(500000 + 1000 * math.cos(math.radians(degrees)),
                                     5500000 + 1000 * math.sin(math.radians(degrees)))
        near = disk(x, y, report["error_bound"] * 1.01)
        assert vesica.predicate("overlaps", near, table.wkbs[0])


def test_shared_edges_stay_shared(here):
    write("in.gpkg", [(wkt, {"id": 1}) for wkt in (PLOT, disk(510000, 5505000, 3000),
                                                   box(505000, 5490000, 506000, 5520000))], epsg=25832)
    run("planarize", "in.gpkg", "faces.gpkg")
    run("convert", "faces.gpkg", "out.gpkg", "--output-crs", "EPSG:4326")
    assert summary("check", "out.gpkg", "--coverage")["faults"] == []
    assert len(Table("out.gpkg").ids) == len(Table("faces.gpkg").ids)


def test_a_sliver_whose_sides_cross_is_not_blamed_on_the_input(here):
    below, above = "500000 5500000,500100 5500000", "500100 5500000,500050 5500000.00001,500000 5500000"
    rings = [f"{below},500050 5499900,500000 5500000", f"{below[:14]},{above}",
             f"{above},500050 5500100,500100 5500000"]
    layer("in", 25832, *(f"POLYGON(({ring}))" for ring in rings))
    for code in 4326, 3035, 32631:
        report = summary("convert", "in.gpkg", "out.gpkg", "--output-crs", f"EPSG:{code}", "--overwrite")
        assert report["invalid_inputs"] == summary("check", "out.gpkg", "--coverage")["faults"] == []


def test_the_work_is_done_in_the_outputs_system(here):
    run("buffer", layer("in", 4326, "POINT(9 50)"), "out.gpkg", "--distance", 100, "--output-crs",
        "EPSG:25832")
    assert vesica.area(Table("out.gpkg").wkbs[0]) == pytest.approx(math.pi * 1e4)


def test_a_layer_with_latitude_first_is_honoured(here):
    run("convert", layer("box", 4326, box(8, 49, 10, 50)), "box.gml")
    run("clip", layer("plot", 25832, PLOT), "box.gml", "out.gpkg", "--oo", "INVERT_AXIS_ORDER_IF_LAT_LONG=NO")
    assert Table("out.gpkg").measured() == {(1,): 1e8}


def test_options_say_what_a_layer_is_in(here):
    run("clip", layer("plot", None, PLOT), layer("box", None, box(8, 49, 10, 50)), "out.gpkg", "--input-crs",
        "EPSG:25832", "--method-crs", "EPSG:4326")
    table = Table("out.gpkg")
    assert (table.epsg, table.measured()) == ("25832", {(1,): 1e8})
    assert "--input-crs" in refusal("convert", "plot.gpkg", "other.gpkg", "--output-crs", "EPSG:4326",
                                    status=2)


def test_a_layer_without_a_system_that_lies_elsewhere_is_told(here):
    done = run("clip", layer("plot", 25832, PLOT), layer("box", None, box(8, 49, 10, 50)), "out.gpkg")
    assert "nowhere near" in done.stderr
