"""Each algorithm beside its native twin: the same parameters, and the same layer from the same input."""
import math

import pytest
from qgis.core import (QgsProcessingContext, QgsProcessingException, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingOutputLayerDefinition, QgsProperty, QgsRemappingSinkDefinition,
                       QgsVectorLayer)
from qgis.PyQt.QtCore import QByteArray, QDate, QTime
from qgis_runs import Run, algorithm, start, table
from qgis_twins import GEOMETRIES, IS_3_22, Written, at, awkward, both, drawn, mask, saved, written
from runs import BOW_TIE, box, disk

pytestmark = pytest.mark.filterwarnings("error::DeprecationWarning")
start()

OVERLAYS = ["intersection", "union", "symmetricaldifference", "clip", "difference"]
TWINS = [*OVERLAYS, "dissolve", "fixgeometries", "polygonize", "buffer"]
#: The native ones of these take only lines.
LINE_TWINS = ["offsetline", "singlesidedbuffer"]
#: Buffers without arcs, which both can write exactly.
SQUARE = {"END_CAP_STYLE": 2, "JOIN_STYLE": 1}
separates = pytest.mark.skipif(IS_3_22, reason="the native algorithm has no SEPARATE_DISJOINT")


@pytest.fixture(params=["temporary", "GeoPackage"])
def folder(request, tmp_path):
    return tmp_path if request.param == "GeoPackage" else None


def stored(layer, folder):
    return saved(layer, folder / "input.gpkg") if folder else layer


def assert_same(name, folder=None, **parameters):
    ours, native = both(name, folder, **parameters)
    assert ours == native


def assert_same_but_for_order(name, folder=None, **parameters):
    """For where the native order is that of a hash table or a spatial index."""
    ours, native = both(name, folder, **parameters)
    assert sorted(row.id for row in ours.rows) == sorted(row.id for row in native.rows)
    assert ours.unordered(without_fid=bool(folder)) == native.unordered(without_fid=bool(folder))


def declaration(parameter):
    wording = ("description", "help", "metadata", "defaultGui")
    result = {key: value for key, value in parameter.toVariantMap().items() if key not in wording}
    return result | {"is_dynamic": parameter.isDynamic()}


#: Vesica takes any kind of layer for these, and hides the parameters that have no effect.
WIDER = {("clip", "OVERLAY"), ("polygonize", "INPUT"), ("offsetline", "INPUT"),
         ("singlesidedbuffer", "INPUT")}
HIDDEN = {("buffer", "SEGMENTS"), ("offsetline", "SEGMENTS"), ("singlesidedbuffer", "SEGMENTS")}


@pytest.mark.parametrize("name", TWINS + LINE_TWINS)
def test_parameters_outputs_and_flags_are_the_native_ones(name):
    ours, native = algorithm(name), algorithm(name, "native")
    for parameter in native.parameterDefinitions():
        expected = declaration(parameter)
        if (name, parameter.name()) in WIDER:
            expected["data_types"] = []
        if (name, parameter.name()) in HIDDEN:
            expected["flags"] |= int(parameter.Flag.FlagHidden)
        if (name, parameter.name()) == ("fixgeometries", "METHOD"):  # The default is Vesica's own, a third.
            expected |= {"options": [*expected["options"], "Winding"], "default": 2}
        if (name, parameter.name()) == ("polygonize", "KEEP_FIELDS"):  # It is optional in 3.22 only.
            expected["flags"] |= int(parameter.Flag.FlagOptional)
        assert declaration(ours.parameterDefinition(parameter.name())) == expected
    for output in native.outputDefinitions():
        assert ours.outputDefinition(output.name()).type() == output.type()
    assert int(ours.flags()) == int(native.flags())


