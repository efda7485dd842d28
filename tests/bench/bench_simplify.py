"""Counts the arcs that fit-arcs recovers, and the points that simplify leaves beside GEOS's simplifier.

GEOS's tolerance is no distance. So GEOS runs first, its error is measured, and Vesica is allowed that error.
Both get the layer flattened. An error is the largest distance between the boundary of a feature and that of
its result, either way, from each vertex and the middle of each edge. An arc counts as two points.
"""
import os
import subprocess
import sys
import time
from typing import Any, Callable, NamedTuple

from osgeo import ogr

from engine_inputs import DATA, ROOT, Layer, Point, flattened, moved, read
from peers import IN_CONDA, conda_prefix

SWISS, DUTCH, DENVER = "swiss_cadastre.gpkg", "dutch_roads.gpkg", "denver.gpkg"
SIMPLIFIED = [(SWISS, "parcels"), (SWISS, "land_cover"), (DUTCH, "roads_2020"), (DENVER, "blocks")]
FITTED = [(SWISS, "parcels"), (SWISS, "land_cover"), (DUTCH, "roads_2020")]
GEOS_TOLERANCES = (0.3, 3)
MAX_OFFSET, AREA_LIMIT = 0.002, 0.1

# To be measured, arcs are flattened within this share of the error that is allowed.
FLATTENING_SHARE = 0.002


class Score(NamedTuple):
    points: int
    error: float
    mean_offset: float  # Along the input.
    seconds: float


def count_points(geometry: ogr.Geometry) -> int:
    """Each curve's first point is the last of another."""
    parts = [geometry.GetGeometryRef(i) for i in range(geometry.GetGeometryCount())]
    return sum(map(count_points, parts)) if parts else int(geometry.GetPointCount()) - 1


def points_of(layer: Layer) -> int:
    return sum(count_points(ogr.CreateGeometryFromWkb(wkb)) for wkb in layer)


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def offsets(areas: Any, others: Any) -> tuple[float, float]:
    """The largest and the mean distance from the boundaries of some areas to those of the others."""
    import numpy
    import shapely
    parts, area_of = shapely.get_parts(areas, return_index=True)
    rings, part_of = shapely.get_rings(parts, return_index=True)
    points, ring_of = shapely.get_coordinates(rings, return_index=True)
    is_edge = ring_of[:-1] == ring_of[1:]
    starts, ends = points[:-1][is_edge], points[1:][is_edge]
    shapely.prepare(boundaries := shapely.boundary(others))
    targets = boundaries[area_of[part_of[ring_of[1:][is_edge]]]]
    at_starts, at_middles = (shapely.length(shapely.shortest_line(targets, shapely.points(samples)))
                             for samples in (starts, (starts + ends) / 2))
    lengths = numpy.hypot(*(ends - starts).T)
    return max(at_starts.max(), at_middles.max()), numpy.average(at_middles, weights=lengths)


def score(before: Any, after: Layer, seconds: float, flattening: float = 0) -> Score:
    import shapely
    import vesica
    context = vesica.Context(flattening=flattening)
    linear = shapely.from_wkb([vesica.make_valid(wkb, context=context) for wkb in after])
    (forth, mean), (back, _) = offsets(before, linear), offsets(linear, before)
    return Score(points_of(after), max(forth, back), mean, seconds)


def compare_simplifiers() -> bool:
    import shapely
    import vesica
    print(f"{'layer':12}{'points':>8}  {'simplifier':20}{'points':>8}{'ratio':>7}"
          f"{'error':>8}{'mean':>8}{'ms':>7}")
    is_ahead = True
    for file, name in SIMPLIFIED:
        # This gives both a valid layer, whose neighbours have the same vertices.
        pieces = vesica.Layer(flattened(read(file, name))).simplify(0, no_arcs=True)
        layer = [piece.geometry for piece in pieces]
        before, ours = shapely.from_wkb(layer), vesica.Layer(layer)
        for tolerance in GEOS_TOLERANCES:
            result, seconds = timed(lambda: shapely.coverage_simplify(before, tolerance))
            theirs = score(before, list(shapely.to_wkb(result)), seconds)
            rows = {"GEOS {}.{} at {}".format(*shapely.geos_version[:2], tolerance): theirs}
            for title, no_arcs in ("Vesica, no arcs", True), ("Vesica", False):
                result, seconds = timed(lambda: ours.simplify(theirs.error, no_arcs=no_arcs))
                rows[title] = score(before, [piece.geometry for piece in result], seconds,
                                    FLATTENING_SHARE * theirs.error)
                is_ahead &= rows[title].points < theirs.points
            for title, row in rows.items():
                print(f"{name:12}{points_of(layer):8}  {title:20}{row.points:8}"
                      f"{row.points / theirs.points:7.2f}{row.error:8.3f}{row.mean_offset:8.3f}"
                      f"{1000 * row.seconds:7.0f}", flush=True)
    return is_ahead


def to_millimetres(point: Point) -> Point:
    return round(point[0], 3), round(point[1], 3)


def show_fitting() -> None:
    import vesica

    def edges_of(layer: Layer) -> int:
        return points_of(layer) - int(vesica.Layer(layer).count_arcs())

    print(f"{'layer':12}{'edges':>8}{'flattened':>11}{'fitted':>8}{'ratio':>7}{'areas kept':>12}{'ms':>7}")
    for file, name in FITTED:
        layer = read(file, name)
        rounded = [moved(wkb, to_millimetres) for wkb in flattened(layer)]
        pieces, seconds = timed(lambda: vesica.Layer(rounded).fit_arcs(MAX_OFFSET))
        fitted = [piece.geometry for piece in pieces]
        kept = sum(abs(vesica.area(a) - vesica.area(b)) <= AREA_LIMIT for a, b in zip(layer, fitted))
        print(f"{name:12}{edges_of(layer):8}{edges_of(rounded):11}{edges_of(fitted):8}"
              f"{edges_of(fitted) / edges_of(layer):7.3f}{kept / len(layer):12.1%}{1000 * seconds:7.0f}")


def main() -> None:
    if not DATA.is_dir():
        sys.exit(f"the benchmark needs the data in {DATA}: set VESICA_SHARED to the folder that has it")
    os.environ.setdefault("VESICA_LIBRARY", str(ROOT / os.environ.get("BUILD", "build") / "libvesica.so"))
    sys.path.insert(0, str(ROOT / "plugin" / "python"))
    ogr.UseExceptions()
    if "--among-peers" in sys.argv:
        sys.exit(None if compare_simplifiers() else "GEOS leaves fewer points")
    show_fitting()
    if conda_prefix():  # Debian's GEOS has no coverage simplifier.
        print(flush=True)
        sys.exit(subprocess.call([*IN_CONDA, "python", __file__, "--among-peers"]))


if __name__ == "__main__":
    main()
