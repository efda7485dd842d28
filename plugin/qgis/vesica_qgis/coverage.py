"""The algorithms that change the boundaries of a coverage, and give one feature for each."""
from __future__ import annotations

import math
from collections import defaultdict
from typing import Any

import vesica
from qgis.core import (QgsProcessingException, QgsProcessingOutputNumber, QgsProcessingParameterEnum,
                       QgsProcessingParameterNumber)

from .algorithm import Algorithm, Tool
from .compat import LONG_FIELD, POLYGON_LAYER, REAL_FIELD
from .geometry_types import AREAS, NO_AREA
from .job import Job
from .table import Table, make_fields

_STRATEGIES = {"Longest border": "longest-border", "Maximum area": "max-area", "Minimum area": "min-area",
               "Minimum index": "min-index"}
#: The limit that the native algorithms put on their distances.
_LARGEST_DISTANCE = 1e7
_MOST_CHANGES_LISTED = 10


def _write_rows(job: Job, table: Table, pieces: list[vesica.Piece], options: vesica.Context,
                nothing: bytes | None = None) -> dict[str, Any]:
    """Writes each feature. The layer is curved only if the result is, whatever the input was."""
    geometries = table.by_parent(pieces)
    vanished = [index for index, wkb in enumerate(geometries) if not wkb and index not in table.nulls]
    for index in vanished:
        geometries[index] = nothing
    if vanished:
        job.feedback.pushWarning(f"Features of which nothing is left: {table.summarize(vanished)}.")
    job.log_error_bound(options)
    return job.write("OUTPUT", table.source.fields(), list(zip(geometries, table.rows)),
                     table.source.wkbType(), keep_fids=True, curved=False)


def _summarize(job: Job, table: Table, changes: list[vesica.Change]) -> dict[str, Any]:
    """Logs what the features gained and lost, those with most first, and gives the totals as outputs."""
    gains, losses = defaultdict[int, float](float), defaultdict[int, float](float)
    for feature, area, _ in changes:
        (gains if area > 0 else losses)[feature] += abs(area)
    changed = sorted({*gains, *losses}, key=lambda feature: (-gains[feature] - losses[feature], feature))
    gained, lost = math.fsum(gains.values()), math.fsum(losses.values())
    job.feedback.pushInfo(f"Features whose area changed: {len(changed)}. "
                          f"They gained {gained:.6g} and lost {lost:.6g}.")
    if any(change.geometry for change in changes):
        job.feedback.pushInfo("The error bound leaves out the areas that changed hands.")
    for feature in changed[:_MOST_CHANGES_LISTED]:
        job.feedback.pushInfo(f"Feature {table.ids[feature]} gained {gains[feature]:.6g} "
                              f"and lost {losses[feature]:.6g}.")
    if len(changed) > _MOST_CHANGES_LISTED and not job.has("CHANGES"):
        job.feedback.pushInfo("The output CHANGES lists all.")
    return {"CHANGED_COUNT": len(changed), "AREA_GAINED": gained, "AREA_LOST": lost}


class Clean(Algorithm):
    """Removes the overlaps and the narrow gaps between areas. Two surveys of one arc become one arc.

    Each overlap goes to one feature, and each narrow enclosed gap to its neighbours. A feature with a higher
    number in the priority field wins each overlap, and the others snap to it.

    Each feature keeps its row. One of which nothing is left gets an empty polygon.
    """

    title = "Clean coverage"
    section = "Coverage"

    def declare(self) -> None:
        self.add_source(holds=POLYGON_LAYER)
        self.add_distance("MAXIMUM_GAP_WIDTH", "Maximum gap width", 0, "An enclosed gap is filled if no "
                          "wider circle fits into it.", maxValue=_LARGEST_DISTANCE)
        self.add_distance("SNAPPING_DISTANCE", "Snapping distance", None, "Merges what lies within this "
                          "distance. The default is the diameter of the layer's extent over 1e8.",
                          optional=True, maxValue=_LARGEST_DISTANCE)
        self.addParameter(QgsProcessingParameterEnum("OVERLAP_MERGE_STRATEGY", "Overlap merge strategy",
                                                     list(_STRATEGIES), False, 0))
        self.add_fields("PRIORITY_FIELD", "Priority field", numeric=True, several=False)
        self.add_minimum_area()
        self.add_grid_size()
        self.add_max_error()
        self.add_sink("OUTPUT", "Cleaned", holds=POLYGON_LAYER)
        self.add_sink("CHANGES", "Areas gained and lost", optional=True, holds=POLYGON_LAYER)
        for name, label in (("CHANGED_COUNT", "Number of features whose area changed"),
                            ("AREA_GAINED", "Area gained"), ("AREA_LOST", "Area lost")):
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def _clean(self, job: Job, table: Table, options: vesica.Context,
               changes: list[vesica.Change]) -> list[vesica.Piece]:
        priorities = [table.numbers(column) for column in job.columns("PRIORITY_FIELD", table)]
        options.minimum_area = job.amount("MINIMUM_AREA")
        return table.layer.clean(
            snapping_distance=job.amount("SNAPPING_DISTANCE") if job.is_set("SNAPPING_DISTANCE") else None,
            maximum_gap_width=job.amount("MAXIMUM_GAP_WIDTH"),
            merge_strategy=list(_STRATEGIES.values())[job.get("Enum", "OVERLAP_MERGE_STRATEGY")],
            priorities=priorities[0] if priorities else None, changed=changes.append, context=options)

    def perform(self, job: Job) -> dict[str, Any]:
        table, options, changes = job.read(), job.options(), list[vesica.Change]()
        job.warn_of_invalid_features()
        pieces = self._clean(job, table, options, changes)
        outputs = _summarize(job, table, changes) | _write_rows(job, table, pieces, options, NO_AREA)
        if job.has("CHANGES"):
            rows = [(wkb, [table.ids[feature], area]) for feature, area, wkb in changes]
            fields = make_fields(("id", LONG_FIELD), ("area", REAL_FIELD))
            outputs |= job.write("CHANGES", fields, rows, AREAS)
        return outputs


