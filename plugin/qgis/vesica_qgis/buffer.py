"""The algorithms that give the area within a distance of each feature, or the curve at that distance."""
from __future__ import annotations

from typing import Any

import vesica
from qgis.core import (QgsField, QgsProcessingParameterDistance, QgsProcessingParameterEnum,
                       QgsProcessingParameterNumber, QgsProcessingParameters, QgsPropertyDefinition)

from .algorithm import Tool
from .circles import halve_circles
from .compat import LINE_LAYER, LONG_FIELD, POLYGON_LAYER
from .dissolve import add_separate_disjoint, separate
from .geometry_types import AREAS, LINES, NO_AREA, NO_LINE, kind_of
from .job import Job
from .table import Row, Table, distinct_fields

_CAPS, _JOINS, _SIDES = ("Round", "Flat", "Square"), ("Round", "Miter", "Bevel"), ("Left", "Right")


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


def _measurable(passes: list[list[vesica.Piece]], options: vesica.Context) -> list[list[vesica.Piece]]:
    """The pieces with circles that QGIS can measure. On a grid, the new points would have no place."""
    if options.grid:
        return passes
    moves = [0.0]

    def halved(piece: vesica.Piece) -> vesica.Piece:
        wkb, moved = halve_circles(piece.geometry)
        moves.append(moved)
        return piece._replace(geometry=wkb)
    passes = [list(map(halved, pieces)) for pieces in passes]
    options.error_bound += max(moves)
    return passes


def _rows(table: Table, pieces: list[vesica.Piece], nothing: bytes) -> list[Row]:
    """A feature of which nothing is left gets `nothing`, and one without geometry stays so."""
    results = {parents[0]: wkb for wkb, parents in pieces}
    return [(None if index in table.nulls else results.get(index, nothing), values)
            for index, values in enumerate(table.rows)]


def _dissolved_rows(table: Table, pieces: list[vesica.Piece]) -> list[Row]:
    return [(pieces[0].geometry if pieces else NO_AREA, values) for values in table.rows[:1]]


def _widest(distances: list[float]) -> float:
    return max((abs(distance) for distance in distances), default=0)


def _corners(job: Job) -> dict[str, Any]:
    return {"join": _JOINS[job.get("Enum", "JOIN_STYLE")], "mitre_limit": job.get("Double", "MITER_LIMIT")}


class _AtDistance(Tool):
    """What the algorithms share that work at a distance from each feature."""

    def add_dynamic_distance(self, segments: int) -> None:
        distance = QgsProcessingParameterDistance("DISTANCE", "Distance", 10, "INPUT")
        distance.setIsDynamic(True)
        distance.setDynamicLayerParameterName("INPUT")
        distance.setDynamicPropertyDefinition(QgsPropertyDefinition(
            "Distance", f"{self.title} distance", QgsPropertyDefinition.StandardPropertyTemplate.Double))
        self.addParameter(distance)
        self.add_hidden(QgsProcessingParameterNumber("SEGMENTS", "Segments", defaultValue=segments,
                                                     minValue=1))

    def add_corners(self) -> None:
        self.addParameter(QgsProcessingParameterEnum("JOIN_STYLE", "Join style", _JOINS, False, 0))
        self.add_number("MITER_LIMIT", "Miter limit", 2, minValue=1)

    def add_passes(self) -> None:
        if not self.in_place:  # An edit in place cannot add a field.
            self.add_advanced(QgsProcessingParameterNumber("PASSES", "Passes", optional=True, minValue=1),
                              "Writes up to this many buffers, at the distance, at twice that and so on "
                              "until nothing is left. The field \"pass\" counts them from 1.")

    def write_buffers(self, job: Job, dissolve: bool = False, apart: bool = False,
                      **style: Any) -> dict[str, Any]:
        table, distances = _read_with_distances(job)
        job.warn_of_invalid_features()
        has_passes = job.is_set("PASSES") and not self.in_place
        widest = _widest(distances) if "side" in style else max(distances, default=0)
        options = job.options(makes_arcs=True, size=2 * widest)
        passes: list[list[vesica.Piece]] = [*table.layer.buffer_passes(
            distances, int(job.amount("PASSES")) if has_passes else 1, dissolve=dissolve, context=options,
            **_corners(job), **style)]
        if not job.destination().is_drawing:
            passes = _measurable(passes, options)
        fields = table.source.fields()
        if has_passes:
            fields = distinct_fields([*fields, QgsField("pass", LONG_FIELD)])
            rows = [(wkb, [*table.rows[parents[0] or 0], number])
                    for number, pieces in enumerate(passes, 1) for wkb, parents in pieces]
        else:
            pieces = passes[0] if passes else []
            rows = _dissolved_rows(table, pieces) if dissolve else _rows(table, pieces, NO_AREA)
        job.log_error_bound(options)
        keep_fids = not (apart or has_passes)
        return job.write("OUTPUT", fields, separate(rows) if apart else rows, AREAS, keep_fids)


