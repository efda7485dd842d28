"""The union of a layer with itself: each part once for each feature that covers it."""
from __future__ import annotations

from collections import defaultdict
from typing import Any, Optional

import vesica
from qgis.core import QgsWkbTypes

from .geometry_types import AREAS, LINES, POINTS, collect, kind_of, parts
from .job import Job
from .table import wkb_of


def _layer_of(kind: Any, geometries: list[bytes | None]) -> vesica.Layer:
    found = (parts(wkb, kind) if wkb else [] for wkb in geometries)
    return vesica.Layer(collect(each) if each else None for each in found)


def _collect_by_parents(pieces: list[vesica.Piece]) -> list[vesica.Piece]:
    groups = defaultdict[tuple[Optional[int], ...], list[bytes]](list)
    for wkb, parents in pieces:
        groups[parents].append(wkb)
    return [vesica.Piece(collect(group), parents) for parents, group in groups.items()]


def _areas(layer: vesica.Layer, options: vesica.Context) -> list[vesica.Piece]:
    return _collect_by_parents(layer.planarize(context=options))


def _lines(layer: vesica.Layer, options: vesica.Context) -> list[vesica.Piece]:
    """Stretches with the same parents are joined again, so a line stays whole where another crosses it."""
    stretches, joining = layer.node(context=options), vesica.Context(progress=options.progress)
    joined = vesica.Layer(wkb for wkb, _ in stretches).dissolve((each.parents for each in stretches),
                                                                context=joining)
    options.error_bound += joining.error_bound
    return [vesica.Piece(wkb, stretches[members[0] or 0].parents) for wkb, members in joined]


def _points(layer: vesica.Layer, options: vesica.Context) -> list[vesica.Piece]:
    """Each feature keeps its own points, and so its own heights. They are grouped by who shares them."""
    points = [(part, feature) for wkb, (feature,) in layer.make_valid(context=options) for part in parts(wkb)]
    sharers = defaultdict[object, set[Optional[int]]](set)
    for part, feature in points:
        sharers[vesica.extent(part)].add(feature)
    groups = defaultdict[tuple[Optional[int], frozenset[Optional[int]]], list[bytes]](list)
    for part, feature in points:
        groups[feature, frozenset(sharers[vesica.extent(part)])].append(part)
    return [vesica.Piece(collect(group), (feature,)) for (feature, _), group in groups.items()]


_CUTTERS = {AREAS: _areas, LINES: _lines, POINTS: _points}


def self_union(job: Job) -> dict[str, Any]:
    geometries: list[bytes | None] = []
    table = job.read(visit=lambda feature: geometries.append(wkb_of(feature)))
    job.warn_of_invalid_features()
    options, kind = job.options(), kind_of(table.source.wkbType())
    layers = {kind: table.layer} if kind in _CUTTERS else {each: _layer_of(each, geometries)
                                                           for each in _CUTTERS}
    pieces, bounds = list[vesica.Piece](), list[float]()
    for each, layer in layers.items():
        pieces += _CUTTERS[each](layer, options)
        bounds.append(options.error_bound)
    options.error_bound = max(bounds)
    job.log_error_bound(options)
    return job.write("OUTPUT", table.source.fields(), table.rows_of(pieces),
                     QgsWkbTypes.multiType(table.source.wkbType()))
