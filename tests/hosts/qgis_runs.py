"""Starts QGIS with both providers, makes small layers, and runs algorithms on them."""
import atexit
import functools
import os
import sys
import tempfile
from pathlib import Path

import vesica
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import (QgsApplication, QgsFeature, QgsGeometry, QgsProcessingContext, QgsProcessingFeedback,
                       QgsProcessingUtils, QgsVectorLayer)
from runs import BUILD


@functools.cache
def start():
    """A process can start QGIS only once, so all of its test files share this one."""
    profile = tempfile.TemporaryDirectory()
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile.name
    application, natives = QgsApplication([], False), QgsNativeAlgorithms()
    application.initQgis()
    application.processingRegistry().addProvider(natives)
    sys.path += [str(BUILD / "qgis"), str(Path(application.pkgDataPath(), "python", "plugins"))]
    plugin = __import__("vesica_qgis").classFactory(None)
    plugin.initProcessing()
    atexit.register(profile.cleanup)
    atexit.register(plugin.unload)
    return application


def table(kind, fields, rows, crs="EPSG:2056"):
    """A memory layer. `fields` is like "fid:integer name:string", and a row is WKT or None, then values."""
    columns = "".join(f"&field={each}" for each in fields.split())
    result = QgsVectorLayer(f"{kind}?crs={crs}{columns}", "shapes", "memory")
    for wkt, *values in rows:
        feature = QgsFeature(result.fields())
        feature.setAttributes(values)
        feature.setGeometry(QgsGeometry.fromWkt(wkt or ""))
        assert result.dataProvider().addFeature(feature)
    return result


def layer(*geometries, kind="CurvePolygon", crs="EPSG:2056", names="abcdef"):
    """A memory layer with the fields fid, counted from 1, and name."""
    return table(kind, "fid:integer name:string", zip(geometries, range(1, len(names) + 1), names), crs)


def algorithm(name, provider="vesica"):
    return QgsApplication.processingRegistry().createAlgorithmById(f"{provider}:{name}")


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
        """The measure of each feature that has a geometry, by the values of some fields."""
        features = list(self.layer(output).getFeatures())
        table = {tuple(each[name] or None for name in fields): measure(bytes(each.geometry().asWkb()))
                 for each in features if each.hasGeometry()}
        assert len(table) == sum(each.hasGeometry() for each in features)
        return table
