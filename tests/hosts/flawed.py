"""Small coverages whose flaws have known sizes."""
import math

from runs import box

#: The second overlaps the first by 0.5 × 4, and leaves a slit of 0.25 × 4 to the third. The fourth and the
#: fifth enclose the slit.
FLAWED = [box(0, 0, 4.5, 4), box(4, 0, 6, 4), box(6.25, 0, 9, 4), box(0, 4, 9, 5), box(0, -1, 9, 0)]
OVERLAP, SLIT, WHOLE = 2, 1, 54

#: An arc and a line from one point, which meet once more and overlap by 0.01.
_DROP = 4.99
_HALF_CHORD = math.sqrt(25 - _DROP**2)
OVERSHOOT = (f"CURVEPOLYGON(COMPOUNDCURVE(({-_HALF_CHORD} 0,9 0,9 {_DROP},5 {_DROP}),"
             f"CIRCULARSTRING(5 {_DROP},3 {_DROP - 4},{-_HALF_CHORD} 0)))")


def flattened_halves(x=2600000, y=1200000):
    """A box of 40 × 40 that half a circle of radius 10 cuts in two, as 36 chords in whole millimetres."""
    arc = [(x + 10 * math.cos(step * math.pi / 36), y + 10 * math.sin(step * math.pi / 36))
           for step in range(37)]
    below = [(x - 20, y), (x - 20, y - 20), (x + 20, y - 20), (x + 20, y)]
    above = [(x - 20, y), (x - 20, y + 20), (x + 20, y + 20), (x + 20, y)]
    return [f"POLYGON(({','.join(f'{x:.3f} {y:.3f}' for x, y in [*arc, *rest, arc[0]])}))"
            for rest in (below, above)]


HALF_AREAS = [800 + 50 * math.pi, 800 - 50 * math.pi]
