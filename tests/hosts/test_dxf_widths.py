"""Wide polylines are the areas that they cover. The right values come from plane geometry."""
import math
import random

import pytest
from drawings import area, arc_count, features, spans
from drawn import checked, new, save
from osgeo import gdal, ogr
from pytest import approx
from runs import run

import vesica

PI = math.pi
QUARTER = math.tan(PI / 8)


def polyline(path, vertices, closed=False, old=False, **attributes):
    """Each vertex is x, y, its two widths and its bulge, or the first few of those."""
    document = new()
    add = document.modelspace().add_polyline2d if old else document.modelspace().add_lwpolyline
    add(vertices, format="xyseb", close=closed, dxfattribs=attributes)
    return save(document, path)


def shapes(path):
    return [ogr.CreateGeometryFromWkb(each.geometry) for each in vesica.read_dxf(path, widths=True)]


def rings(shape):
    return sum(map(rings, shape)) if "MULTI" in shape.GetGeometryName() else shape.GetGeometryCount()


def test_a_wide_circle_is_a_ring_with_widths_and_a_warning_without(tmp_path):
    source = polyline(tmp_path / "in.dxf", [(-3, 0, 0, 0, 1), (3, 0, 0, 0, 1)], closed=True, const_width=2)
    warnings = run("convert", source, tmp_path / "a.gpkg").stderr
    assert "the width of 1 polyline is ignored: --widths" in warnings
    assert "width" not in run("convert", source, tmp_path / "b.gpkg", "--widths").stderr
    [disk], [ring] = ([row["geometry"] for row in features(tmp_path / name)] for name in ("a.gpkg", "b.gpkg"))
    assert (area(disk), area(ring)) == approx((9 * PI, 12 * PI), rel=1e-14)
    assert {round(abs(point), 12) for span in spans(ring) for point in span} == {2, 4}
    run("convert", source, tmp_path / "out.dxf", "--widths", "--outlines")
    assert len(checked(tmp_path / "out.dxf").modelspace()) == 2
    with pytest.warns(vesica.DrawingWarning, match="widths=True"):
        vesica.read_dxf(source)


def test_the_driver_reads_widths(tmp_path):
    source = polyline(tmp_path / "in.dxf", [(0, 0, 2, 2), (10, 0)])
    dataset = gdal.OpenEx("VESICA:convert", open_options=[f"INPUT={source}", "WIDTHS=YES"])
    assert [area(feature.GetGeometryRef()) for feature in dataset.GetLayer(0)] == [20]


@pytest.mark.parametrize("old", [False, True])
@pytest.mark.parametrize("vertices, closed, expected, ring_count, edges", [
    ([(0, 0, 2, 2), (10, 0)], False, 20, 1, 4),
    ([(0, 0, 4, 0), (10, 0)], False, 20, 1, 3),
    ([(0, 0, 2, 2), (10, 0, 2, 2), (10, 0, 2, 2), (10, 10)], False, 40, 1, 6),
    ([(0, 0, 2, 2), (10, 0, 2, 2), (10, 10, 2, 2), (0, 10, 2, 2)], True, 80, 2, 8),
    ([(0, 0, 1, 1), (3, 4, 3, 0), (6, 8)], False, 12.5, 1, 7),
    ([(5, 0, 2, 2, QUARTER), (0, 5)], False, 5 * PI, 1, 4),
    ([(0, 0, 2, 2), (10, 0, 2, 2, 1), (10, 6, 2, 2), (0, 6, 2, 2, 1)], True, 40 + 12 * PI, 2, 8),
    ([(-0.3, -0.4, 1, 1, 1), (0.3, 0.4, 1, 1, 1)], True, PI, 1, 4),
    ([(-1, 0, 6, 6, 1), (1, 0, 6, 6, 1)], True, 16 * PI, 1, 4),
], ids=["bar", "wedge", "mitre", "frame", "arrow", "bend", "slot", "dot", "overfull dot"])
def test_areas_and_edges(tmp_path, vertices, closed, expected, ring_count, edges, old):
    [shape] = shapes(polyline(tmp_path / "in.dxf", vertices, closed, old))
    assert (area(shape), rings(shape), len(spans(shape))) == (approx(expected, rel=1e-13), ring_count, edges)


def test_a_sharp_corner_is_bevelled(tmp_path):
    [shape] = shapes(polyline(tmp_path / "in.dxf", [(0, 0, 2, 2), (100, 0, 2, 2), (0, 10)]))
    assert 100 < shape.GetEnvelope()[1] < 100.2


def test_a_tapering_arc_lies_within_the_stated_error_of_its_spirals(tmp_path):
    drawing = vesica.read_dxf(polyline(tmp_path / "in.dxf", [(10, 0, 0, 6, 1), (-10, 0)]), widths=True)
    shape = ogr.CreateGeometryFromWkb(drawing[0].geometry)
    assert area(shape) == approx(30 * PI, rel=1e-6) and 0 < drawing.error_bound < 1e-4
    assert arc_count(shape) < 200
    dense = shape.GetLinearGeometry(0.1)
    points = [complex(x, y) for x, y in dense.GetGeometryRef(0).GetPoints() if y > 1e-9]
    misses = [abs(abs(abs(point) - 10) - 3 * math.atan2(point.imag, point.real) / PI) for point in points]
    assert len(points) > 2000 and max(misses) <= drawing.error_bound


def test_segments_without_width_stay_lines(tmp_path):
    head, shaft = shapes(polyline(tmp_path / "in.dxf", [(0, 0), (5, 0), (10, 0, 2, 0), (13, 0)]))
    assert (area(head), shaft.ExportToWkt()) == (3, "LINESTRING (0 0,5 0,10 0)")


def test_widths_scale_with_their_block(tmp_path):
    document = new()
    document.blocks.new("O").add_lwpolyline([(-3, 0, 2, 2, 1), (3, 0, 2, 2, 1)], close=True)
    document.modelspace().add_blockref("O", (5, 5), {"xscale": -2, "yscale": 3, "rotation": 20})
    [shape] = shapes(save(document, tmp_path / "in.dxf"))
    assert (area(shape), rings(shape)) == (approx(72 * PI, rel=1e-6), 2)


@pytest.mark.parametrize("origin, decimals", [(0, 17), (0, 6), (2600000 + 1200000j, 6)])
def test_a_smooth_track_is_one_valid_ring_of_its_length_times_its_width(tmp_path, origin, decimals):
    chance = random.Random(decimals)
    for _ in range(20):
        point, heading, length, vertices = origin + 0j, chance.uniform(0, 2 * PI), 0, []
        for step in range(8):
            chord = chance.uniform(3, 9)
            turn = chance.choice([0, 1]) * chance.uniform(0.1, 0.4) * (-1) ** step
            vertices.append((point.real, point.imag, 1, 1, math.tan(turn / 4)))
            point += chord * complex(math.cos(heading + turn / 2), math.sin(heading + turn / 2))
            heading, length = heading + turn, length + chord * (turn / 2 / math.sin(turn / 2) if turn else 1)
        rounded = [[round(number, decimals) for number in each]
                   for each in [*vertices, (point.real, point.imag)]]
        [shape] = shapes(polyline(tmp_path / "in.dxf", rounded))
        assert (area(shape), rings(shape)) == (approx(length, rel=1e-6), 1) and len(spans(shape)) <= 18
        assert vesica.is_valid(bytes(shape.ExportToIsoWkb()))
