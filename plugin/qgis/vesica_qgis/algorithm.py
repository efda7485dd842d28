"""What all of the provider's algorithms share."""
from __future__ import annotations

import inspect
from typing import Any

import vesica
from qgis.core import (QgsProcessing, QgsProcessingAlgorithm, QgsProcessingException,
                       QgsProcessingParameterBoolean, QgsProcessingParameterDefinition,
                       QgsProcessingParameterDistance, QgsProcessingParameterFeatureSink,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterNumber)
from qgis.PyQt.QtGui import QIcon

from .job import Job


class Algorithm(QgsProcessingAlgorithm):
    """A subclass gives its name to the algorithm, and its docstring to the help panel."""

    title = ""
    section = "Geometry"
    #: The last paragraph of the help.
    promises = """Circular arcs stay arcs, and the result is exactly valid. Invalid input is used as it is: a
        ring encloses what it winds around. To keep arcs, write to a GeoPackage or a temporary layer."""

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

    def initAlgorithm(self, configuration: object = None) -> None:
        self.declare()

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        try:
            return self.perform(Job(self, parameters, context, feedback))
        except vesica.Cancelled:
            return {}
        except (vesica.Error, MemoryError) as error:
            raise QgsProcessingException(str(error)) from error

    def add_source(self, name: str = "INPUT", label: str = "Input layer", optional: bool = False) -> None:
        self.addParameter(QgsProcessingParameterFeatureSource(
            name, label, [QgsProcessing.SourceType.TypeVectorAnyGeometry], optional=optional))

    def add_sink(self, name: str, label: str, optional: bool = False) -> None:
        self.addParameter(QgsProcessingParameterFeatureSink(name, label, optional=optional,
                                                            createByDefault=not optional))

    def add_advanced(self, parameter: Any, help: str) -> None:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        parameter.setHelp(help)
        self.addParameter(parameter)

    def add_number(self, name: str, label: str, default: float, **limits: float) -> None:
        self.addParameter(QgsProcessingParameterNumber(name, label, QgsProcessingParameterNumber.Type.Double,
                                                       default, **limits))

    def add_switch(self, name: str, label: str) -> None:
        self.addParameter(QgsProcessingParameterBoolean(name, label, False))

    def add_small_distance(self, name: str, label: str, help: str, parent: str = "INPUT") -> None:
        parameter = QgsProcessingParameterDistance(name, label, None, parent, optional=True, minValue=0)
        parameter.setMetadata({"widget_wrapper": {"decimals": 9}})
        self.add_advanced(parameter, help)

    def add_precision_and_output(self) -> None:
        self.add_small_distance("TOLERANCE", "Tolerance", "Merges what lies within this distance, which "
                                "removes the slivers between two surveys of one boundary.")
        self.add_small_distance("GRID_SIZE", "Grid size", "Writes every coordinate as a multiple of this. "
                                "The result is still exactly valid, and neighbours still match.")
        self.add_small_distance("MAX_ERROR", "Largest error of flattened arcs", "For an output format "
                                "without curves: how far chords may lie from the arcs that they replace.")
        self.add_sink("OUTPUT", self.title)
