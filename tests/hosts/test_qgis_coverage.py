"""Cleaning, simplifying, splitting and joining in QGIS, as the written files show them."""
import itertools
import math

import pytest
import vesica
from flawed import FLAWED, HALF_AREAS, OVERLAP, OVERSHOOT, SLIT, WHOLE, flattened_halves
from osgeo import ogr
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingException
from qgis_runs import Run, algorithm, layer, start, table
from qgis_twins import Written, awkward, both, drawn, mask, saved
from runs import BOW_TIE, SHARED, Table, box, disk, needs_shared, run
from shapes import LEFT, LENS, RIGHT, close

pytestmark = [pytest.mark.filterwarnings("error::DeprecationWarning"), pytest.mark.usefixtures("here")]
start()

FAR = box(50, 50, 51, 51)
#: The algorithms that give a row for each input feature, if the other layer is far away.
ROW_FOR_ROW = ["clean", "fitarcs", "simplify", "split", "join", "apportion"]
_outputs = (f"out{number}" for number in itertools.count())


def write(name, ending="gpkg", **parameters):
    """Runs an algorithm into a new file. Gives the layer as GDAL reads it, and the run."""
    path = f"./{next(_outputs)}.{ending}"
    done = Run(name, OUTPUT=path, **parameters)
    return Table(path), done


def column(written, name):
    return [values[written.fields.index(name)] for values in written.values]


def areas(written):
    return [wkb and vesica.area(wkb) for wkb in written.wkbs]


def flaws(written):
    features = vesica.Layer(written.wkbs)
    return sorted(fault.reason for fault in features.check() + features.check_coverage())


def polygons(*geometries):
    return layer(*geometries, kind="Polygon")


def valued(*rows, kind="CurvePolygon", crs="EPSG:2056"):
    return table(kind, "people:integer age:double name:string", rows, crs)


def with_far_layer(**parameters):
    far = valued((FAR, 1, 1.0, "far"))
    return {"LINES": far, "JOIN": far, "OVERLAY": far, "SUM_FIELDS": "people", "MAX_OFFSET": 0.01,
            **parameters}


# Clean

@pytest.mark.parametrize("width, left", [(0, ["gap"]), (0.3, [])])
def test_clean_leaves_no_overlap_and_no_narrow_gap(width, left):
    written, _ = write("coverageclean", INPUT=polygons(*FLAWED), MAXIMUM_GAP_WIDTH=width)
    assert flaws(written) == left and sum(areas(written)) == close(WHOLE - SLIT * len(left))
    assert column(written, "name") == list("abcde") and written.kind == ogr.wkbPolygon


@pytest.mark.parametrize("parameters, expected", [
    ({"OVERLAP_MERGE_STRATEGY": 1}, [18, 6]), ({"OVERLAP_MERGE_STRATEGY": 2}, [16, 8]),
    ({"OVERLAP_MERGE_STRATEGY": 3}, [18, 6]),
    ({"OVERLAP_MERGE_STRATEGY": 3, "PRIORITY_FIELD": "people"}, [16, 8]),
    ({"OVERLAP_MERGE_STRATEGY": 2, "PRIORITY_FIELD": "age"}, [18, 6])])
def test_clean_gives_an_overlap_to_one_owner(parameters, expected):
    input = valued((FLAWED[0], None, 0.5, "a"), (FLAWED[1], -3, 0.25, "b"))
    assert areas(write("clean", INPUT=input, **parameters)[0]) == expected


@pytest.mark.parametrize("distance, touch", [(None, True), ("", True), (0, False), ("0", False)])
def test_snapping_distance_of_zero_is_not_the_default(distance, touch):
    input = polygons(box(0, 0, 1000, 1), box(1000.000001, 0, 2000, 1))
    assert vesica.intersects(*write("clean", INPUT=input, SNAPPING_DISTANCE=distance)[0].wkbs) == touch


