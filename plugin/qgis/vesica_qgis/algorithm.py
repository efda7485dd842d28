"""What all of the provider's algorithms share."""
from __future__ import annotations

import inspect
from contextlib import contextmanager
from typing import Any, Iterator

import vesica
from qgis.core import (QgsProcessingAlgorithm, QgsProcessingException, QgsProcessingParameterBoolean,
                       QgsProcessingParameterDistance, QgsProcessingParameterEnum,
                       QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterField, QgsProcessingParameterNumber,
                       QgsProcessingParameterString, QgsVectorLayer)
from qgis.PyQt.QtGui import QIcon

from . import drawing
from .compat import (ADVANCED, ANY_LAYER, EDITS_IN_PLACE, HIDDEN, NUMERIC_FIELDS, REAL_NUMBER,
                     SKIP_VALIDITY_CHECKS)
from .job import ArcsSpoiled, Job

_MANY_DECIMALS = {"widget_wrapper": {"decimals": 9}}


@contextmanager
def library_errors() -> Iterator[None]:
    """Raises the library's errors as the exception that Processing reports."""
    try:
        yield
    except (vesica.Error, MemoryError) as error:
        raise QgsProcessingException(str(error)) from error


class Algorithm(QgsProcessingAlgorithm):
    """A subclass gives its name to the algorithm, and its docstring to the help panel."""

    title = ""
    section = "Geometry"
    #: The last paragraph of the help.
    promises = """Circular arcs stay arcs, and the result is exactly valid. Invalid input is used as it is: a
        ring encloses what it winds around. To keep arcs, write to a GeoPackage, DXF or a temporary layer."""
    #: Whether the algorithm is offered by "Edit Features In-Place", and whether this run is such an edit.
    can_edit_in_place = False
    in_place = False
    #: The outputs that get the field that AREA_FIELD names.
    measured_outputs: tuple[str, ...] = ("OUTPUT",)

    def declare(self) -> None:
        """Adds the parameters."""
        raise NotImplementedError

    def perform(self, job: Job) -> dict[str, Any]:
        """Does the work, and returns the outputs."""
        raise NotImplementedError

    def createInstance(self) -> Algorithm:
        return type(self)()

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return self.title

    def group(self) -> str:
        return self.section

    def groupId(self) -> str:
        return self.section.lower().replace(" ", "")

    def tags(self) -> list[str]:
        return ["arcs", "curves", "exact", *self.title.lower().split()]

    def icon(self) -> QIcon:
        return self.provider().icon() if self.provider() else super().icon()

    def shortHelpString(self) -> str:
        paragraphs = [*inspect.cleandoc(self.__doc__ or "").split("\n\n"), self.promises]
        return "\n".join(" ".join(text.split()) for text in paragraphs)

    def flags(self) -> Any:
        return super().flags() | EDITS_IN_PLACE if self.can_edit_in_place else super().flags()

    def supportInPlaceEdit(self, layer: Any) -> bool:
        return self.can_edit_in_place and isinstance(layer, QgsVectorLayer) and bool(layer.isSpatial())

    def sourceFlags(self) -> Any:
        """Tells an edit in place that invalid features are not skipped, so it does not add them again."""
        return SKIP_VALIDITY_CHECKS

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        self.in_place = bool(configuration and configuration.get("IN_PLACE"))
        self.declare()
        if not self.in_place:  # An edit in place cannot add a field.
            self.add_advanced(QgsProcessingParameterString("AREA_FIELD", "Area field", optional=True),
                              "Adds a field of this name, with the area of each feature within its true "
                              "curves, in square units of the coordinate system.")
            self.add_advanced(QgsProcessingParameterEnum("DXF_FORM", "Form of DXF output", drawing.FORMS,
                                                         defaultValue=0, optional=True),
                              "Outlines are closed contours for a cutter, each after those within it.")

    def _perform_jobs(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        try:
            return self.perform(Job(self, parameters, context, feedback))
        except ArcsSpoiled:
            feedback.pushInfo("Starting again, to compute the result with chords.")
        return self.perform(Job(self, parameters, context, feedback, spoils_arcs=True))

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        with library_errors():
            try:
                return self._perform_jobs(parameters, context, feedback)
            except vesica.Cancelled:
                if self.in_place:  # An edit that has not failed must have an output.
                    raise
                return {}

    def add_source(self, name: str = "INPUT", label: str = "Input layer", optional: bool = False,
                   holds: Any = None) -> None:
        kinds = [] if holds is None else [holds]
        self.addParameter(QgsProcessingParameterFeatureSource(name, label, kinds, optional=optional))

    def add_fields(self, name: str, label: str, parent: str = "INPUT", numeric: bool = False,
                   several: bool = True) -> None:
        parameter = QgsProcessingParameterField(name, label, None, parent, allowMultiple=several,
                                                optional=True)
        if numeric:
            parameter.setDataType(NUMERIC_FIELDS)
        self.addParameter(parameter)

    def add_sink(self, name: str, label: str, optional: bool = False, holds: Any = ANY_LAYER,
                 can_append: bool = False) -> None:
        self.addParameter(QgsProcessingParameterFeatureSink(
            name, label, holds, optional=optional, createByDefault=not optional, supportsAppend=can_append))

    def add_advanced(self, parameter: Any, help: str) -> None:
        parameter.setFlags(parameter.flags() | ADVANCED)
        parameter.setHelp(help)
        self.addParameter(parameter)

    def add_hidden(self, parameter: Any) -> None:
        """Accepts a parameter of the native algorithm that has no meaning here."""
        parameter.setFlags(parameter.flags() | HIDDEN)
        self.addParameter(parameter)

    def add_number(self, name: str, label: str, default: float, **limits: float) -> None:
        self.addParameter(QgsProcessingParameterNumber(name, label, REAL_NUMBER, default, **limits))

    def add_switch(self, name: str, label: str) -> None:
        self.addParameter(QgsProcessingParameterBoolean(name, label, False))

    def add_distance(self, name: str, label: str, default: float | None, help: str, **more: Any) -> None:
        parameter = QgsProcessingParameterDistance(name, label, default, "INPUT", minValue=0, **more)
        parameter.setMetadata(_MANY_DECIMALS)
        parameter.setHelp(help)
        self.addParameter(parameter)

    def add_small_amount(self, name: str, label: str, help: str) -> None:
        parameter = QgsProcessingParameterNumber(name, label, REAL_NUMBER, optional=True, minValue=0)
        parameter.setMetadata(_MANY_DECIMALS)
        self.add_advanced(parameter, help)

    def add_small_distance(self, name: str, label: str, help: str, parent: str = "INPUT") -> None:
        parameter = QgsProcessingParameterDistance(name, label, None, parent, optional=True, minValue=0)
        parameter.setMetadata(_MANY_DECIMALS)
        self.add_advanced(parameter, help)

    def add_minimum_area(self) -> None:
        self.add_small_amount("MINIMUM_AREA", "Minimum area", "Merges each smaller polygon into the "
                              "neighbour with which it has the longest border. One without neighbours stays.")

    def add_overlap_tolerance(self, effect: str) -> None:
        self.add_small_distance("OVERLAP_TOLERANCE", "Overlap tolerance (INTERLIS)", "Two edges that share "
                                f"an end may meet once more, if they overlap by at most this. {effect}")

    def add_tolerance(self) -> None:
        self.add_small_distance("TOLERANCE", "Tolerance", "Merges what lies within this distance, which "
                                "removes the slivers between two surveys of one boundary.")

    def add_grid_size(self) -> None:
        self.add_small_amount("GRID_SIZE", "Grid size", "Writes every coordinate as a multiple of this. The "
                              "result is still exactly valid, and neighbours still match.")

    def add_max_error(self) -> None:
        self.add_small_distance("MAX_ERROR", "Largest error of flattened arcs", "For an output format "
                                "without curves: how far chords may lie from the arcs that they replace.")

    def add_precision(self) -> None:
        self.add_tolerance()
        self.add_grid_size()
        self.add_max_error()


class Tool(Algorithm):
    """An algorithm on one layer."""

    def declare(self) -> None:
        self.add_source()
        self.declare_options()
        self.add_precision()
        self.declare_outputs()

    def declare_options(self) -> None:
        pass

    def declare_outputs(self) -> None:
        self.add_sink("OUTPUT", self.title)
