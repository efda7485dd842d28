"""Does to a result what its format would do, but so that it stays valid and neighbours still match."""
from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import vesica
from qgis.core import (QgsCoordinateReferenceSystem, QgsFeature, QgsFields, QgsProcessingException,
                       QgsVectorFileWriter)

from .audit import Audit, read_back
from .destination import Destination, driver_item
from .geometry_types import AREAS, parts, to_geometry
from .reprojection import ERROR_IN_DEGREES, WGS_84, Box, Hop
from .table import Row

#: The default error of flattening, as a share of the layer's size: a millimetre in ten kilometres.
_FLATTENING_SHARE = 1e-7
#: Any tolerance sends a layer through one map, and this one merges nothing that rounding can tell apart.
_LEAST_TOLERANCE = 1e-60
#: What is thinner than the error of reprojection is lost, so that is far less than the error of flattening.
_SHARE_OF_MAX_ERROR = 0.01
#: A double needs 17 digits, and GDAL takes up to three off a number that has a run of zeros or nines.
_SIGNIFICANT_FIGURES = 20
#: Rounding cannot make edges cross that lie this many times as far apart as it moves a vertex.
_ROOM_PER_SHIFT = 4
#: A format that moves vertices by more than this share of a layer's size does more than round them.
_MOST_ROUNDING = 0.02
_MOST_REFITS = 3


def flattening(max_error: float, size: float, feedback: Any, spoils_arcs: bool = False) -> float:
    """The error with which to flatten a layer of this size. The user is warned of it."""
    error = max_error or _FLATTENING_SHARE * (size or 1)
    cause = "does not keep these arcs valid" if spoils_arcs else "has no curves"
    feedback.pushWarning(f"The output format {cause}, so arcs are replaced by chords "
                         f"within {error:.3g} of them. A GeoPackage keeps them.")
    return error


def _size(box: Box | None) -> float:
    return max(box[2] - box[0], box[3] - box[1]) if box else 0