def test_clean_tells_what_each_feature_gained_and_lost():
    written, done = write("clean", INPUT=polygons(*FLAWED), MAXIMUM_GAP_WIDTH=1, OVERLAP_MERGE_STRATEGY=3,
                          CHANGES="./changes.gpkg")
    changes = Table("changes.gpkg")
    for id, before, after in zip(written.ids, map(vesica.area, FLAWED), areas(written)):
        assert before + sum(area for owner, area in changes.values if owner == id) == close(after)
    assert areas(changes) == close([abs(area) for area in column(changes, "area")])
    assert (done.outputs["AREA_GAINED"], done.outputs["AREA_LOST"]) == close((SLIT, OVERLAP))
    assert done.outputs["CHANGED_COUNT"] == len(set(column(changes, "id")))
    assert "They gained 1 and lost 2." in done.log and "Feature 2 gained" in done.log


@pytest.mark.parametrize("ending", ["gpkg", "shp", "tab"])
def test_clean_keeps_the_row_of_a_feature_of_which_nothing_is_left(ending):
    input = polygons(box(0, 0, 4, 4), box(1, 1, 2, 2), None, box(4, 0, 4.125, 4))
    written, done = write("clean", ending, INPUT=input, OVERLAP_MERGE_STRATEGY=1, MINIMUM_AREA=1)
    assert column(written, "name") == list("abcd")
    assert [area or 0 for area in areas(written)] == [16.5, 0, 0, 0]
    assert "Features of which nothing is left: 2 (ids 2,4)" in done.log


def test_rows_that_flatgeobuf_cannot_hold_are_reported():
    input = polygons(box(0, 0, 4, 4), box(1, 1, 2, 2), None)
    written, done = write("clean", "fgb", INPUT=input, OVERLAP_MERGE_STRATEGY=1)
    assert column(written, "name") == ["a"] and "cannot hold one without geometry: 2." in done.log


def test_clean_makes_a_multi_layer_if_a_feature_falls_apart():
    written, _ = write("clean", INPUT=layer(disk(0, 0, 2), box(-5, -1, 5, 1)), OVERLAP_MERGE_STRATEGY=3)
    assert written.kind == ogr.wkbMultiSurface and flaws(written) == []
    assert areas(written)[0] == close(4 * math.pi)


# Fit arcs and simplify

@pytest.mark.parametrize("name, parameters", [("fit-arcs", {"MAX_OFFSET": 0.002}),
                                              ("coveragesimplify", {"TOLERANCE": 0.02}),
                                              ("simplify", {"MAX_ERROR": 0.02})])
def test_straight_layer_becomes_one_that_holds_the_arcs(name, parameters):
    input = saved(polygons(*flattened_halves()), "in.gpkg")
    written, _ = write(name, INPUT=input, **parameters)
    assert written.kind == ogr.wkbCurvePolygon and flaws(written) == []
    assert list(map(vesica.count_arcs, written.wkbs)) == [1, 1]
    assert areas(written) == pytest.approx(HALF_AREAS, abs=0.05 if name == "fit-arcs" else 0.7)


@pytest.mark.parametrize("z", ["", " 7"])
def test_line_that_becomes_one_arc_has_the_type_of_its_layer(z):
    points = ",".join(f"{math.cos(step / 10)} {math.sin(step / 10)}{z}" for step in range(9))
    kind = "LineStringZ" if z else "LineString"
    written, _ = write("fitarcs", INPUT=layer(f"{kind}({points})", kind=kind), MAX_OFFSET=1e-9)
    line = ogr.CreateGeometryFromWkb(written.wkbs[0])
    assert line.GetGeometryType() == written.kind == (ogr.wkbCompoundCurveZ if z else ogr.wkbCompoundCurve)
    assert vesica.length(written.wkbs[0]) == pytest.approx(0.8, abs=1e-9)


