"""The Processing provider, inside QGIS's own Python, in a model, and through qgis_process."""
import math
import os
import shutil
import subprocess
import sys

import pytest
import vesica
from osgeo import ogr
from qgis.core import (QgsApplication, QgsFeature, QgsGeometry, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback,
                       QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm,
                       QgsProcessingModelChildParameterSource, QgsProcessingModelOutput, QgsProcessingUtils,
                       QgsProperty, QgsVectorLayer, QgsWkbTypes)
from runs import BOW_TIE, BUILD, SWISS, Table, box, disk, needs_shared, write
from shapes import LEFT, LENS, RIGHT, close

CRESCENT = math.pi - LENS


@pytest.fixture(scope="module", autouse=True)
def qgis(tmp_path_factory):
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = str(tmp_path_factory.mktemp("profile"))
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.append(str(BUILD / "qgis"))
    plugin = __import__("vesica_qgis").classFactory(None)
    plugin.initProcessing()
    yield application
    plugin.unload()


def layer(*geometries, kind="CurvePolygon", crs="EPSG:2056", names="abcdef"):
    """A memory layer with the fields fid, counted from 1, and name."""
    result = QgsVectorLayer(f"{kind}?crs={crs}&field=fid:integer&field=name:string", "shapes", "memory")
    for number, (wkt, name) in enumerate(zip(geometries, names), 1):
        feature = QgsFeature(result.fields())
        feature.setAttributes([number, name])
        feature.setGeometry(QgsGeometry.fromWkt(wkt or ""))
        assert result.dataProvider().addFeature(feature)
    return result


def algorithm(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"vesica:{name}")


class Run:
    """Runs an algorithm, and keeps its outputs and its log."""

    def __init__(self, what, feedback=None, context=None, **parameters):
        self.context, self.feedback = context or QgsProcessingContext(), feedback or QgsProcessingFeedback()
        what = algorithm(what) if isinstance(what, str) else what
        parameters.setdefault("OUTPUT", "memory:")
        self.outputs, _ = what.run(parameters, self.context, self.feedback, {}, False)
        self.log = self.feedback.textLog()

    def layer(self, name="OUTPUT"):
        return QgsProcessingUtils.mapLayerFromString(self.outputs[name], self.context)

    def table(self, *fields, output="OUTPUT", measure=vesica.area):
        """The measure of each feature, by the values of some fields."""
        features = list(self.layer(output).getFeatures())
        table = {tuple(each[name] or None for name in fields): measure(bytes(each.geometry().asWkb()))
                 for each in features if each.hasGeometry()}
        assert len(table) == sum(each.hasGeometry() for each in features)
        return table


@pytest.mark.parametrize("name, fields, expected", [
    ("intersection", ("name", "name_2"), {("a", "x"): LENS}),
    ("union", ("name", "name_2"), {("a", "x"): LENS, ("a", None): CRESCENT, (None, "x"): CRESCENT}),
    ("symmetricaldifference", ("name", "name_2"), {("a", None): CRESCENT, (None, "x"): CRESCENT}),
    ("identity", ("name", "name_2"), {("a", "x"): LENS, ("a", None): CRESCENT}),
    ("update", ("name",), {("a",): CRESCENT, ("x",): math.pi}),
    ("clip", ("name",), {("a",): LENS}),
    ("difference", ("name",), {("a",): CRESCENT})])
def test_overlay_keeps_arcs_and_fields(name, fields, expected):
    run = Run(name, INPUT=layer(LEFT, None), OVERLAY=layer(RIGHT, names="x"))
    assert run.table(*fields) == close(expected)
    assert run.layer().wkbType() == QgsWkbTypes.MultiSurface and run.layer().crs().authid() == "EPSG:2056"


@pytest.mark.parametrize("ours, native", [
    ("intersection",) * 2, ("union",) * 2, ("symdifference", "symmetricaldifference"), ("clip",) * 2,
    ("erase", "difference"), ("dissolve",) * 2, ("makevalid", "fixgeometries"), ("polygonize",) * 2,
    ("buffer",) * 2])
def test_parameters_of_the_native_algorithm_are_there(ours, native):
    from qgis.analysis import QgsNativeAlgorithms

    provider = QgsNativeAlgorithms()
    provider.refreshAlgorithms()
    theirs, mine = ({each.name(): each.type() for each in one.parameterDefinitions()}
                    for one in (provider.algorithm(native), algorithm(ours)))
    # Arcs need no segments, and there is one way to make an area valid.
    assert {name for name, _ in theirs.items() - mine.items()} <= {"SEGMENTS", "METHOD"}


