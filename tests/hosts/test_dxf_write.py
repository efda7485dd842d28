"""ezdxf reads what the tools write, and finds the curves that went in."""
import math
from collections import Counter

import ezdxf
from drawings import arc_count, area, areas, audited, features
from ezdxf.math import BSpline, Vec2, Vec3
from pytest import approx
from runs import SWISS, needs_shared, run, write

PI = math.pi
WAVE = [(0, 0), (3, 8), (6, -6), (9, 7), (12, 0), (15, 3)]


def save(path, *drawers):
    document = ezdxf.new(units=ezdxf.units.MM)
    for draw in drawers:
        draw(document.modelspace())
    document.saveas(path)
    return path


def box(left, bottom, right, top):
    return lambda space: space.add_lwpolyline([(left, bottom), (right, bottom), (right, top), (left, top)],
                                              close=True)


def read_back(path):
    run("convert", path, path.with_suffix(".gpkg"))
    return path.with_suffix(".gpkg")


def test_a_plate_less_a_circle_a_slot_and_an_ellipse_keeps_those_curves(tmp_path):
    plate = save(tmp_path / "plate.dxf", box(0, 0, 100, 60))
    cuts = save(tmp_path / "cuts.dxf", lambda space: space.add_circle((20, 30), 10),
                lambda space: space.add_lwpolyline([(40, 10, 0), (60, 10, 1), (60, 20, 0), (40, 20, 1)],
                                                   "xyb", close=True),
                lambda space: space.add_ellipse((70, 42), (16, 12), 0.4))
    run("erase", plate, cuts, tmp_path / "part.dxf")
    [hatch] = audited(tmp_path / "part.dxf").modelspace()
    outside, circle, slot, ellipse = hatch.paths
    assert sorted(outside.vertices) == [(0, 0, 0), (0, 60, 0), (100, 0, 0), (100, 60, 0)]
    assert [(edge.center, edge.radius, edge.end_angle) for edge in circle.edges] == [((20, 30), 10, 360)]
    assert sorted(abs(bulge) for _, _, bulge in slot.vertices) == [0, 0, 1, 1]
    [edge] = ellipse.edges
    assert (*edge.center, *edge.major_axis, edge.ratio) == approx((70, 42, 16, 12, 0.4), rel=1e-14)
    assert areas(read_back(tmp_path / "part.dxf")) == [approx(5800 - PI * (100 + 25 + 160), rel=1e-7)]


def test_a_cut_ellipse_ends_where_the_true_curve_meets_the_line(tmp_path):
    plate = save(tmp_path / "plate.dxf", box(-9, -9, 3, 9))
    cut = save(tmp_path / "cut.dxf", lambda space: space.add_ellipse((0, 0), (5, 0), 0.5))
    run("intersection", plate, cut, tmp_path / "out.dxf")
    [hatch] = audited(tmp_path / "out.dxf").modelspace()
    line, arc = sorted(hatch.paths[0].edges, key=lambda edge: edge.type)
    curve = arc.construction_tool()
    assert (*line.start, *line.end) == approx((3, -2, 3, 2), abs=1e-12)
    assert (*Vec2(curve.start_point), *Vec2(curve.end_point)) == approx((3, 2, 3, -2), abs=1e-12)


def test_an_ellipse_that_touches_a_side_leaves_no_sliver(tmp_path):
    reach = math.hypot(4, 1.5)
    plate = save(tmp_path / "plate.dxf", box(-9, -9, reach, 9))
    cut = save(tmp_path / "cut.dxf", lambda space: space.add_ellipse((0, 0), (4, 3), 0.5))
    run("erase", cut, plate, tmp_path / "out.dxf")
    assert len(audited(tmp_path / "out.dxf").modelspace()) == 0


def test_an_ellipse_that_all_but_closes_stays_that_long(tmp_path):
    ellipse = save(tmp_path / "ellipse.dxf", lambda space: space.add_ellipse((0, 0), (4, 0), 0.5))
    run("union", ellipse, save(tmp_path / "hair.dxf", box(3, -1e-7, 9, 1e-7)), tmp_path / "out.dxf")
    audited(tmp_path / "out.dxf")
    assert sum(areas(read_back(tmp_path / "out.dxf"))) == approx(8 * PI, rel=1e-6)