@pytest.mark.parametrize("name", TWINS + LINE_TWINS)
def test_native_parameters_are_enough(name):
    layers = {"INPUT": awkward("LineString"), "OVERLAY": mask(), "OUTPUT": "memory:"}
    native = algorithm(name, "native")
    given = {each.name(): layers.get(each.name(), each.defaultValue())
             for each in native.parameterDefinitions()}
    assert algorithm(name).checkParameterValues(given, QgsProcessingContext()) == (True, "")


@pytest.mark.parametrize("kind", GEOMETRIES)
@pytest.mark.parametrize("name", ["intersection", "clip"])
def test_what_lies_within_a_mask(name, kind, folder):
    assert_same_but_for_order(name, folder, INPUT=stored(awkward(kind), folder), OVERLAY=mask())


@pytest.mark.parametrize("kind", [kind for kind in GEOMETRIES if not kind.startswith("Point")])
def test_difference(kind, folder):
    assert_same("difference", folder, INPUT=stored(awkward(kind), folder), OVERLAY=mask())


@pytest.mark.parametrize("name", ["union", "symmetricaldifference", "difference"])
@pytest.mark.parametrize("kind, mask_kind", [
    ("Polygon", "Polygon"), ("MultiPolygon", "Polygon"), ("LineString", "LineString"), ("Point", "Point"),
    ("MultiPoint", "Point")])
def test_overlay_of_one_kind(name, kind, mask_kind, folder):
    assert_same_but_for_order(name, folder, INPUT=stored(awkward(kind), folder), OVERLAY=mask(mask_kind),
                              OVERLAY_FIELDS_PREFIX="zone_" if kind == "MultiPolygon" else "")


@pytest.mark.parametrize("name", OVERLAYS)
def test_rows_have_the_native_order_and_ids_with_one_overlay_feature(name, folder):
    assert_same(name, folder, INPUT=stored(awkward("Polygon"), folder),
                OVERLAY=awkward("Polygon", [box(1, 1, 6, 3)]))


def test_chosen_fields():
    assert_same_but_for_order("intersection", INPUT=awkward("Polygon"), OVERLAY=mask(),
                              INPUT_FIELDS="seen;NAME", OVERLAY_FIELDS=["name_2", "NAME"])


@pytest.mark.skipif(IS_3_22, reason="the native algorithm has no GRID_SIZE")
def test_grid_size():
    assert_same("intersection", INPUT=awkward("Polygon", [box(0, 0, 2.2, 1.9)]), OVERLAY=mask(), GRID_SIZE=1)


@pytest.mark.parametrize("name", OVERLAYS)
@pytest.mark.parametrize("geometries, masks", [
    ([], [box(0, 0, 1, 1)]), ([box(0, 0, 1, 1)], []), ([], []), ([None], []),
    (["POLYGON EMPTY", box(0, 0, 2, 2)], ["POLYGON EMPTY", box(1, 1, 3, 3)])])
def test_empty_layers_and_geometries(name, geometries, masks):
    assert_same(name, INPUT=awkward("Polygon", geometries), OVERLAY=awkward("Polygon", masks))


@pytest.mark.parametrize("name", [name for name in TWINS if name != "dissolve"])
@pytest.mark.parametrize("kind", ["PointZ", "LineStringM", "PolygonZM"])
def test_type_of_an_empty_result(name, kind):
    assert_same(name, INPUT=awkward(kind, []), OVERLAY=awkward(kind, []))


@pytest.mark.parametrize("name", [name for name in TWINS if name != "polygonize"])
def test_selected_features(name):
    input, context = awkward("Polygon"), QgsProcessingContext()
    context.temporaryLayerStore().addMapLayer(input)
    input.selectByIds([3, 4])
    assert_same_but_for_order(name, context=context, OVERLAY=mask(), FIELD="name", **SQUARE,
                              INPUT=QgsProcessingFeatureSourceDefinition(input.id(), True))


@pytest.mark.parametrize("kind, geometries", [
    ("Polygon", [*GEOMETRIES["Polygon"], "POLYGON EMPTY"]), ("LineString", None), ("Point", None),
    ("MultiPoint", None), ("MultiLineStringZM", None)])
