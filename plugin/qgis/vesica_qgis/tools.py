"""The algorithms on one layer."""
from __future__ import annotations

from typing import Any

import vesica
from qgis.core import (QgsFields, QgsProcessingOutputNumber, QgsProcessingParameterDistance,
                       QgsProcessingParameterEnum, QgsProcessingParameterField, QgsProcessingParameters,
                       QgsPropertyDefinition)
from qgis.PyQt.QtCore import QVariant

from .algorithm import Algorithm
from .geometry_types import AREAS, LINES, POINTS, parts, point
from .job import Job, Row, Table, make_fields
from .overlays import chosen_fields

_PARENT_FIELDS = (("count", QVariant.Int), ("ids", QVariant.String))


def _with_parents(table: Table, pieces: list[vesica.Piece]) -> list[Row]:
    return [(wkb, [len(parents), table.list_ids(parents)]) for wkb, parents in pieces]


def _with_first_parent(table: Table, pieces: list[vesica.Piece]) -> list[Row]:
    return [(wkb, table.rows[parents[0] or 0]) for wkb, parents in pieces]


def _every_feature(table: Table, pieces: list[vesica.Piece]) -> list[Row]:
    """Each feature with its piece, or without geometry if it has none."""
    geometries = {parents[0]: wkb for wkb, parents in pieces}
    return [(geometries.get(index), row) for index, row in enumerate(table.rows)]


class Tool(Algorithm):
    def declare(self) -> None:
        self.add_source()
        self.declare_options()
        self.add_precision_and_output()

    def declare_options(self) -> None:
        pass


class Dissolve(Tool):
    """Unites the features that have the same values in the chosen fields, or all features.

    Each result has the attributes of its first feature. The pieces of one arc or segment join again.
    """

    title = "Dissolve"

    def declare_options(self) -> None:
        self.addParameter(QgsProcessingParameterField("FIELD", "Dissolve field(s)", None, "INPUT",
                                                      allowMultiple=True, optional=True))
        self.add_switch("SEPARATE_DISJOINT", "Keep disjoint features separate")

    def perform(self, job: Job) -> dict[str, Any]:
        table = job.read()
        columns, options = chosen_fields(job, "FIELD", table), job.options()
        job.warn_of_invalid_features()
        keys = (repr([row[column] for column in columns]) for row in table.rows)
        rows = _with_first_parent(table, table.layer.dissolve(keys, context=options))
        job.log_error_bound(options)
        if job.get("Boolean", "SEPARATE_DISJOINT"):
            rows = [(part, values) for wkb, values in rows for part in parts(wkb)]
        return job.write("OUTPUT", table.source.fields(), rows)


class MakeValid(Tool):
    """Gives the valid form of each feature. One that is valid keeps its coordinates, bit for bit."""

    title = "Make valid"

    def perform(self, job: Job) -> dict[str, Any]:
        table, options = job.read(), job.options()
        pieces = table.layer.make_valid(context=options)
        job.log_error_bound(options)
        return job.write("OUTPUT", table.source.fields(), _every_feature(table, pieces))


