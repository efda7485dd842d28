"""The algorithm that gives the area within a distance of each feature."""
from __future__ import annotations

from typing import Any

import vesica
from qgis.core import (QgsProcessingParameterDistance, QgsProcessingParameterEnum,
                       QgsProcessingParameterNumber, QgsProcessingParameters, QgsPropertyDefinition)

from .algorithm import Tool
from .circles import halve_circles
from .compat import POLYGON_LAYER
from .dissolve import add_separate_disjoint, separate
from .geometry_types import AREAS, NO_AREA, kind_of
from .job import Job
from .table import Row, Table

_CAPS, _JOINS = ("Round", "Flat", "Square"), ("Round", "Miter", "Bevel")


def _read_with_distances(job: Job) -> tuple[Table, list[float]]:
    default = job.get("Double", "DISTANCE")
    if not QgsProcessingParameters.isDynamic({"DISTANCE": job.raw("DISTANCE")}, "DISTANCE"):
        table = job.read()
        return table, [default] * len(table.rows)
    scope, distances, defaulted = job.expression_context(), list[float](), list[int]()

    def evaluate(feature: Any) -> None:
        scope.setFeature(feature)
        distance, is_number = job.raw("DISTANCE").valueAsDouble(scope, default)
        if feature.hasGeometry() and not is_number:
            defaulted.append(len(distances))
        distances.append(distance)
    table = job.read(visit=evaluate)
    if defaulted:
        job.feedback.pushWarning(f"Features that have no number for their distance, and get {default:g}: "
                                 f"{table.summarize(defaulted)}.")
    return table, distances


def _measurable(pieces: list[vesica.Piece], options: vesica.Context) -> list[vesica.Piece]:
    """The pieces with circles that QGIS can measure. On a grid, the new points would have no place."""
    if options.grid:
        return pieces
    halved = [halve_circles(wkb) for wkb, _ in pieces]
    options.error_bound += max((moved for _, moved in halved), default=0)
    return [piece._replace(geometry=wkb) for piece, (wkb, _) in zip(pieces, halved)]


def _rows(table: Table, pieces: list[vesica.Piece], dissolve: bool) -> list[Row]:
    """A feature that shrinks to nothing gets an empty polygon, and one without geometry stays so."""
    if dissolve:
        return [(pieces[0].geometry if pieces else NO_AREA, values) for values in table.rows[:1]]
    buffers = {parents[0]: wkb for wkb, parents in pieces}
    return [(None if index in table.nulls else buffers.get(index, NO_AREA), values)
            for index, values in enumerate(table.rows)]


class Buffer(Tool):
    """Gives the area within a distance of each feature, with true arcs. The buffer of a point is one circle.

    A negative distance shrinks areas. The distance can come from a field or an expression.
    """

    title = "Buffer"
    can_edit_in_place = True

    def supportInPlaceEdit(self, layer: Any) -> bool:
        return super().supportInPlaceEdit(layer) and bool(kind_of(layer.wkbType()) == AREAS)

    def declare_options(self) -> None:
        distance = QgsProcessingParameterDistance("DISTANCE", "Distance", 10, "INPUT")
        distance.setIsDynamic(True)
        distance.setDynamicLayerParameterName("INPUT")
        distance.setDynamicPropertyDefinition(QgsPropertyDefinition(
            "Distance", "Buffer distance", QgsPropertyDefinition.StandardPropertyTemplate.Double))
        self.addParameter(distance)
        self.add_hidden(QgsProcessingParameterNumber("SEGMENTS", "Segments", defaultValue=5, minValue=1))
        self.addParameter(QgsProcessingParameterEnum("END_CAP_STYLE", "End cap style", _CAPS, False, 0))
        self.addParameter(QgsProcessingParameterEnum("JOIN_STYLE", "Join style", _JOINS, False, 0))
        self.add_number("MITER_LIMIT", "Miter limit", 2, minValue=1)
        self.add_switch("DISSOLVE", "Dissolve result")
        add_separate_disjoint(self)

    def declare_outputs(self) -> None:
        self.add_sink("OUTPUT", self.title, holds=POLYGON_LAYER, can_append=True)

    def perform(self, job: Job) -> dict[str, Any]:
        table, distances = _read_with_distances(job)
        job.warn_of_invalid_features()
        dissolve, apart = job.get("Boolean", "DISSOLVE"), job.get("Boolean", "SEPARATE_DISJOINT")
        options = job.options(makes_arcs=True, size=2 * max(distances, default=0))
        pieces = table.layer.buffer(
            distances, dissolve=dissolve, join=_JOINS[job.get("Enum", "JOIN_STYLE")],
            cap=_CAPS[job.get("Enum", "END_CAP_STYLE")], mitre_limit=job.get("Double", "MITER_LIMIT"),
            context=options)
        pieces = pieces if job.destination().is_drawing else _measurable(pieces, options)
        rows = _rows(table, pieces, dissolve)
        job.log_error_bound(options)
        return job.write("OUTPUT", table.source.fields(), separate(rows) if apart else rows, AREAS, not apart)
