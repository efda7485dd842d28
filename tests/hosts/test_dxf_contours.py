"""Outlines and R12: what a cutter follows, and in which order."""
import math
import random

import pytest
from drawings import areas
from drawn import add_box, checked, converted, new, save, tags
from pages import examples
from pytest import approx
from runs import ROOT, box, disk, refusal, run, summary, write

import vesica

R12 = "--co", "VERSION=R12"


def plate(path, **hole):
    document = new()
    add_box(document.modelspace(), 0, 0, 100, 50, color=1)
    document.modelspace().add_circle((50, 25), 10, {"color": 1, **hole})
    return save(document, path)


def area_of(path):
    return sum(vesica.area(each.geometry) for each in vesica.read_dxf(path, nest=True, warn=len))


@pytest.mark.parametrize("options, polyline", [(["--outlines"], "LWPOLYLINE"), (R12, "POLYLINE")])
def test_a_kerfed_plate_is_a_circle_and_then_a_closed_polyline(tmp_path, options, polyline):
    run("buffer", plate(tmp_path / "plate.dxf"), tmp_path / "out.dxf", "--nest", "--distance", 2, *options)
    hole, shell = checked(tmp_path / "out.dxf").modelspace()
    assert (hole.dxftype(), shell.dxftype(), shell.is_closed, len(shell)) == ("CIRCLE", polyline, True, 8)
    assert (*hole.dxf.center, hole.dxf.radius) == approx((50, 25, 0, 8), abs=1e-12)
    assert hole.dxf.color == shell.dxf.color == 1
    assert area_of(tmp_path / "out.dxf") == approx(5600 + math.pi * (4 - 64), rel=1e-14)


def test_the_manuals_kerf_example_gives_what_it_says(tmp_path):
    (tmp_path / "samples").symlink_to(ROOT / "samples")
    run(*examples("docs/dxf.md", "sh")[0].split()[1:], cwd=tmp_path)
    drawing = checked(tmp_path / "kerf.dxf")
    assert [(each.dxftype(), each.dxf.layer, drawing.layers.get(each.dxf.layer).color)
            for each in drawing.modelspace()] == [("TEXT", "ENGRAVE", 3), ("CIRCLE", "INNER", 5),
                                                  ("LWPOLYLINE", "INNER", 5), ("LWPOLYLINE", "OUTER", 1)]
    holes = math.pi * (9.9 ** 2 + 4.9 ** 2) + 30 * 9.8
    assert area_of(tmp_path / "kerf.dxf") == approx(6032 + math.pi * 0.01 - holes, rel=1e-13)


def test_holes_keep_a_colour_and_a_layer_of_their_own(tmp_path):
    source = plate(tmp_path / "plate.dxf", color=5, layer="INNER")
    run("buffer", source, tmp_path / "out.dxf", "--nest", "--distance", 0.1, "--outlines")
    drawing = vesica.read_dxf(tmp_path / "out.dxf")
    assert [(each.fields["Layer"], each.fields["Color"]) for each in drawing] == [
        ("INNER", "#0000ff"), ("0", "#ff0000")]
    assert [each.dxf.color for each in checked(tmp_path / "out.dxf").modelspace()] == [5, 1]


def test_holes_of_several_colours_are_told_of(tmp_path):
    document = checked(plate(tmp_path / "plate.dxf"))
    document.modelspace().add_circle((20, 25), 5, {"color": 3})
    done = run("convert", save(document, tmp_path / "plate.dxf"), tmp_path / "out.dxf", "--nest")
    assert "the holes of a part differ in layer or colour" in done.stderr


@pytest.mark.parametrize("seed", range(4))
def test_each_contour_follows_all_within_it_and_a_part_is_finished_before_the_next(tmp_path, seed):
    def ring(x, outer, inner):
        return f"CURVEPOLYGON({disk(x, 0, outer)[13:-1]},{disk(x, 0, inner)[13:-1]})"

    parts = [shape for x in (0, 100) for shape in (ring(x, 9, 8), ring(x, 7, 6), disk(x, 0, 5))]
    parts += ["LINESTRING(0 0,1 1)", "CIRCULARSTRING(96 0,104 0,96 0)", disk(0, 0, 4)]
    random.Random(seed).shuffle(parts)
    vesica.write_dxf(tmp_path / "out.dxf", parts, outlines=True)
    line, *circles = checked(tmp_path / "out.dxf").modelspace()
    assert line.dxftype() == "LINE"
    assert [each.dxf.radius for each in circles] == [4, 5, 6, 7, 8, 9] * 2
    assert len({each.dxf.center for each in circles[:6]}) == 1


def test_a_hole_precedes_its_shell_where_parts_overlap(tmp_path):
    holed = "POLYGON((0 0,10 0,10 10,0 10,0 0),(6 4,8 4,8 6,6 6,6 4))"
    vesica.write_dxf(tmp_path / "out.dxf", [box(5, 1, 20, 9), holed, box(5, 2, 30, 8)], outlines=True)
    order = [vesica.area(each.geometry) for each in vesica.read_dxf(tmp_path / "out.dxf")]
    assert order[0] == 4 and sorted(order) == [4, 100, 120, 150]


