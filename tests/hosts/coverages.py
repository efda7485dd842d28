"""Small coverages, and what the tests of the coverage tools ask of a file."""
import math
from collections import Counter

from osgeo import ogr
from runs import SHARED, run, summary

DENVER = SHARED / "data" / "denver.gpkg"


def faults(path, *words, status=0):
    """How often `check --coverage` finds each kind of fault."""
    report = summary("check", path, "--coverage", *words, status=status)
    return Counter(fault["reason"] for fault in report["faults"])


def strings(geometry):
    """The line strings and circular strings of an OGR geometry."""
    parts = [geometry.GetGeometryRef(i) for i in range(geometry.GetGeometryCount())]
    return [string for part in parts for string in strings(part)] if parts else [geometry]


def edges(table):
    """How many segments of a layer are straight, and how many are arcs."""
    lines = arcs = 0
    for wkb in filter(None, table.wkbs):
        geometry = ogr.CreateGeometryFromWkb(wkb)
        for string in strings(geometry):
            if string.GetGeometryName() == "CIRCULARSTRING":
                arcs += string.GetPointCount() // 2
            else:
                lines += max(0, string.GetPointCount() - 1)
    return lines, arcs


def chords(radius, first, last, step=5):
    """The vertices of a flattened arc about a point of the Swiss grid, in millimetres. Angles are degrees."""
    angles = [math.radians(angle) for angle in range(first, last + 1, step)]
    return [f"{2600000 + radius * math.cos(a):.3f} {1200000 + radius * math.sin(a):.3f}" for a in angles]


def ring(vertices):
    return f"POLYGON(({','.join(vertices + vertices[:1])}))"


#: A half disk, and the band around it. Both were flattened.
HALF_DISK, BAND = ring(chords(20, 0, 180)), ring(chords(30, 0, 180) + chords(20, 0, 180)[::-1])


def in_shares(tool, *operands_and_options):
    """Runs a tool in two shares into shares.gpkg, which stands among the words."""
    for part in "1/2", "2/2":
        run(tool, *operands_and_options, "--part", part, "--append")