def test_clipped_lines_are_trimmed_ellipses_and_splines(tmp_path):
    weights = [1, 2, 1, 0.5, 3, 1]
    lines = save(tmp_path / "lines.dxf", lambda space: space.add_rational_spline(WAVE, weights),
                 lambda space: space.add_ellipse((8, 20), (10, 0), 0.3, 0, PI))
    run("clip", lines, save(tmp_path / "window.dxf", box(2, -30, 14, 30)), tmp_path / "out.dxf")
    spline, ellipse = audited(tmp_path / "out.dxf").modelspace()
    assert (*Vec2(ellipse.start_point), *Vec2(ellipse.end_point)) == approx((14, 22.4, 2, 22.4), abs=1e-12)
    whole = BSpline(WAVE, weights=weights)
    part = BSpline(spline.control_points, 4, spline.knots, spline.weights)  # ezdxf's own rounds knots.
    assert (part.control_points[0].x, part.control_points[-1].x) == approx((2, 14), abs=1e-12)
    first, last = spline.knots[0] / 3, spline.knots[-1] / 3  # The file has knots from 0 to 3.
    for share in (0, 0.2, 0.5, 0.9, 1):
        assert part.point(share * part.max_t).distance(whole.point(first + share * (last - first))) < 1e-11


def test_each_entity_converts_to_its_like(tmp_path):
    drawing = save(tmp_path / "in.dxf", lambda space: space.add_circle((1, 2), 3),
                   lambda space: space.add_line((0, 0), (1, 1)), lambda space: space.add_point((4, 4)),
                   lambda space: space.add_arc((0, 0), 9, 0, 180), lambda space: space.add_open_spline(WAVE),
                   lambda space: space.add_ellipse((0, 0), (0, 5), 0.5))
    run("convert", drawing, tmp_path / "out.dxf")
    circle, line, point, arc, spline, ellipse = audited(tmp_path / "out.dxf").modelspace()
    assert (circle.dxf.center, circle.dxf.radius, line.dxf.end, point.dxf.location) == ((1, 2), 3, (1, 1),
                                                                                        (4, 4))
    assert arc.get_points("xyb") == [(9, 0, 1), (-9, 0, 0)]
    assert Vec3.list(spline.control_points) == Vec3.list(WAVE)
    assert (ellipse.dxf.major_axis, ellipse.dxf.ratio, ellipse.dxf.end_param) == ((0, 5), 0.5, 2 * PI)


def test_fields_and_heights_come_back_and_text_stays_text(tmp_path):
    row = {"Layer": "a/b\n0\nEOF", "note": "ü ^J \\U+0041\n0\nEOF", "count": 7, "share": 0.1}
    layer = write(tmp_path / "in.gpkg", [("LINESTRING Z(0 0 1,1 0 2,1 1 4)", row)])
    run("convert", layer, tmp_path / "out.dxf")
    assert [entity.dxf.layer for entity in audited(tmp_path / "out.dxf").modelspace()] == ["a_b_0_EOF"]
    [feature] = features(read_back(tmp_path / "out.dxf"))
    assert [feature[name] for name in ("note", "count", "share")] == [row["note"], 7, 0.1]
    assert "(0 0 1,1 0 2,1 1 4)" in feature["geometry"].ExportToIsoWkt()


def test_a_layer_in_metres_can_be_written_in_millimetres(tmp_path):
    layer = write(tmp_path / "in.gpkg", [("LINESTRING(0 0,1.5 2)", {})], epsg=2056)
    run("convert", layer, tmp_path / "out.dxf", "--units", "mm")
    document = audited(tmp_path / "out.dxf")
    assert (document.units, document.modelspace()[0].dxf.end) == (ezdxf.units.MM, (1500, 2000))
    drawing = save(tmp_path / "window.dxf", box(0, 0, 1, 1))
    assert "--units m converts them" in run("clip", layer, drawing, tmp_path / "clipped.gpkg").stderr


def test_an_existing_drawing_is_kept_unless_it_may_be_overwritten(tmp_path):
    drawing = save(tmp_path / "in.dxf", box(0, 0, 1, 1))
    (tmp_path / "out.dxf").write_text("mine")
    assert "--overwrite" in run("convert", drawing, tmp_path / "out.dxf", status=1).stderr
    assert "does not apply to DXF" in run("convert", drawing, tmp_path / "out.dxf", "--append",
                                          status=2).stderr
    assert (tmp_path / "out.dxf").read_text() == "mine"
    run("convert", drawing, tmp_path / "out.dxf", "--overwrite", "--output-layer", "cut")
    assert [entity.dxf.layer for entity in audited(tmp_path / "out.dxf").modelspace()] == ["cut"]


@needs_shared
def test_the_swiss_parcels_keep_their_areas_and_arcs_there_and_back(tmp_path):
    def totals(parcels, measure):
        sums = Counter()
        for parcel in parcels:
            sums[parcel["id"]] += measure(parcel["geometry"])
        return dict(sums)

    run("convert", SWISS, tmp_path / "parcels.dxf", "--input-layer", "parcels")
    assert audited(tmp_path / "parcels.dxf").units == ezdxf.units.M
    before, after = features(SWISS, "parcels"), features(read_back(tmp_path / "parcels.dxf"))
    assert totals(after, area) == approx(totals(before, area), abs=1e-6, rel=0)
    assert totals(after, arc_count) == totals(before, arc_count)
