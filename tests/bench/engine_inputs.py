"""The layers that bench_engine.py times, as lists of WKB."""
import math
import os
import random
import struct
from pathlib import Path
from typing import Callable, Iterable

from osgeo import ogr

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared")) / "data"
TILE_METRES = 10_000

Layer = list[bytes]
Point = tuple[float, float]


def _wkb(geometry: ogr.Geometry) -> bytes:
    return bytes(geometry.ExportToIsoWkb(ogr.wkbNDR))


def read(file: str, name: str) -> Layer:
    source = ogr.Open(str(DATA / file))
    return [_wkb(feature.GetGeometryRef()) for feature in source.GetLayer(name)]


def flattened(layer: Layer) -> Layer:
    """At GDAL's default step of 4 degrees."""
    return [_wkb(ogr.CreateGeometryFromWkb(wkb).GetLinearGeometry()) for wkb in layer]


def _move(wkb: bytearray, at: int, place: Callable[[Point], Point], is_ring: bool = False) -> int:
    kind = ogr.wkbLineString if is_ring else struct.unpack_from("<I", wkb, at + 1)[0]
    at += 0 if is_ring else 5
    count, at = int.from_bytes(wkb[at:at + 4], "little"), at + 4
    if kind not in (ogr.wkbLineString, ogr.wkbCircularString):
        for _ in range(count):
            at = _move(wkb, at, place, kind == ogr.wkbPolygon)
        return at
    end = at + 16 * count
    points = struct.iter_unpack("<dd", wkb[at:end])
    wkb[at:end] = b"".join(struct.pack("<dd", *place((x, y))) for x, y in points)
    return end


def moved(wkb: bytes, place: Callable[[Point], Point]) -> bytes:
    copy = bytearray(wkb)
    _move(copy, 0, place)
    return bytes(copy)


def shifted(wkb: bytes, dx: float, dy: float) -> bytes:
    return moved(wkb, lambda point: (point[0] + dx, point[1] + dy))


def tiled(layer: Layer, count: int) -> Layer:
    side = math.ceil(math.sqrt(count))
    return [shifted(wkb, i % side * TILE_METRES, i // side * TILE_METRES)
            for i in range(count) for wkb in layer]


def polygon(points: Iterable[Point]) -> bytes:
    packed = [struct.pack("<dd", *point) for point in points]
    return struct.pack("<BIII", 1, ogr.wkbPolygon, 1, len(packed) + 1) + b"".join(packed) + packed[0]


def around(x: float, y: float, radii: list[float]) -> bytes:
    step = 2 * math.pi / len(radii)
    return polygon((x + r * math.cos(i * step), y + r * math.sin(i * step)) for i, r in enumerate(radii))


def small_polygons(seed: int, count: int) -> Layer:
    """Of 4 to 50 edges, about 20 units across, each overlapping all others."""
    draw = random.Random(seed)
    return [around(draw.uniform(100, 108), draw.uniform(100, 108),
                   [draw.uniform(7, 10) for _ in range(draw.randint(4, 50))]) for _ in range(count)]


def wavy_polygon(x: float, edges: int, waves: int) -> Layer:
    return [around(x, 0, [1000 + 30 * math.sin(2 * math.pi * waves * i / edges) for i in range(edges)])]


def disks(count: int, depth: float, seed: int = 1) -> Layer:
    """In the square from -1000 to 1000, which they cover `depth` times."""
    draw = random.Random(count * seed)
    radius = 2000 * math.sqrt(depth / count / math.pi)
    header = struct.pack("<BIIBII", 1, ogr.wkbCurvePolygon, 1, 1, ogr.wkbCircularString, 3)
    centres = [(draw.uniform(-1000, 1000), draw.uniform(-1000, 1000)) for _ in range(count)]
    return [header + struct.pack("<6d", x + radius, y, x - radius, y, x + radius, y) for x, y in centres]


def window(layer: Layer, side: float) -> Layer:
    """A square at the middle feature."""
    x, _, y, _ = ogr.CreateGeometryFromWkb(layer[len(layer) // 2]).GetEnvelope()
    return [polygon([(x, y), (x + side, y), (x + side, y + side), (x, y + side)])]
