"""DXF and SVG from Python, and provenance. ezdxf makes the inputs and judges the outputs."""
import errno
import io
import math
import os
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import ezdxf
import pytest
import vesica
from drawings import audited
from ezdxf.math import BSpline, Vec3
from runs import BOW_TIE, box, disk, snapshot

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error::vesica.DrawingWarning")]
anywhere = pytest.mark.parametrize("at", [Vec3(0, 0), Vec3(2_600_000, 1_200_000)], ids=["origin", "grid"])
WAVE = [Vec3(-8, 0), Vec3(-3, 6), Vec3(3, -6), Vec3(8, 0)]


def saved(name, *draws, units=ezdxf.units.MM):
    document = ezdxf.new(units=units)
    for draw in draws:
        draw(document.modelspace())
    document.saveas(name)
    return name


def oval(at=Vec3(), layer="oval"):
    """An ellipse with the half axes 5 and 2."""
    return lambda space: space.add_ellipse(at, (5, 0), 0.4, dxfattribs={"layer": layer})


def circle(radius, at=Vec3(), layer="round"):
    return lambda space: space.add_circle(at, radius, dxfattribs={"layer": layer})


def wave(at=Vec3()):
    return lambda space: space.add_open_spline([at + point for point in WAVE])


def entities(path="out.dxf"):
    return list(audited(path).modelspace())


def kinds(path="out.dxf"):
    return [entity.dxftype() for entity in entities(path)]


def off_oval(point):
    return abs(math.hypot(point.x / 5, point.y / 2) - 1)


def off_wave(point):
    """The wave's x rises with its parameter, so bisection finds its point at the same x."""
    curve, low, high = BSpline(WAVE), 0, 1
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if curve.point(middle).x < point.x else (low, middle)
    return curve.point(low).distance(point)


def test_features_have_geometry_entity_and_fields(here):
    saved("in.dxf", circle(2), oval(Vec3(20, 0)))
    drawing = vesica.read_dxf(here / "in.dxf", max_error=1e-4)
    assert [(each.entity, each.fields["Layer"], each.fields["EntityType"]) for each in drawing] == [
        (1, "round", "CIRCLE"), (2, "oval", "ELLIPSE")]
    assert [vesica.area(each.geometry) / math.pi for each in drawing] == pytest.approx([4, 10], 1e-4)
    assert drawing.unit == "mm" and 1e-6 < drawing.error_bound <= 1e-4
    assert list(vesica.read_dxf((here / "in.dxf").read_bytes(), max_error=1e-4)) == list(drawing)
    assert list(pickle.loads(pickle.dumps(drawing))) == list(drawing)


@pytest.mark.parametrize("options, areas", [
    ({}, [400, 100]), ({"nest": True}, [300]), ({"layer": "HOLE"}, [100]), ({"unit": "cm"}, [4, 1])])
def test_options_choose_what_is_read(options, areas):
    drawing = vesica.read_dxf(saved("in.dxf", circle(20), circle(10, layer="hole")), **options)
    assert [vesica.area(each.geometry) / math.pi for each in drawing] == pytest.approx(areas)


def test_skipped_entities_are_counted_and_told_at_the_callers_line():
    with pytest.warns(vesica.DrawingWarning, match="in.dxf: skipped 1 TEXT") as heard:
        drawing = vesica.read_dxf(saved("in.dxf", circle(1), lambda space: space.add_text("note")))
    assert drawing.skipped == {"TEXT": 1} and len(drawing) == 1 and heard[0].filename == __file__


def test_damaged_entity_is_an_error_unless_skipped(here):
    content = (here / saved("in.dxf", circle(1), circle(77.5))).read_bytes().replace(b"77.5", b"seven")
    with pytest.raises(vesica.BadInput, match="line"):
        vesica.read_dxf(content)
    heard = []
    assert len(vesica.read_dxf(content, skip_damaged=True, warn=heard.append)) == len(heard) == 1


def test_drawings_get_the_unit_of_the_first():
    sources = [saved("mm.dxf", circle(1)), saved("in.dxf", circle(1), units=ezdxf.units.IN)]
    with pytest.warns(vesica.DrawingWarning, match="in.dxf is converted from in to mm"):
        _, second = vesica.read_dxfs(sources)
    assert second.unit == "mm" and vesica.length(second[0].geometry) == pytest.approx(25.4 * math.tau)


@anywhere
def test_ellipse_comes_back_trimmed_at_its_true_meetings(at):
    saved("in.dxf", oval(at), circle(3, at))
    ellipse, disc = vesica.read_dxfs([("in.dxf", "oval"), ("in.dxf", "round")])
    vesica.write_dxf("out.dxf", vesica.Layer([*disc, *ellipse]).node())
    arcs = [entity.construction_tool() for entity in entities() if entity.dxftype() == "ELLIPSE"]
    assert sum(arc.param_span for arc in arcs) == pytest.approx(math.tau)
    assert max(off_oval(point - at) for arc in arcs for point in arc.vertices(arc.params(9))) < 1e-9
    assert sum(abs(arc.start_point.distance(at) - 3) < 1e-8 for arc in arcs) == 4


@anywhere
def test_hole_from_the_method_is_an_ellipse(at):
    plate, hole = vesica.read_dxfs([saved("a.dxf", circle(9, at)), saved("b.dxf", oval(at))])
    vesica.write_dxf("out.dxf", vesica.overlay("erase", plate, hole))
    (hatch,) = entities()
    assert [type(edge).__name__ for edge in hatch.paths[1].edges] == ["EllipseEdge"]
    assert audited("out.dxf").units == ezdxf.units.MM