class Fitting:
    """The `rows` and the `crs` of one output, which `fit` and `refit` change."""

    def __init__(self, place: Destination, rows: list[Row], crs: QgsCoordinateReferenceSystem,
                 max_error: float, feedback: Any) -> None:
        self._place, self._max_error, self._feedback = place, max_error, feedback
        #: How far vertices may move without harm.
        self._room = 0.0
        self._error_of_images = 0.0
        self._refits = 0
        self._lattice: vesica.Lattice | None = None
        self.rows, self.crs, self.is_flattened = rows, crs, False
        #: How far any boundary has moved, and the greatest length of a unit of `crs`, in the first system.
        self.error, self.unit = 0.0, 1.0

    def fit(self, transforms: Any, grid: float) -> None:
        """Fits the rows to what is known of the format."""
        place = self._place
        self._fit_rows_without_vertices()
        if not place.driver or (place.is_exact and place.holds_curves):
            return
        layer = self._layer()
        box = vesica.layer_extent(layer)
        if box is None:
            return
        if not place.holds_curves and layer.count_arcs():
            error = flattening(self._max_error, _size(box), self._feedback)
            self._settle(layer, vesica.Context(flattening=error))
        if place.appends:
            return
        is_reprojected = place.needs_degrees and self._to_degrees(box, transforms)
        if is_reprojected:
            box, grid = vesica.layer_extent(self._layer()) or box, 0
        self._lattice = vesica.format_lattice(place.driver, box, grid)
        cell = self._lattice.cell if self._lattice else 0
        self._room = cell / (2 * _ROOM_PER_SHIFT)
        if (cell or is_reprojected) and self._has_areas():
            # The images of edges that are closer than their error may have changed places.
            tolerance = max(self._error_of_images, 0 if cell else _LEAST_TOLERANCE)
            self._settle(self._layer(), vesica.Context(grid=cell, tolerance=tolerance))

    def spoils_arcs(self, layer_type: Any, transforms: Any) -> bool:
        """Tries arcs on a lattice in a scratch file, since GDAL can mistake such rings in a geodatabase."""
        if not self._lattice or not self._layer().count_arcs():
            return False
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.layerOptions = self._place.driver, self.layer_options()
        ending = driver_item(self._place.driver, "DMD_EXTENSIONS").partition(" ")[0]
        with TemporaryDirectory() as folder:
            path = str(Path(folder, f"trial.{ending}"))
            writer = QgsVectorFileWriter.create(path, QgsFields(), layer_type, self.crs, transforms, options)
            rows = [row for row in self.rows if row[0]]
            for wkb, _ in rows:
                feature = QgsFeature()
                feature.setGeometry(to_geometry(wkb, layer_type))
                writer.addFeature(feature)
            del writer
            return read_back(path, self._place, rows).is_spoiled

    def refit(self, audit: Audit) -> bool:
        """Fits the rows to what the written file has shown. Tells whether they are to be written again.

        Areas that were moved may be valid one by one, and yet overlap their neighbours.
        """
        is_rounded = audit.shift > self._room and (audit.is_spoiled or self._has_areas())
        if self._refits == _MOST_REFITS or not (is_rounded or audit.is_spoiled):
            return False
        layer, self._refits = self._layer(), self._refits + 1
        size = _size(vesica.layer_extent(layer))
        context = vesica.Context(grid=self._lattice.cell if self._lattice else 0)
        if is_rounded and audit.shift <= _MOST_ROUNDING * size:
            context.tolerance = _ROOM_PER_SHIFT * audit.shift
            self._room = context.tolerance / 2
        elif audit.is_spoiled and layer.count_arcs():
            context.flattening = flattening(self._max_error, size, self._feedback, spoils_arcs=True)
        else:
            return False
        self._settle(layer, context)
        return True

    def layer_options(self) -> list[str]:
        """QGIS's own options, with those for the lattice and for all digits. None at all means its own."""
        ours = dict(self._lattice.options) if self._lattice else {}
        driver, replaced = self._place.driver, set(ours)
        if driver and "SIGNIFICANT_FIGURES" in driver_item(driver, "DS_LAYER_CREATIONOPTIONLIST"):
            ours["SIGNIFICANT_FIGURES"] = str(_SIGNIFICANT_FIGURES)
            replaced.add("COORDINATE_PRECISION")
            if self._place.needs_degrees:  # There GDAL has a default of 7 decimals, which would win.
                ours["COORDINATE_PRECISION"] = "-1"
        defaults = QgsVectorFileWriter.defaultLayerOptions(driver) if ours else []
        return [*(option for option in defaults if option.partition("=")[0] not in replaced),
                *(f"{key}={value}" for key, value in ours.items())]

    def _fit_rows_without_vertices(self) -> None:
        """MapInfo refuses an empty geometry, and FlatGeobuf drops or refuses a NULL one too."""
        if self._place.driver == "MapInfo File":
            self.rows = [(wkb if wkb and vesica.extent(wkb) else None, values) for wkb, values in self.rows]
        elif self._place.driver == "FlatGeobuf":
            count, self.rows = len(self.rows), [row for row in self.rows if row[0] and vesica.extent(row[0])]
            if len(self.rows) < count:
                self._feedback.pushWarning("Features that are left out, as FlatGeobuf cannot hold one "
                                           f"without geometry: {count - len(self.rows)}.")

    def _layer(self) -> vesica.Layer:
        return vesica.Layer(wkb for wkb, _ in self.rows)

    def _has_areas(self) -> bool:
        return any(wkb and parts(wkb, AREAS) for wkb, _ in self.rows)

    def _settle(self, layer: vesica.Layer, context: vesica.Context) -> None:
        # Once a file is written, the run goes on to its end.
        context.progress = lambda done: not self._refits and self._feedback.isCanceled()
        settled = {parents[0]: wkb for wkb, parents in layer.make_valid(context=context)}
        lost = {index for index, (wkb, _) in enumerate(self.rows)
                if wkb and index not in settled and vesica.extent(wkb)}
        if lost:
            self._feedback.pushWarning("Features that are left out, as they are thinner than "
                                       f"{self._place.label} can hold: {len(lost)}.")
        self.rows = [(settled.get(index, wkb), values)
                     for index, (wkb, values) in enumerate(self.rows) if index not in lost]
        self.error += context.error_bound * self.unit
        self.is_flattened |= context.flattening > 0

    def _to_degrees(self, box: Box, transforms: Any) -> bool:
        """Whether the rows had to be reprojected."""
        need = f"The format {self._place.driver} holds only longitude and latitude"
        if not self.crs.isValid() and (max(-box[0], box[2]) > 180 or max(-box[1], box[3]) > 90):
            raise QgsProcessingException(f"{need}, and the layer has no coordinate system: assign one to it.")
        degrees = QgsCoordinateReferenceSystem(WGS_84)
        if not self.crs.isValid() or self.crs == degrees:
            return False
        hop = Hop(self.crs, degrees, transforms, ERROR_IN_DEGREES)
        self.unit = hop.greatest_unit(box)
        hop.max_error = _SHARE_OF_MAX_ERROR * (self._max_error / self.unit or hop.max_error)
        rows: list[Row] = []
        for wkb, values in self.rows:
            if self._feedback.isCanceled():
                raise vesica.Cancelled("cancelled")
            try:
                rows.append((wkb and hop.take(wkb), values))
            except vesica.NoImage as error:
                raise QgsProcessingException(f"{need}, and row {len(rows) + 1} has none: {error}.") from error
        self.rows, self.crs, self._error_of_images = rows, degrees, hop.error
        self.error += hop.error * self.unit
        return True
