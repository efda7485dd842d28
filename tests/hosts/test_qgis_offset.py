"""Offsets, buffers at one side and passes in QGIS."""
import math

import pytest
import vesica
from qgis.core import QgsProcessingException, QgsProperty
from qgis_runs import Run, layer, start
from qgis_twins import awkward, both
from runs import box
from shapes import close

start()

CORNER = "LINESTRING(0 0,10 0,10 10)"
LINES = [CORNER, None, "LINESTRING(20 0,30 0,30 -10,40 -10)"]


@pytest.mark.parametrize("distance", [1, -1])
@pytest.mark.parametrize("name, options", [("offsetline", {}), ("singlesidedbuffer", {"SIDE": 0}),
                                           ("singlesidedbuffer", {"SIDE": 1})])
def test_mitred_results_are_the_native_ones(name, options, distance):
    ours, native = both(name, INPUT=awkward("MultiLineString", LINES), DISTANCE=distance, JOIN_STYLE=1,
                        **options)
    assert ours._replace(type=native.type) == native  # The native buffer declares single polygons.


def test_an_offset_has_true_arcs_and_may_be_empty():
    lines = layer(CORNER, CORNER, kind="LineString")
    run = Run("offset", INPUT=lines, DISTANCE=QgsProperty.fromExpression("if(fid = 1, -2, 20)"))
    assert run.table("name", measure=vesica.length) == close({("a",): 20 + math.pi, ("b",): 0})


def test_passes_are_rows_until_nothing_is_left(tmp_path):
    squares = layer(box(0, 0, 10, 10), box(20, 0, 25, 5), None)
    run = Run("buffer", INPUT=squares, DISTANCE=-2, PASSES=10**9, OUTPUT=str(tmp_path / "out.gpkg"))
    assert run.table("name", "pass") == {("a", 1): 36, ("b", 1): 1, ("a", 2): 4}
    assert Run("buffer", INPUT=squares, DISTANCE=-2, PASSES=9, DISSOLVE=True).table("pass") == {
        (1,): 37, (2,): 4}
    assert Run("singlesidedbuffer", INPUT=layer(CORNER, kind="LineString"), DISTANCE=1,
               PASSES=2).table("pass") == {(1,): 19, (2,): 36}


def test_no_passes_is_refused():
    with pytest.raises(QgsProcessingException, match="at least 1 pass"):
        Run("buffer", INPUT=layer(box(0, 0, 1, 1)), PASSES=0)
