"""Measures the methods of arrangement: on the same inputs, beside CGAL, and on their papers' inputs.

It prints the tables of docs/methods.md and proofs.md, and fails if exact and CGAL disagree or a promise
is broken.
"""
import os
import random
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable, Sequence

import numpy

from algebraic_peer import BUILD, ROOT, cgal

sys.path[:0] = [str(BUILD / "python"), str(ROOT / "tests" / "hosts")]
import cubics  # noqa: E402
import vesica  # noqa: E402

CASES = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared")) / "cases" / "curves"
SMALL_BOX = (-200, -200, 200, 200)
SEEDS_OF_SERIES = 3
SEEDS_OF_FAMILIES = 20

Family = Callable[[random.Random, int], str]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def timed(text: str, box: Sequence[float], method: str, runs: int) -> tuple[vesica.Arrangement, float]:
    """An arrangement, and the least processor time that reading the text and arranging it took."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        arrangement = vesica.arrange(text, box, method=method)
        times.append(time.process_time() - start)
    return arrangement, min(times)


def circles(rng: random.Random, count: int, cell: float) -> str:
    def number(low: int, high: int) -> float:
        return round(round(rng.uniform(low, high) / cell) * cell, 9)
    return "".join(f"(x - {number(0, 100)})^2 + (y - {number(0, 100)})^2 = {number(10, 50)}^2\n"
                   for _ in range(count))


def lines(rng: random.Random, count: int, size: int) -> str:
    def number() -> int:
        return rng.randint(-size, size)
    return "".join(f"{number()} x + {rng.randint(1, size)} y = {40 * number()}\n" for _ in range(count))


def places(arrangement: vesica.Arrangement, least_degree: int) -> Any:
    return numpy.array([complex(x, y) for x, y, degree in arrangement.vertices() if degree >= least_degree])


def show_same_inputs() -> None:
    """The miss is the greatest distance from a true crossing to a vertex of the method's map."""
    rng = random.Random(1)
    inputs = [
        ("30 random cubics", cubics.random_series(rng, 30), ()),
        ("30 cubics that touch", cubics.degenerate_series(rng, 30), ()),
        ("100 random circles", circles(rng, 100, 1e-9), ("perturb",)),
        ("100 circles on a grid", circles(rng, 100, 10), ("perturb",)),
        ("200 random lines", lines(rng, 200, 10**9), ("hidden",)),
        ("200 lines on a grid", lines(rng, 200, 5), ("hidden",)),
    ]
    row("input", "method", "ms", "crossings", "error_bound", "miss")
    for name, text, others in inputs:
        truth = places(vesica.arrange(text, SMALL_BOX, method="exact"), 3)
        for method in ("exact", "sweep", *others):
            arrangement, seconds = timed(text, SMALL_BOX, method, runs=3)
            found = places(arrangement, 0)
            miss = max(abs(found - place).min() for place in truth)
            row(name, method, f"{1e3 * seconds:.0f}", arrangement.counts["crossings"],
                f"{arrangement.error_bound:.0e}", f"{miss:.0e}" if miss else 0)


def race(name: str, texts: Sequence[str]) -> bool:
    """Prints the means over the texts that CGAL finishes, and says whether all their crossings agree."""
    results = []
    for text in texts:
        arrangement, seconds = timed(text, cubics.BOX, "exact", runs=1)
        try:
            peer = cgal(text, cubics.BOX)
        except subprocess.CalledProcessError as crash:
            print(f"CGAL ended with status {crash.returncode} on one input of {name}", file=sys.stderr)
            continue
        crossings = arrangement.counts["crossings"]
        results.append((crossings, crossings == peer["crossings"], seconds, peer["seconds"]))
    mean_crossings, agreeing, ours, theirs = numpy.mean(results, axis=0)
    row(name, f"{mean_crossings:.0f}", f"{agreeing * len(results):.0f} of {len(results)}",
        f"{1e3 * ours:.0f}", f"{1e3 * theirs:.0f}", f"{theirs / ours:.1f}")
    return bool(agreeing == 1)


def race_family(family: Family, count: int, seeds: int) -> bool:
    name = f"{family.__name__.replace('_', ' ')}, {count}"
    return race(name, [family(random.Random(seed), count) for seed in range(seeds)])


def show_cgal() -> bool:
    row("cubics", "crossings", "agree", "exact, ms", "CGAL, ms", "CGAL / exact")
    agree = [race(path.name, [path.read_text()]) for path in sorted(CASES.glob("cubics-*.txt"))]
    if not agree:
        print(f"skipping the files of {CASES}, which is absent", file=sys.stderr)
    agree += [race_family(series, count, SEEDS_OF_SERIES)
              for series in (cubics.random_series, cubics.degenerate_series) for count in (10, 30)]
    agree += [race_family(family, 8, SEEDS_OF_FAMILIES) for family in cubics.DEGENERATE_FAMILIES]
    return all(agree)


def main() -> int:
    show_same_inputs()
    print()
    agrees = show_cgal()
    print(flush=True)
    return subprocess.run([BUILD / "show_methods"]).returncode or int(not agrees)


if __name__ == "__main__":
    sys.exit(main())
