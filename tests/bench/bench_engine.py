"""Times the engine in memory, beside GEOS, CGAL and Clipper, and beside itself on more input or one thread.

VESICA_BENCH_INPUTS names a folder that keeps the inputs, for profiling the programs in engine/ by hand.
"""
import argparse
import functools
import math
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, NamedTuple, Optional

import engine_inputs as make
from engine_inputs import Layer
from peers import geos_versions
from workloads import WORKLOADS, generate

BUILD = make.ROOT / os.environ.get("BUILD", "build")
# All sides of a row get as many runs as the slowest fits in SECONDS_PER_SIDE, and one turn more if that is
# short of LONG_SECONDS. They take turns, so that a change in the machine's pace reaches all of them. A turn
# is a process, whose first run pays for fresh memory.
SECONDS_PER_SIDE, LONG_SECONDS, MAX_RUNS, MOST_TURNS, RUNS_PER_TURN = 5, 15, 100, 5, 3
SWISS, DUTCH = "swiss_cadastre.gpkg", "dutch_roads.gpkg"
SURVEYED: dict[str, Callable[[], Layer]] = {
    "parcels": lambda: make.read(SWISS, "parcels"),
    "land_cover": lambda: make.read(SWISS, "land_cover"),
    "roads_2016": lambda: make.read(DUTCH, "roads_2016"),
    "roads_2020": lambda: make.read(DUTCH, "roads_2020"),
    "window": lambda: make.window(SURVEYED["land_cover"](), 200),
    "parcels_3": lambda: make.tiled(SURVEYED["parcels"](), 3),
    "land_cover_3": lambda: make.tiled(SURVEYED["land_cover"](), 3),
    "parcels_30": lambda: make.tiled(SURVEYED["parcels"](), 30),
    "land_cover_30": lambda: make.tiled(SURVEYED["land_cover"](), 30),
}
# Each is made from a seed, and a function that scales a count.
SEEDED: dict[str, Callable[[int, Callable[[int], int]], Layer]] = {
    "none": lambda seed, scaled: [],
    "small_a": lambda seed, scaled: make.small_polygons(2 * seed - 1, scaled(10_000)),
    "small_b": lambda seed, scaled: make.small_polygons(2 * seed, scaled(10_000)),
    "million_a": lambda seed, scaled: make.wavy_polygon(0, scaled(1_000_000), scaled(1000)),
    "million_b": lambda seed, scaled: make.wavy_polygon(20, scaled(1_000_000), scaled(1100)),
    "thin_disks": lambda seed, scaled: make.disks(scaled(100_000), 2, seed),
    "thick_disks": lambda seed, scaled: make.disks(scaled(100_000), 20, seed),
    "heaped_disks": lambda seed, scaled: make.disks(scaled(20_000), 200, seed),
    "wavy": lambda seed, scaled: make.wavy_polygon(0, 1000, 20),
}


class Job(NamedTuple):
    """A layer is named in SURVEYED or SEEDED, or is NAME.a or NAME.b of a workload."""
    work: str
    layers: tuple[str, str]
    scale: float = 1
    threads: int = 1


class Row(NamedTuple):
    """Vesica on a job, against peers on the same job, or against itself on the `other`, which has a title."""
    name: str
    job: Job
    peers: str = ""
    other: Optional[tuple[str, Job]] = None


def job_of(workload: str) -> Job:
    return Job(WORKLOADS[workload].work, (f"{workload}.a", f"{workload}.b"))


def growth(name: str, job: Job) -> Row:
    return Row(f"growth of {name}", job, other=("10 times the size", job._replace(scale=10)))


def threads(name: str, job: Job) -> Row:
    return Row(f"2 threads on {name}", job._replace(threads=2), other=("1 thread", job))


SWISS_3, SWISS_30 = (Job("intersection", (f"parcels_{tiles}", f"land_cover_{tiles}")) for tiles in (3, 30))
VALID_RINGS = Job("valid", ("rings.a", "none"))
ROWS = [
    Row("fields", job_of("fields"), "geos"),
    Row("points", job_of("points"), "geos"),
    Row("Swiss intersection", Job("intersection", ("parcels", "land_cover")), "geos"),
    Row("Dutch intersection", Job("intersection", ("roads_2016", "roads_2020")), "geos cgal"),
    *(Row(name, job_of(name), "clipper")
      for name in ("checker", "windows", "net", "scribble", "strips", "fan", "nested", "spiral")),
    Row("rings", job_of("rings")),  # Clipper has no arcs, and GEOS takes over half a minute on their chords.
    Row("validity of frames", job_of("frames"), "geos"),
    Row("small Booleans", Job("pairs", ("small_a", "small_b")), "geos clipper"),
    Row("a million edges each", Job("pairs", ("million_a", "million_b")), "geos"),
    Row("Swiss dissolve", Job("dissolve", ("land_cover", "none")), "geos"),
    Row("100,000 disks, 2 deep", Job("dissolve", ("thin_disks", "none")), "geos"),
    Row("100,000 disks, 20 deep", Job("dissolve", ("thick_disks", "none")), "geos"),
    Row("20,000 disks clipped", Job("clip", ("heaped_disks", "wavy")), "geos"),
    Row("small window", Job("clip", ("land_cover_30", "window")), "geos"),
    *(growth(name, job_of(name)) for name in ("strips", "fan", "rings")),
    growth("validity of frames", job_of("frames")),
    growth("validity of rings", VALID_RINGS),
    Row("growth of Swiss tiles", SWISS_3, other=("10 times the size", SWISS_30)),
    threads("Swiss tiles", SWISS_30),
    threads("net", job_of("net")),
    threads("checker", job_of("checker")),
]