def test_every_algorithm_has_help():
    for each in QgsApplication.processingRegistry().providerById("vesica").algorithms():
        assert each.displayName() and len(each.shortHelpString().splitlines()) >= 2


def test_fields_are_chosen_and_prefixed():
    run = Run("intersection", INPUT=layer(LEFT), OVERLAY=layer(RIGHT), INPUT_FIELDS=["name"],
              OVERLAY_FIELDS=["name"], OVERLAY_FIELDS_PREFIX="zone_")
    assert run.layer().fields().names() == ["name", "zone_name"]
    with pytest.raises(QgsProcessingException, match='no field "owner" in the input .* are: fid, name'):
        Run("intersection", INPUT=layer(LEFT), OVERLAY=layer(RIGHT), INPUT_FIELDS=["owner"])


def test_selection_is_honoured():
    input, context = layer(LEFT, RIGHT), QgsProcessingContext()
    context.temporaryLayerStore().addMapLayer(input)
    input.selectByExpression("name = 'b'")
    run = Run("clip", context=context, INPUT=QgsProcessingFeatureSourceDefinition(input.id(), True),
              OVERLAY=layer(LEFT))
    assert run.table("name") == close({("b",): LENS})


def test_invalid_ring_is_used_and_reported():
    run = Run("clip", INPUT=layer(BOW_TIE, kind="Polygon"), OVERLAY=layer(box(0, 0, 2, 2), kind="Polygon"))
    assert run.table("name") == {("a",): 2} and run.layer().wkbType() == QgsWkbTypes.MultiPolygon
    assert 'Invalid features in the input "shapes", used as they are: 1 (ids 1)' in run.log


def test_empty_layers_give_an_empty_layer():
    run = Run("union", INPUT=layer(), OVERLAY=layer())
    assert run.layer().featureCount() == 0 and run.layer().geometryType() == QgsWkbTypes.PolygonGeometry


def test_lines_keep_their_heights():
    run = Run("clip", INPUT=layer("LINESTRING Z(-2 0 0,2 0 4)", kind="LineStringZ"), OVERLAY=layer(LEFT))
    (feature,) = run.layer().getFeatures()
    assert [(point.x(), point.z()) for point in feature.geometry().vertices()] == [(-1, 1), (1, 3)]


def test_overlay_is_reprojected():
    old_grid = layer(disk(600000, 200000, 5), crs="EPSG:21781")
    run = Run("clip", INPUT=layer(disk(2600000, 1200000, 1)), OVERLAY=old_grid)
    assert run.table("name") == close({("a",): math.pi})
    assert 'Reprojecting the overlay "shapes" to EPSG:2056' in run.log


def test_geopackage_gets_every_piece_despite_repeated_fids(tmp_path):
    Run("identity", INPUT=layer(LEFT), OVERLAY=layer(RIGHT), OUTPUT=str(tmp_path / "out.gpkg"))
    assert sorted(map(vesica.area, Table(tmp_path / "out.gpkg").wkbs)) == close([LENS, CRESCENT])


@pytest.mark.parametrize("name", ["out.shp", "out.geojson"])
def test_format_without_curves_gets_chords_that_match(tmp_path, name):
    run = Run("union", INPUT=layer(LEFT), OVERLAY=layer(RIGHT), MAX_ERROR=1e-4, OUTPUT=str(tmp_path / name))
    written = vesica.Layer(Table(tmp_path / name).wkbs)
    assert len(written) == 3 and not written.check() and not written.check_coverage()
    assert vesica.area(written.dissolve()[0].geometry) == pytest.approx(math.pi + CRESCENT, abs=1e-3)
    assert "no curves" in run.log


def test_progress_is_shown_and_cancelling_writes_nothing(tmp_path):
    feedback, heard = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(heard.append)
    Run("union", feedback, INPUT=layer(LEFT), OVERLAY=layer(RIGHT))
    assert heard == sorted(heard) and len(heard) > 2 and heard[-1] == 100
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 30 and feedback.cancel())
    run = Run("union", feedback, INPUT=layer(LEFT), OVERLAY=layer(RIGHT), OUTPUT=str(tmp_path / "out.gpkg"))
    assert run.outputs == {} and not list(tmp_path.iterdir())


def test_cancelling_while_writing_leaves_the_whole_layer():
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 70 and feedback.cancel())
    rays = [f"({x} 0,{x} 1)" for x in range(200)]
    run = Run("node", feedback, INPUT=layer(f"MULTILINESTRING({','.join(rays)})", kind="MultiLineString"))
    assert feedback.isCanceled() and run.layer().featureCount() == 200


