"""The methods exact, perturb and hidden, as the command, the driver and Python offer them."""
import math
import os
import random
import re
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import pytest
from osgeo import gdal

import cubics
import vesica
from runs import SHARED, Table, disk, needs_shared, refusal, run, summary, write

BOX = ("--box", -4, -4, 4, 4)
TANGENT_CIRCLES = "x^2 + y^2 = 1\n(x - 2)^2 + y^2 = 1\n"

#: The crossings that CGAL 5.5 finds among eight curves of each family, for the seeds 0 to 3.
CGAL_CROSSINGS = {
    "degenerate_series": [124, 114, 127, 109],
    "shared_points": [71, 95, 57, 67],
    "singular_points": [66, 71, 72, 76],
    "irrational_contacts": [44, 54, 42, 72],
    "common_components": [29, 26, 34, 21],
    "overlapping_segments": [9, 2, 5, 5],
}


def curves(folder, text):
    (folder / "curves.txt").write_text(text)
    return folder / "curves.txt"


@needs_shared
@pytest.mark.parametrize("name", ["cubics-30.txt", "cubics-shared-points.txt"])
def test_exact_finds_the_crossings_of_the_shared_cubics(name):
    path = SHARED / "cases" / "curves" / name
    box, crossings = re.search(r"# box (.*)\n# crossings (\d+)", path.read_text()).groups()
    assert summary("arrange", path, "--box", *box.split(), "--method", "exact")["crossings"] == int(crossings)


@pytest.mark.parametrize("family", cubics.DEGENERATE_FAMILIES)
def test_exact_agrees_with_cgal_on_degenerate_cubics(family):
    for seed, crossings in enumerate(CGAL_CROSSINGS[family.__name__]):
        arrangement = vesica.arrange(family(random.Random(seed), 8), cubics.BOX, method="exact")
        assert arrangement.counts["crossings"] == crossings
        area = math.fsum(abs(arrangement.face_area(face)) for face in range(arrangement.counts["faces"]))
        assert area == pytest.approx(20000**2, rel=1e-12)


def test_exact_writes_vertices_to_many_digits(here):
    run("arrange", curves(here, "x^2 = 2\ny = 1/3"), "out.gpkg", "--box", 0, 0, 2, 1, "--method", "exact",
        "--digits", 30)
    vertices = Table("out.gpkg", "vertices")
    assert vertices.fields == ["id", "degree", "x_digits", "y_digits"]
    assert [row[2:] for row in vertices.values if row[1] == 4] == [
        ("1.414213562373095048801688724210", "0." + "3" * 30)]


def test_python_gets_the_digits_too():
    context = vesica.Context(digits=24)
    arrangement = vesica.arrange("x = 1/7\ny = 0", (-1, -1, 1, 1), method="exact", context=context)
    _, vertex = arrangement.locate(1 / 7, 0)
    assert arrangement.vertex_digits(vertex) == (Decimal("0." + "142857" * 4), 0)


@pytest.mark.skipif("VESICA_SANITIZED" in os.environ, reason="the sanitizer holds freed memory back")
def test_threads_that_end_leave_no_memory_behind():
    def resident_after_threads():
        for _ in range(40):
            with ThreadPoolExecutor(1) as thread:
                thread.submit(vesica.arrange, "y^2 = x^3 - x\nx + y", (-4, -4, 4, 4), method="exact").result()
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    before = resident_after_threads()
    assert resident_after_threads() - before < 2 << 20


@needs_shared
@pytest.mark.parametrize("name", ["quartics-60", "degree-8-12"])
def test_exact_finds_the_crossings_of_higher_degrees(name):
    path = SHARED / "cases" / "curves" / f"{name}.txt"
    box, crossings = re.search(r"# box (.*)\n# crossings (\d+)", path.read_text()).groups()
    assert summary("arrange", path, "--box", *box.split(), "--method", "exact")["crossings"] == int(crossings)


def test_the_summary_lists_doubts_and_auto_decides_them(here):
    told = summary("arrange", curves(here, "y = x^2 + 1e-30\ny = 0"), *BOX)
    assert (told["certified"], told["crossings"]) == (False, 1)
    assert told["doubts"] == [{"x": pytest.approx(0), "y": 0}]
    told = summary("arrange", "curves.txt", "out.gpkg", *BOX, "--method", "auto")
    assert (told["certified"], told["crossings"]) == (True, 0) and "doubts" not in told
    assert summary("region", "x^2/2 + y^2 < 1", *BOX, "--rotate", 30)["certified"]


def test_digits_need_the_exact_method(here):
    assert "--method exact" in refusal("arrange", curves(here, "x"), *BOX, "--digits", 9, status=2)
    message = refusal("arrange", "curves.txt", *BOX, "--method", "exact", "--digits", 10**7, status=2)
    assert "0 to 1000000" in message


