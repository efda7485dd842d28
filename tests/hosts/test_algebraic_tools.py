"""The tools arrange and region, from the command and the driver."""
import math
import random
import re

import pytest
from osgeo import gdal, ogr

import cubics
import polynomials
import vesica
from runs import SHARED, Table, box, disk, needs_shared, refusal, run, snapshot, summary, write

BOX = ("--box", -2, -2, 2, 2)
CURVES = "# an ellipse and a line\nx^2/2 + y^2 = 1\n\ny = 0.5\n"


@needs_shared
@pytest.mark.parametrize("name", ["quartics-60", "degree-8-12", "cubics-30", "cubics-shared-points"])
def test_crossings_of_the_shared_curves_are_the_exact_ones(name):
    path = SHARED / "cases" / "curves" / f"{name}.txt"
    sides, crossings = re.search(r"# box (.*)\n# crossings (\d+)", path.read_text()).groups()
    found = summary("arrange", path, "--box", *sides.split())
    assert found["crossings"] == int(crossings)
    assert found["certified"] == (name != "cubics-shared-points")
    assert found["vertices"] - found["edges"] + found["faces"] == found["components"]
    assert found["error_bound"] < 1e-12 * float(sides.split()[-1])


@pytest.mark.parametrize("seed, count, degree, crossings", polynomials.SETS)
def test_crossings_of_random_curves_are_those_of_cgal(seed, count, degree, crossings):
    counts = vesica.arrange(polynomials.random_curves(seed, count, degree), polynomials.BOX).counts
    assert (counts["crossings"], counts["inconsistencies"]) == (crossings, 0)


@pytest.mark.parametrize("family", cubics.DEGENERATE_FAMILIES)
def test_degenerate_cubics_get_the_exact_topology(family):
    text = family(random.Random(9), 7)
    swept, exact = (vesica.arrange(text, cubics.BOX, method=method).counts for method in ("sweep", "exact"))
    assert all(swept[key] == exact[key] for key in ("faces", "crossings", "components"))


def test_arrange_writes_three_layers_that_refer_to_each_other(here):
    (here / "curves.txt").write_text(CURVES)
    found = summary("arrange", "curves.txt", "out.gpkg", *BOX, "--max-error", 1e-5, "--srs", "EPSG:2056")
    vertices, edges, faces = (Table("out.gpkg", name) for name in ("vertices", "edges", "faces"))
    assert [len(table.ids) for table in (vertices, edges, faces)] == [10, 13, 4]
    assert [found[key] for key in ("vertices", "edges", "faces", "crossings")] == [10, 13, 4, 2]
    assert faces.epsg == "2056" and 1e-5 <= found["error_bound"] < 1.1e-5

    places = {row[0]: ogr.CreateGeometryFromWkb(wkb).GetPoint_2D() for row, wkb in vertices.rows()}
    for (_, source, target, left, right, curves), wkb in edges.rows():
        points = ogr.CreateGeometryFromWkb(wkb).GetLinearGeometry().GetPoints()
        assert (points[0], points[-1]) == (places[source], places[target])
        assert (curves == "") == (0 in (left, right)) and curves in ("", "1", "2")
    for (_, _, area), wkb in faces.rows():
        assert vesica.area(wkb) == pytest.approx(area, abs=1e-4)
    assert summary("check", "out.gpkg", "--input-layer", "faces", "--coverage")["faults"] == []


def test_faces_between_tangent_curves_are_a_valid_coverage_at_a_coarse_fit(here):
    (here / "curves.txt").write_text("y = x^4\ny = 0\ny^2 = x^5\nx^2/4 + y^2 = 1\nx^4 + y^4 = 1\n")
    run("arrange", "curves.txt", "out.gpkg", *BOX, "--max-error", 0.01, "--output-layer", "faces")
    assert summary("check", "out.gpkg", "--coverage")["faults"] == []
    assert math.fsum(map(vesica.area, Table("out.gpkg").wkbs)) == pytest.approx(16, rel=1e-12)


@pytest.mark.parametrize("name, driver", [("in.gpkg", "GPKG"), ("in.txt", None)])
def test_arrange_reads_layers_and_keeps_their_circles(here, name, driver):
    shapes = [disk(0, 0, 1), box(0, -3, 3, 3), "POINT(-0.5 0)"]
    if driver:
        write(name, [(wkt, {"n": 1}) for wkt in shapes])
    else:
        (here / name).write_text("wkt\n" + "".join(f'"{wkt}"\n' for wkt in shapes))
    found = summary("arrange", name, "out.gpkg", "--max-error", 0.1)
    assert (found["faces"], found["crossings"], found["components"]) == (4, 2, 3)
    areas = sorted(map(vesica.area, Table("out.gpkg", "faces").wkbs))
    assert areas[:2] == pytest.approx([math.pi / 2] * 2, rel=1e-14)


def test_lines_give_straight_layers_and_other_formats_get_chords(here):
    (here / "lines").write_text("x = 1\ny = x\n")
    run("arrange", "lines", "out.gpkg", *BOX)
    kinds = [Table("out.gpkg", i).kind for i in range(3)]
    assert kinds == [ogr.wkbPoint, ogr.wkbLineString, ogr.wkbMultiPolygon]
    (here / "curves.txt").write_text(CURVES)
    assert "--output-layer" in refusal("arrange", "curves.txt", "out.geojson", *BOX)
    run("arrange", "curves.txt", "out.geojson", *BOX, "--output-layer", "faces", "--max-error", 1e-4)
    for (_, _, area), wkb in Table("out.geojson").rows():
        assert vesica.area(wkb) == pytest.approx(area, abs=1e-3)


