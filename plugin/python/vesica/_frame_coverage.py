"""`dissolve`, `clean` and `apportion` for GeoDataFrames."""
from __future__ import annotations

from typing import Any, Hashable

import geopandas
import numpy
import pandas
import shapely

from . import _abi, _frames, _join
from ._context import Context
from ._errors import BadInput
from ._frames import geometries_of
from ._layer import Layer

_UNION_METHODS = ("unary", "coverage", "disjoint_subset")


def _require_frame(name: str, frame: Any, *, or_series: bool = False) -> None:
    if not isinstance(frame, (geopandas.GeoDataFrame, geopandas.GeoSeries if or_series else ())):
        raise TypeError(f"'{name}' should be GeoDataFrame{' or GeoSeries' * or_series}, got {type(frame)}")


def _unions(geometries: Any, leaders: Any, context: Context) -> Any:
    """The union of each group, in the row of its leader. A row whose leader is NaN is in no group."""
    is_grouped = ~numpy.isnan(leaders)
    groups = numpy.where(is_grouped, leaders, -1).astype(numpy.int64)
    layer = Layer(numpy.where(is_grouped, geometries, None), context=context)._whole()
    pieces, parents = _frames.run(context, 1, "layer_dissolve", layer, groups.ctypes.data_as(_abi.Indices))
    unions = numpy.full(len(geometries), shapely.GeometryCollection(), dtype=object)
    unions[groups[parents[:, 0]]] = pieces
    return unions


def dissolve(df: Any, by: Any = None, aggfunc: Any = "first", as_index: bool = True, level: Any = None,
             sort: bool = True, observed: bool = False, dropna: bool = True, method: str = "unary",
             grid_size: float | None = None, *, context: Context | None = None, **kwargs: Any) -> Any:
    """`GeoDataFrame.dissolve`, with the frame first. pandas makes the groups. No `method` differs."""
    _require_frame("df", df)
    if method not in _UNION_METHODS:
        raise ValueError(f"Method '{method}' not recognized. Use one of {', '.join(_UNION_METHODS)}.")
    if by is None and level is None:
        by = numpy.zeros(len(df), dtype="int64")
    grouping = {"by": by, "level": level, "sort": sort, "observed": observed, "dropna": dropna}
    name, table = df.geometry.name, pandas.DataFrame(df).copy(deep=False)
    values = table.drop(columns=name).groupby(**grouping).agg(aggfunc, **kwargs)
    values.columns = values.columns.to_flat_index()

    table[name] = numpy.arange(len(df), dtype=float)  # A group is known by its first row, its leader.
    rows = table.groupby(**grouping)[name]
    with _frames.context_with(context, **({"grid": grid_size} if grid_size else {})) as inner:
        unions = _unions(geometries_of(df), rows.transform("min").to_numpy(dtype=float), inner)
    leaders = rows.min()
    unions = numpy.append(unions, shapely.GeometryCollection())[leaders.fillna(-1).to_numpy(dtype=int)]
    result = geopandas.GeoDataFrame({name: geopandas.array.from_shapely(unions, crs=df.crs)},
                                    index=leaders.index, geometry=name).join(values)
    return _frames.pictured(result if as_index else result.reset_index())


def _numbers(frame: Any, column: Hashable) -> list[float]:
    if column not in getattr(frame, "columns", ()):
        raise BadInput(f"there is no column {column!r}")
    if not pandas.api.types.is_numeric_dtype(frame[column]):
        raise BadInput(f"the column {column!r} must hold numbers, not {frame[column].dtype}")
    return list(frame[column].to_numpy(dtype=float, na_value=numpy.nan).tolist())


def _columns(frame: Any, names: Any) -> dict[str, list[float]]:
    return {name: _numbers(frame, name) for name in ([names] if isinstance(names, str) else names)}


def clean(gdf: Any, *, snapping_distance: float | None = None, maximum_gap_width: float = 0,
          merge_strategy: str = "longest-border", priority: Hashable | None = None,
          context: Context | None = None) -> Any:
    """The same rows as a coverage, without overlaps and narrow gaps. An area that vanishes is left empty.

    `priority` names a column of numbers. The higher wins each overlap and stays put.
    """
    _require_frame("gdf", gdf, or_series=True)
    geometries = geometries_of(gdf)
    pieces = Layer(geometries, context=context).clean(
        snapping_distance=snapping_distance, maximum_gap_width=maximum_gap_width,
        merge_strategy=merge_strategy, priorities=None if priority is None else _numbers(gdf, priority),
        context=context)
    cleaned = numpy.where(_frames.kinds_of(geometries) == _frames.AREA, shapely.Polygon(), geometries)
    cleaned[[row for row, in pieces.parents]] = pieces.geometry
    return _frames.pictured(_frames.with_geometries(gdf, cleaned))


def apportion(target: Any, source: Any, *, sums: Any = (), means: Any = (),
              context: Context | None = None) -> Any:
    """`target` with columns of `source`, weighted by the areas that their rows share.

    `sums` name amounts, such as a population, and `means` name rates. A missing value is left out.
    """
    _require_frame("target", target)
    _require_frame("source", source)
    _frames.warn_of_other_crs(target, source)
    amounts, rates = _columns(source, sums), _columns(source, means)
    if not (amounts or rates):
        raise BadInput("there is nothing to apportion: name columns in `sums` or `means`")
    for name in (*amounts, *rates):
        if name in target.columns:
            raise BadInput(f"the target has a column {name!r} already: drop or rename one of the two")
    result = target.copy()
    for name, values in _join.apportion(target, source, sums=amounts, means=rates, context=context).items():
        result[name] = numpy.array(values, dtype=float)
    return _frames.pictured(result)