def test_perturb_reports_and_writes_the_moved_circles(here):
    told = summary("arrange", curves(here, TANGENT_CIRCLES), "out.gpkg", *BOX, "--method", "perturb",
                   "--resolution", 1e-3, "--max-shift", 0.01, "--seed", 3)
    circles = Table("out.gpkg", "circles")
    assert circles.layers == ["vertices", "edges", "faces", "circles"]
    still, (_, x, y, radius, shift) = circles.values
    assert still == (1, 0, 0, 1, 0) and radius == 1
    assert abs(math.hypot(x, y) - 2) >= 1e-3 and shift == pytest.approx(math.hypot(x - 2, y))
    assert (told["moved"], told["mean_shift"], told["max_shift"]) == (1, shift, shift)
    assert shift <= min(0.01, told["error_bound"])
    assert vesica.extent(circles.wkbs[1]) == pytest.approx((x - 1, y - 1, x + 1, y + 1))


def test_perturb_takes_a_layer_of_discs_and_flattens_them_where_it_must(here):
    write("discs.gpkg", [(disk(x, 0, 1), {"id": x}) for x in (0, 2, 2)])
    told = summary("arrange", "discs.gpkg", "out.geojson", "--method", "perturb", "--output-layer", "circles")
    assert told["moved"] == 2
    lengths = [vesica.length(wkb) for wkb in Table("out.geojson").wkbs]
    assert lengths == pytest.approx([2 * math.pi] * 3, rel=1e-3)


def test_the_driver_takes_the_options_of_perturb(here):
    path = curves(here, TANGENT_CIRCLES)

    def shifts(seed):
        options = [f"CURVES={path}", "BOX=-4 -4 4 4", "METHOD=perturb", f"SEED={seed}"]
        return Table(gdal.OpenEx("VESICA:arrange", gdal.OF_VECTOR, open_options=options), "circles").values
    assert shifts(1) == shifts(1) != shifts(2)


def test_too_small_a_shift_is_refused_and_writes_nothing(here):
    message = refusal("arrange", curves(here, TANGENT_CIRCLES), "out.gpkg", *BOX, "--method", "perturb",
                      "--resolution", 0.1, "--max-shift", 0.01)
    assert "line 2" in message and "larger shift" in message and not (here / "out.gpkg").exists()


def test_the_options_of_perturb_draw_a_warning_with_another_method(here):
    assert "--seed has no effect" in run("arrange", curves(here, "x"), *BOX, "--seed", 1).stderr


@pytest.mark.parametrize("method, text", [("perturb", "x"), ("hidden", "x y = 1")])
def test_a_method_names_one_that_takes_what_it_cannot(here, method, text):
    assert re.search("line 1.*method sweep", refusal("arrange", curves(here, text), *BOX, "--method", method))


@pytest.mark.parametrize("method, text, faces", [
    ("exact", "y^2 = x^2 (x + 1)\ny^2 = x^3\nx^2 + y^2 = 1", 10),
    ("perturb", "x^2 + y^2 = 4\n(x - 1)^2 + y^2 = 4\n(x - 4)^2 + (y - 3)^2 = 2", 5),
    ("hidden", "x\ny\nx = y\n3x + y = 1", 10),
])
def test_each_method_writes_valid_faces_that_fill_the_box(here, method, text, faces):
    run("arrange", curves(here, text), "out.gpkg", *BOX, "--method", method)
    wkbs = Table("out.gpkg", "faces").wkbs
    assert len(wkbs) == faces and all(map(vesica.is_valid, wkbs))
    assert sum(map(vesica.area, wkbs)) == pytest.approx(64, rel=1e-12)


@pytest.mark.parametrize("method, expression, area", [
    ("exact", "y^2 < x^2 (x + 1) and x < 0", 8 / 15),
    ("perturb", "x^2 + y^2 < 4 and not (x - 1)^2 + y^2 < 1", 3 * math.pi),
    ("hidden", "x > 0 and y > 0 and x + y < 1 or x < -3", 8.5),
])
@pytest.mark.parametrize("motion", [(), ("--rotate", 30, "--translate", 1, 2)])
def test_each_method_makes_regions(here, method, expression, area, motion):
    told = summary("region", expression, "out.gpkg", *BOX, "--method", method, *motion)
    assert told["area"] == pytest.approx(area, rel=1e-9)
    assert vesica.area(Table("out.gpkg").wkbs[0]) == pytest.approx(area, rel=1e-4)


@pytest.mark.parametrize("text, faces", [
    ("x^2 + y^2 = 1e-80\ny^2 = x^3", 4),
    ("y = x^2 - 1e-300\ny", 5),
    (f"x^2 + y^2 = 1\n{10**900} x^2 + {10**900 + 1} y^2 = {10**900}", 4),
], ids=["tiny circle", "tiny lens", "long coefficients"])
def test_exact_counts_faces_too_small_for_doubles_and_writes_the_rest(here, text, faces):
    told = summary("arrange", curves(here, text), "out.gpkg", *BOX, "--method", "exact")
    assert told["faces"] == faces
    assert sum(map(vesica.area, Table("out.gpkg", "faces").wkbs)) == pytest.approx(64, rel=1e-12)
