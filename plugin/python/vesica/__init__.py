"""Overlays and Booleans on curved geometry, exactly valid as written.

Geometry is WKB, WKT or an `osgeo.ogr.Geometry`, and a result has the form of the first operand.
"""
from ._abi import library_version
from ._algebraic import Arrangement, Circle, Curves, Region, Shifts, arrange, region
from ._context import Context
from ._errors import BadInput, Cancelled, Error
from ._formats import Geometry, to_wkb, to_wkt
from ._geometry import (Invalidity, area, buffer, count_arcs, difference, extent, intersection, intersects,
                        invalidity, is_valid, length, make_valid, predicate, relate, sym_difference,
                        transform, union)
from ._layer import Fault, Layer, Location, Map, Piece, overlay

__all__ = [
    "Arrangement", "BadInput", "Cancelled", "Circle", "Context", "Curves", "Error", "Fault", "Geometry",
    "Invalidity", "Layer", "Location", "Map", "Piece", "Region", "Shifts", "area", "arrange", "buffer",
    "count_arcs", "difference", "extent", "intersection", "intersects", "invalidity", "is_valid", "length",
    "library_version", "make_valid", "overlay", "predicate", "region", "relate", "sym_difference", "to_wkb",
    "to_wkt", "transform", "union",
]
