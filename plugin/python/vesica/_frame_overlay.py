"""`overlay` for GeoDataFrames."""
from __future__ import annotations

from typing import Any, NamedTuple

import geopandas
import numpy
import pandas
import shapely

from . import _frames
from ._context import Context
from ._frames import AREA, COLLECTION, MISSING, Result, dimensions_among, geometries_of, kinds_of, take
from ._layer import OVERLAYS, Layer

_OPERATIONS = {"intersection": "intersection", "union": "union", "identity": "identity",
               "symmetric_difference": "sym-difference", "difference": "erase"}
_SUFFIXES = ("_1", "_2")
#: A frame of more rows than the first is probed for touches in as many as the second.
_MANY_ROWS, _PROBED_ROWS = 1000, 32


class _Input(NamedTuple):
    geometries: Any
    layer: Layer
    #: The rows without geometry.
    missing: Any


def _repaired(geometries: Any, context: Context | None) -> Any:
    """The areas that Shapely's default method of repair leaves, or an empty one."""
    repaired = numpy.full(len(geometries), shapely.Polygon(), dtype=object)
    for piece in Layer(geometries, context=context).make_valid(method="linework"):
        repaired[piece.parents[0]] = piece.geometry
    areas, _ = _frames.parts_of_kind(repaired, AREA)
    return numpy.where(kinds_of(areas) == MISSING, shapely.Polygon(), areas)


def _read(frame: Any, make_valid: bool, context: Context | None) -> _Input:
    geometries = geometries_of(frame)
    kinds, layer = kinds_of(geometries), Layer(geometries, context=context)
    with _frames.context_with(None, threads=context.threads if context else 0) as checking:
        faults = layer.check(context=checking) if AREA in kinds else []
    invalid = sorted({row for fault in faults for row in fault.features if kinds[row] == AREA})
    if invalid and not make_valid:
        raise ValueError(f"You have passed make_valid=False along with {len(invalid)} invalid input "
                         f"geometries. The first is in row {invalid[0]}: {faults[0].reason}.")
    if invalid:
        geometries = geometries.copy()
        geometries[invalid] = _repaired(geometries[invalid], context)
        layer = Layer(geometries, context=context)
    return _Input(geometries, layer._whole(), numpy.flatnonzero(kinds == MISSING))


def _kind_to_keep(frame: Any, how: str) -> int | None:
    """That of the first geometry."""
    kinds = kinds_of(geometries_of(frame))
    kinds = kinds[kinds != MISSING]
    if not len(kinds):
        if how != "intersection":
            _frames.warn("`keep_geom_type=True` is invalid when df1 is empty as there is no geometry type to "
                         "keep. Setting `keep_geom_type=False`")
        return None
    if kinds[0] == COLLECTION:
        raise TypeError("`geom_type` does not support GeometryCollection: pass keep_geom_type=False")
    return int(kinds[0])


def _pieces(how: str, first: _Input, second: _Input, kind: int | None, context: Context) -> Result:
    """In GeoPandas's order: pairs, then what is left of the first frame, and then of the second.

    A row without geometry meets nothing, and so is left whole.
    """
    geometries, parents = _frames.run(context, 2, "layer_overlay", OVERLAYS.index(_OPERATIONS[how]),
                                      first.layer, second.layer, only=kind)
    sides = {"intersection": (), "identity": (first,), "difference": (first,)}.get(how, (first, second))
    for side, each in enumerate(sides):
        lone = numpy.full((len(each.missing), 2), -1)
        lone[:, side] = each.missing
        parents = numpy.concatenate([parents, lone])
        geometries = numpy.concatenate([geometries, numpy.full(len(lone), None)])
    left, right = parents.T
    order = numpy.lexsort((right, left, right < 0, left < 0))
    return Result(geometries[order], parents[order])


def _attributes(how: str, frames: tuple[Any, Any], parents: Any) -> Any:
    """The columns of both frames, with suffixes where their names clash."""
    tables = [pandas.DataFrame(frame.drop(columns=frame.geometry.name)) for frame in frames]
    if how != "intersection":  # The result's geometry takes that name.
        tables = [table.drop(columns="geometry", errors="ignore") for table in tables]
    left, right = (take(table, rows) for table, rows in zip(tables, parents.T))
    if how == "identity":  # Its columns can hold a missing value, whether or not one does.
        right = right.astype(take(right, [-1]).dtypes)
    return left.merge(right, left_index=True, right_index=True, suffixes=_SUFFIXES).reset_index(drop=True)


