"""Seeded parts as a CAD program would save them: drawn with ezdxf, and rounded to a few decimals."""
import cmath
import io
import math
import random

import ezdxf

WIDTH, HEIGHT = 100, 60


def rounded(document, decimals):
    """The text of a drawing, with the coordinates, lengths, bulges and angles of its entities rounded."""
    stream = io.StringIO()
    document.write(stream)
    lines = stream.getvalue().splitlines()
    for i in range(lines.index("ENTITIES") + 1, len(lines), 2):
        if 10 <= int(lines[i]) < 60:
            lines[i + 1] = f"{float(lines[i + 1]):.{decimals}f}"
    return "\n".join(lines) + "\n"


def xy(point):
    return point.real, point.imag


def filleted(corners, radii):
    """The vertices of a polygon whose corners are rounded by tangent arcs, each with its bulge."""
    vertices = []
    for i, (corner, radius) in enumerate(zip(corners, radii)):
        arriving, leaving = corner - corners[i - 1], corners[(i + 1) % len(corners)] - corner
        turn = cmath.phase(leaving / arriving)
        cut = min(radius * math.tan(abs(turn) / 2), 0.4 * abs(arriving), 0.4 * abs(leaving))
        vertices += [(corner - cut * arriving / abs(arriving), math.tan(turn / 4)),
                     (corner + cut * leaving / abs(leaving), 0)]
    return vertices


class Sheet:
    """A drawing of WIDTH by HEIGHT, which lies turned and shifted in the world."""

    def __init__(self, chance, origin, heading):
        self.chance, self.origin, self.heading = chance, origin, heading
        self.document = ezdxf.new(units=ezdxf.units.MM)
        self.space = self.document.modelspace()

    def at(self, point):
        return xy(self.origin + self.heading * point)

    def polyline(self, vertices):
        self.space.add_lwpolyline([(*self.at(point), bulge) for point, bulge in vertices], "xyb", close=True)

    def direction(self):
        return cmath.rect(1, self.chance.uniform(0, math.tau))

    def plate(self):
        """Its sides along y = 0 and x = 0 are straight, and it has a notch at the top."""
        left, right, depth = (self.chance.uniform(*span) for span in ((25, 40), (60, 75), (6, 14)))
        corners = [0, WIDTH, WIDTH + HEIGHT * 1j, right + 5 + HEIGHT * 1j, right + (HEIGHT - depth) * 1j,
                   left + (HEIGHT - depth) * 1j, left - 5 + HEIGHT * 1j, HEIGHT * 1j]
        self.polyline(filleted(corners, [self.chance.choice((1, 2.5, self.chance.uniform(0.5, 9)))
                                         for _ in corners]))

    def slot(self, centre):
        along, radius = self.direction(), self.chance.uniform(1, 4)
        half, side = self.chance.uniform(2, 8) * along, radius * along * 1j
        self.polyline([(centre - half - side, 0), (centre + half - side, 1), (centre + half + side, 0),
                       (centre - half + side, 1)])

    def ellipse(self, centre):
        self.space.add_ellipse(self.at(centre), xy(self.chance.uniform(4, 9) * self.direction()),
                               self.chance.uniform(0.3, 0.9))

    def spline(self, centre):
        points = [self.at(centre + cmath.rect(self.chance.uniform(6, 10), i * math.tau / 6))
                  for i in range(6)]
        self.space.add_open_spline(points + points[:1]).closed = True

    def hatch(self, centre):
        """A line, half an ellipse or a part of one, a line, and an arc."""
        major, ratio = self.chance.uniform(4, 8) * self.direction(), self.chance.uniform(0.3, 0.9)
        first, last = (self.chance.choice((0, self.chance.uniform(0, 50))) for _ in range(2))
        path = self.space.add_hatch().paths.add_edge_path()
        edge = path.add_ellipse(self.at(centre), xy(self.heading * major), ratio, first, 180 - last)
        curve, angle = edge.construction_tool(), math.degrees(cmath.phase(self.heading * major))
        below = centre - 0.5j * major
        path.add_line(curve.end_point.vec2, self.at(below - major))
        path.add_arc(self.at(below), abs(major), (angle + 180) % 360, angle % 360)
        path.add_line(self.at(below + major), curve.start_point.vec2)

    def tangents(self):
        """Two circles that touch each other and the plate's bottom, and an ellipse that touches its left."""
        x, small, large = (self.chance.uniform(*span) for span in ((20, 60), (2, 4), (4, 7)))
        self.space.add_circle(self.at(x + small * 1j), small)
        self.space.add_circle(self.at(x + 2 * math.sqrt(small * large) + large * 1j), large)
        self.space.add_ellipse(self.at(large + 30j), xy(self.heading * large), self.chance.uniform(0.3, 0.9))


def plate_and_cutouts(seed, decimals, origin=0):
    """The texts of two drawings. The cut-outs may overlap each other and the edge of the plate."""
    chance = random.Random(seed)
    heading = chance.choice((1, cmath.rect(1, chance.uniform(0, math.tau))))
    plate, cutouts = Sheet(chance, origin, heading), Sheet(chance, origin, heading)
    plate.plate()
    cutouts.tangents()
    for draw in (cutouts.slot, cutouts.ellipse, cutouts.spline, cutouts.hatch):
        draw(complex(chance.uniform(0, WIDTH), chance.uniform(0, HEIGHT)))
    return rounded(plate.document, decimals), rounded(cutouts.document, decimals)