class Check(Algorithm):
    """Decides exactly whether each feature is valid, arcs included, and marks each fault with a point.

    For a coverage it also finds the overlaps of features and the enclosed gaps between them.
    """

    title = "Check validity"
    promises = "The input is not changed. \"Make valid\" repairs it."

    def declare(self) -> None:
        self.add_source()
        self.add_switch("COVERAGE", "Also find overlaps and gaps")
        self.add_sink("OUTPUT", "Faults")
        self.add_sink("AREAS", "Overlaps and gaps", optional=True)
        self.addOutput(QgsProcessingOutputNumber("FAULT_COUNT", "Number of faults"))

    def perform(self, job: Job) -> dict[str, Any]:
        table, options = job.read(), job.options()
        invalid = table.layer.check(context=options)
        areas = table.layer.check_coverage(context=options) if job.get("Boolean", "COVERAGE") else []
        fields = make_fields(("reason", QVariant.String), ("ids", QVariant.String))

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

    def declare(self) -> None:
        super().declare()
        self.add_sink("DANGLES", "Dangles", optional=True)
        self.addOutput(QgsProcessingOutputNumber("NUM_POLYGONS", "Number of polygons"))

    def declare_options(self) -> None:
        self.add_switch("KEEP_FIELDS", "Keep the fields, without values")

    def perform(self, job: Job) -> dict[str, Any]:
        table, options = job.read(), job.options()
        faces, dangles = table.layer.polygonize(context=options)
        job.log_error_bound(options)
        if dangles:
            job.feedback.pushWarning(f"Dangles, which part no two faces: {len(dangles)}.")
        fields = table.source.fields() if job.get("Boolean", "KEEP_FIELDS") else QgsFields()
        return {**job.write("OUTPUT", fields, [(wkb, [None] * len(fields)) for wkb, _ in faces], AREAS),
                **job.write("DANGLES", make_fields(*_PARENT_FIELDS), _with_parents(table, dangles), LINES),
                "NUM_POLYGONS": len(faces)}


class Buffer(Tool):
    """Gives the area within a distance of each feature, with true arcs. The buffer of a point is one circle.

    A negative distance shrinks areas. The distance can come from a field or an expression.
    """

    title = "Buffer"
    _CAPS, _JOINS = ("Round", "Flat", "Square"), ("Round", "Miter", "Bevel")

    def declare_options(self) -> None:
        distance = QgsProcessingParameterDistance("DISTANCE", "Distance", 10, "INPUT")
        distance.setIsDynamic(True)
        distance.setDynamicLayerParameterName("INPUT")
        distance.setDynamicPropertyDefinition(QgsPropertyDefinition(
            "Distance", "Buffer distance", QgsPropertyDefinition.StandardPropertyTemplate.Double))
        self.addParameter(distance)
        self.addParameter(QgsProcessingParameterEnum("END_CAP_STYLE", "End cap style", self._CAPS, False, 0))
        self.addParameter(QgsProcessingParameterEnum("JOIN_STYLE", "Join style", self._JOINS, False, 0))
        self.add_number("MITER_LIMIT", "Miter limit", 2, minValue=1)
        self.add_switch("DISSOLVE", "Dissolve result")

    def _read(self, job: Job) -> tuple[Table, list[float]]:
        if not QgsProcessingParameters.isDynamic({"DISTANCE": job.raw("DISTANCE")}, "DISTANCE"):
            table = job.read()
            return table, [job.get("Double", "DISTANCE")] * len(table.rows)
        scope, distances = job.expression_context(), list[float]()

        def evaluate(feature: Any) -> None:
            scope.setFeature(feature)
            distance, is_number = job.raw("DISTANCE").valueAsDouble(scope)
            if feature.hasGeometry() and not is_number:
                raise vesica.BadInput(f"Feature {feature.id()} has no number for its distance.")
            distances.append(distance)
        return job.read(visit=evaluate), distances

    def perform(self, job: Job) -> dict[str, Any]:
        table, distances = self._read(job)
        job.warn_of_invalid_features()
        dissolve = job.get("Boolean", "DISSOLVE")
        options = job.options(makes_arcs=True, size=2 * max(distances, default=0))
        pieces = table.layer.buffer(
            distances, dissolve=dissolve, join=self._JOINS[job.get("Enum", "JOIN_STYLE")],
            cap=self._CAPS[job.get("Enum", "END_CAP_STYLE")], mitre_limit=job.get("Double", "MITER_LIMIT"),
            context=options)
        job.log_error_bound(options)
        rows = _with_first_parent(table, pieces) if dissolve else _every_feature(table, pieces)
        return job.write("OUTPUT", table.source.fields(), rows, AREAS)
