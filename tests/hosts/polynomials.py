"""Seeded sets of random polynomials, with the crossings that CGAL 5.5 counts among them in `BOX`.

tests/bench/bench_sweep.py counts them again with CGAL.
"""
import random

BOX = (-1, -1, 1, 1)

#: The seed, the number of curves, their degree, and the crossings.
SETS = [(1, 40, 2, 510), (2, 30, 3, 276), (3, 25, 4, 305), (4, 25, 4, 234), (5, 16, 5, 217),
        (6, 12, 6, 110), (7, 8, 8, 41), (8, 5, 10, 16)]


def random_curves(seed: int, count: int, degree: int) -> str:
    rng = random.Random(seed)
    powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    return "".join(" ".join(f"{rng.randint(-1000, 1000):+}*x^{i}*y^{j}" for i, j in powers) + "\n"
                   for _ in range(count))
