"""Times the cleaning of a coverage beside GEOS 3.14, in memory and on one thread.

Each side starts from its own form of the layer, and GEOS gets arcs flattened. The sides take turns.
"""
import ctypes
import math
import os
import random
import struct
import subprocess
import sys
import time
from collections import Counter
from typing import Any, Callable, NamedTuple

from osgeo import ogr

from engine_inputs import DATA, ROOT, Layer, Point, flattened, moved, read
from peers import geos_versions

sys.path.insert(0, str(ROOT / os.environ.get("BUILD", "build") / "python"))
import vesica  # noqa: E402

RUNS, PEER, GEOS_COLLECTION, SURVEY_ERROR = 7, "GEOS 3.14", 7, 0.005


def surveyed_apart(layer: Layer) -> Layer:
    """Each point of each feature is moved on its own, by up to the error of a survey."""
    draw = random.Random(1)

    def survey(wkb: bytes) -> bytes:
        places: dict[Point, Point] = {}

        def place(point: Point) -> Point:
            distance, angle = SURVEY_ERROR * math.sqrt(draw.random()), draw.uniform(0, math.tau)
            step = distance * math.cos(angle), distance * math.sin(angle)
            return places.setdefault(point, (point[0] + step[0], point[1] + step[1]))
        return moved(wkb, place)
    return [survey(wkb) for wkb in layer]


class Row(NamedTuple):
    name: str
    layer: Callable[[], Layer]
    snapping: float  # Negative for the default.
    gap_width: float


ROWS = [
    Row("Denver's precincts", lambda: read("denver.gpkg", "precincts_2020"), -1, 10),
    Row("Swiss parcels", lambda: surveyed_apart(read("swiss_cadastre.gpkg", "parcels")), 0.01, 0.05),
    Row("Swiss land cover", lambda: surveyed_apart(read("swiss_cadastre.gpkg", "land_cover")), 0.01, 0.05),
]


def geos(name: str, *arguments: Any) -> ctypes.c_void_p:
    function = getattr(ctypes.CDLL("libgeos_c.so.1"), name)
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(*arguments))


def geos_cleaner(layer: Layer, row: Row) -> Callable[[], ctypes.c_void_p]:
    wkb = struct.pack("<BII", 1, GEOS_COLLECTION, len(layer)) + b"".join(flattened(layer))
    collection = geos("GEOSGeomFromWKB_buf", wkb, ctypes.c_size_t(len(wkb)))
    parameters = geos("GEOSCoverageCleanParams_create")
    geos("GEOSCoverageCleanParams_setSnappingDistance", parameters, ctypes.c_double(row.snapping))
    geos("GEOSCoverageCleanParams_setGapMaximumWidth", parameters, ctypes.c_double(row.gap_width))
    return lambda: geos("GEOSCoverageCleanWithParams", collection, parameters)


def members(collection: ctypes.c_void_p, count: int) -> Layer:
    size = ctypes.c_size_t()
    wkbs = (geos("GEOSGeomToWKB_buf", geos("GEOSGetGeometryN", collection, i), ctypes.byref(size))
            for i in range(count))
    return [ctypes.string_at(wkb, size.value) for wkb in wkbs]


def count_points(geometry: ogr.Geometry) -> int:
    """All but the first of each path."""
    if geometry.GetGeometryCount():
        return sum(map(count_points, geometry))
    return max(int(geometry.GetPointCount()) - 1, 0)


def describe(layer: Layer) -> str:
    faults = Counter(fault.reason for fault in vesica.Layer(layer).check_coverage())
    arcs = sum(map(vesica.count_arcs, layer))
    edges = sum(count_points(ogr.CreateGeometryFromWkb(wkb)) for wkb in layer) - arcs
    return f"{edges:9}{arcs:7}{faults['overlap']:10}{faults['gap']:7}"


def compare(row: Row) -> None:
    given = row.layer()
    layer, context = vesica.Layer(given), vesica.Context(threads=1)
    snapping = None if row.snapping < 0 else row.snapping
    sides: list[Callable[[], Any]] = [
        lambda: layer.clean(snapping_distance=snapping, maximum_gap_width=row.gap_width, context=context),
        geos_cleaner(given, row)]
    seconds, results = [math.inf, math.inf], list[Any]([None, None])
    for side in [0, 1] * RUNS:
        start = time.process_time()
        results[side] = sides[side]()
        seconds[side] = min(seconds[side], time.process_time() - start)
    print(f"{row.name:20}{'input':10}{describe(given)}")
    print(f"{'':20}{'Vesica':10}{describe([piece.geometry for piece in results[0]])}{1000 * seconds[0]:9.1f}")
    print(f"{'':20}{PEER:10}{describe(members(results[1], len(given)))}{1000 * seconds[1]:9.1f}"
          f"{seconds[1] / seconds[0]:7.1f}", flush=True)


def main() -> None:
    if not DATA.is_dir():
        sys.exit(f"the benchmark needs the data in {DATA}: set VESICA_SHARED to the folder that has it")
    if "libgeos_c" not in os.environ.get("LD_PRELOAD", ""):
        if PEER in geos_versions():
            subprocess.check_call([sys.executable, __file__], env=geos_versions()[PEER])
        return
    geos("initGEOS", None, None)
    print(f"{'':30}{'edges':>9}{'arcs':>7}{'overlaps':>10}{'gaps':>7}{'ms':>9}{'ratio':>7}")
    for row in ROWS:
        compare(row)


if __name__ == "__main__":
    main()