class FitArcs(Tool):
    """Recovers the circular arcs of data that was flattened, as in a Shapefile, even after rounding.

    A boundary that features share is fitted once, so neighbours still match. A square stays a square.
    """

    title = "Fit arcs"
    section = "Coverage"

    def declare_options(self) -> None:
        self.add_distance("MAX_OFFSET", "Largest offset", None, "How far an arc may pass from each vertex "
                          "that it replaces. Take about twice the step that the coordinates were rounded to.")
        self.addParameter(QgsProcessingParameterNumber("MIN_VERTICES", "Least number of vertices on an arc",
                                                       defaultValue=4, minValue=3))
        self.add_number("MAX_STEP", "Largest step between vertices (degrees)", 20, minValue=0, maxValue=180)

    def perform(self, job: Job) -> dict[str, Any]:
        if not job.destination().holds_curves:
            raise QgsProcessingException(f"The arcs would be lost in {job.destination().label}. "
                                         "Write to a GeoPackage, DXF or a temporary layer.")
        table, options = job.read(), job.options()
        job.warn_of_invalid_features()
        pieces = table.layer.fit_arcs(job.amount("MAX_OFFSET"), min_vertices=job.get("Int", "MIN_VERTICES"),
                                      max_step=job.amount("MAX_STEP"), context=options)
        arcs = sum(vesica.count_arcs(wkb) for wkb, _ in pieces)
        job.feedback.pushInfo(f"Arcs: {table.layer.count_arcs()} before, and {arcs} after.")
        return _write_rows(job, table, pieces, options)


class Simplify(Algorithm):
    """Draws each feature with few lines and arcs, within the tolerance of its boundary.

    A boundary that features share is drawn once, so neighbours still match. No feature, part or hole is lost.
    A format without curves gets only lines.
    """

    title = "Simplify coverage"
    section = "Coverage"

    def declare(self) -> None:
        self.add_source()
        self.add_distance("TOLERANCE", "Tolerance", 1, "How far the result may lie from the input.",
                          maxValue=_LARGEST_DISTANCE)
        self.add_switch("PRESERVE_BOUNDARY", "Preserve boundary")
        self.add_switch("NO_ARCS", "Use only straight lines")
        self.add_grid_size()
        self.add_small_distance("MAX_ERROR", "Largest error", "The command's name for the tolerance. If this "
                                "is set, it is used instead.")
        self.add_sink("OUTPUT", "Simplified")

    def perform(self, job: Job) -> dict[str, Any]:
        table, options = job.read(), job.plain_options()
        job.warn_of_invalid_features()
        options.grid, no_arcs = job.amount("GRID_SIZE"), job.get("Boolean", "NO_ARCS")
        if not no_arcs and not job.destination().holds_curves:
            job.feedback.pushInfo("The output format does not keep arcs, so only straight lines are used.")
            no_arcs = True
        max_error = job.amount("MAX_ERROR" if job.is_set("MAX_ERROR") else "TOLERANCE")
        pieces = table.layer.simplify(max_error, no_arcs=no_arcs, context=options,
                                      preserve_boundary=job.get("Boolean", "PRESERVE_BOUNDARY"))
        return _write_rows(job, table, pieces, options)