def test_a_whole_ellipse_stays_one_and_a_cut_one_is_a_single_polyline(tmp_path):
    document = new()
    add_box(document.modelspace(), -9, -9, 9, 9)
    document.modelspace().add_ellipse((0, 0), (5, 0), 0.5)
    source = save(document, tmp_path / "in.dxf")
    whole = converted(source, "--nest", "--outlines").modelspace()
    assert [each.dxftype() for each in whole] == ["ELLIPSE", "LWPOLYLINE"]
    half = write(tmp_path / "half.gpkg", [(box(0, -20, 20, 20), {})])
    run("clip", source, half, tmp_path / "out.dxf", "--nest", "--outlines")
    [contour] = checked(tmp_path / "out.dxf").modelspace()
    assert contour.closed and area_of(tmp_path / "out.dxf") == approx(162 - math.pi * 6.25, rel=1e-6)


def test_r12_has_arcs_within_the_stated_error_for_an_ellipse(tmp_path):
    document = new()
    document.modelspace().add_ellipse((0, 0, 3), (50, 0), 0.5)
    told = summary("convert", save(document, tmp_path / "in.dxf"), tmp_path / "out.dxf", *R12,
                   "--max-error", 0.01)
    [polyline] = checked(tmp_path / "out.dxf").modelspace()
    assert told["error_bound"] == approx(0.01) and polyline.dxf.elevation.z == 3
    points = [point for arc in polyline.virtual_entities() for point in arc.flattening(1e-4)]
    misses = [abs((x / 50) ** 2 + (y / 25) ** 2 - 1) / math.hypot(2 * x / 2500, 2 * y / 625)
              for x, y, _ in points]
    assert len(polyline) < 60 and 0.001 < max(misses) <= 0.01


def test_r12_has_only_what_r12_has(tmp_path):
    document = new(setup=True)
    space = document.modelspace()
    style = {"true_color": 0x0000fe, "lineweight": 50, "ltscale": 2, "linetype": "DASHED"}
    for i, layer in enumerate(["Schnitt außen", "Schnitt auBen", "Schnitt au_en", "x" * 40, "x" * 41]):
        add_box(space, 2 * i, 0, 2 * i + 1, 1, layer=layer, **style)
    space.add_spline([(0, 5), (3, 8), (6, 4), (9, 7)])
    space.add_polyline3d([(0, 0, 0), (1, 0, 2), (1, 1, 5)])
    space.add_hatch().paths.add_polyline_path([(20, 0), (25, 0), (25, 5)])
    warnings = run("convert", save(document, tmp_path / "in.dxf"), tmp_path / "out.dxf", *R12).stderr
    result, written = checked(tmp_path / "out.dxf"), tags(tmp_path / "out.dxf")
    assert result.dxfversion == "AC1009" and all(code < 90 and code not in (5, 48) for code, _ in written)
    assert {value for code, value in written if code == 0} == {
        "SECTION", "ENDSEC", "TABLE", "ENDTAB", "VPORT", "LTYPE", "LAYER", "STYLE", "APPID", "POLYLINE",
        "VERTEX", "SEQEND", "EOF"}
    boxes = list(result.modelspace())[2:7]
    layers = {each.dxf.layer for each in boxes}
    assert len(layers) == 5 and all(len(name) <= 31 and name.isidentifier() for name in layers)
    assert {(each.dxf.color, each.dxf.linetype) for each in boxes} == {(5, "DASHED")}
    assert [point.z for point in result.modelspace().query("POLYLINE[flags==8]")[0].points()] == [0, 2, 5]
    assert all(word in warnings for word in ("no unit", "line weights", "names are changed"))


def test_fields_come_back_from_r12(tmp_path):
    values = {"name": "Grüße, Ωμέγα 𝄞", "count": 70000, "depth": 0.1}
    converted(write(tmp_path / "in.gpkg", [(box(0, 0, 2, 1), values)]), *R12)
    assert values.items() <= vesica.read_dxf(tmp_path / "converted.dxf")[0].fields.items()
    run("convert", tmp_path / "converted.dxf", tmp_path / "back.gpkg")
    assert areas(tmp_path / "back.gpkg") == [2]


def test_another_creation_option_is_refused(tmp_path):
    message = refusal("convert", plate(tmp_path / "in.dxf"), tmp_path / "out.dxf", "--co", "VERSION=R14",
                      status=2)
    assert "takes VERSION=R12 or VERSION=R2010" in message
    with pytest.raises(ValueError, match="R2010 or R12, not as R14"):
        vesica.write_dxf(tmp_path / "out.dxf", [], version="R14")
    assert not (tmp_path / "out.dxf").exists()
