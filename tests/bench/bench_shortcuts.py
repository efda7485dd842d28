"""Times each shortcut on and off, on inputs of different kinds. Arguments choose some of the shortcuts."""
import cmath
import os
import struct
import subprocess
import sys
import tempfile
from itertools import accumulate
from pathlib import Path
from random import Random
from typing import NamedTuple

from osgeo import ogr

from engine_inputs import DATA, ROOT, Layer, around, disks, flattened, read, small_polygons, wavy_polygon
from workloads import collected, generate

PROGRAM = ROOT / os.environ.get("BUILD", "build") / "time_shortcut"


class Case(NamedTuple):
    shortcuts: str
    title: str
    work: str
    a: Layer
    b: Layer = []
    megabytes: int = 0


def buffered(layer: Layer, distance: float) -> Layer:
    return [bytes(ogr.CreateGeometryFromWkb(wkb).Buffer(distance, 4).ExportToIsoWkb()) for wkb in layer]


def densified(layer: Layer, step: float) -> Layer:
    geometries = [ogr.CreateGeometryFromWkb(wkb) for wkb in layer]
    for geometry in geometries:
        geometry.Segmentize(step)
    return [bytes(geometry.ExportToIsoWkb()) for geometry in geometries]


def at_height_zero(layer: Layer) -> Layer:
    geometries = [ogr.CreateGeometryFromWkb(wkb) for wkb in layer]
    for geometry in geometries:
        geometry.Set3D(True)
    return [bytes(geometry.ExportToIsoWkb()) for geometry in geometries]


def scattered(layer: Layer, count: int) -> Layer:
    """Seeded points all over the box of a layer."""
    left, right, bottom, top = zip(*(ogr.CreateGeometryFromWkb(wkb).GetEnvelope() for wkb in layer))
    xs, ys, draw = (min(left), max(right)), (min(bottom), max(top)), Random(1)
    return [struct.pack("<BIdd", 1, 1, draw.uniform(*xs), draw.uniform(*ys)) for _ in range(count)]


def random_walk(steps: int) -> Layer:
    draw = Random(1)
    places = accumulate(cmath.rect(1, draw.uniform(0, cmath.tau)) for _ in range(steps + 1))
    header = struct.pack("<BII", 1, ogr.wkbLineString, steps + 1)
    return [header + b"".join(struct.pack("<dd", place.real, place.imag) for place in places)]


