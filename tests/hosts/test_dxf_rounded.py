"""Drawings whose numbers are rounded are ordinary, and all that is written from them reads back valid."""
import io
import math
import sqlite3
import struct
from pathlib import Path

import ezdxf
import pytest
from drawings import areas, audited, features, spans
from machined_parts import plate_and_cutouts, rounded
from osgeo import ogr
from pytest import approx
from runs import run, summary

import vesica

PI = math.pi
PLATE = [(0, 0), (100, 0), (100, 50), (0, 50)]


def save(path, *drawers, decimals=17):
    document = ezdxf.new()
    for draw in drawers:
        draw(document.modelspace())
    Path(path).write_text(rounded(document, decimals))
    return path


def ring(vertices):
    return lambda space: space.add_lwpolyline(vertices, "xyb", close=True)


def edges(drawing):
    return [span for feature in drawing for span in spans(ogr.CreateGeometryFromWkb(feature.geometry))]


def total_area(pieces):
    return sum(vesica.area(piece.geometry) for piece in pieces)


def through_file(pieces):
    """Writes some pieces, and reads them again."""
    stream = io.BytesIO()
    vesica.write_dxf(stream, pieces, warn=pytest.fail)
    drawing = vesica.read_dxf(stream.getvalue(), warn=pytest.fail)
    assert vesica.Layer(drawing).check() == []
    return drawing, stream.getvalue().decode()


def as_read_by_ezdxf(entity):
    """The WKT of a closed polyline or a hatch of them, with its through points rounded another way."""
    def side(start, end):
        a, b = complex(*start[:2]), complex(*end[:2])
        points = [a, (a + b) / 2 - 0.5j * start[2] * (b - a), b] if start[2] else [a, b]
        numbers = ",".join(f"{point.real!r} {point.imag!r}" for point in points)
        return f"CIRCULARSTRING({numbers})" if start[2] else f"({numbers})"

    is_hatch = entity.dxftype() == "HATCH"
    rings = [path.vertices for path in entity.paths] if is_hatch else [entity.get_points("xyb")]
    rings = [[tuple(map(float, vertex)) for vertex in each] for each in rings]
    return "CURVEPOLYGON(%s)" % ",".join(f"COMPOUNDCURVE({','.join(map(side, each, each[1:] + each[:1]))})"
                                         for each in rings)


@pytest.mark.parametrize("decimals", [4, 6, 8])
def test_the_edges_of_a_rounded_elliptic_hatch_close(here, decimals):
    def sector(space):
        path, corner = space.add_hatch().paths.add_edge_path(), math.sqrt(80)
        path.add_ellipse((0, 0), (20, 0), 0.5, 45, 135)
        path.add_line((-corner, corner), (0, 0))
        path.add_line((0, 0), (corner, corner))

    done = run("convert", save("in.dxf", sector, decimals=decimals), "out.gpkg")
    assert "invalid" not in done.stderr
    assert areas("out.gpkg") == [approx(200 * math.atan(0.5), abs=2e-3 if decimals == 4 else 2e-4)]
    run("convert", "in.dxf", "out.dxf")
    [hatch] = audited("out.dxf").modelspace()
    arc, line, _ = hatch.paths[0].edges
    assert arc.construction_tool().end_point.distance(line.start) < 1e-5


def test_an_ellipse_that_ends_at_two_pi_to_four_decimals_is_whole(here):
    save("in.dxf", lambda space: space.add_ellipse((0, 0), (4, 0), 0.5), decimals=4)
    run("convert", "in.dxf", "out.gpkg")
    assert areas("out.gpkg") == [approx(8 * PI, rel=1e-6)]


@pytest.mark.parametrize("copy", [PLATE, PLATE[::-1], [(1e-6, 1e-6), (100, 1e-6), (100, 50), (1e-6, 50)],
                                  [(1e-6, 0), (100.000001, 0), (100, 50), (0, 49.999999)]])
def test_copies_of_an_outline_share_their_holes(here, copy):
    save("in.dxf", ring(PLATE), ring(copy), lambda space: space.add_circle((50, 25), 10),
         ring([(50, 15.000001, 1), (50, 35, 1)]), lambda space: space.add_circle((50, 25), 1))
    run("convert", "in.dxf", "each.gpkg", "--nest")
    assert areas("each.gpkg") == approx([5000 - 100 * PI, 5000 - 100 * PI, PI], abs=1e-3)
    run("dissolve", "in.dxf", "all.gpkg", "--nest")
    assert areas("all.gpkg") == [approx(5000 - 99 * PI, abs=1e-3)]


