"""`clip` for GeoDataFrames and GeoSeries."""
from __future__ import annotations

from typing import Any

import geopandas
import numpy
import pandas
import shapely

from . import _frames
from ._context import Context
from ._frames import AREA, COLLECTION, MISSING, Result, dimensions_among, geometries_of, kinds_of
from ._layer import OVERLAYS, Layer
from ._tree_order import tree_ranks

_FRAMES = (geopandas.GeoDataFrame, geopandas.GeoSeries)
_CLIP, _ERASE = OVERLAYS.index("clip"), OVERLAYS.index("erase")


def _by_areas(layer: Layer, mask: Any, context: Context | None) -> Result:
    with _frames.context_with(context, keep_lower_dimensions=True) as inner:
        return _frames.run(inner, 1, "layer_overlay", _CLIP, layer, Layer(mask, context=context)._whole())


def _by_rectangle(layer: Layer, geometries: Any, sides: Any, context: Context | None) -> Result:
    """Of what lies on the rectangle's boundary, GeoPandas keeps only single points."""
    extent = layer._extent()
    reach = 2 * numpy.abs(extent).max() + 1  # An infinite side moves to beyond the layer.
    sides = numpy.clip(numpy.array(list(sides), dtype=float), -reach, reach)
    if not (sides[0] <= sides[2] and sides[1] <= sides[3] and extent[0] <= extent[2]):
        return _by_areas(layer, [], context)
    box = shapely.box(*sides)
    with _frames.context_with(context, keep_lower_dimensions=False) as inner:
        pieces, parents = _frames.run(inner, 1, "layer_overlay", _CLIP, layer, Layer([box]))
    is_trimmed = (kinds_of(pieces) != AREA) & (shapely.get_type_id(geometries[parents[:, 0]]) != 0)
    with _frames.context_with(None, threads=inner.threads) as trimming:
        trimmed, rows = _frames.run(trimming, 1, "layer_overlay", _ERASE, Layer(pieces[is_trimmed]),
                                    Layer([box.exterior]))
    return Result(numpy.concatenate([pieces[~is_trimmed], trimmed]),
                  numpy.concatenate([parents[~is_trimmed], parents[is_trimmed][rows[:, 0]]]))


def _keep_kind(clipped: Any, kinds: Any) -> Any:
    """`kinds` are those of the input. As in GeoPandas, a new collection parts every row of the result."""
    if COLLECTION in kinds:
        _frames.warn("keep_geom_type can not be called on a GeoDataFrame with GeometryCollection.")
    elif len(dimensions_among(kinds)) > 1:
        _frames.warn("keep_geom_type can not be called on a mixed type GeoDataFrame.")
    else:
        if COLLECTION in kinds_of(geometries_of(clipped)):
            clipped = clipped.explode(index_parts=False)
        clipped = clipped[kinds_of(geometries_of(clipped)) == kinds[kinds != MISSING][0]]
    return clipped


def clip(gdf: Any, mask: Any, keep_geom_type: bool = False, sort: bool = False, *,
         context: Context | None = None) -> Any:
    """`geopandas.clip`. The mask is a frame, a (Multi)Polygon, or xmin, ymin, xmax and ymax."""
    if not isinstance(gdf, _FRAMES):
        raise TypeError(f"'gdf' should be GeoDataFrame or GeoSeries, got {type(gdf)}")
    geometries = geometries_of(gdf)
    layer = Layer(geometries, context=context)._whole()
    if isinstance(mask, _FRAMES):
        _frames.warn_of_other_crs(gdf, mask)
        pieces, parents = _by_areas(layer, geometries_of(mask), context)
    elif isinstance(mask, (shapely.Polygon, shapely.MultiPolygon)):
        pieces, parents = _by_areas(layer, [mask], context)
    elif not pandas.api.types.is_list_like(mask):
        raise TypeError("'mask' should be GeoDataFrame, GeoSeries, (Multi)Polygon or list-like, "
                        f"got {type(mask)}")
    elif len(mask) != 4:
        raise TypeError("If 'mask' is list-like, it must have four values (minx, miny, maxx, maxy)")
    else:
        pieces, parents = _by_rectangle(layer, geometries, mask, context)
    rows = parents[:, 0]
    order = numpy.argsort(rows if sort else tree_ranks(_frames.boxes_of(layer))[rows])
    clipped = _frames.with_geometries(gdf.iloc[rows[order]], pieces[order])
    if keep_geom_type and len(clipped):
        clipped = _keep_kind(clipped, kinds_of(geometries))
    return _frames.pictured(clipped)
