"""Drawings that ezdxf writes come out with the right shapes, and damaged ones with the cause."""
import math

import ezdxf
import pytest
from drawings import arc_count, area, areas, features, spans
from osgeo import ogr
from pytest import approx
from runs import run, summary

PI = math.pi
SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]
SLOT = [(0, 0, 0), (4, 0, 1), (4, 2, 0), (0, 2, 1)]
MIRRORED = {"extrusion": (0, 0, -1)}
ARCH = [(0, 0), (0, 4), (6, 4), (6, 0)]  # As a cubic Bezier segment, it encloses 14.4 with its chord.
FIT = 1e-6


def convert(folder, document, *options, fmt="asc"):
    document.saveas(folder / "in.dxf", fmt=fmt)
    run("convert", folder / "in.dxf", folder / "out.gpkg", "--overwrite", *options)
    return features(folder / "out.gpkg")


def on_layer(name):
    return {"layer": name}


def rational_circle(space):
    corners = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    space.add_rational_spline([(3 * x, 2 * y) for x, y in corners], [1, math.sqrt(0.5)] * 4 + [1], degree=2,
                              knots=[0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4])


def hatch_with_island(space, style=0):
    hatch = space.add_hatch()
    hatch.dxf.hatch_style = style
    hatch.paths.add_polyline_path(SQUARE, flags=1)
    hatch.paths.add_edge_path(flags=16).add_arc((5, 5), 3)
    hatch.paths.add_edge_path(flags=0).add_ellipse((5, 5), (2, 0), 0.5)


def hatch_of_edges(space, **attributes):
    """A 6 by 2 box with an arch on top, half a disk added below, and half an ellipse cut from its left."""
    path = space.add_hatch(dxfattribs=attributes).paths.add_edge_path()
    path.add_spline(control_points=ARCH, knot_values=[0, 0, 0, 0, 1, 1, 1, 1], degree=3)
    path.add_line((6, 0), (6, -2))
    path.add_arc((3, -2), 3, 180, 360, ccw=False)
    path.add_ellipse((0, -1), (0, 1), 0.5, 180, 360)


def nested_blocks(space):
    space.doc.blocks.new("slot", base_point=(1, 1)).add_lwpolyline(SLOT, "xyb", close=True)
    space.doc.blocks.new("pair").add_blockref("slot", (5, 5), {"rotation": 30, "xscale": 2, "yscale": -2})
    space.add_blockref("pair", (100, 0), {"rotation": 10, "xscale": 3, "yscale": 0.5})


def periodic_spline(space):
    space.add_spline().set_closed([(x, y, 0) for x, y in SQUARE], degree=2)


SHAPES = {
    "circle": (lambda space: space.add_circle((1, 2), 3), 9 * PI, 1e-14),
    "mirrored circle": (lambda space: space.add_circle((1, 2), 3, MIRRORED), 9 * PI, 1e-14),
    "lwpolyline": (lambda space: space.add_lwpolyline(SLOT, "xyb", close=True), 8 + PI, 1e-14),
    "polyline": (lambda space: space.add_polyline2d(SLOT, "xyb", close=True), 8 + PI, 1e-14),
    "closed by its ends": (lambda space: space.add_lwpolyline(SQUARE + SQUARE[:1]), 100, 0),
    "3d polyline": (lambda space: space.add_polyline3d([(0, 0, 1), (4, 0, 2), (0, 3, 3)], close=True), 6, 0),
    "ellipse": (lambda space: space.add_ellipse((1, 2), (3, 4), 0.4), 10 * PI, FIT),
    "tilted circle": (lambda space: space.add_circle((0, 0), 2, {"extrusion": (0, 3, 4)}), 3.2 * PI, FIT),
    "rational spline": (rational_circle, 6 * PI, FIT),
    "periodic spline": (periodic_spline, 250 / 3, FIT),
    "hatch": (hatch_with_island, 100 - 7 * PI, FIT),
    "outermost hatch": (lambda space: hatch_with_island(space, 1), 100 - 9 * PI, FIT),
    "hatch that ignores holes": (lambda space: hatch_with_island(space, 2), 100, FIT),
    "hatch of edges": (hatch_of_edges, 26.4 + 4.25 * PI, FIT),
    "mirrored hatch": (lambda space: hatch_of_edges(space, **MIRRORED), 26.4 + 4.25 * PI, FIT),
    "nested and scaled blocks": (nested_blocks, 6 * (8 + PI), FIT),
}