@anywhere
def test_spline_comes_back_trimmed(at):
    line, disc = vesica.read_dxfs([saved("a.dxf", wave(at)), saved("b.dxf", circle(3, at))])
    vesica.write_dxf("out.dxf", vesica.overlay("clip", line, disc))
    assert kinds() == ["SPLINE"]
    points = [point - at for point in entities()[0].construction_tool().approximate(8)]
    assert [points[0].magnitude, points[-1].magnitude] == pytest.approx([3, 3], abs=1e-8)
    assert max(map(off_wave, points)) < 1e-8


@anywhere
def test_unchanged_and_chosen_features_keep_their_curves(at):
    drawing = vesica.read_dxf(saved("in.dxf", circle(1, at), wave(at), oval(at)))
    vesica.write_dxf("out.dxf", drawing)
    assert [(each.dxftype(), each.dxf.layer) for each in entities()] == [
        ("CIRCLE", "round"), ("SPLINE", "0"), ("ELLIPSE", "oval")]
    vesica.write_dxf("out.dxf", vesica.Layer([drawing[2], disk(50, 50, 1)]).make_valid())
    assert kinds() == ["ELLIPSE", "CIRCLE"]


def test_fields_layer_and_unit_are_written():
    fields = {"name": "Zürich", "count": 7, "share": 0.1, "large": 2 ** 60 + 1, "none": None, "Layer": "own"}
    vesica.write_dxf("out.dxf", [disk(0, 0, 1)], fields=[fields], layer="cut", unit="ft")
    assert audited("out.dxf").units == ezdxf.units.FT and entities()[0].dxf.layer == "cut"
    assert [tag.value for tag in entities()[0].get_xdata("VESICA")] == [
        "name", "Zürich", "count", 7, "share", 0.1, "large", str(2 ** 60 + 1)]
    read = vesica.read_dxf("out.dxf")[0].fields
    assert [repr(read[name]) for name in ("name", "count", "share")] == ["'Zürich'", "7", "0.1"]


def test_losses_are_warnings():
    with pytest.warns(vesica.DrawingWarning, match="without geometry"):
        vesica.write_dxf("out.dxf", [None, "POINT (1 2)"])
    assert kinds() == ["POINT"]


@pytest.mark.parametrize("features, options, cause", [
    (["POINT (0 0)", b"\1\2"], {}, "index 1"), ([None], {}, "without geometry"),
    ([], {"unit": "ell"}, "no unit 'ell'"), ([], {"fields": [{}]}, "1 sets of fields for 0")])
def test_failure_leaves_the_old_file(here, features, options, cause):
    (here / "out.dxf").write_bytes(b"old")
    with pytest.raises((vesica.BadInput, vesica.DrawingWarning), match=cause):
        vesica.write_dxf("out.dxf", features, **options)
    assert snapshot(here) == {"out.dxf": b"old"}


def test_full_disk_leaves_the_old_file(here, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")
    (here / "out.dxf").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space.*out.dxf"):
        vesica.write_dxf("out.dxf", ["POINT (0 0)"])
    assert snapshot(here) == {"out.dxf": b"old"}


def test_drawing_is_not_given_another_unit_unconverted():
    with pytest.raises(vesica.BadInput, match="mm and m are mixed"):
        vesica.write_dxf("out.dxf", vesica.read_dxf(saved("in.dxf", circle(1))), unit="m")


def test_single_result_has_provenance():
    context = vesica.Context(trace=True)
    vesica.intersection("LINESTRING (0 1, 8 1)", box(2, 0, 4, 2), context=context)
    assert context.provenance == (vesica.Stretch(0, 0, 0, 0, 0.25, 0.5),)


def test_traced_piece_is_still_a_pair():
    layers = [None, "LINESTRING (0 1, 8 1)"], [box(2, 0, 4, 2)]
    (plain,), (traced,) = (vesica.overlay("clip", *layers, context=vesica.Context(trace=trace))
                           for trace in (False, True))
    copy = pickle.loads(pickle.dumps(traced))
    assert plain == traced == copy == ("LINESTRING (2 1, 4 1)", (1, None)) and plain.provenance == ()
    assert traced.provenance == copy.provenance == ((0, 0, 1, 0, 0.25, 0.5),)


def test_pickled_piece_keeps_its_fitted_arcs():
    pieces = vesica.Layer(vesica.read_dxf(saved("in.dxf", oval()))).make_valid()
    vesica.write_dxf("out.dxf", pickle.loads(pickle.dumps(pieces)))
    assert kinds() == ["LWPOLYLINE"]


def test_picture_shows_inputs_result_and_faults():
    input, method, stream = [BOW_TIE, None], [disk(1, 1, 0.5)], io.BytesIO()
    vesica.write_svg(stream, input, method, result=vesica.overlay("union", input, method), title="a < b",
                     faults=(faults := vesica.Layer(input).check()), names=("bow", "disk"), unit="yd")
    words = " ".join(ElementTree.fromstring(stream.getvalue()).itertext())
    assert [word for word in ("a < b", "bow", "disk", "yd", faults[0].reason) if word not in words] == []


def test_drawing_is_buffered_and_drawn_without_gdal():
    saved("in.dxf", circle(2))
    subprocess.run([sys.executable, "-c", """if True:
        import sys, vesica
        part = vesica.read_dxf("in.dxf")
        kerf = vesica.Layer(part).buffer(0.5)
        vesica.write_dxf("out.dxf", kerf)
        vesica.write_svg("out.svg", part, result=kerf, style="buffer")
        assert "osgeo" not in sys.modules"""], check=True)
    assert [entity.dxf.radius for entity in entities()] == [2.5]
    assert audited("out.dxf").units == ezdxf.units.MM
    paths = ElementTree.parse("out.svg").iterfind(".//{*}path")
    assert sum("a" in path.get("d").lower() for path in paths) >= 2
