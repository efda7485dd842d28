"""Seeded workloads of two layers each: large coverages, many crossings, and edges whose boxes pile up.

A scale of 10 gives ten times the edges, or in `net` and `scribble` ten times the crossings.
`checker`, `net`, `windows`, `nested` and `spiral` follow the description of iOverlay's benchmarks, and
`scribble` that of Clipper2's.
"""
import math
import struct
import zlib
from typing import Any, Callable, NamedTuple

import numpy as np
from osgeo import ogr

from engine_inputs import Layer, Point, polygon

Array = Any
Draw = Any
Pair = tuple[Layer, Layer]

# Survey coordinates are large beside the features, as these in the Swiss system (EPSG:2056) are.
CENTRE = (2_600_000, 1_200_000)
FIELDS_ACROSS, FIELD_METRES, EDGES_PER_BORDER = 316, 100, 6


class Workload(NamedTuple):
    work: str
    make: Callable[[Draw, float], Pair]


def _along(count: int, scale: float) -> int:
    return max(2, round(count * scale))


def _across(count: int, scale: float) -> int:
    return _along(count, math.sqrt(scale))


def collected(parts: Layer, kind: int = ogr.wkbMultiPolygon) -> Layer:
    return [struct.pack("<BII", 1, kind, len(parts)) + b"".join(parts)]


def _rectangle(left: float, bottom: float, right: float, top: float) -> bytes:
    return polygon([(left, bottom), (right, bottom), (right, top), (left, top)])


def _borders(draw: Draw, starts: Array, ends: Array) -> Array:
    """The points of each border from its start up to its end, which is left out."""
    shares = np.arange(EDGES_PER_BORDER)[:, None] / EDGES_PER_BORDER
    points = starts[:, :, None] + shares * (ends - starts)[:, :, None]
    points[:, :, 1:] += draw.uniform(-1.5, 1.5, points[:, :, 1:].shape)
    return points


def coverage(draw: Draw, across: int, degrees: float) -> Layer:
    """A square of gapless fields of 24 edges, turned about its centre, to the millimetre and in no order."""
    ticks = (np.arange(across + 1) - across / 2) * FIELD_METRES
    nodes = np.stack(np.meshgrid(ticks, ticks), axis=-1) + draw.uniform(-20, 20, (across + 1, across + 1, 2))
    level, upright = _borders(draw, nodes[:, :-1], nodes[:, 1:]), _borders(draw, nodes[:-1], nodes[1:])
    rings = np.concatenate([level[:-1], upright[:, 1:], nodes[1:, 1:, None], level[1:, :, :0:-1],
                            nodes[1:, :-1, None], upright[:, :-1, ::-1]], axis=2)
    x, y = draw.permutation(rings.reshape(across * across, -1, 2)).transpose(2, 0, 1)
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    placed = (np.stack([cos * x - sin * y, sin * x + cos * y], axis=-1) + CENTRE).round(3)
    header = struct.pack("<BIII", 1, ogr.wkbPolygon, 1, placed.shape[1])
    return [header + ring.tobytes() for ring in placed.astype("<f8")]


def fields(draw: Draw, scale: float) -> Pair:
    """Two coverages of 100,000 fields, one turned by 5 to 10 degrees."""
    across = _across(FIELDS_ACROSS, scale)
    return coverage(draw, across, 0), coverage(draw, across, draw.uniform(5, 10))


def points(draw: Draw, scale: float) -> Pair:
    """A million points, spread evenly over a coverage of 100,000 fields."""
    across = _across(FIELDS_ACROSS, scale)
    places = CENTRE + draw.uniform(-0.5, 0.5, (_along(1_000_000, scale), 2)) * across * FIELD_METRES
    return ([struct.pack("<BIdd", 1, ogr.wkbPoint, x, y) for x, y in places.tolist()],
            coverage(draw, across, 0))


def _grid_of_squares(across: int, low: int, high: int) -> Layer:
    ticks = range(0, 30 * across, 30)
    return collected([_rectangle(x + low, y + low, x + high, y + high) for x in ticks for y in ticks])


def checker(draw: Draw, scale: float) -> Pair:
    """Two grids of squares, which overlap at their corners."""
    across = _across(256, scale)
    return _grid_of_squares(across, 0, 20), _grid_of_squares(across - 1, 15, 35)


def windows(draw: Draw, scale: float) -> Pair:
    """A grid of squares, and a smaller square inside each."""
    across = _across(256, scale)
    return _grid_of_squares(across, 0, 20), _grid_of_squares(across, 5, 15)


def net(draw: Draw, scale: float) -> Pair:
    """512 upright bars and 512 level ones, whose edges cross a million times."""
    reach = 10 * _across(512, scale)
    ticks = range(-reach, reach, 20)
    return (collected([_rectangle(x + 5, -reach, x + 15, reach) for x in ticks]),
            collected([_rectangle(-reach, y - 5, reach, y + 5) for y in ticks]))


