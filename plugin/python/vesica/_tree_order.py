"""The order in which GeoPandas lists matches that it does not sort: that of the leaves of its R-tree.

The tree is packed by Sort-Tile-Recursive (Leutenegger, Lopez and Edgington, 1997). Only its order is made
here. Boxes whose middles have the same x or y keep their own order, which GEOS leaves to chance.
"""
from __future__ import annotations

import math
from typing import Any

import numpy

_CHILDREN = 10


def _pack(boxes: Any) -> tuple[Any, Any]:
    """The order of one level's nodes, and where in it the children of each parent start."""
    count = len(boxes)
    per_slice = math.ceil(count / math.ceil(math.sqrt(math.ceil(count / _CHILDREN))))
    slices, places = numpy.divmod(numpy.arange(count), per_slice)
    by_x = numpy.argsort(boxes[:, 0] + boxes[:, 2], kind="stable")
    order = by_x[numpy.lexsort(((boxes[:, 1] + boxes[:, 3])[by_x], slices))]
    return order, numpy.flatnonzero(places % _CHILDREN == 0)


def _ranks(boxes: Any) -> Any:
    if len(boxes) <= 1:
        return numpy.arange(len(boxes))
    order, starts = _pack(boxes)
    parents = numpy.hstack([numpy.minimum.reduceat(boxes[order, :2], starts),
                            numpy.maximum.reduceat(boxes[order, 2:], starts)])
    parent_ranks = numpy.repeat(_ranks(parents), numpy.diff(starts, append=len(boxes)))
    return numpy.argsort(order[numpy.argsort(parent_ranks, kind="stable")])


def tree_ranks(boxes: Any) -> Any:
    """The place of each box in a walk through the tree. Empty boxes are not in it, and get -1."""
    ranks, is_in_tree = numpy.full(len(boxes), -1), boxes[:, 0] <= boxes[:, 2]
    ranks[is_in_tree] = _ranks(boxes[is_in_tree])
    return ranks