@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_closed_entities_are_areas(tmp_path, fmt):
    document = ezdxf.new()
    for draw, _, _ in SHAPES.values():
        draw(document.modelspace())
    found = [area(feature["geometry"]) for feature in convert(tmp_path, document, fmt=fmt)]
    assert dict(zip(SHAPES, found)) == {name: approx(exact, rel=error) for name,
                                        (_, exact, error) in SHAPES.items()}


def test_open_entities_are_lines_in_world_coordinates(tmp_path):
    document = ezdxf.new()
    space = document.modelspace()
    space.add_line((1, 2), (3, 4))
    space.add_arc((5, 0), 2, 0, 180, dxfattribs=MIRRORED)
    space.add_arc((0, 0), 1, 270, 90)
    space.add_lwpolyline([(1, 0, 1), (3, 0, 0)], "xyb", dxfattribs=MIRRORED)
    space.add_point((7, 8))
    *lines, point = [feature["geometry"] for feature in convert(tmp_path, document)]
    assert [spans(line) for line in lines] == [[[1 + 2j, 3 + 4j]], [[-7, -5 + 2j, -3]], [[-1j, 1, 1j]],
                                               [[-1, -2 - 1j, -3]]]
    assert point.GetEnvelope() == (7, 7, 8, 8)


def test_a_tiny_arc_across_zero_degrees_is_no_circle(tmp_path):
    document = ezdxf.new()
    document.modelspace().add_arc((0, 0), 1e6, 359.99999, 0.00001)
    [[start, _, end]] = spans(convert(tmp_path, document)[0]["geometry"])
    assert abs(end - start) == approx(1e6 * math.radians(0.00002))


@pytest.mark.parametrize("draw", [
    lambda space: space.add_ellipse((1, 2), (3, 4), 0.3, 1, 5, MIRRORED),
    lambda space: space.add_rational_spline(ARCH + [(9, -3), (12, 5)], [1, 3, 0.5, 1, 2, 1]),
    lambda space: space.add_open_spline(ARCH + [(9, -3), (12, 5), (3, 7)], degree=5),
])
def test_fitted_arcs_stay_within_the_error_that_was_asked_for(tmp_path, draw):
    document = ezdxf.new()
    curve = draw(document.modelspace()).construction_tool()
    line = convert(tmp_path, document, "--max-error", 0.001)[0]["geometry"]
    points = curve.approximate(200) if hasattr(curve, "approximate") else curve.vertices(curve.params(200))
    chords = line.GetLinearGeometry(0.05)
    assert max(chords.Distance(ogr.CreateGeometryFromWkt(f"POINT({point.x} {point.y})"))
               for point in points) < 0.001
    assert 4 < arc_count(line) < 100


def test_a_spline_of_fit_points_is_the_one_that_cad_programs_draw(tmp_path):
    points, tangents = [(0, 0), (3, 4), (8, 3), (10, 9)], [(0, 1, 0), (1, 0, 0)]
    document = ezdxf.new()
    document.modelspace().add_spline(points,
                                     dxfattribs={"start_tangent": tangents[0], "end_tangent": tangents[1]})
    chords = convert(tmp_path, document)[0]["geometry"].GetLinearGeometry(0.05)
    for point in ezdxf.math.fit_points_to_cad_cv(points, tangents).approximate(50):
        assert chords.Distance(ogr.CreateGeometryFromWkt(f"POINT({point.x} {point.y})")) < 1e-4