@pytest.mark.parametrize("parameters", [{"MAX_OFFSET": 1e-6}, {"MIN_VERTICES": 38}, {"MAX_STEP": 4}])
def test_fit_arcs_heeds_its_limits(parameters):
    written, _ = write("fitarcs", INPUT=polygons(*flattened_halves()), **{"MAX_OFFSET": 0.002, **parameters})
    assert written.kind == ogr.wkbPolygon


def test_fit_arcs_refuses_a_format_that_would_lose_them():
    with pytest.raises(QgsProcessingException, match="would be lost in a Shapefile"):
        write("fitarcs", "shp", INPUT=polygons(*flattened_halves()), MAX_OFFSET=0.002)


@pytest.mark.parametrize("ending, parameters", [("gpkg", {"NO_ARCS": True}), ("shp", {})])
def test_simplify_uses_few_lines_where_it_may_not_use_arcs(ending, parameters):
    written, _ = write("simplify", ending, INPUT=layer(*flattened_halves()), TOLERANCE=0.1, **parameters)
    assert written.kind == ogr.wkbPolygon and flaws(written) == []
    assert all(ogr.CreateGeometryFromWkb(wkb).Boundary().GetPointCount() < 25 for wkb in written.wkbs)


@pytest.mark.parametrize("preserve", [False, True])
def test_simplify_can_preserve_the_boundary(preserve):
    lower = flattened_halves()[0]
    written, _ = write("simplify", INPUT=polygons(lower), PRESERVE_BOUNDARY=preserve)
    assert vesica.predicate("equals", lower, written.wkbs[0]) == preserve


# Split, join and apportion

def test_split_by_an_arc_gives_a_curved_layer():
    blades = layer("CIRCULARSTRING(1 0,2 1,3 0)", "LINESTRING(2 5,2 3)", kind="CompoundCurve")
    written, _ = write("split", INPUT=polygons(box(0, 0, 4, 4), FAR), LINES=blades)
    assert column(written, "name") == list("aab") and written.kind == ogr.wkbMultiSurface
    assert sorted(areas(written)) == close([1, math.pi / 2, 16 - math.pi / 2]) and flaws(written) == []


@pytest.mark.parametrize("kind", ["Polygon", "LineString"])
def test_split_gives_the_native_pieces(kind, here):
    blades = awkward("LineString", ["LINESTRING(1 -9,1 9)", "LINESTRING(6.5 -9,6.5 9)"])
    ours, native = both("splitwithlines", here, INPUT=awkward(kind), LINES=blades)
    assert ours.unordered(without_fid=True) == native.unordered(without_fid=True)
    assert len(ours.rows) > awkward(kind).featureCount()


@pytest.mark.parametrize("kind", ["Polygon", "LineString", "Point"])
@pytest.mark.parametrize("parameters", [
    *({"PREDICATE": [predicate]} for predicate in range(7)),
    {"PREDICATE": [3, 5], "DISCARD_NONMATCHING": True}, {"JOIN_FIELDS": ["name"], "PREFIX": "zone_"},
    {"METHOD": 1}, {"METHOD": 2}], ids=str)
def test_join_gives_the_native_rows(kind, parameters):
    other = awkward("Polygon", [box(1, 1, 6, 2), box(0, 0, 2, 2), box(5.5, -1, 10, 9.5), box(5.5, 0.5, 6, 1)])
    ours, native = both("joinattributesbylocation", INPUT=awkward(kind), JOIN=other, **parameters)
    assert ours.unordered() == native.unordered()


def test_join_asks_the_true_arcs_whatever_the_format():
    points = layer("POINT(3 3.999999999)", "POINT(3 4.000000001)", "POINT(3 4)", None, kind="Point")
    written, done = write("join", "shp", INPUT=points, JOIN=layer(disk(0, 0, 5), names="x"), PREDICATE=[8],
                          NON_MATCHING="./rest.gpkg")
    assert column(written, "name_2") == ["x", None, "x", None] and done.outputs["JOINED_COUNT"] == 2
    assert column(Table("rest.gpkg"), "name") == ["b", "d"] and "chords" not in done.log


