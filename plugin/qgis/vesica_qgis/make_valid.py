"""The algorithm that repairs each feature."""
from __future__ import annotations

from typing import Any

from qgis.core import QgsFeature, QgsGeometry, QgsProcessingParameterEnum

from .algorithm import Tool, library_errors
from .geometry_types import ANY, multi_unless_point, to_geometry
from .job import Job
from .table import Table

_METHODS = ("Linework", "Structure", "Winding")  # The first two have the numbers of the native algorithm.


def _repair(job: Job) -> tuple[Table, list[bytes | None]]:
    """The input, and the valid form of each of its features, if anything is left of it."""
    table, options = job.read(takes_broken=True), job.options()
    options.overlap_tolerance = job.amount("OVERLAP_TOLERANCE")
    pieces = table.layer.make_valid(method=_METHODS[job.get("Enum", "METHOD")], context=options)
    job.log_error_bound(options)
    return table, table.by_parent(pieces)


class MakeValid(Tool):
    """Gives the valid form of each feature. One that is valid keeps its coordinates, bit for bit.

    Open rings and gaps are closed. Linework and Structure are the methods of GDAL and GEOS. Winding is like
    Structure, but drops a hole that lies outside its shell, with a warning.
    """

    title = "Make valid"
    can_edit_in_place = True

    def declare_options(self) -> None:
        self.addParameter(QgsProcessingParameterEnum("METHOD", "Repair method", _METHODS, False,
                                                     _METHODS.index("Winding")))
        self.add_overlap_tolerance("Such overlaps are removed without adding a part or a hole.")

    def declare_outputs(self) -> None:
        self.add_sink("OUTPUT", self.title, can_append=True)

    def perform(self, job: Job) -> dict[str, Any]:
        table, geometries = _repair(job)
        return job.write("OUTPUT", table.source.fields(), list(zip(geometries, table.rows)),
                         multi_unless_point(table.source.wkbType()), keep_fids=True)

    # Given the methods below, an edit in place changes each feature's geometry and keeps its id. Otherwise
    # QGIS would delete the features and add new ones. All are repaired at once, so that neighbours match.

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        if self.in_place:
            with library_errors():
                table, geometries = _repair(Job(self, parameters, context, feedback))
            self._repaired = dict(zip(table.ids, geometries))
        return True

    def processFeature(self, feature: QgsFeature, context: Any, feedback: Any) -> list[QgsFeature]:
        wkb = self._repaired[feature.id()]
        feature.setGeometry(to_geometry(wkb, ANY) if wkb else QgsGeometry())
        return [feature]

    def outputFields(self, fields: Any) -> Any:
        return fields

    def outputWkbType(self, wkb_type: Any) -> Any:
        return multi_unless_point(wkb_type)

    def outputCrs(self, crs: Any) -> Any:
        return crs
