"""The Processing provider, inside QGIS's own Python, in a model, and through qgis_process."""
import math
import os
import random
import shutil
import subprocess

import pytest
import vesica
from osgeo import ogr
from qgis.core import (QgsApplication, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback,
                       QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm,
                       QgsProcessingModelChildParameterSource, QgsProcessingModelOutput, QgsProperty,
                       QgsWkbTypes)
from qgis_runs import Run, layer, start, table
from runs import BOW_TIE, BUILD, Table, box, disk, write
from shapes import LEFT, LENS, RIGHT, close

CRESCENT = math.pi - LENS

pytestmark = pytest.mark.filterwarnings("error::DeprecationWarning")
start()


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


def test_union_of_a_layer_of_collections_keeps_every_kind():
    run = Run("union", INPUT=table("GeometryCollection", "name:string", [
        (f"GEOMETRYCOLLECTION({box(0, 0, 1, 1)},LINESTRING(5 0,7 0),POINT(9 9))", "a")]))
    wkbs = [bytes(each.geometry().asWkb()) for each in run.layer().getFeatures()]
    assert [vesica.extent(wkb) for wkb in wkbs] == [(0, 0, 1, 1), (5, 0, 7, 0), (9, 9, 9, 9)]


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
    run = Run("buffer", INPUT=points, DISTANCE=QgsProperty.fromField("name"))
    assert run.table("name") == close({("a",): 100 * math.pi, ("b",): 100 * math.pi})
    assert "no number for their distance, and get 10: 2 (ids 1,2)" in run.log


@pytest.mark.parametrize("wkts, kind, area", [
    (["POINT(2600000.1 1200000.7)"], "Point", math.pi), (["POINT(0 0)", "POINT(2 0)"], "Point", math.tau),
    (["CIRCULARSTRING(3 4,-3 -4,3 4)"], "CompoundCurve", 20 * math.pi)])
def test_qgis_can_measure_the_circles_of_a_buffer(wkts, kind, area):
    run = Run("buffer", INPUT=layer(*wkts, kind=kind), DISTANCE=1, DISSOLVE=True)
    (feature,) = run.layer().getFeatures()
    assert vesica.is_valid(bytes(feature.geometry().asWkb()))
    assert feature.geometry().constGet().area() == pytest.approx(area, rel=1e-8)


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


def curves_by_parents(written, *fields):
    return {tuple(values[written.fields.index(name)] for name in fields): curves_of(wkb)
            for values, wkb in zip(written.values, written.wkbs)}


def qgis_process():
    """The first on the PATH. Beside Debian's program, which ends in .bin, is a wrapper that fails."""
    found = (shutil.which(name, path=folder)
             for folder in os.get_exec_path() for name in ("qgis_process.bin", "qgis_process"))
    return next(filter(None, found))


def test_qgis_process_gives_the_geometry_of_the_command(here):
    draw = random.Random(1).uniform
    for name in ("a.gpkg", "b.gpkg"):
        rows = [(disk(draw(0, 20), draw(0, 20), draw(1, 3)), {"id": number}) for number in range(40)]
        write(here / name, rows, kind=ogr.wkbCurvePolygon, epsg=2056)
    for command in (
            [qgis_process(), "plugins", "enable", "vesica_qgis"],
            [qgis_process(), "run", "vesica:intersection", "--", "INPUT=a.gpkg", "OVERLAY=b.gpkg",
             f"OUTPUT={here}/qgis.gpkg"],
            [BUILD / "vesica", "intersection", "a.gpkg", "b.gpkg", "command.gpkg", "--quiet"]):
        subprocess.run(command, check=True)
    ours = curves_by_parents(Table("qgis.gpkg"), "id", "id_2")
    assert len(ours) > 100
    assert ours == curves_by_parents(Table("command.gpkg"), "input_id", "method_id")
