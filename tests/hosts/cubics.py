"""Seeded families of cubics: the two series of Eigenwillig, Schömer and Wolpert, and each degeneracy.

A family takes a random generator and a count, and returns a text with one curve on each line.
"""
import math
from fractions import Fraction

import sympy

X, Y = sympy.symbols("x y")
POWERS = [(total - j, j) for total in range(4) for j in range(total + 1)]
BOX = (-10000, -10000, 10000, 10000)


def product(a, b):
    """Of two power series, cut after the square."""
    return [sum(a[i] * b[k - i] for i in range(k + 1)) for k in range(3)]


def contact(point, order=1, slope=0, bend=0):
    """The conditions for sharing a point, then a slope, and then a curvature."""
    terms = []
    for i, j in POWERS:
        series = [1, 0, 0]
        for factor in [(point[0], 1, 0)] * i + [(point[1], slope, bend)] * j:
            series = product(series, factor)
        terms.append(series)
    return [[series[k] for series in terms] for k in range(order)]


def singularity(point):
    """The conditions for having two slopes at once."""
    return contact(point, 2, 0) + contact(point, 2, 1)[1:]


def interpolate(conditions):
    """A cubic with coprime whole coefficients that meets up to nine linear conditions."""
    pivots = {}
    for condition in conditions:
        row = [Fraction(value) for value in condition]
        for column, pivot in pivots.items():
            row = [a - row[column] * b for a, b in zip(row, pivot)]
        if any(row):
            column = next(i for i, value in enumerate(row) if value)
            pivots[column] = [value / row[column] for value in row]
    solution = [Fraction(column not in pivots) for column in range(len(POWERS))]
    for column, pivot in reversed(pivots.items()):
        solution[column] = -sum(a * b for a, b in zip(pivot, solution))
    scale = math.lcm(*(value.denominator for value in solution))
    return sum(int(value * scale) * X**i * Y**j for value, (i, j) in zip(solution, POWERS))


def grid_point(rng, size=256):
    return rng.randrange(size) - size // 2, rng.randrange(size) - size // 2


def cubic_with(rng, conditions, size=256):
    """Fills the conditions up with random points."""
    conditions = conditions[:9]
    return interpolate(conditions + [contact(grid_point(rng, size))[0] for _ in range(9 - len(conditions))])


def small_polynomial(rng, degree):
    lower = sum(rng.randint(-4, 4) * X**i * Y**j for i, j in POWERS if i + j <= degree and j < degree)
    return lower + rng.randint(1, 4) * Y**degree


def text(curves):
    return "".join(f"{sympy.expand(curve)}\n" for curve in curves)


def random_series(rng, count):
    """Each goes through nine random points of a grid of 256 by 256."""
    return text(cubic_with(rng, []) for _ in range(count))


def degenerate_series(rng, count):
    """Each goes through some of 18 points, with that point's slope, and half the time its curvature."""
    sites = [(grid_point(rng), Fraction(rng.randint(-16, 16), 8), Fraction(rng.randint(-8, 8), 256))
             for _ in range(18)]
    return text(cubic_with(rng, [row for point, slope, bend in rng.sample(sites, 5)
                                 for row in contact(point, rng.choice((2, 3)), slope, bend)])
                for _ in range(count))


def shared_points(rng, count):
    """The grid is so small that events share their x, and some curves fall into lines and conics."""
    return text(cubic_with(rng, [], 4) for _ in range(count))


def singular_points(rng, count):
    """Nodes and isolated points at three places that the other curves pass, and a cusp at each."""
    places = [grid_point(rng, 16) for _ in range(3)]
    cusps = [(Y - y - rng.randint(-1, 1) * (X - x))**2 - (X - x)**3 for x, y in places]
    orders = [rng.sample(places, 3) for _ in range(count - len(cusps))]
    return text(cusps + [cubic_with(rng, singularity(a) + contact(b) + contact(c), 16) for a, b, c in orders])


def irrational_contacts(rng, count):
    """All meet where one cubic meets a line or a conic, with contact of an order up to three."""
    base, line, conic = (small_polynomial(rng, degree) for degree in (3, 1, 2))
    return text(base + Fraction(i, 7) * rng.choice((line, line**2, line**3, conic, conic * line))
                for i in range(count))


def common_components(rng, count):
    """Products from a small stock, with vertical lines, vertical asymptotes and tacnodes."""
    lines = [X, X - 1, Y, Y - 1, small_polynomial(rng, 1), small_polynomial(rng, 1)]
    conics = [Y - X**2, X * Y - 1, X**2 - 2, X**2 + Y**2 - 1, X**2 - 3 * Y**2, small_polynomial(rng, 2)]
    return text(rng.choice(lines) * rng.choice(conics + lines) for _ in range(count))


def overlapping_segments(rng, count):
    """Bounded segments of a few curves, whose ranges overlap and share their ends."""
    curves = [(small_polynomial(rng, 3), 1) for _ in range(2)]
    curves += [(sympy.expand(Y**2 - (X - rng.randint(-1, 1))**2 * (X + 5)), 2), (X**2 + Y**2 - 25, 2)]
    segments = []
    for curve, branches in rng.choices(curves, k=2 * count):
        low, high = sorted(rng.sample(range(-5, 6), 2))
        segments.append(f"{curve} ; {low} {high} {rng.randrange(branches)}\n")
    return "".join(segments)


DEGENERATE_FAMILIES = (degenerate_series, shared_points, singular_points, irrational_contacts,
                       common_components, overlapping_segments)
