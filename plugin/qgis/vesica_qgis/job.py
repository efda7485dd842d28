"""One run of an algorithm: QGIS's features into the library, and its pieces back out."""
from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, Callable, Iterator

import vesica
from qgis.core import (QgsCoordinateReferenceSystem, QgsFeature, QgsFeatureRequest, QgsFeatureSink, QgsField,
                       QgsFields, QgsProcessingException, QgsVectorLayer)

from . import drawing, geometry_types
from .audit import read_back
from .compat import FIELD_NAMES, REAL_FIELD, SKIP_VALIDITY_CHECKS
from .destination import Destination, fids_are_a_key
from .fitting import Fitting, flattening
from .reprojection import Reprojection
from .table import Row, Table, distinct_fields, is_null

_FEATURES_BETWEEN_REPORTS = 64
#: Reading, computing and writing each take a third of the progress bar.
_READING, _COMPUTING, _WRITING = range(3)


class ArcsSpoiled(Exception):
    """The output, which is not yet open, would spoil the result's arcs. Another job must flatten them.

    Flattening the result instead would turn its slivers into overlaps.
    """


class Job:
    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any, feedback: Any,
                 spoils_arcs: bool = False) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self._spoils_arcs = spoils_arcs
        self._tables: list[Table] = []
        #: How far reading and computing have moved any boundary, once an algorithm has told its part.
        self._error_bound: float | None = None
        self._reprojection_error = 0.0
        self.feedback = feedback
        self.crs = QgsCoordinateReferenceSystem()

    def get(self, kind: str, name: str, *more: Any) -> Any:
        """The value of a parameter, as QGIS's `parameterAs<kind>` gives it."""
        return getattr(self._algorithm, f"parameterAs{kind}")(self._parameters, name, self._context, *more)

    def raw(self, name: str) -> Any:
        return self._parameters.get(name)

    def has(self, name: str) -> bool:
        """Whether a parameter is set. A layer without features is false in Python, but is set."""
        value = self.raw(name)
        return isinstance(value, QgsVectorLayer) or bool(value)

    def is_set(self, name: str) -> bool:
        """Whether an optional number is given, even as 0."""
        return not is_null(self.raw(name)) and self.raw(name) != ""

    def amount(self, name: str) -> float:
        """A parameter that is a number, 0 or more. One that is not set has its default, or else 0."""
        given, value = self.raw(name), float(self.get("Double", name))
        try:  # QGIS would take the default for text that is no number.
            if given and isinstance(given, str):
                float(given)
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf:
            raise QgsProcessingException(f"{name} must be a number, 0 or more, not {given!r}.")
        return value

    def columns(self, name: str, table: Table) -> list[int]:
        """The indices of the fields that a parameter names."""
        return [table.column(each) for each in self.get(FIELD_NAMES, name)] if self.has(name) else []

    def expression_context(self) -> Any:
        source = self.get("Source", "INPUT")
        return self._algorithm.createExpressionContext(self._parameters, self._context, source)

    def _report(self, step: int, done: float) -> bool:
        self.feedback.setProgress(100 * (step + done) / (_WRITING + 1))
        return bool(self.feedback.isCanceled())

    def _counted(self, step: int, items: Any, count: int, start: float = 0,
                 share: float = 1) -> Iterator[Any]:
        """Reports progress. Writing goes on to its end even if cancelled, to leave no half of a layer."""
        for index, item in enumerate(items):
            done = start + share * index / max(count, index + 1)
            if index % _FEATURES_BETWEEN_REPORTS == 0 and self._report(step, done) and step != _WRITING:
                raise vesica.Cancelled("cancelled")
            yield item

    def _reprojection(self, table: Table, is_all_used: bool) -> Reprojection | None:
        """The first source sets the coordinate system, and a later one is brought into it."""
        crs = table.source.sourceCrs()
        if not self._tables:
            self.crs = crs
        elif crs.isValid() != self.crs.isValid():
            self.feedback.pushWarning("One layer has no coordinate system, so it gets the other's.")
            self.crs = crs if crs.isValid() else self.crs
        elif crs != self.crs:
            self.feedback.pushInfo(f"Reprojecting {table.label} to {self.crs.userFriendlyIdentifier()}.")
            return Reprojection(crs, self.crs, self._context.transformContext(), self.amount("MAX_ERROR"),
                                vesica.layer_extent(self._tables[0].layer), is_all_used)
        return None

    def read(self, name: str = "INPUT", visit: Callable[[Any], None] | None = None,
             is_all_used: bool = True, takes_broken: bool = False) -> Table:
        """Reads a source, and shows each of its features to `visit`.

        Unless it `is_all_used`, only its part near the first source matters.
        """
        source = self.get("Source", name)
        if source is None:
            raise QgsProcessingException(self._algorithm.invalidSourceError(self._parameters, name))
        table = Table(source, f'the {name.lower()} "{source.sourceName()}"')
        reprojection, cut = self._reprojection(table, is_all_used), list[int]()
        features = source.getFeatures(QgsFeatureRequest(), SKIP_VALIDITY_CHECKS)
        for feature in self._counted(_READING, features, source.featureCount(), len(self._tables) / 2, 1 / 2):
            if reprojection and not reprojection.move(feature, table.label):
                cut.append(len(table.rows))
            table.add(feature)
            if visit:
                visit(feature)
        if not takes_broken:
            table.refuse_broken()
        if cut:
            self.feedback.pushWarning(f"Features of {table.label} that are cut off where "
                                      f"{self.crs.userFriendlyIdentifier()} ends: {table.summarize(cut)}.")
        self._reprojection_error += reprojection.error if reprojection else 0
        self._tables.append(table)
        return table

    def warn_of_invalid_features(self) -> None:
        context = vesica.Context(progress=lambda done: self.feedback.isCanceled())
        for table in self._tables:
            invalid = sorted({fault.features[0] for fault in table.layer.check(context=context)})
            if invalid:
                self.feedback.pushWarning(f"Invalid features in {table.label}, used as they are: "
                                          f"{table.summarize(invalid)}. \"Check validity\" gives the places.")

    def destination(self, name: str = "OUTPUT") -> Destination:
        if self._algorithm.in_place:
            return Destination.of_edited_layer(self._tables[0].source.wkbType())
        place = Destination.of_parameter(self.raw(name))
        return replace(place, holds_curves=False) if self._spoils_arcs and name == "OUTPUT" else place

    def plain_options(self) -> vesica.Context:
        """The library's options, with none that changes a result."""
        return vesica.Context(progress=lambda done: self._report(_COMPUTING, done),
                              warn=self.feedback.pushWarning)

    def options(self, makes_arcs: bool = False, size: float = 0) -> vesica.Context:
        """The library's options. QGIS would flatten arcs feature by feature, so that is done here."""
        options = self.plain_options()
        options.tolerance, options.grid = self.amount("TOLERANCE"), self.amount("GRID_SIZE")
        if not self.destination().holds_curves and (makes_arcs or self._has_arcs()):
            extent = self._tables[0].source.sourceExtent() if self._tables else None
            size = max(size, extent.width(), extent.height()) if extent else size
            options.flattening = flattening(self.amount("MAX_ERROR"), size, self.feedback, self._spoils_arcs)
        return options

    def _has_arcs(self) -> bool:
        return any(table.layer.count_arcs() for table in self._tables)

    def log_error_bound(self, options: vesica.Context) -> None:
        """If the output's format may move boundaries further, the bound waits until that is written."""
        self._error_bound = self._reprojection_error + options.error_bound
        if self.destination().is_exact:
            self.feedback.pushInfo(f"No boundary moved by more than {self._error_bound:.3g}.")

    def _log_written_bound(self, name: str, error: float) -> None:
        where = "" if name == "OUTPUT" else f" of {name}"
        if self._error_bound is None:
            self.feedback.pushInfo(f"Writing moved no boundary{where} by more than {error:.3g}.")
        else:
            self.feedback.pushInfo(f"No boundary{where} moved by more than {self._error_bound + error:.3g}.")

    def _layer_type(self, destination: Destination, fitted: Fitting, preferred: Any, curved: bool) -> Any:
        geometries = [wkb for wkb, _ in fitted.rows if wkb]
        if destination.driver == "MapInfo File" and len(geometries) < len(fitted.rows):
            return geometry_types.ANY  # With a type, QGIS would write NULL as an empty geometry, and fail.
        keeps_arcs = self.destination().holds_curves and destination.holds_curves and not fitted.is_flattened
        layer_type = geometry_types.common_type(geometries, preferred, curved and keeps_arcs)
        if layer_type != geometry_types.ANY:
            return layer_type
        if geometries and not destination.mixes_kinds:
            raise QgsProcessingException("The result mixes points, lines and areas, which "
                                         f"{destination.label} cannot hold. Write it to a GeoPackage.")
        if destination.is_temporary:
            self.feedback.pushWarning("The result is a layer of collections, which QGIS does not draw. "
                                      "Written to a GeoPackage, each kind of geometry loads as a layer.")
            return geometry_types.collection_type(geometries)
        return layer_type

    def _can_keep_fids(self, destination: Destination, fields: QgsFields, rows: list[Row]) -> bool:
        usable = fids_are_a_key(fields, rows)
        if destination.has_key and not usable:
            self.feedback.pushWarning("The field fid is renumbered, as its values are not distinct integers.")
        return usable

    def _with_areas(self, fields: QgsFields, rows: list[Row]) -> tuple[QgsFields, list[Row]]:
        if self._algorithm.in_place:
            raise QgsProcessingException("An edit in place cannot add a field: leave AREA_FIELD empty.")
        name = self.get("String", "AREA_FIELD")
        area, *others = distinct_fields([QgsField(name, REAL_FIELD), *fields])
        for old, new in zip(fields, others):
            if old.name() != new.name():
                self.feedback.pushWarning(f"AREA_FIELD takes the name of the field {old.name()}, which is "
                                          f"written as {new.name()}.")
        if self.crs.isGeographic():
            self.feedback.pushWarning(f"The field {name} is in square degrees. For square metres, reproject "
                                      "the input.")
        return (distinct_fields([*others, area]),
                [(wkb, [*values, vesica.area(wkb) if wkb else None]) for wkb, values in rows])

    def _write_drawing(self, name: str, fields: QgsFields, rows: list[Row]) -> str:
        if self.destination(name).appends:
            raise QgsProcessingException("A DXF file is written whole, so nothing can be appended to it. "
                                         "Write a new file, or append to a GeoPackage.")
        path = str(self.get("OutputLayer", name)).partition("|")[0]
        drawing.write(path, fields, rows, self.crs, self.get("Enum", "DXF_FORM"), self.feedback)
        self._report(_WRITING, 1)
        return path

    def _fill(self, name: str, fields: QgsFields, fitted: Fitting, layer_type: Any, flags: Any) -> str | None:
        """Gives the place of the layer, or None for an output that is not wanted. Returning closes a file."""
        sink, destination = self.get("Sink", name, fields, layer_type, fitted.crs, flags, {}, [],
                                     fitted.layer_options())
        if sink is None and name != "OUTPUT":
            return None
        if sink is None:
            raise QgsProcessingException(self._algorithm.invalidSinkError(self._parameters, name))
        for wkb, values in self._counted(_WRITING, fitted.rows, len(fitted.rows)):
            feature = QgsFeature(fields)
            feature.setAttributes(values)
            if wkb:
                feature.setGeometry(geometry_types.to_geometry(wkb, layer_type))
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(f"Cannot write a feature to {destination}: {sink.lastError()}")
        if not sink.flushBuffer():
            raise QgsProcessingException(f"Cannot write to {destination}: {sink.lastError()}")
        return str(destination)

    def write(self, name: str, fields: QgsFields, rows: list[Row], preferred_type: Any,
              keep_fids: bool = False, curved: bool | None = None) -> dict[str, Any]:
        """Writes a layer whose type is as near to `preferred_type` as its geometries allow.

        The type is curved if a geometry is, or if `curved`, which by default is whether any source has arcs.
        """
        place, curved = self.destination(name), self._has_arcs() if curved is None else curved
        if name in self._algorithm.measured_outputs and self.has("AREA_FIELD"):
            fields, rows = self._with_areas(fields, rows)
        if place.is_drawing:
            return {name: self._write_drawing(name, fields, rows)}
        fitted = Fitting(place, rows, self.crs, self.amount("MAX_ERROR"), self.feedback)
        transforms = self._context.transformContext()
        fitted.fit(transforms, self.amount("GRID_SIZE"))
        layer_type = self._layer_type(place, fitted, preferred_type, curved)
        if name == "OUTPUT" and place.holds_curves and fitted.spoils_arcs(layer_type, transforms):
            raise ArcsSpoiled
        keep_fids = keep_fids and self._can_keep_fids(place, fields, rows)
        flags = QgsFeatureSink.SinkFlag(0) if keep_fids else QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
        while True:
            destination = self._fill(name, fields, fitted, layer_type, flags)
            if destination is None:
                return {}
            audit = read_back(destination, place, fitted.rows)
            if not fitted.refit(audit):
                break
            layer_type = self._layer_type(place, fitted, preferred_type, curved)
        for warning in audit.warnings:
            self.feedback.pushWarning(warning)
        if not place.is_exact or fitted.error:
            self._log_written_bound(name, fitted.error + audit.shift * fitted.unit)
        self._report(_WRITING, 1)
        return {name: destination}
