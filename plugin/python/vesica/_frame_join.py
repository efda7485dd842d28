"""`sjoin` for GeoDataFrames."""
from __future__ import annotations

from typing import Any

import geopandas
import numpy
import pandas
import shapely

from . import _abi, _frames
from ._bulk import Collector
from ._columns import shapely_to_wkb
from ._context import Context, Session
from ._frames import AREA, geometries_of, kinds_of, take
from ._geometry import relate
from ._join import join_indices
from ._layer import Layer, buffer_style
from ._tree_order import tree_ranks

_PREDICATES = ("intersects", "within", "contains", "contains_properly", "covers", "covered_by", "touches",
               "crosses", "overlaps", "dwithin", None)
#: The places in a DE-9IM matrix at which the first's boundary meets the second.
_BOUNDARY_MEETS = slice(3, 5)


def _pairs(left: Any, right: Any, predicate: str, context: Context | None) -> Any:
    return numpy.array(join_indices(left, right, predicate, False, context), dtype=numpy.intp).reshape(-1, 2)


def _as_boxes(layer: Layer) -> Any:
    """The box of each feature, with its diagonal, which is all there is of a box without area."""
    boxes, shapes = _frames.boxes_of(layer), numpy.full(len(layer), None, dtype=object)
    rows = numpy.flatnonzero(boxes[:, 0] <= boxes[:, 2])
    if len(rows):
        parts = shapely.box(*boxes[rows].T), shapely.linestrings(boxes[rows].reshape(-1, 2, 2))
        shapes[rows] = shapely.geometrycollections(numpy.stack(parts, axis=1))
    return shapes


def _surroundings(geometries: Any, layer: Layer, distance: Any, context: Context | None) -> Layer:
    """All that lies within a distance of each geometry, with true arcs."""
    distances = numpy.broadcast_to(numpy.asarray(distance, dtype=float), len(layer))
    wkbs = numpy.full(len(layer), None, dtype=object)
    wkbs[distances == 0] = shapely_to_wkb(geometries[distances == 0])
    radii = layer._numbers("distances", numpy.where(distances > 0, distances, numpy.nan).tolist())
    with _frames.context_with(None, threads=context.threads if context else 0) as exact:
        buffers = Collector(Session(exact))
        buffers.run("layer_buffer_passes", layer, radii, len(radii),
                    *buffer_style("both", "round", "round", 0), 1, False, buffers.callback(_abi.PassFn))
    for wkb, row in zip(buffers.wkbs(), buffers.parent_table()[0]):
        wkbs[row] = wkb
    return Layer(wkbs.tolist(), context=context)


def _off_boundaries(left: Any, right: Any, second: Layer, pairs: Any, context: Context | None) -> Any:
    """The pairs in which the right does not meet the left's boundary. That of an area is its rings."""
    is_area = kinds_of(left) == AREA
    polygons, rows = shapely.get_parts(numpy.where(is_area, left, None), return_index=True)
    rings, owners = shapely.get_rings(polygons, return_index=True)
    ring, met = _pairs(rings, second, "intersects", context).T
    is_off = ~numpy.isin(pairs[:, 0] * len(right) + pairs[:, 1], rows[owners[ring]] * len(right) + met)
    for pair in numpy.flatnonzero(~is_area[pairs[:, 0]]):
        matrix = relate(left[pairs[pair, 0]], right[pairs[pair, 1]], context=context)
        is_off[pair] = matrix[_BOUNDARY_MEETS] == "FF"
    return pairs[is_off]


def _matches(left: Any, right: Any, predicate: str | None, distance: Any, context: Context | None) -> Any:
    """The positions of each pair of geometries, in GeoPandas's order."""
    first, second = Layer(left, context=context)._whole(), Layer(right, context=context)._whole()
    if predicate is None:
        pairs = _pairs(_as_boxes(first), _as_boxes(second), "intersects", context)
    elif predicate == "dwithin":
        pairs = _pairs(_surroundings(left, first, distance, context), second, "intersects", context)
    elif predicate == "contains_properly":
        pairs = _off_boundaries(left, right, second, _pairs(first, second, "contains", context), context)
    else:
        pairs = _pairs(first, second, predicate, context)
    if predicate == "within":
        return pairs
    return pairs[numpy.lexsort((tree_ranks(_frames.boxes_of(second))[pairs[:, 1]], pairs[:, 0]))]


def _with_unmatched(pairs: Any, side: int, count: int) -> Any:
    """Gives each row of one side that is in no pair a pair with -1, and sorts by that side."""
    unmatched = numpy.setdiff1d(numpy.arange(count), pairs[:, side])
    lone = numpy.full((len(unmatched), 2), -1)
    lone[:, side] = unmatched
    pairs = numpy.concatenate([pairs, lone])
    return pairs[numpy.argsort(pairs[:, side], kind="stable")]