@pytest.mark.parametrize("y, expected", [(9.999999, [5000 - 100 * PI]), (9.9, [5000, 100 * PI])])
def test_a_hole_may_stick_out_by_its_rounding(here, y, expected):
    save("in.dxf", ring(PLATE), lambda space: space.add_circle((50, y), 10))
    run("convert", "in.dxf", "out.gpkg", "--nest")
    assert areas("out.gpkg") == approx(expected)


def test_rings_with_one_box_are_not_copies(here):
    save("in.dxf", ring(PLATE), ring([(50, 0), (100, 25), (50, 50), (0, 25)]))
    run("convert", "in.dxf", "out.gpkg", "--nest")
    assert areas("out.gpkg") == [approx(2500)]


@pytest.mark.parametrize("radius, last_count", [(10, 8), (2.5, 4)])
def test_rounded_fillets_stay_tangent_through_twenty_offsets(here, radius, last_count):
    r, bulge = radius, math.tan(PI / 8)
    drawing = vesica.read_dxf(save("in.dxf", ring([
        (r, 0, 0), (100 - r, 0, bulge), (100, r, 0), (100, 60 - r, bulge),
        (100 - r, 60, 0), (r, 60, bulge), (0, 60 - r, 0), (0, r, bulge)]), decimals=6))
    for _ in range(20):
        drawing, _ = through_file(vesica.Layer(drawing).buffer(-0.25))
        assert len(edges(drawing)) <= 8
        assert min(abs(edge[-1] - edge[0]) for edge in edges(drawing)) > 0.3
    assert len(edges(drawing)) == last_count
    assert total_area(drawing) == approx(90 * 50 - (4 - PI) * max(0, r - 5) ** 2, abs=1e-4)


def test_the_envelope_of_bulges_holds_them_all(here):
    save("in.dxf", lambda space: space.add_lwpolyline([(0, 0, 0.1), (3, 8, 1), (5, 8, 0)], "xyb"))
    run("convert", "in.dxf", "out.gpkg", "--output-layer", "arcs")
    database = sqlite3.connect("out.gpkg")
    [(blob,)] = database.execute("SELECT geom FROM arcs")
    [entry] = database.execute("SELECT minx, maxx, miny, maxy FROM rtree_arcs_geom")
    database.close()
    assert struct.unpack_from("<4d", blob, 8) == approx((0, 5, 0, 8), abs=1e-6)
    assert entry == approx((0, 5, 0, 8), abs=1e-5)


@pytest.mark.parametrize("tolerance", [0.001, 0.01, 0.05])
def test_a_small_ellipse_is_still_one_under_a_tolerance(here, tolerance):
    save("in.dxf", lambda space: space.add_ellipse((0, 0), (0.5, 0), 0.5))
    run("polygonize", "in.dxf", "out.dxf", "--tolerance", tolerance)
    [ellipse] = audited("out.dxf").modelspace()
    assert (ellipse.dxf.major_axis, ellipse.dxf.ratio, ellipse.dxf.end_param) == ((0.5, 0), 0.5, 2 * PI)


def test_an_ellipse_meets_the_line_that_a_tolerance_joined_it_to(here):
    save("in.dxf", lambda space: space.add_line((-5.003, -0.002), (5.004, 0.001)),
         lambda space: space.add_ellipse((0, 0), (5, 0), 0.5, 0, PI))
    bound = summary("polygonize", "in.dxf", "out.dxf", "--tolerance", 0.01)["error_bound"]
    line, arc = sorted(audited("out.dxf").modelspace()[0].paths[0].edges, key=lambda edge: edge.type)
    curve = arc.construction_tool()
    assert max(line.end.distance(curve.start_point), line.start.distance(curve.end_point)) < 1e-12
    strayed = max(abs(math.hypot(x / 5, y / 2.5) - 1) * 2.5 for x, y, _ in curve.flattening(1e-3))
    assert strayed <= bound < 0.03


def test_the_corners_of_a_box_around_an_ellipse_are_valid(here):
    save("box.dxf", ring([(-20, -10), (20, -10), (20, 10), (-20, 10)]))
    save("ellipse.dxf", lambda space: space.add_ellipse((0, 0), (20, 0), 0.5))
    run("erase", "box.dxf", "ellipse.dxf", "out.dxf")
    assert [len(hatch.paths[0].edges) for hatch in audited("out.dxf").modelspace()] == [3] * 4
    run("check", "out.dxf")
    run("convert", "out.dxf", "out.gpkg")
    assert areas("out.gpkg") == approx([200 - 50 * PI] * 4, rel=1e-5)