def test_join_needs_no_main_output():
    done = Run("join", INPUT=layer(LEFT, FAR), JOIN=layer(RIGHT), OUTPUT=None, NON_MATCHING="./rest.gpkg")
    assert column(Table("rest.gpkg"), "name") == ["b"] and "OUTPUT" not in done.outputs


@pytest.mark.parametrize("name", ["join", "apportion"])
def test_geometry_and_type_are_those_of_the_input(name):
    input, other = [box(0, 0, 1, 1), BOW_TIE], valued((LEFT, 1, 1.0, "x"))
    written, done = write(name, INPUT=polygons(*input), JOIN=other, OVERLAY=other, SUM_FIELDS="people")
    assert written.wkbs == list(map(vesica.to_wkb, input)) and written.kind == ogr.wkbPolygon
    assert "Invalid features in the input" in done.log


def test_apportion_weighs_by_shared_area():
    blocks = valued((RIGHT, 100, 30.0, "x"), (box(4, 0, 5, 1), None, 10.0, "y"),
                    (box(5, 0, 9, 1), 8, 40.0, "z"))
    written, _ = write("apportion", INPUT=layer(LEFT, box(4, 0, 7, 1), FAR, None), OVERLAY=blocks,
                       SUM_FIELDS=["people"], MEAN_FIELDS=["age", "people"])
    assert column(written, "sum_people") == close([100 * LENS / math.pi, 4, 0, 0])
    assert column(written, "age") == [close(30), close(30), None, None]
    assert column(written, "mean_people") == [close(100), close(8), None, None]


def test_method_layer_is_reprojected():
    """Most of the other layer's feature is far from the input, and must count all the same."""
    other = valued((box(600000, 200000, 610000, 200010), 1000, 1.0, "x"), crs="EPSG:21781")
    input = polygons(box(2599000, 1199900, 2600100, 1200100))
    apportioned, done = write("apportion", INPUT=input, OVERLAY=other, SUM_FIELDS="people")
    assert column(apportioned, "people") == [pytest.approx(10, abs=0.3)] and "Reprojecting" in done.log
    assert column(write("join", INPUT=input, JOIN=other, PREDICATE=[4])[0], "people") == [1000]
    assert sorted(areas(write("split", INPUT=input, LINES=other)[0])) == pytest.approx([1000, 219000], abs=30)


# Options of the other algorithms

def test_minimum_area_merges_the_slivers_of_an_overlay():
    layers = {"INPUT": polygons(box(0, 0, 4.125, 4)), "OVERLAY": polygons(box(0, 0, 4, 4))}
    assert areas(write("union", **layers)[0]) == [16, 0.5]
    assert areas(write("union", **layers, MINIMUM_AREA=1)[0]) == [16.5]


@pytest.mark.parametrize("tolerance, passes", [(None, False), (0.005, False), (0.05, True)])
def test_overlap_tolerance_lets_a_small_overlap_pass(tolerance, passes):
    faults, _ = write("check", INPUT=layer(OVERSHOOT), OVERLAP_TOLERANCE=tolerance)
    repaired, _ = write("makevalid", INPUT=layer(OVERSHOOT), OVERLAP_TOLERANCE=tolerance)
    assert (faults.values == []) == passes and flaws(repaired) == []
    assert ogr.CreateGeometryFromWkb(repaired.wkbs[0]).GetGeometryCount() == (1 if passes else 2)


def groups():
    rows = [(box(0, 0, 1, 1), "a", 2**53, 0.5, None), (box(1, 0, 2, 1), "a", 1, None, "x"),
            (box(2, 0, 3, 1), "a", 2, 1.75, "y"), (FAR, "b", None, None, None)]
    return saved(table("Polygon", "key:string n:long r:double(4,2) text:string", rows), "groups.gpkg")


STATISTICS = {"COUNT": True, "SUM_FIELDS": ["n", "r"], "MEAN_FIELDS": "r", "MIN_FIELDS": "n",
              "MAX_FIELDS": "r", "FIRST_FIELDS": "text"}