def test_mixed_dimensions_are_kept_or_refused_but_never_converted(tmp_path):
    def intersect(output):
        return Run("intersection", INPUT=layer(box(0, 0, 1, 1), box(1, 0, 3, 1), kind="Polygon"),
                   OVERLAY=layer(box(1, 0, 2, 1)), KEEP_LOWER_DIMENSIONS=True, OUTPUT=output)
    assert intersect("memory:").table("name") == {("a",): 0, ("b",): 1}
    intersect(str(tmp_path / "out.gpkg"))
    assert sorted((vesica.area(wkb), vesica.length(wkb)) for wkb in Table(tmp_path / "out.gpkg").wkbs) == [
        (0, 1), (1, 4)]
    with pytest.raises(QgsProcessingException, match="which a Shapefile cannot hold"):
        intersect(str(tmp_path / "out.shp"))


def test_dissolve_by_field_and_apart():
    input = layer(LEFT, RIGHT, disk(9, 0, 1), disk(0, 9, 2), names="aaba")
    assert Run("dissolve", INPUT=input, FIELD=["name"]).table("name") == close(
        {("a",): 5 * math.pi + CRESCENT, ("b",): math.pi})
    assert Run("dissolve", INPUT=input, FIELD=["name"], SEPARATE_DISJOINT=True).layer().featureCount() == 3


def test_check_finds_what_make_valid_repairs():
    input = layer(disk(9, 0, 1), BOW_TIE, disk(10, 0, 1), None)
    run = Run("check", INPUT=input, COVERAGE=True, AREAS="memory:")
    assert run.outputs["FAULT_COUNT"] == 2
    assert run.table("ids", measure=vesica.extent)[("2",)] == (1, 1, 1, 1)
    assert run.table("reason", "ids", output="AREAS") == close({("overlap", "1,3"): LENS})
    repaired = Run("makevalid", INPUT=input)
    assert repaired.layer().featureCount() == 4
    assert Run("check", INPUT=repaired.layer()).outputs["FAULT_COUNT"] == 0


def test_overlaps_within_a_layer():
    assert Run("planarize", INPUT=layer(LEFT, RIGHT)).table("count", "ids") == close(
        {(1, "1"): CRESCENT, (1, "2"): CRESCENT, (2, "1,2"): LENS})
    assert Run("union", INPUT=layer(LEFT, RIGHT)).layer().featureCount() == 4


def test_linework():
    lines = layer("CIRCULARSTRING(-1 0,0 1,1 0)", "LINESTRING(-1 0,4 0)", kind="CompoundCurve")
    assert Run("node", INPUT=lines).layer().featureCount() == 3
    run = Run("polygonize", INPUT=lines, DANGLES="memory:")
    assert run.table() == close({(): math.pi / 2})
    assert run.table("ids", output="DANGLES", measure=vesica.length) == {("2",): 3}


def test_buffer_by_a_number_and_by_a_field():
    points = layer("POINT(0 0)", "POINT(1 0)", kind="Point")
    assert Run("buffer", INPUT=points, DISTANCE=1, DISSOLVE=True).table() == close({(): math.pi + CRESCENT})
    assert Run("buffer", INPUT=points, DISTANCE=QgsProperty.fromField("fid")).table("name") == close(
        {("a",): math.pi, ("b",): 4 * math.pi})
    with pytest.raises(QgsProcessingException, match="Feature 1 has no number for its distance"):
        Run("buffer", INPUT=points, DISTANCE=QgsProperty.fromField("name"))


def test_region_clips_a_layer():
    region = Run("region", EXPRESSION="x^2/4 + y^2 < 1", EXTENT="-3,3,-3,3 [EPSG:2056]", ROTATE=90)
    assert region.outputs["AREA"] == pytest.approx(math.tau, rel=1e-9) and region.outputs["CELLS"] == 1
    clipped = Run("clip", INPUT=layer(box(-1.5, 0, 1.5, 3)), OVERLAY=region.layer())
    assert clipped.table() == pytest.approx({(): math.pi}, rel=1e-4)


@pytest.mark.parametrize("method, curves, crossings", [
    ("sweep", "x^4 + y^4 = 1\ny = x", 2), ("exact", "y = x^3 - x\ny = 0", 3),
    ("perturb", "x^2 + y^2 = 1\n(x - 1)^2 + y^2 = 1", 2), ("hidden", "y = x\ny = 0\nx = 1", 3)])