@pytest.mark.parametrize("encoding, line_end", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_curve_files_may_be_saved_in_any_way(here, encoding, line_end):
    (here / "curves.txt").write_bytes(CURVES.replace("\n", line_end).encode(encoding))
    assert summary("arrange", "curves.txt", *BOX)["crossings"] == 2


@pytest.mark.parametrize("text, options, status, cause", [
    ("x\n\nx^2 + * y\n", BOX, 1, "curves.txt: line 3, column 7"),
    ("x^25\n", BOX, 1, "24"),
    ("x\n", (), 2, "--box XMIN YMIN XMAX YMAX"),
    ("x\n", ("--box", 1, 0, 0, 1), 2, "has no area"),
    ("x\n", (*BOX, "--output-layer", "cells"), 2, "vertices, edges or faces"),
    ("x\n", (*BOX, "--srs", "nowhere"), 2, "no coordinate system"),
])
def test_arrange_names_the_cause_and_writes_nothing(here, text, options, status, cause):
    (here / "curves.txt").write_text(text)
    before = snapshot(here)
    assert cause in refusal("arrange", "curves.txt", "out.gpkg", *options, status=status)
    assert snapshot(here) == before


def test_region_is_turned_and_then_moved(here):
    found = summary("region", "(x - 1)^2 + 4y^2 < 1", "out.gpkg", *BOX, "--rotate", 90, "--translate", 10, -1)
    assert (found["area"], found["cells"]) == (pytest.approx(math.pi / 2, rel=1e-14), 1)
    assert found["topology_changes"] == []
    [wkb] = Table("out.gpkg").wkbs
    assert ogr.CreateGeometryFromWkb(wkb).GetEnvelope() == pytest.approx((9.5, 10.5, -1, 1), abs=3e-6)


def test_region_reports_what_rounding_joins(here):
    found = summary("region", "y^2 > x^2 + 1e-16", "out.gpkg", *BOX, "--rotate", 90, "--translate", 1e8, 0)
    [change] = found["topology_changes"]
    assert change == {"change": "VFV", "x": pytest.approx(1e8), "y": pytest.approx(0, abs=1e-4)}
    assert "joined" in found["warnings"][0]


def test_empty_region_is_an_empty_layer(here):
    found = summary("region", "x^2 + y^2 < 0", "out.gpkg", *BOX)
    assert (found["area"], found["cells"], Table("out.gpkg").ids) == (0, 0, [])


def test_syntax_error_points_at_its_column():
    lines = refusal("region", "-x < 1 and y >> 2", *BOX).splitlines()
    assert "column 15" in lines[0] and lines[1][lines[2].index("^"):] == "> 2"


def test_driver_arranges_curves(here):
    (here / "curves.txt").write_text(CURVES)
    for option in "CURVES", "INPUT":
        dataset = gdal.OpenEx("VESICA:arrange", open_options=[f"{option}=curves.txt", "BOX=-2,-2,2,2"])
        assert len(Table(dataset, "faces").ids) == 4


def test_map_is_clipped_by_a_region_in_one_chain(here):
    write("map.gpkg", [(box(0, 0, 9, 9), {"n": 1}), (box(5, 5, 9, 9), {"n": 2})])
    (here / "region.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="region"><SrcDataSource shared="0">VESICA:region</SrcDataSource>'
        '<OpenOptions><OOI key="EXPRESSION">x^2/4 + y^2 &lt; 1</OOI><OOI key="BOX">-3 -3 3 3</OOI>'
        '</OpenOptions></OGRVRTLayer></OGRVRTDataSource>')
    clipped = Table(gdal.OpenEx("VESICA:clip", open_options=["INPUT=map.gpkg", "METHOD=region.vrt"]))
    assert clipped.measured() == {(1,): pytest.approx(math.pi / 2, abs=1e-5)}


@pytest.mark.parametrize("x, y, scale", [(0, 0, 13), (2600000, 1200000, 9)])
def test_close_ellipses_are_written_with_their_area(here, x, y, scale):
    u, v = f"(x - {x})", f"(y - {y})"
    terms = [f"5{u} - 7{v} + 3{u}{v} - 6", f"-8{u} + 9{v} + 8{u}{v} - 2", f"{u} + 3{v} - 4{u}{v} - 5"]
    expression = " and ".join(f"{u}^2/4 + {v}^2 + ({term})/10^{scale} < 1" for term in terms)
    sides = ("--box", x - 3, y - 3, x + 3, y + 3)
    assert summary("region", expression, "out.gpkg", *sides, "--max-error", 1e-6)["error_bound"] < 1.1e-6
    written = ogr.Open("out.gpkg")
    feature = written.GetLayer().GetNextFeature()
    area = vesica.area(bytes(feature.GetGeometryRef().ExportToIsoWkb()))
    assert area == pytest.approx(2 * math.pi, abs=1e-5)
    assert "cannot be met" in refusal("region", expression, "finer.gpkg", *sides, "--max-error", 1e-14)
