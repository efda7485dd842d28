"""Edits in place, through QGIS's own executor and beside the native algorithms."""
import importlib
import math
import warnings

import pytest
import vesica
from qgis.core import QgsFeatureRequest, QgsProcessingContext, QgsProcessingFeedback, QgsProject
from qgis_runs import algorithm, start
from qgis_twins import GEOMETRIES, Written, awkward, mask, saved
from runs import BOW_TIE, box

start()
with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # They are about the Processing plugin's own imports.
    executor = importlib.import_module("processing.gui.AlgorithmExecutor")

EDITORS = ["clip", "difference", "fixgeometries", "buffer"]


def edit(name, layer, provider="vesica", feedback=None, context=None, **parameters):
    """Edits the selected features, or else all. Gives whether that worked, and the layer afterwards."""
    project, context = QgsProject(), context or QgsProcessingContext()
    project.addMapLayer(layer)
    context.setProject(project)
    done, _ = executor.execute_in_place_run(algorithm(name, provider), {"INPUT": layer, **parameters},
                                            context, feedback or QgsProcessingFeedback(), True)
    assert not done or layer.commitChanges(), layer.commitErrors()
    project.takeMapLayer(layer)
    return done, Written.of(layer)


@pytest.mark.parametrize("name", [*EDITORS, "intersection", "union", "dissolve", "polygonize",
                                  "splitwithlines"])
@pytest.mark.parametrize("kind", ["Point", "LineString", "Polygon", "MultiPolygon", "None"])
def test_same_layers_can_be_edited(name, kind):
    layer = awkward(kind, [])
    assert algorithm(name).supportInPlaceEdit(layer) == algorithm(name, "native").supportInPlaceEdit(layer)


@pytest.mark.parametrize("name", EDITORS)
@pytest.mark.parametrize("selection", [[], [17, 24]])
def test_edit_leaves_the_native_result(name, selection, tmp_path):
    def result(provider):
        geometries = [*GEOMETRIES["MultiPolygon"], "MULTIPOLYGON(((1 1,3 1,3 4,1 1)))"]
        layer = saved(awkward("MultiPolygon", geometries), tmp_path / f"{provider}.gpkg")
        layer.selectByIds(selection)
        return edit(name, layer, provider, OVERLAY=mask(), DISTANCE=0.25, JOIN_STYLE=1, MITER_LIMIT=10)
    done, ours = result("vesica")
    assert done and (done, ours) == result("native")


def test_split_replaces_a_feature_by_its_pieces(tmp_path):
    layer = saved(awkward("Polygon", [box(0, 0, 3, 1), box(5, 0, 6, 1)]), tmp_path / "parcels.gpkg")
    done, after = edit("split", layer, LINES=awkward("LineString", ["LINESTRING(1 -1,1 2)"]))
    assert done and sorted(zip(after.column("name"), (row.shape[1] for row in after.rows))) == [
        ("é0", 1), ("é0", 2), ("é1", 1)]


@pytest.mark.parametrize("name", ["clip", "buffer"])
def test_area_field_is_refused(name):
    layer = awkward("Polygon")
    before = Written.of(layer)
    assert edit(name, layer, OVERLAY=mask(), AREA_FIELD="area") == (False, before)


def test_repair_keeps_the_ids_of_features():
    layer = awkward("MultiPolygon", [f"MULTIPOLYGON({wkt[7:]})" for wkt in (box(5, 0, 6, 1), BOW_TIE)])
    _, after = edit("fixgeometries", layer)
    assert [(row.id, row.shape[:2]) for row in after.rows] == [(1, (1, 1)), (2, (2, 2))]


@pytest.mark.parametrize("kind, has_arcs, error", [("CurvePolygon", True, 1e-12), ("Polygon", False, 1e-5)])
def test_arcs_are_kept_only_in_a_layer_that_holds_them(kind, has_arcs, error):
    layer = awkward(kind, [box(0, 0, 1, 1)])
    edit("buffer", layer, DISTANCE=1)
    (wkb,) = (bytes(each.geometry().asWkb()) for each in layer.getFeatures())
    assert vesica.area(wkb) == pytest.approx(5 + math.pi, abs=error)
    assert bool(vesica.count_arcs(wkb)) == has_arcs


def test_invalid_feature_is_edited_once_though_qgis_would_skip_it():
    layer, context = awkward("MultiPolygon", [None, f"MULTIPOLYGON({BOW_TIE[7:]})"]), QgsProcessingContext()
    context.setInvalidGeometryCheck(QgsFeatureRequest.InvalidGeometryCheck.GeometrySkipInvalid)
    _, after = edit("clip", layer, context=context, OVERLAY=awkward("Polygon", [box(0, 0, 1, 2)]))
    assert [row.shape[1] for row in after.rows] == [1]


def test_mixed_dimensions_are_refused():
    layer = awkward("Polygon", [box(0, 0, 1, 2), box(2, 2, 3, 4)])
    before = Written.of(layer)
    assert edit("clip", layer, OVERLAY=mask(), KEEP_LOWER_DIMENSIONS=True) == (False, before)


def test_cancelled_edit_changes_nothing():
    layer, feedback = awkward("Polygon"), QgsProcessingFeedback()
    before = Written.of(layer)
    feedback.cancel()
    assert edit("clip", layer, feedback=feedback, OVERLAY=mask()) == (False, before)