def test_union_without_an_overlay(kind, geometries):
    assert_same_but_for_order("union", INPUT=awkward(kind, geometries))


@pytest.mark.parametrize("kind", GEOMETRIES)
@pytest.mark.parametrize("fields", [[], ["group"], ["group", "open"]])
def test_dissolve(kind, fields, folder):
    geometries = drawn(kind) if IS_3_22 and fields else None  # There, a group without geometry can fail.
    input = stored(awkward(kind, geometries), folder)
    assert_same_but_for_order("dissolve", folder, INPUT=input, FIELD=fields)


def test_dissolve_numbers_its_result_as_the_native_one_does(tmp_path):
    assert_same("dissolve", tmp_path, INPUT=stored(awkward("Polygon"), tmp_path))


@pytest.mark.skipif(IS_3_22, reason="the native algorithm fails on a group without geometry")
@pytest.mark.parametrize("kind, geometries", [("Polygon", [None, box(0, 0, 1, 1), "POLYGON EMPTY"]),
                                              ("None", [None, None, None])])
def test_dissolve_keeps_groups_without_geometry(kind, geometries):
    assert_same_but_for_order("dissolve", INPUT=awkward(kind, geometries), FIELD="group")


@pytest.mark.parametrize("kind, keys, groups", [
    ("datetime", [at(12), at(12, 1), at(13, 1), at(12).addMSecs(1), None, None], 4),
    ("date", [QDate(2020, 1, 1), QDate(2020, 1, 2), QDate(2020, 1, 1), None], 3),
    ("time", [QTime(1, 2, 3, 4), QTime(1, 2, 3, 5), QTime(1, 2, 3, 4)], 2),
    ("double", [0.0, -0.0, math.nan, math.nan, None, None, 0.5], 5),
    ("long", [2**53, 2**53 + 1, 0, None, 2**53], 4),
    ("string", ["", None, "NULL", "a", "A", "a"], 5),
    ("binary", [QByteArray(b"a"), QByteArray(b"b"), QByteArray(b"a")], 2),
    ("string[]", [["a", "b"], ["b", "a"], ["a", "b"], ["a,b"]], 3)])
def test_dissolve_holds_the_same_keys_equal(kind, keys, groups):
    input = table("Point", f"key:{kind}", [(f"POINT({x} 0)", key) for x, key in enumerate(keys)])
    ours, native = (sorted(row.shape for row in each.rows)
                    for each in both("dissolve", INPUT=input, FIELD="key"))
    assert ours == native and len(ours) == groups


@separates
@pytest.mark.parametrize("kind", ["Polygon", "MultiPolygon", "MultiPoint"])
@pytest.mark.parametrize("name, options", [("dissolve", {}), ("dissolve", {"FIELD": "group"}), ("buffer", {}),
                                           ("buffer", {"DISSOLVE": True})])
def test_separate_disjoint(name, options, kind, folder):
    input = stored(awkward(kind, drawn(kind)), folder) if folder else awkward(kind)
    assert_same_but_for_order(name, folder, INPUT=input, SEPARATE_DISJOINT=True, DISTANCE=0.125, **SQUARE,
                              **options)


@pytest.mark.parametrize("kind", GEOMETRIES)
def test_fix_geometries_leaves_valid_features(kind, folder):
    assert_same("fixgeometries", folder, INPUT=stored(awkward(kind), folder))


def test_fix_geometries_repairs(folder):
    assert_same("fixgeometries", folder, INPUT=stored(awkward("Polygon", [BOW_TIE]), folder))


@pytest.mark.parametrize("keep_fields", [False, True])
def test_polygonize(keep_fields, folder):
    assert_same("polygonize", folder, INPUT=stored(awkward("LineString"), folder), KEEP_FIELDS=keep_fields)