def test_dissolve_sums_up_each_group_without_its_nulls():
    written, _ = write("dissolve", INPUT=groups(), FIELD="key", **STATISTICS)
    assert written.fields[4:] == ["count", "sum_n", "sum_r", "mean_r", "min_n", "max_r", "first_text"]
    assert [values[4:] for values in written.values] == [(3, 2**53 + 3, 2.25, 1.125, 1, 1.75, "x"),
                                                         (1, *[None] * 6)]


def test_statistic_whose_name_is_taken_gets_a_number():
    input = table("Polygon", "Count:integer", [(FAR, 7)])
    written, done = write("dissolve", INPUT=input, COUNT=True, SEPARATE_DISJOINT=True)
    assert (written.fields, written.values) == (["Count", "count_2"], [(7, 1)])
    assert "statistics of its whole group" in done.log


def test_every_algorithm_offers_an_area_field():
    for each in QgsApplication.processingRegistry().providerById("vesica").algorithms():
        assert each.parameterDefinition("AREA_FIELD"), each.name()


@pytest.mark.parametrize("name, expected", [("clip", [LENS]), ("erase", [math.pi - LENS, None]),
                                            ("makevalid", [math.pi, None]), ("node", [0])])
def test_area_field_has_the_true_area(name, expected):
    written, _ = write(name, INPUT=layer(LEFT, None), OVERLAY=layer(RIGHT), AREA_FIELD="size")
    assert column(written, "size") == [area and close(area) for area in expected]


def test_area_field_of_a_check_is_on_the_overlaps_and_gaps():
    points, _ = write("check", INPUT=polygons(*FLAWED), COVERAGE=True, AREAS="./areas.gpkg",
                      AREA_FIELD="size")
    assert sorted(column(Table("areas.gpkg"), "size")) == [SLIT, OVERLAP] and "size" not in points.fields


def test_area_field_takes_its_name_and_loses_no_value():
    written, done = write("makevalid", INPUT=layer(FAR, crs="EPSG:4326"), AREA_FIELD="NAME")
    assert (written.fields, written.values) == (["name_2", "NAME"], [("a", 1)])
    assert "written as name_2" in done.log and "square degrees" in done.log


# What all share

@pytest.mark.parametrize("name, parameters, words", [
    ("dissolve", {"FIELD": "key", **STATISTICS},
     "--by key --count --sum n,r --mean r --min n --max r --first text"),
    ("apportion", {"SUM_FIELDS": ["n"], "MEAN_FIELDS": ["n", "r"]}, "--sum n --mean n,r")])
def test_new_fields_are_those_of_the_command(name, parameters, words):
    input = groups()
    ours, _ = write(name, INPUT=input, OVERLAY=input, AREA_FIELD="area", **parameters)
    run(name, *["groups.gpkg"] * (2 if name == "apportion" else 1), "command.gpkg", *words.split(),
        "--area-field", "area")
    theirs = Table("command.gpkg")
    assert set(ours.fields) - set(input.fields().names()) <= set(theirs.fields)
    for field in theirs.fields:
        assert (ours.types[field], column(ours, field)) == (theirs.types[field], column(theirs, field))


@pytest.mark.parametrize("name, parameters", [
    ("coveragesimplify", {}), ("splitwithlines", {"LINES": mask("LineString")}),
    ("joinattributesbylocation", {"JOIN": mask()})])
def test_parameters_of_the_native_twin_have_its_types_and_defaults(name, parameters):
    ours, native = algorithm(name), algorithm(name, "native")
    if not native:
        pytest.skip("this QGIS has no such algorithm")
    given = {"INPUT": awkward("Polygon"), "OUTPUT": "memory:", **parameters}
    for theirs in native.parameterDefinitions():
        mine = ours.parameterDefinition(theirs.name())
        assert (mine.type(), mine.defaultValue(), int(mine.flags())) == (theirs.type(), theirs.defaultValue(),
                                                                         int(theirs.flags()))
    assert {each.name() for each in native.outputDefinitions()} <= {each.name()
                                                                    for each in ours.outputDefinitions()}
    assert ours.checkParameterValues(given, QgsProcessingContext()) == (True, "")
    assert int(ours.flags()) == int(native.flags())