def test_arrangement_fills_its_box(method, curves, crossings):
    run = Run("arrange", CURVES=curves, EXTENT="-3,3,-4,4", METHOD=method, EDGES="memory:",
              VERTICES="memory:")
    assert run.outputs["NUM_CROSSINGS"] == crossings
    assert sum(run.table("face").values()) == pytest.approx(48)
    assert run.layer("EDGES").featureCount() == run.outputs["NUM_EDGES"]
    assert run.layer("VERTICES").featureCount() == run.outputs["NUM_VERTICES"]


def test_methods_take_their_own_parameters():
    tangent = {"CURVES": "x^2 + y^2 = 1\n(x - 2)^2 + y^2 = 1", "EXTENT": "-4,4,-4,4"}
    run = Run("arrange", **tangent, METHOD="perturb", RESOLUTION=0.001, SEED=3, CIRCLES="memory:")
    assert max(each["shift"] for each in run.layer("CIRCLES").getFeatures()) >= 0.001
    run = Run("arrange", **tangent, METHOD="exact", DIGITS=30, VERTICES="memory:")
    assert [each["x"] for each in run.layer("VERTICES").getFeatures("degree = 4")] == ["1." + "0" * 30]


def add_step(model, name, **inputs):
    step = QgsProcessingModelChildAlgorithm(f"vesica:{name}")
    step.setChildId(name)
    for parameter, source in inputs.items():
        step.addParameterSources(parameter, [source])
    model.addChildAlgorithm(step)


def test_saved_model_of_two_steps_keeps_its_arcs(tmp_path):
    for name, wkt in (("left", LEFT), ("right", RIGHT)):
        write(tmp_path / f"{name}.gpkg", [(wkt, {})], kind=ogr.wkbCurvePolygon)
    Source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm("two steps")
    add_step(model, "union", INPUT=Source.fromStaticValue(str(tmp_path / "left.gpkg")),
             OVERLAY=Source.fromStaticValue(str(tmp_path / "right.gpkg")))
    add_step(model, "dissolve", INPUT=Source.fromChildOutput("union", "OUTPUT"))
    output = QgsProcessingModelOutput("result")
    output.setChildOutputName("OUTPUT")
    model.childAlgorithm("dissolve").setModelOutputs({"result": output})
    assert model.toFile(str(tmp_path / "steps.model3"))

    loaded = QgsProcessingModelAlgorithm()
    assert loaded.fromFile(str(tmp_path / "steps.model3"))
    (destination,) = loaded.destinationParameterDefinitions()
    Run(loaded, **{destination.name(): str(tmp_path / "out.gpkg")})
    (wkb,) = Table(tmp_path / "out.gpkg").wkbs
    assert vesica.area(wkb) == close(math.pi + CRESCENT) and 2 <= vesica.count_arcs(wkb) <= 6


def curves_of(wkb):
    """The coordinates and the number of arcs, whatever types a host wraps them in."""
    def points(geometry):
        parts = [geometry.GetGeometryRef(i) for i in range(geometry.GetGeometryCount())]
        return geometry.GetPoints() if not parts else [point for part in parts for point in points(part)]
    geometry = ogr.CreateGeometryFromWkb(wkb)
    return points(geometry), vesica.count_arcs(wkb)


def curves_by_parents(table, *fields):
    return {tuple(values[table.fields.index(name)] for name in fields): curves_of(wkb)
            for values, wkb in zip(table.values, table.wkbs)}


@needs_shared
def test_qgis_process_gives_the_geometry_of_the_command(tmp_path):
    program = shutil.which("qgis_process.bin") or "qgis_process"
    survey = shutil.copyfile(SWISS, tmp_path / "survey.gpkg")
    for command in (
            [program, "plugins", "enable", "vesica_qgis"],
            [program, "run", "vesica:intersection", "--", f"INPUT={survey}|layername=parcels",
             f"OVERLAY={survey}|layername=land_cover", f"OUTPUT={tmp_path}/qgis.gpkg"],
            [BUILD / "vesica", "intersection", survey, survey, tmp_path / "command.gpkg", "--quiet",
             "--input-layer", "parcels", "--method-layer", "land_cover"]):
        subprocess.run(command, check=True)
    ours = curves_by_parents(Table(tmp_path / "qgis.gpkg"), "id", "id_2")
    assert len(ours) == 4821
    assert ours == curves_by_parents(Table(tmp_path / "command.gpkg"), "input_id", "method_id")