class Buffer(_AtDistance):
    """Gives the area within a distance of each feature, with true arcs. The buffer of a point is one circle.

    A negative distance shrinks areas. The distance can come from a field or an expression.
    """

    title = "Buffer"
    can_edit_in_place = True

    def supportInPlaceEdit(self, layer: Any) -> bool:
        return super().supportInPlaceEdit(layer) and bool(kind_of(layer.wkbType()) == AREAS)

    def declare_options(self) -> None:
        self.add_dynamic_distance(segments=5)
        self.addParameter(QgsProcessingParameterEnum("END_CAP_STYLE", "End cap style", _CAPS, False, 0))
        self.add_corners()
        self.add_switch("DISSOLVE", "Dissolve result")
        add_separate_disjoint(self)
        self.add_passes()

    def declare_outputs(self) -> None:
        self.add_sink("OUTPUT", self.title, holds=POLYGON_LAYER, can_append=True)

    def perform(self, job: Job) -> dict[str, Any]:
        dissolve, apart = job.get("Boolean", "DISSOLVE"), job.get("Boolean", "SEPARATE_DISJOINT")
        return self.write_buffers(job, dissolve, apart, cap=_CAPS[job.get("Enum", "END_CAP_STYLE")])


class SingleSidedBuffer(_AtDistance):
    """Gives the area within a distance at one side of each line, with true arcs and flat ends.

    A negative distance takes the other side. The distance can come from a field or an expression.
    """

    title = "Single sided buffer"
    can_edit_in_place = True  # As the native one says, although no layer of lines can take the result.

    def supportInPlaceEdit(self, layer: Any) -> bool:
        return False

    def declare_options(self) -> None:
        self.add_dynamic_distance(segments=8)
        self.addParameter(QgsProcessingParameterEnum("SIDE", "Side", _SIDES, False, 0))
        self.add_corners()
        self.add_passes()

    def declare_outputs(self) -> None:
        self.add_sink("OUTPUT", "Buffered", holds=POLYGON_LAYER, can_append=True)

    def perform(self, job: Job) -> dict[str, Any]:
        return self.write_buffers(job, side=_SIDES[job.get("Enum", "SIDE")])


class Offset(_AtDistance):
    """Gives the curve at a distance to the left of each line, or to its right if the distance is negative.

    The curve runs the same way as the line, and is trimmed where it would come closer, so it may fall into
    parts or be empty. An area gives the outline of its buffer. The distance can come from a field or an
    expression.
    """

    title = "Offset lines"
    can_edit_in_place = True

    def supportInPlaceEdit(self, layer: Any) -> bool:
        return super().supportInPlaceEdit(layer) and bool(kind_of(layer.wkbType()) == LINES)

    def declare_options(self) -> None:
        self.add_dynamic_distance(segments=8)
        self.add_corners()

    def declare_outputs(self) -> None:
        self.add_sink("OUTPUT", "Offset", holds=LINE_LAYER, can_append=True)

    def perform(self, job: Job) -> dict[str, Any]:
        table, distances = _read_with_distances(job)
        job.warn_of_invalid_features()
        options = job.options(makes_arcs=True, size=2 * _widest(distances))
        pieces = table.layer.offset(distances, context=options, **_corners(job))
        job.log_error_bound(options)
        return job.write("OUTPUT", table.source.fields(), _rows(table, pieces, NO_LINE), LINES, True)
