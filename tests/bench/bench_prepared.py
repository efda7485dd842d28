"""Times prepared `intersects` and `contains` beside those of GEOS.

Arguments choose rows by words of their names.
A cell is Vesica's nanoseconds for a question, and how many times as long the faster version of GEOS takes.
"""
import cmath
import math
import os
import struct
import subprocess
import sys
import tempfile
from itertools import accumulate
from pathlib import Path
from random import Random
from typing import Iterator

from engine_inputs import ROOT, Layer
from peers import geos_versions

PROGRAM = ROOT / os.environ.get("BUILD", "build") / "time_prepared"
SITE, RADIUS, QUESTIONS = 2600000 + 1200000j, 1000, 2000
Ring = list[complex]


def counted(points: Ring) -> bytes:
    return struct.pack("<I", len(points)) + b"".join(struct.pack("<dd", z.real, z.imag) for z in points)


def point(z: complex) -> bytes:
    return struct.pack("<BIdd", 1, 1, z.real, z.imag)


def polygon(*rings: Ring) -> bytes:
    return struct.pack("<BII", 1, 3, len(rings)) + b"".join(counted(ring + ring[:1]) for ring in rings)


def coast(draw: Random, centre: complex, radius: float, edges: int) -> Ring:
    """A ring whose radius waves at every scale down to that of its edges."""
    waves = [(2 ** k + 1, draw.uniform(0, math.tau)) for k in range(1, max(edges.bit_length() - 2, 2))]
    angles = (math.tau * i / edges for i in range(edges))
    return [centre + cmath.rect(radius * (1 + sum(math.sin(n * a + phase) / n for n, phase in waves) / 2), a)
            for a in angles]


def questions(draw: Random, shell: Ring) -> Iterator[tuple[str, Layer]]:
    def places() -> list[complex]:
        return [SITE + 1.2 * RADIUS * complex(draw.uniform(-1, 1), draw.uniform(-1, 1))
                for _ in range(QUESTIONS)]

    def walk(z: complex) -> Ring:
        heading = draw.uniform(0, math.tau)
        steps = (cmath.rect(RADIUS / 40, heading + draw.uniform(-1, 1)) for _ in range(9))
        return list(accumulate(steps, initial=z))

    def neighbour(i: int) -> bytes:
        a, b = shell[i - 1], shell[i]
        return polygon([b, a, (a + b) / 2 - 0.2j * (b - a)])

    yield "points", [point(z) for z in places()]
    yield "lines of 9 edges", [struct.pack("<BI", 1, 2) + counted(walk(z)) for z in places()]
    yield "polygons of 24 edges", [polygon(coast(draw, z, RADIUS / 10, 24)) for z in places()]
    yield "polygons of 1,000 edges", [polygon(coast(draw, z, RADIUS / 3, 1000)) for z in places()[:100]]
    yield "far polygons", [polygon(coast(draw, z + 9 * RADIUS, RADIUS / 10, 24)) for z in places()]
    yield "its own vertices", [point(draw.choice(shell)) for _ in range(200)]
    yield "neighbours on an edge", [neighbour(draw.randrange(len(shell))) for _ in range(20)]


def areas(draw: Random) -> Iterator[tuple[str, list[Ring]]]:
    for edges in (24, 1000, 100_000):
        yield f"{edges:,} edges", [coast(draw, SITE, RADIUS, edges)]
    holes = [coast(draw, SITE + RADIUS / 40 * complex(i, j), RADIUS / 150, 12)
             for i in range(-15, 15) for j in range(-15, 15)]
    yield "900 holes", [coast(draw, SITE, RADIUS, 1000), *holes]


def cells(files: list[Path]) -> Iterator[str]:
    runs = [subprocess.check_output([PROGRAM, *files], env=environment, text=True).splitlines()
            for environment in geos_versions().values()]
    for lines in zip(*runs):
        timings = [[float(word) for word in line.split()] for line in lines]
        ours, theirs, our_count, their_count = min(timings, key=lambda timing: timing[1] / timing[0])
        if our_count != their_count:
            sys.exit(f"Vesica says yes {our_count:.0f} times, and GEOS {their_count:.0f} times")
        yield f"{ours:10.0f}{theirs / ours:7.2f}"


def main() -> None:
    print(f"Against {' and '.join(geos_versions())}\n{'prepared':15}{'asked of':25}"
          f"{'intersects: WKB':>17}{'already read':>17}{'contains: WKB':>17}{'already read':>17}")
    draw = Random(1)
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, "area"), Path(folder, "questions")]
        for title, rings in areas(draw):
            for name, layer in questions(draw, rings[0]):
                if not all(word in f"{title} {name}" for word in sys.argv[1:]):
                    continue
                for file, geometries in zip(files, ([polygon(*rings)], layer)):
                    file.write_bytes(b"".join(struct.pack("<I", len(wkb)) + wkb for wkb in geometries))
                print(f"{title:15}{name:25}{''.join(cells(files))}", flush=True)


if __name__ == "__main__":
    main()
