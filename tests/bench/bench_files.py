"""Times the Swiss intersection from file to file, beside its peers and the cost of copying its output.

With --tiles N it runs on N copies of the data instead, under --memory 1G.
"""
import argparse
import math
import os
import resource
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Iterator, NamedTuple

from osgeo import ogr

ROOT = Path(__file__).resolve().parents[2]
COMMAND = ROOT / os.environ.get("VESICA_BUILD", os.environ.get("BUILD", "build")) / "vesica"
SWISS = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared")) / "data" / "swiss_cadastre.gpkg"
LAYERS = ("parcels", "land_cover")
TILE_METRES = 10_000
IDS_PER_TILE = 10_000


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def least_of(costs: list[Cost]) -> Cost:
    return Cost(*(min(measures) for measures in zip(*costs)))


def cost_of(words: list[object], output: Path, repeats: int = 1) -> Cost:
    """The least of each measure over the runs."""
    costs = []
    for _ in range(repeats):
        output.unlink(missing_ok=True)
        with tempfile.TemporaryFile() as log, tempfile.NamedTemporaryFile("r") as usage:
            start, cpu_start = time.perf_counter(), cpu_seconds_of_children()
            # A child's peak memory starts at its parent's, so the parent must be small.
            timed = ["/usr/bin/time", "-o", usage.name, "-f", "%M", *map(str, words)]
            done = subprocess.run(timed, stdout=log, stderr=log)
            seconds = time.perf_counter() - start
            if done.returncode != 0:
                log.seek(0)
                sys.exit(f"{words[0]} failed:\n{log.read().decode()[-2000:]}")
            kilobytes = float(usage.read())
        costs.append(Cost(seconds, cpu_seconds_of_children() - cpu_start, kilobytes / 1024))
    return least_of(costs)


def intersection(data: Path, output: Path) -> list[object]:
    return [COMMAND, "intersection", data, data, output,
            "--input-layer", LAYERS[0], "--method-layer", LAYERS[1]]


def report(name: str, cost: Cost, ours: Cost) -> None:
    print(f"{name:28}{cost.seconds:9.2f}{cost.cpu_seconds:9.2f}{cost.megabytes:7.0f}"
          f"{cost.seconds / ours.seconds:11.2f}{cost.cpu_seconds / ours.cpu_seconds:11.2f}", flush=True)


def compare_with_peers(folder: Path, ours: Cost) -> None:
    other = folder / "other.gpkg"
    # The two take turns, so that a change in the machine's pace reaches both.
    copy: list[object] = ["ogr2ogr", other, folder / "out.gpkg"]
    turns = [cost_of(words, other) for _ in range(20) for words in (intersection(SWISS, other), copy)]
    again, floor = least_of(turns[::2]), least_of(turns[1::2])
    report("vesica, in turns with", again, again)
    report("ogr2ogr copying the output", floor, again)
    # GDAL is at its best: it skips what it fails on, and writes to memory.
    algebra = shutil.which("ogr_layer_algebra.py") or "ogr_layer_algebra"
    report("GDAL's layer algebra", cost_of([
        algebra, "Intersection", "-input_ds", SWISS, "-input_lyr", LAYERS[0], "-method_ds", SWISS,
        "-method_lyr", LAYERS[1], "-f", "Memory", "-output_ds", "out", "-output_lyr", "out",
        "-opt", "SKIP_FAILURES=YES", "-q"], other), ours)
    qgis = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    if qgis:
        # QGIS stops at an invalid feature, so it gets the repaired layer for free.
        repaired = folder / "repaired.gpkg"
        cost_of([COMMAND, "make-valid", SWISS, repaired, "--input-layer", LAYERS[1]], repaired)
        report("qgis_process", cost_of([
            qgis, "run", "native:intersection", "--", f"INPUT={SWISS}|layername={LAYERS[0]}",
            f"OVERLAY={repaired}", f"OUTPUT={other}"], other), ours)


def point_runs(wkb: bytes) -> Iterator[tuple[int, int]]:
    """The offset and the number of points of each ring or curve in flat little-endian WKB of areas."""
    offset = 0
    while offset < len(wkb):
        kind, count = struct.unpack_from("<II", wkb, offset + 1)
        offset += 9
        if kind in (ogr.wkbLineString, ogr.wkbCircularString):
            yield offset, count
            offset += 16 * count
        for _ in range(count if kind == ogr.wkbPolygon else 0):
            points, = struct.unpack_from("<I", wkb, offset)
            yield offset + 4, points
            offset += 4 + 16 * points


def shifted(wkb: bytes, dx: float, dy: float) -> bytes:
    moved = bytearray(wkb)
    for offset, count in point_runs(wkb):
        numbers = list(struct.unpack_from(f"<{2 * count}d", wkb, offset))
        numbers[0::2] = [x + dx for x in numbers[0::2]]
        numbers[1::2] = [y + dy for y in numbers[1::2]]
        struct.pack_into(f"<{2 * count}d", moved, offset, *numbers)
    return bytes(moved)


def write_tiles(path: Path, tiles: int) -> None:
    swiss = ogr.Open(str(SWISS))
    tiled = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    columns = math.ceil(math.sqrt(tiles))
    tiled.StartTransaction()
    for name in LAYERS:
        layer = swiss.GetLayerByName(name)
        target = tiled.CreateLayer(name, layer.GetSpatialRef(), layer.GetGeomType(), ["SPATIAL_INDEX=NO"])
        target.CreateFields(layer.schema)
        originals = [(each, each["id"], each.GetGeometryRef().ExportToIsoWkb(ogr.wkbNDR)) for each in layer]
        for tile in range(tiles):
            dx, dy = tile % columns * TILE_METRES, tile // columns * TILE_METRES
            for feature, number, wkb in originals:
                feature.SetFID(ogr.NullFID)
                feature["id"] = tile * IDS_PER_TILE + number
                feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(shifted(wkb, dx, dy)))
                target.CreateFeature(feature)
    tiled.CommitTransaction()


def scale_up(folder: Path, ours: Cost, tiles: int) -> None:
    data, output = folder / f"tiles_{tiles}.gpkg", folder / f"out_{tiles}.gpkg"
    if not data.exists():
        write_tiles(data, tiles)
    cost = cost_of([*intersection(data, output), "--memory", "1G"], output)
    report(f"vesica on {tiles} tiles", cost, ours)
    print(f"speed per edge: {ours.seconds * tiles / cost.seconds:.2f} times that of the small run")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tiles", type=int)
    parser.add_argument("--keep", type=Path, help="a folder in which the files stay")
    arguments = parser.parse_args()
    if not SWISS.exists():
        print(f"skipped: {SWISS} is absent")
        return
    ogr.UseExceptions()
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        print(f"{'Swiss intersection':28}{'s':>9}{'CPU s':>9}{'MB':>7}{'s / ours':>11}{'CPU / ours':>11}")
        ours = cost_of(intersection(SWISS, folder / "out.gpkg"), folder / "out.gpkg", 9)
        report("vesica", ours, ours)
        if arguments.tiles:
            scale_up(folder, ours, arguments.tiles)
        else:
            compare_with_peers(folder, ours)


if __name__ == "__main__":
    main()