class Timing(NamedTuple):
    cpu: float
    elapsed: float
    measure: float
    megabytes: float


class Side(NamedTuple):
    title: str
    engine: str
    job: Job
    environment: Optional[dict[str, str]] = None


class Inputs(NamedTuple):
    folder: Path
    seed: int
    scale: float

    def layer(self, name: str, scale: float) -> Layer:
        if name in SURVEYED:
            return SURVEYED[name]()
        if name in SEEDED:
            return SEEDED[name](self.seed, lambda count: max(1, round(count * scale)))
        workload, ending = name.split(".")
        return generate_once(workload, self.seed, scale)["ab".index(ending)]

    def file(self, name: str, scale: float, is_flat: bool) -> Path:
        scale *= self.scale
        variant = "" if name in SURVEYED or (self.seed, scale) == (1, 1) else f".seed{self.seed}.x{scale:g}"
        path = self.folder / (name + variant + ".flat" * is_flat)
        if not path.exists():
            layer = make.flattened(self.layer(name, scale)) if is_flat else self.layer(name, scale)
            path.write_bytes(b"".join(struct.pack("<I", len(wkb)) + wkb for wkb in layer))
        return path


generate_once = functools.lru_cache(maxsize=1)(generate)


def time_side(inputs: Inputs, side: Side, runs: int) -> Timing:
    job = side.job
    files = [inputs.file(name, job.scale, side.engine == "geos") for name in job.layers]
    words = [BUILD / f"time_{side.engine}", job.work, *files, job.threads, runs]
    return Timing(*map(float, subprocess.check_output(list(map(str, words)), env=side.environment).split()))


def time_sides(inputs: Inputs, sides: list[Side], runs: Optional[int]) -> list[Timing]:
    """The least times of equally many runs of each side, and the memory of its first."""
    best = [time_side(inputs, side, 1) for side in sides]
    slowest = max(first.elapsed for first in best)
    fitting = min(MAX_RUNS, int(SECONDS_PER_SIDE / slowest) + RUNS_PER_TURN * (slowest < LONG_SECONDS))
    left = runs - 1 if runs else fitting
    for turns in range(min(MOST_TURNS, max(left // RUNS_PER_TURN, left > 0)), 0, -1):
        timings = [time_side(inputs, side, left // turns) for side in sides]
        best = [old._replace(cpu=min(old.cpu, new.cpu), elapsed=min(old.elapsed, new.elapsed))
                for old, new in zip(best, timings)]
        left -= left // turns
    return best


def rivals_of(row: Row) -> list[list[Side]]:
    """Each rival, in all of its versions."""
    if row.other:
        return [[Side(row.other[0], "vesica", row.other[1])]]
    return [[Side(title, peer, row.job, environment) for title, environment in geos_versions().items()]
            if peer == "geos" else [Side({"cgal": "CGAL", "clipper": "Clipper"}[peer], peer, row.job)]
            for peer in row.peers.split()]


def compare(inputs: Inputs, row: Row, runs: Optional[int]) -> None:
    def seconds(timing: Timing) -> float:
        return timing.elapsed if row.job.threads > 1 else timing.cpu

    def columns(timing: Timing) -> str:
        return f"{1000 * seconds(timing):10.2f}{timing.megabytes:6.0f}"

    for versions in rivals_of(row) or [[]]:
        ours, *timings = time_sides(inputs, [Side("Vesica", "vesica", row.job), *versions], runs)
        for side, theirs in zip(versions, timings):
            is_comparable = side.job._replace(threads=row.job.threads) == row.job and side.engine != "cgal"
            if is_comparable and not math.isclose(ours.measure, theirs.measure, rel_tol=2e-3):
                sys.exit(f"{row.name}: Vesica gives {ours.measure}, and {side.title} {theirs.measure}")
        line = f"{row.name:30}{columns(ours)}"
        if versions:
            side, best = min(zip(versions, timings), key=lambda pair: seconds(pair[1]))
            line += f"  {side.title:18}{columns(best)}{seconds(best) / seconds(ours):9.2f}"
        print(line, flush=True)


def lacks(row: Row) -> Optional[str]:
    if not make.DATA.is_dir() and any(name in SURVEYED for name in row.job.layers):
        return f"it needs the data in {make.DATA}, or VESICA_SHARED set to the folder that has it"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="a row's whole name, or a part of some names")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the size of the seeded inputs")
    parser.add_argument("--runs", type=int, help=f"of each side, not {SECONDS_PER_SIDE} seconds' worth")
    args = parser.parse_args()
    parts = set(args.words) - {row.name for row in ROWS}
    rows = [row for row in ROWS
            if not args.words or row.name in args.words or any(part in row.name for part in parts)]
    if not rows:
        parser.error("no row has such a name: choose from " + "; ".join(row.name for row in ROWS))
    if any("geos" in row.peers for row in rows):
        print("Each row quotes the best of " + " and ".join(geos_versions()) + ".")
    print(f"{'work':30}{'Vesica ms':>10}{'MB':>6}  {'against':18}{'ms':>10}{'MB':>6}{'ratio':>9}")
    with tempfile.TemporaryDirectory() as temporary:
        inputs = Inputs(Path(os.environ.get("VESICA_BENCH_INPUTS", temporary)), args.seed, args.scale)
        inputs.folder.mkdir(parents=True, exist_ok=True)
        for row in rows:
            if reason := lacks(row):
                print(f"{row.name:30}skipped: {reason}")
            else:
                compare(inputs, row, args.runs)


if __name__ == "__main__":
    main()