def _keep_kind(geometries: Any, kind: int) -> tuple[Any, int]:
    """Takes the parts of other kinds out. Gives which geometries are left, and how many were dropped."""
    is_collection = kinds_of(geometries) == COLLECTION
    geometries[is_collection], dropped = _frames.parts_of_kind(geometries[is_collection], kind)
    is_kept = kinds_of(geometries) == kind
    return is_kept, dropped + int((~is_kept & ~is_collection).sum())


def _probe_touches(first: _Input, second: _Input, context: Context | None) -> int:
    """How many lines and points the first rows of a large frame of areas share with the other frame.

    One is enough for the warning. To find them all, only to drop them, takes a fifth of an overlay's time.
    """
    if len(first.geometries) <= _MANY_ROWS:
        return 0
    with _frames.context_with(context, keep_lower_dimensions=True, progress=None, part=(1, 1)) as probing:
        pieces, _ = _frames.run(probing, 2, "layer_overlay", OVERLAYS.index("intersection"),
                                Layer(first.geometries[:_PROBED_ROWS]), second.layer)
    return _keep_kind(pieces, AREA)[1]


def _warn_of_dropped(count: int, is_all: bool) -> None:
    _frames.warn(f"`keep_geom_type=True` in overlay resulted in {count}{'' if is_all else ' or more'} "
                 "dropped geometries of different geometry types than df1 has. Set `keep_geom_type=False` "
                 "to retain all geometries")


def _frame(how: str, frames: tuple[Any, Any], pieces: Result, is_kept: Any) -> Any:
    """Rows that are dropped still have a say in the types of the columns."""
    first, geometries = frames[0], pieces.geometries[is_kept]
    if how == "difference":
        return _frames.with_geometries(first.iloc[pieces.parents[is_kept, 0]], geometries)
    frame = geopandas.GeoDataFrame(_attributes(how, frames, pieces.parents).iloc[is_kept],
                                   geometry=geopandas.array.GeometryArray(geometries, first.crs))
    if how == "intersection" and not len(pieces.parents) and first.geometry.name not in frame:
        return frame.rename_geometry(first.geometry.name)
    return frame


def _check_arguments(frames: tuple[Any, Any], how: str) -> None:
    if how not in _OPERATIONS:
        raise ValueError(f"`how` was '{how}' but is expected to be in {list(_OPERATIONS)}")
    for number, frame in enumerate(frames, 1):
        if isinstance(frame, geopandas.GeoSeries):
            raise NotImplementedError("overlay currently only implemented for GeoDataFrames")
        if not isinstance(frame, geopandas.GeoDataFrame):
            raise TypeError(f"'df{number}' should be GeoDataFrame, got {type(frame)}")
        if len(dimensions_among(kinds_of(geometries_of(frame)))) > 1:
            raise NotImplementedError(f"df{number} contains mixed geometry types.")
    _frames.warn_of_other_crs(*frames)


def overlay(df1: Any, df2: Any, how: str = "intersection", keep_geom_type: bool | None = None,
            make_valid: bool = True, *, context: Context | None = None) -> Any:
    """`geopandas.overlay`. All pieces come from one planar map, so neighbours match and none is invalid.

    `how` is "intersection", "union", "identity", "symmetric_difference" or "difference".
    """
    _check_arguments((df1, df2), how)
    kind = _kind_to_keep(df1, how) if keep_geom_type or keep_geom_type is None else None
    first, second = _read(df1, make_valid, context), _read(df2, make_valid, context)
    has_pairs, warns = "difference" not in how, keep_geom_type is None
    probed = _probe_touches(first, second, context) if has_pairs and warns and kind == AREA else 0
    needs_touches = has_pairs and (kind != AREA or (warns and not probed))
    with _frames.context_with(context, keep_lower_dimensions=needs_touches) as inner:
        pieces = _pieces(how, first, second, kind, inner)
    is_kept, dropped = (slice(None), 0) if kind is None else _keep_kind(pieces.geometries, kind)
    if warns and (dropped or probed):
        _warn_of_dropped(max(dropped, probed), is_all=not probed)
    result = _frame(how, (df1, df2), pieces, is_kept)
    return _frames.pictured(result.reset_index(drop=True))
