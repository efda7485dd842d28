"""What the functions on GeoDataFrames share. Shapely only converts, and builds and parts collections."""
from __future__ import annotations

import base64
import dataclasses
import functools
import warnings
from contextlib import contextmanager
from ctypes import c_double
from typing import Any, Iterator, NamedTuple

import geopandas
import numpy
import shapely

from . import _abi
from ._bulk import Collector
from ._columns import shapely_from_wkb
from ._context import Context, Session
from ._errors import caller_level
from ._layer import Layer
from ._notebook import picture

POINT, LINE, AREA, MISSING, COLLECTION = 0, 1, 2, -1, 3
#: By Shapely's number for a type, whose -1 for None is the last.
_KINDS = numpy.array([POINT, LINE, LINE, AREA, POINT, LINE, AREA, COLLECTION, MISSING])
_WKB_COLLECTION = 7
_MULTI = (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)


def geometries_of(frame: Any) -> Any:
    """A NumPy array, which is not the caller's to change."""
    return numpy.asarray(frame.geometry.array)


def kinds_of(geometries: Any) -> Any:
    """POINT, LINE, AREA, MISSING or COLLECTION for each."""
    return _KINDS[shapely.get_type_id(geometries)]


def dimensions_among(kinds: Any) -> set[int]:
    return {kind for kind in (POINT, LINE, AREA) if kind in kinds}


def parts_of_kind(collections: Any, kind: int) -> tuple[Any, int]:
    """The parts of one kind in each collection as one geometry or None, and the number of other parts."""
    parts, owners = shapely.get_parts(collections, return_index=True)
    parts, members = shapely.get_parts(parts, return_index=True)
    is_kept = kinds_of(parts) == kind
    parts, owners = parts[is_kept], owners[members][is_kept]
    kept = numpy.full(len(collections), None, dtype=object)
    if len(parts):
        _MULTI[kind](parts, indices=owners, out=kept)
        is_alone = numpy.bincount(owners)[owners] == 1
        kept[owners[is_alone]] = parts[is_alone]
    return kept, int((~is_kept).sum())


def boxes_of(layer: Layer) -> Any:
    """xmin, ymin, xmax and ymax of each feature. One without points has xmin > xmax."""
    _abi.function("layer_boxes")(layer, boxes := (c_double * (4 * len(layer)))())
    return numpy.array(boxes, dtype=float).reshape(-1, 4)


class Result(NamedTuple):
    """Pieces as arrays. `parents` has a row for each, of its first few."""

    geometries: Any
    parents: Any


def _may_hold(wkb: bytes, kind: int) -> bool:
    """By the type of a straight piece, to which Z and M add thousands."""
    number = (wkb[1] | wkb[2] << 8) % 1000
    return number == _WKB_COLLECTION or (number - 1) % 3 == kind


def run(context: Context | None, width: int, name: str, *arguments: Any, only: int | None = None) -> Result:
    """A call on layers that gives straight pieces, each with at least `width` parents.

    A piece that can hold nothing of the kind `only` is not converted, and is None.
    """
    collector = Collector(Session(context))
    collector.run(name, *arguments, collector.callback())
    parents, offsets = (numpy.array(numbers, dtype=numpy.int64) for numbers in collector.parent_table())
    wkbs = collector.wkbs()
    if only is not None:
        wkbs = [wkb if _may_hold(wkb, only) else None for wkb in wkbs]
    return Result(shapely_from_wkb(wkbs), parents[offsets[:-1, None] + numpy.arange(width)])


@contextmanager
def context_with(context: Context | None, **options: Any) -> Iterator[Context]:
    """A copy with other options, whose error bound goes to the original."""
    copy = dataclasses.replace(context or Context(), **options)
    yield copy
    if context:
        context.error_bound = copy.error_bound


def take(table: Any, rows: Any) -> Any:
    """Some rows by position, numbered anew. -1 gives a row of missing values."""
    return table.reset_index(drop=True).reindex(rows).reset_index(drop=True)


def with_geometries(frame: Any, geometries: Any) -> Any:
    """A copy of a GeoDataFrame or a GeoSeries."""
    series = geopandas.GeoSeries(geometries, index=frame.index, crs=frame.crs, name=frame.geometry.name)
    if isinstance(frame, geopandas.GeoSeries):
        return series
    frame = frame.copy()
    frame[series.name] = series.array
    return frame


def warn(message: str) -> None:
    warnings.warn(message, UserWarning, caller_level())


def warn_of_other_crs(left: Any, right: Any) -> None:
    """The message starts as GeoPandas's does, so that the same filters catch it."""
    if left.crs != right.crs:
        left_name, right_name = (frame.crs and frame.crs.to_string()[:50] for frame in (left, right))
        warn("CRS mismatch between the CRS of left geometries and the CRS of right geometries, which are "
             f"{left_name} and {right_name}. Use `to_crs()` on one of them.")


def _svg(frame: Any) -> str | None:
    return picture(geometries_of(frame), "rows")


def _html(frame: Any) -> str | None:
    svg, table = _svg(frame), getattr(type(frame), "_repr_html_", None)
    if svg is None:
        return table(frame) if table else None
    # As an image, its style sheet stays out of the page.
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    return f'<img alt="The geometries" src="{source}">' + ((table(frame) if table else None) or "")


def pictured(frame: Any) -> Any:
    """Makes a notebook draw this one object. Its type, its copies and its pickle are GeoPandas's own."""
    for name, method in (("_repr_svg_", _svg), ("_repr_html_", _html)):
        object.__setattr__(frame, name, functools.partial(method, frame))
    return frame
