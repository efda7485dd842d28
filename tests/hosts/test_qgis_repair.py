"""Broken input and the methods of repair, in QGIS."""
import pytest
from qgis.core import QgsProcessingException
from qgis_runs import Run, layer, start

start()
RING_OUTSIDE = "POLYGON((0 0,5 0,5 5,0 5,0 0),(7 0,10 0,10 1,7 1,7 0))"
TWICE = "MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((1 1,3 1,3 3,1 3,1 1)))"


@pytest.mark.parametrize("parameters, areas, warns", [({}, [25, 7], True), ({"METHOD": 0}, [28, 6], False),
                                                      ({"METHOD": 1}, [28, 7], False)])
def test_method_has_its_meaning(parameters, areas, warns):
    run = Run("makevalid", INPUT=layer(RING_OUTSIDE, TWICE, kind="MultiPolygon"), **parameters)
    assert list(run.table("name").values()) == areas
    assert ("area of 3," in run.log) == warns


def test_open_ring_is_listed_and_closed():
    ring = layer("POLYGON((0 0,6 0,6 3,0 3))", kind="Polygon")
    assert list(Run("check", INPUT=ring).table("reason")) == [("ring is not closed",)]
    assert Run("makevalid", INPUT=ring).table("name") == {("a",): 18}
    with pytest.raises(QgsProcessingException, match="Feature 1 .* make-valid"):
        Run("dissolve", INPUT=ring)