@pytest.mark.parametrize("kind", GEOMETRIES)
@pytest.mark.parametrize("options", [
    {"DISTANCE": 0.25}, {"DISTANCE": -0.625}, {"DISTANCE": 0.25, "DISSOLVE": True},
    {"DISTANCE": QgsProperty.fromField("size")}])
def test_buffer(kind, options, folder):
    assert_same("buffer", folder, INPUT=stored(awkward(kind), folder), MITER_LIMIT=10, **SQUARE, **options)


@pytest.mark.parametrize("name", ["buffer", "fixgeometries"])
def test_appending_to_a_layer(name, tmp_path):
    def append(provider):
        input, path = awkward("MultiPolygon"), tmp_path / f"{provider}.gpkg"
        target, mapping = saved(input, path), QgsRemappingSinkDefinition()
        mapping.setDestinationFields(target.fields())
        mapping.setDestinationWkbType(target.wkbType())
        mapping.addMappedField("name", QgsProperty.fromField("name"))
        output = QgsProcessingOutputLayerDefinition(str(path))
        output.setRemappingDefinition(mapping)
        Run(algorithm(name, provider), INPUT=input, OUTPUT=output, DISTANCE=0.25, MITER_LIMIT=10, **SQUARE)
        return Written.of(QgsVectorLayer(str(path)))
    ours = append("vesica")
    assert ours == append("native") and len(ours.rows) == 6


# Where Vesica differs on purpose. docs/qgis.md lists the same.

@pytest.mark.parametrize("name", ["clip", "difference", "dissolve", "fixgeometries"])
def test_differs_in_keeping_arcs(name):
    layers = {"INPUT": awkward("CurvePolygon", [disk(1, 1, 1)]), "OVERLAY": mask()}
    share = {"clip": 1 / 4, "difference": 3 / 4}.get(name, 1)
    ours, native = (each.rows[0].shape[1] for each in both(name, **layers))
    assert ours == round(share * math.pi, 7) and ours > native


@pytest.mark.parametrize("name, kind, geometries, types", [
    ("buffer", "Point", None, ["MultiSurface", "MultiPolygon"]),
    ("clip", "CurvePolygon", [box(0, 0, 2, 2)], ["MultiPolygon", "MultiSurface"]),
    ("polygonize", "CompoundCurve", ["CIRCULARSTRING(0 0,2 0,0 0)"], ["CurvePolygon", "Polygon"]),
    ("polygonize", "LineStringZ", ["LINESTRING Z(0 0 1,1 0 1,1 1 1,0 0 1)"], ["PolygonZ", "Polygon"])])
def test_differs_in_a_type_that_follows_the_geometry(name, kind, geometries, types):
    assert [each.type for each in both(name, INPUT=awkward(kind, geometries), OVERLAY=mask())] == types


def test_differs_in_keeping_measures():
    def measures(provider):
        run = Run(algorithm("clip", provider), INPUT=awkward("MultiLineStringZM"), OVERLAY=mask())
        (feature,) = run.layer().getFeatures()
        return [vertex.m() for vertex in feature.geometry().vertices() if vertex.isMeasure()]
    assert (measures("vesica"), measures("native")) == ([6, 9], [])


def test_differs_in_dropping_an_erased_point():
    ours, native = both("difference", INPUT=awkward("Point"), OVERLAY=mask())
    assert ours.column("name") == ["é0", "é1", "é3"] and ours.type == native.type == "Point"
    assert native.column("name") == ["é0", "é1", "é2", "é3"] and native.rows[2].shape == "NULL"


@pytest.mark.parametrize("name", ["union", "symmetricaldifference"])
def test_differs_in_the_columns_of_an_overlay_row_without_geometry(name):
    ours, native = both(name, INPUT=table("Point", "a:string", []),
                        OVERLAY=table("Point", "b:string", [(None, "x")]))
    assert [row.values for row in ours.rows + native.rows] == [[None, "x"], ["x", None]]


