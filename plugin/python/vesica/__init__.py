"""Overlays and Booleans on curved geometry, exactly valid as written.

Geometry is WKB, WKT, an `osgeo.ogr.Geometry` or Shapely's, alone or as a NumPy array, a GeoSeries or an Arrow
array. A result has the form of the first operand. `vesica.geopandas` works on GeoDataFrames.
"""
from ._abi import library_version
from ._algebraic import Arrangement, Circle, Curves, Region, Shifts, arrange, region
from ._context import Context
from ._drawing import Drawing, read_dxf, read_dxfs
from ._dxf import write_dxf
from ._errors import BadInput, Cancelled, DrawingWarning, Error, ResultWarning
from ._formats import Geometry, to_wkb, to_wkt
from ._geometry import (Invalidity, area, buffer, count_arcs, difference, extent, intersection, intersects,
                        invalidity, is_valid, length, make_valid, offset, predicate, relate, sym_difference,
                        transform, union)
from ._join import Pair, apportion, join, split
from ._layer import Change, Fault, Layer, Location, Map, Piece, Pieces, overlay
from ._prepared import Prepared
from ._provenance import Feature, Stretch
from ._storage import FormatTraits, Lattice, NoImage, format_lattice, format_traits, layer_extent, reproject
from ._svg import write_svg
from ._svg_drawing import read_svg, read_svgs, write_svg_drawing

__all__ = [
    "Arrangement", "BadInput", "Cancelled", "Change", "Circle", "Context", "Curves", "Drawing",
    "DrawingWarning", "Error", "Fault", "Feature", "FormatTraits", "Geometry", "Invalidity", "Lattice",
    "Layer", "Location", "Map", "NoImage", "Pair", "Piece", "Pieces", "Prepared", "Region", "ResultWarning",
    "Shifts", "Stretch", "apportion", "area", "arrange", "buffer", "count_arcs", "difference", "extent",
    "format_lattice", "format_traits", "intersection", "intersects", "invalidity", "is_valid", "join",
    "layer_extent", "length", "library_version", "make_valid", "offset", "overlay", "predicate", "read_dxf",
    "read_dxfs", "read_svg", "read_svgs", "region", "relate", "reproject", "split", "sym_difference",
    "to_wkb", "to_wkt", "transform", "union", "write_dxf", "write_svg", "write_svg_drawing",
]
