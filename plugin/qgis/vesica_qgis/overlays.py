"""The algorithms on two layers."""
from __future__ import annotations

from typing import Any, Callable, Optional

import vesica
from qgis.core import (QgsFields, QgsProcessingException, QgsProcessingParameterBoolean,
                       QgsProcessingParameterField, QgsProcessingParameterString, QgsWkbTypes)

from .algorithm import Algorithm
from .geometry_types import multi_unless_point
from .job import Job
from .self_union import self_union
from .table import Table, combine_fields

#: The output's fields, and the function that gives their values for a pair of parents.
Schema = tuple[QgsFields, Callable[[Optional[int], Optional[int]], list[Any]]]


def _native_order(piece: vesica.Piece) -> tuple[bool, bool, int, int]:
    """What both layers cover comes first, then the rest of the input, and then the rest of the overlay."""
    a, b = piece.parents
    return a is None, b is None, a or 0, b or 0


class Overlay(Algorithm):
    """An overlay whose output has the fields of the input."""

    section = "Overlay"
    operation = ""
    needs_overlay = True
    #: Whether what lies outside the other layer is kept, and with it the features without geometry.
    keeps_rest_of_input = False
    keeps_rest_of_overlay = False
    keeps_fids = False

    def declare(self) -> None:
        self.add_source()
        self.add_source("OVERLAY", "Overlay layer", optional=not self.needs_overlay)
        self.declare_fields()
        self.add_advanced(
            QgsProcessingParameterBoolean("KEEP_LOWER_DIMENSIONS", "Keep lower dimensions", False),
            "Also keeps the lines and points in which features merely touch. Write to a GeoPackage, "
            "which can mix them with areas.")
        self.add_minimum_area()
        self.add_precision()
        self.add_sink("OUTPUT", self.title)

    def declare_fields(self) -> None:
        pass

    def schema(self, job: Job, input: Table, overlay: Table) -> Schema:
        return input.source.fields(), lambda a, b: input.rows[a or 0]

    def layer_type(self, input: Any, overlay: Any) -> Any:
        """The type of the output, from those of the two layers."""
        return multi_unless_point(input)

    def _without_geometry(self, job: Job, input: Table, overlay: Table) -> list[vesica.Piece]:
        for table, is_kept in ((input, self.keeps_rest_of_input), (overlay, self.keeps_rest_of_overlay)):
            if is_kept and table.empties:
                job.feedback.pushWarning(f"Features of {table.label} that are left out, as their geometry is "
                                         f"empty: {table.summarize(sorted(table.empties))}.")
        return [*(vesica.Piece(None, (a, None)) for a in input.nulls if self.keeps_rest_of_input),
                *(vesica.Piece(None, (None, b)) for b in overlay.nulls if self.keeps_rest_of_overlay)]

    def perform(self, job: Job) -> dict[str, Any]:
        input, overlay = job.read(), job.read("OVERLAY", is_all_used=self.keeps_rest_of_overlay)
        fields, values = self.schema(job, input, overlay)
        job.warn_of_invalid_features()
        options = job.options()
        options.keep_lower_dimensions = job.get("Boolean", "KEEP_LOWER_DIMENSIONS")
        options.minimum_area = job.amount("MINIMUM_AREA")
        pieces = vesica.overlay(self.operation, input.layer, overlay.layer, context=options)
        job.log_error_bound(options)
        pieces += self._without_geometry(job, input, overlay)
        rows = [(wkb, values(*parents)) for wkb, parents in sorted(pieces, key=_native_order)]
        layer_type = self.layer_type(input.source.wkbType(), overlay.source.wkbType())
        return job.write("OUTPUT", fields, rows, layer_type, self.keeps_fids)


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
        first, second = (job.columns(name, table) or table.source.fields().allAttributesList()
                         for name, table in (("INPUT_FIELDS", input), ("OVERLAY_FIELDS", overlay)))
        prefix = job.get("String", "OVERLAY_FIELDS_PREFIX")
        return (combine_fields(input.fields(first), overlay.fields(second), prefix),
                lambda a, b: input.values(a, first) + overlay.values(b, second))


class Intersection(Combination):
    """Gives the part that each input feature shares with each overlay feature, with the fields of both."""

    title = "Intersection"
    operation = "intersection"

    def layer_type(self, input: Any, overlay: Any) -> Any:
        return QgsWkbTypes.multiType(min(input, overlay, key=QgsWkbTypes.wkbDimensions))


class Union(Combination):
    """Gives the intersections of the two layers, and what is left of each feature of either.

    Without an overlay layer, it cuts the input where it overlaps itself, and gives each part once for
    each feature that covers it.
    """

    title = "Union"
    operation = "union"
    needs_overlay = False
    keeps_rest_of_input = keeps_rest_of_overlay = True

    def layer_type(self, input: Any, overlay: Any) -> Any:
        return QgsWkbTypes.multiType(input)

    def perform(self, job: Job) -> dict[str, Any]:
        if job.has("OVERLAY"):
            return super().perform(job)
        if job.amount("MINIMUM_AREA"):
            raise QgsProcessingException("MINIMUM_AREA needs an overlay layer. To merge the slivers of one "
                                         "layer, use \"Clean coverage\".")
        return self_union(job)


class SymDifference(Combination):
    """Gives the part of each feature of either layer that lies outside the other layer."""

    title = "Symmetrical difference"
    operation = "sym-difference"
    keeps_rest_of_input = keeps_rest_of_overlay = True


class Identity(Combination):
    """Cuts the input by the overlay. The parts within an overlay feature get its fields too."""

    title = "Identity"
    operation = "identity"
    keeps_rest_of_input = True


class Update(Overlay):
    """Replaces the input by the overlay where that lies.

    The output has the input's fields. An overlay feature fills those that have the same name as its own.
    """

    title = "Update"
    operation = "update"
    keeps_rest_of_input = keeps_rest_of_overlay = True

    def schema(self, job: Job, input: Table, overlay: Table) -> Schema:
        fields = input.source.fields()
        columns = [overlay.source.fields().lookupField(name) for name in fields.names()]
        return fields, lambda a, b: overlay.values(b, columns) if a is None else input.rows[a]


class Clip(Overlay):
    """Keeps the part of each input feature that lies within the overlay."""

    title = "Clip"
    operation = "clip"
    keeps_fids = can_edit_in_place = True


class Erase(Overlay):
    """Keeps the part of each input feature that lies outside the overlay."""

    title = "Erase (difference)"
    operation = "erase"
    keeps_rest_of_input = keeps_fids = can_edit_in_place = True