def nested(draw: Draw, scale: float) -> Pair:
    """The upright and the level sides of concentric square frames."""
    reaches = range(4, 4 * _along(2048, scale) + 4, 4)
    sides = [(low, reach) for reach in reaches for low in (-reach, reach - 2)]
    return (collected([_rectangle(low, -reach, low + 2, reach) for low, reach in sides]),
            collected([_rectangle(-reach, low, reach, low + 2) for low, reach in sides]))


def spiral(draw: Draw, scale: float) -> Pair:
    """The outline of a stroke that zigzags along a spiral, crossing itself at each bend, and nothing."""
    turned, spine = 0.0, [(0.0, 0.0)]
    for step in range(_along(131_072, scale)):
        radius = 100 + 100 * turned / math.tau
        reach = radius + 20 * (-1) ** step
        spine.append((reach * math.cos(turned), reach * math.sin(turned)))
        turned += 100 / radius
    ends = np.stack([spine[:-1], spine[1:]], axis=1)
    dx, dy = (ends[:, 1] - ends[:, 0]).T
    aside = (np.stack([-dy, dx]) * 10 / np.hypot(dx, dy)).T[:, None]
    outline = np.concatenate([(ends + aside).reshape(-1, 2), (ends - aside).reshape(-1, 2)[::-1]])
    return [polygon(outline.tolist())], collected([])


def scribble(draw: Draw, scale: float) -> Pair:
    """Two polygons through 1,000 random pixels each."""
    first, second = draw.randint(0, (800, 600), (2, max(3, _across(1000, scale)), 2)).tolist()
    return [polygon(first)], [polygon(second)]


def strips(draw: Draw, scale: float) -> Pair:
    """2,000 long, slanted strips side by side, and a bar across them."""
    count = _along(2000, scale)
    height = 2 * count
    lean = height * draw.uniform(0.7, 1.3)
    parts = [polygon([(x, 0), (x + 1, 0), (x + 1 + lean, height), (x + lean, height)])
             for x in range(0, 2 * count, 2)]
    return collected(parts), [_rectangle(0, count, 5 * count, count + 2)]


def _annuli(count: int, kind: int, ring: Callable[[int], bytes]) -> Layer:
    return [struct.pack("<BII", 1, kind, 2) + ring(inner + 1) + ring(inner)
            for inner in range(1, 2 * count, 2)]


def rings(draw: Draw, scale: float) -> Pair:
    """2,000 annuli between 4,000 concentric circles, and a bar from their centre outwards."""
    def circle(radius: int) -> bytes:
        return struct.pack("<BII6d", 1, ogr.wkbCircularString, 3, radius, 0, -radius, 0, radius, 0)

    count = _along(2000, scale)
    return (collected(_annuli(count, ogr.wkbCurvePolygon, circle), ogr.wkbMultiSurface),
            [_rectangle(0, 0.25, 3 * count, 0.75)])


def frames(draw: Draw, scale: float) -> Pair:
    """2,000 frames between 4,000 concentric squares, and nothing."""
    def square(reach: int) -> bytes:
        return struct.pack("<I10d", 5, *(reach * sign for sign in (-1, -1, 1, -1, 1, 1, -1, 1, -1, -1)))

    return collected(_annuli(_along(2000, scale), ogr.wkbPolygon, square)), []


def fan(draw: Draw, scale: float) -> Pair:
    """2,000 thin wedges that meet at one vertex, and a square around it that cuts them all."""
    angles = draw.uniform() + np.linspace(0, math.tau, 2 * _along(2000, scale), endpoint=False)
    tips: list[Point] = [(1000 * math.cos(angle), 1000 * math.sin(angle)) for angle in angles]
    return (collected([polygon([(0, 0), *pair]) for pair in zip(tips[::2], tips[1::2])]),
            [_rectangle(-500, -500, 500, 500)])


# The work is as engine/workload.h names it.
WORKLOADS = {
    "fields": Workload("intersection", fields),
    "points": Workload("intersection", points),
    "checker": Workload("boolean sym-difference", checker),
    "windows": Workload("boolean difference", windows),
    "net": Workload("boolean intersection", net),
    "nested": Workload("boolean sym-difference", nested),
    "spiral": Workload("boolean union", spiral),
    "scribble": Workload("boolean intersection", scribble),
    "strips": Workload("boolean union", strips),
    "rings": Workload("boolean difference", rings),
    "frames": Workload("valid", frames),
    "fan": Workload("boolean intersection", fan),
}


def generate(name: str, seed: int = 1, scale: float = 1) -> Pair:
    # RandomState, unlike NumPy's newer generators, gives the same numbers in every release.
    return WORKLOADS[name].make(np.random.RandomState([seed, zlib.crc32(name.encode())]), scale)
