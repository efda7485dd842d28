"""The Python package, but for its cluster and its algebraic curves."""
import math
import os
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import vesica
from osgeo import ogr, osr
from runs import BOW_TIE, ROOT, SWISS, box, disk, needs_shared
from shapes import LEFT, LENS, RIGHT, close
from vesica import _abi


def areas(pieces):
    return {piece.parents: vesica.area(piece.geometry) for piece in pieces}


def test_declarations_have_as_many_arguments_as_the_headers():
    headers = "".join(path.read_text() for path in (ROOT / "plugin/include").glob("*.h"))
    declared = dict(re.findall(r"VESICA_API[^;(]*\bvesica_(\w+)\(([^)]*)\);", headers))
    for name in [*_abi._CALLS, *_abi._OTHERS]:
        count = 0 if declared[name] == "void" else declared[name].count(",") + 1
        assert len(_abi.function(name).argtypes) == count, name


@pytest.mark.parametrize("operation, area", [
    (vesica.intersection, LENS), (vesica.union, 2 * math.pi - LENS), (vesica.difference, math.pi - LENS),
    (vesica.sym_difference, 2 * (math.pi - LENS))])
def test_booleans_keep_arcs(operation, area):
    result = operation(LEFT, RIGHT)
    assert vesica.area(result) == close(area)
    assert vesica.count_arcs(result) >= 2 and vesica.is_valid(result)


def test_result_has_the_form_of_the_first_operand():
    text, wkb = vesica.intersection(LEFT, RIGHT), vesica.intersection(vesica.to_wkb(LEFT), RIGHT)
    assert text.startswith("CURVEPOLYGON") and vesica.to_wkb(text) == wkb
    for binary in (bytearray, memoryview):
        assert vesica.intersection(binary(vesica.to_wkb(LEFT)), vesica.to_wkb(RIGHT).hex()) == wkb


def test_ogr_geometry_keeps_its_coordinate_system():
    system, left = osr.SpatialReference(), ogr.CreateGeometryFromWkt(LEFT)
    system.ImportFromEPSG(2056)
    left.AssignSpatialReference(system)
    for result in (vesica.intersection(left, RIGHT), vesica.overlay("clip", [left], [RIGHT])[0].geometry):
        assert result.HasCurveGeometry() and vesica.area(result) == close(LENS)
        assert result.GetSpatialReference().GetAuthorityCode(None) == "2056"


def test_measures_and_predicates():
    assert vesica.length(LEFT) == close(math.tau)
    assert vesica.extent(LEFT) == pytest.approx((-1, -1, 1, 1))
    assert vesica.extent("POINT EMPTY") is None
    assert vesica.relate(LEFT, RIGHT) == "212101212"
    assert vesica.predicate("touches", LEFT, disk(2, 0, 1)) and vesica.predicate("covered_by", LEFT, LEFT)
    assert not vesica.intersects(LEFT, disk(3, 0, 1))


def test_invalid_ring_is_located_and_repaired():
    assert vesica.invalidity(BOW_TIE)[1:] == (1, 1)
    assert vesica.is_valid(vesica.make_valid(BOW_TIE)) and vesica.area(vesica.union(BOW_TIE)) == 2


@pytest.mark.parametrize("style, area", [
    ({}, 8 + math.pi), ({"cap": "flat"}, 8), ({"cap": "square", "join": "miter"}, 12)])
def test_buffer_of_a_segment(style, area):
    assert vesica.area(vesica.buffer("LINESTRING(0 0,4 0)", 1, **style)) == close(area)


def test_quarter_turn_is_exact():
    assert vesica.extent(vesica.transform(box(0, 0, 2, 1), 90, 10, 0)) == (9, 0, 10, 2)


def test_context_sets_the_grid_and_hears_the_error_bound():
    context = vesica.Context(grid=0.125)
    numbers = re.findall(r"[-\d.]+", vesica.intersection(LEFT, RIGHT, context=context))
    assert numbers and all((8 * float(number)).is_integer() for number in numbers)
    assert 0 < context.error_bound < 0.5


@pytest.mark.parametrize("call, error, words", [
    (lambda: vesica.area("POLYGON((0 0,1 0,1 1))"), vesica.BadInput, "ring"),
    (lambda: vesica.area(vesica.to_wkb(LEFT)[:-1]), vesica.BadInput, "truncated"),
    (lambda: vesica.area("01zz"), vesica.BadInput, "hexadecimal"),
    (lambda: vesica.area(3), TypeError, "not int"),
    (lambda: vesica.union(LEFT, context=vesica.Context(grid=-1)), vesica.BadInput, "grid"),
    (lambda: vesica.overlay("merge", [], []), vesica.BadInput, "choose one of intersection"),
    (lambda: vesica.Layer([LEFT, "POINT(1)"]), vesica.BadInput, "at index 1"),
    (lambda: vesica.Layer(LEFT), TypeError, "list of geometries"),
    (lambda: vesica.Layer([LEFT]).dissolve("ab"), vesica.BadInput, "2 keys for 1 features")])