def _index_as_columns(table: Any, suffix: str, other: Any) -> Any:
    """A level without a name is called "index_left" or the like, with its number if there are several."""
    names = list(table.index.names)
    for level, name in enumerate(names):
        if name is None:
            names[level] = f"index_{suffix}{level if len(names) > 1 else ''}"
            if names[level] in table.columns or names[level] in other.columns:
                raise ValueError(f"'{names[level]}' cannot be a column name in the frames being joined")
    return table.rename_axis(index=names).reset_index()


def _joined(frames: list[Any], pairs: Any, main: int, suffixes: tuple[str, str]) -> Any:
    """The frame on the `main` side gives the index and the geometry."""
    geometry, index_names = frames[main].geometry.name, frames[main].index.names
    tables = [pandas.DataFrame(frame if side == main else frame.drop(columns=frame.geometry.name))
              for side, frame in enumerate(frames)]
    tables = [_index_as_columns(tables[side], suffixes[side], tables[1 - side]) for side in (0, 1)]
    clashes = set(tables[0].columns) & set(tables[1].columns)
    if clashes and not any(suffixes):
        raise ValueError(f"columns overlap but no suffix specified: {sorted(clashes, key=str)}")
    for side, suffix in enumerate(suffixes):
        renamed = () if suffix is None else clashes - {geometry} if side == main else clashes
        tables[side] = tables[side].rename(columns={name: f"{name}_{suffix}" for name in renamed})
    joined = pandas.concat([take(table, rows) for table, rows in zip(tables, pairs.T)], axis=1)
    levels = list(tables[main].columns[:len(index_names)])
    joined = joined.set_index(levels)
    joined.index.names = [None if name is None else level for name, level in zip(index_names, levels)]
    return geopandas.GeoDataFrame(joined, geometry=geometry)


def _check_frames(left: Any, right: Any, attributes: list[Any]) -> None:
    for name, frame in (("left", left), ("right", right)):
        if not isinstance(frame, geopandas.GeoDataFrame):
            raise ValueError(f"'{name}_df' should be GeoDataFrame, got {type(frame)}")
    _frames.warn_of_other_crs(left, right)
    for attribute in attributes:
        if attribute not in left or attribute not in right:
            where = ("the right dataframe" if attribute in left else
                     "the left dataframe" if attribute in right else "both of the dataframes")
            raise ValueError(f"Expected column {attribute} is missing from {where}.")
        if attribute in (left.geometry.name, right.geometry.name):
            raise ValueError("Active geometry column cannot be used as an input for on_attribute parameter.")


def _check_options(how: str, predicate: str | None, distance: Any) -> None:
    if how not in ("left", "right", "inner"):
        raise ValueError(f"`how` was \"{how}\" but is expected to be in ['left', 'right', 'inner']")
    if predicate not in _PREDICATES:
        raise ValueError(f"Got predicate='{predicate}'; `predicate` must be one of {_PREDICATES}")
    if predicate == "dwithin" and distance is None:
        raise ValueError("'distance' parameter is required for 'dwithin' predicate")
    if predicate != "dwithin" and distance is not None:
        raise ValueError("'distance' parameter is only supported in combination with 'dwithin' predicate")


def sjoin(left_df: Any, right_df: Any, how: str = "inner", predicate: str | None = "intersects",
          lsuffix: str = "left", rsuffix: str = "right", distance: Any = None, on_attribute: Any = None, *,
          context: Context | None = None) -> Any:
    """`geopandas.sjoin`. What only rounding keeps apart counts as touching."""
    attributes = ([] if on_attribute is None else
                  list(on_attribute) if isinstance(on_attribute, (list, tuple)) else [on_attribute])
    _check_options(how, predicate, distance)
    _check_frames(left_df, right_df, attributes)
    pairs = _matches(geometries_of(left_df), geometries_of(right_df), predicate, distance, context)
    for attribute in attributes:
        is_equal = left_df[attribute].iloc[pairs[:, 0]].values == right_df[attribute].iloc[pairs[:, 1]].values
        pairs = pairs[pandas.Series(is_equal).fillna(False).to_numpy(dtype=bool)]
    frames, main = [left_df, right_df.drop(columns=attributes)], int(how == "right")
    if how != "inner":
        pairs = _with_unmatched(pairs, main, len(frames[main]))
    return _frames.pictured(_joined(frames, pairs, main, (lsuffix, rsuffix)))