@pytest.mark.parametrize("name", ["intersection", "clip"])
def test_differs_in_giving_the_lines_that_areas_share_with_lines(name):
    ours, native = both(name, INPUT=awkward("Polygon", [box(0, 0, 3, 3)]), OVERLAY=mask("LineString"))
    assert (ours.type, len(ours.rows)) == ("MultiLineString", 1) and not native.rows


def test_differs_in_never_reversing_a_dissolved_line():
    head_to_head = awkward("LineString", ["LINESTRING(0 0,1 0)", "LINESTRING(1 1,1 0)"])
    assert [each.rows[0].shape[0] for each in both("dissolve", INPUT=head_to_head)] == [2, 1]


def test_differs_in_telling_apart_names_that_differ_in_case(tmp_path):
    layers = {"INPUT": table("Point", "a:integer", [("POINT(0 0)", 1)]),
              "OVERLAY": table("Point", "A:integer a_2:integer", [("POINT(0 0)", 2, 3)])}
    ours = written("vesica", "intersection", tmp_path, **layers)
    assert [ours.column(name) for name in ("a", "A_2", "a_2_2")] == [[1], [2], [3]]
    with pytest.raises(QgsProcessingException):
        written("native", "intersection", tmp_path, **layers)


def test_differs_in_clearing_a_collapsed_polygon():
    ours, native = both("fixgeometries", INPUT=awkward("Polygon", ["POLYGON((0 0,1 0,2 0,0 0))"]))
    assert (ours.rows[0].shape, native.rows[0].shape) == ("NULL", "NULL" if IS_3_22 else "EMPTY")


def test_differs_in_refusing_an_unknown_field():
    assert len(written("native", "dissolve", INPUT=awkward("Polygon"), FIELD="owner").rows) == 1
    with pytest.raises(QgsProcessingException, match='no field "owner"'):
        written("vesica", "dissolve", INPUT=awkward("Polygon"), FIELD="owner")


def test_differs_in_renumbering_repeated_fids(tmp_path):
    input = table("Point", "fid:integer", [("POINT(0 0)", 5), ("POINT(1 0)", 5)])
    run = Run("fixgeometries", INPUT=input, OUTPUT=str(tmp_path / "out.gpkg"))
    assert Written.of(run.layer()).column("fid") == [1, 2] and "fid is renumbered" in run.log


def test_linework_leaves_out_what_a_feature_covers_twice():
    twice = awkward("MultiPolygon", ["MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((1 1,3 1,3 3,1 3,1 1)))"])
    assert [each.rows[0].shape[1] for each in both("fixgeometries", INPUT=twice, METHOD=0)] == [6, 6]


def test_differs_in_dissolving_no_features_to_no_row():
    assert written("vesica", "dissolve", INPUT=awkward("Polygon", [])).rows == []


@pytest.mark.parametrize("name, parameters, shapes", [
    ("dissolve", {"FIELD": "name"}, ["NULL", "NULL"]),
    ("buffer", {"DISTANCE": -1, "DISSOLVE": True}, ["EMPTY"]),
    ("buffer", {"SEPARATE_DISJOINT": True}, ["NULL", "EMPTY"]),
    ("buffer", {}, ["NULL", "EMPTY"]), ("fixgeometries", {}, ["NULL", "EMPTY"])])
def test_row_stays_when_nothing_is_left_of_its_geometry(name, parameters, shapes):
    ours = written("vesica", name, INPUT=awkward("Polygon", [None, "POLYGON EMPTY"]), **parameters)
    assert [row.shape for row in ours.rows] == shapes


@pytest.mark.parametrize("name, names", [("identity", ["a"]), ("update", ["a", "b"])])
def test_overlays_without_a_twin_keep_rows_without_geometry(name, names):
    run = Run(name, INPUT=table("Polygon", "name:string", [(None, "a"), ("POLYGON EMPTY", "c")]),
              OVERLAY=table("Polygon", "name:string", [(None, "b")]))
    assert Written.of(run.layer()).column("name") == names and "geometry is empty: 1 (ids 2)" in run.log