def test_error_names_its_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize("operation, expected", [
    ("intersection", {(1, 0): LENS}),
    ("union", {(1, 0): LENS, (1, None): math.pi - LENS, (None, 0): math.pi - LENS}),
    ("sym-difference", {(1, None): math.pi - LENS, (None, 0): math.pi - LENS}),
    ("identity", {(1, 0): LENS, (1, None): math.pi - LENS}),
    ("update", {(1, None): math.pi - LENS, (None, 0): math.pi}),
    ("clip", {(1, None): LENS}),
    ("erase", {(1, None): math.pi - LENS})])
def test_overlay_gives_parents(operation, expected):
    assert areas(vesica.overlay(operation, [None, LEFT], [RIGHT])) == close(expected)


def test_one_layer_tools():
    layer = vesica.Layer([LEFT, RIGHT, BOW_TIE])
    assert areas(layer.dissolve("aab")) == close({(0, 1): 2 * math.pi - LENS, (2,): 2})
    assert areas(layer.make_valid()) == close({(0,): math.pi, (1,): math.pi, (2,): 2})
    assert [fault.features for fault in layer.check()] == [(2,)]
    assert areas(layer.buffer([1, -0.5, -1])) == close({(0,): 4 * math.pi, (1,): math.pi / 4})


def test_overlaps_within_a_layer():
    layer = vesica.Layer([LEFT, RIGHT])
    assert areas(layer.planarize()) == close({(0,): math.pi - LENS, (1,): math.pi - LENS, (0, 1): LENS})
    (overlap,) = layer.check_coverage()
    assert (overlap.reason, overlap.features) == ("overlap", (0, 1))
    assert vesica.area(overlap.geometry) == close(LENS)


def test_linework():
    layer = vesica.Layer(["CIRCULARSTRING(-1 0,0 1,1 0)", "LINESTRING(-1 0,3 0)"])
    assert sorted(vesica.length(piece.geometry) for piece in layer.node()) == close([2, 2, math.pi])
    (face,), (dangle,) = layer.polygonize()
    assert vesica.area(face.geometry) == close(math.pi / 2) and dangle.parents == (1,)


def test_map_locates_points():
    map = vesica.Map([LEFT, RIGHT, disk(9, 0, 1)])
    assert [map.locate(*point) for point in ((0.5, 0), (9, 1), (5, 5))] == [(2, (0, 1)), (1, (2,)), (2, ())]


def test_progress_ends_at_one_and_can_cancel():
    heard = []
    vesica.overlay("union", [LEFT], [RIGHT], context=vesica.Context(progress=heard.append))
    assert heard == sorted(heard) and heard[-1] == 1
    with pytest.raises(vesica.Cancelled):
        vesica.overlay("union", [LEFT], [RIGHT], context=vesica.Context(progress=lambda done: True))
    with pytest.raises(ZeroDivisionError):
        vesica.union(LEFT, context=vesica.Context(progress=lambda done: 1 / 0))


def test_interrupt_is_raised_and_never_shortens_a_result():
    layer = vesica.Layer([box(x, 0, x + 1, 1) for x in range(100)])
    layer._form = lambda wkb: os.kill(os.getpid(), signal.SIGINT) if wkb == first else wkb
    first = vesica.to_wkb(box(0, 0, 1, 1))
    with pytest.raises(KeyboardInterrupt):
        layer.make_valid()


def test_threads_share_nothing():
    with ThreadPoolExecutor(8) as pool:
        results = set(pool.map(lambda _: vesica.intersection(LEFT, RIGHT), range(200)))
    assert results == {vesica.intersection(LEFT, RIGHT)}


def test_missing_library_is_named():
    run = subprocess.run([sys.executable, "-c", "import vesica; vesica.area('POINT(0 0)')"], text=True,
                         capture_output=True, env={**os.environ, "VESICA_LIBRARY": "/nowhere/libvesica.so"})
    assert "cannot load libvesica (/nowhere/libvesica.so" in run.stderr


@needs_shared
def test_ogr_layers_of_a_survey_overlay_without_loss():
    survey = ogr.Open(str(SWISS))
    parcels = [vesica.area(feature.GetGeometryRef()) for feature in survey.GetLayer("parcels")]
    parts = [0.0] * len(parcels)
    for geometry, (parcel, _) in vesica.overlay("identity", survey.GetLayer("parcels"),
                                                survey.GetLayer("municipality")):
        parts[parcel] += vesica.area(geometry)
    assert parts == pytest.approx(parcels, abs=1e-5)


def test_a_prepared_geometry_takes_each_form_of_operand():
    disk = vesica.Prepared("CURVEPOLYGON(CIRCULARSTRING(-5 0,5 0,-5 0))")
    assert all(disk.contains(b) for b in ("POINT(3 3)", vesica.to_wkb("POINT(3 3)"), (3, 3)))
    assert not disk.contains((3, 4))
    assert disk.intersects((3, 4)) and disk.predicate("crosses", vesica.Prepared("LINESTRING(0 0,9 9)"))
    assert not disk.intersects((5.01, 0))
    assert disk.intersects((5.01, 0), context=vesica.Context(tolerance=0.1))
    with pytest.raises(vesica.BadInput, match="not finite"):
        disk.contains((float("nan"), 0))
