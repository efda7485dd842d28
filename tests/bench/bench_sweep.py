"""The sweep beside CGAL, the areas of known regions, and the experiments of its two papers.

Arguments pick parts: cgal, areas, random, pairs, point and cascade.
"""
import math
import os
import re
import subprocess
import sys
import time
from pathlib import Path

from algebraic_peer import BUILD, ROOT, cgal

sys.path[:0] = [str(BUILD / "python"), str(ROOT / "tests" / "hosts")]
import polynomials  # noqa: E402
import vesica  # noqa: E402

SHARED = Path(os.environ.get("VESICA_SHARED", ROOT.parent / "shared"))
EXPERIMENTS = ["random", "pairs", "point", "cascade"]

#: CGAL arranges the whole plane. This box holds nearly all of what it builds.
WIDE_BOX = (-1000, -1000, 1000, 1000)

AREAS = [
    ("ellipse", "x^2/4 + y^2 < 1", 2 * math.pi),
    ("lemniscate", "(x^2 + y^2)^2 < 2(x^2 - y^2)", 2),
    ("astroid", "(x^2 + y^2 - 1)^3 + 27x^2y^2 < 0", 3 * math.pi / 8),
    ("loop of a nodal cubic", "y^2 < x^2 (x + 1) and x < 0", 8 / 15),
]


def time_sweep(text: str, box: tuple[int, ...]) -> tuple[int, float]:
    """The crossings, and the processor seconds with those of parsing."""
    start = time.process_time()
    arrangement = vesica.arrange(text, box)
    return arrangement.counts["crossings"], time.process_time() - start


def compare(name: str, text: str, expected: int) -> None:
    crossings, seconds = time_sweep(text, polynomials.BOX)
    wide_seconds = time_sweep(text, WIDE_BOX)[1]
    theirs = cgal(text, polynomials.BOX)
    print(f"{name:22}{crossings:10}{seconds:9.3f}{theirs['seconds']:9.2f}{theirs['seconds'] / seconds:8.1f}"
          f"{theirs['seconds'] / wide_seconds:16.1f}", flush=True)
    if not crossings == theirs["crossings"] == expected:
        sys.exit(f"{name}: CGAL counts {theirs['crossings']} crossings, and {expected} are recorded")


def compare_with_cgal() -> None:
    print("The aim is a ratio of 20 or more on quartics-60.")
    print(f"{'curves':22}{'crossings':>10}{'sweep s':>9}{'CGAL s':>9}{'ratio':>8}{'in a wide box':>16}")
    for name in "quartics-60", "degree-8-12":
        path = SHARED / "cases" / "curves" / f"{name}.txt"
        if path.exists():
            compare(name, path.read_text(), int(re.findall(r"# crossings (\d+)", path.read_text())[0]))
        else:
            print(f"{name:22}skipped: the shared material is absent")
    for seed, count, degree, crossings in polynomials.SETS:
        compare(f"{count} of degree {degree}", polynomials.random_curves(seed, count, degree), crossings)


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
    if "areas" in parts:
        measure_areas()
    if experiments := [part for part in parts if part in EXPERIMENTS]:
        sys.exit(subprocess.run([BUILD / "sweep_experiments", *experiments]).returncode)


if __name__ == "__main__":
    main(sys.argv[1:] or ["cgal", "areas", *EXPERIMENTS])
