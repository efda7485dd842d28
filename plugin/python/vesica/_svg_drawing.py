"""Reads SVG as a drawing, and writes it for cutters."""
from __future__ import annotations

from typing import Any, Iterable, Mapping

from ._context import Context, Session
from ._drawing import Drawing, Source, _File, _fit
from ._dxf import _common_unit, _listed, _Writer
from ._errors import Warn
from ._files import Target
from ._units import Unit


def read_svgs(sources: Iterable[Source | tuple[Source, str | None]], *, unit: Unit | None = None,
              nest: bool = False, max_error: float = 0, skip_damaged: bool = False,
              warn: Warn | None = None, context: Context | None = None) -> list[Drawing]:
    """Reads SVG files that will be used together, as `read_dxfs` reads DXF."""
    if isinstance(sources, (str, bytes)):
        raise TypeError("read_svgs takes a list of drawings: read_svg reads one")
    session = Session(context)
    pairs = (source if isinstance(source, tuple) else (source, None) for source in sources)
    files = [_File(session, source, layer, skip_damaged, "drawing_read_svg") for source, layer in pairs]
    return _fit(session, files, unit, nest, max_error, warn)


def read_svg(source: Source, *, layer: str | None = None, unit: Unit | None = None, nest: bool = False,
             max_error: float = 0, skip_damaged: bool = False, warn: Warn | None = None,
             context: Context | None = None) -> Drawing:
    """Reads the shapes of an SVG file, with y up, and in millimetres if it has a size."""
    return read_svgs([(source, layer)], unit=unit, nest=nest, max_error=max_error, skip_damaged=skip_damaged,
                     warn=warn, context=context)[0]


def write_svg_drawing(target: Target, features: Iterable[Any], *,
                      fields: Iterable[Mapping[str, Any]] | None = None, layer: str | None = None,
                      unit: Unit | None = None, outlines: bool = False, warn: Warn | None = None) -> None:
    """Writes geometries, features or pieces at their true size, as `write_dxf` does. `write_svg` draws
    a picture instead.
    """
    features = _listed(features)
    writer = _Writer("svg", layer, _common_unit(features, None, unit), outlines)
    writer.write(target, features, fields, warn)
