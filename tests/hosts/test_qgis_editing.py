"""QGIS edits a GeoPackage that the command has written, whose index was packed in bulk."""
import sqlite3
from contextlib import closing
from pathlib import Path

from qgis.core import QgsFeature, QgsFeatureRequest, QgsGeometry, QgsRectangle, QgsVectorLayer
from qgis_runs import start
from runs import box, run

start()


def ids_within(layer, *sides):
    return sorted(each.id() for each in layer.getFeatures(QgsFeatureRequest(QgsRectangle(*sides))))


def test_edits_keep_the_index_and_the_count_right(here):
    Path("in.wkt").write_text("\n".join(box(2 * i, 0, 2 * i + 1, 1) for i in range(300)))
    run("convert", "in.wkt", "out.gpkg", "--geometry-type", "POLYGON")
    layer = QgsVectorLayer("out.gpkg", "out", "ogr")
    assert layer.featureCount() == 300 and layer.extent() == QgsRectangle(0, 0, 599, 1)
    added = QgsFeature(layer.fields())
    added.setGeometry(QgsGeometry.fromWkt(box(0, 50, 1, 51)))
    assert layer.startEditing() and layer.addFeature(added) and layer.deleteFeatures(list(range(3, 200)))
    assert layer.changeGeometry(1, QgsGeometry.fromWkt(box(5, 50, 6, 51)))
    assert layer.commitChanges(), layer.commitErrors()
    assert ids_within(layer, 0, 40, 10, 60) == [1, 301] and ids_within(layer, 0, 0, 399, 1) == [2, 200]
    del layer
    with closing(sqlite3.connect("out.gpkg")) as database:
        assert database.execute("SELECT rtreecheck('rtree_out_geom'), (SELECT count(*) FROM rtree_out_geom), "
                                "feature_count FROM gpkg_ogr_contents").fetchall() == [("ok", 104, 104)]
