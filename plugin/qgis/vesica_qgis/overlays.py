"""The algorithms on two layers."""
from __future__ import annotations

from typing import Any, Callable, Optional

import vesica
from qgis.core import (QgsFields, QgsProcessingException, QgsProcessingParameterBoolean,
                       QgsProcessingParameterField, QgsProcessingParameterString, QgsProcessingUtils,
                       QgsWkbTypes)

from .algorithm import Algorithm
from .job import Job, Table

#: The output's fields, and the function that gives their values for a pair of parents.
Schema = tuple[QgsFields, Callable[[Optional[int], Optional[int]], list[Any]]]


def chosen_fields(job: Job, name: str, table: Table) -> list[int]:
    """The indices of the fields that a parameter names."""
    fields, names = table.source.fields(), job.get("Fields", name) if job.has(name) else []
    for missing in (each for each in names if fields.lookupField(each) < 0):
        raise QgsProcessingException(f"There is no field \"{missing}\" in {table.label}. "
                                     f"Its fields are: {', '.join(fields.names())}.")
    return [fields.lookupField(each) for each in names]


def _values(table: Table, row: int | None, columns: list[int]) -> list[Any]:
    return [None if row is None or column < 0 else table.rows[row][column] for column in columns]


class Overlay(Algorithm):
    """An overlay whose output has the fields of the input."""

    section = "Overlay"
    operation = ""
    needs_overlay = True

    def declare(self) -> None:
        self.add_source()
        self.add_source("OVERLAY", "Overlay layer", optional=not self.needs_overlay)
        self.declare_fields()
        self.add_advanced(
            QgsProcessingParameterBoolean("KEEP_LOWER_DIMENSIONS", "Keep lower dimensions", False),
            "Also keeps the lines and points in which features merely touch. Write to a GeoPackage, "
            "which can mix them with areas.")
        self.add_precision_and_output()

    def declare_fields(self) -> None:
        pass

    def schema(self, job: Job, input: Table, overlay: Table) -> Schema:
        return input.source.fields(), lambda a, b: input.rows[a or 0]

    def perform(self, job: Job) -> dict[str, Any]:
        input, overlay = job.read(), job.read("OVERLAY")
        fields, values = self.schema(job, input, overlay)
        job.warn_of_invalid_features()
        options = job.options()
        options.keep_lower_dimensions = job.get("Boolean", "KEEP_LOWER_DIMENSIONS")
        pieces = vesica.overlay(self.operation, input.layer, overlay.layer, context=options)
        job.log_error_bound(options)
        kinds = [QgsWkbTypes.geometryType(table.source.wkbType()) for table in (input, overlay)]
        return job.write("OUTPUT", fields, [(wkb, values(*parents)) for wkb, parents in pieces],
                         min(kinds) if self.operation == "intersection" else kinds[0])


class Combination(Overlay):
    """An overlay whose output has fields of both layers."""

    def declare_fields(self) -> None:
        for side in ("Input", "Overlay"):
            self.addParameter(QgsProcessingParameterField(
                f"{side.upper()}_FIELDS", f"{side} fields to keep (leave empty to keep all fields)",
                parentLayerParameterName=side.upper(), allowMultiple=True, optional=True))
        self.add_advanced(
            QgsProcessingParameterString("OVERLAY_FIELDS_PREFIX", "Overlay fields prefix", optional=True),
            "Goes before the names of the overlay's fields. A name that is taken gets a number.")

    def schema(self, job: Job, input: Table, overlay: Table) -> Schema:
        first, second = (chosen_fields(job, name, table) or table.source.fields().allAttributesList()
                         for name, table in (("INPUT_FIELDS", input), ("OVERLAY_FIELDS", overlay)))
        fields = QgsProcessingUtils.combineFields(
            QgsProcessingUtils.indicesToFields(first, input.source.fields()),
            QgsProcessingUtils.indicesToFields(second, overlay.source.fields()),
            job.get("String", "OVERLAY_FIELDS_PREFIX"))
        return fields, lambda a, b: _values(input, a, first) + _values(overlay, b, second)


class Intersection(Combination):
    """Gives the part that each input feature shares with each overlay feature, with the fields of both."""

    title = "Intersection"
    operation = "intersection"


class Union(Combination):
    """Gives the intersections of the two layers, and what is left of each feature of either.

    Without an overlay layer, it cuts the input where it overlaps itself, and gives each part once for
    each feature that covers it.
    """

    title = "Union"
    operation = "union"
    needs_overlay = False

    def perform(self, job: Job) -> dict[str, Any]:
        if job.has("OVERLAY"):
            return super().perform(job)
        table, options = job.read(), job.options()
        rows = [(wkb, table.rows[parent or 0])
                for wkb, parents in table.layer.planarize(context=options) for parent in parents]
        job.log_error_bound(options)
        return job.write("OUTPUT", table.source.fields(), rows)


class SymDifference(Combination):
    """Gives the part of each feature of either layer that lies outside the other layer."""

    title = "Symmetrical difference"
    operation = "sym-difference"


class Identity(Combination):
    """Cuts the input by the overlay. The parts within an overlay feature get its fields too."""

    title = "Identity"
    operation = "identity"


class Update(Overlay):
    """Replaces the input by the overlay where that lies.

    The output has the input's fields. An overlay feature fills those that have the same name as its own.
    """

    title = "Update"
    operation = "update"

    def schema(self, job: Job, input: Table, overlay: Table) -> Schema:
        fields = input.source.fields()
        columns = [overlay.source.fields().lookupField(name) for name in fields.names()]
        return fields, lambda a, b: _values(overlay, b, columns) if a is None else input.rows[a]


class Clip(Overlay):
    """Keeps the part of each input feature that lies within the overlay."""

    title = "Clip"
    operation = "clip"


class Erase(Overlay):
    """Keeps the part of each input feature that lies outside the overlay."""

    title = "Erase (difference)"
    operation = "erase"