@pytest.mark.parametrize("name", ROW_FOR_ROW)
@pytest.mark.parametrize("kind, geometries", [
    ("Polygon", []), ("Polygon", [None, "POLYGON EMPTY", box(0, 0, 9, 9)]),
    ("PolygonZ", drawn("PolygonZ"))])
def test_rows_fields_and_heights_are_kept(name, kind, geometries):
    input = saved(awkward(kind, geometries), "in.gpkg")
    _, done = write(name, **with_far_layer(INPUT=input, TOLERANCE=0.01))
    before, after = Written.of(input), Written.of(done.layer())
    assert after.type.replace("Multi", "") == kind and after.crs == before.crs
    assert [row.shape for row in after.rows] == [row.shape for row in before.rows]
    for field in ("name", "size", "group", "day") + (() if name in ("split", "join") else ("fid",)):
        assert after.column(field) == before.column(field)


@pytest.mark.parametrize("value", [-1, math.nan, math.inf, "wide"])
@pytest.mark.parametrize("name, parameter", [
    ("clean", "MAXIMUM_GAP_WIDTH"), ("clean", "SNAPPING_DISTANCE"), ("clean", "MINIMUM_AREA"),
    ("fitarcs", "MAX_OFFSET"), ("fitarcs", "MAX_STEP"), ("simplify", "TOLERANCE"), ("clip", "MINIMUM_AREA"),
    ("check", "OVERLAP_TOLERANCE"), ("makevalid", "OVERLAP_TOLERANCE")])
def test_bad_distance_is_named_and_nothing_is_written(name, parameter, value, here):
    with pytest.raises(QgsProcessingException, match=f"{parameter} must be a number, .* not .?{value}"):
        write(name, **with_far_layer(INPUT=layer(LEFT), **{parameter: value}))
    assert not list(here.iterdir())


@pytest.mark.parametrize("field, message", [("owner", 'no field "owner"'), ("age", "infinite: 1 .ids 1"),
                                            ("name", '"name" of .* not numeric. .* are: people, age')])
@pytest.mark.parametrize("name, parameter", [("clean", "PRIORITY_FIELD"), ("apportion", "MEAN_FIELDS"),
                                             ("dissolve", "SUM_FIELDS"), ("dissolve", "MAX_FIELDS")])
def test_bad_field_is_named(name, parameter, field, message):
    input = valued((LEFT, 1, math.inf, "a"))
    with pytest.raises(QgsProcessingException, match=message):
        write(name, INPUT=input, OVERLAY=input, **{parameter: field})


@pytest.mark.parametrize("name, parameters, message", [
    ("apportion", {"OVERLAY": layer(LEFT)}, "choose SUM_FIELDS or MEAN_FIELDS"),
    ("union", {"MINIMUM_AREA": 1}, "needs an overlay layer"),
    ("dissolve", {"SUM_FIELDS": "n"}, "does not fit into 64 bits")])
def test_what_cannot_be_done_is_explained(name, parameters, message):
    with pytest.raises(QgsProcessingException, match=message):
        write(name, INPUT=table("CurvePolygon", "n:long", [(LEFT, 2**62), (RIGHT, 2**62)]), **parameters)


@needs_shared
def test_population_of_denver_is_conserved():
    halves = table("Polygon", "", [(box(3e6, 1e6, 3.16e6, 2e6),), (box(3.16e6, 1e6, 4e6, 2e6),)], "EPSG:2232")
    written, _ = write("apportion", INPUT=halves, OVERLAY=f"{SHARED}/data/denver.gpkg|layername=blocks",
                       SUM_FIELDS="population")
    assert sum(column(written, "population")) == close(715522) and min(column(written, "population")) > 0
