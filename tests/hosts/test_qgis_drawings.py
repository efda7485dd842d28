"""Outputs that are DXF files, read back with the Python package."""
import math

import pytest
import vesica
from qgis.core import (QgsProcessingContext, QgsProcessingException, QgsProcessingOutputLayerDefinition,
                       QgsProject, QgsRemappingSinkDefinition)
from qgis_runs import Run, layer, start
from qgis_twins import awkward
from runs import disk
from shapes import LEFT, LENS, RIGHT

pytestmark = pytest.mark.filterwarnings("error::DeprecationWarning")
start()


@pytest.fixture
def path(tmp_path):
    return str(tmp_path / "out.dxf")


@pytest.mark.parametrize("x, y", [(0, 0), (2_600_000, 1_200_000)])
def test_overlay_has_true_arcs_and_fields(path, x, y):
    left, right = (vesica.transform(each, dx=x, dy=y) for each in (LEFT, RIGHT))
    run = Run("intersection", INPUT=layer(left), OVERLAY=layer(right, names="x"), OUTPUT=path)
    (lens,) = vesica.read_dxf(run.outputs["OUTPUT"])
    assert vesica.area(lens.geometry) == pytest.approx(LENS, abs=1e-8)
    assert vesica.count_arcs(lens.geometry) == vesica.count_arcs(vesica.intersection(left, right)) > 0
    assert (lens.fields["name"], lens.fields["name_2"]) == ("a", "x") and "chords" not in run.log


@pytest.mark.parametrize("form, types", [(None, ["HATCH"]), (1, ["CIRCLE", "LWPOLYLINE"]),
                                         (2, ["CIRCLE", "POLYLINE"])])
def test_a_plate_is_written_in_the_chosen_form(path, form, types):
    plate = "CURVEPOLYGON((0 0,9 0,9 9,0 9,0 0),CIRCULARSTRING(3 4,5 4,3 4))"
    Run("makevalid", INPUT=layer(plate), OUTPUT=path, DXF_FORM=form)
    assert [each.fields["EntityType"] for each in vesica.read_dxf(path)] == types


def test_buffer_of_a_point_is_a_circle(path):
    Run("buffer", INPUT=layer("POINT (3 4)", kind="Point"), DISTANCE=2, OUTPUT=path)
    (circle,) = vesica.read_dxf(path)
    assert circle.fields["EntityType"] == "CIRCLE"
    assert vesica.area(circle.geometry) == pytest.approx(4 * math.pi, abs=1e-12)


@pytest.mark.parametrize("crs, unit", [("EPSG:2056", "m"), ("EPSG:2263", "us-ft"), ("EPSG:2222", "ft"),
                                       ("EPSG:2314", None), ("EPSG:4326", None), ("", None)])
def test_unit_is_that_of_the_coordinate_system(path, crs, unit):
    Run("makevalid", INPUT=layer(disk(0, 0, 1), crs=crs), OUTPUT=path)
    assert vesica.read_dxf(path).unit == unit


def test_values_keep_their_types_and_losses_are_warnings(path):
    run = Run("makevalid", INPUT=awkward("Polygon"), OUTPUT=path)
    first, second, *_ = vesica.read_dxf(path)
    assert first.fields.items() >= {"fid": 17, "name": "é1", "size": 0.125, "open": 0, "day": "2020-01-02",
                                    "seen": "2020-02-29T01:00:00.000+01:00"}.items()
    assert "size" not in second.fields and "without geometry" in run.log


def test_output_is_loaded_on_completion(path):
    context, project = QgsProcessingContext(), QgsProject()
    run = Run("dissolve", context=context, INPUT=layer(LEFT),
              OUTPUT=QgsProcessingOutputLayerDefinition(path, project))
    assert list(context.layersToLoadOnCompletion()) == [path] and run.layer().featureCount() == 1


def test_appending_is_refused(path):
    output = QgsProcessingOutputLayerDefinition(path)
    output.setRemappingDefinition(QgsRemappingSinkDefinition())
    with pytest.raises(QgsProcessingException, match="written whole"):
        Run("makevalid", INPUT=layer(LEFT), OUTPUT=output)


def test_missing_folder_is_named(tmp_path):
    with pytest.raises(QgsProcessingException, match="Cannot write to .*absent"):
        Run("makevalid", INPUT=layer(LEFT), OUTPUT=str(tmp_path / "absent" / "out.dxf"))