def test_arrays_of_blocks_take_the_layer_of_their_insert(tmp_path):
    document = ezdxf.new()
    block = document.blocks.new("bolt")
    block.add_circle((0, 0), 1)
    block.add_point((0, 0), on_layer("centres"))
    document.modelspace().add_blockref("bolt", (10, 0), {"layer": "Holes", "rotation": 90}).grid((2, 2),
                                                                                                 (3, 4))
    found = convert(tmp_path, document, "--input-layer", "holes")
    assert {(feature["Layer"], feature["BlockName"], feature["EntityType"]) for feature in found} == {
        ("Holes", "bolt", "CIRCLE")}
    assert [sum(spans(feature["geometry"])[0][:2]) / 2 for feature in found] == [10, 10 + 4j, 7, 7 + 4j]
    error = run("convert", tmp_path / "in.dxf", tmp_path / "x.gpkg", "--input-layer", "bolts",
                status=1).stderr
    assert "there is no layer bolts" in error and "Holes, centres" in error


@pytest.mark.parametrize("version, fmt, encoding, name", [
    ("R12", "asc", "cp1252", "Grundstück"), ("R12", "bin", "cp1251", "Участок"),
    ("R2000", "asc", "cp932", "敷地"),
    ("R2004", "asc", "cp1252", "Działka"), ("R2018", "bin", "cp1252", "地块 ü")])
def test_each_release_and_code_page_reads(tmp_path, version, fmt, encoding, name):
    document = ezdxf.new(version)
    document.encoding = encoding
    document.modelspace().add_polyline2d(SLOT, "xyb", close=True, dxfattribs=on_layer(name))
    [feature] = convert(tmp_path, document, "--input-layer", name, fmt=fmt)
    assert (feature["Layer"], area(feature["geometry"])) == (name, approx(8 + PI, rel=1e-14))


BARE = "0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n"
CIRCLE = "0\nCIRCLE\n8\nMaß\n10\n1\n20\n2\n40\n3\n"


@pytest.mark.parametrize("line_end, encoding", [("\r\n", "cp1252"), ("\r", "utf-8"), ("\r\n", "utf-8-sig"),
                                                ("\r\n", "utf-16"), (" \n", "utf-8")])
def test_files_that_an_editor_saved_read_the_same(tmp_path, line_end, encoding):
    text = "999\nnote\n" + BARE.format(CIRCLE)
    (tmp_path / "IN.DXF").write_bytes(text.replace("\n", line_end).encode(encoding))
    run("convert", tmp_path / "IN.DXF", tmp_path / "out.gpkg")
    [feature] = features(tmp_path / "out.gpkg")
    assert (feature["Layer"], spans(feature["geometry"])) == ("Maß", [[4 + 2j, -2 + 2j, 4 + 2j]])


def test_nest_makes_holes_and_islands(tmp_path):
    document = ezdxf.new()
    space = document.modelspace()
    space.add_circle((5, 5), 1)
    space.add_lwpolyline(SQUARE, close=True)
    space.add_circle((5, 5), 3)
    space.add_circle((5, 5), 3)
    space.add_circle((10, 10), 1)
    assert [area(feature["geometry"]) for feature in convert(tmp_path, document, "--nest")] == approx(
        [PI, 100 - 9 * PI, PI], rel=1e-14)


def test_loose_lines_and_arcs_that_almost_meet_make_an_area(tmp_path):
    document = ezdxf.new()
    space = document.modelspace()
    space.add_line((0, 0.001), (3.999, 0))
    space.add_arc((4, 1), 1, -90, 90)
    space.add_line((0.001, 2), (4.001, 2))
    space.add_arc((0, 1), 1, 90, 270)
    document.saveas(tmp_path / "loose.dxf")
    run("polygonize", tmp_path / "loose.dxf", tmp_path / "out.gpkg", "--tolerance", 0.01)
    assert areas(tmp_path / "out.gpkg") == [approx(8 + PI, rel=1e-3)]
    space.add_circle((2, 1), 0.5)
    document.saveas(tmp_path / "loose.dxf")
    run("polygonize", tmp_path / "loose.dxf", tmp_path / "part.gpkg", "--tolerance", 0.01, "--nest")
    assert areas(tmp_path / "part.gpkg") == [approx(8 + 0.75 * PI, rel=1e-3)]


