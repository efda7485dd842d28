"""Straight input agrees with GEOS, which GDAL calls. A small lattice makes most cases degenerate."""
import random

import pytest
from osgeo import gdal, ogr

import vesica

BOOLEANS = {"Intersection": vesica.intersection, "Union": vesica.union, "Difference": vesica.difference,
            "SymDifference": vesica.sym_difference}
PREDICATES = ["Intersects", "Disjoint", "Contains", "Within", "Touches", "Crosses", "Overlaps"]


@pytest.fixture(autouse=True)
def quiet_geos():
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    yield
    gdal.PopErrorHandler()


def points(draw, count):
    return [f"{draw.randrange(7)} {draw.randrange(7)}" for _ in range(count)]


def polygon_text(draw, most_rings):
    rings = [points(draw, draw.randint(3, 4)) for _ in range(draw.randint(1, most_rings))]
    if len(rings) > 1 and draw.random() < 0.7:
        rings[0] = ["0 0", "6 0", "6 6", "0 6"]
    return "(" + ",".join(f"({','.join(ring + ring[:1])})" for ring in rings) + ")"


def any_area(draw):
    parts = [polygon_text(draw, 3) for _ in range(draw.choice((1, 1, 2)))]
    return ogr.CreateGeometryFromWkt(f"MULTIPOLYGON({','.join(parts)})")


def valid_geometry(draw):
    while True:
        geometry = draw.choice((any_area(draw), any_area(draw), any_area(draw), any_area(draw),
                                ogr.CreateGeometryFromWkt(f"LINESTRING({','.join(points(draw, 2))})"),
                                ogr.CreateGeometryFromWkt(f"MULTIPOINT({','.join(points(draw, 3))})")))
        if geometry.IsValid():
            return geometry


def test_validity_agrees():
    draw = random.Random(1)
    areas = [any_area(draw) for _ in range(6000)]
    verdicts = [(area.ExportToWkt(), area.IsValid(), vesica.is_valid(area)) for area in areas]
    assert [verdict for verdict in verdicts if verdict[1] != verdict[2]] == []
    assert sum(verdict[1] for verdict in verdicts) > 600


def test_booleans_agree():
    draw = random.Random(2)
    for _ in range(400):
        a, b = valid_geometry(draw), valid_geometry(draw)
        for name, ours in BOOLEANS.items():
            found, wanted = ours(a, b), getattr(a, name)(b)
            case = name, a.ExportToWkt(), b.ExportToWkt()
            assert found.IsValid(), case
            assert vesica.area(found) == pytest.approx(vesica.area(wanted), abs=1e-12), case
            assert vesica.length(found) == pytest.approx(vesica.length(wanted), abs=1e-12), case
            assert vesica.predicate("equals", found, wanted), case


def test_predicates_agree():
    draw = random.Random(3)
    for _ in range(800):
        a, b = valid_geometry(draw), valid_geometry(draw)
        found = {name: vesica.predicate(name.lower(), a, b) for name in PREDICATES}
        assert found == {name: getattr(a, name)(b) for name in PREDICATES}, (a.ExportToWkt(), b.ExportToWkt())
