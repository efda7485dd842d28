"""The sweep beside CGAL, the areas of known regions, and the experiments of its two papers.

Arguments pick parts: cgal, singular, areas, random, pairs, point, cascade and census.
"""
import math
import os
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Sequence

import singular_curves
from algebraic_peer import BUILD, ROOT, cgal

sys.path[:0] = [str(BUILD / "python"), str(ROOT / "tests" / "hosts")]
import polynomials  # noqa: E402
import vesica  # noqa: E402

SHARED = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared"))
EXPERIMENTS = ["random", "pairs", "point", "cascade", "census"]

#: CGAL arranges the whole plane. This box holds nearly all of what it builds.
WIDE_BOX = (-1000, -1000, 1000, 1000)

AREAS = [
    ("ellipse", "x^2/4 + y^2 < 1", 2 * math.pi),
    ("lemniscate", "(x^2 + y^2)^2 < 2(x^2 - y^2)", 2),
    ("astroid", "(x^2 + y^2 - 1)^3 + 27x^2y^2 < 0", 3 * math.pi / 8),
    ("loop of a nodal cubic", "y^2 < x^2 (x + 1) and x < 0", 8 / 15),
]


def time_method(text: str, box: Sequence[float], method: str = "sweep") -> tuple[int, float]:
    """The crossings, and the least processor seconds of three runs, with those of parsing."""
    times = []
    for _ in range(3):
        start = time.process_time()
        arrangement = vesica.arrange(text, box, method=method)
        times.append(time.process_time() - start)
    return arrangement.counts["crossings"], min(times)


def compare(name: str, text: str, box: Sequence[float], expected: int) -> None:
    crossings, seconds = time_method(text, box)
    exact_crossings, exact_seconds = time_method(text, box, "exact")
    wide_seconds = time_method(text, WIDE_BOX)[1]
    theirs = cgal(text, box)
    print(f"{name:22}{crossings:10}{'yes' if vesica.arrange(text, box).certified else 'no':>10}"
          f"{theirs['seconds']:8.2f}{seconds:9.3f}{theirs['seconds'] / seconds:7.1f}"
          f"{theirs['seconds'] / wide_seconds:10.1f}{exact_seconds:9.3f}"
          f"{theirs['seconds'] / exact_seconds:7.1f}", flush=True)
    if not crossings == exact_crossings == theirs["crossings"] == expected:
        sys.exit(f"{name}: CGAL counts {theirs['crossings']} crossings, and {expected} are recorded")


def compare_with_cgal() -> None:
    print("The aims are ratios of 20 for the sweep on the first two, and of 3 for exact on the first four.")
    print(f"{'curves':22}{'crossings':>10}{'certified':>10}{'CGAL s':>8}{'sweep s':>9}{'ratio':>7}"
          f"{'wide box':>10}{'exact s':>9}{'ratio':>7}")
    for name in "quartics-60", "degree-8-12", "cubics-30", "cubics-shared-points":
        path = SHARED / "cases" / "curves" / f"{name}.txt"
        if path.exists():
            text = path.read_text()
            box = [int(side) for side in re.findall(r"# box (.*)", text)[0].split()]
            compare(name, text, box, int(re.findall(r"# crossings (\d+)", text)[0]))
        else:
            print(f"{name:22}skipped: the shared material is absent")
    for seed, count, degree, crossings in polynomials.SETS:
        compare(f"{count} of degree {degree}", polynomials.random_curves(seed, count, degree),
                polynomials.BOX, crossings)


def compare_singular_curves() -> None:
    print("\nSingular curves, in ms, and CGAL's time over the sweep's. The aim is a ratio of 1 or more.")
    print(f"{'':26}{'sweep':>9}{'CGAL':>9}{'ratio':>7}{'turned':>11}{'CGAL':>9}{'ratio':>7}")
    ratios = []
    for name, upright in singular_curves.CURVES.items():
        row = f"{name:24}"
        for text in upright, singular_curves.turned(upright):
            crossings, seconds = time_method(text, singular_curves.BOX)
            theirs = cgal(text, singular_curves.BOX)
            ratios.append(theirs["seconds"] / seconds)
            row += f"{1e3 * seconds:11.2f}{1e3 * theirs['seconds']:9.2f}{ratios[-1]:7.1f}"
            arrangement = vesica.arrange(text, singular_curves.BOX, method="auto")
            if arrangement.counts["crossings"] != theirs["crossings"]:
                sys.exit(f"{name}: CGAL counts {theirs['crossings']} crossings, and the method auto does not")
            row += " " if crossings == theirs["crossings"] else "*"
        print(row, flush=True)
    print(f"* The sweep, which is not certified, counts other crossings.\nThe least ratio is "
          f"{min(ratios):.1f} and the median {statistics.median(ratios):.1f}. "
          f"{sum(ratio < 1 for ratio in ratios)} of {len(ratios)} are below 1.")


def measure_areas() -> None:
    print(f"\n{'region':22}relative error of its area (the aim is 1e-9)")
    for name, expression, area in AREAS:
        error = abs(vesica.region(expression, (-3, -3, 3, 3)).area / area - 1)
        print(f"{name:22}{error:.1e}", flush=True)
        if error > 1e-9:
            sys.exit(f"{name}: the area is wrong")


def main(parts: list[str]) -> None:
    if "cgal" in parts:
        compare_with_cgal()
    if "singular" in parts:
        compare_singular_curves()
    if "areas" in parts:
        measure_areas()
    if experiments := [part for part in parts if part in EXPERIMENTS]:
        sys.exit(subprocess.run([BUILD / "sweep_experiments", *experiments]).returncode)


if __name__ == "__main__":
    main(sys.argv[1:] or ["cgal", "singular", "areas", *EXPERIMENTS])