def test_units_are_converted_between_drawings_and_on_request(tmp_path):
    for name, units, radius in [("mm", ezdxf.units.MM, 50), ("in", ezdxf.units.IN, 1)]:
        document = ezdxf.new(units=units)
        document.modelspace().add_circle((0, 0), radius)
        document.saveas(tmp_path / f"{name}.dxf")
    assert summary("erase", tmp_path / "mm.dxf", tmp_path / "in.dxf", tmp_path / "ring.dxf")["units"] == "mm"
    assert ezdxf.readfile(tmp_path / "ring.dxf").units == ezdxf.units.MM
    run("convert", tmp_path / "ring.dxf", tmp_path / "ring.gpkg", "--units", "m")
    assert areas(tmp_path / "ring.gpkg") == [approx(PI * (0.05 ** 2 - 0.0254 ** 2), rel=1e-14)]
    assert "no unit 'cubit'" in run("convert", tmp_path / "mm.dxf", tmp_path / "x.gpkg", "--units", "cubit",
                                    status=2).stderr


def test_skipped_entities_are_counted(tmp_path):
    document = ezdxf.new()
    document.modelspace().add_circle((0, 0), 1)
    document.modelspace().add_text("a")
    document.modelspace().add_text("b")
    document.modelspace().add_line((1, 1), (1, 1))
    document.layout().add_circle((0, 0), 5)
    document.saveas(tmp_path / "in.dxf")
    report = summary("convert", tmp_path / "in.dxf", tmp_path / "out.gpkg")
    assert report["input_skipped_entities"] == {"TEXT": 2, "without length": 1, "in paper space": 1}
    assert "skipped 4 entities: 2 TEXT" in run("convert", tmp_path / "in.dxf", tmp_path / "out.dxf").stderr


def chain_of_blocks(depth, copies):
    blocks = "".join(f"0\nBLOCK\n2\nb{i}\n" + f"0\nINSERT\n2\nb{i + 1}\n" * copies + "0\nENDBLK\n"
                     for i in range(depth))
    blocks += f"0\nBLOCK\n2\nb{depth}\n{CIRCLE}0\nENDBLK\n"
    return f"0\nSECTION\n2\nBLOCKS\n{blocks}0\nENDSEC\n" + BARE.format("0\nINSERT\n2\nb0\n")


DAMAGED = {
    "the file is empty": "",
    "this is a DWG file": "AC1027\0\0\0",
    "line 1: a group code should stand here": "id,wkt\n1,POINT(0 0)\n",
    "truncated": BARE.format(CIRCLE)[:-15],
    "line 14: cannot read this CIRCLE: a value": BARE.format(CIRCLE.replace("40\n3", "40\n3,5")),
    "more control points than its degree": BARE.format("0\nSPLINE\n71\n3\n10\n0\n20\n0\n"),
    "a block inside itself": chain_of_blocks(2, 1).replace("INSERT\n2\nb2", "INSERT\n2\nb0"),
    "deeper than the limit of 64": chain_of_blocks(64, 1),
    "expand past the limit": chain_of_blocks(40, 2),
}


@pytest.mark.parametrize("cause", DAMAGED)
def test_a_damaged_file_is_refused_with_its_cause(tmp_path, cause):
    (tmp_path / "in.dxf").write_text(DAMAGED[cause])
    assert cause in run("convert", tmp_path / "in.dxf", tmp_path / "out.dxf", status=1).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["in.dxf"]


def test_blocks_may_nest_up_to_the_limit(tmp_path):
    (tmp_path / "in.dxf").write_text(chain_of_blocks(63, 1))
    assert summary("convert", tmp_path / "in.dxf", tmp_path / "out.dxf")["features"] == 1


def test_unreadable_entities_can_be_skipped(tmp_path):
    (tmp_path / "in.dxf").write_text(BARE.format(CIRCLE + CIRCLE.replace("40\n3", "40\nnan")))
    report = summary("convert", tmp_path / "in.dxf", tmp_path / "out.dxf", "--skip-failures")
    assert (report["features"], report["input_skipped_entities"]) == (1, {"unreadable": 1})
