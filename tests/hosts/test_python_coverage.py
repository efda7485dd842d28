"""Cleaning, simplifying, splitting and joining layers from Python."""
import math

import pytest
import vesica
from flawed import FLAWED, HALF_AREAS, OVERLAP, OVERSHOOT, SLIT, WHOLE, flattened_halves
from osgeo import ogr
from runs import BOW_TIE, SHARED, Table, box, disk, needs_shared
from shapes import LEFT, LENS, RIGHT, close

OPEN_RING = "POLYGON((0 0,6 0,6 3,0 3))"
CALLS = {"clean": lambda layer, **options: layer.clean(**options),
         "fit_arcs": lambda layer, **options: layer.fit_arcs(0.001, **options),
         "simplify": lambda layer, **options: layer.simplify(0.001, **options),
         "split": lambda layer, **options: vesica.split(layer, [box(50, 50, 51, 51)], **options),
         "join": lambda layer, **options: vesica.join(layer, [LEFT], **options),
         "apportion": lambda layer, **options: vesica.apportion(layer, [LEFT], sums={"a": [1]}, **options)}
REDRAWING = ["clean", "fit_arcs", "simplify", "split"]


def areas(pieces):
    return [vesica.area(piece.geometry) for piece in pieces]


def flaws(pieces):
    return sorted(fault.reason for fault in vesica.Layer(pieces).check_coverage())


@pytest.mark.parametrize("width, left", [(0, ["gap"]), (0.2, ["gap"]), (0.3, [])])
def test_clean_fills_only_narrow_gaps(width, left):
    pieces = vesica.Layer(FLAWED).clean(maximum_gap_width=width)
    assert flaws(pieces) == left and sum(areas(pieces)) == close(WHOLE - SLIT * len(left))


@pytest.mark.parametrize("options, first_wins", [
    ({"merge_strategy": "max-area"}, True), ({"merge_strategy": "min_area"}, False),
    ({"merge_strategy": "min-index"}, True),
    ({"merge_strategy": "min-index", "priorities": [None, -7]}, False),
    ({"merge_strategy": "min-area", "priorities": iter([2, 1.5])}, True)])
def test_clean_gives_an_overlap_to_one_owner(options, first_wins):
    assert areas(vesica.Layer(FLAWED[:2]).clean(**options)) == ([18, 6] if first_wins else [16, 8])


def test_changes_account_for_the_area_of_each_feature():
    changes = []
    pieces = vesica.Layer(FLAWED).clean(maximum_gap_width=1, merge_strategy="min-index",
                                        changed=changes.append)
    for feature, (before, after) in enumerate(zip(map(vesica.area, FLAWED), areas(pieces))):
        assert before + sum(change.area for change in changes if change.feature == feature) == close(after)
    (loss,) = (change for change in changes if change.area < 0)
    assert loss[:2] == (1, -OVERLAP) and vesica.predicate("equals", loss.geometry, box(4, 0, 4.5, 4))


@pytest.mark.parametrize("distance, touch", [(None, True), (0, False), (1e-3, True)])
def test_snapping_distance_follows_from_the_extent_unless_it_is_given(distance, touch):
    a, b = vesica.Layer([box(0, 0, 1000, 1), box(1000.000001, 0, 2000, 1)]).clean(snapping_distance=distance)
    assert vesica.intersects(a.geometry, b.geometry) == touch


def test_feature_of_which_nothing_is_left_has_no_piece():
    pieces = vesica.Layer([disk(0, 0, 5), LEFT]).clean(merge_strategy="max-area")
    assert [piece.parents for piece in pieces] == [(0,)] and areas(pieces) == close([25 * math.pi])


def test_minimum_area_merges_slivers():
    context, layers = vesica.Context(minimum_area=1), ([box(0, 0, 4.125, 4)], [box(0, 0, 4, 4)])
    assert [piece.parents for piece in vesica.overlay("union", *layers, context=context)] == [(0, 0)]
    assert areas(vesica.Layer([box(0, 0, 4, 4), box(4, 0, 4.125, 4)]).clean(context=context)) == [16.5]