def cases() -> list[Case]:
    parcels, cover = read("swiss_cadastre.gpkg", "parcels"), read("swiss_cadastre.gpkg", "land_cover")
    blocks, precincts = read("denver.gpkg", "blocks"), read("denver.gpkg", "precincts_2020")
    points = read("swiss_cadastre.gpkg", "survey_points")[:2000]
    zones, wide_zones = buffered(points, 100), buffered(points, 500)
    border = flattened(read("swiss_cadastre.gpkg", "municipality"))
    ring = wavy_polygon(0, 200_000, 50)
    return [
        Case("collapse", "Two wavy rings of 200,000 edges, clip", "clip",
             wavy_polygon(0, 200_000, 50), wavy_polygon(100, 200_000, 70)),
        Case("collapse", "200 Swiss parcels by their municipality's border, a point each 0.2 m, clip", "clip",
             parcels[::7][:200], densified(border, 0.2)),
        Case("collapse", "1,000 disks by a ring of 200,000 edges, clip", "clip",
             disks(1000, 0.1), wavy_polygon(0, 200_000, 50)),
        Case("trim", "Swiss parcels by land cover in 16 MB, clip", "clip", parcels, cover, 16),
        Case("trim", "Denver's blocks by precincts in 16 MB, clip", "clip", blocks, precincts, 16),
        Case("trim", "20,000 disks by a ring of 20,000 teeth in 4 MB, clip", "clip",
             disks(20_000, 0.5), [around(0, 0, [900, 901] * 20_000)], 4),
        Case("mask cascade", "5,000 disks, 20 deep, dissolve", "dissolve", disks(5000, 20)),
        Case("mask", "500 m around 2,000 Swiss points, dissolve", "dissolve", wide_zones),
        Case("cascade", "100 m around 2,000 Swiss points, dissolve", "dissolve", zones),
        Case("tiers", "1,000 disks, 50 deep, by a ring, clip", "clip",
             disks(1000, 50), [around(0, 0, [900] * 1000)]),
        Case("tiers", "100 m around 2,000 Swiss points, by parcels, clip", "clip", zones, parcels),
        Case("bands", "A random walk of 2,000 steps, buffer of 10 steps", "10", random_walk(2000)),
        Case("bands", "2,000 Swiss points as one feature, buffer of 100 m", "100",
             collected(points, ogr.wkbMultiPoint)),
        Case("prune", "Swiss land cover, buffer of 100 m", "100", cover),
        Case("prune", "A ring of 2,000 teeth, buffer", "100", [around(0, 0, [1000, 1010] * 2000)]),
        Case("ring prune offset", "Swiss parcels, buffer of 5 m", "5", parcels),
        Case("ring prune offset", "Denver's blocks, buffer of 10 ft", "10", blocks),
        Case("ring offset", "5,000 polygons of 4 to 50 edges, buffer", "1", small_polygons(1, 5000)),
        Case("cuts", "Two coverages of 10,000 fields, clip", "clip", *generate("fields", 1, 0.1)),
        Case("cuts", "Two random polygons of 300 edges, clip", "clip", *generate("scribble", 1, 0.1)),
        Case("piles", "2,000 slanted strips by a bar, clip", "clip", *generate("strips", 1, 1)),
        Case("piles", "1,000 concentric circles by a bar, clip", "clip", *generate("rings", 1, 0.25)),
        Case("piles", "2,000 wedges at one vertex by a square, clip", "clip", *generate("fan", 1, 1)),
        Case("locate", "200,000 points by Swiss land cover, clip", "clip", scattered(cover, 200_000), cover),
        Case("locate", "200,000 points by a ring of 200,000 edges, clip", "clip",
             scattered(ring, 200_000), ring),
        Case("locate", "Swiss survey points, most of them on borders, by parcels, clip", "clip",
             read("swiss_cadastre.gpkg", "survey_points"), parcels),
        Case("heights", "Denver's blocks by precincts with a Z of 0, clip", "clip",
             at_height_zero(blocks), precincts),
        Case("heights", "Swiss parcels with a Z of 0 by land cover, clip", "clip",
             at_height_zero(parcels), cover),
        Case("witnesses", "Each Swiss parcel and the next, intersects", "intersects", parcels, parcels[1:]),
        Case("witnesses", "Swiss parcels and their municipality, intersects", "intersects", parcels, border),
        Case("witnesses", "5,000 pairs of polygons of 4 to 50 edges, intersects", "intersects",
             small_polygons(1, 5000), small_polygons(2, 5000)),
    ]


def main() -> None:
    if not DATA.is_dir():
        sys.exit(f"the benchmark needs the data in {DATA}: set VESICA_SHARED to the folder that has it")
    print(f"{'shortcut':10}{'input':76}{'on ms':>9}{'off ms':>9}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, "a"), Path(folder, "b")]
        for case in cases():
            for file, layer in zip(files, (case.a, case.b)):
                file.write_bytes(b"".join(struct.pack("<I", len(wkb)) + wkb for wkb in layer))
            for shortcut in case.shortcuts.split():
                if sys.argv[1:] and shortcut not in sys.argv[1:]:
                    continue
                words = [str(PROGRAM), shortcut, str(case.megabytes), case.work, *map(str, files)]
                on, off, has_run = map(float, subprocess.check_output(words).split())
                print(f"{shortcut:10}{case.title:76}{1000 * on:9.1f}{1000 * off:9.1f}{off / on:7.2f}"
                      f"{'' if has_run else '  did not run'}", flush=True)


if __name__ == "__main__":
    main()
