"""Writes features and pieces as DXF, with the true curves of the drawings that they came from."""
from __future__ import annotations

import numbers
from ctypes import c_double, c_size_t
from typing import Any, Iterable, Mapping

from . import _abi
from ._context import Handle, Session
from ._drawing import Drawing
from ._errors import BadInput, Warn, report
from ._files import Target, publish
from ._formats import operand
from ._layer import Piece, geometry_of
from ._provenance import Feature, Origins, Stretch, Traceable
from ._units import Unit, metres_of, symbol_of

#: The writer traces each feature to at most this many drawings.
_MAX_ORIGINS = 2


def _origins_of(feature: Any) -> tuple[Origins, ...]:
    return feature._origins if isinstance(feature, Traceable) else ()


def _fields_of(feature: Any) -> Mapping[str, Any]:
    if isinstance(feature, Feature):
        return feature.fields
    return dict(feature.items()) if hasattr(feature, "GetFID") else {}


def _common_unit(features: list[Any], other: Drawing | None, unit: Unit | None) -> float:
    """The unit to state, in metres. Nothing is converted, so the drawings behind `features` must agree."""
    stated = None if unit is None else metres_of(unit)
    layers = {id(layer): layer for feature in features for layer in _origins_of(feature)}
    units = {stated or 0, *(origin.metres for layer in layers.values() for origin in layer.values())} - {0}
    units |= {metres_of(other.unit)} if other is not None and other.unit else set()
    if len(units) > 1 and stated != 0:
        raise BadInput(f"the units {' and '.join(str(symbol_of(each)) for each in sorted(units))} are mixed: "
                       "read the drawings in the unit to write")
    return max(units, default=0) if stated is None else stated


class _Writer(Handle):
    """A writer of the format "dxf" or "svg", which the library makes from `settings`."""

    def __init__(self, format: str, layer: str | None, *settings: float) -> None:
        super().__init__(f"{format}_free")
        self._session, self._format = Session(), format
        self._session.call(f"{format}_new", *settings, self._as_parameter_)
        self._session.call(f"{format}_set_layer", self, _abi.text(layer or ""), layer is not None)

    def _add_value(self, name: str, value: Any) -> None:
        if isinstance(value, numbers.Integral):
            kind, text = _abi.INTEGER, str(int(value))
        else:
            kind, text = _abi.REAL if isinstance(value, float) else _abi.TEXT, str(value)
        number = 0 if kind == _abi.TEXT else float(text)
        self._session.call(f"{self._format}_add_value", self, _abi.text(name), kind, _abi.text(text),
                           number)

    def _provenance(self, feature: Any) -> Iterable[Stretch]:
        """A drawing's own feature runs along the whole of each of its segments."""
        if isinstance(feature, Piece):
            return feature.provenance
        self._session.call("count_segments", *operand(feature.geometry), count := c_size_t())
        return (Stretch(segment, 0, 0, segment, 0, 1) for segment in range(count.value))

    def _trace(self, feature: Any) -> list[Stretch]:
        """Tells the library the drawings behind a feature, and gives its provenance in terms of those."""
        origins, drawings, rows = _origins_of(feature), dict[Any, int](), list[Stretch]()
        for row in self._provenance(feature) if origins else ():
            origin = origins[row.layer].get(row.feature)
            if origin and origin.has_fitted_arcs:
                layer = drawings.setdefault(origin.drawing, len(drawings))
                rows.append(row._replace(layer=layer, feature=origin.feature))
        for drawing, layer in list(drawings.items())[:_MAX_ORIGINS]:
            self._session.call(f"{self._format}_set_origin", self, layer, drawing)
        return [row for row in rows if row.layer < _MAX_ORIGINS]

    def add(self, feature: Any, fields: Mapping[str, Any]) -> None:
        geometry, rows = geometry_of(feature), self._trace(feature)
        for name, value in fields.items():
            if value is not None:
                self._add_value(name, value)
        flat = [number for row in rows for number in row]
        self._session.call(f"{self._format}_add", self,
                           *((None, 0) if geometry is None else operand(geometry)),
                           (c_double * len(flat))(*flat), len(rows))

    def write(self, target: Target, features: list[Any], fields: Iterable[Mapping[str, Any]] | None,
              warn: Warn | None) -> None:
        rows = list(map(_fields_of, features) if fields is None else fields)
        if len(rows) != len(features):
            raise BadInput(f"there are {len(rows)} sets of fields for {len(features)} features: "
                           "give one each")
        for index, (feature, row) in enumerate(zip(features, rows)):
            try:
                self.add(feature, row)
            except BadInput as error:
                raise BadInput(f"the feature at index {index}: {error}") from None
        content = self._session.run_for_bytes(f"{self._format}_write", self)
        report(_abi.texts(f"{self._format}_warning", self), warn)
        publish(target, content)


class _DxfWriter(_Writer):
    def __init__(self, metres: float, layer: str | None, outlines: bool, version: str) -> None:
        super().__init__("dxf", layer, metres, 0)
        self._session.call("dxf_set_outlines", self, outlines)
        self._session.call("dxf_set_version", self, _abi.text(version))

    def add_other(self, drawing: Drawing) -> None:
        if drawing._file is None:
            raise BadInput(f"{drawing.name} lost its other entities when it was pickled: read it again")
        self._session.call("dxf_add_other", self, drawing._file)


def _listed(features: Iterable[Any]) -> list[Any]:
    if isinstance(features, (str, bytes)):
        raise TypeError("a drawing is made from a list of geometries, not from one")
    return list(features)


def write_dxf(target: Target, features: Iterable[Any], *, fields: Iterable[Mapping[str, Any]] | None = None,
              layer: str | None = None, unit: Unit | None = None, outlines: bool = False,
              version: str = "R2010", other: Drawing | None = None, warn: Warn | None = None) -> None:
    """Writes geometries, features or pieces. `fields` has a mapping for each, in place of its own.

    The drawing layer is `layer`, or else the field "Layer", or else 0. `unit` is that of the coordinates.
    With `outlines`, each ring is a closed contour. `other` is a drawing that was read with `keep_other`,
    whose text and the like are copied.
    """
    features = _listed(features)
    writer = _DxfWriter(_common_unit(features, other, unit), layer, outlines, version)
    if other is not None:
        writer.add_other(other)
    writer.write(target, features, fields, warn)