@pytest.mark.parametrize("tolerance, passes", [(0, False), (0.005, False), (0.05, True)])
def test_overlap_tolerance_lets_a_small_overlap_pass(tolerance, passes):
    context = vesica.Context(overlap_tolerance=tolerance)
    assert vesica.is_valid(OVERSHOOT, context=context) == passes
    assert (vesica.Layer([OVERSHOOT]).check(context=context) == []) == passes
    repaired = vesica.make_valid(OVERSHOOT, context=context)
    assert vesica.is_valid(repaired) and repaired.startswith("CURVEPOLYGON" if passes else "MULTISURFACE")


@pytest.mark.parametrize("options, arcs", [({}, 1), ({"min_vertices": 38}, 0), ({"max_step": 4}, 0)])
def test_fit_arcs_recovers_a_shared_arc(options, arcs):
    pieces = vesica.Layer(flattened_halves()).fit_arcs(0.002, **options)
    assert [vesica.count_arcs(piece.geometry) for piece in pieces] == [arcs, arcs] and flaws(pieces) == []
    assert (areas(pieces) == pytest.approx(HALF_AREAS, abs=0.05)) == bool(arcs)


@pytest.mark.parametrize("no_arcs", [False, True])
def test_simplify_stays_within_its_error(no_arcs):
    context, before = vesica.Context(), list(map(vesica.to_wkb, flattened_halves()))
    pieces = vesica.Layer(before).simplify(0.1, no_arcs=no_arcs, context=context)
    assert flaws(pieces) == [] and 0 < context.error_bound <= 0.1 + 1e-6
    for wkb, (parent,) in pieces:
        assert bool(vesica.count_arcs(wkb)) != no_arcs and len(wkb) < len(before[parent])
        assert vesica.predicate("covers", vesica.buffer(before[parent], 0.1001), wkb)


def test_simplify_can_preserve_the_boundary():
    lower = flattened_halves()[0]
    (kept,) = vesica.Layer([lower]).simplify(0.1, preserve_boundary=True)
    (changed,) = vesica.Layer([lower]).simplify(0.1)
    assert [vesica.predicate("equals", lower, each.geometry) for each in (kept, changed)] == [True, False]


def test_split_gives_each_piece():
    blades = ["LINESTRING(0 -2,0 2)", "LINESTRING(0.5 0,2 0)", "POINT(7 0)"]
    pieces = vesica.split([LEFT, None, "LINESTRING(5 0,8 0)"], blades)
    assert [piece.parents for piece in pieces] == [(0,), (0,), (2,), (2,)]
    assert areas(pieces) == close([math.pi / 2, math.pi / 2, 0, 0])
    assert {wkt for wkt, parents in pieces if parents == (2,)} == {"LINESTRING (5 0, 7 0)",
                                                                   "LINESTRING (7 0, 8 0)"}


@pytest.mark.parametrize("predicate, left, pairs", [
    ("intersects", False, [(0, 0), (2, 0)]), ("within", False, [(0, 0)]), ("touches", False, [(2, 0)]),
    ("covered_by", True, [(0, 0), (1, None), (2, 0), (3, None)])])
def test_join_asks_the_true_arcs(predicate, left, pairs):
    points = ["POINT(3 3.999999999)", "POINT(3 4.000000001)", "POINT(3 4)", None]
    assert vesica.join(points, [disk(0, 0, 5)], predicate, left=left) == pairs


def test_apportion_weighs_by_shared_area():
    columns = vesica.apportion([LEFT, box(4, 0, 7, 1), box(50, 0, 51, 1), None],
                               [RIGHT, box(4, 0, 5, 1), box(5, 0, 9, 1)],
                               sums={"people": [100, None, 8], "homes": (1, 2, 3)},
                               means={"age": [30, 10, 40]})
    assert columns == {"people": close([100 * LENS / math.pi, 4, 0, 0]),
                       "homes": close([LENS / math.pi, 3.5, 0, 0]), "age": [close(30), close(30), None, None]}


