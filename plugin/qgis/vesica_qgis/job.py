"""One run of an algorithm: QGIS's features into the library, and its pieces back out."""
from __future__ import annotations

from typing import Any, Callable, Iterator

import vesica
from qgis.core import (QgsCoordinateReferenceSystem, QgsFeature, QgsFeatureRequest, QgsFeatureSink, QgsFields,
                       QgsProcessingException, QgsProcessingOutputLayerDefinition, QgsVectorLayer)

from . import drawing, geometry_types
from .compat import FIELD_NAMES, SKIP_VALIDITY_CHECKS
from .destination import Destination, fids_are_a_key
from .table import Row, Table

#: The default error of flattening, as a share of the layer's size: a millimetre in ten kilometres.
_FLATTENING_SHARE = 1e-7
_FEATURES_BETWEEN_REPORTS = 64
#: Reading, computing and writing each take a third of the progress bar.
_READING, _COMPUTING, _WRITING = range(3)


class Job:
    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any, feedback: Any) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self._tables: list[Table] = []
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

    def _request(self, table: Table) -> QgsFeatureRequest:
        """The first source sets the coordinate system, and a later one is brought into it."""
        request, crs = QgsFeatureRequest(), table.source.sourceCrs()
        if not self._tables:
            self.crs = crs
        elif crs.isValid() != self.crs.isValid():
            self.feedback.pushWarning("One layer has no coordinate system, so it gets the other's.")
            self.crs = crs if crs.isValid() else self.crs
        elif crs != self.crs:
            self.feedback.pushInfo(f"Reprojecting {table.label} to {self.crs.userFriendlyIdentifier()}.")
            request.setDestinationCrs(self.crs, self._context.transformContext())
        return request

    def read(self, name: str = "INPUT", visit: Callable[[Any], None] | None = None,
             takes_broken: bool = False) -> Table:
        """Reads a source, and shows each of its features to `visit`."""
        source = self.get("Source", name)
        if source is None:
            raise QgsProcessingException(self._algorithm.invalidSourceError(self._parameters, name))
        table = Table(source, f'the {name.lower()} "{source.sourceName()}"')
        request, lost = self._request(table), list[int]()
        request.setTransformErrorCallback(lambda feature: lost.append(feature.id()))
        features = source.getFeatures(request, SKIP_VALIDITY_CHECKS)
        for feature in self._counted(_READING, features, source.featureCount(), len(self._tables) / 2, 1 / 2):
            table.add(feature)
            if visit:
                visit(feature)
        if not takes_broken:
            table.refuse_broken()
        if lost:
            raise QgsProcessingException(f"Feature {lost[0]} of {table.label} cannot be reprojected.")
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
        return Destination.of_parameter(self.raw(name))

    def options(self, makes_arcs: bool = False, size: float = 0) -> vesica.Context:
        """The library's options. QGIS would flatten arcs feature by feature, so that is done here."""
        options = vesica.Context(progress=lambda done: self._report(_COMPUTING, done),
                                 warn=self.feedback.pushWarning)
        options.tolerance, options.grid = (self.get("Double", name) if self.has(name) else 0
                                           for name in ("TOLERANCE", "GRID_SIZE"))
        if not self.destination().holds_curves and (makes_arcs or self._has_arcs()):
            extent = self._tables[0].source.sourceExtent() if self._tables else None
            size = max(size, extent.width(), extent.height()) if extent else size
            options.flattening = self.get("Double", "MAX_ERROR") or _FLATTENING_SHARE * (size or 1)
            self.feedback.pushWarning("The output format has no curves, so arcs are replaced by chords "
                                      f"within {options.flattening:.3g} of them. A GeoPackage keeps them.")
        return options

    def _has_arcs(self) -> bool:
        return any(table.layer.count_arcs() for table in self._tables)

    def log_error_bound(self, options: vesica.Context) -> None:
        self.feedback.pushInfo(f"No boundary moved by more than {options.error_bound:.3g}.")

    def _layer_type(self, destination: Destination, geometries: list[bytes], preferred: Any) -> Any:
        curved = self._has_arcs() and self.destination().holds_curves
        layer_type = geometry_types.common_type(geometries, preferred, curved)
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

    def _write_drawing(self, name: str, fields: QgsFields, rows: list[Row]) -> str:
        if isinstance(self.raw(name), QgsProcessingOutputLayerDefinition) and self.raw(name).useRemapping():
            raise QgsProcessingException("A DXF file is written whole, so nothing can be appended to it. "
                                         "Write a new file, or append to a GeoPackage.")
        path = str(self.get("OutputLayer", name)).partition("|")[0]
        drawing.write(path, fields, rows, self.crs, self.feedback)
        self._report(_WRITING, 1)
        return path

    def write(self, name: str, fields: QgsFields, rows: list[Row], preferred_type: Any,
              keep_fids: bool = False) -> dict[str, Any]:
        """Writes a layer whose type is as near to `preferred_type` as its geometries allow."""
        place = self.destination(name)
        if place.is_drawing:
            return {name: self._write_drawing(name, fields, rows)}
        layer_type = self._layer_type(place, [wkb for wkb, _ in rows if wkb], preferred_type)
        keep_fids = keep_fids and self._can_keep_fids(place, fields, rows)
        flags = [] if keep_fids else [QgsFeatureSink.SinkFlag.RegeneratePrimaryKey]
        sink, destination = self.get("Sink", name, fields, layer_type, self.crs, *flags)
        if sink is None and name != "OUTPUT":
            return {}
        if sink is None:
            raise QgsProcessingException(self._algorithm.invalidSinkError(self._parameters, name))
        for wkb, values in self._counted(_WRITING, rows, len(rows)):
            feature = QgsFeature(fields)
            feature.setAttributes(values)
            if wkb:
                feature.setGeometry(geometry_types.to_geometry(wkb, layer_type))
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(f"Cannot write a feature to {destination}: {sink.lastError()}")
        if not sink.flushBuffer():
            raise QgsProcessingException(f"Cannot write to {destination}: {sink.lastError()}")
        self._report(_WRITING, 1)
        return {name: destination}
