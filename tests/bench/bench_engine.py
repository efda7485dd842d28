"""Times the engine in memory, beside GEOS, CGAL and Clipper. Arguments pick rows by a part of their names.

VESICA_BENCH_INPUTS names a folder that keeps the inputs, for profiling the programs in engine/ by hand.
"""
import math
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, NamedTuple

import engine_inputs as make
from engine_inputs import Layer

BUILD = make.ROOT / os.environ.get("BUILD", "build")
SWISS, DUTCH = "swiss_cadastre.gpkg", "dutch_roads.gpkg"
LAYERS: dict[str, Callable[[], Layer]] = {
    "none": list,
    "parcels": lambda: make.read(SWISS, "parcels"),
    "land_cover": lambda: make.read(SWISS, "land_cover"),
    "roads_2016": lambda: make.read(DUTCH, "roads_2016"),
    "roads_2020": lambda: make.read(DUTCH, "roads_2020"),
    "small_a": lambda: make.small_polygons(1, 10_000),
    "small_b": lambda: make.small_polygons(2, 10_000),
    "million_a": lambda: make.wavy_polygon(0, 1_000_000, 1000),
    "million_b": lambda: make.wavy_polygon(20, 1_000_000, 1100),
    "thin_disks": lambda: make.disks(100_000, 2),
    "thick_disks": lambda: make.disks(100_000, 20),
    "heaped_disks": lambda: make.disks(20_000, 200),
    "wavy": lambda: make.wavy_polygon(0, 1000, 20),
    "window": lambda: make.window(LAYERS["land_cover"](), 200),
    "parcels_3": lambda: make.tiled(LAYERS["parcels"](), 3),
    "land_cover_3": lambda: make.tiled(LAYERS["land_cover"](), 3),
    "parcels_30": lambda: make.tiled(LAYERS["parcels"](), 30),
    "land_cover_30": lambda: make.tiled(LAYERS["land_cover"](), 30),
}
# A row's name, its work, its two layers, and each peer with the ratio that we aim for.
ROWS = [
    ("Swiss intersection", "intersection", "parcels", "land_cover", {"geos": 15}),
    ("Dutch intersection", "intersection", "roads_2016", "roads_2020", {"geos": 8, "cgal": 100}),
    ("small Booleans", "pairs", "small_a", "small_b", {"geos": 2, "clipper": 1}),
    ("a million edges each", "pairs", "million_a", "million_b", {"geos": 3}),
    ("Swiss dissolve", "dissolve", "land_cover", "none", {"geos": 5}),
    ("100,000 disks, 2 deep", "dissolve", "thin_disks", "none", {"geos": 5}),
    ("100,000 disks, 20 deep", "dissolve", "thick_disks", "none", {"geos": 5}),
    ("20,000 disks clipped", "clip", "heaped_disks", "wavy", {"geos": 1}),
    ("small window", "clip", "land_cover_30", "window", {"geos": 1}),
]


class Timing(NamedTuple):
    cpu: float
    elapsed: float
    area: float


def file_of(folder: Path, name: str, is_flat: bool) -> Path:
    path = folder / (name + ".flat" * is_flat)
    if not path.exists():
        layer = make.flattened(LAYERS[name]()) if is_flat else LAYERS[name]()
        path.write_bytes(b"".join(struct.pack("<I", len(wkb)) + wkb for wkb in layer))
    return path


def time_engine(folder: Path, engine: str, work: str, layers: list[str], threads: int = 1) -> Timing:
    files = [str(file_of(folder, name, engine == "geos")) for name in layers]
    printed = subprocess.check_output([BUILD / f"time_{engine}", work, *files, str(threads)], text=True)
    return Timing(*map(float, printed.split()))


def report(name: str, ours: float, peer: str, theirs: float, target: str) -> None:
    print(f"{name:26}{ours * 1000:10.2f}  {peer:16}{theirs * 1000:11.2f}{theirs / ours:8.2f}  {target}",
          flush=True)


def compare(folder: Path, name: str, work: str, layers: list[str], targets: dict[str, int]) -> None:
    ours = time_engine(folder, "vesica", work, layers)
    for peer, target in targets.items():
        theirs = time_engine(folder, peer, work, layers)
        if not math.isnan(theirs.area) and not math.isclose(ours.area, theirs.area, rel_tol=2e-3):
            sys.exit(f"{name}: the area is {ours.area}, and {theirs.area} by {peer}")
        report(name, ours.cpu, peer, theirs.cpu, f"{target} or more")


def compare_with_itself(folder: Path) -> None:
    small, large = ["parcels_3", "land_cover_3"], ["parcels_30", "land_cover_30"]
    one, two = (time_engine(folder, "vesica", "intersection", large, threads) for threads in (1, 2))
    report("Swiss tiled 30, 2 threads", two.elapsed, "1 thread", one.elapsed, "1.7 or more")
    tenth = time_engine(folder, "vesica", "intersection", small)
    report("Swiss tiled 3", tenth.cpu, "tiled 30", one.cpu, "12 or less")


def main() -> None:
    def is_picked(name: str) -> bool:
        return len(sys.argv) < 2 or any(word in name for word in sys.argv[1:])

    if not make.DATA.is_dir():
        sys.exit(f"the benchmark needs the data in {make.DATA}: set VESICA_SHARED to the folder that has it")
    print(f"{'work':26}{'Vesica ms':>10}  {'peer':16}{'its ms':>11}{'ratio':>8}  target")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(os.environ.get("VESICA_BENCH_INPUTS", temporary))
        for name, work, first, second, targets in ROWS:
            if is_picked(name):
                compare(folder, name, work, [first, second], targets)
        if is_picked("threads and scale"):
            compare_with_itself(folder)


if __name__ == "__main__":
    main()