@pytest.mark.parametrize("name", REDRAWING)
@pytest.mark.parametrize("form", [str, vesica.to_wkb, ogr.CreateGeometryFromWkt])
def test_result_has_the_form_and_the_heights_of_the_input(name, form):
    geometry = form("POLYGON Z ((0 0 1, 4 0 2, 4 4 3, 0 4 4, 0 0 1))")
    (piece,) = CALLS[name](vesica.Layer([None, geometry]))
    assert piece.parents == (1,) and type(piece.geometry) is type(geometry)
    ring = ogr.CreateGeometryFromWkb(vesica.to_wkb(piece.geometry))
    assert set(ring.GetGeometryRef(0).GetPoints()) == {(0, 0, 1), (4, 0, 2), (4, 4, 3), (0, 4, 4)}


@pytest.mark.parametrize("name", REDRAWING)
def test_invalid_feature_comes_back_valid(name):
    pieces = CALLS[name](vesica.Layer([BOW_TIE]))
    assert vesica.Layer(pieces).check() == [] and sum(areas(pieces)) == 2


@pytest.mark.parametrize("name", CALLS)
def test_empty_layer_gives_nothing(name):
    assert CALLS[name](vesica.Layer()) == ({"a": []} if name == "apportion" else [])


@pytest.mark.parametrize("name", CALLS)
def test_broken_geometry_is_refused(name):
    with pytest.raises(vesica.BadInput, match="the geometry at index 1"):
        CALLS[name](vesica.Layer([LEFT, OPEN_RING]))


@pytest.mark.parametrize("name", CALLS)
def test_call_can_be_cancelled(name):
    with pytest.raises(vesica.Cancelled):
        CALLS[name](vesica.Layer(FLAWED), context=vesica.Context(progress=lambda done: True))


@pytest.mark.parametrize("value", [-1, math.nan])
@pytest.mark.parametrize("call, name", [
    (lambda layer, value: layer.clean(snapping_distance=value), "snapping distance"),
    (lambda layer, value: layer.clean(maximum_gap_width=value), "gap width"),
    (lambda layer, value: layer.clean(context=vesica.Context(minimum_area=value)), "minimum area"),
    (lambda layer, value: layer.check(context=vesica.Context(overlap_tolerance=value)), "overlap tolerance"),
    (lambda layer, value: layer.fit_arcs(value), "offset"),
    (lambda layer, value: layer.fit_arcs(1, max_step=value), "step"),
    (lambda layer, value: layer.simplify(value), "error")])
def test_bad_distance_is_named(call, name, value):
    with pytest.raises(vesica.BadInput, match=name):
        call(vesica.Layer(FLAWED), value)


@pytest.mark.parametrize("call, message", [
    (lambda layer: layer.clean(merge_strategy="best"), "choose one of longest-border"),
    (lambda layer: layer.clean(priorities=[1, 2]), "2 priorities for 1 features"),
    (lambda layer: layer.clean(priorities=["1"]), "numbers or None, not '1' at index 0"),
    (lambda layer: vesica.join(layer, layer, "near"), "no predicate 'near'"),
    (lambda layer: vesica.apportion(layer, layer, sums={"a": []}), "0 values of 'a' for 1 features"),
    (lambda layer: vesica.apportion(layer, layer, means={"a": ["many"]}), "values of 'a' must be numbers"),
    (lambda layer: vesica.apportion(layer, layer, sums={"a": [1]}, means={"a": [1]}), "among both")])
def test_bad_argument_is_explained(call, message):
    with pytest.raises(vesica.BadInput, match=message):
        call(vesica.Layer([LEFT]))


@needs_shared
def test_denver_keeps_only_its_wide_gaps():
    precincts = vesica.Layer(Table(SHARED / "data" / "denver.gpkg", "precincts_2020").wkbs)
    assert flaws(precincts.clean(maximum_gap_width=10)) == ["gap"] * 9
