"""Reads DXF drawings with their curves."""
from __future__ import annotations

import itertools
import os
from ctypes import c_char_p, c_double, c_int64, c_size_t, c_void_p, string_at
from pathlib import Path
from typing import Iterable, Iterator, Union

from . import _abi
from ._context import Context, Handle, Session
from ._errors import Warn, report
from ._provenance import Feature, Origin
from ._units import Unit, metres_of, symbol_of

#: The path of a file, or its content.
Source = Union[str, os.PathLike[str], bytes]

_SKIP_DAMAGED, _WIDTHS, _KEEP_OTHER = 1, 2, 4


class Drawing:
    """A sequence of features, as `read_dxf` makes it. It serves wherever a layer does."""

    def __init__(self, file: _File, error_bound: float) -> None:
        self.name = file.name
        #: The symbol of the unit of the coordinates, or None.
        self.unit = symbol_of(file.metres)
        #: How many entities of each kind were left out.
        self.skipped = file.skipped()
        #: How far, at most, the fitted arcs lie from the ellipses and splines.
        self.error_bound = error_bound
        self._file: _File | None = file
        self._features = list(file.features(has_fitted_arcs=error_bound > 0))

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_file": None}

    def __len__(self) -> int:
        return len(self._features)

    def __iter__(self) -> Iterator[Feature]:
        return iter(self._features)

    def __getitem__(self, index: int) -> Feature:
        return self._features[index]


class _File(Handle):
    """A drawing in the library."""

    def __init__(self, session: Session, source: Source, layer: str | None, options: int,
                 reader: str = "drawing_read_dxf_with") -> None:
        super().__init__("drawing_free")
        if isinstance(source, (str, os.PathLike)):
            self.name, content = os.fspath(source), Path(source).read_bytes()
        else:
            self.name, content = "the drawing", bytes(memoryview(source))
        session.run(reader, content, len(content), _abi.text(self.name),
                    None if layer is None else _abi.text(layer), options, self._as_parameter_)

    @property
    def metres(self) -> float:
        return float(_abi.function("drawing_unit")(self))

    def skipped(self) -> dict[str, int]:
        count = c_int64()
        return {kind: count.value for kind in _abi.texts("drawing_skipped", self, count)}

    def warnings(self) -> Iterator[str]:
        if self.skipped():
            yield f"{self.name}: skipped " + ", ".join(f"{n} {kind}" for kind, n in self.skipped().items())
        if count := _abi.function("drawing_count_ignored_widths")(self):
            yield (f"{self.name}: the width of {count} polyline{'s' * (count > 1)} is ignored: "
                   "widths=True reads the area that it covers")
        if warning := _abi.function("drawing_warning")(self):
            yield warning.decode(errors="replace")

    def _values(self, feature: int, names: list[str]) -> Iterator[tuple[str, int | float | str]]:
        text, number = c_char_p(), c_double()
        for field, name in enumerate(names):
            kind = _abi.function("drawing_value")(self, feature, field, text, number)
            if kind == _abi.TEXT:
                yield name, (text.value or b"").decode(errors="replace")
            elif kind != _abi.NULL:
                yield name, int(number.value) if kind == _abi.INTEGER else number.value

    def features(self, has_fitted_arcs: bool) -> Iterator[Feature]:
        session, names, metres = Session(), list(_abi.texts("drawing_field", self, None)), self.metres
        wkb, size, entity = c_void_p(), c_size_t(), c_int64()
        for index in range(_abi.function("drawing_count")(self)):
            session.call("drawing_feature", self, index, wkb, size, entity)
            yield Feature(string_at(wkb, size.value), entity.value, dict(self._values(index, names)),
                          ({0: Origin(self, index, metres, has_fitted_arcs)},))


def _convert(session: Session, files: list[_File], unit: Unit | None) -> list[str]:
    """Brings all to `unit`, or else to the first unit that one has, and tells of what was not asked for."""
    metres = next((file.metres for file in files if file.metres), 0) if unit is None else metres_of(unit)
    warnings = [f"{file.name} is converted from {symbol_of(file.metres)} to {symbol_of(metres)}: "
                'unit="none" keeps its numbers'
                for file in files if unit is None and file.metres not in (0, metres)]
    for file in files:
        session.call("drawing_set_unit", file, metres)
    return warnings


def _fit(session: Session, files: list[_File], unit: Unit | None, nest: bool, max_error: float,
         warn: Warn | None) -> list[Drawing]:
    conversions = _convert(session, files, unit)
    handles = (c_void_p * len(files))(*(file._as_parameter_ for file in files))
    session.run("drawings_fit", handles, len(files), max_error, nest)
    report(itertools.chain(conversions, *(file.warnings() for file in files)), warn)
    return [Drawing(file, session.error_bound) for file in files]


def read_dxfs(sources: Iterable[Source | tuple[Source, str | None]], *, unit: Unit | None = None,
              nest: bool = False, max_error: float = 0, skip_damaged: bool = False, widths: bool = False,
              keep_other: bool = False, warn: Warn | None = None,
              context: Context | None = None) -> list[Drawing]:
    """Reads drawings that will be used together: in one unit, and cut where their true curves meet.

    A source may be a pair, with the name of the one drawing layer to read.
    """
    if isinstance(sources, (str, bytes)):
        raise TypeError("read_dxfs takes a list of drawings: read_dxf reads one")
    session = Session(context)
    pairs = (source if isinstance(source, tuple) else (source, None) for source in sources)
    options = _SKIP_DAMAGED * bool(skip_damaged) + _WIDTHS * bool(widths) + _KEEP_OTHER * bool(keep_other)
    files = [_File(session, source, layer, options) for source, layer in pairs]
    return _fit(session, files, unit, nest, max_error, warn)


def read_dxf(source: Source, *, layer: str | None = None, unit: Unit | None = None, nest: bool = False,
             max_error: float = 0, skip_damaged: bool = False, widths: bool = False, keep_other: bool = False,
             warn: Warn | None = None, context: Context | None = None) -> Drawing:
    """Reads the model space of a text or binary DXF. With `nest`, a closed entity in another is its hole."""
    return read_dxfs([(source, layer)], unit=unit, nest=nest, max_error=max_error, skip_damaged=skip_damaged,
                     widths=widths, keep_other=keep_other, warn=warn, context=context)[0]
