"""The algorithms that show how the features of one layer lie to each other."""
from __future__ import annotations

from typing import Any

import vesica
from qgis.core import QgsFields, QgsProcessingOutputNumber, QgsProcessingParameterBoolean

from .algorithm import Algorithm, Tool
from .compat import INTEGER_FIELD, POLYGON_LAYER, TEXT_FIELD, WkbType
from .geometry_types import AREAS, LINES, POINTS, point
from .job import Job
from .table import Row, Table, make_fields

_PARENT_FIELDS = (("count", INTEGER_FIELD), ("ids", TEXT_FIELD))


def _with_parents(table: Table, pieces: list[vesica.Piece]) -> list[Row]:
    return [(wkb, [len(parents), table.list_ids(parents)]) for wkb, parents in pieces]


class Check(Algorithm):
    """Decides exactly whether each feature is valid, arcs included, and marks each fault with a point.

    For a coverage it also finds the overlaps of features and the enclosed gaps between them.
    """

    title = "Check validity"
    promises = "The input is not changed. \"Make valid\" repairs it."
    measured_outputs = ("AREAS",)

    def declare(self) -> None:
        self.add_source()
        self.add_switch("COVERAGE", "Also find overlaps and gaps")
        self.add_overlap_tolerance("Such overlaps are no faults.")
        self.add_sink("OUTPUT", "Faults")
        self.add_sink("AREAS", "Overlaps and gaps", optional=True)
        self.addOutput(QgsProcessingOutputNumber("FAULT_COUNT", "Number of faults"))

    def perform(self, job: Job) -> dict[str, Any]:
        table, options = job.read(takes_broken=True), job.options()
        options.overlap_tolerance = job.amount("OVERLAP_TOLERANCE")
        invalid = table.layer.check(context=options)
        areas = table.layer.check_coverage(context=options) if job.get("Boolean", "COVERAGE") else []
        fields = make_fields(("reason", TEXT_FIELD), ("ids", TEXT_FIELD))

        def row(fault: vesica.Fault, wkb: bytes) -> Row:
            return wkb, [fault.reason, table.list_ids(fault.features)]
        places = [row(fault, point(fault.x, fault.y)) for fault in invalid + areas]
        job.feedback.pushInfo(f"Faults found: {len(places)}.")
        return {**job.write("OUTPUT", fields, places, POINTS),
                **job.write("AREAS", fields, [row(fault, fault.geometry) for fault in areas], AREAS),
                "FAULT_COUNT": len(places)}


class Planarize(Tool):
    """Gives each face of a layer that overlaps itself once, with the count and ids of its features."""

    title = "Planarize"

    def perform(self, job: Job) -> dict[str, Any]:
        table, options = job.read(), job.options()
        job.warn_of_invalid_features()
        pieces = table.layer.planarize(context=options)
        job.log_error_bound(options)
        return job.write("OUTPUT", make_fields(*_PARENT_FIELDS), _with_parents(table, pieces), AREAS)


class Node(Tool):
    """Cuts lines and rings where they meet, and gives each stretch once, with the ids of its features."""

    title = "Node"

    def perform(self, job: Job) -> dict[str, Any]:
        table, options = job.read(), job.options()
        pieces = table.layer.node(context=options)
        job.log_error_bound(options)
        return job.write("OUTPUT", make_fields(*_PARENT_FIELDS), _with_parents(table, pieces), LINES)


class Polygonize(Tool):
    """Gives the faces that lines enclose, and the dangles: the stretches that part no two faces.

    The lines need no noding beforehand. A tolerance closes the gaps between ends that almost meet.
    """

    title = "Polygonize"

    def declare_outputs(self) -> None:
        self.add_sink("OUTPUT", self.title, holds=POLYGON_LAYER)
        self.add_sink("DANGLES", "Dangles", optional=True)
        self.addOutput(QgsProcessingOutputNumber("NUM_POLYGONS", "Number of polygons"))

    def declare_options(self) -> None:
        self.addParameter(QgsProcessingParameterBoolean("KEEP_FIELDS", "Keep the fields, without values",
                                                        False, optional=True))

    def perform(self, job: Job) -> dict[str, Any]:
        table, options = job.read(), job.options()
        faces, dangles = table.layer.polygonize(context=options)
        job.log_error_bound(options)
        if dangles:
            job.feedback.pushWarning(f"Dangles, which part no two faces: {len(dangles)}.")
        fields = table.source.fields() if job.get("Boolean", "KEEP_FIELDS") else QgsFields()
        rows = [(wkb, [None] * len(fields)) for wkb, _ in faces]
        return {**job.write("OUTPUT", fields, rows, WkbType.Polygon, keep_fids=True),
                **job.write("DANGLES", make_fields(*_PARENT_FIELDS), _with_parents(table, dangles), LINES),
                "NUM_POLYGONS": len(faces)}
