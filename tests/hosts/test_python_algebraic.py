"""Arrangements and regions in the Python package."""
import math
from decimal import Decimal, localcontext

import pytest
import vesica
from runs import box
from shapes import LEFT, LENS, RIGHT

BOX = (-3, -3, 3, 3)
CIRCLES = "x^2 + y^2 = 1\n(x - 1)^2 + y^2 = 1"


def near(value):
    return pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize("method", ["sweep", "exact", "perturb"])
def test_arrangement_of_two_circles(method):
    map = vesica.arrange(CIRCLES, BOX, method=method)
    assert (map.counts["crossings"], map.counts["faces"]) == (2, 4) and map.error_bound < 1e-6
    dimension, lens = map.locate(0.5, 0)
    assert dimension == 2 and map.face_area(lens) == near(LENS)
    assert sum(vesica.area(face.geometry) for face in map.faces()) == near(36)
    around = [edge for index, edge in enumerate(map.edges()) if lens in map.edge_neighbours(index)[1]]
    assert sum(vesica.length(edge.geometry) for edge in around) == near(2 * math.tau / 3)
    assert {edge.parents for edge in around} == {(0,), (1,)}


def test_hidden_method_arranges_lines():
    map = vesica.arrange("y = x\ny = 0\nx = 1", (-3, -4, 3, 4), method="hidden")
    assert sorted((x, y) for x, y, degree in map.vertices() if degree == 4) == [(0, 0), (1, 0), (1, 1)]


def test_geometries_need_no_box():
    assert vesica.arrange([LEFT, None, RIGHT]).counts["crossings"] == 2


def test_exact_vertices_have_any_number_of_digits():
    map = vesica.arrange(CIRCLES, BOX, method="exact", context=vesica.Context(digits=60))
    (top,) = (index for index, (x, y, degree) in enumerate(map.vertices()) if degree == 4 and y > 0)
    with localcontext() as arithmetic:
        arithmetic.prec = 80
        assert abs(map.vertex_digits(top)[1] - Decimal(3).sqrt() / 2) < Decimal("1e-60")


def test_perturbation_parts_tangent_circles_as_its_seed_says():
    def arrange(seed):
        return vesica.arrange("x^2 + y^2 = 1\n(x - 2)^2 + y^2 = 1", (-4, -4, 4, 4), method="perturb",
                              context=vesica.Context(resolution=1e-3, seed=seed))
    map = arrange(1)
    first, second = map.circles()
    assert abs(math.dist(first[1:3], second[1:3]) - 2) >= 1e-3
    assert map.shifts == (1, second.shift, second.shift)
    assert arrange(1).circles() == map.circles() != arrange(2).circles()


def test_regions_combine():
    left, right = vesica.region("x^2 + y^2 < 1", BOX), vesica.Region.from_geometry(RIGHT)
    results = (left & right, left | right, left - right, left ^ right, left & ~right)
    assert [each.area for each in results] == near(
        [LENS, math.tau - LENS, math.pi - LENS, math.tau - 2 * LENS, math.pi - LENS])
    assert (left ^ right).cells == 2 and (-0.5, 0) in left - right and (0.5, 0) not in left - right


def test_ellipse_and_bezier_segment_enclose_regions():
    curves = vesica.Curves(["LINESTRING(9 0,11 0)"])
    curves.add_bezier([(9, 0), (10, 2), (11, 0)])
    curves.add_ellipse((0, 0), (2, 0), (0, 1))
    assert vesica.Region.from_curves(curves).area == near(math.tau + 4 / 3)


def test_turned_region_clips_a_geometry():
    oval = vesica.region("x^2/4 + y^2 < 1", BOX).transform(90, 10, 0)
    half = vesica.intersection(box(8.5, 0, 11.5, 3), oval.to_wkb(1e-7))
    assert vesica.area(half) == pytest.approx(math.pi, abs=1e-6)


@pytest.mark.parametrize("call, words", [
    (lambda: vesica.region("x^2 + < 1", BOX), "column 7"),
    (lambda: vesica.region("x < 1", (0, 0, 1)), "must have 4 numbers"),
    (lambda: vesica.arrange("x^4 + y^4 = 1", BOX, method="hidden"), "sweep"),
    (lambda: vesica.arrange("x = 0", BOX, method="guess"), "guess")])
def test_error_names_its_cause(call, words):
    with pytest.raises(vesica.Error, match=words):
        call()


def test_an_arrangement_says_what_is_proved():
    assert vesica.arrange(CIRCLES, BOX).certified
    touching = vesica.arrange("y = x^2 \n y = 0", BOX)
    assert not touching.certified and touching.doubts() == [(pytest.approx(0), 0)]
    assert vesica.arrange("y = x^2 \n y = 0", BOX, method="auto").certified


def test_a_tolerance_closes_the_gap_of_a_loop():
    loop = vesica.Curves()
    loop.add_bezier([(0, 0), (1, 3), (2, 0)])
    loop.add_bezier([(2, 0), (1e-9, 0)])
    with pytest.raises(vesica.Error, match="gap of 1e-09"):
        vesica.Region.from_curves(loop)
    assert vesica.Region.from_curves(loop, context=vesica.Context(tolerance=1e-6)).area == pytest.approx(2)