@pytest.mark.parametrize("origin", [0, 2600000 + 1200000j])
def test_cusps_between_lines_and_arcs_are_valid_as_bulges(origin):
    for step in range(12):
        heading = complex(math.cos(step), math.sin(step))
        a, b, c, d, e, f, g = (f"{point.real!r} {point.imag!r}" for point in (
            origin + heading * place for place in (-3 - 3j, 3 - 3j, 3 + 3j, -3 + 3j, -3, 3, 0)))
        pieces = vesica.overlay("erase", [f"POLYGON(({a},{b},{c},{d},{a}))"],
                                [f"CURVEPOLYGON(CIRCULARSTRING({e},{g},{e}))",
                                 f"CURVEPOLYGON(CIRCULARSTRING({f},{g},{f}))"])
        drawing, text = through_file(pieces)
        assert vesica.Layer(map(as_read_by_ezdxf, ezdxf.read(io.StringIO(text)).modelspace())).check() == []
        assert total_area(drawing) == approx(36 - 4.5 * PI, abs=1e-6)


def test_a_spline_that_crosses_itself_is_still_a_fault(here):
    eight = [(0, 0), (10, 10), (10, -10), (-10, 10), (-10, -10), (0, 0)]
    save("in.dxf", lambda space: space.add_open_spline(eight))
    assert len(vesica.Layer(vesica.read_dxf("in.dxf")).check()) > 0


@pytest.mark.parametrize("flags", [0, 8])
def test_the_heights_and_steps_of_a_polyline_come_back(here, flags):
    vertices = "".join(f"0\nVERTEX\n10\n{x}\n20\n0\n30\n{z}\n"
                       for x, z in [(0, 0), (10, 0), (10, 5), (20, 5)])
    Path("in.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n0\nPOLYLINE\n70\n{flags}\n{vertices}0\nSEQEND\n"
                              "0\nENDSEC\n0\nEOF\n")
    run("convert", "in.dxf", "out.dxf")
    run("convert", "out.dxf", "out.gpkg")
    assert "(0 0 0,10 0 0,10 0 5,20 0 5)" in features("out.gpkg")[0]["geometry"].ExportToIsoWkt()


def test_dangles_come_with_the_smallest_gap_and_the_tolerance_for_it(here):
    lines = [((0, 0), (10.0001, 0)), ((10, -0.0001), (10, 10)), ((10, 10), (0, 10)), ((0, 10), (0, 0.0034))]
    save("in.dxf", lambda space: [space.add_line(*line) for line in lines])
    done = run("polygonize", "in.dxf", "open.gpkg")
    assert "the smallest gap is 0.0034, at 0 0" in done.stderr
    assert "--tolerance 0.004 would close it" in done.stderr
    report = summary("polygonize", "in.dxf", "again.gpkg")
    assert (report["smallest_gap"], report["closing_tolerance"]) == approx((0.0034, 0.004))
    assert summary("polygonize", "in.dxf", "closed.gpkg", "--tolerance", 0.004)["features"] == 1


@pytest.mark.parametrize("lines, width", [
    (["LINESTRING(0 0,9 0)"], None),
    (["LINESTRING(0 0,9 0,9 9,0 9,0 0.5)", "LINESTRING(0 0,9 0,9 9,0 9,0 0.5)"], 0.5),
    (["LINESTRING(0 0,0.01 0)", "LINESTRING(0.01 0,9 0)", "LINESTRING(5 0.25,5 9)"], 0.25),
    (["CIRCULARSTRING(0.1 0,0 9,-0.1 0)"], 0.2)])
def test_a_gap_is_between_a_loose_end_and_what_it_nearly_meets(lines, width):
    gap = vesica.Layer(lines).smallest_gap()
    assert (gap and gap[0]) == (width and approx(width))


@pytest.mark.parametrize("seed, decimals, origin, distance", [(1, 4, 0, -0.25), (28, 6, 0, 0.25),
                                                              (9, 8, 2600000 + 1200000j, -0.25)])
def test_seeded_parts_stay_valid_and_small_through_many_operations(here, seed, decimals, origin, distance):
    def checked(pieces):
        drawing, text = through_file(pieces)
        Path("out.dxf").write_text(text)
        audited("out.dxf")
        assert total_area(drawing) == approx(total_area(pieces), rel=1e-5)
        return drawing

    plate, cutouts = vesica.read_dxfs([text.encode() for text in plate_and_cutouts(seed, decimals, origin)])
    assert len(cutouts) == 7 and vesica.Layer(cutouts).check() == []
    for operation in ("intersection", "union", "erase"):
        part = checked(vesica.overlay(operation, plate, cutouts))
        run("check", "out.dxf")
    most = 1.25 * len(edges(part))
    for _ in range(20):
        part = checked(vesica.Layer(part).buffer(distance))
        assert 0 < len(edges(part)) <= most
        assert min(abs(edge[1] - edge[0]) for edge in edges(part)) > 1e-7
    run("check", "out.dxf")
